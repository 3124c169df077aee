"""What must hold of any beam, whatever the numbers."""

import math
from dataclasses import replace

import pytest
from beamvoid.checks import (
    AxialLoad,
    Beam,
    LineLoad,
    Opening,
    Restraint,
    Section,
    Shape,
    Status,
    check_beam,
    check_beams,
)
from hypothesis import given
from hypothesis import strategies as st
from random_beams import as_design_loads, beams, mirrored, sections


def worst_by_id(result):
    return {check.id: check.utilisation for check in sorted(result.checks, key=lambda check: check.utilisation)}


def strength(result):
    return max(check.utilisation for check in result.checks if check.kind == "strength")


@given(beams())
def test_a_mirrored_beam_gives_the_same_result(beam):
    first, second = check_beams([beam, mirrored(beam)])
    assert worst_by_id(first) == pytest.approx(worst_by_id(second), rel=2e-3, abs=1e-4)
    assert [o.status for o in first.openings] == [o.status for o in reversed(second.openings)]


@given(beams())
def test_more_load_never_lowers_a_utilisation(beam):
    results = check_beams([as_design_loads(beam, factor) for factor in (0.2, 0.5, 0.9, 1, 1.3, 2, 4, 20)])
    used = [result.utilisation for result in results]
    assert used == sorted(used)
    severities = [result.status.severity for result in results]
    assert severities == sorted(severities)


@given(beams())
def test_the_load_factor_takes_the_first_strength_check_to_one(beam):
    (result,) = check_beams([as_design_loads(beam)])
    if result.load_factor == 0:
        assert result.status is Status.FAIL
        return
    under, over = check_beams([as_design_loads(beam, result.load_factor * side) for side in (0.998, 1.002)])
    assert strength(under) < 1 < strength(over)


@given(beams())
def test_the_uniform_capacity_is_what_a_uniform_load_finds(beam):
    (result,) = check_beams([beam])
    (uniform,) = check_beams([as_design_loads(replace(beam, loads=(LineLoad("ULS", 7),)))])
    assert result.udl_capacity == pytest.approx(7 * uniform.load_factor, rel=0.01, abs=1e-3)


@given(st.lists(beams(), min_size=2, max_size=4))
def test_a_beam_is_not_affected_by_the_rest_of_its_batch(several):
    several = [replace(beam, options=several[0].options) for beam in several]
    together, (alone,) = check_beams(several)[-1], check_beams(several[-1:])
    assert worst_by_id(together) == pytest.approx(worst_by_id(alone))
    assert (together.status, together.reasons) == (alone.status, alone.reasons)


def assert_finite(result):
    numbers = [result.utilisation, result.udl_capacity, result.load_factor or 0]
    numbers += [number for c in result.checks for number in (c.effect, c.resistance, c.utilisation)]
    assert all(math.isfinite(number) for number in numbers)
    assert all(check.utilisation >= 0 for check in result.checks)


@given(beams(), st.sampled_from([30, 1e3, 1e9]))
def test_an_overloaded_beam_fails_with_finite_numbers(beam, factor):
    result = check_beam(as_design_loads(beam, factor))
    assert result.status is Status.FAIL
    assert_finite(result)


@given(
    sections(),
    st.sampled_from(list(Shape)),
    st.sampled_from(
        [
            (3000, 0.99, 0),
            (3000, 1.5, 0),
            (3000, 0.3, 0.4),
            (3000, 0.2, -2),
            (0, 0.5, 0),
            (-900, 0.5, 0),
            (6000, 0.5, 0),
        ]
    ),
    st.sampled_from(["en1993-1-13", "p355"]),
)
def test_an_opening_through_a_flange_or_an_end_never_passes(section, shape, place, method):
    x, height, eccentricity = place[0], place[1] * section.depth, place[2] * section.depth
    beam = Beam(
        6000,
        section,
        "S355",
        (Opening(shape, x, height, height, eccentricity),),
        (LineLoad("Q", 0.01),),
        restraint=Restraint(),
    )
    result = check_beam(replace(beam, options=replace(beam.options, method=method)))
    assert result.status is Status.FAIL
    assert_finite(result)


def test_a_pinhole_changes_no_verdict():
    beam = Beam(
        6000,
        Section.symmetric(400, 180, 9, 13, 20),
        "S275",
        (Opening.circle(1500, 0.01),),
        (LineLoad("Q", 9),),
        restraint=Restraint(),
    )
    result = check_beam(beam)
    assert result.status is Status.PASS
    assert_finite(result)


def test_an_upturned_beam_under_upward_load_gives_the_same_result():
    section = Section(500, 9, 180, 14, 240, 18, 10)
    upturned = Section(500, 9, 240, 18, 180, 14, 10)
    openings = (Opening.rectangle(1500, 450, 250, 30), Opening.circle(2200, 280, -20))
    flipped = tuple(replace(opening, eccentricity=-opening.eccentricity) for opening in openings)
    sagging = check_beam(Beam(7000, section, 355, openings, (LineLoad("ULS", 40),), restraint=Restraint()))
    hogging = check_beam(Beam(7000, upturned, 355, flipped, (LineLoad("ULS", -40),), restraint=Restraint()))
    for name in ("shear", "bending", "vierendeel", "post_shear", "post_buckling", "post_bending", "solid_bending"):
        assert hogging.check(name).utilisation == pytest.approx(sagging.check(name).utilisation)
    # Only the top flange is taken as held.
    assert "lateral_torsional" in worst_by_id(hogging).keys() - worst_by_id(sagging).keys()


@pytest.mark.parametrize(("depths", "most"), [(8, 1.05), (15, 1.025)])
def test_a_slope_costs_little_more_than_its_whole_load_taken_square(depths, most):
    """All that acts along the beam is put on every section."""
    span, section = 450 * depths, Section.symmetric(450, 190, 9.4, 14.6, 21)

    def rafter(hole, degrees):
        square, along = 30 * math.cos(math.radians(degrees)), 30 * math.sin(math.radians(degrees))
        loads = LineLoad("ULS", square), AxialLoad("ULS", along * span)
        return Beam(span, section, "S355", (hole,), loads, restraint=Restraint())

    for hole in (Opening.rectangle(span / 2, 500, 270), Opening.rectangle(700, 450, 250), Opening.circle(600, 300)):
        level, *sloping = check_beams([rafter(hole, degrees) for degrees in (0, 5, 10, 17, 30, 45, 60)])
        assert level.load_factor < most * min(result.load_factor for result in sloping)
