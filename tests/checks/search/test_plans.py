import random
from dataclasses import replace

import numpy as np
import pytest
from beamvoid.checks import (
    AxialLoad,
    Beam,
    LineLoad,
    Opening,
    Options,
    Restraint,
    Slab,
    Status,
    Studs,
    Web,
    WebStiffener,
    check_beams,
)
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.model.cellular import Cells, cellular_beam
from beamvoid.checks.search.curing import cures as module
from beamvoid.checks.search.curing.cures import find_cures
from beamvoid.checks.search.trying.alike import first_alike
from beamvoid.checks.search.trying.uses import Use
from beamvoid.checks.services.proposals import holds

UB = find_section("457x191x74")
LOADS = (LineLoad("G", 14), LineLoad("Q", 16))
RECTANGLES = tuple(Opening.rectangle(x, length, 300) for x, length in ((900, 600), (1900, 600), (7000, 650)))
THREE = Beam(8000, UB, "S355", RECTANGLES, LOADS, restraint=Restraint())


def find_plans(*arguments):
    return [cures.plans for cures in find_cures(*arguments)]


def plans_of(beam, uses=None):
    return find_plans(check_beams([beam]), [uses] if uses else ())[0]


def carried_out(beam, plan):
    changed = {change.number: change.opening for change in plan.changes}
    return replace(beam, openings=tuple(filter(None, (changed.get(n, o) for n, o in enumerate(beam.openings)))))


def serving(opening, spare=0, **more):
    inner = replace(opening, length=opening.length - spare, height=opening.height - spare)
    return Use(True, ("D1",), np.array(inner.polygon()), 25.0, **more)


def random_beam(rng):
    section = find_section(rng.choice(["457x191x74", "406x178x60", "610x229x113"]))
    length, openings = round(section.depth * rng.uniform(13, 20)), []
    for slot in rng.sample(range(1, 8), rng.randint(2, 3)):
        x, height = slot * length / 8 + rng.uniform(-50, 50), round(section.depth * rng.uniform(0.45, 0.7))
        long = Opening.rectangle(x, round(height * rng.uniform(1, 2.2)), height, rng.choice([0, 0, -20]))
        openings.append(rng.choice([Opening.circle(x, height), long, long]))
    load = rng.uniform(0.4, 0.75) * section.area * section.depth * 390 / length**2
    options = Options(method=rng.choice(["en1993-1-13", "p355"]))
    beam = Beam(
        length,
        section,
        "S355",
        tuple(openings),
        (LineLoad("G", load), LineLoad("Q", load)),
        options=options,
        restraint=Restraint(),
    )
    return rng.choice(
        [
            beam,
            replace(
                beam, readings=(replace(beam, loads=(LineLoad("G", load), LineLoad("Q", 2 * load, 0, length / 2))),)
            ),
            replace(beam, slab=Slab(130, 60, 30, (1200, 1200), (Studs(150),), 70e3, propped=None)),
            replace(beam, loads=(), assume_utilisation=0.6, framing_known=True),
            replace(beam, doubts=("Something is in doubt.",)),
        ]
    )


def leaves_services_alone(plan):
    return all(change.effect == "none" for change in plan.changes)


def test_every_plan_gives_the_status_that_it_promises():
    rng = random.Random(18)
    results = check_beams([random_beam(rng) for _ in range(30)])
    kinds = (
        lambda o: Use(),
        lambda o: Use(True),
        serving,
        lambda o: serving(o, 60),
        lambda o: serving(o, proposed=True),
    )
    uses = [[rng.choice(kinds)(opening) for opening in result.given.openings] for result in results]
    found = find_plans(results, uses)
    offered = [(result, own, plan) for result, own, plans in zip(results, uses, found, strict=True) for plan in plans]
    afters = check_beams([carried_out(result.given, plan) for result, _, plan in offered])
    for (before, own, plan), after in zip(offered, afters, strict=True):
        assert (after.status, after.given.openings) == (plan.beam_status, plan.openings)
        assert after.status.severity < before.status.severity
        assert len(plan.openings) == len(own) - sum(change.opening is None for change in plan.changes)
        for change in plan.changes:
            use = own[change.number]
            if change.opening is None:
                assert (use.known, use.services) == (True, ())
            elif use.services:
                assert holds(change.opening, use.needed) == (change.effect == "none")
                assert (change.effect == "shrink") == ("shrink to fit within" in change.description)
    mendable = [r.status is Status.FAIL and r.solid.status is Status.PASS for r in results]
    assert all(plans for plans, wanted in zip(found, mendable, strict=True) if wanted)
    assert sum(len(plan.changes) > 1 for _, _, plan in offered) > 10
    kinds = {kind for _, _, plan in offered for change in plan.changes for kind in change.kinds}
    assert kinds == {"move", "resize", "stiffen"}


def test_three_failing_openings_are_mended_together_with_the_least_disruption_first():
    welded, unwelded = plans_of(THREE)
    assert [change.kinds for change in welded.changes] == [("stiffen",)] * 3
    assert (welded.beam_status, welded.can_be_applied, leaves_services_alone(welded)) == (Status.PASS, True, True)
    assert (unwelded.beam_status, unwelded.can_be_applied) == (Status.PASS, False)
    assert not any(opening.stiffener for opening in unwelded.openings)


def test_a_hole_that_is_larger_than_its_service_needs_is_made_smaller_before_anything_is_welded():
    best = plans_of(THREE, [serving(opening, 150) for opening in RECTANGLES])[0]
    assert [change.kinds for change in best.changes] == [("resize",)] * 3
    assert (leaves_services_alone(best), best.can_be_applied) == (True, False)


def test_a_proposal_that_is_only_too_long_for_its_height_is_made_taller():
    opening = Opening.rectangle(4000, 400, 150)
    best = plans_of(replace(THREE, openings=(opening,)), [serving(opening, proposed=True)])[0]
    assert (best.openings, best.can_be_applied) == ((replace(opening, height=175),), True)


@pytest.mark.parametrize("known", [True, False])
def test_an_opening_that_can_go_nowhere_is_left_out_only_if_it_is_known_to_be_unused(known):
    cells = [Opening.rectangle(x, 300, 200) for x in (450, 1100, 1750)]
    beam = Beam(2200, UB, "S355", (*cells, Opening.circle(775, 200)), (LineLoad("ULS", 10),), restraint=Restraint())
    uses = [serving(opening) if opening in cells else Use(known) for opening in beam.openings]
    closed = [change.number for plan in plans_of(beam, uses) for change in plan.changes if change.opening is None]
    assert closed == [1] * known


def test_a_plan_holds_in_every_reading():
    light = replace(THREE, loads=(LineLoad("G", 3), LineLoad("Q", 3)))
    open_ = replace(light, readings=(THREE,))
    assert check_beams([open_])[0].status is Status.REVIEW
    assert {r.status for r in check_beams([carried_out(THREE, plan) for plan in plans_of(open_)])} == {Status.PASS}


def test_a_caution_that_nothing_cures_leaves_a_plan_for_review():
    beam = replace(THREE, openings=RECTANGLES[2:], loads=(*LOADS, AxialLoad("G", 100e3)))
    assert {plan.beam_status for plan in plans_of(beam)} == {Status.REVIEW}


def test_the_cells_of_a_cellular_beam_are_changed_alike():
    section, cells = cellular_beam(find_section("533x210x82"), Cells(550, 125), 12_000)
    beam = Beam(12_000, section, "S355", tuple(cells), (LineLoad("ULS", 42),), restraint=Restraint())
    (plan,) = plans_of(replace(beam, options=Options(deflection_use=0)))
    assert len(plan.changes) > 6
    assert (plan.beam_status, plan.description.count("make it")) == (Status.PASS, 1)


def test_a_beam_that_only_deflects_too_far_has_a_plan():
    beam = replace(THREE, openings=(Opening.rectangle(2500, 500, 280), Opening.rectangle(5500, 500, 280)))
    beam = replace(beam, loads=(LineLoad("G", 4), LineLoad("Q", 8)))
    used = [result.check("deflection").utilisation for result in check_beams([beam, replace(beam, openings=())])]
    ratio = beam.options.total_deflection_ratio / np.mean(used)
    (result,) = check_beams([replace(beam, options=Options(total_deflection_ratio=ratio))])
    assert ([check.id for check in result.exceeded], result.solid.status) == (["deflection"], Status.PASS)
    assert find_plans([result])[0][0].beam_status is Status.PASS


def test_flats_do_not_run_through_a_web_stiffener():
    beam = replace(THREE, openings=RECTANGLES[2:])
    assert plans_of(beam)[0].can_be_applied
    blocked = replace(beam, web=Web(stiffeners=(WebStiffener(6600, 80, 10),)))
    assert [plan.can_be_applied for plan in plans_of(blocked)] == [False]


@pytest.mark.parametrize("change", [{"loads": (LineLoad("ULS", 90),)}, {"openings": ()}])
def test_there_is_no_search_where_the_openings_are_not_to_blame(change, monkeypatch):
    monkeypatch.setattr(module, "LayoutSearch", None)
    assert plans_of(replace(THREE, **change)) == ()


def test_beams_are_alike_whatever_their_loads_are_called():
    named = replace(THREE, loads=tuple(replace(load, origin="Level 2") for load in LOADS))
    results = check_beams([THREE, named, replace(THREE, landings=(4200,))])
    assert first_alike(results, [[Use()] * len(result.openings) for result in results]) == [0, 0, 2]
    first, second, landed = find_plans(results)
    assert first == second
    assert not any(opening.start < 4200 < opening.end for plan in landed for opening in plan.openings)


def test_a_remedy_never_shrinks_an_opening_below_its_services():
    results = check_beams([replace(THREE, openings=RECTANGLES[2:])])
    for spare, kinds in ((0, ["move", "stiffen"]), (150, ["move", "resize", "stiffen"])):
        use = serving(RECTANGLES[2], spare)
        move, *others = remedies = find_cures(results, [[use]])[0].remedies[0]
        assert [remedy.kind for remedy in remedies] == kinds
        assert move.description.endswith("D1 must move with it.")
        assert all(holds(remedy.opening, use.needed) for remedy in others)
