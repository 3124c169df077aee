"""The shape that a beam starts with: its buckling modes, at sizes that also stand for residual stresses.

Second-hand: the sizes are those of Annex C of EN 1993-1-5 for a web panel, and of EN 1993-1-1 for a bow that leads to
lateral-torsional buckling. How the modes are put together is derived.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..formulas.arrays import Array
from .mesh import Mesh

LOCAL = 1 / 200  # Of the depth of the web.
LATERAL_ROLLED, LATERAL_WELDED = 1 / 400, 1 / 300  # Of the length between restraints.
_COVERED = 0.3  # A place that already has this share of the local size needs no more.


def local(mesh: Mesh, modes: Sequence[Array]) -> Array:
    """The lowest mode, each higher one that peaks somewhere else, and a plain bow at any opening that they all miss."""
    beam, (x, _, z) = mesh.problem.beam, mesh.nodes.T
    size, shape = LOCAL * beam.section.web_depth, np.zeros_like(mesh.nodes)
    for mode in modes:
        moved = np.linalg.norm(mode, axis=1)
        peak = int(moved.argmax())
        near = np.abs(x - x[peak]) <= beam.section.depth / 2
        if np.linalg.norm(shape[near], axis=1).max() < _COVERED * size:
            shape += mode * size / moved[peak] * np.copysign(1.0, (mode * shape).sum() or mode[peak].sum())
    bow = np.zeros(len(x))
    for opening in beam.openings:
        past = np.maximum(np.abs(x - opening.x) - opening.length / 2, 0.0) / (beam.section.depth / 2)
        if (past < 1).any() and np.abs(shape[past < 1, 1]).max() < _COVERED * size:
            bow = np.maximum(bow, np.cos(np.minimum(past, 1.0) * np.pi / 2) ** 2)
    shape[:, 1] += bow * np.maximum(size - np.abs(shape[:, 1]), 0.0) * np.sin(np.pi * (z - z.min()) / np.ptp(z))
    return shape


def lateral(mesh: Mesh, mode: Array) -> Array:
    """The lowest mode with the true restraints. If that is a local one, a bow of each free length takes its place."""
    problem, (x, _, z) = mesh.problem, mesh.nodes.T
    beam = problem.beam
    share = LATERAL_WELDED if beam.is_welded else LATERAL_ROLLED
    flanges = [
        (mesh.web[:, row][mesh.web[:, row] >= 0], places) for row, places in ((-1, problem.top), (0, problem.bottom))
    ]
    nodes, places = max(flanges, key=lambda flange: np.abs(mode[flange[0], 1]).max())
    peak = nodes[np.abs(mode[nodes, 1]).argmax()]
    if abs(mode[peak, 1]) > 0.5 * np.linalg.norm(mode, axis=1).max():
        length = next(length for start, end, length in _free_lengths(mesh, places) if start <= x[peak] <= end)
        return mode / mode[peak, 1] * share * length
    shape, height = np.zeros_like(mesh.nodes), (z - z.min()) / np.ptp(z)
    pressed = max(problem.moments) > 0 or problem.axial > 0, min(problem.moments) < 0 or problem.axial > 0
    for (_, places), weight, chosen in zip(flanges, (height, 1 - height), pressed, strict=True):
        for k, (start, end, length) in enumerate(_free_lengths(mesh, places) if chosen and places is not None else ()):
            root = end if start == 0 and length > end else start
            bow = share * length * np.sin(np.pi * np.abs(x - root) / length) * ((start <= x) & (x <= end))
            shape[:, 1] += (-1) ** k * weight * bow
    return shape


def _free_lengths(mesh: Mesh, restraints: tuple[float, ...] | None) -> list[tuple[float, float, float]]:
    """The start, end and buckling length of each. That of a free end is twice its own."""
    length = mesh.problem.beam.length
    held = {*(support.x for support in mesh.problem.supports), *(min(max(x, 0.0), length) for x in restraints or ())}
    return [(a, b, (b - a) * (1 if a in held and b in held else 2)) for a, b in pairwise(sorted({0.0, length, *held}))]
