"""Solids cut by planes that are square to the axes."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from ...checks.formulas.arrays import Array
from .errors import Unreadable
from .regions import NOTHING, Region, closed, united
from .solids import HalfSpace, Solid
from .transforms import Transform, invert, move_all

# Points in a plane as complex numbers, which sort and compare in one step.
Points = NDArray[np.complex128]
# The two axes that are left when one is sliced, in the order of a slice's coordinates.
KEPT = ([1, 2], [0, 2], [0, 1])
_CRACK = 0.5  # The widest gap between the faces of a mesh that is mended.
_JOINT = 2.2  # The widest gap between plates that still counts as welded.
_FAR = 1e7
_SLIVERS = 1e-4  # The share of an area that rounding may leave.


class OpenMesh(Unreadable):
    """Faces that do not enclose a volume."""


class Block:
    """A solid moved into the axes in which it is to be sliced."""

    def __init__(self, solid: Solid, into: Transform | None = None) -> None:
        solid = solid if into is None else solid.moved(into)
        self.shape, self.corners = solid.shape, solid.corners
        self.cutters = [Block(cutter) for cutter in solid.cutters]
        self.endless = isinstance(self.shape, HalfSpace)
        self.low: list[float] = [-_FAR] * 3 if self.endless else self.corners.min(axis=0).tolist()
        self.high: list[float] = [_FAR] * 3 if self.endless else self.corners.max(axis=0).tolist()
        for cutter in () if self.endless else self.cutters:
            if cutter.endless and not cutter.cutters:
                self._clip(cutter.shape.transform)

    def _clip(self, space: Transform) -> None:
        """Draw its ends in to what a half-space leaves of it, which may be a small part of its length."""
        assert not isinstance(self.shape, HalfSpace)
        x, height = self.corners[:, 0], move_all(invert(space), self.corners)[:, 2]
        following = self.shape.faces.following
        cut = np.flatnonzero((height > 0) != (height[following] > 0))
        share = height[cut] / (height[cut] - height[following[cut]])
        left = np.concatenate([x[height > 0], x[cut] + share * (x[following[cut]] - x[cut])])
        if len(left):
            self.low[0], self.high[0] = max(self.low[0], float(left.min())), min(self.high[0], float(left.max()))

    @cached_property
    def normals(self) -> Array:
        assert not isinstance(self.shape, HalfSpace)
        return self.shape.faces.normals(self.corners)

    def slice(self, axis: int, level: float) -> Region:
        if not self.low[axis] < level < self.high[axis]:
            return NOTHING
        if isinstance(self.shape, HalfSpace):
            region = _half_plane(self.shape, axis, level)
        else:
            region = _enclosed(self._segments(axis, level))
        cuts = [cut for cutter in self.cutters if not (cut := cutter.slice(axis, level)).is_empty]
        return region.difference(united(cuts)) if cuts else region

    def _segments(self, axis: int, level: float) -> Array:
        """Where the faces cross a plane: (n, 2, 2), all running the same way round the material."""
        assert not isinstance(self.shape, HalfSpace)
        faces = self.shape.faces
        above = self.corners[:, axis] > level
        first = np.flatnonzero(above != above[faces.following])
        second = faces.following[first]
        # Each edge is taken upwards, so that the two faces which share it get the very same point.
        falls = above[first]
        low, high = self.corners[np.where(falls, second, first)], self.corners[np.where(falls, first, second)]
        share = (level - low[:, axis]) / (high[:, axis] - low[:, axis])
        points = (low + share[:, None] * (high - low))[:, KEPT[axis]]
        normals = self.normals[faces.face[first]][:, KEPT[axis]]
        order = np.lexsort((points[:, 1] * normals[:, 0] - points[:, 0] * normals[:, 1], faces.face[first]))
        return points[order].reshape(-1, 2, 2)


def slice_all(blocks: Sequence[Block], axis: int, level: float) -> Region:
    """The material of several solids on one plane, with the joints between them closed."""
    regions = [region for block in blocks if not (region := block.slice(axis, level)).is_empty]
    return closed(united(regions), _JOINT) if len(regions) > 1 else united(regions)


def extent(blocks: Sequence[Block]) -> tuple[list[float], list[float]]:
    """The lowest and highest corner of the box round some solids, with only planes cut from their ends."""
    return [min(b.low[i] for b in blocks) for i in range(3)], [max(b.high[i] for b in blocks) for i in range(3)]


def _half_plane(space: HalfSpace, axis: int, level: float) -> Region:
    heights = [column[2] for column in invert(space.transform)]
    u, v = (heights[i] for i in KEPT[axis])
    offset, slope = heights[3] + heights[axis] * level, float(np.hypot(u, v))
    if slope * _FAR <= abs(offset):
        return shapely.box(-_FAR, -_FAR, _FAR, _FAR) if offset < 0 else NOTHING
    inward = np.array([-u, -v]) / slope
    along, foot = np.array([inward[1], -inward[0]]) * _FAR, inward * offset / slope
    return Polygon([foot - along, foot + along, foot + along + 2 * _FAR * inward, foot - along + 2 * _FAR * inward])


def chained(ends: Points) -> list[Points] | None:
    """Segments between complex points joined into rings. None unless just two segments meet at each point."""
    points = ends[ends[:, 0] != ends[:, 1]].ravel()
    order = np.argsort(points, kind="stable")
    ordered = points[order]
    if (ordered[::2] != ordered[1::2]).any() or (ordered[2::2] == ordered[1:-1:2]).any():
        return None
    twin = np.empty_like(order)
    twin[order[::2]], twin[order[1::2]] = order[1::2], order[::2]
    twins, left, rings = twin.tolist(), [True] * (len(points) // 2), []
    for start in range(len(left)):
        ring, end = [], 2 * start
        while left[end >> 1]:
            left[end >> 1] = False
            ring.append(end)
            end = twins[end ^ 1]
        if len(ring) > 2:
            rings.append(points[ring])
    return rings


def _enclosed(segments: Array) -> Region:
    """The area inside closed runs of segments."""
    ends = np.ascontiguousarray(segments.round(5)).view(complex)[..., 0]
    rings = chained(ends)
    if rings == []:
        return NOTHING
    if rings:
        areas = [Polygon(ring.view(float).reshape(-1, 2)) for ring in rings]
        if len(areas) == 1 and areas[0].is_valid:
            return areas[0]
        outer, *holes = shapely.get_exterior_ring(areas)[np.argsort(-shapely.area(areas))]
        if holes and (region := shapely.polygons(outer, holes)).is_valid:
            return region
        if (region := shapely.multipolygons(areas)).is_valid:
            return region
    return _from_tangle(_mended(ends))


def _mended(ends: Points) -> Points:
    """Segments with each loose end moved onto the nearest other one."""
    points, places, meetings = np.unique(ends.ravel(), return_inverse=True, return_counts=True)
    loose = np.flatnonzero(meetings % 2).tolist()
    while loose:
        one = loose.pop()
        gaps = np.abs(points[loose] - points[one])
        if gaps.min() > _CRACK:
            raise OpenMesh("its faces do not enclose a solid")
        points[one] = points[loose.pop(int(gaps.argmin()))]
    ends = points[places].reshape(-1, 2)
    return ends[ends[:, 0] != ends[:, 1]]


def _from_tangle(ends: Points) -> Region:
    """Rings that touch, cross or lie on one another, as those of several shells in one mesh do."""
    if not len(ends):
        return NOTHING
    lines = shapely.union_all(shapely.linestrings(np.stack([ends.real, ends.imag], axis=-1)), grid_size=1e-4)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    consistent = (np.sort(ends[:, 0]) == np.sort(ends[:, 1])).all()
    inner = [complex(x, y) for x, y in shapely.get_coordinates(shapely.point_on_surface(cells))]
    kept = [
        c for c, at in zip(cells, inner, strict=True) if (_winding(ends, at) if consistent else _beyond(ends, at) % 2)
    ]
    if shapely.area(kept).sum() < _SLIVERS * shapely.area(cells).sum():
        # In a mesh that is drawn from both sides, each face cancels its twin.
        kept = [cell for cell, at in zip(cells, inner, strict=True) if _beyond(ends, at) % 4 == 2]
    return united(kept)


def _winding(ends: Points, point: complex) -> int:
    return round(np.angle((ends[:, 1] - point) / (ends[:, 0] - point)).sum() / (2 * np.pi))


def _beyond(ends: Points, point: complex) -> int:
    """How many segments pass to the right of a point."""
    a, b = ends[(ends[:, 0].imag > point.imag) != (ends[:, 1].imag > point.imag)].T
    return int((a.real + (point.imag - a.imag) / (b.imag - a.imag) * (b.real - a.real) > point.real).sum())
