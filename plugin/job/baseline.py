"""What has changed since an earlier run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...checks.model.cause import Cause
from ...checks.model.loads import AxialLoad, EndMoment, LineLoad, Load, PointLoad
from ...checks.model.status import Status
from ...checks.model.words import counted
from ...checks.services.proposals import Outcome
from ..results import codes
from ..results.beams import CheckedBeam, Crossing
from ..results.changes import Change, Changes, InputChange, Issued
from ..results.results import Results
from .baseline_file import Baseline, Earlier, Met
from .baseline_inputs import input_changes
from .open_doubts import open_doubts
from .same_beams import SAME_PLACE, Known, is_flipped, same_beams

# A rise in utilisation that is less than this is rounding, or a change too small to report.
_RISE = 0.02
_SOUND = (Status.PASS, Status.NO_OPENINGS)
_ABSENT = Earlier("", "", Status.NO_OPENINGS, None, [], frozenset(), "none")
_SERVICES_MISSED = (codes.SERVICES_ELSEWHERE.name, codes.NO_SERVICES.name, codes.UNREAD_SERVICES.name)
# The input behind a source of loads, and the causes that say that it fell short.
_SOURCES = {
    "table": ("loads", codes.EMPTY_TABLE.name, codes.UNMATCHED_ROW.name),
    "forces": ("forces", codes.UNMATCHED_FORCES.name),
}
_DOES = {
    Outcome.CLEAR: ("is clear", "was clear"),
    Outcome.TIGHT: ("lacks clearance", "lacked clearance"),
    Outcome.TOO_CLOSE: ("is too close to the flange", "was too close to the flange"),
    Outcome.HITS_STEELWORK: ("hits steel on the beam", "hit steel on the beam"),
    Outcome.NEEDS_OPENING: ("needs an opening", "needed an opening"),
    Outcome.RUNS_ALONG: ("runs along the web", "ran along the web"),
    Outcome.HITS_FLANGE: ("hits a flange", "hit a flange"),
}
_MIRRORED = (
    "It now starts from its other end, which mirrors the loads that are placed from its start. Check their positions."
)
Pairs = list[tuple[Earlier | None, CheckedBeam]]


class Difference(NamedTuple):
    text: str
    worse: bool = False
    untested: bool = False  # It had a problem that this run could not have found.


class Coverage(NamedTuple):
    """What this run tested of all that the baseline did."""

    services: set[str]
    every_services_model: bool
    sources: set[str]  # The sources of loads that lack nothing.
    openings: bool  # The export has not lost them.
    restated: set[str]  # The sources of loads that the user has changed since.


def compared(results: Results, baseline: Baseline) -> Results:
    """The results with their changes. An input that the baseline had and this run lacks leaves it incomplete."""
    inputs = tuple(input_changes(baseline, results))
    left_out = [
        codes.INPUT_LEFT_OUT(f"The baseline was run with --{one.role} {one.name}, and this run was not.")
        for one in inputs
        if one.change == "left_out"
    ]
    pairs, removed = _paired(baseline, results)
    vanished = list(_vanished(baseline, results, pairs))
    left_out += vanished
    coverage = _coverage(results, inputs, not vanished)
    changes = _changes(baseline, pairs, removed, inputs, coverage)
    if changes.untested and not (left_out or results.untested):
        first, some = changes.untested[0], counted(len(changes.untested), "beam")
        told = f"{some} had a problem that this run could not find, such as {first.label}."
        left_out.append(codes.INPUT_LEFT_OUT(" ".join([told, *first.details[-1:]])))
    issued = tuple(
        Issued(was.global_id, was.label, was.calculation, was.status, was.utilisation)
        for was in baseline.beams.values()
        if was.status is not Status.NO_OPENINGS
    )
    changes = changes._replace(issued=issued, revision=baseline.revision)
    warnings = (*results.warnings, *map(str, left_out))
    warnings += tuple(f"{beam.label}: {_MIRRORED}" for was, beam in pairs if was and _is_mirrored(beam, was, coverage))
    return replace(results, changes=changes, untested=(*results.untested, *left_out), warnings=warnings)


def _ends(beam: CheckedBeam) -> list[Sequence[float]]:
    axes = beam.member.placement
    return [axes.origin, axes.point(beam.member.length)] if axes else []


def _paired(baseline: Baseline, results: Results) -> tuple[Pairs, list[Earlier]]:
    """Each beam with what it was, and those of the baseline that are gone."""
    olds = list(baseline.beams.values())
    now = [Known(beam.global_id, _ends(beam)) for beam in results.beams]
    same = same_beams([Known(was.global_id, was.ends) for was in olds], now)
    pairs = [(olds[same[place]] if place in same else None, beam) for place, beam in enumerate(results.beams)]
    kept = set(same.values())
    return pairs, [was for place, was in enumerate(olds) if place not in kept]


def _vanished(baseline: Baseline, results: Results, pairs: Pairs) -> Iterator[Cause]:
    """One beam's holes may have been closed. If all have gone, or those of most beams, the export has lost them."""
    pierced = [beam for was, beam in pairs if was and was.modelled]
    lost = sum(not beam.member.openings for beam in pierced)
    none_left = not any(beam.member.openings for beam in results.beams)
    if none_left:
        lost = sum(bool(was.modelled) for was in baseline.beams.values())
    if lost and (none_left or lost > max(len(pierced) / 2, 1)):
        yield codes.OPENINGS_VANISHED(
            f"{results.name}: {counted(lost, 'beam')} had openings in the baseline, and this export shows none in "
            "them. Was it made without its openings?"
        )


def _changes(
    baseline: Baseline, pairs: Pairs, gone: list[Earlier], inputs: tuple[InputChange, ...], coverage: Coverage
) -> Changes:
    found: dict[str, list[Change]] = defaultdict(list)
    unproven: set[str] = set()
    for was, beam in pairs:
        if beam.status in _SOUND and (was or _ABSENT).status in _SOUND:
            continue
        differences = [*_of_crossings(beam, was or _ABSENT, coverage), *_of_steel(beam, was or _ABSENT, coverage)]
        unproven.update(beam.global_id for one in differences if one.untested)
        if kind := _kind(beam, was or _ABSENT, differences):
            before = (was.status, was.utilisation) if was else (None, None)
            now = beam.status, beam.utilisation
            details = tuple(one.text for one in sorted(differences, key=lambda one: not one.worse))
            found[kind].append(Change(beam.global_id, beam.plain_name, *before, *now, details, beam.label))
    found["removed"] = [
        Change(was.global_id, was.name or was.global_id, was.status, was.utilisation, None, None, (), was.label)
        for was in gone
        if was.status not in _SOUND
    ]
    new, worse, fixed, removed, untested = (tuple(found[k]) for k in ("new", "worse", "fixed", "removed", "untested"))
    renamed = {was.global_id: beam.global_id for was, beam in pairs if was}
    topics = tuple(t._replace(beams=tuple(renamed[key] for key in t.beams if key in renamed)) for t in baseline.topics)
    return Changes(new, worse, fixed, removed, untested, inputs, topics, frozenset(unproven))


def _coverage(results: Results, inputs: tuple[InputChange, ...], openings: bool) -> Coverage:
    lacking = {one.role for one in inputs if one.change == "left_out"}
    missed = {cause.code for cause in results.untested}
    return Coverage(
        set().union(*results.service_ids.values()),
        "services" not in lacking and missed.isdisjoint(_SERVICES_MISSED),
        {source for source, (role, *faults) in _SOURCES.items() if role not in lacking and missed.isdisjoint(faults)},
        openings,
        {"table" for one in inputs if (one.role, one.change) == ("loads", "changed")},
    )


def _kind(beam: CheckedBeam, was: Earlier, differences: list[Difference]) -> str | None:
    """For a beam that has a problem, or had one. What is accepted as it now stands is no regression."""
    if was.status in _SOUND:
        return None if beam.is_accepted else "new"
    if any(one.worse for one in differences) and not beam.is_accepted:
        return "worse"
    if any(one.untested for one in differences):
        return "untested"
    return "fixed" if beam.status in _SOUND else None


def _of_crossings(beam: CheckedBeam, was: Earlier, coverage: Coverage) -> Iterator[Difference]:
    """Each crossing against the nearest one of the same service in the baseline."""
    earlier: dict[str, list[Met]] = defaultdict(list)
    for met in was.crossings:
        turned = met._replace(x=beam.member.length - met.x) if is_flipped(was.ends, _ends(beam)) else met
        earlier[_service_now(turned, beam, was, coverage)].append(turned)
    for crossing in beam.crossings:
        own = earlier[crossing.service]
        old = min(own, key=lambda met: (met.outcome is not crossing.outcome, abs(met.x - crossing.x)), default=None)
        if old:
            own.remove(old)
        before = old.outcome if old else Outcome.CLEAR
        if crossing.outcome is not before:
            now = f"{crossing.label} {_DOES[crossing.outcome][0]} at {beam.place(crossing.x)}"
            then = _DOES[before][1] if old else "did not cross"
            yield Difference(f"{now}; it {then} before.", worse=crossing.outcome.severity > before.severity)
    for met in (met for own in earlier.values() for met in own if met.outcome is not Outcome.CLEAR):
        tested = coverage.every_services_model or met.service in coverage.services
        then = f"{met.label} {_DOES[met.outcome][1]} at {beam.place(met.x)}"
        yield Difference(f"{then}, and {'no longer crosses' if tested else 'was not tested now'}.", untested=not tested)


def _service_now(met: Met, beam: CheckedBeam, was: Earlier, coverage: Coverage) -> str:
    """Its GlobalId. A new export may have changed that, and then it is known by its place or its name."""
    if met.service in coverage.services:
        return met.service
    known = {one.service for one in was.crossings}

    def is_like(crossing: Crossing) -> bool:
        is_named = coverage.every_services_model and crossing.service_name == met.name
        return crossing.service not in known and (is_named or abs(crossing.x - met.x) <= SAME_PLACE)

    like = min(filter(is_like, beam.crossings), key=lambda crossing: abs(crossing.x - met.x), default=met)
    return like.service


def _is_mirrored(beam: CheckedBeam, was: Earlier, coverage: Coverage) -> bool:
    """Whether it was flipped under loads that someone placed from its start, and has not placed again."""
    is_stated = beam.load_source in {"table", "properties"} - coverage.restated
    if not (is_stated and beam.result and is_flipped(was.ends, _ends(beam))):
        return False
    length, loads = beam.member.length, beam.result.beam.loads
    return not all(any(_is_mirror_image(load, other, length) for other in loads) for load in loads)


def _is_mirror_image(load: Load, other: Load, length: float) -> bool:
    if load.case != other.case:
        return False
    match load, other:
        case PointLoad(), PointLoad():
            return load.value == other.value and abs(load.x + other.x - length) <= SAME_PLACE
        case LineLoad(), LineLoad():
            last = other.value if other.end_value is None else other.end_value
            return load.value == last and abs((load.start or 0.0) + (other.end or length) - length) <= SAME_PLACE
        case EndMoment(), EndMoment():
            return load.value == other.value and load.at_start != other.at_start
    return isinstance(load, AxialLoad)


def _of_steel(beam: CheckedBeam, was: Earlier, coverage: Coverage) -> Iterator[Difference]:
    if _is_mirrored(beam, was, coverage):
        yield Difference(_MIRRORED, untested=True)
    elif is_flipped(was.ends, _ends(beam)):
        yield Difference("It now starts from its other end.")
    cause = beam.leading_cause
    if cause and was.accepted and not beam.is_accepted:
        yield Difference(str(beam.accepted or "It was accepted, and no longer is."), worse=True)
    # A beam that can no longer be checked has not got better, whatever it was before.
    lapsed = beam.status is Status.NOT_CHECKED and was.status is not Status.NOT_CHECKED
    if cause and (lapsed or beam.status.severity > was.status.severity):
        yield Difference(f"It is now {beam.status}: {cause}", worse=True)
    elif beam.status is Status.FAIL and beam.result:
        exceeded = {check.id for check in beam.result.exceeded if check.kind != "caution"}
        if more := sorted(exceeded - was.exceeded):
            yield Difference(f"It now also fails on {', '.join(more)}.", worse=True)
        used, before = beam.utilisation or 0, was.utilisation or 0
        if used > max(before, 1) + _RISE:
            yield Difference(f"Its utilisation rose from {before:.2f} to {used:.2f}.", worse=True)
    elif beam.status is was.status is Status.REVIEW:
        yield from _of_amber(beam, was)
    if was.modelled and not beam.member.openings:
        gone = f"The model no longer shows its {counted(was.modelled, 'opening')}."
        yield Difference(gone, untested=not coverage.openings)
    if beam.result and was.load_source not in (beam.load_source, "none"):
        lost = was.load_source in _SOURCES.keys() - coverage.sources
        guessed = beam.load_source in ("assumed", "none")
        yield Difference(f"Its load source was {was.load_source}, and is {beam.load_source}.", untested=lost or guessed)


def _of_amber(beam: CheckedBeam, was: Earlier) -> Iterator[Difference]:
    """One that only awaits holes which would pass may be used more or less, as a green beam may."""
    used, before = beam.utilisation or 0, was.utilisation or 0
    if beam.result and beam.result.status is not Status.PASS and before and used > before + _RISE:
        yield Difference(f"Its utilisation rose from {before:.2f} to {used:.2f}.", worse=True)
    if was.doubts is None:
        return
    opened = [one for one in beam.premises if one.basis == "open" and one.name not in was.open_premises]
    yield from (Difference(f"The premise of its {one.name} is now open: {one.text}", worse=True) for one in opened)
    for text in () if opened else open_doubts((cause.code, cause.text) for cause in beam.causes):
        if text not in was.doubts:
            yield Difference(f"It has another doubt: {text}", worse=True)
