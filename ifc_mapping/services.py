"""The ducts, pipes, trays and provisions for voids of a model, in the axes of the structural model."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

import ifcopenshell
import numpy as np
import shapely

from ..checks.formulas.arrays import Array
from ..checks.framing.nearby import overlapping
from .geometry.bodies import Bodies, Unreadable
from .geometry.profiles import Profile
from .geometry.solids import Prism, Solid
from .geometry.transforms import move_all
from .schema.entities import Entity, instances, related, words
from .schema.properties import Properties, single_values
from .writing.stamps import is_ours

_RUNS = ("IfcFlowSegment", "IfcFlowFitting", "IfcFlowController", "IfcFlowTreatmentDevice")
_PROVISION = re.compile(r"provision[\W_]*for[\W_]*(a[\W_]*)?void", re.IGNORECASE)
_RUN = re.compile(r"\b(duct(work)?|pipe(work)?|cable[\W_]*(tray|ladder|basket)|trunking|conduit)s?\b", re.IGNORECASE)
_SPACE = re.compile(r"clearance|access|zone|space|origin|base[\W_]*point|marker", re.IGNORECASE)
_INSULATION = re.compile(r"(pipe|duct)?[\W_]*insulation[\W_]*thickness|dämmstärke|isolatiedikte", re.IGNORECASE)
_FINISHES = {"CEILING", "FLOORING", "CLADDING", "ROOFING", "MOLDING", "SKIRTINGBOARD", "MEMBRANE", "TOPPING"}
# No insulation is thicker. A covering that reaches further from a service is something else.
_THICKEST = 300.0


@dataclass(slots=True)
class Service:
    element: Entity
    global_id: str
    name: str
    provision: bool
    corners: Array  # In its own model's axes, with those of its coverings.
    is_prism: bool  # Its corners are those of one end and then of the other.
    coverings: list[Entity] = field(default_factory=list)


class Services:
    """`shift` takes points from this model's world axes to the structural model's, as a 4 × 4 matrix."""

    def __init__(self, file: ifcopenshell.file, name: str, bodies: Bodies | None = None) -> None:
        """`bodies` is given for the structural model, whose proxies are services only if their names say so."""
        self.file, self.name, self.bodies = file, name, bodies or Bodies(file)
        self.shift: Array = np.eye(4)
        self.unread: list[str] = []
        self._properties: Properties | None = None
        elements = [(element, False) for element in instances(file, *_RUNS)]
        elements += _proxies(file, all_count=bodies is None)
        self.items = [
            Service(element, words(element, 0), _name(element), provision, *body)
            for element, provision in elements
            if (body := self._body(element))
        ]
        if self.items:
            self._wrap()

    def boxes(self, shift: Array | None = None) -> Array:
        """The least and greatest x, y and z of each service."""
        if not self.items:
            return np.zeros((0, 6))
        points = _moved(np.concatenate([item.corners for item in self.items]), self.shift if shift is None else shift)
        starts = np.cumsum([0, *(len(item.corners) for item in self.items[:-1])])
        return np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])

    def corners(self, service: Service) -> Array:
        return _moved(service.corners, self.shift)

    def triangles(self, service: Service) -> Array:
        """Its outer surface and that of its coverings. Raises Unreadable."""
        parts = (service.element, *service.coverings)
        return _moved(np.concatenate([self.bodies.triangles(p, filled=True, voids=False) for p in parts]), self.shift)

    def insulation(self, service: Service) -> float | None:
        """The thickness of insulation that is not drawn: 0 if it is drawn, and None if the model does not say."""
        if service.coverings or service.provision:
            return 0.0
        properties = self._properties = self._properties or Properties(self.file, self.bodies.units)
        stated = None
        for found in properties.sets(service.element):
            for _, value in single_values(found, lambda name: bool(_INSULATION.fullmatch(name.strip()))):
                if isinstance(value.typed, float):
                    measured = "LENGTH" in value.measure.upper()
                    size = float(value.value(properties.units)) if measured else value.typed * properties.units.length
                    # A plain number in a model of metres is often in mm all the same.
                    stated = size if size <= _THICKEST or measured else value.typed
        return stated if stated is not None and 0 <= stated < math.inf else None

    def _body(self, element: Entity) -> tuple[Array, bool] | None:
        try:
            # A run that is only the sum of its parts has no body, and its parts are read in their own right.
            if self.bodies.body_name(element) is None:
                return None
            solids = self.bodies.solids(element)
            match solids:
                case [Solid(Prism(profile, transform), ())] if len(ends := _ends(profile)):
                    return move_all(transform, ends), True
            return np.concatenate([solid.corners for solid in solids]), False
        except Unreadable as error:
            self.unread.append(f"{_name(element) or words(element, 0)} ({error})")
            return None

    def _wrap(self) -> None:
        """Give each service its insulation: by relationship, or else the coverings that lie closely round it."""
        hosts: dict[int, list[Service]] = defaultdict(list)
        by_id = {item.element.id(): item for item in self.items}
        for host, covering in related(self.file, "IfcRelCoversBldgElements", 4, 5):
            hosts[covering.id()] += [by_id[host.id()]] if host.id() in by_id else []
        coverings = [
            (covering, body[0])
            for covering in instances(self.file, "IfcCovering")
            if (hosts.get(covering.id()) or (covering.id() not in hosts and covering.get_argument(8) not in _FINISHES))
            and (body := self._body(covering))
        ]
        if not coverings:
            return
        boxes = self.boxes(np.eye(4))
        outer = np.array([[*corners.min(axis=0), *corners.max(axis=0)] for _, corners in coverings])
        nearest: dict[int, tuple[float, int]] = {}
        for i, j in zip(*overlapping(outer, boxes), strict=True):
            reach = np.concatenate([boxes[j, :3] - outer[i, :3], outer[i, 3:] - boxes[j, 3:]])
            if reach.max() <= _THICKEST and not self.items[j].provision:
                nearest[i] = min(nearest.get(i, (math.inf, j)), (float(np.abs(reach).sum()), j))
        for i, (covering, corners) in enumerate(coverings):
            for host in hosts.get(covering.id()) or ([self.items[nearest[i][1]]] if i in nearest else []):
                host.coverings.append(covering)
                host.corners, host.is_prism = np.vstack([host.corners, corners]), False


def _name(element: Entity) -> str:
    return words(element, 2) or words(element, 3)


@lru_cache(maxsize=4096)
def _ends(profile: Profile) -> Array:
    """The corners of a prism of unit length. None of a profile in pieces, between which there may be steel."""
    outline = shapely.get_coordinates(profile.polygon.convex_hull)[:-1]
    ends = np.block([[outline, np.full((len(outline), 1), float(end))] for end in (0, 1)])
    return ends if profile.polygon.geom_type == "Polygon" else ends[:0]


def _proxies(file: ifcopenshell.file, all_count: bool) -> list[tuple[Entity, bool]]:
    """Services that were exported with no class, and requests for openings, with which of the two each is.

    The provisions that beamvoid wrote are its answers, not requests.
    """
    candidates = [e for e in instances(file, "IfcBuildingElementProxy", "IfcVirtualElement") if not is_ours(e)]
    if not candidates:
        return []
    properties = Properties(file)

    def marks(element: Entity) -> list[str]:
        kind = properties.type_of(element)
        own = [words(element, position) for position in (4, 8) if position < len(element)]
        typed = [words(kind, position) for position in (2, 8, 9) if position < len(kind)] if kind else []
        return own + typed + [words(found, 2) for found in properties.sets(element)]

    found = []
    for element in candidates:
        texts = marks(element)
        requested = any(map(_PROVISION.search, texts))
        named = any(map(_RUN.search, (words(element, 2), *texts)))
        run = (named or all_count) and element.is_a("IfcBuildingElementProxy") and not _SPACE.search(words(element, 2))
        found += [(element, requested)] if requested or run else []
    return found


def _moved(points: Array, shift: Array) -> Array:
    return points @ shift[:3, :3].T + shift[:3, 3]
