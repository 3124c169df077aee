"""The least shift of a run of services at which every new opening that it needs would hold."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...forces.batch import Holes
from ...formulas.arrays import Array, Index, Mask
from ...judging.engine import batches
from ...model.beam import Beam
from ...model.opening import Opening
from ..trying.choosing import cheapest
from ..trying.trials import Trials, for_searching


class NewOpening(NamedTuple):
    """The opening that a run would need in one beam, after each of some of its shifts."""

    run: int
    beam: int
    others: tuple[Opening, ...]  # What the beam has without the run.
    opening: Opening  # Where the run lies now.
    shifts: Index  # Numbered from the least.
    moved: Array  # For each of those: how far the opening goes along the beam, and up.


def least_shifts(
    beams: Sequence[Beam], needs: Sequence[NewOpening], cautious: bool
) -> tuple[dict[int, int], list[int]]:
    """By run, the first shift that all of its beams permit. Then the runs for which the search was cut short."""
    if not needs:
        return {}, []
    # A row for each need at each of its shifts.
    need = np.repeat(np.arange(len(needs)), [len(one.shifts) for one in needs])
    pairs = np.column_stack([np.array([one.run for one in needs])[need], np.concatenate([n.shifts for n in needs])])
    shifts, shift = np.unique(pairs, axis=0, return_inverse=True)
    shift, (along, up) = shift.ravel(), np.vstack([one.moved for one in needs]).T
    holes = Holes.of([(k, one.opening) for k, one in enumerate(needs)]).take(need)
    holes = replace(holes, x=holes.x + along, eccentricity=holes.eccentricity + up)

    lots, work = [], np.zeros(len(needs))
    for lot in batches(beams):
        own = np.flatnonzero(np.isin([one.beam for one in needs], lot)).tolist()
        present = Holes.of([(row, opening) for row, k in enumerate(own) for opening in needs[k].others])
        trials = Trials.of([for_searching(beams[i]) for i in lot], cautious=cautious)
        trials = trials.having(np.searchsorted(lot, [needs[k].beam for k in own]), present)
        lots.append((own, trials))
        work[own] = trials.work

    def in_every_beam(test: Callable[[Trials, Holes, Index], Mask], wave: Index) -> Mask:
        refused = np.zeros(len(shifts), dtype=bool)
        for own, trials in lots:
            rows = np.flatnonzero(np.isin(shift, wave) & np.isin(need, own) & ~refused[shift])
            kept = test(trials, replace(holes.take(rows), beam=np.searchsorted(own, need[rows])), 0 * rows - 1)
            refused[shift[rows[~kept]]] = True
        return ~refused[wave]

    tests = Trials.hold_alone, Trials.hold_under_few_cases, lambda *trial: Trials.in_full(*trial).accepted
    each = [partial(in_every_beam, test) for test in tests]
    chosen = cheapest(shifts[:, 0], shifts[:, 1].astype(float), each, np.bincount(shift, work[need]).astype(np.intp))
    return dict(shifts[chosen.winners].tolist()), chosen.cut_short.tolist()
