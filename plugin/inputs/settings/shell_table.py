"""The `[shell]` table. All but `bearing_stiffeners` are of the whole run."""

from typing import Annotated

from pydantic import Field

from .schema import Count, Number, Table, Text, setting


class ShellSettings(Table):
    bearing_stiffeners: bool = setting(False, "Add a pair of stiffeners at every support and point load.")
    solver: Text | None = setting(
        None,
        "The CalculiX program, from this file's folder. It is run only from settings that you name, as with "
        "`--config`. If unset, it is the environment's `BEAMVOID_SOLVER`, or `ccx` on the PATH.",
    )
    time_limit_s: Annotated[Number, Field(gt=0, le=86_400)] = setting(900.0, "The time allowed for one analysis.")
    jobs: Annotated[Count, Field(ge=1, le=256)] | None = setting(
        None, "How many analyses run at once. If unset, there is one for each core."
    )
    cache: bool = setting(True, "Keep the results for later runs.")
