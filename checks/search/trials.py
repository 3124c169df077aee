"""Try openings in beams, over all of their readings, with the verdict that the check itself would give."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..forces.batch import Holes
from ..forces.combinations import is_loaded
from ..formulas.arrays import Index, Mask, join, largest, smallest
from ..judging.engine import is_assumed
from ..judging.opening_cost import Cost
from ..judging.readings import forces_are_unsure, readings_of
from ..model.beam import Beam
from .reading_trials import Outcomes, ReadingTrials

STEP = 25.0
_PASS, _REVIEW, _FAIL = range(3)


class _Readings:
    """Some readings of some of the beams. A trial is accepted if it is in every one."""

    def __init__(self, readings: dict[int, list[Beam]], count: int) -> None:
        self.owner = np.repeat(list(readings), [len(own) for own in readings.values()])
        self.trials = ReadingTrials([reading for own in readings.values() for reading in own])
        self.first_hole = np.searchsorted(self.trials.batch.holes.beam, np.arange(len(self.owner)))
        self.doubted, self.unsure = np.zeros((2, count), bool)
        for i, (first, *_) in readings.items():
            self.doubted[i], self.unsure[i] = bool(first.doubts) or not is_loaded(first), forces_are_unsure(first)
        self.severity = self._over_all(self.trials.severity, self.owner, np.arange(count))

    def _over_all(self, severity: Index, group: Index, beam: Index) -> Index:
        least, most = (of(severity.astype(float), group, len(beam)) for of in (smallest, largest))
        amber = (most > _PASS) | self.doubted[beam]
        return np.where((least == _FAIL) & ~self.unsure[beam], _FAIL, np.where(amber, _REVIEW, _PASS))

    def judge(self, trials: Holes, number: Index) -> Outcomes:
        """`number` is that of the opening that each replaces, within its beam, or -1."""
        trial, reading = join(trials.beam, self.owner)
        replaced = np.where(number[trial] < 0, -1, self.first_hole[reading] + number[trial])
        each = self.trials.judge(replace(trials.take(trial), beam=reading), replaced)
        accepted = np.bincount(trial[~each.accepted], minlength=len(trials)) == 0
        return Outcomes(accepted, self._over_all(each.severity, trial, trials.beam))


class Trials:
    """Beams that share their options. A trial is a row of `Holes`, with the row of that which it replaces, or -1."""

    def __init__(self, beams: Sequence[Beam], moving: bool = True) -> None:
        """Unless the openings are `moving`, assumed point loads stand only beside them."""
        self.beams, self.moving = beams, moving
        assumed = self._at_stated_utilisation([i for i, beam in enumerate(beams) if is_assumed(beam)])
        self._first = _Readings({i: assumed.get(i) or readings_of(beam) for i, beam in enumerate(beams)}, len(beams))
        self.batch = self._first.trials.batch.take(np.searchsorted(self._first.owner, np.arange(len(beams))))
        self._stated: Mask = np.array([bool(beam.assume_utilisation) and not is_assumed(beam) for beam in beams])
        # It has doubts or readings, which the stated utilisation can settle.
        self._stated &= self._first.doubted | (np.bincount(self._first.owner) > 1)

    def _at_stated_utilisation(self, some: list[int]) -> dict[int, list[Beam]]:
        cost = Cost([self.beams[i] for i in some], self.moving)
        return dict(zip(some, cost.at_stated_utilisation(), strict=True)) if some else {}

    @cached_property
    def _second(self) -> _Readings:
        return _Readings(self._at_stated_utilisation(np.flatnonzero(self._stated).tolist()), len(self.beams))

    @property
    def severity(self) -> Index:
        """Of each beam as it is: 0 PASS, 1 REVIEW, 2 FAIL."""
        severity = self._first.severity
        open_ = self._stated & (severity == _REVIEW)
        return np.where(open_ & (self._second.severity == _PASS), _PASS, severity) if open_.any() else severity

    def judge(self, trials: Holes, replaced: Index) -> Outcomes:
        number = np.where(replaced < 0, -1, replaced - np.searchsorted(self.batch.holes.beam, trials.beam))
        outcomes = self._first.judge(trials, number)
        if len(rows := np.flatnonzero(self._stated[trials.beam] & (outcomes.severity == _REVIEW))):
            stated = self._second.judge(trials.take(rows), number[rows])
            settled = rows[stated.accepted & (stated.severity == _PASS)]
            outcomes.accepted[settled], outcomes.severity[settled] = True, _PASS
        return outcomes
