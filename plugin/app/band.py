"""Where along a beam the hole that is being tried could go. On a girder that takes seconds, so it comes in slices."""

import time
from dataclasses import replace

import numpy as np

from ...checks.forces.batch import Holes
from ...checks.model.beam import Beam
from ...checks.model.opening import Opening
from ...checks.search.trying.reading_trials import FAIL, STATUSES
from ...checks.search.trying.trials import Trials
from ...checks.search.zoning.zones import runs_of
from ..reports.tables.json_beam import Record

_SLICE_S = 0.12  # A step of a drag may have to wait this long. It sets when a place is tried, and never its result.
_FIRST_SLICE = 4  # Places.


class Band:
    """The places and the test are those of the zones. `instead_of` is the number of an opening that it replaces."""

    def __init__(self, beam: Beam, opening: Opening, instead_of: int | None) -> None:
        self._trials, self._hole = Trials.of([beam]), Holes.of([(0, opening)])
        self._replaced = -1 if instead_of is None else instead_of
        pitch = beam.options.display.step
        self._x = np.arange(beam.length // pitch + 1) * pitch
        self._severity, self._waiting = np.full(len(self._x), FAIL), np.ones(len(self._x), bool)
        self._at_once = _FIRST_SLICE

    def work(self, near: float) -> None:
        """Try some more places, the nearest first."""
        left, start = np.flatnonzero(self._waiting), time.perf_counter()
        if not len(rows := left[np.argsort(np.abs(self._x[left] - near))[: self._at_once]]):
            return
        placed = replace(self._hole.take(np.zeros_like(rows)), x=self._x[rows])
        outcomes = self._trials.judge(placed, np.full(len(rows), self._replaced))
        self._severity[rows], self._waiting[rows] = np.where(outcomes.accepted, outcomes.severity, FAIL), False
        growth = min(_SLICE_S / (time.perf_counter() - start), 3.0)
        self._at_once = max(round(self._at_once * growth), _FIRST_SLICE)

    def record(self) -> Record:
        """The ranges that pass, those that are amber, and those that are yet to be tried."""
        kinds = {status.value: self._severity == severity for severity, status in enumerate(STATUSES[:FAIL])}
        ranges = [
            {"status": status, "from": float(self._x[first]), "to": float(self._x[last])}
            for status, chosen in (kinds | {"NOT_CHECKED": self._waiting}).items()
            for first, last in runs_of(chosen)
        ]
        return {"ranges": ranges, "done": not self._waiting.any()}
