"""Choose the cheapest candidate that can be made, and that passes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...forces.batch import Holes
from ...formulas.arrays import Array, Index, Mask, join
from ...model.beam import Beam
from ...model.occupant import Taken
from ...rules.mechanics.room import Occupants
from .candidates import Candidates, Openings
from .trials import Trials

# From the quickest test to the dearest: how many trials of a group it is given at first, and how many more for each
# that it has refused.
_WAVES = ((96, 2.0), (4, 1.0), (1, 0.25))
# A search gives up on a group once it has checked this many openings under one combination each, in full.
MOST_WORK = 200_000

Test = Callable[[Index], Mask]  # Which of some trials it lets through.


class Chosen(NamedTuple):
    winners: Index  # The cheapest trial of each group that has one which passes every test.
    cut_short: Index  # The groups that were given up with trials still untried.


def cheapest(group: Index, cost: Array, tests: Sequence[Test], work: Index) -> Chosen:
    """Resistance is not monotonic, so every trial that is cheaper than a winner is tried. `work` is that of the last
    test on each trial. A test is given only what the one before has let through, in waves that grow as it refuses them.
    """
    waiting, passed = np.lexsort((cost, group)), np.zeros(len(group), np.intp)
    refused = np.zeros((len(tests), group.max(initial=0) + 1), np.intp)
    winners, cut_short = [waiting[:0]], [waiting[:0]]
    while len(waiting):
        front = waiting[np.searchsorted(group[waiting], group[waiting])]
        has_won = passed[front] == len(tests)
        is_spent = ~has_won & (refused[-1, group[front]] * work[front] > MOST_WORK)
        winners.append(np.unique(front[has_won]))
        cut_short.append(np.unique(group[front[is_spent]]))
        waiting, stage = waiting[~(has_won | is_spent)], passed[front[~(has_won | is_spent)]]
        if len(waiting):
            # The dear tests wait for the other groups, since each call of one has a fixed cost.
            k = stage.min()
            ready = waiting[(stage == k) & (passed[waiting] == k)]
            rank = np.arange(len(ready)) - np.searchsorted(group[ready], group[ready])
            first, growth = _WAVES[k - len(tests)]
            wave = ready[rank + 1 <= first + growth * refused[k, group[ready]]]
            kept = tests[k](wave)
            passed[wave] = np.where(kept, k + 1, -1)
            np.add.at(refused[k], group[wave[~kept]], 1)
            waiting = waiting[passed[waiting] >= 0]
            if k == len(tests) - 1 > 1:
                # The test before learns from what the last one refuses, so it is asked again.
                passed[waiting[(passed[waiting] == k) & np.isin(group[waiting], group[wave[~kept]])]] = k - 1
    return Chosen(np.concatenate(winners), np.concatenate(cut_short))


class Workshop:
    """What the rules do not ask: that a new hole or flat runs into nothing else on the web."""

    def __init__(self, openings: Openings, beams: Sequence[Beam]) -> None:
        self._openings = openings
        self._occupants = Occupants.of(openings.batch)
        landings = np.array(sorted((i, x) for i, beam in enumerate(beams) for x in beam.landings)).reshape(-1, 2)
        self._landed_on, self._landings = landings[:, 0].astype(np.intp), landings[:, 1]

    def choose(
        self,
        trials: Trials,
        present: Candidates,
        some: Candidates,
        group: Index,
        cost: Array,
        beam: Index,
        replaced: Index,
    ) -> tuple[Index, Index]:
        """The cheapest of `some` in each group that can be made and passes, and the severity of its beam with it.

        `present` are the openings that the trial beams have. Each of `some` goes into one `beam` of those, in place of
        the opening `replaced`.
        """
        severity = np.zeros(len(some), np.intp)

        def built(wave: Index) -> Holes:
            return replace(self._openings.built(some.take(wave)), beam=beam[wave])

        def may_hold(wave: Index) -> Mask:
            holes = built(wave)
            kept = self.have_room(some.take(wave), holes, present, trials.batch.holes, replaced[wave])
            kept[kept] = trials.hold_alone(holes.take(kept), replaced[wave[kept]])
            return kept

        def holds(wave: Index) -> Mask:
            outcomes = trials.in_full(built(wave), replaced[wave])
            severity[wave] = outcomes.severity
            return outcomes.accepted

        tests = may_hold, lambda wave: trials.hold_under_few_cases(built(wave), replaced[wave]), holds
        winners, spent = cheapest(group, cost, tests, trials.work[beam])
        self._openings.cut_short[self._openings.holes.beam[some.row[np.isin(group, spent)]]] = True
        return winners, severity[winners]

    def have_room(self, some: Candidates, holes: Holes, present: Candidates, others: Holes, replaced: Index) -> Mask:
        old, reach, new = self._openings.holes.take(some.row), _reach(holes), self._are_new(some)
        beams = self._openings.batch.beams
        room = ~new | ((holes.x - reach >= beams.web_start[old.beam]) & (holes.x + reach <= beams.web_end[old.beam]))

        trial, landing = join(old.beam, self._landed_on)
        now, before = (np.abs(self._landings[landing] - of.x[trial]) < of.length[trial] / 2 for of in (holes, old))
        room[trial[now & ~before]] = False
        room &= ~new | self._clear_of_occupants(holes, old, some.flat >= 0)

        trial, other = join(holes.beam, others.beam)
        overlap = np.abs(holes.x[trial] - others.x[other]) < reach[trial] + _reach(others)[other] - 0.01
        room[trial[overlap & (other != replaced[trial]) & (new[trial] | self._are_new(present)[other])]] = False
        return room

    def _clear_of_occupants(self, holes: Holes, old: Holes, welded: Mask) -> Mask:
        """Whether each hole meets nothing that it did not, and its flats, new or moved, meet nothing at all."""
        beams = self._openings.batch.beams
        trial, place = join(beams.source[old.beam], self._occupants.source)
        others, own, before = self._occupants.take(place), holes.take(trial), old.take(trial)
        now, then = (others.distance(of) < others.distance_needed(of) for of in (own, before))
        # A service that lies beside the web is no hindrance to cutting. A stiffener is, even if it is only stated.
        is_on_web = (others.kind != Taken.BESIDE) | ((others.left < 0) & (others.right > 0))
        struck = now & ~then & is_on_web

        outstand = self._openings.web.max(initial=0.0) / 2 + own.flat_width
        along = others.distance(own) < _reach(own) + (others.end - others.start) / 2
        across = (others.left < outstand) & (others.right > np.where(own.flat_sides == 2, -outstand, 0.0))
        for way in (1, -1):
            level = own.eccentricity + way * (own.height / 2 + own.flat_offset + own.flat_thickness / 2)
            half = own.flat_thickness / 2 + own.flat_weld
            up = (others.bottom < level + half) & (others.top > level - half)
            struck |= (own.flat_sides > 0) & along & across & up & (welded[trial] | ~others.of_opening)
        return np.bincount(trial[struck], minlength=len(holes)) == 0

    def _are_new(self, some: Candidates) -> Mask:
        """Whether each takes up web that its opening does not."""
        old = self._openings.holes
        return (some.flat >= 0) | (some.x != old.x[some.row]) | (some.length > old.length[some.row])


def _reach(holes: Holes) -> Array:
    """From the centre of each to the ends of its flats, if they have a stated length."""
    return holes.length / 2 + np.nan_to_num(holes.flat_anchorage)
