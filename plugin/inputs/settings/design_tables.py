"""The tables of a settings file that set the basis of design and what is reported."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import AfterValidator, Field, create_model, model_validator

from ....checks.model.factors import CATEGORIES
from ....checks.model.opening import Shape
from ....checks.model.options import (
    AsceEdition,
    Circular,
    Expression,
    MethodName,
    Options,
    Research,
    TeeClasses,
    UnequalPosts,
)
from ....checks.model.steel import Grade, find_grade
from ....checks.model.units import UnitsName
from ....checks.services.solid import System
from ..matching import Matcher
from ..text import quoted
from .schema import Number, Selectors, Several, Table, Text, spelt

_DEFAULT = Options()


def _known_grade(name: str) -> str:
    name = f"S{name}" if name.isdigit() else name
    if find_grade(name) is None:
        raise ValueError(f'must be a grade such as "S355", not {quoted(name)}. For any other steel, give fy in MPa')
    return name


Method = Annotated[MethodName, spelt(*get_args(MethodName), aisc360="aisc", scip355="p355", bsen1993113="en1993-1-13")]
Units = Annotated[UnitsName, spelt(*get_args(UnitsName), metric="si", imperial="us")]
ShapeName = Annotated[
    Shape,
    spelt(*Shape, circle="circular", round="circular", rectangle="rectangular", hexagon="hexagonal", slot="elongated"),
]
GradeName = Annotated[Text, AfterValidator(_known_grade)]
Strength = Annotated[Number, Field(ge=100, le=1500)]
Factor = Annotated[Number, Field(ge=0.5, le=5)]
Size = Annotated[Number, Field(ge=10, le=100_000)]
Gap = Annotated[Number, Field(ge=0, le=2000)]
Share = Annotated[Number, Field(ge=0, le=1)]
Ratio = Annotated[Number, Field(ge=1)]
Sag = Annotated[Number, Field(ge=1, le=1000)]


class SteelSettings(Table):
    grade: GradeName | None = None
    override: bool = False
    fy: Strength | None = None
    bottom_grade: GradeName | None = None
    bottom_fy: Strength | None = None
    welded: bool | None = None
    fabricated: bool = False
    existing: bool | None = None
    weldable: bool | None = None
    section_loss_mm: Annotated[Number, Field(ge=0, le=10)] = 0.0

    def can_be_welded(self, existing: bool, *grades: Grade | None) -> bool | None:
        """None if that has to be asked."""
        is_old = existing or any(grade.old for grade in grades if grade)
        return True if self.weldable is None and not is_old else self.weldable

    def grades(self, top: Grade | None = None, bottom: Grade | None = None) -> tuple[Grade | None, Grade | None]:
        """The top and bottom grades to use, given the model's. No top: none is known. No bottom: as the top."""
        if self.fy is not None:
            return Grade.of(self.fy), None if self.bottom_fy is None else Grade.of(self.bottom_fy)
        if self.grade and (top is None or self.override):
            top, bottom = Grade.of(self.grade), None if self.override else bottom
        given = self.bottom_fy or self.bottom_grade
        return top, Grade.of(given) if given else bottom


class DeflectionSettings(Table):
    total_span_ratio: Ratio = _DEFAULT.total_deflection_ratio
    imposed_span_ratio: Ratio = _DEFAULT.imposed_deflection_ratio
    total_limit_mm: Sag | None = None
    imposed_limit_mm: Sag | None = None
    least_frequency_hz: Annotated[Number, Field(ge=0, le=100)] = _DEFAULT.least_frequency
    camber_mm: Annotated[Number, Field(ge=0, le=500)] | None = None
    assume_utilisation: Share | None = None


def _table_of(name: str, options: object, kinds: Mapping[str, Any]) -> type[Table]:
    """A table whose keys are fields of `options`, with the same defaults. `kinds` says what each may be."""
    keys: dict[str, Any] = {key: (kind, getattr(options, key)) for key, kind in kinds.items()}
    return create_model(name, __base__=Table, **keys)


def _one_of(words: Any) -> Any:
    return Annotated[words, spelt(*get_args(words))]


_EXPRESSIONS = {"6.1": "6.10", "6.10a/6.10b": "6.10ab"}  # Without quotes, TOML reads the first as a number.
_FACTORS = {
    **dict.fromkeys(("gamma_m0", "gamma_m1", "gamma_m2", "gamma_g", "gamma_q", "gamma_c", "gamma_v"), Factor),
    "combination": Annotated[Expression, spelt(*get_args(Expression), **_EXPRESSIONS)],
    "xi": Annotated[Number, Field(ge=0.75, le=1)],
    "k_fi": Annotated[Number, Field(ge=0.8, le=1.5)],
    **dict.fromkeys(("psi_fire", "psi_imposed", "psi_snow", "psi_wind"), Share),
    "asce_edition": _one_of(AsceEdition) | None,
}
_RULES = {"circular": _one_of(Circular), "unequal_posts": _one_of(UnequalPosts), "tee_classes": _one_of(TeeClasses)}


class FactorSettings(_table_of("Factors", _DEFAULT, _FACTORS)):
    """The partial and combination factors of `Options`."""

    SYNONYMS: ClassVar = {"kfi": "k_fi"}

    category: Annotated[str, spelt(*CATEGORIES)] | None = None

    @model_validator(mode="after")
    def _of_its_category(self) -> Self:
        """A category counts as giving its factors, so that it replaces those of an earlier table."""
        shares = zip(("psi_imposed", "psi_fire"), CATEGORIES.get(self.category or "", ()), strict=False)
        return self.model_copy(update={key: share for key, share in shares if key not in self.model_fields_set})


class RuleSettings(_table_of("Rules", _DEFAULT, _RULES)):
    """The choices between rules in `Options`."""


class ResearchSettings(_table_of("Research", Research(), dict.fromkeys(asdict(Research()), bool))):
    """The switches of `Research`."""


class SystemEntry(Table):
    """What holds for the services of some systems."""

    match: Selectors
    clearance_mm: Gap | None = None
    owner: Annotated[Text, Field(max_length=200)] | None = None

    def matches(self, system: System) -> bool:
        return bool(Matcher((text, 0) for text in self.match).matching("", *system))


class OfSystem(NamedTuple):
    clearance_mm: float
    owner: str


class ServiceSettings(Table):
    clearance_mm: Gap = 25.0
    size_step_mm: Annotated[Number, Field(ge=1, le=500)] = 25.0
    insulation_mm: Gap = 0.0
    steel_clearance_mm: Gap = 25.0
    least_clearance_mm: Gap = 10.0
    below_steel_mm: Gap | None = None
    systems: Annotated[Several[SystemEntry], Field(max_length=1000)] = ()

    def of_system(self, system: System) -> OfSystem:
        """Of several entries that give a key, the last holds."""
        own = [entry for entry in reversed(self.systems) if system and entry.matches(system)]
        clearance = next((entry.clearance_mm for entry in own if entry.clearance_mm is not None), self.clearance_mm)
        return OfSystem(clearance, next((entry.owner for entry in own if entry.owner), system.name or system.kind))


class RemedySettings(Table):
    enabled: bool = True


class OpeningSize(Table):
    """A circle by its diameter, or any shape by its length and height."""

    ALTERNATIVES = (("diameter_mm", "length_mm"), ("diameter_mm", "height_mm"))

    shape: ShapeName | None = None
    diameter_mm: Size | None = None
    length_mm: Size | None = None
    height_mm: Size | None = None

    def check(self) -> None:
        if self.shape is Shape.CIRCULAR or (self.shape is None and self.diameter_mm):
            if len({self.diameter_mm, self.length_mm, self.height_mm} - {None}) != 1:
                raise ValueError("is circular, so it needs one diameter_mm")
        elif self.length_mm is None or self.height_mm is None:
            raise ValueError("needs length_mm and height_mm, or diameter_mm if it is circular")
        elif self.shape is Shape.ELONGATED and self.length_mm < self.height_mm:
            raise ValueError("is elongated, so its length_mm must be at least its height_mm")

    @property
    def size(self) -> tuple[Shape, float, float]:
        """Its shape, length and height."""
        diameter = self.diameter_mm or self.height_mm or self.length_mm or 0.0
        shape = self.shape or (Shape.CIRCULAR if self.diameter_mm else Shape.RECTANGULAR)
        return shape, self.length_mm or diameter, diameter


class ZoneSettings(Table):
    openings: Annotated[Several[OpeningSize], Field(max_length=50)] = ()

    @property
    def sizes(self) -> tuple[tuple[Shape, float, float], ...]:
        return tuple(opening.size for opening in self.openings)


class OutputSettings(Table):
    bcf_version: Annotated[Literal["2.1", "3.0"], spelt("2.1", "3.0", **{"3": "3.0"})] = "2.1"
    style_assignment: bool = False
    lean: bool = False
    paper: Annotated[Literal["A3", "A1"], spelt("A3", "A1")] | None = None
