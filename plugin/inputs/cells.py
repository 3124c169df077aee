"""The cells of a table, whatever it was saved as."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ...checks.model.errors import InputError
from .quantities import find_units

NO_RESULT = "#formula with no stored result"
# How a cell begins that holds an error, such as #REF! or #N/A, or NO_RESULT.
ERROR_CELL = re.compile(r"#(?:[A-ZÄÉ/0]{2,}[!?]|N/?[AVDB]$|##|formula)")
TOTALS = ("total", "totals", "total:", "grand total", "sum")  # How a row of sums begins.
EMPTY = ("", "-", "–", "—")
HEADER_WITHIN = 100  # The header may follow this many rows of titles.
_MARKED_AS_TEXT = re.compile(r"""'([-=+@\d].*)|="(.+)\"""")  # The two ways in which a CSV file tells a spreadsheet so.

Row = list[Any]


class Form(NamedTuple):
    """How the tables of loads, or those of forces, are saved, and how large they may be."""

    separators: str
    # How much a row that was parted by a separator looks like a header. 0 is not at all.
    header_score: Callable[[Row, str], int]
    most_rows: int
    most_cells: int
    most_unpacked_mb: int
    # People type it: it is read whole, its text is trimmed, and a cell merged down a column speaks for each row.
    is_typed: bool = True

    def check_size(self, name: str, rows: int, cells: int) -> None:
        if rows > self.most_rows or cells > self.most_cells:
            raise InputError(
                f"{name}: the table is past the limit of {self.most_rows:,} rows or {self.most_cells:,} cells."
            )


@dataclass(frozen=True, slots=True)
class Sheet:
    """Rows from the first, blank ones included. An empty cell is "". A file's rows come once, as they are asked for."""

    name: str  # As messages give it: "loads.csv", or "loads.xlsx sheet Roof".
    rows: Iterable[Row]
    title: str = ""  # Only in a workbook.
    hidden: bool = False
    separator: str = ""
    decimal_mark: str | None = None  # What to expect if the numbers themselves do not show it.
    first_row: int = 1

    def place(self, number: int) -> str:
        return f"{self.name} row {number}"

    def fault(self, number: int, cause: object) -> InputError:
        return fault_at(self.place(number), cause)

    def parts(self, is_header: Callable[[Row], object], is_another: Callable[[Row], object]) -> list["Part"]:
        """The table under its first header, and under each later one, whose columns may differ."""
        rows = [(number, row) for number, row in enumerate(self.rows, self.first_row) if row.count("") < len(row)]
        first = next((i for i, (_, row) in enumerate(rows[:HEADER_WITHIN]) if is_header(row)), None)
        starts = [] if first is None else [first, *(i for i in range(first + 1, len(rows)) if is_another(rows[i][1]))]
        return [Part(self, *rows[start], rows[start + 1 : end]) for start, end in pairwise([*starts, len(rows)])]


class Part(NamedTuple):
    """A header, and the rows under it that are not blank, each with its number."""

    sheet: Sheet
    number: int
    headings: Row
    rows: list[tuple[int, Row]]

    def take_units(self, columns: Iterable[int]) -> dict[int, str]:
        """Takes off the first row, if units are all that it has in these columns."""
        row = self.rows[0][1] if self.rows else []
        texts = {i: row[i] for i in columns if i < len(row) and row[i] not in (*EMPTY, self.headings[i])}
        if not (texts and all(isinstance(text, str) and find_units(text) for text in texts.values())):
            return {}
        del self.rows[0]
        return texts


def fault_at(place: str, cause: object) -> InputError:
    return InputError(f"{place}: {cause}{'' if str(cause).endswith(('.', '?')) else '.'}")


def text_of(cell: Any) -> str:
    """On one line. A spreadsheet holds a name such as 12 as a number."""
    text = " ".join(tidy(str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)).split())
    marked = text[:1] in "'=" and _MARKED_AS_TEXT.fullmatch(text)
    return marked[1] or marked[2] if marked else text


def tidy(cell: Any) -> Any:
    if isinstance(cell, str):
        return cell.strip().strip("\u200b\u200e\u200f")
    # Data frames mark an empty cell with NaN.
    return "" if cell is None or (isinstance(cell, float) and cell != cell) else cell
