"""Carry loads down through the frame, from the floor to the columns and walls."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model.cause import Cause
from ..model.loads import AREA, LineLoad, Load, MemberForces, PointLoad
from . import codes
from .bar_loads import Reaction, floor_loads, line_loads, listed, point_loads, with_reactions
from .patches import simplified
from .reactions import reactions_to, support_forces
from .seating import By, Hold, Seating
from .settling import Framing
from .tributary import Tributaries


class Loading(NamedTuple):
    """What is known of a bar's loads beforehand."""

    floor: tuple[float, float] | None = None  # The dead and imposed load on its floor, in N/mm².
    given: tuple[Load, ...] = ()  # If it has these, they are all of its loads.
    applied: tuple[Load, ...] | None = None  # From an analysis: in place of its floor, but not of what it carries.
    gamma_g: float = 1.35
    gamma_q: float = 1.5
    doubtful: bool = False  # The given loads may be incomplete.


@dataclass(frozen=True, slots=True)
class Balance:
    """The dead and imposed floor load in N, unfactored and on every span. The first is the sum of the next three."""

    put_on: float
    at_columns: float
    at_walls: float
    unassigned: float  # Slab that nothing carries, and the ends of beams that nothing in the model supports.
    counted_twice: float  # The part of `put_on` that comes from taking nearly square bays both ways.

    @property
    def taken_off(self) -> float:
        return self.at_columns + self.at_walls


class Derived(NamedTuple):
    """A bar's loads from the floor and from other bars, without its own weight. Cases are G, Q and AREA."""

    loads: tuple[Load, ...]
    doubts: tuple[Cause, ...]


@dataclass(slots=True)
class _Burden:
    """What has come down onto a bar so far."""

    reactions: list[Reaction] = field(default_factory=list)
    riders: list[LineLoad] = field(default_factory=list)
    doubts: list[Cause] = field(default_factory=list)
    loaded: bool = False


def take_down(
    framing: Framing, floors: Tributaries, loadings: Sequence[Loading], slabbed: set[int]
) -> tuple[dict[int, Derived], Balance]:
    """The loads of each bar that the floor loads reach. `slabbed` are those with a slab on them in the model."""
    takedown = _Takedown(framing, floors, loadings, slabbed)
    order = _from_the_top(framing)
    takedown.doubt_rings(order)
    for i in order:
        takedown.pass_on(i)
    return takedown.derived, takedown.balance()


def _from_the_top(framing: Framing) -> list[int]:
    """The bars, each before those that carry it. A ring of bars that carry each other is cut anywhere."""
    seats, seen, order = framing.seats, set(), []
    for root in framing.meetings.members.tolist():
        stack = [(root, False)]
        while stack:
            i, finished = stack.pop()
            if finished:
                order.append(i)
            elif i not in seen:
                seen.add(i)
                stack += [(i, True), *((hold.number, False) for hold in seats[i].holds if hold.by == By.BEAM)]
    return order[::-1]


class _Takedown:
    def __init__(self, framing: Framing, floors: Tributaries, loadings: Sequence[Loading], slabbed: set[int]) -> None:
        self.seats, self.floors, self.loadings, self.slabbed = framing.seats, floors, loadings, slabbed
        self.bracing: list[bool] = framing.meetings.bars.bracing.tolist()
        self.burdens: dict[int, _Burden] = defaultdict(_Burden)
        self.derived: dict[int, Derived] = {}
        self.done: set[int] = set()
        self.put_on, self.taken_off = 0.0, dict.fromkeys(By, 0.0)
        for rider in framing.meetings.riders:
            bar = self.seats[rider.bar].bar
            load = LineLoad("G", bar.weight, rider.start, rider.end, origin=f"weight of {bar.name}")
            self.burdens[rider.host].riders.append(load)
            if loadings[rider.bar].given:
                self.burdens[rider.host].doubts.append(
                    codes.UNWEIGHED_LOAD(f"The loads given for {bar.name}, which it carries, are left out.")
                )
        for i in framing.meetings.members.tolist():
            self.burdens[i].doubts += [*self.seats[i].burdens, *floors.doubts.get(i, ())]

    def doubt_rings(self, order: Sequence[int]) -> None:
        """A bar that comes before one that it carries never gets that reaction."""
        rank = {i: k for k, i in enumerate(order)}
        for i in order:
            for hold in self.seats[i].holds:
                if hold.by == By.BEAM and rank[hold.number] < rank[i]:
                    name = self.seats[i].bar.name
                    self.burdens[hold.number].doubts.append(
                        codes.WHO_CARRIES_WHOM(f"It carries {name} and, through other beams, rests on it.")
                    )

    def pass_on(self, i: int) -> None:
        seat, loading, burden = self.seats[i], self.loadings[i], self.burdens.pop(i)
        self.done.add(i)
        pieces = simplified(self.floors.patches[i], *seat.extent) if i in self.floors.patches else []
        spots, (dead, imposed) = self.floors.spots.get(i, ()), loading.floor or (0.0, 0.0)
        self.put_on += (dead + imposed) * (sum(piece.area for piece in pieces) + sum(area for _, area in spots))
        points = burden.reactions + [
            Reaction(x, "corner of the floor", dead * area, imposed * area, area, (dead + imposed) * area)
            for x, area in spots
        ]
        areas = line_loads(AREA, 1.0, pieces, seat, "floor area")
        direct = reactions_to(seat, areas)
        area, floor = direct, [(dead + imposed) * force for force in direct]
        if points:
            area = reactions_to(seat, areas + [PointLoad(AREA, point.area, point.x) for point in points])
            brought = reactions_to(seat, [PointLoad("", point.floor, point.x) for point in points])
            floor = [a + b for a, b in zip(floor, brought, strict=True)]

        gammas = loading.gamma_g, loading.gamma_q
        if loading.applied is None:
            loaded = loading.floor is not None and (i in self.floors.floored or burden.loaded)
            loads = [*areas, *floor_loads(seat, pieces, dead, imposed), *point_loads(points), *burden.riders]
        else:
            loaded = bool(loading.applied) or burden.loaded
            loads = with_reactions(loading.applied, [*point_loads(burden.reactions), *burden.riders], gammas)
        if loaded and not loading.given:
            self.derived[i] = Derived(listed(seat, loads), tuple(dict.fromkeys(burden.doubts)))
        loaded |= bool(loading.given)
        dead_forces, most, least = support_forces(seat, loading.given or loads, *gammas)
        doubt = self._doubt(i, loaded, burden, bool(pieces))
        for k, hold in enumerate(seat.holds):
            reaction = Reaction(
                hold.carrier_x, f"reaction of {seat.bar.name}", dead_forces[k], most[k], area[k], floor[k]
            )
            lifts = dead_forces[k] + loading.gamma_q * least[k] < -1000
            self._land(seat, hold, reaction, loaded or burden.loaded, doubt, lifts)

    def _doubt(self, i: int, loaded: bool, burden: _Burden, under_floor: bool) -> tuple[str, bool]:
        """Why the bar's reactions cannot be trusted, and whether that holds even for a carrier with a slab on it."""
        seat, loading = self.seats[i], self.loadings[i]
        tabulated = any(isinstance(load, MemberForces) for load in loading.given)
        if self.bracing[i] and not loading.given:
            return "", False
        if loading.doubtful or (burden.doubts and not loading.given):
            return "whose loads are in doubt", True
        if not loaded and loading.applied is None:
            return "whose loads are not known", under_floor or burden.loaded or seat.steep
        return ("whose supports are unclear", True) if seat.doubts and not tabulated else ("", False)

    def _land(
        self, seat: Seating, hold: Hold, reaction: Reaction, loaded: bool, doubt: tuple[str, bool], lifts: bool
    ) -> None:
        if hold.by != By.BEAM:
            self.taken_off[hold.by] += reaction.floor
            return
        if hold.number in self.done:
            self.taken_off[By.NOTHING] += reaction.floor
            return
        burden, (why, always) = self.burdens[hold.number], doubt
        burden.reactions.append(reaction)
        burden.loaded |= loaded
        if why and (always or hold.number not in self.slabbed):
            burden.doubts.append(codes.CARRIED_BEAM_IN_DOUBT(f"It carries {seat.bar.name}, {why}."))
        if lifts:
            burden.doubts.append(
                codes.UPLIFT(f"It has to hold down {seat.bar.name}, and is not checked for the uplift.")
            )

    def balance(self) -> Balance:
        def load_on(areas: dict[int, float]) -> float:
            return sum(sum(self.loadings[i].floor or ()) * area for i, area in areas.items())

        floors, off = self.floors, self.taken_off
        on_walls, unassigned = load_on(floors.on_walls), load_on(floors.unassigned)
        return Balance(
            self.put_on + on_walls + unassigned,
            off[By.COLUMN],
            off[By.WALL] + on_walls,
            off[By.NOTHING] + unassigned,
            load_on(floors.twice),
        )
