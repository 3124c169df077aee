"""The body of any product, as solids, triangles or corners in world mm."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, wraps
from typing import ParamSpec, TypeVar

import ifcopenshell
import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.model.placement import Point
from ..schema.entities import Entity, bare, instances, related, words
from ..schema.units import Units
from .errors import MALFORMED, MAX_COORDINATE, NeedsKernel, Unreadable
from .items import Items, Placed
from .kernel import kernel_triangles, vet
from .placements import Placements
from .representations import bodies_of, representations_of
from .solids import HalfSpace, Prism, Solid
from .transforms import IDENTITY, Transform, move
from .triangles import moved_triangles, solid_triangles

P = ParamSpec("P")
T = TypeVar("T")


def _guarded(read: Callable[P, T]) -> Callable[P, T]:
    """Makes `Unreadable` the only thing that a broken entity raises."""

    @wraps(read)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return read(*args, **kwargs)
        except MALFORMED as error:
            raise Unreadable("part of its geometry is missing or of the wrong kind") from error

    return guarded


class Bodies:
    """Reads each unit, placement, profile and map of a model once. Every method may raise `Unreadable`."""

    def __init__(self, file: ifcopenshell.file) -> None:
        self.file = file
        self.units = Units(file)
        self.placements = Placements(file, self.units)
        self._items = Items(file, self.units, self.placements)
        self._meshed: dict[int, Array] = {}

    def strays(self) -> list[Entity]:
        """The opening elements that belong to no element."""
        hosted = {void.id() for voids in self._voids.values() for void in voids}
        return [void for void in instances(self.file, "IfcFeatureElementSubtraction") if void.id() not in hosted]

    def voids(self, element: Entity) -> list[Entity]:
        """The bare opening elements and voiding features of an element."""
        return self._voids.get(element.id(), [])

    @_guarded
    def placement(self, element: Entity) -> Transform:
        """From an element's own axes to the world's."""
        return self.placements.world(bare(element).get_argument(5))

    def solids(self, element: Entity, host: Entity | None = None) -> list[Solid]:
        """An element's body and projections, without its openings: in the world's axes, or in those of a `host`."""
        return self.named_solids(element, host)[1]

    @_guarded
    def named_solids(self, element: Entity, host: Entity | None = None) -> tuple[str, list[Solid]]:
        """The identifier of a body's representation in lower case, and its `solids`."""
        name, placed = self._placed(bare(element), host)
        solids = [solid for item, at in placed for solid in self._items.solids(item, at)]
        for solid in solids:
            x, y, z, origin = solid.shape.transform
            if isinstance(solid.shape, HalfSpace) or not abs(sum(x + y + z + origin)) < MAX_COORDINATE:
                raise Unreadable("one of its solids has no bounds")
        if not solids:
            raise Unreadable("its body holds no solid")
        return name, solids

    def corners(self, element: Entity) -> Array:
        """(n, 3) points whose hull holds the body. Cuts are ignored, so a clipped body may be smaller."""
        return np.concatenate([solid.corners for solid in self.solids(element)])

    def bounds(self, element: Entity) -> Array:
        """(2, 3): the lowest and highest of `corners`."""
        corners = self.corners(element)
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @_guarded
    def triangles(self, element: Entity, *, filled: bool = False, voids: bool = True) -> Array:
        """(n, 3, 3). `filled` takes a hollow profile as its outer outline; a swept disk is always solid.

        With `voids`, an element that has opening elements goes whole to the kernel, which is slow and fills nothing.
        """
        element = bare(element)
        if voids and self.voids(element):
            for part in (element, *self.voids(element)):
                for item, _ in self._placed(part, None)[1]:
                    vet(self.file, item)
            return kernel_triangles(self.file, element)
        found = [self._item_triangles(item, at, filled) for item, at in self._placed(element, None)[1]]
        triangles = np.concatenate([part for parts in found for part in parts] or [np.empty((0, 3, 3))])
        if not (len(triangles) and np.isfinite(triangles).all()):
            raise Unreadable("its body holds no solid")
        return triangles

    def axis(self, element: Entity) -> tuple[Point, Point] | None:
        """The ends of an element's Axis in its own axes, if it has one that can be read."""
        points = self.axis_points(element)
        return (points[0], points[-1]) if points else None

    def axis_points(self, element: Entity) -> list[Point]:
        try:
            for representation in representations_of(bare(element)):
                if representation.get_argument(1) == "Axis":
                    runs = self._items.unmapped(representation, IDENTITY)
                    return [move(at, point) for curve, at in runs for point in self._items.curves.points(curve)]
        except (*MALFORMED, NeedsKernel, Unreadable):
            return []
        return []

    @_guarded
    def body_name(self, element: Entity) -> str | None:
        """The identifier of the representation that is read, in lower case. None if the element has no body."""
        return next((words(body, 1).lower() for body in bodies_of(bare(element))), None)

    @_guarded
    def is_mapped(self, element: Entity) -> bool:
        """Whether other elements may share an element's body."""
        return any(body.get_argument(2) == "MappedRepresentation" for body in bodies_of(bare(element)))

    @cached_property
    def _voids(self) -> dict[int, list[Entity]]:
        return self._features("IfcRelVoidsElement")

    @cached_property
    def _projections(self) -> dict[int, list[Entity]]:
        return self._features("IfcRelProjectsElement")

    def _features(self, relationship: str) -> dict[int, list[Entity]]:
        features: dict[int, dict[int, Entity]] = defaultdict(dict)
        for host, feature in related(self.file, relationship, 4, 5):
            features[host.id()][feature.id()] = feature
        return {host: list(found.values()) for host, found in features.items()}

    def _placed(self, element: Entity, host: Entity | None) -> tuple[str, list[Placed]]:
        """IFC unites a projection with the body of its element."""
        name, items = self._own_items(element, host)
        for projection in filter(bodies_of, self._projections.get(element.id(), ())):
            items += self._own_items(projection, host)[1]
        return name, items

    def _own_items(self, element: Entity, host: Entity | None) -> tuple[str, list[Placed]]:
        bodies = bodies_of(element)
        if not bodies:
            raise Unreadable("it has no body")
        if host is None:
            transform = self.placements.world(element.get_argument(5))
        elif host.id() == element.id():
            transform = IDENTITY
        else:
            transform = self.placements.relative(element.get_argument(5), bare(host).get_argument(5))
        return words(bodies[0], 1).lower(), [item for body in bodies for item in self._items.unmapped(body, transform)]

    def _item_triangles(self, item: Entity, transform: Transform, filled: bool) -> list[Array]:
        found = []
        for shape, cutters in self._items.solids(item, transform):
            if filled and isinstance(shape, Prism):
                shape = Prism(shape.profile.filled, shape.transform)
            triangles = solid_triangles(Solid(shape, cutters))
            if triangles is None:
                if item.id() not in self._meshed:
                    self._meshed[item.id()] = kernel_triangles(self.file, item)
                return [moved_triangles(transform, self._meshed[item.id()])]
            found.append(triangles)
        return found
