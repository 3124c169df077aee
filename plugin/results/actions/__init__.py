"""The fewest things to do, each for one party, that settle a model. They can all be carried out together.

May import: results, checks.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..penetrations import Penetration
from .action import Action, distinct_penetrations, holes_of
from .for_engineer import of_engineer
from .for_fabricator import of_fabricator
from .for_services import to_move, to_reroute, told_apart

if TYPE_CHECKING:
    from ..results import Results

__all__ = ["Action", "actions_of"]


def actions_of(results: "Results") -> tuple[Action, ...]:
    """The services' come first, by their owners. Then come the engineer's, and the fabricator's."""
    plan, by_beam, by_service = results._plan(), defaultdict(list), defaultdict(list)
    for one in (one for one in results.penetrations if not one.is_declined):
        by_beam[one.beam.member.id].append(one)
        for service in one.services:
            by_service[service].append(one)

    def of(segments: Iterable[str]) -> list[Penetration]:
        return distinct_penetrations(one for segment in segments for one in by_service[segment])

    found = [to_move(results, move, of(move.segments)) for move in plan.moves]
    found += [to_reroute(run, own) for run in plan.stranded if (own := of(run.segments))]
    found = sorted(told_apart(found), key=lambda one: (one.owner, -one.status.severity, -len(one.penetrations)))
    leaving = plan.leaving
    pairs = [(beam, plan.after.get(beam.member.id, beam)) for beam in map(results.advised, results.beams)]
    pairs = [(beam, after) for beam, after in pairs if after.leading_cause or (after is beam and beam.leading_cause)]
    holes = [hole for pair in pairs for hole in holes_of(*pair, by_beam[pair[0].member.id], leaving)]
    rejected = [one for one in results.penetrations if one.state == "rejected" and one.is_modelled]
    found += of_engineer(results, pairs, holes, by_beam, leaving)
    found += of_fabricator(results, holes, rejected)
    return tuple(found)
