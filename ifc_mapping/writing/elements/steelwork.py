"""Agreed work as real elements: openings that cut their beams, and plates. With no stamp, they outlast `clear`."""

from collections.abc import Iterable
from contextlib import suppress

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance as Entity

from ....checks.model.flats import Flat
from ...geometry.bodies import Bodies
from ...geometry.errors import Unreadable
from ...geometry.transforms import shifted
from ...step.links import attribute
from ..changes.change import Change, label, references, text
from ..changes.roots import Roots
from .drawing import Drawing
from .marks import Hole, Work

_PAST_THE_WEB = 15.0  # On each side, so that no viewer leaves a skin over the hole.
# The attributes that follow the Tag of an opening, and of a plate.
_ENDINGS = {
    "IFC2X3": ("", ""),
    "IFC4": (",.OPENING.", ",.USERDEFINED."),
    "IFC4X3": (",.OPENING.", ",.STIFFENER_PLATE."),
}


class Steelwork:
    def __init__(self, file: ifcopenshell.file, change: Change) -> None:
        self._file, self._add, self._bodies = file, change.add, Bodies(file)
        self._roots, self._drawing = Roots(file, change), Drawing(file, change, self._bodies.units)
        self._plates: dict[str, list[int]] = {}

    def write(self, works: Iterable[Work]) -> None:
        for work in works:
            for hole in work.holes:
                for host in self._hosts(work, hole):
                    self._opening(work, hole, host)
            for flat in work.flats:
                self._plate(work, flat)
        self._drawing.fill_storeys(self._roots, "stiffeners")
        materials = {attribute(found, 0): found.id() for found in self._file.by_type("IfcMaterial")}
        for grade, plates in self._plates.items():
            rest = "" if self._file.schema == "IFC2X3" else ",$,'steel'"
            material = materials.get(grade) or self._add(f"IFCMATERIAL({label(grade)}{rest})")
            start = self._roots.start(f"stiffeners of {grade}")
            self._add(f"IFCRELASSOCIATESMATERIAL({start},$,$,{references(plates)},#{material})")

    def _hosts(self, work: Work, hole: Hole) -> list[Entity]:
        """An opening element cuts one element, so a beam that is made of parts needs one in each that it meets."""
        opening, hosts = hole.opening, []
        for element in map(self._file.by_id, (work.beam, *work.parts)):
            with suppress(Unreadable):
                corners = work.placement.local(self._bodies.corners(element))[:, ::2]
                inside = np.minimum(corners.max(axis=0), (opening.end, opening.top))
                inside -= np.maximum(corners.min(axis=0), (opening.start, opening.bottom))
                hosts += [element] * bool(inside.min() > 0.01)
        return hosts

    def _opening(self, work: Work, hole: Hole, host: Entity) -> None:
        drawing, opening = self._drawing, hole.opening
        if (context := drawing.context(host)) is None:
            return
        seed = f"opening in {attribute(host, 0)} at {opening.x:.0f} {opening.eccentricity:.0f}"
        placement = drawing.placement(host, work.placement, work.placement.point(opening.x, opening.eccentricity))
        shape = drawing.shape(drawing.extrusion(drawing.profile(opening), work.web + 2 * _PAST_THE_WEB), context)
        element = self._add(
            f"IFCOPENINGELEMENT({self._roots.start(seed)},{label(hole.name)},{text(hole.description)},'Opening',"
            f"#{placement},#{shape},${_ENDINGS[self._file.schema][0]})"
        )
        self._add(f"IFCRELVOIDSELEMENT({self._roots.start(f'host of {seed}')},$,$,#{host.id()},#{element})")

    def _plate(self, work: Work, flat: Flat) -> None:
        drawing, beam = self._drawing, self._file.by_id(work.beam)
        if (context := drawing.context(self._file.by_id(work.parts[0]) if work.parts else beam)) is None:
            return
        storey, axes, units = drawing.storey_of(beam), work.placement, work.units
        centre = shifted(axes.point(flat.x, flat.level), axes.across, flat.side * (flat.web + flat.width) / 2)
        placement = drawing.placement(storey, axes, centre)
        shape = drawing.shape(drawing.extrusion(drawing.rectangle(flat.length, flat.thickness), flat.width), context)
        seed = f"stiffener of {attribute(beam, 0)} at {flat.x:.0f} {flat.level:.0f} {flat.side}"
        name = (
            f"Stiffener {units.stock(flat.width)} x {units.stock(flat.thickness)} x {units.number(flat.length, 'mm')}"
        )
        welds = (
            f"Welded to the web of {work.label} with {units.stock(flat.weld)} {units.symbol('mm')} fillets along "
            "both edges"
        )
        element = self._add(
            f"IFCPLATE({self._roots.start(seed)},{label(name)},{text(welds)},'Stiffener',"
            f"#{placement},#{shape},${_ENDINGS[self._file.schema][1]})"
        )
        drawing.put_in(storey, element)
        self._plates.setdefault(flat.grade, []).append(element)
