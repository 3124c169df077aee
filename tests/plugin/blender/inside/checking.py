"""Checking, writing and exporting, inside Blender."""

import shutil
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import bpy
import pytest
from driving import (
    EXPECTED,
    EXTENSION,
    LIBRARIES,
    OFFICE,
    WHITE,
    WORK,
    beam_object,
    coloured,
    element,
    latest,
    listed,
    named,
    options,
    overload,
    part,
    press,
    reopen,
    scene,
    select,
    statements,
    view,
    viewport,
    wait,
    written,
)
from recording import sidebar


def test_without_bonsai_it_says_what_is_missing():
    if part("host").is_running():
        pytest.skip("this Blender starts Bonsai by itself")
    assert "ifcopenshell" not in sys.modules
    assert list(sidebar()) == ["Web Openings"]
    assert "needs Bonsai" in sidebar()["Web Openings"].text
    for name in ("check", "write", "clear", "export_bcf", "export_html"):
        with pytest.raises(RuntimeError, match="needs Bonsai"):
            press(name)


def test_without_a_model_it_says_so(bonsai):
    bonsai.close_project()
    assert "No IFC model is open" in sidebar()["Web Openings"].text
    with pytest.raises(RuntimeError, match="No IFC model is open"):
        press("check")


def test_a_check_agrees_with_that_of_the_file_and_changes_nothing(bonsai):
    before = statements(bonsai.project.file)
    assert "Using beamvoid.toml beside the model" in sidebar()["Inputs"].text
    press("check")
    results = latest()
    assert {beam.name: beam.status for beam in results.beams} == {name: b["status"] for name, b in EXPECTED.items()}
    assert statements(bonsai.project.file) == before and not part("host").last_edit()
    assert sorted(listed()[: len(named("FAIL"))]) == sorted(named("FAIL"))
    assert f"{len(named('PASS'))} Pass" in sidebar()["Results"].texts


def test_every_button_is_on_a_panel(bonsai):
    press("check")
    press("answer", text="It spans the short way.", entries='[["", [["loads.span", "short"]]]]')
    press("add_forces", filepath="forces.csv")
    shown = set().union(*(panel.operators for panel in sidebar().values()))
    assert shown == {f"beamvoid.{name}" for name in dir(bpy.ops.beamvoid)} - {"beamvoid.transact", "beamvoid.answer"}


def test_the_list_is_filtered_by_status(bonsai):
    press("check")
    for status in ("FAIL", "PASS", "NO_OPENINGS"):
        view().statuses = {status}
        assert sorted(listed()) == sorted(named(status)) != []
    view().statuses = set()
    assert not listed() and "Beam" not in sidebar()
    assert not list(bpy.context.view_layer.objects.selected)


def test_a_click_selects_frames_and_explains_the_beam(bonsai):
    press("check")
    remedied = 0
    for position, name in enumerate(listed()):
        view().active = position
        expected, text = EXPECTED[name], "".join(sidebar()["Beam"].text.split())
        assert list(bpy.context.view_layer.objects.selected) == [beam_object(name)] == [bpy.context.active_object]
        if expected["section"]:
            middle = [(a + b) / 2000 for a, b in zip(expected["start_mm"], expected["end_mm"], strict=True)]
            assert list(viewport().region_3d.view_location) == pytest.approx(middle, abs=0.05)
        assert "".join(f"{expected['label']}:{expected['status']}".split()) in text
        assert all("".join(reason.split()) in text for reason in expected["reasons"])
        assert ("Governing:" in text) == bool(expected["governing"])
        if any(opening["remedies"] for opening in expected["openings"]):
            remedied += 1
            assert "MODIFIER" in sidebar()["Beam"].icons
    assert remedied


def test_show_beam_unhides_it_or_says_that_it_is_not_loaded(bonsai):
    press("check")
    obj = beam_object(listed()[0])
    obj.hide_set(True)
    press("show_beam")
    assert obj.select_get() and obj.visible_get()
    bpy.data.objects.remove(obj)
    assert bpy.ops.beamvoid.show_beam() == {"CANCELLED"}


def test_colours_go_on_and_off(bonsai):
    failing, passing = beam_object(named("FAIL")[0]), beam_object(named("PASS")[0])
    failing.color = own = (0.25, 0.5, 0.75, 0.5)
    shading = viewport().shading.color_type
    press("check")
    press("check")
    assert coloured() == set(EXPECTED) - set(named("NO_OPENINGS"))
    assert failing.color[0] > 2 * failing.color[1] and passing.color[1] > 2 * passing.color[0]
    assert viewport().shading.color_type == "OBJECT" != shading
    (slab,) = (obj for obj in bpy.data.objects if obj.name.startswith("IfcSlab/"))
    assert slab.color[3] < 0.5
    view().colours = False
    assert tuple(slab.color) == WHITE
    assert tuple(failing.color) == own and tuple(passing.color) == WHITE
    assert viewport().shading.color_type == shading
    view().colours = True
    assert tuple(passing.color) != WHITE


def test_a_selection_is_checked_alone_but_every_beam_is_written(bonsai):
    file = bonsai.project.file
    with pytest.raises(RuntimeError, match="The selection holds no beam"):
        press("check", selection=True)
    first, second = [name for name in named("PASS") if element(file, name).HasOpenings][:2]
    select(beam_object(first), bonsai.load(element(file, second).HasOpenings[0].RelatedOpeningElement))
    press("check", selection=True)
    assert set(listed()) == coloured() == {first, second}
    assert "Selection only" in sidebar()["Results"].text
    press("write")
    assert written(file) == {name: b["status"] for name, b in EXPECTED.items() if b["status"] != "NO_OPENINGS"}


def test_written_results_show_in_the_scene(bonsai):
    file, before = bonsai.project.file, scene()
    press("write")
    once = scene()
    press("write")
    assert scene() == once
    for name, status in written(file).items():
        assert once[f"IfcBeam/{name}"] == [f"BeamVoid {status}"]
    assert all(once[f"IfcBeam/{name}"] == before[f"IfcBeam/{name}"] for name in named("NO_OPENINGS"))
    proposed = sum(opening["proposed"] for beam in EXPECTED.values() for opening in beam["openings"])
    assert len(bpy.context.scene.objects) - len(before) == proposed > 0
    wait()
    assert "Out of date" not in sidebar()["Results"].text
    file.write(str(WORK / "written.ifc"))


def test_writing_and_clearing_are_one_undo_step_each(bonsai):
    def state():
        return statements(bonsai.project.file), scene(), sorted(bpy.data.materials.keys())

    before = state()
    press("write")
    after = state()
    press("clear")
    assert state() == before != after
    assert not coloured() and list(sidebar()) == ["Web Openings", "Inputs"]
    for step, expected in ((bpy.ops.ed.undo, after), (bpy.ops.ed.undo, before), (bpy.ops.ed.redo, after)):
        step()
        wait()
        assert state() == expected
        assert not coloured()


def test_an_unsaved_edit_takes_the_green_away_and_is_written(bonsai):
    file, name = bonsai.project.file, named("PASS")[0]
    press("check")
    overload(bonsai, name)
    wait()
    assert not coloured() and "Out of date" in sidebar()["Results"].text
    view().statuses = {"PASS"}
    assert "out of date" in sidebar()["Beam"].text and sidebar()["Results"].icons.count("CHECKMARK") == 1
    press("write")
    assert written(file)[name] == "FAIL"


def test_writing_needs_no_warning_of_an_edit(bonsai):
    file, name = bonsai.project.file, named("PASS")[0]
    press("check")
    overload(bonsai, name)
    file.history.clear()
    press("write")
    assert written(file)[name] == "FAIL"


def test_undoing_an_edit_makes_the_check_stale(bonsai):
    press("check")
    overload(bonsai, named("PASS")[0])
    press("check")
    bpy.ops.ed.undo()
    wait()
    assert coloured() and "Out of date" not in sidebar()["Results"].text
    bpy.ops.ed.undo()
    wait()
    assert not coloured() and "Out of date" in sidebar()["Results"].text


def test_a_beam_moved_in_the_viewport_is_checked_where_it_is(bonsai):
    name = named("PASS")[0]
    press("check")
    select(beam_object(name))
    bpy.context.view_layer.update()
    assert coloured()
    beam_object(name).location.z += 0.5
    bpy.context.view_layer.update()
    assert not coloured() and "Out of date" in sidebar()["Results"].text
    press("check")
    wait()
    beam = latest().beam(name)
    assert beam.member.placement.point(0, 0)[2] == pytest.approx(EXPECTED[name]["start_mm"][2] + 500, abs=0.1)
    assert coloured()


def test_a_scaled_beam_is_refused(bonsai):
    beam_object(named("PASS")[0]).scale.z = 1.5
    bpy.context.view_layer.update()
    with pytest.raises(RuntimeError, match="has been scaled or reshaped"):
        press("write")
    assert not written(bonsai.project.file)


def test_changed_inputs_make_the_check_stale(bonsai, tmp_path):
    def other_method():
        options().method = "p355"

    def other_loads():
        (tmp_path / "beamvoid.toml").write_text("[loads]\ndead_kn_m2 = 40\nimposed_kn_m2 = 4\n", encoding="utf-8")

    for change in (other_method, other_loads, lambda: press("remove_services", index=0)):
        press("check")
        wait()
        assert coloured()
        change()
        wait()
        assert not coloured() and "have changed" in sidebar()["Results"].text
    assert "SCI P355" in sidebar()["Results"].text and not options().services


def test_forces_and_decisions_are_used_and_watched(bonsai, tmp_path):
    folder = shutil.copytree(OFFICE.parent / "analysed", tmp_path / "analysed")
    reopen(bonsai, folder / "frame.ifc")
    press("add_forces", filepath=str(folder / "forces.csv"))
    press("check")
    wait()
    assert "Loads: forces" in sidebar()["Beam"].text
    api = sys.modules[f"{EXTENSION}.plugin.api"]
    api.accept_beams(
        folder / "frame.ifc", "?3", by="Engineer", reason="Tested.", allow_fail=True, forces=folder / "forces.csv"
    )
    wait()
    assert "have changed" in sidebar()["Results"].text
    press("check")
    assert "Accepted by Engineer" in sidebar()["Beam"].text
    press("remove_forces", index=0)
    wait()
    assert "have changed" in sidebar()["Results"].text


def test_another_model_drops_the_check(bonsai, tmp_path):
    press("check")
    reopen(bonsai, shutil.copy(OFFICE.parent / "p355" / "beam.ifc", tmp_path))
    assert list(sidebar()) == ["Web Openings", "Inputs"]
    wait()
    assert not listed() and not written(bonsai.project.file)


def test_a_blend_file_keeps_the_choices_but_not_the_colours(bonsai, tmp_path):
    options().method = "p355"
    press("check")
    assert coloured()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "office.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "office.blend"))
    assert not coloured() and not listed() and options().method == "p355"
    options().loads = "//loads.csv"
    press("check")
    assert "table" in {beam.load_source for beam in latest().beams}


def test_loads_and_settings_are_found_beside_the_model(bonsai, tmp_path):
    from openpyxl import Workbook

    book, name = Workbook(), named("PASS")[0]
    for row in (("beam", "G", "Q"), (name, 900, 0), ("No such beam", 1, 1)):
        book.active.append(row)
    book.save(tmp_path / "Lasten ü.xlsx")
    (tmp_path / "other.toml").write_text('method = "p355"', encoding="utf-8")
    options().loads, options().settings = "Lasten ü.xlsx", f'"{tmp_path / "other.toml"}"'
    press("check")
    results = latest()
    assert results.method == "p355" and results.beam(name).status == "FAIL"
    assert "No such beam" in sidebar()["Warnings"].text


def test_a_model_that_was_never_saved_is_checked_with_the_defaults(bonsai):
    bonsai.forget_path()
    assert "Using the defaults" in sidebar()["Inputs"].text
    press("check")
    assert "0 Pass" in sidebar()["Results"].texts and listed()


def test_bad_input_is_a_report_and_changes_nothing(bonsai, tmp_path):
    (tmp_path / "bad.toml").write_text("[loads]\ndead_kn_m = 1\n", encoding="utf-8")
    before = statements(bonsai.project.file)
    press("check")
    for name, value in (("loads", "absent.csv"), ("settings", "bad.toml"), ("settings", "office.ifc")):
        setattr(options(), name, value)
        with pytest.raises(RuntimeError, match=value) as raised:
            press("write")
        assert "Traceback" not in str(raised.value) and "stopped on" not in str(raised.value)
        assert not coloured()
        setattr(options(), name, "")
    with pytest.raises(RuntimeError, match="its folder does not exist"):
        press("export_html", filepath=str(tmp_path / "absent" / "report.html"))
    assert statements(bonsai.project.file) == before


def test_results_that_cannot_be_cleared_stay_on_show(bonsai):
    press("write")
    file, before = bonsai.project.file, scene()
    next(
        one for one in file.by_type("IfcPropertySet") if one.Name == "BeamVoid_Result"
    ).Description = "BeamVoid format 9"
    with pytest.raises(RuntimeError, match="from a later beamvoid"):
        press("clear")
    assert scene() == before


def test_results_are_written_even_if_bonsai_cannot_draw_them(bonsai, monkeypatch, capfd):
    monkeypatch.delattr(bonsai.importer(), "create_style")
    press("write")
    assert set(written(bonsai.project.file)) == set(EXPECTED) - set(named("NO_OPENINGS"))
    assert "create_style" in capfd.readouterr().err


def test_reports_are_exported_for_the_beams_that_were_checked(bonsai, tmp_path):
    def topics(path):
        with zipfile.ZipFile(path) as archive:
            return [archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf")]

    press("export_html", filepath=str(tmp_path / "report"))
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "office.ifc" in page and all(name in page for name in named("FAIL"))
    press("export_bcf", filepath=str(tmp_path / "all.bcf"))
    assert all(name in "".join(topics(tmp_path / "all.bcf")) for name in named("FAIL"))
    select(beam_object(named("FAIL")[0]))
    press("check", selection=True)
    press("export_bcf", filepath=str(tmp_path / "one.bcf"))
    assert 0 < len(topics(tmp_path / "one.bcf")) < len(topics(tmp_path / "all.bcf"))


def test_the_libraries_come_from_the_zip(bonsai):
    press("check")
    for name in ("pydantic", "pydantic_core", "shapely", "jinja2", "python_calamine", "chardet", "filelock", "tomlkit"):
        assert Path(import_module(name).__file__).is_relative_to(LIBRARIES)


def test_switching_it_off_leaves_nothing_behind(bonsai):
    press("write")
    watch = part("addon").watch
    bpy.ops.preferences.addon_disable(module=EXTENSION)
    assert not coloured() and not bpy.app.timers.is_registered(watch)
    assert not [name for name in dir(bpy.types) if name.startswith("BEAMVOID")]
    assert not [one for one in bpy.app.handlers.undo_post if one.__module__.startswith(EXTENSION)]
    bpy.ops.preferences.addon_enable(module=EXTENSION)
    press("clear")
    assert not written(bonsai.project.file)
