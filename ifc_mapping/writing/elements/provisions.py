"""Proposed openings as provisions for voids, in each schema's own form. They cut nothing."""

from collections.abc import Iterable

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ....checks.model.opening import Opening, Shape
from ...schema.units import Units
from ...step.links import attribute, linked, users
from ..changes.change import Change, label, text
from ..changes.roots import Roots, global_ids
from ..changes.stamps import OPENING_SET, STAMP, STANDARD_SETS, Hint
from ..colours.styles import Styles
from ..undoing.removal import Removal, parts_below
from .drawing import Drawing
from .marks import Properties, Provision
from .property_sets import PositiveLength, PropertySets

# The entity, and the attributes that follow its Tag.
_FORMS = {
    "IFC2X3": ("IFCBUILDINGELEMENTPROXY", "$"),
    "IFC4": ("IFCBUILDINGELEMENTPROXY", ".PROVISIONFORVOID."),
    "IFC4X3": ("IFCVIRTUALELEMENT", ".PROVISIONFORVOID."),
}
_WITHDRAWN = "It is no longer proposed, and is kept for what others added to it."


class Provisions:
    def __init__(
        self, file: ifcopenshell.file, change: Change, roots: Roots, sets: PropertySets, styles: Styles, units: Units
    ) -> None:
        self._file = file
        self._add = change.add
        self._removal = Removal(file, change)
        self._roots = roots
        self._sets = sets
        self._styles = styles
        self._drawing = Drawing(file, change, units)

    def write(self, provisions: Iterable[Provision], kept: Iterable[Entity] = ()) -> None:
        """`kept` are the earlier provisions that others have added to. A new one takes over from its forerunner."""
        earlier = {str(attribute(one, 0)): one for one in kept}
        for provision in provisions:
            beam, seed = self._file.by_id(provision.beam), f"provision {provision.key}"
            storey, old = self._drawing.storey_of(beam), earlier.pop(next(global_ids(seed)), None)
            element = self._element(provision, seed, beam, storey, old)
            if not (old and users(self._file, old, "IfcRelContainedInSpatialStructure")):
                self._drawing.put_in(storey, element)
            if old:
                self._removal.remove(old, element)
                self._removal.sweep(linked(old, 5), parts_below)
        self._drawing.fill_storeys(self._roots, "provisions")
        for global_id, old in earlier.items():
            self._sets.attach(old.id(), global_id, OPENING_SET, (("Reason", _WITHDRAWN),))

    def _element(self, provision: Provision, seed: str, beam: Entity, storey: Entity | None, old: Entity | None) -> int:
        axes, opening = provision.placement, provision.opening
        placement = self._drawing.placement(storey, axes, axes.point(opening.x, opening.eccentricity))
        kind, last = _FORMS[self._file.schema]
        if old:
            self._roots.release(str(attribute(old, 0)))
        element = self._add(
            f"{kind}({self._roots.start(seed)},{label(provision.name)},{text(provision.description)},"
            f"'ProvisionForVoid',#{placement},{self._shape(provision, beam)},'{STAMP}',{last})"
        )
        sets = dict.fromkeys(
            STANDARD_SETS[: 2 if self._file.schema == "IFC4" else 1], self._standard_properties(provision)
        )
        for name, properties in (sets | {OPENING_SET: provision.properties}).items():
            self._sets.attach(element, seed, name, properties, old.id() if old else None)
        return element

    def _shape(self, provision: Provision, beam: Entity) -> str:
        drawing = self._drawing
        if (context := drawing.context(beam)) is None:
            return "$"
        solid = drawing.extrusion(drawing.profile(provision.opening), provision.width)
        self._styles.colour(solid, provision.colour, Hint())
        return f"#{drawing.shape(solid, context)}"

    def _standard_properties(self, provision: Provision) -> Properties:
        opening, form = provision.opening, _form(provision.opening)
        sizes = {"Diameter": opening.height} if form == "Round" else {"Width": opening.length, "Height": opening.height}
        sizes["Depth"] = provision.width
        shape = "VoidShape" if self._file.schema == "IFC4X3" else "Shape"
        return (shape, form), *((name, PositiveLength(size)) for name, size in sizes.items())


def _form(opening: Opening) -> str:
    """The shape, in the words of Pset_ProvisionForVoid."""
    if opening.shape is Shape.CIRCULAR:
        return "Round"
    return (
        "Rectangle"
        if opening.shape in (Shape.RECTANGULAR, Shape.IRREGULAR) and not opening.corner_radius
        else "Undefined"
    )
