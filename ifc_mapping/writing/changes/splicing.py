"""A change spliced into a file's own text. Every byte that need not change is kept."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...step.grammar import COMMENT, STRING
from ...step.scanning import Data
from .change import Change, Copy, Swaps

_PIECE = 2**20
_STATEMENTS_PER_PIECE = 4096
_REFERENCE = re.compile(STRING + b"|" + COMMENT + rb"|#(\d++)(?!\s*+=)")
_TOKEN = re.compile(b"(" + STRING + b"|" + COMMENT + rb"|#\d++|[(),])")
_LINE_END = re.compile(rb"\r\n?|\n")


def spliced(data: Data, change: Change) -> Iterator[bytes]:
    text = data.text
    found = _LINE_END.search(text, max(data.end - 2, 0)) or _LINE_END.search(text)
    line_end = found[0] if found else b"\n"
    originals = {entity.original: b"" for entity in change.added if isinstance(entity, Copy)}
    place = 0
    for number, start, end, statement, parsed in _statements(
        data, {*originals, *change.swaps, *change.appended, *change.removed}
    ):
        if number in originals:
            originals[number] = parsed
        if number in change.removed:
            yield from _kept(text, place, start)
            following = _LINE_END.match(text, end)
            place = following.end() if following else end
        elif number in change.swaps or number in change.appended:
            yield from _kept(text, place, start)
            yield _extended(_swapped(statement, change.swaps.get(number, {})), change.appended.get(number, []))
            place = end
    yield from _kept(text, place, data.end)
    for first in range(0, len(change.added), _STATEMENTS_PER_PIECE):
        batch = enumerate(change.added[first : first + _STATEMENTS_PER_PIECE], change.first_id + first)
        yield b"".join(b"#%d=%b%b" % (number, _spelt(entity, originals), line_end) for number, entity in batch)
    yield from _kept(text, data.end, len(text))


def _statements(data: Data, wanted: set[int]) -> Iterator[tuple[int, int, int, bytes, bytes]]:
    """The id, start and end of each wanted statement, the words to edit, and the words that the parser had."""
    left = len(wanted)
    for piece in data.pieces:
        if not left:
            return
        for number, start, end, stand_in in data.statements_in(piece):
            if number in wanted:
                left -= 1
                parsed = stand_in or data.text[start:end]
                yield number, start, end, parsed if piece.broken else data.text[start:end], parsed


def _kept(text: bytes, start: int, end: int) -> Iterator[bytes]:
    for place in range(start, end, _PIECE):
        yield text[place : min(place + _PIECE, end)]


def _spelt(entity: str | Copy, originals: dict[int, bytes]) -> bytes:
    if isinstance(entity, str):
        return entity.encode("ascii") + b";"
    return _swapped(originals[entity.original], entity.swaps).partition(b"=")[2].lstrip()


def _swapped(statement: bytes, swaps: Swaps) -> bytes:
    def swap(found: re.Match[bytes]) -> bytes:
        new = swaps.get(int(found[1])) if found[1] else None
        return b"#%d" % new if new else found[0]

    dropped = {old for old, new in swaps.items() if new is None}
    statement = _without(statement, dropped) if dropped else statement
    return _REFERENCE.sub(swap, statement) if len(swaps) > len(dropped) else statement


def _without(statement: bytes, dropped: set[int]) -> bytes:
    """References go from a list together with a comma; elsewhere they become `$`, as does a list left empty."""
    tokens = _TOKEN.split(statement)
    lists: list[list[int]] = []  # For each open bracket, the places of it and of its commas.
    for place, token in enumerate(tokens):
        if token == b"(":
            lists.append([place])
        elif token == b"," and lists:
            lists[-1].append(place)
        elif token == b")" and lists:
            _drop(tokens, [*lists.pop(), place], dropped, in_list=bool(lists))
    return b"".join(tokens)


def _drop(tokens: list[bytes], bounds: list[int], dropped: set[int], in_list: bool) -> None:
    kept = 0
    for before, after in pairwise(bounds):
        place = next((i for i in range(before + 1, after) if tokens[i].strip() and tokens[i][:2] != b"/*"), after)
        word = tokens[place]
        if not (word[:1] == b"#" and word[1:].isdigit() and int(word[1:]) in dropped):
            if not kept and before != bounds[0] and in_list:
                tokens[before] = b""
            kept += 1
        elif in_list:
            tokens[place] = b""
            if before != bounds[0]:
                tokens[before] = b""
        else:
            tokens[place] = b"$"
    if in_list and not kept:
        tokens[bounds[0]], tokens[bounds[-1]] = b"$", b""


def _extended(statement: bytes, appended: list[int]) -> bytes:
    """The statement with more references at the end of its first list."""
    if not appended:
        return statement
    depth = 0
    for found in _TOKEN.finditer(statement):
        depth += (found[0] == b"(") - (found[0] == b")")
        if found[0] == b")" and depth == 1:
            return statement[: found.start()] + b"".join(b",#%d" % new for new in appended) + statement[found.start() :]
    return statement
