"""The `[project]` table: what heads each sheet of the calculation."""

from datetime import date
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BeforeValidator

from .schema import Table

_LONGEST = 200


def _as_typed(value: Any) -> Any:
    """A revision such as 2 or 2026-03-01 needs no quotes. One such as 1.10 does, or it would lose its zero."""
    if type(value) is int or isinstance(value, date):
        return str(value)
    return " ".join(value.split()) or None if isinstance(value, str) else value


def _short(text: str | None) -> str | None:
    if text and len(text) > _LONGEST:
        raise ValueError(f"may have at most {_LONGEST} characters")
    return text


Line = Annotated[str | None, BeforeValidator(_as_typed), AfterValidator(_short)]


class ProjectSettings(Table):
    name: Line = None
    number: Line = None
    revision: Line = None
    prepared_by: Line = None
    checked_by: Line = None

    SYNONYMS: ClassVar[dict[str, str]] = {"title": "name", "job": "number", "rev": "revision"}
