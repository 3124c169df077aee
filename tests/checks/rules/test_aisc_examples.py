"""Every figure of the examples of AISC Design Guides 2 and 31 that follows from their own equations, within 2 %."""

from dataclasses import replace
from functools import cache

import pytest
from american import GUIDE_2, GUIDE_31, KIP_INCH, KLF, factored
from beamvoid.checks import LineLoad, check_beam
from beamvoid.checks.model.units import INCH, KIP
from beamvoid.checks.rules.aisc import deflection

KIPS, MOMENT, SQUARE, FOURTH = KIP / 1e3, KIP_INCH / 1e6, INCH**2, INCH**4 / 1e4


@pytest.mark.parametrize("name", GUIDE_2)
def test_shear_strength_at_a_separate_opening(name):
    beam, published = GUIDE_2[name]
    assert check_beam(beam).check("shear").resistance / KIPS == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize(
    ("name", "symbol", "published"), [("1", "s,t", 8.785), ("1", "s,b", 4.785), ("3", "s,t", 4.83)]
)
def test_depths_of_the_tees(name, symbol, published):
    assert check_beam(GUIDE_2[name][0]).check("shear").working[symbol] / INCH == pytest.approx(published, rel=0.002)


@cache
def result(name, allowable=False):
    """Allowable stress is D + L against the nominal strength over 1.67, or 1.5 (D + L) against 0.9 of it."""
    return check_beam(factored(GUIDE_31[name], *(0.9 * 1.67,) * 2) if allowable else factored(GUIDE_31[name]))


def greatest(name, id, symbol, allowable=False):
    return max(check.working[symbol] for check in result(name, allowable).checks if check.id == id)


@pytest.mark.parametrize(
    ("name", "id", "symbol", "unit", "published"),
    [
        ("4.1", "post_buckling", "θ", 1, 59.3),
        ("4.1", "vierendeel", "U,f,t", 1, 0.741),
        *(
            (name, id, symbol, unit, published)
            for id, symbol, unit, *values in (
                ("vierendeel", "A,t", SQUARE, 4.7, 4.82),
                ("vierendeel", "A,b", SQUARE, 6.22, 6.46),
                ("vierendeel", "M_n,t", MOMENT, 143, 163),
                ("vierendeel", "M_n,b", MOMENT, 165, 201),
                ("vierendeel", "U,t", 1, 0.549, 0.631),
                ("vierendeel", "U,b", 1, 0.858, 0.861),
                ("vierendeel", "V_nc", KIPS, 9.85, None),
                ("post_shear", "V_h", KIPS, 36.3, 38.9),
                ("post_shear", "φV_n", KIPS, 84.0, 84.0),
                ("post_buckling", "M_u", MOMENT, 352, 363),
                ("post_buckling", "θ", 1, 60.4, None),
                ("post_buckling", "M_p,t", MOMENT, 1580, None),
                ("post_buckling", "M_e,t", MOMENT, None, 1130),
                ("post_buckling", "r,t", 1, 0.476, None),
                ("post_buckling", "r,b", 1, 0.471, None),
                ("post_buckling", "φM_n", MOMENT, 677, None),
                ("shear", "V_n,t", KIPS, 57.8, 49.9),
                ("shear", "V_n,b", KIPS, 66.8, 60.1),
                ("solid_shear", "V_n", KIPS, 242, 242),
            )
            for name, published in zip(("4.3", "4.4"), values, strict=True)
            if published
        ),
    ],
)
def test_a_figure_of_a_row(name, id, symbol, unit, published):
    assert greatest(name, id, symbol) / unit == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize(
    ("name", "symbol", "published"),
    [
        ("4.1", "U,f,t", 0.815),
        ("4.3", "U,t", 0.586),
        ("4.3", "U,b", 0.911),
        ("4.4", "U,t", 0.674),
        ("4.4", "U,b", 0.915),
    ],
)
def test_the_same_tees_by_allowable_stress(name, symbol, published):
    assert greatest(name, "vierendeel", symbol, True) == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize(("name", "force", "strength"), [("4.3", 25.5, 450), ("4.4", 27.3, None)])
def test_the_same_posts_by_allowable_stress(name, force, strength):
    post = check_beam(factored(GUIDE_31[name], 1, 1)).check("post_buckling")
    assert post.working["V_h"] / KIPS == pytest.approx(force, rel=0.02)
    assert not strength or post.resistance / 0.9 / 1.67 / MOMENT == pytest.approx(strength, rel=0.02)


@pytest.mark.parametrize(
    ("name", "symbol", "published"),
    [
        ("4.3", "P_r,b", {0: 25.3, 3: 123}),
        ("4.4", "P_r,b", {0: 26.9, 3: 131}),
        ("4.3, 30 studs", "P_r,b", dict(enumerate((26.8, 64.6, 98.2, 127)))),
        ("4.3, 30 studs", "P_r,t", dict(enumerate((8.43, 17.9, 23.1, 24.0)))),
    ],
)
def test_forces_in_the_tees(name, symbol, published):
    forces = {n: result(name).check("vierendeel", n).working[symbol] / KIPS for n in published}
    assert forces == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize(("name", "published"), [("4.3", 28.4), ("4.4", 27.8)])
def test_distance_between_the_tees(name, published):
    bare = check_beam(replace(factored(GUIDE_31[name]), slab=None))
    assert bare.check("vierendeel").working["d_effec"] / INCH == pytest.approx(published, rel=0.02)


def test_deflections(monkeypatch):
    both, virtual = deflection.deflections, deflection._ByVirtualWork

    def by_the_guide(beam, name):
        """The greater of its figure and that by virtual work counts, so the second is left out."""
        greater = check_beam(beam).check(name).effect
        with monkeypatch.context() as patch:
            patch.setattr(deflection, "deflections", lambda batch, kind: () if kind is virtual else both(batch, kind))
            found = check_beam(beam).check(name)
        assert found.effect <= greater < 1.15 * found.effect
        return found

    roof = by_the_guide(GUIDE_31["4.1"], "deflection_imposed")
    floor = by_the_guide(GUIDE_31["4.3"], "deflection_imposed")
    bare = replace(GUIDE_31["4.3"], slab=None, loads=(LineLoad("SLS", 0.44 * KLF), LineLoad("ULS", 1)))
    wet = by_the_guide(bare, "deflection")
    assert 480 * INCH / roof.effect == pytest.approx(430, rel=0.02)
    assert (floor.effect / INCH, floor.working["I"] / FOURTH) == pytest.approx((0.749, 5740), rel=0.02)
    assert (wet.effect / INCH, wet.working["I"] / FOURTH) == pytest.approx((1.09, 2180), rel=0.02)


def test_the_cellular_post_follows_the_guides_equations_and_not_its_printed_ratio():
    """The example prints 0.466, which its own coefficients do not give."""
    assert greatest("4.4", "post_buckling", "r,t") == pytest.approx(0.437, rel=0.005)


def test_twisting_of_a_tee_counts_though_the_guides_table_leaves_it_out():
    assert result("4.1").check("vierendeel").utilisation > 1.05 * greatest("4.1", "vierendeel", "U,f,t")
