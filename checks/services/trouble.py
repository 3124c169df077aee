"""The straight runs of services, each with what lies within its reach."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ..formulas.arrays import Array
from ..framing.nearby import CrowdedError, obliquely, overlapping
from ..model.units import SI, Units
from .passage import MARGIN
from .runs import Run, axis_of, frame_of, is_in_line
from .solid import Kind, Solid

SIDEWAYS, IN_LEVEL = 3000.0, 750.0  # The furthest that a run is moved.
_GAP = 100.0  # Between two lengths of one run, where a fitting is not drawn.
_MOST_NEAR = 2000
_MOST_NAMED = 6


@dataclass(eq=False)
class StraightRun:
    """The lengths of a service that lie in one line. The first is the one that was asked about."""

    run: Run
    solids: list[Solid]
    box: Array
    beams: list[int] = field(default_factory=list)  # Those within its reach.
    others: list[int] = field(default_factory=list)  # The rows of the surroundings that are.
    heads: list[Solid] = field(default_factory=list)  # For a bank: the first length of each of its runs.
    can_move: bool = True  # A bend, plant or a request for a void is no straight run.
    levels: tuple[float, float] = (-IN_LEVEL, IN_LEVEL)  # The least and the most that it may rise.

    @cached_property
    def numbers(self) -> set[int]:
        return {solid.number for solid in self.solids}

    @property
    def segments(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(solid.global_id for solid in self.solids))

    @property
    def bulk(self) -> float:
        """About the area of its section."""
        return max(float(np.prod(np.ptp(length[:, 1:], axis=0))) for length in self.run.lengths)

    @property
    def label(self) -> str:
        return self.title(SI) if self.solids[0].system else self.solids[0].name or self.solids[0].global_id

    def title(self, units: Units) -> str:
        if not self.heads:
            return self.solids[0].title(units)
        names = list(dict.fromkeys(head.system.name or head.title(units) for head in self.heads))
        named = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
        return f"the bank of {len(self.heads)} pipes ({named})"


class Surroundings:
    """Every service, by its number and with its box, and then the corners of each column, wall and slab."""

    def __init__(self, solid: Callable[[int], Solid], boxes: Array, fabric: Sequence[Array]) -> None:
        self._solid, self._count, self._fabric = solid, len(boxes), fabric
        self.boxes = np.vstack([boxes, *(np.r_[corners.min(axis=0), corners.max(axis=0)] for corners in fabric)])

    def corners(self, row: int) -> tuple[Array, float] | None:
        """With the insulation that it is known to have. None for what takes no room of its own."""
        if row >= self._count:
            return self._fabric[row - self._count], 0.0
        solid = self._solid(row)
        return (solid.corners, solid.insulation or 0.0) if solid.kind is Kind.SERVICE else None


def look_round(runs: Sequence[StraightRun], beams: Sequence[int], boxes: Array, surroundings: Surroundings) -> None:
    """Give each run what lies within its reach, of the surroundings and of some `beams` with their `boxes`."""
    reach = np.array([_reach(one) for one in runs]).reshape(-1, 6)
    for i, j in _pairs(reach, boxes):
        runs[i].beams.append(beams[j])
    for i, j in _pairs(reach, surroundings.boxes):
        runs[i].others.append(j)


def _pairs(first: Array, second: Array) -> list[list[int]]:
    return np.column_stack(overlapping(first, second, _MOST_NEAR)).tolist()


class Touching(dict[int, list[int]]):
    """The solids that each one touches, found when they are asked for."""

    def __init__(self, boxes: Array) -> None:
        self._boxes, self._tree = boxes, shapely.STRtree(obliquely(boxes[:, :3], boxes[:, 3:]))

    def __missing__(self, number: int) -> list[int]:
        low, high = self._boxes[number, :3] - _GAP, self._boxes[number, 3:] + _GAP
        near = np.sort(self._tree.query(obliquely(low[None], high[None])[0]))
        self[number] = near[((self._boxes[near, :3] <= high) & (self._boxes[near, 3:] >= low)).all(axis=1)].tolist()
        if len(self[number]) > _MOST_NEAR:
            raise CrowdedError
        return self[number]


def straight_runs(
    troubled: Mapping[int, Array], solid: Callable[[int], Solid], boxes: Array, touching: Touching
) -> list[StraightRun]:
    """Those of some solids, each with the normal of a web that it crosses. A bend or a request is one by itself."""
    runs, taken, alone = [], set(), []
    for number, across in sorted(troubled.items()):
        if number in taken:
            continue
        is_service = solid(number).kind is Kind.SERVICE
        if not is_service or (frame := _frame(solid(number), map(solid, touching[number]), across)) is None:
            alone.append(
                StraightRun(Run(np.eye(3), [solid(number).corners]), [solid(number)], boxes[number], can_move=False)
            )
            continue
        solids = [solid(number)]
        taken.add(number)
        for length in solids:
            for other in map(solid, (j for j in touching[length.number] if j not in taken)):
                # A copy of a length, in a second model, goes with it.
                is_copy = other.global_id == length.global_id
                if other.kind is Kind.SERVICE and (is_copy or is_in_line(length.corners, other.corners, frame)):
                    taken.add(other.number)
                    solids.append(other)
        own = boxes[[length.number for length in solids]]
        run = Run(frame, [length.corners @ frame.T for length in solids])
        runs.append(StraightRun(run, solids, np.r_[own[:, :3].min(axis=0), own[:, 3:].max(axis=0)]))
    return runs + [one for one in alone if taken.isdisjoint(one.numbers)]


def _frame(first: Solid, touching: Iterable[Solid], across: Array) -> Array | None:
    """That of its run. A fitting or a piece of plant is in a run only if it is in line with a straight length."""
    for length in (first,) if first.may_be_straight else (one for one in touching if one.may_be_straight):
        axis = axis_of(length.corners, length.is_prism, across)
        if axis is not None and (length is first or is_in_line(length.corners, first.corners, frame_of(axis))):
            return frame_of(axis)
    return None


def _reach(one: StraightRun) -> Array:
    reach = np.array([SIDEWAYS, IN_LEVEL]) @ np.abs(one.run.ways) + MARGIN
    return one.box + np.r_[-reach, reach]
