"""What other people have made of beamvoid's provisions and property sets. It is theirs, and a new check keeps it."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...step.links import attribute, linked, users
from ..changes.roots import global_ids
from ..changes.stamps import OPENING_SET, PROPERTY_SETS, PROVISION_TYPES, STANDARD_SETS, is_our_property, is_ours

_MOST_PASSES = 16  # Of one service through one beam.
_MOST_NAMED = 5
_ENDING_WITHIN = 2**20  # Bytes.
_OUR_ENDING = re.compile(rb"'BeamVoid format \d+',\([^;]*;(?:\s*#\d+=IFCREL(?:DEFINESBYP|CONTAINED)[^;]*;)+\s*ENDSEC")


class Found(NamedTuple):
    """The elements that have the Tag of a provision. An editor that duplicates one gives the copy that Tag too."""

    provisions: list[Entity]
    copies: list[Entity]


def find_provisions(file: ifcopenshell.file) -> Found:
    """A provision's GlobalId follows from the beam and the service that it names, and that of a copy does not."""
    tagged = [element for kind in PROVISION_TYPES for element in file.by_type(kind) if is_ours(element)]
    named = {element.id(): _named_by(file, element) for element in tagged}

    alike = Counter(named.values())

    @cache
    def ids_for(names: tuple[str, ...]) -> set[str]:
        # Beams that share a GlobalId would give their provisions one too, so those take the next that is free.
        seeds = (f"provision {' '.join(names)} {number}" for number in range(_MOST_PASSES))
        return {found for seed in seeds for found in islice(global_ids(seed), alike[names] + 1)}

    own = {one.id() for one in tagged if (names := named[one.id()]) and attribute(one, 0) in ids_for(names)}
    # A program that gives every element a new GlobalId has made no copies. Then no beam that is named exists.
    beams = {attribute(one, 0) for one in file.by_type("IfcElement")} if tagged and not own else set()

    def is_copy(element: Entity) -> bool:
        if (names := named[element.id()]) is None:
            return bool(linked(element, 6))
        return bool(names) and element.id() not in own and (bool(own) or names[0] in beams)

    return Found([one for one in tagged if not is_copy(one)], [one for one in tagged if is_copy(one)])


def _named_by(file: ifcopenshell.file, element: Entity) -> tuple[str, ...] | None:
    """The GlobalIds of its beam and its first service. Empty if its results name none, and None if it has none."""
    results = [found for found in sets_of(file, element) if attribute(found, 2) == OPENING_SET]
    ours = [one for found in results for one in linked(found, 4) if is_our_property(found, one)]
    values = {attribute(one, 0): getattr(attribute(one, 2), "wrappedValue", "") for one in ours}
    if "Beam" in values and "Service" in values:
        return str(values["Beam"]), str(values["Service"]).partition(", ")[0]
    return () if values else None


def sets_of(file: ifcopenshell.file, element: Entity) -> list[Entity]:
    relations = users(file, element, "IfcRelDefinesByProperties")
    return [found for relation in relations for found in linked(relation, 5, "IfcPropertySet")]


def owners_of(file: ifcopenshell.file, property_set: Entity) -> list[Entity]:
    return [one for relation in users(file, property_set, "IfcRelDefinesByProperties") for one in linked(relation, 4)]


def is_our_set(property_set: Entity) -> bool:
    """Of those on a provision. They are known by name, since some programs drop a set's description."""
    return attribute(property_set, 2) in (*PROPERTY_SETS, *STANDARD_SETS)


def added_to(file: ifcopenshell.file, provision: Entity) -> Iterator[str]:
    """Words for each thing that someone else has put on a provision."""
    for relation in users(file, provision, "IfcRelationship"):
        if relation.is_a("IfcRelDefinesByProperties"):
            for found in linked(relation, 5):
                if is_our_set(found):
                    theirs = (one for one in linked(found, 4) if not is_our_property(found, one))
                    yield from (f"the property {attribute(one, 0)}" for one in theirs)
                else:
                    yield f"the property set {attribute(found, 2)}"
        elif relation.is_a("IfcRelAssociatesDocument"):
            yield "a link to a document"
        elif not relation.is_a("IfcRelContainedInSpatialStructure"):
            yield f"an {relation.is_a()}"


def _on_provisions(file: ifcopenshell.file, provisions: list[Entity]) -> list[str]:
    return [f"{what}, on {attribute(one, 2)}" for one in provisions for what in dict.fromkeys(added_to(file, one))]


def additions_in(file: ifcopenshell.file) -> set[str]:
    """Words for all that others have added to our provisions and sets, and for their copies of provisions."""
    provisions, copies = find_provisions(file)
    sets = (found for found in file.by_type("IfcPropertySet") if attribute(found, 2) in PROPERTY_SETS)
    theirs = (one for found in sets for one in linked(found, 4) if not is_our_property(found, one))
    return {
        *_on_provisions(file, provisions),
        *(f"a copy of {attribute(one, 2)}" for one in copies),
        *(f"the property {attribute(one, 0)}" for one in theirs),
    }


def ends_as_written(path: Path) -> bool:
    """Whether a file's last statements are still our results. An editor puts what it adds after them."""
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - _ENDING_WITHIN, 0))
        return bool(_OUR_ENDING.search(stream.read()))


def lost_with_provisions(file: ifcopenshell.file) -> Iterator[str]:
    """A warning of what goes when the provisions do."""
    if lost := _on_provisions(file, find_provisions(file).provisions):
        more = f"; and {len(lost) - _MOST_NAMED} more" * (len(lost) > _MOST_NAMED)
        yield f"What others added to the proposed openings goes with them: {'; '.join(lost[:_MOST_NAMED])}{more}."
