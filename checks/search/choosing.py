"""Choose the cheapest candidate that can be made, and that passes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..forces.batch import Holes
from ..formulas.arrays import Array, Index, Mask, join, worst_rows
from ..model.beam import Beam
from .candidates import Candidates, Openings
from .reading_trials import Outcomes
from .trials import Trials


def cheapest(group: Index, cost: Array, judge: Callable[[Index], Outcomes], least: int = 8) -> tuple[Index, Index]:
    """The cheapest accepted trial of each group that has one, and its severity.

    Resistance is not monotonic, so every cheaper one is tried, in waves that grow.
    """
    order = np.lexsort((cost, group))
    rank = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    winners, severities, tried = [order[:0]], [order[:0]], 0
    while len(order):
        # A wave has a fixed cost, so a few groups take long strides.
        tried += max(least, tried // 2, 400 // np.count_nonzero(rank == rank[0]))
        wave, order, rank = order[rank < tried], order[rank >= tried], rank[rank >= tried]
        outcomes = judge(wave)
        accepted = np.flatnonzero(outcomes.accepted)
        best = accepted[worst_rows(-cost[wave[accepted]], group[wave[accepted]])]
        winners.append(wave[best])
        severities.append(outcomes.severity[best])
        open_ = ~np.isin(group[order], group[wave[best]])
        order, rank = order[open_], rank[open_]
    return np.concatenate(winners), np.concatenate(severities)


def cheapest_sifted(
    group: Index, cost: Array, sift: Callable[[Index], Mask], judge: Callable[[Index], Outcomes]
) -> tuple[Index, Index]:
    """The same, where `sift` quickly refuses most that `judge` would. The first that it keeps usually holds."""

    def judge_kept(wave: Index) -> Outcomes:
        kept = np.flatnonzero(sift(wave))
        accepted, severity = np.zeros(len(wave), bool), np.full(len(wave), 2)
        winners, severities = cheapest(group[wave[kept]], cost[wave[kept]], lambda some: judge(wave[kept[some]]), 1)
        accepted[kept[winners]], severity[kept[winners]] = True, severities
        return Outcomes(accepted, severity)

    return cheapest(group, cost, judge_kept, 16)


class Workshop:
    """What the rules do not ask: that a new hole or flat runs into nothing else on the web."""

    def __init__(self, openings: Openings, beams: Sequence[Beam]) -> None:
        self._openings = openings
        fixtures = [(i, x, 0.0, False) for i, beam in enumerate(beams) for x in beam.landings]
        fixtures += [(i, s.x, s.thickness / 2, True) for i, beam in enumerate(beams) for s in beam.web.stiffeners]
        table = np.array(sorted(fixtures), dtype=float).reshape(-1, 4)
        self._beam, self._x, self._half, self._upright = table[:, 0].astype(np.intp), *table.T[1:3], table[:, 3] > 0

    def judge(self, trials: Trials, present: Candidates, some: Candidates, beam: Index, replaced: Index) -> Outcomes:
        """`present` are the openings that the trial beams have, and each of `some` goes into one of those beams."""
        holes = replace(self._openings.built(some), beam=beam)
        rows = np.flatnonzero(self.have_room(some, holes, present, trials.batch.holes, replaced))
        accepted, severity = np.zeros(len(some), dtype=bool), np.full(len(some), 2)
        outcomes = trials.judge(holes.take(rows), replaced[rows])
        accepted[rows], severity[rows] = outcomes.accepted, outcomes.severity
        return Outcomes(accepted, severity)

    def sift(self, trials: Trials, present: Candidates, some: Candidates, beam: Index, replaced: Index) -> Mask:
        holes = replace(self._openings.built(some), beam=beam)
        kept = self.have_room(some, holes, present, trials.batch.holes, replaced)
        rows = np.flatnonzero(kept)
        kept[rows] = trials.promising(holes.take(rows), replaced[rows])
        return kept

    def have_room(self, some: Candidates, holes: Holes, present: Candidates, others: Holes, replaced: Index) -> Mask:
        old, reach, new = self._openings.holes.take(some.row), _reach(holes), self._are_new(some)
        beams = self._openings.batch.beams
        room = ~new | ((holes.x - reach >= beams.web_start[old.beam]) & (holes.x + reach <= beams.web_end[old.beam]))

        trial, fixture = join(old.beam, self._beam)
        x, half, upright = self._x[fixture], self._half[fixture], self._upright[fixture]

        def meet(of: Holes) -> Mask:
            return np.abs(x - of.x[trial]) < half + np.where(upright, _reach(of)[trial], of.length[trial] / 2)

        room[trial[meet(holes) & (~meet(old) | (upright & (some.flat[trial] >= 0)))]] = False

        trial, other = join(holes.beam, others.beam)
        overlap = np.abs(holes.x[trial] - others.x[other]) < reach[trial] + _reach(others)[other] - 0.01
        room[trial[overlap & (other != replaced[trial]) & (new[trial] | self._are_new(present)[other])]] = False
        return room

    def _are_new(self, some: Candidates) -> Mask:
        """Whether each takes up web that its opening does not."""
        old = self._openings.holes
        return (some.flat >= 0) | (some.x != old.x[some.row]) | (some.length > old.length[some.row])


def _reach(holes: Holes) -> Array:
    """From the centre of each to the ends of its flats, if they have a stated length."""
    return holes.length / 2 + np.nan_to_num(holes.flat_anchorage)
