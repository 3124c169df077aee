"""What would make a beam pass: remedies for each failing opening, and plans for all of its openings together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...formulas.finding import Kind
from ...judging.beam_result import BeamResult
from ...judging.engine import batches, check_beams
from ...model.grid import Ruler
from ...model.opening import Opening
from ...model.status import Status
from ..trying.alike import first_alike
from ..trying.candidates import Openings
from ..trying.trials import Trials, for_searching
from ..trying.uses import Use
from .dressing import dressing
from .layouts import Layout, LayoutSearch, may_gain
from .plan import Plan, change_of
from .remedies import Remedies, Remedy, find_remedies, is_to_blame
from .site_work import order_of_work

_MOST = 3
_OPENINGS_AT_ONCE = 3000


@dataclass(frozen=True, slots=True)
class Cures:
    """`plans` are up to three that improve a beam's status, the least disruptive first."""

    remedies: Remedies = field(default_factory=dict)
    plans: tuple[Plan, ...] = ()
    cut_short: bool = False  # The search reached its limit of work, so there may be others.


def needs_a_cure(result: BeamResult) -> bool:
    return may_gain(result) or any(map(is_to_blame, result.openings))


def find_cures(
    results: Sequence[BeamResult], uses: Sequence[Sequence[Use]] = (), rulers: Sequence[Ruler] = ()
) -> list[Cures]:
    """For each beam. `uses` are of its openings, and a remedy's new size always holds their services."""
    uses = uses or [[Use(plated=bool(opening.stiffener)) for opening in result.given.openings] for result in results]
    rulers = rulers or [Ruler.bare(result.beam.options.display) for result in results]
    remedies: list[Remedies] = [{n: () for n, at in enumerate(one.openings) if is_to_blame(at)} for one in results]
    plans: list[list[Plan]] = [[] for _ in results]
    cut_short: set[int] = set()

    def search(chosen: list[int], cautious: bool) -> None:
        for lot in lots_of_alike(results, uses, chosen):
            some = [results[i] for i, *_ in lot]
            trials = Trials.of([for_searching(result.given) for result in some], cautious=cautious)
            every = [opening for result in some for opening in result.given.openings]
            openings = Openings(trials.batch, every, [use for i, *_ in lot for use in uses[i]])
            for kind, row, after, status in find_remedies(trials, openings, some) if cautious else ():
                beam = openings.holes.beam[row]
                n = int(row - openings.first[beam])
                for i in lot[beam]:
                    words = change_of(n, every[row], after, uses[i][n], float(openings.web[row]), rulers[i]).words
                    remedies[i][n] += (Remedy(kind, after, status, words[0].upper() + words[1:]),)
            layouts = LayoutSearch(trials, openings, some, [remedies[i] for i, *_ in lot if cautious]).layouts()
            drafts = [(i, layout) for layout in layouts for i in lot[layout.beam]]
            beams = [replace(results[i].given, openings=_openings(results[i], layout)) for i, layout in drafts]
            for (i, layout), checked in zip(drafts, check_beams(beams), strict=True):
                if checked.status.severity < results[i].status.severity:
                    plans[i].append(_plan(results[i], checked, layout, uses[i], rulers[i]))
            cut_short.update(i for alike, is_cut in zip(lot, openings.cut_short, strict=True) if is_cut for i in alike)

    search([i for i, result in enumerate(results) if needs_a_cure(result)], cautious=True)
    # No change cures some cautions, such as that of an axial force. A failure can then still become a review.
    search([i for i, result in enumerate(results) if not plans[i] and fails_with_a_caution(result)], cautious=False)
    for i, result in enumerate(results):
        if found := dressing(result, rulers[i]):
            remedies[i] |= {n: (remedy, *remedies[i].get(n, ())) for n, remedy in found[0].items()}
            plans[i].append(found[1])
    return [Cures(own, _best(plans[i]), i in cut_short) for i, own in enumerate(_confirmed(results, remedies))]


def _confirmed(results: Sequence[BeamResult], remedies: Sequence[Remedies]) -> list[Remedies]:
    """A search leaves out what only an answer can settle, so each PASS that it promises is put to the check."""
    hopeful = {
        (i, n, remedy): replace(given, openings=(*given.openings[:n], remedy.opening, *given.openings[n + 1 :]))
        for i, given in enumerate(result.given for result in results)
        for n, own in remedies[i].items()
        for remedy in own
        if remedy.beam_status is Status.PASS
    }
    found = dict(zip(hopeful, (result.status for result in check_beams(list(hopeful.values()))), strict=True))
    return [
        {
            n: tuple(replace(r, beam_status=found.get((i, n, r), r.beam_status)) for r in own)
            for n, own in by_opening.items()
        }
        for i, by_opening in enumerate(remedies)
    ]


def lots_of_alike(
    results: Sequence[BeamResult], uses: Sequence[Sequence[Use]], chosen: list[int]
) -> Iterator[list[list[int]]]:
    """The places of the chosen beams, in groups that are alike, in lots that are searched at once."""
    alike: dict[int, list[int]] = {}
    for i, first in zip(chosen, first_alike([results[i] for i in chosen], [uses[i] for i in chosen]), strict=True):
        alike.setdefault(first, []).append(i)
    groups = list(alike.values())
    for lot in batches([results[i].given for i, *_ in groups], _OPENINGS_AT_ONCE):
        yield [groups[i] for i in lot]


def fails_with_a_caution(result: BeamResult) -> bool:
    cautioned = any(check.kind is Kind.CAUTION for check in result.exceeded)
    return result.status is Status.FAIL and cautioned and may_gain(result)


def _openings(result: BeamResult, layout: Layout) -> tuple[Opening, ...]:
    return tuple(filter(None, (layout.changed.get(n, opening) for n, opening in enumerate(result.given.openings))))


def _plan(before: BeamResult, after: BeamResult, layout: Layout, uses: Sequence[Use], ruler: Ruler) -> Plan:
    old, section = before.given.openings, before.given.section
    web = max(section.web_thickness, section.lower_web)
    changes = tuple(change_of(n, old[n], new, uses[n], web, ruler) for n, new in sorted(layout.changed.items()))
    only_adds = all(c.opening and uses[c.number].only_adds(c.before, c.opening) for c in changes)
    order = order_of_work(after.given) if any("stiffen" in change.kinds for change in changes) else ""
    return Plan(changes, after.given.openings, after.status, after.utilisation, layout.disruption, only_adds, order)


def _best(plans: list[Plan]) -> tuple[Plan, ...]:
    """One that can be applied always stays among them."""
    ranked = sorted(plans, key=lambda plan: (plan.beam_status.severity, plan.disruption))
    spare = [plan for plan in ranked if plan.can_be_applied][:1]
    return tuple(ranked[:_MOST] if not spare or spare[0] in ranked[:_MOST] else ranked[: _MOST - 1] + spare)
