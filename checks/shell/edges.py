"""The edge of an opening as four chains of points, which a mapped mesh can follow."""

from typing import NamedTuple

import numpy as np
import shapely

from ..formulas.arrays import Array
from ..model.opening import Opening, Shape

_DIAGONALS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


class Edge(NamedTuple):
    """The bottom and top run along the beam, and the two sides upwards. Each is an array of (x, z)."""

    bottom: Array
    top: Array
    left: Array
    right: Array


def edge_of(opening: Opening) -> Edge:
    """An outline that doubles back, or is several holes, is taken as its convex hull, which removes more steel."""
    holes = [shapely.Polygon(ring).buffer(0) for ring in opening.drawn or [opening.polygon()]]
    first, last = opening.infills
    region = shapely.union_all(holes).intersection(shapely.box(opening.start + first, -1e6, opening.end - last, 1e6))
    if isinstance(region, shapely.Polygon) and _is_mappable(edge := _split(region, opening.shape)):
        return edge
    return _split(region.convex_hull, opening.shape)


def along(chain: Array, shares: Array) -> Array:
    """The points at these shares of the length of a chain."""
    run = np.append(0.0, np.cumsum(np.hypot(*np.diff(chain, axis=0).T)))
    return np.column_stack([np.interp(shares * run[-1], run, column) for column in chain.T])


def length_of(chain: Array) -> float:
    return float(np.hypot(*np.diff(chain, axis=0).T).sum())


def _split(region: shapely.Geometry, shape: Shape) -> Edge:
    """The corners are the points that reach farthest along the diagonals, once the ends are drawn in to a square."""
    ring = shapely.get_exterior_ring(region)
    points = shapely.get_coordinates(ring)[:-1][:: 1 if shapely.is_ccw(ring) else -1]
    # Hexagons and sinusoids have their corners on or near the level top, however long their sloping sides are.
    weights = (0.25 if shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL) else 1.0, 1.0)
    outwards = np.abs(points[:, 0] - (points[:, 0].min() + points[:, 0].max()) / 2)
    a, b, c, d = (int(np.argmax(points @ (way * weights) + 1e-6 * outwards)) for way in _DIAGONALS)

    def chain(start: int, end: int) -> Array:
        return points[(start + np.arange((end - start) % len(points) + 1)) % len(points)]

    edge = Edge(chain(a, b), chain(c, d)[::-1], chain(d, a)[::-1], chain(b, c))
    if min(map(len, edge)) > 1:
        return edge
    return _split(shapely.envelope(region), Shape.RECTANGULAR)


def _is_mappable(edge: Edge) -> bool:
    forwards = (np.diff(chain[:, axis]) for chain, axis in zip(edge, (0, 0, 1, 1), strict=True))
    return all((steps >= -1e-6).all() for steps in forwards)
