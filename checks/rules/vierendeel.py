"""Vierendeel bending: the Tees carry the shear across an opening by bending in double curvature."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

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


class Vierendeel:
    """The two Tees across a rectangle of a given length, with the share of the shear that each takes."""

    def __init__(self, sites: Sites, length: Term, top: Classified, bottom: Classified) -> None:
        self.sites, self.length, self.classes = sites, length, (top, bottom)
        self.twins = sites.twins & ~sites.composite
        shear = sites.shear
        upper, lower = (resistance.quoted() for resistance in sites.tee_shear_resistances)

        # Unequal Tees share the shear by their moment resistances, each within its shear resistance.
        self.top, self.bottom, self.local = self._bend(sites.top.t_w, sites.bottom.t_w, "")
        with_slab = upper + where(sites.composite, sites.slab.shear_resistance, 0)
        total = self.top.reduced + self.bottom.reduced + self.local / 2
        share = shear * where(total.value > 0, self.bottom.reduced / total, lower / (with_slab + lower))
        bounded = minimum(maximum(share, shear - with_slab), lower)
        bounded = where(sites.shear_use.value < 1, bounded, shear * lower / (with_slab + lower))
        self.bottom_shear = where(self.twins, shear / 2, bounded).named("V_b", "kN", "Shear in the bottom Tee")
        top_shear = where(self.twins, shear / 2, shear - self.bottom_shear)
        self.top_shear = top_shear.named("V_t", "kN", "Shear in the top Tee, with the slab if it acts")

        own = (sites.top, self.top_shear / with_slab), (sites.bottom, self.bottom_shear / lower)
        uses = [
            where(self.twins, sites.shear_use, half.name_it(maximum(use, sites.shear_use), "μ", "", "Use in shear"))
            for half, use in own
        ]
        self.webs = thinned(sites.top, uses[0]), thinned(sites.bottom, uses[1])
        self.uses = uses[0], where(self.twins, uses[0], uses[1])
        top_moment, bottom_moment = self.top.reduced, self.bottom.reduced
        if (high := (uses[0].value > 0.5) | (uses[1].value > 0.5)).any():
            thin_top, thin_bottom, _ = self._bend(*self.webs, ",V")
            top_moment = where(high, thin_top.reduced, top_moment)
            bottom_moment = where(high, thin_bottom.reduced, bottom_moment)
        self.top_moment, self.bottom_moment = top_moment, bottom_moment

        # The shear that each Tee could carry alone.
        self.top_capacity = minimum(2 * top_moment + self.local, with_slab * length) / length
        self.bottom_capacity = minimum(2 * bottom_moment, lower * length) / length
        unequal = minimum(2 * top_moment + self.local, with_slab * length) + minimum(2 * bottom_moment, lower * length)
        self.effect = (shear * length).named("M_v,Ed", "kNm", "Vierendeel moment")
        self.resistance = where(self.twins, 4 * top_moment, unequal).named("M_v,Rd", "kNm", "Vierendeel resistance")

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
        return top.number, where(self.twins, top.number, bottom.number), *self.uses

    def _bend(self, top_web: Term, bottom_web: Term, mark: str) -> tuple[Bent, Bent, Term]:
        sites, slab, composite = self.sites, self.sites.slab, self.sites.composite
        top = Tee(sites.top, self.classes[0].depth, top_web, sites.top_flat, mark)
        bottom = Tee(sites.bottom, self.classes[1].depth, bottom_web, sites.bottom_flat, mark)
        h_eff = sites.lever(top.centroid, bottom.centroid, "h_eff" + mark)
        upper = lower = sites.moment / h_eff
        local = where(composite, 0, 0)
        if composite.any():
            d = slab.offset(top.centroid)
            # P355's least moment belongs further in, where there are more studs than there are here (derived).
            moment = sites.actual_moment
            in_slab = minimum(slab.force, moment / (h_eff + d)).named("N_c,Ed" + mark, "kN", "Force in the slab")
            tension = (moment - in_slab * d) / h_eff
            rest = where(in_slab.value < slab.force.value, 0, tension - in_slab)
            upper, lower = where(composite, rest, upper), where(composite, tension, lower)
            local = where(composite, slab.local_moment(self.length, sites.top_depth, d, sites.stiffened), 0)
        # An axial force is added to both Tees, whichever way it acts.
        area = top.area + bottom.area
        upper += where(sites.has_axial, sites.axial * top.area / area, 0)
        lower += where(sites.has_axial, sites.axial * bottom.area / area, 0)
        return self._bent(top, self.classes[0], upper), self._bent(bottom, self.classes[1], lower), local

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
