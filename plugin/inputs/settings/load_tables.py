"""The tables of a settings file that say what the structure carries."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from .schema import AS_ABOVE, Number, Selectors, Several, Table, setting, spelt

Pressure = Annotated[Number, Field(ge=0, le=500)]


class WeightEntry(Table):
    """What the elements that it matches weigh."""

    NEEDS_ONE = ("total_kn", "face_kn_m2", "density_kn_m3")
    ALTERNATIVES = (NEEDS_ONE,)

    match: Selectors = Field(description="The GlobalId, tag, name or type of the elements.")
    total_kn: Annotated[Number, Field(ge=0)] | None = setting(
        None, "The weight of each, or else their weight by area or by volume."
    )
    face_kn_m2: Annotated[Number, Field(ge=0)] | None = setting(None, AS_ABOVE)
    density_kn_m3: Annotated[Number, Field(ge=0)] | None = setting(None, AS_ABOVE)


class LoadSettings(Table):
    ALTERNATIVES = (("span_direction_deg", "span"),)
    SYNONYMS: ClassVar = {"live_kn_m2": "imposed_kn_m2"}

    dead_kn_m2: Pressure | None = setting(
        None, "The unfactored floor loads. The dead load is all that is permanent but the beams."
    )
    imposed_kn_m2: Pressure | None = setting(None, AS_ABOVE)
    span_direction_deg: Annotated[Number, Field(ge=-360, le=360)] | None = setting(
        None,
        "The direction in which the floor spans, anticlockwise from the model's x axis. If unset, the framing decides.",
    )
    assume_utilisation: Annotated[Number, Field(gt=0, le=2)] | None = setting(
        None,
        "The most of its strength that any beam uses without its openings, such as 0.75. This one number is enough "
        "to start.",
    )
    snow_kn_m2: Pressure | None = setting(None, "The unfactored snow load.")
    wind_kn_m2: Annotated[Several[Annotated[Number, Field(ge=-50, le=50)]], Field(max_length=8)] = setting(
        (), "Wind on the floor or roof, downward positive. A list gives one value for each direction."
    )
    span: Annotated[Literal["short", "two_way"], spelt("short", "two_way", both_ways="two_way")] | None = setting(
        None, 'In place of a direction, `"short"` to span the short way across each bay, or `"two_way"`.'
    )
    carries_floor: bool | None = setting(
        None, "Whether a light member takes floor load from its neighbour, where the model leaves that open."
    )
    bare_bays_void: bool | None = setting(None, "A bay with no slab has no floor.")
    crane: Annotated[Literal["none", "checked"], spelt("none", "checked")] | None = setting(
        None, '`"none"`, or `"checked"` if the openings have been checked for moving loads and fatigue.'
    )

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
