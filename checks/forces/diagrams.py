"""Shear and moment diagrams of many load combinations at once, as piecewise polynomials."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ..formulas.arrays import Array, Index, join, largest, spread
from .combinations import Combination, Part

NUDGE = 1e-3  # mm: enough to step to one side of a point load.


def _superposed(combinations: Sequence[Combination]) -> tuple[Index, Array]:
    """The jumps of every combination, as rows, and the combination that each belongs to."""
    parts: dict[Part, int] = {}
    shares = [
        (i, parts.setdefault(part, len(parts)), factor)
        for i, combination in enumerate(combinations)
        for part, factor in combination.shares
    ]
    owner, part, factor = np.array(shares, dtype=float).reshape(-1, 3).T
    numbers = chain.from_iterable(chain.from_iterable(one.jumps for one in parts))
    share, row = join(part.astype(np.intp), spread(np.array([len(one.jumps) for one in parts], dtype=np.intp))[0])
    jumps = np.fromiter(numbers, dtype=float).reshape(-1, 6)[row]
    jumps[:, 1:] *= factor[share, None]
    return owner.astype(np.intp)[share], jumps


class Diagrams:
    """Every combination's diagram is a run of pieces, each from one jump to the next. Queries name a combination."""

    def __init__(self, combinations: Sequence[Combination]) -> None:
        self.names = [combination.name for combination in combinations]
        self.axial = np.array([combination.axial for combination in combinations], dtype=float)
        owner, jumps = _superposed(combinations)
        order = np.lexsort((jumps[:, 0], owner))
        jumps, owner = jumps[order], owner[order]
        distinct = np.ones(len(owner), dtype=bool)
        distinct[1:] = (np.diff(owner) != 0) | (np.diff(jumps[:, 0]) > NUDGE / 10)
        starts = np.flatnonzero(distinct)
        self.owner, self.start = owner[starts], jumps[starts, 0]
        self._state = np.add.reduceat(jumps[:, 1:], starts).T.copy() if len(starts) else np.zeros((5, 0))
        self._keys = self.owner + 1j * self.start
        self._accumulate()

        self.point_owner, _ = spread(np.array([len(c.points) for c in combinations], dtype=np.intp))
        points = np.array([point for combination in combinations for point in combination.points], dtype=float)
        self.point_x, self.point_force, at_end = points.reshape(-1, 3).T
        self.point_at_end = at_end > 0

        everything = np.arange(len(combinations))
        reach = np.full(len(combinations), np.inf)
        self.sagging, self.hogging, self.largest_shear = self.extremes(everything, -reach, reach)

    def _accumulate(self) -> None:
        """Turn the jumps into the state at the start of each piece: one pass for each rank, over all diagrams."""
        last = np.append(np.diff(self.owner) != 0, True)[: len(self.owner)]
        self.end = np.where(last, self.start, np.roll(self.start, -1))
        _, _, load, gradient, extra = self._state
        piece = np.flatnonzero(np.roll(last, 1))
        while len(piece := piece[~last[piece]]):
            run = self.end[piece] - self.start[piece]
            carried = (
                self._moment(piece, run),
                self._shear(piece, run) - extra[piece],
                load[piece] + gradient[piece] * run,
                gradient[piece],
                extra[piece],
            )
            piece = piece + 1
            self._state[:, piece] += carried
        self._state[:, last] = 0.0

    def _moment(self, piece: Index, run: Array) -> Array:
        moment, slope, load, gradient, _ = self._state
        return moment[piece] + run * (slope[piece] - run * (load[piece] / 2 + run * gradient[piece] / 6))

    def _shear(self, piece: Index, run: Array) -> Array:
        _, slope, load, gradient, extra = self._state
        return slope[piece] + extra[piece] - run * (load[piece] + run * gradient[piece] / 2)

    def _find(self, combination: Index, x: Array) -> tuple[Index, Array]:
        # Before a diagram's first piece lies the last piece of another, which is zero as it should be.
        piece = np.searchsorted(self._keys, combination + 1j * x, "right") - 1
        return piece, x - self.start[piece]

    def moment(self, combination: Index, x: Array) -> Array:
        return self._moment(*self._find(combination, x))

    def shear(self, combination: Index, x: Array) -> Array:
        return self._shear(*self._find(combination, x))

    def load(self, combination: Index, x: Array) -> Array:
        piece, run = self._find(combination, x)
        return self._state[2, piece] + self._state[3, piece] * run

    def shear_outside(self, combination: Index, start: Array, end: Array) -> Array:
        """The larger shear, without its sign, just before `start` and just after `end`."""
        return np.maximum(np.abs(self.shear(combination, start - NUDGE)), np.abs(self.shear(combination, end + NUDGE)))

    def moment_inside(self, combination: Index, start: Array, end: Array) -> tuple[Array, Array]:
        """The moments just after `start` and just before `end`."""
        return self.moment(combination, start + NUDGE), self.moment(combination, end - NUDGE)

    def stations(
        self, combination: Index, start: Array, end: Array, shares: Sequence[float] = (0.0, 1.0)
    ) -> tuple[Index, Array, Array, Array]:
        """Row, x, V and M at `shares` of each piece between `start` and `end`, and where its V and M peak."""
        row, piece = join(combination, self.owner)
        low = np.maximum(start[row], self.start[piece]) - self.start[piece]
        high = np.minimum(end[row], self.end[piece]) - self.start[piece]
        row, piece, low, high = (column[high > low] for column in (row, piece, low, high))
        _, slope, load, gradient, _ = self._state[:, piece]
        # The load where the shear is zero, with the sign that it has in the middle of the piece.
        root = np.sqrt(np.maximum(load**2 + 2 * gradient * slope, 0.0))
        root = np.copysign(root, load + gradient * (low + high) / 2)
        with np.errstate(all="ignore"):
            peak = np.where(load * root >= 0, 2 * slope / (load + root), (root - load) / gradient)
            found = np.nan_to_num([peak, -load / gradient, -(root + load) / gradient])
        peak, unloaded, other_peak = np.clip(found, low, high)
        runs = np.column_stack([peak, *(low + share * (high - low) for share in shares), unloaded, other_peak])
        # Only where the load changes sign does the shear peak within a piece, and the moment peak twice.
        keep = np.ones(runs.shape, bool)
        keep[:, -2:] = ((gradient != 0) & (low < unloaded) & (unloaded < high))[:, None]
        run, counts = runs[keep], keep.sum(axis=1)
        row, piece = np.repeat(row, counts), np.repeat(piece, counts)
        return row, self.start[piece] + run, self._shear(piece, run), self._moment(piece, run)

    def extremes(self, combination: Index, start: Array, end: Array) -> tuple[Array, Array, Array]:
        """The largest sagging moment, hogging moment and shear between `start` and `end`, each zero or more."""
        row, _, shear, moment = self.stations(combination, start, end)
        count = len(combination)
        return largest(moment, row, count), largest(-moment, row, count), largest(np.abs(shear), row, count)
