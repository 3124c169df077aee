"""One typed hole, a table of them, and one beam taken out of a model."""

import json
import re
import shlex
import shutil
from dataclasses import replace

import pytest
from beamvoid.checks import Opening
from beamvoid.checks.model.catalogue import find_section
from beamvoid.plugin import InputError, Project, check_model, cut_model, extract_beam, try_opening
from framed import HELD
from ifc_builder import Model
from outside import ROOT
from running import OFFICE, SAMPLES, beamvoid, checked

MODEL = OFFICE / "office.ifc"


@pytest.fixture(scope="module")
def office():
    return Project(MODEL)


def table(folder, text):
    (folder / "holes.csv").write_text(text, encoding="utf-8")
    return folder / "holes.csv"


def requested(folder, text):
    crossed = Project(MODEL, requests=table(folder, text)).state.crossings.by_member.values()
    return {c.service: (c.service_name, *map(round, c.box)) for one in crossed for c in one.crossings}


def test_the_guide_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(OFFICE, tmp_path / "office"))
    page = (ROOT / "docs" / "guide" / "engineer.md").read_text(encoding="utf-8")
    jobs = page[: page.index("## Steel that stands already")]  # The rest is run on its own sample.
    table(tmp_path / "office", re.search(r"```csv\n(.*?)```", jobs, re.DOTALL)[1])
    blocks = re.findall(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", jobs, re.DOTALL)
    for commands, shown in blocks:
        runs = [beamvoid(*shlex.split(line)[1:]) for line in commands.splitlines()]
        assert [run.err for run in runs if run.status == 2] == []
        printed = " ".join(runs[-1].out.split())
        assert [line for line in shown.splitlines() if " ".join(line.split()) not in printed] == []
    assert len(blocks) >= 5
    assert [len(check_model("cut.ifc").beam(name).openings) for name in ("B1", "B8", "P1")] == [1, 1, 1]


@pytest.mark.parametrize("size", ["250", "400x200"])
def test_a_trial_is_the_check_of_that_hole_once_it_is_modelled(office, tmp_path, size):
    cut_model(MODEL, tmp_path / "cut.ifc", beams="B1", requests=table(tmp_path, f"beam,size,at\nB1,{size},1200"))
    modelled = check_model(tmp_path / "cut.ifc", settings=OFFICE / "beamvoid.toml").beam("B1")
    (tried,) = try_opening(office, "B1", size, 1200).beams
    assert (tried.status, tried.governing) == (modelled.status, modelled.governing)
    used = [{check.id: check.utilisation for check in beam.checks} for beam in (tried, modelled)]
    assert used[0] == pytest.approx(used[1], rel=1e-4)


def test_the_offers_pass_and_one_step_more_does_not(office):
    trial = try_opening(office, "P1", (600, 300), 1000).trial
    nearest, largest = trial.nearest.opening, trial.largest.opening

    def status(opening):
        return office.try_openings("P1", [opening]).status

    assert (trial.status, status(nearest), status(largest)) == ("FAIL", "PASS", "PASS")
    assert status(replace(nearest, x=nearest.x - 25)) != "PASS"
    assert status(replace(largest, length=largest.length + 50, height=largest.height + 25)) != "PASS"


def test_try_writes_the_json_of_one_beam(tmp_path):
    run = beamvoid("try", MODEL, "B1", "--size", "390", "--at", "2.5m", "--json", tmp_path / "t.json")
    report = json.loads((tmp_path / "t.json").read_text())
    assert (run.status, [(beam["name"], beam["status"]) for beam in report["beams"]]) == (1, [("B1", "FAIL")])
    assert (report["trial"]["nearest"], report["trial"]["largest"]["x_mm"]) == (None, 2500)


@pytest.mark.parametrize(
    "at", ["1.25m", "B+1250", "C-6250", "1250 from B", "1.25 m north of grid B", "6.25 m from its north end"]
)
def test_a_place_may_be_from_a_grid_line(office, at):
    assert try_opening(office, "B1", 200, at).trial.opening.x == pytest.approx(1250)


@pytest.mark.parametrize(
    ("beam", "size", "at", "told"),
    [
        ("B1", "big", 2000, "must be a diameter"),
        ("B1", "0.3", 2000, "another unit"),
        ("B1", "200", "2.5", "runs off"),
        ("B1", "200", "2,500", "decimal or thousands"),
        ("B1", "200", "Q+100", "not on this beam"),
        ("B1", "200", "1 m east of B", "runs from south to north"),
        ("B*", "200", 2000, "Give the label of one"),
        ("J3", "200", 1000, "timber"),
    ],
)
def test_a_slip_is_refused(office, beam, size, at, told):
    with pytest.raises(InputError, match=told):
        try_opening(office, beam, size, at)


def test_tables_that_say_the_same_request_the_same(tmp_path):
    plain = requested(tmp_path, "ref,beam,size,position,eccentricity\nH1,B1,250,2500,20\nH2,B8,400x200,3100,\n")
    assert sorted(plain.values()) == [("H1", 2375, 2625, -105, 145), ("H2", 2900, 3300, -100, 100)]
    sent = (
        "Builders' work, issue 2\n\nHole No.;Level;Beam mark;Dia (mm);Width;Height;Distance (m);From;Below TOS;Date\n"
        "H2;1;b8;;400;200;4,4;C;203,2;3 May\n;;;;;;;;;\nH1;Level 1;B1;250;;;2,5;grid B;183,2;\n"
    )
    assert requested(tmp_path, sent) == plain
    assert requested(tmp_path, "id,mark,size,x,e\n,,mm,m,cm\nH1,B1,250 dia,2.5,2\nH2,B8,400 × 200,31E-1,0") == plain


def test_a_request_enters_the_register_and_is_cut_once_it_is_approved(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(OFFICE, tmp_path / "office"))
    given = "office.ifc", "--requests", table(tmp_path, "ref,beam,size,at\nH1,B1,250,2500\nH2,B8,200,3000")
    assert beamvoid("register", *given).status == 0
    numbers = {one["beam"]: one["id"] for one in checked(*given[:1], tmp_path, *given[1:])["penetrations"]}
    number = numbers[check_model("office.ifc").beam("B1").global_id]
    assert beamvoid("approve", *given, number, "--by", "AB").status == 0
    assert beamvoid("apply", *given, "-o", "cut.ifc", "--approved-only").status == 0
    assert [len(check_model("cut.ifc").beam(name).openings) for name in ("B1", "B8")] == [1, 0]


def test_a_request_keeps_its_identity(tmp_path):
    first = requested(tmp_path, "ref,beam,size,at\nH1,B1,250,2500\n,B8,200,3000\n")
    assert requested(tmp_path, "ref,beam,size,at\n,B8,250,3000\nH1,B1,200,4000\n").keys() == first.keys()


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("beam,size,at\nB99,200,2000", "row 2: no beam has"),
        ("beam,size,at\nB1,200,", "row 2: its position is missing"),
        ("beam,size,at\nB1,200,9000", "row 2: .* runs off"),
        ("beam,size,at\nB1,200,2,500", "more cells than the header"),
        ("beam,size,at,invert\nB1,200,2000,3100", '"invert" is not known'),
        ("beam,size,at,qty\nB1,200,2000,3", '"qty" is not known'),
        ("ref,beam,size,at\nA,B1,200,2000\na,B8,200,2000", "row 3: it has the reference"),
        ("beam,size,at,shape\nB1,200,2000,square", "its shape is"),
        ("beam,size,at,level\nB1,200,2000,+3.100", "not one of the storeys"),
        ("beam,size,at", "requests no hole"),
        ("a,b\n1,2", "no row names the columns"),
    ],
)
def test_a_table_that_is_unclear_is_refused(tmp_path, text, told):
    with pytest.raises(InputError, match=told):
        requested(tmp_path, text)


@pytest.mark.parametrize(
    ("model", "forces"),
    [
        ("office/office.ifc", ()),
        ("composite/floor.ifc", ()),
        ("american/floor.ifc", ()),
        ("analysed/frame.ifc", "forces.csv"),
    ],
)
def test_a_beam_file_fares_as_the_beam_in_the_model_does(tmp_path, model, forces):
    project = Project(SAMPLES / model, forces=forces and (SAMPLES / model).with_name(forces))
    beams = {round(beam.utilisation, 3): beam for beam in project.results().beams if beam.utilisation}
    assert beams
    for number, beam in enumerate(beams.values()):
        file = tmp_path / f"{number}.toml"
        extract_beam(project, beam.label, file)
        assert beamvoid("beam", file, "--json", tmp_path / "b.json").status < 2
        (again,) = json.loads((tmp_path / "b.json").read_text())["beams"]
        assert (again["status"], again["utilisation"]) == (beam.status, pytest.approx(beam.utilisation, abs=0.01))
    with pytest.raises(InputError, match="it exists"):
        extract_beam(project, beam.label, file)


def test_a_beam_file_keeps_the_doubts_of_the_model(tmp_path):
    model = ROOT / "tests" / "cases" / "engineer" / "amber-zone" / "model.ifc"
    assert "sway" in beamvoid("extract", model, "S0-0", "-o", tmp_path / "beam.toml").out
    assert beamvoid("beam", tmp_path / "beam.toml", "--fail-on", "review").status == 1


def test_a_beam_file_names_its_project(tmp_path):
    file = ROOT / "tests" / "cases" / "engineer" / "single-beam-project" / "beam.toml"
    assert beamvoid("beam", file, "--json", tmp_path / "b.json", "--html", tmp_path / "b.html").status == 0
    project = json.loads((tmp_path / "b.json").read_text())["settings"]["project"]
    assert (project["number"], project["revision"]) == ("2417", "C02")


def test_a_trial_tells_the_size_that_a_request_would_be_cut_at(office, tmp_path):
    asked = Project(MODEL, requests=table(tmp_path, "beam,size,at\nB1,210,2500"))
    (cut,) = asked.results().beam("B1").openings
    odd, even = (" ".join(try_opening(office, "B1", size, 2500).trial.answers) for size in (210, 225))
    assert (cut.opening.height, "rounded up to Ø225" in odd, "rounded" in even) == (225, True, False)


def test_requests_do_not_show_that_a_modelled_hole_is_empty(tmp_path):
    model, hole = Model(), Opening.rectangle(900, 600, 300)
    for n in range(2):
        model.beam((0, 3000 * n, 0), (6000, 3000 * n, 0), find_section("457x191x67"), [hole], name=f"B{n}")
    requests = table(tmp_path, "beam,size,at\nB1,100,900")
    results = check_model(model.open(), loads=[{"beam": "*", "G": 20, "Q": 20}], settings=HELD, requests=requests)
    assert results.unused_openings() == []
    for beam in results.beams:
        lesser = [plan for plan in beam.plans if [replace(o, stiffener=None) for o in plan.openings] != [hole]]
        assert (beam.status, bool(lesser)) == ("FAIL", True)
        assert [change for plan in lesser for change in plan.changes if change.effect == "none"] == []


def test_under_us_units_a_bare_number_that_could_be_in_inches_is_refused(tmp_path):
    (tmp_path / "us.toml").write_text('units = "us"', encoding="utf-8")
    model = Model()
    model.beam((0, 0, 0), (9000, 0, 0), find_section("W21x44"), name="B1")
    model.grid({"A": 0}, {"1": 0, "2": 3000})
    path = model.write(tmp_path / "steel.ifc")

    def run(command):
        name, *rest = command.split()
        return beamvoid(name, path, *rest, "--config", tmp_path / "us.toml")

    for size, at in (
        ("12", "10ft"),
        ("16x10", "10ft"),
        ("8in", "240"),
        ("8in", "2+24"),
        ("8in", "10ft --eccentricity 2"),
    ):
        assert "inches or in mm" in " ".join(run(f"try B1 --size {size} --at {at}").err.split())
    assert run("zones --size 12").status == run("try B1 --size 12x8 --at 10ft").status == 2
    assert (
        run("try B1 --size 254 --at 3048 --eccentricity -25.4").out
        == (run("try B1 --size 10in --at 120in --eccentricity -1in").out)
        != ""
    )
