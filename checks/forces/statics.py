"""Reactions of a beam of uniform stiffness, and its loads as jumps in the moment diagram."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from ..model.loads import EndMoment, LineLoad, Load, MemberForces, PointLoad


class Prop(Protocol):
    """A support."""

    @property
    def x(self) -> float: ...
    @property
    def fixed(self) -> bool: ...
    @property
    def hinged(self) -> bool: ...


class Span(Protocol):
    """A `Beam`, or any other member of the frame."""

    @property
    def extent(self) -> tuple[float, float]: ...
    @property
    def stretches(self) -> list[tuple[float, float]]: ...


class Jump(NamedTuple):
    """What changes at `x`, going along the beam. Moments are sagging positive, and shear is their slope."""

    x: float
    moment: float = 0.0
    slope: float = 0.0
    load: float = 0.0
    load_gradient: float = 0.0
    extra_shear: float = 0.0  # Only for tabulated forces, whose shear need not be the slope of their moment.

    def integrated(self, x: float, times: int) -> float:
        """The shear (-1), moment (0), EI × rotation (1) or EI × deflection (2) that this jump causes at `x`."""
        reach = x - self.x
        if reach < 0:
            return 0.0
        total, power = 0.0, 1.0
        sizes = (0.0, 0.0, self.moment, self.slope, -self.load, -self.load_gradient)
        for order, size in enumerate(sizes[2 - times :]):
            total += size * power
            power *= reach / (order + 1)
        return total


def jumps_of(load: Load, beam: Span, factor: float, within: tuple[float, float] | None = None) -> list[Jump]:
    """A load as jumps, before reactions. With `within`, only the part from its start up to its end."""
    first, last = beam.extent
    low, high = within or (-np.inf, np.inf)
    if isinstance(load, LineLoad):
        start = first if load.start is None else load.start
        end = last if load.end is None else load.end
        a, b = max(start, low, first), min(end, high, last)
        if b <= a:
            return []
        gradient = 0.0 if load.end_value is None else factor * (load.end_value - load.value) / (end - start)
        at_a, at_b = factor * load.value + gradient * (a - start), factor * load.value + gradient * (b - start)
        return [Jump(a, 0.0, 0.0, at_a, gradient), Jump(b, 0.0, 0.0, -at_b, -gradient)]
    if isinstance(load, PointLoad) and low <= load.x < high:
        return [Jump(min(max(load.x, first), last), 0.0, -factor * load.value)]
    if isinstance(load, EndMoment):
        x, sign = (beam.stretches[0][0], -1) if load.at_start else (beam.stretches[-1][1], 1)
        return [Jump(x, sign * factor * load.value)] if low <= x < high else []
    return []


def reactions(jumps: list[Jump], supports: Sequence[Prop], end: float) -> list[Jump]:
    """The jump at each support that holds the loads in equilibrium. `slope` is the upward reaction."""
    shear = moment = 0.0
    for x, couple, slope, load, gradient, _ in jumps:
        reach = end - x
        shear += slope - reach * (load + gradient * reach / 2)
        moment += couple + reach * (slope - reach * (load / 2 + gradient * reach / 6))
    first, last = supports[0], supports[-1]
    if len(supports) == 1:
        return [Jump(first.x, shear * (end - first.x) - moment, -shear)]
    if len(supports) == 2 and not (first.fixed or last.fixed):
        left = (shear * (end - last.x) - moment) / (last.x - first.x)
        return [Jump(first.x, 0.0, left), Jump(last.x, 0.0, -shear - left)]
    return _indeterminate(jumps, supports, end)


def _indeterminate(jumps: list[Jump], supports: Sequence[Prop], end: float) -> list[Jump]:
    """Macaulay's method: equilibrium, no deflection at any support, no rotation if it is fixed, no moment if hinged."""
    fixed = [i for i, support in enumerate(supports) if support.fixed]
    span = end - supports[0].x or 1.0
    unknowns = [Jump(support.x, 0.0, 1.0) for support in supports] + [Jump(supports[i].x, span) for i in fixed]
    conditions = [(end, -1), (end, 0), *((s.x, 2) for s in supports), *((supports[i].x, 1) for i in fixed)]
    hinges = [support.x for support in supports if support.hinged]
    conditions += [(x, 0) for x in hinges]
    matrix, known = [], []
    for x, times in conditions:
        scale = span ** -(times + 1)
        rigid_body = {2: [1.0, x / span], 1: [0.0, 1.0]}.get(times, [0.0, 0.0])
        kinks = [{2: (x - at) / span, 1: 1.0}.get(times, 0.0) * (x > at) for at in hinges]
        matrix.append([unknown.integrated(x, times) * scale for unknown in unknowns] + rigid_body + kinks)
        known.append(-sum(jump.integrated(x, times) for jump in jumps) * scale)
    solution = np.linalg.lstsq(np.array(matrix), np.array(known), rcond=None)[0].tolist()
    couples = dict(zip(fixed, solution[len(supports) :], strict=False))
    return [Jump(support.x, couples.get(i, 0.0) * span, solution[i]) for i, support in enumerate(supports)]


def oriented_stations(forces: MemberForces) -> list[tuple[float, float, float]]:
    """(x, V, M) in order, with the shear's sign set to that of the slope of the moment: programs differ in it."""
    stations = sorted(forces.stations, key=lambda station: station[0])
    agreement = sum((a[1] + b[1]) * (b[2] - a[2]) for a, b in pairwise(stations))
    return [(x, -shear if agreement < 0 else shear, moment) for x, shear, moment, _ in stations]


def jumps_of_forces(forces: MemberForces, factor: float) -> list[Jump]:
    """Tabulated forces as jumps: between stations the shear is straight and the moment bulges to match."""
    jumps: list[Jump] = []
    for (a, shear_a, moment_a), (b, shear_b, moment_b) in pairwise(oriented_stations(forces)):
        if b - a > 1e-6:
            load = (shear_a - shear_b) / (b - a)
            chord, bulge = (moment_b - moment_a) / (b - a), load * (b - a) / 2
            extra = shear_a - chord - bulge
            jumps.append(Jump(a, *(factor * size for size in (moment_a, chord + bulge, load, 0.0, extra))))
            jumps.append(Jump(b, *(-factor * size for size in (moment_b, chord - bulge, load, 0.0, extra))))
    return jumps
