"""The floor that an unpropped beam carries while its slab is cast, where no framing gives its area (derived).

The slab is the beam's own width of it, counted once. What the line loads do not account for is brought by the members
that the point loads stand for, each with the slab half way to the next.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from ..model.beam import Beam
from ..model.loads import AREA, LineLoad, Load, MemberForces, PointLoad
from ..model.slab import Slab
from .factors import factors_of
from .load_review import total
from .statics import AT_SUPPORT, oriented_stations, steps_in_shear

STEEL_BROUGHT = 0.25e-3  # N/mm². The weight of the members that bring a floor to a girder, as AISC's examples allow.
# The least share of a floor's permanent load, and of its design load, that its slab usually is. A point load that is
# heavier than its width of slab explains may bring more slab.
_OF_PERMANENT, _OF_DESIGN = 0.6, 0.2
_GRAVITY = 9.81e-9  # From kg/m³ to N/mm³.
_LEAST_IMPOSED = 1.5e-3  # N/mm², on any floor.


class FloorArea(NamedTuple):
    """As `AREA` loads: by the slab's width, and the most that the loads leave possible. Often they are alike."""

    stated: tuple[Load, ...]
    most: tuple[Load, ...]


def wet_weight(beam: Beam, slab: Slab) -> float:
    """AISC's examples take the concrete at its stated density, with nothing for its water or its bars."""
    return slab.weight(slab.density * _GRAVITY) if beam.options.method == "aisc" else slab.wet_weight


def construction_load(beam: Beam, slab: Slab) -> float:
    """Unless it is stated: the 25 psf of light duty that AISC's examples take from ASCE 37, or else 0.75 kN/m²."""
    usual = 1.197e-3 if beam.options.method == "aisc" else 0.75e-3
    return usual if slab.construction_load is None else slab.construction_load


def floor_area(beam: Beam, slab: Slab) -> FloorArea:
    if given := tuple(load for load in beam.loads if load.case == AREA):
        return FloorArea(given, given)
    f, width, wet = factors_of(beam.options), sum(slab.widths), wet_weight(beam, slab)
    case, points, line = _with_point_loads(beam)
    factor, share = (1.0, _OF_PERMANENT) if case == "G" else (f.dead, _OF_DESIGN)
    lightest = wet + STEEL_BROUGHT if case == "G" else f.dead * (wet + STEEL_BROUGHT) + f.imposed * _LEAST_IMPOSED
    spare, lengths = max(width - line / (factor * wet), 0.0), _half_way_to_the_next(beam, list(points))
    most = {x: force / lightest for x, force in points.items()}
    stated = {x: min(spare * length, most[x]) for x, length in zip(points, lengths, strict=True)}
    most = {x: area if area * wet >= share * points[x] else most[x] for x, area in stated.items()}
    rest = width - sum(stated.values()) / (sum(lengths) or 1.0)
    widest = max(rest, line / lightest) if slab.may_be_wider else rest
    return FloorArea(_as_loads(rest, stated), _as_loads(widest, most))


def _as_loads(width: float, areas: dict[float, float]) -> tuple[Load, ...]:
    return LineLoad(AREA, width), *(PointLoad(AREA, area, x) for x, area in areas.items() if area)


def _with_point_loads(beam: Beam) -> tuple[str, dict[float, float], float]:
    """G if it has point loads, or else the design case that has most. Then those by place, and the mean line load.

    With no point loads it is G, or else the heaviest design case.
    """
    (start, end), points, spread = beam.extent, defaultdict(dict), defaultdict(float)
    for load in (load for load in beam.loads if load.case == "G" or load.case.startswith("ULS")):
        forces = [(load.x, load.value)] if isinstance(load, PointLoad) else []
        if isinstance(load, MemberForces):
            forces = steps_in_shear(load)
            drops = sum(max(a[1] - b[1], 0.0) for a, b in pairwise(oriented_stations(load)))
            spread[load.case] += drops - sum(max(force, 0.0) for _, force in forces)
        elif isinstance(load, LineLoad):
            spread[load.case] += total([load], end - start)
        for x, force in forces:
            if force > 0 and all(abs(x - support.x) > AT_SUPPORT for support in beam.supports):
                points[load.case][x] = points[load.case].get(x, 0.0) + force
    totals = {case: sum(forces.values()) for case, forces in points.items()} or spread
    case = max(totals, key=lambda case: (case == "G", totals[case]), default="G")
    return case, dict(sorted(points[case].items())), max(spread[case], 0.0) / (end - start)


def _half_way_to_the_next(beam: Beam, places: list[float]) -> list[float]:
    """The length of beam that is nearer to each place than to another, or to a support."""
    marks = sorted([*places, *(support.x for support in beam.supports)])
    bounds = [beam.extent[0], *((a + b) / 2 for a, b in pairwise(marks)), beam.extent[1]]
    return [max(b - a, 0.0) for x, (a, b) in zip(marks, pairwise(bounds), strict=True) if x in places]
