"""Shell analysis from the command line, with CalculiX itself and with programs that stand in for a broken one."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
import shell_results
from beamvoid.checks import Opening, Section
from beamvoid.checks.forces.combinations import combinations
from beamvoid.checks.shell.analysis import analyse
from beamvoid.checks.shell.mesh import Mesh
from beamvoid.checks.shell.problem import Problem
from beamvoid.checks.shell.solver import Solver, find_solver
from ifc_builder import Model
from running import beamvoid, by_name, checked

with_solver = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
with_scripts = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
BEAM = """name = "*INCLUDE, INPUT=x"
span_mm = 2400
section = { depth_mm = 400, width_mm = 180, web_thickness_mm = 8, flange_thickness_mm = 14 }
grade = "S355"
loads.design_kn_m = 60
restraint.top = "continuous"
openings = [{ x_mm = 600, diameter_mm = 330, count = 2, pitch_mm = 1200 }]
"""


def beam_file(folder, more=""):
    (folder / "beam.toml").write_text(BEAM + more, encoding="utf-8")
    return folder / "beam.toml"


def stand_in(folder, body):
    (folder / "solver").write_text(f"#!/bin/sh\n{body}\n", encoding="ascii")
    (folder / "solver").chmod(0o755)
    return str(folder / "solver")


def shell_of(folder, more="", *arguments):
    run = beamvoid("beam", beam_file(folder, more), "--shell", "--json", folder / "out.json", *arguments)
    assert run.status in (0, 1), run.err
    return json.loads((folder / "out.json").read_text(encoding="utf-8"))["beams"][0]


@with_solver
def test_a_limit_is_cleared_in_a_beam_file_and_then_from_the_cache_in_a_model(tmp_path, monkeypatch):
    assert beamvoid("beam", beam_file(tmp_path)).status == 1
    beam = shell_of(tmp_path, "", "--decks", tmp_path / "decks", "--html", tmp_path / "out.html")
    shell = beam["shell"]
    assert (beam["status"], shell["cleared"]) == ("PASS", ["limit_height", "limit_top_tee", "limit_bottom_tee"])
    # The rules are a lower bound. The plastic moment of the solid section, 441 kNm, is an upper one.
    assert beam["load_factor"] < shell["load_factor"] <= shell["peak_load_factor"] < 441 / (60 * 2.4**2 / 8)
    deck = (tmp_path / "decks" / shell["analyses"][0]["deck"]).read_text(encoding="ascii")
    assert "TYPE=S8R" in deck and "INCLUDE" not in deck

    model, section = Model(), Section.symmetric(400, 180, 8, 14)
    for y, name in ((0, "B1"), (3000, "B2")):
        model.beam((0, y, 0), (2400, y, 0), section, [Opening.circle(x, 330) for x in (600, 1800)], name=name)
    (tmp_path / "loads.csv").write_text("beam,ULS\nB1,30\nB2,30\n", encoding="utf-8")
    (tmp_path / "beamvoid.toml").write_text('restraint.top = "continuous"\nsteel.grade = "S355"\n', encoding="utf-8")
    monkeypatch.setattr(Solver, "run", None)
    found = by_name(
        checked(model.write(tmp_path / "m.ifc"), tmp_path, "--loads", tmp_path / "loads.csv", "--shell", "B1")
    )
    assert (found["B2"]["status"], found["B2"]["shell"]) == ("FAIL", None)
    assert found["B1"]["shell"]["load_factor"] == pytest.approx(2 * shell["load_factor"], rel=1e-3)


@with_solver
def test_a_stored_analysis_is_reproduced():
    row = min((row for row in shell_results.read("study") if "peak" in row), key=lambda row: row["elements"])
    (beam,) = shell_results.beams_of([row])
    collapse = analyse(Mesh(Problem.of(beam, combinations(beam)[0])), Solver(find_solver()))
    assert (collapse.peak.factor, collapse.critical) == pytest.approx((row["peak"], row["critical"]), rel=0.02)


def test_without_the_solver_it_says_how_to_install_it_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = beamvoid("beam", beam_file(tmp_path), "--shell", "--json", tmp_path / "out.json")
    assert run.status == 2 and all(word in run.err for word in ("apt install", "Windows", "macOS", "conda"))
    assert not (tmp_path / "out.json").exists() and beamvoid("beam", tmp_path / "beam.toml").status == 1


@with_scripts
@pytest.mark.parametrize(
    ("body", "why"),
    [("exec sleep 30", "time limit"), ("exit 3", "no buckling mode"), ("echo junk > beam.dat", "no buckling mode")],
)
def test_a_solver_that_hangs_or_breaks_decides_nothing(tmp_path, monkeypatch, body, why):
    monkeypatch.setenv("BEAMVOID_SOLVER", stand_in(tmp_path, body))
    beam = shell_of(tmp_path, "shell.time_limit_s = 0.5\n")
    assert (beam["status"], beam["shell"], beam["causes"][-1]["code"]) == ("FAIL", None, "shell_undecided")
    assert why in beam["reasons"][-1]


@with_scripts
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_no_solver_and_no_files(tmp_path, monkeypatch, stop):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("BEAMVOID_SOLVER", stand_in(tmp_path, f"echo $$ > {tmp_path}/pid; exec sleep 60"))
    file = beam_file(tmp_path)
    command = [sys.executable, "-m", "beamvoid.plugin", "beam", file, "--shell", "--json", tmp_path / "out.json"]
    # A job in the background inherits a SIGINT that is ignored.
    heeding = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(
        command, env=os.environ | {"TMPDIR": str(scratch)}, stderr=subprocess.DEVNULL, **heeding
    ) as run:
        while run.poll() is None and not ((tmp_path / "pid").exists() and (tmp_path / "pid").read_text()):
            time.sleep(0.05)
        run.send_signal(stop)
        assert run.wait(30) != 0
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert list(scratch.iterdir()) == [] and not (tmp_path / "out.json").exists()


@with_scripts
def test_a_beam_file_runs_no_program_that_it_names(tmp_path, monkeypatch):
    file = beam_file(tmp_path, f"shell.solver = '{stand_in(tmp_path, f'touch {tmp_path}/ran')}'")
    run = beamvoid("beam", file, "--shell")
    assert (run.status, "BEAMVOID_SOLVER" in run.err, beamvoid("beam", file).status) == (2, True, 1)
    monkeypatch.setenv("BEAMVOID_SOLVER", shutil.which("false"))
    assert (beamvoid("beam", file, "--shell").status, (tmp_path / "ran").exists()) == (1, False)


@with_scripts
def test_review_takes_only_the_amber_beams_that_it_may_settle(tmp_path):
    model, section = Model(), Section.symmetric(457, 190, 9, 14.5)
    cells = [Opening.circle(660 + 360 * i, 300) for i in range(14)]
    for y, name in ((0, "Heavy"), (3000, "Light"), (6000, "Unloaded")):
        model.beam((0, y, 0), (6000, y, 0), section, cells, name=name)
    (tmp_path / "loads.csv").write_text("beam,ULS\nHeavy,55\nLight,10\n", encoding="utf-8")
    settings = (
        'restraint.top = "continuous"\nsteel.grade = "S355"\n' + f"shell.solver = '{stand_in(tmp_path, 'exit 1')}'"
    )
    (tmp_path / "beamvoid.toml").write_text(settings, encoding="utf-8")
    path, loads = model.write(tmp_path / "m.ifc"), ("--loads", tmp_path / "loads.csv")
    found = checked(path, tmp_path, *loads, "--shell", "review", "--config", tmp_path / "beamvoid.toml")["beams"]
    assert [beam["name"] for beam in found if "Shell analysis" in "".join(beam["reasons"])] == ["Heavy"]
    assert (
        "no beam has"
        in beamvoid("check", path, *loads, "--shell", "Missing", "--config", tmp_path / "beamvoid.toml").err
    )
