"""A trial changes nothing, and gives what a fresh run gives once the change is modelled."""

import datetime
import json
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from beamvoid.checks import Opening, Section, Status
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.search.trying import choosing
from beamvoid.plugin import InputError, Project, accept_beams, check_model
from beamvoid.plugin.project import moves
from beamvoid.plugin.reports.tables.json_beam import beam_record
from edited_job import Job, duct
from effort import tries
from framed import add_bay
from ifc_builder import Model
from long_beams import SETTINGS, long_beams
from running import beamvoid

UB = find_section("457x191x74")
ROWS = [{"beam": "*", "G": 10, "Q": 12}]


def told(beam):
    """All that a beam says but for its searches, which are slow."""
    openings = [(one.opening, one.status, one.proposed, one.causes) for one in beam.openings]
    used = beam.utilisation and round(beam.utilisation, 6)
    return beam.name, beam.status, used, beam.causes, openings, [(c.service, c.outcome) for c in beam.crossings]


def shifted(run, shift):
    *ends, size = run
    return *(tuple(np.add(end, shift).tolist()) for end in ends), size


@pytest.fixture
def job(tmp_path):
    return Job(tmp_path).write()


def test_tried_openings_equal_modelled_ones(job):
    rng, project, own = random.Random(1), job.open(), job.holes
    before, statuses = list(map(told, project.results().beams)), set()
    for _ in range(tries(24)):
        name, x, height = (
            rng.choice(["S1", "S2", "S3", "S4", "S5", "P0"]),
            rng.randrange(900, 6400, 50),
            rng.randrange(100, 320, 10),
        )
        new = rng.choice([Opening.circle(x, height, 10), Opening.rectangle(x, 2 * height, height)])
        out = [number for number in range(len(own.get(name, ()))) if rng.random() < 0.3]
        # Holes that overlap are measured in a model by their true outline, and so a little differently.
        out += [n for n, one in enumerate(own.get(name, ())) if one.start <= new.end and new.start <= one.end]
        tried = project.try_openings(name, [new], instead_of=out)
        job.holes = own | {name: [new, *(one for n, one in enumerate(own.get(name, ())) if n not in out)]}
        modelled = job.write().open().results().beam(name)
        assert told(tried) == told(modelled)
        if tried.status is Status.FAIL and Status.FAIL not in statuses:
            unnumbered = replace(modelled, openings=tuple(replace(one, penetration="") for one in modelled.openings))
            assert beam_record(tried, lean=True) == beam_record(unnumbered, lean=True) | {"global_id": tried.global_id}
        statuses.add(tried.status)
    assert statuses == {Status.PASS, Status.REVIEW, Status.FAIL}
    assert list(map(told, project.results().beams)) == before


@pytest.mark.parametrize(("name", "ifc_class"), [("T1", "IfcMember"), ("Brace 1", "IfcBeam")])
def test_a_member_that_may_be_a_brace_is_framed_as_a_beam_once_it_has_an_opening(name, ifc_class):
    def project(*openings):
        model, section = add_bay(Model()), Section.symmetric(200, 100, 5.6, 8.5, 12)
        model.beam((3100, 200, 3900), (5900, 7300, 3900), section, openings, name=name, ifc_class=ifc_class)
        return Project(model.open(), settings={"loads": {"dead_kn_m2": 3.3, "imposed_kn_m2": 3.0}})

    hole, solid = Opening.circle(1400, 60), project()
    before = list(map(told, solid.results().beams))
    assert told(solid.try_openings(name, [hole]))[:4] == told(project(hole).results().beam(name))[:4]
    assert list(map(told, solid.results().beams)) == before


def test_a_tried_move_equals_a_modelled_one(job):
    rng, project, own = random.Random(2), job.open(), job.ducts
    before, statuses = {beam.name: told(beam) for beam in project.results().beams}, set()
    shifts = [
        ("D1", (0, 10, 0)),
        ("D1", (0, 0, -900)),
        ("D1", (6000, 1000, 0)),
        ("D2", (0, 0, 170)),
        ("D2", (0, 0, -900)),
    ]
    shifts += [
        (rng.choice(list(own)), (0, rng.randrange(-1500, 3000), rng.randrange(-90, 90))) for _ in range(tries(9))
    ]
    for name, shift in shifts:
        tried = {beam.name: told(beam) for beam in project.try_move(name, shift)}
        job.ducts = own | {name: shifted(own[name], shift)}
        assert before | tried == {beam.name: told(beam) for beam in job.write().open().results().beams}
        statuses |= {status for _, status, *_ in tried.values()}
    assert statuses == {Status.PASS, Status.REVIEW, Status.FAIL, Status.NO_OPENINGS}
    assert {beam.name: told(beam) for beam in project.results().beams} == before


def test_lengths_of_a_run_that_share_a_global_id_all_move():
    steel, services = Model(), Model(name="Services")
    for n in range(2):
        steel.beam((0, 2500 * n, 0), (7000, 2500 * n, 0), UB, [Opening.circle(3000, 250)], name=f"B{n}")
        services.service((3000, 2500 * n - 1250, 0), (3000, 2500 * n + 1250, 0), 150)
    file = services.open()
    first, second = file.by_type("IfcDuctSegment")
    second.GlobalId = first.GlobalId
    beams = Project(steel.open(), services=file, loads=ROWS).try_move(first.GlobalId, (0, 0, 200))
    assert [(beam.name, beam.status) for beam in beams] == [("B0", Status.FAIL), ("B1", Status.FAIL)]


def test_a_move_promises_what_a_trial_of_it_gives(job):
    job.ducts = {"D1": duct("S1", "S2", 2400, 150), "D2": duct("S3", "S5", 3900, 120, up=160)}
    project = job.write().open()
    results = project.results()
    offered = [move for first in results.service_moves for move in (first, *first.alternatives)]
    assert results.searches_cut_short == []
    assert {move.route for move in offered} == {"existing", "clear", "new"}
    for move in offered:
        assert {beam.global_id: beam.status for beam in project.try_move(move.service, move.shift)} == move.statuses


def test_bad_arguments_are_refused(job):
    job.ducts["S1"] = job.ducts["D2"]
    project, hole = job.write().open(), Opening.circle(3500, 150)
    for beam, opening, out, words in [
        ("S9", hole, (), 'no beam has .* "S9"'),
        ("S1", hole, [1], "numbered from 0"),
        ("S1", hole, [-1], "numbered from 0"),
        ("S1", replace(hole, x=7300), (), "lies outside S1"),
        ("S1", replace(hole, eccentricity=-200), (), "lies outside S1"),
        ("S1", Opening.circle(2000, 22, 160), (), "bolt hole"),
    ]:
        with pytest.raises(InputError, match=words):
            project.try_openings(beam, [opening], instead_of=out)
    with pytest.raises(InputError, match="no service's GlobalId or name"):
        project.try_move("D9", (0, 0, 0))
    for shift in [(0, 100), (0, math.nan, 0), (0, math.inf, 0), ("0", "100", "0"), 100, None]:
        with pytest.raises(InputError, match="three numbers"):
            project.try_move("D1", shift)


@pytest.mark.parametrize(
    ("module", "limit", "name"), [(moves, "_MOST_CROSSINGS", "Pipe 2"), (choosing, "MOST_WORK", "B1")]
)
def test_a_search_that_is_cut_short_says_so(tmp_path, monkeypatch, module, limit, name):
    steel, services = Model(), Model(name="Services")
    steel.beam((0, 0, 0), (7000, 0, 0), UB, [Opening.rectangle(1200, 900, 340)], name="B1")
    for n in range(3):
        services.service((3000 + 900 * n, -900, 210), (3000 + 900 * n, 900, 210), 60, "pipe", name=f"Pipe {n}")
    model, pipes = steel.write(tmp_path / "steel.ifc"), services.write(tmp_path / "pipes.ifc")
    (table := tmp_path / "loads.csv").write_text("beam,G,Q\n*,14,16\n", encoding="utf-8")

    monkeypatch.setattr(module, limit, -1)
    names = check_model(model, services=pipes, loads=table).searches_cut_short
    assert name in names
    report = tmp_path / "out.json"
    run = beamvoid("check", model, "--services", pipes, "--loads", table, "--json", report, "--lean")
    assert json.loads(report.read_text(encoding="utf-8"))["searches_cut_short"] == names
    (line,) = (line for line in run.out.splitlines() if line.startswith("The search was cut short"))
    assert name in line


def test_an_accepted_beam_is_checked_in_every_reading(tmp_path):
    model = long_beams(8, lean=5, failing=False).write(tmp_path / "steel.ifc")
    project = Project(model, settings=SETTINGS)
    assert [project.results().beam(name).result.cut_short for name in ("P0", "P1")] == [True, True]
    accept_beams(model, "P0", by="Engineer", reason="Seen.", date=datetime.date(2026, 3, 31), settings=SETTINGS)
    project.reload()
    accepted, other = map(project.results().beam, ("P0", "P1"))
    assert (accepted.is_accepted, accepted.result.cut_short, other.result.cut_short) == (True, False, True)
    # A trial that changes nothing gives the figures that were accepted.
    assert not project.try_openings("P0", []).result.cut_short
