"""Many sets of forces along one member, on the same stations."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array, Index, Mask
from .model import MINOR_M, MINOR_V, Analysis, M, V

# Stations this close are the two sides of one.
SAME_STATION = 2.5
BEFORE, AFTER = 0, 1
BOUND = -1
# A set of forces may stop this far short of the others.
_SHORT = 50.0


class Key(NamedTuple):
    """Which set of forces this is. An envelope is two sets whose variant is BOUND."""

    loading: int
    variant: int = 0
    repeat: int = 0


class Table(NamedTuple):
    """`values` has an axis for the set, the station, the side of the station, and the six forces."""

    x: Array
    values: Array
    keys: Sequence[Key]

    @property
    def bounds(self) -> Mask:
        return np.array([key.variant == BOUND for key in self.keys], dtype=bool)

    def at(self, x: Array) -> "Table":
        return Table(x, sampled(self.x, self.values, x), self.keys)

    def enveloped(self, loadings: Collection[int]) -> "Table":
        """With the sets of each of these loadings replaced by their least and greatest values."""
        if not loadings:
            return self
        sets: dict[Key, Array] = {}
        owner = np.array([key.loading for key in self.keys])
        for key, values in zip(self.keys, self.values, strict=True):
            if key.loading not in loadings:
                sets[key] = values
            elif Key(key.loading, BOUND) not in sets:
                own = self.values[owner == key.loading]
                sets |= {Key(key.loading, BOUND): own.min(axis=0), Key(key.loading, BOUND, 1): own.max(axis=0)}
        return Table(self.x, np.array(list(sets.values())), list(sets))

    def only(self, loadings: Collection[int]) -> "Table":
        kept = [i for i, key in enumerate(self.keys) if key.loading in loadings]
        return self if len(kept) == len(self.keys) else Table(self.x, self.values[kept], [self.keys[i] for i in kept])


def sampled(x: Array, values: Array, at: Array) -> Array:
    """The forces at other places, under a uniform load between stations. The end intervals run on beyond the ends."""
    i = np.clip(np.searchsorted(x, at) - 1, 0, len(x) - 2)
    first, last, run = values[:, i, AFTER], values[:, i + 1, BEFORE], x[i + 1] - x[i]
    share = (at - x[i]) / run
    found = first + (last - first) * share[:, None]
    bulge = run * share * (1 - share) / 2
    found[..., M] += (first[..., V] - last[..., V]) * bulge
    found[..., MINOR_M] += (first[..., MINOR_V] - last[..., MINOR_V]) * bulge
    both = np.repeat(found[:, :, None], 2, axis=2)
    nearest = i + (share > 0.5)
    on = np.abs(at - x[nearest]) < 1e-6
    both[:, on] = values[:, nearest[on]]
    return both


class Tables:
    """The table of each line of an analysis, for the loadings that are wanted."""

    def __init__(self, analysis: Analysis, wanted: Collection[int]) -> None:
        rows = analysis.rows
        order = np.lexsort((rows.variant, rows.loading, rows.line))
        order = order[np.isin(rows.loading[order], list(wanted))]
        line, self._loading, self._variant = rows.line[order], rows.loading[order], rows.variant[order]
        self._x, self._forces = rows.x[order], rows.forces[order]
        self._envelopes = {i for i, loading in enumerate(analysis.loadings) if loading.envelope}
        self._first_row = np.searchsorted(line, np.arange(len(analysis.lines) + 1))
        self._starts = np.ones(len(line), dtype=bool)
        self._starts[1:] = (np.diff(line) != 0) | (np.diff(self._loading) != 0) | (np.diff(self._variant) != 0)
        self._starts[1:] |= np.diff(self._x) < -SAME_STATION
        self.has_rows: Mask = np.bincount(rows.line, minlength=len(analysis.lines)) > 0
        self._orient_shear()

    def _orient_shear(self) -> None:
        """Programs differ in the sign of the shear, and the moments of a whole file leave no doubt of it."""
        within = ~self._starts[1:]
        for shear, moment in ((V, M), (MINOR_V, MINOR_M)):
            shears, rise = self._forces[:, shear], np.diff(self._forces[:, moment])[within]
            size = (np.abs(shears[1:]) + np.abs(shears[:-1]))[within] @ np.abs(rise)
            if (shears[1:] + shears[:-1])[within] @ rise < -0.2 * size:
                shears *= -1

    def of(self, line: int) -> Table | None:
        """None if it has forces at fewer than two stations. A loading that stops short is left out."""
        rows = slice(self._first_row[line], self._first_row[line + 1])
        places = np.unique(self._x[rows])
        grid = places[np.diff(places, prepend=-np.inf) > SAME_STATION]
        if len(grid) < 2:
            return None
        station, forces = np.searchsorted(grid, self._x[rows], "right") - 1, self._forces[rows]
        starts = np.flatnonzero(self._starts[rows])
        labels = zip(self._loading[rows][starts].tolist(), self._variant[rows][starts].tolist(), strict=True)
        runs = [
            _Run(*label, *ends) for label, ends in zip(labels, pairwise([*starts.tolist(), len(station)]), strict=True)
        ]
        whole = dict(_whole_runs(grid, station, forces, runs))
        scattered = {run.loading for run in runs if run not in whole}
        sets = _distinct({run: whole[run] for run in runs if run.loading not in scattered})
        for loading in sorted(scattered):
            own = [run for run in runs if run.loading == loading]
            sets |= {Key(loading, BOUND, i): values for i, values in enumerate(_limits(grid, station, forces, own))}
        if not sets:
            return None
        return Table(grid, np.array(list(sets.values())), list(sets)).enveloped(self._envelopes)


class _Run(NamedTuple):
    """Rows that follow one another along a line."""

    loading: int
    variant: int
    start: int
    end: int


def _covers(grid: Array, stations: Index) -> bool:
    return len(stations) > 1 and max(grid[stations[0]] - grid[0], grid[-1] - grid[stations[-1]]) <= _SHORT


def _whole_runs(grid: Array, station: Index, forces: Array, runs: Sequence[_Run]) -> Iterator[tuple[_Run, Array]]:
    """The runs that go from end to end, with no more than two values at a station."""
    alike: dict[bytes, list[_Run]] = defaultdict(list)
    for run in runs:
        alike[station[run.start : run.end].tobytes()].append(run)
    for group in alike.values():
        own = station[group[0].start : group[0].end]
        stations, first, place, counts = np.unique(own, return_index=True, return_inverse=True, return_counts=True)
        if not _covers(grid, stations):
            continue
        values = forces[np.array([run.start for run in group])[:, None] + np.arange(len(own))]
        sides = np.stack([values[:, first], values[:, first + counts - 1]], axis=2)
        plain = np.ones(len(group), dtype=bool)
        if counts.max() > 2:
            beyond = np.maximum(values - sides.max(axis=2)[:, place], sides.min(axis=2)[:, place] - values)
            plain = (beyond <= 0.005 * np.abs(values).max(axis=1, keepdims=True) + 1.0).all(axis=(1, 2))
        if len(stations) < len(grid):
            sides = sampled(grid[stations], sides, grid)
        yield from ((run, values) for run, values, keep in zip(group, sides, plain, strict=True) if keep)


def _distinct(runs: dict[_Run, Array]) -> dict[Key, Array]:
    sets: dict[Key, Array] = {}
    seen: dict[tuple[int, int], set[bytes]] = defaultdict(set)
    for run, values in runs.items():
        earlier, content = seen[run[:2]], values.tobytes()
        if content not in earlier:
            sets[Key(run.loading, run.variant, len(earlier))] = values
            earlier.add(content)
    return sets


def _limits(grid: Array, station: Index, forces: Array, runs: Sequence[_Run]) -> Sequence[Array]:
    """The least and greatest values of rows that make no whole sets. Nothing if together they stop short."""
    low, high = np.full((2, len(grid), 2, 6), np.inf) * np.array([1, -1])[:, None, None, None]
    for run in runs:
        own, values = station[run.start : run.end], forces[run.start : run.end]
        first, last = np.diff(own, prepend=-1) != 0, np.diff(own, append=-1) != 0
        for side, rows in ((BEFORE, first | ~last), (AFTER, last | ~first)):
            np.minimum.at(low[:, side], own[rows], values[rows])
            np.maximum.at(high[:, side], own[rows], values[rows])
    stations = np.flatnonzero(np.isfinite(low[:, BEFORE, V]))
    if not _covers(grid, stations):
        return ()
    return list(sampled(grid[stations], np.array([low, high])[:, stations], grid))
