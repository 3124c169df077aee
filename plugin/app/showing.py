"""The results as the page reads them. Beams, plans and working are the report's own records."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ...checks.formulas.methods import METHODS
from ...checks.model.occupant import Taken
from ...checks.model.units import AMERICAN
from ...checks.model.words import size_of
from ...checks.search.curing.cures import Cures
from ...checks.search.curing.plan import welding
from ...checks.services.moves import ServiceMove
from ..job.numbering import size_told
from ..reports.accounts import OUTCOME_WORDS, STATUS_WORDS, service_move, tallied
from ..reports.page import floors
from ..reports.page.details import MOST_PLACES_TO_MOVE, Details
from ..reports.page.overview import beam_rows, used
from ..reports.page.packing import pack
from ..reports.tables.json_beam import Record
from ..results.actions import Action
from ..results.beams import CheckedBeam
from ..results.crossing_words import describe
from ..results.floor_plan import FloorPlan
from ..results.penetrations import Penetration
from ..results.results import Results
from .files import REQUESTS_NAME, Files
from .forms import basis_form, question_record
from .papers import PAPERS
from .scene import Scene, beam_shapes

_MOST_WARNINGS = 200
_OPENINGS = re.compile(r"\bopening (\d+)\b|\bopenings (\d+) and (\d+)\b")


def places_of(results: Results) -> dict[int, int]:
    """By member id. The page knows a beam by its place among the results."""
    return {beam.member.id: place for place, beam in enumerate(results.beams)}


def by_name(sentence: object, names: Mapping[int, str]) -> str:
    """The rules count a beam's openings from 1, and the page shows other `names` for them, by their places from 0."""

    def named(found: re.Match[str]) -> str:
        return " and ".join(names.get(int(n) - 1) or f"opening {n}" for n in found.groups() if n)

    return _OPENINGS.sub(named, str(sentence))


def numbers_in(beam: CheckedBeam) -> dict[int, str]:
    return {place: one.penetration for place, one in enumerate(beam.openings)}


def flats_of(one: Penetration) -> str:
    """Those that its verdict counts on, and that are yet to be welded."""
    checked = one.checked
    is_wanted = checked and checked.proposed and checked.opening.stiffener
    return f"It needs {welding(checked.opening, one.beam.units)}." if checked and is_wanted else ""


def index(results: Results, files: Files, scene: Scene) -> str:
    """All that needs no search, so that the model can be seen while the actions are found."""
    places, units, method = places_of(results), results.units, METHODS[results.method]
    kept = results.service_ids.get(REQUESTS_NAME, set())
    own = {
        "penetrations": [penetration(one, places, kept) for one in results.penetrations],
        "gone": [
            {"id": f"P{entry.number}", "text": f"{size_told(entry, units)} in {entry.beam}, at {entry.place}"}
            for entry in results.gone
        ],
        "revisions": [{"name": one.name, "date": str(one.date)} for one in results.revisions],
        "questions": [question_record(question, places, units) for question in results.questions],
        "basis": basis_form(results),
        "hasSettings": files.path("settings").exists(),
        "missed": [str(cause) for cause in results.untested if not results.allows(cause)][:_MOST_WARNINGS],
        "warnings": results.warnings[:_MOST_WARNINGS],
        "tallies": list(map(tallied, results.tallies)),
        "papers": [{"kind": kind, **paper._asdict()} for kind, paper in PAPERS.items()],
        "steps": {"size": units.step, "shift": units.shift},
        "scene": scene.key,
        "origin": scene.origin,
        **beam_shapes(results),
    }
    of_report = {
        "name": results.name,
        "project": results.settings.get("project", {}),
        "questions": [(question.text, question.worth) for question in results.questions],
        "beams": beam_rows(results),
        "statuses": STATUS_WORDS,
        "outcomes": OUTCOME_WORDS,
        "method": method.title,
        "notAtHand": method.not_at_hand,
        "american": AMERICAN if units.name == "us" else None,
        "blockSize": 1,
        "mostMoves": MOST_PLACES_TO_MOVE,
        "actions": [],
        "rules": [],
    }
    return pack(of_report | floors.plans(results) | {"app": own})


def penetration(one: Penetration, places: dict[int, int], kept: set[str]) -> Record:
    """`kept` are the GlobalIds of the requests that the app may withdraw."""
    beam, checked = one.beam, one.checked
    clash = "" if checked or one.is_declined else describe(one.crossings[0], beam.openings, beam.member)
    return {
        "id": one.id,
        "number": one.number,
        "beam": places[beam.member.id],
        "opening": one.opening,
        "x": round(one.x),
        "size": size_of(checked.opening, beam.units) if checked else "Declined" if one.is_declined else "Clash",
        "where": beam.place(one.x),
        "use": " and ".join(one.titles),
        "services": one.services,
        "requests": [crossing.service_name for crossing in one.crossings if crossing.service in kept],
        "verdict": (one.status if one.state == "rejected" else one.verdict).value,
        "used": used(checked.utilisation) if checked else None,
        "reason": by_name(clash or next(iter(one.causes), ""), numbers_in(beam)),
        "flats": flats_of(one),
        "state": one.state,
        "change": one.change,
        "details": " ".join(one.details),
        "decision": str(one.decision or ""),
        "lapsed": bool(one.decision and one.decision.lapsed),
    }


def actions(results: Results) -> list[Record]:
    """The questions are shown apart, with their buttons."""
    places = places_of(results)

    def move(one: ServiceMove) -> Record:
        return {"services": one.segments, "shift": one.shift, "title": one.title, "text": service_move(results, one)}

    def record(action: Action) -> Record:
        return {
            "key": action.key,
            "party": action.party,
            "owner": action.owner,
            "title": action.title,
            "detail": action.detail.replace("`beamvoid apply` cuts the model, and draws the work.", "").strip(),
            "status": action.status.value,
            "penetrations": [one.number for one in action.penetrations],
            "beams": [places[beam.member.id] for beam in action.beams],
            "moves": list(map(move, (action.move, *action.move.alternatives))) if action.move else [],
        }

    return [record(action) for action in results.actions if not action.key.startswith("question ")]


def beam_details(results: Results, beam: CheckedBeam, advised: bool) -> Record:
    """Remedies wait on the moves of the whole model, so they are left out unless it is to be `advised`."""
    if not advised:
        results, beam = replace(results, _plan=FloorPlan), beam.cured_by(Cures)
    details = Details(replace(results, beams=(beam,)))
    (block,) = details.blocks()
    member = beam.member
    holes = [
        {"round": o.shape == "circular", "x": o.x, "z": o.eccentricity, "length": o.length, "height": o.height}
        for o in (checked.opening for checked in beam.openings)
    ]
    return {
        "block": block,
        "shared": details.shared(),
        "advised": advised,
        "reason": by_name(beam.leading_cause or next(iter(beam.causes), ""), numbers_in(beam)),
        "holes": holes,
        "taken": [
            {"name": one.name, "box": (one.start, one.bottom, one.end, one.top)}
            for one in (beam.result.given.web.occupants if beam.result else member.occupants)
            if one.kind is not Taken.BESIDE and not one.of_opening
        ],
        "services": [crossing.service for crossing in beam.crossings],
        "canTry": bool(member.part_of is None and member.section and member.placement),
    }
