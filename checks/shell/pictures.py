"""A deformed mesh as flat polygons, seen from above and to one side, ready to be painted in order."""

from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array
from .mesh import Mesh

WIDTH = 1000
_ROUND = [0, 4, 1, 5, 2, 6, 3, 7]
_VIEW = np.array([(1.0, 0.0), (0.45, -0.3), (0.0, -1.0)])  # Where x, y and z go on the page.


class Picture(NamedTuple):
    """Of the beam from `start` to `end`. Each face is a value and then the x and y of its points, far ones first."""

    start: float
    end: float
    magnified: float
    height: int
    faces: list[list[float]]


def picture(mesh: Mesh, moved: Array, values: Array, x: float, reach: float) -> Picture:
    """The elements within `reach` of `x`, each with its value. Their movement is shown as a tenth of the depth."""
    centres, last = mesh.nodes[mesh.elements].mean(axis=1), mesh.nodes[:, 0].max()
    start = max(min(x - reach, last - 2 * reach), 0.0)
    shown = np.flatnonzero((centres[:, 0] >= start) & (centres[:, 0] <= start + 2 * reach))
    shown = shown[np.argsort(centres[shown] @ (-0.01, 1.0, -0.3))[::-1]]
    nodes = mesh.elements[shown][:, _ROUND]
    local = moved[nodes] - moved[nodes].mean(axis=(0, 1)) * (1, 0, 1)
    magnified = 0.1 * mesh.problem.beam.section.depth / max(float(np.abs(local).max()), 1e-9)
    page = (mesh.nodes[nodes] + magnified * local) @ _VIEW
    page -= page.min(axis=(0, 1))
    page = np.rint(page * WIDTH / page[..., 0].max()).astype(int)
    faces = [
        [round(value, 4), *points]
        for value, points in zip(values[shown].tolist(), page.reshape(len(shown), -1).tolist(), strict=True)
    ]
    along = mesh.nodes[nodes, 0]
    return Picture(float(along.min()), float(along.max()), magnified, int(page[..., 1].max()), faces)
