"""Put together what was read, checked and crossed into one verdict for each beam."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...checks.judging.beam_result import BeamResult
from ...checks.model.status import Status, worst
from ...checks.search.remedies import Remedy, size_of
from ...checks.services.proposals import Outcome, Placed
from ...ifc_mapping.beams.member import Member
from .crossings import Crossed
from .design_cases import DesignCase
from .results import CheckedBeam, CheckedOpening, Crossing, checked_openings

Remedies = Mapping[int, tuple[Remedy, ...]]
_MOST_CROSSINGS_TOLD = 5


def checked(member: Member, case: DesignCase, result: BeamResult, remedies: Remedies) -> CheckedBeam:
    openings, reasons = checked_openings(result, remedies), (*result.reasons, *case.reasons)
    return CheckedBeam(member, result.status, reasons, openings, (), result, None, case.load_source, case.notes)


def not_checked(member: Member, reason: str) -> CheckedBeam:
    openings = tuple(
        CheckedOpening(opening, Status.NOT_CHECKED, reason=reason, existing=(number,))
        for number, opening in enumerate(member.openings)
    )
    return CheckedBeam(member, Status.NOT_CHECKED, (reason, *member.doubts), openings)


def without_openings(member: Member) -> CheckedBeam:
    if member.obstacle and member.has_voids:
        return not_checked(member, member.obstacle)
    return CheckedBeam(member, Status.REVIEW if member.doubts else Status.NO_OPENINGS, member.doubts)


def with_crossings(modelled: CheckedBeam, crossed: Crossed, proposed: CheckedBeam | None) -> CheckedBeam:
    """`proposed` is the beam checked with its proposals, if it has any."""
    member, crossings = modelled.member, crossed.crossings
    unresolved = [crossing for crossing in crossings if not crossing.resolved]
    if not (unresolved or crossed.unsure):
        return replace(modelled, crossings=crossings, openings=_served(modelled.openings, crossings))
    beam = proposed or modelled
    openings = _served(_marked(beam, crossed.openings) if proposed else beam.openings, crossings)
    hit = any(crossing.outcome is Outcome.HITS_FLANGE for crossing in unresolved)
    least = Status.FAIL if hit else Status.NOT_CHECKED if member.obstacle else Status.REVIEW
    status = worst(modelled.status, beam.status, least)

    unresolved.sort(key=lambda crossing: crossing.outcome is not Outcome.HITS_FLANGE)
    told = [describe(crossing, openings) for crossing in unresolved[:_MOST_CROSSINGS_TOLD]]
    if len(unresolved) > _MOST_CROSSINGS_TOLD:
        told.append(f"{len(unresolved) - _MOST_CROSSINGS_TOLD} more crossings are unresolved.")
    own = [*beam.reasons, *filter(None, [member.obstacle])]
    if modelled.status is Status.FAIL and beam.status is not Status.FAIL:
        own.insert(0, f"As modelled: {modelled.reasons[0]}")
    # The first reason is the one that a property set and a summary show, so it must be the one that sets the status.
    own_first = not hit and Status.FAIL in (beam.status, modelled.status)
    if proposed and beam.status is Status.FAIL and modelled.status is not Status.FAIL:
        own[0] = f"With the proposed openings: {own[0]}"
    reasons = [*own, *told] if own_first else [*told, *own]
    reasons = tuple(dict.fromkeys((*reasons, *crossed.unsure)))
    return replace(beam, status=status, reasons=reasons, openings=openings, crossings=crossings, as_modelled=modelled)


def _served(openings: tuple[CheckedOpening, ...], crossings: Sequence[Crossing]) -> tuple[CheckedOpening, ...]:
    served = {crossing.opening for crossing in crossings}
    return tuple(replace(o, serves=True) if number in served else o for number, o in enumerate(openings))


def _marked(beam: CheckedBeam, placed: Sequence[Placed]) -> tuple[CheckedOpening, ...]:
    if beam.result is None:
        beam = replace(
            beam, openings=tuple(CheckedOpening(p.opening, beam.status, reason=beam.reasons[0]) for p in placed)
        )
    return tuple(
        replace(opening, proposed=item.proposed, existing=item.existing)
        for opening, item in zip(beam.openings, placed, strict=True)
    )


def describe(crossing: Crossing, openings: Sequence[CheckedOpening]) -> str:
    """What is wrong at a crossing and whether the opening that it needs would do, in plain words."""
    subject = f"{'The requested void' if crossing.provision else 'Service'} {crossing.label}"
    where = f"x = {crossing.x / 1000:.2f} m"
    if crossing.outcome is Outcome.CLEAR:
        return f"{subject} passes through opening {(crossing.opening or 0) + 1} at {where}, with its clearance."
    if crossing.outcome is Outcome.HITS_FLANGE:
        return f"{subject} hits a flange at {where}. No opening can clear it: move it."
    meets = "lacks clearance in its opening" if crossing.outcome is Outcome.TIGHT else "runs into the web"
    if crossing.opening is None or not (needed := openings[crossing.opening]).proposed:
        return f"{subject} {meets} at {where}."
    verdict = {Status.PASS: "would pass", Status.FAIL: "would fail"}.get(needed.status, "needs an engineer's review")
    shape = f"{size_of(needed.opening)} {needed.opening.shape} opening"
    return f"{subject} {meets} at {where}. It needs a {shape}, which {verdict}."
