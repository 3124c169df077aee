"""From the cells of one sheet to its loads."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import Any, NamedTuple

from ....checks.model.errors import InputError
from ..cells import EMPTY, ERROR_CELL, NO_RESULT, TOTALS, Part, Row, Sheet, text_of
from ..quantities import FACTORS, Dimension, Numbers, decimal_marks, find_units, unit_factor
from ..text import printable, quoted, word_of
from .direction import Start, start_named
from .header import Header, known_case
from .rows import KIND_WORDS, KINDS, ForceRows, Kind, LoadRow, Minor, Position, Station

LONGEST_NAME = 500
# How the template marks loads that it could not be sure of.
IN_DOUBT = "IN DOUBT"
# In kN, m and their products. Anything larger is a slip, and would overflow the arithmetic.
_LARGEST = 1e7
_LONGEST_NOTE = 400
_YES, _NO = ("yes", "y", "x", "true", "1", "add", "+"), ("no", "n", "false", "0", "replace")
_MINOR: tuple[Dimension, ...] = ("force", "moment", "moment")
_ZERO = re.compile(r"[-+−]?0+(?:[.,]0*)?")
_NUMBER = re.compile(r"[-+−]?[\d.,' ]*\d(?: ?[kN].{0,8})?")


class Target(NamedTuple):
    """What a row says of the beams that it is for. With no storey it is for those of any."""

    beam: str
    storey: str = ""


Entry = tuple[Target, LoadRow | ForceRows]


@dataclass
class Findings:
    """What is noticed about a table as it is read, besides its loads."""

    warnings: list[str] = field(default_factory=list)
    doubts: dict[Target, list[str]] = field(default_factory=dict)
    notes: dict[Target, list[str]] = field(default_factory=dict)  # Those that speak of something that it carries.
    unitless: dict[Target, str] = field(default_factory=dict)  # The first row with a number that has no unit.
    unread: dict[str, str] = field(default_factory=dict)  # Each text beside numbers that are not read, with its place.

    def pass_over(self, sheet: Sheet, rows: Iterable[Row], why: str) -> None:
        for number, row in enumerate(rows, sheet.first_row):
            if any(map(_is_number, row)):
                for cell in row:
                    if isinstance(cell, str) and cell and not _is_number(cell):
                        self.unread.setdefault(cell[:LONGEST_NAME], f"{sheet.name} row {number} {why}")


class StationRow(NamedTuple):
    number: int
    station: Station
    minor: Minor
    starts_at: Start


Stations = dict[tuple[Target, str], list[StationRow]]  # By beam and case.


def read_sheet(sheet: Sheet, parts: list[Part], findings: Findings) -> Iterator[Entry]:
    stations: Stations = {}
    findings.pass_over(sheet, islice(sheet.rows, parts[0].number - sheet.first_row), "is above the header")
    for part in parts:
        yield from Block(part._replace(rows=[one for one in part.rows if _counts(one[1])]), findings).loads(stations)
    for (beam, case), rows in stations.items():
        first, last = rows[0].number, rows[-1].number
        origin = sheet.place(first) if first == last else f"{sheet.name} rows {first} to {last}"
        shear, moment, torsion = map(max, zip(*(row.minor for row in rows), strict=True))
        starts_at = next((row for row in rows if row.starts_at), rows[0]).starts_at
        yield beam, ForceRows.of(case, [row.station for row in rows], origin, (shear, moment, torsion), starts_at)


def _counts(row: Row) -> bool:
    """A comment does not. A row with numbers may be that of a beam such as #12."""
    return not (isinstance(row[0], str) and row[0].startswith("#")) or any(map(_is_number, row))


def _is_number(cell: Any) -> bool:
    return type(cell) in (int, float) or (isinstance(cell, str) and len(cell) < 40 and bool(_NUMBER.fullmatch(cell)))


def _is_load(cell: Any, case: str) -> bool:
    """A zero under G or Q says that there is none. One under snow or wind would only make idle combinations."""
    return cell not in EMPTY and not (case[0] in "SW" and case[:3] != "SLS" and _ZERO.fullmatch(str(cell)))


class Block:
    """A header and the rows below it."""

    def __init__(self, part: Part, findings: Findings) -> None:
        self.sheet, self.rows, self.findings = part.sheet, part.rows, findings
        self.unheaded: list[int] = []  # The columns that have numbers but no heading.
        self.lacks_a_unit = False  # Of the row that is being read.
        try:
            self.header = Header([str(cell)[:200] for cell in part.headings])
            self.roles, self.numeric = self.header.roles, self.header.numeric
            for i, unit in part.take_units(self.numeric).items():
                self.header.set_unit(i, unit)
            self._check_unused_columns()
            self.header.check_form()
        except ValueError as error:
            raise self.sheet.fault(part.number, error) from None
        self._check_widths()
        width = len(self.header.headings)
        self.rows = [(number, row + [""] * (width - len(row))) for number, row in self.rows]
        lengths = [i for i in self.header.unused if word_of(self.header.headings[i]).startswith(("length", "span"))]
        marks = decimal_marks(row[i] for _, row in self.rows for i in self.numeric + lengths)
        self.numbers = Numbers(marks, self.sheet.decimal_mark)

    def _check_unused_columns(self) -> None:
        for i in self.header.unused:
            cells = [] if self.header.is_descriptive(i) else [row[i] for _, row in self.rows if i < len(row)]
            if all(cell in EMPTY or _ZERO.fullmatch(str(cell)) for cell in cells):
                continue
            has_numbers = any(map(_is_number, cells))
            if doubt := self.header.doubt_about(i, has_numbers):
                raise ValueError(doubt)
            if has_numbers and (heading := self.header.headings[i]):
                self.findings.warnings.append(
                    f"{self.sheet.name}: column {quoted(heading)} holds numbers, but is not used."
                )
            elif has_numbers:
                self.unheaded.append(i)

    def _check_widths(self) -> None:
        """A separator inside a name or a number moves the later cells of its row into the wrong columns."""
        width, separator = len(self.header.headings), self.sheet.separator
        named = max(i for i, heading in enumerate(self.header.headings) if heading) + 1
        alike = len({len(row) for _, row in self.rows}) == 1
        text_first = any(i < self.numeric[-1] for i in self.header.unused)
        for number, row in self.rows:
            if not separator or len(row) <= named or len(row) - row.count("") < 2:
                continue
            split = separator == "," and any(
                a.lstrip("-").isdigit() and b.isdigit() for a, b in pairwise(row[self.numeric[0] :])
            )
            if any(row[named:]):
                # Words that run on from a last column of notes have moved nothing.
                in_notes = self.numeric[-1] == named - 2 and row[named - 1] and not _is_number(row[named - 1])
                moved = not in_notes and (split or len(row) > width)
            else:
                moved = len(row) > width and not alike and (split or text_first)
            if moved:
                fix = "Write decimals with a point" if split else f"Put text that holds {quoted(separator)} in quotes"
                raise self.sheet.fault(number, f"the row has {len(row)} cells, but the header has {named}. {fix}")

    def loads(self, stations: Stations) -> Iterator[Entry]:
        """Yields the loads. Forces go into `stations`, by beam and case."""
        furthest = 0.0
        for number, row in self.rows:
            try:
                if not self._is_filled(row):
                    continue
                beam, origin = Target(self._beam(row), self._storey(row)), self.sheet.place(number)
                self.lacks_a_unit = False
                if self._given(row, "V") or self._given(row, "M") or ("M" in self.roles and "value" not in self.roles):
                    found = StationRow(number, self._station(row), self._minor(row), self._starts_at(row))
                    stations.setdefault((beam, self._case(row)), []).append(found)
                else:
                    for load in self._loads(row, origin):
                        furthest = max([furthest, *(x for x in (load.position, load.end) if isinstance(x, float))])
                        yield beam, load
                self._note_doubts(row, beam, origin)
            except ValueError as error:
                raise self.sheet.fault(number, error) from None
        self._check_scale(furthest)

    def _note_doubts(self, row: Row, beam: Target, origin: str) -> None:
        if self.lacks_a_unit:
            self.findings.unitless.setdefault(beam, origin)
        for note in (cell for cell in row if isinstance(cell, str) and "It carries" in cell):
            self.findings.notes.setdefault(beam, []).append(note)
        notes = (cell.strip("'\"") for cell in row if isinstance(cell, str) and IN_DOUBT in cell)
        doubts = [f"{origin} is marked {printable(note[note.index(IN_DOUBT) :][:_LONGEST_NOTE])}" for note in notes]
        doubts += [
            f"{origin} has a number in column {i + 1}, which has no heading and is not read."
            for i in self.unheaded
            if _is_number(row[i]) and not _ZERO.fullmatch(str(row[i]))
        ]
        if doubts:
            self.findings.doubts.setdefault(beam, doubts)

    def _check_scale(self, furthest: float) -> None:
        units = self.header.units.get(self.roles.get("position", -1), ())
        if 0 < furthest < 30 and units and units[0].factor == 1:
            raise InputError(f"{self.sheet.name}: the positions are headed mm, but none is past 30. Are they in m?")
        if digits := self.numbers.taken_as_thousands:
            whole = re.sub(r"\D", "", digits)
            self.findings.warnings.append(f"{self.sheet.name}: {digits} was read as {whole}, like the other numbers.")

    def _given(self, row: Row, role: str) -> bool:
        return role in self.roles and row[self.roles[role]] not in EMPTY

    def _is_filled(self, row: Row) -> bool:
        if self._given(row, "case") and self._given(row, "beam"):
            return True
        is_total = any(isinstance(cell, str) and cell.lower() in TOTALS for cell in row[: self.roles["beam"] + 1])
        return not is_total and any(row[i] not in EMPTY for i in self.numeric)

    def _beam(self, row: Row) -> str:
        cell = row[self.roles["beam"]]
        if cell == "":
            raise ValueError("the beam is missing. Every row with a load needs its GlobalId, Tag or Name")
        if hasattr(cell, "isoformat"):
            raise ValueError("the spreadsheet has turned the beam's name into a date. Format the column as text")
        text = text_of(cell)
        if ERROR_CELL.match(text) or len(text) > LONGEST_NAME:
            raise ValueError(f"the beam cannot be {quoted(text)}")
        return text

    def _storey(self, row: Row) -> str:
        cell = "" if self.header.storey is None else row[self.header.storey]
        return "" if cell in EMPTY else text_of(cell)[:LONGEST_NAME]

    def _case(self, row: Row) -> str:
        return known_case(str(row[self.roles["case"]]), "the case ")

    def _kind(self, row: Row) -> Kind:
        if "kind" not in self.roles:
            if self._given(row, "position") and not self._given(row, "end"):
                raise ValueError("a load with a position needs a kind column, to say what it is")
            return "udl"
        cell = row[self.roles["kind"]]
        if kind := KIND_WORDS.get(str(cell)) or KIND_WORDS.get(word_of(cell)):
            return kind
        raise ValueError(f"the kind must be udl, point, end_moment or axial, not {quoted(cell)}")

    def _loads(self, row: Row, origin: str) -> Iterator[LoadRow]:
        if self.header.cases:
            columns = [(i, case) for i, case in self.header.cases.items() if _is_load(row[i], case)]
        else:
            columns = [(self.roles["value"], self._case(row))]
        kind, position, end = self._kind(row), self._position(row, "position"), self._position(row, "end")
        if self._given(row, "N") or (len(columns) > 1 and self._given(row, "end_value")):
            raise ValueError("give this row one load: N goes with V and M, and end_value with a single value")
        if self.header.minor and any(self._minor(row)):
            raise ValueError("minor-axis forces and torsion go with V and M, and not with a load")
        marks = self._is_added(row), self._starts_at(row)
        for i, case in columns:
            end_value = None
            if self._given(row, "end_value"):
                end_value = self._quantity(row, self.roles["end_value"], KINDS[kind], like=i)
            yield LoadRow(case, kind, self._quantity(row, i, KINDS[kind]), origin, position, end, end_value, *marks)

    def _is_added(self, row: Row) -> bool:
        if not self._given(row, "add"):
            return False
        word = text_of(row[self.roles["add"]]).lower()
        if word not in (*_YES, *_NO):
            raise ValueError(f"add must be yes, no or empty, not {quoted(word)}")
        return word in _YES

    def _starts_at(self, row: Row) -> Start:
        return start_named(str(row[self.roles["starts at"]])[:200]) if "starts at" in self.roles else None

    def _minor(self, row: Row) -> Minor:
        sizes = [0.0, 0.0, 0.0]
        for i, k in self.header.minor.items():
            if row[i] not in EMPTY:
                sizes[k] = max(sizes[k], abs(self._quantity(row, i, _MINOR[k])))
        return sizes[0], sizes[1], sizes[2]

    def _position(self, row: Row, role: str) -> Position:
        if not self._given(row, role):
            return None
        cell = row[self.roles[role]]
        if isinstance(cell, str) and cell.lower() in ("start", "end"):
            return "end" if cell.lower() == "end" else 0.0
        other = self.roles.get("end" if role == "position" else "position")
        return self._quantity(row, self.roles[role], "length", like=other)

    def _station(self, row: Row) -> Station:
        if self._given(row, "value"):
            raise ValueError("a row gives either a value, or V and M")
        if self._is_added(row):
            raise ValueError("forces are the whole of a beam's loads, so they cannot be added to others")
        x = self._quantity(row, self.roles["position"], "length")
        axial = self._quantity(row, self.roles["N"], "force") if self._given(row, "N") else 0.0
        return x, self._quantity(row, self.roles["V"], "force"), self._quantity(row, self.roles["M"], "moment"), axial

    def _quantity(self, row: Row, i: int, dimension: Dimension, like: int | None = None) -> float:
        """A cell in N and mm. Its unit is its own, its row's, its column's, or that of the column `like`."""
        try:
            if row[i] in EMPTY:
                raise ValueError("is empty")
            if row[i] == NO_RESULT:
                raise ValueError("is a formula with no stored result. Open the workbook in a spreadsheet and save it")
            number, units = self.numbers.read(row[i])
            if not units and dimension != "length" and self._given(row, "unit"):
                units = find_units(str(row[self.roles["unit"]]))
            if units is None or (units and all(unit.dimension != dimension for unit in units)):
                raise ValueError(f"is a {dimension}, but the row gives it another unit")
            units = units or self.header.units.get(i) or self.header.units.get(-1 if like is None else like, ())
            self.lacks_a_unit |= bool(number and not units)
            value = number * unit_factor(units, dimension)
            if not abs(value) <= _LARGEST * FACTORS[dimension]:
                raise ValueError(f"cannot be as large as {number:g}")
        except ValueError as error:
            raise ValueError(f"{quoted(self.header.headings[i])} {error}") from None
        return round(value, 9)
