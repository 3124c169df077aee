"""Take entities out of a model, leaving no reference to them and nothing that only they needed."""

from collections.abc import Callable, Iterable

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...step.links import attribute, linked, positions
from ..changes.change import Change
from ..colours.colouring import LAYER

# What only says something of other entities, and the attributes without which it says nothing.
_STATEMENTS_ABOUT = {LAYER: (2,), "IfcStyledItem": (0, 1), "IfcPresentationStyleAssignment": (0,)}


class Removal:
    def __init__(self, file: ifcopenshell.file, change: Change) -> None:
        self._file = file
        self._change = change
        self._referrers: dict[int, Entity] = {}

    def remove(self, entity: Entity, replacement: int | None = None) -> None:
        """Those that use the entity will use that with the id `replacement`, if there is one. Layers just lose it."""
        number, change = entity.id(), self._change
        if number in change.removed:
            return
        change.removed.add(number)
        if not self._file.get_total_inverses(entity):
            return
        for user in self._file.get_inverse(entity, allow_duplicate=True):
            if (referrer := user.id()) not in change.removed:
                self._referrers[referrer] = user
                change.swap(referrer, number, replacement if not user.is_a(LAYER) else None)

    def detach(self, user: Entity, part: Entity) -> None:
        """An entity that stays lets go of one of its parts."""
        self._change.swap(user.id(), part.id(), None)

    def sweep(self, parts: Iterable[Entity], below: Callable[[Entity], Iterable[Entity]] = lambda _: ()) -> None:
        """Remove each part that nothing uses any more, and then try the parts `below` it."""
        # Level by level, so that a part that thousands share, such as a storey's placement, is asked about once.
        while level := {part.id(): part for part in parts if part.id() not in self._change.removed}:
            parts = []
            for part in filter(self._is_unused, level.values()):
                self.remove(part)
                parts += below(part)

    def settle(self) -> None:
        """Remove the relationships, layers and styled items that have nothing left to speak of."""
        change = self._change
        while self._referrers:
            number, user = self._referrers.popitem()
            if number not in change.removed and self._is_empty(user):
                self.remove(user)
        for number in change.removed.intersection(change.swaps):
            del change.swaps[number]

    def _is_unused(self, part: Entity) -> bool:
        removed, swaps = self._change.removed, self._change.swaps
        found = self._file.get_inverse(part, allow_duplicate=True)
        staying = (user for user in found if user.id() not in removed)
        using = (user for user in staying if swaps.get(user.id(), {}).get(part.id(), 0) is not None)
        return all(user.is_a(LAYER) or _is_style_of(user, part) for user in using)

    def _is_empty(self, user: Entity) -> bool:
        needed = next((indices for kind, indices in _STATEMENTS_ABOUT.items() if user.is_a(kind)), ())
        swaps = self._change.swaps[user.id()]
        for index in positions(user)[4:] if user.is_a("IfcRelationship") else needed:
            named = linked(user, index)
            if named and all(swaps.get(one.id(), 0) is None for one in named):
                return True
        return False


def parts_below(entity: Entity) -> list[Entity]:
    """What an entity refers to, short of the contexts, which are the model's even if nothing else uses them."""
    parts = [part for index in positions(entity) for part in linked(entity, index)]
    return [part for part in parts if not part.is_a("IfcRepresentationContext")]


def _is_style_of(user: Entity, part: Entity) -> bool:
    return user.is_a("IfcStyledItem") and attribute(user, 0) == part
