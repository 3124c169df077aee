"""The freedoms that supports, lateral restraints and the plane of symmetry hold."""

import numpy as np

from ..model.beam import Support
from .mesh import Mesh
from .problem import NEAR

ALONG, ACROSS, UP = 1, 2, 3
_TURNS = (5, 6)  # About the two axes that lie in a cross-section.
_CONNECTED = 0.6  # The share of the web's depth that a connection holds sideways.

Held = set[tuple[int, int]]  # A node, and one of its freedoms.


def held(mesh: Mesh, flanges: bool = False) -> Held:
    """With `flanges`, both are held sideways along their length, which leaves only local buckling."""
    problem, result = mesh.problem, set()
    reach = mesh.nodes[:, 0].max() + NEAR
    for support in problem.supports:
        if support.x <= reach:
            result |= _at_support(mesh, support)
    for row, places in ((-1, problem.top), (0, problem.bottom)):
        if flanges or places is None:
            nodes = mesh.web[::2, row].tolist()
        else:
            nodes = [mesh.web[mesh.nearest_column(x, row), row] for x in places if x <= reach]
        result |= {(int(node), ACROSS) for node in nodes if node >= 0}
    if mesh.halved:
        return result | _clamped(mesh, reach - NEAR, (ALONG, *_TURNS))
    first = problem.supports[0]
    if len(problem.supports) == 1:
        return result | _clamped(mesh, mesh.grid.points[mesh.nearest_column(first.x, 0), 0, 0], (ALONG, ACROSS, UP))
    line = mesh.line(mesh.nearest_column(first.x, 0))
    return result | {(int(line[np.abs(mesh.nodes[line, 2]).argmin()]), ALONG)}


def _clamped(mesh: Mesh, x: float, freedoms: tuple[int, ...]) -> Held:
    return {
        (node, freedom) for node in np.flatnonzero(np.abs(mesh.nodes[:, 0] - x) < NEAR).tolist() for freedom in freedoms
    }


def _at_support(mesh: Mesh, support: Support) -> Held:
    """A seat is a knife edge under the bottom flange. A connection carries the web, and keeps the end from twisting."""
    column = mesh.nearest_column(support.x, 0)
    line, stiffened = mesh.line(column).tolist(), column in mesh.stiffened
    inner = (
        support not in (mesh.problem.supports[0], mesh.problem.supports[-1]) or mesh.grid.column_at(support.x) is None
    )
    if (support.seated or inner) and not stiffened:
        bearing, sideways = mesh.across(line[0]).tolist(), [line[0]] if support.seated else [line[0], line[-1]]
    else:
        z = mesh.nodes[line, 2]
        middle = np.abs(z - (z[0] + z[-1]) / 2) <= _CONNECTED * (z[-1] - z[0]) / 2
        flanges = [int(node) for node in mesh.web[column, [0, -1]] if node >= 0]
        bearing, sideways = line, [*np.array(line)[middle | stiffened].tolist(), *flanges]
    return {(node, ACROSS) for node in sideways} | {(node, UP) for node in bearing if support in mesh.problem.bearing}
