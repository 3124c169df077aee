"""The cross-section of each element of a beam that buckles sideways, with a web that bends out of its plane (derived).

The section has three turns: φ, that of the line between its flanges, and what the top and the bottom flange turn
beyond that. The web bends between them as an upright strip, whose width at each level is what the openings leave.
Each property is a matrix over the three turns. Its first entry is the property of a section that keeps its shape.
"""

from typing import NamedTuple

import numpy as np

from ...forces.batch import Batch, Beams, Holes
from ...formulas.arrays import Array, Index, join
from ...model.opening import LEVELS
from ...model.steel import POISSON, E, G

_UP = (np.arange(16) + 0.5) / 16  # The levels of the web, as shares of the height from one flange to the other.
_LEAST_WEB = 0.01  # The share that stands for none, in an element that lies within one opening.
_OF_FLANGES = np.array([np.outer(turns, turns) for turns in ((1, 1, 0), (1, 0, 1))], float)  # Their twists, squared.


class Flanges(NamedTuple):
    upper: Array  # The sideways inertia of the top one.
    lower: Array
    apart: Array
    shear_centre: Array  # Below the top of the beam.

    @classmethod
    def of(cls, b: Beams) -> "Flanges":
        upper = b.top_sideways * b.top_flange * b.top_width**3 / 12
        lower = b.bottom_sideways * b.bottom_flange * b.bottom_width**3 / 12
        apart = b.depth - (b.top_flange + b.bottom_flange) / 2
        return cls(upper, lower, apart, apart * lower / (upper + lower) + b.top_flange / 2)


class Sections(NamedTuple):
    """The axes are beam, element and turn, and turn again."""

    bending: Array  # The web's resistance to the turns, per unit of length.
    torsion: Array  # G I_t, against their rates of change.
    wagner: Array  # β: what a unit sagging moment adds to that. It is positive where the top flange is the larger.
    height: Array  # Twice the drop of a load, for the turns. The first entry is its height above the shear centre.
    shearing: Array  # The work of a unit shear in the web, for the rates and the turns together.


def sections(batch: Batch, beam: Index, nodes: Array) -> Sections:
    """Of the elements between the `nodes` of each beam."""
    b = batch.beams.take(beam)
    flanges = Flanges.of(b)
    apart = flanges.apart[:, None, None, None]
    plate = np.where(_UP > 0.5, b.top_web[:, None], b.bottom_web[:, None])[:, None, :] ** 3
    gap, whole, working = _web_left(batch, beam, nodes, flanges)
    stiffness, slope, offset = _bent(E * plate / (12 * (1 - POISSON**2)) * working)

    def over_web(weight: Array | float, first: Array, second: Array) -> Array:
        return (first * np.atleast_3d(weight)[:, :, None, :]) @ second.swapaxes(2, 3) * apart / len(_UP)

    def of_flanges(top: Array, bottom: Array) -> Array:
        return np.tensordot(np.stack([top, bottom], axis=2), _OF_FLANGES, 1)

    torsion = G * (over_web(plate * whole / 3, slope, slope) + of_flanges(*_flange_torsion(b)[:, :, None]))
    torsion[:, :, 0, 0] = G * torsion_constant(b, gap)

    beta, top, bottom = _under_moment(b, gap, flanges.shear_centre)
    wagner = of_flanges(top * flanges.upper[:, None], bottom * flanges.lower[:, None])
    wagner[:, :, 0, 0] = beta

    # The web's shear takes the load off evenly, so the squeeze in it falls to nothing at the bottom.
    on_top = batch.options.load_height == "top_flange"
    above_load = (1 - _UP) * flanges.apart[:, None] < (flanges.shear_centre - b.top_flange / 2)[:, None]
    height = over_web((_UP - above_load * (not on_top))[:, None, :], slope, slope)
    height += of_flanges(on_top * b.top_flange[:, None] / 2, 0 * b.depth[:, None])
    height[:, :, 0, 0] = on_top * flanges.shear_centre[:, None]

    shearing = over_web(1.0, offset, slope)
    shearing[:, :, 0, 0] = 0.0  # That work is within the moment's.
    return Sections(stiffness / apart, torsion, wagner, height, shearing)


def _bent(rigidity: Array) -> tuple[Array, Array, Array]:
    """A strip of unit height with this rigidity at each level: its stiffness, and its slope and offset by turn."""
    moments = np.array([_UP, _UP - 1])  # For a unit moment at the top, and at the bottom.
    curvatures = moments / rigidity[:, :, None, :]
    stiffness = np.zeros((*rigidity.shape[:2], 3, 3))
    stiffness[:, :, 1:, 1:] = np.linalg.inv(curvatures @ moments.T / len(_UP))

    def from_the_bottom(rate: Array) -> Array:
        return (np.cumsum(rate, axis=3) - rate / 2) / len(_UP)

    slope = from_the_bottom(stiffness[:, :, :, 1:] @ curvatures) + np.array([[1], [0], [1]])
    return stiffness, slope, from_the_bottom(slope)


def _web_left(batch: Batch, beam: Index, nodes: Array, flanges: Flanges) -> tuple[Array, Array, Array]:
    """In each element: the mean height of its openings, and at each level the share of web that twists and that bends.

    In torsion an opening counts as the rectangle round it.
    """
    row, hole = join(beam, batch.holes.beam)
    holes, b = batch.holes.take(hole), batch.beams.take(beam[row])
    level = _UP * flanges.apart[row, None] + (b.bottom_flange / 2 - b.depth / 2)[:, None]
    off_centre = np.abs(level - holes.eccentricity[:, None])

    def covered(half_length: Array) -> Array:
        centre, edges = holes.x[:, None, None], nodes[row, :, None]
        within = np.clip(edges, centre - half_length[:, None, :], centre + half_length[:, None, :])
        return np.diff(within, axis=1) / np.diff(edges, axis=1)

    def summed(shares: Array) -> Array:
        total = np.zeros((len(nodes), *shares.shape[1:]))
        np.add.at(total, row, shares)
        return total

    length = covered(holes.length[:, None] / 2)
    gap = summed(length[:, :, 0] * holes.height[:, None])
    whole = 1 - summed(length * (off_centre < holes.height[:, None] / 2)[:, None, :])
    return gap, whole, np.maximum(1 - summed(covered(_idle(holes, off_centre))), _LEAST_WEB)


def _idle(holes: Holes, off_centre: Array) -> Array:
    """Half the length of web that does not bend, at each level: the bending of a post spreads at no more than 45°."""
    beyond = np.maximum(off_centre[:, :, None] - np.outer(holes.height / 2, LEVELS)[:, None, :], 0.0)
    return ((holes.widths * holes.length[:, None] / 2)[:, None, :] - beyond).max(axis=2, initial=0.0)


def _flange_torsion(b: Beams) -> Array:
    plates = (b.top_width, b.top_flange), (b.bottom_width, b.bottom_flange)
    return np.array([(width - 0.63 * t) * t**3 / 3 for width, t in plates])


def torsion_constant(b: Beams, gap: Array) -> Array:
    """I_t of the plates, for each row of `gap`. The root fillets are left out, which is on the safe side."""
    web = np.maximum((b.depth - b.top_flange - b.bottom_flange)[:, None] - gap, 0.0)
    return _flange_torsion(b).sum(axis=0)[:, None] + web * ((b.top_web + b.bottom_web) / 2)[:, None] ** 3 / 3


def wagner_constant(b: Beams, gap: Array, shear_centre: Array) -> Array:
    return _under_moment(b, gap, shear_centre)[0]


def _under_moment(b: Beams, gap: Array, shear_centre: Array) -> tuple[Array, Array, Array]:
    """β, and the tensile stress in the top and the bottom flange under a unit sagging moment.

    β = 2 z_s − ∫ z (y² + z²) dA / I_y, with z upwards from the centroid, and the gap at the middle of the web.
    """
    middle = ((b.depth + b.top_flange - b.bottom_flange) / 2)[:, None]
    edges = [0 * gap, b.top_flange[:, None], middle - gap / 2, middle + gap / 2, (b.depth - b.bottom_flange)[:, None]]
    depths = np.array(np.broadcast_arrays(*edges, b.depth[:, None]))
    widths = np.array([b.top_width, b.top_web, 0 * b.depth, b.bottom_web, b.bottom_width])[:, :, None]

    def over_plates(z: Array, power: int, width: Array = widths) -> Array:
        return (width * -np.diff(z ** (power + 1), axis=0) / (power + 1)).sum(axis=0)

    centroid = over_plates(-depths, 1) / over_plates(-depths, 0)
    z = -depths - centroid
    inertia = over_plates(z, 2)
    beta = 2 * (-shear_centre[:, None] - centroid) - (over_plates(z, 3) + over_plates(z, 1, widths**3 / 12)) / inertia
    return beta, -(z[0] + z[1]) / (2 * inertia), -(z[-2] + z[-1]) / (2 * inertia)
