"""What may be cut from each beam and welded to it, or else why the beam cannot be settled in that way."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from ...checks.judging.codes import NO_FLATS_OFFERED
from ...checks.judging.engine import check_beams
from ...checks.judging.premises import unsettled
from ...checks.model.beam import Beam
from ...checks.model.flats import Flat, flats_of, is_modelled
from ...checks.model.opening import Opening
from ...checks.model.status import Status, worst
from ...checks.model.words import counted, size_of
from ...checks.search.curing.cures import Cures
from ...checks.search.curing.plan import Plan, welding
from ...checks.search.curing.site_work import order_of_work
from ...checks.search.trying.making import anchored, clash_of, with_corners
from ..inputs.settings.reading import BeamSettings
from ..results import codes
from ..results.beams import CheckedBeam, CheckedOpening, checked_openings
from ..results.floor_plan import FloorPlan
from ..results.penetrations import verdict_at
from ..results.uses import use_of

_BLOCKED = {code.name for code in (codes.HITS_FLANGE, codes.HITS_STEELWORK, codes.RUNS_ALONG, codes.TOO_CLOSE)}
_UNSURE = {codes.CROSSING_UNSURE.name, codes.STRAY_SOLID.name}
_MOST_TOLD = 4


@dataclass(frozen=True, slots=True)
class CutBeam:
    """A beam that passes, or is approved, with these `openings`.

    The numbers, from 0, say which are new and which get new flats.
    """

    beam: CheckedBeam
    openings: tuple[Opening, ...]
    cut: tuple[int, ...] = ()
    welded: tuple[int, ...] = ()

    @property
    def steel(self) -> Beam:
        assert self.beam.result
        return replace(self.beam.result.given, openings=self.openings)

    @property
    def new_openings(self) -> tuple[Opening, ...]:
        return tuple(self.openings[number] for number in self.cut)

    @property
    def stiffened(self) -> tuple[Opening, ...]:
        return tuple(self.openings[number] for number in self.welded)

    @property
    def flats(self) -> list[Flat]:
        """The new ones."""
        return flats_of(self.steel, self.stiffened)

    def services(self, number: int) -> str:
        return ", ".join(dict.fromkeys(c.label for c in self.beam.crossings if c.opening == number))

    @property
    def description(self) -> str:
        told = []
        for number in sorted({*self.cut, *self.welded}):
            opening = self.openings[number]
            steps = [f"cut {size_of(opening, self.beam.units)} for {self.services(number)}"] * (number in self.cut)
            steps += [f"weld {welding(opening, self.beam.units)}"] if number in self.welded else []
            name = self.beam.openings[number].penetration or f"Opening {number + 1}"
            told.append(f"{name}, at {self.beam.member.ruler.place(opening.x)}: {'; '.join(steps)}.")
        return " ".join([*told, self.order_of_work]).strip()

    @property
    def order_of_work(self) -> str:
        return order_of_work(self.steel) if self.welded else ""


@dataclass(frozen=True, slots=True)
class Unsettled:
    beam: CheckedBeam
    reason: str


def orders_for(
    beam: CheckedBeam, settings: BeamSettings, plan: FloorPlan, approved_only: bool
) -> Iterator[CutBeam | Unsettled]:
    """The work that may be done on a beam, and why it is not settled by that, if it is not."""
    held = {n: why for n in range(len(beam.openings)) if (why := _held_back(beam, n, plan, approved_only))}
    left = [*held.values(), *(cause.text for cause in beam.causes if cause.code in _BLOCKED)]
    if beam.result is None:
        yield Unsettled(beam, " ".join(left[:1]) or _why_not(beam))
        return
    rest = _without(beam, held) if held else beam
    cure = rest.fabricators_plan
    if approved_only or any(cause.code in _UNSURE for cause in beam.causes):
        cure = None
    wanting = [n for n, one in enumerate(rest.openings) if not one.is_agreed and verdict_at(rest, n) is not Status.PASS]
    if wanting and cure is None:
        # A hole that passes still waits, while its beam does not: the beam may have yet to change.
        left.append(_why_not(rest))
        rest = _without(rest, [n for n, one in enumerate(rest.openings) if one.proposed and not one.is_agreed])
    order = _order(rest, cure, settings, approved_only or (bool(wanting) and cure is None))
    if isinstance(order, Unsettled):
        left.append(order.reason)
    elif order.cut or order.welded or not left:
        yield order
    if left:
        yield Unsettled(beam, " ".join(list(dict.fromkeys(left))[:_MOST_TOLD]))


def _held_back(beam: CheckedBeam, number: int, plan: FloorPlan, approved_only: bool) -> str:
    """Why an opening may not be cut, whatever its verdict."""
    checked, after = beam.openings[number], plan.after.get(beam.member.id, beam)
    if checked.state == "rejected":
        return f"{checked.penetration} is rejected."
    if not checked.proposed or checked.is_agreed:
        return ""
    if moving := [one.label for one in beam.crossings if one.opening == number and one.service in plan.leaving]:
        told = f"{checked.penetration} is not cut, as {moving[0]} has to move."
        return " ".join([told, *_of_welding(beam)])
    if not any(one.opening == checked.opening for one in after.openings):
        return f"{checked.penetration} is not cut, as it will change when a service beside it moves."
    return f"{checked.penetration} is not approved." if approved_only else ""


def _without(beam: CheckedBeam, numbers: Collection[int]) -> CheckedBeam:
    """Checked again with some proposals left uncut. Any modelled openings that they would take in stay as they are."""
    assert beam.result
    kept: list[tuple[int | None, CheckedOpening]] = []
    for number, checked in enumerate(beam.openings):
        if number in numbers and checked.proposed:
            assert beam.as_modelled
            marks = {"penetration": checked.penetration, "state": checked.state}
            kept += [(None, replace(beam.as_modelled.openings[old], **marks)) for old in checked.existing]
        else:
            kept.append((number, checked))
    if [number for number, _ in kept] == list(range(len(beam.openings))):
        return replace(beam, _cures=Cures)
    given = replace(beam.result.given, openings=tuple(checked.opening for _, checked in kept))
    places: dict[int | None, int] = {number: place for place, (number, _) in enumerate(kept) if number is not None}
    crossings = tuple(replace(one, opening=places.get(one.opening)) for one in beam.crossings)
    if not kept:
        return replace(beam, openings=(), crossings=crossings, _cures=Cures)
    (result,) = check_beams([given])
    openings = tuple(
        replace(checked, status=now.status, utilisation=now.utilisation, governing=now.governing, causes=now.causes)
        for (_, checked), now in zip(kept, checked_openings(result), strict=True)
    )
    # What is known of the beam apart from its check still holds.
    causes = (*result.causes, *(c for c in beam.causes if c.code in _UNSURE or c in unsettled(beam.grounds)))
    status = worst(result.status, *(cause.status for cause in causes))
    return replace(
        beam, status=status, causes=causes, openings=openings, crossings=crossings, result=result, _cures=Cures
    )


def _order(beam: CheckedBeam, plan: Plan | None, settings: BeamSettings, agreed_only: bool) -> CutBeam | Unsettled:
    assert beam.result
    given = beam.result.given
    openings = list(plan.openings if plan else given.openings if beam.openings else ())
    cut = tuple(number for number, checked in enumerate(beam.openings) if checked.proposed)
    welded = []
    for number, (checked, opening) in enumerate(zip(beam.openings, openings, strict=True)):
        drawn = [flat for old in checked.existing if (flat := beam.member.openings[old].stiffener)]
        if drawn and (checked.proposed or not is_modelled(opening.stiffener, drawn[0])):
            return Unsettled(beam, f"The flats that are modelled at opening {number + 1} would have to be changed.")
        if checked.proposed:
            crossings = [crossing for crossing in beam.crossings if crossing.opening == number]
            use = use_of(beam.member, settings.services, crossings, checked.existing, True)
            openings[number] = with_corners(opening, use, given)
        if opening.stiffener and not drawn and checked.state != "rejected" and (checked.is_agreed or not agreed_only):
            welded.append(number)
    order = CutBeam(beam, anchored(given, openings, welded), cut, tuple(welded))
    clash = clash_of(order.steel, order.cut, order.welded, beam.member.ruler)
    return Unsettled(beam, clash) if clash else order


def _of_welding(beam: CheckedBeam) -> list[str]:
    return [cause.text for cause in beam.causes if cause.code == NO_FLATS_OFFERED.name]


def _why_not(beam: CheckedBeam) -> str:
    """The first cause that cutting a hole does not answer, and what would help."""
    others = [
        c for c in beam.causes if c.code not in (codes.NEEDS_OPENING.name, codes.TIGHT.name, *_BLOCKED)
    ] or beam.causes
    first = max(others, key=lambda cause: cause.status.severity)
    waiting = sum(opening.proposed and not opening.is_agreed for opening in beam.openings)
    told = [first.text] + [f"So {counted(waiting, 'proposed opening')} stayed uncut."] * bool(waiting)
    told += _of_welding(beam)
    return " ".join(
        told + [f"Its best plan needs more than cutting and welding. {p.description}" for p in beam.plans[:1]]
    )
