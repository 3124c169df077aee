"""Load combinations: EN 1990's expression 6.10 with one imposed load, patterned over the spans."""

import math
from collections.abc import Iterable
from enum import IntEnum
from itertools import pairwise, product
from typing import NamedTuple

from ..model.beam import Beam
from ..model.loads import AREA, AxialLoad, LineLoad, Load, MemberForces, PointLoad
from ..model.slab import Slab
from .statics import Jump, jumps_of, jumps_of_forces, oriented_stations, reactions

# A point load this near an end support goes straight into it.
_AT_SUPPORT = 50.0
_ALL_PATTERNS_UP_TO = 4
_MOST_CUTS = 6


class Role(IntEnum):
    STRENGTH = 0
    CASTING = 1  # Strength of the bare steel under wet concrete.
    TOTAL = 2  # Deflection under all service loads.
    IMPOSED = 3  # Deflection under the imposed load.
    WET = 4  # The part of the service load that the bare steel carries.
    VIBRATING = 5  # The load that moves with the floor.
    FIRE = 6
    PARTIAL = 7  # Strength with only some of the imposed point loads present.


class Combination(NamedTuple):
    name: str
    role: Role
    jumps: list[Jump]  # Reactions included.
    axial: float
    points: list[tuple[float, float]]  # Each concentrated force within the span: where, and its size or 0 if unknown.


Within = tuple[float, float] | None
Share = tuple[Load, float, Within]


def combine(beam: Beam, name: str, role: Role, shares: Iterable[Share]) -> Combination:
    """Add up loads, each with its factor and the stretch that it is limited to, and find the reactions."""
    applied: list[Jump] = []
    tabulated: list[Jump] = []
    points: list[tuple[float, float]] = []
    axial = 0.0
    for load, factor, within in shares:
        if isinstance(load, AxialLoad):
            axial += factor * load.value if within is None or within[0] == -math.inf else 0.0
        elif isinstance(load, MemberForces):
            tabulated += jumps_of_forces(load, factor)
            axial += factor * max((station[3] for station in load.stations), key=abs, default=0.0)
            points += [(x, factor * force) for x, force in _steps_in_shear(load)]
        else:
            jumps = jumps_of(load, beam, factor, within)
            applied += jumps
            if len(jumps) == 2 and _is_concentrated(jumps[0], jumps[1], beam):
                points += [(jump.x, 0.0) for jump in jumps]
    applied += reactions(applied, beam.supports, beam.extent[1])
    if role <= Role.CASTING:
        points += [(jump.x, -jump.slope) for jump in applied if jump.slope] + [(x, 0.0) for x in beam.landings]
        (before, after), first, last = beam.overhangs, beam.supports[0].x, beam.supports[-1].x
        low, high = -math.inf if before else first + _AT_SUPPORT, math.inf if after else last - _AT_SUPPORT
        points = [point for point in points if low < point[0] < high]
    return Combination(name, role, applied + tabulated, axial, points)


def _is_concentrated(start: Jump, end: Jump, beam: Beam) -> bool:
    """A patch shorter than the beam is deep, and heavier than a twentieth of the web's shear resistance (derived)."""
    length, section = end.x - start.x, beam.section
    if length >= section.depth:
        return False
    return abs(start.load - end.load) / 2 * length > 0.03 * section.depth * section.web_thickness * beam.strengths[0]


def _steps_in_shear(forces: MemberForces) -> list[tuple[float, float]]:
    return [(a[0], a[1] - b[1]) for a, b in pairwise(oriented_stations(forces)) if b[0] - a[0] <= 10 and a[1] != b[1]]


def uniform(beam: Beam, value: float) -> Combination:
    return combine(beam, "Uniform load", Role.STRENGTH, [(LineLoad("ULS", value), 1.0, None)])


def is_loaded(beam: Beam) -> bool:
    """Whether the beam has loads for its strength checks."""
    return any(load.case in ("G", "Q") or load.case.startswith("ULS") for load in beam.loads)


def permanent_loads(beam: Beam) -> list[Load]:
    """The G loads and the own weight, which tabulated forces are taken to include."""
    loads = [load for load in beam.loads if load.case == "G"]
    if not any(isinstance(load, MemberForces) for load in loads):
        loads.append(LineLoad("G", beam.own_weight, origin="own weight"))
    return loads


def combinations(beam: Beam) -> list[Combination]:
    cases: dict[str, list[Load]] = {}
    for load in beam.loads:
        cases.setdefault(load.case, []).append(load)
    result = [
        combine(beam, case, Role.STRENGTH if case.startswith("ULS") else Role.TOTAL, _scaled(loads, 1.0))
        for case, loads in cases.items()
        if case.startswith(("ULS", "SLS"))
    ]
    if "G" in cases or "Q" in cases:
        result += _characteristic(beam, permanent_loads(beam), cases.get("Q", []))
    if beam.slab and not beam.slab.propped:
        result += _casting(beam, beam.slab, cases)
    return result


def _scaled(loads: Iterable[Load], factor: float, within: Within = None) -> list[Share]:
    return [(load, factor, within) for load in loads]


def _characteristic(beam: Beam, dead: list[Load], imposed: list[Load]) -> list[Combination]:
    gamma_g, gamma_q = beam.options.gamma_g, beam.options.gamma_q
    # Imposed loads that lift the beam, or bend it the other way, may be absent or act with the least dead load.
    relieving = any(not isinstance(load, LineLoad | PointLoad) or load.value < 0 for load in dead + imposed)
    relieving = relieving or len(beam.supports) + sum(beam.overhangs) > 2
    result = []
    for label, stretches in patterns(beam) if imposed else [("", [None])]:
        live = [(load, within) for within in stretches for load in imposed]
        sums = [(f"{gamma_g:g}G + {gamma_q:g}Q", Role.STRENGTH, gamma_g, gamma_q), ("G + Q", Role.TOTAL, 1.0, 1.0)]
        if imposed:
            sums.append(("Q", Role.IMPOSED, 0.0, 1.0))
        if imposed and relieving:
            sums.append((f"G + {gamma_q:g}Q", Role.STRENGTH, 1.0, gamma_q))
        for name, role, on_dead, on_live in sums:
            shares = _scaled(dead if on_dead else [], on_dead) + [(load, on_live, within) for load, within in live]
            result.append(combine(beam, name + label, role, shares))
    if imposed and relieving:
        result.append(combine(beam, f"{gamma_g:g}G", Role.STRENGTH, _scaled(dead, gamma_g)))
        result.append(combine(beam, "G", Role.TOTAL, _scaled(dead, 1.0)))
    result += _partial(beam, dead, imposed)
    if beam.slab:
        result.append(combine(beam, "G + 0.1Q", Role.VIBRATING, _scaled(dead, 1.0) + _scaled(imposed, 0.1)))
    if beam.options.research.critical_temperature:
        psi = beam.options.psi_fire
        result.append(combine(beam, f"G + {psi:g}Q", Role.FIRE, _scaled(dead, 1.0) + _scaled(imposed, psi)))
    return result


def _partial(beam: Beam, dead: list[Load], imposed: list[Load]) -> list[Combination]:
    """Point loads on both sides of an opening cancel each other's shear, so those of each side are also left off."""
    places = sorted({load.x for load in imposed if isinstance(load, PointLoad)})
    if not places:
        return []
    cuts = [(a + b) / 2 for a, b in pairwise(places)]
    cuts = cuts[:: math.ceil(len(cuts) / _MOST_CUTS) or 1]
    sets = [(f"only before {cut / 1000:.2f} m", (-math.inf, cut)) for cut in cuts]
    sets += [(f"only after {cut / 1000:.2f} m", (cut, math.inf)) for cut in cuts]
    sets += [("left off", (0.0, 0.0))] * (not cuts)
    options, result = beam.options, []
    for label, within in sets:
        live = [(load, options.gamma_q, within if isinstance(load, PointLoad) else None) for load in imposed]
        result.append(
            combine(beam, f"imposed point loads {label}", Role.PARTIAL, _scaled(dead, options.gamma_g) + live)
        )
    return result


def stretch_bounds(beam: Beam) -> list[tuple[float, float]]:
    """The stretches, with the outer two open-ended so that every load falls in exactly one."""
    marks = [-math.inf, *(end for _, end in beam.stretches[:-1]), math.inf]
    return list(pairwise(marks))


def patterns(beam: Beam) -> list[tuple[str, list[Within]]]:
    """The sets of spans that carry imposed load together. Few spans get every set; many get the usual ones."""
    bounds = stretch_bounds(beam)
    count = len(bounds)
    if count == 1 or any(isinstance(load, MemberForces) for load in beam.loads):
        return [("", [None])]
    if count <= _ALL_PATTERNS_UP_TO:
        sets = [[i for i in range(count) if on[i]] for on in product((True, False), repeat=count)][1:-1]
    else:
        sets = [list(range(0, count, 2)), list(range(1, count, 2))]
        sets += [sorted([*range(i, -1, -2), *range(i + 1, count, 2)]) for i in range(count - 1)]
    named = [(" on span " + ", ".join(str(i + 1) for i in spans), [bounds[i] for i in spans]) for spans in sets]
    return [("", [None]), *named]  # pyright: ignore[reportReturnType]


def _casting(beam: Beam, slab: Slab, cases: dict[str, list[Load]]) -> list[Combination]:
    """The bare steel under wet concrete and the construction load, both taken as variable (derived).

    Without a tributary area from the framing, the beam carries its own width of slab, and every permanent point load
    is taken to be wet concrete that other beams bring.
    """
    area = cases.get(AREA)
    if area is None:
        brought = [load for load in cases.get("G", []) if isinstance(load, PointLoad)]
        area = [LineLoad(AREA, sum(slab.widths)), *(PointLoad(AREA, p.value / slab.wet_weight, p.x) for p in brought)]
    steel, options = [LineLoad("G", beam.own_weight)], beam.options
    design = _scaled(steel, options.gamma_g) + _scaled(
        area, options.gamma_q * (slab.wet_weight + slab.construction_load)
    )
    return [
        combine(beam, "Casting, bare steel", Role.CASTING, design),
        combine(beam, "Wet concrete", Role.WET, _scaled(steel, 1.0) + _scaled(area, slab.wet_weight)),
    ]
