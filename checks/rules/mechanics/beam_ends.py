"""What no method checks at the end of a beam: a notch, and an opening where a plastic hinge may form."""

from collections.abc import Callable, Iterator

import numpy as np

from ...forces.batch import Batch
from ...formulas.arrays import Index, Mask
from ...formulas.finding import Basis, Finding, Kind, Rows, Rule
from ...formulas.working import Term, given

_NOTCH = Rule(
    "caution_notch", Kind.CAUTION, "Moment at a notch", "Derived", Basis.DERIVED,
    "A notched or mitred end carries {effect}, more than a fifth of the solid section's resistance ({resistance}). "
    "Notches are not checked.",
    True,
)  # fmt: skip
_HINGE = Rule(
    "caution_hinge_zone", Kind.CAUTION, "Opening in a plastic hinge zone", "Derived", Basis.DERIVED,
    "An earthquake may bend its rigid joint, and form a plastic hinge within {effect} of its end, and {opening} is "
    "{resistance} from that end. The rules for openings do not cover cyclic yielding.",
)  # fmt: skip


def notches(batch: Batch, solid_moment: Callable[[Index, Mask], Term]) -> Iterator[Finding]:
    """What is left of a beam at an ordinary notch keeps about a fifth of its resistance in bending."""
    cases, beams = batch.design_cases, batch.beams
    for notched, start, end in (
        (beams.notched_start, 0.0, beams.web_start),
        (beams.notched_end, beams.web_end, beams.length),
    ):
        if len(case := cases[notched[batch.cases.beam[cases]]]):
            beam = batch.cases.beam[case]
            within = (np.broadcast_to(x, len(beams))[beam] for x in (start, end))
            sags, hogs, _ = batch.diagrams.extremes(batch.cases.diagram[case], *within)
            moment = given("M_Ed", np.maximum(sags, hogs) * batch.cases.scale[case], "kNm", "Moment within the notch")
            most = (0.2 * solid_moment(beam, sags >= hogs)).named("max", "kNm", "The most that is trusted")
            yield Finding(_NOTCH, Rows.of(beam, case=case), moment, most)


def hinge_zones(batch: Batch) -> Iterator[Finding]:
    holes, beams = batch.holes, batch.beams
    ends = (beams.hinge_at_start, holes.start), (beams.hinge_at_end, beams.length[holes.beam] - holes.end)
    for zone, clear in ends:
        if len(hole := np.flatnonzero(zone[holes.beam] > 0)):
            reach = given("L_p", zone[holes.beam[hole]], "mm", "From the end to the limit of the hinge zone")
            distance = given("s", np.maximum(clear[hole], 0.0), "mm", "From the end to the opening")
            yield Finding(_HINGE, Rows.of(holes.beam[hole], hole), reach, distance)
