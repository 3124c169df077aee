"""The actions of a run, as the topics of an issue tracker: one for each."""

import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...job.bcf_rulings import stamps_told
from ...job.keys import distinct
from ...results.actions import Action
from ...results.beams import CheckedBeam, Crossing
from ...results.changes import ACTION_KEY
from ...results.penetrations import Penetration
from ...results.results import Results
from .. import accounts
from ..settings_text import entry_lines, reply_text

# Changing this would make every tracker duplicate its topics.
_NAMESPACE = uuid.UUID("5d0c7c0e-6f0b-4b53-9a55-0be4a7f1d2c8")
_MOST_LINES = 20
_HOW_TO_DECIDE = 'To decide, comment "approve P3-P7" or "reject P5: the reason".'


@dataclass(frozen=True, slots=True)
class Topic:
    """`key` holds no GlobalId, so that a topic keeps its id through a new export, and while its wording changes."""

    key: str
    action: Action
    paragraphs: tuple[str, ...]
    stamps: str
    beam: CheckedBeam  # The one to look at,
    opening: int | None  # the opening in it,
    crossings: tuple[Crossing, ...]  # and the services there.

    def guid(self, part: str = "topic") -> str:
        return stable_id(f"{part} {self.key}")

    @property
    def services(self) -> tuple[str, ...]:
        """The GlobalIds of those that are to move, or else of those in its penetrations."""
        served = (service for one in self.action.penetrations for service in one.services)
        return self.action.services or tuple(dict.fromkeys(served))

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
    actions = [action for action in results.actions if action.beams]
    waiting = {one.number for action in actions if action.party != "fabricator" for one in action.penetrations}
    keys = distinct(ACTION_KEY + action.key for action in actions)
    return [_topic(results, key, action, waiting) for key, action in zip(keys, actions, strict=True)]


def _topic(results: Results, key: str, action: Action, waiting: set[int]) -> Topic:
    """Its status decides the holes that it asks for. The fabricator's has no say in those that wait on others."""
    own = action.penetrations
    decided = {
        one.number for one in own if action.asks_for_holes and (action.party == "engineer" or one.number not in waiting)
    }
    stamps = _lines(stamps_told((p for p in own if (p.number in decided) == way), way) for way in (False, True))
    paragraphs = (
        action.text.replace("`", ""),
        _first(list(_answers(action))),
        _first([accounts.penetration(one, results) for one in own]),
        accounts.provisional(own),
        _first(list(_of_beams(results, action))),
        _HOW_TO_DECIDE * bool(own),
        stamps,
    )
    if not own:
        return Topic(key, action, paragraphs, stamps, action.beams[0], _worst_opening(action.beams[0]), ())
    one = max(own, key=_trouble)
    return Topic(key, action, paragraphs, stamps, one.beam, one.opening, one.crossings)


def _trouble(one: Penetration) -> tuple[int, int, float]:
    checked = one.checked
    own = (checked.status.severity, checked.utilisation or 0.0) if checked else (one.status.severity, 0.0)
    return one.status.severity, *own


def _worst_opening(beam: CheckedBeam) -> int | None:
    ranks = [(opening.status.severity, opening.utilisation or 0.0) for opening in beam.openings]
    return ranks.index(max(ranks)) if ranks else None


def _answers(action: Action) -> Iterator[str]:
    for reply in action.question.answers if action.question else ():
        yield reply_text(reply)
        yield from entry_lines(reply.entries)


def _of_beams(results: Results, action: Action) -> Iterator[str]:
    """The engineer is given each verdict, and for a single beam all that is known of it."""
    for beam in action.beams:
        if action.party == "engineer":
            yield accounts.verdict(beam)
        if action.party == "engineer" and len(action.beams) == 1:
            yield from beam.reasons
            yield from accounts.remedies(results.advised(beam))
        if action.party == "fabricator" and (plan := beam.fabricators_plan):
            yield f"{beam.label}. {plan.description}"
        if accepted := accounts.acceptance(beam):
            yield f"{beam.label}. {accepted}"


def _first(lines: list[str]) -> str:
    left = len(lines) - _MOST_LINES
    return _lines([*lines[:_MOST_LINES], f"And {left} more, which the report has." * (left > 0)])


def _lines(lines: Iterable[str]) -> str:
    return "\n".join(filter(None, lines))
