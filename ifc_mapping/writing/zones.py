"""The zones that holes may lie in, as see-through solids in a model of their own, to link beside the steel."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...checks.model.opening import Opening
from ...checks.model.placement import Placement
from ..step.model_file import Model
from .changes.change import label, text
from .changes.extracting import extracted
from .changes.roots import Roots
from .changes.stamps import STAMP, ZONE_SET, ZONE_TYPE
from .colours.styles import Styles
from .elements.drawing import Drawing
from .elements.marks import Properties
from .elements.property_sets import PropertySets
from .write import bytes_of, no_change, units_of

_TRANSPARENCY = 0.55


class ZoneSolid(NamedTuple):
    key: str  # The same key gives the same GlobalId in every run.
    name: str
    description: str
    beam: int  # Or a storey, if that beam is in another file.
    placement: Placement
    box: Opening  # On the web.
    width: float  # Through it.
    style: str
    colour: tuple[float, float, float]
    properties: Properties


def zones_alone(model: Model, solids: Iterable[ZoneSolid], style_assignment: bool = False) -> Iterator[bytes]:
    """Plain IFC, in the model's schema, units and axes. No run takes them for services."""
    file, change, units = model.file, no_change(model), units_of(model)
    drawing, roots, styles = Drawing(file, change, units), Roots(file, change), Styles(file, change, style_assignment)
    sets, kind = PropertySets(file, change, roots, units.length), "$" if file.schema == "IFC2X3" else ".USERDEFINED."
    for zone in solids:
        beam, axes, box, seed = file.by_id(zone.beam), zone.placement, zone.box, f"zone {zone.key}"
        storey, context = drawing.storey_of(beam), drawing.context(beam)
        placement = drawing.placement(storey, axes, axes.point(box.x, box.eccentricity))
        solid = drawing.extrusion(drawing.rectangle(box.length, box.height), zone.width)
        styles.tint(solid, zone.style, zone.colour, _TRANSPARENCY)
        shape = f"#{drawing.shape(solid, context)}" if context else "$"
        element = change.add(
            f"IFCBUILDINGELEMENTPROXY({roots.start(seed)},{label(zone.name)},{text(zone.description)},"
            f"'{ZONE_TYPE}',#{placement},{shape},'{STAMP}',{kind})"
        )
        sets.attach(element, seed, ZONE_SET, zone.properties)
        drawing.put_in(storey, element)
    drawing.fill_storeys(roots, "zones")
    return extracted(file, bytes_of(model)[1], change)
