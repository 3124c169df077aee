"""The tables of a settings file that say what the structure carries."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .schema import Number, Several, Table, Text

Pressure = Annotated[Number, Field(ge=0, le=500)]


class WeightEntry(Table):
    """What the elements that it matches weigh."""

    ALTERNATIVES = (("total_kn", "face_kn_m2", "density_kn_m3"),)

    match: Annotated[Several[Text], Field(min_length=1)]
    total_kn: Annotated[Number, Field(ge=0)] | None = None
    face_kn_m2: Annotated[Number, Field(ge=0)] | None = None
    density_kn_m3: Annotated[Number, Field(ge=0)] | None = None

    @model_validator(mode="after")
    def _weighed(self) -> Self:
        if self.total_kn is None and self.face_kn_m2 is None and self.density_kn_m3 is None:
            raise ValueError("needs total_kn, face_kn_m2 or density_kn_m3")
        return self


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
