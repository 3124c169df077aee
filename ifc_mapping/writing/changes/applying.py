"""A change made to a model in memory, through ordinary calls, so that an open transaction can undo it."""

import re
from collections.abc import Callable
from typing import Any

import ifcopenshell
import ifcopenshell.guid
from ifcopenshell import entity_instance as Entity

from ...step.links import attribute, positions
from ...step.strings import unquoted
from .change import Change, Copy, Swaps

_TOKEN = re.compile(r"'(?:[^']|'')*+'|\w*+\(|\)|[^(),]++")
_CONSTANTS = {"$": None, ".T.": True, ".F.": False}

Finder = Callable[[int], Entity]


def make(file: ifcopenshell.file, change: Change) -> list[Entity]:
    """Gives the entities that were added."""
    added: list[Entity] = []

    def find(number: int) -> Entity:
        return added[number - change.first_id] if number >= change.first_id else file.by_id(number)

    for old in map(file.by_id, change.removed if change.added else ()):
        # Its successor has the same GlobalId, which the model would forget when this one goes.
        if old.is_a("IfcElement"):
            old[0] = ifcopenshell.guid.new()
    for entity in change.added:
        added.append(_copied(file, entity, find) if isinstance(entity, Copy) else _created(file, entity, find))
    for number, swaps in change.swaps.items():
        entity = file.by_id(number)
        for index in positions(entity):
            old = attribute(entity, index)
            if (new := _swapped(old, swaps, find)) is not old:
                entity[index] = new
    for number, appended in change.appended.items():
        entity = file.by_id(number)
        index = next(index for index in positions(entity) if isinstance(entity[index], tuple))
        entity[index] = (*entity[index], *map(find, appended))
    # Later entities refer to earlier ones, so in this order few lists have to be rewritten on the way.
    for number in sorted(change.removed, reverse=True):
        file.remove(file.by_id(number))
    return added


def _copied(file: ifcopenshell.file, copy: Copy, find: Finder) -> Entity:
    original = file.by_id(copy.original)
    values = [_swapped(attribute(original, index), copy.swaps, find) for index in positions(original)]
    return file.create_entity(original.is_a(), *values)


def _swapped(value: Any, swaps: Swaps, find: Finder) -> Any:
    """`value` itself if none of the swaps bears on it."""
    if isinstance(value, Entity) and value.id() in swaps:
        new = swaps[value.id()]
        return None if new is None else find(new)
    if isinstance(value, tuple) and any(isinstance(one, Entity) and one.id() in swaps for one in value):
        return tuple(new for one in value if (new := _swapped(one, swaps, find)) is not None) or None
    return value


def _created(file: ifcopenshell.file, words: str, find: Finder) -> Entity:
    open_brackets: list[tuple[str, list[Any]]] = [("", [])]
    for token in _TOKEN.findall(words):
        if token == ")":
            kind, values = open_brackets.pop()
            open_brackets[-1][1].append(file.create_entity(kind, *values) if kind else tuple(values))
        elif token.endswith("("):
            open_brackets.append((token[:-1], []))
        else:
            open_brackets[-1][1].append(_value(token, find))
    return open_brackets[0][1][0]


def _value(token: str, find: Finder) -> Any:
    if token in _CONSTANTS:
        return _CONSTANTS[token]
    match token[0]:
        case "#":
            return find(int(token[1:]))
        case "'":
            return unquoted(token.encode())
        case ".":
            return token.strip(".")
    return float(token) if "." in token else int(token)
