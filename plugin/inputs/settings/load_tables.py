"""The tables of a settings file that say what the structure carries."""

from typing import Annotated

from pydantic import Field

from .schema import Number, Table

Pressure = Annotated[Number, Field(ge=0, le=500)]


class LoadSettings(Table):
    dead_kn_m2: Pressure | None = None
    imposed_kn_m2: Pressure | None = None
    span_direction_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    assume_utilisation: Annotated[Number, Field(gt=0, le=2)] | None = None

    @property
    def floor(self) -> tuple[float, float] | None:
        """The dead and imposed floor loads in N/mm², if either is given."""
        if self.dead_kn_m2 is None and self.imposed_kn_m2 is None:
            return None
        return (self.dead_kn_m2 or 0.0) / 1000, (self.imposed_kn_m2 or 0.0) / 1000
