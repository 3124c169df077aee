"""The commands that settle a model and gate it, as the coordinator's and the QA job's pages give them."""

import json
import re
import shlex
import shutil
import subprocess
import sys
import zipfile

import pytest
from beamvoid.plugin import InputError, check_model, cut_model
from outside import ROOT
from running import OFFICE, SAMPLES, beamvoid


def topics():
    with zipfile.ZipFile("issues.bcf") as archive:
        markups = {name: archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf")}
    return {name: re.search(r'TopicStatus="(\w+)"', text)[1] for name, text in markups.items()}


def test_the_page_walks_the_office_from_clashes_to_a_green_strict_gate(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(OFFICE, tmp_path / "office"))
    page = (ROOT / "docs" / "guide" / "coordinator.md").read_text(encoding="utf-8")
    first, *middle, last = (shlex.split(line) for line in re.findall(r"```sh\nbeamvoid (.*)\n```", page))
    assert beamvoid(*first).status == 1
    opened = topics()
    applied, accepted = (beamvoid(*command) for command in middle)
    assert (applied.status, accepted.status, re.findall(r"Not settled +(\w+)", applied.out)) == (0, 0, ["J3"])
    assert (last[last.index("--fail-on") + 1], beamvoid(*last, "--json", "after.json").status) == ("review", 0)
    report = json.loads((tmp_path / "office" / "after.json").read_text(encoding="utf-8"))
    assert {crossing["outcome"] for crossing in report["crossings"]} == {"clear"}
    assert [beam["name"] for beam in report["beams"] if beam["status"] not in ("PASS", "NO_OPENINGS")] == ["J3"]
    assert (set(opened.values()), topics()) == ({"Open"}, dict.fromkeys(opened, "Closed"))
    assert (tmp_path / "office" / re.search(r"Open `(\S+\.ifc)`", page)[1]).exists()


def test_the_qa_page_stops_the_office_but_for_its_known_problems(tmp_path, monkeypatch):
    pytest.importorskip("ifctester")
    monkeypatch.chdir(folder := shutil.copytree(OFFICE, tmp_path / "office"))
    page = (ROOT / "docs" / "guide" / "qa.md").read_text(encoding="utf-8")
    commands = re.findall(r"(?m)^(?: +- )?beamvoid (.*)", page)
    assert [beamvoid(*shlex.split(line)).status for line in commands] == [1, 0, 1, 0]
    assert all((folder / name).exists() for name in re.search(r"paths: \[(.*)\]", page)[1].split(", "))
    tester = [sys.executable, *re.search(r"(?m)^python (.*)", page)[1].split()]
    told = subprocess.run(tester, capture_output=True, check=True).stdout
    assert b"[FAIL]" in told and b"REVIEW" in told


def test_apply_can_be_limited_to_a_beam_and_spares_its_inputs(tmp_path):
    folder = shutil.copytree(SAMPLES / "analysed", tmp_path / "analysed")
    model, forces, out = folder / "frame.ifc", folder / "forces.csv", folder / "out.ifc"
    for wrong, told in (
        ({"output": model}, "one of the inputs"),
        ({"schedule": forces}, "one of the inputs"),
        ({"voids": out}, "two outputs"),
        ({"beams": "J33"}, "no beam has the label"),
    ):
        with pytest.raises(InputError, match=told):
            cut_model(model, **{"output": out} | wrong, forces=[forces])
    assert not out.exists()
    assert beamvoid("apply", model, "-o", out, "--forces", forces, "--beam", "j3, level 1").status == 0
    assert [beam.name for beam in check_model(out, forces=forces).beams if beam.status == "FAIL"] == ["G3"]


def test_init_writes_settings_that_read_back_and_never_replaces_any(tmp_path):
    model, settings = shutil.copy(SAMPLES / "analysed" / "frame.ifc", tmp_path), tmp_path / "beamvoid.toml"
    run = beamvoid("init", model)
    assert (run.status, "Question" in run.out, "Level 1" in settings.read_text("utf-8")) == (0, True, True)
    assert check_model(model).complete
    settings.write_text("[steel]\nfy = 300\n")
    assert (beamvoid("init", model).status, settings.read_text()) == (2, "[steel]\nfy = 300\n")
    assert beamvoid("init", model, "-o", tmp_path / "next.toml").status == 0
    assert check_model(model, settings=tmp_path / "next.toml").settings["steel"]["fy"] == 300
