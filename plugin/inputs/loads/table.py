"""The loads table: a CSV file, an XLSX workbook, or rows in memory."""

import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from ....checks.model.errors import InputError
from ..cells import HEADER_WITHIN, Form, Row, Sheet, tidy
from ..sheets import read_sheets
from ..text import quoted, read_bytes
from .header import is_header, is_later_header, known_columns, missing_header
from .rows import LoadRow
from .worksheet import Entry, Findings, Target, read_sheet

LIMIT_MB = 100
MOST_PATTERNS = 20_000


def _header_score(row: Row, separator: str) -> int:
    """Spaces part words as well as columns, so they count only where every word names a column."""
    known = known_columns([tidy(cell) for cell in row])
    return known if separator not in ": " or known == len(row) else 0


_FORM = Form(",;\t|: ", _header_score, most_rows=1_000_000, most_cells=20_000_000, most_unpacked_mb=400)


@dataclass(frozen=True)
class LoadsTable:
    """The rows of a table, in its own order. It never changes, so it can serve any number of models and runs."""

    name: str
    digest: str  # The SHA-256 of the file.
    entries: tuple[Entry, ...]
    findings: Findings

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.findings.warnings)

    @cached_property
    def places(self) -> Mapping[Target, Sequence[int]]:
        """Where the entries of each target are."""
        places: dict[Target, list[int]] = {}
        for place, (target, _) in enumerate(self.entries):
            places.setdefault(target, []).append(place)
        return places

    def origin(self, target: Target) -> str:
        """Words for the rows of a target."""
        origins = list(dict.fromkeys(self.entries[place][1].origin for place in self.places[target]))
        return origins[0] + f" and {len(origins) - 1} more" * (len(origins) > 1)


def read_loads(source: str | os.PathLike[str] | Iterable[Mapping[str, Any]]) -> LoadsTable:
    """A loads table from a file, or from rows that are dictionaries keyed by column."""
    findings = Findings()
    if isinstance(source, str | os.PathLike):
        name, data = Path(source).name, read_bytes(Path(source), LIMIT_MB)
        sheets = _sheets_of_file(data, name, findings)
    else:
        name, sheets = "loads", _sheets_of_rows(source)
        data = repr([sheet.rows for sheet in sheets]).encode(errors="replace")
    in_memory_and_empty = not sheets and not isinstance(source, str | os.PathLike)
    entries = [] if in_memory_and_empty else _read_sheets(sheets, name, findings)
    _check_wildcards({target for target, _ in entries}, name)
    _doubt_the_sign(entries, name, findings)
    return LoadsTable(name, hashlib.sha256(data).hexdigest(), tuple(entries), findings)


def _check_wildcards(targets: set[Target], name: str) -> None:
    texts = [*(target.beam for target in targets), *{target.storey for target in targets}]
    if sum("*" in text or "?" in text for text in texts) > MOST_PATTERNS:
        raise InputError(f"{name}: the table is past the limit of {MOST_PATTERNS:,} names with wildcards.")


def _sheets_of_file(data: bytes, name: str, findings: Findings) -> list[Sheet]:
    """The visible sheets that hold anything."""
    sheets = []
    for sheet in read_sheets(data, name, _FORM):
        if sheet.hidden:
            findings.warnings.append(f"{name}: sheet {quoted(sheet.title)} is hidden, and was not read.")
            findings.pass_over(sheet, sheet.rows, "is on a hidden sheet")
        elif sheet.rows:
            sheets.append(sheet)
    return sheets if len(sheets) > 1 else [replace(sheet, name=name) for sheet in sheets]


def _sheets_of_rows(source: Iterable[Mapping[str, Any]]) -> list[Sheet]:
    given = list(islice(source, _FORM.most_rows + 1)) if isinstance(source, Iterable) else [source]
    if not all(isinstance(row, Mapping) for row in given):
        raise InputError("loads: give the path of a table, or rows that are dictionaries keyed by column.")
    keys = list(dict.fromkeys(key for row in given for key in row))
    _FORM.check_size("loads", len(given), len(given) * len(keys))
    if None in keys:
        raise InputError("loads: a row has more cells than the header has columns.")
    rows = [[tidy(str(key)) for key in keys]] + [[tidy(row.get(key)) for key in keys] for row in given]
    return [Sheet("loads", rows, decimal_mark=".", first_row=0)] if given else []


def _read_sheets(sheets: list[Sheet], name: str, findings: Findings) -> list[Entry]:
    tables = [sheet.parts(is_header, is_later_header) for sheet in sheets]
    if not any(tables):
        tops = [row for sheet in sheets for row in islice(sheet.rows, HEADER_WITHIN)]
        raise InputError(f"{name}: {missing_header(tops)}")
    entries: list[Entry] = []
    earlier: dict[tuple[Target, str], str] = {}
    for sheet, parts in zip(sheets, tables, strict=True):
        if not parts:
            findings.warnings.append(f"{sheet.name} has no header of a loads table, and was not read.")
            findings.pass_over(sheet, sheet.rows, "is under no header")
            continue
        own = list(read_sheet(sheet, parts, findings))
        entries += own
        if len(sheets) > 1:
            again = next(((beam, load) for beam, load in own if (beam, load.case) in earlier), None)
            if again:
                first = earlier[again[0], again[1].case]
                told = f"{again[1].origin}: {quoted(again[0].beam)} also has loads in {first}. They add up."
                findings.warnings.append(told)
            earlier |= {(beam, load.case): load.origin for beam, load in own}
    return entries


def _doubt_the_sign(entries: list[Entry], name: str, findings: Findings) -> None:
    """Many programs count upward as positive, and a table that is copied from one lifts every beam."""
    lines = [load for _, load in entries if isinstance(load, LoadRow) and load.kind in ("udl", "point") and load.value]
    weights = [load for load in lines if load.case == "G"] or [load for load in lines if load.case.startswith("ULS")]
    if weights and all(load.value < 0 for load in weights):
        told = f"In {name} every {weights[0].case[:3]} load is negative, and so acts upward. Downward is positive."
        for target in dict.fromkeys(target for target, _ in entries):
            findings.doubts.setdefault(target, []).append(told)
