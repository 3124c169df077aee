"""Representation items reduced to solids."""

import ifcopenshell

from ..schema.entities import Entity
from ..schema.units import Units
from .curves import Curves
from .errors import MAX_ITEMS, NeedsKernel, Unreadable, check_nesting
from .kernel import kernel_triangles
from .meshes import shell_faces, tapered_faces, tessellated_faces, tube_faces
from .placements import Placements, direction
from .profiles import Profile, Profiles
from .solids import Faces, HalfSpace, Mesh, Prism, Solid
from .standard_profiles import ellipse, rectangle
from .transforms import IDENTITY, Transform, X, Y, Z, compose, dot, scaled, shifted, turn

Placed = tuple[Entity, Transform]

_BOOLEANS = ("IfcBooleanResult", "IfcBooleanClippingResult")
_SHELLS = ("IfcFacetedBrep", "IfcFacetedBrepWithVoids", "IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel")
_SHELLS += ("IfcClosedShell", "IfcOpenShell", "IfcConnectedFaceSet")
_DRAWINGS = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcTextLiteral", "IfcPlacement", "IfcStyledItem")
_FAR = 1e6  # As good as endless, for the prism that bounds a half-space.


class Items:
    def __init__(self, file: ifcopenshell.file, units: Units, placements: Placements) -> None:
        self._file, self._placements, self._scale = file, placements, units.length
        self.curves = Curves(placements, units.angle)
        self._profiles = Profiles(placements, self.curves)
        self._maps: dict[int, list[Placed]] = {}
        self._shared: dict[int, list[Solid] | None] = {}
        self._allowance = 0

    def unmapped(self, representation: Entity, transform: Transform, depth: int = 0) -> list[Placed]:
        """The items of a representation, with each mapped item replaced by what it maps."""
        found: list[Placed] = []
        for item in representation.get_argument(3):
            if item.is_a() != "IfcMappedItem":
                found.append((item, transform))
                continue
            check_nesting(depth, "mapped items")
            source = item.get_argument(0)
            if source.id() not in self._maps:
                origin = self._placements.axes(source.get_argument(0))
                inside = self._maps[source.id()] = self.unmapped(source.get_argument(1), origin, depth + 1)
                self._shared.update((inner.id(), self._shared.get(inner.id())) for inner, _ in inside)
            target = compose(transform, self._placements.operator(item.get_argument(1)))
            found += [(inner, compose(target, within)) for inner, within in self._maps[source.id()]]
            if len(found) > MAX_ITEMS:
                raise Unreadable(f"it has more than {MAX_ITEMS:,} solids")
        return found

    def solids(self, item: Entity, transform: Transform) -> list[Solid]:
        """What an item is made of. Those inside maps are kept, as other elements will ask for them again."""
        self._allowance = MAX_ITEMS
        if not self._shared or (key := item.id()) not in self._shared:
            return self._read(item, transform, 0)
        solids = self._shared[key] = self._shared[key] or self._read(item, IDENTITY, 0)
        return [solid.moved(transform) for solid in solids]

    def _read(self, item: Entity, transform: Transform, depth: int) -> list[Solid]:
        kind = item.is_a()
        self._spend(1)
        try:
            if kind == "IfcExtrudedAreaSolid":
                return [Solid(self._extrusion(item, transform))]
            check_nesting(depth, "boolean operations")
            if kind in _BOOLEANS:
                return self._boolean(item, transform, depth)
            if kind == "IfcCsgSolid":
                return self._read(item.get_argument(0), transform, depth + 1)
            if item.is_a("IfcHalfSpaceSolid"):
                return [self._half_space(item, transform)]
            if kind in ("IfcBlock", "IfcRightCircularCylinder"):
                return [Solid(self._primitive(item, transform))]
            if any(map(item.is_a, _DRAWINGS)):
                return []
            return [Solid(Mesh(self._faces(item), transform))]
        except NeedsKernel:
            faces = Faces.of_triangles(kernel_triangles(self._file, item))
            return [Solid(Mesh(faces, transform, self._swept_profile(item)))]

    def _spend(self, items: int) -> None:
        self._allowance -= items
        if self._allowance < 0:
            raise Unreadable(f"its boolean operations refer to themselves or number more than {MAX_ITEMS:,}")

    def _extrusion(self, item: Entity, transform: Transform, swept_area: int = 0) -> Prism:
        get = item.get_argument
        profile, (x, y, z, origin) = self._profiles.read(get(swept_area))
        sweep = scaled(direction(get(2), Z), get(3) * self._scale)
        if not abs(dot(sweep, z)) > 1e-6:
            raise Unreadable("an extrusion has no depth")
        position = compose(transform, self._placements.axes(get(1)))
        return Prism(profile, compose(position, (x, y, sweep, origin)))

    def _primitive(self, item: Entity, transform: Transform) -> Prism:
        block = item.is_a() == "IfcBlock"
        sizes = [item.get_argument(i) * self._scale for i in range(1, 4 if block else 3)]
        if not min(sizes) > 0:
            raise Unreadable("a solid has no size")
        outline = rectangle(sizes[0], sizes[1]) if block else ellipse(sizes[1], sizes[1])
        height, centre = (sizes[2], (sizes[0] / 2, sizes[1] / 2, 0.0)) if block else (sizes[0], (0.0, 0.0, 0.0))
        position = compose(transform, self._placements.axes(item.get_argument(0)))
        return Prism(Profile(outline), compose(position, (X, Y, scaled(Z, height), centre)))

    def _boolean(self, item: Entity, transform: Transform, depth: int) -> list[Solid]:
        # Each hole adds a link to the chain of first operands, so that is followed by a loop.
        steps, seen = [], set()
        while item.is_a() in _BOOLEANS:
            self._spend(MAX_ITEMS if item.id() in seen else 1)
            seen.add(item.id())
            steps.append((item.get_argument(0), item.get_argument(2)))
            item = item.get_argument(1)
        built = [(solid.shape, list(solid.cutters)) for solid in self._read(item, transform, depth + 1)]
        for operator, operand in reversed(steps):
            others = self._read(operand, transform, depth + 1)
            if operator == "UNION":
                built += [(other.shape, list(other.cutters)) for other in others]
                continue
            if operator not in ("DIFFERENCE", "INTERSECTION"):
                raise Unreadable("a boolean operation has no operator")
            self._spend((len(built) - 1) * len(others))
            for shape, cutters in built:
                # To keep what is common to two solids is to cut away what the first has and the second has not.
                cutters += others if operator == "DIFFERENCE" else [Solid(shape, tuple(others))]
        return [Solid(shape, tuple(cutters)) for shape, cutters in built]

    def _half_space(self, item: Entity, transform: Transform) -> Solid:
        surface = item.get_argument(0)
        if surface.is_a() != "IfcPlane":
            raise Unreadable("it is cut by a curved surface")
        x, y, z, origin = compose(transform, self._placements.axes(surface.get_argument(0)))
        below, above = HalfSpace((x, y, z, origin)), HalfSpace((x, y, scaled(z, -1), origin))
        inside, outside = (below, above) if item.get_argument(1) else (above, below)
        if item.is_a() != "IfcPolygonalBoundedHalfSpace":
            return Solid(inside)
        position = compose(transform, self._placements.axes(item.get_argument(2)))
        sweep = turn(position, scaled(Z, 2 * _FAR))
        boundary, plane = self._profiles.within(item.get_argument(3))
        x, y, _, origin = compose(position, plane)
        return Solid(Prism(boundary, (x, y, sweep, shifted(origin, sweep, -0.5))), (Solid(outside),))

    def _faces(self, item: Entity) -> Faces:
        kind = item.is_a()
        if kind in _SHELLS:
            return shell_faces(item, self._scale)
        if item.is_a("IfcTessellatedFaceSet"):
            return tessellated_faces(item, self._scale)
        if kind == "IfcSweptDiskSolid" and not item.get_argument(0).is_a("IfcConic"):
            return tube_faces(self.curves.points(item.get_argument(0)), item.get_argument(1) * self._scale)
        if kind == "IfcExtrudedAreaSolidTapered":
            return tapered_faces(self._extrusion(item, IDENTITY), self._extrusion(item, IDENTITY, swept_area=4))
        if kind == "IfcBoundingBox":
            raise Unreadable("it is drawn only as a bounding box")
        raise NeedsKernel

    def _swept_profile(self, item: Entity) -> Profile | None:
        try:
            return self._profiles.read(item.get_argument(0))[0] if item.is_a("IfcSweptAreaSolid") else None
        except NeedsKernel:
            return None
