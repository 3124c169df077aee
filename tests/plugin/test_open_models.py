"""What an editor needs of a model that is open: its types kept, and work done in place."""

import ifcopenshell
import ifcopenshell.api.root
import ifcopenshell.api.style
import ifcopenshell.guid
import pytest
from beamvoid.ifc_mapping.writing.colours.colouring import bodies, maps_of
from beamvoid.plugin import apply_results, check_model, clear_model, save
from beamvoid.plugin.job.cutting import cut
from beamvoid.plugin.results.answering import filled, with_answers
from beamvoid.plugin.results.questions import Entry
from ifcopenshell.util.element import copy_deep, get_pset
from running import OFFICE, beamvoid
from selecting import settings_of
from write_back import contents, seen

INPUTS = {"settings": OFFICE / "beamvoid.toml", "services": OFFICE / "services.ifc"}


def beam(file, name):
    return next(found for found in file.by_type("IfcBeam") if found.Name == name)


@pytest.fixture
def office():
    """With its cellular beams of one type."""
    file = ifcopenshell.open(str(OFFICE / "office.ifc"))
    cellular = [found for found in file.by_type("IfcBeam") if found.Name.startswith("CB")]
    kind = file.create_entity("IfcBeamType", ifcopenshell.guid.new(), None, "Cellular", PredefinedType="BEAM")
    kind.RepresentationMaps = maps_of(cellular[0])
    file.create_entity("IfcRelDefinesByType", ifcopenshell.guid.new(), RelatedObjects=cellular, RelatingType=kind)
    return file


def test_a_beam_keeps_the_body_of_its_type_but_is_coloured_in_a_saved_copy(office, tmp_path):
    results, (kind,) = check_model(office, **INPUTS), office.by_type("IfcBeamType")
    applied = apply_results(results)
    assert maps_of(beam(office, "CB1")) == list(kind.RepresentationMaps)
    assert get_pset(beam(office, "CB1"), "BeamVoid_Result", "Status") == results.beam("CB1").status
    assert applied.uncoloured == {found.id() for found in kind.Types[0].RelatedObjects}
    assert beam(office, "B2").id() in applied.recoloured
    save(results, ifc=tmp_path / "copy.ifc")
    apply_results(results, keep_types=False)
    assert maps_of(beam(office, "CB1")) != list(kind.RepresentationMaps)
    assert contents(office) == contents(ifcopenshell.open(str(tmp_path / "copy.ifc")))


def test_a_type_that_is_edited_after_a_check_gives_a_warning(office, tmp_path):
    path = tmp_path / "edited.ifc"
    apply_results(check_model(office, **INPUTS), keep_types=False)
    assert check_model(office, **INPUTS).warnings == ()
    body = office.by_type("IfcBeamType")[0].RepresentationMaps[0].MappedRepresentation
    body.Items = [copy_deep(office, body.Items[0])]
    office.write(str(path))
    assert "differs from that of its type" in check_model(path, **INPUTS).warnings[0]
    assert "CB1" in beamvoid("clear", path, "-o", tmp_path / "clear.ifc").out
    with pytest.warns(UserWarning, match="and 7 more differs"):
        clear_model(path, tmp_path / "clear.ifc")
    assert "assign the type again" in clear_model(office).warnings[0]


def test_a_duplicate_of_a_coloured_beam_gets_the_style_of_its_original(office):
    own = seen(beam(office, "B2"))
    apply_results(check_model(office, **INPUTS))
    original = beam(office, "B2")
    duplicate = ifcopenshell.api.root.copy_class(office, product=original)
    duplicate.Representation = copy_deep(office, original.Representation, ["IfcGeometricRepresentationContext"])
    styles = list(bodies(original)[0].Items[0].StyledByItem[0].Styles)
    ifcopenshell.api.style.assign_representation_styles(office, bodies(duplicate)[0], styles)
    assert seen(duplicate) == seen(original) != own
    clear_model(office)
    assert seen(duplicate) == seen(original) == own


def test_work_is_cut_into_an_open_model_as_into_its_file(tmp_path):
    file = ifcopenshell.open(str(OFFICE / "office.ifc"))
    cutting = cut(check_model(file, **INPUTS))
    assert {element.is_a() for element in cutting.apply()} == {"IfcOpeningElement", "IfcPlate"}
    beamvoid("apply", OFFICE / "office.ifc", "--services", INPUTS["services"], "-o", tmp_path / "cut.ifc")
    assert contents(file) == contents(ifcopenshell.open(str(tmp_path / "cut.ifc")))
    again = check_model(file, **INPUTS)
    assert {again.beam(order.beam.global_id).status for order in cutting.done} == {"PASS"}


def test_answers_are_laid_over_the_settings_of_a_file(tmp_path):
    path = tmp_path / "beamvoid.toml"
    path.write_text('[loads]\ndead_kn_m2 = 3\nspan = "short"\n[[beams]]\nmatch = "A"\nloads.dead_kn_m2 = 9\n')
    weight = filled(Entry("weights", (("match", ("Tank",)), ("total_kn", None))), 18)
    answers = [
        Entry("", (("loads.span_direction_deg", 90),)),
        Entry("beams", (("match", "A"), ("loads.dead_kn_m2", 5))),
    ]
    settings = with_answers(path, [*answers, weight])
    assert (settings.loads.dead_kn_m2, settings.loads.span, settings.loads.way) == (3, None, 90)
    assert (settings_of(settings, name="A").loads.dead_kn_m2, settings.weights[0].total_kn) == (5, 18)
