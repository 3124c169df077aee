"""Where along a beam an opening of a given size may go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..forces.batch import Holes
from ..formulas.arrays import spread
from ..judging.engine import batches
from ..model.beam import Beam
from ..model.opening import Opening
from ..model.status import Status, worst
from ..model.units import SYSTEMS
from .trials import Trials

_OPENINGS_AT_ONCE = 600


class Request(NamedTuple):
    """An opening to place, whose `x` is ignored. With `instead_of`, it takes the place of that opening of the beam."""

    beam: Beam
    opening: Opening
    instead_of: int | None = None


@dataclass(frozen=True, slots=True)
class Zones:
    """The ranges of x that the centre of `opening` may lie in, one opening at a time, tried every 25 mm or inch.

    `status` is the beam's with such an opening: REVIEW if it has no loads, so that only the limits were tried.
    """

    opening: Opening
    ranges: tuple[tuple[float, float], ...]
    status: Status
    instead_of: int | None = None


def permitted_zones(requests: Sequence[Request]) -> list[Zones]:
    found: dict[int, Zones] = {}
    for lot in batches([request.beam for request in requests], _OPENINGS_AT_ONCE):
        found.update(zip(lot, _sweep([requests[i] for i in lot]), strict=True))
    return [found[i] for i in range(len(requests))]


def _sweep(requests: list[Request]) -> list[Zones]:
    trials = Trials.of([request.beam for request in requests])
    batch, every = trials.batch, np.arange(len(requests))
    instead = np.array([-1 if request.instead_of is None else request.instead_of for request in requests])
    replaced = np.where(instead < 0, -1, np.searchsorted(batch.holes.beam, every) + instead)
    pitch = SYSTEMS[batch.options.units].step
    row, step = spread((batch.beams.length // pitch).astype(np.intp) + 1)
    x = step * pitch
    placed = replace(Holes.of([(i, request.opening) for i, request in enumerate(requests)]).take(row), x=x)
    outcomes = trials.judge(placed, replaced[row])
    # A new opening is not permitted in a beam that fails. Both ends of a beam are always refused, so runs stay apart.
    accepted = outcomes.accepted & ((outcomes.severity < 2) | (instead[row] >= 0))
    edges = np.flatnonzero(np.diff(accepted, prepend=False, append=False)).reshape(-1, 2)
    ranges: list[list[tuple[float, float]]] = [[] for _ in requests]
    statuses: list[list[Status]] = [[] for _ in requests]
    for start, past in edges.tolist():
        ranges[row[start]].append((float(x[start]), float(x[past - 1])))
        statuses[row[start]].append(outcomes.status(start + int(outcomes.severity[start:past].argmax())))
    return [
        Zones(request.opening, tuple(found), worst(*status) if found else Status.FAIL, request.instead_of)
        for request, found, status in zip(requests, ranges, statuses, strict=True)
    ]
