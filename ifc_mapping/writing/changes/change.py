"""A change to a model, described once, to be spliced into its text or applied to it in memory."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...step.strings import quoted

MAX_LABEL = 255

# For each id that is referred to, the id to refer to instead, or None to drop the reference.
Swaps = dict[int, int | None]


@dataclass(frozen=True, slots=True)
class Copy:
    """A new entity with the attributes that `original` had before the change, but for some references."""

    original: int
    swaps: Swaps


@dataclass(slots=True)
class Change:
    """`added` holds new entities, numbered from `first_id`; each refers only to entities that exist before it."""

    first_id: int
    added: list[str | Copy] = field(default_factory=list)
    swaps: dict[int, Swaps] = field(default_factory=dict)
    # Ids to put at the end of an entity's first list.
    appended: dict[int, list[int]] = field(default_factory=dict)
    removed: set[int] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.added or self.swaps or self.appended or self.removed)

    def add(self, entity: str | Copy) -> int:
        """Add a copy, or an entity spelt in STEP such as `IFCDIRECTION((0.,0.,1.))`, and give its id."""
        self.added.append(entity)
        return self.first_id + len(self.added) - 1

    def swap(self, entity: int, old: int, new: int | None) -> None:
        self.swaps.setdefault(entity, {})[old] = new


def real(number: float) -> str:
    """A finite number as STEP spells it, without the noise that a change of unit leaves in the last digits."""
    if not math.isfinite(number):
        raise ValueError(f"{number} cannot be written into a model")
    digits, _, exponent = f"{number + 0.0:.14G}".partition("E")
    return digits + ("" if "." in digits else ".") + (exponent and f"E{exponent}")


def reals(numbers: Iterable[float]) -> str:
    return f"({','.join(map(real, numbers))})"


def references(ids: Iterable[int]) -> str:
    return f"(#{',#'.join(map(str, ids))})"


def text(words: str) -> str:
    """A string that every viewer reads: letters that would need a `\\X4\\` escape become the replacement mark."""
    if not (words.isascii() and words.isprintable()):
        words = "".join("\ufffd" if c > "\uffff" or "\ud800" <= c <= "\udfff" or c == "\0" else c for c in words)
    return quoted(words)


def label(words: str) -> str:
    return text(words if len(words) <= MAX_LABEL else words[: MAX_LABEL - 1] + "…")
