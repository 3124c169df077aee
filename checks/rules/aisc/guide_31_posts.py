"""Design Guide 31: the posts of a cellular or castellated beam, and the proportions that its curves hold for."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...formulas.arrays import Index, Mask
from ...formulas.finding import NONE, Basis, Finding
from ...formulas.working import Term, given, minimum, power, where
from ..mechanics.posts import Ends
from ..mechanics.steelwork import Half
from .guide_31 import InRow
from .openings import Layout
from .sources import GUIDE_31, IN_EXAMPLES, Source, phi

_SHEAR = IN_EXAMPLES.strength("post_shear", "Shear in the web post")
_BUCKLING = IN_EXAMPLES.strength("post_buckling", "Buckling of the web post")
_OTHER_ANGLES = Source(f"{GUIDE_31}, as a third party's summary gives it", Basis.SECOND_HAND).strength(
    _BUCKLING.id, _BUCKLING.title
)
_HALF_POST = Source("Derived: the guide leaves the end post to the connection", Basis.DERIVED)
_END_SHEAR = _HALF_POST.strength("end_post_shear", "Shear in the end post")
_END_WIDTH = _HALF_POST.caution(
    "end_post",
    "Width of the end post",
    "The end post beside {opening} is {resistance} wide, less than the {effect} of the examples of Design Guide 31. It "
    "holds only if the connection stiffens it.",
)
_CELLULAR = IN_EXAMPLES.caution(
    "proportions",
    "Proportions of the cellular post",
    "The post{place} is outside the fit of Design Guide 31, which needs a pitch of 1.08 to 1.5 diameters, a depth of "
    "1.25 to 1.75 diameters, and a diameter of at most 110 web thicknesses.",
)
_CASTELLATED = IN_EXAMPLES.caution(
    "proportions",
    "Proportions of the castellated post",
    "The post{place} is outside the curves of Design Guide 31, which need sides at 43° to 62°, and a post about as "
    "wide as the top of the opening, at least an eighth of its height and at most 30 web thicknesses.",
)


class RowPosts:
    def __init__(self, guide: InRow, layout: Layout) -> None:
        self.guide, self.layout, self.posts = guide, layout, layout.posts
        holes = self.posts.first
        self.round, self.top = holes.rounded, holes.widths[:, -1] * holes.length
        self.run = given("b", (holes.length - self.top) / 2, "mm", "Run of a sloping side")
        self.angle = given("θ", np.degrees(np.arctan2(holes.height / 2, self.run.value)), "°", "Its angle")

    @cached_property
    def force(self) -> Term:
        """A part load is another for each opening, so there the force comes from the shear at the post."""
        at, posts = self.guide.at, self.posts
        tension = self.guide.forces[1].value * np.where(at.sagging, 1, -1)
        first, second = (
            given(f"T_{n}", tension[site], "kN", f"Tension in the bottom Tee at the {name} opening")
            for n, name, site in ((1, "first", posts.left), (2, "second", posts.right))
        )
        arms = np.where(np.abs(tension) > 1, at.moment.value / np.abs(tension), self.guide.lever.value)
        lever = given(
            "z", np.minimum(arms[posts.left], arms[posts.right]), "mm", "Moment over the force in the bottom Tee"
        )
        force = where(at.partial[posts.left], posts.shear * posts.s / lever, abs(second - first))
        return force.named("V_h", "kN", "Horizontal shear in the post")

    def _cellular(self, half: Half) -> Term:
        posts = self.posts
        x, s = half.name_it(posts.h_1 / half.t_w, "x", "", "Diameter over the web"), posts.s / posts.h_1
        c_1 = half.name_it(5.097 + 0.1464 * x - 0.00174 * x**2, "C_1", "", "Constant")
        c_2 = half.name_it(1.441 + 0.0625 * x - 0.000683 * x**2, "C_2", "", "Constant")
        c_3 = half.name_it(3.645 + 0.0853 * x - 0.00108 * x**2, "C_3", "", "Constant")
        elastic = half.name_it(
            half.f_y * half.t_w * (posts.s - 0.436 * posts.h_1) ** 2 / 6, "M_e", "kNm", "Elastic moment"
        )
        return (
            phi(0.9) * half.name_it(c_1 * s - c_2 * s**2 - c_3, "r", "", "Share of it that the post reaches") * elastic
        )

    def _castellated(self, half: Half) -> Term:
        posts = self.posts
        x = (posts.h_1 / posts.s_o).named("x", "", "Height of the opening over the width of the post")
        ratio = half.name_it(posts.s_o / half.t_w, "e/t_w", "", "Width of the post over the web")
        shallow = (
            0.351 - 0.051 * x + 0.0026 * x**2,
            3.276 - 1.208 * x + 0.154 * x**2 - 0.0067 * x**3,
            0.952 - 0.30 * x + 0.0319 * x**2 - 0.0011 * x**3,
        )
        steep = 0.587 * power(0.917, x), 1.96 * power(0.699, x), 2.55 * power(0.574, x)
        at_45, at_60 = (
            half.name_it(_between(curves, most, ratio), f"r_{angle}", "", f"Share at {angle}°")
            for curves, most, angle in ((shallow, 0.26, 45), (steep, 0.493, 60))
        )
        angle = self.angle
        share = where(angle > 58, at_60, where(angle <= 47, at_45, at_45 + (at_60 - at_45) * (angle - 45) / 15))
        factor = minimum(0.6 + 0.3 * abs(angle - 52.5) / 5.5, 0.9).named("φ", "", "Resistance factor")
        plastic = half.name_it(
            0.25 * half.f_y * half.t_w * (posts.s_o + 2 * self.run) ** 2, "M_p", "kNm", "Plastic moment"
        )
        return factor * half.name_it(share, "r", "", "Share of it that the post reaches") * plastic

    @cached_property
    def covered(self) -> Mask:
        posts = self.posts
        width, height, web = posts.s_o.value, posts.h_1.value, np.minimum(posts.top.t_w.value, posts.bottom.t_w.value)
        depth, angle = posts.h.value / height, self.angle.value
        cellular = (width >= 0.08 * height - 0.5) & (depth >= 1.249) & (depth <= 1.751) & (height <= 110 * web)
        regular = np.abs(width - self.top) <= 0.15 * self.top
        return np.where(
            self.round, cellular, regular & (angle >= 43) & (angle <= 62) & (height <= 8 * width) & (width <= 30 * web)
        )

    @property
    def sites_outside(self) -> Index:
        """Those beside a post that the guide does not cover."""
        outside = self.layout.close & ~self.covered
        return np.append(self.posts.left[outside], self.posts.right[outside])

    def strengths(self) -> Iterator[Finding]:
        posts, force = self.posts, self.force
        strength = (0.6 * posts.s_o * posts.web_strength).named("φV_n", "kN", "Design strength")
        yield Finding(_SHEAR, posts.rows, force, strength, self.layout.of_row)
        halves = [
            where(self.round, self._cellular(half), self._castellated(half)) for half in (posts.top, posts.bottom)
        ]
        strength = posts.either(halves[0], minimum(*halves)).named("φM_n", "kNm", "Design strength of the weaker half")
        moment = (where(self.round, 0.45, 0.5) * posts.h_1 * force).named("M_u", "kNm", "Moment in the post")
        applies, read = self.layout.close & self.covered, self.round | (self.angle.value > 58)
        yield Finding(_BUCKLING, posts.rows, moment, strength, applies & read)
        yield Finding(_OTHER_ANGLES, posts.rows, moment, strength, applies & ~read)

    def cautions(self) -> Iterator[Finding]:
        outside, flag = self.layout.close & ~self.covered, given("outside", 1.0, "", "1 outside them")
        yield Finding(_CELLULAR, self.posts.rows, flag, NONE, outside & self.round)
        yield Finding(_CASTELLATED, self.posts.rows, flag, NONE, outside & ~self.round)

    @cached_property
    def end_posts(self) -> tuple[Finding, Finding]:
        """The check, and the caution. The examples of the guide have end posts as wide as their other posts."""
        at, posts, close = self.guide.at, self.posts, self.layout.close
        ends, widths = Ends(at), np.zeros(len(at.hole))
        for site in (posts.left, posts.right):
            np.maximum.at(widths, site[close], posts.s_o.value[close])
        lever, applies = self.guide.lever.quoted(ends.site), self.layout.in_row[ends.site] & ends.close
        force = (at.shear.quoted(ends.site) * (ends.s_e + at.a_o.quoted(ends.site) / 2) / lever).named(
            "V_h", "kN", "Horizontal shear in the end post"
        )
        strength = (0.6 * ends.s_e * ends.web_strength).named("φV_n", "kN", "Design strength")
        least = given("min", widths[ends.site], "mm", "Width of the post beside it")
        return Finding(_END_SHEAR, ends.rows, force, strength, applies), Finding(
            _END_WIDTH, ends.rows, least, ends.s_e.named("e_e", "mm", "Its width"), applies
        )


def _between(curves: tuple[Term, Term, Term], most: float, ratio: Term) -> Term:
    """The curves are for e/t_w of 10, 20 and 30. Each is capped first, and none may exceed the first (derived)."""
    first, second, third = (minimum(curve, most) for curve in curves)
    between = where(
        ratio <= 20, first + (second - first) * (ratio - 10) / 10, second + (third - second) * (ratio - 20) / 10
    )
    return where(ratio <= 10, first, minimum(first, between))
