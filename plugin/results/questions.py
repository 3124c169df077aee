"""The amber beams, grouped by what would settle them, with the settings that give each answer."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ...checks.forces.codes import NO_LOADS
from ...checks.judging.codes import ARRANGEMENT, NO_FLATS_OFFERED
from ...checks.judging.engine import check_beams, each_alone_if_need_be
from ...checks.judging.wording import percent
from ...checks.model.beam import Beam
from ...checks.model.cause import CODES, About, Answer, Cause, Question, Statement
from ...checks.model.grid import Grid
from ...checks.model.status import Status
from ...checks.model.words import counted
from ...checks.search.curing.site_work import WELDABLE
from ..inputs.matching import label_key
from .beams import CheckedBeam

USUAL_UTILISATION = 0.75
_LEAST_UTILISATION = 0.3  # Nobody would state less.
_UTILISATION, _FLOOR = "loads.assume_utilisation", ("loads.dead_kn_m2", "loads.imposed_kn_m2")
_SPAN = "loads.span_direction_deg", "loads.span"
_LISTS = "weights", "materials"  # Of things that are no beams, each of which needs an entry of its own.
_OF_THE_SOLID_WEB = "caution_web_bearing"  # A stated utilisation speaks for the solid beam, and so for this.
_DEFLECTION = Question(
    CODES["caution_deflection"],
    "How much of its deflection limit does any beam use, without its openings?",
    (Answer("you know that share, from 0 to 1", (("deflection.assume_utilisation", None),)),),
    everywhere=True,
)
_MOST_NAMED = 3
_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")


class Entry(NamedTuple):
    """Lines of settings: an entry of the list `table`, or with none the top level. A value of None is to be given."""

    table: str
    values: Statement  # By dotted key, and led by what selects the entry.
    about: str = ""  # For one of several, whose `match` does not tell them apart.


class Reply(NamedTuple):
    text: str  # A clause that can follow "if".
    entries: tuple[Entry, ...] = ()
    passes: int | None = None  # How many of the beams then pass, where that is known.
    advice: str = ""  # What to do, where no setting says so.


@dataclass(frozen=True, slots=True)
class OpenQuestion:
    """An answer leaves no doubt about the steel of `beams`. The `others` need it too, and something more."""

    code: str
    text: str
    beams: tuple[CheckedBeam, ...]
    others: tuple[CheckedBeam, ...]
    answers: tuple[Reply, ...]

    @property
    def worth(self) -> str:
        """What an answer is worth, in sentences."""
        if not self.beams:
            return f"It is one of the things that {counted(len(self.others), 'beam')} wait{'s' * _one(self.others)} on."
        uncut = sum(beam.as_modelled is not None for beam in self.beams)
        but = f", but for the openings still to be cut in {uncut}" * bool(uncut)
        more = f" {len(self.others)} more need{'s' * _one(self.others)} it and something else." * bool(self.others)
        return f"It settles {counted(len(self.beams), 'beam')}{but}.{more}"


def _one(items: Sequence[object]) -> bool:
    return len(items) == 1


class _Amber(NamedTuple):
    beam: CheckedBeam
    doubts: list[Cause]
    stated: float | None  # The utilisation that is stated for it.


def open_questions(beams: Sequence[CheckedBeam], settings: Mapping[str, Any], grid: Grid) -> list[OpenQuestion]:
    """Those that settle the most beams first."""
    amber = [
        _Amber(beam, [_asking(c) for c in beam.result.causes if _is_doubt(c)], beam.result.given.assume_utilisation)
        for beam in beams
        if beam.result and beam.status is beam.result.status is Status.REVIEW and not beam.is_agreed
    ]
    unwelded = [beam for beam in beams if NO_FLATS_OFFERED.name in beam.codes and not beam.is_agreed]
    if not (amber or unwelded):
        return []
    scopes = _Scopes(beams, settings, grid)
    # A beam that waits for flats is asked with those that count on some, but the answer alone does not settle it.
    waiting = [_Amber(beam, [WELDABLE.cause()], None) for beam in unwelded]
    found = [*_of_the_model(amber + waiting, scopes), *_of_loads(amber, scopes)]
    return sorted(found, key=lambda question: (-len(question.beams), -len(question.others)))


def _is_doubt(cause: Cause) -> bool:
    """A failure in some readings only follows from the doubts, as does a stated utilisation's falling short."""
    return cause.status is CODES[cause.code].status is Status.REVIEW and cause.code != ARRANGEMENT.name


def _asking(cause: Cause) -> Cause:
    """The estimate of deflection is a rule, and rules ask nothing themselves."""
    return replace(cause, question=_DEFLECTION) if cause.code == _DEFLECTION.code.name else cause


def _kind(question: Question | None) -> tuple[object, ...] | None:
    """Questions of one kind are asked as one, since the same lines answer them all."""
    if question is None:
        return None
    statements = repr([answer.statement for answer in question.answers])
    return question.code.name, statements, bool(question.storey), bool(question.match)


def _of_the_model(amber: Sequence[_Amber], scopes: "_Scopes") -> Iterator[OpenQuestion]:
    asked: dict[object, Counter[Question]] = defaultdict(Counter)
    beams: dict[object, list[tuple[CheckedBeam, bool]]] = defaultdict(list)
    for beam, doubts, _ in amber:
        kinds = dict.fromkeys(_kind(cause.question) for cause in doubts)
        for question in dict.fromkeys(cause.question for cause in doubts if cause.question):
            asked[_kind(question)][question] += 1
        for kind in kinds:
            # A reading that was not checked may raise another question.
            is_alone = len(kinds) == 1 and NO_FLATS_OFFERED.name not in beam.codes
            beams[kind].append((beam, is_alone and not (beam.result and beam.result.cut_short)))
    for kind, counts in asked.items():
        questions = [question for question, _ in counts.most_common()]
        first, waiting = questions[0], [beam for beam, _ in beams[kind]]
        answers = [
            Reply(text + scopes.bearing(statement), scopes.entries(statement, questions, waiting))
            if statement
            else Reply(text, advice=f"no setting says so. {first.code.advice}".replace("`", ""))
            for text, statement in first.answers
        ]
        settled, others = ([beam for beam, alone in beams[kind] if alone is wanted] for wanted in (True, False))
        yield OpenQuestion(first.code.name, _asked(questions, scopes), tuple(settled), tuple(others), tuple(answers))


def _asked(questions: Sequence[Question], scopes: "_Scopes") -> str:
    _, *rest = dict.fromkeys(question.storey or scopes.called(question.match) for question in questions)
    named = [name for name in rest if not _GLOBAL_ID.fullmatch(name)][:_MOST_NAMED]
    more = [f"{len(rest) - len(named)} more"] * (len(rest) > len(named))
    likewise = f" Likewise for {' and '.join(filter(None, ('; '.join(named), *more)))}." * bool(rest)
    return (questions[0].ask or questions[0].text) + likewise


def _of_loads(amber: Sequence[_Amber], scopes: "_Scopes") -> Iterator[OpenQuestion]:
    """One statement of how far the beams are used settles every doubt about their loads and supports."""
    unsure = [one for one in amber if not one.doubts or any(cause.about is not About.OTHER for cause in one.doubts)]
    if unstated := [one for one in unsure if one.stated is None]:
        yield from _utilisation(unstated, scopes)
    if weak := [one for one in unsure if one.stated is not None and ARRANGEMENT.name in one.beam.codes]:
        yield from _too_weak(weak, scopes)


def _may_be_covered(one: _Amber, share: float) -> bool:
    """Whether that utilisation, if it were stated, would lift every doubt and leave strength enough."""
    lifted = (cause.about is not About.OTHER or cause.code == _OF_THE_SOLID_WEB for cause in one.doubts)
    return all(lifted) and (one.beam.strength_kept or 0) >= share


def _covered(amber: Sequence[_Amber], share: float) -> list[CheckedBeam]:
    """Those that pass under it. Each is checked, since its loads may contradict it, or its deflection be in doubt."""
    likely = [(one.beam, one.beam.result.given) for one in amber if one.beam.result and _may_be_covered(one, share)]
    results = each_alone_if_need_be(check_beams, [_stating(given, share) for _, given in likely])
    checked = zip(likely, results, strict=True)
    return [beam for (beam, _), result in checked if not isinstance(result, Exception) and result.status is Status.PASS]


def _stating(beam: Beam, share: float) -> Beam:
    return replace(beam, assume_utilisation=share, readings=tuple(_stating(one, share) for one in beam.readings))


def _is_unloaded(one: _Amber) -> bool:
    return NO_LOADS.name in one.beam.codes or one.beam.load_source in ("none", "assumed")


def _about_loads(
    code: str, text: str, amber: Sequence[_Amber], covered: Sequence[CheckedBeam], answers: Iterable[Reply]
) -> Iterator[OpenQuestion]:
    """It settles the beams that the utilisation covers, and those that lack nothing but loads."""
    passing = set(map(id, covered))
    settled = [
        one.beam
        for one in amber
        if id(one.beam) in passing or (_is_unloaded(one) and all(c.code == NO_LOADS.name for c in one.doubts))
    ]
    others = _without((one.beam for one in amber if _is_unloaded(one)), settled)
    if settled or others:
        yield OpenQuestion(code, text, tuple(settled), others, tuple(answers))


def _utilisation(amber: Sequence[_Amber], scopes: "_Scopes") -> Iterator[OpenQuestion]:
    """The usual share is offered, unless only a lower one is enough for half of the beams."""
    counts = {share: sum(_may_be_covered(one, share) for one in amber) for share in (USUAL_UTILISATION, 0.7, 0.6, 0.5)}
    share = next((share for share, count in counts.items() if 2 * count >= len(amber)), USUAL_UTILISATION)
    text = f"no beam would be used beyond {percent(share)} without its openings"
    covered = _covered(amber, share)
    answers = [Reply(text, (Entry("", ((_UTILISATION, share),)),), len(covered))] * bool(covered)
    if any(map(_is_unloaded, amber)):
        return _about_loads(NO_LOADS.name, "What do the beams carry?", amber, covered, [*answers, scopes.loads()])
    return _about_loads("utilisation", "How much of its strength does any beam use?", amber, covered, answers)


def _too_weak(amber: Sequence[_Amber], scopes: "_Scopes") -> Iterator[OpenQuestion]:
    answers = [scopes.loads()] * any(map(_is_unloaded, amber))
    kept = [one.beam.strength_kept or 0 for one in amber if _may_be_covered(one, _LEAST_UTILISATION)]
    share = math.floor(20 * min(kept, default=1.0)) / 20
    if lower := _covered(amber, share):
        entry = Entry("beams", (("match", scopes.names(lower)), (_UTILISATION, share)))
        answers.append(Reply(f"they would be used up to {percent(share)} without their openings", (entry,), len(lower)))
    asked = "What do the beams carry whose openings are too weak for the stated utilisation?"
    return _about_loads(ARRANGEMENT.name, asked, amber, lower, answers)


def _without(beams: Iterable[CheckedBeam], some: Iterable[CheckedBeam]) -> tuple[CheckedBeam, ...]:
    left_out = set(map(id, some))
    return tuple(beam for beam in beams if id(beam) not in left_out)


class _Scopes:
    """Where in the settings a statement goes, so that it reaches what it is about."""

    def __init__(self, beams: Sequence[CheckedBeam], settings: Mapping[str, Any], grid: Grid) -> None:
        self._every, self._settings, self._grid = beams, settings, grid
        self._uses = Counter(key for b in beams for key in set(map(label_key, (b.name, b.member.tag, b.mark, b.label))))
        self._beams = {beam.global_id: beam for beam in beams}

    def called(self, match: str) -> str:
        return self._beams[match].label if match in self._beams else match

    def names(self, beams: Iterable[CheckedBeam]) -> tuple[str, ...]:
        """What picks out each beam and no other: its name, or else its label, or else its GlobalId."""
        return tuple(dict.fromkeys(next(filter(self._is_own, (b.name, b.label)), b.global_id) for b in beams))

    def _is_own(self, name: str) -> bool:
        return bool(name.strip()) and name.isprintable() and self._uses[label_key(name)] == 1 and not {*"*?"} & {*name}

    def loads(self) -> Reply:
        if any(map(self._is_set, _FLOOR)):
            return Reply(
                "you know their loads", advice="give them in a table, with --loads, as no floor bears on these beams."
            )
        return Reply(
            "you know the floor loads, which may raise questions about the framing",
            (Entry("", tuple((key, None) for key in _FLOOR)),),
        )

    def entries(
        self, statement: Statement, questions: Sequence[Question], beams: Sequence[CheckedBeam]
    ) -> tuple[Entry, ...]:
        rest = tuple((key, value) for key, value in statement if key.partition(".")[0] not in _LISTS)
        storeys, matches = (tuple(dict.fromkeys(getattr(q, key) for q in questions)) for key in ("storey", "match"))
        things, found = {question.match: question.ask for question in questions}, []
        for table in _LISTS:
            if own := tuple((key.partition(".")[2], value) for key, value in statement if key.startswith(table)):
                found += [Entry(table, (("match", (m,)), *own), ask * (len(things) > 1)) for m, ask in things.items()]
        if not rest:
            return tuple(found)
        if any(storeys):
            return *found, Entry("beams", (("storey", storeys), *rest))
        if any(matches):
            names = tuple(self.names([self._beams[m]])[0] if m in self._beams else m for m in matches)
            return *found, Entry("beams", (("match", names), *rest))
        # What is said of the floor must reach every beam round it, amber or not.
        if questions[0].everywhere or all(
            key.startswith("loads.") or len(beams) >= self._touched(key) for key, _ in rest
        ):
            taken = any(self._is_set(key) for key, _ in rest)
            return *found, Entry("beams", (("match", "*"), *rest)) if taken else Entry("", rest)
        return *found, Entry("beams", (("match", self.names(beams)), *rest))

    def bearing(self, statement: Statement) -> str:
        degrees = dict(statement).get(_SPAN[0])
        return "" if degrees is None else f" ({self._grid.axis(degrees)})"

    def _is_set(self, key: str) -> bool:
        """Whether the top level has it already, or its alternative, so that only an entry can change it."""
        pairs = (one.rpartition(".") for one in (_SPAN if key in _SPAN else (key,)))
        return any(name in self._settings.get(table, {}) for table, _, name in pairs)

    def _touched(self, key: str) -> float:
        """How many beams a key at the top level could bear on. A [slab] that is not there would reach them all."""
        beams = self._every
        if key.startswith("slab.") and "slab" in self._settings:
            return sum(bool(beam.result and beam.result.given.slab) for beam in beams)
        return len(beams)


def as_settings(entries: Iterable[Entry]) -> Mapping[str, Any]:
    """In the shape of the settings that `check_model` takes."""
    settings: dict[str, Any] = {}
    for table, values, _ in entries:
        if table:
            settings.setdefault(table, []).append({})
        for key, value in values:
            *tables, name = key.split(".")
            inner = settings[table][-1] if table else settings
            for part in tables:
                inner = inner.setdefault(part, {})
            inner[name] = _listed(value)
    return settings


def _listed(value: Any) -> Any:
    return list(map(_listed, value)) if isinstance(value, tuple | list) else value
