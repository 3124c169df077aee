"""The web's distortion in lateral buckling, against finite strips and finite elements."""

import elastic_beams
import numpy as np
import pytest
from beamvoid.checks import (
    Beam,
    EndMoment,
    LineLoad,
    Opening,
    PointLoad,
    Restraint,
    Section,
    Slab,
    Studs,
    Support,
    Web,
    check_beam,
)
from elastic_beams import critical_factors
from lateral_model import undistorted
from scipy.linalg import eigh

E, NU = 210_000.0, 0.3
G, DEEP = E / (2 * (1 + NU)), Section.symmetric(900, 250, 7, 30)
STIFFENED = Web(stiffened=True)  # A sine wave has no distortion at its ends.


def by_finite_strips(s, length, spring=None):
    """The uniform moment at which one sine wave buckles. The web is ten cubic strips, and each flange is a bar.

    With a `spring` on the twist of the top flange, that flange is held and the moment hogs.
    """
    h, t, wave, strips = s.depth - s.top_thickness, s.web_thickness, np.pi / length, 10
    d, rigidity, size = h / strips, E * t**3 / (12 * (1 - NU**2)), 2 * strips + 2
    inertia = s.top_width * s.top_thickness * h**2 / 2 + t * h**3 / 12
    stiffness, geometric, sign = np.zeros((size, size)), np.zeros((size, size)), -1 if spring else 1
    cubics = np.polynomial.Polynomial
    shapes = [cubics([1, 0, -3, 2]), d * cubics([0, 1, -2, 1]), cubics([0, 0, 3, -2]), d * cubics([0, 0, -1, 1])]
    for k in range(strips):
        for root, weight in zip(*np.polynomial.legendre.leggauss(5), strict=True):
            at, own = (root + 1) / 2, slice(2 * k, 2 * k + 4)
            w, slope, curve = (np.array([f.deriv(n)(at) for f in shapes]) / d**n for n in range(3))
            plate = np.outer(curve - wave**2 * w, curve - wave**2 * w)
            plate += (1 - NU) * wave**2 * (2 * np.outer(slope, slope) + np.outer(w, curve) + np.outer(curve, w))
            stiffness[own, own] += weight * d / 2 * rigidity * plate
            geometric[own, own] += (
                weight * d / 2 * sign * ((k + at) * d - h / 2) / inertia * t * wave**2 * np.outer(w, w)
            )
    i_z, i_t = s.top_thickness * s.top_width**3 / 12, (s.top_width - 0.63 * s.top_thickness) * s.top_thickness**3 / 3
    for place, side in ((0, -sign), (size - 2, sign)):
        both = [place, place + 1]
        stiffness[both, both] += E * i_z * wave**4, G * i_t * wave**2
        geometric[both, both] += side * h / 2 / inertia * wave**2 * np.array([s.top_width * s.top_thickness, i_z])
    stiffness[-1, -1] += spring or 0.0
    free = np.delete(np.arange(size), [size - 2] if spring else [])
    return 1 / eigh(geometric[np.ix_(free, free)], stiffness[np.ix_(free, free)], eigvals_only=True)[-1]


def under_uniform_moment(length, sagging, **more):
    return Beam(length, DEEP, 460, (), tuple(EndMoment("ULS", -1e6 * sagging, end) for end in (True, False)), **more)


@pytest.mark.parametrize("length", [7000, 12_000])
def test_a_slender_web_between_heavy_flanges(length):
    """The 5 % that the buckling curves allow for is not counted."""
    (ours,) = critical_factors([under_uniform_moment(length, 1, restraint=Restraint(()), web=STIFFENED)])
    assert 0.98 < 1e6 * ours / by_finite_strips(DEEP, length) < 1.06


def test_a_hogging_beam_under_a_slab():
    slab = Slab(130, 60, 30, (1500, 1500), (Studs(300),), propped=True)
    (ours,) = critical_factors([under_uniform_moment(12_000, -1, slab=slab, restraint=Restraint(), web=STIFFENED)])
    strips = min(by_finite_strips(DEEP, 12_000 / waves, slab.bending_stiffness / 1500) for waves in range(1, 6))
    assert 0.93 < 1e6 * ours / strips < 1.06


def cellular(length, **more):
    cells = tuple(Opening.circle(600 * i, 450) for i in range(1, int(length / 600)))
    section = Section.symmetric(700, 216, 12, 25)
    return Beam(length, section, 355, cells, **{"loads": (LineLoad("ULS", 100),), "restraint": Restraint(())} | more)


def test_it_costs_a_short_beam_much_and_a_long_one_little():
    beams = [cellular(4200), cellular(4200, web=Web(stiffened=True)), cellular(16_800)]
    with undistorted():
        rigid = critical_factors(beams)
    short, stiffened, long = critical_factors(beams) / rigid
    assert short < 0.6 and short < stiffened < 1 and long > 0.98


def test_openings_beside_a_bare_seat_weaken_what_keeps_the_beam_upright():
    """Our shell model buckles at 60.9 kN/m, and peaks at 51.5."""
    cells, seats = (
        tuple(Opening.circle(308 + 568 * i, 395) for i in range(7)),
        (Support(0, seated=True), Support(4024, seated=True)),
    )
    beam = Beam(
        4024, Section.symmetric(650, 256, 12, 26), 440, cells, (LineLoad("ULS", 51.5),), seats, restraint=Restraint(())
    )
    assert 0.75 < critical_factors([beam])[0] * 51.5 / 60.9 < 1.05
    assert not check_beam(beam).check("lateral_torsional").holds


def test_a_slender_web_on_a_bare_seat():
    """Our shell model peaks at 14.6 kN/m."""
    section, seats = Section.symmetric(800, 300, 8, 25), (Support(0, seated=True), Support(8000, seated=True))
    beam = Beam(
        8000, section, 355, (Opening.circle(4000, 250),), (LineLoad("ULS", 14.6),), seats, restraint=Restraint(())
    )
    assert 0.8 < check_beam(beam).load_factor < 1


def test_the_local_buckling_of_a_well_braced_girder_does_not_pass_for_lateral_buckling():
    loads, braces = (PointLoad("ULS", 1e5, 4500),), Restraint(tuple(range(750, 9000, 750)))
    braced = Beam(9000, Section.symmetric(900, 300, 8, 16), 355, (), loads, restraint=braces)
    plastic = 355 * (300 * 16 * 884 + 8 * 868**2 / 4) / (1e5 * 9000 / 4)
    assert np.sqrt(plastic / critical_factors([braced])[0]) < 0.3


def test_few_reference_beams_are_given_more_than_their_buckling_load():
    rows = elastic_beams.read_rows(every=5)
    beams = elastic_beams.beams_of(rows)
    with undistorted():
        assert np.mean(critical_factors(beams) > 1.05) > 0.12
    assert np.mean(critical_factors(beams) > 1.05) < 0.05


def test_a_small_top_flange_over_a_heavy_bottom_one():
    """Our shell model buckles at 20.5 kN/m. The web is too thin to make the bottom flange twist with it."""
    section, holes = Section(533, 10, 150, 12, 300, 25), (Opening.circle(2150, 250),)
    beams = [Beam(8300, section, 355, holes, (LineLoad("ULS", 20.5),), restraint=Restraint(()))]
    assert critical_factors(beams) == pytest.approx(1, abs=0.05)
    with undistorted():
        assert critical_factors(beams) > 1.3
