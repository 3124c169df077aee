"""A problem's loads as forces on the nodes of its mesh."""

from collections import defaultdict

import numpy as np

from ..formulas.arrays import Array, Index
from .holding import ALONG, UP, Held
from .mesh import Mesh
from .problem import NEAR

Forces = dict[tuple[int, int], float]  # By node and freedom.

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_SIMPSON = np.array([1, 4, 1]) / 6
_SIDES = ((0, 4, 1), (1, 5, 2), (2, 6, 3), (3, 7, 0))


def nodal_forces(mesh: Mesh, held: Held) -> Forces:
    """Loads stand on the top flange, over the web. A point load that lifts the beam bears under the bottom one."""
    problem, forces = mesh.problem, defaultdict(float)
    upper, lower = _surface(mesh, top=True), _surface(mesh, top=False)
    for start, end, at_start, at_end in problem.patches:
        _spread(mesh, forces, upper, (start, end), (at_start, at_end))
    beam = problem.beam
    for x, force in problem.points:
        column = mesh.grid.column_at(x)
        if column is not None and column in mesh.stiffened:
            nodes = mesh.across(mesh.line(column)[-1 if force > 0 else 0])
            shared = mesh.halved and abs(x - beam.length / 2) <= NEAR
            for node in nodes.tolist():
                forces[node, UP] -= force / len(nodes) / (1 + shared)
        else:
            half = max(beam.web.bearing / 2, beam.section.top_thickness)
            start, end = max(x - half, 0.0), min(x + half, beam.length)
            _spread(mesh, forces, upper if force > 0 else lower, (start, end), (force / (end - start),) * 2)
    for x, inwards, moment in zip((0.0, beam.length), (1, -1), problem.end_moments, strict=True):
        if (moment or problem.axial) and x <= mesh.nodes[:, 0].max() + NEAR:
            for node, push in zip(*_on_section(mesh, x, moment, problem.axial), strict=True):
                forces[int(node), ALONG] += inwards * float(push)
    return {key: force for key, force in forces.items() if key not in held and abs(force) > 1e-9}


def _surface(mesh: Mesh, top: bool) -> Index:
    """The three nodes of each side along the top or the bottom of the web."""
    sides = []
    for i, present in enumerate(mesh.grid.present):
        if len(rows := np.flatnonzero(present)):
            sides.append(mesh.web[2 * i : 2 * i + 3, 2 * rows[-1] + 2 if top else 2 * rows[0]])
    return np.array(sides)


def _spread(mesh: Mesh, forces: Forces, sides: Index, reach: tuple[float, float], load: tuple[float, ...]) -> None:
    """The forces that do the same work as a line load."""
    for nodes in sides.tolist():
        first, last = mesh.nodes[nodes[0], 0], mesh.nodes[nodes[2], 0]
        start, end = max(first, reach[0]), min(last, reach[1])
        if end > start:
            x = start + _GAUSS * (end - start)
            t = (x - first) / (last - first)
            shapes = np.array([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])
            for node, force in zip(nodes, shapes @ np.interp(x, reach, load) * (end - start) / 2, strict=True):
                forces[node, UP] -= float(force)


def _on_section(mesh: Mesh, x: float, moment: float, axial: float) -> tuple[Index, Array]:
    """The push on each node of an end. The moment is spread nearly as a plastic hinge would, so the end holds it."""
    areas = np.zeros(len(mesh.nodes))
    on_end = np.abs(mesh.nodes[:, 0] - x) < NEAR
    for nodes, plate in zip(mesh.elements, mesh.plates, strict=True):
        for side in (nodes[list(side)] for side in _SIDES if not on_end[nodes].all()):
            if on_end[side].all():
                areas[side] += _SIMPSON * plate.thickness * np.linalg.norm(mesh.nodes[side[2]] - mesh.nodes[side[0]])
    nodes = np.flatnonzero(areas)
    area, z = areas[nodes], mesh.nodes[nodes, 2]
    stress = np.clip((z - np.average(z, weights=area)) / (np.ptp(z) / 8), -1, 1)
    stress -= np.average(stress, weights=area)
    return nodes, area * (moment * stress / (area * stress * z).sum() + axial / area.sum())
