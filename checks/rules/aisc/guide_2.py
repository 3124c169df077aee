"""Design Guide 2: the strength at a separate opening, in steel or composite, with or without bars."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...formulas.arrays import Mask
from ...formulas.finding import ONE, Finding
from ...formulas.working import ROOT_3, THIRD, Term, given, maximum, minimum, power, sqrt, where
from ...model.opening import Shape
from ..mechanics.layers import Layers
from ..mechanics.steelwork import Flat, Half
from ..mechanics.tee import Tee
from .openings import Openings
from .solid import with_slab
from .sources import GUIDE_2, IN_PROGRAMS, ONE_KSI, over_root, unconfirmed
from .tees import Member, critical_stress

_TITLES = {
    "bending": "Bending through the opening",
    "shear": "Shear through the opening",
    "interaction": "Moment and shear together at the opening",
}
_READ = {id: IN_PROGRAMS.strength(id, title) for id, title in _TITLES.items()}
_RECALLED = {id: unconfirmed(IN_PROGRAMS.clause, "in part").strength(id, title) for id, title in _TITLES.items()}
_STRUT = unconfirmed(GUIDE_2).strength("tee_buckling", "Buckling of the compressed Tee")


class Separate:
    """Any shape but a circle is checked as the rectangle that encloses it (derived)."""

    def __init__(self, at: Openings) -> None:
        self.at, self.slab, self.composite = at, at.slab, at.composite
        self.barred: Mask = (at.holes.flat_sides > 0) & (at.top_flat.depth.value > 0) & (at.bottom_flat.depth.value > 0)
        self.circular = at.holes.are(Shape.CIRCULAR)
        self.a_o = where(self.circular, (0.45 * at.h_o).named("a_v", "mm", "Length that counts for shear"), at.a_o)
        self.h_o = where(
            self.circular & ~self.barred, (0.9 * at.h_o).named("h_v", "mm", "Height that counts for shear"), at.h_o
        )
        self.depths = at.tee_depths(self.h_o, "s")
        self.phi = where(self.composite, 0.85, 0.9).named("φ", "", "Resistance factor")

    def _bar(self, flat: Flat) -> Term:
        return where(self.barred, flat.area, 0)

    @cached_property
    def slab_depth(self) -> Term:
        slab = self.slab
        return where(slab.ribs_along, (slab.h_s + slab.h_c) / 2, slab.h_c).named(
            "t_e", "mm", "Depth of slab that counts"
        )

    @cached_property
    def slab_force(self) -> Term:
        return minimum(self.slab.stress * self.slab.width * self.slab_depth, self.slab.connection)

    @cached_property
    def moment(self) -> Term:
        """M_m: the plastic moment of the net section, with any bars at the edges of the opening."""
        at, whole = self.at, Layers(self.at.beams)
        bars = [np.where(self.barred, flat.area.value, 0.0) for flat in (at.top_flat, at.bottom_flat)]
        net = Layers(at.beams, (at.top_depth.value, at.bottom_depth.value)).with_bars(*bars)
        f_y = at.top.f_y
        z = given("Z", whole.plastic_moment / f_y.value, "cm³", "Plastic modulus of the solid section")
        plain = f_y * (z - at.h_o * at.top.t_w * (at.h_o / 4 + where(at.centred, 0, abs(at.e))))
        other = f_y * minimum(given("Z_o", net.plastic_moment / f_y.value, "cm³", "That of the net section"), z)
        moment = where(at.symmetric & ~self.barred, plain, other)
        if self.composite.any():
            force = self.slab_force.named("C", "kN", "Force that the slab can take")
            solid = with_slab(whole, self.slab, force, ",g").named("M_pc", "kNm", "Plastic moment with no opening")
            moment = where(self.composite, minimum(with_slab(net, self.slab, force), solid), moment)
        return (self.phi * moment.named("M_m", "kNm", "Nominal strength in bending")).named(
            "φM_m", "kNm", "Design strength in bending"
        )

    def _steel_tee(self, half: Half, s: Term, flat: Flat) -> tuple[Term, Term, Term]:
        """V_p, ν, and the moment of the force in its bar."""
        plastic = half.name_it(half.f_y * half.t_w * s / ROOT_3, "V_p", "kN", "Plastic shear")
        nu = half.name_it(self.a_o / (s - where(self.barred, flat.area / (2 * half.b), 0)), "ν", "", "Aspect ratio")
        force = half.name_it(
            half.f_y * minimum(flat.area, half.t_w * self.a_o / (2 * ROOT_3)), "P_r", "kN", "Force in the bar"
        )
        return plastic, nu, where(self.barred, 2 * force * flat.depth, 0)

    def _tee_shear(self, half: Half, s: Term, flat: Flat) -> Term:
        plastic, nu, of_bar = self._steel_tee(half, s, flat)
        mu = where(self.barred, half.name_it(of_bar / (plastic * s), "μ", "", "Share of the bar"), 0)
        alpha = half.name_it(minimum((sqrt(6) + mu) / (nu + ROOT_3), 1), "α_v", "", "Share of its plastic shear")
        return half.name_it(alpha * plastic, "V_m", "kN", "Nominal strength in shear")

    def _of_slab(self, most: Term, mark: str) -> Term:
        """The moment of the forces in the slab at the two ends, given the most that the steel can balance."""
        slab, block = self.slab, 2 * self.slab.stress * self.slab.width
        high = minimum(self.slab_force, most).named("P_ch" + mark, "kN", "Force in the slab at the high-moment end")
        centre, half = self.at.holes.x, self.a_o.value / 2
        studs = given(
            "N_oQ_n",
            slab.studs.between(slab.source, centre - half, centre + half),
            "kN",
            "Strength of the studs over it",
        )
        low = maximum(high - studs, 0).named("P_cl" + mark, "kN", "That at the low-moment end")
        ribs = given("k_r", slab.rib_share, "", "Width of a rib over its pitch")
        arm = where(slab.ribs_along, low / (block * ribs), slab.h_s - slab.h_c + low / block)
        d_h = (slab.h_s - high / block).named("d_h" + mark, "mm", "Height of the first above the flange")
        return high * d_h - low * arm.named("d_l" + mark, "mm", "Height of the second")

    @cached_property
    def _composite_tee(self) -> tuple[Term, Term]:
        """V_mt, and what the slab adds to the cap on the whole."""
        half, s, flat, slab = self.at.top, self.depths[0], self.at.top_flat, self.slab
        plastic, nu, of_bar = self._steel_tee(half, s, flat)
        flange = half.t_f * (half.b - half.t_w) + self._bar(flat)
        first, second = (
            half.name_it(
                (of_bar + self._of_slab(half.f_y * area, mark)) / (plastic * s),
                "μ" + mark,
                "",
                "Share of the slab and bar",
            )
            for area, mark in ((flange + half.t_w * s, ""), (flange, ",2"))
        )
        alpha = half.name_it((sqrt(6) + first) / (nu + ROOT_3), "α_v", "", "Share of its plastic shear")
        concrete = (0.11 * sqrt(slab.strength * ONE_KSI) * 3 * slab.h_s * self.slab_depth).named(
            "V_c", "kN", "Shear that the slab can carry"
        )
        strength = minimum(plastic * where(alpha <= 1, alpha, maximum(second / nu, 1)), plastic + concrete)
        added = minimum(maximum(plastic * (where(alpha <= 1, first, second) / nu - 1), 0), concrete)
        return half.name_it(strength, "V_m", "kN", "Nominal strength in shear"), added

    @cached_property
    def web_slenderness(self) -> Term:
        return (self.at.h_w / self.at.t_w).named("λ_w", "", "Slenderness of the web")

    @cached_property
    def stocky(self) -> Mask:
        return self.web_slenderness.value <= over_root(420, self.at.f_y).value

    @cached_property
    def plastic_shear(self) -> Term:
        return (self.at.web_strength * self.at.h / ROOT_3).named("V_p", "kN", "Plastic shear of the solid web")

    @cached_property
    def _shears(self) -> tuple[Term, Term]:
        """What the Tees carry, and the most that the web allows."""
        at = self.at
        top, bottom = (
            self._tee_shear(half, s, flat) for (half, _, flat), s in zip(at.halves, self.depths, strict=True)
        )
        tees, added = at.twice(top, bottom), 0
        if self.composite.any():
            with_concrete, added = self._composite_tee
            tees, added = where(self.composite, with_concrete + bottom, tees), where(self.composite, added, 0)
        stocky = self.web_slenderness <= over_root(420, at.f_y)
        most = where(stocky, 2 * self.plastic_shear / 3 + added, 0.45 * self.plastic_shear)
        return tees, most.named("V_max", "kN", "The most that the web allows")

    @cached_property
    def shear(self) -> Term:
        nominal = minimum(*self._shears).named("V_m", "kN", "Nominal strength in shear")
        return (self.phi * nominal).named("φV_m", "kN", "Design strength in shear")

    def strengths(self, applies: Mask) -> Iterator[Finding]:
        at, (tees, most) = self.at, self._shears
        cubes = (at.moment / self.moment.quoted()) ** 3 + (at.shear / self.shear.quoted()) ** 3
        in_bending = self.composite | self.barred | ~at.symmetric
        in_shear = self.composite | (tees.value > most.value)
        for id, effect, resistance, recalled in (
            ("bending", at.moment, self.moment, in_bending),
            ("shear", at.shear, self.shear, in_shear),
            ("interaction", power(cubes, THIRD).named("R", "", "Interaction"), ONE, in_bending | in_shear),
        ):
            yield Finding(_READ[id], at.rows, effect, resistance, applies & ~recalled)
            yield Finding(_RECALLED[id], at.rows, effect, resistance, applies & recalled)
        yield self._strut(applies)

    def _strut(self, applies: Mask) -> Finding:
        """The compressed Tee of a steel beam, as a pinned column as long as the opening."""
        at = self.at
        tees = [
            Tee(half, depth, half.t_w, Flat(self.barred, flat.area, flat.depth, self.barred))
            for (half, _, flat), depth in zip(at.halves, self.depths, strict=True)
        ]
        strengths = []
        for tee in tees:
            member = Member(tee, self.a_o)
            elastic = tee.half.name_it(
                member.euler(minimum(tee.inertia, member.sideways_inertia)), "F_e", "MPa", "Euler stress"
            )
            strengths.append(0.9 * critical_stress(tee.half.f_y, elastic) * tee.area)
        force = (at.moment / at.lever(tees[0].centroid, tees[1].centroid)).named("P_u", "kN", "Force in the Tee")
        long = self.a_o.value > 4 * np.where(at.sagging, self.depths[0].value, self.depths[1].value)
        needed = np.where(self.barred, at.moment.value > 20 * at.shear.value * at.h.value, long)
        strength = where(at.sagging, *strengths).named("φP_n", "kN", "Its design strength")
        return Finding(_STRUT, at.rows, force, strength, applies & needed & ~self.composite)
