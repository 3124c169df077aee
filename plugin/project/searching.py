"""The stage that looks for remedies and plans."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from ...checks.judging.beam_result import BeamResult
from ...checks.judging.engine import each_alone_if_need_be
from ...checks.model.grid import Ruler
from ...checks.search.curing.cures import Cures, find_cures, needs_a_cure
from ...checks.search.trying.uses import Use
from ..results.beams import CheckedBeam
from .checking import Asked
from .keeping import ByContent

Searched = tuple[BeamResult, Cures]  # A result is held for as long as its identity is in a key.


def with_cures(
    asked: Sequence[Asked],
    beams: Sequence[CheckedBeam],
    shows_use: bool,
    kept: ByContent[Searched],
    leaving: Callable[[], set[str]] = set,
) -> list[CheckedBeam]:
    """The search is made for many beams together, when the remedies or plans of any are first read.

    Those whose trouble is all with services that are `leaving` are searched apart, as people are not shown theirs.
    """
    troubled = {
        k: beam.result
        for k, beam in enumerate(beams)
        if asked[k].settings.remedies.enabled and beam.result and needs_a_cure(beam.result)
    }

    def waits(k: int) -> bool:
        return bool(beams[k].crossings) and beams[k].waits_for(leaving())

    @cache
    def found(waiting: bool) -> Mapping[int, Searched]:
        lot = [k for k in troubled if waits(k) == waiting]
        items = [(troubled[k], asked[k].uses(shows_use), beams[k].member.ruler) for k in lot]
        keys = [(id(result), *(use.key for use in uses), ruler, ruler.grid) for result, uses, ruler in items]
        return dict(zip(lot, kept.get(keys, items, _search), strict=True))

    def cures(k: int) -> Cures:
        return found(waits(k))[k][1]

    return [beam.cured_by(partial(cures, k)) if k in troubled else beam for k, beam in enumerate(beams)]


def _search(items: list[tuple[BeamResult, list[Use], Ruler]]) -> list[Searched]:
    found = each_alone_if_need_be(lambda lot: find_cures(*zip(*lot, strict=True)), items)
    return [
        (result, Cures(cut_short=True) if isinstance(cures, Exception) else cures)
        for (result, _, _), cures in zip(items, found, strict=True)
    ]
