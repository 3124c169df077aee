"""The `[shell]` table. All but `bearing_stiffeners` are of the whole run."""

from typing import Annotated

from pydantic import Field

from .schema import Count, Number, Table, Text


class ShellSettings(Table):
    bearing_stiffeners: bool = False
    solver: Text | None = None
    time_limit_s: Annotated[Number, Field(gt=0, le=86_400)] = 900.0
    jobs: Annotated[Count, Field(ge=1, le=256)] | None = None
    cache: bool = True
