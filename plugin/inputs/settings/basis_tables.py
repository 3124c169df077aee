"""The tables of a settings file that answer what no model says: what resists sway, fire, and unknown materials."""

from typing import Annotated, get_args

from pydantic import Field

from ....checks.framing.settled.sway import Sway
from ....checks.model.steel import Grade
from .design_tables import GradeName, Strength
from .schema import AS_ABOVE, Selectors, Table, setting, spelt


class FrameSettings(Table):
    sway: Annotated[Sway, spelt(*get_args(Sway), moment_frame="moment_frames", unbraced="moment_frames")] | None = (
        setting(
            None,
            'What resists sway: `"braced"` for bracing, walls or cores, or `"moment_frames"`. If unset, you are asked.',
        )
    )


class FireSettings(Table):
    openings_protected: bool = setting(
        False, "The fire protection has been specified for the beams with their openings."
    )


class MaterialEntry(Table):
    """The steel that a material of the model is."""

    NEEDS_ONE = ("grade", "fy")
    ALTERNATIVES = (NEEDS_ONE,)

    match: Selectors = Field(description="The material's name, or a list of names.")
    grade: GradeName | None = setting(None, "Its grade, or else its yield strength.")
    fy: Strength | None = setting(None, AS_ABOVE)

    def make(self) -> Grade:
        return Grade.of(self.grade or self.fy or 0.0)
