"""A beam's verdict in plain words, and a key that tells it from every other beam."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ...checks.judging.wording import counted
from ...checks.model.opening import Stiffener
from ...checks.model.status import Status
from ...checks.search.remedies import size_of
from ...checks.services.proposals import Outcome
from ...ifc_mapping.schema.tally import Tally
from ..run.marking import remedy_text, rounded_up
from ..run.results import CheckedBeam, CheckedOpening

STATUS_WORDS = {
    Status.FAIL: "Fail",
    Status.REVIEW: "Review",
    Status.NOT_CHECKED: "Not checked",
    Status.PASS: "Pass",
    Status.NO_OPENINGS: "No openings",
}
OUTCOME_WORDS = {
    Outcome.HITS_FLANGE: "Hits a flange",
    Outcome.RUNS_ALONG: "Runs along the beam",
    Outcome.NEEDS_OPENING: "Needs an opening",
    Outcome.TIGHT: "Lacks clearance",
    Outcome.CLEAR: "Clear",
}
_MOST_REMEDIES = 10


def distinct(keys: Iterable[str]) -> Iterator[str]:
    """Each key, with a number after it where it repeats an earlier one, as GlobalIds do in some exports."""
    seen: Counter[str] = Counter()
    for key in keys:
        seen[key] += 1
        yield key if seen[key] == 1 else f"{key}~{seen[key]}"


def identity(beam: CheckedBeam) -> str:
    section = beam.member.section
    return ", ".join(filter(None, (f"Beam {beam.label}", section and section.name, beam.storey)))


def verdict(beam: CheckedBeam) -> str:
    used = "" if beam.utilisation is None else f", utilisation {rounded_up(beam.utilisation):.3f}"
    return f"{identity(beam)}: {beam.status}{used}."


def tallied(tally: Tally) -> str:
    """What became of the elements of one model."""
    done = "checked as beams" if tally.role == "model" else "tested against the beams"
    reasons = "; ".join(f"{classes.total()} {why}" for why, classes in tally.reasons)
    left = f", {tally.seen - tally.checked} left out" + f" ({reasons})" * bool(reasons)
    return f"{tally.name}: {counted(tally.seen, 'element')} seen, {tally.checked} {done}{left}."


def opening_name(number: int, checked: CheckedOpening) -> str:
    opening = checked.opening
    kind = "Proposed opening" if checked.proposed else "Opening"
    return f"{kind} {number + 1} ({size_of(opening)} at x = {opening.x / 1000:.2f} m)"


def flats(flat: Stiffener | None) -> str:
    if flat is None:
        return ""
    past = "" if flat.anchorage is None else f", {flat.anchorage:.0f} mm past each end"
    return f"{flat.width:.4g} × {flat.thickness:.3g} flats on {('one side', 'both sides')[flat.sides - 1]}{past}"


def remedies(beam: CheckedBeam, numbers: Iterable[int] | None = None) -> list[str]:
    """What to do about each failing opening, or about some of them."""
    chosen = range(len(beam.openings)) if numbers is None else numbers
    told = [f"{opening_name(n, beam.openings[n])}: {text}" for n in chosen if (text := remedy_text(beam.openings[n]))]
    left = len(told) - _MOST_REMEDIES
    return told if left <= 1 else [*told[:_MOST_REMEDIES], f"{left} more openings fail: see the opening schedule."]
