# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Give meshes the colours that their elements now have, without meshing them again.

Bonsai's mesh records the representation that it came from, and the item of each face. Colouring puts copies in the
place of some of those, so the records are renumbered too.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import bpy

from ...ifc_mapping.writing.colours.appearance import Part, material_style, parts_of
from . import host

_FACE_ITEMS, _EDGE_ITEMS = "ios_item_ids", "ios_edges_item_ids"


class _Look(NamedTuple):
    representation: int
    items: tuple[tuple[int, int, int], ...]  # The old id of each, its new one, and its style.


def recolour(before: Mapping[int, Sequence[Part]]) -> list[int]:
    """`before` has the parts of each element as its mesh knows them. Gives those that must be meshed after all."""
    looks: dict[Any, dict[_Look, list[Any]]] = defaultdict(lambda: defaultdict(list))
    left = []
    for number, parts in sorted(before.items()):
        for obj in host.objects([number]):
            if look := _look(obj, parts):
                looks[obj.data][look].append(obj)
            else:
                left.append(number)
    shared = _meshes_of_bodies(looks)
    for mesh, groups in looks.items():
        for look, objects in groups.items():
            _dress(mesh, look, objects, shared)
        if not mesh.users:
            bpy.data.meshes.remove(mesh)
    return left


def _look(obj: Any, old: Sequence[Part]) -> _Look | None:
    mesh, element = obj.data, host.tool().Ifc.get_entity(obj)
    new = parts_of(host.model(), element)
    if not isinstance(mesh, bpy.types.Mesh) or [part.ifc_class for part in old] != [part.ifc_class for part in new]:
        return None
    now = {was.id: part for was, part in zip(old, new, strict=True)}
    faces, source = list(mesh.get(_FACE_ITEMS, ())), mesh.BIMMeshProperties.ifc_definition_id
    if source not in now or len(faces) != len(mesh.polygons) or not now.keys() >= set(faces):
        return None
    usual = material_style(element)
    return _Look(now[source].id, tuple((n, now[n].id, now[n].style or usual) for n in sorted(set(faces))))


def _meshes_of_bodies(changing: Mapping[Any, Any]) -> dict[int, Any]:
    """Those that show a body as it is, such as a type's, so that an element which returns to it shares its mesh."""
    return {
        obj.data.BIMMeshProperties.ifc_definition_id: obj.data
        for obj in bpy.data.objects
        if isinstance(obj.data, bpy.types.Mesh) and obj.data not in changing and _is_plain(obj)
    }


def _is_plain(obj: Any) -> bool:
    element = None if obj.library else host.tool().Ifc.get_entity(obj)
    shifted = obj.data.get("has_cartesian_point_offset")
    return element is not None and not (shifted or getattr(element, "HasOpenings", ()))


def _dress(mesh: Any, look: _Look, objects: list[Any], shared: dict[int, Any]) -> None:
    tool, plain = host.tool(), all(map(_is_plain, objects))
    if not (plain and (own := shared.get(look.representation)) and _materials(own) == _wanted(look)):
        own = mesh if mesh.users == len(objects) else mesh.copy()
        _paint(own, look)
        if plain:
            shared[look.representation] = own
    for obj in objects:
        obj.data = own
        # Otherwise Bonsai would take the change for the user's, and write the mesh over the body when it saves.
        tool.Geometry.record_object_materials(obj)
        if hasattr(tool.Geometry, "clear_cache"):  # A later Bonsai keeps no cache of meshes.
            tool.Geometry.clear_cache(tool.Ifc.get_entity(obj))


def _material(style: int) -> Any:
    return host.tool().Ifc.get_object(host.model().by_id(style)) if style else None


def _materials(mesh: Any) -> set[Any]:
    return set(mesh.materials) - {None}


def _wanted(look: _Look) -> set[Any]:
    return {_material(style) for _, _, style in look.items} - {None}


def _paint(mesh: Any, look: _Look) -> None:
    styles = list(dict.fromkeys(style for _, _, style in look.items))
    slots, renumbered = {old: styles.index(style) for old, _, style in look.items}, {a: b for a, b, _ in look.items}
    mesh.materials.clear()
    for style in styles if any(styles) else ():
        mesh.materials.append(_material(style))
    mesh.polygons.foreach_set("material_index", [slots[item] for item in mesh[_FACE_ITEMS]])
    for key in (key for key in (_FACE_ITEMS, _EDGE_ITEMS) if len(mesh.get(key, ()))):
        mesh[key] = [renumbered.get(item, item) for item in mesh[key]]
    # A later Bonsai keeps the same records as attributes too.
    for attribute in filter(None, map(mesh.attributes.get, (_FACE_ITEMS, _EDGE_ITEMS))):
        attribute.data.foreach_set("value", [renumbered.get(one.value, one.value) for one in attribute.data])
    if mesh.BIMMeshProperties.ifc_definition_id != look.representation:
        mesh.BIMMeshProperties.ifc_definition_id = look.representation
        mesh.name = host.tool().Geometry.get_representation_name(host.model().by_id(look.representation))
