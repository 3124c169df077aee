"""What each element of a model is to the beams: a service, a request for a void, or neither."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property

import ifcopenshell
import numpy as np

from ..checks.formulas.arrays import Array
from ..checks.services.solid import Kind
from .beams.plate_names import names_an_opening
from .geometry.bodies import Bodies
from .measuring.other_members import principal_sizes
from .schema.entities import Entity, instances, physical_elements, related, words
from .schema.materials import Materials
from .schema.properties import Properties
from .schema.tally import Tally, Why
from .structure.things import PLANT
from .writing.changes.stamps import ZONE_TYPE, is_ours

_PROVISION = re.compile(r"provision[\W_]*for[\W_]*(a[\W_]*)?void", re.IGNORECASE)
_RUN = re.compile(r"\b(duct(work)?|pipe(work)?|cable[\W_]*(tray|ladder|basket)|trunking|conduit)s?\b", re.IGNORECASE)
_SPACE = re.compile(r"clearance|access|zone|space|origin|base[\W_]*point|marker", re.IGNORECASE)
_FABRIC = re.compile(r"slab|floor|wall|roof|edge|screed|kerb|plinth|footing|decke|wand|vloer|dalle", re.IGNORECASE)
_SLEEVE = re.compile(r"sleeve(?!d)|h(ü|ue)lse|mantelbuis|fourreau|manguito|futterrohr|スリーブ", re.IGNORECASE)
_FIXING = re.compile(
    r"(?<!c)hanger|clamp|\bclips?\b|bracket|trapeze|threaded[\W_]*rod|drop[\W_]*rod|(pipe|duct|tray)[\W_]*support"
    r"|abh(ä|ae)ng|schelle|klemme|halterung|beugel|ophang|suspente",
    re.IGNORECASE,
)
# In "Duct on hangers", only what comes before such a word says what the thing is.
_WITH = re.compile(r"\b(with|on|incl(uding)?|c/w|mit|met|avec)\b|\bw/", re.IGNORECASE)
_EQUIPMENT = (
    *("IfcEnergyConversionDevice", "IfcFlowMovingDevice", "IfcFlowStorageDevice"),
    *("IfcFlowTerminal", "IfcFlowTreatmentDevice"),
)
_FASTENERS = ("IfcFastener", "IfcMechanicalFastener")
_CLASSLESS = ("IfcBuildingElementProxy", "IfcVirtualElement", "IfcProxy")
_BUILDING = ("IfcWall", "IfcSlab", "IfcRoof", "IfcRamp", "IfcStair", "IfcCurtainWall", "IfcFooting")
_BROADEST = 1500.0  # One of those classes that is narrower than this may be a service that was wrongly classed.
_SERVICE = "IfcDistributionElement"
_VAGUE = (_SERVICE, "IfcDistributionFlowElement")


class Kinds:
    def __init__(self, bodies: Bodies) -> None:
        self._file, self._bodies = bodies.file, bodies
        self._plant_classes: dict[str, bool] = {}

    @cached_property
    def properties(self) -> Properties:
        return Properties(self._file, self._bodies.units)

    @cached_property
    def materials(self) -> Materials:
        return Materials(self._file, self.properties)

    def of_structure(self, beams: Collection[int]) -> Iterator[tuple[Entity, Kind]]:
        """Most of a structural model touches its beams, so an element of it must say that it is a service."""
        for element in instances(self._file, _SERVICE, *_CLASSLESS):
            if element.id() in beams or is_ours(element):
                continue
            if element.is_a(_SERVICE):
                yield element, self._part_of_a_run(element)
            elif self._is_request(element):
                yield element, Kind.REQUEST
            elif self._is_named_as_run(element) and not element.is_a("IfcVirtualElement"):
                yield element, Kind.UNSURE if _SPACE.search(words(element, 2)) else self._part_of_a_run(element)
            elif names_an_opening(words(element, 2)):
                yield element, Kind.UNSURE
        parts = (part for part in instances(self._file, "IfcBuildingElementPart") if part.id() not in beams)
        yield from ((part, Kind.UNSURE) for part in parts if names_an_opening(words(part, 2)))
        yield from ((void, Kind.UNSURE) for void in self._bodies.strays())

    def of_services(self, structure: Sequence[ifcopenshell.file], tally: Tally) -> Iterator[tuple[Entity, Kind]]:
        """Everything counts but the structure's own elements, which a combined model repeats, and their voids."""
        copies = cache(
            lambda: {_identity(e) for file in structure for e in instances(file, "IfcElement") if words(e, 0)}
        )
        # The voids that we issue alone are requests like any others. Those in a checked model are only proposals.
        has_beams = bool(instances(self._file, "IfcBeam", "IfcMember"))
        hosts = {void.id(): host for host, void in related(self._file, "IfcRelVoidsElement", 4, 5)}
        for element in [*physical_elements(self._file), *instances(self._file, "IfcFeatureElementSubtraction")]:
            if is_ours(element) and (has_beams or words(element, 4) == ZONE_TYPE):
                tally.leave_out(element, Why.PROPOSAL)
            elif element.is_a(_SERVICE):
                yield element, self._part_of_a_run(element)
            elif _identity(element) in copies():
                tally.leave_out(element, Why.COPY)
            elif element.id() in hosts and hosts[element.id()].is_a(_SERVICE):
                tally.leave_out(element, Why.HOLE_IN_SERVICE)
            else:
                yield element, self._kind(element)

    def may_be_plant(self, element: Entity) -> bool:
        if element.is_a() in (*_CLASSLESS, *_VAGUE):
            return not self._is_named_as_run(element)
        return self._is_plant(element)

    def _is_plant(self, element: Entity) -> bool:
        if (kind := element.is_a()) not in self._plant_classes:
            self._plant_classes[kind] = any(map(element.is_a, PLANT))
        return self._plant_classes[kind]

    def may_be_building(self, element: Entity) -> bool:
        return element.is_a().startswith(_BUILDING)

    def is_building(self, element: Entity, corners: Array) -> bool:
        """Whether it is a wall or a floor that is shown for reference. Its material or size must bear out its class."""
        return bool(self.materials.of(element).foreign or np.sort(principal_sizes(corners)[0])[1] >= _BROADEST)

    def _kind(self, element: Entity) -> Kind:
        if element.is_a("IfcFeatureElementSubtraction"):
            return Kind.REQUEST
        if any(map(element.is_a, _FASTENERS)):
            return Kind.FIXING
        if element.is_a() not in _CLASSLESS:
            return self._part_of_a_run(element)
        if self._is_request(element):
            return Kind.REQUEST
        is_space = element.is_a("IfcVirtualElement") or _SPACE.search(words(element, 2))
        return Kind.UNSURE if is_space and not self._is_named_as_run(element) else self._part_of_a_run(element)

    def _part_of_a_run(self, element: Entity) -> Kind:
        """A length or a piece of equipment is a service whatever it is named after."""
        if element.is_a("IfcFlowSegment") or any(map(element.is_a, _EQUIPMENT)):
            return Kind.SERVICE
        name = " ".join(_WITH.split(text)[0] for text in (words(element, 2), *self._types(element)))
        if _FIXING.search(name) and not element.is_a("IfcFlowFitting"):
            return Kind.FIXING
        # A sleeve coupling or a sleeve valve is a part of its pipe, and needs its clearance.
        is_in_line = element.is_a("IfcFlowController") or re.search(r"coupl|valve|damper|joint", name, re.IGNORECASE)
        return Kind.SLEEVE if _SLEEVE.search(name) and not is_in_line else Kind.SERVICE

    def is_framing(self, element: Entity) -> bool:
        """Whether it is a beam or a column that is shown for reference. Its material must bear out its class."""
        if not (element.is_a("IfcBeam") or element.is_a("IfcColumn")) or self._is_named_as_run(element):
            return False
        material = self.materials.of(element)
        return bool(material.steel or material.foreign)

    def _types(self, element: Entity) -> list[str]:
        kind = self.properties.type_of(element)
        return [words(element, 4), words(element, 8), *(words(kind, position) for position in (2, 8, 9) if kind)]

    def _set_names(self, element: Entity) -> list[str]:
        return [words(found, 2) for found in self.properties.sets(element)]

    def _is_named_as_run(self, element: Entity) -> bool:
        return any(map(_RUN.search, (words(element, 2), *self._types(element), *self._set_names(element))))

    def _is_request(self, element: Entity) -> bool:
        """Some exporters put a provision's property set on every proxy, so it counts only on what may be a void."""
        types, name = self._types(element), words(element, 2)
        if any(map(_PROVISION.search, (name, *types))):
            return True
        if not any(map(_PROVISION.search, self._set_names(element))):
            return False
        material = self.materials.of(element)
        return names_an_opening(name) or not (material.foreign or material.steel or _FABRIC.search(name))


def _identity(element: Entity) -> tuple[str, str, str]:
    return words(element, 0), element.is_a(), words(element, 2)
