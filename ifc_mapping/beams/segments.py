"""Beams that are drawn as lengths of I-section end to end, each an element of its own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from . import codes
from .member import Inputs, Member

_SPLICE = 60.0  # The widest gap between two lengths, which leaves room for a pair of end plates.
_OFF_LINE = 0.25  # Of the depth. Lengths of unequal depth have one flange level, and not their middles.


def are_segments(lengths: Sequence[Member]) -> bool:
    """Whether I-sections follow one another along one line, with no gap that a column could stand in."""
    if len(lengths) < 2 or (axes := lengths[0].placement) is None or not all(m.placement for m in lengths):
        return False
    ends = np.array([[m.placement.point(0.0), m.placement.point(m.length)] for m in lengths if m.placement])
    local = axes.local(ends.reshape(-1, 3)).reshape(-1, 2, 3)
    spans = np.sort(local[:, :, 0], axis=1)
    spans = spans[np.argsort(spans[:, 0])]
    gaps = spans[1:, 0] - spans[:-1, 1]
    in_line = np.abs(local[:, :, 1:]).max() <= _OFF_LINE * max(member.depth for member in lengths)
    return bool(in_line and np.abs(gaps).max() <= _SPLICE)


def with_inputs_of(beam: Member, segments: Sequence[Member]) -> Member:
    """A beam that has no `BeamVoid_Input` of its own takes that of its segments, and any doubts about it."""
    given = [segment.inputs for segment in segments]
    own = [c for s in segments for c in (*s.doubts, *s.cautions) if c.code == codes.INPUT_PROPERTY.name]
    if not any(inputs != Inputs() for inputs in given):
        return replace(beam, cautions=(*beam.cautions, *dict.fromkeys(own)))
    stated = given if beam.inputs == Inputs() else [beam.inputs, *(one for one in given if one != Inputs())]
    dead, imposed = (
        max((load for load in loads if load is not None), key=abs, default=None)
        for loads in zip(*((one.dead_load, one.imposed_load) for one in stated), strict=True)
    )
    if len(set(stated)) > 1:
        told = "Its segments differ in their BeamVoid_Input, so the greatest loads are put on its whole length."
        own.append(codes.INPUT_PROPERTY(told))
    inputs = Inputs(dead, imposed, stated[0].others)
    return replace(beam, inputs=inputs, cautions=(*beam.cautions, *dict.fromkeys(own)))
