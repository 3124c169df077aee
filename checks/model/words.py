"""Counts, lists and sizes, as every sentence gives them."""

from collections.abc import Sequence

from .opening import Opening, Shape
from .units import Units


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def with_and(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def listed(names: Sequence[str], most: int = 3) -> str:
    """The first few names in quotes, and how many more there are."""
    return with_and([f'"{name}"' for name in names[:most]] + [f"{len(names) - most:,} more"] * (len(names) > most))


def size_of(opening: Opening, units: Units) -> str:
    if opening.shape is Shape.CIRCULAR:
        return f"Ø{units.size(opening.height)}"
    return f"{units.number(opening.length, 'mm')} × {units.size(opening.height)}"
