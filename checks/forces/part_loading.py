"""The shear and moment at an opening when the imposed load on one side of it, within its span, is absent.

Every load on one side adds to the shear and the moment in one proportion, so no pattern between this and the whole
load can be worse than both.
"""

from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array, Index
from .batch import Batch
from .diagrams import NUDGE

_SAMPLES = (np.arange(24) + 0.5) / 24


class Actions(NamedTuple):
    shear: Array
    moment: Array


class PartLoad(NamedTuple):
    shear: Array
    moment: Array
    loaded: Array  # For each row, the start and the end of what is left of the imposed load on its span.


def with_one_side_off(batch: Batch, case: Index, x: Array, reach: Array) -> PartLoad:
    """Before the scale of each case: the greater shear at `reach` from `x`, and the moment at `x` with it."""
    before, after = (one_side_off(batch, case, x, reach, side) for side in (-1, 1))
    first = np.abs(before.shear) >= np.abs(after.shear)
    return PartLoad(
        np.where(first, before.shear, after.shear),
        np.where(first, before.moment, after.moment),
        np.where(first[:, None], before.loaded, after.loaded),
    )


def one_side_off(batch: Batch, case: Index, x: Array, reach: Array, side: int) -> PartLoad:
    """With no imposed load beyond `reach` before `x` (-1) or after it (1)."""
    cases, diagrams = batch.cases, batch.diagrams
    span = _Span(batch, case, x)
    edge = np.clip(x + side * (reach + NUDGE), span.start + NUDGE, span.start + span.length - NUDGE)
    absent = span.of_loads_beyond(edge - span.start, side, x - span.start)
    # A cantilever's shear is greatest under the whole load.
    factor = np.where(span.spans.cantilever, 0.0, cases.imposed_factor[case])
    whole = diagrams.shear(cases.diagram[case], edge), diagrams.moment(cases.diagram[case], x)
    ends = [span.start, span.start + span.length]
    ends[side > 0] = np.where(span.spans.cantilever, ends[side > 0], edge)
    return PartLoad(whole[0] - factor * absent.shear, whole[1] - factor * absent.moment, np.column_stack(ends))


class _Span:
    """The imposed load on the span of each row. Distances are from the start of that span."""

    def __init__(self, batch: Batch, case: Index, x: Array) -> None:
        self.diagrams, self.imposed = batch.diagrams, batch.cases.imposed[case]
        self.spans = batch.spans.take(batch.spans.at(batch.beams.source[batch.cases.beam[case]], x))
        self.start, self.length = self.spans.start, self.spans.end - self.spans.start
        self.at_start, at_end = self.diagrams.moment_inside(self.imposed, self.start, self.spans.end)
        self.chord = (at_end - self.at_start) / self.length

    def free_moment(self, s: Array, rows: Index | slice = slice(None)) -> Array:
        """As if the span were simply supported."""
        moment = self.diagrams.moment(self.imposed[rows], self.start[rows] + s)
        return moment - self.at_start[rows] - self.chord[rows] * s

    def of_loads_beyond(self, edge: Array, side: int, s: Array) -> Actions:
        """What the loads on one side of `edge` give at `s`, which is on its other side."""
        length = self.length
        shear = self.diagrams.shear(self.imposed, self.start + edge) - self.chord
        from_after = (self.free_moment(edge) + shear * (length - edge)) / length
        from_before = shear - from_after
        first, last = self._end_moments(edge, side, from_before, from_after)
        shear, moment = (from_before, -from_before * (length - s)) if side < 0 else (from_after, from_after * s)
        return Actions(shear + (first - last) / length, moment - first - (last - first) * s / length)

    def _end_moments(self, edge: Array, side: int, from_before: Array, from_after: Array) -> Array:
        """The hogging that those loads cause at each end, where it is fixed or continuous."""
        result, spans = np.zeros((2, len(edge))), self.spans
        if not len(rows := np.flatnonzero(spans.start_stiffness + spans.end_stiffness > 0)):
            return result
        length = self.length[rows]
        s = _SAMPLES * length[:, None]
        whole = self.free_moment(s.ravel(), np.repeat(rows, len(_SAMPLES))).reshape(s.shape)
        before = np.where(
            s < edge[rows, None], whole - from_after[rows, None] * s, -from_before[rows, None] * (length[:, None] - s)
        )
        moment = before if side < 0 else whole - before
        turns = (moment * (1 - _SAMPLES)).mean(axis=1), (moment * _SAMPLES).mean(axis=1)
        a, b = (1 / 3 + 1 / np.maximum(k[rows] * length, 1e-12) for k in (spans.start_stiffness, spans.end_stiffness))
        result[:, rows] = np.array([b * turns[0] - turns[1] / 6, a * turns[1] - turns[0] / 6]) / (a * b - 1 / 36)
        return result
