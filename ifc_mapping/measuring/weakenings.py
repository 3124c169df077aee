"""Notches, bolt holes and haunches go unchecked as parts of a connection. These cuts take too much for that."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from ...checks.model.beam import Cope
from ...checks.model.cause import Cause
from ...checks.model.opening import Opening
from ...checks.model.section import Section
from ...checks.model.units import Units
from ..geometry.slicing import Block, extent
from . import codes
from .other_members import wall_voids
from .patches import Box, box_round, clusters, is_patch
from .survey import metres, notch_limit

_LONG_NOTCH = 1.2  # Times the depth.
_LONGEST_COPE = 300.0  # A notch this long is an ordinary cope, however shallow the beam.
_SHORTEST_NOTCH = 25.0  # Less is a bevel, or clearance for a weld.
_MITRE = 0.6  # The edge of a mitre within the notch zone is steeper than this.
_STRIPS = 12
# Shares of the web's depth. A line of bolts at the least pitch of 2.2 holes takes 45%, and a usual one about 30%.
_MOST_AT_END, _MOST_IN_SPAN = 0.5, 0.4
_MOST_IN_ROW = 0.6  # Of a length equal to the depth of the web.
_LIGAMENT = 15.0  # Holes with less than this between them along the beam weaken the same section.


def notch_cautions(end: str, length: float, left: float, depth: float, units: Units) -> list[Cause]:
    """For a notch at the "start" or "end" that leaves a depth `left`."""
    if length <= _SHORTEST_NOTCH or (left >= depth / 2 - 1 and length <= max(_LONG_NOTCH * depth, _LONGEST_COPE)):
        return []
    return [
        codes.DEEP_NOTCH(
            f"The notch at its {end} is {units.size(length)} long and leaves {units.size(left)} of its "
            f"{units.size(depth)} depth. "
            "That is more than an ordinary cope, and is not checked."
        )
    ]


def beyond_a_connection(cautions: Sequence[Cause], copes: Sequence[Cope]) -> list[Cause]:
    """Those about a notch that is longer than half of any flange, and so is cut for something to pass."""
    is_long = any(cope.length > _LONGEST_COPE for cope in copes)
    return [caution for caution in cautions if is_long and caution.code == codes.DEEP_NOTCH.name]


def cope_cautions(copes: Sequence[Opening], length: float, depth: float, units: Units) -> list[Cause]:
    """For rectangles that each take one corner off a beam."""
    cautions = []
    for end, here in (("start", [o for o in copes if o.start <= 0]), ("end", [o for o in copes if o.start > 0])):
        if here:
            top = min([o.bottom for o in here if o.eccentricity > 0], default=depth / 2)
            bottom = max([o.top for o in here if o.eccentricity < 0], default=-depth / 2)
            reach = max(o.end if o.start <= 0 else length - o.start for o in here)
            cautions += notch_cautions(end, reach, top - bottom, depth, units)
    return cautions


def outline_cautions(end: str, missing: Sequence[Polygon], depth: float, units: Units) -> list[Cause]:
    """For the pieces that are missing from one end in elevation, which may be only a mitre."""
    if not missing:
        return []
    start, _, stop, _ = shapely.total_bounds(missing)
    step = (stop - start) / _STRIPS
    lines = shapely.linestrings([[(x, -depth), (x, depth)] for x in start + step * (np.arange(_STRIPS) + 0.5)])
    left = depth - sum(shapely.length(shapely.intersection(lines, piece)) for piece in missing)
    # Where the end is mitred in plan, the flanges start before the web does.
    left = np.extract(left > 5, left)
    level = [min(pair) for pair in pairwise(left) if abs(pair[0] - pair[1]) < _MITRE * step]
    return notch_cautions(end, step * len(left), min(level), depth, units) if level else []


def haunch_doubts(
    plate: Sequence[Block], holes: Sequence[Sequence[Block]], section: Section, length: float, units: Units
) -> list[Cause]:
    """For solids in a beam's axes, if they hang from its bottom flange in the plane of its web, and have a hole."""
    (start, left, low), (end, right, high) = extent(plate)
    underside, along = -section.depth / 2, min(end, length) - max(start, 0.0)
    hangs = abs(high - underside) <= section.bottom_thickness and left < 0 < right and along > right - left
    if not (hangs and along >= section.depth / 2):
        return []
    openings, _, bitten = wall_voids(plate, holes, [0.0], high - low)
    doubts = [
        codes.HOLE_IN_HAUNCH(
            f"The haunch under it has a hole of {units.number(o.length, 'mm')} × {units.size(o.height)} at "
            f"{metres(o.x, units)}, which is not checked."
        )
        for o in openings
    ]
    return doubts or [codes.HOLE_IN_HAUNCH("The haunch under it is cut into, which is not checked.")] * bitten


def perforation_doubts(holes: Sequence[Box], section: Section, length: float, units: Units) -> list[Cause]:
    """For the small holes in a web, if those in a column or in a row take much of it, or if any crowd together."""
    web, limit = section.web_depth, notch_limit(section.depth)
    holes = sorted(holes)
    for i, (start, end, bottom, top) in enumerate(holes):
        most = web * (_MOST_IN_SPAN if limit < start < length - limit else _MOST_AT_END)
        if (taken := _height(holes[i : bisect_left(holes, (end + _LIGAMENT,), i)])) > most:
            return [_perforated((start + end) / 2, f"{units.size(taken)} of the web's {units.size(web)} depth", units)]
        row = [hole for hole in holes[i : bisect_left(holes, (start + web,), i)] if hole[2] < top and hole[3] > bottom]
        if (taken := sum(min(hole[1], start + web) - hole[0] for hole in row)) > _MOST_IN_ROW * web:
            return [
                _perforated((start + end) / 2, f"{units.size(taken)} of a {units.size(web)} length of the web", units)
            ]
    return [_crowded([holes[i] for i in cluster], units) for cluster in clusters(holes)[:1]]


def _crowded(cluster: Sequence[Box], units: Units) -> Cause:
    start, end, bottom, top = box_round(cluster)
    outcome = "and act as one opening" if is_patch(cluster) else "which is not checked"
    return codes.SMALL_HOLES(
        f"Small holes at {metres((start + end) / 2, units)}, {len(cluster)} within {units.number(end - start, 'mm')} "
        f"× {units.size(top - bottom)}, "
        f"are closer together than bolts can be, {outcome}."
    )


def _perforated(x: float, taken: str, units: Units) -> Cause:
    return codes.SMALL_HOLES(
        f"Small holes at {metres(x, units)} take {taken}. That is more than a bolt group would, and is not checked."
    )


def _height(holes: Sequence[Box]) -> float:
    """The depth that holes cover between them."""
    covered, reached = 0.0, -np.inf
    for bottom, top in sorted(hole[2:] for hole in holes):
        covered += max(top - max(bottom, reached), 0.0)
        reached = max(reached, top)
    return covered
