"""What every table of a TOML file shares: tolerant spelling, strict values, and one plain message for a fault."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from ....checks.model.errors import InputError
from ..text import quoted, word_of
from .us_keys import converted, in_si

_UNIT = re.compile(r"_(?:mm|m|cm|in|ft|kn|knm|kn_m|kn_m2|kpa|mpa|kg_m3|hz|deg)$")
_BOUNDS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
_KINDS = {
    "float": "a number, with a decimal point and no unit",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text in quotes, and not empty",
    "tuple": "a list",
    "model": "a table of keys and values",
    "dict": "a table of keys and values",
}


def plain_key(key: object) -> str:
    """`Gamma-M0`, `gamma m0` and `gamma_m0` are one key."""
    return re.sub(r"[-\s]+", "_", str(key).strip().lower())


def _not_a_truth_value(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {quoted(value)}")
    return value


def _as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value.strip() if isinstance(value, str) else value


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value,)


def spelt(*choices: str, **others: str) -> BeforeValidator:
    """Accept the choices in any letter case and punctuation, and the other words for them."""
    known = {word_of(choice): choice for choice in choices} | {word_of(word): to for word, to in others.items()}

    def choose(value: Any) -> str:
        if word_of(value) not in known:
            listed = ", ".join(f'"{choice}"' for choice in choices[:-1]) + f' or "{choices[-1]}"'
            raise ValueError(f"must be {listed}, not {quoted(value)}")
        return known[word_of(value)]

    return BeforeValidator(choose)


T = TypeVar("T")
Number = Annotated[float, BeforeValidator(_not_a_truth_value)]
Count = Annotated[int, BeforeValidator(_not_a_truth_value)]
Text = Annotated[str, BeforeValidator(_as_text)]
Several = Annotated[tuple[T, ...], BeforeValidator(_as_list)]  # A list, or one item alone.
Selectors = Annotated[Several[Text], Field(min_length=1)]  # Names, which may have wildcards.

AS_ABOVE = "As above."  # The meaning of a key that is explained together with the one before it.


def setting(default: Any, meaning: str) -> Any:
    """A key with its words for the manual. They give the default, after "If unset", only where it is no one value."""
    return Field(default, description=meaning)


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, str_min_length=1, defer_build=True)

    # Keys that say the same thing in different ways: a table takes one of each group, and a later one replaces it.
    ALTERNATIVES: ClassVar[tuple[tuple[str, ...], ...]] = ()
    # Other names that people guess for a key, where they can mean nothing else.
    SYNONYMS: ClassVar[dict[str, str]] = {}
    NEEDS_ONE: ClassVar[tuple[str, ...]] = ()  # Keys of which it must have one.

    def check(self) -> None:
        """Raises ValueError, with words that follow the table's name, if its keys do not go together."""

    @model_validator(mode="after")
    def _checked(self) -> Self:
        if self.NEEDS_ONE and self.model_fields_set.isdisjoint(self.NEEDS_ONE):
            raise ValueError(f"needs {', '.join(self.NEEDS_ONE[:-1])} or {self.NEEDS_ONE[-1]}")
        self.check()
        return self

    @model_validator(mode="before")
    @classmethod
    def _plain_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        values: dict[str, Any] = {}
        for typed, value in given.items():
            key = plain_key(typed)
            if american := in_si(key, cls.model_fields.keys() | cls.SYNONYMS.keys()):
                key, value = american[0], converted(value, american[1])
            key = cls.SYNONYMS.get(key, key)
            if key in values:
                raise ValueError(f"gives {quoted(key)} twice")
            if value is not None:
                values[key] = value
        for group in cls.ALTERNATIVES:
            if len(both := [key for key in group if key in values]) > 1:
                raise ValueError(f"gives both {both[0]} and {both[1]}. Keep one")
        return values

    def overlaid(self, later: "Table") -> Self:
        """This table with the keys that `later` gives. Tables within it are overlaid in turn; lists are replaced."""
        keys = later.model_fields_set & type(self).model_fields.keys()
        replaced = {key for group in self.ALTERNATIVES if keys.intersection(group) for key in group}
        values = {key: getattr(self, key) for key in self.model_fields_set - replaced}
        for key in keys:
            old, new = values.get(key), getattr(later, key)
            values[key] = old.overlaid(new) if isinstance(old, Table) else new
        return self.model_construct(**values)


@contextmanager
def explained(start: str) -> Iterator[None]:
    """Puts some words before those of a ValueError."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{start}: {error}") from None


Model = TypeVar("Model", bound=Table)
Place = tuple[str | int, ...]


def key_path(place: Place) -> str:
    """`slab.depth_mm`, or `beams[2].slab.depth_mm` in the second [[beams]] entry."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")


def validated(model: type[Model], given: Any, name: str, spell: Callable[[Place], str] = key_path) -> Model:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        faults = error.errors(include_url=False)
    # A misspelt key also leaves the right one missing, and is the better thing to report.
    fault = next((fault for fault in faults if fault["type"] == "extra_forbidden"), faults[0])
    if fault["type"] == "extra_forbidden":
        raise InputError(f"{name}: {_unknown_key(model, fault['loc'])}")
    raise InputError(f"{name}: {spell(fault['loc']) or 'the file'}{_as_typed(given, fault['loc'])} {_cause(fault)}.")


def _as_typed(given: Any, place: Place) -> str:
    """Where the fault is in a key that was typed in US units, words that say so."""
    for part in place:
        if isinstance(given, Mapping) and isinstance(part, str):
            given = {plain_key(key): value for key, value in given.items()}
            if typed := next((key for key in given if in_si(key, (part,))), None):
                return f", which is converted from {typed},"
            given = given.get(part)
        elif isinstance(given, list) and isinstance(part, int) and part < len(given):
            given = given[part]
    return ""


def _cause(fault: ErrorDetails) -> str:
    kind, context = fault["type"], fault.get("ctx", {})
    if kind == "missing":
        return "is missing"
    if kind == "value_error":
        return str(context["error"]).rstrip(".")
    if kind in ("too_short", "too_long"):
        return "must not be empty" if kind == "too_short" else f"may list at most {context['max_length']} items"
    if kind == "string_too_long":
        return f"may have at most {context['max_length']} characters"
    given = fault["input"]
    shown = "a table" if isinstance(given, Mapping) else "a list" if isinstance(given, list) else quoted(given)
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"must be {words} {context[bound]:g}, not {shown}"
    return f"must be {_KINDS.get(kind.split('_')[0], 'of another kind')}, not {shown}"


def table_in(annotation: Any) -> type[Table] | None:
    if isinstance(annotation, type) and not get_args(annotation):
        return annotation if issubclass(annotation, Table) else None
    return next(filter(None, map(table_in, get_args(annotation))), None)


def _keys(model: type[Table], within: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    """Every key of a file, with the tables that it lies in."""
    for key, field in model.model_fields.items():
        yield within, key
        if inner := table_in(field.annotation):
            yield from _keys(inner, (*within, key))


def _unknown_key(model: type[Table], place: Place) -> str:
    key, here = str(place[-1]), tuple(part for part in place[:-1] if isinstance(part, str))
    message = f"{quoted(key_path(place))} is not a known key."
    # Nearest first: the keys of this table, then of the tables within it, then the rest from the top down.
    keys = sorted(_keys(model), key=lambda known: (known[0][: len(here)] != here, len(known[0])))
    local = [known for within, known in keys if within == here]
    bare = _UNIT.sub("", key)
    for within, known in keys:
        if _UNIT.sub("", known) == bare:
            return f"{message} {_suggestion(known, key, within, here)}"
    for cutoff, names in ((0.7, local), (0.75, [known for _, known in keys]), (0.5, local)):
        close = get_close_matches(key[:60], names, 1, cutoff) or [name for name in names if bare in name.split("_")]
        if close:
            within = next(within for within, known in keys if known == close[0])
            return f"{message} {_suggestion(close[0], key, within, here)}"
    return f"{message} The keys here are {', '.join(local)}."


def _suggestion(known: str, key: str, within: tuple[str, ...], here: tuple[str, ...]) -> str:
    if within == here:
        return f"Did you mean {known}?"
    if here and within[: len(here)] == here:
        return f"Did you mean {'.'.join((*within[len(here) :], known))}?"
    where = f"under [{'.'.join(within)}]" if within else "at the top of the file, above the first table"
    return f"It belongs {where}." if known == key else f"Did you mean {known}, {where}?"
