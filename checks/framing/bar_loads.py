"""Floor areas and reactions, written as the loads of a beam."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..model.loads import AREA, LineLoad, Load, PointLoad
from .patches import Patch
from .seating import Seating

# A force smaller than this is passed on, but not listed.
_NEGLIGIBLE = 1.0


class Reaction(NamedTuple):
    """What lands on a bar at `x`."""

    x: float
    origin: str
    dead: float
    imposed: float
    area: float
    floor: float  # The floor load that the balance follows, whatever loads the bars are given.


def line_loads(case: str, pressure: float, pieces: Sequence[Patch], seat: Seating, origin: str) -> list[Load]:
    if len(pieces) == 1 and pieces[0][:2] == seat.extent and pieces[0].first == pieces[0].last:
        return [LineLoad(case, pressure * pieces[0].first, origin=origin)]
    return [
        LineLoad(case, pressure * first, start, end, None if first == last else pressure * last, origin)
        for start, end, first, last in pieces
    ]


def floor_loads(seat: Seating, pieces: Sequence[Patch], dead: float, imposed: float) -> list[Load]:
    return [
        load
        for case, pressure in (("G", dead), ("Q", imposed))
        if pressure
        for load in line_loads(case, pressure, pieces, seat, f"floor load of {pressure * 1000:g} kN/m²")
    ]


def point_loads(reactions: Sequence[Reaction]) -> list[PointLoad]:
    return [
        PointLoad(case, force, reaction.x, reaction.origin)
        for reaction in sorted(reactions)
        for case, force in (("G", reaction.dead), ("Q", reaction.imposed), (AREA, reaction.area))
        if force
    ]


def with_reactions(
    applied: Sequence[Load], brought: Sequence[LineLoad | PointLoad], gammas: tuple[float, float]
) -> list[Load]:
    """Loads from an analysis, with what other bars bring. A combination takes that too, factored."""
    combinations = dict.fromkeys(load.case for load in applied if load.case not in ("G", "Q"))
    characteristic = [load for load in brought if load.case != AREA]
    loads = [*applied, *characteristic]
    for case in combinations:
        for load in characteristic:
            factor = gammas[load.case == "Q"] if case.startswith("ULS") else 1.0
            loads.append(replace(load, case=case, value=factor * load.value))
    return loads


def listed(seat: Seating, loads: Sequence[Load]) -> tuple[Load, ...]:
    """The loads that matter to the bar itself: not those that go straight into a support."""
    kept = [
        load
        for load in loads
        if not isinstance(load, PointLoad)
        or (abs(load.value) >= _NEGLIGIBLE and all(abs(load.x - hold.x) > 1 for hold in seat.holds))
    ]
    if all(load.case == AREA for load in kept):
        kept.append(LineLoad("G", 0.0, origin="no floor spans onto it"))
    return tuple(kept)
