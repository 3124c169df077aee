"""The answers to an engineer's own questions: one hole that is tried, and the rules for holes that are issued."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...checks.model.beam import Beam
from ...checks.model.opening import Opening
from ...checks.model.status import Status
from ...checks.model.words import size_of
from ...checks.search.zoning.hole_rules import HoleRules
from ...ifc_mapping.beams.member import Member
from .beams import CheckedBeam


class Offer(NamedTuple):
    """A hole in place of the one that was tried. `status` is the steel's, from a full check with it."""

    opening: Opening
    status: Status
    utilisation: float | None


@dataclass(frozen=True)
class Trial:
    """`beam` has the `opening` in it. `nearest` is the same size elsewhere, and `largest` another at the same place."""

    beam: CheckedBeam
    opening: Opening
    nearest: Offer | None
    largest: Offer | None
    as_requested: Opening | None = None  # What a request for it would be cut as, if that is larger.

    @property
    def status(self) -> Status:
        return self.beam.status

    @property
    def question(self) -> str:
        return f"Tried: {size_of(self.opening, self.beam.units)} at {self._place(self.opening)}."

    @property
    def answers(self) -> list[str]:
        size, told = size_of(self.opening, self.beam.units), []
        if self.as_requested:
            cut = size_of(self.as_requested, self.beam.units)
            told.append(f"A request for it is rounded up to {cut}, by services.size_step_mm. That size was not tried.")
        if self.nearest is None:
            told.append(f"No place in this beam takes {size} without stiffeners.")
        elif (moved := self.nearest.opening) != self.opening:
            move = self.beam.member.ruler.move(moved.x - self.opening.x, moved.eccentricity - self.opening.eccentricity)
            told.append(f"Nearest place{_verdict(self.nearest)}: move it {move}, to {self._place(moved)}.")
        if self.largest is None:
            return [*told, "No size passes at this place without stiffeners."]
        return [*told, f"Largest size here{_verdict(self.largest)}: {size_of(self.largest.opening, self.beam.units)}."]

    def _place(self, opening: Opening) -> str:
        size, level = self.beam.units.size, opening.eccentricity
        height = f"{size(abs(level))} {'above' if level > 0 else 'below'} mid-depth" if level else "at mid-depth"
        return f"{self.beam.place(opening.x)} (x = {size(opening.x)}), {height}"


def _verdict(offer: Offer) -> str:
    return " that passes" if offer.status is Status.PASS else ", which still needs review"


class RuleGroup(NamedTuple):
    """Like beams with the same rules. `beam` is the first of them, with the holes that it has already."""

    name: str
    beam: Beam
    rules: HoleRules
    members: list[Member]


def zone_names(group: RuleGroup) -> Sequence[str]:
    """Such as Z1.3, for each of its zones."""
    return [f"{group.name}.{number}" for number in range(1, len(group.rules.zones) + 1)]
