"""Lateral buckling of the whole beam, against closed forms and an independent model."""

import math
from dataclasses import replace

import numpy as np
import pytest
from beamvoid.checks import (
    Beam,
    EndMoment,
    LineLoad,
    Options,
    PointLoad,
    Restraint,
    Section,
    Slab,
    Studs,
    Support,
    Web,
    WebStiffener,
    check_beam,
)

model = pytest.importorskip("lateral_model")
E, G, L = 210_000.0, 81_000.0, 8000.0
EQUAL, UNEQUAL = Section.symmetric(457, 190, 9, 14), Section(600, 9, 260, 20, 160, 14)
FREE, AT_CENTRE = Restraint(()), Options(load_height="shear_centre")


@pytest.fixture(autouse=True)
def _undistorted():
    """The closed forms and the model are for a section that keeps its shape."""
    with model.undistorted():
        yield


def factor(beam):
    return check_beam(beam).check("lateral_torsional").working["α_cr"]


def uniform_moment(section, sagging, **more):
    return Beam(
        L,
        section,
        355,
        (),
        tuple(EndMoment("ULS", -1e6 * sagging, end) for end in (True, False)),
        **{"restraint": Restraint()} | more,
    )


@pytest.mark.parametrize("sagging", [1, -1])
@pytest.mark.parametrize("section", [EQUAL, UNEQUAL])
def test_uniform_moment_between_forks(section, sagging):
    i_z, i_w, i_t, beta, *_ = model.constants(section)
    euler, wagner = math.pi**2 * E * i_z / L**2, sagging * beta / 2
    critical = euler * (wagner + math.sqrt(wagner**2 + i_w / i_z + G * i_t / euler))
    assert factor(uniform_moment(section, sagging, restraint=FREE)) == pytest.approx(critical / 1e6, rel=0.005)


def test_uniform_hogging_about_a_held_top_flange():
    i_z, i_w, i_t, _, arm, _ = model.constants(EQUAL)
    critical = (G * i_t + math.pi**2 * E * (i_w + i_z * arm**2) / L**2) / (2 * arm)
    assert factor(uniform_moment(EQUAL, -1)) == pytest.approx(critical / 1e6, rel=0.005)


def test_a_slab_with_studs_resists_twist():
    slab = Slab(130, 60, 30, (1500, 1500), (Studs(300),), propped=True)
    working = check_beam(uniform_moment(EQUAL, -1, slab=slab)).check("lateral_torsional").working
    i_z, i_w, i_t, _, arm, _ = model.constants(EQUAL)
    waves = [(math.pi * n / L) ** 2 for n in range(1, 6)]
    spring = 1e3 / (1 / working["k_θ"] + 1 / working["k_w"])
    critical = min(G * i_t + k * E * (i_w + i_z * arm**2) + spring / k for k in waves) / (2 * arm)
    assert working["α_cr"] == pytest.approx(critical / 1e6, rel=0.005)
    loose = factor(uniform_moment(EQUAL, -1, slab=replace(slab, studs=())))
    assert working["α_cr"] > 1.5 * loose == pytest.approx(1.5 * factor(uniform_moment(EQUAL, -1)))


@pytest.mark.parametrize(
    ("load", "supports", "coefficient"),
    [
        (PointLoad("ULS", 1.0, L / 2), (), 16.94),
        (LineLoad("ULS", 1 / L), (), 28.3),
        (PointLoad("ULS", 1.0, L), (Support(0, True),), 4.013),
    ],
)
def test_the_classical_loads_of_a_narrow_beam(load, supports, coefficient):
    """Timoshenko and Gere, Theory of Elastic Stability. The section is so shallow that its warping is nothing."""
    section = Section.symmetric(16, 8, 3, 4)
    i_z, _, i_t, *_ = model.constants(section)
    beam = Beam(L, section, 355, (), (load,), supports, restraint=FREE, options=AT_CENTRE)
    assert factor(beam) == pytest.approx(coefficient * math.sqrt(E * i_z * G * i_t) / L**2, rel=0.02)


def test_random_slender_beams_agree_with_finite_differences():
    critical, allowed = model.shares_of_due(list(model.slender_beams(32, seed=1)))
    assert np.sum(np.isfinite(critical)) > 20
    assert np.nanmax(np.abs(critical - 1)) < 0.02
    assert allowed.max() < 1.1
    assert np.mean(allowed >= 0.85) >= 0.9


def test_the_mode_is_held_where_the_flanges_are():
    beam = Beam(L, EQUAL, 355, (), (LineLoad("ULS", 10),), restraint=Restraint((3000,)))
    x, top, bottom = map(np.array, check_beam(beam).buckling_mode)
    assert top[np.isin(x, (0, 3000, L))].tolist() == [0, 0, 0]
    assert (x[top.argmax()] > 3000, top.max(), bottom[x == 3000] != 0) == (True, 1, True)


def test_a_beam_whose_compressed_flange_is_held_needs_no_solve():
    assert check_beam(Beam(L, EQUAL, 355, (), (LineLoad("ULS", 10),), restraint=Restraint())).buckling_mode is None


def test_a_hinge_leaves_each_span_to_buckle_alone():
    one = Beam(L, EQUAL, 355, (), (LineLoad("ULS", 10),), restraint=FREE)
    two = replace(one, length=1.5 * L, supports=(Support(0), Support(L, hinged=True), Support(1.5 * L)))
    assert factor(two) == pytest.approx(factor(one), rel=1e-3)


@pytest.mark.parametrize("load", [PointLoad("ULS", 1e5, 4000), LineLoad("ULS", 40)])
def test_a_cantilever_that_is_held_only_at_the_bottom_tips_over(load):
    beam = Beam(4000, EQUAL, 355, (), (load,), (Support(0, True),), restraint=Restraint((), None))
    assert factor(beam) == pytest.approx(model.critical_factor(beam)[0], rel=0.005)


def test_so_does_the_same_one_upside_down():
    down = Beam(
        4000,
        EQUAL,
        355,
        (),
        (PointLoad("ULS", 1e5, 4000),),
        (Support(0, True),),
        options=AT_CENTRE,
        restraint=Restraint(),
    )
    up = replace(down, loads=(PointLoad("ULS", -1e5, 4000),))
    assert factor(up) == pytest.approx(factor(replace(down, restraint=Restraint((), None))))


def test_a_slab_resists_twist_only_where_it_has_studs():
    def with_studs(*studs):
        slab = Slab(130, 60, 30, (1500, 1500), studs, propped=True)
        return factor(
            Beam(4000, EQUAL, 355, (), (PointLoad("ULS", 1e5, 4000),), (Support(0, True),), slab, restraint=Restraint())
        )

    assert with_studs(Studs(300, end=300)) == pytest.approx(with_studs(), rel=1e-3)
    assert with_studs(Studs(300)) > 1.05 * with_studs()


@pytest.mark.parametrize(("inner", "reactions", "webs"), [(8000, (40e3, 40e3), 1), (6000, (80e3 / 3, 160e3 / 3), 2)])
def test_a_bare_seat_is_no_fork(inner, reactions, webs):
    supports = Support(0, seated=True), Support(inner, seated=True)
    beam = Beam(L, EQUAL, 355, (), (LineLoad("ULS", 10),), supports, restraint=FREE)
    spring = math.sqrt(3 * E * 9**3 / (12 * 0.91) / 443 * G * (190 - 0.63 * 14) * 14**3 / 3)
    # The judge's lever is half the depth. A web that bends as a cubic adds a fifth of the whole.
    seats = {0: (spring, 1.4 * reactions[0]), inner: (webs * spring, 1.4 * reactions[1])}
    assert factor(beam) == pytest.approx(model.critical_factor(beam, seats=seats)[0], rel=0.005)
    on_forks = factor(replace(beam, supports=(Support(0), Support(inner))))
    assert factor(beam) < 0.9 * on_forks
    flats = tuple(WebStiffener(x, 80, 10) for x in (50, inner))
    for held in ({"web": Web(stiffened=True)}, {"web": Web(stiffeners=flats)}, {"restraint": Restraint((0, inner))}):
        assert factor(replace(beam, **held)) == pytest.approx(on_forks)
