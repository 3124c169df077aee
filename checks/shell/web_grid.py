"""The web as one mapped grid of eight-node elements, with a block left out for each opening and notch.

Three bands of rows run the whole length: the bottom Tee, the openings, and the top Tee. The grid holds the mid-side
points too, so element (i, j) has its corners at the even places 2i to 2i + 2 and 2j to 2j + 2.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array, Mask
from ..model.beam import Beam, Cope
from ..model.opening import Opening, Shape
from .edges import Edge, along, edge_of, length_of
from .problem import Undecided

SIZE = 1 / 8  # Of the depth. The other sizes are multiples of this one.
_AT_LOAD, _LARGEST = 1.0, 10.0
_GROWTH, _GROWTH_IN_TEE = 1.2, 0.6  # Of the distance from an opening, a load or a support.
# The smallest elements in the Tees of an opening, where hinges form, and in the web beside it.
_SMALLEST = {
    Shape.CIRCULAR: (0.4, 0.5),
    Shape.ELONGATED: (0.4, 0.5),
    Shape.HEXAGONAL: (0.3, 0.6),
    Shape.SINUSOIDAL: (0.4, 0.4),
    Shape.RECTANGULAR: (0.2, 0.35),
    Shape.IRREGULAR: (0.2, 0.35),
}
_IN_ROW = 0.8, 0.75  # Those of a circle between two close neighbours. The one at the end of a row is the most sheared.
NARROW = 0.2  # A post, as a share of the height of its openings.
_TO_THE_WAIST = (0.0, 0.3, 0.45, 0.5, 0.55, 0.7, 1.0)  # The rows of the middle band, as shares of it.
_FIRST_ROW = 0.55  # Of the others in a Tee, next to an opening that has corners.
_CLEAR = 3.0  # mm between two columns.


Fine = Sequence[tuple[float, float]]  # Places along the beam, each with the size of the elements there.


class Strip(NamedTuple):
    """A flat along a row of the grid."""

    opening: Opening
    row: int
    start: float
    end: float


@dataclass(frozen=True)
class Grid:
    points: Array  # (x, z) by column and row.
    present: Mask  # By element.
    bands: tuple[int, int]  # The rows at which the middle band starts and ends.
    holes: list[tuple[int, int]]  # The columns at which each opening starts and ends.
    strips: list[Strip]

    def column_at(self, x: float) -> int | None:
        """The straight column of corners at `x`, if there is one."""
        off = np.abs(self.points[::2, :, 0] - x).max(axis=1)
        return 2 * int(off.argmin()) if off.min() <= _CLEAR else None


class _Line(NamedTuple):
    """Where two blocks meet: the points of the middle band, and the level of the row beside it in each Tee."""

    middle: Array
    beside: tuple[float, float]


class _Layout:
    def __init__(self, beam: Beam, fineness: int) -> None:
        s = beam.section
        self.beam, self.fineness, self.size = beam, fineness, SIZE * s.depth
        self.faces = (s.bottom_thickness - s.depth) / 2, (s.depth - s.top_thickness) / 2
        self.edges = [edge_of(opening) for opening in beam.openings]
        self.flats = [self._flat_levels(opening) for opening in beam.openings]
        below = max((o.bottom - self.faces[0] for o in beam.openings), default=s.depth / 4)
        above = max((self.faces[1] - o.top for o in beam.openings), default=s.depth / 4)
        self.angular = any(map(_has_corners, beam.openings))
        least = 3 if self.angular or any(self.flats) else 2
        self.tees = [max(round(depth / self.size), least) * fineness for depth in (below, above)]
        self.first_row = _FIRST_ROW if self.angular else 1.0
        self.middle = (6 if max((o.height for o in beam.openings), default=0.0) > 0.45 * s.depth else 4) * fineness
        even = np.linspace(0.0, 1.0, self.middle + 1)
        if narrow_posts(beam) or _has_a_waisted_post(beam):
            self.rising = _with_middles(np.interp(even, np.linspace(0, 1, len(_TO_THE_WAIST)), _TO_THE_WAIST))
        else:
            self.rising = _with_middles((1 - np.cos(np.pi * even)) / 2 if self.angular else even)

    def _flat_levels(self, o: Opening) -> tuple[float, float] | None:
        """A flat with no room under its flange is left out."""
        if not (flat := o.stiffener):
            return None
        reach = flat.offset + flat.thickness / 2
        low, high = o.bottom - reach, o.top + reach
        return (low, high) if low > self.faces[0] + flat.thickness and high < self.faces[1] - flat.thickness else None

    def beside(self, low: Array | float, high: Array | float) -> tuple[Array | float, Array | float]:
        """The rows beside the middle band where no flat fixes them."""
        below, above = (self.first_row * self.fineness / count for count in self.tees)
        return low + (self.faces[0] - low) * below, high + (self.faces[1] - high) * above

    def line(self, chain: Array, flats: tuple[float, float] | None = None) -> _Line:
        low, high = flats or self.beside(chain[0, 1], chain[-1, 1])
        return _Line(along(chain, self.rising), (float(low), float(high)))

    def straight(self, x: float, low: float, high: float, flats: tuple[float, float] | None = None) -> _Line:
        return self.line(np.array([(x, low), (x, high)]), flats)

    def shares(self, start: float, end: float, fine: Fine, least: int, growth: float = _GROWTH) -> Array:
        """Where the columns and their middles fall, smallest at the `fine` places and growing away from them."""
        x, (places, smallest) = np.linspace(start, end, 401), np.array(fine).T
        sizes = np.minimum(
            (smallest * self.size + growth * np.abs(x[:, None] - places)).min(axis=1), _LARGEST * self.size
        )
        run = np.append(0.0, np.cumsum(np.diff(x) * 2 / (sizes[1:] + sizes[:-1])))
        count = max(round(run[-1] / least), 1) * least * self.fineness
        return _with_middles(np.interp(np.linspace(0, run[-1], count + 1), run, np.linspace(0, 1, len(x))))

    def columns(self, middle: Array, beside: tuple[Array, Array]) -> Array:
        """Whole columns from their middle band. Each Tee runs straight from there to its flange."""
        tees = []
        for end, face, level, count in zip((0, -1), self.faces, beside, self.tees, strict=True):
            edge, first = middle[:, end], 2 * self.fineness
            z = np.hstack(
                [
                    np.linspace(edge[:, 1], level, first + 1).T[:, 1:],
                    np.linspace(level, face, 2 * count - first + 1).T[:, 1:],
                ]
            )
            tees.append(np.stack([np.broadcast_to(edge[:, :1], z.shape), z], axis=2))
        return np.concatenate([tees[0][:, ::-1], middle, tees[1]], axis=1)

    def solid(self, first: _Line, second: _Line, fine: Fine, least: int) -> Array:
        start, end = first.middle[:, 0].mean(), second.middle[:, 0].mean()
        t = self.shares(start, end, fine, least)
        middle = first.middle + t[:, None, None] * (second.middle - first.middle)
        low, high = (a + t * (b - a) for a, b in zip(first.beside, second.beside, strict=True))
        return self.columns(middle, (low, high))

    def pierced(self, edge: Edge, smallest: float, flats: tuple[float, float] | None) -> Array:
        length = max(length_of(edge.top), length_of(edge.bottom))
        t = self.shares(0.0, length, [(0.0, smallest), (length, smallest)], 2, _GROWTH_IN_TEE)
        low, high = along(edge.bottom, t), along(edge.top, t)
        middle = low[:, None] + self.rising[:, None] * (high - low)[:, None]
        middle[0], middle[-1] = along(edge.left, self.rising), along(edge.right, self.rising)
        below, above = (np.broadcast_to(level, t.shape) for level in flats or self.beside(low[:, 1], high[:, 1]))
        return self.columns(middle, (below, above))


def web_grid(beam: Beam, copes: Sequence[Cope], marks: Sequence[float], loaded: Sequence[float], fineness: int) -> Grid:
    """With a straight column at each of the `marks` that is clear of the openings, and small elements if `loaded`."""
    layout = _Layout(beam, fineness)
    spans = [(edge.left[:, 0].min(), edge.right[:, 0].max()) for edge in layout.edges]
    gaps = list(zip([0.0, *(end for _, end in spans)], [*(start for start, _ in spans), beam.length], strict=True))
    if min(end - start for start, end in gaps) < _CLEAR:
        raise Undecided("an opening leaves no web beside it")
    reaches = _reaches(layout, gaps, copes)
    sizes = [_smallest(o, gaps[i : i + 2], beam) for i, o in enumerate(beam.openings)]
    fine = [
        *((x, _AT_LOAD) for x in loaded),
        *((x, beside) for span, (_, beside) in zip(spans, sizes, strict=True) for x in span),
        *((_inner_end(cope, beam), _AT_LOAD / 2) for cope in copes),
    ]
    blocks, holes = [], []
    for i, gap in enumerate(gaps):
        lines = list(_lines(layout, i, gap, reaches, copes, marks))
        blocks += [layout.solid(a, b, fine, 2 if len(lines) == 2 else 1) for a, b in pairwise(lines)]
        if i < len(spans):
            start = sum(len(block) - 1 for block in blocks)
            blocks.append(layout.pierced(layout.edges[i], sizes[i][0], layout.flats[i]))
            holes.append((start, start + len(blocks[-1]) - 1))
    points = np.concatenate([blocks[0][:1], *(block[1:] for block in blocks)])
    low, high = 2 * layout.tees[0], 2 * (layout.tees[0] + layout.middle)
    present = np.ones((len(points) // 2, points.shape[1] // 2), bool)
    for start, end in holes:
        present[start // 2 : end // 2, low // 2 : high // 2] = False
    for cope in copes:
        cut = (points[1::2, low, 0] < _inner_end(cope, beam)) == cope.at_start
        present[cut, slice(high // 2, None) if cope.top else slice(low // 2)] = False
    rows = low - 2 * fineness, high + 2 * fineness
    strips = [Strip(o, row, *reach) for o, reach in zip(beam.openings, reaches, strict=True) if reach for row in rows]
    return Grid(points, present, (low, high), holes, strips)


def _has_corners(opening: Opening) -> bool:
    return any(opening.infills) or opening.shape in (Shape.RECTANGULAR, Shape.IRREGULAR)


def narrow_posts(beam: Beam) -> list[int]:
    """The openings before them. Such a post shears in a thin band at its waist, which tall elements cannot follow."""
    return [
        number
        for number, (first, second) in enumerate(pairwise(beam.openings))
        if second.start - first.end < NARROW * min(first.height, second.height)
        and not any(map(_has_corners, (first, second)))
    ]


def _has_a_waisted_post(beam: Beam) -> bool:
    """A sinusoid ends in a point, so a post beside it shears in a thin band whatever its width."""
    return any(
        Shape.SINUSOIDAL in (first.shape, second.shape) and second.start - first.end < first.height
        for first, second in pairwise(beam.openings)
    )


def _smallest(opening: Opening, gaps: list[tuple[float, float]], beam: Beam) -> tuple[float, float]:
    in_row = all(end - start < opening.height and 0 < start < end < beam.length for start, end in gaps)
    if _has_corners(opening):
        return _SMALLEST[Shape.RECTANGULAR]
    return _IN_ROW if in_row and opening.shape is Shape.CIRCULAR else _SMALLEST[opening.shape]


def _with_middles(corners: Array) -> Array:
    return np.interp(np.arange(2 * len(corners) - 1) / 2, np.arange(len(corners)), corners)


def _inner_end(cope: Cope, beam: Beam) -> float:
    return cope.length if cope.at_start else beam.length - cope.length


def _reaches(
    layout: _Layout, gaps: list[tuple[float, float]], copes: Sequence[Cope]
) -> list[tuple[float, float] | None]:
    """Where the flats of each opening start and end. They stop at the middle of a post, and short of a notch."""
    beam, middles = layout.beam, [(start + end) / 2 for start, end in gaps]
    first, last = (
        max((c.length + 10 * _CLEAR for c in copes if c.at_start is way), default=0.0) for way in (True, False)
    )
    if first > gaps[0][1] + 9 * _CLEAR or beam.length - last < gaps[-1][0] - 9 * _CLEAR:
        raise Undecided("an opening lies under a notch")
    limits = [min(first, gaps[0][1]), *middles[1:-1], max(beam.length - last, gaps[-1][0])]
    reaches: list[tuple[float, float] | None] = []
    for i, (o, levels) in enumerate(zip(beam.openings, layout.flats, strict=True)):
        past = max(150.0, o.length / 4) if not o.stiffener or o.stiffener.anchorage is None else o.stiffener.anchorage
        reaches.append(levels and (max(o.start - past, limits[i]), min(o.end + past, limits[i + 1])))
    return reaches


def _lines(
    layout: _Layout,
    i: int,
    gap: tuple[float, float],
    reaches: list[tuple[float, float] | None],
    copes: Sequence[Cope],
    marks: Sequence[float],
) -> Iterator[_Line]:
    """Those that divide the solid web before opening `i`, from the last opening or the start of the beam."""
    (start, end), beam, edges = gap, layout.beam, layout.edges
    sides = [edges[i - 1].right if i else None, edges[i].left if i < len(edges) else None]
    usual = next((side for side in sides if side is not None), np.array([(0, -0.25), (0, 0.25)]) * beam.section.depth)
    (low_a, high_a), (low_b, high_b) = ((usual if side is None else side)[[0, -1], 1] for side in sides)
    here = [cope for cope in copes if sides[not cope.at_start] is None]
    stiffened = [k for k in (i - 1, i) if 0 <= k < len(edges) and reaches[k]]
    ends = [x for k in stiffened for x in reaches[k] or ()]

    def straight(x: float) -> _Line:
        low, high = np.interp(x, gap, (low_a, low_b)), np.interp(x, gap, (high_a, high_b))
        over = [k for k in stiffened if (reach := reaches[k]) and reach[0] - _CLEAR <= x <= reach[1] + _CLEAR]
        flats = layout.flats[over[0]] if len({layout.flats[k] for k in over}) == 1 else None
        if flats:
            low, high = (low_a, high_a) if over[0] < i else (low_b, high_b)
        for cope in here:
            if (x <= cope.length + _CLEAR) if cope.at_start else (x >= beam.length - cope.length - _CLEAR):
                level = beam.section.depth / 2 - cope.depth
                low, high, flats = (
                    (low, min(level, layout.faces[1] - 1), None)
                    if cope.top
                    else (max(-level, layout.faces[0] + 1), high, None)
                )
        return layout.straight(x, float(low), float(high), flats)

    yield straight(start) if sides[0] is None else layout.line(sides[0], layout.flats[i - 1])
    placed = [start, end]
    for x in (*(_inner_end(cope, beam) for cope in here), *marks, *ends):
        if start < x < end and all(abs(x - other) > _CLEAR for other in placed):
            placed.append(x)
    yield from map(straight, sorted(placed[2:]))
    yield straight(end) if sides[1] is None else layout.line(sides[1], layout.flats[i])
