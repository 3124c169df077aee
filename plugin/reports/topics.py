"""The problems of a run, as the topics of an issue tracker."""

import uuid
from collections.abc import Iterator
from dataclasses import dataclass

from ...checks.formulas.finding import EXHAUSTED
from ...checks.judging.wording import percent
from ...checks.model.status import Status
from ...checks.services.proposals import Outcome
from ..run.checked_beams import describe
from ..run.results import CheckedBeam, Crossing, Results
from . import accounts

# Changing this would make every tracker duplicate its topics.
_NAMESPACE = uuid.UUID("5d0c7c0e-6f0b-4b53-9a55-0be4a7f1d2c8")
_PROBLEMS = (Status.FAIL, Status.REVIEW, Status.NOT_CHECKED)
_HEADLINES = {
    Status.FAIL: "fails",
    Status.REVIEW: "needs an engineer's review",
    Status.NOT_CHECKED: "could not be checked",
}
_MEETINGS = {
    Outcome.HITS_FLANGE: "hits a flange of",
    Outcome.RUNS_ALONG: "runs along",
    Outcome.NEEDS_OPENING: "needs an opening in",
    Outcome.TIGHT: "lacks clearance in",
}


@dataclass(frozen=True, slots=True)
class Topic:
    """`key` is made of GlobalIds alone, so that a topic keeps its id while its verdict and wording change."""

    key: str
    title: str
    paragraphs: tuple[str, ...]
    status: Status
    beam: CheckedBeam
    crossings: tuple[Crossing, ...]  # The services to select.
    opening: int | None  # The opening to look at.
    outcome: Outcome | None = None  # For the topic of a crossing.

    def guid(self, part: str = "topic") -> str:
        return stable_id(f"{part} {self.key}")

    @property
    def focus(self) -> tuple[float, float, float]:
        """What to look at: its centre along the beam and above mid-depth, and its length."""
        if self.opening is not None:
            opening = self.beam.openings[self.opening].opening
            return opening.x, opening.eccentricity, opening.length
        if self.crossings:
            along, up = zip(*self.crossings[0].outline, strict=True)
            half = self.beam.member.depth / 2
            return self.crossings[0].x, min(max((min(up) + max(up)) / 2, -half), half), max(along) - min(along)
        return self.beam.member.length / 2, 0.0, self.beam.member.length

    @property
    def field(self) -> float:
        """The length of beam to show."""
        return max(5.0 * self.beam.member.depth, 1.2 * self.focus[2] + 600)


def stable_id(key: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, key.encode(errors="replace").decode()))


def topics(results: Results) -> list[Topic]:
    """The worst first."""
    found = []
    for key, beam in zip(accounts.distinct(beam.global_id for beam in results.beams), results.beams, strict=True):
        if beam.status in _PROBLEMS:
            found += [_of_beam(key, beam), *_of_crossings(key, beam)]
    return sorted(found, key=lambda topic: -topic.status.severity)


def _of_beam(key: str, beam: CheckedBeam) -> Topic:
    unresolved = [crossing for crossing in beam.crossings if not crossing.resolved]
    ranks = [(o.status.severity, o.proposed, o.utilisation or 0.0) for o in beam.openings]
    worst = ranks.index(max(ranks)) if ranks else None
    if unresolved and (worst is None or beam.openings[worst].status is not beam.status):
        first = min(unresolved, key=lambda crossing: not crossing.outcome.is_blocked)
        near, worst = (first,), _opening_of(first)
    else:
        near = tuple(crossing for crossing in beam.crossings if worst is not None and crossing.opening == worst)
    title = f"Beam {beam.label} {_HEADLINES[beam.status]}{_cause(beam)}"
    paragraphs = accounts.verdict(beam), "\n".join(beam.reasons), "\n".join(accounts.remedies(beam))
    return Topic(key, title, paragraphs, beam.status, beam, near, worst)


def _cause(beam: CheckedBeam) -> str:
    if any(crossing.outcome is Outcome.HITS_FLANGE for crossing in beam.crossings):
        return ": a service hits a flange"
    if any(crossing.outcome is Outcome.RUNS_ALONG for crossing in beam.crossings):
        return ": a service runs along it"
    for check in beam.result.exceeded if beam.result else ():
        if check.id == beam.governing:
            used = beam.utilisation or 0.0
            return f": {check.title}" + (f", {percent(used)}" if 1 < used < EXHAUSTED else "")
    return ""


def _of_crossings(beam_key: str, beam: CheckedBeam) -> Iterator[Topic]:
    # Resolved crossings are numbered too, so that mending one of a service's two does not rename the other.
    for key, crossing in zip(accounts.distinct(c.service for c in beam.crossings), beam.crossings, strict=True):
        if crossing.resolved:
            continue
        number = _opening_of(crossing)
        paragraphs = [describe(crossing, beam.openings)]
        status = Status.FAIL if crossing.outcome.is_blocked else Status.REVIEW
        if number is not None:
            needed = beam.openings[number]
            status = Status.FAIL if needed.status is Status.FAIL else status
            paragraphs += [needed.reason, *accounts.remedies(beam, [number])]
        title = f"{crossing.label} {_MEETINGS[crossing.outcome]} beam {beam.label}"
        paragraphs.append(accounts.verdict(beam))
        yield Topic(f"{beam_key} {key}", title, tuple(paragraphs), status, beam, (crossing,), number, crossing.outcome)


def _opening_of(crossing: Crossing) -> int | None:
    return None if crossing.outcome.is_blocked else crossing.opening
