"""The property sets of elements and of their types."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple

import ifcopenshell

from .entities import Entity, bare, instances, referred, related, words
from .units import Units

_MOST_NESTED = 8  # Complex properties within one another.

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


class _Overridden:
    """In IFC2X3, a shared set as one element has it, with some values of its own. It is read as an entity is."""

    def __init__(self, shared: Entity, relation: Entity) -> None:
        self._shared, self.id, self.is_a = shared, relation.id, shared.is_a
        every = (*referred(shared, 4, "IfcProperty"), *referred(relation, 6, "IfcProperty"))
        self._properties = tuple({words(one, 0): one for one in every}.values())

    def get_argument(self, position: int) -> object:
        return self._properties if position == 4 else self._shared.get_argument(position)


class Properties:
    """An index of a model's property sets. An element's own values override those of its type."""

    def __init__(self, file: ifcopenshell.file, units: Units | None = None) -> None:
        self.units = units or Units(file)
        typed = related(file, "IfcRelDefinesByType", 5, 4)
        self._types = {element.id(): kind for kind, element in typed if kind.is_a("IfcTypeObject")}
        self._sets: dict[int, list[Entity]] = defaultdict(list)
        for definition, element in related(file, "IfcRelDefinesByProperties", 5, 4):
            self._sets[element.id()].append(definition)
        for relation in instances(file, "IfcRelOverridesProperties"):
            for element, shared in product(referred(relation, 4, "IfcObject"), referred(relation, 5, "IfcPropertySet")):
                own = self._sets[element.id()]
                own[:] = [*(found for found in own if found.id() != shared.id()), _Overridden(shared, relation)]

    def type_of(self, element: Entity) -> Entity | None:
        return self._types.get(element.id())

    def sets(self, element: Entity) -> list[Entity]:
        """The bare IfcPropertySets of an element's type, and then its own."""
        return [*self.type_sets(element), *self.own_sets(element)]

    def type_sets(self, element: Entity) -> list[Entity]:
        kind = self._types.get(element.id())
        return [] if kind is None else [*referred(kind, 5, "IfcPropertySet"), *self.own_sets(kind)]

    def own_sets(self, element: Entity) -> list[Entity]:
        return [found for found in self._sets.get(element.id(), ()) if found.is_a("IfcPropertySet")]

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


def every_value(entities: Iterable[Entity], wanted: Callable[[str], bool]) -> Iterator[tuple[str, Property]]:
    """Of some properties, those whose names are `wanted`: each value of a list or a range, however they are nested."""
    for _ in range(_MOST_NESTED):
        nested: dict[int, Entity] = {}
        for entity in entities:
            if entity.is_a() == "IfcComplexProperty":
                nested |= {inner.id(): inner for inner in referred(entity, 3, "IfcProperty")}
            elif wanted(name := words(entity, 0)):
                yield from ((name, value) for value in _values(entity))
        entities = nested.values()


def read_property(entity: Entity) -> Property | None:
    """A single value, or the first of an enumerated one. None for an empty property or any other kind."""
    is_single = entity.is_a() in ("IfcPropertySingleValue", "IfcPropertyEnumeratedValue")
    return next(_values(entity), None) if is_single else None


def _values(entity: Entity) -> Iterator[Property]:
    kind, get = entity.is_a(), entity.get_argument
    if kind in ("IfcPropertySingleValue", "IfcPropertyListValue"):
        given, unit = get(2), get(3)
    elif kind == "IfcPropertyEnumeratedValue":
        given, unit = get(2), next((one.get_argument(2) for one in referred(entity, 3, "IfcPropertyEnumeration")), None)
    elif kind == "IfcPropertyBoundedValue":
        given, unit = tuple(get(i) for i in (2, 3, 5) if i < len(entity)), get(4)
    elif kind == "IfcPropertyTableValue":
        # A strength by thickness: the greatest is the nominal one.
        numbers = [one for one in get(3) or () if isinstance(one.get_argument(0), float | int)]
        given, unit = max(numbers, key=lambda one: one.get_argument(0), default=get(3)), get(6)
    elif kind == "IfcPropertyReferenceValue":
        yield from (Property(words(material, 0), "IfcLabel") for material in referred(entity, 3, "IfcMaterial"))
        return
    else:
        return
    for value in given if isinstance(given, tuple) else (given,):
        if hasattr(value, "is_a") and isinstance(typed := value.get_argument(0), str | float | int):
            yield Property(typed if isinstance(typed, str | bool) else float(typed), value.is_a(), unit)
