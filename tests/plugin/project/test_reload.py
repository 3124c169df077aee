"""After any edit of its inputs, a project that is reloaded gives what a fresh run gives."""

import datetime
import gc
import random
import weakref
from dataclasses import replace
from itertools import pairwise
from unittest import mock

import pytest
from beamvoid.checks import Opening, Status
from beamvoid.checks.judging import engine
from beamvoid.checks.model.catalogue import find_section
from beamvoid.plugin import InputError, Project, accept_beams, to_dict
from beamvoid.plugin.project import checking
from beamvoid.plugin.project.loading import loads
from edited_job import PLACES, Job, duct
from effort import tries

DECISIONS = "beamvoid.decisions.toml"
OF_BEAMS = {
    "loads.imposed_kn_m2": [1.5, 2.5, 9.0],
    "steel.fy": [235, 355],
    "method": ["p355", "aisc"],
    "deflection.imposed_span_ratio": [360, 1500],
    "deflection.total_span_ratio": [200, 250, 900],
    "restraint.top": ["continuous", "framing"],
    "services.clearance_mm": [0, 25, 60],
    "services.size_step_mm": [25, 100],
    "remedies.enabled": [True, False],
}
OF_THE_RUN = OF_BEAMS | {"units": ["us", "si"], "forces.shift_mm": [[0, 0, 0], [-3000, 0, 0]]}


def move_a_hole(job, rng):
    holes = job.holes[rng.choice(list(job.holes))]
    holes[0] = replace(holes[0], x=rng.randrange(500, 4000, 50))


def resize_a_hole(job, rng):
    holes = job.holes.setdefault(rng.choice(list(PLACES)), [Opening.circle(1500, 100)])
    holes[0] = Opening.circle(holes[0].x, rng.randrange(100, 340, 10))


def change_a_section(job, rng):
    job.sections[rng.choice(list(PLACES))] = find_section(rng.choice(["406x140x39", "406x178x60", "457x191x74"]))


def remove_a_beam(job, rng):
    del job.sections[rng.choice(list(job.sections))]


def renumber(job, rng):
    job.last_id = rng.randrange(5000, 9000)


def move_a_duct(job, rng):
    name = rng.choice(list(job.ducts))
    *ends, size = job.ducts[name]
    along, up = rng.randrange(-600, 600, 10), rng.randrange(-90, 90, 10)
    job.ducts[name] = *((x, y + along, z + up) for x, y, z in ends), size


def add_a_duct(job, rng):
    ends = sorted(rng.choices(list(PLACES), k=2))
    job.ducts[f"D{rng.randrange(3, 99)}"] = duct(*ends, rng.randrange(600, 6600, 50), rng.choice([90, (400, 180)]))


def remove_a_duct(job, rng):
    del job.ducts[rng.choice(list(job.ducts))]
    job.ducts = job.ducts or {"D0": duct("S3", "S3", 1000, 100)}


def change_a_setting(job, rng):
    key = rng.choice(list(OF_THE_RUN))
    job.settings[key] = rng.choice(OF_THE_RUN[key])


def change_an_entry(job, rng):
    key = rng.choice(list(OF_BEAMS))
    job.entries.setdefault(rng.choice(["S1", "S2", "P0"]), {})[key] = rng.choice(OF_BEAMS[key])


def change_the_table(job, rng):
    job.rows = {name: (rng.randrange(5, 30), 9) for name in rng.sample(list(PLACES), 2)}


def change_the_forces(job, rng):
    job.analysed_load = rng.uniform(10, 90)


def accept_a_beam(job, rng):
    names = [beam.name for beam in job.open().results().beams if beam.leading_cause]
    stated = {"by": "Engineer", "reason": "Seen.", "date": datetime.date(2026, 3, 31), "allow_fail": True}
    accept_beams(job.model, rng.sample(names, min(len(names), 1)), **stated, **job.inputs)


def remove_the_decisions(job, rng):
    (job.folder / DECISIONS).unlink(missing_ok=True)


EDITS = [
    *(move_a_hole, resize_a_hole, change_a_section, remove_a_beam, renumber),
    *(move_a_duct, add_a_duct, remove_a_duct),
    *(change_a_setting, change_an_entry, change_the_table, change_the_forces, accept_a_beam, remove_the_decisions),
]


def verdicts(project):
    """Far quicker than the JSON."""
    results = project.results()
    return results.inputs, [(beam.name, beam.status, beam.utilisation, beam.causes) for beam in results.beams]


@pytest.fixture
def job(tmp_path):
    return Job(tmp_path).write()


@pytest.mark.parametrize("seed", range(tries(3)))
def test_a_reload_equals_a_fresh_run_after_every_edit(job, seed, monkeypatch):
    # The first job, which is always run, is spared the slowest work.
    job.settings["remedies.enabled"], job.entries["S2"] = seed > 0, {"remedies.enabled": True}
    job.settings["output.lean"] = seed < 2
    if seed == 0:
        monkeypatch.setattr(engine, "_kept", lambda cost, i: 1.0)
    rng, project = random.Random(seed), job.write().open()
    seen = [to_dict(project.results())]
    assert {beam["load_source"] for beam in seen[0]["beams"]} >= {"floor", "table", "forces"}
    for edit in rng.sample(EDITS, len(EDITS)):
        unread = project.results() if edit in (move_a_duct, renumber) else None
        edit(job, rng)
        job.write()
        project.reload()
        seen.append(to_dict(project.results()))
        assert seen[-1] == job.afresh(), edit.__name__
        # Results from before the reload make their searches only now.
        assert unread is None or to_dict(unread) == seen[-2], edit.__name__
    assert sum(one["beams"] != other["beams"] for one, other in pairwise(seen)) >= 8


def test_a_key_that_is_set_to_its_default_still_overrules(job):
    job.settings |= {"deflection.imposed_span_ratio": 100, "slab.enabled": False}
    job.entries = {"S1": {}}
    job.sections["S1"] = find_section("356x171x67")
    job.rows, job.ducts, job.holes["S1"] = {"S1": (1, 26)}, {"D2": job.ducts["D2"]}, [Opening.circle(2000, 150)]
    project = job.write().open()
    assert project.results().beam("S1").status is Status.PASS
    job.entries["S1"]["deflection.imposed_span_ratio"] = 360
    job.write()
    project.reload()
    assert project.results().beam("S1").status is Status.FAIL
    assert verdicts(project) == verdicts(job.open())


def test_inputs_that_are_not_files_are_read_again(job):
    model, rows, settings = job.steel().open(), [{"beam": "S*", "G": 5, "Q": 5}, {"beam": "P*", "G": 5, "Q": 5}], {}
    project = Project(model, loads=rows, settings=settings)
    (beam,) = (one for one in model.by_type("IfcBeam") if one.Name == "S2")
    for edit in (
        lambda: rows[0].update(Q=50),
        lambda: settings.update(steel={"fy": 235}),
        lambda: setattr(beam, "Name", "S1"),
    ):
        before = verdicts(project)
        edit()
        project.reload()
        assert verdicts(project) == verdicts(Project(model, loads=rows, settings=settings))
        assert verdicts(project)[1] != before[1]


@pytest.mark.parametrize("name", ["steel.ifc", "ducts.ifc", "beamvoid.toml", "loads.csv", "forces.csv", DECISIONS])
def test_a_bad_file_leaves_the_project_as_it_was(job, name):
    job.holes = {"S1": job.holes["S1"], "S4": job.holes["S4"]}
    project = job.write().open()
    before = verdicts(project)
    job.settings["loads.imposed_kn_m2"], job.rows["S4"], job.holes["S1"] = 9.0, (40, 9), []
    job.write()
    (job.folder / name).write_text("neither = here [nor there", encoding="utf-8")
    with pytest.raises(InputError, match=name):
        project.reload()
    assert verdicts(project) == before

    (job.folder / name).unlink()
    job.write()
    project.reload()
    assert verdicts(project) == verdicts(job.open()) != before


def test_moving_a_duct_checks_only_the_beam_that_it_crosses(job):
    project = job.open()
    project.results()
    job.ducts["D2"] = duct("S5", "S5", 4200, 120)
    job.write()
    with (
        mock.patch.object(loads, "structure_of", wraps=loads.structure_of) as structure,
        mock.patch.object(loads, "framed", wraps=loads.framed) as framing,
        mock.patch.object(loads, "LoadSources", wraps=loads.LoadSources) as takedown,
        mock.patch.object(checking, "check_beams", wraps=checking.check_beams) as check,
    ):
        project.reload()
        moved = project.results().beam("S5")
        assert (structure.call_count, framing.call_count, takedown.call_count) == (0, 0, 0)
        assert [call.args[0] for call in check.call_args_list] == [[moved.result.given]]
        assert [opening.x for opening in moved.result.given.openings] == [4200]

        job.settings["loads.imposed_kn_m2"] = 3.0
        job.write()
        project.reload()
        assert (structure.call_count, takedown.call_count) == (0, 1)


def test_what_is_out_of_date_is_let_go(job):
    project = job.open()
    assert project.results().beam("S2").plans
    state = project.state
    old = [weakref.ref(stage) for stage in (state.steelwork, state.crossings, state.loads)]
    del state
    job.holes["S1"] = []
    job.write()
    project.reload()
    assert project.results().beam("S2").plans
    gc.collect()
    assert [stage() for stage in old] == [None] * 3
