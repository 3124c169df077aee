from dataclasses import replace

import numpy as np
import pytest
from beamvoid.checks import Beam, LineLoad, Opening, Options, PointLoad, Restraint, Section, Shape, Status, check_beams
from beamvoid.checks.framing.codes import SUPPORT_MISSED
from beamvoid.checks.search.curing.cures import find_cures
from beamvoid.checks.search.zoning.zones import Request, permitted_zones
from hypothesis import given
from hypothesis import strategies as st
from random_beams import openings, sections

UB = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
FAILING = Beam(
    8000,
    UB,
    "S355",
    (Opening.rectangle(1200, 600, 300), Opening.circle(3000, 250)),
    (LineLoad("ULS", 30),),
    restraint=Restraint(),
)


def swapped(beam, number, opening):
    return replace(beam, openings=(*beam.openings[:number], opening, *beam.openings[number + 1 :]))


def remedies_of(beam):
    return find_cures(check_beams([beam]))[0].remedies


def passing(beams):
    return np.array([result.status is Status.PASS for result in check_beams(beams)])


@st.composite
def loaded_past_an_opening(draw):
    section = draw(sections())
    length = 16 * section.depth
    shapes = (Shape.RECTANGULAR, Shape.RECTANGULAR, Shape.CIRCULAR, Shape.ELONGATED, Shape.HEXAGONAL)
    options = Options(method=draw(st.sampled_from(["en1993-1-13", "p355"])))
    beam = Beam(
        length,
        section,
        "S355",
        draw(openings(length, section.depth, shapes, 3)),
        options=options,
        restraint=Restraint(),
    )
    capacity = check_beams([beam])[0].udl_capacity
    return replace(beam, loads=(LineLoad("ULS", 1 + capacity * draw(st.sampled_from([0.5, 1.05, 1.3]))),))


@given(loaded_past_an_opening())
def test_each_remedy_passes_the_full_check(beam):
    (before,) = check_beams([beam])
    found = remedies_of(beam)
    failing = {number for number, opening in enumerate(before.openings) if opening.status is Status.FAIL}
    assert set(found) == failing or (before.solid.status is Status.FAIL and not found)
    for number, remedies in found.items():
        for remedy in remedies:
            (after,) = check_beams([swapped(beam, number, remedy.opening)])
            assert after.status is remedy.beam_status
            assert all(check.openings or check.kind == "caution" for check in after.exceeded)
            assert not any(after.beam.openings.index(remedy.opening) in check.openings for check in after.exceeded)
            if all(check.openings == (number,) for check in before.exceeded):
                assert after.status is Status.PASS


def test_no_nearer_move_and_no_larger_size_would_do():
    move, resize, stiffen = remedies_of(FAILING)[0]
    old = FAILING.openings[0]
    distance = np.hypot(move.opening.x - old.x, move.opening.eccentricity)
    steps = [step for step in range(-4000, 4000, 25) if abs(step) < distance]
    nearer = [replace(old, x=old.x + step) for step in steps] + [
        replace(old, eccentricity=s) for s in steps if abs(s) < 200
    ]
    sizes = [(a, h) for a in range(50, 601, 25) for h in range(50, 301, 25)]
    larger = [
        replace(old, length=a, height=h) for a, h in sizes if a * h > resize.opening.length * resize.opening.height
    ]
    assert not passing([swapped(FAILING, 0, opening) for opening in nearer + larger]).any()
    assert passing([swapped(FAILING, 0, remedy.opening) for remedy in (move, resize, stiffen)]).all()


def test_there_is_no_remedy_for_a_beam_that_is_too_weak_when_solid():
    assert remedies_of(replace(FAILING, loads=(LineLoad("ULS", 90),))) == {}


def test_without_loads_a_remedy_clears_the_limit_but_does_not_pass():
    (remedy,) = remedies_of(Beam(8000, UB, "S355", (Opening.circle(2000, 400),), restraint=Restraint()))[0]
    assert (remedy.kind, remedy.opening.height, remedy.beam_status) == ("resize", 350, Status.REVIEW)


@pytest.mark.parametrize("opening", [Opening.circle(0, 300), Opening.rectangle(0, 500, 280, 10)])
def test_zones_are_exactly_the_places_that_pass(opening):
    beam = replace(FAILING, openings=FAILING.openings[1:], loads=(LineLoad("ULS", 24), PointLoad("ULS", 30e3, 5500)))
    (zones,) = permitted_zones([Request(beam, opening)])
    places = np.arange(0, 8001, 25)
    trials = [replace(beam, openings=(*beam.openings, replace(opening, x=float(x)))) for x in places]
    expected = passing(trials) & [len(trial.openings) == 2 for trial in trials]
    assert [any(low <= x <= high for low, high in zones.ranges) for x in places] == expected.tolist()
    assert len(zones.ranges) > 1
    assert zones.status is Status.PASS


def test_a_failing_beam_has_no_zones_but_its_failing_opening_may_move():
    new, moved = permitted_zones([Request(FAILING, Opening.circle(0, 100)), Request(FAILING, FAILING.openings[0], 0)])
    assert not new.ranges
    assert moved.ranges


def test_zones_without_loads_are_for_review():
    (zones,) = permitted_zones([Request(Beam(8000, UB, "S355", restraint=Restraint()), Opening.circle(0, 200))])
    assert (zones.ranges, zones.status) == (((150, 7850),), Status.REVIEW)


def test_a_beam_that_is_left_past_a_limit_still_fails_however_unsure_its_forces_are():
    slits = Opening.rectangle(2000, 600, 100), Opening.rectangle(5000, 600, 100)
    beam = Beam(
        8000,
        UB,
        "S355",
        slits,
        (LineLoad("ULS", 10),),
        doubts=(SUPPORT_MISSED("It may have a prop."),),
        restraint=Restraint(),
    )
    offered = [(number, remedy) for number, own in remedies_of(beam).items() for remedy in own]
    after = check_beams([swapped(beam, number, remedy.opening) for number, remedy in offered])
    assert [remedy.beam_status for _, remedy in offered] == [result.status for result in after] == [Status.FAIL] * 2
