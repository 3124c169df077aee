"""A penetration: one hole in one beam, modelled or wanted, with the services in it."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ...checks.model.cause import Cause
from ...checks.model.status import Status, worst
from ...checks.model.words import size_of
from ..inputs.register import Entry, Hole
from .acceptance import Acceptance
from .beams import CheckedBeam, CheckedOpening, Crossing, State
from .crossing_words import OF_CROSSINGS

Change = Literal["new", "same", "moved", "resized", "gone"]
_FEWEST_CELLS = 5  # Like openings in a row make a cellular beam,
_WIDEST_PITCH = 2.5  # if their centres are no further apart than this many of their lengths.
_MOST_LISTED = 12


@dataclass(frozen=True, slots=True)
class Penetration:
    """A service that no opening can clear has a penetration with no `opening`, so that it keeps its number."""

    beam: CheckedBeam = field(repr=False)
    opening: int | None
    crossings: tuple[Crossing, ...] = field(repr=False)
    number: int = 0
    provisional: bool = True  # No register holds its number yet.
    state: State = "requested"
    change: Change = "new"  # Since the register.
    details: tuple[str, ...] = ()  # All that has changed, in sentences: its beam too, and its verdict.
    decision: Acceptance | None = None  # The last, which may have lapsed.
    entry: Entry | None = field(default=None, repr=False)  # As the register has it.

    @property
    def id(self) -> str:
        return f"P{self.number}"

    @property
    def checked(self) -> CheckedOpening | None:
        return None if self.opening is None else self.beam.openings[self.opening]

    @property
    def is_modelled(self) -> bool:
        return self.checked is not None and not self.checked.proposed

    @property
    def is_approved(self) -> bool:
        """Whether an approval stands for it, be it cut or not."""
        return self.state == "approved" or (self.state == "cut" and bool(self.decision and not self.decision.lapsed))

    @property
    def is_declined(self) -> bool:
        """Whether it is a request for a void that its own model rejects. Nothing is checked for such a one."""
        return any(crossing.standing == "rejected" for crossing in self.crossings)

    @property
    def causes(self) -> list[Cause]:
        """What stands against the hole as steel: its own causes, and those of the whole beam."""
        return [] if self.opening is None else causes_at(self.beam, self.opening)

    @property
    def verdict(self) -> Status:
        """What it is once it has been cut."""
        if self.is_declined:
            return Status.NO_OPENINGS
        if self.opening is None:
            return Status.FAIL if self.crossings[0].outcome.is_clash else Status.REVIEW
        return verdict_at(self.beam, self.opening)

    @property
    def status(self) -> Status:
        if self.state == "rejected" and not self.is_declined:
            return Status.FAIL
        is_open = not self.is_declined and not all(crossing.resolved for crossing in self.crossings)
        return worst(self.verdict, Status.REVIEW) if is_open else self.verdict

    @property
    def services(self) -> tuple[str, ...]:
        """Their GlobalIds."""
        return tuple(dict.fromkeys(crossing.service for crossing in self.crossings if crossing.service))

    @property
    def titles(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(crossing.label for crossing in self.crossings))

    @property
    def systems(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(crossing.system for crossing in self.crossings if crossing.system))

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Its start, end, bottom and top."""
        if self.checked is None:
            return self.crossings[0].box
        opening = self.checked.opening
        return opening.start, opening.end, opening.bottom, opening.top

    @property
    def x(self) -> float:
        return self.checked.opening.x if self.checked else self.crossings[0].x

    @property
    def hole(self) -> Hole:
        """As the register would record it."""
        member, (start, end, bottom, top) = self.beam.member, self.box
        axes, opening = member.placement, self.checked and self.checked.opening
        flats, z = opening and opening.stiffener, (bottom + top) / 2
        return Hole.model_construct(
            beam=self.beam.label.strip() or "Unnamed",
            beam_id=member.global_id.strip(),
            beam_ends_mm=tuple(_whole(axes.point(x)) for x in (0.0, member.length)) if axes else (),
            storey=member.storey.strip(),
            section=_section(self.beam),
            place=self.beam.place(self.x),
            centre_mm=_whole(axes.point(self.x, z) if axes else (self.x, 0.0, z)),
            shape=opening.shape.value if opening else "clash",
            length_mm=round(end - start, 1),
            height_mm=round(top - bottom, 1),
            flats_mm=(round(flats.width, 1), round(flats.thickness, 1), float(flats.sides)) if flats else (),
            modelled=self.is_modelled,
            services=_named(self.titles),
            service_ids=_named(self.services),
            systems=_named(self.systems),
            status=self.verdict.value,
        )

    @property
    def stamp(self) -> str:
        """A few letters that change with its place, size, beam or verdict. A decision on paper comes back with them."""
        hole = self.hole
        drawn = self.entry if self.entry and self.change == "same" else hole
        used = self.checked and self.checked.utilisation
        facts = [*drawn.centre_mm, drawn.length_mm, drawn.height_mm, *hole.flats_mm, round(used or 0.0, 2)]
        words = hole.shape, hole.section, hole.status, sorted({cause.code for cause in self.causes})
        return hashlib.sha256(repr(([float(one) for one in facts], words)).encode()).hexdigest()[:8]

    @property
    def description(self) -> str:
        what = size_of(self.checked.opening, self.beam.units) if self.checked else "a clash"
        what = "a rejected request" if self.is_declined else what
        use = f", for {' and '.join(self.titles)}" * bool(self.titles)
        return f"{self.id}: {what} in {self.beam.label}, at {self.beam.place(self.x)}{use}"


def _whole(point: Iterable[float]) -> tuple[float, ...]:
    return tuple(round(value, 0) + 0.0 for value in point)


def _named(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, (text.strip() for text in texts)))


def _section(beam: CheckedBeam) -> str:
    """A name can stay while the steel changes, so the plates are given too."""
    if (section := beam.member.section) is None:
        return ""
    sizes = section.depth, section.top_width, section.web_thickness, section.top_thickness
    return f"{section.name} ({' × '.join(f'{size:.1f}'.removesuffix('.0') for size in sizes)})".strip()


def causes_at(beam: CheckedBeam, number: int) -> list[Cause]:
    """Those that keep an opening from passing once it is cut. A failure that cutting would end is not among them."""
    fails = beam.result is None or beam.result.status is Status.FAIL
    of_all = (c for c in beam.causes if c.opening is None and c.code not in OF_CROSSINGS)
    found = [*beam.openings[number].causes, *(c for c in of_all if fails or c.status is not Status.FAIL)]
    return list({(c.code, c.text): c for c in found if c.status is not Status.PASS}.values())


def verdict_at(beam: CheckedBeam, number: int) -> Status:
    if beam.status is Status.PASS:
        return Status.PASS
    return worst(beam.openings[number].status, *(cause.status for cause in causes_at(beam, number)))


def penetrations_in(beam: CheckedBeam) -> tuple[list[Penetration], list[Penetration]]:
    """As yet without numbers. Then the unused cells of a cellular beam, which as a rule are none."""
    through: dict[int, list[Crossing]] = {}
    found = [Penetration(beam, None, (crossing,)) for crossing in beam.declined]
    for crossing in beam.crossings:
        if crossing.opening is not None and not crossing.outcome.is_blocked:
            through.setdefault(crossing.opening, []).append(crossing)
        elif not crossing.resolved:
            found.append(Penetration(beam, None, (crossing,)))
    idle = set(_cells(beam)) - through.keys()
    found += [Penetration(beam, n, tuple(through.get(n, ()))) for n in range(len(beam.openings)) if n not in idle]
    return found, [Penetration(beam, number, ()) for number in sorted(idle)]


def _cells(beam: CheckedBeam) -> Iterator[int]:
    if len(beam.openings) < _FEWEST_CELLS:
        return
    kinds = [(one.opening.shape, round(one.opening.length, -1), one.proposed) for one in beam.openings]
    (kind, count), *_ = Counter(kinds).most_common(1)
    numbers = [number for number, own in enumerate(kinds) if own == kind]
    pitches = sorted(abs(beam.openings[b].opening.x - beam.openings[a].opening.x) for a, b in pairwise(numbers))
    if count >= _FEWEST_CELLS and not kind[2] and pitches[len(pitches) // 2] <= _WIDEST_PITCH * kind[1]:
        yield from numbers


def numbers_told(penetrations: Iterable[Penetration]) -> str:
    """Such as "P1–P4, P9", which `approve` and `reject` take as it stands."""
    spans: list[list[int]] = []
    for number in sorted({one.number for one in penetrations}):
        if spans and number == spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    told = [f"P{first}" + f"–P{last}" * (last > first) for first, last in spans]
    return ", ".join(told[:_MOST_LISTED]) + " and more" * (len(told) > _MOST_LISTED)
