"""What the page needs at once: a row for each action, beam, penetration, crossing and change."""

from ....checks.judging.wording import to_two_places
from ....checks.model.units import Units
from ....checks.model.words import size_of
from ...inputs.register import Entry
from ...job.keys import distinct
from ...job.numbering import size_told
from ...results.acceptance import Acceptance
from ...results.actions import Action
from ...results.beams import CheckedBeam, CheckedOpening, Crossing
from ...results.changes import Change
from ...results.crossing_words import describe
from ...results.likeness import calculation_key
from ...results.penetrations import Penetration
from ...results.results import Results
from ..accounts import change, mending, share_kept
from ..tables.json_beam import Record
from .reissue import reissue


def overview(results: Results) -> Record:
    unused: dict[int, list[int]] = {}
    for beam, number in results.unused_openings():
        unused.setdefault(id(beam), []).append(number)
    changes = results.changes.kinds if results.changes else {}
    places = {beam.member.id: place for place, beam in enumerate(results.beams)}
    settling: dict[int, list[int]] = {}
    for number, action in enumerate(results.actions):
        for one in action.penetrations:
            settling.setdefault(one.number, []).append(number)
    penetrations = [
        _penetration(one, results, places[one.beam.member.id], settling.get(one.number, []))
        for one in results.penetrations
        if one.beam.member.id in places
    ]
    return {
        "name": results.name,
        "project": results.settings.get("project", {}),
        "questions": [(question.text, question.worth) for question in results.questions],
        "actions": [_action(action, places) for action in results.actions],
        "penetrations": penetrations + [_gone(entry, results.units) for entry in results.gone],
        "beams": beam_rows(results),
        "crossings": [
            _crossing(i, beam, c) for i, beam in enumerate(map(results.advised, results.beams)) for c in beam.crossings
        ],
        "unused": [_unused(i, beam, unused[id(beam)]) for i, beam in enumerate(results.beams) if id(beam) in unused],
        "changes": [_change(kind, change) for kind, found in changes.items() for change in found],
        "provisional": any(one.provisional for one in results.penetrations),
        "rulings": [(one.id, one.beam.label, str(one.decision)) for one in results.penetrations if one.decision],
        "reissue": reissue(results),
        "inputChanges": "; ".join(map(str, results.changes.inputs)) if results.changes else "",
    }


def beam_rows(results: Results) -> list[Record]:
    keys = distinct(beam.global_id or "beam" for beam in results.beams)
    asked: dict[int, list[int]] = {}
    for number, question in enumerate(results.questions):
        for beam in (*question.beams, *question.others):
            asked.setdefault(id(beam), []).append(number)
    return [_row(key, beam, asked.get(id(beam), [])) for key, beam in zip(keys, results.beams, strict=True)]


def used(utilisation: float | None) -> float | None:
    return None if utilisation is None else to_two_places(utilisation)


def _row(key: str, beam: CheckedBeam, questions: list[int]) -> Record:
    member, placement = beam.member, beam.member.placement
    depth, width = (beam.units.number(size, "mm") for size in (member.depth, member.width))
    return {
        "key": key,
        "name": beam.label,
        "mark": beam.mark,
        "ifcName": beam.name * (beam.name != beam.mark),
        "tag": member.tag,
        "storey": member.storey,
        "section": member.section and (member.section.name or f"I {depth} × {width}"),
        "status": beam.status.value,
        "calculation": calculation_key(beam),
        "used": used(beam.utilisation),
        "kept": share_kept(beam),
        "questions": questions,
        "accepted": beam.is_accepted,
        "acceptance": beam.accepted and _acceptance(beam.accepted),
        "governing": beam.governing,
        "reason": str(beam.leading_cause or next(iter(beam.causes), "")),
        "cause": None if beam.is_accepted else beam.leading_cause and beam.leading_cause.code,
        "codes": " ".join(beam.codes),
        "carries": " ".join(dict.fromkeys(f"{crossing.label} {crossing.system}" for crossing in beam.crossings)),
        "numbers": " ".join(checked.penetration for checked in beam.openings if checked.penetration),
        "openings": len(beam.openings),
        "ends": placement and [round(value) for value in (*placement.origin, *placement.point(member.length))],
        "cuts": [_cut(checked, member.length) for checked in beam.openings] if member.length else [],
    }


def _acceptance(given: Acceptance) -> Record:
    record = {"by": given.by, "date": str(given.date), "reason": given.reason}
    return record | {"lapsed": " ".join(given.changes), "text": str(given)}


def _cut(checked: CheckedOpening, length: float) -> tuple[float, float, bool]:
    """Its centre and its length, as shares of the beam's."""
    return round(checked.opening.x / length, 3), round(checked.opening.length / length, 3), checked.proposed


def _action(action: Action, places: dict[int, int]) -> Record:
    beams = [places[beam.member.id] for beam in action.beams if beam.member.id in places]
    return {"owner": action.owner, "title": action.title, "beams": beams, "services": action.services}


def _penetration(one: Penetration, results: Results, place: int, actions: list[int]) -> Record:
    return {
        "number": one.number,
        "provisional": one.provisional,
        "beam": place,
        "where": one.beam.place(one.x),
        "size": size_of(one.checked.opening, results.units) if one.checked else "No hole",
        "services": one.titles,
        "systems": one.systems,
        "status": one.status.value,
        "state": one.state,
        "decision": str(one.decision or ""),
        "change": change(one, results),
        "details": " ".join(one.details),
        "actions": actions,
    }


def _gone(entry: Entry, units: Units) -> Record:
    return {
        "number": entry.number,
        "label": entry.beam,
        "where": entry.place,
        "size": size_told(entry, units),
        "services": entry.services,
        "systems": entry.systems,
        "state": entry.state,
        "change": "gone",
        "actions": [],
    }


def _crossing(place: int, beam: CheckedBeam, crossing: Crossing) -> Record:
    checked = None if crossing.opening is None else beam.openings[crossing.opening]
    mend = "" if crossing.opening is None else mending(beam, crossing.opening)
    return {
        "beam": place,
        "service": crossing.label,
        "system": crossing.system,
        "id": crossing.service,
        "outcome": crossing.outcome.value,
        "where": beam.place(crossing.x),
        "opening": checked and f"{size_of(checked.opening, beam.units)}{', proposed' * checked.proposed}",
        "status": checked and checked.status.value,
        "text": " ".join(
            filter(None, ("" if crossing.resolved else describe(crossing, beam.openings, beam.member), mend))
        ),
    }


def _unused(place: int, beam: CheckedBeam, numbers: list[int]) -> Record:
    by_size: dict[str, list[str]] = {}
    for number in numbers:
        by_size.setdefault(size_of(beam.openings[number].opening, beam.units), []).append(str(number + 1))
    listed = "; ".join(f"{size}: no. {', '.join(names)}" for size, names in by_size.items())
    return {"beam": place, "count": len(numbers), "text": listed}


def _change(kind: str, change: Change) -> Record:
    before, now = [change.old_status, used(change.old_utilisation)], [change.status, used(change.utilisation)]
    details = " ".join(change.details)
    return {
        "kind": kind,
        "key": change.global_id,
        "name": change.label or change.name,
        "before": before,
        "now": now,
        "text": details,
    }
