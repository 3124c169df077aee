"""The tables of a settings file that set the basis of design and what is reported."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import AfterValidator, Field, create_model, model_validator

from ....checks.forces.factors import CATEGORIES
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
from .schema import AS_ABOVE, Number, Selectors, Several, Table, Text, setting, spelt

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
    grade: GradeName | None = setting(
        None,
        'The grade of beams whose material is blank or plain "steel". Where a model has new steel too, give the '
        "grade of existing beams under `[[beams]]`.",
    )
    override: bool = setting(False, "Use `grade` even where the model names one.")
    fy: Strength | None = setting(None, "One yield strength for every thickness. It overrides every grade.")
    bottom_grade: GradeName | None = setting(
        None, "The steel of the bottom Tee of a hybrid beam. If `fy` is set, only `bottom_fy` counts."
    )
    bottom_fy: Strength | None = setting(None, AS_ABOVE)
    welded: bool | None = setting(
        None, "The section is made of plates. If unset, that is assumed where it has no root radius."
    )
    fabricated: bool = setting(False, "The beam has been made already, so any work on it is site work.")
    existing: bool | None = setting(None, "The beam stands already. If unset, its `Status` or its grade decides.")
    weldable: bool | None = setting(
        None,
        "Old or existing steel may be welded. Until this is `true` it is offered no flats, and any that it relies "
        "on make it REVIEW.",
    )
    section_loss_mm: Annotated[Number, Field(ge=0, le=10)] = setting(
        0.0,
        "Corrosion, taken from every face. The weight, the yield strength and any stated utilisation remain those "
        "of the section as made.",
    )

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
    total_span_ratio: Ratio = setting(
        _DEFAULT.total_deflection_ratio,
        "The span over this is the limit under all loads. If unset, it is 250, or 240 under `aisc`.",
    )
    imposed_span_ratio: Ratio = setting(_DEFAULT.imposed_deflection_ratio, "The same under imposed load alone.")
    total_limit_mm: Sag | None = setting(None, "Further limits, whatever the span.")
    imposed_limit_mm: Sag | None = setting(None, AS_ABOVE)
    least_frequency_hz: Annotated[Number, Field(ge=0, le=100)] = setting(
        _DEFAULT.least_frequency, "The lowest natural frequency of a composite beam."
    )
    camber_mm: Annotated[Number, Field(ge=0, le=500)] | None = setting(
        None, "The upward camber at mid-span. It is set against the total deflection of a single span."
    )
    assume_utilisation: Share | None = setting(
        None,
        "The share of its limits that the solid beam uses, where its service loads are not known. If unset, it is "
        "1. With 0, deflection does not matter.",
    )


def _table_of(name: str, options: object, kinds: Mapping[str, tuple[Any, str]]) -> type[Table]:
    """A table whose keys are fields of `options`, with the same defaults. `kinds` has the type and meaning of each."""
    keys: dict[str, Any] = {key: (kind, setting(getattr(options, key), told)) for key, (kind, told) in kinds.items()}
    return create_model(name, __base__=Table, **keys)


def _alike(keys: Sequence[str], kind: Any, meaning: str) -> dict[str, tuple[Any, str]]:
    return {key: (kind, meaning if key == keys[0] else AS_ABOVE) for key in keys}


def _one_of(words: Any) -> Any:
    return Annotated[words, spelt(*get_args(words))]


_EXPRESSIONS = {"6.1": "6.10", "6.10a/6.10b": "6.10ab"}  # Without quotes, TOML reads the first as a number.
_FACTORS = {
    **_alike(("gamma_m0", "gamma_m1", "gamma_m2"), Factor, "On sections, buckling and welds."),
    **_alike(("gamma_g", "gamma_q"), Factor, "On permanent and imposed loads."),
    **_alike(("gamma_c", "gamma_v"), Factor, "On concrete, and on studs whose resistance is not given."),
    "combination": (
        Annotated[Expression, spelt(*get_args(Expression), **_EXPRESSIONS)],
        '`"6.10ab"` takes the worse of 6.10a and 6.10b. `"6.10ab_permanent"` leaves the variable loads out of 6.10a.',
    ),
    "xi": (Annotated[Number, Field(ge=0.75, le=1)], "ξ, on the permanent loads in 6.10b."),
    "k_fi": (
        Annotated[Number, Field(ge=0.8, le=1.5)],
        "K_FI, on unfavourable loads. Design loads and an analysis's own combinations must include it already.",
    ),
    "psi_fire": (Share, "The share of the imposed load that is present in a fire."),
    **_alike(("psi_imposed", "psi_snow", "psi_wind"), Share, "The share that accompanies another variable load."),
    "asce_edition": (
        _one_of(AsceEdition) | None,
        '`"7-22"` or `"7-16"`, which under `aisc` stands for all of the above. If unset, snow is checked both ways.',
    ),
}
_RULES = {
    "circular": (_one_of(Circular), '`"radial"` checks the Tees at a circular opening on radial sections instead.'),
    "unequal_posts": (_one_of(UnequalPosts), '`"precise"` uses AD 419\'s rule for a post between unlike openings.'),
    "tee_classes": (
        _one_of(TeeClasses),
        '`"literal"` takes the standard\'s classes to the letter, under which a smaller opening can be weaker.',
    ),
}
_RESEARCH = _alike(
    [*asdict(Research())],
    bool,
    "Each switches on [a proposal that is in no design method](method.md#research-options).",
)


class FactorSettings(_table_of("Factors", _DEFAULT, _FACTORS)):
    """The partial and combination factors of `Options`."""

    SYNONYMS: ClassVar = {"kfi": "k_fi"}

    category: Annotated[str, spelt(*CATEGORIES)] | None = setting(
        None, 'The category of use, `"A"` to `"H"`. It sets `psi_imposed` and `psi_fire`, unless you give them.'
    )

    @model_validator(mode="after")
    def _of_its_category(self) -> Self:
        """A category counts as giving its factors, so that it replaces those of an earlier table."""
        shares = zip(("psi_imposed", "psi_fire"), CATEGORIES.get(self.category or "", ()), strict=False)
        return self.model_copy(update={key: share for key, share in shares if key not in self.model_fields_set})


class RuleSettings(_table_of("Rules", _DEFAULT, _RULES)):
    """The choices between rules in `Options`."""


class ResearchSettings(_table_of("Research", Research(), _RESEARCH)):
    """The switches of `Research`."""


class SystemEntry(Table):
    """What holds for the services of some systems."""

    match: Selectors = Field(description="The system's name or type.")
    clearance_mm: Gap | None = setting(None, "Its own clearance.")
    owner: Annotated[Text, Field(max_length=200)] | None = setting(
        None, "Who is asked to act. If unset, it is the system's name."
    )

    def matches(self, system: System) -> bool:
        return bool(Matcher((text, 0) for text in self.match).matching("", *system))


class OfSystem(NamedTuple):
    clearance_mm: float
    owner: str


class ServiceSettings(Table):
    clearance_mm: Gap = setting(25.0, "The gap all round a service, outside its insulation.")
    size_step_mm: Annotated[Number, Field(ge=1, le=500)] = setting(
        25.0, "Proposed openings are rounded up to this. If unset, it is 25 mm, or 1 inch in US units."
    )
    insulation_mm: Gap = setting(0.0, "The insulation to assume where the model has none.")
    steel_clearance_mm: Gap = setting(25.0, "The gap under a bottom flange, for deflection and fire protection.")
    least_clearance_mm: Gap = setting(
        10.0, "The gap that is enough in a hole already cut in fabricated or existing steel."
    )
    below_steel_mm: Gap | None = setting(None, "How far below the steel the underside of a run may be moved.")
    systems: Annotated[Several[SystemEntry], Field(max_length=1000)] = setting(
        (), "A list of entries for particular systems."
    )

    def of_system(self, system: System) -> OfSystem:
        """Of several entries that give a key, the last holds."""
        own = [entry for entry in reversed(self.systems) if system and entry.matches(system)]
        clearance = next((entry.clearance_mm for entry in own if entry.clearance_mm is not None), self.clearance_mm)
        return OfSystem(clearance, next((entry.owner for entry in own if entry.owner), system.name or system.kind))


class RemedySettings(Table):
    enabled: bool = setting(True, "Search for remedies, plans and moves of services.")


class OpeningSize(Table):
    """A circle by its diameter, or any shape by its length and height."""

    ALTERNATIVES = (("diameter_mm", "length_mm"), ("diameter_mm", "height_mm"))

    shape: ShapeName | None = setting(None, "Its shape, as in a beam file.")
    diameter_mm: Size | None = setting(None, "Its diameter, or else its length and height.")
    length_mm: Size | None = setting(None, AS_ABOVE)
    height_mm: Size | None = setting(None, AS_ABOVE)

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
    openings: Annotated[Several[OpeningSize], Field(max_length=50)] = setting(
        (), "A list of the sizes for which permitted zones are reported."
    )

    @property
    def sizes(self) -> tuple[tuple[Shape, float, float], ...]:
        return tuple(opening.size for opening in self.openings)


class OutputSettings(Table):
    bcf_version: Annotated[Literal["2.1", "3.0"], spelt("2.1", "3.0", **{"3": "3.0"})] = setting(
        "2.1", 'The version of BCF, which may also be `"3.0"`.'
    )
    style_assignment: bool = setting(False, "Wrap colours in `IfcPresentationStyleAssignment`, for older viewers.")
    lean: bool = setting(False, "Write smaller JSON and BCF files, as `--lean` does.")
    paper: Annotated[Literal["A3", "A1"], spelt("A3", "A1")] | None = setting(
        None, '`"A3"` or `"A1"`, for the builder\'s work drawing.'
    )
