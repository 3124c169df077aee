"""Design Guide 31: the Tees of a cellular or castellated beam, in steel or composite."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...formulas.arrays import Mask
from ...formulas.finding import ONE, Finding
from ...formulas.working import Term, given, maximum, minimum, sqrt, where
from .openings import Openings
from .sources import IN_EXAMPLES, ONE_KSI, Source, phi
from .tees import Member, plain_tee

_SOUND = Source(f"{IN_EXAMPLES.clause}, with its flexural-torsional buckling corrected", IN_EXAMPLES.basis)
_VIERENDEEL = _SOUND.strength("vierendeel", "Vierendeel bending")
_SHEAR = IN_EXAMPLES.strength("shear", "Shear through the opening")


class InRow:
    """Bars are not counted. A circle's critical section is 0.225 of its diameter from its centre."""

    def __init__(self, at: Openings) -> None:
        self.at, self.slab, self.composite, round_ = at, at.slab, at.composite, at.rounded
        flat = given(
            "e",
            np.maximum(at.holes.widths[:, -1] * at.holes.length, 1.0),
            "mm",
            "Length of the level top of the opening",
        )
        self.length = where(round_, at.h_o / 2, flat).named("L", "mm", "Length of the Tee")
        depths = [
            where(round_, half.name_it(depth + 0.0535 * at.h_o, "d_t", "mm", "Depth at the critical section"), depth)
            for half, depth, _ in at.halves
        ]
        self.top, self.bottom = (
            Member(plain_tee(half, depth), self.length) for (half, _, _), depth in zip(at.halves, depths, strict=True)
        )
        self.lever = at.lever(self.top.tee.centroid, self.bottom.tee.centroid, "d_effec")

    @cached_property
    def forces(self) -> tuple[Term, Term]:
        """In the top Tee and in the bottom one."""
        at, slab = self.at, self.slab
        steel = at.moment / self.lever
        top = bottom = steel
        if self.composite.any():
            x, block = at.holes.x, slab.stress * slab.width
            studs = np.minimum(
                slab.studs.spread_between(slab.source, slab.low, x),
                slab.studs.spread_between(slab.source, x, slab.high),
            )
            studs = np.where(slab.beams.slab_supposed, slab.anchored, studs)
            most = minimum(given("qX", studs, "kN", "Strength of the studs from the nearer support"), block * slab.h_c)
            depth = (at.h - self.bottom.tee.centroid + slab.h_s).named(
                "d_c", "mm", "From the bottom Tee's centroid to the top of the slab"
            )
            # The root of T = M / (d_c − a / 2), which the guide finds by iteration.
            full = 2 * at.moment / (depth + sqrt(maximum(depth**2 - 2 * at.moment / block, 0)))
            full = full.named("T", "kN", "Tension if the slab took all of the compression")
            left = where(full <= most, 0, steel * (1 - most / full)).named("T_o", "kN", "Compression in the top Tee")
            top, bottom = (
                where(self.composite, left, steel),
                where(self.composite, where(full <= most, full, most + left), steel),
            )
        return at.top.name_it(top, "P_r", "kN", "Axial force"), at.bottom.name_it(bottom, "P_r", "kN", "Axial force")

    @cached_property
    def net_shear(self) -> Term:
        if not self.composite.any():
            return self.at.shear
        slab = self.slab
        concrete = (4 * sqrt(slab.strength * ONE_KSI / 1000) * 3 * slab.h_s * slab.h_c).named(
            "V_nc", "kN", "Nominal shear strength of the slab"
        )
        left = maximum(self.at.shear - 0.75 * concrete, 0).named("V_net", "kN", "Shear left for the Tees")
        return where(self.composite, left, self.at.shear)

    def _use(self, member: Member, force: Term, pressed: Mask) -> tuple[Term, Term]:
        """The interaction of AISC 360, and the same with flexural buckling alone, as the guide's table has it."""
        tee, half, factor = member.tee, member.tee.half, phi(0.9)
        moment = self.net_shear * tee.area / self.at.twice(self.top.tee.area, self.bottom.tee.area) * self.length / 2
        m = half.name_it(
            half.name_it(moment, "M_vr", "kNm", "Vierendeel moment") / (factor * member.moment),
            "m",
            "",
            "Use in bending",
        )
        uses = []
        for elastic, mark, meaning in (
            (minimum(member.flexural, member.twisting), "", "Interaction"),
            (member.flexural, ",f", "The same with no twisting, which does not count"),
        ):
            strength = where(pressed & (force.value > 0), member.compression(elastic, mark), half.f_y * tee.area)
            p = half.name_it(force / (factor * strength), "p" + mark, "", "Use in axial force")
            uses.append(half.name_it(where(p > 0.2, p + 8 * m / 9, p / 2 + m), "U" + mark, "", meaning))
        return uses[0], uses[1]

    def strengths(self, applies: Mask) -> Iterator[Finding]:
        at, members = self.at, (self.top, self.bottom)
        pressed = at.sagging, ~at.sagging
        (top, as_table), (bottom, below) = (
            self._use(*each) for each in zip(members, self.forces, pressed, strict=True)
        )
        effect, also = maximum(top, bottom).named("U", "", "The more used Tee"), (where(at.sagging, as_table, below),)
        yield Finding(_VIERENDEEL, at.rows, effect, ONE, applies, also)

        upper, lower = (Member(plain_tee(half, depth, ",o"), self.length) for half, depth, _ in at.halves)
        area = upper.tee.area + lower.tee.area
        unequal = minimum(upper.shear * area / upper.tee.area, lower.shear * area / lower.tee.area)
        strength = where(at.twins, 2 * upper.shear, unequal).named(
            "φV_n", "kN", "Design strength, with each Tee loaded by its area"
        )
        yield Finding(_SHEAR, at.rows, at.shear, strength, applies)
