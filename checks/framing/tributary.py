"""The area of floor that each bar carries directly."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..model.cause import Cause
from ..model.status import Status
from . import codes
from .joints import Kind
from .layout import segments
from .levels import Level
from .near_misses import near_misses
from .overhangs import LONGEST_OVERHANG, LONGEST_SPAN, carry, polygons
from .parts import Plan
from .patches import Patch
from .seating import By
from .settling import Framing
from .spanning import Ways, normal, set_way, short_ways, sine
from .standing import standing_in_bays
from .strips import FREE, SEAT, WALL, Edge, Strip, cut, free_edges, in_plan

# A bay that is floored to this share is taken as wholly floored.
_WHOLE = 0.98
# A corner of slab up to this area, which no strip takes, goes to the nearest bearer.
_CORNER = LONGEST_OVERHANG**2 * 1.05
# A span of slab past which it is doubtful that a beam alongside takes none of it.
_DECK_SPAN = 4500.0
_OPEN_SIDE = codes.SPAN_DIRECTION(
    "The slab to one side has no beam at its far edge. Set loads.span_direction_deg to say which way it spans."
)
SHORT_WAY = "The floor is taken to span the short way across each bay. Set loads.span_direction_deg to change that."
EITHER_WAY = (
    "A bay beside it is nearly square, so it takes the load of whichever span direction is worse for it. "
    "Set loads.span_direction_deg to choose."
)


class Share(NamedTuple):
    """An area on one bearer, between two points in plan, spread between them in the ratio of two weights."""

    owner: int
    area: float
    start: Plan
    end: Plan
    weights: Plan = (1.0, 1.0)


@dataclass(slots=True)
class Tributaries:
    """Areas are in mm². Those that reach no bar are listed under a bar of their floor, which gives their load."""

    patches: dict[int, list[Patch]] = field(default_factory=lambda: defaultdict(list))
    spots: dict[int, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))  # (x, area)
    floored: set[int] = field(default_factory=set)  # Bars with floor on or beside them.
    doubts: dict[int, list[Cause]] = field(default_factory=lambda: defaultdict(list))
    notes: dict[int, str] = field(default_factory=dict)  # What was assumed of the direction of span.
    remarks: dict[int, Cause] = field(default_factory=dict)  # Floor that may be missing, but raises no doubt.
    on_walls: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    unassigned: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    twice: dict[int, float] = field(default_factory=lambda: defaultdict(float))


def tributaries(framing: Framing, levels: Sequence[Level], ways: Ways) -> Tributaries:
    sharing = _Sharing(framing, ways)
    for level in levels:
        try:
            sharing.share_bays(level)
            if level.modelled:
                sharing.result.floored.update(level.bars)
                sharing.share_overhangs(level)
            else:
                sharing.doubt_open_bays(level)
        except shapely.GEOSException:
            sharing.doubt(
                level.bars, codes.FLOOR_UNCLEAR("The outline of its floor could not be divided among the beams.")
            )
        for bay in level.bare:
            if bay.cause.status is not Status.PASS:
                sharing.doubt(bay.bars, bay.cause)
            else:
                sharing.result.remarks |= dict.fromkeys(bay.bars, bay.cause)
    for i, carrier in near_misses(framing, sharing.result.floored):
        name, other = framing.seats[i].bar.name, framing.seats[carrier].bar.name
        sharing.doubt(
            [carrier],
            codes.SUPPORT_MISSED(f"It may be meant to carry {name}, which stops short of it and has no support there."),
        )
        sharing.doubt([i], codes.SUPPORT_MISSED(f"It stops short of {other}, which may be meant to support it."))
    for i, name in standing_in_bays(framing, levels):
        sharing.doubt([i], codes.UNWEIGHED_LOAD(f"The floor beside it carries {name}, whose load is not known."))
    return sharing.result


def _shares(strips: Iterable[Strip], way: Plan, floor: BaseGeometry | None = None) -> list[Share]:
    """Each strip divided at its midline. With `floor`, only the parts that lie on it."""
    shares = []
    for strip in strips:
        for half in strip.halves():
            first, second, owner = half.bearer
            rate = (second - first) / (half.high - half.low)
            for part in [half] if floor is None else _floored_parts(half, way, floor):
                low, high, near, far = part
                start, end = (in_plan(first + rate * (across - half.low), across, way) for across in (low, high))
                shares.append(Share(owner, part.area, start, end, (far.first - near.first, far.second - near.second)))
    return shares


def _floored_parts(half: Strip, way: Plan, floor: BaseGeometry) -> list[Strip]:
    parts = polygons(shapely.make_valid(half.polygon(way)).intersection(floor))
    return cut([edge for part in parts for edge in free_edges(part)], way)


def _passed_by(strips: Sequence[Strip], way: Plan, bearers: Sequence[Edge]) -> list[int]:
    """The bearers that a long span of slab runs alongside, which it might as well rest on."""
    long = [strip.polygon(way) for strip in strips if strip.span > _DECK_SPAN]
    alongside = [edge for edge in bearers if sine(normal(edge), way) > 0.9] if long else []
    if not alongside:
        return []
    middles = shapely.centroid(segments(alongside))
    return [alongside[k].owner for k in shapely.STRtree(long).query(middles, "dwithin", SEAT)[0]]


def _worse_for_each(one: list[Share], other: list[Share]) -> list[Share]:
    excess: dict[int, float] = defaultdict(float)
    for sign, shares in ((1, one), (-1, other)):
        for share in shares:
            excess[share.owner] += sign * share.area
    return [s for s in one if excess[s.owner] >= 0] + [s for s in other if excess[s.owner] < 0]


class _Sharing:
    def __init__(self, framing: Framing, ways: Ways) -> None:
        self.seats, self.ways, self.result = framing.seats, ways, Tributaries()
        bars = framing.meetings.bars
        scale = (bars.length / bars.run)[:, None]
        self.axes: list[list[float]] = np.hstack([bars.start[:, :2], bars.along * scale]).tolist()
        self.stacked: dict[int, set[int]] = defaultdict(set)
        for joint in framing.meetings.joints:
            if joint.kind == Kind.RESTS_ON:
                self.stacked[joint.second].add(joint.first)

    def share_bays(self, level: Level) -> None:
        bays = level.layout.bays
        shapely.prepare(level.cover)
        for bay, edges, whole in zip(bays, level.layout.edges, shapely.covers(level.cover, bays), strict=True):
            floor = None if whole else bay.intersection(level.cover)
            if floor is not None and floor.area >= _WHOLE * bay.area:
                floor = None
            if floor is None or polygons(floor):
                self._share_bay(edges, floor, level.bars[0])

    def _share_bay(self, edges: list[Edge], floor: BaseGeometry | None, fallback: int) -> None:
        owners = {edge.owner for edge in edges if edge.owner >= 0}
        near = min(owners, default=fallback)
        self.result.floored |= owners
        # The floor is on the upper of two beams that cross at different levels.
        lower = {i for i in owners if i in self.stacked and self.stacked[i] & owners}
        upper = [edge._replace(owner=FREE) if edge.owner in lower else edge for edge in edges] if lower else edges
        bearers = upper if len(owners - lower) > 1 else edges
        way = set_way(bearers, self.ways)
        ways = [way] if way else short_ways(bearers)
        strips = [cut(bearers, way) for way in ways]
        if any(strip.bearer.owner == FREE for strip in strips[0]):
            strips = [cut(edges, way) for way in ways]
        shares = _shares(strips[0], ways[0], floor)
        if len(ways) > 1:
            once = sum(share.area for share in shares)
            shares = _worse_for_each(shares, _shares(strips[1], ways[1], floor))
            self.result.twice[near] += sum(share.area for share in shares) - once
            if once > _CORNER / 4:
                self.result.notes |= dict.fromkeys(owners, EITHER_WAY)
        for i in () if way else owners:
            self.result.notes.setdefault(i, SHORT_WAY)
        if (span := max((strip.span for strip in strips[0]), default=0.0)) > LONGEST_SPAN:
            self.doubt(
                owners,
                codes.FLOOR_UNCLEAR(
                    f"The floor beside it spans {span / 1000:.1f} m, so beams or walls may be missing."
                ),
            )
        self._add(shares, near)

    def share_overhangs(self, level: Level) -> None:
        pieces = polygons(level.cover.difference(level.layout.enclosed))
        if not pieces:
            return
        bearers = level.layout.bearers
        lines = segments(bearers)
        tree = shapely.STRtree(lines)
        for piece in pieces:
            close = [bearers[k] for k in np.sort(tree.query(piece, "dwithin", SEAT))]
            near = max((edge.owner for edge in close), default=WALL)
            near = near if near >= 0 else level.bars[0]
            set_for = set_way(close, self.ways)
            carried, left = carry(piece, close, set_for)
            for way, strips in carried:
                self._add(_shares(strips, way), near)
                if not set_for:
                    self.doubt(_passed_by(strips, way, close), _OPEN_SIDE)
            for rest in left:
                centre = rest.centroid
                k = int(tree.nearest(centre))
                if rest.area <= _CORNER and lines[k].distance(centre) <= LONGEST_OVERHANG:
                    self._add([Share(bearers[k].owner, rest.area, (centre.x, centre.y), (centre.x, centre.y))], near)
                else:
                    self.result.unassigned[near] += rest.area
                    beside = {bearers[k].owner for k in tree.query(rest, "dwithin", LONGEST_OVERHANG + 10)}
                    self.doubt(
                        beside,
                        codes.FLOOR_UNCLEAR(
                            f"Nothing is found to carry {rest.area / 1e6:.0f} m² of the slab beside it."
                        ),
                    )

    def doubt_open_bays(self, level: Level) -> None:
        """Where a beam runs on beyond the bays, and no slab says whether the floor does too."""
        beams = [edge for edge in level.layout.bearers if edge.owner >= 0]
        lines, floor = segments(beams), level.layout.enclosed.buffer(SEAT)
        shapely.prepare(floor)
        for k in np.flatnonzero(~shapely.covers(floor, lines)):
            i, outside = beams[k].owner, lines[k].difference(floor)
            if outside.length > 2 * SEAT and i in self.result.floored:
                near = (beams[j].owner for j in np.flatnonzero(shapely.dwithin(lines, outside, 1.5 * SEAT)))
                resting = [
                    j for j in near if any(hold.by == By.BEAM and hold.number == i for hold in self.seats[j].holds)
                ]
                name = self.seats[i].bar.name
                self.doubt(
                    [i, *resting],
                    codes.FLOOR_UNCLEAR(f"No bay or slab shows whether there is floor along all of {name}."),
                )

    def doubt(self, owners: Iterable[int], doubt: Cause) -> None:
        for i in owners:
            if i >= 0 and not self.result.doubts[i]:
                self.result.doubts[i].append(doubt)

    def _add(self, shares: Iterable[Share], near: int) -> None:
        for owner, area, start, end, (first, second) in shares:
            if owner < 0:
                (self.result.on_walls if owner == WALL else self.result.unassigned)[near] += area
            elif area > 0 and first + second > 0:
                (x, y, cos, sin), (low, high) = self.axes[owner], self.seats[owner].extent
                a = min(max((start[0] - x) * cos + (start[1] - y) * sin, low), high)
                b = min(max((end[0] - x) * cos + (end[1] - y) * sin, low), high)
                if b < a:
                    a, b, first, second = b, a, second, first
                if b - a < 1:
                    self.result.spots[owner].append((a, area))
                else:
                    scale = 2 * area / (b - a) / (first + second)
                    self.result.patches[owner].append(Patch(a, b, first * scale, second * scale))
