# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Permitted zones, as an object on a beam's web that is no part of the IFC model."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import bpy

from . import host

if TYPE_CHECKING:
    from ..results.beams import CheckedBeam

NAME = "BeamVoid zones"
_MARK = "beamvoid_zones"
_PROUD = 3.0  # Of the web, in mm.
_SURE, _UNSURE = (0.0, 1.0, 1.0, 1.0), (1.0, 0.1, 1.0, 1.0)  # Neither is the colour of any beam.


def draw(beam: "CheckedBeam", caption: str) -> None:
    import numpy as np

    remove()
    faces = list(_faces(beam))
    if not faces:
        return
    corners = np.array([(*point, 1.0) for face in faces for point in face]) @ host.from_world().T
    # Blender's vertices are too coarse to lie far from their object's origin.
    origin, numbers = corners[0, :3], iter(range(len(corners)))
    mesh = bpy.data.meshes.new(NAME)
    mesh.from_pydata((corners[:, :3] - origin).tolist(), [], [[next(numbers) for _ in face] for face in faces])
    obj = bpy.data.objects.new(NAME, mesh)
    obj.location, obj.color = origin, _SURE if beam.zones[0].status == "PASS" else _UNSURE
    obj[_MARK] = caption
    obj.hide_select = obj.hide_render = True
    bpy.context.scene.collection.objects.link(obj)


def caption() -> str:
    """What those that are on show mean. Empty if there are none."""
    return str(bpy.data.objects.get(NAME, {}).get(_MARK, ""))


def _faces(beam: "CheckedBeam") -> Iterator[list[tuple[float, ...]]]:
    """On each side of the web, the area that the opening sweeps as its centre goes through each range."""
    import shapely

    axes, section = beam.member.placement, beam.member.section
    if axes is None or section is None:
        return
    reach = max(section.web_thickness, section.lower_web) / 2 + _PROUD
    for zones in beam.zones[:1]:  # Those that pass, if any do.
        for ends in zones.ranges:
            outline = [(x - zones.opening.x + end, z) for end in ends for x, z in zones.opening.polygon()]
            swept = shapely.get_coordinates(shapely.MultiPoint(outline).convex_hull)[:-1].tolist()
            for side in (-reach, reach):
                points = (axes.point(x, z) for x, z in swept)
                yield [tuple(a + side * b for a, b in zip(point, axes.across, strict=True)) for point in points]


def remove() -> None:
    for obj in [obj for obj in bpy.data.objects if _MARK in obj and not obj.library]:
        mesh = obj.data
        bpy.data.objects.remove(obj)
        bpy.data.meshes.remove(mesh)
