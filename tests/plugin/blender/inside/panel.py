"""Using beamvoid from the panel alone, inside Blender."""

import json
import re
import threading
import time
import tomllib
from types import MethodType, SimpleNamespace
from unittest import mock

import bpy
import pytest
from driving import (
    EXPECTED,
    WORK,
    beam_object,
    choose,
    coloured,
    element,
    latest,
    named,
    options,
    overload,
    part,
    press,
    redo,
    scene,
    statements,
    undo,
    viewport,
    wait,
    written,
)
from mathutils import Vector
from recording import sidebar


@pytest.fixture
def unset(bonsai, tmp_path):
    """The office with no settings file and no services."""
    (tmp_path / "beamvoid.toml").unlink()
    press("remove_services", index=0)
    return bonsai


def answers():
    return [button for button in sidebar()["Questions"].buttons if hasattr(button, "entries")]


def test_the_fields_stand_in_for_a_settings_file(unset):
    press("check")
    assert latest().counts["PASS"] == 0
    options().use_utilisation, options().assume_utilisation = True, 0.3
    wait()
    assert "have changed" in sidebar()["Results"].text
    press("check")
    assert {beam.load_source for beam in latest().beams if beam.status == "PASS"} == {"assumed"}
    options().use_utilisation, options().use_floor = False, True
    options().dead_kn_m2 = 3.6
    press("check")
    assert latest().counts["PASS"] == 0
    options().imposed_kn_m2 = 2.5
    press("check")
    assert latest().settings["loads"]["dead_kn_m2"] == 3.6
    assert {beam.load_source for beam in latest().beams if beam.status == "PASS"} == {"floor"}


def test_an_answer_settles_its_beams_and_is_one_undo_step(unset):
    press("check")
    question, button = latest().questions[0], answers()[0]
    assert question.text in sidebar()["Questions"].text
    press("answer", text=button.text, entries=button.entries)
    assert latest().counts["PASS"] == question.answers[0].passes > 0
    assert tomllib.loads(part("input_operators").as_lines(options()))["loads"].keys() == {"assume_utilisation"}
    options().use_utilisation, options().assume_utilisation = True, 0.95
    assert "assume_utilisation = 0.95" in part("input_operators").as_lines(options())
    options().use_utilisation = False
    undo()
    assert not options().answers and "Out of date" in sidebar()["Results"].text
    redo()
    press("copy_settings")
    press("remove_answer", index=0)
    press("check")
    assert latest().counts["PASS"] == 0


def test_an_answer_that_needs_a_value_is_refused_without_one(bonsai):
    entries = '[["beams", [["match", ["B2"]], ["loads.imposed_kn_m2", null]]]]'
    with pytest.raises(RuntimeError, match="Give a value"):
        press("answer", text="It is heavy.", entries=entries)
    press("answer", text="It is heavy.", entries=entries, value=40)
    assert latest().beam("B2").status == "FAIL" != EXPECTED["B2"]["status"]
    assert "It is heavy. (40)" in sidebar()["Questions"].text


def test_an_acceptance_is_written_and_is_one_undo_step(bonsai, tmp_path):
    name, path = named("NOT_CHECKED")[0], tmp_path / "beamvoid.decisions.toml"
    press("write")
    choose(name)
    before = statements(bonsai.project.file)
    press("accept", by="Engineer", reason="Timber.")
    text = path.read_text(encoding="utf-8")
    assert tomllib.loads(text)["accepted"][0]["reason"] == "Timber." and latest().beam(name).is_accepted
    assert scene()[f"IfcBeam/{name}"] == ["BeamVoid ACCEPTED"]
    undo()
    assert not path.exists() and statements(bonsai.project.file) == before
    redo()
    assert path.read_text(encoding="utf-8") == text
    path.write_text(text + "# Someone else's.\n", encoding="utf-8")
    undo()
    assert "Someone else" in path.read_text(encoding="utf-8")


def test_a_failure_or_an_old_result_is_not_accepted_unawares(bonsai, tmp_path):
    press("check")
    choose(named("FAIL")[0])
    with pytest.raises(RuntimeError, match="Although It Fails"):
        press("accept", by="Engineer", reason="Tested.")
    choose(named("REVIEW")[0])
    overload(bonsai, named("REVIEW")[0])
    with pytest.raises(RuntimeError, match="out of date"):
        press("accept", by="Engineer", reason="Tested.")
    assert not (tmp_path / "beamvoid.decisions.toml").exists()


def test_apply_cuts_and_stiffens_one_beam_as_one_undo_step(bonsai):
    file, done = bonsai.project.file, []
    press("write")
    for name in (*named("REVIEW"), *named("FAIL")):
        choose(name)
        before = statements(file), scene()
        try:
            press("apply")
        except RuntimeError as error:
            assert "Nothing was applied" in str(error) and statements(file) == before[0]
            continue
        beam = latest().beam(name)
        assert written(file)[name] == beam.status == "PASS" and all(crossing.resolved for crossing in beam.crossings)
        plates = {obj for obj in scene().keys() - before[1].keys() if obj.startswith("IfcPlate")}
        done.append((len(element(file, name).HasOpenings), len(plates)))
        undo()
        assert (statements(file), scene()) == before
        press("check")
    assert 2 <= len(done) < len(named("REVIEW") + named("FAIL")) and any(plates for _, plates in done)


def test_zones_lie_on_the_web_where_the_opening_may_go(bonsai):
    press("check")
    choose("B2")
    press("zones")
    drawn, beam = bpy.data.objects["BeamVoid zones"], beam_object("B2")
    bpy.context.view_layer.update()
    found = [drawn.matrix_world @ vertex.co * 1000 for vertex in drawn.data.vertices]
    (x, start, z), inputs = EXPECTED["B2"]["start_mm"], part("session").latest().inputs.arguments()
    api, opening = part("..api"), part("...checks.model.opening").Opening.circle(0, 200)
    ranges = api.check_model(bonsai.project.file, **inputs, zones=[opening]).beam("B2").zones[0].ranges
    extent = [(min(p[k] for p in found), max(p[k] for p in found)) for k in range(3)]
    assert extent[0] == pytest.approx((x - 7, x + 7), abs=1.5) and extent[2] == pytest.approx((z - 100, z + 100), abs=1)
    assert extent[1] == pytest.approx((start + ranges[0][0] - 100, start + ranges[-1][1] + 100), abs=1)
    assert len(drawn.data.polygons) == 2 * len(ranges) and latest().counts["FAIL"]
    assert f"{ranges[0][0] / 1000:.2f} to" in sidebar()["Permitted Zones"].text
    assert abs((viewport().region_3d.view_rotation @ Vector((0, 0, 1))).x) > 0.9  # The view faces the web.
    press("hide_zones")
    assert "BeamVoid zones" not in bpy.data.objects
    press("zones")
    beam.location.z += 0.5
    bpy.context.view_layer.update()
    wait()
    assert "BeamVoid zones" not in bpy.data.objects


def test_the_exported_ifc_has_every_colour_and_leaves_the_project_alone(bonsai, tmp_path):
    import ifcopenshell

    before = statements(bonsai.project.file)
    press("export_ifc", filepath=str(tmp_path / "copy.ifc"))
    assert set(written(ifcopenshell.open(tmp_path / "copy.ifc"))) == set(EXPECTED) - set(named("NO_OPENINGS"))
    assert statements(bonsai.project.file) == before
    with pytest.raises(RuntimeError, match="one of the inputs"):
        press("export_ifc", filepath=str(tmp_path / "office.ifc"))


def squeezed(text):
    return "".join(text.replace("`", "").split())


def test_actions_and_penetrations_show_until_the_check_is_out_of_date(bonsai):
    press("check")
    report, panels = json.loads((WORK / "expected.json").read_text(encoding="utf-8")), sidebar()
    failing = [action for action in report["actions"] if action["status"] == "FAIL"]
    assert failing and all(squeezed(action["text"]) in squeezed(panels["Actions"].text) for action in failing)
    worst = [one for one in latest().penetrations if one.status == "FAIL"]
    assert len(latest().penetrations) == len(report["penetrations"]) and worst
    for one in worst:
        choose(one.beam.name)
        assert f"{one.id}:" in panels["Penetrations"].text and re.search(rf"{one.id}\b", sidebar()["Beam"].text)
    overload(bonsai, named("PASS")[0])
    wait()
    assert not {"Actions", "Penetrations"} & sidebar().keys()


def test_a_rejection_in_the_register_counts(bonsai, tmp_path):
    press("check")
    one = next(one for one in latest().penetrations if one.is_modelled and one.beam.status == "PASS")
    registering, given = part("..registering"), {"services": tmp_path / "services.ifc"}
    registering.register_model(tmp_path / "office.ifc", **given)
    registering.reject_penetrations(tmp_path / "office.ifc", [one.id], by="Engineer", reason="No.", **given)
    wait()
    assert not coloured()
    press("check")
    assert latest().beam(one.beam.global_id).status != "PASS" and "1 rejected" in sidebar()["Penetrations"].text


def test_a_check_after_an_edit_redoes_only_what_changed(bonsai, monkeypatch):
    name, kept, redone = named("PASS")[0], part("..project.keeping").ByContent, []
    get = kept.get
    monkeypatch.setattr(kept, "get", lambda *given: get(*given[:3], lambda new: redone.extend(new) or given[3](new)))
    press("check")
    at_first, services = len(redone), part("session").latest().project.state.inputs.services[0]
    redone.clear()
    overload(bonsai, name)
    press("check")
    check = part("session").latest()
    assert 0 < len(redone) < at_first / 2 and check.project.state.inputs.services[0] is services
    afresh = part("..api").check_model(bonsai.project.file, **check.arguments)
    assert latest().beam(name).status == "FAIL"
    assert [(b.status, b.utilisation) for b in latest().beams] == [(b.status, b.utilisation) for b in afresh.beams]


class Clicked:
    """Write Results as a click starts it. With no screen there are no events, so the test sends them."""

    def __init__(self):
        self.reports, self.context, self.options = [], mock.Mock(), SimpleNamespace(is_invoke=True)
        with mock.patch.object(part("on_model"), "bpy", mock.Mock(context=bpy.context, **{"app.background": False})):
            assert self.execute(self.context) == {"RUNNING_MODAL"}

    def __getattr__(self, name):
        return MethodType(getattr(part("operators").BEAMVOID_OT_write, name), self)

    def report(self, kind, text):
        self.reports.append(text)

    def send(self, event):
        return self.modal(self.context, SimpleNamespace(type=event))

    def finish(self):
        while self.send("TIMER") != {"FINISHED"}:
            time.sleep(0.01)
        return self.reports[-1]


@pytest.fixture
def held(monkeypatch):
    """A check waits half way until it is let go."""
    project, reached, go = part("..project.project"), threading.Event(), threading.Event()
    loads = project.Loads
    monkeypatch.setattr(project, "Loads", lambda *given: (reached.set(), go.wait(60), loads(*given))[2])
    return reached, go


def test_a_long_run_shows_its_stage_and_blocks_edits(bonsai, held):
    click, (reached, go) = Clicked(), held
    assert reached.wait(60)
    assert [click.send(event) for event in ("TIMER", "G", "MIDDLEMOUSE")] == [{"RUNNING_MODAL"}] * 2 + [
        {"PASS_THROUGH"}
    ]
    assert "Finding loads. Esc cancels" in sidebar()["Web Openings"].text and not bpy.ops.beamvoid.check.poll()
    go.set()
    assert click.finish().startswith("Wrote the results") and written(bonsai.project.file)


def test_a_cancelled_run_writes_nothing(bonsai, held):
    click, (reached, go) = Clicked(), held
    assert reached.wait(60)
    click.send("ESC")
    go.set()
    assert click.finish() == "Cancelled."
    assert not written(bonsai.project.file) and part("session").latest() is None and bpy.ops.beamvoid.check.poll()


def test_a_dialog_that_is_cancelled_has_no_run_to_stop(bonsai):
    context = mock.Mock()
    part("on_model").OnModel.cancel(SimpleNamespace(), context)
    assert not context.mock_calls
