"""The `[project]` table: what heads each sheet of the calculation."""

from datetime import date
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from .schema import Table


def _as_typed(value: Any) -> Any:
    """A revision such as 2 or 2026-03-01 needs no quotes. One such as 1.10 does, or it would lose its zero."""
    if type(value) is int or isinstance(value, date):
        return str(value)
    return " ".join(value.split()) or None if isinstance(value, str) else value


Line = Annotated[Annotated[str, Field(max_length=200)] | None, BeforeValidator(_as_typed)]


class ProjectSettings(Table):
    name: Line = None
    number: Line = None
    revision: Line = None
    prepared_by: Line = None
    checked_by: Line = None

    SYNONYMS: ClassVar[dict[str, str]] = {"title": "name", "job": "number", "rev": "revision"}
