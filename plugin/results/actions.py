"""The fewest things to do, each for one party, that settle a model. They can all be carried out together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...checks.analysis.model import listed
from ...checks.judging.codes import ARRANGEMENT
from ...checks.judging.wording import counted
from ...checks.model.cause import CODES, Cause
from ...checks.model.status import Status, worst
from ...checks.search.plan import Plan
from ...checks.search.site_work import order_of_work
from ...checks.services.moves import ServiceMove
from .beams import CheckedBeam
from .crossing_words import CROSSING_CODES, describe, escapes
from .floor_plan import Stranded
from .penetrations import Penetration, causes_at, numbers_told, verdict_at
from .questions import OpenQuestion

if TYPE_CHECKING:
    from .results import Results

Party = Literal["services", "engineer", "fabricator"]
_OF_CROSSINGS = {code.name for code in CROSSING_CODES.values()}
_OFF_ROUND = 0.137  # Keeps the round figures of a grid away from the edges at which rounding could go either way.


@dataclass(frozen=True, slots=True)
class Action:
    """`key` stays the same from one run to the next, for as long as it is the same thing to do."""

    key: str
    party: Party
    owner: str  # Who is asked.
    title: str
    detail: str
    status: Status  # FAIL if a beam is red until it is done.
    penetrations: tuple[Penetration, ...] = field(repr=False)  # Those that it settles.
    beams: tuple[CheckedBeam, ...] = field(repr=False)
    services: tuple[str, ...] = ()  # The GlobalIds of the lengths that are to move.
    move: ServiceMove | None = field(default=None, repr=False)
    question: OpenQuestion | None = field(default=None, repr=False)
    asks_for_holes: bool = False  # To agree with it is to approve its penetrations as they stand.

    @property
    def text(self) -> str:
        return f"{self.title} {self.detail}".strip()


class _Hole(NamedTuple):
    """An opening as it is once the services have moved, and the penetrations that it is then for."""

    beam: CheckedBeam  # As it is now.
    after: CheckedBeam
    number: int
    penetrations: tuple[Penetration, ...]
    is_agreed: bool
    waits: bool  # On the move of its service.


def actions_of(results: "Results") -> tuple[Action, ...]:
    """The services' come first, by their owners. Then come the engineer's, and the fabricator's."""
    plan, by_beam, by_service = results._plan(), defaultdict(list), defaultdict(list)
    for one in (one for one in results.penetrations if not one.is_declined):
        by_beam[one.beam.member.id].append(one)
        for service in one.services:
            by_service[service].append(one)

    def of(segments: Iterable[str]) -> list[Penetration]:
        return _distinct(one for segment in segments for one in by_service[segment])

    found = [_move(results, move, of(move.segments)) for move in plan.moves]
    found += [_reroute(run, own) for run in plan.stranded if (own := of(run.segments))]
    found.sort(key=lambda action: (action.owner, -action.status.severity, -len(action.penetrations)))
    leaving = plan.leaving
    pairs = [(beam, plan.after.get(beam.member.id, beam)) for beam in map(results.advised, results.beams)]
    pairs = [(beam, after) for beam, after in pairs if after.leading_cause or (after is beam and beam.leading_cause)]
    holes = [hole for pair in pairs for hole in _holes(*pair, by_beam[pair[0].member.id], leaving)]
    rejected = [one for one in results.penetrations if one.state == "rejected" and one.is_modelled]
    found += _of_engineer(results, pairs, holes, by_beam, leaving)
    found += _of_fabricator(results, holes, rejected)
    return tuple(found)


def _distinct(penetrations: Iterable[Penetration]) -> list[Penetration]:
    return sorted({one.number: one for one in penetrations}.values(), key=lambda one: one.number)


def _beams(beams: Iterable[CheckedBeam]) -> tuple[CheckedBeam, ...]:
    return tuple({beam.member.id: beam for beam in beams}.values())


def _beam_key(beam: CheckedBeam) -> str:
    """Where the middle of its top is, in tenths of a metre. That outlasts its GlobalId, its section and a flip."""
    if (axes := beam.member.placement) is None:
        return beam.label
    middle = axes.point(beam.member.length / 2, beam.member.depth / 2)
    return ",".join(str(round(value / 100 + _OFF_ROUND)) for value in middle)


def _run_key(own: Sequence[Penetration], segments: Sequence[str]) -> str:
    """Its system, the first beam that it crosses, and its turn there. Numbers may be provisional, and so change."""
    if not own:
        return segments[0]
    beam = min((one.beam for one in own), key=_beam_key)
    axes = beam.member.placement
    met = sorted(
        [*beam.crossings, *beam.declined], key=lambda c: [round(v) for v in axes.point(c.x)] if axes else [c.x]
    )
    first = next(crossing for crossing in met if crossing.service in segments)
    name = first.system or first.service_name
    return f"{name} {_beam_key(beam)} {[c for c in met if (c.system or c.service_name) == name].index(first)}"


def _of_services(own: Sequence[Penetration], segments: Sequence[str], title: str, detail: str) -> Action:
    crossings = [crossing for one in own for crossing in one.crossings if crossing.service in segments]
    owners = dict.fromkeys(crossing.owner or crossing.system or "Services" for crossing in crossings)
    troubled = [one for one in own if one.status is not Status.PASS] or own
    key = f"move {_run_key(own, segments)}"
    status = worst(Status.REVIEW, *(one.status for one in own))
    beams = _beams(one.beam for one in sorted(troubled, key=lambda one: -one.status.severity))
    return Action(
        key, "services", ", ".join(owners) or "Services", title, detail, status, (*troubled,), beams, (*segments,)
    )


def _move(results: "Results", move: ServiceMove, own: Sequence[Penetration]) -> Action:
    title, outcome = move.sentences(partial(results.grid.shift, start=results.clash_points.get(move.service)))
    return replace(_of_services(own, move.segments, title, f"{outcome} {_why(own, move.segments)}".strip()), move=move)


def _reroute(run: Stranded, own: Sequence[Penetration]) -> Action:
    detail = f"No shift of the straight run was found that suits all of its beams. {_why(own, run.segments)}"
    return _of_services(own, run.segments, f"Route {run.title} another way, or make it smaller.", detail.strip())


def _why(own: Sequence[Penetration], segments: Sequence[str]) -> str:
    """What is wrong at the worst of its penetrations."""
    one = max(own, key=lambda one: (one.status.severity, one.opening in one.beam.stuck), default=None)
    if one is None:
        return ""
    if one.state == "rejected":
        return f"{one.id}, in {one.beam.label}. {one.decision}"
    where = f"at {one.id}, in {one.beam.label}"
    if one.opening is None:
        crossing = next(crossing for crossing in one.crossings if crossing.service in segments)
        what = f"runs into {crossing.against}" if crossing.against else _CLASHES.get(crossing.outcome, "is in the web")
        return f"Where it is now, it {what} {where}."
    if one.verdict is Status.PASS:
        return ""
    what = "every hole for it fails" if one.verdict is Status.FAIL else "no hole for it passes"
    return f"Where it is now, {what} {where}."


_CLASHES = {
    "hits_flange": "hits a flange",
    "runs_along": "runs along the web",
    "too_close": "is too close under the flange",
}


def _holes(beam: CheckedBeam, after: CheckedBeam, own: Sequence[Penetration], leaving: set[str]) -> Iterator[_Hole]:
    for number, checked in enumerate(after.openings):
        services = {crossing.service for crossing in after.crossings if crossing.opening == number}
        if after is beam:
            same = [one for one in own if one.opening == number]
        else:
            same = [one for one in own if one.checked and set(one.checked.existing) & set(checked.existing)]
            same = same or [one for one in own if services.intersection(one.services)]
        if not any(one.state == "rejected" and one.checked and one.checked.opening == checked.opening for one in same):
            is_agreed = any(now.is_agreed and now.opening == checked.opening for now in beam.openings)
            is_agreed |= after is beam and beam.is_agreed
            yield _Hole(beam, after, number, tuple(same), is_agreed, checked.proposed and bool(services & leaving))


def fabricators_plan(beam: CheckedBeam) -> Plan | None:
    """The best that passes and leaves the services alone. It is asked for ahead of any other."""
    return next((plan for plan in beam.plans if plan.can_be_applied and plan.beam_status is Status.PASS), None)


def _is_mended_by_welding(beam: CheckedBeam) -> bool:
    return fabricators_plan(beam) is not None


def _of_engineer(
    results: "Results",
    pairs: Sequence[tuple[CheckedBeam, CheckedBeam]],
    holes: Sequence[_Hole],
    by_beam: Mapping[int, Sequence[Penetration]],
    leaving: set[str],
) -> Iterator[Action]:
    """One for each beam that fails, one for each open question, and one for each other kind of doubt."""
    wanting: dict[int, list[_Hole]] = defaultdict(list)
    for hole in holes:
        if not hole.is_agreed and verdict_at(hole.after, hole.number) is not Status.PASS:
            wanting[hole.beam.member.id].append(hole)
    asked = {beam.member.id: n for n, q in reversed([*enumerate(results.questions)]) for beam in q.beams}
    codes = {question.code: n for n, question in reversed([*enumerate(results.questions)])}
    groups: dict[int | str, list[tuple[CheckedBeam, Cause, list[Penetration]]]] = defaultdict(list)
    for beam, after in pairs:
        own = wanting[beam.member.id]
        found = _distinct(one for hole in own for one in hole.penetrations)
        causes = [cause for hole in own for cause in causes_at(after, hole.number)]
        if not (after.openings or beam.is_agreed):
            causes = [c for c in after.causes if c.code not in _OF_CROSSINGS and c.status is not Status.PASS]
        # A service that stays in a beam which can be given no opening, or too close under it.
        for one in by_beam[beam.member.id]:
            if one.opening is None and one.state == "requested" and leaving.isdisjoint(one.services):
                crossing = one.crossings[0]
                told = describe(crossing, beam.openings, beam.member)
                ways = [f"Move it {way}." for way in escapes(crossing, beam.member)[:1]]
                causes.append(CROSSING_CODES[crossing.outcome](" ".join([told, *ways])))
                found.append(one)
        if not causes or _is_mended_by_welding(beam):
            continue
        first = max(causes, key=lambda cause: (cause.status.severity, cause.code != ARRANGEMENT.name))
        if first.status is Status.FAIL:
            yield _mend(beam, first, found)
        else:
            groups[asked.get(beam.member.id, codes.get(first.code, first.code))].append((beam, first, found))
    for key, members in sorted(groups.items(), key=lambda item: (isinstance(item[0], str), -len(item[1]))):
        beams, found = _beams(beam for beam, *_ in members), _distinct(one for *_, own in members for one in own)
        named = listed([beam.label for beam in beams])
        question = results.questions[key] if isinstance(key, int) else None
        if question and isinstance(key, int):
            title, detail = f"Answer this: {question.text}", f"{counted(len(beams), 'beam')} wait on it: {named}."
            detail = detail.replace(" wait on", " waits on", len(beams) == 1)
            name = f"question {question.code} {[q.code for q in results.questions[:key]].count(question.code)}"
        else:
            code, (beam, cause, _) = CODES[str(key)], members[0]
            subject = counted(len(beams), "beam") if beams[1:] else beam.label
            title = f"Review {subject}: {code.meaning[0].lower()}{code.meaning[1:]}."
            decide = f" Or else approve or reject {numbers_told(found)}." * bool(found)
            which = f"They are {named}. In the first: " if beams[1:] else ""
            name, detail = f"review {key}", f"{which}{cause} {code.advice.replace('`', '')}{decide}"
        status = worst(*(cause.status for _, cause, _ in members))
        yield Action(
            name,
            "engineer",
            "Engineer",
            title,
            detail,
            status,
            tuple(found),
            beams,
            question=question,
            asks_for_holes=True,
        )


def _mend(beam: CheckedBeam, cause: Cause, found: Sequence[Penetration]) -> Action:
    way = (
        f"{p.description} The beam then {'passes' if p.beam_status is Status.PASS else 'needs review'}."
        if (p := next(iter(beam.plans), None))
        else CODES[cause.code].advice.replace("`", "")
    )
    key = f"mend {_beam_key(beam)}"
    return Action(
        key,
        "engineer",
        "Engineer",
        f"Mend {beam.label}, which fails.",
        f"{cause} {way}",
        Status.FAIL,
        (*found,),
        (beam,),
    )


def _order_of_work(beam: CheckedBeam, work: Sequence[tuple[_Hole, bool, bool]]) -> str:
    after = next((hole.after for hole, _, is_welded in work if is_welded and hole.beam is beam), None)
    if after is None or after.result is None:
        return ""
    plan = fabricators_plan(beam)
    return (plan.order_of_work if plan else "") or order_of_work(after.result.given)


def _of_fabricator(results: "Results", holes: Sequence[_Hole], rejected: Sequence[Penetration]) -> Iterator[Action]:
    """The work in the shop, and apart from it the work on steel that is made already."""
    work: dict[bool, list[tuple[_Hole, bool, bool]]] = defaultdict(list)
    for hole in holes:
        checked, plans = hole.after.openings[hole.number], [*filter(None, [fabricators_plan(hole.beam)])]
        planned = {n for plan in plans for c in plan.changes for n in hole.beam.openings[c.number].existing}
        is_new = checked.proposed and (
            hole.is_agreed or bool(plans) or verdict_at(hole.after, hole.number) is not Status.FAIL
        )
        is_welded = bool(checked.opening.stiffener) if is_new else not planned.isdisjoint(checked.existing)
        if is_new or is_welded:
            work[results.is_fabricated(hole.beam)].append((hole, is_new, is_welded))
    for on_site, own in sorted(work.items()):
        new, welded = [hole for hole, is_new, _ in own if is_new], sum(is_welded for *_, is_welded in own)
        enlarged = sum(bool(hole.after.openings[hole.number].existing) for hole in new)
        beams = _beams(hole.beam for hole, *_ in own)
        steps = [f"cut {counted(len(new) - enlarged, 'hole')}"] * (len(new) > enlarged)
        steps += [f"enlarge {counted(enlarged, 'hole')}"] * bool(enlarged)
        steps += [f"weld flats at {counted(welded, 'hole')}"] * bool(welded)
        work_told = " and ".join(filter(None, (", ".join(steps[:-1]), steps[-1])))
        title = f"{'On site' if on_site else 'In the shop'}, {work_told}, in {counted(len(beams), 'beam')}."
        moves = sum(hole.waits for hole in new)
        unsure = sum(
            not (h.is_agreed or _is_mended_by_welding(h.beam)) and verdict_at(h.after, h.number) is not Status.PASS
            for h in new
        )
        waiting = [f"{n} {what}" for n, what in ((moves, "for a service to move"), (unsure, "for the engineer")) if n]
        detail = f"Of these, {' and '.join(waiting)}. ".replace(" for", " must wait for", 1) * bool(waiting)
        status = (
            Status.FAIL if any(_is_mended_by_welding(b) and b.status is Status.FAIL for b in beams) else Status.REVIEW
        )
        found = tuple(_distinct(one for hole, *_ in own for one in hole.penetrations))
        detail += "".join(f"{beam.label}: {told} " for beam in beams if (told := _order_of_work(beam, own)))
        detail += "`beamvoid apply` cuts the model, and draws the work."
        yield Action(
            "site" if on_site else "shop",
            "fabricator",
            "Fabricator",
            title,
            detail,
            status,
            found,
            beams,
            asks_for_holes=True,
        )
    if rejected:
        title = f"Close {counted(len(rejected), 'rejected hole')}, which the model has: {numbers_told(rejected)}."
        beams = _beams(one.beam for one in rejected)
        yield Action(
            "close", "fabricator", "Fabricator", title, str(rejected[0].decision), Status.FAIL, (*rejected,), beams
        )
