"""A name for the way that a beam failed, and its place, from where it has strained and bulged."""

from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array
from .analysis import Collapse
from .imperfections import LOCAL
from .mesh import Mesh, Part

_TEE, _BESIDE = "a Tee", "the web at an opening"
_HINGE = 0.02  # Plastic strain.


class Failure(NamedTuple):
    mode: str
    x: float


def failure_of(collapse: Collapse) -> Failure:
    mesh, last = collapse.mesh, collapse.path[-1]
    beam, centres = mesh.problem.beam, mesh.nodes[mesh.elements].mean(axis=1)
    sway, bulge = _sway_and_bulge(mesh, last.moved)
    if mesh.problem.may_sway and sway.max() > max(bulge.max(), beam.length / 1000):
        return Failure("lateral-torsional buckling", float(mesh.nodes[sway.argmax(), 0]))
    if bulge.max() > 1.5 * LOCAL * beam.section.web_depth:
        x = float(mesh.nodes[bulge.argmax(), 0])
        place = _place(mesh, x)
        hinged = place in (_TEE, _BESIDE) and collapse.peak.strain.max() > _HINGE
        return Failure(f"yielding and then buckling of {place}" if hinged else f"buckling of {place}", x)
    worst = int(last.strain.argmax())
    x, _, z = centres[worst].tolist()
    nearest = min(beam.openings, key=lambda o: abs(o.x - x) - o.length / 2, default=None)
    if nearest is None or abs(nearest.x - x) > (nearest.length + beam.section.depth) / 2:
        return Failure("yielding of the solid section", x)
    if abs(z - nearest.eccentricity) < nearest.height / 4 and "post" in (place := _place(mesh, x)):
        return Failure(f"yielding of {place}", x)
    over = np.array([plate.part is Part.FLANGE for plate in mesh.plates]) & (
        np.abs(centres[:, 0] - nearest.x) < nearest.length / 3
    )
    bent = last.strain[over].max(initial=0.0) > 0.2 * last.strain[worst]
    return Failure("bending through an opening" if bent else "Vierendeel bending", nearest.x)


def _sway_and_bulge(mesh: Mesh, moved: Array) -> tuple[Array, Array]:
    """By node: the sideways movement of the flanges, and that of the web from a line between them."""
    sway, bulge = np.zeros((2, len(moved)))
    for line in (line for column in range(len(mesh.web)) if len(line := mesh.line(column))):
        ends, z = line[[0, -1]], mesh.nodes[line, 2]
        sway[ends] = np.abs(moved[ends, 1])
        bulge[line] = np.abs(moved[line, 1] - np.interp(z, z[[0, -1]], moved[ends, 1]))
    return sway, bulge


def _place(mesh: Mesh, x: float) -> str:
    beam = mesh.problem.beam
    before = [o for o in beam.openings if o.x <= x][-1:]
    after = [o for o in beam.openings if o.x > x][:1]
    start, end = before[0].end if before else 0.0, after[0].start if after else beam.length
    sides = before + after
    if any(abs(x - o.x) < o.length / 4 for o in sides):
        return _TEE
    if sides and end - start <= max(max(o.height, o.length) for o in sides):
        return "a web post" if len(sides) == 2 else "an end post"
    near = any(o.start - beam.section.depth / 2 < x < o.end + beam.section.depth / 2 for o in sides)
    return _BESIDE if near else "the solid web"
