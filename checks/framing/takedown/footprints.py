"""The foot of a wall, a stair or a piece of plant, as points that each take a share of its weight."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...formulas.arrays import Array
from .. import tolerances as tol
from ..nearby import least_rectangle
from ..parts import StandingLoad


class Footprint(NamedTuple):
    """`steps` are the lengths in plan that the points stand for, as vectors."""

    points: Array  # (n, 3)
    steps: Array
    shares: Array


def footprint(item: StandingLoad) -> Footprint:
    """Its foot as points: a row under a wall, a grid under plant, and half at each end of a stair."""
    feet = [_spread(outline, z, item.upright) for outline, z in item.ends or ((item.outline, item.bottom),)]
    points, steps, shares = (np.concatenate(part) for part in zip(*feet, strict=True))
    return Footprint(points, steps, shares / len(feet))


def _spread(outline: BaseGeometry, z: float, upright: bool) -> Footprint:
    box = least_rectangle(outline)
    if isinstance(box, shapely.Polygon) and outline.area > tol.RECTANGULAR_FOOT * box.area:
        points, steps = _in_rows(shapely.get_coordinates(box), upright)
    else:
        points, steps = _round_the_edge(outline if outline.area else outline.buffer(tol.TOUCH / 2, quad_segs=1))
    lengths = np.hypot(*steps.T) + 1e-9
    return Footprint(np.column_stack([points, np.full(len(points), z)]), steps, lengths / lengths.sum())


def _in_rows(corners: Array, one_row: bool) -> tuple[Array, Array]:
    narrow, long = sorted((corners[1] - corners[0], corners[3] - corners[0]), key=lambda side: math.hypot(*side))
    rows = 1 if one_row else min(math.ceil(math.hypot(*narrow) / (2 * tol.FOOT_SPACING)), tol.MOST_FOOT_ROWS)
    count = min(math.ceil(math.hypot(*long) / tol.FOOT_SPACING), tol.MOST_FOOT_POINTS // rows)
    step = long / count
    if not one_row and math.hypot(*long) <= tol.over_mm(math.hypot(*narrow)):
        count, step = rows, np.zeros(2)  # A square has no long side, so its points have no direction.
    along, across = np.meshgrid((np.arange(count) + 0.5) / count, (np.arange(rows) + 0.5) / rows)
    points = corners[0] + along.reshape(-1, 1) * long + across.reshape(-1, 1) * narrow
    return points, np.tile(step, (len(points), 1))


def _round_the_edge(outline: BaseGeometry) -> tuple[Array, Array]:
    spacing = max(tol.FOOT_SPACING, outline.length / tol.MOST_FOOT_POINTS)
    rings = [_simplified(ring) for ring in shapely.get_rings(shapely.get_parts(outline))]
    corners, ring = shapely.get_coordinates(shapely.segmentize(rings, spacing), return_index=True)
    same = ring[1:] == ring[:-1]
    steps = np.diff(corners, axis=0)[same]
    return corners[:-1][same] + steps / 2, steps


def _simplified(ring: BaseGeometry) -> BaseGeometry:
    """Which corners are dropped depends on where a ring starts, so it is started at the farthest from its middle."""
    corners = shapely.get_coordinates(ring)[:-1]
    farthest = int(np.argmax(np.linalg.norm(corners - ring.centroid.coords[0], axis=1)))
    return shapely.LinearRing(np.roll(corners, -farthest, axis=0)).simplify(tol.TOUCH)
