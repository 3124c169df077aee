"""One thing for one party to do, and the holes that it is about."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from ....checks.model.status import Status
from ....checks.services.moves import ServiceMove
from ..beams import CheckedBeam
from ..penetrations import Penetration
from ..questions import OpenQuestion

if TYPE_CHECKING:
    pass

Party = Literal["services", "engineer", "fabricator"]
_OFF_ROUND = 0.137  # Keeps the round figures of a grid away from the edges at which rounding could go either way.


@dataclass(frozen=True, slots=True)
class Action:
    """`key` stays the same from one run to the next, for as long as it is the same thing to do."""

    key: str
    party: Party
    owner: str  # Who is asked.
    title: str
    detail: str
    status: Status  # FAIL if a beam is red until it is done.
    penetrations: tuple[Penetration, ...] = field(repr=False)  # Those that it settles.
    beams: tuple[CheckedBeam, ...] = field(repr=False)
    services: tuple[str, ...] = ()  # The GlobalIds of the lengths that are to move.
    move: ServiceMove | None = field(default=None, repr=False)
    question: OpenQuestion | None = field(default=None, repr=False)
    asks_for_holes: bool = False  # To agree with it is to approve its penetrations as they stand.

    @property
    def text(self) -> str:
        return f"{self.title} {self.detail}".strip()


class Hole(NamedTuple):
    """An opening as it is once the services have moved, and the penetrations that it is then for."""

    beam: CheckedBeam  # As it is now.
    after: CheckedBeam
    number: int
    penetrations: tuple[Penetration, ...]
    is_agreed: bool
    waits: bool  # On the move of its service.


def distinct_penetrations(penetrations: Iterable[Penetration]) -> list[Penetration]:
    return sorted({one.number: one for one in penetrations}.values(), key=lambda one: one.number)


def distinct_beams(beams: Iterable[CheckedBeam]) -> tuple[CheckedBeam, ...]:
    return tuple({beam.member.id: beam for beam in beams}.values())


def beam_key(beam: CheckedBeam) -> str:
    """Where the middle of its top is, in tenths of a metre. That outlasts its GlobalId, its section and a flip."""
    if (axes := beam.member.placement) is None:
        return beam.label
    middle = axes.point(beam.member.length / 2, beam.member.depth / 2)
    return ",".join(str(round(value / 100 + _OFF_ROUND)) for value in middle)


def holes_of(beam: CheckedBeam, after: CheckedBeam, own: Sequence[Penetration], leaving: set[str]) -> Iterator[Hole]:
    for number, checked in enumerate(after.openings):
        services = {crossing.service for crossing in after.crossings if crossing.opening == number}
        if after is beam:
            same = [one for one in own if one.opening == number]
        else:
            same = [one for one in own if one.checked and set(one.checked.existing) & set(checked.existing)]
            same = same or [one for one in own if services.intersection(one.services)]
        if not any(one.state == "rejected" and one.checked and one.checked.opening == checked.opening for one in same):
            is_agreed = any(now.is_agreed and now.opening == checked.opening for now in beam.openings)
            is_agreed |= after is beam and beam.is_agreed
            yield Hole(beam, after, number, tuple(same), is_agreed, checked.proposed and bool(services & leaving))
