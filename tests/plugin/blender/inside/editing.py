"""What only Bonsai itself can show: its modes, types, duplicates, meshes and saving."""

import sys
import time

import bpy
import pytest
from driving import (
    EXPECTED,
    beam_object,
    choose,
    coloured,
    element,
    latest,
    named,
    press,
    reopen,
    scene,
    statements,
    undo,
    written,
)
from recording import sidebar


def tool():
    return sys.modules["bonsai.tool"]


def maps(beam):
    return {part for part in beam.file.traverse(beam.Representation) if part.is_a("IfcRepresentationMap")}


def assert_meshes_match(file):
    """What Bonsai relies on when it edits and saves."""
    for beam in file.by_type("IfcBeam"):
        obj, parts = tool().Ifc.get_object(beam), {part.id() for part in file.traverse(beam.Representation)}
        assert {obj.data.BIMMeshProperties.ifc_definition_id, *obj.data["ios_item_ids"]} <= parts
        assert obj.data.BIMMeshProperties.material_checksum == tool().Geometry.get_material_checksum(obj)


@pytest.fixture
def typed(bonsai, tmp_path):
    """The office, with its cellular beams of one type."""
    import ifcopenshell.api.root
    import ifcopenshell.guid

    file = ifcopenshell.open(tmp_path / "office.ifc")
    beams = [beam for beam in file.by_type("IfcBeam") if beam.Name.startswith("CB")]
    kind = file.create_entity("IfcBeamType", ifcopenshell.guid.new(), None, "Cellular", PredefinedType="BEAM")
    kind.RepresentationMaps = list(maps(beams[0]))
    file.create_entity("IfcRelDefinesByType", ifcopenshell.guid.new(), RelatedObjects=beams, RelatingType=kind)
    file.write(tmp_path / "typed.ifc")
    reopen(bonsai, tmp_path / "typed.ifc")
    return bonsai


def test_an_opening_moved_in_item_mode_never_leaves_its_beam_green(bonsai):
    file, geometry = bonsai.project.file, bpy.context.scene.BIMGeometryProperties
    choose("B2")
    bpy.ops.bim.show_openings()
    press("check")
    assert latest().beam("B2").status == "PASS"
    number = next(n for n, found in enumerate(latest().beam("B2").openings) if found.opening.length == 450)
    void = next(void for void in latest().beam("B2").member.voids if void.opening == number)
    tool().Blender.select_and_activate_single_object(bpy.context, tool().Ifc.get_object(file.by_id(void.id)))
    bpy.ops.bim.import_representation_items()
    geometry.item_objs[0].obj.location.z += 0.055
    bpy.context.view_layer.update()
    assert bpy.context.mode == "OBJECT" and not coloured() and "Out of date" in sidebar()["Results"].text
    with pytest.raises(RuntimeError, match="Leave Item Mode"):
        press("write")
    geometry.mode = "OBJECT"
    press("write")
    assert written(file)["B2"] == "FAIL"


def test_a_form_that_is_still_open_stops_a_check(bonsai):
    beam_object("B2").BIMArrayProperties["is_editing"] = 0
    with pytest.raises(RuntimeError, match="array of IfcBeam/B2 is being edited"):
        press("check")


def test_a_copy_that_bonsai_does_not_know_of_does_not_move_its_original(bonsai):
    copy = beam_object("B2").copy()
    bpy.context.scene.collection.objects.link(copy)
    copy.location.z += 3
    bpy.context.view_layer.update()
    press("check")
    assert latest().beam("B2").member.placement.origin[2] == pytest.approx(EXPECTED["B2"]["start_mm"][2], abs=0.1)


def test_writing_and_clearing_mesh_nothing_again(bonsai, monkeypatch, record_property):
    monkeypatch.delattr(sys.modules["bonsai.core.geometry"], "switch_representation")
    file, before, shared = bonsai.project.file, scene(), beam_object("CB1").data.users
    for name in ("check", "check", "write"):
        start = time.perf_counter()
        press(name)
        record_property(name, f"{time.perf_counter() - start:.2f} s")
    assert_meshes_match(file)
    assert scene()["IfcBeam/CB1"] == [f"BeamVoid {EXPECTED['CB1']['status']}"]
    press("clear")
    assert_meshes_match(file)
    assert scene() == before and beam_object("CB1").data.users == shared


def test_saving_changes_no_body_and_the_saved_project_clears_whole(bonsai, tmp_path):
    before, drawn = statements(bonsai.project.file), scene()
    press("write")
    after = statements(bonsai.project.file), scene()
    bonsai.save(tmp_path / "saved.ifc")
    assert statements(bonsai.project.file) == after[0]
    reopen(bonsai, tmp_path / "saved.ifc")
    assert {name: slots for name, slots in scene().items() if "IfcBeam" in name}.items() <= after[1].items()
    press("clear")
    assert_meshes_match(bonsai.project.file)
    assert statements(bonsai.project.file) == before and scene()["IfcBeam/CB1"] == drawn["IfcBeam/CB1"]


def test_written_beams_stay_with_their_type_and_are_coloured_on_screen_and_at_export(typed, tmp_path):
    import ifcopenshell

    file = typed.project.file
    press("write")
    assert maps(element(file, "CB1")) == set(file.by_type("IfcBeamType")[0].RepresentationMaps)
    assert "CB1" in written(file) and "CB1" in coloured()
    press("export_ifc", filepath=str(tmp_path / "copy.ifc"))
    copy = ifcopenshell.open(tmp_path / "copy.ifc")
    (item,) = next(iter(maps(element(copy, "CB1")))).MappedRepresentation.Items
    assert item.StyledByItem[0].Styles[0].Name == f"BeamVoid {written(copy)['CB1']}"
    reopen(typed, tmp_path / "copy.ifc")
    press("write")
    file = typed.project.file
    (kind,) = file.by_type("IfcBeamType")
    assert maps(element(file, "CB1")) == set(kind.RepresentationMaps)
    assert list(beam_object("CB1").data.materials) == list(tool().Ifc.get_object(kind).data.materials)
    assert_meshes_match(file)


def test_a_beam_that_is_duplicated_after_writing_gets_its_style_back(bonsai):
    file, name = bonsai.project.file, named("PASS")[-1]
    own = scene()[f"IfcBeam/{name}"]
    press("write")
    choose(name)
    bpy.ops.bim.override_object_duplicate_move()
    duplicate = bpy.context.view_layer.objects.active
    assert duplicate != beam_object(name) and tool().Ifc.get_entity(duplicate) != element(file, name)
    press("clear")
    (item,) = tool().Geometry.get_active_representation(duplicate).Items
    assert [item.StyledByItem[0].Styles[0].Name] == own == [slot.name for slot in duplicate.material_slots]


def test_an_applied_hole_shows_in_the_mesh(bonsai):
    press("check")
    name = next(name for name in named("REVIEW") if any(o["proposed"] for o in EXPECTED[name]["openings"]))
    choose(name)
    before = [vertex.co[:] for vertex in beam_object(name).data.vertices]
    press("apply")
    assert [vertex.co[:] for vertex in beam_object(name).data.vertices] != before
    undo()
    assert [vertex.co[:] for vertex in beam_object(name).data.vertices] == before


def test_zones_follow_a_false_origin(bonsai, tmp_path):
    bonsai.close_project()
    project = bpy.context.scene.BIMProjectProperties
    project.false_origin_mode, project.false_origin, project.project_north = "MANUAL", "20000,-5000,1000", "30"
    bonsai.open_project(tmp_path / "office.ifc")
    assert bpy.context.scene.BIMGeoreferenceProperties.has_blender_offset
    press("check")
    choose("B2")
    press("zones")
    bpy.context.view_layer.update()
    zones, beam = bpy.data.objects["BeamVoid zones"], beam_object("B2")
    for vertex in zones.data.vertices:
        local = beam.matrix_world.inverted() @ zones.matrix_world @ vertex.co
        assert all(low <= at <= high for at, low, high in zip(local, beam.bound_box[0], beam.bound_box[6], strict=True))
