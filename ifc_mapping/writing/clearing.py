"""The change that takes beamvoid's results out of a model again."""

from collections.abc import Iterator

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ..step.links import attribute, linked, positions, users
from .change import Change
from .colouring import representations
from .originals import Originals
from .removal import Removal
from .stamps import APPLICATION, PROPERTY_SETS, PROVISION_TYPES, STYLE_NAMES, Hint, is_ours, is_stamp, look
from .styles import Styles

_ASSIGNMENT = "IfcPresentationStyleAssignment"


def clear(file: ifcopenshell.file, change: Change) -> None:
    removal = Removal(file, change)
    provisions = [element for kind in PROVISION_TYPES for element in file.by_type(kind) if is_ours(element)]
    _clear_property_sets(file, removal, provisions)
    _clear_colours(file, change, removal)
    for provision in provisions:
        removal.remove(provision)
    removal.sweep((part for provision in provisions for part in linked(provision, 5) + linked(provision, 6)), _parts)
    removal.settle()
    if change:
        histories = file.by_type("IfcOwnerHistory")
        ours = [one for one in histories if any(attribute(program, 3) == APPLICATION for program in linked(one, 1))]
        removal.sweep(ours, _parts)


def coloured_elements(file: ifcopenshell.file) -> set[int]:
    """The ids of the products that show a colour of beamvoid's."""
    queue = [item for styled in _styled_items(file) for item in linked(styled, 0)]
    seen: set[int] = set()
    products: set[int] = set()
    while queue:
        entity = queue.pop()
        if entity.is_a("IfcProduct"):
            products.add(entity.id())
        elif entity.id() not in seen and not entity.is_a("IfcRoot"):
            seen.add(entity.id())
            queue += users(file, entity)
    return products


def _clear_property_sets(file: ifcopenshell.file, removal: Removal, provisions: list[Entity]) -> None:
    sets = [found for found in file.by_type("IfcPropertySet") if attribute(found, 2) in PROPERTY_SETS]
    for description in {attribute(found, 3) for found in sets} | {attribute(found, 7) for found in provisions}:
        is_stamp(description)
    for provision in provisions:
        for relation in users(file, provision, "IfcRelDefinesByProperties"):
            alone = all(map(is_ours, linked(relation, 4)))
            sets += [found for found in linked(relation, 5, "IfcPropertySet") if alone and _is_private(file, found)]
    properties: dict[int, Entity] = {}
    for found in sets:
        removal.remove(found)
        properties.update((one.id(), one) for one in linked(found, 4))
    removal.sweep(properties.values())


def _is_private(file: ifcopenshell.file, property_set: Entity) -> bool:
    return file.get_total_inverses(property_set) == 1


def _our_styles(file: ifcopenshell.file) -> list[Entity]:
    return [style for style in file.by_type("IfcSurfaceStyle") if attribute(style, 0) in STYLE_NAMES.values()]


def _styled_items(file: ifcopenshell.file) -> list[Entity]:
    """Those that put one of our styles on an item. One that the user has given another style is the user's."""
    styles = _our_styles(file)
    styles += [assignment for style in styles for assignment in users(file, style, _ASSIGNMENT)]
    found = {styled.id(): styled for style in styles for styled in users(file, style, "IfcStyledItem")}
    return [found[number] for number in sorted(found) if linked(found[number], 0) or _is_hinted(found[number])]


def _is_hinted(styled_item: Entity) -> bool:
    return is_stamp(attribute(styled_item, 2))


def _clear_colours(file: ifcopenshell.file, change: Change, removal: Removal) -> None:
    hints: dict[int, Hint] = {}
    copies: dict[int, int] = {}
    for styled in _styled_items(file):
        removal.remove(styled)
        for item in linked(styled, 0):
            hints[item.id()] = hint = Hint.of(styled)
            copies.update(_copies(file, item, hint))
    originals = Originals(file, hints, copies)
    holders: list[Entity] = []
    for copy in map(file.by_id, copies):
        if (original := originals.of(copy)) is not None:
            removal.remove(copy, original)
            if not (copy.is_a("IfcRepresentationItem") or copy.is_a("IfcRepresentation")):
                holders.append(copy)
    removal.sweep(found for holder in holders for found in representations(holder))
    _restore_looks(file, change, {item: hint.look for item, hint in hints.items() if item not in change.removed})
    styles = _our_styles(file)
    removal.sweep(assignment for style in styles for assignment in users(file, style, _ASSIGNMENT))
    removal.sweep(styles, _parts)


def _copies(file: ifcopenshell.file, item: Entity, hint: Hint) -> Iterator[tuple[int, int]]:
    """The id of each copy that a hint speaks of, and of its original."""
    if hint.item:
        yield item.id(), hint.item
    for representation in users(file, item, "IfcRepresentation") if hint.representation or hint.holder else ():
        if hint.representation:
            yield representation.id(), hint.representation
        for holder in users(file, representation) if hint.holder else ():
            if holder.is_a("IfcProductRepresentation") or holder.is_a("IfcRepresentationMap"):
                yield holder.id(), hint.holder


def _restore_looks(file: ifcopenshell.file, change: Change, looks: dict[int, int]) -> None:
    """A copy that has to stay, because it was edited, gets the style of its original."""
    if any(looks.values()):
        by_look = {look(style): style.id() for style in file.by_type("IfcSurfaceStyle")}
        styles = Styles(file, change)
        for item, wanted in looks.items():
            if wanted in by_look:
                styles.restore(item, by_look[wanted])


def _parts(entity: Entity) -> list[Entity]:
    """What an entity refers to, short of the contexts, which are the model's even if nothing else uses them."""
    parts = [part for index in positions(entity) for part in linked(entity, index)]
    return [part for part in parts if not part.is_a("IfcRepresentationContext")]
