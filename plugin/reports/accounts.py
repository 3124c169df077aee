"""Verdicts, penetrations and actions in plain words."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from ...checks.formulas.finding import EXHAUSTED
from ...checks.judging.codes import SHELL_UNDECIDED
from ...checks.judging.wording import percent, to_two_places
from ...checks.model.opening import Stiffener
from ...checks.model.status import Status
from ...checks.model.units import Units
from ...checks.model.words import counted, size_of
from ...checks.services.moves import ServiceMove
from ...checks.services.proposals import Outcome
from ...ifc_mapping.schema.tally import Tally
from ..inputs.register import Entry
from ..job.numbering import size_told
from ..results.actions import Action
from ..results.beams import CheckedBeam
from ..results.marking import remedy_text
from ..results.penetrations import Penetration
from ..results.results import Results

STATUS_WORDS = {
    Status.FAIL: "Fail",
    Status.REVIEW: "Review",
    Status.NOT_CHECKED: "Not checked",
    Status.PASS: "Pass",
    Status.NO_OPENINGS: "No openings",
}
OUTCOME_WORDS = {
    Outcome.HITS_FLANGE: "Hits a flange",
    Outcome.HITS_STEELWORK: "Hits steel on the beam",
    Outcome.TOO_CLOSE: "Too close to the flange",
    Outcome.RUNS_ALONG: "Runs along the beam",
    Outcome.NEEDS_OPENING: "Needs an opening",
    Outcome.TIGHT: "Lacks clearance",
    Outcome.CLEAR: "Clear",
}
_MOST_REMEDIES = 10

Moves = Mapping[tuple[str, str], str]  # What to do, by the GlobalIds of a beam and a service.


def identity(beam: CheckedBeam) -> str:
    section = beam.member.section
    return f"Beam {beam.label}" + (f" ({section.name})" if section and section.name else "")


def verdict(beam: CheckedBeam) -> str:
    used = "" if beam.utilisation is None else f", utilisation {to_two_places(beam.utilisation):.2f}"
    return f"{identity(beam)}: {beam.status}{used}."


def tallied(tally: Tally) -> str:
    """What became of the elements of one model."""
    done = "checked as beams" if tally.role != "services" else "tested against the beams"
    reasons = "; ".join(f"{classes.total()} {why}" for why, classes in tally.reasons)
    left = f", {tally.seen - tally.checked} left out" + f" ({reasons})" * bool(reasons)
    return f"{tally.name}: {counted(tally.seen, 'element')} seen, {tally.checked} {done}{left}."


def share_kept(beam: CheckedBeam) -> float | None:
    """To three places, and never rounded up."""
    return None if beam.strength_kept is None else math.floor(beam.strength_kept * 1000 + 1e-6) / 1000


def cost(beam: CheckedBeam) -> str:
    """What its openings cost, and how it would fare without them. A beam with no loads has a reason that says so."""
    kept, solid = share_kept(beam), beam.solid
    if kept is None or solid is None or solid.utilisation is None or not beam.openings:
        return ""
    left = f"Its openings leave it {math.floor(kept * 100 + 1e-6)} % of its strength."
    if beam.load_source == "assumed" or solid.utilisation >= EXHAUSTED:
        return left
    return f"{left} Without them it is used to {percent(solid.utilisation)}."


def analysed(beam: CheckedBeam) -> str:
    """What shell analysis found, or why it found nothing."""
    if not (shell := beam.result and beam.result.shell):
        return next((cause.text for cause in beam.causes[2:] if cause.code == SHELL_UNDECIDED.name), "")
    peak, factor = (math.floor(value * 100) / 100 for value in (shell.peak_load_factor, shell.load_factor))
    return f"Shell analysis: peak {peak:.2f}, load factor {factor:.2f}, {shell.mode}."


def opening_name(beam: CheckedBeam, number: int) -> str:
    checked = beam.openings[number]
    opening = checked.opening
    kind = "Proposed opening" if checked.proposed else "Opening"
    return f"{kind} {number + 1} ({size_of(opening, beam.units)} at {beam.place(opening.x)})"


def flats(flat: Stiffener | None, units: Units) -> str:
    if flat is None:
        return ""
    past = "" if flat.anchorage is None else f", {units.size(flat.anchorage)} past each end"
    return (
        f"{units.stock(flat.width)} × {units.stock(flat.thickness)} flats on "
        f"{('one side', 'both sides')[flat.sides - 1]}{past}"
    )


def acceptance(beam: CheckedBeam) -> str:
    waits = " It passes no gate while a service is in solid steel." * (beam.is_agreed and not beam.is_accepted)
    return str(beam.accepted or "") + waits * ("rejected" not in beam.codes)


def service_move(results: Results, move: ServiceMove) -> str:
    """In the words of the grid, as seen from the first beam that it troubles."""
    return move.told(partial(results.grid.shift, start=results.clash_points.get(move.service)))


def moves_by_crossing(results: Results) -> Moves:
    """The move of each service, by the GlobalIds of a beam that it resolves and of a segment."""
    told = ((move, service_move(results, move)) for move in results.service_moves)
    return {(beam, segment): text for move, text in told for beam in move.resolves for segment in move.segments}


def by_owner(actions: Iterable[Action]) -> dict[str, list[Action]]:
    found: dict[str, list[Action]] = {}
    for action in actions:
        found.setdefault(action.owner, []).append(action)
    return found


def change(one: Penetration, results: Results) -> str:
    """In a word, or nothing if it is as the register has it, or there is no register."""
    return _change(one) if results.revisions else ""


def _change(one: Penetration) -> str:
    return "changed" * bool(one.details) if one.change == "same" else one.change


def changes_listed(penetrations: Iterable[Penetration], results: Results) -> list[str]:
    """A line for each of these that is not as the register has it, and for each that has gone."""
    changed = [(word, one) for one in penetrations if (word := _change(one))]
    lines = [" ".join([f"{word.capitalize():<8} {one.description}.", *one.details]) for word, one in changed]
    return lines + [f"Gone     {gone(entry, results.units)}" for entry in results.gone]


def penetration(one: Penetration, results: Results) -> str:
    news = " ".join(one.details) or "It is new." * (change(one, results) == "new")
    return " ".join(filter(None, (f"{one.description}.", str(one.decision or f"{one.state.capitalize()}."), news)))


def gone(entry: Entry, units: Units) -> str:
    return f"P{entry.number}: {size_told(entry, units)} in {entry.beam}, at {entry.place}."


def provisional(penetrations: Sequence[Penetration]) -> str:
    if not (count := sum(one.provisional for one in penetrations)):
        return ""
    which = "The numbers" if count == len(penetrations) else "The numbers of the new ones"
    return f"{which} are provisional, until `beamvoid register` records them."


def standing(results: Results) -> str:
    """How many penetrations there are in each state, and how many have changed since the register."""
    found = results.penetrations
    states = Counter(one.state for one in found)
    changes = Counter(filter(None, (change(one, results) for one in found))) + Counter(gone=len(results.gone))
    of_states, of_changes = (", ".join(f"{n} {word}" for word, n in tally.items()) for tally in (states, changes))
    told = [counted(len(found), "penetration") + f": {of_states}" * bool(found) + "."]
    told += [f"Since revision {last.name}: {of_changes or 'no change'}." for last in results.revisions[-1:]]
    return " ".join([*told, provisional(found)]).strip()


def analyses(results: Results) -> str:
    """How the members of the analyses were matched with the beams."""
    if not (forces := results.forces):
        return ""
    names, lacking = ", ".join(one["name"] for one in forces["analyses"]), len(forces["beams_without_member"])
    spare = sum(len(one["members_without_beam"]) for one in forces["analyses"])
    gaps = [f"{counted(lacking, 'beam')} with no member"] * bool(lacking)
    gaps += [f"{counted(spare, 'member')} with no beam"] * bool(spare)
    return f"{names}: forces for {', '.join([counted(len(forces['beams']), 'beam'), *gaps])}."


def plans(beam: CheckedBeam) -> list[str]:
    """The ways to mend the whole beam, best first."""
    ends = ("passes" if plan.beam_status is Status.PASS else "leaves it for review" for plan in beam.plans)
    return [f"Plan {i + 1}, which {end}. {beam.plans[i].description}" for i, end in enumerate(ends)]


def way_out(beam: CheckedBeam) -> list[str]:
    """The one that the actions ask for, if it needs one."""
    if plan := beam.fabricators_plan:
        return [f"For the fabricator, after which it passes. {plan.description}"]
    return (plans(beam) or remedies(beam))[:1]


def mending(beam: CheckedBeam, number: int) -> str:
    """What to do about one opening: its own remedies, or else its part in the best plan."""
    checked = beam.openings[number]
    changes = [change for plan in beam.plans[:1] for change in plan.changes]
    if checked.remedies or not (own := [change for change in changes if change.number == number]):
        return remedy_text(checked)
    return own[0].description + " The rest of the beam's plan is needed too." * (len(changes) > 1)


def remedies(beam: CheckedBeam, numbers: Iterable[int] | None = None) -> list[str]:
    """What to do about each failing opening, or about some of them. Where there is a plan, only what will do."""
    chosen = range(len(beam.openings)) if numbers is None else numbers
    chosen = [number for number in chosen if beam.openings[number].remedies or not beam.plans]
    told = [f"{opening_name(beam, n)}: {text}" for n in chosen if (text := remedy_text(beam.openings[n]))]
    left = len(told) - _MOST_REMEDIES
    return told if left <= 1 else [*told[:_MOST_REMEDIES], f"{left} more openings fail: see the opening schedule."]
