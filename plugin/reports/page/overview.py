"""What the page needs at once: a row for each beam, crossing and change."""

from ....checks.search.remedies import size_of
from ...run.checked_beams import describe
from ...run.marking import remedy_text, rounded_up
from ...run.results import Change, CheckedBeam, Crossing, Results
from ..accounts import distinct
from ..json_report import Record


def overview(results: Results) -> Record:
    keys = distinct(beam.global_id or "beam" for beam in results.beams)
    unused: dict[int, list[int]] = {}
    for beam, number in results.unused_openings():
        unused.setdefault(id(beam), []).append(number)
    changes = results.changes.kinds if results.changes else {}
    return {
        "beams": [_row(key, beam) for key, beam in zip(keys, results.beams, strict=True)],
        "crossings": [_crossing(i, beam, c) for i, beam in enumerate(results.beams) for c in beam.crossings],
        "unused": [_unused(i, beam, unused[id(beam)]) for i, beam in enumerate(results.beams) if id(beam) in unused],
        "changes": [_change(kind, change) for kind, found in changes.items() for change in found],
        "inputChanges": "; ".join(map(str, results.changes.inputs)) if results.changes else "",
    }


def used(utilisation: float | None) -> float | None:
    return None if utilisation is None else rounded_up(utilisation)


def _row(key: str, beam: CheckedBeam) -> Record:
    member, placement = beam.member, beam.member.placement
    return {
        "key": key,
        "name": beam.label,
        "tag": member.tag,
        "storey": member.storey,
        "section": member.section and (member.section.name or f"I {member.depth:.0f} × {member.width:.0f}"),
        "status": beam.status.value,
        "used": used(beam.utilisation),
        "governing": beam.governing,
        "reason": str(beam.leading_cause or next(iter(beam.causes), "")),
        "cause": beam.leading_cause and beam.leading_cause.code,
        "codes": " ".join(beam.codes),
        "openings": len(beam.openings),
        "ends": placement and [round(value) for value in (*placement.origin, *placement.point(member.length))],
    }


def _crossing(place: int, beam: CheckedBeam, crossing: Crossing) -> Record:
    checked = None if crossing.opening is None else beam.openings[crossing.opening]
    mend = "" if crossing.opening is None else remedy_text(beam.openings[crossing.opening])
    return {
        "beam": place,
        "service": crossing.label,
        "id": crossing.service,
        "outcome": crossing.outcome.value,
        "x": round(crossing.x),
        "opening": checked and f"{size_of(checked.opening)}{', proposed' * checked.proposed}",
        "status": checked and checked.status.value,
        "text": " ".join(filter(None, ("" if crossing.resolved else describe(crossing, beam.openings), mend))),
    }


def _unused(place: int, beam: CheckedBeam, numbers: list[int]) -> Record:
    by_size: dict[str, list[str]] = {}
    for number in numbers:
        by_size.setdefault(size_of(beam.openings[number].opening), []).append(str(number + 1))
    listed = "; ".join(f"{size}: no. {', '.join(names)}" for size, names in by_size.items())
    return {"beam": place, "count": len(numbers), "text": listed}


def _change(kind: str, change: Change) -> Record:
    before, now = [change.old_status, used(change.old_utilisation)], [change.status, used(change.utilisation)]
    details = " ".join(change.details)
    return {"kind": kind, "key": change.global_id, "name": change.name, "before": before, "now": now, "text": details}
