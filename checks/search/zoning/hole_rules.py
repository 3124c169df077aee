"""Rules for the holes in a beam, to issue before any service is routed: any set that keeps to them passes, together.

A zone is a box on the web. It is kept only where its largest hole holds, and smaller ones all over it. The
spacing is then widened until the beam holds with its zones packed more tightly than the rules will allow.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...forces.batch import Holes
from ...formulas.arrays import Array, Index, Mask
from ...model.beam import HELD, Beam
from ...model.cause import Cause
from ...model.occupant import Taken
from ...model.opening import Opening, Shape
from ...model.status import Status
from ..trying.reading_trials import FAIL, PASS, REVIEW, STATUSES
from ..trying.trials import Trials, for_searching
from .zones import Zones, runs_of, why_not, with_one_more

# The heights that are tried, as shares of the depth. Above these, holes need a design of their own.
_ROUND, _RECTANGULAR = (0.7, 0.6, 0.5, 0.4, 0.3), (0.6, 0.5, 0.4, 0.3)
# In steps of 25 mm or an inch: the smallest hole, below which it is a bolt hole, and the pitch of the trials.
_SMALLEST, _PITCH = 2, 4
# Smaller holes are tried at each step of height, up to so many. Rectangles are also tried shorter, by these shares.
_MOST_HEIGHTS, _SHORTER = 16, (0.75, 0.5)
_KEPT_BACK = 0.05  # Of each check at a hole, for the sizes and places between those that are tried.
# The clear spacings that are tried, as multiples of the depth or the longest hole. From 1, no post acts as a strut.
_SPACINGS = (1.0, 1.5, 2.0, 3.0, 5.0)
_WIDER = 1.2  # The spacing that is issued over the one that was tried, for the sets that were not.
_END_ROOM = 0.5  # Of the depth, left at each end for a connection that is not drawn.
_STARTS = 4  # Each packing is tried from this many places, from each end.
# Under P355: the most that a rectangle may be long in high shear, and how far from mid-depth, as a share of the depth,
# a hole in the tallest zone may lie with its Tees still within 2 to 1.
_P355_ASPECT, _P355_OFFSET = 1.5, 0.075
_ASPECT = 2.0


@dataclass(frozen=True, slots=True)
class Zone:
    """A box on the web, as high as its `largest` hole and at its level. A hole must lie wholly inside it.

    It takes the shape of that hole, no longer and no flatter, with its centre within `levels` above mid-depth.
    """

    largest: Opening
    start: float
    end: float
    levels: tuple[float, float] = (-math.inf, math.inf)

    @property
    def aspect(self) -> float:
        """The most that a hole's length may be over its height."""
        return max(self.largest.length / self.largest.height, 1.0)

    def fitted(self, height: float, start: float, upper: bool) -> Opening:
        """The longest hole of some height, as high or as low as it may lie."""
        largest, (low, high) = self.largest, self.levels
        length, play = min(height * self.aspect, largest.length), (largest.height - height) / 2
        level = min(largest.eccentricity + play, high) if upper else max(largest.eccentricity - play, low)
        return Opening(largest.shape, start + length / 2, length, height, level)


@dataclass(frozen=True, slots=True)
class HoleRules:
    """`spacing` is clear, between new holes of any shape. With None, the beam may have only one new hole.

    `status` is the beam's with such holes, and `cause` is why that is not PASS.
    """

    zones: tuple[Zone, ...]
    spacing: float | None
    smallest: float
    status: Status
    cause: Cause | None = None

    @property
    def by_size(self) -> tuple[Zones, ...]:
        """Where the centre of the largest hole of each zone may lie."""
        ranges: dict[Opening, list[tuple[float, float]]] = {}
        for zone in self.zones:
            half = zone.largest.length / 2
            ranges.setdefault(zone.largest, []).append((zone.start + half, zone.end - half))
        return tuple(Zones(size, tuple(own), self.status, cause=self.cause) for size, own in ranges.items())


def hole_rules(beam: Beam, sizes: Sequence[Opening] = ()) -> HoleRules:
    """For some `sizes`, or else the largest that it can take. Amber zones are given only if none passes."""
    search = _Search(beam, sizes)
    for severity in range(search.at_best, FAIL):
        if zones := search.zones(severity):
            first = zones[0].fitted(zones[0].largest.height, zones[0].start, True)
            cause = why_not([with_one_more(beam, first)])[0] if severity == REVIEW else None
            return HoleRules(tuple(zones), search.spacing(zones, severity), search.smallest, STATUSES[severity], cause)
    return HoleRules((), None, search.smallest, Status.FAIL, why_not([beam])[0])


def _usual_sizes(beam: Beam) -> list[Opening]:
    step, aspect = beam.options.display.step, _P355_ASPECT if beam.options.method == "p355" else _ASPECT

    def steps(shares: Sequence[float]) -> list[int]:
        return [n for n in {int(share * beam.section.depth / step + 1e-6) for share in shares} if n >= _SMALLEST]

    circles = [Opening.circle(0.0, n * step) for n in steps(_ROUND)]
    return circles + [Opening.rectangle(0.0, int(aspect * n) * step, n * step) for n in steps(_RECTANGULAR)]


class _Search:
    def __init__(self, beam: Beam, sizes: Sequence[Opening]) -> None:
        self.beam, self.trials, self.step = beam, Trials.of([beam]), beam.options.display.step
        # A lesser hole costs less in lateral buckling than the largest does, and that check is the slowest by far.
        options = replace(beam.options, house=replace(beam.options.house, reserve=_KEPT_BACK))
        held = [
            replace(one, restraint=replace(HELD, casting_stated=True), options=options)
            for one in (beam, *beam.readings)
        ]
        self.held = Trials.of([replace(held[0], readings=tuple(held[1:]))])
        self.at_best = int(self.trials.severity[0])
        if self.at_best > PASS:
            self.trials = Trials.of([for_searching(beam)])
        self.is_choosing = not sizes
        self.sizes = sorted(dict.fromkeys(sizes or _usual_sizes(beam)), key=lambda o: (o.shape, -o.height, -o.length))
        self.smallest = min([_SMALLEST * self.step, *(min(size.length, size.height) for size in self.sizes)])
        self.edges = np.arange(0.0, beam.length, _PITCH * self.step)
        self._severities: dict[Opening, Array] = {}

    def zones(self, severity: int) -> list[Zone]:
        """The largest first. A size that was not asked for needs some play, and to reach further than a larger one."""
        found: list[Zone] = []
        slack = self.beam.section.depth / 2
        for size in self.sizes:
            blank = Zone(size, 0.0, size.length, self._levels(size))
            larger = [zone for zone in found if self.is_choosing and zone.largest.shape is size.shape]
            known = np.zeros(len(self.edges), bool)
            for zone in larger:
                known |= (self.edges >= zone.start) & (self.edges + size.length <= zone.end)
            for first, last in runs_of(known | self._holds(blank, self._has_room(size) & ~known, severity)):
                start, end = float(self.edges[first]), float(self.edges[last]) + size.length
                adds = not any(zone.start - slack <= start and end <= zone.end + slack for zone in larger)
                if adds and (first < last or not self.is_choosing):
                    found.append(replace(blank, start=start, end=end))
        return found

    def _levels(self, size: Opening) -> tuple[float, float]:
        if self.beam.options.method != "p355":
            return -math.inf, math.inf
        step = self.beam.options.display.shift
        offset = _P355_OFFSET * self.beam.section.depth // step * step
        lowest = 0.0 if size.shape is Shape.RECTANGULAR else -offset
        return min(lowest, size.eccentricity), max(offset, size.eccentricity)

    def _has_room(self, size: Opening) -> Mask:
        """Whether the box at each place is clear of the ends and of what occupies the web, and well away from holes."""
        beam, depth = self.beam, self.beam.section.depth
        others = [one for one in beam.web.occupied(depth) if one.kind is not Taken.BESIDE or one.left < 0 < one.right]

        def is_free(start: float) -> bool:
            box = replace(size, x=start + size.length / 2)
            gaps = ((max(old.start - box.end, box.start - old.end), old.length) for old in beam.openings)
            is_apart = all(gap > max(depth, size.length, length) for gap, length in gaps)
            is_within = _END_ROOM * depth <= box.start and box.end <= beam.length - _END_ROOM * depth
            return is_within and is_apart and not any(one.lies_at(box) for one in others)

        return np.array([is_free(start) for start in self.edges.tolist()])

    def _holds(self, zone: Zone, wanted: Mask, severity: int) -> Mask:
        """At each place that is `wanted`, whether every kind of hole holds in a zone that is just long enough."""
        size = zone.largest
        known = self._severities.setdefault(size, np.full(len(self.edges), np.nan))
        rows = np.flatnonzero(wanted & np.isnan(known))
        # An amber zone promises nothing, so its largest hole is enough, and its buckling is left to the full check.
        trials = self.trials if self.at_best == PASS else self.held
        outcomes = trials.judge(*self._placed([zone.fitted(size.height, 0.0, True)], rows))
        known[rows] = np.where(outcomes.accepted, np.maximum(outcomes.severity, self.at_best), np.inf)
        passing = rows = rows[known[rows] == PASS]
        for holes in (list(self._at_the_corners(zone)), list(self._of_every_size(zone))):
            if len(rows):
                outcomes = self.held.judge(*self._placed(holes, rows))
                holds = outcomes.accepted & (outcomes.severity <= self.held.severity[0])
                rows = rows[holds.reshape(len(rows), -1).all(axis=1)]
        known[np.setdiff1d(passing, rows)] = np.inf
        return wanted & (known <= severity)

    def _at_the_corners(self, zone: Zone) -> Iterator[Opening]:
        size = zone.largest
        yield zone.fitted(size.height, 0.0, True)
        for upper in (True, False):
            hole = zone.fitted(self.smallest, 0.0, upper)
            yield from (hole, replace(hole, x=size.length - hole.x))

    def _of_every_size(self, zone: Zone) -> Iterator[Opening]:
        """A smaller hole may be worse: its deeper Tees may be of a worse class, and it has fewer studs over it."""
        size = zone.largest
        count = min(round((size.height - self.smallest) / self.step) + 1, _MOST_HEIGHTS)
        heights = np.linspace(size.height, self.smallest, count).tolist()
        sizes = [(height, 1.0) for height in heights]
        sizes += [] if size.shape is Shape.CIRCULAR else product(heights[::2], _SHORTER)
        for turn, (height, share) in enumerate(sizes):
            top, bottom = zone.fitted(height, 0.0, True), zone.fitted(height, 0.0, False)
            length = max(share * top.length, self.smallest)
            for level in dict.fromkeys((top.eccentricity, size.eccentricity, bottom.eccentricity)):
                x = size.length - length / 2 if turn % 2 else length / 2
                yield replace(top, x=x, length=length, eccentricity=level)

    def _placed(self, holes: Sequence[Opening], rows: Index) -> tuple[Holes, Index]:
        """As trials: each of some holes, moved along to each of some places."""
        placed = Holes.of([(0, hole) for hole in holes]).take(np.tile(np.arange(len(holes)), len(rows)))
        return replace(placed, x=placed.x + np.repeat(self.edges[rows], len(holes))), np.full(len(placed), -1)

    def spacing(self, zones: Sequence[Zone], severity: int) -> float | None:
        unit = max(self.beam.section.depth, *(zone.largest.length for zone in zones))
        least, pitch = self.beam.options.house.least_spacing, 2 * self.step
        for tried in dict.fromkeys(max(times * unit + 1, least) for times in _SPACINGS):
            if self._hold_together(set(self._packings(zones, tried)), severity):
                return pitch * math.ceil(_WIDER * tried / pitch)
        return None

    def _packings(self, zones: Sequence[Zone], gap: float) -> Iterator[tuple[Opening, ...]]:
        """Of each shape with the largest holes that fit, of both in turn, and of small ones."""
        by_shape = [[zone for zone in zones if zone.largest.shape is shape] for shape in Shape]
        by_shape = [own for own in by_shape if own]
        turns = [[own] for own in by_shape] + [by_shape] * (len(by_shape) > 1)
        longest = max(zone.largest.length for zone in zones)
        for shapes, start, backwards in product(turns, range(_STARTS), (False, True)):
            yield _packed(shapes, gap, start / _STARTS * (gap + longest), backwards, None)
        for own, backwards in product(by_shape, (False, True)):
            yield _packed([own], gap, 0.0, backwards, self.smallest)

    def _hold_together(self, sets: set[tuple[Opening, ...]], severity: int) -> bool:
        every = [sorted((*self.beam.openings, *holes), key=lambda hole: hole.x) for holes in sets]
        holes = Holes.of([(row, hole) for row, own in enumerate(every) for hole in own])
        trials = self.trials.having(np.zeros(len(every), np.intp), holes)
        at_holes, overall = trials.exceeded()
        return bool((trials.severity <= severity).all() and not at_holes.any() and not overall.any())


def _packed(
    shapes: Sequence[Sequence[Zone]], gap: float, skip: float, backwards: bool, height: float | None
) -> tuple[Opening, ...]:
    """Holes from one end, each as soon as one fits, and then the largest. The `shapes` are taken in turn."""
    sign, holes = -1.0 if backwards else 1.0, []
    ends = {zone: sorted((sign * zone.start, sign * zone.end)) for own in shapes for zone in own}
    reached = min(start for start, _ in ends.values()) + skip
    while True:
        fitting = []
        for zone in shapes[len(holes) % len(shapes)]:
            hole = zone.fitted(height or zone.largest.height, max(reached, ends[zone][0]), len(holes) % 2 == 0)
            fitting += [hole] if hole.end <= ends[zone][1] + 0.01 else []
        if not fitting:
            return tuple(holes)
        # It waits a little for a larger hole, which costs more than a small one that is sooner.
        soonest = min(hole.start for hole in fitting)
        hole = max((one for one in fitting if one.start <= soonest + skip), key=lambda one: one.height)
        holes.append(replace(hole, x=sign * hole.x))
        reached = hole.end + gap
