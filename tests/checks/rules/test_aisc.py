"""The American rules that no example reaches, against a calculation by hand in kips and inches."""

import math
from dataclasses import replace

import pytest
import random_beams
from american import AISC, GUIDE_2, GUIDE_31, KIP_INCH, KLF, factored, shape
from beamvoid.checks import (
    Beam,
    LineLoad,
    Opening,
    Options,
    PointLoad,
    Restraint,
    Shape,
    Stiffener,
    Support,
    Web,
    check_beam,
    check_beams,
)
from beamvoid.checks.forces.combinations import Role, combinations
from beamvoid.checks.model.steel import find_grade
from beamvoid.checks.model.units import INCH, KIP, KSI
from beamvoid.checks.rules.aisc.slab import stud_strength
from beamvoid.checks.search.curing.cures import find_cures
from beamvoid.checks.search.zoning.zones import Request, permitted_zones
from hypothesis import given, settings

W18 = shape(18.11, 7.53, 0.63, 0.39, 112)
MOMENT, KIPS = KIP_INCH / 1e6, KIP / 1e3


def hole(x, length, height, **more):
    return Opening(
        Shape.RECTANGULAR if length != height else Shape.CIRCULAR, x * INCH, length * INCH, height * INCH, **more
    )


def beam(*openings, load=1.0, **more):
    return Beam(
        360 * INCH,
        W18,
        50 * KSI,
        openings,
        **{"restraint": Restraint(), "loads": (LineLoad("ULS", load * KLF),), "options": AISC} | more,
    )


def codes(one):
    return {cause.code for cause in check_beam(one).causes}


def test_the_cubic_interaction_of_a_plain_opening():
    result = check_beam(beam(hole(90, 16, 9, eccentricity=INCH), load=2))
    moment = 0.9 * 50 * (112 - 9 * 0.39 * (9 / 4 + 1))
    shear = 0.9 * sum(50 * 0.39 * s / math.sqrt(3) * math.sqrt(6) / (16 / s + math.sqrt(3)) for s in (3.555, 5.555))
    assert result.check("bending").resistance / MOMENT == pytest.approx(moment, rel=0.003)
    assert result.check("interaction").utilisation == pytest.approx(
        ((2025 / moment) ** 3 + (15 / shear) ** 3) ** (1 / 3), rel=0.003
    )


@pytest.mark.parametrize("e", [0, 1, 2.5])
def test_the_moment_with_bars_is_that_of_the_guides_two_formulas(e):
    area, lost = 0.75, 9 * 0.39 - 1.5
    modulus = (
        112 - 0.39 * (81 / 4 + 9 * e - e**2) + area * 9 if 0.39 * e < area else 112 - lost * (9 / 4 + e - area / 0.78)
    )
    barred = hole(90, 16, 9, eccentricity=e * INCH, stiffener=Stiffener(2 * INCH, 0.375 * INCH, 1))
    assert check_beam(beam(barred)).check("bending").resistance / MOMENT == pytest.approx(45 * modulus, rel=0.005)


def test_the_composite_moment_is_that_of_the_guides_formula():
    area, force = 13.0 - 11 * 0.35, 9 * 21
    pressed, depth = (area - force / 36) / 2, force / (0.85 * 3 * 108)
    moment = 36 * (area * 20.66 / 2 - pressed**2 / 6.5) + force * (4 - depth / 2)
    assert check_beam(GUIDE_2["3"][0]).check("bending").resistance / MOMENT == pytest.approx(0.85 * moment, rel=0.01)


def test_a_circle_is_a_rectangle_of_045_by_09_in_shear_and_a_small_one_is_capped():
    circle, rectangle, small = (
        check_beam(beam(o)).check("shear") for o in (hole(90, 12, 12), hole(90, 5.4, 10.8), hole(90, 2, 2))
    )
    assert circle.resistance == pytest.approx(rectangle.resistance)
    assert small.resistance / KIPS == pytest.approx(0.9 * 2 / 3 * 50 * 0.39 * 18.11 / math.sqrt(3), rel=1e-3)


@pytest.mark.parametrize(
    ("one", "code"),
    [
        (beam(hole(90, 14, 13)), "caution_proportions"),
        (beam(hole(90, 20, 6)), "caution_proportions"),
        (beam(hole(20, 10, 8)), "caution_spacing"),
        (beam(hole(90, 12, 9), hole(108, 12, 9)), "caution_spacing"),
        (beam(hole(90, 10, 10), hole(110, 10, 10)), "caution_spacing"),
        (beam(hole(90, 12, 12), hole(102.5, 12, 12)), "caution_proportions"),
        (beam(hole(90, 12, 9, corner_radius=0.25 * INCH)), "caution_detail"),
        (beam(hole(180, 12, 9, stiffener=Stiffener(2 * INCH, 0.375 * INCH, 1))), "caution_detail"),
        (beam(hole(90, 12, 9), loads=(PointLoad("ULS", 8 * KIP, 100 * INCH),)), "caution_near_load"),
        (replace(beam(hole(90, 12, 9)), steel="A913 Gr 70"), "caution_grade"),
    ],
)
def test_what_neither_guide_covers_needs_review_and_does_not_fail(one, code):
    assert (check_beam(one).status, code in codes(one)) == ("REVIEW", True)


def test_a_bearing_stiffener_allows_a_load_beside_an_opening_but_not_over_it():
    beside, over = (
        beam(hole(90, 12, 9), loads=(PointLoad("ULS", 8 * KIP, x * INCH),), web=Web(stiffened=True)) for x in (100, 92)
    )
    assert (codes(beside), codes(over)) == (set(), {"caution_near_load"})


def test_the_guide_is_chosen_for_each_opening_and_named():
    result = check_beam(beam(hole(60, 12, 9), *(hole(150 + 16 * i, 12, 12) for i in range(3))))
    assert result.status == "PASS"
    assert "Guide 2" in result.check("interaction", 0).clause and "Guide 31" in result.check("vierendeel", 2).clause
    assert any("Design Guide 31 is used for openings 2 to 4" in note for note in result.notes)


def test_a_rule_from_memory_is_marked():
    result = check_beam(GUIDE_2["4"][0])
    assert result.check("bending").basis == "unconfirmed" and any("unconfirmed: " in note for note in result.notes)
    assert check_beam(GUIDE_2["1"][0]).check("bending").basis == "second-hand"


@pytest.mark.parametrize(("braces", "published"), [((120, 240), 305), ((), None)])
def test_lateral_buckling_is_that_of_chapter_f_or_less(braces, published):
    """A W18×50 of 35 ft, braced at its third points, has 305 kip-ft in the AISC design examples (from memory)."""
    held = Restraint(tuple(x * 35 / 30 * INCH for x in braces))
    options = replace(AISC, load_height="shear_centre")
    one = Beam(
        420 * INCH,
        shape(18.0, 7.5, 0.57, 0.355, 101),
        50 * KSI,
        (),
        (LineLoad("ULS", KLF),),
        restraint=held,
        options=options,
    )
    strength = check_beam(one).check("lateral_torsional").resistance / MOMENT / 12
    ratio = 420 / 1.98
    elastic = (
        0.9 * 1.14 * math.pi**2 * 29_000 / ratio**2 * math.sqrt(1 + 0.078 * 1.24 / (88.9 * 17.4) * ratio**2) * 88.9 / 12
    )
    assert 0.95 < strength / (published or elastic) < 1.01


def test_the_combinations_are_those_of_asce_7():
    loads = tuple(LineLoad(case, value) for case, value in (("G", 5), ("Q", 5), ("S", 2), ("W", -3)))
    names = {c.name for c in combinations(beam(loads=loads)) if c.role is Role.STRENGTH}
    assert names >= {"1.4D", "1.2D + 1.6L + 0.3S", "1.2D + S + L", "1.2D + S + 0.5W", "1.2D + W + L + 0.3S", "0.9D + W"}
    assert not any("1.6L" in name and "W" in name for name in names)
    older = beam(loads=loads, options=replace(AISC, asce_edition="7-16"))
    assert "1.2D + 1.6S + L" in {c.name for c in combinations(older)}


def test_the_strength_of_a_stud():
    slab = replace(
        GUIDE_31["4.3"].slab, stud_resistance=None, stud_diameter=0.75 * INCH, stud_height=4 * INCH, stud_fu=65 * KSI
    )
    solid = replace(slab, deck_height=0)
    assert [stud_strength(one, 1) / KIP for one in (slab, solid)] == pytest.approx([17.2, 21.0], rel=0.005)


@pytest.mark.parametrize(
    ("name", "ksi"),
    [("A572Gr60", 60), ("ASTM A572 Gr. 42", 42), ("A913Gr65", 65), ("A709 Gr 50W", 50), ("A992Fy50", 50)],
)
def test_american_grades(name, ksi):
    assert find_grade(name).fy(50) / KSI == pytest.approx(ksi, rel=0.002)


@pytest.mark.parametrize(
    "one", [GUIDE_2["3"][0], GUIDE_2["4"][0], *(factored(GUIDE_31[name]) for name in ("4.3", "4.4"))]
)
def test_the_composite_examples_are_within_a_quarter_by_the_european_method(one):
    american, european = check_beams([one, replace(one, options=Options())])
    assert european.udl_capacity == pytest.approx(american.udl_capacity, rel=0.25)


def test_remedies_and_zones_are_in_whole_inches_and_stock_bars_and_pass():
    weak = beam(hole(50, 20, 11), load=2.6, options=replace(AISC, units="us", deflection_use=0))
    found = find_cures([check_beam(weak)])[0].remedies
    assert {remedy.kind for remedy in found[0]} == {"move", "resize", "stiffen"}
    for remedy in found[0]:
        o, flat = remedy.opening, remedy.opening.stiffener
        sizes = [o.x, o.length, o.height, *((8 * flat.width, 16 * flat.thickness, flat.anchorage) if flat else ())]
        assert [size / INCH for size in sizes] == pytest.approx([round(size / INCH) for size in sizes])
        assert check_beam(replace(weak, openings=(o,))).status == "PASS"
    (zones,) = permitted_zones([Request(replace(weak, openings=()), hole(0, 20, 11))])
    edge = zones.ranges[0][0] / INCH
    assert [check_beam(replace(weak, openings=(hole(x, 20, 11),))).status == "PASS" for x in (edge - 1, edge)] == [
        False,
        True,
    ]


def test_a_hogging_opening_gets_no_help_from_the_slab():
    one = replace(GUIDE_2["3"][0], length=150 * INCH, supports=(Support(0, True),), restraint=Restraint(None, None))
    assert (
        check_beam(one).check("interaction").utilisation
        == check_beam(replace(one, slab=None)).check("interaction").utilisation
    )


@settings(max_examples=15)
@given(random_beams.beams())
def test_a_mirrored_beam_is_the_same_and_more_load_is_never_better(one):
    one = replace(random_beams.as_design_loads(one), options=AISC)
    same, mirror, more = check_beams([one, random_beams.mirrored(one), random_beams.as_design_loads(one, 1.2)])
    assert mirror.utilisation == pytest.approx(same.utilisation, rel=0.01)
    assert more.utilisation >= same.utilisation and more.status.severity >= same.status.severity


@pytest.mark.parametrize(("share", "expected"), [(0.3, ["PASS"] * 3), (0.85, ["REVIEW", "PASS", "FAIL"])])
def test_snow_of_an_unstated_edition_is_taken_both_ways(share, expected):
    options = replace(AISC, total_deflection_ratio=50, imposed_deflection_ratio=50)
    one = beam(hole(50, 20, 11), options=options)
    snowy = replace(one, loads=(LineLoad("S", share * check_beam(one).udl_capacity),))
    found = check_beams([replace(snowy, options=replace(options, asce_edition=e)) for e in (None, "7-22", "7-16")])
    assert [result.status for result in found] == expected
    assert ("snow_edition" in {cause.code for cause in found[0].causes}) == (expected[0] == "REVIEW")
