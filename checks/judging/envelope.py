"""The design shear and moment along one beam, for drawing."""

import numpy as np

from ..forces.diagrams import Diagrams
from ..formulas.arrays import Index
from ..model.beam import Beam
from .beam_result import Envelope

_STEPS = 32


def envelope(diagrams: Diagrams, chosen: Index, beam: Beam) -> Envelope | None:
    """Over the chosen combinations, with a point on each side of every jump."""
    if not len(chosen):
        return None
    low, high = np.searchsorted(diagrams.owner, [chosen[0], chosen[-1] + 1])
    jumps, (start, end) = np.unique(diagrams.start[low:high]), beam.extent
    x = np.concatenate([np.linspace(start, end, _STEPS + 1)[1:-1], jumps - 0.01, jumps + 0.01])
    x = np.unique(x[(x > start) & (x < end)])
    where = np.repeat(chosen, len(x)), np.tile(x, len(chosen))
    shear = diagrams.shear(*where).reshape(len(chosen), -1) / 1e3
    moment = diagrams.moment(*where).reshape(len(chosen), -1) / 1e6
    lines = x, shear.min(axis=0), shear.max(axis=0), moment.min(axis=0), moment.max(axis=0)
    return Envelope(*(line.tolist() for line in lines))
