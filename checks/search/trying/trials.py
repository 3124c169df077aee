"""Try openings in beams, with the verdict that the check itself would give, the stated utilisation included."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from ...forces.batch import Holes
from ...forces.combinations import is_loaded
from ...formulas.arrays import Array, Index, Mask
from ...judging.engine import is_assumed
from ...judging.opening_cost import Cost
from ...judging.readings import readings_of
from ...model.beam import Beam
from .reading_trials import FAIL, PASS, Loadings, Outcomes, ReadingTrials

_SAMPLED = 6


def for_searching(beam: Beam) -> Beam:
    """Without what no hole can settle, but only an answer: a supposed slab or grade, a deflection that is not known,
    and a top flange that may be free under known loads. Of very many readings, it keeps a sample.

    These refuse no trial, so a PASS that a search finds must then be confirmed by the check.
    """
    options, readings = replace(beam.options, deflection_use=0.0), [beam, *beam.readings]
    if is_loaded(beam):
        readings = [one if one.restraint.is_known else _held_on_top(one) for one in readings]
        readings = [one for one in readings if one.restraint.top is None] or readings
    if len(readings) > 2 * _SAMPLED:
        readings = [readings[k] for k in np.linspace(0, len(readings) - 1, _SAMPLED).round().astype(int).tolist()]
    first, *others = (replace(one, options=options, readings=()) for one in readings)
    shared = {"openings": beam.openings, "doubts": beam.doubts, "web": beam.web}
    return replace(first.without_suppositions(), readings=tuple(others), **shared)


def _held_on_top(beam: Beam) -> Beam:
    return replace(beam, restraint=beam.restraint.held_on_top())


class Trials:
    """Beams that share their options. A trial is a row of `Holes`, with the row of that which it replaces, or -1.

    The tests of a trial run from quick to thorough: `hold_alone`, `hold_under_few_cases` and `in_full`. Each refuses
    only what the last would. A trial must pass the first before it is given to the others.
    """

    def __init__(self, first: ReadingTrials, stated: Mask, second: Callable[[], Loadings]) -> None:
        """The `second` loadings are at the stated utilisation, of the beams that it may settle: those `stated`."""
        self._first, self._stated, self._read_second = first, stated, second
        self.cautious, loadings = first.loadings.cautious, first.loadings
        self.batch = loadings.batch.take(np.searchsorted(loadings.owner, first.origin), first.holes)
        # Of one trial in full, in each beam: its openings times their combinations.
        self.work: Index = loadings.work[first.origin] * (np.bincount(first.holes.beam, minlength=len(stated)) + 1)

    @classmethod
    def of(cls, beams: Sequence[Beam], moving: bool = True, cautious: bool = True) -> "Trials":
        """Unless the openings are `moving`, assumed point loads stand only beside them."""

        def as_stated(some: list[int]) -> dict[int, list[Beam]]:
            cost = Cost([beams[i] for i in some], moving)
            return dict(zip(some, cost.at_stated_utilisation(), strict=True)) if some else {}

        assumed = as_stated([i for i, beam in enumerate(beams) if is_assumed(beam)])
        first = Loadings({i: assumed.get(i) or readings_of(beam) for i, beam in enumerate(beams)}, len(beams), cautious)
        stated = np.array([bool(beam.assume_utilisation) and not is_assumed(beam) for beam in beams])
        # It has doubts or readings, which the stated utilisation can settle.
        stated &= first.doubted | (np.bincount(first.owner) > 1)
        if stated.any():
            stated &= np.bincount(first.owner, first.within_statement) > 0
        second = cache(lambda: Loadings(as_stated(np.flatnonzero(stated).tolist()), len(beams), cautious))
        holes = Holes.of([(i, opening) for i, beam in enumerate(beams) for opening in beam.openings])
        return cls(ReadingTrials(first, np.arange(len(beams)), holes), stated, second)

    def having(self, rows: Index, holes: Holes) -> "Trials":
        """Some of the beams, each as often as it is named, with other openings."""
        first = ReadingTrials(self._first.loadings, self._first.origin[rows], holes)
        return Trials(first, self._stated[rows], self._read_second)

    @cached_property
    def _second(self) -> ReadingTrials:
        return ReadingTrials(self._read_second(), self._first.origin, self._first.holes)

    def exceeded(self) -> tuple[Mask, Mask]:
        """The openings at which a check or caution is exceeded, and the beams of which a check of the whole is."""
        at_holes, overall, *_ = self._first.as_they_are
        unsettled = self.severity > PASS
        return (at_holes > 1) & unsettled[self.batch.holes.beam], (overall > 1) & unsettled

    @property
    def severity(self) -> Index:
        """Of each beam as it is: its place in `STATUSES`."""
        severity = self._first.as_they_are.severity
        if (open_ := self._stated & self._first.unsettled).any():
            return np.where(open_ & (self._second.as_they_are.severity == PASS), PASS, severity)
        return severity

    def _fit(self, trials: Holes, replaced: Index) -> Mask:
        """Whether each leaves at least the narrowest post that any limit allows."""
        holes, beams = self.batch.holes, self.batch.beams
        post = _least_post(trials)
        fits = (trials.start - post >= beams.web_start[trials.beam]) & (trials.end + post <= beams.web_end[trials.beam])
        # Its neighbours are the nearest on each side, other than the one that it replaces.
        after = np.searchsorted(holes.beam + 1j * holes.x, trials.beam + 1j * trials.x)
        for other in (after - 1 - (after - 1 == replaced), after + (after == replaced)) if len(holes) else ():
            near = holes.take(np.clip(other, 0, len(holes) - 1))
            is_there = (other >= 0) & (other < len(holes)) & (near.beam == trials.beam)
            gap = np.abs(near.x - trials.x) - (near.length + trials.length) / 2
            fits &= ~is_there | (gap >= np.maximum(post, _least_post(near)))
        return fits

    def hold_alone(self, trials: Holes, replaced: Index) -> Mask:
        """Whether each fits between its neighbours, and meets the quick rules under one combination."""
        kept = self._fit(trials, replaced)
        kept[kept] = self._under_either_loading(ReadingTrials.hold_alone, trials.take(kept), replaced[kept])
        return kept

    def hold_under_few_cases(self, trials: Holes, replaced: Index) -> Mask:
        return self._under_either_loading(ReadingTrials.hold_under_few_cases, trials, replaced)

    def _under_either_loading(self, test: Callable[..., Mask], trials: Holes, replaced: Index) -> Mask:
        kept = test(self._first, trials, replaced)
        if len(rows := np.flatnonzero(self._stated[trials.beam] & ~kept)):
            kept[rows] = test(self._second, trials.take(rows), replaced[rows])
        return kept

    def in_full(self, trials: Holes, replaced: Index) -> Outcomes:
        outcomes = self._first.in_full(trials, replaced)
        if len(rows := np.flatnonzero(self._stated[trials.beam] & outcomes.unsettled)):
            stated = self._second.in_full(trials.take(rows), replaced[rows])
            settled = rows[stated.accepted & (stated.severity == PASS)]
            outcomes.accepted[settled], outcomes.severity[settled] = True, PASS
        return outcomes

    def judge(self, trials: Holes, replaced: Index) -> Outcomes:
        """Every trial, by each test in turn. One that is refused has no true severity."""
        rows = np.flatnonzero(self.hold_alone(trials, replaced))
        accepted, severity = np.zeros(len(trials), bool), np.full(len(trials), FAIL)
        found = self.in_full(trials.take(rows), replaced[rows])
        accepted[rows], severity[rows] = found.accepted, found.severity
        return Outcomes(accepted, severity, np.zeros(len(trials), bool))


def _least_post(holes: Holes) -> Array:
    return np.where(holes.square, 0.5 * holes.length, 0.1 * holes.height) - 0.5
