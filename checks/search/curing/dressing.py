"""The cure for corners that are too sharp or ragged: a slightly larger opening, with the least radius."""

import math
from dataclasses import replace

from ...judging.beam_result import BeamResult
from ...judging.engine import check_beams
from ...model.beam import Beam
from ...model.grid import Ruler
from ...model.opening import Opening
from ...model.words import size_of
from ..trying.making import least_radius
from .plan import Plan, PlanChange
from .remedies import Remedy


def dressed(opening: Opening, beam: Beam) -> Opening:
    """It takes in all of the old one, whose corners stand out of an arc by 1 - 1/√2 of the radius that they lack."""
    radius, step = least_radius(beam), beam.options.display.radius_step
    more = 2 * (1 - math.sqrt(0.5)) * max(radius - opening.corner_radius, 0.0)
    length, height = (step * math.ceil((size + more) / step - 1e-9) for size in (opening.length, opening.height))
    return replace(opening, length=length, height=height, corner_radius=radius, facets=None)


def dressing(result: BeamResult, ruler: Ruler) -> tuple[dict[int, Remedy], Plan] | None:
    """For all the openings that need it at once, if the beam is then better."""
    beam, units = result.given, ruler.units
    sharp = {n for check in result.exceeded if check.id == "limit_corner_radius" for n in check.openings}
    if not sharp:
        return None
    openings = tuple(dressed(o, beam) if n in sharp else o for n, o in enumerate(beam.openings))
    (after,) = check_beams([replace(beam, openings=openings)])
    if after.status.severity >= result.status.severity or len(after.openings) != len(openings):
        return None
    remedies, changes = {}, []
    for n in sorted(sharp):
        new = openings[n]
        told = f"it smooth, to {size_of(new, units)} with corners of {units.size(new.corner_radius)} radius."
        remedies[n] = Remedy("resize", new, after.status, f"Dress {told}")
        changes.append(PlanChange(n, ("resize",), beam.openings[n], new, "none", (), None, f"dress {told}"))
    return remedies, Plan(tuple(changes), openings, after.status, after.utilisation, 0.0, False)
