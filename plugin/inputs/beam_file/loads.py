"""The `[loads]` table of a single-beam file."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from ....checks.model.loads import LineLoad, Load
from ..loads.header import known_case
from ..loads.rows import KIND_WORDS, KINDS, ForceRows, Kind, LoadRow, Reach
from ..quantities import USUAL, factor_of, find_units
from ..settings.load_tables import LoadSettings
from ..settings.member_tables import in_mm, position_or_end
from ..settings.schema import Number, Several, Table, Text, explained, plain_key, spelt
from ..text import quoted

_SHORT_KEYS = {"g": "dead_kn_m", "q": "imposed_kn_m", "uls": "design_kn_m"}


def _along(value: Any) -> float | Literal["end"]:
    position = position_or_end(value)
    return position if position == "end" else in_mm(position)


# pydantic 2.7 would fill the function's second parameter.
Case = Annotated[Text, AfterValidator(lambda text: known_case(text))]
Value = Annotated[Number, Field(ge=-1e6, le=1e6)]
Along = Annotated[Any, PlainValidator(_along)]


class LoadEntry(Table):
    """As a row of the loads table: kN/m, kN or kNm by its kind, unless it has a `unit`."""

    SYNONYMS: ClassVar = {"x_mm": "position_mm", "start_mm": "position_mm", "type": "kind"}

    case: Case
    kind: Annotated[Kind, spelt(*KINDS, **KIND_WORDS)]
    value: Value
    position_mm: Along = None
    end_mm: Along = None
    end_value: Value | None = None
    unit: Text | None = None

    @property
    def factor(self) -> float:
        usual = USUAL[dimension := KINDS[self.kind]]
        if factor := factor_of(find_units(self.unit or usual), dimension):
            return factor
        raise ValueError(f"has the unit {quoted(self.unit)}, which is not one of {dimension} such as {usual}")

    def check(self) -> None:
        _ = self.factor
        with explained("has a fault in position_mm, end_mm or end_value"):
            self.make("")

    def make(self, origin: str) -> LoadRow:
        last = None if self.end_value is None else self.end_value * self.factor
        return LoadRow(self.case, self.kind, self.value * self.factor, origin, self.position_mm, self.end_mm, last)


class ForcesEntry(Table):
    """Forces from an analysis, as lists with one item for each station."""

    case: Case
    x_mm: Annotated[Several[Value], Field(min_length=1, max_length=2000)]
    shear_kn: Several[Value]
    moment_knm: Several[Value]
    axial_kn: Several[Value] = ()

    def check(self) -> None:
        if {len(self.shear_kn), len(self.moment_knm), len(self.axial_kn or self.x_mm)} != {len(self.x_mm)}:
            raise ValueError("needs as many of shear_kn, moment_knm and any axial_kn as of x_mm")

    def make(self, origin: str) -> ForceRows:
        columns = zip(self.x_mm, self.shear_kn, self.moment_knm, self.axial_kn or [0.0] * len(self.x_mm), strict=True)
        stations = [(x, shear * 1e3, moment * 1e6, axial * 1e3) for x, shear, moment, axial in columns]
        return ForceRows.of(self.case, stations, origin, (0.0, 0.0, 0.0), None)


class BeamLoads(LoadSettings):
    """Line loads, floor loads and rows, which all add up."""

    SYNONYMS: ClassVar = {**LoadSettings.SYNONYMS, "live_kn_m": "imposed_kn_m", "uls_kn_m": "design_kn_m"}

    dead_kn_m: Value | None = None
    imposed_kn_m: Value | None = None
    snow_kn_m: Value | None = None
    wind_kn_m: Value | None = None
    design_kn_m: Value | None = None
    spacing_mm: Annotated[Number, Field(ge=100, le=100_000)] | None = None
    rows: Annotated[Several[LoadEntry], Field(max_length=1000)] = ()
    forces: Annotated[Several[ForcesEntry], Field(max_length=100)] = ()

    @model_validator(mode="before")
    @classmethod
    def _other_forms(cls, given: Any) -> Any:
        """`[[loads]]` is short for `[[loads.rows]]`, and G, Q and ULS for the line loads."""
        if not isinstance(given, dict):
            return {"rows": given} if isinstance(given, list) else given
        renamed = {_SHORT_KEYS.get(plain_key(key).removesuffix("_kn_m"), key): value for key, value in given.items()}
        if len(renamed) < len(given):
            raise ValueError("gives a line load twice: G, Q and ULS are dead_kn_m, imposed_kn_m and design_kn_m")
        return renamed

    def make(self, file: str, reach: Reach, floor_width: float) -> tuple[Load, ...]:
        uniform = (
            ("G", "dead_kn_m", 1.0),
            ("G", "dead_kn_m2", floor_width / 1000),
            ("Q", "imposed_kn_m", 1.0),
            ("Q", "imposed_kn_m2", floor_width / 1000),
            ("S", "snow_kn_m", 1.0),
            ("W", "wind_kn_m", 1.0),
            ("ULS", "design_kn_m", 1.0),
        )
        return (
            *(
                LineLoad(case, value * factor, origin=f"{file} loads.{key}")
                for case, key, factor in uniform
                if (value := getattr(self, key)) is not None
            ),
            *(LineLoad(case, load * floor_width, origin=f"{file} loads") for case, load in self.weather),
            *(row.make(f"{file} loads.rows[{i}]").placed(reach) for i, row in enumerate(self.rows, 1)),
            *(entry.make(f"{file} loads.forces[{i}]").placed(reach) for i, entry in enumerate(self.forces, 1)),
        )
