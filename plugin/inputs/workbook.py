"""An XLSX workbook's cells.

calamine reads the values, but gives an error cell or a formula with no stored result as empty, which would drop a
load. So those cells are first turned into text. It also makes room for every cell up to the furthest, so that is
measured first.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...checks.model.errors import InputError
from .cells import NO_RESULT, Form, Row, Sheet

MOST_CELLS_IN_A_SHEET = 30_000_000

_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
# A tag may have a prefix, as in <x:c>. A cell is <c>, its type is t, its place r, its formula <f> and its value <v>.
_CELL = re.compile(rb"<((?:\w+:)?)c(\s[^<>]*?)?(?:/>|>((?:[^<]++|<(?!/?\1c\b))*+)</\1c\s*>)")
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(\s[^<>]*?)?(/?)>")
_PLACE = re.compile(rb"""\sr\s*=\s*["']\$?([A-Za-z]*)\$?(\d+)["']""")
_IS_ERROR, _IS_TEXT = (re.compile(rb"""t\s*=\s*["']%b["']""" % kind) for kind in (b"e", b"str"))
_FORMULA = re.compile(rb"f(?<=[<:]f)[\s/>]")
_VALUE = re.compile(rb"[<:][vt](?:\s[^<>]*)?/?>([^<]*)")
# Cells within column Z and row 1,099,999 always fit. This finds any other, or one that does not say where it is.
_FAR_CELL = re.compile(rb'c(?<=[<:]c)(?! r="[A-Z](?:10\d{5}|\d{1,6})")[\s>]')


def is_workbook(data: bytes, name: str) -> bool:
    """Raises InputError for one that cannot be opened."""
    if data.startswith(_OLD_OR_LOCKED):
        raise InputError(f"{name}: this is an XLS file, or has a password. Save it as plain XLSX or CSV.")
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, name: str, form: Form) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _refusing_damage(name):
        workbook = CalamineWorkbook.from_filelike(_prepared(data, name, form))
    return [
        Sheet(
            f"{name} sheet {sheet.name}",
            _rows(workbook, sheet.name, name, form),
            title=sheet.name,
            hidden=sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in workbook.sheets_metadata
        if sheet.typ != SheetTypeEnum.ChartSheet
    ]


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    """Turns whatever goes wrong in reading a workbook into an InputError."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in calamine is not an Exception.
        raise InputError(f"{name}: this is not an XLSX workbook, or is damaged. Save it again as XLSX.") from None


def _prepared(data: bytes, name: str, form: Form) -> io.BytesIO:
    """The workbook with its unreadable cells as text. One that would fill the memory is refused."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > form.most_unpacked_mb * 2**20:
            raise InputError(f"{name}: the workbook unpacks to more than the limit of {form.most_unpacked_mb:,} MB.")
        archive.getinfo("xl/workbook.xml")
        changed: dict[str, bytes] = {}
        for part in archive.namelist():
            xml = archive.read(part)
            # calamine makes room for as many strings as a workbook claims to have, and knows no document types.
            if re.search(rb"uniqueCount\s*=\s*.\d{9}|<!DOCTYPE (?!svg)", xml[:10_000]):
                raise ValueError("too many strings, or a document type")
            if b"sheetData" not in xml:
                continue
            if _FAR_CELL.search(xml) and _room_for(xml) > MOST_CELLS_IN_A_SHEET:
                raise InputError(f"{name}: a sheet is past the limit of {MOST_CELLS_IN_A_SHEET:,} cells.")
            if _IS_ERROR.search(xml) or _FORMULA.search(xml):
                changed[part] = _CELL.sub(_legible, xml)
        if not changed:
            return io.BytesIO(data)
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
            for part in dict.fromkeys(archive.namelist()):
                new.writestr(part, changed.get(part) or archive.read(part))
    return io.BytesIO(copy.getvalue())


def _room_for(xml: bytes) -> int:
    """The cells from A1 to the furthest that is not empty. A row or cell with no place follows the one before it."""
    row = column = rows = columns = 0
    for found in _ROW_OR_CELL.finditer(xml):
        tag, attributes, is_empty = found.groups(b"")
        place = _PLACE.search(attributes)
        if tag == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            continue
        column = _column_number(place[1]) if place else column + 1
        if not is_empty and not xml.startswith(b"</", found.end()):
            rows, columns = max(rows, int(place[2]) if place else row), max(columns, column)
    return rows * columns


def _column_number(letters: bytes) -> int:
    """From 1 for A."""
    return sum((letter - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(letters[:8].upper())))


def _legible(cell: re.Match[bytes]) -> bytes:
    """The XML of a cell, as text if it is an error or a formula with no stored result. Only text may be empty."""
    prefix, attributes, content = cell.groups(b"")
    value = _VALUE.search(content)
    if _IS_ERROR.search(attributes):
        text = (value and value[1]) or b"#N/A"
    elif _FORMULA.search(content) and not (value and (value[1].strip() or _IS_TEXT.search(attributes))):
        text = NO_RESULT.encode()
    else:
        return cell[0]
    place = _PLACE.search(attributes)
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, place[0] if place else b"", prefix, text, prefix, prefix)


def _rows(workbook: Any, title: str, name: str, form: Form) -> Iterator[Row]:
    with _refusing_damage(name):
        sheet = workbook.get_sheet_by_name(title, load_merged_cells=form.is_typed)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        form.check_size(name, height, height * width)
        if form.is_typed or height < 10_000:
            rows = sheet.to_python(skip_empty_area=False)
            _fill_merged(rows, sheet.merged_cell_ranges or [] if form.is_typed else [], form)
        else:
            rows = sheet.iter_rows()
    yield from rows


def _fill_merged(rows: list[Row], merged: list[tuple[tuple[int, int], tuple[int, int]]], form: Form) -> None:
    # Merged cells never overlap, which bounds the work.
    if sum(max(min(last[0], len(rows)) - first[0], 0) for first, last in merged) > form.most_cells:
        raise ValueError("merged cells overlap")
    for (top, column), (bottom, _) in merged:
        for row in rows[top + 1 : bottom + 1]:
            if column < len(row):
                row[column] = rows[top][column]
