"""A plan: changes to several openings of a beam, which have been checked together."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..judging.wording import amount
from ..model.opening import Opening, Shape
from ..model.status import Status

ChangeKind = Literal["move", "resize", "stiffen", "close"]
# What becomes of the services in an opening. "unknown": it moves or shrinks, and no services were given.
Effect = Literal["none", "move", "shrink", "unknown"]
# The words that follow "move it", from an opening before and after.
Moved = Callable[[Opening, Opening], str]


def size_of(opening: Opening) -> str:
    if opening.shape is Shape.CIRCULAR:
        return f"Ø{opening.height:.0f} mm"
    return f"{opening.length:.0f} × {opening.height:.0f} mm"


def along_the_beam(before: Opening, after: Opening) -> str:
    dx, dz = after.x - before.x, after.eccentricity - before.eccentricity
    along = f"{amount(abs(dx), 'mm')} towards the {'end' if dx > 0 else 'start'} of the beam" if abs(dx) > 0.5 else ""
    up = f"{amount(abs(dz), 'mm')} {'up' if dz > 0 else 'down'}" if abs(dz) > 0.05 else ""
    return " and ".join(filter(None, (along, up))) + (f", to x = {after.x / 1000:.3f} m" if along else "")


def welding(opening: Opening) -> str:
    """The words that follow "weld"."""
    flat = opening.stiffener
    assert flat
    sides, length = ("one side", "both sides")[flat.sides - 1], opening.length + 2 * (flat.anchorage or 0)
    return (
        f"{flat.width:g} × {flat.thickness:g} flats, {length:.0f} mm long, above and below it on {sides} of "
        f"the web, {flat.offset:g} mm clear of it, with {flat.weld:g} mm fillets"
    )


@dataclass(frozen=True, slots=True)
class PlanChange:
    """What is done to the opening with this `number`, from 0. `opening` is what it becomes, or None if it is closed."""

    number: int
    kinds: tuple[ChangeKind, ...]
    before: Opening
    opening: Opening | None
    effect: Effect = "none"
    services: tuple[str, ...] = ()  # The names of those that pass through it.
    largest_service: Opening | None = None  # If they must shrink: what fits with its clearance, insulation included.

    @property
    def description(self) -> str:
        return self.told()

    def told(self, moved: Moved = along_the_beam) -> str:
        after, start = self.opening, f"Opening {self.number + 1}:"
        if after is None:
            return f"{start} leave it out or fill it, as no service uses it."
        shape = f" {after.shape}" * (after.shape is not self.before.shape)
        steps = [f"make it {size_of(after)}{shape}"] * ("resize" in self.kinds)
        steps += [f"move it {moved(self.before, after)}"] if "move" in self.kinds else []
        steps += [f"weld {welding(after)}"] if "stiffen" in self.kinds else []
        return f"{start} {'; '.join(steps)}.{self._of_services()}"

    def _of_services(self) -> str:
        names = " and ".join(self.services) if len(self.services) < 4 else f"Its {len(self.services)} services"
        if self.effect == "move":
            return f" {names} must move with it."
        if self.effect == "shrink" and self.largest_service:
            moving = " move with it, and" * ("move" in self.kinds)
            return f" {names} must{moving} shrink to fit within {size_of(self.largest_service)}, insulation included."
        if self.largest_service:
            return f" It then takes a service of up to {size_of(self.largest_service)}."
        return ""


@dataclass(frozen=True, slots=True)
class Plan:
    """`beam_status` and `utilisation` are those of the beam with `openings`, which are all that it then has."""

    changes: tuple[PlanChange, ...]
    openings: tuple[Opening, ...]
    beam_status: Status
    utilisation: float | None
    disruption: float  # Only for ranking.
    can_be_applied: bool  # It only adds to the model, and leaves the services alone.

    @property
    def leaves_services_alone(self) -> bool:
        return all(change.effect == "none" for change in self.changes)

    @property
    def description(self) -> str:
        return self.told()

    def told(self, moved: Moved = along_the_beam) -> str:
        return " ".join(change.told(moved) for change in self.changes)
