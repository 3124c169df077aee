"""Clearing a model that someone has worked on since it was checked."""

import ifcopenshell
import ifcopenshell.api.root
import pytest
from beamvoid.checks.model.errors import InputError
from beamvoid.ifc_mapping.step.model_file import open_model
from beamvoid.ifc_mapping.writing.write import apply
from write_back import (
    BLUE,
    PINK,
    beams_sharing,
    cleared,
    mark,
    marks_for,
    provisions_for,
    resaved,
    schema_errors,
    seen,
    write,
)


@pytest.fixture(params=["own", "item", "shape", "map", "nested map"])
def checked(request):
    model, beams = beams_sharing(request.param, "styled")
    file = model.open()
    apply(file, marks_for(beams))
    return file


def _beam(file, name):
    return next(beam for beam in file.by_type("IfcBeam") if beam.Name == name)


def _solid(file, name):
    return next(part for part in file.traverse(_beam(file, name)) if part.is_a("IfcExtrudedAreaSolid"))


def _cleared(file, tmp_path):
    """The file cleared after being renumbered, having made sure that it is valid and has nothing of ours."""
    file.write(tmp_path / "edited.ifc")
    result = open_model(write(resaved(tmp_path / "edited.ifc"), name="cleared.ifc"))
    assert not result.warnings
    assert not schema_errors(result.file) - schema_errors(file)
    assert not [style for style in result.file.by_type("IfcSurfaceStyle") if "BeamVoid" in style.Name]
    return result.file


def test_edited_geometry_is_kept_and_gets_its_old_colour(checked, tmp_path):
    _solid(checked, "B2").Depth = 555.0
    bounds = {beam.Name: seen(beam)[1] for beam in checked.by_type("IfcBeam")}
    file = _cleared(checked, tmp_path)
    assert _solid(file, "B2").Depth == 555
    assert {beam.Name: seen(beam) for beam in file.by_type("IfcBeam")} == {n: ({BLUE}, b) for n, b in bounds.items()}


def test_an_edit_to_the_original_does_not_spread_to_checked_beams(checked, tmp_path):
    _solid(checked, "B1").Depth = 555.0
    file = _cleared(checked, tmp_path)
    assert [_solid(file, name).Depth for name in ("B0", "B1")] == [200, 555]


def test_a_colour_that_the_user_gave_since_is_kept(checked, tmp_path):
    shading = checked.create_entity("IfcSurfaceStyleShading", checked.create_entity("IfcColourRgb", None, *PINK))
    _solid(checked, "B2").StyledByItem[0].Styles = [checked.create_entity("IfcSurfaceStyle", "Mine", "BOTH", [shading])]
    file = _cleared(checked, tmp_path)
    assert [seen(_beam(file, name))[0] for name in ("B0", "B2")] == [{BLUE}, {PINK}]


def test_a_change_to_the_original_style_shows_after_clearing(checked, tmp_path):
    colour = _solid(checked, "B1").StyledByItem[0].Styles[0].Styles[0].SurfaceColour
    colour.Red, colour.Green, colour.Blue = PINK
    file = _cleared(checked, tmp_path)
    assert all(seen(beam)[0] == {PINK} for beam in file.by_type("IfcBeam"))


def test_a_beam_that_was_deleted_is_no_obstacle(checked, tmp_path):
    ifcopenshell.api.root.remove_product(checked, product=_beam(checked, "B2"))
    file = _cleared(checked, tmp_path)
    assert [seen(beam)[0] for beam in file.by_type("IfcBeam")] == [{BLUE}] * 4


def test_colour_comes_back_when_another_program_has_dropped_the_unused_originals(tmp_path):
    model, beams = beams_sharing("own", "styled")
    file = model.open()
    original = _solid(file, "B0")
    apply(file, marks_for(beams))
    file.remove(original.StyledByItem[0])
    file.remove(original)
    file = _cleared(file, tmp_path)
    assert seen(_beam(file, "B0"))[0] == {BLUE}


def test_what_the_user_made_of_our_entities_survives(tmp_path):
    model, beams = beams_sharing("own", "bare")
    file = model.open()
    apply(file, marks_for(beams))
    kept = file.by_type("IfcPropertySet")[0]
    kept.Name = "Result at tender"
    apply(file, marks_for(beams))
    global_ids = [root.GlobalId for root in file.by_type("IfcRoot")]
    assert len(set(global_ids)) == len(global_ids)
    file = _cleared(file, tmp_path)
    assert [(found.Name, len(found.HasProperties)) for found in file.by_type("IfcPropertySet")] == [(kept.Name, 4)]


def test_provisions_leave_the_lists_that_another_program_put_them_in(tmp_path):
    model, beams = beams_sharing("own", "bare")
    file = model.open()
    added = [file.by_id(number) for number in apply(file, (), provisions_for(beams[0])).added]
    for members in ([added[0], file.by_id(beams[0]), added[1], file.by_id(beams[1]), added[2]], added):
        group = file.create_entity("IfcGroup", ifcopenshell.guid.new())
        file.create_entity("IfcRelAssignsToGroup", ifcopenshell.guid.new(), RelatedObjects=members, RelatingGroup=group)
    for result in (_cleared(file, tmp_path), apply(file, ()) and file):
        groups = result.by_type("IfcRelAssignsToGroup")
        assert [[member.Name for member in group.RelatedObjects] for group in groups] == [["B0", "B1"]]


def test_results_in_a_later_format_are_left_alone(tmp_path):
    model, beams = beams_sharing("own", "bare")
    checked = write(model.write(tmp_path / "model.ifc"), [mark(beams[0], None)])
    checked.write_bytes(checked.read_bytes().replace(b"format 1", b"format 2"))
    with pytest.raises(InputError, match=r"checked\.ifc: .*format 2"):
        cleared(checked)
