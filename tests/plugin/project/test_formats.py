"""Valid IFC in its less usual forms, against buildingSMART's documentation and ifcopenshell's own reading."""

import re
import shutil
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.geolocation
import numpy as np
import pytest
from beamvoid.checks import Opening
from beamvoid.ifc_mapping.geometry.bodies import Bodies
from beamvoid.ifc_mapping.schema.georeference import georeference
from beamvoid.ifc_mapping.structure.reading import read_structure
from beamvoid.plugin import check_model, cut_model
from drawing import END, START, UB, read_members
from ifc_builder import Model
from outside import ROOT, shared

CASES = ROOT / "tests" / "cases" / "formats"
HELD = {"restraint": {"top": "continuous"}}


def text_of(case, name="model.ifc"):
    return (CASES / case / name).read_text(encoding="ascii")


def edited(text, *swaps, more=""):
    for old, new in zip(swaps[::2], swaps[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    head, end, tail = text.rpartition("ENDSEC;")
    return ifcopenshell.file.from_string(head + more + end + tail)


def beam_of(case, model=None, **inputs):
    (beam,) = check_model(model or CASES / case / "model.ifc", loads=CASES / case / "loads.csv", **inputs).beams
    return beam


@pytest.mark.parametrize(
    ("case", "name", "utilisation"),
    [
        ("yield-stress-ignored", "model.ifc", 1.82),
        ("grade-as-classification", "model.ifc", 1.45),
        ("second-body", "model.ifc", 1.54),
        ("second-body", "plan.ifc", 1.54),
    ],
)
def test_a_beam_that_fails_is_not_misread_into_passing(case, name, utilisation):
    beam = beam_of(case, CASES / case / name)
    assert (beam.status, beam.utilisation) == ("FAIL", pytest.approx(utilisation, abs=0.01))


def test_an_operator_with_no_second_axis_does_not_turn_a_section_over():
    beam = beam_of("mirror-without-axis2")
    assert (beam.member.section.top_width, beam.member.section.bottom_width) == (150, 300)
    assert (beam.status, beam.governing) == ("FAIL", "lateral_torsional")


@pytest.mark.parametrize("first", ["-1.,0.,0.", "-1.,1.,0.", "0.,1.,0.", "0.,-1.,0.", "1.,-1.,0."])
@pytest.mark.parametrize("third", ["0.,0.,1.", "0.,0.,-1."])
def test_an_operator_with_no_second_axis_is_read_as_the_kernel_reads_it(first, third):
    swaps = "(-1.,0.,0.)", f"({first})", "3D(#29,$,#30,$,$)", "3D(#29,$,#30,$,#900)"
    # An angle that stands off the origin shows a mirror either way.
    text = re.sub(
        r"IFCASYMMETRIC.*", "IFCLSHAPEPROFILEDEF(.AREA.,$,#11,300.,200.,10.,$,$,$);", text_of("mirror-without-axis2")
    )
    file = edited(text, "POINT((0.,0.))", "POINT((40.,70.))", *swaps, more=f"#900=IFCDIRECTION(({third}));")
    (beam,), settings = file.by_type("IfcBeam"), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    shape = ifcopenshell.geom.create_shape(settings, beam)
    points = np.reshape(shape.geometry.verts, (-1, 3)) * 1000
    assert Bodies(file).bounds(beam) == pytest.approx(np.array([points.min(axis=0), points.max(axis=0)]), abs=0.1)


SKETCH = "#13,$,.SKETCH_VIEW."


@pytest.mark.parametrize(
    "swaps", [(SKETCH, "#13,0.01,.MODEL_VIEW."), ("#28,'Body','SweptSolid'", "#28,$,'SweptSolid'")]
)
def test_the_most_detailed_body_of_the_model_view_is_read(swaps):
    beam = beam_of("second-body", edited(text_of("second-body"), *swaps), settings=HELD)
    assert (beam.status, len(beam.openings)) == ("FAIL", 1)


@pytest.mark.parametrize("swaps", [(SKETCH, "#13,$,.MODEL_VIEW."), ("(#35,#27)", "(#35)")], ids=["two", "a sketch"])
def test_a_body_that_may_hide_a_hole_is_a_doubt(swaps):
    beam = beam_of("second-body", edited(text_of("second-body"), *swaps), settings=HELD)
    assert beam.status in ("REVIEW", "NOT_CHECKED")
    assert "unsure_body" in [cause.code for cause in beam.causes]


@pytest.mark.parametrize("name", ["services.ifc", "compare.ifc"])
def test_the_scale_of_a_map_moves_a_duct_into_the_steel(name):
    (crossing,) = beam_of("map-scale", services=CASES / "map-scale" / name).crossings
    assert (crossing.x, crossing.outcome == "clear") == (pytest.approx(1800, abs=1), False)


CONVERSION = "IFCMAPCONVERSION(#13,#81,500499.8000,5600000.0000,0.,1.,0.,0.9996)"
MOVED_WORLD = (
    "#900=IFCAXIS2PLACEMENT3D(#901,$,#902);#901=IFCCARTESIANPOINT((700.,50.,9.));#902=IFCDIRECTION((3.,4.,0.));"
)


@pytest.mark.parametrize("world", ["#9", "#900"])
@pytest.mark.parametrize(
    ("operation", "unit"),
    [
        ("IFCMAPCONVERSION(#13,#81,500499.8,5600000.,12.,0.6,-0.8,0.0009996)", "#80"),
        ("IFCMAPCONVERSION(#13,#81,500499.8,5600000.,12.,$,$,0.0009996)", "$"),
        ("IFCMAPCONVERSIONSCALED(#13,#81,500499.8,5600000.,12.,0.6,0.8,0.001,0.9996,0.9997,1.)", "#80"),
        ("IFCRIGIDOPERATION(#13,#81,IFCLENGTHMEASURE(4000.),IFCLENGTHMEASURE(-300.),20.)", "$"),
    ],
)
def test_a_point_lands_on_the_map_where_ifcopenshell_puts_it(operation, unit, world):
    swaps = CONVERSION, operation, "'IFC4'", "'IFC4X3_ADD2'", "1.E-06,#9", f"1.E-06,{world}", "$,#80)", f"$,{unit})"
    in_mm = "#15=IFCSIUNIT(*,.LENGTHUNIT.,$", "#15=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI."
    file, point = edited(text_of("map-scale"), *swaps, *in_mm, more=MOVED_WORLD), (80_000.0, -30_000.0, 9000.0)
    expected = np.array(ifcopenshell.util.geolocation.auto_xyz2enh(file, *point)) * (
        1 if "RIGID" in operation else 1000
    )
    assert (georeference(file).to_map @ (*point, 1))[:3] == pytest.approx(expected, abs=0.01)


def test_ifc2x3_gives_the_unit_of_its_map_in_a_second_property_set():
    model = Model("IFC2X3")
    sets = {"ePSet_MapConversion": {"Eastings": 400.0, "Northings": 70.0}, "ePSet_ProjectedCRS": {"MapUnit": "METRE"}}
    model.beam(START, END, UB, properties=sets)
    assert georeference(model.open()).to_map[:3, 3] == pytest.approx((400_000, 70_000, 0))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ((), ("EPSG:25832", "EPSG:32632")),
        ((), ("0.9996)", "0.5)")),
        ((f"#82={CONVERSION};", "", "1.E-06,#9", "1.E-06,#900"), ("#41=IFCMAPCONVERSION", "/*", "0.9996);", "*/")),
    ],
    ids=["another map", "no such scale", "another world"],
)
def test_a_services_model_whose_place_is_not_sure_opens_a_premise(ours, theirs):
    model = edited(text_of("map-scale"), *ours, more=MOVED_WORLD.replace("700.,50.,9.", "0.7,0.,0."))
    services = edited(text_of("map-scale", "compare.ifc" if "0.5)" in theirs or ours else "services.ifc"), *theirs)
    results = check_model(model, services=services)
    assert [cause.code for cause in results.untested] == ["services_unplaced"]
    assert "services_unplaced" in [cause.code for cause in results.beams[0].causes]


YIELD = "IFCPROPERTYSINGLEVALUE('YieldStress',$,IFCPRESSUREMEASURE(275000000.),$)"
GUID = "'0000000000000000000{:03}',$".format
NO_YIELD = YIELD, "IFCPROPERTYSINGLEVALUE('YieldStress',$,IFCPRESSUREMEASURE(0.),$)"
TYPED = f"#910=IFCBEAMTYPE({GUID(1)},'T',$,$,(#912),$,$,$,.BEAM.);#911=IFCRELDEFINESBYTYPE({GUID(2)},$,$,(#38),#910);"
TYPED += f"#912=IFCPROPERTYSET({GUID(3)},'Steel',$,(#913));#913=IFCPROPERTYSINGLEVALUE('Grade',$,IFCLABEL('S235'),$);"
S275 = "#900=IFCMATERIAL('S275',$,$);"


def own_grade(in_set, grade="S355", name="Grade"):
    more = (
        f"#920=IFCPROPERTYSET({GUID(4)},'{in_set}',$,(#921));#922=IFCRELDEFINESBYPROPERTIES({GUID(5)},$,$,(#38),#920);"
    )
    return f"{more}#921=IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('{grade}'),$);"


STEELS = {
    "no strength given": (NO_YIELD, "", 355),
    "as text": (("IFCPRESSUREMEASURE(275000000.)", "IFCLABEL('275')"), "", 275),
    "in ksi": (("IFCPRESSUREMEASURE(275000000.)", "IFCREAL(36.)"), "", 248),
    "a range": ((YIELD, "IFCPROPERTYBOUNDEDVALUE('YieldStress',$,IFCREAL(355.),IFCREAL(275.),$,$)"), "", 275),
    "a list": ((YIELD, "IFCPROPERTYENUMERATEDVALUE('Grade',$,(IFCLABEL('S355'),IFCLABEL('S275')),$)"), "", 275),
    "by thickness": ((YIELD, "IFCPROPERTYTABLEVALUE('YieldStress',$,(IFCLENGTHMEASURE(0.016),IFCLENGTHMEASURE(0.04)),"
                      "(IFCPRESSUREMEASURE(2.75E8),IFCPRESSUREMEASURE(2.65E8)),$,$,$,$)"), "", 275),
    "referred to": ((YIELD, "IFCPROPERTYREFERENCEVALUE('Grade',$,$,#900)"), S275, 275),
    "nested": ((YIELD, "IFCCOMPLEXPROPERTY('Data',$,'Data',(#900))"), f"#900={YIELD};", 275),
    "described": ((*NO_YIELD, "'S355',$", "'S355','Supplied as S275JR'"), "", 275),
    "named": ((*NO_YIELD, "#5,'B1',$", "#5,'UB533 S275JR',$"), "", 275),
    "two materials": (NO_YIELD, f"{S275}#1000=IFCRELASSOCIATESMATERIAL({GUID(6)},$,$,(#38),#80);"
                      f"#901=IFCRELASSOCIATESMATERIAL({GUID(7)},$,$,(#38),#900);", 275),
    "classified": (NO_YIELD, "#900=IFCCLASSIFICATIONREFERENCE($,'S275J0',$,$,$,$);"
                   f"#901=IFCRELASSOCIATESCLASSIFICATION({GUID(6)},$,$,(#38),#900);", 275),
    "the type's property": (NO_YIELD, TYPED + own_grade("Other"), 235),
    "overridden": (NO_YIELD, TYPED + own_grade("Steel"), 355),
    "a drawing's number": (NO_YIELD, own_grade("Steel", "S201", "Steel drawing"), 355),
    "too weak for steel": (("275000000.", "170000000."), "", None),
    "an unknown grade": (NO_YIELD, own_grade("Steel", "SS540"), None),
    "unknown but for its strength": (("'S355'", "'SS540'"), "", 275),
    "its own is unknown": ((*NO_YIELD, "'S355'", "'Q-Steel 7'"), TYPED.replace("S235", "") + S275
                           + f"#901=IFCRELASSOCIATESMATERIAL({GUID(6)},$,$,(#910),#900);", None),
}  # fmt: skip


@pytest.mark.parametrize(("swaps", "more", "fy"), STEELS.values(), ids=STEELS)
def test_the_weakest_steel_that_any_source_gives_is_taken_and_one_not_understood_is_asked(swaps, more, fy):
    file = edited(text_of("yield-stress-ignored"), *swaps, more=more)
    beam = beam_of("yield-stress-ignored", file, settings=HELD | {"steel": {"grade": "S355"}})
    assert (beam.member.grade and beam.member.grade.nominal) == fy
    assert ("unknown_material" in [cause.code for cause in beam.causes]) == (fy is None)


def test_the_search_among_300_pipes_ends_and_says_that_it_was_cut_short():
    case = shared("cases", "files", "300-pipes")
    results = check_model(case / "model.ifc", services=case / "services.ifc", loads=case / "loads.csv")
    assert [(beam.status, len(beam.crossings)) for beam in results.beams] == [("FAIL", 300)]
    assert results.searches_cut_short


def projecting(model, host, low, high):
    """A box, in the axes of its host."""
    shape = model.out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({model.shape([model.box(low, high)])}))")
    feature = model.rooted("IfcProjectionElement", None, f"$,{model.placement(None, host.placement)},{shape},$,$")
    model.rooted("IfcRelProjectsElement", None, f"{host.ref},{feature}")


def structure_of(model):
    file = model.open()
    structure, plinths, _ = read_structure(Bodies(file), np.eye(4), [], [])
    return replace(structure, standing_loads=[*structure.standing_loads, *plinths(structure.decks)])


def test_a_projection_of_a_beam_is_steel_on_its_web():
    model = Model()
    projecting(model, model.beam(START, END, UB, [Opening.circle(1000, 200)]), (2995, 5, -150), (3005, 80, 150))
    (beam,), _ = read_members(model.open())
    assert [(one.start, one.end) for one in beam.occupants] == [pytest.approx((2995, 3005), abs=0.1)]
    assert (beam.section.depth, len(beam.openings)) == (UB.depth, 1)


FLOOR = (0, 0), (8000, 0), (8000, 6000), (0, 6000)


def test_a_projection_of_a_slab_or_a_wall_is_weighed():
    model = Model()
    projecting(model, model.slab(FLOOR, 0, material="Concrete"), (1000, 1000, 130), (3000, 2000, 630))
    projecting(
        model, model.wall((0, 0, 130), (4000, 0, 130), 1000, material="Concrete"), (0, -100, 1000), (4000, 100, 3000)
    )
    wall, plinth = structure_of(model).standing_loads
    # Concrete weighs 25 kN/m3: the wall is 2.4 m3, and the plinth 1.
    assert (wall.most, plinth.most) == pytest.approx((60e3, 25e3), rel=0.1)


def test_an_opening_in_a_slab_goes_through_its_layers():
    model = Model()
    layer = model.shape([model.box((0, 0, 0), (8000, 6000, 130))])
    slab = model.assembly([model.product("IfcBuildingElementPart", layer, None, contained=False)], "IfcSlab")
    model.void(slab, model.box((1000, 1000, -10), (2000, 3000, 140)))
    assert {round(deck.outline.area / 1e6) for deck in structure_of(model).decks} == {46}


@pytest.mark.parametrize("how", ["extended", "classified", "overridden"])
def test_the_ways_of_ifc2x3_to_give_a_weaker_steel(how):
    model = Model("IFC2X3")
    model.beam(START, END, UB, material="S355", properties={"Steel": {"Grade": "S355"}})
    file = model.open()
    (material,), (relation,) = file.by_type("IfcMaterial"), file.by_type("IfcRelDefinesByProperties")
    weaker = file.createIfcPropertySingleValue("Grade", None, file.createIfcLabel("S235"))
    if how == "extended":
        file.createIfcExtendedMaterialProperties(material, [weaker], None, "Steel")
    elif how == "classified":
        notation = file.createIfcClassificationNotation([file.createIfcClassificationNotationFacet("S235JR")])
        file.createIfcMaterialClassificationRelationship([notation], material)
    else:
        file.createIfcRelOverridesProperties(*relation, [weaker])
        file.remove(relation)
    (beam,), _ = read_members(file)
    assert beam.grade.nominal == 235


def test_a_model_that_is_cut_no_longer_claims_the_reference_view(tmp_path):
    folder = shutil.copytree(CASES / "reference-view-cut", tmp_path / "job")
    inputs = {"loads": folder / "loads.csv", "services": folder / "services.ifc"}
    inputs["settings"] = HELD | {"frame": {"sway": "braced"}}
    assert cut_model(folder / "model.ifc", folder / "cut.ifc", **inputs).done
    assert re.findall(r"ViewDefinition \[(.*?)\]", (folder / "cut.ifc").read_text("ascii")) == ["DesignTransferView"]
