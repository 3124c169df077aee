"""A second, word-by-word pass, for files that the parser has complained of."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from .grammar import COMMENT, HEAD, SIMPLE_VALUE, STRING
from .mending import respelt, with_valid_words
from .scanning import Data, Piece

_VALID_WORDS = re.compile(
    rb"(?:[\s(),;]++|#\d++\s*+=|(?:" + SIMPLE_VALUE + rb")(?=\s*+[,)])|\w++\s*+\(|" + STRING + b"|" + COMMENT + b")*+"
)
_MIXED_LIST = re.compile(rb"\((?:\s*+[-+]?\d++\s*+,)++\s*+[-+]?\d*+\.|\.[-+\dEe]*+\s*+,\s*+[-+]?\d++\s*+[,)]")


@dataclass(frozen=True, slots=True)
class Complaint:
    """A fault in the statement at `start`, or at no known place. If `garbled`, some of its words may be lost."""

    cause: str
    start: int | None = None
    statement: bytes = b""
    garbled: bool = False


def audit(data: Data) -> tuple[Data, list[Complaint]]:
    """The data with each id used once and each word valid, and what was lost on the way."""
    uses = Counter(number for number, *_ in data.statements())
    repeated = {number: count for number, count in uses.items() if count > 1}
    del uses
    spellings: dict[int, list[Complaint]] = {number: [] for number in repeated}
    pieces: list[Piece] = []
    complaints: list[Complaint] = []
    for piece in data.pieces:
        if piece.stand_in == b"" or not _needs_a_look(data, piece, repeated):
            pieces.append(piece)
            continue
        for number, start, end, stand_in in data.statements_in(piece):
            statement = stand_in or data.text[start:end]
            mended, lost = _mended(statement)
            if lost:
                complaints.append(Complaint("holds a word that is no valid value", start, statement, garbled=True))
            if number in repeated:
                spellings[number].append(Complaint("has the same id as another statement", start, statement))
                # The last use of an id is the one that stands, as in most readers.
                if len(spellings[number]) < repeated[number]:
                    mended = b""
            pieces.append(Piece(start, end, stand_in if mended == statement else mended, piece.broken))
    for same_id in spellings.values():
        if len({complaint.statement for complaint in same_id}) > 1:
            complaints += same_id
    return replace(data, pieces=tuple(pieces)), complaints


def _needs_a_look(data: Data, piece: Piece, repeated: dict[int, int]) -> bool:
    text = data.parsed_text(piece)
    if not _VALID_WORDS.fullmatch(text) or _MIXED_LIST.search(text):
        return True
    return bool(repeated) and any(number in repeated for number, *_ in data.statements_in(piece))


def _mended(statement: bytes) -> tuple[bytes, bool]:
    plain = respelt(statement)
    head = HEAD.match(plain)
    assert head
    attributes, lost = with_valid_words(plain[head.end() :].removesuffix(b";"))
    return b"#%b=%b%b;" % (head[1], b"".join(head[2].split()), attributes), lost
