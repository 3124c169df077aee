"""The holes to propose: those that pass by cutting and welding alone, round the services where they are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...judging.beam_result import BeamResult
from ...judging.engine import check_beams
from ...model.beam import Beam
from ...model.status import Status
from ..trying.candidates import Openings
from ..trying.trials import Trials, for_searching
from ..trying.uses import Use
from .cures import fails_with_a_caution, lots_of_alike
from .layouts import Layout, LayoutSearch, may_gain


class Mended(NamedTuple):
    """A beam with the best holes that were found. Those that are `stuck`, by their numbers, have no good one."""

    result: BeamResult
    stuck: frozenset[int] = frozenset()


def mended(results: Sequence[BeamResult], uses: Sequence[Sequence[Use]]) -> list[Mended]:
    """`results` are with the least hole round each service. Modelled openings are left as they are."""
    found = [Mended(result) for result in results]
    for cautious in (True, False):
        # No hole cures some cautions. One that does not fail is then still the better to propose.
        wanted = may_gain if cautious else fails_with_a_caution
        chosen = [i for i, one in enumerate(found) if wanted(one.result)]
        layouts = _layouts([one.result for one in found], uses, chosen, cautious)
        changed = {i: _with(found[i].result, layout) for i, layout in layouts.items() if layout.changed}
        for i, result in zip(changed, check_beams(list(changed.values())), strict=True):
            if result.status.severity <= found[i].result.status.severity:
                found[i] = found[i]._replace(result=result)
        for i, layout in layouts.items() if cautious else ():
            found[i] = found[i]._replace(stuck=layout.stuck)
    return [one._replace(stuck=frozenset()) if one.result.status is Status.PASS else one for one in found]


def _layouts(
    results: Sequence[BeamResult], uses: Sequence[Sequence[Use]], chosen: list[int], cautious: bool
) -> dict[int, Layout]:
    found = {}
    for lot in lots_of_alike(results, uses, chosen):
        some = [results[i] for i, *_ in lot]
        trials = Trials.of([for_searching(result.given) for result in some], cautious=cautious)
        every = [opening for result in some for opening in result.given.openings]
        openings = Openings(trials.batch, every, [use for i, *_ in lot for use in uses[i]])
        search = LayoutSearch(trials, openings, some, [], proposals_alone=True)
        found |= {i: layout for layout in search.mends() for i in lot[layout.beam]}
    return found


def _with(result: BeamResult, layout: Layout) -> Beam:
    openings = (layout.changed.get(number) or opening for number, opening in enumerate(result.given.openings))
    return replace(result.given, openings=tuple(openings))
