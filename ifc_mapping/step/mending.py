"""One statement made fit for the parser, which drops accents, and misreads or crashes on bad syntax."""

import re

from .grammar import BRACKETS, HEAD, SIMPLE_VALUE, STRING, STRING_OR_COMMENT, VALUES
from .strings import quoted, unquoted

_WORD = re.compile(STRING + rb"|([^'(),]++|(?<=[(,])(?=,))(\(?)")
_VALUE = re.compile(SIMPLE_VALUE)
_ANY_NUMBER = re.compile(rb"[-+]?+\d++(\.\d*+(?:[Ee][-+]?+\d++)?+)?+")
# The greatest that are passed on. Exporters write still greater numbers only to mean "no limit".
_MOST_REAL, _MOST_WHOLE = 1e199, 10**18 - 1
_TYPE_NAME = re.compile(rb"[Ii]\w++")
_LOOSE_STRING = re.compile(rb"(?<=[(,])\s*+'(.{0,2000}?)'(?=\s*+[,)])")


def respelt(words: bytes) -> bytes:
    """The same meaning, with plain ASCII strings and no comments."""
    return STRING_OR_COMMENT.sub(
        lambda found: quoted(unquoted(found[0])).encode() if found[0].startswith(b"'") else b" ", words
    )


def mended(head: re.Match[bytes], attributes: bytes) -> tuple[bytes, bool]:
    """A valid statement, or else nothing, and whether anything was lost. A word such as `-1.#IND` becomes `$`."""
    lost = False

    def valid(found: re.Match[bytes]) -> bytes:
        nonlocal lost
        if found[1] is None:
            return found[0]
        # Some exporters break their lines in the middle of a word.
        word = found[1].translate(None, b"\r\n").strip()
        if (_TYPE_NAME if found[2] else _VALUE).fullmatch(word) or (found[1] and not word):
            return word + found[2]
        if not found[2] and (number := _ANY_NUMBER.fullmatch(word)):
            return _in_range(number)
        lost = True
        return found[2] or b"$"

    attributes = _WORD.sub(valid, respelt(attributes))
    if not VALUES.fullmatch(attributes):
        return b"", True
    return b"#%b=%b%b;" % (head[1], b"".join(head[2].split()), attributes), lost


def _in_range(number: re.Match[bytes]) -> bytes:
    """A valid number that is too long or too great for the parser, in a form that it takes."""
    value = float(number[0])
    if number[1] is None:
        return b"%d" % max(-_MOST_WHOLE, min(value, _MOST_WHOLE))
    return b"%.16E" % max(-_MOST_REAL, min(value, _MOST_REAL))


def salvaged(junk: bytes) -> bytes:
    """A statement that lacks only its semicolon, or the doubling of an apostrophe, so that its element is not lost."""
    head = HEAD.match(junk)
    if head is None:
        return b""
    attributes = junk[head.end() :].rstrip().removesuffix(b";").rstrip()
    if not BRACKETS.fullmatch(attributes) and len(attributes) < 10_000:
        attributes = _LOOSE_STRING.sub(
            lambda found: b"'" + found[1].replace(b"''", b"'").replace(b"'", b"''") + b"'", attributes
        )
    return mended(head, attributes)[0] if BRACKETS.fullmatch(attributes) else b""
