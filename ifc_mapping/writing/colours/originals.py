"""Find what a coloured copy was made from. Content decides; the id in a hint is only where the search starts."""

from collections.abc import Hashable

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...step.links import attribute, entity_with_id, linked, positions, users
from ..changes.stamps import Hint, look, surface_styles
from .colouring import LAYER, MAX_MAP_DEPTH, items, representations


class Originals:
    """`hints` are those of the items that beamvoid styled, and `copies` gives the hinted original of each copy."""

    def __init__(self, file: ifcopenshell.file, hints: dict[int, Hint], copies: dict[int, int]) -> None:
        self._file = file
        self._hints = hints
        self._copies = copies
        self._contents: dict[tuple[int, bool], int] = {}
        self._numbering: dict[Hashable, int] = {}
        self._twins: dict[tuple[str, bool], dict[int, list[Entity]]] = {}

    def of(self, copy: Entity) -> Entity | None:
        """None if the copy or its original has been edited since, or the original is gone."""
        hinted = entity_with_id(self._file, self._copies[copy.id()])
        if hinted is not None and (hinted.is_a() != copy.is_a() or hinted.id() in self._copies):
            hinted = None
        # Equal geometry often comes in several colours, so looks count first. But the original may have been restyled.
        for with_looks in (True, False):
            if not with_looks and self._is_restyled(copy):
                break
            content = self._content(copy, with_looks)
            if hinted is not None and self._content(hinted, with_looks) == content:
                return hinted
            if twins := self._twins_of(copy.is_a(), with_looks).get(content):
                return twins.pop() if len(twins) > 1 and self._is_unused(twins[-1]) else twins[0]
        return None

    def _twins_of(self, kind: str, with_looks: bool) -> dict[int, list[Entity]]:
        """Entities of a kind by their content, with those that nothing uses last, since each is waiting for a copy."""
        if (kind, with_looks) not in self._twins:
            twins = self._twins[kind, with_looks] = {}
            found = [entity for entity in self._file.by_type(kind, False) if not self._is_copy(entity)]
            for entity in sorted(found, key=lambda entity: (self._is_unused(entity), -entity.id())):
                twins.setdefault(self._content(entity, with_looks), []).append(entity)
        return self._twins[kind, with_looks]

    def _is_copy(self, entity: Entity) -> bool:
        if entity.is_a("IfcRepresentation") and any(user.id() in self._copies for user in users(self._file, entity)):
            return True
        return entity.id() in self._copies

    def _is_unused(self, entity: Entity) -> bool:
        kinds = (LAYER, "IfcStyledItem", "IfcIndexedColourMap")
        return all(any(map(user.is_a, kinds)) for user in users(self._file, entity))

    def _content(self, entity: Entity, with_looks: bool, depth: int = 0) -> int:
        """A number that two entities share if they draw the same thing from the same parts."""
        key = entity.id(), with_looks
        if key not in self._contents:
            self._contents[key] = -entity.id()  # What a cycle sees.
            if depth < 4 * MAX_MAP_DEPTH:
                below = {child.id(): self._content(child, with_looks, depth + 1) for child in _children(entity)}
                values = tuple(_plain(attribute(entity, index), below) for index in positions(entity))
                content = entity.is_a(), values, self._appearance(entity) if with_looks else None
                self._contents[key] = self._numbering.setdefault(content, len(self._numbering))
        return self._contents[key]

    def _appearance(self, entity: Entity) -> Hashable:
        """The layers and the look that the entity has, or had before it was coloured."""
        found = users(self._file, entity)
        layers = tuple(user.id() for user in found if user.is_a(LAYER))
        if entity.id() in self._hints:
            return layers, self._hints[entity.id()].look
        styles = [style for user in found if user.is_a("IfcStyledItem") for style in surface_styles(user)]
        return layers, look(styles[0]) if styles else 0

    def _is_restyled(self, copy: Entity) -> bool:
        """Whether the user has given a style of their own to a part of the copy."""
        queue, seen = [copy], set()
        while queue:
            entity = queue.pop()
            if entity.id() not in seen:
                seen.add(entity.id())
                queue += _children(entity)
                private = len(users(self._file, entity, "IfcRepresentation")) == 1
                if private and entity.id() not in self._hints and users(self._file, entity, "IfcStyledItem"):
                    return True
        return False


def _children(entity: Entity) -> list[Entity]:
    """The parts that are copied along with an entity. All its other parts are shared with the original."""
    if entity.is_a("IfcMappedItem"):
        return linked(entity, 0, "IfcRepresentationMap")
    if entity.is_a("IfcRepresentationItem"):
        return []
    return items(entity) if entity.is_a("IfcRepresentation") else representations(entity)


def _plain(value: object, below: dict[int, int]) -> Hashable:
    if isinstance(value, Entity):
        return ("like", below[value.id()]) if value.id() in below else ("is", value.id() or str(value))
    if isinstance(value, tuple) and value and isinstance(value[0], Entity):
        parts = [_plain(one, below) for one in value]
        # Items are a set, which another program may write in another order.
        return tuple(sorted(parts, key=str) if below else parts)
    return value
