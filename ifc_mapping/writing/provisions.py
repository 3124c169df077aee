"""Proposed openings as provisions for voids, in each schema's own form. They cut nothing."""

from collections.abc import Iterable
from contextlib import suppress

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance as Entity

from ...checks.model.opening import Opening, Shape
from ..geometry.errors import MALFORMED, Unreadable
from ..geometry.placements import Placements
from ..geometry.transforms import IDENTITY, Transform, invert, move, scaled, turn
from ..schema.entities import bare
from ..schema.units import Units
from ..step.links import attribute, linked, users
from .change import Change, label, real, reals, references, text
from .colouring import bodies
from .marks import Properties, Provision
from .property_sets import PositiveLength, PropertySets
from .roots import Roots
from .stamps import OPENING_SET, STAMP, Hint
from .styles import Styles

# The entity, and the attributes that follow its Tag.
_FORMS = {
    "IFC2X3": ("IFCBUILDINGELEMENTPROXY", "$"),
    "IFC4": ("IFCBUILDINGELEMENTPROXY", ".PROVISIONFORVOID."),
    "IFC4X3": ("IFCVIRTUALELEMENT", ".PROVISIONFORVOID."),
}
# IFC4 alone has this name for Pset_ProvisionForVoid. It gets both, for tools that look for either.
_IFC4_SET = "Pset_BuildingElementProxyProvisionForVoid"


class Provisions:
    def __init__(
        self, file: ifcopenshell.file, change: Change, roots: Roots, sets: PropertySets, styles: Styles, units: Units
    ) -> None:
        self._file = file
        self._add = change.add
        self._roots = roots
        self._sets = sets
        self._styles = styles
        self._unit = units.length
        self._placements = Placements(file, units)

    def write(self, provisions: Iterable[Provision]) -> None:
        storeys: dict[int, tuple[tuple[str, Transform], list[int]]] = {}
        for provision in provisions:
            beam = self._file.by_id(provision.beam)
            storey = self._container(beam)
            number = storey.id() if storey else 0
            if number not in storeys:
                storeys[number] = self._axes(storey), []
            axes, contents = storeys[number]
            contents.append(self._element(provision, beam, *axes))
        for number, (_, contents) in storeys.items():
            if number:
                start = self._roots.start(f"provisions in {attribute(self._file.by_id(number), 0)}")
                self._add(f"IFCRELCONTAINEDINSPATIALSTRUCTURE({start},$,$,{references(contents)},#{number})")

    def _element(self, provision: Provision, beam: Entity, parent: str, from_world: Transform) -> int:
        placement = self._placement(provision, parent, from_world)
        kind, last = _FORMS[self._file.schema]
        seed = f"provision {provision.key}"
        element = self._add(
            f"{kind}({self._roots.start(seed)},{label(provision.name)},{text(provision.description)},"
            f"'ProvisionForVoid',#{placement},{self._shape(provision, beam)},'{STAMP}',{last})"
        )
        self._sets.attach(element, seed, "Pset_ProvisionForVoid", self._standard_properties(provision))
        if self._file.schema == "IFC4":
            self._sets.attach(element, seed, _IFC4_SET, self._standard_properties(provision))
        self._sets.attach(element, seed, OPENING_SET, provision.properties)
        return element

    def _placement(self, provision: Provision, parent: str, from_world: Transform) -> int:
        """At the centre of the opening, with x along the beam and y up the web."""
        placement, opening = provision.placement, provision.opening
        centre = self._point(scaled(move(from_world, placement.point(opening.x, opening.eccentricity)), 1 / self._unit))
        normal = self._add(f"IFCDIRECTION({reals(turn(from_world, scaled(placement.across, -1)))})")
        along = self._add(f"IFCDIRECTION({reals(turn(from_world, placement.along))})")
        axes = self._add(f"IFCAXIS2PLACEMENT3D(#{centre},#{normal},#{along})")
        return self._add(f"IFCLOCALPLACEMENT({parent},#{axes})")

    def _shape(self, provision: Provision, beam: Entity) -> str:
        contexts = [context for body in bodies(beam) for context in linked(body, 0)]
        contexts = contexts or self._file.by_type("IfcGeometricRepresentationContext")
        if not contexts:
            return "$"
        add, width = self._add, provision.width / self._unit
        profile = self._profile(provision.opening)
        position = add(f"IFCAXIS2PLACEMENT3D(#{self._point((0, 0, -width / 2))},$,$)")
        direction = add("IFCDIRECTION((0.,0.,1.))")
        solid = add(f"IFCEXTRUDEDAREASOLID(#{profile},#{position},#{direction},{real(width)})")
        self._styles.colour(solid, provision.colour, Hint())
        body = add(f"IFCSHAPEREPRESENTATION(#{contexts[0].id()},'Body','SweptSolid',(#{solid}))")
        return f"#{add(f'IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))')}"

    def _profile(self, opening: Opening) -> int:
        add, length, height = self._add, opening.length / self._unit, opening.height / self._unit
        if _form(opening) == "Undefined":
            outline = (np.array(opening.polygon()) - (opening.x, opening.eccentricity)).round(3) / self._unit
            corners = [self._point(corner) for corner in dict.fromkeys(map(tuple, outline))]
            curve = add(f"IFCPOLYLINE({references([*corners, corners[0]])})")
            return add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{curve})")
        centre = add(f"IFCAXIS2PLACEMENT2D(#{self._point((0, 0))},$)")
        if _form(opening) == "Round":
            return add(f"IFCCIRCLEPROFILEDEF(.AREA.,$,#{centre},{real(height / 2)})")
        return add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,#{centre},{real(length)},{real(height)})")

    def _point(self, coordinates: Iterable[float]) -> int:
        return self._add(f"IFCCARTESIANPOINT({reals(coordinates)})")

    def _standard_properties(self, provision: Provision) -> Properties:
        opening, form = provision.opening, _form(provision.opening)
        sizes = {"Diameter": opening.height} if form == "Round" else {"Width": opening.length, "Height": opening.height}
        sizes["Depth"] = provision.width
        shape = "VoidShape" if self._file.schema == "IFC4X3" else "Shape"
        return (shape, form), *((name, PositiveLength(size)) for name, size in sizes.items())

    def _container(self, beam: Entity) -> Entity | None:
        """The beam's storey. A part of an assembly has none of its own."""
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

    def _axes(self, storey: Entity | None) -> tuple[str, Transform]:
        """The placement to be relative to, and the transform from the world to it."""
        for placement in linked(storey, 5, "IfcObjectPlacement") if storey else ():
            # A placement that is broken, or runs in a circle, is no reason to lose the provision.
            with suppress(Unreadable, *MALFORMED):
                return f"#{placement.id()}", invert(self._placements.world(bare(placement)))
        return "$", IDENTITY


def _form(opening: Opening) -> str:
    """The shape, in the words of Pset_ProvisionForVoid."""
    if opening.shape is Shape.CIRCULAR:
        return "Round"
    return (
        "Rectangle"
        if opening.shape in (Shape.RECTANGULAR, Shape.IRREGULAR) and not opening.corner_radius
        else "Undefined"
    )
