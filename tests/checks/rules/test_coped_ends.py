"""Coped ends in lateral buckling, against our shell model's elastic buckling."""

from dataclasses import replace

import pytest
import shell_results
from beamvoid.checks import Beam, Cope, LineLoad, Opening, Options, Restraint, Section, Status, Support, check_beam
from elastic_beams import critical_factors

PLAIN = Beam(
    5000,
    Section.symmetric(450, 190, 9.4, 14.6, 21),
    "S355",
    (Opening.circle(1800, 180),),
    (LineLoad("G", 20), LineLoad("Q", 16)),
    restraint=Restraint(()),
)
DESIGN = replace(PLAIN, loads=(LineLoad("ULS", 50),))


def coped(beam, length=250, depth=100, ends=(True, False)):
    notches = tuple(length * (end in ends) for end in (True, False))
    return replace(beam, notches=notches, copes=tuple(Cope(end, True, length, depth) for end in ends))


def test_the_critical_load_is_near_that_of_the_shell_and_on_the_safe_side():
    rows = [row for row in shell_results.read("copes") if row["name"] != "None"]
    beams, shell = shell_results.beams_of(rows), [row["critical"] for row in rows]
    known = critical_factors(beams) / shell
    unknown = critical_factors([replace(beam, copes=()) for beam in beams]) / shell
    ignored = critical_factors([replace(beam, copes=(), notches=(0, 0)) for beam in beams]) / shell
    assert len(rows) == 11 and known.min() > 0.65 and max(*known, *unknown) < 1.02 and ignored.min() > 1.3


@pytest.mark.parametrize("method", ["en1993-1-13", "p355", "aisc"])
def test_copes_fail_a_free_beam_and_leave_a_held_one(method):
    free = replace(PLAIN, options=Options(method=method))
    assert check_beam(free).check("lateral_torsional").holds
    assert check_beam(coped(free)).status is check_beam(replace(free, notches=(250, 250))).status is Status.FAIL
    held = replace(free, restraint=Restraint())
    assert check_beam(coped(held)).load_factor == pytest.approx(check_beam(held).load_factor)


def test_less_steel_never_buckles_later():
    beams = [DESIGN, coped(DESIGN, ends=(True,)), coped(DESIGN), coped(DESIGN, depth=200), coped(DESIGN, 400, 200)]
    factors = critical_factors(beams).tolist()
    assert factors == sorted(set(factors), reverse=True)
    seated = replace(DESIGN, supports=(Support(0, seated=True), Support(5000, seated=True)))
    assert critical_factors([coped(seated)]) < critical_factors([seated])


def test_either_end_is_alike():
    first, last = critical_factors([coped(replace(DESIGN, openings=()), ends=(end,)) for end in (True, False)])
    assert first == pytest.approx(last)


def test_a_cope_at_a_free_tip_costs_nothing():
    overhanging = replace(DESIGN, supports=(Support(0), Support(4000)))
    assert critical_factors([coped(overhanging, ends=(False,))]) == critical_factors([overhanging])


def test_a_mitre_keeps_its_flanges():
    plain, mitred = critical_factors([DESIGN, replace(DESIGN, notches=(90, 90), mitred=(True, True))])
    assert mitred == pytest.approx(plain)
