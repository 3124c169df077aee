"""Beams that are alike but for names, as on the floors of a tower, so that one search serves them all."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import fields, is_dataclass

import numpy as np

from ...judging.beam_result import BeamResult
from ...model.beam import Beam
from .uses import Use

# Fields that no rule reads.
_NAMES = {"by", "origin", "text", "question", "choices", "services", "name", "drawn"}


def first_alike(results: Sequence[BeamResult], uses: Sequence[Sequence[Use]]) -> list[int]:
    """For each beam, the place of the first that is like it."""
    rough = [(round(r.given.length, 1), round(r.utilisation or 0.0, 5), len(r.given.openings)) for r in results]
    counts, first = Counter(rough), {}
    return [
        first.setdefault(_plain((result.given, tuple(own))), i) if counts[key] > 1 else i
        for i, (result, own, key) in enumerate(zip(results, uses, rough, strict=True))
    ]


def likeness(beam: Beam) -> Hashable:
    """The same for two beams that no rule can tell apart."""
    return _plain(beam)


def _plain(value: object) -> Hashable:
    """Without names, and without the noise that world coordinates leave in the last digits."""
    if isinstance(value, float):
        return round(value, 6) if abs(value) > 1 else round(value, 9)
    if isinstance(value, tuple | list):
        return tuple(map(_plain, value))
    if isinstance(value, np.ndarray):
        return (value.round(3) + 0.0).tobytes()
    if is_dataclass(value):
        return type(value), *(_plain(getattr(value, f.name)) for f in fields(value) if f.name not in _NAMES)
    return value if isinstance(value, Hashable) else id(value)
