"""The choices that national annexes make, against hand calculations for a simple span under uniform loads."""

import math
from dataclasses import replace

import pytest
from beamvoid.checks import Beam, LineLoad, Opening, Restraint, check_beam
from beamvoid.checks.forces.alternatives import alternatives_of
from beamvoid.checks.forces.factors import factors_of
from beamvoid.checks.model.catalogue import find_section
from beamvoid.plugin import InputError, check_model
from beamvoid.plugin.inputs.matching import Names
from beamvoid.plugin.inputs.settings.reading import read_settings
from framed import HELD
from ifc_builder import Model
from pytest import approx

SPAN, SECTION = 8000.0, find_section("457x191x74")
OWN = SECTION.area * 7850e-9 * 9.81
SLAB = {"depth_mm": 130, "deck_height_mm": 0, "fck": 30, "stud_spacing_mm": 300, "propped": True}
SLAB |= {"beam_spacing_mm": 2000}
AB = {"combination": "6.10ab", "category": "B"}


def checked(loads, **tables):
    settings = read_settings(tables)
    given = [LineLoad(case, value - OWN * (case == "G")) for case, value in loads.items()]
    beam = Beam(SPAN, SECTION, "S355", (Opening.circle(3000, 200),), tuple(given), restraint=Restraint())
    return check_beam(replace(beam, options=settings.options, slab=settings.make_slab()))


def step(result, symbol):
    return next(s.value for check in result.checks for s in check.working.steps() if s.symbol == symbol)


@pytest.mark.parametrize(
    ("factors", "loads", "design"),
    [
        ({}, {"G": 20, "Q": 10}, 1.35 * 20 + 1.5 * 10),
        ({"combination": 6.10, "xi": 0.85}, {"G": 20, "Q": 10}, 1.35 * 20 + 1.5 * 10),
        # With ξ = 0.925, 6.10a governs once G is more than 4.44 Q.
        (AB | {"xi": 0.925}, {"G": 20, "Q": 10}, 0.925 * 1.35 * 20 + 1.5 * 10),
        (AB | {"xi": 0.925}, {"G": 25, "Q": 5}, 1.35 * 25 + 1.5 * 0.7 * 5),
        (AB, {"G": 20, "Q": 10}, 0.85 * 1.35 * 20 + 1.5 * 10),
        (AB, {"G": 20}, 1.35 * 20),
        ({"combination": "6.10ab"}, {"G": 20, "Q": 10}, 1.35 * 20 + 1.5 * 10),  # It may be storage.
        ({"combination": "6.10ab", "psi_imposed": 0.7}, {"G": 25, "Q": 5}, 1.35 * 25 + 1.5 * 0.7 * 5),
        (AB | {"category": "E"}, {"G": 20, "Q": 10}, 1.35 * 20 + 1.5 * 10),
        (AB | {"category": "h"}, {"G": 20, "Q": 1}, 1.35 * 20),
        (AB | {"category": "H", "psi_imposed": 0.7}, {"G": 20, "Q": 1}, 1.35 * 20 + 1.5 * 0.7),
        (AB, {"G": 5, "Q": 4, "S": 8}, 0.85 * 1.35 * 5 + 1.5 * 8 + 1.5 * 0.7 * 4),
        (AB, {"G": 30, "Q": 2, "S": 2, "W": 1}, 1.35 * 30 + 1.5 * (0.7 * 2 + 0.5 * 2 + 0.6 * 1)),
        ({"combination": "6.10ab_permanent"}, {"G": 25, "Q": 5}, 0.85 * 1.35 * 25 + 1.5 * 5),
        ({"combination": "6.10ab_permanent"}, {"G": 25, "Q": 2}, 1.35 * 25),
        ({"k_fi": 1.1}, {"G": 20, "Q": 10}, 1.1 * (1.35 * 20 + 1.5 * 10)),
        (AB | {"K_FI": 0.9}, {"G": 25, "Q": 5}, 0.9 * (1.35 * 25 + 1.5 * 0.7 * 5)),
        # Neither ξ nor K_FI touches a dead load that holds a roof down.
        (AB | {"k_fi": 1.1}, {"G": 4, "W": -12}, 1.1 * 1.5 * 12 - 4),
        (AB | {"k_fi": 1.1}, {"ULS": 30}, 30),
    ],
)
def test_the_design_load(factors, loads, design):
    assert checked(loads, factors=factors).max_moment == approx(design * SPAN**2 / 8, rel=1e-6)


def test_a_beam_that_holds_only_if_it_carries_no_storage_waits_to_be_told():
    # At its opening it takes about 71 kN/m. Storage gives 1.35 × 42 + 1.5 × 11 = 73.2, and offices 68.3.
    loads, limits = {"G": 42, "Q": 11}, {"total_span_ratio": 100}
    unsaid, office, store = (
        checked(loads, factors={"combination": "6.10ab"} | use, deflection=limits)
        for use in ({}, {"category": "B"}, {"category": "E"})
    )
    assert (unsaid.status, unsaid.causes[0].code, office.status, store.status) == (
        "REVIEW",
        "floor_use",
        "PASS",
        "FAIL",
    )


@pytest.mark.parametrize("other", ["S", "W"])
def test_so_does_one_under_6_10_where_snow_or_wind_leads(other):
    # Storage gives 1.35 × 12 + 1.5 × 20 + 1.5 × 18 = 73.2, and offices 65.1.
    loads, limits = {"G": 12, "Q": 18, other: 20}, {"total_span_ratio": 100, "imposed_span_ratio": 100}
    unsaid, office, store = (
        checked(loads, factors=use, deflection=limits) for use in ({}, {"category": "B"}, {"category": "E"})
    )
    assert (unsaid.status, unsaid.causes[0].code) == ("REVIEW", "floor_use")
    assert (office.status, store.status, unsaid.max_moment) == ("PASS", "FAIL", approx(73.2 * SPAN**2 / 8))
    assert checked(loads | {"Q": 12}, deflection=limits).status == "PASS"
    assert checked({"G": 12, "Q": 34}, deflection=limits).beam.choices == ()


def test_service_loads_and_the_american_method_keep_their_own_factors():
    factors, loads = AB | {"k_fi": 1.1}, {"G": 20, "Q": 10}
    assert checked(loads, factors=factors).check("deflection").effect == checked(loads).check("deflection").effect
    assert checked(loads, factors=factors, method="aisc").max_moment == approx((1.2 * 20 + 1.6 * 10) * SPAN**2 / 8)


def test_a_design_load_by_6_10b_is_seen_to_be_the_sum_of_its_cases():
    loads = [LineLoad("G", 20), LineLoad("Q", 10), LineLoad("ULS", 0.85 * 1.35 * 20 + 1.5 * 10)]
    usual, chosen = (factors_of(read_settings({"factors": factors}).options) for factors in ({}, AB))
    assert (len(alternatives_of(loads, SPAN, 457, OWN, usual)), alternatives_of(loads, SPAN, 457, OWN, chosen)) == (
        1,
        (),
    )


def test_a_design_load_reaches_the_beam_that_carries_it_whole():
    def moment(**factors):
        model = Model()
        for x in (0, 8000):
            for y in (0, 6000):
                model.column((x, y, 0), (x, y, 4300), find_section("254x254x73"))
        for y in (0, 6000):
            model.beam((0, y, 4000), (8000, y, 4000), SECTION, [Opening.circle(3000, 200)], name=f"P{y}")
        model.beam((4000, 0, 4000), (4000, 6000, 4000), SECTION, name="S")
        floor = {"dead_kn_m2": 0.1, "imposed_kn_m2": 0.1}
        rows = [("S", "ULS", "udl", 40, ""), ("P0", "Q", "udl", 15, "yes")]
        rows = [dict(zip(("beam", "case", "kind", "value", "add"), row, strict=True)) for row in rows]
        settings = HELD | {"loads": floor, "factors": factors}
        return check_model(model.open(), loads=rows, settings=settings).beam("P0").result.max_moment

    assert moment(**AB) >= 120e3 * SPAN / 4 + 1.5 * 15 * SPAN**2 / 8


def test_a_category_for_some_beams_replaces_the_factors_of_the_rest():
    settings = read_settings(
        {"factors": {"psi_imposed": 0.6}, "beams": [{"match": "S*", "factors": {"category": "E"}}]}
    )
    store, office = (own.options for own in settings.for_beams([Names(name="S1"), Names(name="B1")]))
    assert (store.psi_imposed, store.psi_fire, office.psi_imposed, office.psi_fire) == (1.0, 0.9, 0.6, 0.5)


def test_the_factors_on_concrete_and_studs():
    result = checked({"G": 20, "Q": 10}, slab=SLAB, factors={"gamma_c": 1.2, "gamma_v": 1.5})
    concrete = 0.29 * 19**2 * math.sqrt(30 * 22_000 * 3.8**0.3)
    assert step(result, "σ_c") == approx(0.85 * 30 / 1.2)
    # Ten studs lie within 3 m, and the shank governs.
    shank = 0.8 * 450 * math.pi * 19**2 / 4
    usual = checked({"G": 20, "Q": 10}, slab=SLAB)
    studs = step(usual, "ΣP_Rd") / (min(shank, concrete) / 1250)
    assert studs == approx(round(studs))
    assert step(result, "ΣP_Rd") == approx(round(studs) * min(shank, concrete) / 1500)


def test_a_deflection_limit_in_mm_holds_beside_the_share_of_the_span():
    loads = {"G": 10, "Q": 10}
    tight = checked(loads, deflection={"total_limit_mm": 40, "imposed_limit_mm": 7})
    assert (tight.check("deflection").resistance, tight.check("deflection_imposed").resistance) == (32, 7)
    # 5 w L⁴ / 384 E I is 7.6 mm, with the published 33,300 cm⁴.
    assert (checked(loads).status, tight.status, tight.governing) == ("PASS", "FAIL", "deflection_imposed")
    assert checked(loads, deflection={"total_limit_in": 1}).check("deflection").resistance == approx(25.4)


def test_a_limit_in_mm_counts_in_the_estimate_from_design_loads():
    def codes(**deflection):
        holes = tuple(Opening.rectangle(x, 450, 250) for x in (2200, 4000, 5800))
        options = read_settings({"deflection": deflection}).options
        beam = Beam(SPAN, SECTION, "S355", holes, (LineLoad("ULS", 20),), restraint=Restraint(), options=options)
        return [cause.code for cause in check_beam(beam).causes]

    assert (codes(), codes(imposed_limit_mm=8)) == ([], ["caution_deflection"])


def test_the_calculation_prints_what_is_in_force():
    factors = AB | {"xi": 0.925, "k_fi": 1.1, "category": "E", "gamma_v": 1.35}
    notes = " ".join(checked({"G": 9, "Q": 5}, factors=factors, slab=SLAB, deflection={"total_limit_mm": 20}).notes)
    for told in ("6.10a and 6.10b", "ξ = 0.925", "K_FI = 1.1", "ψ_0 (imposed) = 1", "γ_V = 1.35", "span/250 and 20 mm"):
        assert told in notes


@pytest.mark.parametrize("factors", [{"combination": "6.10b"}, {"xi": 0.085}, {"k_fi": 11}, {"category": "K"}])
def test_what_no_annex_has_is_refused(factors):
    with pytest.raises(InputError, match=f"factors.{next(iter(factors))} must be"):
        read_settings({"factors": factors})
