"""How much each change to an opening disturbs the job. The weights are a judgement, and serve only to rank plans."""

import numpy as np

from ...formulas.arrays import Array, Mask
from ...model.steel import DENSITY
from ..trying.candidates import Candidates, Openings
from ..trying.uses import SMALLEST_SERVICE

_RESHAPE_PROPOSAL = 0.5
_REDRAW = 1.0  # A modelled opening changes, and its services do not.
_WELD, _PER_KG = 2.0, 0.05
REDRAWN = 1.5  # Few candidates cost less than this, and they are the most welcome.
CLOSE = 3.0
_MOVE_SERVICE, _PER_METRE = 5.0, 1.0
_SHRINK_SERVICE = 8.0  # And as much again if it lost all of its area.


def disruption(openings: Openings, some: Candidates) -> tuple[Array, Mask]:
    """Of each candidate, and whether cutting and welding alone could make it. Infinite if no service would fit."""
    uses, old = openings.uses, openings.unchanged(some.row)
    known, proposed, plated, covers = (
        np.array(column, dtype=bool)[some.row]
        for column in zip(*((u.known, u.proposed, u.plated, u.covers is not None) for u in uses), strict=True)
    )
    same = openings.as_they_were(some)
    alone = same | (known & openings.hold(some))
    metres = np.hypot(some.x - old.x, some.eccentricity - old.eccentricity) / 1000
    lost = 1 - some.length * some.height / (old.length * old.height)
    redrawn = np.where(proposed, _RESHAPE_PROPOSAL - 0.1 * lost, _REDRAW + np.abs(lost)) + metres * _PER_METRE / 2
    shrinks = (some.length < old.length) | (some.height < old.height)
    disturbed = np.where(shrinks, _SHRINK_SERVICE * (1 + lost), _MOVE_SERVICE) + metres * _PER_METRE
    cost = np.where(same, 0.0, np.where(alone, redrawn, disturbed))
    cost += (some.flat >= 0) * _WELD + openings.flat_volume(some) * DENSITY * _PER_KG + 1e-6 * (some.flat + 1)
    for row in np.unique(some.row[~alone & shrinks & openings.served[some.row]]).tolist():
        own = np.flatnonzero(some.row == row)
        room = uses[row].room(some.length[own], some.height[own], openings.web[row])
        cost[own[~alone[own] & (np.minimum(*room) < SMALLEST_SERVICE)]] = np.inf
    return cost, np.where(proposed, alone & (same | ~covers | (lost <= 0)), same & ~(plated & (some.flat >= 0)))
