"""Affine transforms as plain tuples, which for one small matrix at a time are quicker than arrays."""

import math

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.model.placement import Placement, Point

# Where the X, Y and Z axes go, and then the origin.
Transform = tuple[Point, Point, Point, Point]
X: Point = (1.0, 0.0, 0.0)
Y: Point = (0.0, 1.0, 0.0)
Z: Point = (0.0, 0.0, 1.0)
ORIGIN: Point = (0.0, 0.0, 0.0)
IDENTITY: Transform = (X, Y, Z, ORIGIN)


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Point, b: Point) -> Point:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def scaled(a: Point, factor: float) -> Point:
    return a[0] * factor, a[1] * factor, a[2] * factor


def shifted(a: Point, direction: Point, distance: float = 1.0) -> Point:
    return a[0] + direction[0] * distance, a[1] + direction[1] * distance, a[2] + direction[2] * distance


def unit(a: Point) -> Point:
    return scaled(a, 1 / math.hypot(*a))


def square_to(axis: Point, *wishes: Point) -> Point:
    """The unit vector at right angles to a unit `axis` that is nearest to the first wish that is not along it."""
    flats = (shifted(wish, axis, -dot(wish, axis)) for wish in (*wishes, X, Y))
    return unit(next((flat for flat in flats if dot(flat, flat) > 1e-12), ORIGIN))


def plane_through(origin: Point, normal: Point) -> Transform:
    """Square axes whose Z is along a normal."""
    z = unit(normal)
    x = square_to(z)
    return x, cross(z, x), z, origin


def turn(t: Transform, vector: Point) -> Point:
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz), _ = t
    x, y, z = vector
    return xx * x + yx * y + zx * z, xy * x + yy * y + zy * z, xz * x + yz * y + zz * z


def move(t: Transform, point: Point) -> Point:
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz), (ox, oy, oz) = t
    x, y, z = point
    return xx * x + yx * y + zx * z + ox, xy * x + yy * y + zy * z + oy, xz * x + yz * y + zz * z + oz


def compose(outer: Transform, inner: Transform) -> Transform:
    """`inner`, and then `outer`."""
    if outer is IDENTITY or inner is IDENTITY:
        return inner if outer is IDENTITY else outer
    x, y, z, origin = inner
    if outer[0] is X and outer[1] is Y and outer[2] is Z:
        return x, y, z, shifted(origin, outer[3])
    if x is X and y is Y and z is Z:
        return outer[0], outer[1], outer[2], move(outer, origin)
    return turn(outer, x), turn(outer, y), turn(outer, z), move(outer, origin)


def invert(t: Transform) -> Transform:
    x, y, z, origin = t
    factor = 1 / dot(x, cross(y, z))
    a, b, c = scaled(cross(y, z), factor), scaled(cross(z, x), factor), scaled(cross(x, y), factor)
    back = (-dot(a, origin), -dot(b, origin), -dot(c, origin))
    return (a[0], b[0], c[0]), (a[1], b[1], c[1]), (a[2], b[2], c[2]), back


def into_axes(placement: Placement) -> Transform:
    """From an element's axes to along, across and up."""
    axes = (placement.along, placement.across, placement.up)
    x, y, z = zip(*axes, strict=True)
    return x, y, z, (-dot(axes[0], placement.origin), -dot(axes[1], placement.origin), -dot(axes[2], placement.origin))


def is_mirrored(t: Transform) -> bool:
    return dot(t[0], cross(t[1], t[2])) < 0


def move_all(t: Transform, points: Array) -> Array:
    if t is IDENTITY:
        return points
    rows = np.array(t)
    return points @ rows[:3] + rows[3]
