"""The faces of Breps, surface models, tessellations and swept disks, in mm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from ...checks.model.placement import Point
from ..schema.entities import Entity
from .errors import MAX_COORDINATE, NeedsKernel, Unreadable
from .solids import Faces, Prism
from .transforms import Z, cross, move_all, shifted, square_to, unit

_TUBE_SIDES = 32


def shell_faces(item: Entity, scale: float) -> Faces:
    """Of a faceted Brep, a surface model or a shell."""
    kind = item.is_a()
    if kind.endswith("SurfaceModel"):
        shells = item.get_argument(0)
    elif kind.startswith("IfcFacetedBrep"):
        shells = [item.get_argument(0), *(item.get_argument(1) if kind.endswith("Voids") else ())]
    else:
        shells = [item]
    corners: list[Point] = []
    sizes, owners, number = [], [], 0
    for face in chain.from_iterable(shell.get_argument(0) for shell in shells):
        bounds, before = face.get_argument(0), len(sizes)
        for bound in bounds if len(bounds) == 1 else sorted(bounds, key=lambda b: b.is_a() != "IfcFaceOuterBound"):
            loop = bound.get_argument(0)
            if loop.is_a() != "IfcPolyLoop":
                raise NeedsKernel
            points = [point.get_argument(0) for point in loop.get_argument(0)]
            if len(points) > 2:
                corners += points if bound.get_argument(1) else reversed(points)
                sizes.append(len(points))
                owners.append(number)
        number += len(sizes) > before
    flat = np.fromiter(chain.from_iterable(corners), float)
    return _checked(Faces(flat.reshape(len(corners), 3) * scale, np.array(sizes), np.array(owners)))


def tessellated_faces(item: Entity, scale: float) -> Faces:
    """Of a triangulated or polygonal face set."""
    points = np.array(item.get_argument(0).get_argument(0), dtype=float) * scale
    if item.is_a("IfcTriangulatedFaceSet"):
        loops, lookup = item.get_argument(3), item.get_argument(4)
        owners = list(range(len(loops)))
    else:
        loops, owners, lookup = [], [], item.get_argument(3)
        for number, face in enumerate(item.get_argument(2)):
            own = [face.get_argument(0), *(face.get_argument(1) if face.is_a().endswith("Voids") else ())]
            loops += own
            owners += [number] * len(own)
    index = np.fromiter(chain.from_iterable(loops), np.intp) - 1
    # The first edition of IFC4 had a list of lists here, which indexed the normals.
    if lookup and isinstance(lookup[0], int):
        points = points[np.array(lookup) - 1]
    if index.min() < 0:
        raise Unreadable("a face refers to a point that does not exist")
    return _checked(Faces(points[index], np.array([len(loop) for loop in loops]), np.array(owners)))


def tube_faces(path: Sequence[Point], radius: float) -> Faces:
    """A disk swept along a path, mitred at each bend."""
    path = [path[0], *(b for a, b in pairwise(path) if math.dist(a, b) > 1e-3)]
    legs = [unit(shifted(b, a, -1)) for a, b in pairwise(path)]
    u = square_to(legs[0], Z)
    angles = np.arange(_TUBE_SIDES) * math.tau / _TUBE_SIDES
    rings = [path[0] + radius * (np.outer(np.cos(angles), u) + np.outer(np.sin(angles), cross(legs[0], u)))]
    for point, leg, following in zip(path[1:], np.array(legs), np.array([*legs[1:], legs[-1]]), strict=True):
        mitre = leg + following if leg @ following > -0.99 else leg
        rings.append(rings[-1] + np.outer((point - rings[-1]) @ mitre / (leg @ mitre), leg))
    ring = np.array(rings)
    turned = np.roll(ring, -1, axis=1)
    sides = np.stack([ring[:-1], turned[:-1], turned[1:], ring[1:]], axis=2).reshape(-1, 3)
    sizes = np.array([_TUBE_SIDES] * 2 + [4] * (len(sides) // 4))
    return _checked(Faces(np.concatenate([ring[0, ::-1], ring[-1], sides]), sizes, np.arange(len(sizes))))


def tapered_faces(start: Prism, end: Prism) -> Faces:
    """From the profile of one prism at its start to that of another at its end, corner to corner."""
    faces, other = start.faces, end.faces
    if not np.array_equal(faces.loop_sizes, other.loop_sizes):
        raise NeedsKernel
    at_start = faces.corners[:, 2:] == 0
    corners = np.where(at_start, move_all(start.transform, faces.corners), move_all(end.transform, other.corners))
    return _checked(replace(faces, corners=corners))


def _checked(faces: Faces) -> Faces:
    if not (len(faces.corners) and np.abs(faces.corners).max() < MAX_COORDINATE and faces.loop_sizes.min() > 2):
        raise Unreadable("its faces are missing or broken")
    return faces
