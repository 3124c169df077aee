"""The tables of a settings file that say what the structure carries."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from .schema import Number, Selectors, Several, Table, spelt

Pressure = Annotated[Number, Field(ge=0, le=500)]


class WeightEntry(Table):
    """What the elements that it matches weigh."""

    NEEDS_ONE = ("total_kn", "face_kn_m2", "density_kn_m3")
    ALTERNATIVES = (NEEDS_ONE,)

    match: Selectors
    total_kn: Annotated[Number, Field(ge=0)] | None = None
    face_kn_m2: Annotated[Number, Field(ge=0)] | None = None
    density_kn_m3: Annotated[Number, Field(ge=0)] | None = None


class LoadSettings(Table):
    ALTERNATIVES = (("span_direction_deg", "span"),)
    SYNONYMS: ClassVar = {"live_kn_m2": "imposed_kn_m2"}

    dead_kn_m2: Pressure | None = None
    imposed_kn_m2: Pressure | None = None
    span_direction_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    assume_utilisation: Annotated[Number, Field(gt=0, le=2)] | None = None
    snow_kn_m2: Pressure | None = None
    wind_kn_m2: Annotated[Several[Annotated[Number, Field(ge=-50, le=50)]], Field(max_length=8)] = ()
    span: Annotated[Literal["short", "two_way"], spelt("short", "two_way", both_ways="two_way")] | None = None
    carries_floor: bool | None = None
    bare_bays_void: bool | None = None
    crane: Annotated[Literal["none", "checked"], spelt("none", "checked")] | None = None

    @property
    def weather(self) -> tuple[tuple[str, float], ...]:
        """Snow and each wind by their cases, in N/mm² and downward positive."""
        winds = [(f"W{k if len(self.wind_kn_m2) > 1 else ''}", wind) for k, wind in enumerate(self.wind_kn_m2, 1)]
        return tuple((case, load / 1000) for case, load in (("S", self.snow_kn_m2), *winds) if load)

    @property
    def way(self) -> float | str | None:
        return self.span if self.span_direction_deg is None else self.span_direction_deg

    @property
    def floor(self) -> tuple[float, float] | None:
        """The dead and imposed floor loads in N/mm², if either is given."""
        if self.dead_kn_m2 is None and self.imposed_kn_m2 is None:
            return None
        return (self.dead_kn_m2 or 0.0) / 1000, (self.imposed_kn_m2 or 0.0) / 1000
