# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Status colours on Blender's objects, which leave the IFC model alone, and bringing a beam into view."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import bpy
from mathutils import Vector

from ...checks.model.status import ACCEPTED, PAINTS
from . import host

if TYPE_CHECKING:
    from ..results.beams import CheckedBeam

# Kept on the object, so that it is undone and saved together with the colour that took its place.
_OWN_COLOUR = "beamvoid_own_colour"
_COVERS = ("IfcSlab", "IfcRoof", "IfcCovering", "IfcWall", "IfcCurtainWall")
_SEE_THROUGH = (1.0, 1.0, 1.0, 0.03)
_RISE = 0.35  # The slope of a view of a web, at which it clears the next beam.
_own_shading: dict[int, tuple[str, str]] = {}


def objects_of(beam: "CheckedBeam") -> list[Any]:
    return host.objects((beam.member.id, *beam.member.parts))


def paint(beams: Iterable["CheckedBeam"]) -> None:
    """Colour these beams, and make what would hide them see-through. Every other object gets its own colour back."""
    painted = [(ACCEPTED if beam.is_accepted else beam.status, beam) for beam in beams]
    # The most pressing come last, and so win on a part that two beams share.
    wanted = {
        obj: (*rgb, 1.0)
        for name, rgb in PAINTS.items()
        for own, beam in painted
        if own == name
        for obj in objects_of(beam)
    }
    if wanted:
        covers = (element.id() for kind in _COVERS for element in host.model().by_type(kind))
        wanted = dict.fromkeys(host.objects(covers), _SEE_THROUGH) | wanted
    for obj in bpy.data.objects:
        if obj in wanted:
            if _OWN_COLOUR not in obj:
                obj[_OWN_COLOUR] = tuple(obj.color)
            obj.color = wanted[obj]
        elif _OWN_COLOUR in obj and not obj.library:
            obj.color = tuple(obj[_OWN_COLOUR])
            del obj[_OWN_COLOUR]
    _shade_by_object(bool(wanted))


def _shade_by_object(wanted: bool) -> None:
    for _, area in _views():
        space = area.spaces.active
        key, shading = space.as_pointer(), space.shading
        if wanted:
            _own_shading.setdefault(key, (shading.type, shading.color_type))
            shading.type, shading.color_type = "SOLID", "OBJECT"
        elif key in _own_shading:
            kind, shading.color_type = _own_shading.pop(key)
            shading.type = kind
        area.tag_redraw()


def redraw() -> None:
    """The sidebars alone, as drawing a large model again and again would slow the check."""
    for _, area in _views():
        next(region for region in area.regions if region.type == "UI").tag_redraw()


def _views() -> Iterator[tuple[Any, Any]]:
    for window in bpy.context.window_manager.windows:
        yield from ((window, area) for area in window.screen.areas if area.type == "VIEW_3D")


def face(beam: "CheckedBeam") -> None:
    """Turn each view to the nearer side of the beam's web, from a little above."""
    if axes := beam.member.placement:
        across = Vector(host.from_world()[:3, :3] @ axes.across).normalized()
        for _, area in _views():
            view = area.spaces.active.region_3d
            side = across if across.dot(view.view_rotation @ Vector((0, 0, 1))) > 0 else -across
            view.view_rotation = (side + Vector((0, 0, _RISE))).to_track_quat("Z", "Y")


def select_and_frame(context: Any, beam: "CheckedBeam") -> bool:
    """False if the beam is not loaded, or is in a collection that is hidden."""
    layer = context.view_layer
    found = [obj for obj in objects_of(beam) if obj.name in layer.objects]
    for obj in found:
        obj.hide_set(False)
    found = [obj for obj in found if obj.visible_get()]
    if not found or context.mode != "OBJECT":
        return False
    for obj in list(layer.objects.selected):
        obj.select_set(False)
    for obj in found:
        obj.select_set(True)
    layer.objects.active = found[0]
    for window, area in _views():
        regions = {region.type: region for region in area.regions}
        with context.temp_override(window=window, area=area, region=regions["WINDOW"]):
            bpy.ops.view3d.view_selected()
        # The sidebar lies over the view, and would hide the beam's end.
        clear = 1 - 2 * regions["UI"].width / max(regions["WINDOW"].width, 1)
        area.spaces.active.region_3d.view_distance /= max(clear, 0.6)
    return True
