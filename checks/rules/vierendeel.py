"""Vierendeel bending: the Tees carry the shear across an opening by bending in double curvature."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Mask, spread
from ..formulas.clauses import cite, rule
from ..formulas.finding import Finding
from ..formulas.working import Term, given, maximum, minimum, sqrt, where
from ..model.opening import LEVELS
from .sites import Sites
from .steelwork import Flat, Half
from .tee import Tee, outstand, thinned

# The plastic modulus of a Tee is about this many times its elastic one. It only picks between two sound choices.
_SHAPE_FACTOR = 1.8


@dataclass(frozen=True)
class Classified:
    """The depth of a Tee that counts, whether it may turn plastic, and the deepest it could be in each class."""

    depth: Term
    whole_depth: Term
    plastic: Mask
    slender: Mask
    class_2_depth: Term
    class_3_depth: Term
    number: Term


def classify(sites: Sites, half: Half, depth: Term, judged: Term, flat: Flat) -> Classified:
    """The class of a stem of depth `judged`, one step better over a short opening. EN 1993-1-13 (7.3) and (7.4)."""
    c, a_eff, root = outstand(half, judged), sites.a_eff, half.t_f + half.r
    unit = half.name_it(half.eps * half.t_w, "εt_w", "mm", "Unit of slenderness")

    def raised(limit: float, short: float) -> Term:
        longest = limit * unit / sqrt(1 - (short * unit / a_eff) ** 2)
        return where(a_eff <= short * unit, sites.h, longest)

    as_2 = half.name_it(raised(10, 32), "c_2", "mm", "Longest class 3 outstand that counts as class 2")
    as_3 = half.name_it(raised(14, 36), "c_3", "mm", "Longest class 4 outstand that counts as class 3")
    stem = where(c <= 10 * unit, 2, where(c <= 14 * unit, where(c <= as_2, 2, 3), where(c <= as_3, 3, 4)))
    stem = where(flat.present, where(flat.plastic, 2, 3), stem)
    held = sites.composite & (half is sites.top)
    number = where(held, stem, where(half.flange_slenderness <= 10, stem, maximum(stem, 3)))
    number = half.name_it(number, "class", "", "Class for Vierendeel bending (2 stands for 1 or 2)")
    slender = number > 3
    counted = half.name_it(where(slender, root + 14 * unit, depth), "h_T,eff", "mm", "Depth that counts")
    limits = root + minimum(as_2, 14 * unit), root + as_3
    return Classified(counted, depth, number.value <= 2, slender.value, *limits, number)


def deepened(half: Half, centre: Classified, depth: Term, flat: Flat) -> Classified:
    """A deeper cut through the same Tee. It keeps the class at the centre, as deep as that class allows (derived)."""
    as_2, as_3 = minimum(depth, centre.class_2_depth), minimum(depth, centre.class_3_depth)
    plastic = centre.plastic & (flat.present | (_SHAPE_FACTOR * as_2.value**2 >= as_3.value**2))
    counted = where(flat.present, depth, where(plastic, as_2, where(centre.slender, centre.depth, as_3)))
    return replace(centre, depth=half.name_it(counted, "h_T,cut", "mm", "Depth that counts"), plastic=plastic)


@dataclass(frozen=True)
class Bent:
    """A Tee with its axial force, and the moment that it can take with and without it."""

    tee: Tee
    force: Term
    moment: Term
    reduced: Term


class Pair(NamedTuple):
    """Something of the top Tee, and the same of the bottom one."""

    top: Term
    bottom: Term


class Tees(NamedTuple):
    """Both Tees under their axial forces, and what the studs over the opening add to their moments."""

    top: Bent
    bottom: Bent
    local: Term


class Vierendeel:
    """The two Tees across a rectangle of a given length. Each step of EN 1993-1-13 8.4 is a property."""

    def __init__(self, sites: Sites, length: Term, top: Classified, bottom: Classified) -> None:
        self.sites, self.length, self.classes = sites, length, (top, bottom)
        self.twins = sites.twins & ~sites.composite

    @cached_property
    def tees(self) -> Tees:
        """With their whole webs."""
        return self._bend(Pair(self.sites.top.t_w, self.sites.bottom.t_w), "")

    @cached_property
    def shear_resistances(self) -> Pair:
        """The slab counts with the top Tee."""
        sites = self.sites
        upper, lower = (resistance.quoted() for resistance in sites.tee_shear_resistances)
        return Pair(upper + where(sites.composite, sites.slab.shear_resistance, 0), lower)

    @cached_property
    def shears(self) -> Pair:
        """Unequal Tees share the shear by their moment resistances, each within its shear resistance."""
        shear, (top, bottom, local), (upper, lower) = self.sites.shear, self.tees, self.shear_resistances
        total = top.reduced + bottom.reduced + local / 2
        share = shear * where(total.value > 0, bottom.reduced / total, lower / (upper + lower))
        bounded = minimum(maximum(share, shear - upper), lower)
        bounded = where(self.sites.shear_use.value < 1, bounded, shear * lower / (upper + lower))
        below = where(self.twins, shear / 2, bounded).named("V_b", "kN", "Shear in the bottom Tee")
        above = where(self.twins, shear / 2, shear - below)
        return Pair(above.named("V_t", "kN", "Shear in the top Tee, with the slab if it acts"), below)

    @cached_property
    def shear_uses(self) -> Pair:
        """Each Tee's shear over its resistance, and never less than that of the whole section."""
        sites = self.sites
        top, bottom = (
            where(
                self.twins,
                sites.shear_use,
                half.name_it(maximum(shear / most, sites.shear_use), "μ", "", "Use in shear"),
            )
            for half, shear, most in zip((sites.top, sites.bottom), self.shears, self.shear_resistances, strict=True)
        )
        return Pair(top, bottom)

    @cached_property
    def webs(self) -> Pair:
        """The thickness of each stem that shear leaves for bending."""
        return Pair(thinned(self.sites.top, self.shear_uses.top), thinned(self.sites.bottom, self.shear_uses.bottom))

    @cached_property
    def moments(self) -> Pair:
        """The moment that each Tee resists, with its axial force and its shear."""
        top, bottom, _ = self.tees
        high = (self.shear_uses.top.value > 0.5) | (self.shear_uses.bottom.value > 0.5)
        if not high.any():
            return Pair(top.reduced, bottom.reduced)
        thin = self._bend(self.webs, ",V")
        return Pair(where(high, thin.top.reduced, top.reduced), where(high, thin.bottom.reduced, bottom.reduced))

    @cached_property
    def capacities(self) -> Pair:
        """The Vierendeel moment that each Tee could carry alone: a hinge at each end, or else its shear."""
        (top, bottom), (upper, lower) = self.moments, self.shear_resistances
        return Pair(minimum(2 * top + self.tees.local, upper * self.length), minimum(2 * bottom, lower * self.length))

    @cached_property
    def effect(self) -> Term:
        return (self.sites.shear * self.length).named("M_v,Ed", "kNm", "Vierendeel moment")

    @cached_property
    def resistance(self) -> Term:
        """EN 1993-1-13 (8.9) and (8.10)."""
        both = where(self.twins, 4 * self.moments.top, self.capacities.top + self.capacities.bottom)
        return both.named("M_v,Rd", "kNm", "Vierendeel resistance")

    @classmethod
    def at(cls, sites: Sites) -> "Vierendeel":
        """Across the equivalent rectangle."""
        top, bottom = sites.tee_depths(sites.h_eq, "h_T,eq")
        # The corner radius proposal classifies at the true height.
        judged = where(sites.cornered, sites.top_depth, top), where(sites.cornered, sites.bottom_depth, bottom)
        return cls(
            sites,
            sites.a_eq,
            classify(sites, sites.top, top, judged[0], sites.top_flat),
            classify(sites, sites.bottom, bottom, judged[1], sites.bottom_flat),
        )

    @property
    def also(self) -> tuple[Term, ...]:
        top, bottom = self.classes
        upper, lower = self.shear_uses
        return top.number, where(self.twins, top.number, bottom.number), upper, where(self.twins, upper, lower)

    def _bend(self, webs: Pair, mark: str) -> Tees:
        sites, (upper, lower) = self.sites, self.classes
        top = Tee(sites.top, upper.depth, webs.top, sites.top_flat, mark)
        bottom = Tee(sites.bottom, lower.depth, webs.bottom, sites.bottom_flat, mark)
        h_eff = sites.lever(top.centroid, bottom.centroid, "h_eff" + mark)
        forces, local = Pair(sites.moment / h_eff, sites.moment / h_eff), where(sites.composite, 0, 0)
        if sites.composite.any():
            offset = sites.slab.offset(top.centroid)
            forces = self._with_slab(h_eff, offset, mark)
            local = where(
                sites.composite, sites.slab.local_moment(self.length, sites.top_depth, offset, sites.stiffened), 0
            )
        # An axial force in the beam is added to both Tees, whichever way it acts.
        area = top.area + bottom.area
        in_top = forces.top + where(sites.has_axial, sites.axial * top.area / area, 0)
        in_bottom = forces.bottom + where(sites.has_axial, sites.axial * bottom.area / area, 0)
        return Tees(self._bent(top, upper, in_top), self._bent(bottom, lower, in_bottom), local)

    def _with_slab(self, h_eff: Term, offset: Term, mark: str) -> Pair:
        """The Tees' forces when the slab takes its own first. EUR 21345 5.4, step 5."""
        sites, slab = self.sites, self.sites.slab
        # P355's least moment belongs further in, where there are more studs than there are here (derived).
        moment, steel = sites.actual_moment, sites.moment / h_eff
        in_slab = minimum(slab.force, moment / (h_eff + offset)).named("N_c,Ed" + mark, "kN", "Force in the slab")
        tension = (moment - in_slab * offset) / h_eff
        rest = where(in_slab.value < slab.force.value, 0, tension - in_slab)
        return Pair(where(sites.composite, rest, steel), where(sites.composite, tension, steel))

    def _bent(self, tee: Tee, classified: Classified, force: Term) -> Bent:
        """EN 1993-1-13 (8.11) and (8.12). A stiffened Tee loses its resistance linearly, P355 (60)."""
        half, mark, gamma = tee.half, tee.mark, self.sites.gamma_0
        force = half.name_it(force, "N_Ed" + mark, "kN", "Axial force")
        n = half.name_it(force / tee.axial_resistance(gamma), "n" + mark, "", "Use in axial force")
        modulus = where(classified.plastic, tee.plastic_modulus, tee.elastic_modulus)
        moment = half.name_it(modulus * half.f_y / gamma, "M_Rd" + mark, "kNm", "Bending resistance")
        reduced = where(n.value < 1, moment * where(classified.plastic & ~tee.flat.present, 1 - n**2, 1 - n), 0)
        if self.sites.batch.options.research.class_4_plastic:
            # One end of a slender stem is stretched, so it can turn plastic over its whole depth.
            whole = Tee(half, classified.whole_depth, tee.web, tee.flat, mark + ",pl")
            use = force / whole.axial_resistance(gamma)
            stretched = whole.plastic_modulus * half.f_y / gamma * maximum(1 - use**2, 0)
            proposed = classified.slender & (half.flange_slenderness.value <= 10) & (n.value < 1)
            reduced = where(proposed, (reduced + stretched) / 2, reduced)
        return Bent(tee, force, moment, half.name_it(reduced, "M_N,Rd" + mark, "kNm", "The same, with its axial force"))


def vierendeel(across: Vierendeel, skipped: Mask) -> Iterator[Finding]:
    """EN 1993-1-13 (8.9) and (8.10), for the shapes that have an equivalent rectangle."""
    sites = across.sites
    top, bottom = across.classes
    research = sites.cornered | ((top.slender | bottom.slender) & sites.batch.options.research.class_4_plastic)
    rules = [(cited, applies & ~research) for cited, applies in cite("vierendeel", sites.method, sites.composite)]
    for cited, applies in (*rules, (rule("vierendeel_research"), research)):
        yield Finding(cited, sites.rows, across.effect, across.resistance, applies & ~skipped, across.also)


def cuts_along_outline(sites: Sites) -> Vierendeel:
    """Hexagonal and sinusoidal openings (derived): each level of the outline is a rectangle of its own."""
    site, level = spread(np.where(sites.holes.tapered, len(LEVELS), 0))
    cuts = sites.take(site)
    holes = cuts.holes
    widths = np.maximum(holes.widths[np.arange(len(site)), level] * holes.length, 1.0)
    length = given("a_cut", widths, "mm", "Length of the opening at the level that governs")
    height = given("h_cut", np.array(LEVELS)[level] * holes.height, "mm", "Height of the opening at that cut")
    halves = (cuts.top, cuts.top_depth, cuts.top_flat), (cuts.bottom, cuts.bottom_depth, cuts.bottom_flat)
    top, bottom = (
        deepened(half, classify(cuts, half, centre, centre, flat), depth, flat)
        for (half, centre, flat), depth in zip(halves, cuts.tee_depths(height, "h_T,x"), strict=True)
    )
    return Vierendeel(cuts, length, top, bottom)
