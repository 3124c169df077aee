"""The rules in the words that the page, the model and the terminal share."""

import math

from ....checks.model.opening import Shape
from ....checks.model.status import Status
from ....checks.model.units import Units
from ....checks.model.words import size_of
from ....checks.search.trying.making import least_radius
from ....checks.search.zoning.hole_rules import Zone
from ...results.beams import CheckedBeam
from ...results.issued import RuleGroup
from ...results.results import Results


def title(group: RuleGroup) -> str:
    section, units = group.beam.section, group.beam.options.display
    return f"{section.name or units.size(section.depth) + ' deep'}, {units.distance(group.beam.length)} long"


def largest(zone: Zone, units: Units) -> str:
    return size_of(zone.largest, units)


def band(zone: Zone, group: RuleGroup) -> tuple[float, float]:
    """From the top of the steel to the top and the bottom of a zone."""
    half = group.beam.section.depth / 2
    return round(half - zone.largest.top, 1), round(half - zone.largest.bottom, 1)


def conditions(zone: Zone, group: RuleGroup) -> str:
    """What else a hole must keep to."""
    told, size = [], group.beam.options.display.size
    if zone.largest.shape is not Shape.CIRCULAR:
        told.append(f"Length at most {math.floor(zone.aspect * 100 + 1e-6) / 100:g} × height.")
        told.append(f"Corner radius at least {size(least_radius(group.beam))}.")
    if math.isfinite(zone.levels[0]):
        high, low = (size(group.beam.section.depth / 2 - level) for level in reversed(zone.levels))
        told.append(f"Centre {high} to {low} below the top.")
    return " ".join(told)


def spacing(group: RuleGroup) -> str:
    if group.rules.spacing is None:
        return "Only one new hole in each beam."
    return f"At least {group.beam.options.display.size(group.rules.spacing)} clear between new holes."


def verdict(group: RuleGroup) -> str:
    """Why its rules cannot be issued as they are, if they cannot."""
    rules = group.rules
    why = f" {group.members[0].known_as}: " if len(group.members) > 1 else " "
    why = why + rules.cause.text if rules.cause else ""
    if not rules.zones:
        return f"No hole without the engineer's own check.{why}"
    return "" if rules.status is Status.PASS else f"Not for issue: a hole in these zones needs review.{why}"


def without_rules(results: Results) -> list[CheckedBeam]:
    """The beams that the methods do not cover, such as channels and curved beams."""
    ruled = {member.id for group in results.rules for member in group.members}
    return [beam for beam in results.beams if beam.member.id not in ruled and beam.member.part_of is None]
