"""Find every place where a service of any model meets a beam."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.framing.nearby import overlapping
from ...checks.judging.wording import counted
from ...checks.model.cause import Cause
from ...checks.services.passage import Passage, passages, through_web, within_web
from ...checks.services.proposals import Outcome, Placed, judge, propose
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.geometry.bodies import Bodies, Unreadable
from ...ifc_mapping.schema.georeference import map_matrix
from ...ifc_mapping.services import Service, Services
from ..inputs.settings.design_tables import ServiceSettings
from . import codes
from .results import Crossing

# Insulation that is only a property is not in a service's box, so beams' boxes are this much larger.
_MARGIN = 300.0
# Services this far from all of the steel are taken to be misplaced, rather than merely clear of it.
_FAR = 5000.0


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


def align(services: Services, bodies: Bodies, beams: Array) -> list[str]:
    """Set the shift from a services model to the structural one. Returns any warning."""
    if not services.items:
        empty = f"{services.name}: it holds no duct, pipe, tray or provision for a void, so nothing was tested."
        return [] if services.unread else [empty]
    ours, theirs, same = map_matrix(bodies.file), map_matrix(services.file), np.eye(4)
    by_map = np.linalg.inv(same if ours is None else ours) @ (same if theirs is None else theirs)
    # A model with no map conversion most likely shares the other's origin, but may be drawn in map coordinates.
    choices = [by_map, same] if ours is not None and theirs is not None else [same, by_map]
    services.shift = choices[0]
    if not len(beams):
        return []
    low, high = beams[:, :3].min(axis=0) - _FAR, beams[:, 3:].max(axis=0) + _FAR
    for shift in choices:
        boxes = services.boxes(shift)
        if ((boxes[:, :3] <= high) & (boxes[:, 3:] >= low)).all(axis=1).any():
            services.shift = shift
            if shift is same and choices[0] is by_map:
                return [f"{services.name}: its map conversion puts it far from the beams, so that was ignored."]
            return []
    boxes = services.boxes()
    gap = np.linalg.norm(np.maximum(np.maximum(boxes[:, :3] - high, low - boxes[:, 3:]) + _FAR, 0), axis=1).min()
    return [
        f"{services.name}: its services do not overlap the beams at all; the nearest is {gap / 1000:.0f} m away. No "
        "crossing could be found. Check that both models share an origin or have map conversions."
    ]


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
    own = Services(bodies.file, "The model", bodies)
    if not (own.items or own.unread or others):
        return Crossings({}, [], False)
    placed, boxes = beam_boxes(members, bodies)
    warnings = [warning for services in others for warning in align(services, bodies, boxes)]
    found: dict[int, list[tuple[Crossing, Passage]]] = defaultdict(list)
    unsure: dict[int, list[Cause]] = defaultdict(list)
    seen: set[tuple[object, ...]] = set()
    chosen_for = cache(lambda i: settings(placed[i]))
    for services in (own, *others):
        near = services.boxes()
        # The same service in two of the files is still one service.
        places = list(map(tuple, np.round(near).tolist()))
        triangles = lru_cache(maxsize=1)(lambda j, services=services: services.triangles(services.items[j]))
        for j, i in zip(*(c.tolist() for c in overlapping(near, boxes + _MARGIN * np.repeat([-1, 1], 3))), strict=True):
            service, member = services.items[j], placed[i]
            chosen, stated = chosen_for(i), services.insulation(service)
            insulation = chosen.insulation_mm if stated is None else stated
            corners, key = services.corners(service), (member.id, service.global_id, places[j])
            corners = member.placement.local(corners) if member.placement else corners
            if key in seen or not _may_meet(member, boxes[i], corners, insulation):
                continue
            seen.add(key)
            try:
                through = _passages(member, service, corners, partial(triangles, j), insulation)
                found[member.id] += [_crossing(member, service, passage, chosen.clearance_mm) for passage in through]
            except Unreadable as error:
                unsure[member.id].append(
                    codes.CROSSING_UNSURE(f"{service.name or service.global_id} may cross it, but {error}.")
                )
        if services.unread:
            listed = "; ".join(services.unread[:3]) + ("; …" if len(services.unread) > 3 else "")
            warnings.append(
                f"{services.name}: {counted(len(services.unread), 'service')} could not be read or tested: {listed}."
            )
    crossed = {
        member.id: _with_proposals(member, found[member.id], unsure[member.id], settings(member).size_step_mm)
        for member in placed
        if found.get(member.id) or unsure.get(member.id)
    }
    return Crossings(crossed, warnings, any(services.items for services in (own, *others)))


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
    return Crossing(*names, outcome, opening, service.provision, passage.points.round(1).tobytes()), needed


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
