"""How an element is drawn, so that a viewer can follow a change of colour without meshing it again."""

from collections.abc import Iterator
from typing import NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...step.links import linked, users
from ..changes.stamps import surface_styles
from .colouring import MAX_MAP_DEPTH, bodies, items, representations


class Part(NamedTuple):
    """A representation or an item. Colouring may put a copy in its place, but never changes the order of parts."""

    id: int
    ifc_class: str
    style: int = 0  # The surface style that an item shows, if it has one other than its material's.


def parts_of(file: ifcopenshell.file, element: Entity) -> list[Part]:
    return [part for body in bodies(element) for part in _parts(file, body, 0, 0)]


def _parts(file: ifcopenshell.file, representation: Entity, outer: int, depth: int) -> Iterator[Part]:
    yield Part(representation.id(), representation.is_a())
    for item in items(representation):
        style = _style(file, item) or outer
        yield Part(item.id(), item.is_a(), style)
        for source in linked(item, 0, "IfcRepresentationMap") if item.is_a("IfcMappedItem") else ():
            for inner in representations(source) if depth < MAX_MAP_DEPTH else ():
                yield from _parts(file, inner, style, depth + 1)


def _style(file: ifcopenshell.file, item: Entity) -> int:
    """A boolean with none of its own shows that of its first operand."""
    seen, left = set(), [item]
    while left and (item := left.pop()).id() not in seen:
        seen.add(item.id())
        if styles := [style for styled in users(file, item, "IfcStyledItem") for style in surface_styles(styled)]:
            return styles[0].id()
        left = linked(item, 1) if item.is_a("IfcBooleanResult") else []
    return 0


def material_style(element: Entity) -> int:
    """The surface style that an item with none of its own takes."""
    from ifcopenshell.util.element import get_materials

    shown = (one for material in get_materials(element) for one in material.HasRepresentation)
    styled = (item for one in shown for found in representations(one) for item in items(found))
    return next((style.id() for item in styled for style in surface_styles(item)), 0)
