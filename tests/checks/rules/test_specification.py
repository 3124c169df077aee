"""Studs, web sidesway and stiffeners by AISC 360, in kips and inches, and rules outside their range."""

from dataclasses import replace

import pytest
from american import AISC, GUIDE_2, design_example
from beamvoid.checks import (
    Beam,
    LineLoad,
    Opening,
    Options,
    PointLoad,
    Restraint,
    Studs,
    Support,
    Web,
    WebStiffener,
    check_beam,
)
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.model.occupant import Occupant, Taken
from beamvoid.checks.model.units import FOOT, INCH, KIP, KSI
from beamvoid.checks.search.curing.cures import find_cures
from beamvoid.checks.search.zoning.zones import Request, permitted_zones
from beamvoid.plugin import check_model
from outside import ROOT

CASES = ROOT / "tests/cases/methods"


def case(name, **changes):
    """With its top flange held, unless it says otherwise."""
    beam = design_example(name, deflection_use=0)
    return replace(beam, **{"restraint": beam.restraint if beam.restraint.is_known else Restraint()} | changes)


def codes(beam):
    return {cause.code for cause in check_beam(beam).causes}


def with_slab(beam, **changes):
    return replace(beam, slab=replace(beam.slab, **changes))


@pytest.mark.parametrize(
    ("name", "status", "code"),
    [
        ("short-cellular-distorts", "FAIL", "solid_fails"),
        ("point-loads-skip-casting", "REVIEW", "casting_load"),
        ("stud-ductility", "REVIEW", "caution_shear_connection"),
        ("stud-outside-scope", "REVIEW", "caution_studs"),
        ("stiffener-inside-opening", "REVIEW", "caution_near_load"),
        ("web-sidesway", "REVIEW", "caution_web_sidesway"),
        ("two-small-holes-as-a-row", "REVIEW", "vierendeel"),
    ],
)
def test_the_cases(name, status, code):
    assert (check_beam(case(name)).status, code in codes(case(name))) == (status, True)


def test_an_octagon_is_outside_the_method_and_has_not_failed(tmp_path):
    (settings := tmp_path / "beamvoid.toml").write_text('[restraint]\ntop = "continuous"\n', encoding="utf-8")
    folder = CASES / "octagonal-castellated"
    (beam,) = check_model(folder / "model.ifc", loads=folder / "loads.csv", settings=settings).beams
    assert beam.status == "REVIEW" and "no rule for this shape" in beam.result.verdict.reason


def test_two_openings_that_overlap_are_their_rectangle_and_may_fail():
    holes = tuple(Opening.rectangle(x, 600, 300) for x in (1500, 2000))
    assert check_beam(Beam(8000, find_section("IPE500"), 355, holes, (LineLoad("ULS", 40),))).status == "FAIL"


def test_a_row_within_the_range_of_the_guide_still_fails():
    row = tuple(Opening.circle((40 + 21 * i) * INCH, 16 * INCH) for i in range(8))
    assert check_beam(case("two-small-holes-as-a-row", openings=row)).status == "FAIL"


def test_a_default_stud_that_is_too_short_is_named_and_taken_both_ways():
    straight = case("default-stud-counts-nothing")
    assert any("height of the studs is 3.74 in" in cause.text for cause in check_beam(straight).causes)
    cambered = replace(straight, options=replace(straight.options, camber=2 * INCH))
    assert (check_beam(cambered).status, check_beam(cambered).causes[0].code) == ("REVIEW", "stud_height")
    assert check_beam(with_slab(cambered, stud_height=4.5 * INCH)).status == "PASS"


def test_a_stated_utilisation_allows_for_studs_that_may_be_taller():
    beam = case("default-stud-counts-nothing", loads=(), assume_utilisation=0.9, framing_known=True)
    beam = with_slab(replace(beam, openings=(Opening.circle(beam.length / 2, 14 * INCH),)), propped=True)
    short, tall = (with_slab(beam, stud_height=inches * INCH, stud_height_known=True) for inches in (3.74, 4.5))
    assert check_beam(beam).utilisation == pytest.approx(max(check_beam(one).utilisation for one in (short, tall)))


def test_any_one_of_the_commentarys_conditions_makes_the_studs_ductile():
    beam = case("stud-ductility")
    dense = with_slab(beam, studs=(Studs(12 * INCH),))  # 17 kip/ft, and 31 % composite.
    heavy = tuple(replace(load, value=2.1 * load.value) for load in beam.loads)
    short = replace(beam, length=30 * FOOT, supports=(), loads=heavy)
    short = with_slab(short, stud_resistance=27 * KIP, studs=(Studs(14 * INCH),))
    light = with_slab(replace(case("composite-beam-i1"), section=find_section("W21X44")), studs=(Studs(14 * INCH),))
    unneeded = replace(beam, loads=(LineLoad("G", 3), LineLoad("Q", 5)))
    for one in (dense, short, light, unneeded):
        assert "caution_shear_connection" not in codes(one)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stud_height": 6 * INCH}, "cover"),
        ({"depth": 4.75 * INCH, "stud_resistance": 17 * KIP}, "concrete above the deck"),
        ({"rib_width": 1.5 * INCH, "rib_pitch": 12 * INCH}, "width of the ribs"),
        ({"fck": 2.5 * KSI}, "strength of the concrete"),
        ({"fck": 7 * KSI, "density": 1800}, "strength of the concrete"),
        ({"studs": (Studs(48 * INCH, 3),)}, "spacing"),
        ({"deck_direction": "parallel", "studs": (Studs(4 * INCH),)}, "spacing"),
    ],
)
def test_the_limits_on_the_slab(changes, words):
    sound = with_slab(case("stud-ductility"), studs=(Studs(12 * INCH),))
    assert codes(sound) == set()
    (cause,) = (c for c in check_beam(with_slab(sound, **changes)).causes if c.code == "caution_studs")
    assert words in cause.text


def sidesway(**changes):
    over = check_beam(case("web-sidesway", **changes)).exceeded
    return next((check.resistance * 1e3 / KIP for check in over if check.id == "caution_web_sidesway"), None)


def test_web_sidesway():
    """A W24×55: h/t_w = 54.6, and 80 kip takes it past its yield moment."""
    plate, ratio = 0.395**3 * 0.505 / (54.6 * 0.395) ** 2, 54.6 / (288 / 7.01)
    assert sidesway() == pytest.approx(0.85 * 480_000 * plate * (1 + 0.4 * ratio**3), rel=0.03)
    lighter = {"loads": (PointLoad("ULS", 60 * KIP, 12 * FOOT),)}
    braced = sidesway(restraint=Restraint((12 * FOOT,)), **lighter)
    assert braced == pytest.approx(0.85 * 960_000 * plate * 0.4 * ratio**3, rel=0.03)
    assert sidesway(**lighter) is None
    # The unbraced length is the longer of the two flanges', and here that of the top one.
    off_centre = {"loads": (PointLoad("ULS", 60 * KIP, 3 * FOOT),)}
    longer = sidesway(restraint=Restraint((3 * FOOT,), (6 * FOOT,)), length=30 * FOOT, supports=(), **off_centre)
    assert longer == pytest.approx(0.85 * 960_000 * plate * 0.4 * (54.6 / (324 / 7.01)) ** 3, rel=0.03)


@pytest.mark.parametrize(("x", "share"), [(15 * FOOT, 1), (0, 0.5)])
def test_a_post_that_stands_over_a_support_buckles_the_web(x, share):
    """J10.5 for a W18×35, with h/t_w = 53.5. Yielding and crippling would allow more."""
    strength = share * 0.9 * 24 * 0.3**2 * (29_000 * 50) ** 0.5 / 53.5 * KIP
    supports = Support(0, seated=True), Support(15 * FOOT), Support(30 * FOOT)
    beam = Beam(30 * FOOT, find_section("W18X35"), "A992", (), (), supports, restraint=Restraint(None, None))

    def under(times, *flats):
        loads = (LineLoad("ULS", 1), PointLoad("ULS", times * strength, x))
        return codes(replace(beam, loads=loads, options=AISC, web=Web(6 * INCH, flats)))

    assert (under(0.96), under(1.04)) == (set(), {"caution_web_bearing"})
    assert under(1.04, WebStiffener(x, 2.5 * INCH, 0.375 * INCH)) == set()


@pytest.mark.parametrize(
    "changes",
    [
        {"restraint": Restraint(None, (12 * FOOT,))},
        {"restraint": Restraint(None, (6 * FOOT, 18 * FOOT))},
        {"web": Web(100, occupants=(Occupant(Taken.CONNECTION, 3600, 3700, -100, 280, -1000, 1000),))},
        {"web": Web(100, (WebStiffener(12 * FOOT, 3.25 * INCH, 0.5 * INCH),))},
    ],
)
def test_what_prevents_sidesway(changes):
    assert sidesway(**changes) is None


@pytest.mark.parametrize(
    ("x", "width", "thickness", "clears"),
    [(120, 3, 0.375, True), (117, 3, 0.375, False), (120, 0.25, 0.1, False), (120, 3, 0.125, False)],
)
def test_a_stiffener_must_be_there_and_able(x, width, thickness, clears):
    web = Web(6 * INCH, (WebStiffener(x * INCH, width * INCH, thickness * INCH),))
    assert ("caution_near_load" not in codes(case("stiffener-inside-opening", web=web))) == clears


@pytest.mark.parametrize("options", [AISC, Options(), Options("p355")], ids=lambda options: options.method)
def test_a_composite_cantilever_has_the_limits_of_bare_steel(options):
    """Its bottom Tee is 0.13 of the depth, which Design Guide 2 allows only where a slab acts."""
    sagging = replace(GUIDE_2["3"][0], options=replace(options, deflection_use=0))
    sagging = replace(sagging, openings=(Opening.rectangle(100 * INCH, 16 * INCH, 11 * INCH, -2.1 * INCH),))
    hogging = replace(sagging, length=150 * INCH, supports=(Support(0, True),), restraint=Restraint(None, None))
    assert codes(hogging) == codes(replace(hogging, slab=None))
    assert ("caution_proportions" in codes(hogging) - codes(sagging)) == (options is AISC)


def test_what_a_search_offers_under_snow_of_no_stated_edition_passes():
    options = replace(AISC, total_deflection_ratio=50, imposed_deflection_ratio=50)
    hole = Opening.rectangle(50 * INCH, 20 * INCH, 11 * INCH)
    beam = Beam(30 * FOOT, find_section("W18X55"), "A992", (hole,), restraint=Restraint(), options=options)
    snowy = replace(beam, loads=(LineLoad("S", 1.02 * check_beam(beam).udl_capacity),))
    offered = [remedy.opening for remedy in find_cures([check_beam(snowy)])[0].remedies[0]]
    (zones,) = permitted_zones([Request(replace(snowy, openings=()), replace(hole, height=9 * INCH))])
    offered += [replace(hole, x=x, height=9 * INCH) for ends in zones.ranges for x in ends]
    assert len(offered) > 2
    assert {check_beam(replace(snowy, openings=(opening,))).status for opening in offered} == {"PASS"}
