"""What a bar passes on to each of its supports."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..forces.statics import jumps_of, oriented_stations, reactions
from ..model.loads import LineLoad, Load, MemberForces
from .seating import Seating


def reactions_to(seat: Seating, loads: Iterable[Load], within: tuple[float, float] | None = None) -> list[float]:
    """The upward force at each support. With `within`, from that stretch of the loads alone."""
    jumps, forces = [], [0.0] * len(seat.holds)
    for load in loads:
        if isinstance(load, MemberForces):
            forces = [a + b for a, b in zip(forces, _steps_at_supports(seat, load), strict=True)]
        else:
            jumps += jumps_of(load, seat, 1.0, within)
    if not jumps:
        return forces
    return [
        force + jump.slope for force, jump in zip(forces, reactions(jumps, seat.holds, seat.extent[1]), strict=True)
    ]


def support_forces(
    seat: Seating, loads: Iterable[Load], gamma_g: float, gamma_q: float
) -> tuple[list[float], list[float], list[float]]:
    """At each support: the dead load with the bar's own weight, and the greatest and least imposed load."""
    cases: dict[str, list[Load]] = defaultdict(list)
    for load in loads:
        cases[load.case].append(load)
    designs = [reactions_to(seat, own) for case, own in cases.items() if case.startswith("ULS")]
    permanent = cases["G"]
    if (permanent or cases["Q"] or not designs) and not any(isinstance(load, MemberForces) for load in permanent):
        permanent.append(LineLoad("G", seat.bar.weight))
    dead, (most, least) = reactions_to(seat, permanent), _patterned(seat, cases["Q"])
    for k, forces in enumerate(zip(*designs, strict=True)):
        # A design load comes down as the dead load that gives it when factored.
        needed = (max(forces) - gamma_q * most[k]) / gamma_g
        dead[k] = max(dead[k], needed) if permanent else needed
    return dead, most, least


def _patterned(seat: Seating, loads: Sequence[Load]) -> tuple[list[float], list[float]]:
    """The greatest and least force at each support, when any of the spans and cantilevers may be unloaded."""
    marks = [end for _, end in seat.stretches[:-1]]
    if not marks or any(isinstance(load, MemberForces) for load in loads):
        whole = reactions_to(seat, loads)
        return whole, whole
    parts = np.array([reactions_to(seat, loads, within) for within in pairwise([-math.inf, *marks, math.inf])])
    return parts.clip(min=0).sum(axis=0).tolist(), parts.clip(max=0).sum(axis=0).tolist()


def _steps_at_supports(seat: Seating, forces: MemberForces) -> list[float]:
    stations = oriented_stations(forces)
    if not stations:
        return [0.0] * len(seat.holds)
    x, shear, _ = np.array(stations).T
    steps = []
    for hold in seat.holds:
        before = 0.0 if hold.x <= seat.end_zone else _shear_near(x, shear, hold.x, -1)
        after = 0.0 if hold.x >= seat.length - seat.end_zone else _shear_near(x, shear, hold.x, 1)
        steps.append(after - before)
    return steps


def _shear_near(x: np.ndarray, shear: np.ndarray, support: float, side: int) -> float:
    """The shear just to one side of a support: of the stations close to it, the one that bears hardest on it."""
    close = shear[np.abs(x - support) <= 300]
    return float(side * np.max(side * np.append(close, np.interp(support + side * 300, x, shear))))
