"""Patterns for STEP text. None of them backtracks, so their cost grows in step with the text."""

import re

MAX_NESTING = 32


def any_number_of(pattern: bytes) -> bytes:
    """As `(?:…)*+`, which matches wrongly before Python 3.11.5."""
    return rb"(?>(?:" + pattern + rb")*)"


_OPEN_COMMENT = rb"/\*[^*]*+" + any_number_of(rb"\*(?!/)[^*]*+")
COMMENT = _OPEN_COMMENT + rb"\*/"
COMMENT_OR_REST = _OPEN_COMMENT + rb"(?:\*/|\Z)"
GAP = rb"\s*+" + any_number_of(COMMENT + rb"\s*+")
# After \S\ an apostrophe is a letter, which some exporters double and some do not.
STRING = rb"'[^']*+" + any_number_of(rb"(?:(?<=\\S\\)'(?=[^',)]|'[,)])|'')[^']*+") + b"'"
# The end of one section, and the start of a DATA section.
DATA_START = rb"ENDSEC" + GAP + b";" + GAP + rb"DATA" + GAP + rb"(?:\([^;]{0,1000}+)?;"
# Whole numbers that fit 64 bits, and reals that are finite.
_NUMBER = rb"[-+]?+(?>\d{1,99}+\.\d*+|\d{1,18}+|\.\d++)(?>[Ee](?:-\d{1,3}+|\+?+0*1?\d{1,2}+)|)"
SIMPLE_VALUE = rb"(?:#\d{1,9}+|\$|" + _NUMBER + rb'|\.[A-Za-z_]\w*+\.|\*|"[0-3][0-9A-F]*+")'

# A string that every version of the parser reads right as it stands.
_SAFE = rb"[ -&(-\[\]-~]*+"
_SAFE_ESCAPE = rb"(?:''|\\(?:\\|X2\\(?>(?:(?!D[89A-F]|0000)[0-9A-F]{4})+)\\X0\\|X\\[2-9A-F][0-9A-F]|S\\[ -&(-\[\]-~]))"
_SAFE_STRING = b"'" + _SAFE + any_number_of(_SAFE_ESCAPE + _SAFE) + b"'"
_SAFE_HEAD = rb"#(?!0++\D)\d{1,9}+\s*+=\s*+[A-Za-z]\w*+\s*+"


def _values(string: bytes, depth: int) -> bytes:
    """A list of valid values, with lists and typed values in it to a `depth`."""
    pattern = b"(?!)"
    for _ in range(depth):
        value = b"(?:" + SIMPLE_VALUE + b"|" + string + rb"|(?:[Ii]\w++\s*+|)" + pattern + b")"
        pattern = rb"\(\s*+" + any_number_of(value + rb"\s*+(?:,\s*+|(?=\)))") + rb"\)"
    return pattern


def _brackets() -> bytes:
    """Brackets that close within the limit of nesting, whatever words are between them."""
    pattern, words = b"(?!)", rb"[^'()/;=]*+"
    for _ in range(MAX_NESTING):
        contents = b"(?:" + pattern + b"|" + STRING + rb"(?=\s*+[,)/])|" + COMMENT + b")"
        pattern = rb"\(" + words + any_number_of(contents + words) + rb"\)"
    return pattern


# A run of statements that can go to the parser untouched. Nearly every file is nothing else.
SOUND_RUN = re.compile(b"(?>" + GAP + _SAFE_HEAD + _values(_SAFE_STRING, 4) + rb"\s*+;){0,200}")
BRACKETS = re.compile(_brackets())
# No IFC entity nests its values deeper than this.
VALUES = re.compile(_values(STRING, 6))
# One statement of a sound run, and its id.
STATEMENT = re.compile(GAP + rb"(#(\d++)[^';]*+" + any_number_of(rb"'[^']*+'[^';]*+") + b";)")
HEAD = re.compile(rb"#(?!0++\D)(\d{1,9}+)" + GAP + b"=" + GAP + rb"([A-Za-z][\w\r\n]*+)" + GAP)
SPACE = re.compile(GAP)
STRING_OR_COMMENT = re.compile(STRING + b"|" + COMMENT_OR_REST)
