"""What a model shows, or has lost, opens a premise of the beams that it touches, and of no others."""

import re

import numpy as np
import pytest
from beamvoid.checks import Opening, Section, Status
from beamvoid.checks.framing.floors.floor_paths import of_levels
from beamvoid.plugin import Project, check_model
from frames import Frame, bar, columns, slab
from ifc_builder import Model, frame_between
from pytest import approx

UB = Section.symmetric(533, 209, 10, 15.6, 12.7)
UC = Section.symmetric(254, 254, 8.6, 14.2, 12.7)
Z = 3000 - 533 / 2
BASIS = {"frame": {"sway": "braced"}, "slab": {"enabled": False}, "restraint": {"top": "continuous"}}
FLOOR = {"dead_kn_m2": 3.5, "imposed_kn_m2": 4.0, "span_direction_deg": 90}
HOLE = Opening.rectangle(1500, 500, 275)


def floor(slab_to=7000, voids=(), x=0, model=None, mark="", **of_s1):
    """S0, S1 and S2 span 8 m along X, and are 3.5 m apart."""
    model = model or Model()
    for k in range(3):
        own = {"name": f"S{k}{mark}"} | (of_s1 if k == 1 else {})
        model.beam((x + 130, 3500 * k, Z), (x + 7870, 3500 * k, Z), UB, [HOLE], **own)
    for end in (x, x + 8000):
        for y in (0, 3500, 7000):
            model.column((end, y, 0), (end, y, 3000), UC)
        for y in (0, 3500):
            model.beam((end, y + 130, Z), (end, y + 3370, Z), UB, [Opening.circle(1600, 150)], name=f"E{end}-{y}")
    model.slab([(x, 0), (x + 8000, 0), (x + 8000, slab_to), (x, slab_to)], 3000, voids=voids, material="Concrete")
    return model


def block(model, ifc_class, low, high, **common):
    return model.product(ifc_class, model.shape([model.box(low, high)]), frame_between((0, 0, 0), (1, 0, 0)), **common)


def checked(model, loads=FLOOR, rows=None, services=(), **more):
    model, *services = (one.open() if isinstance(one, Model) else one for one in (model, *services))
    settings = BASIS | {"loads": loads, "remedies": {"enabled": False}} | more
    return check_model(model, loads=rows, services=services, settings=settings)


def having(code, results):
    return {beam.name for beam in results.beams if code in beam.codes}


def edited(path, model, old, new):
    text, count = re.subn(old, new, model.text())
    assert count == 1
    path.write_text(text)
    return path


def test_the_plain_floor_passes():
    assert {beam.status for beam in checked(floor()).beams} == {Status.PASS}


@pytest.mark.parametrize(("old", "new"), [("'Wall'", "'Wall"), (r"#\d+=IFCWALL\(.*", ""), (r"IFCWALL\(", "IFCWAL(")])
def test_a_lost_wall_may_have_stood_on_any_beam(tmp_path, old, new):
    model = floor()
    model.wall((500, 3500, 3130), (7500, 3500, 3130), 6000, 300, name="Wall", material="Concrete")
    assert checked(model).beam("S1").status is Status.FAIL
    results = checked(edited(tmp_path / "model.ifc", model, old, new))
    assert (results.complete, len(having("damaged_structure", results))) == (False, 7)
    allowed = checked(tmp_path / "model.ifc", gate={"allow": ["damaged_structure"]})
    assert (allowed.complete, having("damaged_structure", allowed)) == (True, set())


def test_a_wall_with_a_damaged_property_touches_only_the_beams_in_its_reach(tmp_path):
    model = floor(model=floor(), x=50_000, mark=" far")
    model.wall((500, 3500, 3130), (7500, 3500, 3130), 1000, properties={"Pset_WallCommon": {"Odd": "word"}})
    results = checked(edited(tmp_path / "model.ifc", model, r"IFCLABEL\('word'\)", "-1.#IND"))
    assert [name in having("damaged_structure", results) for name in ("S1", "S1 far")] == [True, False]


def ducts(x=1500, y=3500):
    services = Model(name="Services")
    services.service((x, y - 500, Z), (x, y + 500, Z), 150, name="Duct")
    return services


def test_a_model_with_no_length_unit_is_not_checked(tmp_path):
    unit = r"\.LENGTHUNIT\.,\.MILLI\.,\.METRE\.", ".TIMEUNIT.,$,.SECOND."
    results = checked(edited(tmp_path / "model.ifc", floor(), *unit))
    assert (results.complete, {beam.status for beam in results.beams}) == (False, {Status.NOT_CHECKED})
    results = checked(floor(), services=[edited(tmp_path / "ducts.ifc", ducts(), *unit)])
    assert (results.complete, len(having("unread_services", results))) == (False, 7)


def test_two_map_conversions_are_obeyed_though_they_part_the_models():
    models = floor(), ducts(4000)
    for model, east in zip(models, (530_000, 530_120), strict=True):
        crs = model.out.add(
            f"IFCPROJECTEDCRS('EPSG:27700',$,$,$,$,$,{model.out.add('IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)')})"
        )
        model.out.add(f"IFCMAPCONVERSION({model.context},{crs},{east}.,180000.,0.,1.,0.,0.001)")
    results = checked(models[0], services=models[1:])
    assert ([cause.code for cause in results.untested], list(results.crossings)) == (["services_elsewhere"], [])


def test_a_service_that_is_only_a_line_doubts_the_beams_near_that_line():
    services = ducts()
    line = services.out.add(f"IFCPOLYLINE(({services.out.point((0, 0, 0))},{services.out.point((1000, 0, 0))}))")
    axis = services.out.add(f"IFCSHAPEREPRESENTATION({services.context},'Axis','Curve3D',({line}))")
    services.product("IfcCableSegment", axis, frame_between((4000, -500, Z), (4000, 500, Z)))
    results = checked(floor(), services=[services])
    assert (results.complete, having("unread_services", results)) == (False, {"S0"})


@pytest.mark.parametrize(("storey", "doubted"), [(0, 7), (1, 7), (2, 0), (None, 7)])
def test_a_service_that_is_not_drawn_doubts_the_beams_of_its_storey(storey, doubted):
    services = ducts()
    storeys = [services.storey(f"L{k}", 3130 * k) for k in range(3)]
    services.product("IfcDuctSegment", None, None, storey=None if storey is None else storeys[storey])
    assert len(having("unread_services", checked(floor(), services=[services]))) == doubted


def test_a_beam_whose_place_is_not_known_is_said_to_be_untested_and_may_load_others():
    model = floor()
    model.product("IfcBeam", model.shape([model.out.point((0, 0, 0))]), frame_between((0, 0, Z), (1, 0, Z)), name="X")
    results = checked(model, services=[ducts()])
    assert (having("crossing_unsure", results), "S1" in having("unweighed_load", results)) == ({"X"}, True)


@pytest.mark.parametrize(
    ("y", "foot", "torque"), [(-222, 2543, 18.2), (-222, 3000, 18.2), (-60, 3000, None), (222, 3130, None)]
)
def test_a_wall_on_the_steel_and_off_the_web_twists_a_beam_whatever_its_utilisation(y, foot, torque):
    model = floor()
    model.wall((100, y, foot), (7900, y, foot), 3300, 215, material="Brick masonry")
    beam = checked(model, {"assume_utilisation": 0.2}).beam("S0")
    told = re.findall(r"torsion of ([\d.]+) kNm", " ".join(map(str, beam.causes)))
    # Half of 1.35 × 22 kN/m³ × 7.8 × 3.3 × 0.215 m³ × 0.222 m.
    assert list(map(float, told)) == ([approx(torque, rel=0.03)] if torque else [])
    assert beam.status is (Status.REVIEW if torque else Status.PASS)


@pytest.mark.parametrize(("length", "status"), [(740, Status.REVIEW), (200, Status.NO_OPENINGS)])
def test_a_notch_that_no_connection_needs_is_a_doubt_with_no_openings(length, status):
    model = Model()
    model.void(model.beam((0, 0, 0), (8000, 0, 0), UB), model.box((-10, -200, -83), (length, 200, 300)))
    assert checked(model).beams[0].status is status


def test_a_bay_with_no_slab_is_checked_with_a_floor_and_without():
    heavy = FLOOR | {"imposed_kn_m2": 12.0}
    whole, half = (checked(floor(to), heavy).beam("S1") for to in (7000, 3500))
    assert (whole.status, half.status, half.codes[0]) == (Status.FAIL, Status.REVIEW, "missing_floor")
    assert half.utilisation == approx(whole.utilisation, rel=0.01)
    stated = checked(floor(3500), heavy | {"bare_bays_void": True}).beam("S1")
    drawn = checked(floor(voids=[[(0, 3500), (8000, 3500), (8000, 7000), (0, 7000)]]), heavy).beam("S1")
    assert (stated.status, drawn.status, stated.utilisation) == (Status.PASS, Status.PASS, approx(drawn.utilisation))
    assert checked(floor(3500)).beam("S1").status is Status.PASS


@pytest.mark.parametrize(
    ("name", "value", "rated"),
    [
        *(("FireRating", value, True) for value in ("R90", "R 30", "2 HR", "intumescent", 60.0)),
        *(("FireRating", value, False) for value in ("none", "0", "R0", "-", "", "N/A", "0 hr", "Not rated", 0.0)),
        ("Fire Resistance Rating", "-/-/-", False),
        ("FireRating", "Fire Rating", False),
        ("Feuerwiderstandsklasse", "F90", True),
    ],
)
def test_a_fire_rating_opens_the_premise_of_use(name, value, rated):
    model = Model()
    model.beam((0, 0, 0), (8000, 0, 0), UB, [HOLE], name="B", properties={"Any": {name: value}})
    assert bool(having("fire_rating", checked(model, {"assume_utilisation": 0.2}))) == rated


def test_fire_is_asked_about_once_and_only_where_there_are_to_be_openings():
    model = Model()
    for k, holes in enumerate(([HOLE], [], [])):
        rated = {"Pset_BeamCommon": {"FireRating": f"R{30 * k + 30}"}}
        model.beam((0, 3500 * k, Z), (8000, 3500 * k, Z), UB, holes, name=f"B{k}", properties=rated)
    results = checked(model, {"assume_utilisation": 0.2}, services=[ducts(4000)])
    assert having("fire_rating", results) == {"B0", "B1"}
    assert len({cause.question for beam in results.beams for cause in beam.causes if cause.question}) == 1
    answered = checked(model, {"assume_utilisation": 0.2}, fire={"openings_protected": True})
    assert answered.beam("B0").status is Status.PASS


@pytest.mark.parametrize(("name", "doubted"), [("Crane runway beam", 1), ("MONORAIL 2t", 1), ("Hoistway trimmer", 0)])
def test_a_runway_is_known_by_its_name(name, doubted):
    assert having("crane", checked(floor(name=name), {"assume_utilisation": 0.2})) >= ({name} if doubted else set())
    assert bool(having("crane", checked(floor(name=name)))) == doubted
    assert not having("crane", checked(floor(name=name), FLOOR | {"crane": "checked"}))


@pytest.mark.parametrize(
    ("ifc_class", "name", "bottom", "doubted"),
    [
        ("IfcMember", "Rail", 3000, {"S1"}),
        ("IfcMember", "Rail", 4100, set()),
        ("IfcBuildingElementProxy", "Chain hoist", 2380, {"S1"}),
        ("IfcValve", "Crane gate valve", 2380, set()),
    ],
)
def test_a_runway_is_known_by_what_is_on_it(ifc_class, name, bottom, doubted):
    model = floor()
    block(model, ifc_class, (2000, 3460, bottom), (6000, 3540, bottom + 80), name=name)
    assert having("crane", checked(model)) == doubted


def with_tank(services):
    block(services, "IfcTank", (500, 2500, 3130), (3500, 4500, 5130), name="Water tank")
    return services


def test_a_tank_in_a_services_model_is_a_doubt_until_it_is_weighed():
    assert "S1" in having("unweighed_load", checked(floor(), services=[with_tank(ducts())]))
    weights = [{"match": "Water*", "total_kn": 300}]
    inside = checked(with_tank(floor()), weights=weights).beam("S1")
    for model, copies in ((floor(), 1), (floor(), 2)):
        beam = checked(model, services=[with_tank(ducts())] * copies, weights=weights).beam("S1")
        assert (beam.status, beam.utilisation) == (Status.FAIL, approx(inside.utilisation))


def test_ducts_and_small_units_are_in_the_dead_load():
    services = ducts()
    block(services, "IfcUnitaryEquipment", (3000, 2500, 2100), (4200, 3200, 2400), name="Fan coil")
    block(services, "IfcBuildingElementProxy", (500, 2500, 1800), (7500, 3300, 2400), name="600 x 800")
    assert {beam.status for beam in checked(floor(), services=[services]).beams} == {Status.PASS}


def test_moving_a_duct_beside_plant_leaves_the_loads_as_they_are(tmp_path):
    path = with_tank(ducts()).write(tmp_path / "services.ifc")
    project = Project(floor().write(tmp_path / "model.ifc"), services=path, settings={"loads": FLOOR})
    loads = project.state.loads
    with_tank(ducts(4000)).write(path)
    project.reload()
    assert project.state.loads is loads
    ducts(4000).write(path)
    project.reload()
    assert project.state.loads is not loads


def braced(*lines):
    model = floor(model=floor(), x=8300, mark=" next")
    for start, end in lines:
        model.beam(start, end, Section.symmetric(100, 100, 6, 8), name="Brace", ifc_class="IfcMember")
    return model


def test_only_the_beam_of_a_braced_bay_is_a_strut():
    model = braced(((300, 0, 100), (7600, 0, 2400)))
    results = checked(model)
    assert {beam.name: beam.codes for beam in results.beams if beam.status is Status.REVIEW} == {"S0": ["strut"]}
    assert checked(model, FLOOR | {"assume_utilisation": 0.4}).beam("S0").status is Status.PASS


def test_braces_within_the_span_are_told_under_a_table():
    model = braced(((200, 0, 100), (3900, 0, 2450)), ((7800, 0, 100), (4100, 0, 2450)))
    rows = [{"beam": "S0", "case": case, "kind": "udl", "value": 10} for case in "GQ"]
    assert {"strut", "brace_lands"} <= set(checked(model, rows=rows).beam("S0").codes)
    rows.append({"beam": "S0", "case": "W", "kind": "axial", "value": 5})
    codes = checked(model, rows=rows).beam("S0").codes
    assert "strut" not in codes and {"unweighed_load", "brace_lands"} <= set(codes)
    for x, status in ((1500, Status.REVIEW), (3870, Status.PASS)):
        point = {"beam": "S0", "case": "W", "kind": "point", "value": 0, "position_mm": x}
        beam = checked(model, rows=[*rows, point], loads={}).beam("S0")
        assert (beam.status, "brace_lands" in beam.codes) == (status, True)


def test_sharp_corners_are_a_doubt_only_in_steel_that_stands_already():
    new, old = (checked(floor(), steel={"grade": "S355", "existing": stands}) for stands in (False, True))
    assert (having("sharp_corners", new), having("sharp_corners", old)) == (set(), {"S0", "S1", "S2"})
    assert (new.beam("S0").status, old.beam("S0").status) == (Status.PASS, Status.REVIEW)
    assert "drawn sharp" in new.beam("S0").premises[0].text


def test_leverage_does_not_depend_on_which_way_a_beam_is_drawn():
    def paths(*ends):
        frame = Frame(bar("A", *ends), bar("B", (0, 3), (8, 3)), *columns((0, 8), (0, 3)), slab((0, 0), (9, 3)))
        tops = frame.framing.meetings.bars.boxes(0, 0)[:, 5]
        (level,) = of_levels(frame.levels, frame.floors.sharing.bays, tops)
        return [
            (path.owner, round(path.least, 3), round(path.most, 3)) for path in level.of(np.array([[8300.0, 0]]))[0]
        ]

    assert paths((0, 0), (8, 0)) == paths((8, 0), (0, 0))
