"""What walls do to a beam besides weigh on it: torque, if they stand clear of its web, and wind. Both are derived.

A wall over the web can bear there, a floor takes the twist of what stands on it, and cladding is held top and bottom.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import shapely

from .. import tolerances as tol
from ..parts import Deck, StandingLoad
from ..supporting.beams import Carrier, SupportedBeam
from ..supporting.settling import Framing
from .standing import LoadPath, Node


class Twist(NamedTuple):
    """A part of a wall. `x` is along the bar, and `offset` to its left."""

    name: str
    x: float
    offset: float
    weight: float


class Torque(NamedTuple):
    """The greatest at a support, unfactored and in N mm, with the part that adds most to it."""

    value: float
    chief: Twist


def torques(
    framing: Framing, load_paths: Mapping[Node, LoadPath], decks: Mapping[int, Sequence[Deck]]
) -> dict[int, Torque]:
    """For each bar that has any. `decks` are those on each."""
    found: dict[int, list[Twist]] = defaultdict(list)
    for (by, k), load_path in load_paths.items():
        if by == Carrier.WALL and (item := framing.structure.standing_loads[k]).upright and not item.skin:
            for i, twist in _twists(item, load_path, framing.beams, decks):
                found[i].append(twist)
    return {
        i: Torque(_at_supports(framing.beams[i], own), max(own, key=lambda one: abs(one.offset) * one.weight))
        for i, own in found.items()
    }


def walls_in_the_wind(framing: Framing, load_paths: Mapping[Node, LoadPath]) -> dict[int, StandingLoad]:
    """For each bar, the tallest wall that runs along it, bears on it or may, and is not stated to be internal."""
    found: dict[int, StandingLoad] = {}
    for (by, k), load_path in load_paths.items():
        if by == Carrier.WALL and (item := framing.structure.standing_loads[k]).upright and not item.indoors:
            for routes, step in zip(load_path.routes, load_path.foot.steps.tolist(), strict=True):
                for i in (route.to[1] for route in routes if route.to[0] == Carrier.BEAM and route.own[1]):
                    bar = framing.beams[i].bar
                    turn = complex(*step) / (complex(*bar.end[:2]) - complex(*bar.start[:2]))
                    if abs(turn.imag) <= tol.WALL_ALONG * abs(turn):
                        found[i] = max(found.get(i, item), item, key=lambda one: one.top - one.bottom)
    return found


def _twists(
    item: StandingLoad, load_path: LoadPath, beams: Sequence[SupportedBeam], decks: Mapping[int, Sequence[Deck]]
) -> Iterator[tuple[int, Twist]]:
    foot, half_thickness = load_path.foot, item.outline.area / max(item.outline.length, 1.0)
    for routes, share, (x, y, z), step in zip(
        load_path.routes, foot.shares.tolist(), foot.points.tolist(), foot.steps.tolist(), strict=True
    ):
        # A route with another point is across a floor, or along the wall.
        for route in (one for one in routes if one.to[0] == Carrier.BEAM and one.own[0] and one.point == (x, y)):
            bar = beams[i := route.to[1]].bar
            axis = complex(*bar.end[:2]) - complex(*bar.start[:2])
            place, turn = (complex(x, y) - complex(*bar.start[:2])) / axis, complex(*step) / axis
            along, offset = place.real * bar.length, place.imag * abs(axis)
            is_aside = abs(turn.imag) <= tol.WALL_ALONG * abs(turn) and abs(offset) > tol.over_mm(half_thickness)
            on_steel = abs(z - bar.at(along)[2]) <= bar.depth / 2 + tol.HEIGHT_GAP
            if is_aside and on_steel and not any(_is_under(deck, x, y, z) for deck in decks.get(i, ())):
                yield i, Twist(item.name, along, offset, (item.most or item.least) * share * route.own[1])


def _is_under(deck: Deck, x: float, y: float, z: float) -> bool:
    underside = deck.bottom + deck.gradient[0] * x + deck.gradient[1] * y
    return deck.slab and underside <= z + tol.TOUCH and deck.outline.dwithin(shapely.Point(x, y), tol.over_mm(0))


def _at_supports(beam: SupportedBeam, twists: Sequence[Twist]) -> float:
    """By the lever rule between its outer supports. One beyond which a wall stands takes all of that."""
    first, last = beam.places[0], beam.places[-1]
    shares = [min(max((one.x - first) / (last - first), 0.0), 1.0) if last > first else 1.0 for one in twists]
    at_last = sum(one.offset * one.weight * share for one, share in zip(twists, shares, strict=True))
    return max(abs(at_last), abs(sum(one.offset * one.weight for one in twists) - at_last))
