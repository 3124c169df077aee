"""What the fabricator has to do: cut, weld, or close a hole that is rejected."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ....checks.model.status import Status
from ....checks.model.words import counted, with_and
from ....checks.search.curing.site_work import order_of_work
from ..beams import CheckedBeam
from ..penetrations import Penetration, numbers_told, verdict_at
from .action import Action, Hole, distinct_beams, distinct_penetrations

if TYPE_CHECKING:
    from ..results import Results


def _order_of_work(beam: CheckedBeam, work: Sequence[tuple[Hole, bool, bool]]) -> str:
    after = next((hole.after for hole, _, is_welded in work if is_welded and hole.beam is beam), None)
    if after is None or after.result is None:
        return ""
    plan = beam.fabricators_plan
    return (plan.order_of_work if plan else "") or order_of_work(after.result.given)


def of_fabricator(results: "Results", holes: Sequence[Hole], rejected: Sequence[Penetration]) -> Iterator[Action]:
    """The work in the shop, and apart from it the work on steel that is made already."""
    work: dict[bool, list[tuple[Hole, bool, bool]]] = defaultdict(list)
    for hole in holes:
        checked, plans = hole.after.openings[hole.number], [*filter(None, [hole.beam.fabricators_plan])]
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
        beams = distinct_beams(hole.beam for hole, *_ in own)
        steps = [f"cut {counted(len(new) - enlarged, 'hole')}"] * (len(new) > enlarged)
        steps += [f"enlarge {counted(enlarged, 'hole')}"] * bool(enlarged)
        steps += [f"weld flats at {counted(welded, 'hole')}"] * bool(welded)
        title = f"{'On site' if on_site else 'In the shop'}, {with_and(steps)}, in {counted(len(beams), 'beam')}."
        moves = sum(hole.waits for hole in new)
        unsure = sum(
            not (h.is_agreed or h.beam.fabricators_plan) and verdict_at(h.after, h.number) is not Status.PASS
            for h in new
        )
        waiting = [f"{n} {what}" for n, what in ((moves, "for a service to move"), (unsure, "for the engineer")) if n]
        detail = f"Of these, {' and '.join(waiting)}. ".replace(" for", " must wait for", 1) * bool(waiting)
        status = Status.FAIL if any(b.fabricators_plan and b.status is Status.FAIL for b in beams) else Status.REVIEW
        found = tuple(distinct_penetrations(one for hole, *_ in own for one in hole.penetrations))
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
        beams = distinct_beams(one.beam for one in rejected)
        yield Action(
            "close", "fabricator", "Fabricator", title, str(rejected[0].decision), Status.FAIL, (*rejected,), beams
        )
