"""The shape of an opening, recognised from its outline. The shape given never falls short of the outline."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from ...checks.formulas.arrays import Array
from ...checks.model.opening import LEVELS, Facets, Opening, Shape, standard_outline
from ...checks.model.units import Units
from ..geometry.regions import corner_radii, spans, tidy

BOLT_HOLE = 40.0  # A hole that is smaller than this is not a web opening.
_SLACK = 0.75
_FINE = 0.021  # Of its radius. Facets that lie no farther inside an arc, as 16 to a circle do, only stand for it.
_MOST_DRAWN = 8  # An outline with no more corners is taken to be drawn as it is meant, and not surveyed.
_MOST_WAVES = 8  # No shape that is drawn on purpose turns from left to right and back more often.
_FILLED = 0.92  # A ragged hole fills this much of the shape that it was cut to. An ellipse fills less of a slot.
_ROUGHEST = 0.1  # Of its lesser size. A deeper dent is part of its shape, as where two holes overlap.
_SHARP = 1.0  # The least radius of a ragged corner. One of 0 would be taken as drawn square, and yet to be rounded.


def recognise(outline: Polygon) -> Opening:
    """An opening from its outline in the elevation of the web."""
    o = _nearest_shape(outline)
    radius = o.height / 2 if o.shape in (Shape.CIRCULAR, Shape.ELONGATED) else o.corner_radius
    if not (radius or o.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL)):
        return o
    ring = shapely.get_coordinates(outline.exterior.simplify(0.05)) - (o.x, o.eccentricity)
    if radius:
        inside = -_outside((ring[1:] + ring[:-1]) / 2, o.length / 2, o.height / 2, radius).min()
    else:
        inside = shapely.hausdorff_distance(Polygon(o.polygon()), outline)
    if inside <= max(_SLACK, _FINE * radius):
        return o
    return replace(o, facets=Facets((o.shape, o.length, o.height), tuple(map(tuple, ring[:-1].round(2).tolist()))))


def _nearest_shape(outline: Polygon) -> Opening:
    left, low, right, high = outline.bounds
    x, z, a, b = (left + right) / 2, (low + high) / 2, (right - left) / 2, (high - low) / 2
    outer = Polygon(outline.exterior) if outline.interiors else outline
    if outer.area > 4 * a * b - 1:
        return _opening(Shape.RECTANGULAR, x, z, a, b)
    # Slicing leaves points in the middle of straight sides. The finest facets of an arc must survive their removal.
    ring = shapely.get_coordinates(outer.simplify(min(a, b) / 2000)) - (x, z)
    coarse = shapely.get_coordinates(outer.simplify(_SLACK / 2)) - (x, z)
    if circle := _circle(ring) or _circle(coarse):
        return _opening(Shape.CIRCULAR, x + circle[0], z + circle[1], circle[2], circle[2])
    if _is_ragged(coarse) and (surveyed := _least_round(outer)):
        return surveyed
    if a > b and (ends := _round_ends(ring, b) or _round_ends(coarse, b)):
        return _opening(Shape.ELONGATED, x + (ends[0] - ends[1]) / 2, z, sum(ends) / 2, b)
    if (radius := _corner_radius(ring, a, b)) is not None:
        return _opening(Shape.RECTANGULAR, x, z, a, b, radius if radius > 2 * _SLACK else 0.0)
    shape, widths = _castellation(shapely.get_coordinates(outer) - (x, z), len(coarse) - 1, a, b)
    if shape is Shape.IRREGULAR and len(coarse) - 1 > _MOST_DRAWN and (surveyed := _least_round(outer)):
        return surveyed
    drawn = (tuple(map(tuple, (ring[:-1] + np.array([x, z])).tolist())),) if shape is Shape.IRREGULAR else ()
    return replace(_opening(shape, x, z, a, b, outline=widths), drawn=drawn)


def _is_ragged(ring: Array) -> bool:
    sides = np.diff(ring, axis=0)
    after = np.roll(sides, -1, axis=0)
    turns_left = sides[:, 0] * after[:, 1] > sides[:, 1] * after[:, 0]
    return int((turns_left != np.roll(turns_left, 1)).sum()) > _MOST_WAVES


def _least_round(outline: Polygon) -> Opening | None:
    """The least circle, slot or rectangle round a surveyed outline, unless that is much larger."""
    left, low, right, high = outline.bounds
    x, z, a, b = (left + right) / 2, (low + high) / 2, (right - left) / 2, (high - low) / 2
    ring = shapely.get_coordinates(outline) - (x, z)
    roughness = float(shapely.distance(shapely.points(ring), Polygon(ring).convex_hull.boundary).max())
    if roughness > _ROUGHEST * 2 * min(a, b):
        return None
    centre, radius = shapely.minimum_bounding_circle(outline).centroid, shapely.minimum_bounding_radius(outline)
    areas = {_opening(Shape.CIRCULAR, centre.x, centre.y, radius, radius): np.pi * radius**2}
    # Each end of a slot is pushed out until its arc takes in every point.
    short = b - np.sqrt(np.maximum(b**2 - ring[:, 1] ** 2, 0))
    start, end = float((ring[:, 0] - short).min()), float((ring[:, 0] + short).max())
    if end - start > 2 * b:
        slot = _opening(Shape.ELONGATED, x + (start + end) / 2, z, (end - start) / 2, b)
        areas[slot] = 2 * b * (end - start) - (4 - np.pi) * b**2
    areas[_opening(Shape.RECTANGULAR, x, z, a, b, _ragged_radius(ring, a, b, roughness))] = 4 * a * b
    least = min(areas, key=lambda opening: areas[opening])
    return least if outline.area >= _FILLED * areas[least] else None


def _ragged_radius(ring: Array, a: float, b: float, roughness: float) -> float:
    """No more than the corners were cut to (derived).

    A bump on a side widens the rectangle, and a dent in a corner lies within its arc. Between them they add up to four
    times the roughness to the radius that is measured.
    """
    inset = np.maximum((a, b) - np.abs(ring), 0)
    measured = min(float(corner_radii(inset[:, 0], inset[:, 1]).min()), a, b)
    return max(measured - 4 * roughness, _SHARP)


def facet_notes(openings: Sequence[Opening], units: Units) -> list[str]:
    """For a regular hexagon that is no part of a row of them, as a coarse export of a round hole is."""
    hexagons = [o for o in openings if o.shape is Shape.HEXAGONAL]
    return [
        f"The opening at {units.distance(o.x)} is a lone regular hexagon, and is checked as drawn. It may be a faceted "
        f"circle of Ø{units.size(max(o.length, o.height))}, which is larger."
        for o in hexagons
        if _is_regular(o) and not any(other is not o and abs(other.x - o.x) < 2.5 * o.length for other in hexagons)
    ]


def _is_regular(hexagon: Opening) -> bool:
    across, corners = sorted((hexagon.length, hexagon.height))
    fill = hexagon.area / (across * corners)
    return abs(across / corners - 3**0.5 / 2) < 0.02 and abs(fill - 0.75) < 0.03


def moved(o: Opening, along: float, up: float = 0.0) -> Opening:
    drawn = o.drawn and tuple(tuple((x + along, z + up) for x, z in ring) for ring in o.drawn)
    x, eccentricity = tidy(o.x + along), tidy(o.eccentricity + up)
    sizes = o.length, o.height, eccentricity, o.corner_radius
    return Opening(o.shape, x, *sizes, outline=o.outline, drawn=drawn, facets=o.facets)


def _opening(
    shape: Shape, x: float, z: float, a: float, b: float, radius: float = 0.0, outline: tuple[float, ...] | None = None
) -> Opening:
    return Opening(shape, tidy(x), tidy(2 * a), tidy(2 * b), tidy(z), tidy(radius), outline=outline)


def _circle(ring: Array) -> tuple[float, float, float] | None:
    """The centre and radius of the circle through the corners of a polygon of seven or more short sides."""
    points = ring[:-1]
    if len(points) < 7:
        return None
    terms = np.column_stack([2 * points, np.ones(len(points))])
    x, z, _ = np.linalg.solve(terms.T @ terms, terms.T @ (points**2).sum(axis=1)).tolist()
    radii = np.hypot(points[:, 0] - x, points[:, 1] - z)
    radius, longest = float(radii.max()), np.hypot(*np.diff(ring, axis=0).T).max()
    if radius - radii.min() > max(_SLACK, radius / 100) or longest > 0.9 * radius:
        return None
    return x, z, radius


def _round_ends(ring: Array, radius: float) -> tuple[float, float] | None:
    """How far to the right and left two half circles reach, if the outline is of them and two level sides."""
    ends = []
    for side in (1, -1):
        x, z = ring[:-1][(side * ring[:-1, 0] > 0) & (np.abs(ring[:-1, 1]) < 0.95 * radius)].T
        tips = side * x + radius - np.sqrt(radius**2 - z**2)
        if len(tips) < 3 or np.ptp(tips) > max(2 * _SLACK, 0.03 * radius):
            return None
        ends.append(max(float(np.median(tips)), float((side * x).max())))
    centred, half = ring - ((ends[0] - ends[1]) / 2, 0), sum(ends) / 2
    return (ends[0], ends[1]) if half > radius and _follows(centred, half, radius, radius) else None


def _follows(ring: Array, a: float, b: float, radius: float) -> bool:
    """Whether an outline keeps to a rectangle with rounded corners, as closely as facets can."""
    slack, corners = max(_SLACK, 0.04 * radius), _outside(ring, a, b, radius)
    # Two facets to a corner lie 0.08 of the radius inside its arc, and a plain chamfer 0.29.
    middles = _outside((ring[1:] + ring[:-1]) / 2, a, b, radius)
    return corners.max() < _SLACK and corners.min() > -slack and middles.min() > -slack - 0.1 * radius


def _outside(points: Array, a: float, b: float, radius: float) -> Array:
    """How far points are outside a rectangle with rounded corners. Negative inside."""
    beyond = np.abs(points) - (a - radius, b - radius)
    return np.hypot(*np.maximum(beyond, 0).T) + np.minimum(beyond.max(axis=1), 0) - radius


def _corner_radius(ring: Array, a: float, b: float) -> float | None:
    """The least radius of the corners, if the outline is a rectangle with rounded or faceted corners."""
    inset = np.maximum((a, b) - np.abs(ring), 0)
    radius = min(float(corner_radii(inset[:, 0], inset[:, 1]).min()), a, b)
    return radius if _follows(ring, a, b, radius) else None


def _castellation(ring: Array, corners: int, a: float, b: float) -> tuple[Shape, tuple[float, ...] | None]:
    """Hexagonal or sinusoidal, with the outline at LEVELS, or else irregular."""
    polygon = Polygon(ring)
    mirrors = [Polygon(ring * signs) for signs in ((1, -1), (-1, 1))]
    if not polygon.is_valid or max(shapely.hausdorff_distance(polygon, mirrors)) > max(3 * _SLACK, b / 50):
        return Shape.IRREGULAR, None
    # Just inside the level top edge, whose two ends may differ in height by a rounding error.
    levels = np.minimum(np.array(LEVELS) * b, b - 0.01)
    widths = np.nan_to_num(np.fmax.reduce(np.abs([*spans(ring, levels), *spans(ring, -levels)]))) / a
    for along, up in (np.abs(ring) / (a, b)).tolist():
        step = min(int(up * (len(LEVELS) - 1)), len(LEVELS) - 2)
        widths[step : step + 2] += max(along - np.interp(up, LEVELS, widths), 0)
    outline = tuple(np.minimum(widths, 1).round(5).tolist())
    convex = polygon.area > 0.995 * polygon.convex_hull.area
    if corners == 6 and convex:
        return Shape.HEXAGONAL, outline
    # A full wave ends in cusps at mid-height; half a wave ends in points.
    full = np.array(standard_outline(Shape.SINUSOIDAL, 1.0, 1.0, outline[-1]))
    half = outline[-1] + (1 - outline[-1]) * np.arccos(LEVELS) * 2 / np.pi
    wavy = np.abs(widths - half).max() < 0.04 if convex else np.abs(widths - full).max() < 0.15
    if corners > 8 and wavy and (np.diff(widths) < 0.02).all():
        return Shape.SINUSOIDAL, outline
    return Shape.IRREGULAR, None
