"""A model that holds nothing but some new elements, in the project, storeys and map position of another."""

import codecs
import re
from collections.abc import Iterator

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...schema.entities import instances
from ...step.grammar import STRING
from ...step.links import attribute, linked, positions, users
from ...step.scanning import Data, Piece
from .change import Change
from .splicing import spliced

_REFERENCE = re.compile(STRING + rb"|#(\d++)")
# Some programs give the header the whole path of their file. The escapes of STEP have backslashes too.
_FOLDERS = re.compile(rb"(FILE_NAME\s*+\(\s*+')(?:(?:[^']|'')*(?:/|\\\\))?")
_ENDING = b"ENDSEC;\nEND-ISO-10303-21;\n"
_ON_THE_MAP = ("epset_mapconversion", "epset_projectedcrs")  # How IFC2X3 gives it.


def extracted(file: ifcopenshell.file, data: Data, change: Change) -> Iterator[bytes]:
    """`change` only adds. Of the model's own statements, those are kept that its additions need."""
    used = {int(found) for words in change.added for found in _REFERENCE.findall(str(words).encode()) if found}
    frame = _frame(file)
    kept = _with_their_parts([*frame, *(file.by_id(n) for n in used if n < change.first_id)], frame, change)
    statements = (stand_in or data.text[a:b] for number, a, b, stand_in in data.statements() if number in kept)
    head = data.text[: data.pieces[0].start].removeprefix(codecs.BOM_UTF8).rstrip() + b"\n"
    text = _FOLDERS.sub(rb"\1", head) + b"".join(statement + b"\n" for statement in statements)
    return spliced(Data(text + _ENDING, (Piece(len(head), len(text)),), len(text)), change)


def _frame(file: ifcopenshell.file) -> list[Entity]:
    """The project, its sites, buildings and storeys, and what ties them together and puts them on the map."""
    places = instances(file, "IfcProject", "IfcSpatialStructureElement")
    places = [file.by_id(place.id()) for place in places if not place.is_a("IfcSpace")]
    ids = {place.id() for place in places}
    ties = {}
    for relation in (user for place in places for user in users(file, place)):
        if relation.is_a("IfcRelAggregates"):
            wanted = all(any(one.id() in ids for one in linked(relation, side)) for side in (4, 5))
        else:
            sets = linked(relation, 5, "IfcPropertySet") if relation.is_a("IfcRelDefinesByProperties") else []
            wanted = any(str(attribute(found, 2)).lower() in _ON_THE_MAP for found in sets)
        ties |= {relation.id(): relation} if wanted else {}
    return [*places, *ties.values(), *(file.by_id(one.id()) for one in instances(file, "IfcCoordinateOperation"))]


def _with_their_parts(queue: list[Entity], frame: list[Entity], change: Change) -> set[int]:
    """References to other products, and to the shapes of sites and buildings, are dropped."""
    kept, wanted = set(), {entity.id() for entity in (*queue, *frame)}
    while queue:
        if (entity := queue.pop()).id() in kept:
            continue
        kept.add(entity.id())
        for part in (part for index in positions(entity) for part in linked(entity, index)):
            if part.id() not in wanted and (part.is_a("IfcProduct") or part.is_a("IfcProductRepresentation")):
                change.swap(entity.id(), part.id(), None)
            else:
                queue.append(part)
    return kept
