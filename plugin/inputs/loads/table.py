"""The loads table: a CSV file, an XLSX workbook, or rows in memory."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ....checks.model.errors import InputError
from ....checks.model.loads import Load
from ....checks.model.placement import Placement
from ..cells import HEADER_WITHIN, MOST_CELLS, MOST_ROWS, Sheet, tidy
from ..matching import Labels
from ..text import decode, guess_warnings, quoted, read_bytes
from ..workbook import read_workbook
from .csv_file import read_csv
from .header import is_header, missing_header
from .rows import KINDS, ForceRows, LoadRow, Minor, Reach
from .selection import Names, Selection, Target
from .worksheet import Entry, read_sheet

LIMIT_MB = 100
MOST_PATTERNS = 20_000
_SIZED = {"line load": ("kn_m", 1.0), "force": ("kn", 1e3), "moment": ("knm", 1e6)}
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"


class BeamRows(NamedTuple):
    """What a table says of one beam, in N and mm from the beam's start."""

    loads: tuple[Load, ...] = ()
    added: tuple[Load, ...] = ()
    minor_axis: tuple[tuple[str, Minor], ...] = ()  # The greatest of each case.
    has_direction: bool = True  # Any forces say from which end their stations run.


class LoadsTable:
    """The rows of a table, indexed by beam. `digest` is the SHA-256 of the file."""

    def __init__(
        self, name: str, digest: str, entries: list[Entry], warnings: list[str], code_page: str | None = None
    ) -> None:
        self.name, self.digest, self.warnings = name, digest, warnings
        self._entries, self._code_page = entries, code_page
        places: dict[Target, list[int]] = {}
        for place, (target, _) in enumerate(entries):
            places.setdefault(target, []).append(place)
        wild = sum("*" in beam or "?" in beam for beam, _ in places)
        if wild + sum("*" in storey or "?" in storey for storey in {s for _, s in places}) > MOST_PATTERNS:
            raise InputError(f"{name}: the table is past the limit of {MOST_PATTERNS:,} names with wildcards.")
        self._places = list(places.values())
        self._selection = Selection(list(places))
        self._used: set[int] = set()
        self._astray: set[int] = set()  # Used, although the model lacks their storey.

    @property
    def is_empty(self) -> bool:
        return not self._entries

    def locate(self, storeys: Iterable[str], beams: Iterable[tuple[Names, str]]) -> None:
        """Give it the model's storeys, and the one that each beam is on, for its storey column to select by."""
        self._selection.locate(storeys, beams)

    def learn(self, labels: Labels) -> None:
        """Let its rows name beams by label or mark too."""
        self._selection.learn(labels)

    def for_beam(
        self, global_id: str, tag: str, name: str, length_mm: float, extent: tuple[float, float] | None = None
    ) -> tuple[Load, ...]:
        """The loads of every row that names this beam, in N and mm."""
        rows = self.rows_for(global_id, tag, name, length_mm, extent)
        return (*rows.loads, *rows.added)

    def rows_for(
        self,
        global_id: str,
        tag: str,
        name: str,
        length_mm: float,
        extent: tuple[float, float] | None = None,
        placement: Placement | None = None,
    ) -> BeamRows:
        """`extent` is the stretch that carries load, if supports lie beyond the ends.

        A position outside it raises InputError.
        """
        numbers = self._selection.of((global_id, tag, name))
        if not numbers:
            return BeamRows()
        self._used |= numbers
        start, end = extent or (0.0, length_mm)
        beam = f"beam {quoted(name or tag or global_id)}"
        reach = Reach(beam, length_mm, min(start, 0.0), max(end, length_mm), placement)
        rows = [self._entries[place][1] for place in sorted(p for number in numbers for p in self._places[number])]
        forces = [row for row in rows if isinstance(row, ForceRows)]
        return BeamRows(
            tuple(reach.placed(row) for row in rows if isinstance(row, ForceRows) or not row.added),
            tuple(reach.placed(row) for row in rows if isinstance(row, LoadRow) and row.added),
            tuple((row.case, row.minor) for row in forces if any(row.minor)),
            all(reach.is_reversed(row) is not None for row in forces),
        )

    def names(self, global_id: str, tag: str, name: str) -> bool:
        """Whether any row names this beam. For a beam that takes no loads, so that its rows count as matched."""
        numbers = self._selection.of((global_id, tag, name))
        self._used |= numbers
        return bool(numbers)

    def sizes(self, global_id: str, tag: str, name: str) -> dict[str, float]:
        """The sum of the sizes of a beam's rows, in kN and m, by kind. For a beam that they cannot be placed on."""
        sizes: dict[str, float] = defaultdict(float)
        for number in self._selection.of((global_id, tag, name)):
            for row in (self._entries[place][1] for place in self._places[number]):
                if isinstance(row, ForceRows):
                    sizes["table_moment_knm"] += max(abs(station[2]) for station in row.forces.stations) / 1e6
                else:
                    unit, factor = _SIZED[KINDS[row.kind]]
                    sizes[f"table_{row.kind}_{unit}"] += (abs(row.value) + abs(row.end_value or 0.0)) / factor
        return sizes

    def storey_doubts(self, global_id: str, tag: str, name: str) -> list[str]:
        """A sentence for each storey whose rows this beam is given, although they may be for another."""
        doubts = []
        for number in self._selection.unsure((global_id, tag, name)):
            lacking = self._selection.lacks_storey(number)
            self._astray |= {number} if lacking else set()
            why = "which the model does not have" if lacking else "and the model does not show that this beam is there"
            storey = quoted(self._selection.targets[number].storey)
            doubts.append(f"Its loads from {self._rows(number)} are for the storey {storey}, {why}.")
        return doubts

    def unmatched(self) -> list[str]:
        """A warning for each name in the table that has matched no beam so far."""
        return [self._unmatched(number) for number in range(len(self._places)) if number not in self._used]

    def unmatched_storeys(self) -> list[str]:
        """A warning for each storey that `storey_doubts` has found the model to lack."""
        first = {self._selection.targets[number].storey: number for number in sorted(self._astray, reverse=True)}
        return [f"{self._rows(n)}: the model has no storey {quoted(storey)}." for storey, n in reversed(first.items())]

    def _rows(self, number: int) -> str:
        origins = list(dict.fromkeys(self._entries[place][1].origin for place in self._places[number]))
        return origins[0] + f" and {len(origins) - 1} more" * (len(origins) > 1)

    def _unmatched(self, number: int) -> str:
        beam, storey = self._selection.targets[number]
        warning = f"{self._rows(number)}: {quoted(beam)} matches no beam{f' on {quoted(storey)}' if storey else ''}."
        if self._code_page and not beam.isascii():
            warning += f" The file was read as {self._code_page}: if the name looks wrong, save it as CSV UTF-8."
        return warning


def read_loads(source: str | os.PathLike[str] | Iterable[Mapping[str, Any]]) -> LoadsTable:
    """A loads table from a file, or from rows that are dictionaries keyed by column."""
    warnings: list[str] = []
    code_page = None
    if isinstance(source, str | os.PathLike):
        name, data = Path(source).name, read_bytes(Path(source), LIMIT_MB)
        if data.startswith(_OLD_OR_LOCKED_WORKBOOK):
            raise InputError(f"{name}: this is an XLS file, or has a password. Save it as plain XLSX or CSV.")
        if data.startswith(b"PK\x03\x04"):
            sheets, hidden = read_workbook(data, name)
            warnings += [f"{name}: sheet {quoted(title)} is hidden, and was not read." for title in hidden]
        else:
            text, code_page = decode(data, name)
            sheets = [read_csv(text, name)]
            warnings += guess_warnings(name, code_page)
    else:
        name, sheets = "loads", _sheets_of_rows(source)
        data = repr([sheet.rows for sheet in sheets]).encode(errors="replace")
    in_memory_and_empty = not sheets and not isinstance(source, str | os.PathLike)
    entries = [] if in_memory_and_empty else _read_sheets(sheets, name, warnings)
    return LoadsTable(name, hashlib.sha256(data).hexdigest(), entries, warnings + _cautions(entries, name), code_page)


def _sheets_of_rows(source: Iterable[Mapping[str, Any]]) -> list[Sheet]:
    given = list(islice(source, MOST_ROWS + 1)) if isinstance(source, Iterable) else [source]
    if not all(isinstance(row, Mapping) for row in given):
        raise InputError("loads: give the path of a table, or rows that are dictionaries keyed by column.")
    keys = list(dict.fromkeys(key for row in given for key in row))
    if len(given) > MOST_ROWS or len(given) * len(keys) > MOST_CELLS:
        raise InputError(f"loads: the table is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells.")
    if None in keys:
        raise InputError("loads: a row has more cells than the header has columns.")
    rows = [[tidy(str(key)) for key in keys]] + [[tidy(row.get(key)) for key in keys] for row in given]
    return [Sheet("loads", rows, decimal_mark=".", first_row=0)] if given else []


def _read_sheets(sheets: list[Sheet], name: str, warnings: list[str]) -> list[Entry]:
    tops = [sheet.rows[:HEADER_WITHIN] for sheet in sheets]
    headers = [next((i for i, row in enumerate(top) if is_header(row)), None) for top in tops]
    if all(header is None for header in headers):
        raise InputError(f"{name}: {missing_header([row for top in tops for row in top])}")
    entries: list[Entry] = []
    earlier: dict[tuple[Target, str], str] = {}
    for sheet, header in zip(sheets, headers, strict=True):
        if header is None:
            warnings.append(f"{sheet.name} has no header of a loads table, and was not read.")
            continue
        own = list(read_sheet(sheet, header, warnings))
        entries += own
        if len(sheets) > 1:
            again = next(((beam, load) for beam, load in own if (beam, load.case) in earlier), None)
            if again:
                first = earlier[again[0], again[1].case]
                warnings.append(f"{again[1].origin}: {quoted(again[0].beam)} also has loads in {first}. They add up.")
            earlier |= {(beam, load.case): load.origin for beam, load in own}
    return entries


def _cautions(entries: list[Entry], name: str) -> list[str]:
    if not entries:
        return [f"{name} gives no loads."]
    dead = [load.value for _, load in entries if isinstance(load, LoadRow) and load.case == "G" and load.kind == "udl"]
    if dead and max(dead) < 0:
        return [f"{name}: every G line load is negative, and so acts upward. Downward is positive."]
    return []
