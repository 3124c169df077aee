"""Which elements a fault in the text can have changed."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from .auditing import Complaint
from .grammar import HEAD, STRING_OR_COMMENT
from .links import attribute, entity_with_id, linked
from .scanning import line_at

MAX_WARNINGS = 20

_REFERENCE = re.compile(rb"#(\d{1,9})")
_MEMBER = re.compile(rb"IFC(?:BEAM|MEMBER)(?:STANDARDCASE)?", re.IGNORECASE)
_LIST = re.compile(rb"[(,]\s*+\(([^()]*+)\)")
_ANOTHER_STATEMENT = re.compile(rb"#\d++\s*+=")
_CUTS = "IfcRelVoidsElement"
# The relationships that a result rests on: the attribute that has an effect, and the one that names what it acts on.
_LINKS = {
    _CUTS: (5, 4),
    "IfcRelProjectsElement": (5, 4),
    "IfcRelDefinesByType": (5, 4),
    "IfcRelDefinesByProperties": (5, 4),
    "IfcRelAssociatesMaterial": (5, 4),
    "IfcRelAssociatesProfileProperties": (5, 4),
    "IfcRelAggregates": (5, 4),
    "IfcRelAssignsToProduct": (4, 6),
    "IfcRelConnectsStructuralElement": (5, 4),
    "IfcRelConnectsStructuralActivity": (5, 4),
    "IfcRelConnectsStructuralMember": (5, 4),
}
_LISTS_ELEMENTS = (*_LINKS, "IfcRelContainedInSpatialStructure")
_UNITS_THAT_COUNT = ("LENGTH", "PLANEANGLE", "FORCE", "LINEARFORCE", "TORQUE", "PRESSURE", "MASS", "TIME")


@dataclass(frozen=True, slots=True)
class Damage:
    """The ids of the objects that faults touch. `highest_id` counts ids that only faulty statements use."""

    touched: frozenset[int] = frozenset()
    everything: bool = False
    highest_id: int = 0
    warnings: tuple[str, ...] = ()
    lost: tuple[int, ...] = ()  # Beams whose own statements could not be read.
    reshaped: frozenset[int] = frozenset()  # Those of the touched whose place or body may have changed.
    lacks_elements: bool = False  # Some element may be missing, or parted from what the file says of it.


def assess(file: ifcopenshell.file, text: bytes, complaints: list[Complaint]) -> Damage:
    suspects: dict[int, Entity] = {}
    unplaced: list[Complaint] = []
    highest = 0
    faulty = {int(head[1]) for complaint in complaints if (head := HEAD.match(complaint.statement))}
    for complaint in dict.fromkeys(complaints):
        numbers = _numbers(complaint)
        highest = max([highest, *numbers])
        found = _suspects(file, complaint, numbers, faulty)
        if found is None:
            unplaced.append(complaint)
        suspects.update((entity.id(), entity) for entity in found or ())
    touched = _spread(file, suspects.values())
    everything = bool(unplaced) or any(file.by_id(number).is_a("IfcProject") for number in touched)
    # Garbled text may have swallowed the statements after it, and a void relationship is missed by nothing else.
    everything = everything or (any(complaint.garbled for complaint in complaints) and _has_stray_void(file))
    warnings = _warnings(text, unplaced + complaints)
    if lost := _lost_members(file, complaints):
        listed = ", ".join(f"#{number}" for number in lost[:MAX_WARNINGS]) + (
            " and more" if lost[MAX_WARNINGS:] else ""
        )
        warnings.append(f"These beams could not be read, so they are not checked: {listed}.")
    if everything:
        warnings.append("A fault in the file may bear on any beam, so no beam can pass. Export the model again.")
    reshaped = frozenset(_spread(file, suspects.values(), through_links=False))
    lacks = any(_loses_an_element(file, complaint, faulty) for complaint in complaints)
    return Damage(frozenset(touched), everything, highest, tuple(warnings), tuple(lost), reshaped, lacks)


def _loses_an_element(file: ifcopenshell.file, complaint: Complaint, faulty: set[int]) -> bool:
    """It is that element's own statement, or has swallowed other statements, or lists an element that is not there."""
    if (head := HEAD.match(complaint.statement)) is None:
        return False
    rest, kind = complaint.statement[head.end() :], _declared(file, head[2].decode())
    if complaint.garbled and _ANOTHER_STATEMENT.search(rest):
        return True
    if kind in _LISTS_ELEMENTS:
        listed = _REFERENCE.findall(b" ".join(_LIST.findall(STRING_OR_COMMENT.sub(b"", rest))))
        return any(entity_with_id(file, number) is None for number in set(map(int, listed)) - faulty)
    own = entity_with_id(file, int(head[1]))
    if kind is None:
        # Only an element has a placement and a shape.
        named = (entity_with_id(file, number) for number in _numbers(complaint)[1:])
        return any(entity is not None and entity.is_a("IfcProductRepresentation") for entity in named)
    return _is_an_element(file, kind) and (own is None or own.is_a() != kind)


def _is_an_element(file: ifcopenshell.file, kind: str) -> bool:
    declared: Any = ifcopenshell.schema_by_name(file.schema_identifier).declaration_by_name(kind).as_entity()
    while declared is not None and declared.name() not in ("IfcElement", "IfcProxy", "IfcFeatureElement"):
        declared = declared.supertype()
    # A lost opening touches its host.
    return declared is not None and declared.name() != "IfcFeatureElement"


def _lost_members(file: ifcopenshell.file, complaints: list[Complaint]) -> list[int]:
    heads = filter(None, (HEAD.match(complaint.statement) for complaint in complaints))
    members = {int(head[1]) for head in heads if _MEMBER.fullmatch(head[2])}
    return sorted(n for n in members if (found := entity_with_id(file, n)) is None or not found.is_a("IfcElement"))


def _has_stray_void(file: ifcopenshell.file) -> bool:
    cutting = {void.id() for relation in file.by_type(_CUTS) for void in linked(relation, _LINKS[_CUTS][0])}
    return any(void.id() not in cutting for void in file.by_type("IfcFeatureElementSubtraction"))


def _numbers(complaint: Complaint) -> list[int]:
    return [int(number) for number in _REFERENCE.findall(STRING_OR_COMMENT.sub(b"", complaint.statement))]


def _suspects(
    file: ifcopenshell.file, complaint: Complaint, numbers: list[int], faulty: set[int]
) -> list[Entity] | None:
    """Where the effects of a complaint start, or None if they could be anywhere."""
    head = HEAD.match(complaint.statement)
    if head is None:
        return None
    kind = _declared(file, head[2].decode())
    own = [entity for number in numbers[:1] if (entity := entity_with_id(file, number)) is not None]
    if kind is not None and not kind.startswith("IfcRel"):
        # Whatever refers to a lost statement has a complaint of its own.
        return own
    if kind is not None and kind not in _LINKS:
        return own
    named = [entity for number in numbers[1:] if (entity := entity_with_id(file, number)) is not None]
    objects = [entity for entity in named if entity.is_a("IfcObjectDefinition")]
    if kind is None:
        # It may be a misspelt relationship.
        return None if complaint.garbled else own + objects
    hosts = [entity for entity in objects if not entity.is_a("IfcFeatureElement")]
    if kind == _CUTS and not hosts and not faulty.intersection(numbers[1:]):
        return None
    if not own and (complaint.garbled or not hosts):
        return None
    return own + hosts if kind == _CUTS or not own or own[0].is_a() != kind else own


def _declared(file: ifcopenshell.file, keyword: str) -> str | None:
    try:
        return ifcopenshell.schema_by_name(file.schema_identifier).declaration_by_name(keyword).name()
    except (RuntimeError, IndexError):
        return None


def _spread(file: ifcopenshell.file, suspects: Iterable[Entity], through_links: bool = True) -> set[int]:
    queue = list(suspects)
    seen = {entity.id() for entity in queue}
    touched: set[int] = set()
    while queue:
        entity = queue.pop()
        if entity.is_a("IfcObjectDefinition") and not (entity.is_a("IfcProject") and _has_units(entity)):
            touched.add(entity.id())
        elif entity.is_a("IfcUnitAssignment"):
            touched.update(user.id() for user in file.get_inverse(entity))
        for dependant in _dependants(file, entity) if through_links or entity.is_a() not in _LINKS else ():
            if dependant.id() not in seen:
                seen.add(dependant.id())
                queue.append(dependant)
    return touched


def _has_units(project: Entity) -> bool:
    return bool(linked(project, 8))


def _dependants(file: ifcopenshell.file, entity: Entity) -> Iterator[Entity]:
    if entity.is_a() in _LINKS:
        yield from linked(entity, _LINKS[entity.is_a()][1])
    elif not _is_harmless(entity):
        for user in file.get_inverse(entity):
            link = _LINKS.get(user.is_a())
            if link is None or not entity.is_a("IfcObjectDefinition") or entity in linked(user, link[0]):
                yield user
        if entity.is_a("IfcMaterialProperties"):
            yield from linked(entity, 0 if file.schema == "IFC2X3" else 3)


def _is_harmless(entity: Entity) -> bool:
    """Who saved the model, or its unit of heat, bears on no result, though everything refers to them."""
    if entity.is_a("IfcNamedUnit") or entity.is_a("IfcDerivedUnit"):
        kind = attribute(entity, 1)
        return isinstance(kind, str) and kind.removesuffix("UNIT") not in _UNITS_THAT_COUNT
    return entity.is_a("IfcOwnerHistory") or entity.is_a("IfcRelationship")


def _warnings(text: bytes, complaints: list[Complaint]) -> list[str]:
    first: dict[int | str, Complaint] = {}
    for complaint in complaints:
        first.setdefault(complaint.start or complaint.cause, complaint)
    warnings = [_sentence(text, complaint) for complaint in list(first.values())[:MAX_WARNINGS]]
    if len(first) > MAX_WARNINGS:
        warnings.append(f"The file has faults in {len(first) - MAX_WARNINGS} more statements.")
    return warnings


def _sentence(text: bytes, complaint: Complaint) -> str:
    if complaint.start is None:
        return f"A statement in the file {complaint.cause}."
    head = HEAD.match(complaint.statement)
    what = f"#{head[1].decode()}={b''.join(head[2].split())[:60].decode()}" if head else "the text"
    return f"On line {line_at(text, complaint.start)} of the file, {what} {complaint.cause}."
