"""The change that takes beamvoid's results out of a model again."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...step.links import attribute, linked, users
from ..changes.change import Change
from ..changes.stamps import (
    APPLICATION,
    PROPERTY_SETS,
    STYLE_NAMES,
    VERDICT,
    Hint,
    is_our_property,
    is_stamp,
    look,
    surface_styles,
)
from ..colours.colouring import representations
from ..colours.originals import Originals
from ..colours.styles import Styles
from .additions import added_to, find_provisions, is_our_set, owners_of, sets_of
from .removal import Removal, parts_below

_ASSIGNMENT = "IfcPresentationStyleAssignment"
_ID = re.compile(r"#\d+")
_MOST_NAMED = 3


def clear(file: ifcopenshell.file, change: Change, again: bool = False) -> None:
    """If results are to be written `again`, a provision that others have added to loses only its own sets and body."""
    removal, (provisions, copies) = Removal(file, change), find_provisions(file)
    kept = {one.id() for one in provisions if again and any(added_to(file, one))}
    gone = [one for one in provisions if one.id() not in kept]
    _clear_property_sets(file, removal, provisions, {one.id() for one in gone}, {one.id() for one in copies})
    _clear_colours(file, change, removal)
    for provision in gone:
        removal.remove(provision)
    for provision in map(file.by_id, kept):
        for shape in linked(provision, 6):
            removal.detach(provision, shape)
    parts = [part for one in provisions for part in linked(one, 6)] + [part for one in gone for part in linked(one, 5)]
    removal.sweep(parts, parts_below)
    removal.settle()
    if change:
        histories = file.by_type("IfcOwnerHistory")
        ours = [one for one in histories if any(attribute(program, 3) == APPLICATION for program in linked(one, 1))]
        removal.sweep(ours, parts_below)


def coloured_elements(file: ifcopenshell.file) -> set[int]:
    """The ids of the products that show a colour of beamvoid's."""
    return {product.id() for product in _products(file, (i for s in _styled_items(file) for i in linked(s, 0)))}


def parted_from_types(file: ifcopenshell.file) -> Iterator[str]:
    """A warning for the elements whose coloured copy of a type's body is no longer like that body."""
    hints, copies = _hints(file, _styled_items(file))
    maps = [copy for copy in map(file.by_id, copies) if copy.is_a("IfcRepresentationMap")]
    originals = Originals(file, hints, copies)
    parted = [
        product
        for product in _products(file, (copy for copy in maps if originals.of(copy) is None))
        if any(linked(kind, 6) for typing in users(file, product, "IfcRelDefinesByType") for kind in linked(typing, 5))
    ]
    if parted:
        names = ", ".join(f"{attribute(one, 2) or one.is_a()} ({attribute(one, 0)})" for one in parted[:_MOST_NAMED])
        more = f" and {len(parted) - _MOST_NAMED} more" * (len(parted) > _MOST_NAMED)
        yield (
            f"The body of {names}{more} differs from that of its type, as one was edited while it was coloured. "
            "It is left as it is: assign the type again for it to follow the type."
        )


def _products(file: ifcopenshell.file, parts: Iterable[Entity]) -> list[Entity]:
    """Those that are drawn with any of the parts."""
    queue, seen, products = list(parts), set(), {}
    while queue:
        entity = queue.pop()
        if entity.is_a("IfcProduct"):
            products[entity.id()] = entity
        elif entity.id() not in seen and not entity.is_a("IfcRoot"):
            seen.add(entity.id())
            queue += users(file, entity)
    return [products[number] for number in sorted(products)]


def _clear_property_sets(
    file: ifcopenshell.file, removal: Removal, provisions: list[Entity], gone: set[int], copies: set[int]
) -> None:
    """A set stays for the sake of any properties that are not ours. On a user's copy, only the verdict is ours."""
    sets = {found.id(): found for found in file.by_type("IfcPropertySet") if attribute(found, 2) in PROPERTY_SETS}
    for description in {attribute(found, 3) for found in sets.values()} | {attribute(one, 7) for one in provisions}:
        is_stamp(description)
    attached = {found.id(): found for provision in provisions for found in sets_of(file, provision)}
    of_copies = {found.id() for copy in copies for found in sets_of(file, file.by_id(copy))}
    properties: dict[int, Entity] = {}
    for number, found in (sets | attached).items():
        listed = linked(found, 4)
        ours = [one for one in listed if is_our_property(found, one)] if is_our_set(found) else []
        if number in of_copies:
            ours = [one for one in ours if attribute(one, 0) in VERDICT]
        if number in attached and _is_only_on(file, found, gone):
            ours = listed
        if len(ours) == len(listed):
            removal.remove(found)
        else:
            for one in ours:
                removal.detach(found, one)
        properties.update((one.id(), one) for one in ours)
    removal.sweep(properties.values())


def _is_only_on(file: ifcopenshell.file, property_set: Entity, elements: set[int]) -> bool:
    return file.get_total_inverses(property_set) == 1 and all(
        one.id() in elements for one in owners_of(file, property_set)
    )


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
    styled_items = _styled_items(file)
    hints, copies = _hints(file, styled_items)
    looks = {item: hint.look for item, hint in hints.items()} | _looks_of_duplicates(file, styled_items)
    for styled in styled_items:
        removal.remove(styled)
    originals = Originals(file, hints, copies)
    holders: list[Entity] = []
    for copy in map(file.by_id, copies):
        if (original := originals.of(copy)) is not None:
            removal.remove(copy, original.id())
            if not (copy.is_a("IfcRepresentationItem") or copy.is_a("IfcRepresentation")):
                holders.append(copy)
    removal.sweep(found for holder in holders for found in representations(holder))
    _restore_looks(file, change, {item: found for item, found in looks.items() if item not in change.removed})
    styles = _our_styles(file)
    removal.sweep(assignment for style in styles for assignment in users(file, style, _ASSIGNMENT))
    removal.sweep(styles, parts_below)


def _hints(file: ifcopenshell.file, styled_items: list[Entity]) -> tuple[dict[int, Hint], dict[int, int]]:
    """The hint of each coloured item, and the original of each copy, by their ids."""
    hints: dict[int, Hint] = {}
    copies: dict[int, int] = {}
    for styled in styled_items:
        for item in linked(styled, 0):
            hints[item.id()] = hint = Hint.of(styled)
            copies.update(_copies(file, item, hint))
    return hints, copies


def _looks_of_duplicates(file: ifcopenshell.file, styled_items: list[Entity]) -> dict[int, int]:
    """An editor that duplicates a coloured beam copies its style and results, but not the hint.

    The duplicate had the look of the hinted item with the same geometry, or else the commonest under that colour.
    """
    pairs = [(styled, item) for styled in styled_items for item in linked(styled, 0)]
    strays = [(styled, item) for styled, item in pairs if not _is_hinted(styled) and _has_results(file, item)]
    by_shape: dict[Hashable, int] = {}
    by_style: dict[int, Counter[int]] = defaultdict(Counter)
    for styled, item in (pair for pair in pairs if strays and _is_hinted(pair[0])):
        for style in surface_styles(styled):
            by_shape.setdefault((style.id(), _shape(file, item)), Hint.of(styled).look)
            by_style[style.id()][Hint.of(styled).look] += 1
    return {
        item.id(): by_shape.get((style.id(), _shape(file, item)), by_style[style.id()].most_common(1)[0][0])
        for styled, item in strays
        for style in surface_styles(styled)
        if style.id() in by_style
    }


def _has_results(file: ifcopenshell.file, item: Entity) -> bool:
    relations = (one for owner in _products(file, [item]) for one in users(file, owner, "IfcRelDefinesByProperties"))
    return any(attribute(found, 2) in PROPERTY_SETS for relation in relations for found in linked(relation, 5))


def _shape(file: ifcopenshell.file, item: Entity) -> frozenset[str]:
    return frozenset(_ID.sub("", str(part)) for part in file.traverse(item))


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
