"""A pass over the DATA section that finds what must not reach the parser as it stands."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, chain
from pathlib import Path

from ...checks.model.errors import InputError
from .grammar import BRACKETS, DATA_START, GAP, HEAD, MAX_NESTING, SOUND_RUN, SPACE, STATEMENT, STRING_OR_COMMENT
from .mending import mended, salvaged

MAX_BROKEN = 1000

_LAST_WORD = b"END-ISO-10303-21"
_END = re.compile(rb"ENDSEC" + GAP + b";" + GAP + _LAST_WORD + GAP + b";?", re.IGNORECASE)
_NEXT_SECTION = re.compile(DATA_START + b"|;", re.IGNORECASE)
_NEXT_START = re.compile(rb"#\d++\s*+=|(?<=[\s;])(?:ENDSEC\s*+;|/\*)")
_SEMICOLON = re.compile(GAP + b";")
# Two lost apostrophes make one string of all the statements between them.
_SWALLOWED = re.compile(rb";\r?\n#\d++\s*+=")
_MORE_DATA = re.compile(rb"#\d++\s*+=\s*+IFC", re.IGNORECASE)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"()"))

# A statement's id, start, end and stand-in.
Statement = tuple[int, int, int, bytes | None]


@dataclass(frozen=True, slots=True)
class Piece:
    """A stretch of the text, and what the parser is given instead, if anything. `broken`: the two differ in meaning."""

    start: int
    end: int
    stand_in: bytes | None = None
    broken: bool = False


@dataclass(frozen=True, slots=True)
class Data:
    """The statements of a file, as pieces in order. The last of them is followed by ENDSEC, at `end`."""

    text: bytes
    pieces: tuple[Piece, ...]
    end: int

    def parsed_text(self, piece: Piece) -> bytes:
        return self.text[piece.start : piece.end] if piece.stand_in is None else piece.stand_in

    def statements_in(self, piece: Piece) -> list[Statement]:
        if piece.stand_in is None:
            matches = STATEMENT.finditer(self.text, piece.start, piece.end)
            return [(int(found[2]), found.start(1), found.end(), None) for found in matches]
        head = HEAD.match(piece.stand_in)
        return [(int(head[1]), piece.start, piece.end, piece.stand_in)] if head else []

    def statements(self) -> Iterator[Statement]:
        """Each statement that the parser is given."""
        return chain.from_iterable(map(self.statements_in, self.pieces))


def scan(path: Path, text: bytes, start: int) -> Data:
    if _LAST_WORD not in text[-4096:].upper() and _LAST_WORD not in text:
        raise _cut_short(path, text)
    pieces: list[Piece] = []
    place, broken = start, 0
    while True:
        end = _end_of(SOUND_RUN, text, place)
        if end > place:
            pieces.append(Piece(place, end))
            place = end
            continue
        place = _end_of(SPACE, text, place)
        if last := _END.match(text, place):
            break
        piece = _odd_statement(text, place)
        broken += piece is None
        pieces.append(piece or _junk(path, text, place))
        place = pieces[-1].end
        if broken > MAX_BROKEN:
            first = next(piece.start for piece in pieces if piece.broken)
            raise InputError(f"{_at(path, text, first)}: this and over {MAX_BROKEN} more statements cannot be read.")
    if _MORE_DATA.search(STRING_OR_COMMENT.sub(b"", text[last.end() :])):
        raise InputError(f"{_at(path, text, last.end())}: more statements follow the end of the model.")
    return Data(text, tuple(pieces), place)


def line_at(text: bytes, place: int) -> int:
    return (text.count(b"\n", 0, place) or text.count(b"\r", 0, place)) + 1


def _odd_statement(text: bytes, start: int) -> Piece | None:
    """A statement whose brackets close, though it has accents, comments or bad words in it."""
    if between := _NEXT_SECTION.match(text, start):
        return Piece(start, between.end(), b"")
    head = HEAD.match(text, start)
    attributes = head and BRACKETS.match(text, head.end())
    end = attributes and _SEMICOLON.match(text, attributes.end())
    if not (head and attributes and end):
        return None
    if any(found.startswith(b"'") and _SWALLOWED.search(found) for found in STRING_OR_COMMENT.findall(attributes[0])):
        return None
    return Piece(start, end.end(), *mended(head, attributes[0]))


def _junk(path: Path, text: bytes, start: int) -> Piece:
    """Whatever stands before the next statement starts."""
    following = _NEXT_START.search(text, start + 1)
    if following is None:
        raise _cut_short(path, text)
    junk = text[start : following.start()].rstrip()
    if junk.startswith(b"/*"):
        raise InputError(f"{_at(path, text, start)}: a comment starts here and is never closed.")
    brackets = STRING_OR_COMMENT.sub(b"", junk[: 2**20]).translate(None, _NOT_BRACKETS)
    if any(depth > MAX_NESTING for depth in accumulate(1 if bracket == ord("(") else -1 for bracket in brackets)):
        raise InputError(f"{_at(path, text, start)}: brackets are nested deeper than the limit of {MAX_NESTING}.")
    return Piece(start, start + len(junk), salvaged(junk), broken=True)


def _end_of(pattern: re.Pattern[bytes], text: bytes, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _at(path: Path, text: bytes, place: int) -> str:
    return f"{path}, line {line_at(text, place)}"


def _cut_short(path: Path, text: bytes) -> InputError:
    return InputError(
        f"{_at(path, text, len(text))}: the file is cut short: it does not end with ENDSEC and END-ISO-10303-21. "
        "Copy or export it again."
    )
