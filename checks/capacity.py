"""The multiple of its loads that takes each beam to its strength."""

from collections.abc import Callable

import numpy as np

from .batch import Batch
from .columns import Array
from .rules import Rules, by_beam
from .rules.solid import solid_section

Utilisation = Callable[[Batch], Array]
_TOLERANCE = 1e-4
_MOST_STEPS = 40
_SMALLEST = 1e-6


def in_strength(batch: Batch) -> Array:
    return by_beam(Rules(batch).strength, len(batch.beams))


def as_solid(batch: Batch) -> Array:
    with np.errstate(all="ignore"):
        return by_beam(list(solid_section(batch)), len(batch.beams))


def load_factors(batch: Batch, utilisation: Utilisation = in_strength, known: Array | None = None) -> Array:
    """Infinite for a beam that its loads do not stress. `known` is the utilisation under the loads as they stand.

    Resistance over effect is nearly straight against the inverse of the factor, so a secant there takes few steps. The
    rules also have steps in them, so it is kept inside a bracket, which is halved when the secant gains little.
    """
    used = utilisation(batch) if known is None else known
    result = np.full(len(used), np.inf)
    rows = np.flatnonzero(used > 1e-9)
    inverse, margin = np.ones(len(rows)), 1 / used[rows]
    last_inverse, last_margin = np.zeros(len(rows)), np.zeros(len(rows))
    failing, holding = np.zeros(len(rows)), np.full(len(rows), np.inf)
    for step in range(_MOST_STEPS):
        failing, holding = np.where(margin < 1, inverse, failing), np.where(margin >= 1, inverse, holding)
        hit = np.abs(margin - 1) < _TOLERANCE
        result[rows] = 1 / np.where(hit, inverse, holding)
        going = ~hit & (failing < holding * (1 - _TOLERANCE)) & (failing < 1 / _SMALLEST)
        state = rows, inverse, margin, last_inverse, last_margin, failing, holding
        rows, inverse, margin, last_inverse, last_margin, failing, holding = (column[going] for column in state)
        if not len(rows):
            break
        with np.errstate(all="ignore"):
            secant = inverse + (1 - margin) * (inverse - last_inverse) / (margin - last_margin)
            halved = np.where(
                np.isinf(holding), 4 * failing, np.where(failing > 0, np.sqrt(failing * holding), holding / 4)
            )
        trusted = (secant > failing) & (secant < holding) & (step < 6 or step % 2 == 1)
        last_inverse, last_margin = inverse, margin
        inverse = np.where(trusted, secant, halved)
        margin = 1 / np.maximum(utilisation(batch.take(rows).scaled(1 / inverse)), 1e-12)
    return result
