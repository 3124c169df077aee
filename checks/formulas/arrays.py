"""Tables held as one numpy array for each field, and the index arithmetic that joins them."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]


class Arrays:
    """Mixed into a dataclass whose fields are arrays of one length."""

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[float]], **others: Any) -> Self:
        """Build from rows of numbers in field order. Columns that are not flat numbers come as keywords."""
        flat = [field for field in fields(cls) if field.name not in others]  # pyright: ignore[reportArgumentType]
        table = np.array(rows, dtype=float).reshape(len(rows), len(flat))
        kinds = {Index: np.intp, Mask: bool}
        columns = {field.name: table[:, i].astype(kinds.get(field.type, float)) for i, field in enumerate(flat)}
        return cls(**columns, **others)

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        return cls(**{name: np.concatenate([vars(table)[name] for table in tables]) for name in vars(tables[0])})

    def take(self, index: Index | Mask) -> Self:
        return type(self)(**{name: column[index] for name, column in vars(self).items()})

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))


def spread(counts: Index) -> tuple[Index, Index]:
    """For items that each have `counts` rows: every row's item, and its rank within the item."""
    item = np.repeat(np.arange(len(counts)), counts)
    return item, np.arange(len(item)) - (np.cumsum(counts) - counts)[item]


def join(keys: Index, owners: Index) -> tuple[Index, Index]:
    """Every pair (i, j) with `keys[i] == owners[j]`, in order. `owners` must be sorted."""
    first = np.searchsorted(owners, keys, "left")
    item, rank = spread(np.searchsorted(owners, keys, "right") - first)
    return item, first[item] + rank


def largest(values: Array, group: Index, count: int, empty: float = 0.0) -> Array:
    """The largest value in each of `count` groups, and never less than `empty`."""
    result = np.full(count, empty, dtype=float)
    np.maximum.at(result, group, values)
    return result


def smallest(values: Array, group: Index, count: int, empty: float = np.inf) -> Array:
    return -largest(-values, group, count, -empty)


def worst_rows(values: Array, group: Index) -> Index:
    """The first row with the largest value in each group that has rows, in group order."""
    if len(group) < 2 or (group[1:] > group[:-1]).all():
        return np.arange(len(group))
    order = np.lexsort((-values, group))
    return order[np.flatnonzero(np.diff(group[order], prepend=-1))]
