"""Small holes that stand closer together than bolts can, and so weaken the web as one."""

from collections.abc import Sequence

import numpy as np
import shapely

Box = tuple[float, float, float, float]  # Start, end, bottom and top.

_FEWEST = 3  # Small holes that make a cluster, if there is less steel between them than their own size.
_BROAD = 2.5  # Times the size of its holes. A cluster that is narrower one way is a line, and not a patch.


def clusters(holes: Sequence[Box]) -> list[list[int]]:
    """The places of holes that are parted by less steel than their own size. Bolts leave at least 1.2 times it."""
    if len(holes) < _FEWEST:
        return []
    start, end, bottom, top = np.array(holes).T
    size = np.minimum(end - start, top - bottom)
    # Each hole is taken as a slot, whose middle line is a point if it is round.
    lines = shapely.linestrings(
        np.array([[start + size / 2, bottom + size / 2], [end - size / 2, top - size / 2]]).transpose(2, 0, 1)
    )
    grown = shapely.buffer(lines, 0.99 * size)
    which, inside = shapely.STRtree(grown).query(shapely.get_parts(shapely.union_all(grown)), "intersects")
    found = [sorted(inside[which == number].tolist()) for number in np.unique(which)]
    return [cluster for cluster in found if len(cluster) >= _FEWEST]


def box_round(holes: Sequence[Box]) -> Box:
    starts, ends, bottoms, tops = zip(*holes, strict=True)
    return min(starts), max(ends), min(bottoms), max(tops)


def is_patch(cluster: Sequence[Box]) -> bool:
    return _breadth(box_round(cluster)) >= _BROAD * max(map(_breadth, cluster))


def _breadth(box: Box) -> float:
    return min(box[1] - box[0], box[3] - box[2])
