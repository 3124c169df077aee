"""The tables of a settings file that answer what no model says: what resists sway, fire, and unknown materials."""

from typing import Annotated, get_args

from ....checks.framing.settled.sway import Sway
from ....checks.model.steel import Grade
from .design_tables import GradeName, Strength
from .schema import Selectors, Table, spelt


class FrameSettings(Table):
    sway: Annotated[Sway, spelt(*get_args(Sway), moment_frame="moment_frames", unbraced="moment_frames")] | None = None


class FireSettings(Table):
    openings_protected: bool = False


class MaterialEntry(Table):
    """The steel that a material of the model is."""

    NEEDS_ONE = ("grade", "fy")
    ALTERNATIVES = (NEEDS_ONE,)

    match: Selectors
    grade: GradeName | None = None
    fy: Strength | None = None

    def make(self) -> Grade:
        return Grade.of(self.grade or self.fy or 0.0)
