"""Where a load goes that stands on a floor between its beams, or beyond them. The rules are derived."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from .layout import segments
from .overhangs import LONGEST_SPAN
from .parts import Plan
from .spanning import normal
from .strips import Edge
from .tributary import FloorBay

# This near a bearer, a load is on it, whichever way the floor spans.
_CLOSE = 400.0


class Hit(NamedTuple):
    owner: int
    point: Plan
    distance: float


class Path(NamedTuple):
    """The least and the greatest share of a load that reaches a bearer at a point."""

    owner: int
    point: Plan
    least: float
    most: float


class FloorPaths:
    """Of one level."""

    def __init__(self, bearers: Sequence[Edge], bays: Sequence[FloorBay]) -> None:
        self.bearers, self.bays = bearers, bays
        self.lines = segments(bearers)
        self.tree, self.bay_tree = shapely.STRtree(self.lines), shapely.STRtree([bay.outline for bay in bays])

    def of(self, points: np.ndarray) -> list[list[Path]]:
        shapes = np.asarray(shapely.points(points))
        inside = dict(self.bay_tree.query(shapes, "intersects").T.tolist())
        nearest = self.tree.nearest(shapes)
        feet = shapely.get_coordinates(shapely.shortest_line(self.lines[nearest], shapes))[::2]
        found = []
        for k, (point, foot) in enumerate(zip(points.tolist(), feet.tolist(), strict=True)):
            edge = self.bearers[nearest[k]]
            close = Hit(edge.owner, tuple(foot), math.dist(point, foot))
            if k not in inside:
                found.append(self._beyond(point, close, normal(edge)))
            elif close.distance <= _CLOSE:
                found.append([Path(close.owner, close.point, 1.0, 1.0)])
            else:
                found.append(self._within(point, self.bays[inside[k]]) or [Path(close.owner, close.point, 1.0, 1.0)])
        return found

    def _within(self, point: Plan, bay: FloorBay) -> list[Path]:
        """By the lever rule along each way that it may span, and as two strips that share it by their stiffness."""
        first = bay.spans.ways[0] if bay.spans.ways else normal(max(bay.edges, key=_length))
        crossing = [_both_sides(point, way, bay.edges) for way in (first, (-first[1], first[0]))]
        options = [_lever(pair) for way in bay.spans.ways if (pair := _both_sides(point, way, bay.edges))]
        stiffness = [(a.distance + b.distance) / (a.distance * b.distance) ** 2 for a, b in filter(None, crossing)]
        shared = {
            hit: share * own / sum(stiffness)
            for pair, own in zip(filter(None, crossing), stiffness, strict=True)
            for hit, share in _lever(pair).items()
        }
        sure = options + [shared] * (bay.spans.two_way or not options)
        by_place = [{(hit.owner, *map(round, hit.point)): share for hit, share in o.items()} for o in (shared, *sure)]
        places = dict.fromkeys(place for option in by_place for place in option)
        return [
            Path(
                place[0],
                (place[1], place[2]),
                min(o.get(place, 0.0) for o in by_place[1:]),
                max(o.get(place, 0.0) for o in by_place),
            )
            for place in places
        ]

    def _beyond(self, point: Plan, close: Hit, square: Plan) -> list[Path]:
        """Between beams that enclose no bay, or on an overhang, which levers on the span behind it."""
        sign = math.copysign(1.0, sum(way * (b - a) for way, a, b in zip(square, point, close.point, strict=True)))
        way = sign * square[0], sign * square[1]
        away = self._first(point, (-way[0], -way[1])) if close.distance > _CLOSE else None
        if away:
            return [Path(hit.owner, hit.point, share, share) for hit, share in _lever((close, away)).items()]
        behind = self._first((close.point[0] + _CLOSE * way[0], close.point[1] + _CLOSE * way[1]), way)
        share = 1 + close.distance / (behind.distance + _CLOSE) if behind else 1.0
        return [Path(close.owner, close.point, share, share)]

    def _first(self, point: Plan, way: Plan) -> Hit | None:
        ray = shapely.LineString([point, (point[0] + LONGEST_SPAN * way[0], point[1] + LONGEST_SPAN * way[1])])
        return _hit(point, way, [self.bearers[k] for k in self.tree.query(ray)])


def _length(edge: Edge) -> float:
    return math.hypot(edge.x1 - edge.x0, edge.y1 - edge.y0)


def _hit(point: Plan, way: Plan, edges: Sequence[Edge]) -> Hit | None:
    """The first edge that a ray meets."""
    hits = []
    for x0, y0, x1, y1, owner, _ in edges:
        dx, dy, ox, oy = x1 - x0, y1 - y0, x0 - point[0], y0 - point[1]
        if turn := way[0] * dy - way[1] * dx:
            distance, along = (ox * dy - oy * dx) / turn, (ox * way[1] - oy * way[0]) / turn
            if distance > 1e-6 and -1e-6 <= along <= 1 + 1e-6:
                hits.append(Hit(owner, (x0 + along * dx, y0 + along * dy), distance))
    return min(hits, key=lambda hit: hit.distance, default=None)


def _both_sides(point: Plan, way: Plan, edges: Sequence[Edge]) -> tuple[Hit, Hit] | None:
    ahead, behind = _hit(point, way, edges), _hit(point, (-way[0], -way[1]), edges)
    return (ahead, behind) if ahead and behind else None


def _lever(pair: tuple[Hit, Hit]) -> dict[Hit, float]:
    (first, second), span = pair, pair[0].distance + pair[1].distance
    return {first: second.distance / span, second: first.distance / span}
