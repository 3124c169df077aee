"""Reactions, combinations and diagrams against PyNiteFEA and textbook coefficients."""

from itertools import product

import numpy as np
import pytest
from beam_solver import Solved
from beamvoid.checks.forces.combinations import Role, combinations, uniform
from beamvoid.checks.forces.diagrams import Diagrams
from beamvoid.checks.forces.statics import jumps_of, reactions
from beamvoid.checks.model.beam import Beam, Support
from beamvoid.checks.model.loads import AREA, AxialLoad, EndMoment, LineLoad, MemberForces, PointLoad
from beamvoid.checks.model.section import Section
from beamvoid.checks.model.slab import Slab
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

SECTION = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
LENGTH = 12_000.0
LAYOUTS = {
    "simple": (Support(0.0), Support(LENGTH)),
    "cut back": (Support(-150.0), Support(LENGTH + 100)),
    "overhangs": (Support(2000.0), Support(9500.0)),
    "cantilever": (Support(0.0, True),),
    "cantilever from its end": (Support(LENGTH, True),),
    "balanced": (Support(5000.0, True),),
    "propped": (Support(0.0, True), Support(LENGTH)),
    "built in": (Support(0.0, True), Support(LENGTH, True)),
    "two spans": (Support(0.0), Support(5000.0), Support(LENGTH)),
    "three spans and an overhang": tuple(Support(x) for x in (0.0, 3000.0, 7000.0, 10_500.0)),
}
place = st.integers(0, 120).map(lambda k: 100.0 * k)
size = st.integers(-20, 40).map(float)
stretch = st.lists(place, min_size=2, max_size=2, unique=True).map(sorted)
any_load = st.one_of(
    st.builds(LineLoad, st.just("ULS"), size),
    st.builds(lambda value, ends, last: LineLoad("ULS", value, *ends, last), size, stretch, st.none() | size),
    st.builds(lambda value, x: PointLoad("ULS", value * 1e3, x), size, place),
)


def beam_with(loads, supports=(), length=LENGTH, **others):
    return Beam(length, SECTION, "S355", (), tuple(loads), supports, **others)


def envelope(beam, role=Role.STRENGTH):
    diagrams = Diagrams([one for one in combinations(beam) if one.role == role])
    return diagrams.sagging.max(), diagrams.hogging.max(), diagrams.largest_shear.max()


def assert_agrees(beam):
    judge = Solved(beam.extent, beam.supports, [(load, 1) for load in beam.loads])
    jumps = [jump for load in beam.loads for jump in jumps_of(load, beam)]
    assert [jump.slope for jump in reactions(jumps, beam.supports, beam.extent[1])] == approx(judge.reactions, abs=0.1)
    # A second diagram on either side shows that none leaks into its neighbour.
    other = uniform(beam, 99)
    diagrams = Diagrams([other, *combinations(beam), other])
    x = np.arange(37.0, LENGTH, 430.0)
    which = np.ones(len(x), np.intp)
    assert diagrams.moment(which, x) == approx([judge.moment(at) for at in x], abs=500)
    assert diagrams.shear(which, x) == approx([judge.shear(at) for at in x], abs=0.1)
    x = np.arange(beam.extent[0], beam.extent[1], 1.0) + 0.5
    moments = diagrams.moment(np.ones(len(x), np.intp), x)
    slack = diagrams.largest_shear[1] + 1
    assert diagrams.sagging[1] == approx(max(moments.max(), 0), abs=slack)
    assert diagrams.hogging[1] == approx(max(-moments.min(), 0), abs=slack)
    assert diagrams.largest_shear[1] == approx(np.abs(diagrams.shear(np.ones(len(x), np.intp), x)).max(), abs=200)


@given(st.sampled_from(list(LAYOUTS)), st.lists(any_load, min_size=1, max_size=4))
@example("simple", [LineLoad("ULS", 2.0, 0.0, 100.0, -1.0)])
@example("simple", [LineLoad("ULS", -1.0, 0.0, 700.0, 0.0)])
def test_any_loads_on_any_supports_agree_with_a_frame_solver(layout, loads):
    assert_agrees(beam_with(loads, LAYOUTS[layout]))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_agrees_with_a_frame_solver(layout):
    loads = [LineLoad("ULS", 10), LineLoad("ULS", -8, 1000, 11_000, 25), PointLoad("ULS", 5e4, 4100)]
    assert_agrees(beam_with(loads, LAYOUTS[layout]))


@pytest.mark.parametrize("layout", ["simple", "cut back", "two spans", "overhangs"])
def test_end_moments_agree_with_a_frame_solver(layout):
    loads = [LineLoad("ULS", 10), EndMoment("ULS", 8e7, True), EndMoment("ULS", 3e7, False)]
    assert_agrees(beam_with(loads, LAYOUTS[layout]))


def test_the_largest_shear_is_found_where_a_varying_load_changes_sign():
    beam = beam_with([LineLoad("ULS", 30, 0, LENGTH, -30)], LAYOUTS["cantilever"])
    assert envelope(beam)[2] == approx(30 * 6000 / 2)


def test_dead_and_imposed_loads_are_factored_with_the_own_weight():
    beam = beam_with([LineLoad("G", 9.5), LineLoad("Q", 15)])
    design = 1.35 * (9.5 + 74.3 * 9.81e-3) + 1.5 * 15
    assert envelope(beam) == approx((design * LENGTH**2 / 8, 0, design * LENGTH / 2), rel=1e-3, abs=1e-3)
    assert envelope(beam, Role.IMPOSED)[0] == approx(15 * LENGTH**2 / 8)


@pytest.mark.parametrize("count", [2, 3, 6])
def test_patterns_find_the_worst_of_every_arrangement_of_imposed_load(count):
    marks = np.linspace(0, 5000 * count, count + 1).tolist()
    supports = tuple(Support(x) for x in marks)
    beam = beam_with([LineLoad("Q", 10)], supports, marks[-1])
    alone = [Solved(beam.extent, supports, [(LineLoad("Q", 10, *marks[k : k + 2]), 1)]) for k in range(count)]
    x = np.linspace(0, marks[-1], 50 * count + 1)
    moments = np.array(list(product((0, 1), repeat=count))) @ [[judge.moment(at) for at in x] for judge in alone]
    assert envelope(beam, Role.IMPOSED)[:2] == approx((moments.max(), -moments.min()), rel=1e-3)


def test_an_unloaded_overhang_gives_the_largest_moment_in_the_span():
    beam = beam_with([LineLoad("Q", 10)], (Support(0.0), Support(9000.0)))
    assert envelope(beam, Role.IMPOSED)[:2] == approx((10 * 9000**2 / 8, 10 * 3000**2 / 2))


def test_an_imposed_load_that_lifts_may_be_absent():
    beam = beam_with([LineLoad("G", 10), LineLoad("Q", -15)])
    dead = 10 + beam.own_weight
    assert envelope(beam)[:2] == approx((1.35 * dead * LENGTH**2 / 8, (22.5 - dead) * LENGTH**2 / 8))


def test_design_cases_stand_apart_and_take_no_own_weight():
    found = combinations(beam_with([LineLoad("ULS1", 10), LineLoad("ULS2", 20), AxialLoad("ULS2", 5e4)]))
    assert Diagrams(found).sagging == approx([10 * LENGTH**2 / 8, 20 * LENGTH**2 / 8])
    assert [one.axial for one in found] == [0, 5e4]


@pytest.mark.parametrize("sign", [1, -1])
def test_tabulated_forces_give_back_the_diagram_between_their_stations(sign):
    judge = Solved((0.0, LENGTH), LAYOUTS["propped"], [(LineLoad("ULS", 20), 1), (PointLoad("ULS", 6e4, 5000), 1)])
    places = (0, 2500, 4999.999, 5000.001, 9000, LENGTH)
    stations = tuple((x, sign * judge.shear(x), judge.moment(x), 0.0) for x in places)
    (one,) = combinations(beam_with([MemberForces("ULS", stations)]))
    x, diagrams = np.arange(100.0, LENGTH, 710.0), Diagrams([one])
    assert diagrams.moment(np.zeros(len(x), np.intp), x) == approx([judge.moment(at) for at in x], abs=1e3)
    assert diagrams.shear(np.zeros(len(x), np.intp), x) == approx([judge.shear(at) for at in x], abs=1)
    assert [point[:2] for point in one.points] == [approx((5000, 6e4), rel=1e-4)]


def test_point_loads_and_inner_supports_are_listed_but_not_those_at_the_ends():
    loads = [PointLoad("ULS", 1e4, 0), PointLoad("ULS", 2e4, 2500)]
    (one,) = combinations(beam_with(loads, LAYOUTS["two spans"], landings=(8000.0,)))
    assert sorted(x for x, *_ in one.points) == [2500, 5000, 8000]


def test_wet_concrete_follows_the_tributary_area():
    slab = Slab(130, 0, 30, (1500, 1500), (), propped=False)
    beam = beam_with([LineLoad("G", 9), LineLoad(AREA, 2000)], slab=slab)
    wet = 0.13 * 26 * 2
    assert envelope(beam, Role.WET)[0] == approx((wet + beam.own_weight) * LENGTH**2 / 8)
