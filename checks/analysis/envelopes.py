"""An envelope as sets of forces that are at least as onerous as any that it was made from (derived)."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..formulas.arrays import Array
from .model import M, V
from .tables import AFTER, BEFORE, sampled

# The moment between stations bulges with the shear, which in an envelope is not its own. Close stations make that moot.
_INTERVALS = 32
_SAME = 1e-3


def limits(values: Array, choices: Sequence[Array]) -> tuple[Array, Array]:
    """The least and greatest sum of one option from each choice, where an option is a row of factors on the sets."""
    options = [np.tensordot(choice, values, 1) for choice in choices]
    return np.sum([each.min(axis=0) for each in options], 0), np.sum([each.max(axis=0) for each in options], 0)


def is_reached(low: Array, high: Array, values: Array) -> bool:
    """Whether these whole sets reach the envelope everywhere, so that it adds nothing to them."""
    if not len(values):
        return False
    slack = _SAME * np.abs(values).max(axis=(0, 1, 2)) + 10.0
    return bool(((high <= values.max(axis=0) + slack) & (low >= values.min(axis=0) - slack)).all())


def corners(name: str, low: Array, high: Array) -> Iterator[tuple[str, Array]]:
    """Each extreme of the shear with each extreme of the moment, and the greatest size of the other forces."""
    worst = np.where(np.abs(high) >= np.abs(low), high, low)
    shears = {"max V": high[..., V], "min V": low[..., V]}
    steps = np.maximum(*(np.abs(shear[:, BEFORE] - shear[:, AFTER]) for shear in shears.values()))
    loaded = steps > 10 * _SAME * np.abs(worst[..., V]).max()
    if loaded.any():
        # Where a point load turns the shear round, neither extreme steps by the whole of it.
        shears["worst V"] = np.where(loaded[:, None], worst[..., V], worst[:, :1, V])
    for moment_name, moment in (("max M", high[..., M]), ("min M", low[..., M])):
        for shear_name, shear in shears.items():
            values = worst.copy()
            values[..., V], values[..., M] = shear, moment
            yield f"{name} ({moment_name}, {shear_name})", values


def closer(x: Array, values: Array) -> tuple[Array, Array]:
    """The same forces, with more stations in the long intervals."""
    counts = np.ceil(np.diff(x) * _INTERVALS / (x[-1] - x[0]) - 1e-6).astype(np.intp)
    places = np.concatenate([*(np.linspace(x[i], x[i + 1], n, endpoint=False) for i, n in enumerate(counts)), x[-1:]])
    return places, sampled(x, values, places)
