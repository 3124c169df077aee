"""A crossing in plain words, as the verdicts and the reports tell it."""

from collections.abc import Sequence
from functools import partial

from ...checks.model.status import Status
from ...checks.model.words import size_of
from ...checks.services.proposals import Outcome
from ...ifc_mapping.beams.member import Member
from . import codes
from .beams import CheckedOpening, Crossing

CROSSING_CODES = {
    Outcome.HITS_FLANGE: codes.HITS_FLANGE,
    Outcome.HITS_STEELWORK: codes.HITS_STEELWORK,
    Outcome.RUNS_ALONG: codes.RUNS_ALONG,
    Outcome.TOO_CLOSE: codes.TOO_CLOSE,
    Outcome.NEEDS_OPENING: codes.NEEDS_OPENING,
    Outcome.TIGHT: codes.TIGHT,
}
OF_CROSSINGS = {code.name for code in CROSSING_CODES.values()}
# Which way it should move is for the plan to say, as that sees all the beams of its run.
_NO_OPENING = "No opening can clear it, so it has to move."


def describe(crossing: Crossing, openings: Sequence[CheckedOpening], member: Member) -> str:
    """What is wrong at a crossing and whether the opening that it needs would do, in plain words."""
    subject = f"{'The requested void' if crossing.provision else 'Service'} {crossing.label}"
    where = member.ruler.place(crossing.x)
    if crossing.outcome is Outcome.CLEAR:
        hole = "a small hole" if crossing.opening is None else f"opening {crossing.opening + 1}"
        return f"{subject} passes through {hole} at {where}, with its clearance."
    if crossing.outcome is Outcome.HITS_STEELWORK:
        return f"{subject} runs into {crossing.against} at {where}. {_NO_OPENING}"
    if crossing.outcome is Outcome.TOO_CLOSE:
        gap = member.units.size(max(-member.depth / 2 - crossing.box[3], 0.0))
        return f"{subject} passes {gap} under its flange at {where}."
    if crossing.outcome is Outcome.HITS_FLANGE:
        return f"{subject} hits a flange at {where}. {_NO_OPENING}"
    if crossing.outcome is Outcome.RUNS_ALONG:
        along = [x for x, _ in crossing.outline]
        length = member.units.distance(max(along) - min(along))
        return f"{subject} runs along the beam for {length}, in its web. {_NO_OPENING}"
    meets = "lacks clearance in its opening" if crossing.outcome is Outcome.TIGHT else "runs into the web"
    if crossing.opening is None or not (needed := openings[crossing.opening]).proposed:
        return f"{subject} {meets} at {where}."
    verdict = {Status.PASS: "would pass", Status.FAIL: "would fail"}.get(needed.status, "needs an engineer's review")
    shape = f"{size_of(needed.opening, member.units)} {needed.opening.shape} opening"
    shape += " with flats" * bool(needed.opening.stiffener)
    plated = any(member.openings[old].stiffener for old in needed.existing)
    flats = " That would cut through the flats which are welded there." * plated
    return f"{subject} {meets} at {where}. It needs a {shape}, which {verdict}.{flats}"


def escapes(crossing: Crossing, member: Member) -> list[str]:
    """Each in words that can follow "move it"."""
    start = member.placement and member.placement.point(crossing.x)
    return [escape.told(partial(member.ruler.grid.shift, start=start)) for escape in crossing.escapes]
