"""The stages that find where more openings may go: one at a time, or by rules to issue. Like beams are worked once."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...checks.judging.engine import each_alone_if_need_be
from ...checks.judging.premises import unsettled
from ...checks.model.beam import Beam
from ...checks.model.cause import Cause
from ...checks.model.opening import Opening
from ...checks.model.status import Status
from ...checks.search.trying.alike import likeness
from ...checks.search.trying.making import least_radius
from ...checks.search.zoning.hole_rules import HoleRules, hole_rules
from ...checks.search.zoning.zones import Request, zones_by_status
from ..results import codes
from ..results.beams import CheckedBeam
from ..results.issued import RuleGroup
from .checking import Asked
from .loading.beam_readings import OTHER_PIECES, LoadedBeam
from .loading.loads import Loads


class Ready(NamedTuple):
    """A beam as it would be checked if it had one more opening, besides those that are modelled and proposed."""

    place: int  # Among those that were asked about.
    beam: Beam
    load_source: str


def ready_for_more(asked: Sequence[Asked], loads: Loads) -> list[Ready]:
    wanted = {one.member.id for one in asked}
    loaded, found = loads.of(wanted, wanted), []
    for k, one in enumerate(asked):
        if isinstance(own := loaded.get(one.member.id), LoadedBeam):
            beam = one.as_cut(own.beam)
            doubts = (*beam.doubts, *unsettled((*own.grounds, one.services)), *one.crossed.unsure)
            found.append(Ready(k, replace(beam, doubts=doubts), own.load_source))
    return found


def zone_sizes(asked: Asked) -> list[Opening]:
    return [Opening(shape, 0, length, height) for shape, length, height in asked.settings.zones.sizes]


def with_zones(
    asked: Sequence[Asked], beams: Sequence[CheckedBeam], sizes: Sequence[Opening], loads: Loads
) -> list[CheckedBeam]:
    """`sizes` overrule those of the settings."""
    places, beams = [k for k, one in enumerate(asked) if sizes or one.settings.zones.sizes], list(beams)
    wanted = [
        (places[ready.place], ready, (key, size), Request(ready.beam, size))
        for ready in ready_for_more([asked[k].as_found(asked[k], beams[k]) for k in places], loads)
        for key in [likeness(ready.beam)]
        for size in sizes or zone_sizes(asked[places[ready.place]])
    ]
    requests = {key: request for *_, key, request in wanted}
    found = dict(zip(requests, each_alone_if_need_be(zones_by_status, list(requests.values())), strict=True))
    for k, ready, key, _ in wanted:
        if not isinstance(zones := found[key], Exception):
            own = (replace(one, cause=_its_own(one.cause, ready.beam)) for one in zones)
            source = beams[k].load_source if beams[k].result else ready.load_source
            beams[k] = replace(beams[k], zones=(*beams[k].zones, *own), load_source=source)
    return beams


def rule_groups(
    asked: Sequence[Asked], sizes: Sequence[Opening], loads: Loads, progress: Callable[[int, int], None]
) -> list[RuleGroup]:
    """Beams are grouped if they look alike and get the same rules. Those that pass come first, the most beams first."""
    ready, worked = ready_for_more(asked, loads), dict[Hashable, HoleRules]()
    groups: dict[Hashable, RuleGroup] = {}
    for done, (k, beam, _) in enumerate(ready):
        progress(done, len(ready))
        # Holes in two pieces of one beam are never checked together.
        beam = replace(beam, doubts=(*beam.doubts, OTHER_PIECES)) if beam.whole else beam
        own = tuple(sizes or zone_sizes(asked[k]))
        if (key := (likeness(beam), own)) not in worked:
            worked[key] = _rules_of(beam, own)
        rules = replace(worked[key], cause=_its_own(worked[key].cause, beam))
        holes = tuple((o.shape, *map(round, (o.x, o.length, o.height, o.eccentricity))) for o in beam.openings)
        size = beam.section.name, round(beam.section.depth), round(beam.length), least_radius(beam)
        look = size, holes, replace(rules, cause=None), rules.cause and rules.cause.code
        groups.setdefault(look, RuleGroup("", beam, rules, [])).members.append(asked[k].member)
    ordered = sorted(groups.values(), key=lambda group: (group.rules.status.severity, -len(group.members)))
    return [group._replace(name=f"Z{number}") for number, group in enumerate(ordered, 1)]


def _rules_of(beam: Beam, sizes: Sequence[Opening]) -> HoleRules:
    (rules,) = each_alone_if_need_be(lambda lot: [hole_rules(one, sizes) for one in lot], [beam])
    if isinstance(rules, Exception):
        cause = codes.CANNOT_BE_SET_UP(f"The rules could not be applied to it: {rules}.")
        return HoleRules((), None, 0.0, Status.FAIL, cause)
    return rules


def _its_own(cause: Cause | None, beam: Beam) -> Cause | None:
    """The doubt of a like beam may name other neighbours."""
    own = (doubt for doubt in beam.doubts if cause and isinstance(doubt, Cause) and doubt.code == cause.code)
    return next(own, cause)
