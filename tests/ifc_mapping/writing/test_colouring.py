import ifcopenshell
import pytest
from beamvoid.checks.model.opening import Opening
from beamvoid.checks.model.status import COLOURS, Status
from beamvoid.ifc_mapping.step.model_file import open_model
from beamvoid.ifc_mapping.writing.elements.marks import Mark
from beamvoid.ifc_mapping.writing.write import apply
from ifc_builder import Model
from write_back import (
    BLUE,
    CASES,
    SCHEMAS,
    SECTION,
    VERDICTS,
    beams_sharing,
    cleared,
    contents,
    mark,
    marks_for,
    resaved,
    schema_errors,
    seen,
    write,
)

KERNELS = ("opencascade", "hybrid-cgal-simple-opencascade")
EVERY_BEAM = (Status.FAIL, Status.PASS, Status.NOT_CHECKED)


@pytest.fixture(params=CASES, ids="-".join)
def case(request, tmp_path):
    model, beams = beams_sharing(*request.param)
    return model.write(tmp_path / "model.ifc"), beams


@pytest.mark.parametrize("kernel", KERNELS)
def test_each_beam_shows_its_own_verdict_and_keeps_its_form(case, kernel):
    path, beams = case
    before, after = ifcopenshell.open(path), ifcopenshell.open(write(path, marks_for(beams)))
    for beam, verdict in zip(beams, VERDICTS, strict=True):
        colours, bounds = seen(before.by_id(beam), kernel)
        assert seen(after.by_id(beam), kernel) == ({COLOURS[verdict]} if verdict else colours, bounds)


@pytest.mark.parametrize("verdicts", [VERDICTS, EVERY_BEAM])
def test_clear_and_rerun_give_the_same_bytes(case, verdicts):
    path, beams = case
    checked = write(path, marks_for(beams, verdicts))
    assert cleared(checked) == path.read_bytes()
    other = write(path, marks_for(beams, (Status.REVIEW, None)), name="other.ifc")
    assert write(other, marks_for(beams, verdicts), name="again.ifc").read_bytes() == checked.read_bytes()


@pytest.mark.parametrize("verdicts", [VERDICTS, EVERY_BEAM])
def test_clear_works_after_another_program_renumbers_the_file(case, verdicts):
    path, beams = case
    file = open_model(write(resaved(write(path, marks_for(beams, verdicts))), name="cleared.ifc")).file
    original = ifcopenshell.open(path)
    assert contents(file) == contents(original)
    assert _looks(file) == _looks(original)


def _looks(file):
    return {beam.Name: seen(beam) for beam in file.by_type("IfcBeam")}


def test_memory_equals_file_and_clears_again(case):
    path, beams = case
    file, on_disk = ifcopenshell.open(path), ifcopenshell.open(write(path, marks_for(beams)))
    original = sorted(map(str, file))
    marked = {mark.element for mark in marks_for(beams)}
    assert apply(file, marks_for(beams)).recoloured == marked
    assert sorted(map(str, file)) == sorted(map(str, on_disk))
    assert apply(file, ()).recoloured == marked
    assert sorted(map(str, file)) == original


def test_no_error_and_no_orphan_is_added_and_layers_are_kept(case):
    path, beams = case
    before, after = ifcopenshell.open(path), ifcopenshell.open(write(path, marks_for(beams, EVERY_BEAM)))
    assert not schema_errors(after) - schema_errors(before)
    assert all(shape.ShapeOfProduct for shape in after.by_type("IfcProductDefinitionShape"))
    on_layer = set(after.by_type("IfcPresentationLayerAssignment")[0].AssignedItems)
    for body in after.by_type("IfcShapeRepresentation"):
        assert body.OfProductRepresentation or body.RepresentationMap
        if body.RepresentationIdentifier == "Body":
            assert body in on_layer
            assert all(item in on_layer or item.is_a("IfcMappedItem") for item in body.Items)


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("body", "cut"), [("extruded", "element"), ("extruded", "boolean"), ("tessellated", "baked")])
def test_beams_with_openings_take_the_colour_on_every_face(tmp_path, schema, body, cut):
    model = Model(schema)
    beam = model.beam(
        (0, 0, 0), (4000, 0, 0), SECTION, [Opening.rectangle(900, 300, 200)], body=body, cut=cut, colour=BLUE
    )
    file = ifcopenshell.open(write(model.write(tmp_path / "model.ifc"), [mark(beam.id, Status.FAIL)]))
    assert seen(file.by_id(beam.id))[0] == {COLOURS[Status.FAIL]}


def test_parts_take_the_colour_of_their_whole_and_the_worse_of_two(tmp_path):
    model = Model()
    parts = [model.beam((0, y, 0), (4000, y, 0), SECTION, mapped=True, contained=False) for y in (0, 500)]
    whole = model.assembly(parts, "IfcBeam")
    marks = [Mark(whole.id, "BeamVoid_Result", (), Status.REVIEW, tuple(part.id for part in parts))]
    file = ifcopenshell.open(write(model.write(tmp_path / "model.ifc"), [mark(parts[0].id, Status.FAIL), *marks]))
    assert [seen(file.by_id(part.id))[0] for part in parts] == [{COLOURS[Status.FAIL]}, {COLOURS[Status.REVIEW]}]


@pytest.mark.parametrize(("schema", "expected"), [("IFC2X3", True), ("IFC4", True), ("IFC4X3", False)])
def test_style_assignment_is_used_where_the_schema_has_it(tmp_path, schema, expected):
    model, beams = beams_sharing("own", "bare", schema)
    path = model.write(tmp_path / "model.ifc")
    checked = write(path, marks_for(beams), style_assignment=True)
    assert (b"IFCPRESENTATIONSTYLEASSIGNMENT" in checked.read_bytes()) is expected
    assert cleared(checked) == path.read_bytes()


def test_a_map_that_holds_itself_is_written_and_cleared(tmp_path):
    model, beams = beams_sharing("nested map", "bare")
    file = model.open()
    inner, outer = sorted(file.by_type("IfcRepresentationMap"), key=lambda found: found.id())
    inner.MapUsage[0].MappingSource = outer
    path = tmp_path / "model.ifc"
    file.write(path)
    checked = write(path, marks_for(beams))
    assert b"BeamVoid FAIL" in checked.read_bytes()
    assert b"BeamVoid" not in cleared(checked)
