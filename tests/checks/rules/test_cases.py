"""Small beams that show one kind of fault each, with values from independent calculations."""

import math

import pytest
from beamvoid.checks import Status, check_beam
from beamvoid.plugin.inputs.beam_file.reading import read_beam_file
from outside import ROOT


def checked(case, name="beam"):
    return check_beam(read_beam_file(ROOT / "tests/cases/rules" / case / f"{name}.toml", None).beam())


@pytest.mark.parametrize(
    ("case", "check", "utilisation"),
    [
        ("two-spans", "lateral_torsional", 1.57),
        ("extra-holes", "web_buckling", 1.20),
        ("part-span-load", "vierendeel", 1.48),
        ("studs-closer-than-ribs", "vierendeel", 1.11),
    ],
)
def test_it_fails_by_as_much_as_it_should(case, check, utilisation):
    result = checked(case)
    assert result.status is Status.FAIL
    assert result.check(check).utilisation == pytest.approx(utilisation, rel=0.02)


@pytest.mark.parametrize(("case", "factor"), [("overhang", 0.76), ("cantilever-tip", 0.78)])
def test_it_buckles_as_a_whole(case, factor):
    result = checked(case)
    assert result.status is Status.FAIL
    assert result.check("lateral_torsional").working["α_cr"] == pytest.approx(factor, rel=0.02)


@pytest.mark.parametrize(
    "case", ["slab-overrides-restraint", "extra-holes", "part-span-load", "studs-closer-than-ribs", "root-radius"]
)
def test_the_same_beam_stated_another_way_has_the_same_result(case):
    one, other = checked(case), checked(case, "compare")
    assert (one.status, one.utilisation) == (other.status, pytest.approx(other.utilisation, rel=1e-3))


def test_a_stated_restraint_wins_over_a_slab():
    """By the three-factor formula for a uniform load on the top flange, C_1 = 1.127 and C_2 = 0.454, on curve b."""
    result = checked("slab-overrides-restraint")
    i_z, i_w, i_t, height = 1449.5e4, 0.704e12, 33.6e4, 0.454 * 226.7
    euler = math.pi**2 * 210_000 * i_z / 9000**2
    slenderness = math.sqrt(
        522e6 / (1.127 * euler * (math.sqrt(i_w / i_z + 81_000 * i_t / euler + height**2) - height))
    )
    phi = (1 + 0.34 * (slenderness - 0.2) + slenderness**2) / 2
    assert (result.status, result.solid.governing) == (Status.FAIL, "lateral_torsional")
    assert result.utilisation == pytest.approx(253.5 / 522 * (phi + math.sqrt(phi**2 - slenderness**2)), rel=0.01)


def test_too_few_studs_are_for_review():
    (caution,) = checked("low-connection").exceeded
    assert caution.id == "caution_shear_connection"
    assert (caution.resistance, caution.effect) == pytest.approx((0.51, 0.82), abs=0.01)


def test_equal_spans_vibrate_like_one():
    for name in ("beam", "compare"):
        assert checked("two-span-frequency", name).check("natural_frequency").resistance == pytest.approx(
            3.63, abs=0.01
        )


def test_propping_that_is_not_stated_is_taken_both_ways():
    result = checked("propping-not-stated")
    assert (result.status, result.causes[0].code) == (Status.REVIEW, "propping")
    assert result.check("deflection").effect == pytest.approx(52, abs=0.5)
    assert checked("propping-not-stated", "compare").status is Status.FAIL


def test_a_web_that_needs_a_stiffener_is_for_review_whatever_its_load_factor():
    result = checked("web-bearing")
    assert (result.status, [cause.code for cause in result.causes]) == (Status.REVIEW, ["caution_web_bearing"])
    assert result.load_factor > 1


def test_the_root_radius_is_that_of_the_british_tables():
    assert checked("root-radius").beam.section.root_radius == 12.7


@pytest.mark.parametrize(("case", "least"), [("smaller-hole", 1.0), ("tiny-hole", 0.99)])
def test_less_is_cut_and_it_is_no_weaker(case, least):
    result = checked(case)
    assert result.status is Status.PASS
    assert result.load_factor >= least * checked(case, "compare").load_factor
