"""The tables of a settings file that say how a beam is supported, restrained and stiffened."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from ....checks.model.beam import Restraint, Support
from ....checks.model.errors import InputError
from ....checks.model.opening import Opening, Stiffener
from ....checks.model.options import LoadHeight, Options
from ....checks.model.web import Web, WebStiffener
from ..text import quoted
from .design_tables import Gap, Strength
from .schema import AS_ABOVE, Count, Number, Several, Table, setting, spelt

# How far past an end a support may lie: a beam is often cut back from its column's centre line.
_BEYOND_END = 1000.0


def position_or_end(value: Any) -> float | Literal["end"]:
    if isinstance(value, str) and value.strip().lower() in ("start", "end"):
        return "end" if value.strip().lower() == "end" else 0.0
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e6:
        raise ValueError(f'must be a distance in mm, "start" or "end", not {quoted(value)}')
    return float(value)


def in_mm(position: float) -> float:
    if 0 < position < 30:
        raise ValueError(f"is {position:g} mm, which is inside the bearing. Is it in m?")
    return position


Position = Annotated[Number, Field(ge=0, le=1e6), AfterValidator(in_mm)]
PositionOrEnd = Annotated[Any, PlainValidator(position_or_end)]
Positions = Annotated[Several[Position], Field(max_length=1000)]
Spacing = Annotated[Number, Field(ge=100)]
Plate = Annotated[Number, Field(ge=1, le=1000)]
Held = Annotated[Literal["continuous", "none", "framing"], spelt("continuous", "none", "framing", full="continuous")]
Height = Annotated[LoadHeight, spelt(*get_args(LoadHeight), shear_center="shear_centre")]
_FLANGES = ("top", "bottom", "casting")


class RestraintSettings(Table):
    ALTERNATIVES = tuple((flange, f"{flange}_spacing_mm", f"{flange}_positions_mm") for flange in _FLANGES)

    top: Held | None = setting(
        None, "The top flange. If unset, a concrete slab holds it, and otherwise it is checked both held and free."
    )
    top_spacing_mm: Spacing | None = setting(None, AS_ABOVE)
    top_positions_mm: Positions | None = setting(None, AS_ABOVE)
    bottom: Held | None = setting(None, "The bottom flange. If unset, it is free.")
    bottom_spacing_mm: Spacing | None = setting(None, AS_ABOVE)
    bottom_positions_mm: Positions | None = setting(None, AS_ABOVE)
    casting: Held | None = setting(
        None,
        "The top flange under wet concrete. If unset, it is as `top`, but under a parallel deck it is held only "
        "where beams land.",
    )
    casting_spacing_mm: Spacing | None = setting(None, AS_ABOVE)
    casting_positions_mm: Positions | None = setting(None, AS_ABOVE)
    load_height: Height = setting(Options().load_height, 'Where the loads act, which may also be `"shear_centre"`.')

    @property
    def states_top(self) -> bool:
        return not self.model_fields_set.isdisjoint(self.ALTERNATIVES[0])

    def make(self, length: float, framing: Iterable[float] = ()) -> Restraint:
        """`framing` is where other beams meet this one. Only they surely hold a top flange that is not stated."""
        framing = tuple(sorted(set(framing)))
        top = self._held("top", framing, length, framing)
        bottom, casting = self._held("bottom", (), length, framing), self._held("casting", None, length, framing)
        return Restraint(top, bottom, casting, self.casting == "continuous", is_known=self.states_top)

    def _held(
        self, flange: str, unset: tuple[float, ...] | None, length: float, framing: tuple[float, ...]
    ) -> tuple[float, ...] | None:
        kind, spacing, positions = (getattr(self, flange + key) for key in ("", "_spacing_mm", "_positions_mm"))
        if spacing is not None:
            return tuple(spacing * i for i in range(1, math.ceil((length - 1) / spacing)))
        if positions is not None:
            return tuple(sorted({x for x in positions if x <= length + 1}))
        return {"continuous": None, "none": (), "framing": framing, None: unset}[kind]


class SupportSettings(Table):
    positions_mm: Annotated[Several[PositionOrEnd], Field(min_length=1, max_length=50)] | None = setting(
        None, 'Their distances from the beam\'s start. `"start"` and `"end"` stand for its ends.'
    )
    fixed: Annotated[Literal["none", "start", "end", "both"], spelt("none", "start", "end", "both")] | None = setting(
        None, 'Which outer supports resist rotation: `"none"`, `"start"`, `"end"` or `"both"`.'
    )
    seated: bool | None = setting(None, "The beam stands on its bottom flange, so its web is checked there.")
    continuous: bool | None = setting(None, "The beam runs on over its inner supports. `false` puts a hinge over each.")

    @property
    def given(self) -> bool:
        return bool(self.model_fields_set)

    def make(self, length: float, found: Sequence[Support] = ()) -> tuple[Support, ...]:
        """The supports to use in place of those `found`. Raises InputError if they cannot hold this beam."""
        if not self.given:
            return tuple(found)
        if self.positions_mm is not None:
            places = sorted({length if x == "end" else x for x in self.positions_mm})
            found = [Support(x, by="the settings") for x in places]
            if places[0] < -_BEYOND_END or places[-1] > length + _BEYOND_END:
                raise InputError(f"supports.positions_mm puts a support off the beam, which is {length:.0f} mm long.")
            if any(after - before < 100 for before, after in pairwise(places)):
                raise InputError("supports.positions_mm puts two supports within 100 mm. Are the positions in m?")
        supports = sorted(found, key=lambda support: support.x) or [Support(0.0), Support(length)]
        if self.fixed is not None:
            last = len(supports) - 1
            fixed = {"none": (), "start": (0,), "end": (last,), "both": (0, last)}[self.fixed]
            supports = [replace(support, fixed=i in fixed) for i, support in enumerate(supports)]
        if self.seated is not None:
            supports = [replace(support, seated=self.seated) for support in supports]
        if self.continuous is not None:
            supports[1:-1] = [replace(support, hinged=not self.continuous) for support in supports[1:-1]]
        if len(supports) == 1 and not supports[0].fixed:
            raise InputError('A beam with one support is a cantilever, so supports.fixed must be "start" or "end".')
        return tuple(supports)


class FlatSize(Table):
    width_mm: Plate = Field(description="The size of one flat.")
    thickness_mm: Plate = Field(description=AS_ABOVE)
    sides: Annotated[Count, Field(ge=1, le=2)] = setting(2, "On how many sides of the web.")


class WebStiffenerSettings(FlatSize):
    """Vertical flats of one size, at some positions."""

    x_mm: Annotated[Several[PositionOrEnd], Field(min_length=1, max_length=1000)] = Field(
        description="Their positions. They count within 100 mm of a load."
    )


class WebSettings(Table):
    bearing_mm: Gap = setting(0.0, "The stiff length of each bearing.")
    stiffened: bool = setting(
        False, "Others design stiffeners at every support and point load, so the web is not checked there."
    )
    stiffeners: Annotated[Several[WebStiffenerSettings], Field(max_length=100)] = setting(
        (), "A list of vertical flats, besides those in the model."
    )

    def make(self, length: float, modelled: Sequence[WebStiffener] = ()) -> Web:
        stated = [
            WebStiffener(length if x == "end" else x, flats.width_mm, flats.thickness_mm, flats.sides)
            for flats in self.stiffeners
            for x in flats.x_mm
        ]
        return Web(self.bearing_mm, (*modelled, *stated), self.stiffened)


class Flats(FlatSize):
    """Horizontal flats above and below an opening."""

    anchorage_mm: Gap | None = setting(
        None, "The length past each end of the opening. If unset, it is as long as the rules ask."
    )
    offset_mm: Gap = setting(10.0, "The distance from the opening's edge.")
    weld_mm: Plate = setting(6.0, "The leg of the fillet welds.")
    fy: Strength | None = setting(None, "The yield strength, if it is not the beam's.")

    def check(self) -> None:
        if self.thickness_mm > self.width_mm:
            raise ValueError("has a thickness_mm greater than its width_mm")

    def make(self) -> Stiffener:
        return Stiffener(
            self.width_mm, self.thickness_mm, self.sides, self.anchorage_mm, self.offset_mm, self.weld_mm, self.fy
        )


class StiffenerSettings(Flats):
    """Flats for the openings with these numbers, or at these positions, or else for all that have none."""

    ALTERNATIVES = (("openings", "x_mm"),)

    openings: Several[Annotated[Count, Field(ge=1)]] | None = setting(
        None,
        "The openings, by their numbers from 1 or by positions within them. If unset, it is all that have no "
        "stiffener in the model.",
    )
    x_mm: Positions | None = setting(None, AS_ABOVE)

    @model_validator(mode="before")
    @classmethod
    def _all(cls, given: Any) -> Any:
        if isinstance(given, dict) and str(given.get("openings")).lower() == "all":
            return {**given, "openings": None}
        return given

    def applies(self, number: int, opening: Opening, has_own: bool) -> bool:
        if self.openings is not None:
            return number in self.openings
        if self.x_mm is not None:
            return any(opening.start <= x <= opening.end for x in self.x_mm)
        return not has_own


def stiffened(openings: Sequence[Opening], entries: Sequence[StiffenerSettings]) -> tuple[Opening, ...]:
    """The openings, which are in order along the beam, with their stiffeners. Later entries win."""
    result = list(openings)
    for entry in entries:
        for i, opening in enumerate(openings):
            if entry.applies(i + 1, opening, opening.stiffener is not None):
                result[i] = replace(opening, stiffener=entry.make())
    return tuple(result)
