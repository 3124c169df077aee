"""A table of forces whose stations may have been measured from either end of the beam."""

from dataclasses import replace

import numpy as np

from ..forces.statics import oriented_stations
from ..formulas.arrays import Array
from ..model.loads import MemberForces
from .model import M, V
from .tables import sampled

# Shares of the greatest shear and moment, and how far rounding may have moved a station.
_SAME, _ROUNDED_X = 0.005, 10.0


def mirror_image(forces: MemberForces, start: float, end: float) -> MemberForces | None:
    """The forces if their stations run from `end` back to `start`. None if that makes no difference."""
    ordered = sorted(forces.stations, key=lambda station: station[0])
    image = replace(forces, stations=tuple((start + end - x, -v, m, n) for x, v, m, n in reversed(ordered)))
    if not ordered or (_is_within(forces, image) and _is_within(image, forces)):
        return None
    return image


def diagram_of(forces: MemberForces, at: Array) -> Array:
    """The shear and the moment at each place, with nothing beyond the stations."""
    stations = np.array(oriented_stations(forces))
    x, first, counts = np.unique(stations[:, 0], return_index=True, return_counts=True)
    if len(x) < 2:
        return np.zeros((len(at), 2))
    values = np.zeros((1, len(x), 2, 6))
    values[0, :, :, V], values[0, :, :, M] = (stations[np.column_stack([first, first + counts - 1]), k] for k in (1, 2))
    inside = (at >= x[0] - 2 * _ROUNDED_X) & (at <= x[-1] + 2 * _ROUNDED_X)
    return sampled(x, values, np.clip(at, x[0] + 1e-3, x[-1] - 1e-3))[0, :, 0][:, [V, M]] * inside[:, None]


def _is_within(forces: MemberForces, other: MemberForces) -> bool:
    """Whether the other table has the same size of shear, and the same moment, at or near each station."""
    stations = np.array(forces.stations)
    near = np.array([diagram_of(other, stations[:, 0] + shift) for shift in (-_ROUNDED_X, 0.0, _ROUNDED_X)])
    own = stations[:, 1:3].copy()
    own[:, 0], near[..., 0] = np.abs(own[:, 0]), np.abs(near[..., 0])
    slack = _SAME * np.abs(own).max(axis=0)
    return bool(((own >= near.min(axis=0) - slack) & (own <= near.max(axis=0) + slack)).all())
