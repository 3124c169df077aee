"""The whole beam as eight-node shells on the mid-surfaces of its plates. Root fillets and welds are left out."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array, Index
from ..model.section import FILLETS_AREA
from ..model.web import WebStiffener
from .problem import NEAR, Problem, Undecided
from .web_grid import Grid, narrow_posts, web_grid

# The column and row of each node of an element: its corners, then the middles of its sides.
_NODES = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)])
_MOST_ELEMENTS = 4000


class Part(IntEnum):
    WEB = 0
    FLANGE = 1
    STIFFENER = 2


class Plate(NamedTuple):
    part: Part
    thickness: float
    fy: float


class Mesh:
    """`nodes` are (x, y, z), with y across the beam. `web` is the node at each place of the grid, or -1.

    A symmetric problem has only its first half. `fineness` divides every element that many times each way.
    """

    def __init__(self, problem: Problem, fineness: int = 1) -> None:
        beam = problem.beam
        self.problem, self.fineness, self.halved = problem, fineness, problem.is_symmetric
        loaded = [*(support.x for support in problem.supports), *problem.concentrated]
        held = [x for places in (problem.top, problem.bottom) for x in places or ()]
        uprights = self._uprights(loaded)
        marks = [*loaded, *(flat.x for flat in uprights), *held, *[beam.length / 2] * self.halved]
        moments = np.abs(problem.moments)
        crest = ((moments >= 0.9999 * moments.max()).argmax() + 0.5) / len(moments) * beam.length
        self.grid: Grid = web_grid(
            beam, beam.cut_corners, marks, [*loaded, beam.length / 2 if self.halved else crest], fineness
        )
        if self.halved:
            self.grid.present[self.grid.points[1::2, 0, 0] > beam.length / 2] = False
        if self.grid.present.sum() > _MOST_ELEMENTS * fineness**2:
            raise Undecided(f"its web would need more than {_MOST_ELEMENTS:,} elements")
        self._numbers: dict[tuple[float, float, float], int] = {}
        self._elements: list[list[int]] = []
        self._patches: list[tuple[int, int]] = []  # The undivided element that each element is a part of.
        self._edges = 0
        self.plates: list[Plate] = []
        self.stiffened: list[int] = []  # The columns that have a vertical stiffener.
        self.web: Index = np.full(self.grid.points.shape[:2], -1)
        self._add_web()
        self._add_flanges()
        self._add_flats()
        self._add_rings()
        self._add_uprights(uprights)
        self.nodes: Array = np.array(list(self._numbers))
        self.elements: Index = np.array(self._elements)

    def gauged(self, strain: Array) -> Array:
        """The mean over each undivided element. At a sharp corner, strain grows without limit as the gauge shrinks."""
        patch = np.unique(np.array(self._patches), axis=0, return_inverse=True)[1].ravel()
        return (np.bincount(patch, strain) / np.bincount(patch))[patch]

    def line(self, column: int) -> Index:
        """The nodes of the web in one column, upwards."""
        return self.web[column][self.web[column] >= 0]

    def nearest_column(self, x: float, row: int) -> int:
        columns = np.flatnonzero((self.web[::2] >= 0).any(axis=1)) * 2
        return int(columns[np.abs(self.grid.points[columns, row, 0] - x).argmin()])

    def across(self, node: int) -> Index:
        """The nodes in line with one across the beam: the width of a flange."""
        return np.flatnonzero((np.abs(self.nodes[:, ::2] - self.nodes[node, ::2]) < 1e-2).all(axis=1))

    @cached_property
    def narrow_posts(self) -> list[Index]:
        """The elements of each, by column and row."""
        grid, (low, high) = self.grid, self.grid.bands
        numbers = np.where(grid.present, np.cumsum(grid.present).reshape(grid.present.shape) - 1, -1)
        posts = (
            numbers[grid.holes[i][1] // 2 : grid.holes[i + 1][0] // 2, low // 2 : high // 2]
            for i in narrow_posts(self.problem.beam)
        )
        return [post for post in posts if (post >= 0).all()]

    def _uprights(self, loaded: Sequence[float]) -> list[WebStiffener]:
        """Those that are stated but not drawn are a pair as wide and thick as a flange. A moment joint has them too."""
        problem, s, length = self.problem, self.problem.beam.section, self.problem.beam.length
        largest = max(map(abs, problem.moments))
        joints = [
            x for x, moment in zip((0.0, length), problem.end_moments, strict=True) if abs(moment) > 0.2 * largest
        ]
        width, thickness = (
            min(s.top_width, s.bottom_width) / 2,
            max(s.web_thickness, min(s.top_thickness, s.bottom_thickness)),
        )
        web = problem.beam.web
        stated = [x for x in (*joints, *(loaded if problem.stiffened else ())) if not web.stiffeners_at(x, length)]
        return [*web.stiffeners, *(WebStiffener(x, width, thickness) for x in stated)]

    def _node(self, x: float, y: float, z: float) -> int:
        return self._numbers.setdefault((round(x, 3), round(y, 3) + 0.0, round(z, 3)), len(self._numbers))

    def _add_web(self) -> None:
        beam, points = self.problem.beam, self.grid.points
        halves = zip((beam.section.web_thickness, beam.section.lower_web), beam.strengths, strict=True)
        upper, lower = (Plate(Part.WEB, *half) for half in halves)
        for i, j in np.argwhere(self.grid.present).tolist():
            columns, rows = (_NODES + np.array((2 * i, 2 * j))).T
            places = points[columns, rows]
            if not _is_sound(places):
                raise Undecided(f"its web cannot be meshed near {beam.options.display.distance(places[0, 0])}")
            self._elements.append([self._node(x, 0.0, z) for x, z in places.tolist()])
            self.web[columns, rows] = self._elements[-1]
            self._patches.append((i // self.fineness, j // self.fineness))
            self.plates.append(upper if places[:, 1].mean() > 0 else lower)

    def _outstand(self, edge: Array, width: float, sides: int, plate: Plate) -> None:
        """Elements that stand out from three points on the web."""
        for side in (1, -1)[:sides]:
            for step in range(self.fineness):
                across = [side * width * (step + share) / self.fineness for share in (0, 0.5, 1)]
                self._elements.append(
                    [self._node(edge[i, 0], across[j], edge[i, 1]) for i, j in _NODES[:, ::side].tolist()]
                )
                self.plates.append(plate)
                self._patches.append((side - 2, self._edges // self.fineness))
        self._edges += 1

    def _edges_along(self, row: int) -> Iterator[Array]:
        for i in np.flatnonzero(self.web[1::2, row] >= 0).tolist():
            yield self.grid.points[2 * i : 2 * i + 3, row]

    def _add_flanges(self) -> None:
        """The web runs to the middle of each flange. What that adds, beyond the fillets, is taken off its width."""
        beam, s = self.problem.beam, self.problem.beam.section
        top = -1, s.top_width, s.top_thickness, s.web_thickness, s.root_radius
        bottom = 0, s.bottom_width, s.bottom_thickness, s.lower_web, s.lower_radius
        for (row, width, thickness, web, radius), fy in zip((top, bottom), beam.strengths, strict=True):
            twice = max(web / 2 - FILLETS_AREA * radius**2 / thickness, 0.0)
            for edge in self._edges_along(row):
                self._outstand(edge, (width - twice) / 2, 2, Plate(Part.FLANGE, thickness, fy))

    def _plate(self, thickness: float, fy: float | None = None) -> Plate:
        return Plate(Part.STIFFENER, thickness, fy or min(grade.fy(thickness) for grade in self.problem.beam.grades))

    def _add_flats(self) -> None:
        for opening, row, start, end in self.grid.strips:
            for edge in self._edges_along(row):
                level = np.ptp(edge[:, 1]) < NEAR / 10
                if (flat := opening.stiffener) and level and start < edge[1, 0] < end:
                    self._outstand(edge, flat.width, flat.sides, self._plate(flat.thickness, flat.fy))

    def _add_rings(self) -> None:
        points, (low, high) = self.grid.points, self.grid.bands
        for opening, (start, end) in zip(self.problem.beam.openings, self.grid.holes, strict=True):
            if ring := opening.ring:
                level = [(slice(i, i + 3), row) for i in range(start, end, 2) for row in (low, high)]
                upright = [(column, slice(j, j + 3)) for j in range(low, high, 2) for column in (start, end)]
                for place in level + upright:
                    if (self.web[place] >= 0).all():
                        self._outstand(points[place], ring.width, ring.sides, self._plate(ring.thickness))

    def _add_uprights(self, uprights: Sequence[WebStiffener]) -> None:
        """One that stands over an opening is left out. One on the plane of symmetry is shared by the two halves."""
        length = self.problem.beam.length
        for flat in uprights:
            column = self.grid.column_at(min(max(flat.x, 0.0), length))
            if column is None or column in self.stiffened or not (self.web[column, 1::2] >= 0).any():
                continue
            self.stiffened.append(column)
            shared = self.halved and abs(flat.x - length / 2) <= NEAR
            plate = self._plate(flat.thickness)._replace(thickness=flat.thickness / (1 + shared))
            width = min(flat.width, *(self._half_width(self.web[column, row], flat.width) for row in (0, -1)))
            for j in np.flatnonzero(self.web[column, 1::2] >= 0).tolist():
                self._outstand(self.grid.points[column, 2 * j : 2 * j + 3], width, flat.sides, plate)

    def _half_width(self, node: int, otherwise: float) -> float:
        """Of the flange at a node of the web."""
        places = list(self._numbers)
        x, _, z = places[node]
        return max((y for a, y, c in places if (a, c) == (x, z)), default=0.0) if node >= 0 else otherwise


def _is_sound(places: Array) -> bool:
    """Whether an element turns the same way at each of its corners, and so is not folded."""
    corners, middles = places[:4], places[4:]
    after, before = (
        4 * middles - 3 * corners - np.roll(corners, -1, 0),
        4 * np.roll(middles, 1, 0) - 3 * corners - np.roll(corners, 1, 0),
    )
    return bool((after[:, 0] * before[:, 1] - after[:, 1] * before[:, 0] > 0).all())
