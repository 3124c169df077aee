"""The few combinations, out of many, that can govern somewhere along a beam (derived).

Openings may be cut or moved anywhere, and restraints may be anywhere. The forces that a section can resist together
make a convex region, so the combination that governs there is the greatest in some mixture of them. For each mixture,
at each place and over each length, one that is all but the greatest is kept.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from ..formulas.arrays import Array, Index
from .model import M, N, V
from .tables import AFTER, BEFORE, sampled

# So few are all kept.
FEW = 4
# How far the kept combination may fall short: a share of the greatest there, and a share of the greatest in the beam.
_LOCAL_SLACK, _SLACK = 0.002, 0.001
_STEPS = 24
_GRID = np.linspace(0.0, 1.0, _STEPS + 1)
# The lengths between restraints that are tried: between any two sixths, each by its ends and quarter points.
_BAYS = np.array([np.linspace(a, b, 5) for a, b in combinations(range(0, _STEPS + 1, 4), 2)]).astype(np.intp)
_ANGLES = np.radians(np.linspace(0.0, 90.0, 6))
_MIXTURES = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
# A Tee that is nearly used up by the moment loses several times the axial force's share of the squash load.
_AXIAL_WEIGHT = 3.0
# The share that a long opening may add to the deflection.
_OPENING_WEIGHT = 0.3


def for_strength(x: Array, values: Array, squash: float, composite: bool) -> Index:
    """The places of the sets to keep."""
    if len(values) <= FEW:
        return np.arange(len(values))
    shear, moment = _scaled(x, values)
    axial = values[..., N].reshape(len(values), -1) / squash
    size = np.abs(axial).max(axis=1, keepdims=True)
    measures = [*_at_sections(shear, moment, composite), *_at_loads(values)]
    measures += [measure for sign in (1, -1) for measure in _in_bays(sign * moment[:, : _STEPS + 1])]
    together = np.hstack(measures)
    if size.max() > _LOCAL_SLACK:
        together = np.hstack([together, together * (1 + _AXIAL_WEIGHT * size), size, axial.max(axis=1, keepdims=True)])
    return _cover(together)


def for_deflection(x: Array, values: Array, supports: Sequence[float]) -> Index:
    """The greatest deflection of each span is kept, and the service shear that bends a Tee."""
    if len(values) <= FEW:
        return np.arange(len(values))
    shear, moment = _scaled(x, values)
    drop = _deflected(moment[:, : _STEPS + 1], (np.array(supports) - x[0]) / (x[-1] - x[0]))
    drop /= _peak(drop)
    greatest = np.abs(drop).max(axis=1, keepdims=True)
    with_an_opening = [greatest + _OPENING_WEIGHT * np.abs(force) for force in (shear, moment)]
    return _cover(np.hstack([np.abs(shear), drop, np.abs(drop), *with_an_opening]))


def _peak(values: Array) -> float:
    return float(np.abs(values).max()) or 1.0


def _scaled(x: Array, values: Array) -> tuple[Array, Array]:
    """The shear and the moment as shares of their greatest: on an even grid, then on both sides of each step."""
    even = sampled(x, values, x[0] + _GRID * (x[-1] - x[0]))[:, :, AFTER]
    steps = np.abs(values[:, :, BEFORE] - values[:, :, AFTER]).max(axis=0) > _SLACK * np.abs(even).max(axis=(0, 1))
    every = np.concatenate([even, values[:, steps[:, V] | steps[:, M]].reshape(len(values), -1, 6)], axis=1)
    return every[..., V] / _peak(every[..., V]), every[..., M] / _peak(every[..., M])


def _mixed(first: Array, second: Array) -> Array:
    return (np.stack([first, second], axis=2) @ _MIXTURES).reshape(len(first), -1)


def _at_sections(shear: Array, moment: Array, composite: bool) -> Iterator[Array]:
    """Sagging and hogging are apart. A slab stops helping at once where the moment hogs, however slightly."""
    yield _mixed(np.abs(shear), moment)
    yield _mixed(np.abs(shear), -moment)
    if composite:
        yield _mixed(np.abs(shear) * (moment < 0), np.maximum(-moment, 0.0))


def _at_loads(values: Array) -> Iterator[Array]:
    """The load between stations, and each point load or reaction with the moment and the shear beside it."""
    shear, moment = (values[..., k] / _peak(values[..., k]) for k in (V, M))
    yield np.abs(shear[:, :-1, AFTER] - shear[:, 1:, BEFORE]) * (shear.shape[1] - 1) / 2
    step = shear[:, :, BEFORE] - shear[:, :, AFTER]
    loaded = np.abs(step).max(axis=0) > _SLACK
    for beside in (moment, shear) if loaded.any() else ():
        for sign in (1, -1):
            yield _mixed(sign * step[:, loaded], np.abs(beside[:, loaded]).max(axis=2))


def _in_bays(moment: Array) -> Iterator[Array]:
    """From the peak that compresses a flange to that peak as a uniform moment, and then with the mean's sign too."""
    points = moment[:, _BAYS]
    peak = points.max(axis=2)
    sizes = np.abs(points)
    most = np.maximum(sizes.max(axis=2), _SLACK)
    uniform = peak * (2.5 * most + sizes @ (0.0, 3.0, 4.0, 3.0, 0.0)) / (12.5 * most)
    mean = points @ (0.0, 0.3, 0.4, 0.3, 0.0)
    yield from (peak, uniform, (peak + uniform) / 2, (peak > 0) * (peak + mean) / 2, (peak > 0) * (3 * peak + mean) / 4)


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
    """As few sets as come near the greatest of every measure. There is a row for each set."""
    most = measures.max(axis=0)
    near = (measures >= most * (1 - _LOCAL_SLACK) - _SLACK)[:, most > _SLACK]
    total, kept = measures.clip(min=0.0).sum(axis=1), []
    while near.shape[1]:
        best = int(np.argmax(np.count_nonzero(near, axis=1) + total / (2 * total.max())))
        kept.append(best)
        near = near[:, ~near[best]]
    return np.sort(np.array(kept or [0], np.intp))
