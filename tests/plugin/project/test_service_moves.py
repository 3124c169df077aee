import math
import random
from types import SimpleNamespace
from unittest import mock

import build_samples
import numpy as np
import pytest
from beamvoid.checks import Opening, Shape, Status
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.services.runs import Run, frame_of
from beamvoid.checks.services.shifts import Reserved
from beamvoid.checks.services.solid import Kind, Solid
from beamvoid.checks.services.trouble import StraightRun
from beamvoid.plugin import check_model, issue_zones
from beamvoid.plugin.job.cutting import cut
from beamvoid.plugin.project import searching
from beamvoid.plugin.results.crossing_words import escapes
from framed import HELD
from ifc_builder import Model
from running import OFFICE

UB = find_section("457x191x74")
LOADS = [{"beam": "*", "G": 10, "Q": 12}]
HOLE = Opening.circle(3000, 250)


def floor(*openings, count=3):
    """Beams along X, at 2.5 m centres."""
    steel = Model()
    for n in range(count):
        steel.beam((0, 2500 * n, 0), (7000, 2500 * n, 0), UB, openings, name=f"B{n}")
    return steel


def along_y(x, z, size, start=-1000, end=6000):
    return (x, start, z), (x, end, z), size


def checked(steel, runs, moves=(), search=True):
    """With the segments of each move shifted. GlobalIds follow from the order of the runs."""
    ids = [element.global_id for element in _services(runs)[1]]
    shifts = [np.sum([(0, 0, 0), *(m.shift for m in moves if key in m.segments)], axis=0) for key in ids]
    moved = [(tuple(a + shift), tuple(b + shift), size) for (a, b, size), shift in zip(runs, shifts, strict=True)]
    settings = HELD | {"remedies": {"enabled": search}}
    return check_model(steel.open(), services=_services(moved)[0].open(), loads=LOADS, settings=settings)


def _services(runs):
    model = Model(name="Services")
    model.out.once = model.out.add
    return model, [model.service(*run, name=f"D{n}") for n, run in enumerate(runs)]


def random_job(rng, storeys):
    """Storeys that are each turned, with beams of two depths, and runs that may be skew or have a fall."""
    steel, runs = Model(), []
    for storey in range(storeys):
        turn, level = rng.choice([0, rng.uniform(0, math.tau)]), 4000 * storey

        def at(x, y, z, turn=turn, level=level):
            return x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn), level + z

        shape = rng.choice([Shape.RECTANGULAR, Shape.ELONGATED, Shape.HEXAGONAL])
        holes = [Opening.circle(2000, 280), Opening(shape, 3800, 400, 270)]
        for n in range(3):
            section = rng.choice([UB, UB, find_section("533x210x92")])
            ends = (at(x, 2500 * n, -section.depth / 2) for x in (0, 7000))
            steel.beam(*ends, section, holes * (rng.random() < 0.8), name=f"B{storey}{n}")
        for x in (rng.uniform(600, 2600), rng.uniform(3300, 6300)):
            z, skew, fall = rng.uniform(-480, -100), rng.choice([0, 0, 60]), rng.choice([0, 0, 25])
            size = rng.choice([rng.uniform(60, 170), (rng.uniform(150, 650), rng.uniform(80, 260))])
            points = [at(x + skew * t, -1000 + 3500 * t, z - fall * t) for t in range(3)]
            runs += [(*points[:2], size), (*points[1:], size)]
    return steel, runs


def test_every_move_gives_the_statuses_that_it_promises():
    steel, runs = random_job(random.Random(3), 14)
    before = checked(steel, runs)
    plan = before.service_moves
    storey = {beam.global_id: beam.name[:-1] for beam in before.beams}
    # Storeys do not bear on each other, so one move on each gives way to its alternative at once.
    swapped = list({storey[move.resolves[0]]: move for move in plan if move.alternatives}.values())
    others = [move.alternatives[0] for move in swapped]
    assert {move.route for move in (*plan, *others)} == {"existing", "clear", "new"}
    assert (len(plan) > 12, len(others) > 3) == (True, True)
    for made, promised in ((plan, plan), ([*(move for move in plan if move not in swapped), *others], others)):
        after = checked(steel, runs, made)
        for move in promised:
            assert len(move.segments) == 2
            assert {key: after.beam(key).status for key in move.statuses} == move.statuses
            crossings = [crossing for crossing in after.crossings if crossing.service in move.segments]
            assert {crossing.beam for crossing in crossings} <= move.statuses.keys()
            needed = {(c.beam, c.opening) for c in crossings if not c.resolved}
            assert len(needed) == len(move.new_openings)
            statuses = {after.beam(key).openings[number].status for key, number in needed}
            assert statuses <= ({Status.PASS} if move.sure else {Status.PASS, Status.REVIEW})
            troubled = {c.beam for c in before.crossings if c.service in move.segments and not c.resolved}
            assert set(move.resolves) == troubled


def test_every_escape_from_a_flange_does_what_it_says():
    rng, steel, runs = random.Random(5), Model(), []
    for n in range(24):
        y, rise = 6000 * n, rng.choice([0, 0, 700])
        frame = steel.beam((0, y, 0), (7000, y, rise), UB, name=f"B{n}").frame
        ways = (rng.gauss(0, 300), 700, rng.gauss(0, 40)), (0, 0, 700), (2000, 0, rise * 2 / 7)
        half = np.array(ways[0] if n % 4 else ways[1 + n // 4 % 2])
        centre = np.add(frame.point(3000, rng.choice([-1, 1]) * rng.uniform(190, 250)), (0, rng.uniform(-60, 60), 0))
        runs.append((centre - half, centre + half, rng.choice([rng.uniform(100, 200), (300, 150)])))
    runs = [(tuple(start), tuple(end), size) for start, end, size in runs]
    hits = checked(steel, runs, search=False).crossings
    assert [(hit.outcome, bool(hit.escapes)) for hit in hits] == [("hits_flange", True)] * 24
    for into_web in (False, True):
        taken = {hit.service: e for hit in hits for e in hit.escapes if e.into_web is into_web}
        moves = [SimpleNamespace(segments=[key], shift=escape.shift) for key, escape in taken.items()]
        outcomes = [c.outcome for c in checked(steel, runs, moves, False).crossings if c.service in taken]
        assert len(taken) > 12
        assert outcomes == ["needs_opening"] * len(taken) * into_web


def test_a_flange_hit_says_which_way_and_how_far():
    # Its top is 20 mm above the underside, and it needs 25 mm of clearance.
    (beam,) = checked(floor(count=1), [along_y(3000, -UB.depth / 2 - 30, 100)]).beams
    ways = escapes(beam.crossings[0], beam.member)
    assert ways == ["45 mm down to clear the beam", "150 mm up to pass through the web"]
    assert beam.reasons[0].endswith("No opening can clear it, so it has to move.")


def test_openings_that_exist_come_first_and_the_shift_is_the_least():
    (move,) = checked(floor(HOLE), [along_y(3600, 0, 150)]).service_moves
    assert (move.route, move.shift, len(move.resolves)) == ("existing", (-575, 0, 0), 3)
    assert set(move.statuses.values()) == {Status.PASS}


def test_a_run_whose_own_openings_pass_is_not_sent_far_away():
    assert checked(floor(HOLE), [along_y(5000, 0, 150)]).service_moves == ()


def test_a_run_is_not_sent_into_an_opening_that_is_taken_or_that_another_is_sent_to():
    assert checked(floor(HOLE), [along_y(3600, 0, 150), along_y(3000, 0, 150)]).service_moves == ()
    assert len(checked(floor(HOLE), [along_y(3600, 0, 150), along_y(2400, 0, 150)]).service_moves) == 1


def test_a_run_keeps_clear_of_a_column_and_of_a_beam_that_it_does_not_cross_yet():
    steel, duct = floor(count=1), along_y(3000, -260, (900, 400))
    assert checked(steel, [duct]).service_moves[0].shift == (0, 0, -195)
    steel.beam((0, 4000, -700), (7000, 4000, -700), find_section("254x146x31"), name="Low")
    assert checked(steel, [duct]).service_moves == ()

    steel, pipe = floor(HOLE, count=1), along_y(3600, 0, 150)
    steel.column((3000, 3000, -3000), (3000, 3000, 1000), UB)
    assert checked(steel, [pipe]).service_moves == ()


def test_a_duct_that_flats_would_settle_is_not_moved():
    results = checked(floor(), [along_y(900, 0, (550, 250))])
    assert (results.service_moves, {beam.status for beam in results.beams}) == ((), {Status.REVIEW})
    assert all(beam.openings[0].opening.stiffener for beam in results.beams)


def test_a_duct_that_fails_near_a_support_moves_to_where_its_openings_pass():
    results = checked(floor(), [along_y(500, 0, (550, 250))])
    (new,) = [m for move in results.service_moves for m in (move, *move.alternatives) if m.route == "new"]
    assert (len(new.new_openings), new.shift[1:], new.sure) == (3, (0, 0), True)
    short = checked(floor(count=1), [along_y(500 + new.shift[0] - 25, 0, (550, 250))], search=False)
    assert short.beams[0].status is Status.FAIL


@pytest.mark.parametrize(("size", "segments"), [((170, 170), [3]), ((900, 170), [])])
def test_a_fitting_moves_with_its_run_only_if_it_is_in_line(size, segments):
    services = Model(name="Services")
    for start, end in ((-2000, -150), (150, 2000)):
        services.service(*along_y(3600, 0, 150, start, end))
    low, high = (3600 - size[0] / 2, -150, -85), (3600 + size[0] / 2, 150, 85)
    services.product("IfcDuctFitting", services.shape([services.box(low, high)]), None)
    results = check_model(
        floor(Opening.rectangle(3000, 300, 250), count=1).open(), services=services.open(), loads=LOADS
    )
    assert [len(move.segments) for move in results.service_moves] == segments


def test_the_office_is_moved_as_its_check_offers():
    results = check_model(OFFICE / "office.ifc", services=OFFICE / "services.ifc")
    assert {move.service_name: move.shift for move in results.service_moves} == build_samples.OFFICE_MOVES
    reasons = {one.beam.name: one.reason for one in cut(results).unsettled}
    assert "Move Cable tray CT1" in reasons["B9"]


def test_every_plan_gives_its_status_once_the_model_and_the_services_are_changed():
    rng, layouts = random.Random(7), []
    for _ in range(10):
        sizes = [(rng.randrange(450, 700, 25), rng.randrange(225, 275, 25)) for _ in range(2)]
        layouts.append([(x + rng.randrange(0, 300), size) for x, size in zip((400, 5800), sizes, strict=True)])

    def build(beams):
        steel, runs = Model(), []
        for n, (openings, ducts) in enumerate(beams):
            steel.beam((0, 3000 * n, 0), (7000, 3000 * n, 0), UB, openings, name=f"B{n}")
            runs += [along_y(x, z, size, 3000 * n - 500, 3000 * n + 500) for x, z, size in ducts]
        return steel, runs

    before = checked(*build([((), [(x, 0, size) for x, size in ducts]) for ducts in layouts]))
    plans, changed = [], []
    for beam, layout in zip(before.beams, layouts, strict=True):
        for plan in beam.plans:
            ducts = [(x, 0, size) for x, size in layout]
            for change in (change for change in plan.changes if change.effect != "none"):
                fits = change.largest_service
                size = (fits.length, fits.height) if fits else ducts[change.number][2]
                ducts[change.number] = change.opening.x, change.opening.eccentricity, size
            plans.append(plan)
            changed.append((plan.openings, ducts))
    after = checked(*build(changed), search=False)
    assert {change.effect for plan in plans for change in plan.changes} >= {"move", "shrink"}
    assert [beam.status for beam in after.beams] == [plan.beam_status for plan in plans]
    assert [crossing.outcome for crossing in after.crossings] == ["clear"] * 2 * len(plans)


def test_a_flange_that_may_be_free_sends_no_run_away_from_holes_that_an_answer_would_pass():
    """With its top flange free the solid beam buckles, which no hole could mend."""
    steel, services = floor().open(), _services([along_y(1400, 0, (450, 230))])[0].open()
    loads = [{"beam": "*", "G": 17, "Q": 19}]
    held, unknown = (check_model(steel, services=services, loads=loads, settings=settings) for settings in (HELD, {}))
    assert {beam.openings[0].status for beam in held.beams} == {Status.PASS}
    assert [beam.openings[0].opening for beam in unknown.beams] == [beam.openings[0].opening for beam in held.beams]
    assert held.beams[0].openings[0].opening.stiffener
    assert (unknown.service_moves, {beam.status for beam in unknown.beams}) == ((), {Status.REVIEW})


def test_a_move_keeps_to_the_house_rules():
    settings = HELD | {"house_rules": {"from_support_mm": 1500}, "services": {"below_steel_mm": 0}}
    services = _services([along_y(900, 0, 150)])[0].open()
    (move,) = check_model(floor().open(), services=services, loads=LOADS, settings=settings).service_moves
    assert (move.route, move.sure) == ("new", True)
    assert all(1500 <= opening.start < 1550 for _, opening in move.new_openings)


def test_no_remedy_is_sought_for_a_run_that_has_to_move_until_it_is_read():
    with mock.patch.object(searching, "find_cures", wraps=searching.find_cures) as search:
        results = checked(floor(), [along_y(600, 0, (700, 330))])
        assert results.actions[0].move
        assert (results.advised(results.beams[0]).openings[0].remedies, search.call_count) == (None, 0)
        assert (results.beams[0].openings[0].remedies is None, search.call_count) == (False, 1)


def test_two_runs_that_get_the_same_instruction_are_told_apart():
    steel, services = floor(count=4), Model(name="Services")
    for start in (-1000, 4000):
        services.service(*along_y(600, 0, (700, 330), start, start + 4000), name="Duct")
    results = check_model(steel.open(), services=services.open(), loads=LOADS, settings=HELD)
    assert sorted(action.title.rpartition(" through ")[2] for action in results.actions) == ["B0.", "B2."]


@pytest.mark.parametrize(("insulation", "gap", "blocks"), [(50, 60, True), (50, 110, False), (math.nan, -20, True)])
def test_two_runs_are_not_moved_into_each_others_insulation(insulation, gap, blocks):
    def duct(x):
        corners = np.array([(x + a, y, z) for y in (0, 5000) for a in (0, 200) for z in (0, 200)], float)
        solid = Solid(x, str(x), "D", "IfcDuctSegment", Kind.SERVICE, True, True, corners, None, insulation)
        frame = frame_of(np.array([0.0, 1.0, 0.0]))
        return StraightRun(Run(frame, [corners @ frame.T]), [solid], np.r_[corners.min(axis=0), corners.max(axis=0)])

    assert Reserved([(duct(0), (400.0, 0.0, 0.0))]).blocks(duct(1200), (gap - 600.0, 0.0, 0.0)) == blocks


def test_zones_count_on_the_flats_that_a_proposed_hole_is_given():
    services, loads = _services([along_y(1400, 0, (450, 230))])[0].open(), [{"beam": "*", "G": 17, "Q": 19}]
    inputs = {"services": services, "loads": loads, "settings": HELD}
    (beam,) = check_model(floor(count=1).open(), zones=[Opening.circle(0, 100)], **inputs).beams
    (rules,) = issue_zones(floor(count=1).open(), **inputs).rules
    assert beam.openings[0].opening.stiffener
    assert (beam.zones[0].status, rules.rules.status) == (Status.PASS, Status.PASS)
