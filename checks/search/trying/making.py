"""Openings and flats as they will be made: their corners, their lengths, and what they must keep clear of."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from shapely import Polygon

from ...forces.batch import Batch
from ...forces.combinations import uniform
from ...formulas.methods import METHODS, P355
from ...model.beam import Beam
from ...model.flats import Flat, flats_of
from ...model.grid import Ruler
from ...model.occupant import Occupant, Taken
from ...model.opening import Opening, Shape
from .candidates import anchorages
from .uses import Use

_TOUCH = 0.5


def least_radius(beam: Beam) -> float:
    """That of SCI P355 2.7, or of its own method if that is more, in steps of 5 mm or an eighth of an inch."""
    web, step = max(beam.section.web_thickness, beam.section.lower_web), beam.options.display.radius_step
    least = (max(times * web, size) for times, size in (P355.least_radius, METHODS[beam.options.method].least_radius))
    return step * math.ceil(max(least) / step - 1e-9)


def with_corners(opening: Opening, use: Use, beam: Beam) -> Opening:
    """Rounded, unless that would take from the clearance or leave the corner of an older hole standing out."""
    radius = least_radius(beam)
    if opening.shape is not Shape.RECTANGULAR or 2 * radius >= min(opening.length, opening.height):
        return opening
    rounded = replace(opening, corner_radius=radius)
    return rounded if use.only_adds(opening, rounded) else opening


def anchored(beam: Beam, openings: list[Opening], welded: Sequence[int]) -> tuple[Opening, ...]:
    """Flats with no stated length get what the rules will ask of them once they are read from the model."""
    for number in welded:
        if (flat := openings[number].stiffener) and flat.anchorage is None:
            batch = Batch.of([replace(beam, openings=(openings[number],))], [[uniform(beam, 1.0)]])
            anchorage = float(anchorages(batch, batch.holes)[0])
            openings[number] = replace(openings[number], stiffener=replace(flat, anchorage=anchorage))
    return tuple(openings)


def clash_of(steel: Beam, cut: Sequence[int], welded: Sequence[int], ruler: Ruler) -> str:
    """What new work would run into, if anything. `cut` and `welded` are the numbers of the openings that get it."""
    new_openings, new = [steel.openings[n] for n in cut], flats_of(steel, (steel.openings[n] for n in welded))
    old = flats_of(steel, (opening for number, opening in enumerate(steel.openings) if number not in welded))
    for other in steel.web.occupied(steel.section.depth):
        if any(_cuts(opening, other) for opening in new_openings) or any(_lies_on(flat, other) for flat in new):
            return f"The work would run into {other.name} at {ruler.place(other.x)}."
    holes = [(flat, opening) for flat in new for opening in steel.openings]
    for flat, opening in holes + [(flat, opening) for flat in old for opening in new_openings]:
        if flat.meets(opening.start, opening.end, opening.bottom, opening.top):
            return f"A flat would lie across opening {steel.openings.index(opening) + 1}."
    for flat, other in (*combinations(new, 2), *((flat, other) for flat in new for other in old)):
        half = other.thickness / 2
        if flat.side == other.side and flat.meets(other.start, other.end, other.level - half, other.level + half):
            return f"Two flats would run into each other near {ruler.place(flat.x)}."
    return ""


def _cuts(opening: Opening, other: Occupant) -> bool:
    is_on_web = other.kind is not Taken.BESIDE or other.left < 0 < other.right
    return is_on_web and other.lies_at(opening) and Polygon(opening.polygon()).buffer(-_TOUCH).intersects(other.outline)


def _lies_on(flat: Flat, other: Occupant) -> bool:
    left, right = sorted((flat.side * flat.web / 2, flat.side * (flat.web / 2 + flat.width)))
    across = min(right, other.right) - max(left, other.left) > _TOUCH
    return across and flat.meets(other.start, other.end, other.bottom, other.top)
