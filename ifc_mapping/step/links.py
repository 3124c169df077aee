"""Follow references in a model that may be damaged."""

from typing import Any

import ifcopenshell
from ifcopenshell import entity_instance as Entity


def entity_with_id(file: ifcopenshell.file, number: int) -> Entity | None:
    try:
        return file.by_id(number)
    except (RuntimeError, OverflowError, TypeError):
        return None


def attribute(entity: Entity, index: int) -> object:
    """None where the statement is too short to have it."""
    try:
        return entity[index]
    except (RuntimeError, IndexError):
        return None


def positions(entity: Any) -> range:
    """The indices of an entity's attributes. ifcopenshell's type hints do not know that it has a length."""
    return range(len(entity))


def linked(entity: Entity, index: int, kind: str | None = None) -> list[Entity]:
    """The entities, of one kind if given, that an attribute refers to, whether it holds one or a list."""
    value = attribute(entity, index)
    values = value if isinstance(value, tuple) else (value,)
    return [one for one in values if isinstance(one, Entity) and one.id() and (kind is None or one.is_a(kind))]


def users(file: ifcopenshell.file, entity: Entity, kind: str | None = None) -> list[Entity]:
    """The entities, of one kind if given, that refer to this one, each once and in order of id."""
    found = {user.id(): user for user in file.get_inverse(entity, allow_duplicate=True)}
    return [found[number] for number in sorted(found) if kind is None or found[number].is_a(kind)]
