"""Text from a model, without the characters that XML forbids, that UTF-8 cannot hold, or that reorder a line."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# After one of these a name can turn the verdict beside it back to front.
_DIRECTION = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")


def legible(text: str) -> str:
    text = _FORBIDDEN.sub(" ", text)
    return text if text.isascii() else _DIRECTION.sub("", text)
