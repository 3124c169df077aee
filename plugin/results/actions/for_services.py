"""What the designers of the services have to do: move a run, or route it another way."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ....checks.model.status import Status, worst
from ....checks.services.moves import ServiceMove
from ..floor_plan import Stranded
from ..penetrations import Penetration
from .action import Action, beam_key, distinct_beams

if TYPE_CHECKING:
    from ..results import Results

_CLASHES = {
    "hits_flange": "hits a flange",
    "runs_along": "runs along the web",
    "too_close": "is too close under the flange",
}


def _run_key(own: Sequence[Penetration], segments: Sequence[str]) -> str:
    """Its system, the first beam that it crosses, and its turn there. Numbers may be provisional, and so change."""
    if not own:
        return segments[0]
    beam = min((one.beam for one in own), key=beam_key)
    axes = beam.member.placement
    met = sorted(
        [*beam.crossings, *beam.declined], key=lambda c: [round(v) for v in axes.point(c.x)] if axes else [c.x]
    )
    first = next(crossing for crossing in met if crossing.service in segments)
    name = first.system or first.service_name
    return f"{name} {beam_key(beam)} {[c for c in met if (c.system or c.service_name) == name].index(first)}"


def _of_services(own: Sequence[Penetration], segments: Sequence[str], title: str, detail: str) -> Action:
    crossings = [crossing for one in own for crossing in one.crossings if crossing.service in segments]
    owners = dict.fromkeys(crossing.owner or crossing.system or "Services" for crossing in crossings)
    troubled = [one for one in own if one.status is not Status.PASS] or own
    key = f"move {_run_key(own, segments)}"
    status = worst(Status.REVIEW, *(one.status for one in own))
    beams = distinct_beams(one.beam for one in sorted(troubled, key=lambda one: -one.status.severity))
    return Action(
        key, "services", ", ".join(owners) or "Services", title, detail, status, (*troubled,), beams, (*segments,)
    )


def to_move(results: "Results", move: ServiceMove, own: Sequence[Penetration]) -> Action:
    title, outcome = move.sentences(partial(results.grid.shift, start=results.clash_points.get(move.service)))
    return replace(_of_services(own, move.segments, title, f"{outcome} {_why(own, move.segments)}".strip()), move=move)


def to_reroute(run: Stranded, own: Sequence[Penetration]) -> Action:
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


def told_apart(actions: Sequence[Action]) -> list[Action]:
    """Two runs of one system may get the same instruction. Each then says which it is."""
    titles = Counter(action.title for action in actions)
    return [
        replace(one, title=f"{one.title.removesuffix('.')}, in its run through {one.beams[0].label}.")
        if titles[one.title] > 1 and one.beams
        else one
        for one in actions
    ]
