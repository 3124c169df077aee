"""Fast access to entities, the same way in ifcopenshell 0.8 and 0.9.

Attributes are read by position with `get_argument`, which is many times quicker than by name. In 0.8 that method
belongs to an inner object, which `bare` takes out; all that it returns is then bare too.
"""

from collections.abc import Iterator
from typing import Any

import ifcopenshell

Entity = Any
_WRAPPED = not hasattr(ifcopenshell.entity_instance, "get_argument")


def bare(entity: Entity) -> Entity:
    return entity.wrapped_data if _WRAPPED and isinstance(entity, ifcopenshell.entity_instance) else entity


def instances(file: ifcopenshell.file, *classes: str) -> list[Entity]:
    """The bare entities of some classes and their subclasses. A class that the schema lacks has none."""
    found: list[Entity] = []
    for name in classes:
        try:
            found += map(bare, file.by_type(name))
        except RuntimeError:
            continue
    return found


def physical_elements(file: ifcopenshell.file) -> list[Entity]:
    """Every element but the openings and other features, which belong to the elements that they shape."""
    # Walking the classes spares making an object for each opening, of which a model may have millions.
    classes = ifcopenshell.schema_by_name(file.schema_identifier).declaration_by_name("IfcElement").subtypes()  # pyright: ignore
    return instances(file, *(kind.name() for kind in classes if kind.name() != "IfcFeatureElement"), "IfcProxy")


def related(file: ifcopenshell.file, relationship: str, one: int, many: int) -> Iterator[tuple[Entity, Entity]]:
    """Pairs of a relating and a related entity, from their positions in a relationship. Broken pairs are left out."""
    for relation in instances(file, relationship):
        first, second = relation.get_argument(one), relation.get_argument(many)
        if type(first) is type(second) is type(relation) and first.id() and second.id():
            yield first, second
            continue
        others = _entities(second)
        for relating in _entities(first):
            for other in others:
                yield relating, other


def referred(entity: Entity, position: int, *classes: str) -> list[Entity]:
    """The entities that an attribute refers to, if they are of the right classes."""
    return [found for found in _entities(entity.get_argument(position)) if any(map(found.is_a, classes))]


def words(entity: Entity, position: int) -> str:
    """A text attribute, or nothing if it is unset, is not text, or is past the last that its class has."""
    try:
        value = entity.get_argument(position)
    except (RuntimeError, IndexError):
        return ""
    return value if isinstance(value, str) else ""


def _entities(value: Any) -> list[Entity]:
    found = []
    for item in value if isinstance(value, tuple) else (value,):
        if hasattr(item, "is_a"):
            # With no id it is a typed list, such as an IfcPropertySetDefinitionSet.
            found += [item] if item.id() else _entities(item.get_argument(0))
    return found
