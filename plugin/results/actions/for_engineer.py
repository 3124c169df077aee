"""What the engineer has to do: mend a beam, answer a question, or review a doubt."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ....checks.judging.codes import ARRANGEMENT
from ....checks.model.cause import CODES, Cause
from ....checks.model.status import Status, worst
from ....checks.model.words import counted, listed
from ..beams import CheckedBeam
from ..crossing_words import CROSSING_CODES, OF_CROSSINGS, describe, escapes
from ..penetrations import Penetration, causes_at, numbers_told, verdict_at
from .action import Action, Hole, beam_key, distinct_beams, distinct_penetrations

if TYPE_CHECKING:
    from ..results import Results


def of_engineer(
    results: "Results",
    pairs: Sequence[tuple[CheckedBeam, CheckedBeam]],
    holes: Sequence[Hole],
    by_beam: Mapping[int, Sequence[Penetration]],
    leaving: set[str],
) -> Iterator[Action]:
    """One for each beam that fails, one for each open question, and one for each other kind of doubt."""
    wanting: dict[int, list[Hole]] = defaultdict(list)
    for hole in holes:
        if not hole.is_agreed and verdict_at(hole.after, hole.number) is not Status.PASS:
            wanting[hole.beam.member.id].append(hole)
    asked = {beam.member.id: n for n, q in reversed([*enumerate(results.questions)]) for beam in q.beams}
    codes = {question.code: n for n, question in reversed([*enumerate(results.questions)])}
    groups: dict[int | str, list[tuple[CheckedBeam, Cause, list[Penetration]]]] = defaultdict(list)
    for beam, after in pairs:
        own = wanting[beam.member.id]
        found = distinct_penetrations(one for hole in own for one in hole.penetrations)
        causes = [cause for hole in own for cause in causes_at(after, hole.number)]
        if not (after.openings or beam.is_agreed):
            causes = [c for c in after.causes if c.code not in OF_CROSSINGS and c.status is not Status.PASS]
        # A service that stays in a beam which can be given no opening, or too close under it.
        for one in by_beam[beam.member.id]:
            if one.opening is None and one.state == "requested" and leaving.isdisjoint(one.services):
                crossing = one.crossings[0]
                told = describe(crossing, beam.openings, beam.member)
                ways = [f"Move it {way}." for way in escapes(crossing, beam.member)[:1]]
                causes.append(CROSSING_CODES[crossing.outcome](" ".join([told, *ways])))
                found.append(one)
        if not causes or beam.fabricators_plan:
            continue
        first = max(causes, key=lambda cause: (cause.status.severity, cause.code != ARRANGEMENT.name))
        if first.status is Status.FAIL:
            yield _mend(beam, first, found)
        else:
            groups[asked.get(beam.member.id, codes.get(first.code, first.code))].append((beam, first, found))
    for key, members in sorted(groups.items(), key=lambda item: (isinstance(item[0], str), -len(item[1]))):
        beams, found = (
            distinct_beams(beam for beam, *_ in members),
            distinct_penetrations(one for *_, own in members for one in own),
        )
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
    key = f"mend {beam_key(beam)}"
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
