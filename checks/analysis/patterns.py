"""Imposed load on some spans alone, where a beam is rigidly joined to the next in line. All of it is derived.

That only changes the moments at its ends. With the next span unloaded, the moment there may fall to nothing, and that
at the other end then rises by half at most, as in a propped cantilever.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ..forces.alternatives import Alternative
from ..forces.statics import jumps_of, reactions
from ..formulas.arrays import Array
from ..model.beam import Beam
from ..model.cause import Answer, Question
from ..model.loads import Load, MemberForces
from . import codes
from .combining import Plan
from .model import M, Nature, Target, V
from .signs import RIGID, loaded
from .tables import AFTER, BEFORE, Table

PATTERNED = Question(
    codes.PATTERN,
    "It is rigidly joined to the next span, and its imposed load is not patterned across that joint.",
    (Answer("all spans are loaded together"), Answer("some are loaded alone")),
)
_RISE = 1.5
# A case that bends a beam through its ends by this share of what its own load does is the next span's pattern.
_NEXT_SPAN = 0.25
Ends = tuple[bool, bool]


def _factors(continued: Ends) -> list[tuple[float, float]]:
    """On the moments at its start and its end."""
    first, last = continued
    return [(0.0, _RISE)] * first + [(_RISE, 0.0)] * last + [(0.0, 0.0)] * (first and last)


def patterned(target: Target, table: Table, plan: Plan) -> Iterator[Table]:
    """Of load cases that are combined here: the same table under each pattern, unless the cases are patterns."""
    if not (plan.own[0] and any(target.continued) and len(target.supports) == 2):
        return
    variable = {i for group in plan.variable for i in group if plan.analysis.loadings[i].nature is not Nature.WIND}
    is_imposed = np.array([key.loading in variable for key in table.keys])
    is_own = is_imposed & np.array([loaded(values).any() for values in table.values])
    (start, end), moments = target.supports, table.values[..., M]
    at_ends = table.at(np.clip(target.supports, table.x[0], table.x[-1])).values[..., M]
    ends = np.column_stack([at_ends[:, 0, AFTER], at_ends[:, 1, BEFORE]])
    at_joints = np.abs(ends * target.continued).max(axis=1)
    own, next_spans = (at_joints[rows].max(initial=0.0) for rows in (is_own, is_imposed & ~is_own))
    if own <= RIGID * np.abs(moments[is_own]).max(initial=0.0) or next_spans > _NEXT_SPAN * own:
        return
    along = np.clip((table.x - start) / (end - start), 0.0, 1.0)

    def bent(by: Array) -> Array:
        """The forces from a moment at each end, for each set."""
        values = np.zeros_like(table.values)
        values[..., M] = (by[:, :1] * (1 - along) + by[:, 1:] * along)[..., None]
        values[..., V] = ((by[:, 1] - by[:, 0]) / (end - start))[:, None, None]
        return values * is_own[:, None, None, None]

    for factors in _factors(target.continued):
        yield table._replace(values=table.values + bent(ends * (np.array(factors) - 1)))
    # Under the next spans alone, it keeps what is left of its end moments without half of those that would fix it.
    free = (table.values - bent(ends))[..., M].mean(axis=(1, 2))
    from_next = bent(np.minimum(ends + free[:, None] / 2, 0.0))
    yield table._replace(values=np.where(is_own[:, None, None, None], from_next, table.values))


def at_fixed_ends(beam: Beam, continued: Ends) -> tuple[Alternative, ...]:
    """For a span that is stated to be fixed to the next, and whose loads are known. A stated utilisation has none."""
    if len(beam.supports) != 2 or any(isinstance(load, MemberForces) for load in beam.loads):
        return ()
    factors = _factors((continued[0] and beam.supports[0].fixed, continued[1] and beam.supports[1].fixed))
    if not (factors and any(load.case == "Q" for load in beam.loads)):
        return ()
    return (Alternative(PATTERNED, tuple(partial(_turned, beam, own) for own in factors)),)


def _turned(beam: Beam, factors: tuple[float, float], loads: Sequence[Load]) -> tuple[Load, ...]:
    jumps = [jump for load in loads if load.case == "Q" for jump in jumps_of(load, beam)]
    start, end = reactions(jumps, beam.supports, beam.extent[1])
    first, last = start.moment * (factors[0] - 1), -end.moment * (factors[1] - 1)
    shear = (last - first) / (end.x - start.x)
    stations = (start.x, shear, first, 0.0), (end.x, shear, last, 0.0)
    return *loads, MemberForces("Q", stations, "the next span, unloaded")
