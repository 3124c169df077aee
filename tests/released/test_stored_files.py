"""What users stored with a release must open in every later one. Never regenerate the files in this folder."""

import json
import shutil
import subprocess
import sys
import tomllib
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest
from beamvoid.plugin.job.baseline_file import read_baseline
from running import OFFICE, SAMPLES, beamvoid, checked

FORMATS = sorted(Path(__file__).parent.glob("format-*"))


def keys(value, path=""):
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in {f"{path}.{key}"} | keys(inner, f"{path}.{key}")}
    return {found for inner in value for found in keys(inner, path)} if isinstance(value, list) else set()


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_stored_results_are_cleared_whole(folder, tmp_path):
    assert beamvoid("clear", folder / "results.ifc", "-o", tmp_path / "clear.ifc").status == 0
    assert (tmp_path / "clear.ifc").read_bytes() == (folder / "original.ifc").read_bytes()


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_stored_inputs_are_read_and_every_json_key_is_still_written(folder, tmp_path):
    stored = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    inputs = "--loads", folder / "loads.csv", "--baseline", folder / "results.json"
    now = checked(folder / "results.ifc", tmp_path, *inputs)
    assert [beam["loads"] for beam in now["beams"]] == [beam["loads"] for beam in stored["beams"]]
    assert (now["method"], now["warnings"]) == (stored["method"], [])
    # Before 0.3.0 every top flange was taken as held. A remedy now needs that stated, which is the step to upgrade.
    settings = 'restraint.top = "continuous"\n' * (folder in FORMATS[:2])
    settings += (folder / "beamvoid.toml").read_text(encoding="utf-8")
    (tmp_path / "upgraded.toml").write_text(settings, encoding="utf-8")
    upgraded = checked(folder / "results.ifc", tmp_path, *inputs, "--config", tmp_path / "upgraded.toml")
    assert keys(stored) <= keys(upgraded)


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_baseline_is_the_same_when_a_script_has_saved_it_again(folder, tmp_path):
    text = (folder / "results.json").read_text(encoding="utf-8")
    stored = json.loads(text, parse_float=str)
    for topic in stored.get("topics", ()):
        topic["created"] = (
            datetime.fromisoformat(topic["created"]).astimezone(timezone(timedelta(hours=5.5))).isoformat()
        )
    (tmp_path / "again.json").write_text(json.dumps(stored | {"format": "1"}), encoding="utf-16")
    again, first = read_baseline(tmp_path / "again.json"), read_baseline(folder / "results.json")
    assert (again.beams, again.topics) == (first.beams, first.topics)


def test_stored_decisions_are_read_and_added_to_even_if_pasted_from_a_page(tmp_path):
    folder = shutil.copytree(FORMATS[1], tmp_path / "job")
    stored = (folder / "decisions.toml").read_text(encoding="utf-8")
    (folder / "beamvoid.decisions.toml").write_text(f"```toml\n{stored}```\n", encoding="utf-8")
    inputs = folder / "original.ifc", "--loads", folder / "loads.csv"
    assert beamvoid("accept", *inputs, "B1", "--by", "Engineer", "--reason", "Again").status == 0
    assert stored in (folder / "beamvoid.decisions.toml").read_text(encoding="utf-8")
    beams = checked(inputs[0], tmp_path, *inputs[1:])["beams"]
    assert [beam["accepted"]["by"] for beam in beams] == ["Engineer", "Checker"]


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_program_written_against_the_release_still_runs(folder, tmp_path):
    shutil.copytree(OFFICE, tmp_path, dirs_exist_ok=True)
    shutil.copy(SAMPLES / "single_beam.toml", tmp_path)
    done = subprocess.run([sys.executable, folder / "program.py", tmp_path], capture_output=True, text=True)
    assert done.stdout.strip() == "It all still works.", done.stderr


def test_a_stored_register_keeps_its_numbers_and_decisions_and_is_added_to(tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "register-1", tmp_path / "job")
    model, inputs = folder / "steel.ifc", ("--loads", folder / "loads.csv", "--services", folder / "services.ifc")
    report = checked(model, tmp_path, *inputs)
    assert [(one["id"], one["state"], one["change"]) for one in report["penetrations"]] == [
        ("P1", "cut", "same"),
        ("P2", "approved", "same"),
        ("P3", "rejected", "same"),
        ("P4", "requested", "same"),
    ]
    assert report["revision"] == "B"
    before = tomllib.loads((folder / "beamvoid.register.toml").read_text(encoding="utf-8"))
    assert beamvoid("approve", model, "P4", "--by", "Engineer", *inputs).status == 0
    after = tomllib.loads((folder / "beamvoid.register.toml").read_text(encoding="utf-8"))
    assert (after["decisions"][:-1], after["last_number"], len(after["penetrations"])) == (before["decisions"], 5, 5)


def test_a_stored_cut_model_its_voids_and_a_returned_workbook_are_read_with_their_register(tmp_path):
    def states(model, *more):
        report = checked(folder / model, tmp_path, *inputs, *more)
        return [(one["id"], one["state"]) for one in report["penetrations"]]

    folder = shutil.copytree(FORMATS[2], tmp_path / "job")
    inputs = "--loads", folder / "loads.csv", "--register", folder / "register.toml"
    wanted = "--services", folder / "services.ifc", "--requests", folder / "requests.csv"
    cut = [("P1", "cut"), ("P2", "cut"), ("P3", "cut"), ("P4", "requested"), ("P5", "requested")]
    assert states("cut.ifc", *wanted) == cut
    assert dict(states("original.ifc", "--services", folder / "voids.ifc")).keys() == dict(cut).keys()
    read = beamvoid("register", folder / "original.ifc", *inputs, *wanted, "--read", folder / "returned.xlsx")
    assert read.status == 0
    assert [state for _, state in states("original.ifc", *wanted)[1:4]] == ["approved", "approved", "rejected"]
