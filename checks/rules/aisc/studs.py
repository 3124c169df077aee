"""What AISC 360 asks of studs, deck and concrete. A beam that holds without its slab is excused (derived)."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...forces.batch import Batch
from ...forces.combinations import Role
from ...formulas.arrays import Array, Index, Mask, worst_rows
from ...formulas.finding import Finding, Rows, Rule
from ...formulas.working import given, minimum
from ...model.beam import Beam
from ...model.slab import Slab
from ...model.units import FOOT, INCH, KSI
from .slab import TALLEST_RIB, AmericanSlab, least_stud_height
from .solid import Section
from .sources import specification

_SPARSE = specification("commentary to I3.2").caution(
    "shear_connection",
    "Degree of shear connection",
    "The studs give a degree of shear connection of {resistance}, less than the {effect} that keeps their slip small.",
    True,
)
_BRITTLE = specification("commentary to I3.2d").caution(
    "shear_connection",
    "Slip capacity of the studs",
    "The studs give a degree of shear connection of {resistance}. On a span of over 30 ft they may slip too far, "
    "unless it is {effect}, or they resist 16 kip/ft.",
    True,
)
_SHORT_SPAN = 30 * FOOT + 1
_DENSE_STUDS = 230.0  # N/mm: 16 kip/ft, as the commentary rounds it.


def _limit(sections: str, what: str, at_most: bool, more: str = "") -> Rule:
    ours, theirs = ("{effect}", "allows up to {resistance}") if at_most else ("{resistance}", "needs {effect}")
    return specification(sections).caution("studs", what, f"{what} is {ours}, and AISC 360 {theirs}.{more}", True)


_DIAMETER = _limit("I8.1", "The diameter of the studs", True)
_HEIGHT = _limit(
    "I3.2c and I8.2", "The height of the studs", False, " So they count for nothing: see slab.stud_height_mm."
)
_COVER = _limit("I3.2c", "The cover over the studs", False)
_RIB_HEIGHT = _limit("I3.2c", "The height of the deck", True, " So the studs count for nothing.")
_RIB_WIDTH = _limit("I3.2c", "The width of the ribs", False)
_TOPPING = _limit("I3.2c", "The concrete above the deck", False)
_WIDEST, _CLOSEST = (_limit("I8.2d", "The spacing of the studs", at_most) for at_most in (True, False))
_STRONGEST, _WEAKEST = (_limit("I1.3", "The strength of the concrete", at_most) for at_most in (True, False))
_STEEL = _limit("I1.3", "The strength of the steel", True)


def _limits(beam: Beam, slab: Slab) -> Iterator[tuple[Rule, str, float, float]]:
    """Each with its unit, what must be the lesser, and what must be the greater."""
    groups, stud, rib = [group for group in slab.studs if group.per_row], slab.stud_diameter, slab.deck_height
    abreast, is_across = max(group.per_row for group in groups), rib and slab.deck_direction == "transverse"
    # A single row stands over the web, where the flange may be thinner.
    thickest = min(0.75 * INCH if rib else INCH, 2.5 * beam.section.top_thickness if abreast > 1 else np.inf)
    yield _DIAMETER, "mm", stud, thickest
    yield _WIDEST, "mm", max(group.spacing for group in groups), min(8 * slab.depth, 36 * INCH)
    yield _STRONGEST, "MPa", slab.fck, 41.4 if slab.lightweight else 69.0
    yield _WEAKEST, "MPa", 3 * KSI, slab.fck + 0.01
    yield _STEEL, "MPa", max(beam.strengths), 525.0
    if not is_across:
        yield _CLOSEST, "mm", 6 * stud, min(group.spacing for group in groups)
    if slab.stud_resistance is None:
        yield _HEIGHT, "mm", least_stud_height(slab), slab.stud_height
        yield _RIB_HEIGHT, "mm", rib, TALLEST_RIB
    if rib and slab.stud_resistance is None:
        yield _COVER, "mm", INCH / 2, slab.depth - slab.stud_height
    if rib:
        yield _TOPPING, "mm", 50.0, slab.topping
        yield _RIB_WIDTH, "mm", 50 + 4 * stud * (abreast - 1) * (not is_across and rib >= 38), slab.rib_width


def studs(batch: Batch, as_bare_steel: Callable[[Batch], Array]) -> Iterator[Finding]:
    """`as_bare_steel` gives the utilisation of each beam with no slab."""
    composite = batch.beams.composite & ~batch.beams.slab_supposed
    if not composite.any():
        return
    findings = [*_outside_the_limits(batch, np.flatnonzero(composite)), *_slipping(batch, composite)]
    relied_on = np.zeros(len(composite), bool)
    if len(doubted := np.unique(np.concatenate([finding.rows.beam[finding.ratio > 1] for finding in findings]))):
        relied_on[doubted] = as_bare_steel(batch.take(doubted)) > 1
    for finding in findings:
        yield replace(finding, applies=(finding.ratio > 1) & relied_on[finding.rows.beam])


def _outside_the_limits(batch: Batch, beams: Index) -> Iterator[Finding]:
    for source in np.unique(batch.beams.source[beams]).tolist():
        beam = batch.sources[source]
        has_studs = beam.slab and any(group.per_row for group in beam.slab.studs)
        for rule, unit, lesser, greater in _limits(beam, beam.slab) if beam.slab and has_studs else ():
            if lesser > greater:
                own = beams[batch.beams.source[beams] == source]
                terms = (
                    given("a", np.full(len(own), lesser), unit, "The lesser"),
                    given("b", greater, unit, "The greater"),
                )
                yield Finding(rule, Rows.of(own), *terms)


def _slipping(batch: Batch, composite: Mask) -> Iterator[Finding]:
    """Where each case sags most."""
    cases = batch.cases_for(Role.STRENGTH)
    cases = cases[composite[batch.cases.beam[cases]]]
    far = np.full(len(cases), np.inf)
    row, x, _, moment = batch.diagrams.stations(batch.cases.diagram[cases], -far, far)
    peak = worst_rows(moment, row)
    case, x = cases[row[peak]], x[peak]
    section = Section(batch, batch.cases.beam[case], moment[peak] > 0)
    slab, rows = AmericanSlab(section, case, x, x, section.sagging), Rows.of(section.beam, case=case)
    squash = given("P_y", section.layers.squash, "kN", "Yield force of the steel")
    degree = (slab.connection / minimum(slab.stress * slab.width * slab.h_c, squash)).named(
        "η", "", "Degree of connection"
    )
    yield Finding(_SPARSE, rows, given("η_min", 0.25, "", "Least degree"), degree, slab.acts)

    span = batch.spans.take(batch.spans.at(slab.source, x))
    sides = [slab.studs.spread_between(slab.source, a, b) / (b - a) for a, b in ((slab.low, x), (x, slab.high))]
    may_slip = slab.acts & (span.end - span.start > _SHORT_SPAN) & (np.minimum(*sides) < _DENSE_STUDS)
    yield Finding(_BRITTLE, rows, given("η_min", 0.5, "", "Least degree"), degree, may_slip & (degree.value >= 0.25))
