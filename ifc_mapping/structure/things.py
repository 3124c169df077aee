"""The walls, cladding, stairs, railings and plant of a model, with what they weigh."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.formulas.arrays import Array
from ...checks.framing.parts import Build, StandingLoad, Wall
from ...checks.framing.tolerances import over_mm, under, under_mm
from ..beams.plate_names import labels_of, names_an_opening
from ..geometry.bodies import Bodies
from ..schema.entities import Entity, words
from ..schema.materials import Materials
from ..schema.properties import Properties
from . import weights
from .shapes import hull
from .weights import Range, Size, Stated, StatedWeights

STAIRS = ("IfcStairFlight", "IfcStair", "IfcRampFlight", "IfcRamp")
PLANT = (
    "IfcEnergyConversionDevice",
    "IfcFlowMovingDevice",
    "IfcFlowStorageDevice",
    "IfcFlowTreatmentDevice",
    "IfcTransportElement",
    "IfcEquipmentElement",
    "IfcChimney",
)
# Plant that fits in a smaller box, and a panel with a smaller face, are within the floor's own loads.
LEAST_VOLUME, _LEAST_FACE = under(0.2e9), under(2e6)
_THICKEST_PANEL, _LOWEST_PANEL = over_mm(400), under_mm(800)
_RAILING = 0.5  # N/mm of each side.
_STEP = 250.0
_NOT_SOLID = re.compile(r"provision|void|clearance|access|zone|space|origin|base[\W_]*point|marker|grid|\btext\b", re.I)


class Things:
    def __init__(
        self,
        bodies: Bodies,
        properties: Properties,
        materials: Materials,
        parts: Mapping[int, Sequence[Entity]],
        stated: StatedWeights | None,
    ) -> None:
        self.bodies, self.properties, self.materials, self.parts = bodies, properties, materials, parts
        self._stated = stated
        self.found: list[StandingLoad] = []

    def stated(self, element: Entity) -> Stated | None:
        if not self._stated:
            return None
        kind = self.properties.type_of(element)
        return self._stated(words(element, 0), words(element, 7), words(element, 2), words(kind, 2) if kind else "")

    def _labels(self, element: Entity) -> str:
        return labels_of(element, self.properties.type_of(element))

    def _names(self, element: Entity) -> list[str]:
        return [name for part in (element, *self.parts.get(element.id(), ())) for name in self.materials.names(part)]

    def _add(self, element: Entity, thing: StandingLoad, size: Size, weight: Range | None) -> None:
        if stated := self.stated(element):
            weight = weights.as_stated(stated, size)
        least, most = weight or (0.0, None)
        self.found.append(thing._replace(least=least, most=most, match=words(element, 0)))

    def add_wall(self, element: Entity, wall: Wall, number: int, plain: bool) -> None:
        """`plain` says that it is as tall everywhere, and has no voids."""
        size = _upright_size(wall.outline, wall.top - wall.bottom)._replace(pierced=not plain)
        indoors = self.properties.get(element, "Pset_WallCommon").get("IsExternal") is False
        thing = StandingLoad(*wall[:4], wall=number, upright=True, skin=wall.build == Build.LIGHT, indoors=indoors)
        self._add(element, thing, size, weights.of_upright(self._names(element), self._labels(element), size))

    def add_curtain_wall(self, element: Entity, name: str) -> None:
        if hulls := [hull(self.bodies.corners(part)) for part in self._with_bodies(element)]:
            outlines, bottoms, tops = zip(*hulls, strict=True)
            outline = shapely.union_all(shapely.buffer(outlines, 30, join_style="mitre", cap_style="square"))
            size = _upright_size(outline, max(tops) - min(bottoms))
            thing = StandingLoad(name, outline, min(bottoms), max(tops), upright=True, skin=True)
            self._add(element, thing, size, weights.by_face(weights.GLAZING, size))

    def add_railing(self, element: Entity, name: str) -> None:
        if corners := [self.bodies.corners(part) for part in self._with_bodies(element)]:
            outline, bottom, top = hull(np.concatenate(corners))
            edge = outline.buffer(10, join_style="mitre").difference(outline.buffer(-10, join_style="mitre"))
            size = _upright_size(outline.buffer(10), top - bottom)
            self._add(element, StandingLoad(name, edge, bottom, top), size, (0.0, _RAILING * outline.length))

    def _with_bodies(self, element: Entity, depth: int = 0) -> Iterator[Entity]:
        if self.bodies.body_name(element) is not None:
            yield element
        elif depth < 3:
            for part in self.parts.get(element.id(), ()):
                yield from self._with_bodies(part, depth + 1)

    def add_stair(self, element: Entity, name: str) -> None:
        """Half of it bears at its foot, and half at its head."""
        if self.bodies.body_name(element) is None:
            return
        triangles = self.bodies.triangles(element, voids=False)
        corners = triangles.reshape(-1, 3)
        outline, bottom, top = hull(corners)
        ends = tuple(
            (
                hull(corners[np.abs(corners[:, 2] - z) <= over_mm(_STEP)])[0].buffer(
                    20, join_style="mitre", cap_style="square"
                ),
                z,
            )
            for z in (bottom, top)
        )
        size = Size(_volume(triangles), outline.area)
        thing = StandingLoad(name, outline, bottom, top, walked=outline.area, ends=ends)
        self._add(element, thing, size, weights.of_stair(self._names(element), size))

    def add_panel(self, element: Entity, name: str, corners: Array) -> bool:
        """A plate, covering or proxy, if it is shaped like cladding."""
        if np.ptp(corners[:, 2]) < _LOWEST_PANEL:
            return False
        outline, bottom, top = hull(corners)
        size = _upright_size(outline, top - bottom)
        if size.face < _LEAST_FACE or size.volume > _THICKEST_PANEL * size.face or not outline.area:
            return False
        if is_solid(labels := self._labels(element)):
            weight = weights.of_upright(self._names(element), labels, size._replace(pierced=True))
            self._add(element, StandingLoad(name, outline, bottom, top, upright=True, skin=True), size, weight)
        return True

    def add_plant(self, element: Entity, name: str, corners: Array) -> None:
        if np.prod(np.ptp(corners, axis=0)) < LEAST_VOLUME:
            return
        outline, bottom, top = hull(corners)
        size, labels = Size(outline.area * (top - bottom), outline.area, pierced=True), self._labels(element)
        if size.volume >= LEAST_VOLUME and is_solid(labels):
            weight = weights.in_properties(element, self.properties) or weights.of_block(self._names(element), size)
            self._add(element, StandingLoad(name, outline, bottom, top, hangs=True), size, weight)


def is_solid(labels: str) -> bool:
    return not (_NOT_SOLID.search(labels) or names_an_opening(labels))


def kind_of(element: Entity) -> str:
    """Its class in plain words."""
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", element.is_a().removeprefix("Ifc")).lower()


def _upright_size(outline: BaseGeometry, height: float) -> Size:
    half = outline.length / 2
    length = (half + max(half**2 - 4 * outline.area, 0.0) ** 0.5) / 2
    return Size(outline.area * height, length * height)


def _volume(triangles: Array) -> float:
    """Of a closed mesh. If its faces do not agree in their turn, that of its hull in plan, a step thick."""
    local = triangles - triangles[0, 0]
    normals = np.cross(local[:, 1] - local[:, 0], local[:, 2] - local[:, 0])
    closed = np.abs(normals.sum(axis=0)).max() < 1e-3 * np.abs(normals).sum()
    volume = abs(float((local[:, 0] * normals).sum())) / 6
    return volume if closed and volume > 1e3 else hull(triangles.reshape(-1, 3))[0].area * (_STEP + 100)
