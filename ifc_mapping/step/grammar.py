"""Patterns for STEP text. None of them backtracks, so their cost grows in step with the text."""

import re

MAX_NESTING = 32

COMMENT = rb"/\*[^*]*+(?:\*(?!/)[^*]*+)*+\*/"
GAP = rb"\s*+(?:" + COMMENT + rb"\s*+)*+"
# After \S\ an apostrophe is a letter, which some exporters double and some do not.
STRING = rb"'[^']*+(?:(?:(?<=\\S\\)'(?=[^',)]|'[,)])|'')[^']*+)*+'"
# A string that every version of the parser reads right as it stands.
_SAFE = rb"[ -&(-\[\]-~]*+"
_SAFE_ESCAPE = rb"''|\\(?:\\|X2\\(?:(?!D[89A-F]|0000)[0-9A-F]{4})++\\X0\\|X\\[2-9A-F][0-9A-F]|S\\[ -&(-\[\]-~])"
_SAFE_STRING = rb"'" + _SAFE + rb"(?:(?:" + _SAFE_ESCAPE + rb")" + _SAFE + rb")*+'"
_WORDS = rb'[-+,.$*#"\w\s]*+'
_NUMBER = rb"[-+]?+(?:\d{1,300}+\.\d*+|\.\d++|\d{1,18}+)(?:[Ee](?:-\d{1,3}+|\+?+0*[12]?\d{1,2}+))?+"
SIMPLE_VALUE = rb"(?:#\d{1,9}+|[$*]|" + _NUMBER + rb'|\.[A-Za-z_]\w*+\.|"[0-3][0-9A-F]*+")'
_HEAD = rb"#(?!0++\D)\d{1,9}+\s*+=\s*+[A-Za-z][\w\r\n]*+\s*+"


def _brackets(string: bytes, comments: bool) -> bytes:
    """Brackets that close, within the limit of nesting, whatever words stand between them."""
    pattern = b"(?!)"
    others = rb"|" + string + rb"(?=\s*+[,)/])" + (b"|" + COMMENT if comments else b"")
    for _ in range(MAX_NESTING if comments else 4):
        pattern = rb"\(" + _WORDS + rb"(?:(?:" + pattern + others + rb")" + _WORDS + rb")*+\)"
    return pattern


# A run of statements that can go to the parser untouched. Nearly every file is nothing else.
SOUND_RUN = re.compile(rb"(?:" + GAP + _HEAD + _brackets(_SAFE_STRING, comments=False) + rb"\s*+;){0,200}")
BRACKETS = re.compile(_brackets(STRING, comments=True))
STATEMENT = re.compile(
    GAP + rb"(#(\d{1,9}+)" + GAP + rb"=[^';/]*+(?:(?:" + STRING + b"|" + COMMENT + rb")[^';/]*+)*+;)"
)
HEAD = re.compile(rb"#(\d{1,9}+)" + GAP + b"=" + GAP + rb"([A-Za-z][\w\r\n]*+)" + GAP)
SPACE = re.compile(GAP)
STRING_OR_COMMENT = re.compile(STRING + b"|" + COMMENT)
