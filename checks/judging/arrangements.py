"""The arrangements of load that a beam may see, whatever their size: uniform, at points, and with hogging ends."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import pairwise, product
from typing import NamedTuple

from ..model.beam import HELD, Beam, Support
from ..model.cause import About, Cause
from ..model.loads import Applied, EndMoment, LineLoad, PointLoad
from ..model.slab import Slab
from ..model.steel import Grade

CLEAR = 0.5  # A point load whose place is not known stays this many depths from any opening.
_STRONGER = Grade.of("S355")  # A beam of no known grade may be this, and so carry more on a web that buckles no later.
_MOST_POINTS, _GRID = 8, 20
_SAME_PLACE = 10.4  # Loads that land this near to each other are one.
_UNIT = 1e3  # The point load that goes with a line load of 1.
# With one end fixed, and with both: the share of fixity at which hogging equals sagging, so the shear is greatest.
_BALANCED = (12 - 8 * math.sqrt(2), 0.75)


class Kind(StrEnum):
    """Each is a clause that can follow "if"."""

    UNIFORM = "the load is uniform"
    PEAKED = "its floor spans both ways"
    LANDING = "the load comes from the members that land on it"
    ANYWHERE = "it carries a point load clear of its openings"
    HOGGING = "its ends are fixed"
    SWAY = "it is part of a moment frame that sways"


class Arrangement(NamedTuple):
    kind: Kind
    name: str
    loads: tuple[Applied, ...]


class Rig(NamedTuple):
    """A beam on one set of supports, with no loads. It is held sideways, since it can then carry the most."""

    beam: Beam
    arrangements: tuple[Arrangement, ...]
    supposed: bool  # It has a slab or a grade that the beam is not known to have.


def rigs(beam: Beam, everywhere: bool = False) -> list[Rig]:
    """With `everywhere`, the arrangements hold wherever its openings are put."""
    unsure = {doubt.about for reading in (beam, *beam.readings) for doubt in reading.doubts if isinstance(doubt, Cause)}
    known = beam.framing_known and unsure <= {About.OTHER}
    readings = (beam, *beam.readings)
    held = dict.fromkeys((one.supports, slab) for one in readings for slab in _slabs(one.slab, beam))
    # No joint is quite rigid, so an end that is fixed is also taken as one that only may be.
    spans = [(supports, slab) for supports, slab in held if len(supports) > 1]
    held |= dict.fromkeys((tuple(replace(one, fixed=False) for one in supports), slab) for supports, slab in spans)
    first, last = (beam.may_be_fixed[end] or any(supports[end].fixed for supports, _ in spans) for end in (0, -1))
    if About.FORCES in unsure:
        held |= dict.fromkeys(product(_if_a_support_was_missed(beam), _slabs(beam.slab, beam)))
    points = {load.x for reading in readings for load in reading.loads if isinstance(load, PointLoad)}
    landings = _distinct([*beam.landings, *points])
    unloaded = replace(
        beam,
        restraint=HELD,
        may_be_fixed=(first, last),
        may_buckle=any(map(_may_buckle, readings)),
        web=replace(beam.web, most_use=1.0),
        against_statement=None,
        possible_slab=None,
        **dict.fromkeys(("loads", "landings", "doubts", "readings", "choices"), ()),
    )
    result = []
    for (supports, slab), steel in product(held, [beam.steel] if beam.grade_known else [beam.steel, _STRONGER]):
        bare = replace(unloaded, supports=supports, slab=slab, steel=steel)
        anywhere = [] if known else _grid(bare) if everywhere else _beside_openings(bare)
        arrangements = _arrangements(bare, _off_supports(bare, landings), _off_supports(bare, anywhere))
        result.append(Rig(bare, tuple(arrangements), steel is not beam.steel or bool(slab and slab.supposed)))
    return result


def _distinct(places: Sequence[float]) -> list[float]:
    """In order, with the middle of those that lie together. Rounding would depend on which end the beam starts at."""
    groups: list[list[float]] = []
    for x in sorted(places):
        if not groups or x - groups[-1][-1] > _SAME_PLACE:
            groups.append([])
        groups[-1].append(x)
    return [round((group[0] + group[-1]) / 2, 1) for group in groups]


def _slabs(stated: Slab | None, beam: Beam) -> list[Slab | None]:
    """Each that a beam may act with. Unless it is propped, it is also bare steel while its slab is cast."""
    if stated is None:
        if (possible := beam.possible_slab) is None:
            return [None]
        thin = Slab.strongest(0.0, possible.widths).narrowed(possible.narrowings)
        return [None, possible] if beam.slab_drawn else [None, thin, possible]
    studded = stated.with_each_stud(beam.options.method)
    cast: list[Slab | None] = [replace(slab, propped=True) for one in studded for slab in one.decks]
    return cast if stated.propped else [*cast, None]


def _may_buckle(beam: Beam) -> bool:
    may_hog = len(beam.stretches) > 1 or len(beam.supports) == 1 or any(beam.may_be_fixed)
    may_hog = may_hog or any(support.fixed for support in beam.supports)
    return beam.restraint.top is not None or (may_hog and beam.restraint.bottom is not None)


def _if_a_support_was_missed(beam: Beam) -> Iterator[tuple[Support, ...]]:
    """A span between its ends alone, and with one more support in the middle of its longest stretch."""
    (start, end), (a, b) = beam.extent, max(beam.stretches, key=lambda stretch: stretch[1] - stretch[0])
    if [support.x for support in beam.supports] != [start, end]:
        yield Support(start), Support(end)
    middle = (a + b) / 2
    if b - a > 20 * beam.section.depth:
        near = min(_beside_openings(beam), key=lambda x: abs(x - middle), default=middle)
        over = any(o.start - beam.section.depth < middle < o.end + beam.section.depth for o in beam.openings)
        yield tuple(sorted((*beam.supports, Support(near if over else middle)), key=lambda support: support.x))


def _off_supports(beam: Beam, places: Sequence[float]) -> list[float]:
    (start, end), near = beam.extent, beam.section.depth / 2
    return [x for x in places if start <= x <= end and all(abs(x - support.x) > near for support in beam.supports)]


def _grid(beam: Beam) -> list[float]:
    return [a + (b - a) * i / _GRID for a, b in beam.stretches for i in range(_GRID + 1)]


def _beside_openings(beam: Beam) -> list[float]:
    """The places nearest to each side of each opening: the middle of a post, where that is narrow."""
    if not (openings := beam.openings):
        return []
    clear = CLEAR * beam.section.depth
    places = [openings[0].start - clear]
    for first, second in pairwise(openings):
        narrow = second.start - first.end < 3 * clear
        places += [(first.end + second.start) / 2] if narrow else [first.end + clear, second.start - clear]
    places = _off_supports(beam, [*places, openings[-1].end + clear])
    return _some(places) + [tip for tip, free in zip(beam.extent, beam.overhangs, strict=True) if free]


def _some(places: Sequence[float]) -> list[float]:
    """At most a few, evenly, with the first and the last."""
    step = max((len(places) - 1) / (_MOST_POINTS - 1), 1.0)
    return [places[round(i * step)] for i in range(math.floor((len(places) - 1) / step + 1e-9) + 1)]


def _arrangements(beam: Beam, landings: list[float], anywhere: list[float]) -> Iterator[Arrangement]:
    uniform = (LineLoad("ULS", 1.0),)
    yield Arrangement(Kind.UNIFORM, "uniform", uniform)
    for number, (start, end) in enumerate(beam.stretches if len(beam.stretches) > 1 else (), 1):
        yield Arrangement(Kind.UNIFORM, f"uniform on span {number}", (LineLoad("ULS", 1.0, start, end),))
    if beam.two_way_floor:
        yield Arrangement(Kind.PEAKED, "triangular", tuple(_triangles(beam)))
    together = tuple(PointLoad("ULS", _UNIT, x) for x in landings)
    if len(together) > 1:
        yield Arrangement(Kind.LANDING, "equal loads at every landing", together)
    for kind, places in ((Kind.LANDING, _some(landings)), (Kind.ANYWHERE, anywhere)):
        for x in places:
            yield Arrangement(kind, f"a load at {beam.options.display.distance(x)}", (PointLoad("ULS", _UNIT, x),))
    ends = [
        at_start
        for at_start, may, support, free in zip(
            (True, False), beam.may_be_fixed, (beam.supports[0], beam.supports[-1]), beam.overhangs, strict=True
        )
        if may and not (support.fixed or free)
    ]
    for fixed in [[end] for end in ends] + [ends] if len(ends) > 1 else [ends] * len(ends):
        which = "both ends" if len(fixed) > 1 else "its start" if fixed[0] else "its end"
        yield Arrangement(Kind.HOGGING, f"uniform, with {which} fixed", _with_fixed_ends(beam, uniform, fixed))
        partly = _with_fixed_ends(beam, uniform, fixed, _BALANCED[len(fixed) - 1])
        yield Arrangement(Kind.HOGGING, f"uniform, with {which} partly fixed", partly)
    for sign, towards in ((1, "its start"), (-1, "its end")) if beam.may_sway else ():
        moments = tuple(EndMoment("ULS", sign * (1 if at_start else -1) * _UNIT**2, at_start) for at_start in ends)
        if moments:
            yield Arrangement(Kind.SWAY, f"sway towards {towards}", moments)
    if ends and together:
        yield Arrangement(
            Kind.HOGGING, "loads at every landing, with fixed ends", _with_fixed_ends(beam, together, ends)
        )


def _triangles(beam: Beam) -> Iterator[LineLoad]:
    for start, end in beam.stretches:
        yield LineLoad("ULS", 0.0, start, (start + end) / 2, 2.0)
        yield LineLoad("ULS", 2.0, (start + end) / 2, end, 0.0)


def _with_fixed_ends(
    beam: Beam, loads: tuple[Applied, ...], ends: list[bool], share: float = 1.0
) -> tuple[Applied, ...]:
    """With a share of the moments that would fix the start (True) or the end of the outer spans."""
    moments = []
    for at_start in ends:
        start, end = beam.stretches[0 if at_start else -1]
        span, own, other = end - start, 0.0, 0.0
        for load in loads:
            if isinstance(load, LineLoad):
                own, other = own + load.value * span**2 / 12, other + load.value * span**2 / 12
            elif isinstance(load, PointLoad) and start < load.x < end:
                near = load.x - start if at_start else end - load.x
                product = load.value * near * (span - near) / span**2
                own, other = own + product * (span - near), other + product * near
        far_end_turns = len(ends) == 1 and len(beam.stretches) == 1
        moments.append(EndMoment("ULS", share * (own + other / 2 * far_end_turns), at_start))
    return (*loads, *moments)
