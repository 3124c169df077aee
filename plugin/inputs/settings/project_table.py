"""The `[project]` table: what heads each sheet of the calculation."""

from datetime import date
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from .schema import AS_ABOVE, Table, setting


def _as_typed(value: Any) -> Any:
    """A revision such as 2 or 2026-03-01 needs no quotes. One such as 1.10 does, or it would lose its zero."""
    if type(value) is int or isinstance(value, date):
        return str(value)
    return " ".join(value.split()) or None if isinstance(value, str) else value


Line = Annotated[Annotated[str, Field(max_length=200)] | None, BeforeValidator(_as_typed)]


class ProjectSettings(Table):
    name: Line = setting(None, "These head each calculation sheet. Each may have up to 200 characters.")
    number: Line = setting(None, AS_ABOVE)
    revision: Line = setting(None, AS_ABOVE)
    prepared_by: Line = setting(None, AS_ABOVE)
    checked_by: Line = setting(None, AS_ABOVE)

    SYNONYMS: ClassVar[dict[str, str]] = {"title": "name", "job": "number", "rev": "revision"}
