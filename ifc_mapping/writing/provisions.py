"""Proposed openings as provisions for voids, in each schema's own form. They cut nothing."""

from collections.abc import Iterable

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...checks.model.opening import Opening, Shape
from ..schema.units import Units
from .change import Change, label, text
from .drawing import Drawing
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
        self._drawing = Drawing(file, change, units)

    def write(self, provisions: Iterable[Provision]) -> None:
        for provision in provisions:
            beam = self._file.by_id(provision.beam)
            storey = self._drawing.storey_of(beam)
            self._drawing.put_in(storey, self._element(provision, beam, storey))
        self._drawing.fill_storeys(self._roots, "provisions")

    def _element(self, provision: Provision, beam: Entity, storey: Entity | None) -> int:
        axes, opening = provision.placement, provision.opening
        placement = self._drawing.placement(storey, axes, axes.point(opening.x, opening.eccentricity))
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
