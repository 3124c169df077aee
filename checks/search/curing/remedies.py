"""What would make one failing opening pass: moving it, changing its size, or stiffening it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...formulas.arrays import Array, Index, spread
from ...judging.beam_result import BeamResult, Verdict
from ...judging.codes import SOLID_FAILS
from ...model.opening import Opening
from ...model.status import Status
from ...rules import book_of
from ..trying.candidates import Candidates, Openings
from ..trying.choosing import Workshop
from ..trying.reading_trials import STATUSES
from ..trying.trials import Trials

RemedyKind = Literal["move", "resize", "stiffen"]


@dataclass(frozen=True, slots=True)
class Remedy:
    """`opening` is the opening after the change. The beam may still fail elsewhere, as `beam_status` says."""

    kind: RemedyKind
    opening: Opening
    beam_status: Status
    description: str


# Of each failing opening, by its number. An empty tuple means that there is none.
Remedies = dict[int, tuple[Remedy, ...]]


def find_remedies(
    trials: Trials, openings: Openings, results: Sequence[BeamResult]
) -> Iterator[tuple[RemedyKind, int, Opening, Status]]:
    """The best of each kind for every opening that is to blame: its row, what it becomes, and its beam's status."""
    first, holes = openings.first, openings.holes
    blamed = np.flatnonzero([is_to_blame(verdict) for result in results for verdict in result.openings])
    past = [
        first[i] + number
        for i, result in enumerate(results)
        for check in result.exceeded
        if check.id in book_of(result.given.options).past_stiffening
        for number in check.openings
    ]
    moves, flats = (
        openings.moves(blamed),
        openings.stiffened(openings.unchanged(np.setdiff1d(blamed, past).astype(int))),
    )
    searches: tuple[tuple[RemedyKind, Candidates, Array], ...] = (
        ("move", moves, np.hypot(moves.x - holes.x[moves.row], moves.eccentricity - holes.eccentricity[moves.row])),
        ("resize", *_sizes(openings, blamed)),
        ("stiffen", flats, flats.flat.astype(float)),
    )
    every = Candidates.joined([candidates for _, candidates, _ in searches])
    kind, _ = spread(np.array([len(candidates) for _, candidates, _ in searches]))
    group, cost = every.row * len(searches) + kind, np.concatenate([cost for _, _, cost in searches])
    workshop, present = Workshop(openings, [r.given for r in results]), openings.unchanged(np.arange(len(holes)))
    winners, severities = workshop.choose(trials, present, every, group, cost, holes.beam[every.row], every.row)
    found = zip(winners.tolist(), openings.as_openings(every.take(winners)), severities.tolist(), strict=True)
    for winner, opening, severity in sorted(found, key=lambda one: group[one[0]]):
        yield searches[kind[winner]][0], int(every.row[winner]), opening, STATUSES[severity]


def is_to_blame(opening: Verdict) -> bool:
    """Nothing that is done to an opening mends a beam that lacks strength without it."""
    return opening.status is Status.FAIL and opening.causes[0].code != SOLID_FAILS.name


def _sizes(openings: Openings, rows: Index) -> tuple[Candidates, Array]:
    """The largest about the same centre, or failing that the smallest of another shape round its services."""
    sizes, shapes = openings.sizes(rows), openings.shapes(rows)
    sizes = sizes.take(openings.hold(sizes))
    cost = np.append(-sizes.length * sizes.height * (1 + 1e-9 * sizes.height), shapes.length * shapes.height)
    return Candidates.joined([sizes, shapes]), cost
