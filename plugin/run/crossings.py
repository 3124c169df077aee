"""Find every place where a service of any model meets a beam."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.framing.nearby import overlapping
from ...checks.model.cause import Cause
from ...checks.services.passage import Passage, along_or_through, passages, through_web, within_web
from ...checks.services.proposals import Outcome, Placed, judge, propose
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.geometry.bodies import Bodies, Unreadable
from ...ifc_mapping.geometry.outlines import BOLT_HOLE
from ...ifc_mapping.schema.tally import Tally, Why
from ...ifc_mapping.service_kinds import Kind
from ...ifc_mapping.services import Service, Services
from ..inputs.settings.design_tables import ServiceSettings
from . import codes
from .aligning import align, unread
from .footprints import Footprints
from .results import Crossing

# Insulation that is only a property is not in a service's box, so beams' boxes are this much larger.
_MARGIN = 300.0
_SAME_PLACE = 50.0  # How closely the box round a copy of a beam matches that round the beam.


@dataclass(frozen=True, slots=True)
class Crossed:
    """The crossings of one beam, and every opening that it would have with those that they need."""

    crossings: tuple[Crossing, ...]
    openings: tuple[Placed, ...]
    unsure: tuple[Cause, ...]  # Services near it whose crossing could not be worked out.


class Crossings(NamedTuple):
    by_member: dict[int, Crossed]
    warnings: list[str]
    has_services: bool  # There was any service to test.
    untested: list[Cause]
    tallies: list[Tally]  # One for each services model.
    service_ids: dict[str, set[str]]  # The GlobalIds that were tested, by the name of their model.
    footprints: tuple[Footprints, ...] = ()


def beam_boxes(members: Sequence[Member], bodies: Bodies) -> tuple[list[Member], Array]:
    """The members whose place is known, and the box round each."""
    straight = [member for member in members if member.placement]
    rows = [
        (*m.placement.origin, *m.placement.along, *m.placement.up, m.length, m.depth, m.width)
        for m in straight
        if m.placement
    ]
    table = np.array(rows, dtype=float).reshape(-1, 12)
    origin, along, up = table[:, :3], table[:, 3:6], table[:, 6:9]
    length, depth, width = table[:, 9:].T[:, :, None]
    reach = (np.abs(along) * length + np.abs(up) * depth + np.abs(np.cross(up, along)) * width) / 2
    middle = origin + along * length / 2
    boxes = [np.hstack([middle - reach, middle + reach])]
    for member in members:
        try:
            if not member.placement:
                boxes.append(bodies.bounds(bodies.file.by_id(member.id)).reshape(1, 6))
                straight.append(member)
        except Unreadable:
            continue
    return straight, np.vstack(boxes)


def find_crossings(
    members: Sequence[Member], bodies: Bodies, others: Sequence[Services], settings: Callable[[Member], ServiceSettings]
) -> Crossings:
    """The model's own services count too."""
    own = Services(bodies.file, "The model", bodies, beams={key for m in members for key in (m.id, *m.parts)})
    if not (own.items or own.unread or others):
        return Crossings({}, [], False, [], [], {})
    search, warnings, untested = _Search(*beam_boxes(members, bodies), settings), [], []
    for services in others:
        told, missed = align(services, bodies, search.boxes)
        warnings, untested = warnings + told, untested + missed
        services.leave_out(_copies_of_beams(services, search.boxes), Why.COPY)
    ids: dict[str, set[str]] = defaultdict(set)
    for services in (own, *others):
        search.cross(services)
        untested += unread(services)
        ids[services.name].update(item.global_id for item in services.items)
    has_services = any(item.kind is not Kind.UNSURE for services in (own, *others) for item in services.items)
    tallies, footprints = [other.tally for other in others], tuple(map(Footprints, (own, *others)))
    return Crossings(search.crossed(), warnings, has_services, untested, tallies, dict(ids), footprints)


def _copies_of_beams(services: Services, beams: Array) -> list[int]:
    """A services model may show the steel for reference, under GlobalIds of its own."""
    others = [i for i, item in enumerate(services.items) if not item.element.is_a("IfcDistributionElement")]
    if not (others and len(beams)):
        return []
    boxes = services.boxes()[others]
    near, beam = overlapping(boxes, beams)
    return [others[i] for i in near[np.abs(boxes[near] - beams[beam]).max(axis=1) < _SAME_PLACE].tolist()]


class _Search:
    """What the services of one model after another do to some members, which have these `boxes` round them."""

    def __init__(self, members: list[Member], boxes: Array, settings: Callable[[Member], ServiceSettings]) -> None:
        self._members, self.boxes = members, boxes
        self._settings = cache(lambda i: settings(members[i]))
        self._found: dict[int, list[tuple[Crossing, Passage]]] = defaultdict(list)
        self._unsure: dict[int, list[Cause]] = defaultdict(list)
        self._seen: set[tuple[object, ...]] = set()

    def cross(self, services: Services) -> None:
        near = services.boxes()
        # The same service in two of the files is still one service.
        places = list(map(tuple, np.round(near).tolist()))
        triangles = lru_cache(maxsize=1)(lambda j: services.triangles(services.items[j]))
        pairs = overlapping(near, self.boxes + _MARGIN * np.repeat([-1, 1], 3))
        for j, i in zip(*(column.tolist() for column in pairs), strict=True):
            service, member, stated = services.items[j], self._members[i], services.insulation(services.items[j])
            insulation = self._settings(i).insulation_mm if stated is None else stated
            corners, key = services.corners(service), (member.id, service.global_id, places[j])
            corners = member.placement.local(corners) if member.placement else corners
            if key not in self._seen and _may_meet(member, self.boxes[i], corners, insulation):
                self._seen.add(key)
                self._meet(i, service, corners, partial(triangles, j), insulation)

    def _meet(
        self, i: int, service: Service, corners: Array, triangles: Callable[[], Array], insulation: float
    ) -> None:
        member, label = self._members[i], service.name or service.global_id
        try:
            through = _passages(member, service, corners, triangles, insulation)
        except Unreadable as error:
            self._unsure[i].append(codes.CROSSING_UNSURE(f"{label} may cross it, but {error}."))
            return
        # A request is drawn only as broad as the web, so its shape does not show which way it runs.
        across = None if service.provision else corners[:, 1]
        through = [along_or_through(passage, across, member.length, member.depth) for passage in through]
        found = [_crossing(member, service, passage, self._settings(i).clearance_mm) for passage in through]
        if service.kind is not Kind.UNSURE:
            self._found[i] += found
        elif struck := [crossing for crossing, _ in found if _takes_steel(crossing)]:
            where = f"{service.element.is_a()} {label} enters it at x = {struck[0].x / 1000:.2f} m"
            self._unsure[i].append(codes.STRAY_SOLID(f"{where}, and may stand for a service or an opening."))

    def crossed(self) -> dict[int, Crossed]:
        return {
            member.id: _with_proposals(member, self._found[i], self._unsure[i], self._settings(i).size_step_mm)
            for i, member in enumerate(self._members)
            if self._found.get(i) or self._unsure.get(i)
        }


def _takes_steel(crossing: Crossing) -> bool:
    """More of it than a bolt hole does."""
    return (
        crossing.outcome not in (Outcome.CLEAR, Outcome.TIGHT) and np.ptp(crossing.outline, axis=0).max() >= BOLT_HOLE
    )


def _may_meet(member: Member, box: Array, corners: Array, insulation: float) -> bool:
    """`corners` are in the member's axes if it has any, and otherwise in the world's, as is its `box`."""
    y, z = member.width / 2, member.depth / 2
    limits = [0, -y, -z, member.length, y, z] if member.placement else box.tolist()
    low, high = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    return all(low[k] - insulation < limits[k + 3] and high[k] + insulation > limits[k] for k in range(3))


def _passages(
    member: Member, service: Service, corners: Array, triangles: Callable[[], Array], insulation: float
) -> list[Passage]:
    if member.placement is None:
        raise Unreadable("the member is not straight")
    if member.section is None:
        local = member.placement.local(triangles())
        found = through_web(local, insulation, member.length, member.depth, max(member.width - 2, 1.0))
        if found and member.has_voids:
            raise Unreadable("the voids of a member that is not an I-section are not read")
        return found
    if service.is_prism and (
        passage := within_web(corners.reshape(2, -1, 3), insulation, member.length, member.section)
    ):
        return [passage]
    return passages(member.placement.local(triangles()), insulation, member.length, member.section)


def _crossing(member: Member, service: Service, passage: Passage, clearance: float) -> tuple[Crossing, Passage]:
    """With the space that it needs. A provision has its clearance in it already."""
    needed = passage if service.provision or passage.hits_flange else passage.grown(clearance)
    outcome, opening = judge(passage, needed, member.openings)
    names = service.global_id, service.name, service.element.is_a(), member.global_id
    corners = passage.points.round(1).tobytes()
    return Crossing(*names, outcome, opening, service.provision, corners, passage.stretch), needed


def _with_proposals(member: Member, found: list[tuple[Crossing, Passage]], unsure: list[Cause], step: float) -> Crossed:
    found = sorted(found, key=lambda pair: (pair[0].x, pair[0].service)) if len(found) > 1 else found
    unresolved = [i for i, (c, _) in enumerate(found) if c.outcome in (Outcome.TIGHT, Outcome.NEEDS_OPENING)]
    needy = unresolved if member.section and not member.obstacle else []
    openings = propose(member.openings, [found[i][1].points for i in needy], step)
    of_existing = {number: place for place, item in enumerate(openings) for number in item.existing}
    of_need = {needy[need]: place for place, item in enumerate(openings) for need in item.needs}
    crossings = tuple(
        replace(crossing, opening=of_need.get(i, None if crossing.opening is None else of_existing[crossing.opening]))
        for i, (crossing, _) in enumerate(found)
    )
    return Crossed(crossings, tuple(replace(item, points=None) for item in openings), tuple(unsure))
