"""One statement made fit for the parser, which drops accents, and gives up or crashes on bad syntax."""

import re

from .grammar import BRACKETS, HEAD, SIMPLE_VALUE, STRING, STRING_OR_COMMENT
from .strings import quoted, unquoted

_WORD = re.compile(STRING + rb"|([^'(),]++)(\(?)")
_VALUE = re.compile(SIMPLE_VALUE)
_TYPE_NAME = re.compile(rb"[A-Za-z]\w*+")
_NUMBERS = re.compile(STRING + rb"|(?<=[(,])\([-+\d.Ee,]++\)")
_WHOLE_NUMBER = re.compile(rb"(?<=[(,])[-+]?\d++(?=[,)])")
_LOOSE_STRING = re.compile(rb"(?<=[(,])\s*+'(.{0,2000}?)'(?=\s*+[,)])")


def respelt(statement: bytes) -> bytes:
    """The same meaning, with plain ASCII strings and no comments."""
    return STRING_OR_COMMENT.sub(
        lambda found: quoted(unquoted(found[0])).encode() if found[0].startswith(b"'") else b" ", statement
    )


def with_valid_words(attributes: bytes) -> tuple[bytes, bool]:
    """Attributes with `$` for each word that is no value, such as `-1.#IND`, and whether there was one."""
    lost = False

    def valid(found: re.Match[bytes]) -> bytes:
        nonlocal lost
        if found[1] is None:
            return found[0]
        word = found[1].replace(b"\r", b"").replace(b"\n", b"").strip()
        if not word or (_TYPE_NAME if found[2] else _VALUE).fullmatch(word):
            return word + found[2]
        lost = True
        return found[2] or b"$"

    return _NUMBERS.sub(_all_real, _WORD.sub(valid, attributes)), lost


def salvaged(junk: bytes) -> bytes | None:
    """A statement that lacks only its semicolon, or the doubling of an apostrophe, so that its element is not lost."""
    head = HEAD.match(junk)
    if head is None:
        return None
    attributes = junk[head.end() :].rstrip().removesuffix(b";").rstrip()
    if not BRACKETS.fullmatch(attributes) and len(attributes) < 10_000:
        attributes = _LOOSE_STRING.sub(
            lambda found: b"'" + found[1].replace(b"''", b"'").replace(b"'", b"''") + b"'", attributes
        )
    return respelt(head[0] + attributes) + b";" if BRACKETS.fullmatch(attributes) else None


def _all_real(found: re.Match[bytes]) -> bytes:
    """ifcopenshell 0.8 complains of a list such as `(0,1.5)`."""
    mixed = found[0].startswith(b"(") and b"." in found[0]
    return _WHOLE_NUMBER.sub(rb"\g<0>.", found[0]) if mixed else found[0]
