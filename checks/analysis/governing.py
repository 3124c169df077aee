"""The few combinations, out of many, that can govern somewhere along a beam (derived).

Openings may be cut or moved anywhere, and restraints may be anywhere. So a combination is dropped only if at every
place, and over every length, one that is kept is at least as onerous in all the measures that act together there.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ..formulas.arrays import Array, Index
from .model import M, N, V
from .tables import AFTER, BEFORE, sampled

# So few are all kept.
FEW = 6
# A measure may fall short by this share of the greatest shear or moment in the beam, or of its squash load.
SLACK = 1e-3
_STEPS = 32
_GRID = np.linspace(0.0, 1.0, _STEPS + 1)
# The lengths between restraints that are tried: between any two eighths, each by its ends and quarter points.
_BAYS = np.array([np.linspace(a, b, 5) for a, b in combinations(range(0, _STEPS + 1, 4), 2)]).astype(np.intp)


def for_strength(x: Array, values: Array, squash: float) -> Index:
    """The places of the sets to keep."""
    if len(values) <= FEW:
        return np.arange(len(values))
    shear, moment = _scaled(x, values)
    axial = values[..., N].reshape(len(values), -1) / squash
    size = np.abs(axial).max(axis=1, keepdims=True)
    step = values[:, :, BEFORE, V] - values[:, :, AFTER, V]
    stations = np.flatnonzero(np.abs(step).max(axis=0) > SLACK * _peak(values[..., V]))
    at_loads = (
        step[:, stations] / _peak(values[..., V]),
        np.abs(values[:, stations][..., M]).max(axis=2) / _peak(values[..., M]),
        np.abs(values[:, stations][..., V]).max(axis=2) / _peak(values[..., V]),
    )
    pressed = axial.max(axis=1, keepdims=True)
    measures = [_where(pressed > SLACK, pressed, np.abs(moment).max(axis=1, keepdims=True), size)]
    spread = (values[:, :-1, AFTER, V] - values[:, 1:, BEFORE, V]) / _peak(values[..., V])
    measures.append(_where(spread > SLACK, spread, spread, spread))
    for sign in (1, -1):
        # Sagging and hogging are apart, since a slab or an unequal section resists them differently.
        measures.append(_where(sign * moment >= -SLACK, np.abs(shear), sign * moment, size))
        measures.append(_where(sign * at_loads[0] > SLACK, sign * at_loads[0], *at_loads[1:]))
        measures.append(_buckling(sign * moment[:, : _STEPS + 1]))
    return _cover(np.array([np.hstack([np.broadcast_to(m[k], m[0].shape) for m in measures]) for k in range(3)]))


def for_deflection(x: Array, values: Array, supports: Sequence[float]) -> Index:
    if len(values) <= FEW:
        return np.arange(len(values))
    shear, moment = _scaled(x, values)
    drop = _deflected(moment[:, : _STEPS + 1], (np.array(supports) - x[0]) / (x[-1] - x[0]))
    drop /= _peak(drop)
    return _cover(np.hstack([np.abs(shear), moment, -moment, drop, -drop]).clip(min=0.0)[None])


def _peak(values: Array) -> float:
    return float(np.abs(values).max()) or 1.0


def _scaled(x: Array, values: Array) -> tuple[Array, Array]:
    """The shear and the moment as shares of their greatest: on an even grid, then on both sides of each station."""
    even = sampled(x, values, x[0] + _GRID * (x[-1] - x[0]))[:, :, AFTER]
    every = np.concatenate(
        [even, values[:, :, AFTER], values[:, (values[:, :, 0] != values[:, :, 1]).any((0, 2)), 0]], 1
    )
    return every[..., V] / _peak(every[..., V]), every[..., M] / _peak(every[..., M])


def _where(applies: np.ndarray, *measures: Array) -> tuple[Array, ...]:
    return tuple(np.where(applies, measure, -np.inf) for measure in measures)


def _buckling(moment: Array) -> tuple[Array, ...]:
    """For each bay: the peak that compresses a flange, that peak as a uniform moment, and the mean with its sign."""
    points = moment[:, _BAYS]
    peak = np.column_stack([moment[:, first : last + 1].max(axis=1) for first, last in _BAYS[:, [0, -1]].tolist()])
    most = np.maximum(np.maximum(peak, np.abs(points).max(axis=2)), SLACK)
    fullness = (2.5 * most + np.abs(points) @ (0.0, 3.0, 4.0, 3.0, 0.0)) / (12.5 * most)
    return _where(peak > SLACK, peak, peak * fullness, points @ (0.0, 0.3, 0.4, 0.3, 0.0))


def _deflected(moment: Array, supports: Array) -> Array:
    """The deflected shape of a uniform beam, to no scale. `supports` are shares of its length."""
    slope = np.cumsum(np.pad(moment[:, 1:] + moment[:, :-1], ((0, 0), (1, 0))), axis=1)
    drop = -np.cumsum(np.pad(slope[:, 1:] + slope[:, :-1], ((0, 0), (1, 0))), axis=1)
    held = np.unique(np.clip(np.round(supports * _STEPS), 0, _STEPS).astype(np.intp))
    steps = np.arange(_STEPS + 1)
    if len(held) == 1:
        return drop - drop[:, held] + 2 * slope[:, held] * (steps - held)
    span = np.clip(np.searchsorted(held, steps) - 1, 0, len(held) - 2)
    first, last = held[span], held[span + 1]
    return drop - drop[:, first] - (drop[:, last] - drop[:, first]) * (steps - first) / (last - first)


def _cover(measures: Array) -> Index:
    """`measures` has an axis for the measure, the set and the place. Keep sets until none is left uncovered."""
    total = measures.sum(axis=0)
    uncovered, sets, kept = np.isfinite(total), np.arange(measures.shape[1]), []
    while uncovered.any():
        rows, places = uncovered.any(axis=1), uncovered.any(axis=0)
        sets, uncovered, total = sets[rows], uncovered[rows][:, places], total[rows][:, places]
        measures = measures[:, rows][:, :, places]
        best = np.bincount(np.where(uncovered, total, -np.inf).argmax(axis=0)).argmax()
        kept.append(sets[best])
        uncovered &= (measures > measures[:, best, None] + SLACK).any(axis=0)
    return np.sort(np.array(kept or [0], np.intp))
