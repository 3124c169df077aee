"""Where along a beam one more opening of a given size may go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...forces.batch import Holes
from ...formulas.arrays import Array, Index, Mask, spread
from ...judging.engine import batches, check_beams
from ...model.beam import Beam
from ...model.cause import Cause
from ...model.opening import Opening
from ...model.status import Status
from ..trying.reading_trials import FAIL, PASS, REVIEW, STATUSES
from ..trying.trials import Trials

_OPENINGS_AT_ONCE = 600
_REFUSED = FAIL + 1


class Request(NamedTuple):
    """An opening to place, whose `x` is ignored. With `instead_of`, it takes the place of that opening of the beam."""

    beam: Beam
    opening: Opening
    instead_of: int | None = None


@dataclass(frozen=True, slots=True)
class Zones:
    """The ranges of x that the centre of `opening` may lie in, one opening at a time, tried every 25 mm or inch.

    `status` is the beam's with such an opening, and `cause` is why that is REVIEW.
    """

    opening: Opening
    ranges: tuple[tuple[float, float], ...]
    status: Status
    instead_of: int | None = None
    cause: Cause | None = None

    @property
    def reason(self) -> str:
        return self.cause.text if self.cause else ""


def permitted_zones(requests: Sequence[Request]) -> list[Zones]:
    """One for each, with the worst status in its ranges. A new opening is not permitted in a beam that fails."""
    found = []
    for request, (x, severity) in zip(requests, _swept(requests), strict=True):
        permitted = severity <= (REVIEW if request.instead_of is None else FAIL)
        status = STATUSES[severity[permitted].max()] if permitted.any() else Status.FAIL
        found.append(Zones(request.opening, _ranges(x, permitted), status, request.instead_of))
    return found


def zones_by_status(requests: Sequence[Request]) -> list[tuple[Zones, ...]]:
    """For each new opening, the ranges that pass and then those that are amber. With neither, one that is empty."""
    swept = _swept(requests)
    amber = {i: ranges for i, (x, severity) in enumerate(swept) if (ranges := _ranges(x, severity == REVIEW))}
    examples = [with_one_more(requests[i].beam, replace(requests[i].opening, x=own[0][0])) for i, own in amber.items()]
    causes = dict(zip(amber, why_not(examples), strict=True))
    found = []
    for i, ((_, opening, _), (x, severity)) in enumerate(zip(requests, swept, strict=True)):
        passing = Zones(opening, _ranges(x, severity == PASS), Status.PASS)
        doubtful = Zones(opening, amber.get(i, ()), Status.REVIEW, cause=causes.get(i))
        found.append(tuple(one for one in (passing, doubtful) if one.ranges) or (Zones(opening, (), Status.FAIL),))
    return found


def with_one_more(beam: Beam, opening: Opening) -> Beam:
    return replace(beam, openings=(*beam.openings, opening))


def why_not(beams: Sequence[Beam]) -> list[Cause | None]:
    """The cause that gives each beam its status, unless it passes."""
    return [
        next((cause for cause in result.causes if cause.status is result.status is not Status.PASS), None)
        for result in check_beams(beams)
    ]


def runs_of(chosen: Mask) -> list[tuple[int, int]]:
    """The first and last place of each unbroken run."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    return [(first, past - 1) for first, past in edges.tolist()]


def _ranges(x: Array, chosen: Mask) -> tuple[tuple[float, float], ...]:
    return tuple((float(x[first]), float(x[last])) for first, last in runs_of(chosen))


def _swept(requests: Sequence[Request]) -> list[tuple[Array, Index]]:
    """For each: the places that are tried, and the severity of the beam with the opening at each."""
    found: dict[int, tuple[Array, Index]] = {}
    for lot in batches([request.beam for request in requests], _OPENINGS_AT_ONCE):
        found.update(zip(lot, _sweep([requests[i] for i in lot]), strict=True))
    return [found[i] for i in range(len(requests))]


def _sweep(requests: list[Request]) -> list[tuple[Array, Index]]:
    trials = Trials.of([request.beam for request in requests])
    batch, every = trials.batch, np.arange(len(requests))
    instead = np.array([-1 if request.instead_of is None else request.instead_of for request in requests])
    replaced = np.where(instead < 0, -1, np.searchsorted(batch.holes.beam, every) + instead)
    pitch = batch.options.display.step
    row, step = spread((batch.beams.length // pitch).astype(np.intp) + 1)
    x = (step * pitch).astype(np.float64)
    placed = replace(Holes.of([(i, request.opening) for i, request in enumerate(requests)]).take(row), x=x)
    outcomes = trials.judge(placed, replaced[row])
    severity, starts = np.where(outcomes.accepted, outcomes.severity, _REFUSED), np.searchsorted(row, every[1:])
    return list(zip(np.split(x, starts), np.split(severity, starts), strict=True))
