"""The tables on a sheet, in blocks of rows whose columns are read whole."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice, pairwise, zip_longest
from typing import Any, NamedTuple

import numpy as np

from ....checks.formulas.arrays import Array, Index
from ....checks.model.errors import InputError
from ..cells import ERROR_CELL, NO_RESULT, TOTALS, Row, Sheet, text_of
from ..quantities import Dimension, Numbers, decimal_marks, factor_of, find_units
from ..text import quoted
from .headings import Found, Layout, recognise

# Of forces. Few enough that a block stays in the processor's cache while its columns are read.
_ROWS_IN_A_BLOCK = 2000
LOOKED_AT = 300  # Rows, for the first headings of a sheet.
_STARTS_A_NUMBER = frozenset("0123456789-+.,")
_TITLE = re.compile(r"\s*TABLE\s*:", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r",(?!\d{3}(?!\d))|(?<!\d)0,")
_WHOLE = re.compile(r"\d{1,12}[.,]00?|\d(?:[.,]\d{1,12})?[eE]\+0\d")
_TOTALS = frozenset(spelt for word in TOTALS for spelt in (word, word.title(), word.upper()))
_GREATEST = 1e15

Units = dict[Dimension, float]  # Factors to N and mm.


class Labels(NamedTuple):
    """A column with few different values, or several such columns together."""

    values: list[tuple[str, ...]]
    of_row: Index  # The place of each row's value.

    def named(self, names: Iterable[str]) -> "Labels":
        """With one name in place of each value."""
        return Labels([(name,) for name in names], self.of_row)


def _name_of(cell: Any) -> str:
    """A whole number is one name, however a spreadsheet has written it."""
    text = text_of(cell).removeprefix("'")
    return text_of(float(text.replace(",", "."))) if _WHOLE.fullmatch(text) else text


def labels_of(*columns: Sequence[Any]) -> Labels:
    rows = list(zip(*columns, strict=True))
    known = {cells: i for i, cells in enumerate(dict.fromkeys(rows))}
    of_row = np.fromiter(map(known.__getitem__, rows), np.intp, len(rows))
    return Labels([tuple(map(_name_of, cells)) for cells in known], of_row)


@dataclass
class Block:
    sheet: Sheet
    found: Found
    heading_row: int
    units: dict[int, str]  # By column.
    rows: list[Row] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # Those of the rows in the sheet.

    def __contains__(self, key: str) -> bool:
        return key in self.found.columns

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def _columns(self) -> list[Sequence[Any]]:
        return list(zip_longest(*self.rows, fillvalue=""))

    @cached_property
    def _has_decimal_commas(self) -> bool:
        return "," in decimal_marks(islice((cell for cell in islice(self._shown(), 2000) if "," in cell), 10))

    def _shown(self) -> Iterator[str]:
        return (cell.strip() for row in self.rows[:_ROWS_IN_A_BLOCK] for cell in row if isinstance(cell, str))

    def place(self, row: int) -> str:
        return self.sheet.place(self.numbers[row])

    def error(self, row: int | None, cause: str) -> InputError:
        """With no row, it is in the headings."""
        return self.sheet.fault(self.heading_row if row is None else self.numbers[row], cause)

    def cells(self, key: str | int) -> Sequence[Any]:
        """By the layout's name for the column, or by its place. One that is absent is empty."""
        column = self.found.columns.get(key, -1) if isinstance(key, str) else key
        return self._columns[column] if 0 <= column < len(self._columns) else [""] * len(self)

    def texts(self, key: str | int) -> list[str]:
        self._refuse_errors(key)
        return [_name_of(cell) for cell in self.cells(key)]

    def each(self, *keys: str) -> Iterator[tuple[str, ...]]:
        """The texts of these columns, row by row."""
        return zip(*map(self.texts, keys), strict=True)

    def labels(self, *keys: str) -> Labels:
        if not any(key in self for key in keys):
            return Labels([("",) * len(keys)], np.zeros(len(self), np.intp))
        for key in keys:
            self._refuse_errors(key)
        return labels_of(*map(self.cells, keys))

    def _refuse_errors(self, key: str | int) -> None:
        """An error would otherwise pass for a name, or for a word that is not known."""
        cells = self.cells(key)
        for cell in dict.fromkeys(cells):
            if isinstance(cell, str) and ERROR_CELL.match(cell):
                held = "a formula with no stored result" if cell == NO_RESULT else f"the error {quoted(cell)}"
                raise self.error(cells.index(cell), f"{self._title(key)} holds {held}")

    def first_with(self, labels: Labels, value: int) -> int:
        return int(np.argmax(labels.of_row == value))

    def values(self, key: str | int, empty: float | None = None) -> Array:
        """The numbers of a column. An empty cell is an error, unless `empty` says what it stands for."""
        cells = self.cells(key)
        if empty is not None:
            cells = [empty if cell == "" else cell for cell in cells]
        values = _plain_numbers(cells, all_text=not self.sheet.title and empty is None)
        # Among decimal commas, a point parts thousands.
        may_be_grouped = self._has_decimal_commas and any("." in cell for cell in cells if isinstance(cell, str))
        if values is None or may_be_grouped or not (np.abs(values) < _GREATEST).all():
            return np.array(list(self._read_each(key, cells)))
        return values

    def measures(self, key: str, dimension: Dimension, usual: Units) -> Array:
        """In N and mm. `usual` are the units of a column that names none. One that is absent is zero."""
        return self.values(key) * self.factor(key, dimension, usual) if key in self else np.zeros(len(self))

    def factor(self, key: str, dimension: Dimension, usual: Units) -> float:
        text, title = self.units.get(self.found.columns[key], ""), self._title(key)
        if not text and dimension in usual:
            return usual[dimension]
        if not text:
            raise self.error(None, f'{title} has no unit. Keep the row of units, or set forces.units, as "kN, m"')
        if not (factor := factor_of(find_units(text), dimension)):
            raise self.error(None, f"the unit of {title}, {quoted(text)}, is not one of {dimension} that is known")
        return factor

    def _title(self, key: str | int) -> str:
        return quoted(self.found.headings[self.found.columns[key] if isinstance(key, str) else key].text)

    def _read_each(self, key: str | int, cells: Sequence[Any]) -> Iterator[float]:
        self._refuse_errors(key)
        numbers = Numbers(decimal_marks(self._shown()), self.sheet.decimal_mark)
        for row, cell in enumerate(cells):
            cell = text_of(cell) if isinstance(cell, str) else cell
            if cell == "":
                raise self.error(row, f"{self._title(key)} is empty")
            try:
                value, units = numbers.read(cell)
            except ValueError as error:
                extremes = isinstance(cell, str) and cell.endswith((">>", "<<"))
                cause = "is an extreme of an envelope. Export the values of each case instead" if extremes else error
                raise self.error(row, f"{self._title(key)} {cause}") from None
            if units or not abs(value) < _GREATEST:
                raise self.error(row, f"{self._title(key)} must be a plain, finite number, not {quoted(cell)}")
            yield value


def _plain_numbers(cells: Sequence[Any], all_text: bool) -> Array | None:
    """The quick way, for a column of numbers, or of text with one decimal mark and no marks for thousands."""
    kinds = {str} if all_text else set(map(type, cells))
    if kinds == {str}:
        text = "\n".join(cells)
        if "_" in text or text.count("\n") >= len(cells):
            return None
        if "," in text and "." not in text and _DECIMAL_COMMA.search(text):
            cells = text.replace(",", ".").split("\n")
    elif not kinds <= {float, int, str}:
        return None
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except (ValueError, OverflowError):
        return None


def blocks_of(sheet: Sheet, layouts: Sequence[Layout]) -> Iterator[Block]:
    """A table may go on to the right, after an empty column and under the same headings, as SAF has it."""
    rest = iter(sheet.rows)
    top = list(islice(rest, LOOKED_AT))
    headings = next((row for row in top if recognise(row, layouts)), [])
    first = next(filter(None, headings), "")
    starts = [i for i in range(1, len(headings)) if headings[i - 1 : i + 1] == ["", first] and any(headings[:i])]
    if not starts:
        yield from _blocks_down(replace(sheet, rows=chain(top, rest)), layouts)
        return
    rows = [*top, *rest]
    for start, end in pairwise([0, *starts, None]):
        yield from _blocks_down(replace(sheet, rows=(row[start:end] for row in rows)), layouts)


def _blocks_down(sheet: Sheet, layouts: Sequence[Layout]) -> Iterator[Block]:
    """Rows that belong to no table of these layouts are passed over."""
    block, probe, width = None, -1, 0
    for number, (row, below) in enumerate(pairwise(chain(sheet.rows, [[]])), 1):
        cell = row[probe] if 0 <= probe < len(row) <= width else ""
        is_number = cell.__class__ is float or (cell.__class__ is str and cell[:1] in _STARTS_A_NUMBER and cell != "-")
        if not is_number or row[0] in _TOTALS:
            filled = [cell for cell in row if cell != "" and not (cell.__class__ is str and cell.isspace())]
            if not filled:
                continue
            found = recognise(row, layouts)
            if not found and block and _is_a_long_note(filled, below, block):
                continue
            if found or _ends_a_table(filled, block):
                yield from [block] if block else ()
                block = found and _begin(sheet, found, number)
                probe, width = (found.columns.get(found.layout.number, -1), len(row)) if found else (-1, 0)
                continue
            if block is None or _is_aside(block, row, filled, number):
                continue
        assert block is not None
        block.rows.append(row)
        block.numbers.append(number)
        # In other tables a row may continue the one above it.
        if len(block.rows) == _ROWS_IN_A_BLOCK and "m" in block:
            yield block
            block = replace(block, rows=[], numbers=[])
    yield from [block] if block else ()


def _begin(sheet: Sheet, found: Found, number: int) -> Block:
    block = Block(sheet, found, number, {i: heading.unit for i, heading in enumerate(found.headings)})
    if missing := [found.layout.title_of(key) for key in found.layout.needed if key not in block]:
        raise block.error(None, f"the table has no column {' and no '.join(map(quoted, missing))}")
    if "m" in block and found.headings.count(moment := found.headings[found.columns["m"]]) > 1:
        raise block.error(None, f"the table has two columns {quoted(moment.text)}")
    return block


def _ends_a_table(filled: Row, block: Block | None) -> bool:
    """A title does, and so do the headings of some other table under one that is all numbers."""
    if block is None or not isinstance(filled[0], str):
        return False
    if _TITLE.match(filled[0]):
        return True
    return _is_wordy(filled, block)


def _is_wordy(filled: Row, block: Block) -> bool:
    wordy = all(isinstance(cell, str) and cell.lstrip()[:1].isalpha() for cell in filled)
    return wordy and len(filled) > 2 and len(block) > 0 and block.found.layout.program == "Robot"


def _is_a_long_note(filled: Row, below: Row, block: Block) -> bool:
    """Headings are as wide as the row below them. Above an empty row, they are known by their units."""
    if not _is_wordy(filled, block):
        return False
    width = sum(cell != "" for cell in below)
    return width > len(filled) if width else not any(str(cell).endswith(")") for cell in filled)


def _are_units(filled: Row) -> bool:
    filled = [cell for cell in filled if cell != "-"]
    if not all(isinstance(cell, str) and cell.lstrip()[:1] not in _STARTS_A_NUMBER for cell in filled):
        return False
    return any(find_units(cell) or cell.strip().lower() in ("text", "degrees", "deg") for cell in filled)


def _is_aside(block: Block, row: Row, filled: Row, number: int) -> bool:
    """Whether a row is the units, a note or a footer. Units are taken from it."""
    if not block.rows and _are_units(filled):
        block.units |= {i: cell.strip() for i, cell in enumerate(row) if cell.strip() not in ("", "-")}
        return True
    if any(text_of(cell) for cell in row[len(block.found.headings) :]):
        told = "it has more cells than the table has headings. Are decimal commas mixed with commas between the cells?"
        raise block.sheet.fault(number, told)
    rule = all(isinstance(cell, str) and not cell.strip("-=: ") for cell in filled)
    is_note = len(filled) <= (2 if len(block.found.columns) > 5 and block.found.layout.number else 1)
    separator, width = block.sheet.separator, len(block.found.headings)
    if is_note and separator and separator.join(filled).count(separator) >= max(width - 1, 2):
        raise block.sheet.fault(number, "a quotation mark is misplaced, and joins its cells")
    # A storey or a member may be so named, but its rows have a case.
    case = block.found.columns.get("case", len(row))
    is_total = "m" in block and row[0] in _TOTALS and not any(row[case : case + 1])
    return rule or is_note or is_total
