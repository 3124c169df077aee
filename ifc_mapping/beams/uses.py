"""Signs that a beam has a use which the rules do not cover: a fire rating, or a crane or hoist."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.framing import tolerances as tol
from ..geometry.bodies import Bodies
from ..geometry.errors import Unreadable
from ..schema.entities import Entity, bare, words
from ..schema.properties import Properties, single_values
from .member import Member
from .member_reader import MemberReader

_FIRE = re.compile(
    r"fire[\W_]*(rat(ing|ed)|resist|class|period|protection)|^fr[lr]$|feuerwiderstand|brandwerend|brandklass"
    r"|(r[ée]sistance|stabilit[ée])[\W_]*au[\W_]*feu|resisten\w+[\W_]*al[\W_]*fu",
    re.I,
)
# What is left of a rating that says there is none, without its noughts and punctuation.
_NO_RATING = re.compile(
    r"(rei|ei|rf|sf|r|f|frl)?(h|hrs?|hours?|m|mins?|minutes?)?|n[aor]?|non[e]?|nil|null|false|nv?t|ohne|keine?|nein|geen|nee"
    r"|aucune?|sans|(no[nt]?|un)(fire)?(rat(ed|ing)|required|applicable|protected|defined|set)"
)
_CRANE = re.compile(
    r"crane|(?<!cable[\W_])runway|mono[\W_]*rail|hoist(?![\W_]*way)|gantry[\W_]*(girder|beam|rail)|(lifting|hauling)[\W_]*(beam|gear)"
    r"|\bkran(?!z)|kranbahn|katzbahn|laufkatze|kraan(baan|ligger|rail)|hijsbalk|pont[\W_]*roulant|de[\W_]*roulement"
    r"|\bpalan\b|carrilera|puente[\W_]*gr[uú]a|carroponte",
    re.I,
)
_RAIL = re.compile(r"\W*(rail|schiene)\b", re.I)
# What is named after a crane, and brings no moving load to the beams that it touches. Crane also makes valves.
_BYSTANDERS = ("IfcColumn", "IfcDistributionElement", "IfcWall", "IfcSlab", "IfcRailing", "IfcFooting", "IfcDoor")


class Crane(NamedTuple):
    """A crane, a hoist or a runway, or else a rail, which matters only along the top of a beam."""

    name: str
    corners: Array
    is_rail: bool


def with_uses(beams: Iterable[Member], reader: MemberReader) -> Iterator[Member]:
    """Those of the beams whose own names or properties give either sign."""
    ratings = _Ratings(reader.properties)
    for member in beams:
        element, *parts = (bare(reader.bodies.file.by_id(number)) for number in (member.id, *member.parts))
        own = [element, *parts, *reader.hierarchy.ancestors(element)]
        rating = next(filter(None, map(ratings.of, own)), "")
        named = next(filter(None, (_crane_name(one, reader.properties) for one in own)), "")
        if rating or named:
            yield replace(member, fire_rating=rating, crane=named and f'It is described as "{named}".')


class _Ratings:
    def __init__(self, properties: Properties) -> None:
        self._properties, self._ratings, self._is_of_fire = properties, dict[int, str](), cache(_FIRE.search)

    def of(self, element: Entity) -> str:
        """Any that the element or its type is given."""
        for found in self._properties.sets(element):
            if found.id() not in self._ratings:
                values = single_values(found, lambda name: bool(self._is_of_fire(name)))
                self._ratings[found.id()] = next(filter(None, (_rating(name, one.typed) for name, one in values)), "")
            if rating := self._ratings[found.id()]:
                return rating
        return ""


_is_of_cranes = lru_cache(maxsize=4096)(_CRANE.search)


def _crane_name(element: Entity, properties: Properties) -> str:
    kind = properties.type_of(element)
    names = [words(element, position) for position in (2, 3, 4)] + [words(kind, 2) if kind else ""]
    if element.is_a() == "IfcTransportElement":
        names += [words(element, 8), words(kind, 9) if kind else ""]
    return next(filter(_is_of_cranes, names), "")


def cranes_among(elements: Iterable[Entity], bodies: Bodies, properties: Properties) -> Iterator[Crane]:
    for element in elements:
        name = _crane_name(element, properties)
        is_rail = not name and (element.is_a() == "IfcRail" or bool(_RAIL.match(words(element, 2))))
        if (name or is_rail) and not any(map(element.is_a, _BYSTANDERS)):
            # The framing takes one that cannot be read as a load that cannot be.
            with suppress(Unreadable):
                yield Crane(name or words(element, 2) or "a rail", bodies.corners(element), is_rail)


def under_cranes(beams: Sequence[Member], cranes: Sequence[Crane]) -> dict[int, str]:
    """By its place, a sentence for each straight beam that one of them touches."""
    if not (beams and cranes):
        return {}
    middles = np.array([one.placement.point(one.length / 2) for one in beams if one.placement])
    reach, found = np.array([one.length / 2 + one.depth + tol.PLAN_GAP for one in beams]), {}
    for name, corners, is_rail in cranes:
        apart = np.maximum(corners.min(axis=0) - middles, middles - corners.max(axis=0)).max(axis=1)
        near = np.flatnonzero(apart <= reach).tolist()
        found |= {i: f'It may carry "{name}".' for i in near if _bears_on(corners, beams[i], is_rail)}
    return found


def _bears_on(corners: Array, beam: Member, along_the_top: bool) -> bool:
    assert beam.placement
    local = beam.placement.local(corners)
    low, high = local.min(axis=0), local.max(axis=0)
    shared = np.minimum(high, [beam.length, beam.width / 2, beam.depth / 2])
    shared -= np.maximum(low, [0, -beam.width / 2, -beam.depth / 2])
    if along_the_top:
        return shared[0] > tol.RUNS_ALONG and low[1] < 0 < high[1] and abs(low[2] - beam.depth / 2) <= tol.HEIGHT_GAP
    return bool(shared.min() >= -tol.HEIGHT_GAP)


def _rating(name: str, value: str | float | bool) -> str:
    """Nothing if it says that there is none. Some exporters fill an empty property with its own name."""
    text = ("yes" if value else "") if isinstance(value, bool) else value if isinstance(value, str) else f"{value:g}"
    plain, own_name = (re.sub(r"[\W_0]", "", one).lower() for one in (text, name))
    return "" if _NO_RATING.fullmatch(plain) or plain == own_name else text.strip()
