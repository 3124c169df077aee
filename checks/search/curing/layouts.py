"""The search behind plans. The openings in trouble are taken out, and put back one by one at the least cost.

Every beam, under every policy, takes each step in the same batch.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

import numpy as np

from ...formulas.arrays import Array, Index, Mask, join
from ...formulas.finding import Kind
from ...judging.beam_result import BeamResult
from ...model.opening import Opening
from ...model.status import Status
from ..trying.candidates import Candidates, Openings
from ..trying.choosing import Workshop, cheapest
from ..trying.trials import Trials
from .disruption import CLOSE, REDRAWN, disruption
from .remedies import Remedies

_MOST_ONE_BY_ONE = 6  # More openings than this in trouble, as in a cellular beam, are only changed all alike.
_MOST_PROPOSALS = 30
_STRIDE = 4  # Steps between the places, and between the lengths, that a coarse search tries first.
_CLOSED = -1


class Policy(Enum):
    ONLY_ADDS = auto()  # Nothing in the model is undone, and no service is touched.
    NO_WELDING = auto()
    ANYTHING = auto()


class Layout(NamedTuple):
    beam: int
    changed: dict[int, Opening | None]  # By the opening's number.
    disruption: float
    stuck: frozenset[int] = frozenset()  # The proposals for which nothing was found.


@dataclass(slots=True)
class _Draft:
    """`chosen` is the candidate for each row that has been placed. `waiting` are rows to place, or to try cheaper."""

    beam: int
    policy: Policy
    chosen: dict[int, int]
    waiting: list[int]
    coarse: bool = False
    failed: bool = False
    in_part: bool = False  # It goes on without a row that cannot be placed.


def may_gain(result: BeamResult) -> bool:
    """Whether a change to its openings could improve its status."""
    if not (result.given.openings and result.exceeded) or result.solid.status is Status.FAIL:
        return False
    return result.status is Status.FAIL or result.solid.status is Status.PASS or bool(result.given.assume_utilisation)


class LayoutSearch:
    def __init__(
        self,
        trials: Trials,
        openings: Openings,
        results: Sequence[BeamResult],
        remedies: Sequence[Remedies],
        proposals_alone: bool = False,
    ) -> None:
        """`results` are those of the beams of the trials. Any `remedies` of theirs spare some search."""
        self._trials, self._openings = trials, openings
        self._workshop = Workshop(openings, [result.given for result in results])
        # The first candidates are the openings as they are, each in its own row.
        self._table = openings.unchanged(np.arange(len(openings.holes)))
        self._cost, self._adds = np.zeros(len(self._table)), np.ones(len(self._table), dtype=bool)
        self._unused = np.array([use.known for use in openings.uses], dtype=bool) & ~openings.served
        self._proposed = np.array([use.proposed for use in openings.uses], dtype=bool)
        self._troubled = self._in_trouble(results, self._proposed | (not proposals_alone))
        if not proposals_alone:
            self._add_candidates(remedies)

    def mends(self) -> list[Layout]:
        """For each beam with proposals in trouble: as many of them as cutting and welding alone will settle."""
        openings, troubled = self._openings, self._troubled
        rows = np.array(sorted(row for own in troubled.values() for row in own), dtype=np.intp)
        shapes = openings.shapes(rows)
        self._add(shapes, openings.stiffened(openings.unchanged(rows)), openings.stiffened(shapes, few=True))
        few = {beam: own for beam, own in troubled.items() if len(own) <= _MOST_PROPOSALS}
        drafts = [
            _Draft(beam, Policy.ONLY_ADDS, self._sound(beam), list(own), in_part=True) for beam, own in few.items()
        ]
        found = {draft.beam: draft for draft in self._lightened(self._work(drafts))}
        layouts = {layout.beam: layout for layout in self._as_layouts(list(found.values()))}
        return [
            layouts.get(beam, Layout(beam, {}, 0.0))._replace(
                stuck=frozenset(
                    int(row - openings.first[beam]) for row in own if beam not in found or row not in found[beam].chosen
                )
            )
            for beam, own in troubled.items()
        ]

    def layouts(self) -> list[Layout]:
        """The cheapest that is found under each policy. Harder ways are tried only where the easy ones fail."""
        troubled = self._troubled
        few = [beam for beam, rows in troubled.items() if len(rows) <= _MOST_ONE_BY_ONE]
        # With one opening in trouble, the best of all is the best under one of the other two policies.
        asked = [(b, p) for b in troubled for p in Policy if p is not Policy.ANYTHING or len(troubled[b]) > 1]
        found = self._one_by_one([(beam, policy) for beam, policy in asked if beam in few])

        def unmet() -> list[tuple[int, Policy]]:
            met = {(draft.beam, draft.policy) for draft in found}
            return [(beam, policy) for beam, policy in asked if (beam, policy) not in met and len(troubled[beam]) > 1]

        found += self._one_by_one([(beam, policy) for beam, policy in unmet() if beam in few], backwards=True)
        found += self._all_alike(unmet())
        if stuck := sorted(set(few) - {draft.beam for draft in found}):
            self._add_pairs(np.array(sorted(row for beam in stuck for row in troubled[beam])))
            found += self._one_by_one([(beam, Policy.ANYTHING) for beam in stuck], lighten=True)
        return self._as_layouts(found)

    def _in_trouble(self, results: Sequence[BeamResult], free: Mask) -> dict[int, list[int]]:
        """The rows to change in each beam, of those that are `free`, with those that are dearest to change first."""
        openings, first = self._openings, self._openings.first.tolist()
        at_holes, whole = self._trials.exceeded()
        for i, result in enumerate(results):
            counted = (check for check in result.exceeded if self._trials.cautious or check.kind is not Kind.CAUTION)
            at_holes[[first[i] + number for check in counted for number in check.openings]] = True
        holes, every = openings.holes, np.arange(len(results))
        # Where a check of the whole beam still fails without them, such as its deflection, all are to blame.
        if whole.any():
            _, whole = self._trials.having(every, holes.take(~(at_holes & free))).exceeded()
        hopeless = self._trials.having(every, holes.take(~free)).exceeded()[1] if whole.any() else whole
        rows = np.flatnonzero((at_holes | whole[holes.beam]) & ~hopeless[holes.beam] & free)
        rows = rows[np.array([may_gain(result) for result in results])[holes.beam[rows]]]
        troubled: dict[int, list[int]] = {}
        for row in rows[np.lexsort((-(holes.length * holes.height)[rows], self._unused[rows]))].tolist():
            troubled.setdefault(int(holes.beam[row]), []).append(row)
        return troubled

    def _add_candidates(self, remedies: Sequence[Remedies]) -> None:
        """Where one opening alone is in trouble, its remedies are the best of their kinds already."""
        openings, known, rows = self._openings, [], []
        for beam, own in self._troubled.items():
            found = remedies[beam].get(int(own[0] - openings.first[beam])) if remedies and len(own) == 1 else None
            known += [(own[0], remedy.opening) for remedy in found or ()]
            rows += [(row, found is None, len(own) <= _MOST_ONE_BY_ONE) for row in own]
        table = np.array(sorted(rows), dtype=np.intp).reshape(-1, 3)
        every, fresh, few = table[:, 0], table[:, 1] > 0, table[:, 2] > 0
        shapes = openings.shapes(every[few])
        self._add(
            openings.as_given(known),
            openings.moves(every[fresh & few]),
            openings.sizes(every[fresh | openings.served[every]]),
            openings.stiffened(openings.unchanged(every[fresh])),
            shapes,
            openings.stiffened(shapes.take(self._proposed[shapes.row]), few=True),
        )

    def _add_pairs(self, rows: Index) -> None:
        """Moves, sizes and shapes, each with stiffeners as well. Their flats are lightened once a plan is found."""
        openings = self._openings
        stiffened, moves = openings.stiffened(openings.unchanged(rows), few=True), openings.moves(rows)
        flat, move = join(stiffened.row, (moves := moves.take(np.argsort(moves.row, kind="stable"))).row)
        sizes = Candidates.joined([openings.sizes(rows), openings.shapes(rows)])
        self._add(replace(moves.take(move), flat=stiffened.flat[flat]), openings.stiffened(sizes, few=True))

    def _add(self, *tables: Candidates) -> None:
        new = Candidates.joined(tables)
        cost, adds = disruption(self._openings, new)
        self._table = Candidates.joined([self._table, new])
        self._cost, self._adds = np.append(self._cost, cost), np.append(self._adds, adds)
        self._by_row = np.argsort(self._table.row, kind="stable")

    def _allowed(self, candidates: Index, policy: Index) -> Mask:
        """`policy` is the value of each one's."""
        forbidden = (policy == Policy.ONLY_ADDS.value) & ~self._adds[candidates]
        forbidden |= (policy == Policy.NO_WELDING.value) & (self._table.flat[candidates] >= 0)
        return ~forbidden & np.isfinite(self._cost[candidates])

    def _sound(self, beam: int) -> dict[int, int]:
        first = self._openings.first
        return {row: row for row in range(first[beam], first[beam + 1]) if row not in self._troubled[beam]}

    def _one_by_one(
        self, asked: list[tuple[int, Policy]], backwards: bool = False, lighten: bool = False
    ) -> list[_Draft]:
        rows, order = self._troubled, -1 if backwards else 1
        drafts = self._work([_Draft(b, p, self._sound(b), rows[b][::order], len(rows[b]) > 1) for b, p in asked])
        return self._lightened(drafts) if lighten else drafts

    def _lightened(self, drafts: list[_Draft]) -> list[_Draft]:
        """With the lightest flats that will do, in place of the few that were tried."""
        heavy = [c for draft in drafts for c in draft.chosen.values() if c != _CLOSED and self._table.flat[c] >= 0]
        if not heavy:
            return drafts
        self._add(self._openings.stiffened(self._table.take(np.array(heavy))))
        waiting = ([row for row in self._troubled[draft.beam] if row in draft.chosen] for draft in drafts)
        return self._work([replace(draft, waiting=rows) for draft, rows in zip(drafts, waiting, strict=True)])

    def _work(self, drafts: list[_Draft]) -> list[_Draft]:
        while active := [draft for draft in drafts if draft.waiting and not draft.failed]:
            self._step(active)
        return [draft for draft in drafts if not draft.failed]

    def _step(self, drafts: list[_Draft]) -> None:
        """Give the next row of each its cheapest candidate, if that is cheaper than the one it has."""
        rows = np.array([draft.waiting.pop(0) for draft in drafts])
        trials, present = self._as_trials(drafts)
        owner = trials.batch.holes.beam
        replaced, bound = np.full(len(drafts), -1), np.full(len(drafts), np.inf)
        own = np.flatnonzero(self._table.row[present] == rows[owner])
        replaced[owner[own]], bound[owner[own]] = own, self._cost[present[own]]
        policy = np.array([draft.policy.value for draft in drafts])
        may_close = self._unused[rows] & (policy != Policy.ONLY_ADDS.value) & (replaced < 0)
        bound[may_close] = CLOSE

        draft, place = join(rows, self._table.row[self._by_row])
        candidates = self._by_row[place]
        kept = self._allowed(candidates, policy[draft]) & (self._cost[candidates] < bound[draft])
        draft, candidates, standing = draft[kept], candidates[kept], self._table.take(present)

        def among(some: Index) -> Index:
            table, own = self._table.take(candidates[some]), draft[some]
            cost = self._cost[candidates[some]]
            return some[self._workshop.choose(trials, standing, table, own, cost, own, replaced[own])[0]]

        best = self._coarse_then_fine(draft, candidates, np.array([one.coarse for one in drafts]), among)
        for i, (one, row) in enumerate(zip(drafts, rows.tolist(), strict=True)):
            if i in best or may_close[i]:
                one.chosen[row] = best.get(i, _CLOSED)
            one.failed = row not in one.chosen and not one.in_part

    def _coarse_then_fine(
        self, draft: Index, candidates: Index, coarse: Mask, among: Callable[[Index], Index]
    ) -> dict[int, int]:
        """The best for each draft. A `coarse` one tries some places and lengths, then those round the best of them."""
        cost, some = self._cost[candidates], self._table.take(candidates)
        old = self._openings.unchanged(some.row)
        resized = (some.length != old.length) & (some.length != some.height) & (some.shape == old.shape)
        between = (np.round((some.x - old.x) / self._openings.step) % _STRIDE > 0) | (
            resized & (some.length // self._openings.step % _STRIDE > 0)
        )
        between &= coarse[draft] & (cost > REDRAWN)

        best = np.full(len(coarse), -1)
        winners = among(np.flatnonzero(~between))
        best[draft[winners]] = winners
        rival = best[draft]
        near = (
            np.maximum(np.abs(some.x - some.x[rival]), np.abs(some.length - some.length[rival]))
            < _STRIDE * self._openings.step
        )
        near &= np.abs(some.height - some.height[rival]) <= self._openings.step
        winners = among(np.flatnonzero(between & (rival >= 0) & near & (cost < cost[rival])))
        best[draft[winners]] = winners
        return {i: int(candidates[trial]) for i, trial in enumerate(best.tolist()) if trial >= 0}

    def _as_trials(self, drafts: list[_Draft]) -> tuple[Trials, Index]:
        """With the candidate that each of their openings is."""
        pairs = [(i, c) for i, draft in enumerate(drafts) for c in draft.chosen.values() if c != _CLOSED]
        owner, present = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
        order = np.lexsort((self._table.x[present], owner))
        holes = replace(self._openings.built(self._table.take(present[order])), beam=owner[order])
        return self._trials.having(np.array([draft.beam for draft in drafts]), holes), present[order]

    def _all_alike(self, asked: list[tuple[int, Policy]]) -> list[_Draft]:
        """Stiffen all with the same flats, or shrink all by the same steps. Then each of a few is tried cheaper."""
        ways = [(i, way) for i, (beam, policy) in enumerate(asked) for way in self._alike(beam, policy)]
        drafts = [_Draft(*asked[i], self._sound(asked[i][0]) | way, [], True) for i, way in ways]
        cost = np.array([self._cost[list(way.values())].sum() for _, way in ways])
        group = np.array([i for i, _ in ways], dtype=np.intp)
        work = np.array([self._trials.work[one.beam] for one in drafts], dtype=np.intp)
        tests = partial(self._hold_alone, drafts), partial(self._hold, drafts)
        winners, spent = cheapest(group, cost, tests, work)
        self._openings.cut_short[[asked[i][0] for i in spent.tolist()]] = True
        best = [drafts[i] for i in winners.tolist()]
        for draft in best:
            draft.waiting = list(rows) if len(rows := self._troubled[draft.beam]) <= _MOST_ONE_BY_ONE else []
        return self._work(best)

    def _alike(self, beam: int, policy: Policy) -> list[dict[int, int]]:
        rows, table, holes = np.array(self._troubled[beam]), self._table, self._openings.holes
        own = self._by_row[join(rows, table.row[self._by_row])[1]]
        own = own[self._allowed(own, np.full(len(own), policy.value))]
        some = table.take(own)
        same, old = self._openings.as_they_were(some), self._openings.unchanged(some.row)
        steps = np.ceil((old.height - some.height) / self._openings.step - 1e-6).astype(np.intp)
        in_scale = np.abs(some.length - old.length * some.height / old.height) <= self._openings.step / 2
        shrunk = (some.flat < 0) & (some.x == old.x) & (some.shape == holes.shape[some.row]) & in_scale & (steps > 0)
        ways: dict[int, dict[int, int]] = {}
        kept = shrunk | (same & (some.flat >= 0))
        for key, row, c in np.array([np.where(same, some.flat, -steps), some.row, own]).T[kept].tolist():
            ways.setdefault(key, {})[row] = c
        # An opening that cannot be changed in that way stays as it is.
        return [{row: row for row in rows.tolist()} | way for way in ways.values()]

    def _hold_alone(self, drafts: list[_Draft], wave: Index) -> Mask:
        trials, _ = self._as_trials([drafts[i] for i in wave.tolist()])
        holes = trials.batch.holes
        return np.bincount(holes.beam[~trials.hold_alone(holes, np.arange(len(holes)))], minlength=len(wave)) == 0

    def _hold(self, drafts: list[_Draft], wave: Index) -> Mask:
        trials, present = self._as_trials([drafts[i] for i in wave.tolist()])
        holes, some = trials.batch.holes, self._table.take(present)
        at_holes, whole = trials.exceeded()
        at_holes |= ~self._workshop.have_room(some, holes, some, holes, np.arange(len(holes)))
        return ~whole & (np.bincount(holes.beam[at_holes], minlength=len(wave)) == 0)

    def _as_layouts(self, drafts: list[_Draft]) -> list[Layout]:
        distinct = {(d.beam, tuple(sorted((r, c) for r, c in d.chosen.items() if c != r))): None for d in drafts}
        used = np.array(sorted({c for _, changes in distinct for _, c in changes} - {_CLOSED}), dtype=np.intp)
        made = dict(zip(used.tolist(), self._openings.as_openings(self._table.take(used)), strict=True))
        cost: Array = np.append(self._cost, CLOSE)
        return [
            Layout(
                beam,
                {int(row - self._openings.first[beam]): made.get(c) for row, c in changes},
                float(sum(cost[c] for _, c in changes)),
            )
            for beam, changes in distinct
            if changes
        ]
