"""What an opening is for, which says what a change to it disturbs."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from typing import Literal

import numpy as np

from ...formulas.arrays import Array
from ...model.opening import Opening, Shape
from ...services.proposals import holds

# What becomes of the services in an opening. "unknown": it moves or shrinks, and no services were given.
Effect = Literal["none", "move", "shrink", "unknown"]
SMALLEST_SERVICE = 15.0


@dataclass(frozen=True, slots=True, eq=False)
class Use:
    """Outlines are along the beam, and above mid-depth. With no arguments, nothing is known of its services."""

    known: bool = False  # Services were given, so one with none is unused.
    services: tuple[str, ...] = ()  # Their names.
    needed: Array | None = None  # Their outlines, with their clearance.
    clearance: float = 0.0
    stretch: tuple[float, float] = (1.0, 1.0)  # As of a `Passage`.
    proposed: bool = False
    covers: Array | None = None  # The outlines of the modelled openings that a proposal takes in.
    plated: bool = False  # It has stiffeners in the model.
    step: float = 25.0  # Of the sizes that are cut.

    @property
    def key(self) -> Hashable:
        """Equal for two uses that are alike, so that a search of one serves the other."""
        values = (getattr(self, field.name) for field in fields(self))
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in values)

    def effect(self, before: Opening, after: Opening) -> Effect:
        if replace(after, stiffener=before.stiffener) == before:
            return "none"
        if self.needed is None:
            return "none" if self.known else "unknown"
        if holds(after, self.needed):
            return "none"
        shift = np.array([after.x - before.x, after.eccentricity - before.eccentricity])
        return "move" if holds(after, self.needed + shift) else "shrink"

    def only_adds(self, before: Opening, after: Opening) -> bool:
        """Whether cutting and welding can make the change, with nothing in the model undone."""
        if self.plated or replace(after, stiffener=before.stiffener) == before:
            return not self.plated
        covered = self.covers is None or holds(after, self.covers)
        return self.proposed and covered and self.effect(before, after) == "none"

    def room(self, length: Array, height: Array, web: Array) -> tuple[Array, Array]:
        """The sizes, square to the services, that are left inside their clearance."""
        along, up = (
            (size - web * math.sqrt(stretch**2 - 1)) / stretch - 2 * self.clearance
            for size, stretch in zip((length, height), self.stretch, strict=True)
        )
        return np.floor(along + 0.01), np.floor(up + 0.01)

    def largest_service(self, opening: Opening, web: float) -> Opening | None:
        """A round one for a circle, a flat oval for a slot, and otherwise a rectangle."""
        corner = 0.6 * max(opening.corner_radius - self.clearance, 0.0) * (opening.shape is Shape.RECTANGULAR)
        tapered = opening.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL)
        along, up = (opening.widths[9], 0.75) if tapered else (1.0, 1.0)
        sizes = np.array([opening.length * along - corner, opening.height * up - corner, web])
        length, height = map(float, self.room(*sizes))
        if min(length, height) < SMALLEST_SERVICE:
            return None
        shape = Shape.ELONGATED if opening.shape is Shape.ELONGATED else Shape.RECTANGULAR
        if opening.shape is Shape.CIRCULAR or (shape is Shape.ELONGATED and length <= height):
            return Opening.circle(opening.x, min(length, height), opening.eccentricity)
        return Opening(shape, opening.x, length, height, opening.eccentricity)
