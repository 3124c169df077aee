"""A slab that spans both ways: each part of it goes to the nearest side of its bay."""

from collections.abc import Iterator, Sequence
from itertools import compress, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from ...formulas.arrays import Array
from .. import tolerances as tol
from ..parts import Plan
from .strips import FREE, Edge, Strip, cut, free_edges, in_plan, polygons, segments, sine


def can_span_both_ways(bay: BaseGeometry, edges: Sequence[Edge]) -> bool:
    """Whether a bay is borne all round, convex, and more than a gap between two beams."""
    borne = all(edge.bounds and edge.owner != FREE for edge in edges)
    return borne and bay.area > max(tol.CONVEX_BAY * bay.convex_hull.area, tol.SLAB_SEAT * bay.length)


def two_way_strips(bay: BaseGeometry, edges: Sequence[Edge], floor: BaseGeometry) -> Iterator[tuple[Plan, list[Strip]]]:
    """For each side, the direction square to it and the strips that hang on it. `floor` lies within the convex bay."""
    hull = shapely.Polygon(shapely.get_coordinates(bay.convex_hull))
    sides = shapely.Polygon(shapely.get_coordinates(hull.simplify(tol.SLAB_SEAT / 2)))
    corners = shapely.get_coordinates(orient(sides))
    origin = corners[0]
    steps = np.diff(corners, axis=0)
    inward = np.column_stack([-steps[:, 1], steps[:, 0]]) / np.hypot(*steps.T)[:, None]
    offsets = ((corners[:-1] - origin) * inward).sum(axis=1)
    lines = segments(edges)
    middles, whole = shapely.centroid(lines), shapely.get_coordinates(hull)[:-1] - origin
    for k, direction in enumerate(map(tuple, inward.tolist())):
        region = whole
        for j in range(len(inward)):
            if j != k:
                region = _clipped(region, inward[j] - inward[k], offsets[j] - offsets[k])
        if len(region) < 3:
            continue
        near = shapely.dwithin(middles, shapely.LineString(corners[k : k + 2]), tol.SLAB_SEAT)
        own = [e._replace(bounds=False) for e in compress(edges, near) if sine(e.normal, direction) < tol.SQUARE_ON]
        parts = polygons(shapely.make_valid(shapely.Polygon(region + origin)).intersection(floor))
        strips = cut([*(edge for part in parts for edge in free_edges(part)), *own], direction)
        reach = offsets[k] + origin @ inward[k]
        yield direction, [_hung(strip, direction, reach, edges, lines) for strip in strips]


def _clipped(points: Array, direction: Array, least: float) -> Array:
    """The part of a convex polygon that lies at least so far along a direction."""
    kept, inside = [], (points @ direction - least).tolist()
    if min(inside, default=0.0) >= 0:
        return points
    for (a, at_a), (b, at_b) in pairwise([*zip(points, inside, strict=True), (points[0], inside[0])]):
        if at_a >= 0:
            kept.append(a)
        if at_a * at_b < 0:
            kept.append(a + (b - a) * at_a / (at_a - at_b))
    return np.array(kept).reshape(-1, 2)


def _hung(strip: Strip, direction: Plan, reach: float, edges: Sequence[Edge], lines: np.ndarray) -> Strip:
    """A strip that stops short of its side, at a void or a blunt corner, goes to the nearest bearer there."""
    if strip.bearer.owner != FREE:
        return strip
    foot = shapely.Point(in_plan(reach, (strip.low + strip.high) / 2, direction))
    nearest = edges[int(np.argmin(shapely.distance(lines, foot)))]
    return strip._replace(near=strip.near._replace(owner=nearest.owner))
