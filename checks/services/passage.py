"""Where a service passes through a beam, from its triangles in the beam's axes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..columns import Array, Mask
from ..section import Section

# Touching is not crossing. This also absorbs the rounding in exported coordinates.
TOLERANCE = 1.0
_TURNS = np.arange(32) * math.tau / 32
_CIRCLE = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_MOST_STRETCH = 3.0


@dataclass(frozen=True, slots=True)
class Passage:
    """The convex outline, along and up the beam, of all of a service that lies within the web's thickness.

    `stretch` is how much longer and higher its skew makes a gap that is measured square to the service.
    """

    points: Array
    stretch: tuple[float, float] = (1.0, 1.0)
    hits_flange: bool = False

    def grown(self, gap: float) -> "Passage":
        if gap <= 0:
            return self
        points = (self.points[:, None] + gap * _CIRCLE * self.stretch).reshape(-1, 2)
        return Passage(hull(points), self.stretch, self.hits_flange)


def hull(points: Array) -> Array:
    return shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(np.vstack([points, points[:1]]))))


class _Slice:
    """The part of each triangle that lies between two planes parallel to the web, seen in elevation."""

    def __init__(self, triangles: Array, half_width: float) -> None:
        y = triangles[:, :, 1]
        triangles = triangles[(y.min(axis=1) <= half_width) & (y.max(axis=1) >= -half_width)]
        y, flat = triangles[:, :, 1], triangles[:, :, ::2]
        run, step = y[:, [1, 2, 0]] - y, flat[:, [1, 2, 0]] - flat
        run[run == 0] = 1e-12
        shares = [(plane - y) / run for plane in (-half_width, half_width)]
        # Each triangle offers its three corners, then where its three edges cross each plane.
        self.points = np.concatenate([flat, *(flat + share[:, :, None] * step for share in shares)], axis=1)
        self.real = np.concatenate([np.abs(y) <= half_width, *((s >= 0) & (s <= 1) for s in shares)], axis=1)
        self.low = np.where(self.real[:, :, None], self.points, np.inf).min(axis=1)
        self.high = np.where(self.real[:, :, None], self.points, -np.inf).max(axis=1)

    def within(self, low: tuple[float, float], high: tuple[float, float]) -> Mask:
        return ((self.high > low) & (self.low < high)).all(axis=1)

    def pieces(self, gap: float) -> Iterator[np.ndarray]:
        """The triangles of each separate piece along the beam: a bend may cross the web twice."""
        order = np.argsort(self.low[:, 0])
        apart = self.low[order[1:], 0] > np.maximum.accumulate(self.high[order[:-1], 0]) + gap
        return iter(np.split(order, np.flatnonzero(apart) + 1) if len(order) else ())

    def outline(self, rows: np.ndarray) -> Array:
        return hull(self.points[rows][self.real[rows]])

    def stretch(self, rows: np.ndarray, half_width: float) -> tuple[float, float]:
        points, real = self.points[rows], self.real[rows]
        faces = [points[:, k : k + 3][real[:, k : k + 3]] for k in (3, 6)]
        if not all(map(len, faces)):
            return 1.0, 1.0
        near, far = (face.min(axis=0) + face.max(axis=0) for face in faces)
        along, up = np.minimum(np.hypot(1.0, (far - near) / (4 * half_width)), _MOST_STRETCH).tolist()
        return along, up


def passages(triangles: Array, insulation: float, length: float, section: Section) -> list[Passage]:
    """Each place where a service, with insulation that is not drawn, meets the steel or an opening in it."""
    top, reach = section.depth / 2, insulation - TOLERANCE
    flanges = (
        (section.top_width, top - section.top_thickness, top),
        (section.bottom_width, -top, section.bottom_thickness - top),
    )
    struck = []
    for width, low, high in flanges:
        if triangles[:, :, 2].max() > low - reach and triangles[:, :, 2].min() < high + reach:
            cut = _Slice(triangles, width / 2 + reach)
            inside = cut.within((-reach, low - reach), (length + reach, high + reach))
            struck += [Passage(cut.outline(rows), hits_flange=True) for rows in cut.pieces(0.0) if inside[rows].any()]
    found = through_web(triangles, insulation, length, section.depth, max(section.web_thickness, section.lower_web))
    result = []
    for passage in found:
        start, end = passage.points[:, 0].min(), passage.points[:, 0].max()
        apart = [hit for hit in struck if hit.points[:, 0].min() > end or hit.points[:, 0].max() < start]
        result.append(Passage(passage.points, passage.stretch, len(apart) < len(struck)))
        struck = apart
    # What is left grazes a flange and misses the web. A riser that clips both flanges is one hit.
    return result + [hit.grown(insulation) for hit in struck[:1]]


def through_web(triangles: Array, insulation: float, length: float, depth: float, thickness: float) -> list[Passage]:
    half_width = thickness / 2
    cut = _Slice(triangles, half_width)
    if not len(cut.low) and insulation > TOLERANCE:
        # The service itself stays clear of the web, but its insulation may not.
        half_width += insulation - TOLERANCE
        cut = _Slice(triangles, half_width)
    reach, found = insulation - TOLERANCE, []
    for rows in cut.pieces(2 * insulation + TOLERANCE):
        low, high = cut.low[rows].min(axis=0), cut.high[rows].max(axis=0)
        if (high > (-reach, -depth / 2 - reach)).all() and (low < (length + reach, depth / 2 + reach)).all():
            found.append(Passage(cut.outline(rows), cut.stretch(rows, half_width)).grown(insulation))
    return found
