"""New solids on the web of a beam, and where they go in the model. Sizes are given in mm."""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance as Entity

from ....checks.model.opening import Opening, Shape
from ....checks.model.placement import Placement, Point
from ...geometry.errors import MALFORMED, Unreadable
from ...geometry.placements import Placements
from ...geometry.representations import bodies_of
from ...geometry.transforms import IDENTITY, Transform, invert, move, scaled, turn
from ...schema.entities import bare
from ...schema.units import Units
from ...step.links import attribute, linked, users
from ..changes.change import Change, real, reals, references
from ..changes.roots import Roots


class Parent(NamedTuple):
    """A placement to be relative to, and the transform from the world to it."""

    reference: str
    from_world: Transform


class Drawing:
    def __init__(self, file: ifcopenshell.file, change: Change, units: Units) -> None:
        self._file, self._add, self._unit = file, change.add, units.length
        self._placements = Placements(file, units)
        self._parents: dict[int, Parent] = {}
        self._contents: dict[int, list[int]] = {}

    def storey_of(self, beam: Entity) -> Entity | None:
        """A part of an assembly has none of its own."""
        seen: set[int] = set()
        queue = [beam]
        while queue and (element := queue.pop()).id() not in seen:
            if element.is_a("IfcSpatialStructureElement"):
                return element
            seen.add(element.id())
            for relation in users(self._file, element):
                if relation.is_a("IfcRelContainedInSpatialStructure"):
                    queue += linked(relation, 5)
                elif relation.is_a("IfcRelAggregates"):
                    queue[:0] = [whole for whole in linked(relation, 4) if whole != element]
        return None

    def put_in(self, storey: Entity | None, element: int) -> None:
        if storey:
            self._contents.setdefault(storey.id(), []).append(element)

    def fill_storeys(self, roots: Roots, what: str) -> None:
        """Each gets a relationship of its own, so that those of the model stay as they are."""
        for number, contents in self._contents.items():
            start = roots.start(f"{what} in {attribute(self._file.by_id(number), 0)}")
            self._add(f"IFCRELCONTAINEDINSPATIALSTRUCTURE({start},$,$,{references(contents)},#{number})")

    def placement(self, within: Entity | None, beam: Placement, centre: Point) -> int:
        """At a point of the world, with x along the beam and y up its web."""
        parent, from_world = self._parent(within)
        point = self._point(move(from_world, centre))
        normal = self._add(f"IFCDIRECTION({reals(turn(from_world, scaled(beam.across, -1)))})")
        along = self._add(f"IFCDIRECTION({reals(turn(from_world, beam.along))})")
        axes = self._add(f"IFCAXIS2PLACEMENT3D(#{point},#{normal},#{along})")
        return self._add(f"IFCLOCALPLACEMENT({parent},#{axes})")

    def context(self, beam: Entity) -> Entity | None:
        contexts = []
        with suppress(*MALFORMED):
            contexts = [context for body in bodies_of(bare(beam)) for context in linked(self._file.by_id(body.id()), 0)]
        return next(iter(contexts or self._file.by_type("IfcGeometricRepresentationContext")), None)

    def extrusion(self, profile: int, depth: float) -> int:
        """About its placement."""
        position = self._add(f"IFCAXIS2PLACEMENT3D(#{self._point((0, 0, -depth / 2))},$,$)")
        direction = self._add("IFCDIRECTION((0.,0.,1.))")
        return self._add(f"IFCEXTRUDEDAREASOLID(#{profile},#{position},#{direction},{self._length(depth)})")

    def shape(self, solid: int, context: Entity) -> int:
        body = self._add(f"IFCSHAPEREPRESENTATION(#{context.id()},'Body','SweptSolid',(#{solid}))")
        return self._add(f"IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))")

    def rectangle(self, length: float, height: float) -> int:
        sizes = f"{self._length(length)},{self._length(height)}"
        return self._add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,#{self._centre((0, 0))},{sizes})")

    def profile(self, opening: Opening) -> int:
        """About its centre. Round ends and corners are true arcs, as a cutting machine needs them."""
        a, b = opening.length / 2, opening.height / 2
        if opening.shape is Shape.CIRCULAR:
            return self._add(f"IFCCIRCLEPROFILEDEF(.AREA.,$,#{self._centre((0, 0))},{self._length(b)})")
        if opening.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL):
            outline = (np.array(opening.polygon()) - (opening.x, opening.eccentricity)).round(3)
            corners = [self._point(corner) for corner in dict.fromkeys(map(tuple, outline))]
            curve = self._add(f"IFCPOLYLINE({references([*corners, corners[0]])})")
        elif radius := min(a, b, math.inf if opening.shape is Shape.ELONGATED else opening.corner_radius):
            curve = self._rounded(a - radius, b - radius, radius)
        else:
            return self.rectangle(opening.length, opening.height)
        return self._add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{curve})")

    def _rounded(self, a: float, b: float, radius: float) -> int:
        """Quarter circles about (±a, ±b), joined by lines. They are trimmed by points, which need no unit of angle."""
        centres, ways = ((a, b), (-a, b), (-a, -b), (a, -b)), ((1, 0), (0, 1), (-1, 0), (0, -1))
        ends = [
            [(x + radius * dx + 0.0, y + radius * dy + 0.0) for dx, dy in (ways[i], ways[(i + 1) % 4])]
            for i, (x, y) in enumerate(centres)
        ]
        points = {end: self._point(end) for end in dict.fromkeys(end for pair in ends for end in pair)}
        curves = []
        for i, (start, end) in enumerate(ends):
            circle = self._add(f"IFCCIRCLE(#{self._centre(centres[i])},{self._length(radius)})")
            curves.append(self._add(f"IFCTRIMMEDCURVE(#{circle},(#{points[start]}),(#{points[end]}),.T.,.CARTESIAN.)"))
            if (following := ends[(i + 1) % 4][0]) != end:
                curves.append(self._add(f"IFCPOLYLINE({references([points[end], points[following]])})"))
        segments = [self._add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#{curve})") for curve in curves]
        return self._add(f"IFCCOMPOSITECURVE({references(segments)},.F.)")

    def _parent(self, product: Entity | None) -> Parent:
        for placement in linked(product, 5, "IfcObjectPlacement") if product else ():
            # A placement that is broken, or runs in a circle, is no reason to lose the element.
            with suppress(Unreadable, *MALFORMED):
                if (number := placement.id()) not in self._parents:
                    self._parents[number] = Parent(f"#{number}", invert(self._placements.world(bare(placement))))
                return self._parents[number]
        return Parent("$", IDENTITY)

    def _centre(self, point: Iterable[float]) -> int:
        return self._add(f"IFCAXIS2PLACEMENT2D(#{self._point(point)},$)")

    def _point(self, coordinates: Iterable[float]) -> int:
        return self._add(f"IFCCARTESIANPOINT({reals(value / self._unit for value in coordinates)})")

    def _length(self, size: float) -> str:
        return real(size / self._unit)
