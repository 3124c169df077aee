"""The `[house_rules]` table: the engineer's own limits."""

from typing import Annotated

from pydantic import Field

from ....checks.model.options import HouseRules
from .member_tables import Position
from .schema import Number, Table, setting

Share = Annotated[Number, Field(ge=0.1, le=1)]


class HouseSettings(Table):
    from_support_mm: Position | None = setting(None, "The least distance from the edge of an opening to a support.")
    least_spacing_mm: Position | None = setting(
        None, "The least clear distance between openings. Set it to 0 for cellular beams."
    )
    most_height_ratio: Share | None = setting(None, "The tallest opening, as a share of the beam's depth.")
    most_utilisation: Share | None = setting(None, "The highest utilisation of any strength or deflection check.")

    def make(self) -> HouseRules:
        return HouseRules(
            from_support=self.from_support_mm or 0.0,
            least_spacing=self.least_spacing_mm or 0.0,
            most_height=self.most_height_ratio or 0.0,
            most_utilisation=self.most_utilisation or 1.0,
        )
