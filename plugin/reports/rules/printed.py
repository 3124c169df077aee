"""The rules in the terminal, one group of like beams at a time."""

from rich.console import Console

from ....checks.model.status import Status
from ....checks.model.words import counted, listed, size_of
from ....checks.search.zoning.zones import Zones
from ...results.issued import RuleGroup
from ...results.results import Results
from ..console import plain, tallies, warnings
from . import words

_MOST_GROUPS = 20
_STYLES = {Status.PASS: "bold green", Status.REVIEW: "bold yellow", Status.FAIL: "bold red"}


def print_rules(console: Console, results: Results, alone: bool) -> None:
    """With `alone`, also everywhere that one hole of each size may go by itself."""
    zones = {beam.member.id: beam.zones for beam in results.beams}
    for group in results.rules[:_MOST_GROUPS]:
        names = listed(list(dict.fromkeys(member.mark or member.known_as for member in group.members)))
        count = counted(len(group.members), "beam")
        console.print(plain(f"{group.name}  {words.title(group)}, {count}: {names}", _STYLES[group.rules.status]))
        lines = [words.verdict(group), *_zones(group)]
        lines += [_alone(one, group) for one in zones[group.members[0].id]] if alone else []
        for line in filter(None, lines):
            console.print(plain(f"    {line}"), soft_wrap=True)
        console.print()
    if (left := len(results.rules) - _MOST_GROUPS) > 0:
        console.print(f"… and {counted(left, 'more group')}: --html and --json list them all.\n")
    warnings(console, results.warnings)
    tallies(console, results.tallies)
    issued, amber, none = (sum(len(g.members) for g in results.rules if g.rules.status is s) for s in _STYLES)
    console.print(
        f"{counted(len(results.rules), 'group')}: {counted(issued, 'beam')} with rules to issue, {amber} with zones "
        f"that need review, and {none + len(words.without_rules(results))} with none.",
        soft_wrap=True,
    )


def _zones(group: RuleGroup) -> list[str]:
    units, by_size = group.beam.options.display, dict[str, list[str]]()
    for zone in group.rules.zones:
        by_size.setdefault(words.largest(zone, units), []).append(_range(zone.start, zone.end, group))
    lines = [f"Up to {size:<14} within {', '.join(own)} {units.symbol('m')}" for size, own in by_size.items()]
    return [*lines, words.spacing(group)] if lines else []


def _alone(zones: Zones, group: RuleGroup) -> str:
    member = group.members[0]
    told = f"One {size_of(zones.opening, member.units)} alone in {member.mark or member.known_as}"
    if not zones.ranges:
        return f"{told}: nowhere."
    ranges = ", ".join(_range(*pair, group) for pair in zones.ranges)
    where = f"{ranges} {member.units.symbol('m')} from its {member.ruler.backwards} end"
    return f"{told} is {zones.status} with its centre at {where}. {zones.reason}".strip()


def _range(start: float, end: float, group: RuleGroup) -> str:
    return "–".join(group.beam.options.display.number(x / 1000, "m", ".3f") for x in (start, end))
