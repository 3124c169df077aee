"""Which way a piece of floor spans."""

import math
from collections import Counter
from collections.abc import Sequence

from .parts import Plan
from .strips import FREE, Edge, Strip, cut

# A bay whose sides are within this ratio may span either way.
NEAR_SQUARE = 1.19
_SAME_WAY = math.sin(math.radians(3))
_DIAGONAL = math.sin(math.radians(45))

Ways = Sequence[float | None]  # For each bar: the direction set for the floor on it, in degrees from world X.


def set_way(edges: Sequence[Edge], ways: Ways) -> Plan | None:
    """The direction that the settings give for most of the bearers."""
    set_for = [way for edge in edges if edge.owner >= 0 and (way := ways[edge.owner]) is not None]
    if not set_for:
        return None
    angle = math.radians(Counter(set_for).most_common(1)[0][0])
    return math.cos(angle), math.sin(angle)


def sine(a: Plan, b: Plan) -> float:
    return abs(a[0] * b[1] - a[1] * b[0])


def normal(edge: Edge) -> Plan:
    length = math.hypot(edge.x1 - edge.x0, edge.y1 - edge.y0) or 1.0
    return (edge.y0 - edge.y1) / length, (edge.x1 - edge.x0) / length


def square_to(edges: Sequence[Edge]) -> list[Plan]:
    """The directions at right angles to the main bearers, that of the longest first."""
    ways: list[Plan] = []
    lengths = sorted(((math.hypot(e.x1 - e.x0, e.y1 - e.y0), e) for e in edges if e.owner != FREE), reverse=True)
    for length, edge in lengths[:24]:
        way = normal(edge)
        if length > 0.05 * lengths[0][0] and all(sine(way, other) > _SAME_WAY for other in ways):
            ways.append(way)
    return ways[:6]


def mean_span(strips: Sequence[Strip]) -> float:
    """Weighted by area. A cantilever counts as a span of twice its length."""
    area = sum(strip.area for strip in strips)
    spans = sum(s.area * s.span * (1 + (s.near.owner == FREE) + (s.far.owner == FREE)) for s in strips)
    return spans / area if area else math.inf


def short_ways(edges: Sequence[Edge]) -> list[Plan]:
    """The short way across a bay, and the other way too if that is hardly longer."""
    ways = square_to(edges)
    if all(edge.bounds for edge in edges):
        reaches = [[edge.x0 * cos + edge.y0 * sin for edge in edges] for cos, sin in ways]
        spans = [max(reach) - min(reach) for reach in reaches]
    else:
        spans = [mean_span(cut(edges, way)) for way in ways]
    (least, short), *others = sorted(zip(spans, ways, strict=True))
    rivals = [way for span, way in others if span < NEAR_SQUARE * least and sine(way, short) > _DIAGONAL]
    if rivals:
        return [short, rivals[0]]
    # Between parallel ends, a skewed or tapering bay spans along them, so that all of it reaches the long sides.
    ends = [way for way in ways if sine(way, short) > _DIAGONAL]
    return [(ends[0][1], -ends[0][0])] if len(ends) == 1 else [short]
