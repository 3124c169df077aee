"""Put together what was read, checked and crossed into one verdict for each beam."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...checks.judging.beam_result import BeamResult
from ...checks.judging.premises import unsettled
from ...checks.model.cause import Cause
from ...checks.model.grid import Ruler
from ...checks.model.opening import Opening
from ...checks.model.status import Status, worst
from ...checks.model.units import Units
from ...checks.services.proposals import Placed
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.structure_files import step_id
from ..results import codes
from ..results.beams import CheckedBeam, CheckedOpening, Crossing, checked_openings
from ..results.crossing_words import CROSSING_CODES, describe
from .crossing.meeting import Crossed
from .loading.beam_readings import LoadedBeam

_MOST_CROSSINGS_TOLD = 5
_FROM_THE_START = re.compile(r"opening (\d{1,6}) \(x = -?[\d.]+ (?:m|ft)\)")


def checked_beam(
    member: Member,
    crossed: Crossed,
    loaded: LoadedBeam | Cause | None,
    modelled: BeamResult | Cause | None,
    proposed: BeamResult | Cause | None,
) -> CheckedBeam:
    """From its results as `modelled` and as `proposed`. A cause stands for one that could not be had."""
    beam = _checked(member, loaded, modelled) if member.openings else _without_openings(member)
    if crossed.crossings or crossed.unsure:
        beam = _with_crossings(beam, crossed, _checked(member, loaded, proposed) if crossed.has_proposals else None)
    return replace(beam, assumptions=(*beam.assumptions, *crossed.notes)) if crossed.notes else beam


def lost_beam(number: int, units: Units) -> CheckedBeam:
    member = Member(number, "", "IfcBeam", f"#{step_id(number)}", ruler=Ruler.bare(units))
    return _not_checked(member, codes.LOST_TO_DAMAGE("Its own line in the file cannot be read."))


def _checked(member: Member, loaded: LoadedBeam | Cause | None, result: BeamResult | Cause | None) -> CheckedBeam:
    if not (isinstance(loaded, LoadedBeam) and isinstance(result, BeamResult)):
        return _not_checked(member, next(one for one in (member.obstacle, loaded, result) if isinstance(one, Cause)))
    located = partial(_located, member, result.beam.openings)
    openings = tuple(
        replace(opening, causes=located(opening.causes)) if opening.causes else opening
        for opening in checked_openings(result)
    )
    is_too_weak = result.status is Status.FAIL and (result.utilisation or 0.0) > 1 and not result.is_assumed
    causes = (*located(result.causes), *loaded.if_too_weak * is_too_weak, *loaded.remarks)
    if result.status is Status.PASS and (left := unsettled(loaded.grounds)):
        return CheckedBeam(member, Status.REVIEW, (*left, *causes), openings, (), result, grounds=loaded.grounds)
    source = "assumed" if result.is_assumed else loaded.load_source
    return CheckedBeam(
        member, result.status, causes, openings, (), result, None, source, loaded.notes, grounds=loaded.grounds
    )


def _located(member: Member, openings: Sequence[Opening], causes: Sequence[Cause]) -> tuple[Cause, ...]:
    """The rules place an opening from the start of its beam, which nobody can see in a model."""

    def place(found: re.Match[str]) -> str:
        number = int(found[1]) - 1
        return found[0] if number >= len(openings) else f"opening {found[1]} ({member.ruler.place(openings[number].x)})"

    return tuple(replace(c, text=_FROM_THE_START.sub(place, c.text)) for c in causes)


def _not_checked(member: Member, obstacle: Cause) -> CheckedBeam:
    openings = tuple(
        CheckedOpening(opening, Status.NOT_CHECKED, causes=(obstacle,), existing=(number,))
        for number, opening in enumerate(member.openings)
    )
    return CheckedBeam(member, Status.NOT_CHECKED, (obstacle, *member.doubts), openings)


def _without_openings(member: Member) -> CheckedBeam:
    if member.obstacle and member.has_voids:
        return _not_checked(member, member.obstacle)
    return CheckedBeam(member, Status.REVIEW if member.doubts else Status.NO_OPENINGS, member.doubts)


def _with_crossings(modelled: CheckedBeam, crossed: Crossed, proposed: CheckedBeam | None) -> CheckedBeam:
    """`proposed` is the beam checked with its proposals, if it has any."""
    member, crossings = modelled.member, crossed.crossings
    unresolved = [crossing for crossing in crossings if not crossing.resolved]
    if not (unresolved or crossed.unsure):
        return replace(modelled, crossings=crossings, openings=_served(modelled.openings, crossings))
    beam = proposed or modelled
    openings = _served(_marked(beam, crossed.openings) if proposed else beam.openings, crossings)
    hit = any(crossing.outcome.is_clash for crossing in unresolved)
    least = Status.FAIL if hit else Status.NOT_CHECKED if member.obstacle else Status.REVIEW
    told, own = _of_crossings(unresolved, openings, member), _of_steel(modelled, beam)
    # The first reason is the one that a property set and a summary show, so it must be the one that sets the status.
    own_first = not hit and Status.FAIL in (beam.status, modelled.status)
    causes = tuple(dict.fromkeys([*(own + told if own_first else told + own), *crossed.unsure]))
    status = worst(modelled.status, beam.status, least)
    return replace(beam, status=status, causes=causes, openings=openings, crossings=crossings, as_modelled=modelled)


def _of_crossings(unresolved: Sequence[Crossing], openings: Sequence[CheckedOpening], member: Member) -> list[Cause]:
    ordered = sorted(unresolved, key=lambda crossing: not crossing.outcome.is_clash)
    told, rest = ordered[:_MOST_CROSSINGS_TOLD], ordered[_MOST_CROSSINGS_TOLD:]
    causes = [
        CROSSING_CODES[crossing.outcome](describe(crossing, openings, member), crossing.opening) for crossing in told
    ]
    return causes + [CROSSING_CODES[first.outcome](f"{len(rest)} more crossings are unresolved.") for first in rest[:1]]


def _of_steel(modelled: CheckedBeam, final: CheckedBeam) -> list[Cause]:
    """The causes of the beam with any proposals, saying so where it fails only with them or only without."""
    causes = [*final.causes, *filter(None, [final.member.obstacle])]
    if modelled.status is Status.FAIL and final.status is not Status.FAIL:
        # Proposals renumber the openings.
        return [replace(modelled.causes[0], opening=None).prefixed("As modelled:"), *causes]
    if final.status is Status.FAIL and modelled.status is not Status.FAIL:
        return [causes[0].prefixed("With the proposed openings:"), *causes[1:]]
    return causes


def _served(openings: tuple[CheckedOpening, ...], crossings: Sequence[Crossing]) -> tuple[CheckedOpening, ...]:
    served = {crossing.opening for crossing in crossings}
    return tuple(replace(o, serves=True) if number in served else o for number, o in enumerate(openings))


def _marked(beam: CheckedBeam, placed: Sequence[Placed]) -> tuple[CheckedOpening, ...]:
    if beam.result is None:
        beam = replace(
            beam, openings=tuple(CheckedOpening(p.opening, beam.status, causes=beam.causes[:1]) for p in placed)
        )
    return tuple(
        replace(opening, proposed=item.proposed, existing=item.existing)
        for opening, item in zip(beam.openings, placed, strict=True)
    )
