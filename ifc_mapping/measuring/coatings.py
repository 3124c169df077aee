"""The steel within a body that also holds its fire protection, a casing or a nailer. The rules are derived.

Materials are no guide, since a model seldom says which solid has which, and often names only one.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from ...checks.framing.tolerances import whole_mm
from ...checks.model.cause import Cause
from ...checks.model.section import Section
from ...checks.model.units import Units
from ..geometry.regions import Region
from ..geometry.slicing import Block, extent, slice_all
from . import codes
from .axes import stations
from .sections import Found, find_i

_LONG = 0.2  # Of the body. Solids of one section that come to less are fittings.
_MOST_SOLIDS, _MOST_PLATES, _MOST_SLICES = 14, 3, 6
_HEAVY_CASING = 8.0  # Times the area of the steel. Spray or boards take up less, and concrete more.
# No rolled section has a web that is both this thick, and this near to its flanges' thickness. A coated one has.
_THICK_WEB, _LIKE_FLANGE = 30.5, 0.75


class Core(NamedTuple):
    """An I that some of a body's solids make. The `others` run along it, and have a `casing` of this area."""

    found: Found
    others: tuple[int, ...]
    casing: float


class _Candidate(NamedTuple):
    solids: tuple[int, ...]
    region: Region
    found: Found
    length: float


def core_of(blocks: Sequence[Block]) -> Core | None:
    """The innermost I that one solid, two Tees or three plates make, if other solids run along it."""
    low, high = extent(blocks)
    runs = _runs(blocks)
    lengths = {i: sum(blocks[k].high[0] - blocks[k].low[0] for k in run) for run in runs for i in run}
    long = [i for i in range(len(blocks)) if lengths[i] > _LONG * (high[0] - low[0])]
    if len(long) < 2:
        return None
    for x, _ in islice(stations([blocks[i] for i in long]), _MOST_SLICES):
        here = [i for i in long if blocks[i].low[0] < x < blocks[i].high[0]]
        if len(here) > 1 and (candidates := list(_candidates(blocks, here, x, lengths))):
            steel = _innermost(candidates)
            if steel is None or not (others := [i for i in here if i not in steel.solids]):
                return None
            casing = slice_all([blocks[i] for i in others], 0, x).difference(steel.region).area
            along = (i for run in runs if set(run).isdisjoint(steel.solids) and set(run) & set(others) for i in run)
            return Core(steel.found, tuple(sorted({*others, *along})), casing)
    return None


def _runs(blocks: Sequence[Block]) -> list[list[int]]:
    """Boards and nailers come in stock lengths, so solids that fill the same box in section are taken together."""
    runs = defaultdict(list)
    for i, block in enumerate(blocks):
        runs[tuple(map(whole_mm, (*block.low[1:], *block.high[1:])))].append(i)
    return list(runs.values())


def _candidates(
    blocks: Sequence[Block], here: Sequence[int], x: float, lengths: Mapping[int, float]
) -> Iterator[_Candidate]:
    whole: list[set[int]] = []
    for count in range(1, _MOST_PLATES + 1) if len(here) <= _MOST_SOLIDS else (1,):
        for solids in combinations(here, count):
            if any(one <= set(solids) for one in whole):
                continue
            if found := find_i(region := slice_all([blocks[i] for i in solids], 0, x)):
                whole.append(set(solids))
                yield _Candidate(solids, region, found, min(lengths[i] for i in solids))


def _innermost(candidates: Sequence[_Candidate]) -> _Candidate | None:
    """Of those that hold no other, the one that is much the longest, as a beam is beside its haunch."""

    def holds(outer: _Candidate, inner: _Candidate) -> bool:
        return inner.region.area < 0.99 * outer.region.area and outer.region.convex_hull.buffer(1).covers(inner.region)

    inner = [one for one in candidates if not any(holds(one, other) for other in candidates)]
    first, *others = sorted(inner, key=lambda one: -one.length)
    rivals = [one for one in others if one.length > first.length / 2 and not one.region.equals(first.region)]
    return None if rivals else first


def wraps(block: Block, s: Section) -> bool:
    """Whether a solid in the beam's axes is deeper than the section, and wider than any web of it."""
    depth, width = block.high[2] - block.low[2], block.high[1] - block.low[1]
    return depth > s.depth + 1 and width > max(s.top_width, s.bottom_width) / 2 and block.high[0] - block.low[0] > depth


def casing_cautions(core: Core) -> list[Cause]:
    if core.casing <= _HEAVY_CASING * core.found.section.area:
        return []
    return [codes.COATED("Its body holds a casing, which is left out of its section. Its weight is not known.")]


def coating_cautions(s: Section, units: Units) -> list[Cause]:
    """For a section that may have been drawn round the outside of its fire protection."""
    web = min(s.web_thickness, s.lower_web)
    if web <= max(_THICK_WEB, _LIKE_FLANGE * min(s.top_thickness, s.bottom_thickness)):
        return []
    return [codes.COATED(f"Its web is {units.size(web)} thick, so it may be drawn as one with its fire protection.")]
