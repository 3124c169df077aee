"""What was read of one beam: plain data, in N and mm."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from ...checks.model.beam import Cope
from ...checks.model.cause import Cause
from ...checks.model.grid import Ruler
from ...checks.model.occupant import Occupant
from ...checks.model.opening import Opening
from ...checks.model.placement import Placement
from ...checks.model.section import Section
from ...checks.model.steel import Grade
from ...checks.model.units import Units
from ...checks.model.web import WebStiffener
from ..measuring.survey import Cut
from ..schema.phases import Phase


@dataclass(frozen=True, slots=True)
class Void:
    """An opening element of a beam. `opening` is its place in the beam's openings, if it makes one."""

    id: int
    global_id: str
    cut: Cut
    opening: int | None = None


@dataclass(frozen=True, slots=True)
class Inputs:
    """The `BeamVoid_Input` properties of a beam or its type."""

    dead_load: float | None = None  # N/mm
    imposed_load: float | None = None  # N/mm
    # Any others, by property name, as text, truth values, or numbers as they were typed. Measures are in N and mm.
    others: tuple[tuple[str, str | float | bool], ...] = ()
    unitless: bool = False  # A load is a bare number, which is read as kN/m.


@dataclass(frozen=True, slots=True)
class Member:
    """An IfcBeam, an I-shaped element of another class, or the plates, Tees or segments that make one beam."""

    id: int
    global_id: str
    ifc_class: str
    name: str = ""
    tag: str = ""
    storey: str = ""
    placement: Placement | None = None  # For any straight member, I-shaped or not.
    length: float = 0.0
    depth: float = 0.0
    width: float = 0.0
    weight: float | None = None  # N/mm, where it is known.
    section: Section | None = None
    openings: tuple[Opening, ...] = ()  # Merged, in order, with any stiffeners found.
    web_stiffeners: tuple[WebStiffener, ...] = ()
    occupants: tuple[Occupant, ...] = ()  # The steel that is drawn on it, and its bolt holes.
    voids: tuple[Void, ...] = ()
    notches: tuple[float, float] = (0.0, 0.0)
    material: str = ""
    grade: Grade | None = None  # None: the model names none that is known.
    bottom_grade: Grade | None = None  # For a hybrid beam.
    grade_stated: bool = False  # The settings say what its material is.
    obstacle: Cause | None = None  # Why the rules cannot be applied to it: not steel, not an I, curved, unreadable.
    has_voids: bool = False  # It has, or may have, voids that matter. With an obstacle, that is NOT_CHECKED.
    doubts: tuple[Cause, ...] = ()  # Each makes the beam REVIEW at best, even with no openings.
    cautions: tuple[Cause, ...] = ()  # For a beam with no openings: what becomes a doubt if one is proposed.
    notes: tuple[str, ...] = ()  # Sentences that do not change the verdict.
    inputs: Inputs = Inputs()
    parts: tuple[int, ...] = ()  # Other elements whose bodies make up this beam, and take its colour.
    sources: tuple[int, ...] = ()  # Other elements that the result depends on: stiffeners and infills.
    part_of: int | None = None  # The member that it is one of the `parts` of, and is checked with.
    twins: "tuple[Member, ...]" = ()  # The same beam in other files of the structure.
    mark: str = ""  # What it is called for short: "B12".
    label: str = ""  # What no other beam of the model is called: "B12, Level 2, C/3–4".
    ruler: Ruler = field(kw_only=True)
    copes: tuple[Cope, ...] = ()
    mitred: tuple[bool, bool] = (False, False)
    fire_rating: str = ""
    crane: str = ""  # A sentence that says what points to a crane or a hoist.
    phase: Phase = Phase.UNSTATED  # One that is to be demolished is no member.

    @property
    def units(self) -> Units:
        """Those of the sentences about it."""
        return self.ruler.units

    @property
    def known_as(self) -> str:
        return self.label or self.name or self.tag or self.global_id

    def doubted(self, causes: Collection[Cause]) -> "Member":
        """With doubts that matter only if it has openings, or is to have some."""
        if not causes:
            return self
        if self.openings:
            return replace(self, doubts=(*self.doubts, *causes))
        return replace(self, cautions=(*self.cautions, *causes))
