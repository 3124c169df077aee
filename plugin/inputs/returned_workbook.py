"""The decisions in a coordinator's workbook that has come back. Its rows and columns may be in any order."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .cells import ERROR_CELL, Form, Part, Row, fault_at, text_of
from .register import Verdict
from .sheets import read_sheets
from .text import quoted, read_bytes, word_of

NUMBER, DECISION, BY, REASON, STAMP = HEADINGS = "Number", "Decision", "By", "Reason", "Stamp"
CHOICES = ("approve", "reject")
# A letter goes before each stamp, so that no spreadsheet takes one such as 1234e567 for a number.
_PLAIN, _REJECTED = "s", "r"
_WORDS: dict[str, Verdict] = {"approve": "approved", "reject": "rejected"}
_WORDS |= {verdict: verdict for verdict in _WORDS.values()}
_NUMBER = re.compile(r"[Pp]?\s?(\d{1,7})")
_LIMIT_MB, _LONGEST_TEXT = 50, 2000


class Decided(NamedTuple):
    number: int
    decision: Verdict
    by: str
    reason: str
    stamp: str
    source: str
    saw_rejection: bool  # The workbook showed it as rejected.


def stamp_cell(stamp: str, is_rejected: bool) -> str:
    return (_REJECTED if is_rejected else _PLAIN) + stamp


def _header_score(row: Row, _separator: str = "") -> int:
    return len({word_of(cell) for cell in row} & {word_of(heading) for heading in HEADINGS})


_FORM = Form(",;\t|", _header_score, most_rows=200_000, most_cells=6_000_000, most_unpacked_mb=400)


def _is_header(row: Row) -> bool:
    return word_of(DECISION) in map(word_of, row) and _header_score(row) > 2


def decision_tables(path: Path) -> list[Part]:
    sheets = read_sheets(read_bytes(path, _LIMIT_MB), str(path), _FORM)
    return [part for sheet in sheets for part in sheet.parts(_is_header, _is_header)]


def read_decided(path: Path) -> list[Decided]:
    """From every sheet that has the columns, with the rows that a filter hides."""
    if not (parts := decision_tables(path)):
        columns = ", ".join(HEADINGS)
        raise fault_at(str(path), f"no sheet has the columns {columns}. Fill in the workbook of check --xlsx")
    found: dict[int, Decided] = {}
    for one in (one for part in parts for one in _decided(part)):
        first = found.setdefault(one.number, one)
        if (first.decision, first.stamp) != (one.decision, one.stamp):
            raise fault_at(one.source, f"P{one.number} is also decided, and not alike, in {first.source}")
    return sorted(found.values())


def _decided(part: Part) -> Iterator[Decided]:
    words = [word_of(cell) for cell in part.headings]
    for heading in HEADINGS:
        if (count := words.count(word_of(heading))) != 1:
            told = "twice" if count else "missing"
            raise part.sheet.fault(part.number, f"the column {heading} is {told}. It is needed once")
    columns = [words.index(word_of(heading)) for heading in HEADINGS]
    for place, row in part.rows:
        number, word, by, reason, stamp = cells = [text_of(row[k]) if k < len(row) else "" for k in columns]
        if not word:
            continue
        source = part.sheet.place(place)
        if error := next(filter(ERROR_CELL.match, cells), None):
            raise fault_at(source, f"a cell holds the error {quoted(error)}")
        # A word with a question mark, or any other sign, may mean something else.
        if (decision := _WORDS.get(word.lower().removesuffix("."))) is None:
            raise fault_at(source, f"{quoted(word)} is not a decision. Write {' or '.join(CHOICES)}, or nothing")
        if not (digits := _NUMBER.fullmatch(number)):
            raise fault_at(source, f"{quoted(number)} is not a penetration's number, such as P12")
        if not by:
            raise fault_at(source, f"P{digits[1]} has a decision, and no name under {BY}")
        if max(len(by), len(reason)) > _LONGEST_TEXT:
            raise fault_at(source, f"a name or a reason may have at most {_LONGEST_TEXT:,} characters")
        if not stamp:
            raise fault_at(source, f"P{digits[1]} has no {STAMP}. Only a row that was issued can be decided")
        yield Decided(int(digits[1]), decision, by, reason, stamp[1:].lower(), source, stamp[0].lower() == _REJECTED)
