"""The outlines of IFC's parametric profiles, centred as the schema centres them.

Each function takes the profile's sizes in the schema's order, in mm, with 0 for one that is not given. Flange slopes
and the rounding of edges are left out.
"""

import math
from collections.abc import Callable

from shapely import Polygon, box

from ...checks.model.section import Section

Points = list[tuple[float, float]]


def _bend(x: float, y: float, a: float, b: float, quarter: int, facets: int) -> Points:
    """A quarter of an ellipse, anticlockwise."""
    angles = [(quarter + i / facets) * math.pi / 2 for i in range(facets + 1 if a else 1)]
    return [(x + a * math.cos(angle), y + b * math.sin(angle)) for angle in angles]


def ellipse(a: float, b: float) -> Polygon:
    return Polygon([point for quarter in range(4) for point in _bend(0, 0, a, b, quarter, 16)[:-1]])


def rectangle(width: float, depth: float, radius: float = 0.0) -> Polygon:
    radius = min(radius, width / 2, depth / 2)
    x, y = width / 2 - radius, depth / 2 - radius
    centres = ((x, y), (-x, y), (-x, -y), (x, -y))
    return Polygon([point for i, centre in enumerate(centres) for point in _bend(*centre, radius, radius, i, 16)])


def _half_tee(top: float, width: float, web: float, flange: float, radius: float) -> Points:
    """The right side of a Tee, from its web up to its top."""
    radius = max(min(radius, (width - web) / 2), 0.0)
    fillet = _bend(web / 2 + radius, top - flange - radius, radius, radius, 1, 6)[::-1]
    return [*fillet, (width / 2, top - flange), (width / 2, top)]


def _mirrored(right: Points) -> Polygon:
    return Polygon(right + [(-x, y) for x, y in reversed(right)])


def i_outline(s: Section) -> Polygon:
    lower = _half_tee(s.depth / 2, s.bottom_width, s.lower_web, s.bottom_thickness, s.lower_radius)
    upper = _half_tee(s.depth / 2, s.top_width, s.web_thickness, s.top_thickness, s.root_radius)
    return _mirrored([(x, -y) for x, y in reversed(lower)] + upper)


def _tee(depth: float, width: float, web: float, flange: float, radius: float) -> Polygon:
    return _mirrored([(web / 2, -depth / 2), *_half_tee(depth / 2, width, web, flange, radius)])


def _channel(depth: float, width: float, web: float, flange: float) -> Polygon:
    x, y = width / 2, depth / 2
    upper = [(web - x, y - flange), (x, y - flange), (x, y), (-x, y)]
    return Polygon(upper + [(u, -v) for u, v in reversed(upper)])


def _lipped_channel(depth: float, width: float, wall: float, lip: float) -> Polygon:
    x, y, lip = width / 2, depth / 2, max(lip, wall)
    upper = [(wall - x, y - wall), (x - wall, y - wall), (x - wall, y - lip), (x, y - lip), (x, y), (-x, y)]
    return Polygon(upper + [(u, -v) for u, v in reversed(upper)])


def _angle(depth: float, width: float, thickness: float) -> Polygon:
    x, y = (width or depth) / 2, depth / 2
    inner = [(x, thickness - y), (thickness - x, thickness - y), (thickness - x, y)]
    return Polygon([(-x, y), (-x, -y), (x, -y), *inner])


def _zed(depth: float, width: float, web: float, flange: float) -> Polygon:
    x, y = width - web / 2, depth / 2
    upper = [(web / 2, y), (-x, y), (-x, y - flange), (-web / 2, y - flange)]
    return Polygon(upper + [(-u, -v) for u, v in upper])


def _tube(radius: float, wall: float) -> Polygon:
    return Polygon(ellipse(radius, radius).exterior, [ellipse(radius - wall, radius - wall).exterior] * (radius > wall))


def _box(width: float, depth: float, wall: float, inner: float, outer: float) -> Polygon:
    bore = [rectangle(width - 2 * wall, depth - 2 * wall, inner).exterior] if 2 * wall < min(width, depth) else []
    return Polygon(rectangle(width, depth, outer).exterior, bore)


# How many sizes each profile has that matter here, and its outline.
OUTLINES: dict[str, tuple[int, Callable[..., Polygon]]] = {
    "IfcRectangleProfileDef": (2, lambda width, depth: box(-width / 2, -depth / 2, width / 2, depth / 2)),
    "IfcRoundedRectangleProfileDef": (3, rectangle),
    "IfcRectangleHollowProfileDef": (5, _box),
    "IfcCircleProfileDef": (1, lambda radius: ellipse(radius, radius)),
    "IfcCircleHollowProfileDef": (2, _tube),
    "IfcEllipseProfileDef": (2, ellipse),
    "IfcTShapeProfileDef": (5, _tee),
    "IfcUShapeProfileDef": (4, _channel),
    "IfcCShapeProfileDef": (4, _lipped_channel),
    "IfcLShapeProfileDef": (3, _angle),
    "IfcZShapeProfileDef": (4, _zed),
}


def _symmetric_i(width: float, depth: float, web: float, flange: float, radius: float) -> Section:
    return Section.symmetric(depth, width, web, flange, radius)


def _asymmetric_i(*sizes: float) -> Section:
    width, depth, web, flange, radius, top_width, top_flange, top_radius = sizes
    lower = None if radius == top_radius else radius
    return Section(depth, web, top_width, top_flange or flange, width, flange, top_radius, bottom_root_radius=lower)


SECTIONS: dict[str, tuple[int, Callable[..., Section]]] = {
    "IfcIShapeProfileDef": (5, _symmetric_i),
    "IfcAsymmetricIShapeProfileDef": (8, _asymmetric_i),
}
