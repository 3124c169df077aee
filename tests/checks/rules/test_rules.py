"""Rules that no published example reaches, against a calculation by hand or a limiting case."""

import math
from dataclasses import replace

import pytest
from beamvoid.checks import (
    AxialLoad,
    Beam,
    EndMoment,
    LineLoad,
    Opening,
    Options,
    PointLoad,
    Research,
    Restraint,
    Section,
    Shape,
    Status,
    Stiffener,
    Support,
    check_beam,
)

UB = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
LAMBDA_1 = math.pi * math.sqrt(210_000 / 355)
LITERAL = Options(tee_classes="literal")
circle, rectangle = Opening.circle, Opening.rectangle


def check(*openings, loads=(LineLoad("ULS", 10),), section=UB, steel=355, length=8000, method="en1993-1-13", **more):
    options = more.pop("options", Options(method=method))
    return check_beam(
        Beam(length, section, steel, openings, tuple(loads), options=options, **{"restraint": Restraint()} | more)
    )


def exceeded(result):
    return {check.id for check in result.exceeded}


def chi(slenderness, alpha):
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return min(1 / (phi + math.sqrt(phi**2 - slenderness**2)), 1)


@pytest.mark.parametrize(
    ("method", "openings", "broken"),
    [
        ("en1993-1-13", [circle(2000, 366)], set()),  # Within the half millimetre.
        ("en1993-1-13", [circle(2000, 367)], {"limit_height"}),
        ("en1993-1-13", [rectangle(4000, 400, 345)], {"limit_height"}),
        ("en1993-1-13", [rectangle(4000, 510, 200)], {"limit_length"}),
        ("en1993-1-13", [Opening("elongated", 4000, 610, 200)], {"limit_length"}),
        ("en1993-1-13", [Opening("hexagonal", 4000, 460, 300)], {"limit_length"}),
        ("en1993-1-13", [circle(2000, 300, 40)], {"limit_top_tee"}),
        ("en1993-1-13", [rectangle(4000, 700, 300, 25)], {"limit_top_tee"}),
        ("en1993-1-13", [rectangle(4000, 700, 300, -25)], set()),  # A stretched Tee may be shallower.
        ("en1993-1-13", [circle(4000, 300), circle(4325, 300)], {"limit_post"}),
        ("en1993-1-13", [rectangle(4000, 300, 250), circle(4450, 200)], {"limit_post"}),
        ("en1993-1-13", [circle(220, 300)], {"limit_end_post"}),
        ("en1993-1-13", [rectangle(7700, 320, 200)], {"limit_end_post"}),
        ("en1993-1-13", [Opening("rectangular", 4000, 300, 200, corner_radius=5)], {"limit_corner_radius"}),
        ("p355", [rectangle(4000, 400, 330)], {"limit_height"}),
        ("p355", [rectangle(4000, 480, 200)], set()),
        ("p355", [rectangle(1200, 480, 200)], {"limit_length"}),  # In high shear.
        ("p355", [rectangle(4000, 300, 200, -10)], {"limit_tee_ratio"}),
        ("p355", [circle(3800, 300), circle(4200, 300)], set()),
        ("p355", [circle(800, 300), circle(1200, 300)], {"limit_post"}),
        ("p355", [rectangle(500, 200, 200)], {"limit_end_post"}),
        ("p355", [Opening("hexagonal", 4000, 330, 300)], {"caution_shape"}),
    ],
)
def test_limits(method, openings, broken):
    result = check(*openings, loads=[LineLoad("ULS", 3)], method=method)
    assert exceeded(result) == broken
    assert result.check("vierendeel").holds


def test_a_notch_shortens_the_end_post():
    assert check(circle(300, 300)).status is Status.PASS
    notched = check(circle(300, 300), notches=(100, 0))
    assert notched.check("limit_end_post").resistance == 50
    assert notched.status is Status.FAIL


@pytest.mark.parametrize(
    ("more", "caution"),
    [
        ({"steel": "S690"}, "caution_grade"),
        ({"section": Section.symmetric(700, 200, 6.5, 15)}, "caution_slender_web"),
        ({"section": Section.symmetric(457, 320, 9, 10)}, "caution_class_4"),
        ({"loads": [LineLoad("ULS", 5), AxialLoad("ULS", 60e3)]}, "caution_axial_force"),
        ({"loads": [LineLoad("ULS", 5), AxialLoad("ULS", -60e3)]}, "caution_axial_force"),
    ],
)
def test_what_is_outside_the_scope_is_for_review(more, caution):
    result = check(circle(2000, 300), **more)
    assert result.status is Status.REVIEW
    assert caution in exceeded(result)
    assert result.reasons


def test_a_small_axial_force_is_within_scope_and_counts():
    plain, pressed = (
        check(rectangle(2000, 500, 300), loads=[LineLoad("ULS", 15), AxialLoad("ULS", n)]) for n in (0, 40e3)
    )
    assert pressed.status is Status.PASS
    assert pressed.check("vierendeel").resistance < plain.check("vierendeel").resistance


def test_a_point_load_over_an_opening_bends_its_tee():
    result = check(rectangle(4000, 600, 300), loads=[PointLoad("ULS", 200e3, 4000)])
    assert result.check("tee_load").effect == pytest.approx(200 * 0.6 / 8)
    assert "tee_load" in exceeded(result)


def test_high_shear_thins_the_stems():
    result = check(circle(500, 300), loads=[PointLoad("ULS", 512e3, 1000)], length=2000)
    use = 256 / result.check("shear").resistance
    assert result.check("vierendeel").working["t_w,eff,t"] == pytest.approx(9 * (1 - (2 * use - 1) ** 2))


def test_to_the_letter_a_smaller_opening_can_be_weaker_than_a_larger_one():
    small, large = (check(rectangle(2000, 500, height), options=LITERAL).check("vierendeel") for height in (230, 260))
    assert small.resistance < large.resistance


@pytest.mark.parametrize(
    ("rule", "second", "height", "factor"),
    [
        ("simple", circle(2400, 200), 250, 0.5),
        ("simple", circle(2350, 100), 225, 0.5),  # At least three quarters of the larger.
        ("simple", circle(2400, 200, 40), 290, 0.5),
        ("simple", circle(2400, 200, -40), 290, 0.5),
        ("precise", circle(2400, 200, 40), 290, 0.5),
        ("precise", circle(2400, 200, -40), 210, 0.5),  # Lower on the low-shear side, which shortens the strut.
        ("simple", rectangle(2400, 200, 200), 250, 0.6),
    ],
)
def test_ad_419(rule, second, height, factor):
    post = check(circle(2000, 300), second, options=Options(method="p355", unequal_posts=rule)).check("post_buckling")
    assert post.working["λ_wp"] == pytest.approx(math.sqrt(12) * factor * math.hypot(150, height) / (9 * LAMBDA_1))


def test_rectangular_posts_bend_more_when_the_openings_are_high():
    result = check(rectangle(2000, 300, 200, 30), rectangle(2550, 300, 240, 50), options=LITERAL)
    bending = result.check("post_bending")
    assert bending.effect == pytest.approx(0.5 * (220 + 80) * result.check("post_shear").effect / 1000)
    assert bending.resistance == pytest.approx(9 * 250**2 * 355 / 6e6)


def test_a_post_between_unequal_tees_takes_a_moment_only_when_they_need_it():
    section = Section(520, 8, 170, 12, 300, 25, 15, bottom_web_thickness=13)
    light, heavy = (
        check(circle(700, 380), circle(1180, 380), section=section, loads=[LineLoad("ULS", w)]) for w in (1, 45)
    )
    assert heavy.check("post_buckling").effect > heavy.check("post_shear").effect
    assert heavy.check("post_bending").effect > 45 * light.check("post_bending").effect
    assert heavy.check("post_shear").resistance == pytest.approx(100 * 8 * 355 / math.sqrt(3) / 1000)


def test_a_hexagon_lies_between_its_circle_and_its_rectangle():
    shapes = circle(1500, 300), Opening("hexagonal", 1500, 346, 300), rectangle(1500, 346, 300)
    used = [check(shape).check("vierendeel").utilisation for shape in shapes]
    assert used[0] < used[1] < used[2]


def test_a_hexagon_with_upright_sides_is_a_rectangle():
    square = check(Opening("hexagonal", 1500, 400, 300, top_length=400)).check("vierendeel")
    assert square.utilisation == pytest.approx(check(rectangle(1500, 400, 300)).check("vierendeel").utilisation)


def test_a_castellated_post_bends_most_above_its_waist():
    hexagons = [Opening("hexagonal", x, 345, 300, top_length=172) for x in (1500, 1935)]
    result = check(*hexagons)
    force, levels = result.check("post_shear").effect * 1000, range(151)
    worst = max(force * y / ((90 + 173 * y / 150) ** 2 * 9 * 355 / 6) for y in levels)
    assert result.check("post_bending").utilisation == pytest.approx(worst, rel=0.01)


def test_the_radial_method_reaches_the_plain_axial_resistance_where_there_is_no_shear():
    loads = [EndMoment("ULS", -100e6, side) for side in (True, False)]
    radial, plain = (
        check(circle(4000, 330), loads=loads, options=Options(circular=way)) for way in ("radial", "equivalent")
    )
    assert radial.check("vierendeel").basis == "derived"
    assert 0.9 < radial.load_factor / plain.load_factor <= 1.001


def test_p355_designs_for_its_least_actions():
    result = check(rectangle(4000, 400, 300), circle(500, 200), method="p355")
    assert result.check("shear", 1).effect == pytest.approx(0.25 * 40)
    assert result.check("bending", 0).effect == pytest.approx(0.75 * 80)


def test_p355_uses_curve_c_for_welded_posts():
    posts = [
        check(circle(2000, 350), circle(2500, 350), section=Section.symmetric(457, 190, 6, 14, r), method="p355")
        for r in (10, 0)
    ]
    slenderness = math.sqrt(12) * 0.5 * math.hypot(150, 350) / (6 * LAMBDA_1)
    expected = [chi(slenderness, alpha) * 150 * 6 * 0.355 for alpha in (0.21, 0.49)]
    assert [post.check("post_buckling").resistance for post in posts] == pytest.approx(expected)


def test_p355_shear_buckling_runs_out_into_review_and_never_into_a_pass():
    slender = {"section": Section.symmetric(600, 200, 7, 15), "method": "p355", "loads": [LineLoad("ULS", 1)]}
    assert check(rectangle(4000, 400, 300), **slender).check("shear_buckling").holds
    assert exceeded(check(rectangle(4000, 900, 400), **slender)) == {"caution_shear_buckling"}


def test_uniform_moment_gives_the_classical_critical_moment():
    loads = [EndMoment("ULS", -50e6, side) for side in (True, False)]
    buckling = check(loads=loads, section=Section.symmetric(457, 190, 9, 14), restraint=Restraint(())).check(
        "lateral_torsional"
    )
    i_z, i_t = 14 * 190**3 / 6, (2 * (190 - 0.63 * 14) * 14**3 + 429 * 9**3) / 3
    critical = math.pi / 8000 * math.sqrt(210e3 * i_z * (81e3 * i_t + (math.pi / 8000) ** 2 * 210e3 * i_z * 443**2 / 4))
    assert buckling.working["M_cr"] == pytest.approx(critical / 1e6, rel=1e-3)


def test_restraints_help_and_openings_hinder_lateral_buckling():
    def resistance(*openings, at=()):
        return check(*openings, restraint=Restraint(at)).check("lateral_torsional").resistance

    assert resistance(circle(4000, 300)) < resistance() < resistance(at=(4000,))


def test_the_bottom_flange_of_a_cantilever_is_checked():
    result = check(circle(1500, 250), length=5000, supports=(Support(0, True),), loads=[LineLoad("ULS", 40)])
    assert result.max_moment == pytest.approx(500e6)
    assert (result.status, result.governing) == (Status.FAIL, "lateral_torsional")


@pytest.mark.parametrize(
    ("flat", "broken"),
    [
        (Stiffener(60, 8), set()),
        (Stiffener(60, 8, anchorage=100), {"stiffener_anchorage"}),
        (Stiffener(80, 6), {"stiffener_outstand"}),
        (Stiffener(90, 12), {"stiffener_area"}),
        (Stiffener(60, 10, sides=1), {"stiffener_one_sided"}),
    ],
)
def test_stiffeners(flat, broken):
    opening, loads = rectangle(1500, 600, 300), [LineLoad("ULS", 27)]
    assert exceeded(check(opening, loads=loads)) >= {"vierendeel"}
    assert exceeded(check(replace(opening, stiffener=flat), loads=loads)) == broken


def test_without_loads_a_beam_is_for_review_and_gives_its_capacity():
    result = check(rectangle(1500, 500, 300), loads=())
    assert (result.status, result.utilisation, result.load_factor) == (Status.REVIEW, None, None)
    assert {check.kind for check in result.checks} == {"limit"}
    solid = 8 * 1653e3 * 355 / 8000**2  # The tabulated W_pl.
    assert result.solid_share == pytest.approx(result.udl_capacity / solid, rel=0.002)
    assert check(circle(2000, 400), loads=()).status is Status.FAIL


def test_loads_that_are_all_zero_do_not_pass():
    assert check(circle(2000, 300), loads=[LineLoad("ULS", 0)]).status is Status.REVIEW


def test_an_assumed_utilisation_loads_the_solid_beam_that_far():
    result = check(circle(2000, 200), loads=(), assume_utilisation=0.6)
    assert result.check("solid_bending").utilisation == pytest.approx(0.6, rel=1e-3)
    assert result.status is Status.PASS
    assert any("assumed" in note for note in result.notes)


def test_characteristic_loads_are_factored_with_the_own_weight():
    result = check(circle(2000, 200), loads=[LineLoad("G", 5), LineLoad("Q", 7)])
    assert result.max_moment == pytest.approx((1.35 * (5 + 74.3 * 9.81e-3) + 1.5 * 7) * 8e6, rel=1e-3)


def test_yield_strength_steps_down_with_thickness():
    thick = Section.symmetric(457, 190, 10, 17, 10)
    assert check(circle(2000, 200), section=thick, steel="S355").check("shear").working["f_y,t"] == 345


def test_overlapping_openings_are_checked_as_one_rectangle():
    result = check(circle(2000, 200, 50), circle(2100, 100, -100))
    (merged,) = result.beam.openings
    assert (merged.shape, merged.start, merged.end, merged.bottom, merged.top) == (
        Shape.IRREGULAR,
        1900,
        2150,
        -150,
        150,
    )


def test_post_weld_throat():
    result = check(
        circle(1000, 300), circle(1400, 300), steel="S355", options=Options(research=Research(post_weld=True))
    )
    (weld,) = [check for check in result.listed() if check.id == "post_weld"]
    force = result.check("post_shear").effect * 1000
    assert weld.effect == pytest.approx(force * 0.9 * math.sqrt(3) / (2 * 100 * 470 / 1.25))
    assert any("throat" in note for note in result.notes)


def test_a_load_level_of_047_gives_the_600_degrees_of_the_fire_test():
    options = Options(research=Research(critical_temperature=True))
    cold = check(circle(2000, 300), options=options)
    dead = 0.47 * cold.udl_capacity - cold.beam.own_weight
    assert check(circle(2000, 300), loads=[LineLoad("G", dead)], options=options).critical_temperature == pytest.approx(
        600, abs=1
    )
    assert cold.critical_temperature is None


def test_an_opening_keeps_a_webs_depth_from_a_moment_joint():
    loads, options = [LineLoad("ULS", 10), EndMoment("ULS", 40e6, True)], Options(research=Research(moment_joint=True))
    assert exceeded(check(circle(500, 200), circle(7500, 200), loads=loads, options=options)) == {"limit_moment_joint"}
    assert not exceeded(check(circle(550, 200), circle(7600, 200), loads=loads, options=options))


def test_a_large_axial_force_is_also_checked_for_buckling():
    options, loads = Options(research=Research(axial_force=True)), [LineLoad("ULS", 2), AxialLoad("ULS", 600e3)]
    assert check(circle(2000, 200), loads=loads, options=options).status is Status.PASS
    assert exceeded(check(circle(2000, 200), loads=loads, options=options, restraint=Restraint(()))) == {
        "axial_buckling"
    }


def test_point_loads_that_cancel_each_others_shear_are_also_taken_singly():
    loads = [PointLoad(case, size, x) for x in (2000, 4000) for case, size in (("G", 20e3), ("Q", 120e3))]
    result = check(rectangle(3000, 750, 300), loads=loads, length=6000)
    assert (result.status, result.governing) == (Status.FAIL, "vierendeel")
    assert result.check("vierendeel").effect == pytest.approx(1.5 * 120 / 3 * 0.75, rel=0.01)


def test_the_dead_load_on_a_back_span_may_be_at_its_least():
    loads = [LineLoad("G", 4, 0, 12_000), PointLoad("Q", 100e3, 13_000)]
    result = check(circle(6000, 200), loads=loads, length=13_000, supports=(Support(0), Support(12_000)))
    assert result.check("lateral_torsional").combination.startswith("G + 1.5Q")


def test_a_short_heavy_patch_counts_as_a_point_load():
    patch, point = (
        check(rectangle(3000, 600, 300), loads=[load], length=6000)
        for load in (LineLoad("ULS", 1200, 2880, 2980), PointLoad("ULS", 120e3, 2930))
    )
    assert exceeded(patch) >= exceeded(point) == {"tee_load"}


@pytest.mark.parametrize("method", ["en1993-1-13", "p355"])
def test_a_light_hanger_beside_an_opening_does_not(method):
    assert (
        check(circle(2000, 250), loads=[LineLoad("ULS", 10), PointLoad("ULS", 200, 2300)], method=method).status
        == "PASS"
    )


def test_a_narrow_straight_end_post_is_for_review():
    assert exceeded(check(rectangle(200, 200, 340), loads=[LineLoad("ULS", 45)], length=6000)) == {"caution_end_post"}


def test_all_of_the_tees_force_passes_an_end_post_behind_a_notch():
    result = check(circle(375, 300), notches=(150, 0))
    moment = 10 * 375 * (8000 - 375) / 2
    assert result.check("end_post_shear", 0).effect >= moment / 429 / 1000


def test_a_solid_beam_with_a_large_axial_force_is_outside_the_scope():
    assert exceeded(check(loads=[LineLoad("ULS", 1), AxialLoad("ULS", 2000e3)])) == {"caution_axial_force"}


def test_a_notch_where_the_beam_bends_hard_is_for_review():
    cantilever = {"length": 3000, "supports": (Support(0, True),), "loads": [LineLoad("ULS", 30)]}
    assert exceeded(check(circle(1500, 200), notches=(200, 0), **cantilever)) == {"caution_notch"}
    assert not exceeded(check(circle(1500, 200), notches=(0, 200), **cantilever))


def test_p355_keeps_a_point_load_half_a_depth_from_a_stiffened_rectangle():
    """The P355 example prints 229 mm for its first opening."""
    section, hole = Section.symmetric(457, 190.4, 9, 14.5, 10.2), Opening.rectangle(2050, 500, 300)
    openings, options = (replace(hole, stiffener=Stiffener(80, 10)),), Options(method="p355")
    for gap, holds in ((220, False), (235, True)):
        beam = Beam(10_000, section, "S355", openings, (PointLoad("ULS", 5e4, hole.end + gap),), options=options)
        assert check_beam(beam).check("limit_point_load").holds == holds
