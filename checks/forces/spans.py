"""What divides beams along their length, as arrays: spans, bays between restraints, and groups of studs."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np

from ..formulas.arrays import Array, Arrays, Index, Mask, join, smallest
from ..model.beam import Beam


@dataclass(frozen=True)
class Spans(Arrays):
    """The spans and cantilevers of each beam, in order."""

    source: Index
    start: Array
    end: Array
    free_start: Mask
    free_end: Mask
    fixed_root: Mask  # A cantilever that is built in, rather than held by the span next to it.

    @classmethod
    def of(cls, beams: Sequence[Beam]) -> "Spans":
        rows = []
        for source, beam in enumerate(beams):
            stretches, (before, after) = beam.stretches, beam.overhangs
            for i, (start, end) in enumerate(stretches):
                free_start, free_end = before and i == 0, after and i == len(stretches) - 1
                fixed = (free_start and beam.supports[0].fixed) or (free_end and beam.supports[-1].fixed)
                rows.append((source, start, max(end, start + 1e-3), free_start, free_end, fixed))
        return cls.from_rows(rows)

    def at(self, source: Index, x: Array) -> Index:
        """The span that holds each x, or else the nearest of its beam."""
        found = np.searchsorted(self.source + 1j * self.start, source + 1j * x, "right") - 1
        return np.maximum(found, np.searchsorted(self.source, source))


class Flange(IntEnum):
    TOP = 0
    BOTTOM = 1
    TOP_WHILE_CASTING = 2


@dataclass(frozen=True)
class Bays(Arrays):
    """Lengths over which a flange is free to move sideways."""

    source: Index
    flange: Index
    start: Array
    end: Array
    tip: Mask  # It ends at the free end of a cantilever.
    top_held: Mask
    top_held_while_casting: Mask

    @classmethod
    def of(cls, beams: Sequence[Beam]) -> "Bays":
        rows = []
        for source, beam in enumerate(beams):
            restraint, stretches, (before, after) = beam.restraint, beam.stretches, beam.overhangs
            first, last = stretches[0][0], stretches[-1][1]
            top = None if beam.slab else restraint.top
            casting = beam.held_while_casting
            for flange, held in zip(Flange, (top, restraint.bottom, casting), strict=True):
                if held is None:
                    continue
                marks = sorted({first, *(end for _, end in stretches), *(x for x in held if first < x < last)})
                free_start = before and not any(x <= first + 1 for x in held)
                free_end = after and not any(x >= last - 1 for x in held)
                for start, end in pairwise(marks):
                    tip = (free_start and start == first) or (free_end and end == last)
                    rows.append((source, flange, start, end, tip, top is None, casting is None))
        return cls.from_rows(rows)


@dataclass(frozen=True)
class StudGroups(Arrays):
    source: Index
    spacing: Array
    per_row: Array
    resistance: Array  # Of one stud.
    start: Array
    end: Array

    @classmethod
    def of(cls, beams: Sequence[Beam]) -> "StudGroups":
        rows = [
            (source, group.spacing, group.per_row, slab.resistance_of_stud(group.per_row), group.start, group.end)
            for source, beam in enumerate(beams)
            if (slab := beam.slab)
            for group in slab.studs
            if group.per_row > 0 and group.spacing > 0
        ]
        return cls.from_rows(rows)

    def between(self, source: Index, start: Array, end: Array, lost: tuple[float, float] = (0.0, 0.0)) -> Array:
        """The resistance of the whole rows of studs that are sure to lie between `start` and `end`.

        No row nearer than `lost` to the start or the end counts.
        """
        row, group = join(source, self.source)
        spacing = self.spacing[group]
        low = np.maximum(start[row] + np.maximum(lost[0] - spacing, 0.0), self.start[group])
        high = np.minimum(end[row] - np.maximum(lost[1] - spacing, 0.0), self.end[group])
        rows = np.floor(np.maximum(high - low, 0.0) / spacing + 1e-6)
        return np.bincount(row, rows * self.per_row[group] * self.resistance[group], len(source)).astype(float)

    def weakest(self, source: Index, start: Array, end: Array) -> tuple[Array, Array]:
        """The least resistance of one stud, and the fewest studs in a row, among the groups that reach each length."""
        row, group = join(source, self.source)
        near = (self.start[group] <= end[row]) & (self.end[group] >= start[row])
        row, group = row[near], group[near]
        least = (smallest(column[group], row, len(source)) for column in (self.resistance, self.per_row))
        resistance, per_row = (np.where(np.isfinite(column), column, 0.0) for column in least)
        return resistance, per_row
