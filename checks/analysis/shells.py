"""Signs that a slab was analysed as a shell, and so took a share of a beam's moment. The limits are derived."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..forces.load_review import total
from ..forces.statics import steps_in_shear
from ..model.cause import Cause
from ..model.loads import Load, MemberForces
from ..model.placement import Point
from . import codes
from .model import Line

_COUPLE = 0.1  # Of its greatest moment: what a tension in its span gives, on a lever of half its depth.
_LEAST_NODES, _COARSEST_MESH = 3, 1600.0  # Within a beam, and in mm.
_AT_A_MEMBER = 200.0  # mm. A step this near to a support or a landing is that member's.
_IN_A_SLAB, _AT_ITS_EDGE = 600.0, 50.0  # mm. A member may be drawn at its own level, and tied to the slab above it.
_STEEPEST_SLAB = 0.5  # The cosine of its slope. Anything steeper is a wall.


def with_shells(lines: Sequence[Line], surfaces: Mapping[str, Sequence[Point]], up: int) -> list[Line]:
    """Each line with the name of a slab that it lies in. `surfaces` have their corners, and axis `up` is vertical."""
    found = list(lines)
    ends = np.array([(line.start, line.end) for line in lines]).reshape(-1, 2, 3)
    thirds = (2 * ends + ends[:, ::-1]) / 3
    for name, corners in surfaces.items():
        middle = np.mean(corners, axis=0)
        *in_plane, normal = np.linalg.svd(corners - middle)[2]
        if abs(normal[up]) >= _STEEPEST_SLAB:
            near = np.flatnonzero((np.abs((ends - middle) @ normal) <= _IN_A_SLAB).all(axis=1))
            outline = shapely.Polygon((corners - middle) @ np.transpose(in_plane))
            places = shapely.points((thirds[near] - middle) @ np.transpose(in_plane))
            for i in near[shapely.dwithin(outline, places, _AT_ITS_EDGE).any(axis=1)].tolist():
                found[i] = replace(found[i], shell=name)
    return found


def shared_with_a_slab(loads: Sequence[Load], depth: float, members: Sequence[float], floored: bool) -> Cause | None:
    """`members` are the places where others meet it. It is `floored` if a concrete slab may lie on it."""
    tables = [load for load in loads if isinstance(load, MemberForces) and not load.case.startswith(("SLS", "W"))]
    if not (forces := max(tables, key=lambda load: total([load], 0.0), default=None)):
        return None
    _, _, moment, axial = np.array(sorted(forces.stations)).T
    if (min(axial[0], axial[-1]) - axial.min()) * depth / 2 > _COUPLE * np.abs(moment).max():
        return codes.SLAB_SHARES("Its tension grows towards mid-span, so a slab acts with it in the analysis.")
    steps = [(x, step) for x, step in steps_in_shear(forces) if all(abs(x - at) > _AT_A_MEMBER for at in members)]
    if not floored or len(steps) < _LEAST_NODES or np.median(np.diff([x for x, _ in steps])) > _COARSEST_MESH:
        return None
    elsewhere = sum(max(step, 0.0) for _, step in steps_in_shear(forces)) - sum(max(step, 0.0) for _, step in steps)
    if sum(abs(step) for _, step in steps) < (total([forces], 0.0) - elsewhere) / 2:
        return None
    return codes.SLAB_SHARES(
        f"Its load arrives at {len(steps)} points where no member lands, as from a slab that is meshed as a shell."
    )
