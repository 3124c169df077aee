"""Scanned text through ifcopenshell's parser, with each complaint traced to its statement."""

import re
import tempfile
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, chain
from pathlib import Path
from typing import cast

import ifcopenshell

from ...checks.model.errors import InputError
from .auditing import Complaint, audit
from .header import Header
from .scanning import Data, Statement, line_at

_FOOTER = b"\nENDSEC;\nEND-ISO-10303-21;\n"
_MENDED = "is not valid STEP, and may have been misread"
_LEFT_OUT = "is not valid STEP, and was left out"
_LOG_TAGS = re.compile(r"^(?:\[[^\]]*\] *)+")
_JSON_MESSAGE = re.compile(r'"message": ?"((?:[^"\\]|\\.)*)"')
_INSTANCE = re.compile(r"(?:by|for) instance #(\d+)")
_OFFSET = re.compile(r" at offset (\d+)")
# Complaints that leave the rest of a statement as it was written, so that a second pass would find nothing.
_PLAIN = re.compile(
    r"Instance reference #|Expected \d+ attribute|An enumeration literal|Entity with name '(?i:IFC(?!\w+STANDARDCASE))"
)
# Complaints of a GlobalId that is repeated or missing. Elements are told apart by their ids, so nothing is lost.
_OF_GLOBAL_ID = re.compile(
    r"(?i)non-unique GlobalId|Overwriting \w+ with guid|Requested type <string> .* index 0$|held at index 0 .*string"
)
# IFC4X1 gave point lists a second attribute, of tags, which means nothing here. It is read as IFC4.
_SURPLUS_TAGS = "Expected 1 attribute values, found 2"


def parse(path: Path, header: Header, data: Data) -> tuple[ifcopenshell.file, Data, list[Complaint]]:
    """The model, the data as the parser finally had them, and everything that is wrong with them."""
    complaints = [
        Complaint(_MENDED if piece.stand_in else _LEFT_OUT, piece.start, data.text[piece.start : piece.end], True)
        for piece in data.pieces
        if piece.broken
    ]
    file, log = _parsed(header, data)
    if file is None or not all(_PLAIN.match(message) for message in log):
        del file
        data, faults = audit(data, header.schema)
        complaints += faults
        file, log = _parsed(header, data)
    if file is None:
        last = list(_located(log[-1:], header, data))
        place = f", line {line_at(data.text, last[0].start)}" if last and last[0].start else ""
        raise InputError(f"{path}{place}: a statement {last[0].cause if last else 'cannot be read'}.")
    return file, data, complaints + list(_located(log, header, data))


def _parsed(header: Header, data: Data) -> tuple[ifcopenshell.file | None, list[str]]:
    ifcopenshell.get_log()  # Reading the log empties it of what other work has left there.
    try:
        file = _opened(header, data)
    except (ifcopenshell.Error, RuntimeError, ValueError):
        file = None
    return file, [message for message in _messages() if not _OF_GLOBAL_ID.search(message)]


def _opened(header: Header, data: Data) -> ifcopenshell.file | None:
    def pieces() -> Iterator[bytes]:
        return chain([header.plain], map(data.parsed_text, data.pieces), [_FOOTER])

    try:
        with tempfile.TemporaryDirectory(prefix="beamvoid-", ignore_cleanup_errors=True) as folder:
            copy = Path(folder, "model.ifc")
            with copy.open("wb") as stream:
                stream.writelines(pieces())
            return cast(ifcopenshell.file, ifcopenshell.open(copy))
    except OSError:
        # No room for a copy. The parser can read a string too, but takes half as long again and more memory.
        file = ifcopenshell.file.from_string(b"".join(pieces()).decode("ascii", "ignore"))
        return file if file.good() else None


def _messages() -> Iterator[str]:
    for line in ifcopenshell.get_log().splitlines():
        # ifcopenshell.validate leaves the log in JSON.
        if in_json := _JSON_MESSAGE.search(line):
            yield in_json[1]
        elif _LOG_TAGS.match(line):
            yield _LOG_TAGS.sub("", line)


def _located(log: list[str], header: Header, data: Data) -> Iterator[Complaint]:
    if not log:
        return
    named = {int(found[1]) for found in map(_INSTANCE.search, log) if found}
    by_id = {statement[0]: statement for statement in data.statements() if statement[0] in named} if named else {}
    lengths = (piece.end - piece.start if piece.stand_in is None else len(piece.stand_in) for piece in data.pieces)
    starts = list(accumulate(lengths, initial=len(header.plain)))
    listed: tuple[int, list[Statement]] = (-1, [])
    told: set[int] = set()
    for message in log:
        statement = None
        if instance := _INSTANCE.search(message):
            statement = by_id.get(int(instance[1]))
        elif offset := _OFFSET.search(message):
            index = bisect_right(starts, int(offset[1])) - 1
            if 0 <= index < len(data.pieces):
                if listed[0] != index:
                    listed = index, data.statements_in(data.pieces[index])
                place = data.pieces[index].start + int(offset[1]) - starts[index]
                statement = next((found for found in reversed(listed[1]) if found[1] <= place), None)
        cause = f"was not read in full ({_OFFSET.sub('', message)[:200]})"
        if statement is None:
            yield Complaint(cause)
        elif statement[1] not in told:
            _, start, end, stand_in = statement
            words = stand_in or data.text[start:end]
            if not (message.startswith(_SURPLUS_TAGS) and b"IFCCARTESIANPOINTLIST" in words[:60].upper()):
                told.add(start)
                yield Complaint(cause, start, words)
