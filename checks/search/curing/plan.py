"""A plan: changes to several openings of a beam, which have been checked together."""

from dataclasses import dataclass
from typing import Literal

from ...model.grid import Ruler
from ...model.opening import Opening, Shape
from ...model.status import Status
from ...model.units import Units
from ...model.words import size_of, with_and
from ..trying.uses import Effect, Use

ChangeKind = Literal["move", "resize", "stiffen", "close"]
_MOST_NAMED = 3


@dataclass(frozen=True, slots=True)
class PlanChange:
    """What is done to the opening with this `number`, from 0. `opening` is what it becomes, or None if it is closed."""

    number: int
    kinds: tuple[ChangeKind, ...]
    before: Opening
    opening: Opening | None
    effect: Effect
    services: tuple[str, ...]  # The names of those that pass through it.
    largest_service: Opening | None  # If they must shrink: what fits with its clearance, insulation included.
    words: str  # Sentences that start in lower case, and call the opening "it".

    @property
    def description(self) -> str:
        return f"Opening {self.number + 1}: {self.words}"


@dataclass(frozen=True, slots=True)
class Plan:
    """`beam_status` and `utilisation` are those of the beam with `openings`, which are all that it then has."""

    changes: tuple[PlanChange, ...]
    openings: tuple[Opening, ...]
    beam_status: Status
    utilisation: float | None
    disruption: float  # Only for ranking.
    can_be_applied: bool  # It only adds to the model, and leaves the services alone.
    order_of_work: str = ""  # For flats on a beam that stands already.

    @property
    def description(self) -> str:
        """What is done to several openings alike is told once."""
        alike: dict[str, list[int]] = {}
        for change in self.changes:
            alike.setdefault(change.words, []).append(change.number + 1)
        told = " ".join(
            f"{'Each of openings' if numbers[1:] else 'Opening'} {with_and(list(map(str, numbers)))}: {words}"
            for words, numbers in alike.items()
        )
        return f"{told} {self.order_of_work}".strip()


def change_of(number: int, before: Opening, after: Opening | None, use: Use, web: float, ruler: Ruler) -> PlanChange:
    """`web` is the thickness of the web."""
    units = ruler.units
    if after is None:
        words = "leave it out, as none of the services given uses it."
        return PlanChange(number, ("close",), before, None, "none", (), None, words)
    steps: dict[ChangeKind, str] = {}
    if (after.shape, after.length, after.height) != (before.shape, before.length, before.height):
        steps["resize"] = f"make it {size_of(after, units)}" + f", {after.shape}" * (after.shape is not before.shape)
    along, up = after.x - before.x, after.eccentricity - before.eccentricity
    if max(abs(along), abs(up)) >= 0.5:
        steps["move"] = f"move it {ruler.move(along, up)}" + f", to {ruler.place(after.x, 3)}" * (abs(along) >= 0.5)
    if after.stiffener != before.stiffener:
        steps["stiffen"] = f"weld {welding(after, units)}"
    if use.plated and steps:
        kind = next(iter(steps))
        steps[kind] = f"cut off its welded flats; {steps[kind]}"
    effect = use.effect(before, after)
    largest = use.largest_service(after, web) if effect == "shrink" else None
    words = (
        f"{'; '.join(steps.values())}. {_of_services(effect, use.services, largest, 'move' in steps, units)}".strip()
    )
    return PlanChange(number, tuple(steps), before, after, effect, use.services, largest, words)


def welding(opening: Opening, units: Units) -> str:
    """The words that follow "weld"."""
    flat = opening.stiffener
    assert flat
    sides, length = ("one side", "both sides")[flat.sides - 1], opening.length + 2 * (flat.anchorage or 0)
    return (
        f"{units.stock(flat.width)} × {units.stock(flat.thickness)} flats, {units.size(length)} long, above "
        f"and below it on {sides} of "
        f"the web, {units.stock(flat.offset)} {units.symbol('mm')} clear of it, with {units.stock(flat.weld)} "
        f"{units.symbol('mm')} fillets"
    )


def _of_services(effect: Effect, services: tuple[str, ...], largest: Opening | None, moves: bool, units: Units) -> str:
    if effect in ("none", "unknown"):
        return ""
    names = with_and(services) if len(services) <= _MOST_NAMED else f"Its {len(services)} services"
    if effect == "move":
        return f"{names} must move with it."
    if largest is None:
        return f"{names} must go elsewhere."
    size = size_of(largest, units) + " with round ends" * (largest.shape is Shape.ELONGATED)
    return f"{names} must {'move with it and ' * moves}shrink to fit within {size}, insulation included."
