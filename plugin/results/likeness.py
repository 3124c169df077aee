"""Which beams have one calculation between them, in this run or in another."""

import hashlib
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from ...checks.model.status import Status
from .beams import CheckedBeam

# Names of other members, and what reaches the figures only through the verdict.
_NO_PART_OF_IT = {"origin", "by", "doubts", "readings", "choices", "occupants", "against_statement"}


def calculation_key(beam: CheckedBeam) -> str | None:
    """The same for beams with the same steel, openings, supports, loads, rules and verdict, wherever they stand.

    A beam with no openings has no calculation, and one that could not be worked out shares its own with no other.
    """
    if beam.status is Status.NO_OPENINGS:
        return None
    worked = (beam.result.beam, beam.result.is_assumed) if beam.result else (beam.label, beam.reasons)
    verdict = beam.status, beam.utilisation, beam.governing, beam.codes, beam.is_accepted, beam.load_source
    openings = [(opening.status, opening.proposed) for opening in beam.openings]
    return hashlib.sha256(_written((worked, verdict, openings)).encode(errors="replace")).hexdigest()[:16]


def _written(value: Any) -> str:
    """Numbers have the five digits that a sheet prints."""
    if isinstance(value, float):
        return f"{round(float(value), 6):z.5g}"
    if isinstance(value, tuple | list):
        return f"({','.join(map(_written, value))})"
    if names := _parts(type(value)):
        return type(value).__name__ + _written([getattr(value, name) for name in names])
    return str(value)


@cache
def _parts(kind: Any) -> list[str]:
    every = fields(kind) if is_dataclass(kind) else ()
    return [one.name for one in every if one.compare and one.name not in _NO_PART_OF_IT]
