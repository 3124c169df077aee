"""The design shear and moment along one beam, for drawing."""

import numpy as np

from ..forces.batch import Batch
from ..forces.combinations import Role
from ..forces.part_loading import one_side_off
from .beam_result import Envelope

_STEPS = 32


def envelope(batch: Batch, beam: int, loaded: bool) -> Envelope | None:
    """Over its design combinations, with a point on each side of every jump."""
    if not loaded:
        return None
    diagrams, cases = batch.diagrams, np.arange(*np.searchsorted(batch.cases.beam, [beam, beam + 1]))
    chosen = batch.cases.diagram[cases[batch.cases.role[cases] <= Role.CASTING]]
    low, high = np.searchsorted(diagrams.owner, [chosen[0], chosen[-1] + 1])
    jumps, (start, end) = np.unique(diagrams.start[low:high]), batch.sources[batch.beams.source[beam]].extent
    x = np.concatenate([np.linspace(start, end, _STEPS + 1)[1:-1], jumps - 0.01, jumps + 0.01])
    x = np.unique(x[(x > start) & (x < end)])
    where = np.repeat(chosen, len(x)), np.tile(x, len(chosen))
    shears, moment = [diagrams.shear(*where)], diagrams.moment(*where).reshape(-1, len(x)) / 1e6
    if len(partial := cases[batch.cases.role[cases] == Role.PARTIAL]):
        where = np.repeat(partial, len(x)), np.tile(x, len(partial)), np.zeros(len(partial) * len(x))
        shears += [one_side_off(batch, *where, side).shear for side in (-1, 1)]
    shear = np.concatenate(shears).reshape(-1, len(x)) / 1e3
    lines = x, shear.min(axis=0), shear.max(axis=0), moment.min(axis=0), moment.max(axis=0)
    return Envelope(*(line.tolist() for line in lines))
