"""The property sets of elements and of their types."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import ifcopenshell

from .entities import Entity, bare, referred, related, words
from .units import Units

Value = str | float | bool


class Property(NamedTuple):
    """A value as it was typed, its IFC type, and the unit that it names for itself, if any."""

    typed: Value
    measure: str
    unit: Entity | None = None

    def value(self, units: Units) -> Value:
        """The value, with a measure brought to N and mm."""
        if isinstance(self.typed, str | bool):
            return self.typed
        return self.typed * units.measure(self.measure, self.unit)


class Properties:
    """An index of a model's property sets. An element's own values override those of its type."""

    def __init__(self, file: ifcopenshell.file, units: Units | None = None) -> None:
        self.units = units or Units(file)
        typed = related(file, "IfcRelDefinesByType", 5, 4)
        self._types = {element.id(): kind for kind, element in typed if kind.is_a("IfcTypeObject")}
        self._sets: dict[int, list[Entity]] = defaultdict(list)
        for definition, element in related(file, "IfcRelDefinesByProperties", 5, 4):
            self._sets[element.id()].append(definition)

    def type_of(self, element: Entity) -> Entity | None:
        return self._types.get(element.id())

    def sets(self, element: Entity) -> list[Entity]:
        """The bare IfcPropertySets of an element's type, and then its own."""
        kind = self._types.get(element.id())
        inherited = [*referred(kind, 5, "IfcPropertySet"), *self._sets.get(kind.id(), ())] if kind else []
        return [found for found in (*inherited, *self._sets.get(element.id(), ())) if found.is_a("IfcPropertySet")]

    def sets_named(self, element: Entity, set_name: str) -> list[Entity]:
        """The sets of one name, whatever its case."""
        wanted = set_name.casefold()
        return [found for found in self.sets(element) if words(found, 2).strip().casefold() == wanted]

    def get(self, element: Entity, set_name: str) -> dict[str, Value]:
        """The values of one set, with measures in N and mm."""
        sets = self.sets_named(element, set_name)
        return {name: value.value(self.units) for found in sets for name, value in single_values(found)}


def single_values(property_set: Entity, wanted: Callable[[str], bool] = bool) -> Iterator[tuple[str, Property]]:
    """The properties of a set whose names are `wanted`."""
    for entity in referred(bare(property_set), 4, "IfcProperty"):
        if wanted(name := words(entity, 0)) and (found := read_property(entity)):
            yield name, found


def many_valued(property_set: Entity) -> Iterator[str]:
    """The names of the properties that are lists, ranges, tables or the like, which `single_values` cannot give."""
    for entity in referred(bare(property_set), 4, "IfcProperty"):
        kind = entity.is_a()
        if kind == "IfcPropertyEnumeratedValue":
            if isinstance(chosen := entity.get_argument(2), tuple) and len(chosen) > 1:
                yield words(entity, 0)
        elif kind != "IfcPropertySingleValue":
            yield words(entity, 0)


def read_property(entity: Entity) -> Property | None:
    """A single value, or the first of an enumerated one. None for an empty property or any other kind."""
    kind, value, unit = entity.is_a(), None, None
    if kind == "IfcPropertySingleValue":
        value, unit = entity.get_argument(2), entity.get_argument(3)
    elif kind == "IfcPropertyEnumeratedValue":
        value = entity.get_argument(2)
    if isinstance(value, tuple):
        value = next(iter(value), None)
    if value is None or isinstance(value, str | float | int | tuple):
        return None
    typed = value.get_argument(0)
    if not isinstance(typed, str | float | int):
        return None
    return Property(typed if isinstance(typed, str | bool) else float(typed), value.is_a(), unit)
