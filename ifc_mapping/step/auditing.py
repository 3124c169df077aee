"""A second pass, for files that the parser has complained of although their syntax is valid."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from .grammar import STRING
from .scanning import Data, Piece

# Early IFC4X3 had these subtypes, which add nothing. Were they left unknown, their elements would be lost.
_STANDARD_CASE = re.compile(rb"(=\s*+IFC)(BEAM|COLUMN|MEMBER|PLATE|SLAB|OPENING)STANDARDCASE", re.IGNORECASE)
_NUMBERS = re.compile(STRING + rb"|(?<=[(,])\s*+\([-+\d.Ee,\s]++\)")
_WHOLE_NUMBER = re.compile(rb"(?<=[(,])\s*+[-+]?\d++(?=\s*+[,)])")


@dataclass(frozen=True, slots=True)
class Complaint:
    """A fault in the statement at `start`, or at no known place. If `garbled`, some of its words may be lost."""

    cause: str
    start: int | None = None
    statement: bytes = b""
    garbled: bool = False


def audit(data: Data, schema: str) -> tuple[Data, list[Complaint]]:
    """The data with each id used once and each statement as the parser wants it, and what was lost on the way."""
    uses = Counter(number for number, *_ in data.statements())
    repeats: dict[int, list[Complaint]] = {number: [] for number, count in uses.items() if count > 1}
    pieces: list[Piece] = []
    for piece in data.pieces:
        text, statements = data.parsed_text(piece), data.statements_in(piece)
        if _conformed(text, schema) == text and not any(number in repeats for number, *_ in statements):
            pieces.append(piece)
            continue
        for number, start, end, stand_in in statements:
            statement = stand_in or data.text[start:end]
            wanted = _conformed(statement, schema)
            if number in repeats:
                repeats[number].append(Complaint("has the same id as another statement", start, statement))
                # The last use of an id is the one that stands.
                if len(repeats[number]) < uses[number]:
                    wanted = b""
            pieces.append(Piece(start, end, stand_in if wanted == statement else wanted, piece.broken))
    differing = [same_id for same_id in repeats.values() if len({one.statement for one in same_id}) > 1]
    return replace(data, pieces=tuple(pieces)), [complaint for same_id in differing for complaint in same_id]


def _conformed(text: bytes, schema: str) -> bytes:
    if schema.startswith("IFC4X3"):
        text = _STANDARD_CASE.sub(lambda found: found[1] + found[2].upper().replace(b"ING", b"INGELEMENT"), text)
    return _NUMBERS.sub(_all_real, text)


def _all_real(found: re.Match[bytes]) -> bytes:
    """ifcopenshell 0.8 complains of a list such as `(0,1.5)`."""
    mixed = not found[0].startswith(b"'") and b"." in found[0]
    return _WHOLE_NUMBER.sub(rb"\g<0>.", found[0]) if mixed else found[0]
