"""The web under point loads and over supports, by section J10 of AISC 360."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...forces.batch import Batch
from ...forces.combinations import Role
from ...formulas.arrays import Array, Mask
from ...formulas.finding import Finding, Rows
from ...formulas.working import Term, given, minimum, power, sqrt, where
from ...model.beam import Beam
from ...model.occupant import Taken
from ...model.units import KSI
from ..mechanics.bearings import Bearings
from .solid import Section
from .sources import E, phi, specification

_BEARING = specification("J10.2 and J10.3").caution(
    "web_bearing",
    "Web under a point load or support",
    "The web carries {effect} from a point load or support, and resists {resistance} with the bearing and the "
    "stiffeners that are known. It needs a stiffener there.",
    True,
)
_PINCHED = specification("J10.5").caution(
    "web_bearing",
    "Web between a load and a support",
    "A load of {effect} passes through the web to the support below, and the web buckles at {resistance} with the "
    "stiffeners that are known. It needs a stiffener there.",
    True,
)
_SIDESWAY = specification("J10.4").caution(
    "web_sidesway",
    "Sidesway buckling of the web",
    "A point load of {effect} stands where nothing is known to hold the bottom flange sideways, and the web resists "
    "{resistance} before that flange swings.",
    True,
)
# A stiffener's grade is not known, so it counts at three quarters of 36 ksi, which allows for its buckling (derived).
STIFFENER_STRESS = 0.75 * 248.0
_AT_THE_LOAD = 100.0  # A brace this near a load holds the flange under it.


def under_loads(batch: Batch) -> Iterator[Finding]:
    if len(batch.diagrams.point_x) and len((at := _AmericanBearings(batch)).x):
        rows, place = Rows.of(at.beam, case=at.case), (given("x", at.x, "mm", "Position of the force"),)
        yield Finding(_BEARING, rows, at.force, at.solid_resistance, also=place)
        yield Finding(_PINCHED, rows, *at.pinching(), (at.own < 0) & np.isinf(at.beams.most_web_use), place)
        strength, applies = at.sidesway()
        yield Finding(_SIDESWAY, rows, at.force, strength, applies, place)


class _AmericanBearings(Bearings):
    @cached_property
    def solid_resistance(self) -> Term:
        """Crippling takes the rule for an end up to a whole depth from it, and not half, which is on the safe side."""
        t_f, t_w, near_end = self.flange[0], minimum(self.top.t_w, self.bottom.t_w), self.near_end
        k = (t_f + minimum(self.top.r, self.bottom.r)).named("k", "mm", "Flange and fillet")
        yielding = (self.web_strength * (where(near_end, 2.5, 5) * k + self.stiff_length)).named(
            "R_y", "kN", "Local yielding"
        )
        gain = 1 + 3 * self.stiff_length / self.h * power(t_w / t_f, 1.5)
        crippling = 0.75 * where(near_end, 0.4, 0.8) * t_w * gain * sqrt(E * self.web_strength * t_f)
        return self._with_stiffener(minimum(yielding, crippling.named("φR_c", "kN", "Crippling")))

    def _with_stiffener(self, web: Term) -> Term:
        area = given("A_s", self.stiffening.area, "mm²", "Area of stiffener that counts")
        added = area * given("f_s", STIFFENER_STRESS, "MPa", "The stress that it is trusted with")
        return (web + where(self.stiffening.sturdy, added, 0)).named("φR_n", "kN", "Design strength there")

    def pinching(self) -> tuple[Term, Term]:
        """The part of a reaction that comes straight down from the top flange, and the strength against it."""
        through = np.maximum(np.abs(self.own) - self.taken_in_shear, 0.0) * self.scale
        section = Section(self.batch, self.beam, self.sagging)
        buckling = phi(0.9) * 24 * section.web**2 * sqrt(E * self.f_y) / section.web_slenderness
        strength = self._with_stiffener(where(self.to_end < self.h.value / 2, 0.5, 1) * buckling)
        return given("F_Ed", through, "kN", "Force on both flanges at once"), strength

    def sidesway(self) -> tuple[Term, Mask]:
        """The strength, and the loads that it is for. A flange that is held along its length cannot twist (derived).

        The rule is for a top flange that is braced at the load. Any other buckles with the whole beam. A stated
        utilisation takes in the solid web.
        """
        section, (length, along) = Section(self.batch, self.beam, self.sagging), self._bracing()
        b = self.beams
        pressed = 2 * (section.layers.centroid - b.top_flange - b.top_radius)
        clear = section.web_slenderness * section.web
        h = where(self.symmetric, clear, given("h_c", pressed, "mm", "Twice the depth of web in compression"))
        t_w, unbraced = section.web, given("L_b", length, "mm", "The longer unbraced length of the two flanges")
        ratio = (h / t_w / (unbraced / self.bottom.b)).named("k_s", "", "Slenderness of the web over the flange's")
        elastic = np.abs(self.signed_moment) < section.yield_moment.value
        c_r = given("C_r", np.where(elastic, 960_000, 480_000) * KSI, "MPa", "Constant, halved once the beam yields")
        shape = where(along, 1 + 0.4 * ratio**3, 0.4 * ratio**3)
        strength = (phi(0.85) * c_r * t_w**3 * self.bottom.t_f / h**2 * shape).named("φR_n", "kN", "Design strength")
        # A stiffener helps only under a flange that cannot twist, and must carry the whole load.
        spared = along & self.stiffening.sturdy & (self.stiffening.area * STIFFENER_STRESS >= self.force.value)
        applies = (self.own > 0) & self.sagging & (length > 0) & np.isinf(b.most_web_use) & ~spared
        return strength, applies & (ratio.value <= np.where(along, 2.3, 1.7))

    def _bracing(self) -> tuple[Array, Mask]:
        """The unbraced length at each force, or 0 where no rule is needed. Then whether the top is held all along."""
        casting = (self.batch.cases.role[self.case] == Role.CASTING).tolist()
        places = list(zip(self.beams.source.tolist(), self.x.tolist(), casting, strict=True))
        lengths = {place: _unbraced(self.batch.sources[place[0]], *place[1:]) for place in set(places)}
        along = np.where(casting, self.beams.held_while_casting, self.beams.top_held)
        return np.array([lengths[place] for place in places]), along


def _unbraced(beam: Beam, x: float, casting: bool) -> float:
    """A member that frames into the web holds the flanges together."""

    def is_here(places: tuple[float, ...] | None) -> bool:
        return places is None or any(abs(x - place) <= _AT_THE_LOAD for place in places)

    top, bottom = beam.held_while_casting if casting else beam.restraint.top, beam.restraint.bottom
    if bottom is None or not is_here(top):
        return 0.0
    framed = (one.x for one in beam.web.occupants if one.kind is Taken.CONNECTION)
    held = (*bottom, *framed, *(support.x for support in beam.supports))
    if is_here(held):
        return 0.0
    of_top = () if top is None else (*top, *(support.x for support in beam.supports))
    beside = (_length_round(beam, of_top, x + side * (_AT_THE_LOAD + 1)) for side in (-1, 1) if of_top)
    return max((_length_round(beam, held, x), *beside))


def _length_round(beam: Beam, held: tuple[float, ...], x: float) -> float:
    """Between the braces on each side. A free tip counts twice."""
    before, after = [place for place in held if place <= x], [place for place in held if place > x]
    if before and after:
        return min(after) - max(before)
    return 2 * (beam.extent[1] - max(before) if before else min(after) - beam.extent[0])
