"""Colour one element's body, and nothing that shares its geometry.

A body is a tree: a product shape holds representations, which hold items, and a mapped item holds a map, which holds
a representation again. Going down it, whatever something else also uses is copied, with all that lies below.
So the last user of a thing gets the thing itself, and no shape or representation is left without an owner.
"""

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...step.links import attribute, linked, users
from ..changes.change import Change, Copy, Swaps
from ..changes.stamps import Hint, look, surface_styles
from .styles import Styles

MAX_MAP_DEPTH = 64
LAYER = "IfcPresentationLayerAssignment"

_NOT_BODIES = {"axis", "box", "footprint", "profile", "annotation", "clearance", "cog", "lighting", "reference"}


def representations(holder: Entity) -> list[Entity]:
    """Those of a product shape, or the one of a map."""
    return linked(holder, 1 if holder.is_a("IfcRepresentationMap") else 2, "IfcRepresentation")


def items(representation: Entity) -> list[Entity]:
    return linked(representation, 3, "IfcRepresentationItem")


def bodies(element: Entity) -> list[Entity]:
    """The representations in which an element is seen as a solid."""
    shapes = linked(element, 6, "IfcProductRepresentation")
    return [found for shape in shapes for found in representations(shape) if _is_body(found)]


def maps_of(element: Entity) -> list[Entity]:
    """Those that its body is drawn from, at any depth."""
    found, queue = {}, bodies(element)
    while queue:
        for item in items(queue.pop()):
            for source in linked(item, 0, "IfcRepresentationMap") if item.is_a("IfcMappedItem") else ():
                queue += representations(source) if source.id() not in found else ()
                found[source.id()] = source
    return list(found.values())


def has_body_of_type(file: ifcopenshell.file, element: Entity) -> bool:
    return any(users(file, source, "IfcTypeProduct") for source in maps_of(element))


def _is_body(representation: Entity) -> bool:
    identifier = str(attribute(representation, 1)).lower()
    return representation.is_a("IfcShapeRepresentation") and identifier not in _NOT_BODIES


class Colouring:
    def __init__(self, file: ifcopenshell.file, change: Change, styles: Styles) -> None:
        self._file = file
        self._change = change
        self._styles = styles
        self._user_counts: dict[int, int] = {}
        self._layers: dict[int, list[int]] = {}
        self._looks: dict[int, int] = {}
        self._style_looks: dict[int, int] = {}
        self._coloured_maps: dict[tuple[int, str], int] = {}
        self._open_maps: set[int] = set()

    def colour(self, element: Entity, paint: str) -> None:
        for shape in linked(element, 6, "IfcProductRepresentation"):
            listed = representations(shape)
            # With no item to colour there would be nothing to carry the hint that undoes a copy.
            if seen := {found.id() for found in listed if _is_body(found) and items(found)}:
                coloured = self._holder(shape, listed, seen, paint, self._leave(shape))
                self._settle(element, False, {shape.id(): coloured})

    def _holder(self, holder: Entity, listed: list[Entity], seen: set[int], paint: str, copied: bool) -> int:
        swaps: Swaps = {}
        for number, representation in _by_id(listed):
            if number in seen:
                swaps[number] = self._representation(representation, paint, holder.id() if copied else 0)
            elif copied:
                # A representation may belong to one shape only, so an axis is copied too. Its items are shared.
                for item in items(representation):
                    self._user_counts[item.id()] = self._count(item) + 1
                swaps[number] = self._settle(representation, True, {})
        return self._settle(holder, copied, swaps)

    def _representation(self, representation: Entity, paint: str, holder: int) -> int:
        copied = bool(holder) or self._leave(representation)
        original = representation.id() if copied and not holder else 0
        swaps: Swaps = {
            number: self._item(item, paint, original, holder) for number, item in _by_id(items(representation))
        }
        return self._settle(representation, copied, swaps)

    def _item(self, item: Entity, paint: str, representation: int, holder: int) -> int:
        copied = bool(representation or holder) or self._leave(item)
        maps = linked(item, 0, "IfcRepresentationMap") if item.is_a("IfcMappedItem") else []
        number = self._settle(item, copied, {source.id(): self._map(source, paint, copied) for source in maps})
        hint = Hint(item.id(), representation, holder, self._looks.get(item.id(), 0)) if copied else Hint()
        self._styles.colour(number, paint, hint)
        return number

    def _map(self, source: Entity, paint: str, in_copy: bool) -> int:
        number = source.id()
        copied = in_copy or self._leave(source)
        if copied and (number, paint) in self._coloured_maps:
            return self._coloured_maps[number, paint]
        listed = [found for found in representations(source) if items(found)]
        if not listed or number in self._open_maps or len(self._open_maps) >= MAX_MAP_DEPTH:
            return number
        self._open_maps.add(number)
        coloured = self._holder(source, listed, {found.id() for found in listed}, paint, copied)
        self._open_maps.remove(number)
        self._coloured_maps[number, paint] = coloured
        return coloured

    def _settle(self, entity: Entity, copied: bool, swaps: Swaps) -> int:
        """The id of the entity, or of a copy on the same layers, with its references swapped."""
        number = entity.id()
        swaps = {old: new for old, new in swaps.items() if old != new}
        if not copied:
            for old, new in swaps.items():
                self._change.swap(number, old, new)
            return number
        self._count(entity)
        copy = self._change.add(Copy(number, swaps))
        for layer in self._layers.get(number, ()):
            self._change.appended.setdefault(layer, []).append(copy)
        return copy

    def _leave(self, entity: Entity) -> bool:
        """Whether something else uses the entity. If so, the caller stops being one of its users."""
        count = self._count(entity)
        if count > 1:
            self._user_counts[entity.id()] = count - 1
        return count > 1

    def _count(self, entity: Entity) -> int:
        """How many things use the entity. A style or a colour map counts, since the item must keep it."""
        number = entity.id()
        if number not in self._user_counts:
            if self._file.get_total_inverses(entity) == 1:
                return 1
            self._user_counts[number] = sum(self._note(number, user) for user in users(self._file, entity))
        return self._user_counts[number]

    def _note(self, number: int, user: Entity) -> bool:
        """Keep an entity's layers and look, and say whether this user of it counts."""
        if user.is_a(LAYER):
            self._layers.setdefault(number, []).append(user.id())
            return False
        if user.is_a("IfcStyledItem"):
            for style in surface_styles(user)[:1]:
                if style.id() not in self._style_looks:
                    self._style_looks[style.id()] = look(style)
                self._looks.setdefault(number, self._style_looks[style.id()])
        return not (user.is_a("IfcShapeAspect") and number in (shape.id() for shape in linked(user, 4)))


def _by_id(entities: list[Entity]) -> list[tuple[int, Entity]]:
    return list({entity.id(): entity for entity in entities}.items())
