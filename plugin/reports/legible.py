"""Text from a model, without the characters that XML forbids and UTF-8 cannot hold."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def legible(text: str) -> str:
    return _FORBIDDEN.sub(" ", text)
