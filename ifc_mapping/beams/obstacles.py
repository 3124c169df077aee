"""Why the rules cannot be applied to a member: its material, its shape or the way it lies."""

import math

from ...checks.model.placement import Placement
from ..schema.materials import Material
from .beam_bodies import BeamBody

STEEPEST = 60.0  # Degrees from level. A steeper member is a column or a brace.
LEAST_TILT, MOST_TILT = 3.0, 15.0  # Degrees by which a web leans: with a doubt from the first, unchecked past the last.
DEEPEST = 6000.0  # A deeper section means that the model's length unit is wrong.


def is_upright(placement: Placement | None) -> bool:
    return placement is not None and abs(placement.along[2]) > math.sin(math.radians(STEEPEST))


def find_obstacles(body: BeamBody, material: Material, placement: Placement | None) -> tuple[list[str], list[str]]:
    """Why the rules cannot be applied, and what casts doubt on them where they can."""
    survey, obstacles, cautions = body.survey, [], []
    if material.foreign:
        obstacles.append(f"Its material, {material.name}, is {material.foreign}, not structural steel.")
    if survey.obstacle:
        obstacles.append(survey.obstacle)
    elif survey.depth > DEEPEST:
        obstacles.append(f"It is {survey.depth / 1000:.0f} m deep, so the model's length unit must be wrong.")
    elif is_upright(placement):
        obstacles.append("It is vertical or nearly so, and the rules are for beams.")
    elif placement:
        tilt = math.degrees(math.atan2(abs(placement.across[2]), abs(placement.up[2])))
        if tilt > MOST_TILT:
            obstacles.append(f"Its web leans {tilt:.0f}° from the vertical, so it bends about its weak axis.")
        elif tilt > LEAST_TILT:
            cautions.append(f"Its web leans {tilt:.0f}° from the vertical; bending about its weak axis is not checked.")
    if body.unread:
        obstacles.append(f"One of its opening elements could not be read, because {body.unread}.")
    return obstacles, cautions
