"""Areas in a plane, and the sizes taken from them."""

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ...checks.formulas.arrays import Array

Region = BaseGeometry
NOTHING: Region = Polygon()


def pieces(region: Region) -> list[Polygon]:
    """The separate polygons of a region, without any stray lines or points."""
    if isinstance(region, Polygon):
        return [] if region.is_empty else [region]
    return [piece for part in getattr(region, "geoms", ()) for piece in pieces(part)]


def united(regions: list[Region]) -> Region:
    return regions[0] if len(regions) == 1 else shapely.union_all(regions) if regions else NOTHING


def closed(region: Region, gap: float) -> Region:
    """A region with every crack narrower than `gap` filled."""
    return region.buffer(gap / 2, join_style="mitre").buffer(-gap / 2, join_style="mitre")


def crossings(ring: Array, levels: Array) -> Array:
    """Where a ring (first point repeated) crosses each level of its second coordinate: a row each, padded with NaN."""
    (x, y), (dx, dy) = ring[:-1].T, np.diff(ring, axis=0).T
    above = ring[:, 1] > levels[:, None]
    return np.where(above[:, :-1] != above[:, 1:], x + (levels[:, None] - y) * dx / np.where(dy == 0, 1, dy), np.nan)


def spans(ring: Array, levels: Array) -> tuple[Array, Array]:
    """The first and last crossing of each level."""
    found = crossings(ring, levels)
    return np.fmin.reduce(found, axis=1), np.fmax.reduce(found, axis=1)


def corner_radii(u: Array, v: Array) -> Array:
    """The radius of the arc that rounds a square corner and passes through a point `u` and `v` from its sides."""
    return u + v + np.sqrt(2 * u * v)


def tidy(size: float) -> float:
    """A size to the micron, so that it does not depend on the model's unit. The nudge settles ties one way."""
    return round(size + 1e-5, 3) + 0.0
