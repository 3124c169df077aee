"""The body of a beam gathered from its element, its parts and their opening elements, and then measured."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .entities import Entity, words
from .geometry.axes import cross_section, rough_frame
from .geometry.bodies import Bodies, Unreadable
from .geometry.measuring import measure
from .geometry.slicing import Block
from .geometry.solids import Solid
from .geometry.survey import Bearings, Hole, Survey, Use
from .geometry.transforms import Transform, into_frame, shifted, unit
from .member import Cut, Void
from .storeys import Hierarchy

_PLATES = ("IfcPlate", "IfcMember", "IfcBeam", "IfcBuildingElementPart", "IfcBuildingElementProxy")
_PLATES += ("IfcDiscreteAccessory",)


class BeamBody(NamedTuple):
    """`solids` are in the element's own axes, each with the element that it belongs to."""

    survey: Survey
    placement: Transform
    solids: list[Solid]
    owners: list[Entity]
    voids: tuple[Void, ...]
    unread: str  # Why an opening element could not be read.


class BeamBodies:
    def __init__(self, bodies: Bodies, hierarchy: Hierarchy) -> None:
        self._bodies, self._hierarchy = bodies, hierarchy
        self._shared: dict[tuple[object, ...], Survey] = {}

    def read(self, element: Entity, parts: Sequence[Entity] = ()) -> BeamBody:
        """With `parts`, the body that they make together."""
        bodies = self._bodies
        placement = bodies.placement(element)
        solids, owners, listed, holes, unread = [], [], [], [], []
        for owner in parts or (element,):
            own = bodies.solids(owner, element)
            if owner is not element:
                # What is cut from a part is not cut from the parts beside it.
                found = self._holes(bodies.voids(owner), element, unread, Use.DONE)
                tools = tuple(solid for _, hole in found for solid in hole.solids)
                own = [Solid(solid.shape, solid.cutters + tools) for solid in own]
                listed += [(void, owner) for void, _ in found]
                holes += [hole for _, hole in found]
            solids += own
            owners += [owner] * len(own)
        for host in (element, *self._hierarchy.ancestors(element)):
            if voids := bodies.voids(host):
                found = self._holes(voids, element, unread)
                listed += [(void, host) for void, _ in found]
                holes += [hole for _, hole in found]
        survey = self._measure(element, solids, holes, self._bearings(element, placement))
        hosts = {element.id(), *(owner.id() for i, owner in enumerate(owners) if parts and i not in survey.attached)}
        voids = [
            Void(void.id(), words(void, 0), cut, opening)
            for (void, host), (cut, opening) in zip(listed, survey.effects, strict=True)
            if cut is not Cut.MISS or host.id() in hosts
        ]
        voids += [Void(void.id(), words(void, 0), Cut.UNKNOWN) for void, _ in unread]
        return BeamBody(survey, placement, solids, owners, tuple(voids), unread[0][1] if unread else "")

    def parts(self, whole: Entity) -> list[Entity]:
        """Those of an element and its parts that have a body and could be a piece of a beam."""
        elements = [whole, *self._hierarchy.descendants(whole)]
        return [e for e in elements if any(map(e.is_a, _PLATES)) and self._bodies.body_name(e) is not None]

    def make_an_i(self, whole: Entity, parts: Sequence[Entity], longest_i: float) -> bool:
        """Whether parts are the plates or Tees of one I, given the length of the longest that is an I by itself."""
        groups = [self._bodies.solids(part, whole) for part in parts]
        sizes = [max(math.dist(block.low, block.high) for block in map(Block, group)) for group in groups]
        long = [group for group, size in zip(groups, sizes, strict=True) if size > max(sizes) / 5]
        if longest_i > max(sizes) / 2 or (len(long) < 2 and whole.is_a("IfcElementAssembly")):
            return False
        solids = [solid for group in long for solid in group]
        if any(self._bodies.voids(part) for part in parts):
            return self.read(whole, parts).survey.section is not None
        into = into_frame(rough_frame(solids, Bearings((0.0, 0.0, 1.0))))
        return cross_section([Block(solid, into) for group in groups for solid in group]).found is not None

    def _holes(
        self, voids: list[Entity], element: Entity, unread: list[tuple[Entity, str]], use: Use | None = None
    ) -> list[tuple[Entity, Hole]]:
        found = []
        for void in voids:
            try:
                name, solids = self._bodies.named_solids(void, element)
            except Unreadable as error:
                unread.append((void, error.reason))
            else:
                found.append((void, Hole(tuple(solids), use or (Use.REFERENCE if name == "reference" else Use.CUT))))
        return found

    def _bearings(self, element: Entity, placement: Transform) -> Bearings:
        x, y, z, _ = placement
        ends = self._bodies.axis(element)
        axis = unit(shifted(ends[1], ends[0], -1)) if ends and math.dist(*ends) > 1e-3 else None
        return Bearings((round(x[2], 9), round(y[2], 9), round(z[2], 9)), axis)

    def _measure(self, element: Entity, solids: list[Solid], holes: list[Hole], bearings: Bearings) -> Survey:
        if not self._bodies.is_mapped(element):
            return measure(solids, holes, bearings)
        key = (*solids, *holes, bearings)
        if key not in self._shared:
            self._shared[key] = measure(solids, holes, bearings)
        return self._shared[key]
