"""Long plates that are elements of their own: those that make a girder, and those that make a haunch with a hole."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.framing.nearby import groups, overlapping
from ...checks.model.cause import Cause
from ...checks.model.placement import Placement
from ..geometry.bodies import Bodies
from ..geometry.errors import MALFORMED, Unreadable
from ..geometry.slicing import Block
from ..geometry.solids import Prism, Solid
from ..geometry.transforms import Z, into_axes
from ..measuring.axes import rough_placement
from ..measuring.survey import Bearings
from ..measuring.weakenings import haunch_doubts
from ..schema.entities import Entity
from .candidates import SHORTEST
from .member import Member

_WELD_GAP = 3.3  # Plates that come this near to each other are welded.
_LOOSE_GAP = 12.4  # Plates that come this near are meant as one girder, though it cannot be checked.
_THICKEST = 105.0
_LEAST_WEB = 140.0  # A shallower plate is the web of no girder.
_SHORTEST_HAUNCH = 290.0
_MOST_NEIGHBOURS = 5000


class LoosePlate(NamedTuple):
    """Its solids and their corners are in the world's axes."""

    element: Entity
    solids: list[Solid]
    corners: Array


def loose_plates(elements: Iterable[Entity], bodies: Bodies) -> list[LoosePlate]:
    """Those that are large enough for a haunch. One that cannot be read has been counted as such already."""
    found = []
    for element in elements:
        with suppress(Unreadable, *MALFORMED):
            solids = bodies.solids(element)
            corners = np.concatenate([solid.corners for solid in solids])
            if _size(corners) >= _SHORTEST_HAUNCH:
                found.append(LoosePlate(element, solids, corners))
    return found


def _size(corners: Array) -> float:
    return float(np.linalg.norm(np.ptp(corners, axis=0)))


def _boxes(clouds: Sequence[Array], margin: float) -> Array:
    return np.array([[*(one.min(axis=0) - margin), *(one.max(axis=0) + margin)] for one in clouds]).reshape(-1, 6)


def girders(plates: Sequence[LoosePlate]) -> Iterator[list[Entity]]:
    """Each set of web plates with flange plates along their top and bottom edges. The longest web comes first."""
    boxes, near = _boxes([plate.corners for plate in plates], _LOOSE_GAP / 2), defaultdict(list)
    for i, j in zip(*(side.tolist() for side in overlapping(boxes, boxes, _MOST_NEIGHBOURS)), strict=True):
        near[i] += [j] * (i != j)
    is_long, webs, links = [_size(plate.corners) >= SHORTEST for plate in plates], [], []
    for i in (i for i, others in near.items() if sum(is_long[j] for j in others) > 1):
        if plates[i].solids and (axes := _as_a_web(plates[i])):
            web, others = axes.local(plates[i].corners), {j: axes.local(plates[j].corners) for j in near[i]}
            if joined := _joined_to(web, others, _WELD_GAP) or _joined_to(web, others, _LOOSE_GAP):
                webs.append((float(np.ptp(web[:, 0])), i))
                links += [(i, j) for j in joined]
    leader, found = groups(len(plates), links), defaultdict(dict)
    for i in [*(i for _, i in sorted(webs, reverse=True)), *(j for _, j in links)]:
        found[leader[i]][i] = plates[i].element
    return (list(parts.values()) for parts in found.values())


def split_girders(own: Sequence[LoosePlate], others: Sequence[LoosePlate]) -> list[Entity]:
    """The webs among some plates that make a girder only with `others`, whose corners are in the same axes."""
    if not (own and others):
        return []
    whole = {web.id() for web, *_ in girders(own)}
    every = [*own, *(plate._replace(solids=[]) for plate in others)]
    return [web for web, *_ in girders(every) if web.id() not in whole]


def _as_a_web(plate: LoosePlate) -> Placement | None:
    """Its axes, if it is thin and on edge. A panel of a deep web may be taller than it is long."""
    with suppress(Unreadable):
        axes = rough_placement(plate.solids, Bearings(Z))
        # A plate may be extruded along any of its three sizes.
        ways = np.array([axes.along, axes.across, axes.up])
        sizes = np.ptp(plate.corners @ ways.T, axis=0)
        thin, *broad = np.argsort(sizes).tolist()
        along, up = sorted(broad, key=lambda k: abs(ways[k, 2]))
        axes = Placement(axes.origin, tuple(ways[along].tolist()), tuple((ways[up] * np.sign(ways[up, 2])).tolist()))
        if sizes[thin] <= _THICKEST and sizes[up] >= _LEAST_WEB and abs(ways[thin, 2]) < 0.5:
            return axes
    return None


def _joined_to(web: Array, others: Mapping[int, Array], gap: float) -> list[int]:
    """The plates that make a girder with a web, if it has a long flange at each edge. All are in its axes."""
    sides = {j: _side_of(web, other, gap) for j, other in others.items()}
    shortest = max(SHORTEST, 2 * float(np.ptp(web[:, 2])))
    flanges = (sum(np.ptp(others[j][:, 0]) for j in sides if sides[j] == side) for side in ("top", "bottom"))
    return [j for j, side in sides.items() if side] if min(flanges) >= shortest else []


def _side_of(web: Array, other: Array, gap: float) -> str:
    """Whether another plate is a flange at the "top" or "bottom" of a web, or carries "on" from it. In its axes."""
    (start, left, low), (end, right, high) = web.min(axis=0), web.max(axis=0)
    (first, near, under), (last, far, over) = other.min(axis=0), other.max(axis=0)
    shared = min(end, last) - max(start, first)
    if not near < (left + right) / 2 < far:
        return ""
    if far - near <= _THICKEST and over - under >= _LEAST_WEB:
        return "on" if abs(shared) <= gap else ""
    if shared < min(end - start, last - first) / 2 or last - first < 2 * (far - near):
        return ""
    # A web may be drawn through its flanges, to their outer faces.
    if (low + high) / 2 < under <= high + gap and over >= high - _WELD_GAP:
        return "top"
    return "bottom" if low - gap <= over < (low + high) / 2 and under <= low + _WELD_GAP else ""


def pierced_haunches(
    plates: Sequence[LoosePlate], beams: Sequence[Member], bodies: Bodies
) -> Iterator[tuple[int, int, list[Cause]]]:
    """The place of a beam, the id of a plate which deepens its web and has a hole, and the doubts."""
    plates = [plate for plate in plates if _may_be_pierced(plate, bodies)]
    undersides = [
        np.array([one.placement.point(x, -one.depth / 2) for x in (0, one.length)]) for one in beams if one.placement
    ]
    boxes = _boxes([plate.corners for plate in plates], _WELD_GAP)
    for i, j in zip(*overlapping(_boxes(undersides, 0), boxes, _MOST_NEIGHBOURS), strict=True):
        beam, plate = beams[i], plates[j]
        assert beam.placement and beam.section
        into = into_axes(beam.placement)
        with suppress(Unreadable, *MALFORMED):
            holes = [[Block(solid, into) for solid in bodies.solids(void)] for void in bodies.voids(plate.element)]
            blocks = [Block(solid, into) for solid in plate.solids]
            if doubts := haunch_doubts(blocks, holes, beam.section, beam.length, beam.units):
                yield int(i), plate.element.id(), doubts


def _may_be_pierced(plate: LoosePlate, bodies: Bodies) -> bool:
    is_plain = (isinstance(shape, Prism) and len(shape.profile.rings) == 1 and not cut for shape, cut in plate.solids)
    return bool(bodies.voids(plate.element)) or not all(is_plain)
