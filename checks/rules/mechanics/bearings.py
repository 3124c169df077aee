"""The concentrated forces on a web, and the vertical stiffeners that are there to take them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...forces.batch import Batch
from ...formulas.arrays import Array, Index, Mask, join
from ...formulas.working import Term, given, where
from .steelwork import Steel


class Stiffening(NamedTuple):
    """The largest stiffener at each of some places. Its outstand counts up to class 3, and a lone flat a quarter."""

    area: Array
    inertia: Array  # Sideways.
    sturdy: Mask  # It has the proportions of a bearing stiffener.

    @classmethod
    def at(cls, batch: Batch, beam: Index, x: Array) -> "Stiffening":
        """One that stands in an opening is cut through by it, and is none."""
        found, holes = np.zeros((3, len(x))), batch.holes
        has_any = np.array([bool(source.web.stiffeners) for source in batch.sources])
        first, past = (np.searchsorted(holes.beam, beam, side) for side in ("left", "right"))
        for row in np.flatnonzero(has_any[batch.beams.source[beam]]).tolist():
            source, own = batch.sources[int(batch.beams.source[beam[row]])], slice(first[row], past[row])
            for flat in source.web.stiffeners_at(float(x[row]), source.length):
                width = min(flat.width, 14 * flat.thickness)
                area = width * flat.thickness * (2 if flat.sides == 2 else 0.25)
                if area > found[0, row] and (np.abs(holes.x[own] - flat.x) >= holes.length[own] / 2).all():
                    found[:, row] = area, area * (flat.sides * width) ** 2 / 12, flat.is_sturdy(source.section)
        return cls(found[0], found[1], found[2] > 0)


class Bearings(Steel):
    """One row for each concentrated force of each design combination, on a web that is not stated to be stiffened."""

    def __init__(self, batch: Batch) -> None:
        cases, diagrams = batch.design_cases, batch.diagrams
        cases = cases[~batch.beams.web_stiffened[batch.cases.beam[cases]]]
        row, self.point = join(batch.cases.diagram[cases], diagrams.point_owner)
        self.case, self.x = cases[row], diagrams.point_x[self.point]
        self.diagram, self.scale = batch.cases.diagram[self.case], batch.cases.scale[self.case]
        self.signed_moment = diagrams.moment(self.diagram, self.x) * self.scale
        self.sagging: Mask = self.signed_moment >= 0
        super().__init__(batch, batch.cases.beam[self.case])
        self.at_end, self.own = diagrams.point_at_end[self.point], diagrams.point_force[self.point]
        self.known: Mask = (self.own != 0) | self.at_end

    def _drop(self, reach: Array) -> Array:
        """All that acts within `reach` of each force."""
        shear = self.batch.diagrams.shear
        return np.abs(shear(self.diagram, self.x - reach) - shear(self.diagram, self.x + reach))

    @cached_property
    def taken_in_shear(self) -> Array:
        """The sum of each force and those that are close to it, unscaled."""
        return self._drop(np.where(self.at_end, 1.0, np.where(self.known, 0.25, 1.0) * self.h.value))

    @cached_property
    def force(self) -> Term:
        force, most = np.maximum(np.abs(self.own), self.taken_in_shear), self.beams.most_web_use
        if np.isfinite(most).any():
            force = np.minimum(force, most * self.solid_resistance.value)
        return given("F_Ed", force * self.scale, "kN", "Force on the web, with any other that is close to it")

    @cached_property
    def flange(self) -> tuple[Term, Term]:
        """The thickness of the flange that it bears on, and that flange's strength over the web's."""
        on_top = (self.own >= 0) & ~self.at_end
        t_f = where(on_top, self.top.t_f, self.bottom.t_f)
        width = where(on_top, self.top.b * self.top.f_y, self.bottom.b * self.bottom.f_y)
        return t_f, (width / self.web_strength).named("m_1", "", "Strength of the flange over the web's")

    @cached_property
    def stiff_length(self) -> Term:
        return given("s_s", np.minimum(self.beams.bearing, self.h_w.value), "mm", "Stiff length of bearing")

    @cached_property
    def to_end(self) -> Array:
        """From each force to the end of a web that nothing holds: at a seat, or the tip of a cantilever."""
        spans = self.batch.spans.take(self.batch.spans.at(self.beams.source, self.x))
        to_tip = np.select([spans.free_start, spans.free_end], [self.x - spans.start, spans.end - self.x], np.inf)
        return np.where(self.at_end, 0.0, np.maximum(to_tip, 0.0))

    @cached_property
    def near_end(self) -> Mask:
        return self.to_end < self.h.value

    @cached_property
    def stiffening(self) -> Stiffening:
        return Stiffening.at(self.batch, self.beam, self.x)

    @cached_property
    def solid_resistance(self) -> Term:
        """Of the web with no opening, and with its stiffeners. Each method has its own."""
        raise NotImplementedError
