"""What every body is reduced to: prisms, meshes and half-spaces, each with the solids that are cut from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from shapely import MultiPolygon, Polygon

from ...checks.formulas.arrays import Array, Index
from ...checks.model.placement import Point
from .profiles import Profile
from .transforms import Transform, compose, move_all


@dataclass(frozen=True, eq=False)
class Faces:
    """Flat faces, as the corners of their loops in order. A face's loops follow one another, the outer one first."""

    corners: Array
    loop_sizes: Index
    loop_faces: Index

    @classmethod
    def of_triangles(cls, triangles: Array) -> "Faces":
        return cls(triangles.reshape(-1, 3), np.full(len(triangles), 3), np.arange(len(triangles)))

    @classmethod
    def joined(cls, parts: Sequence["Faces"]) -> "Faces":
        offsets = np.cumsum([0] + [part.loop_faces[-1] + 1 for part in parts])
        return cls(
            np.concatenate([part.corners for part in parts]),
            np.concatenate([part.loop_sizes for part in parts]),
            np.concatenate([part.loop_faces + offset for part, offset in zip(parts, offsets, strict=False)]),
        )

    @cached_property
    def following(self) -> Index:
        """For each corner, the next one round its loop."""
        following, ends = np.arange(1, len(self.corners) + 1), np.cumsum(self.loop_sizes)
        following[ends - 1] = ends - self.loop_sizes
        return following

    @cached_property
    def face(self) -> Index:
        """For each corner, its face."""
        return np.repeat(self.loop_faces, self.loop_sizes)

    def normals(self, corners: Array) -> Array:
        """The normal of each face, as long as twice its area, with the corners moved to where they are given."""
        a = corners - corners[0]
        b = a[self.following]
        swept = np.empty_like(a)
        for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
            swept[:, i] = a[:, j] * b[:, k] - a[:, k] * b[:, j]
        return np.add.reduceat(swept, self._face_starts)

    @cached_property
    def _face_starts(self) -> Index:
        return np.searchsorted(self.face, np.arange(self.face[-1] + 1))


class Prism(NamedTuple):
    """A profile in the XY plane of `transform`, swept along the whole of its Z axis, which may be oblique."""

    profile: Profile
    transform: Transform

    @property
    def polygon(self) -> Polygon | MultiPolygon:
        return self.profile.polygon

    @property
    def direction(self) -> Point:
        """From the start to the end."""
        return self.transform[2]

    @property
    def faces(self) -> Faces:
        return _prism_faces(self.profile)


class Mesh(NamedTuple):
    """`profile` is that of the sweep from which the faces were made, if they were."""

    faces: Faces
    transform: Transform
    profile: Profile | None = None


class HalfSpace(NamedTuple):
    """All that is below the XY plane of `transform`."""

    transform: Transform


class Solid(NamedTuple):
    shape: Prism | Mesh | HalfSpace
    cutters: tuple["Solid", ...] = ()

    def moved(self, by: Transform) -> "Solid":
        shape = self.shape._replace(transform=compose(by, self.shape.transform))
        return Solid(shape, tuple(cutter.moved(by) for cutter in self.cutters))

    @property
    def corners(self) -> Array:
        """Its corners before anything is cut from it. A half-space has none."""
        shape = self.shape
        return np.empty((0, 3)) if isinstance(shape, HalfSpace) else move_all(shape.transform, shape.faces.corners)


@lru_cache(maxsize=1024)
def _prism_faces(profile: Profile) -> Faces:
    low = [np.column_stack([ring, np.zeros(len(ring))]) for ring in profile.rings]
    start = np.concatenate(low)
    following, rise = np.concatenate([np.roll(ring, -1, axis=0) for ring in low]), np.array([0.0, 0.0, 1.0])
    sides = np.stack([start, following, following + rise, start + rise], axis=1).reshape(-1, 3)
    sizes = [len(ring) for ring in low]
    return Faces(
        np.concatenate([*(ring[::-1] for ring in low), start + rise, sides]),
        np.array(sizes * 2 + [4] * len(start)),
        np.concatenate([np.repeat([0, 1], len(low)), np.arange(2, 2 + len(start))]),
    )
