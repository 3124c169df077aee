"""Columns and walls that stand on a floor between its beams."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from .contacts import THROUGH_SLAB, wall_boxes
from .levels import Level
from .nearby import overlapping
from .parts import RISE, Structure
from .settling import Framing

# Nearer than this to the edge of a bay, it stands on the beam there.
_CLEAR = 300.0


def standing_in_bays(framing: Framing, levels: Sequence[Level]) -> Iterator[tuple[int, str]]:
    """Each bar round a bay in which something stands with nothing beneath it, and the name of that thing."""
    names, feet = _unsupported_feet(framing.structure)
    if not names:
        return
    bars, points = framing.meetings.bars, np.asarray(shapely.points(feet[:, :2]))
    boxes = bars.boxes(0, 0)
    floors = np.array([[*boxes[level.bars, :3].min(axis=0), *boxes[level.bars, 3:].max(axis=0)] for level in levels])
    near = overlapping(floors.reshape(-1, 6) + np.array([0, 0, 0, 0, 0, THROUGH_SLAB]), np.hstack([feet, feet]))
    for number in np.unique(near[0]):
        layout, here = levels[number].layout, near[1][near[0] == number]
        for k, bay in shapely.STRtree(layout.bays).query(points[here], "within").T.tolist():
            point, height = points[here[k]], feet[here[k], 2]
            owners = sorted({edge.owner for edge in layout.edges[bay] if edge.owner >= 0})
            on_floor = owners and -RISE <= height - boxes[owners, 5].max() <= THROUGH_SLAB
            if on_floor and layout.bays[bay].boundary.distance(point) > _CLEAR:
                yield from ((i, names[here[k]]) for i in owners)


def _unsupported_feet(structure: Structure) -> tuple[list[str], np.ndarray]:
    posts = [post for post in structure.posts if not post.minor]
    walls = [wall for wall in structure.walls if wall.bearing is not False and not wall.odd]
    feet = [post.foot for post in posts] + [(*w.outline.point_on_surface().coords[0], w.bottom) for w in walls]
    feet = np.array(feet, float).reshape(-1, 3)
    shafts = np.array([(*np.minimum(p.foot, p.head), *np.maximum(p.foot, p.head)) for p in posts]).reshape(-1, 6)
    boxes = np.vstack([shafts, wall_boxes(walls)])
    i, j = overlapping(np.hstack([feet - [_CLEAR, _CLEAR, 1200], feet + np.array([_CLEAR, _CLEAR, 0])]), boxes)
    free = np.setdiff1d(np.arange(len(feet)), i[boxes[j, 2] < feet[i, 2] - RISE])
    names = [part.name for part in (*posts, *walls)]
    return [names[k] for k in free], feet[free]
