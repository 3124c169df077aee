"""The sheets of a workbook, or the one of a text file, with the separator that gives it a header."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from ...checks.model.errors import InputError
from .cells import Form, Row, Sheet, tidy
from .text import decode
from .workbook import is_workbook, workbook_sheets

_DECLARED = re.compile(r'"?sep=([^"])"?\W*$', re.IGNORECASE)
_TITLE = re.compile('"?TABLE', re.IGNORECASE)
_LOOKED_AT = 300


def read_sheets(data: bytes, name: str, form: Form) -> list[Sheet]:
    sheets = workbook_sheets(data, name, form) if is_workbook(data, name) else [_text_sheet(data, name, form)]
    height = cells = 0
    for i, sheet in enumerate(sheets if form.is_typed else ()):
        rows = [[tidy(cell) for cell in row] for row in sheet.rows]
        sheets[i], height, cells = replace(sheet, rows=rows), height + len(rows), cells + sum(map(len, rows))
        # Text was measured whole, before it was read.
        if sheet.title:
            form.check_size(name, height, cells)
    return sheets


def _text_sheet(data: bytes, name: str, form: Form) -> Sheet:
    lines = decode(data, name).split("\n")
    form.check_size(name, len(lines) - 1, 0)
    if declared := _DECLARED.match(lines[0]):
        separator, lines[0] = declared[1], ""
    elif not (separator := _separator(lines, form)):
        lines = [_unwrapped(line) for line in lines]
        separator = _separator(lines, form) or max(",;\t|", key="".join(lines[:_LOOKED_AT]).count)
    form.check_size(name, 0, sum(line.count(separator) for line in lines))
    rows = _rows(lines, separator, name)
    return Sheet(name, rows, separator=separator, decimal_mark="." if separator == "," else None)


def _separator(lines: list[str], form: Form) -> str | None:
    """The one that gives the best header, near the top or under the title of a table."""
    under_titles = (line for above, line in pairwise(lines) if _TITLE.match(above))
    likely = [line[:10_000] for line in (*lines[:_LOOKED_AT], *islice(under_titles, _LOOKED_AT))]

    def score(separator: str) -> int:
        rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in likely)
        return max((form.header_score(row, separator) for row in rows if len(row) > 1), default=0)

    best = max(form.separators, key=score)
    return best if score(best) else None


def _unwrapped(line: str) -> str:
    """A spreadsheet that expected another separator holds each line in one cell, and saves it in quotes."""
    line = line.rstrip(";")
    wrapped = line.startswith('"') and line.endswith('"') and '"' not in line[1:-1].replace('""', "")
    return line[1:-1].replace('""', '"') if wrapped else line


def _rows(lines: list[str], separator: str, name: str) -> Iterator[Row]:
    # Spaces after a closing quote are forgiven.
    padding = re.compile(rf'" +(?={re.escape(separator)}|$)')
    trimmed = (padding.sub('"', line) if '" ' in line and separator != " " else line for line in lines)
    reader = csv.reader((line + "\n" for line in trimmed), delimiter=separator, skipinitialspace=True, strict=True)
    number, lines_read, width = 1, 0, 0
    try:
        for row in reader:
            # A cell may have several lines. If they have the separators of two rows, two stray quotes have joined them.
            spans_lines = reader.line_num > lines_read + 1
            if spans_lines and width and separator.join(row).count(separator) >= 2 * (width - 1):
                raise csv.Error
            yield row
            number, lines_read, width = number + 1, reader.line_num, len(row) if len(row) > 1 else width
    except csv.Error:
        raise InputError(
            f"{name} row {number}: a quotation mark is misplaced or unclosed, or a cell is too long."
        ) from None
