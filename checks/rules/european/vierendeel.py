"""Vierendeel bending: the Tees carry the shear across an opening by bending in double curvature."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...formulas.arrays import Mask, spread
from ...formulas.clauses import cite, rule
from ...formulas.finding import Finding, Rule
from ...formulas.working import Term, given, maximum, minimum, where
from ...model.opening import LEVELS
from ..mechanics.sites import Sites
from ..mechanics.tee import Tee, thinned
from .spent_tees import steadied
from .tee_classes import Classified, Stem

# 21 √k_σ, with k_σ = 0.57 for a stress that falls from the tip to the root. Second-hand: EN 1993-1-1 Table 5.2.
_BENT_OUTSTAND = 15.85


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

    def __init__(self, sites: Sites, length: Term, classes: Sequence[Classified], net: Term | None = None) -> None:
        """`net` is the bending resistance at the opening."""
        self.sites, self.length, self.classes, self.net = sites, length, classes, net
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
    def _sheared(self) -> tuple[Pair, Pair]:
        """The moment that each Tee resists with its shear: with no axial force, and with it."""
        high = (self.shear_uses.top.value > 0.5) | (self.shear_uses.bottom.value > 0.5)
        pairs = list(zip(self._bend(self.webs, ",V")[:2] if high.any() else self.tees[:2], self.tees[:2], strict=True))
        alone = (where(high, thin.moment, whole.moment) for thin, whole in pairs)
        return Pair(*alone), Pair(*(where(high, thin.reduced, whole.reduced) for thin, whole in pairs))

    @cached_property
    def _as_one_section(self) -> tuple[Mask, Pair]:
        """At a short opening, what the moment leaves of the whole net section may go to Vierendeel bending (derived).

        Any state between two that the section can carry is safe too. The mask says where this is used.
        """
        alone, reduced = self._sheared
        if self.net is None or not (short := self.sites.shortness.value > 0).any():
            return np.zeros(len(self.twins), bool), reduced
        left = maximum(1 - self.sites.moment / self.net, 0).named("k_M", "", "Share of the net section that is left")
        shared = Pair(alone.top * left, alone.bottom * left)
        # A Tee that is exhausted leans on the other, whose own resistance can then no longer be counted on.
        exhausted = (reduced.top.value <= 0) | (reduced.bottom.value <= 0)
        of_tees = reduced.top.value + reduced.bottom.value + self.tees.local.value / 2
        return short & (exhausted | (shared.top.value + shared.bottom.value > of_tees)), shared

    @cached_property
    def moments(self) -> Pair:
        """The moment that each Tee resists, with its axial force and its shear."""
        (as_one, shared), reduced = self._as_one_section, self._sheared[1]
        return Pair(where(as_one, shared.top, reduced.top), where(as_one, shared.bottom, reduced.bottom))

    @property
    def is_derived(self) -> Mask:
        """Where it departs from the letter of the standard."""
        cut = [(c.depth.value < c.whole_depth.value - 1e-6) & (not self.sites.literal) for c in self.classes]
        return cut[0] | cut[1] | self._as_one_section[0]

    @cached_property
    def _with_stretched_ends(self) -> tuple[Mask, Term]:
        """A Tee bends in double curvature, so at one of its ends the tip of its stem is stretched and cannot buckle.

        There a stem that is cut short counts to twice its cut depth, and is plastic (derived). The thesis proposes the
        like, and shell analysis bears it out. The mask says where this is used: not in a tapered opening, whose long
        stems can buckle elastically first.
        """
        sites, reduced, sums, gains = self.sites, self._sheared[1], [], []
        for bent, classified, web, at_cut, most in zip(
            self.tees[:2], self.classes, self.webs, reduced, self.shear_resistances, strict=True
        ):
            half = bent.tee.half
            gains.append(
                (classified.depth.value < classified.whole_depth.value - 1e-6) & (half.flange_slenderness.value <= 10)
            )
            depth = half.name_it(
                minimum(classified.whole_depth, 2 * classified.depth), "h_T,s", "mm", "Depth at the stretched end"
            )
            use = bent.force / (
                bent.tee.axial_resistance(sites.gamma_0) - (half.t_w - web) * bent.tee.stem * half.f_y / sites.gamma_0
            )
            moment = (
                Tee(half, depth, web, bent.tee.flat, ",s").plastic_modulus
                * half.f_y
                / sites.gamma_0
                * maximum(1 - use**2, 0)
            )
            stretched = half.name_it(maximum(moment, at_cut), "M_s,Rd", "kNm", "Resistance at the stretched end")
            local = self.tees.local if half is sites.top else 0
            sums.append(minimum(at_cut + where(gains[-1], stretched, at_cut) + local, most * self.length))
        used = (gains[0] | gains[1]) & (reduced.top.value > 0) & (reduced.bottom.value > 0) & ~sites.holes.tapered
        return used, where(self.twins, 2 * sums[0], sums[0] + sums[1])

    @cached_property
    def capacities(self) -> Pair:
        """The Vierendeel moment that each Tee could carry alone: a hinge at each end, or else its shear."""
        (top, bottom), (upper, lower) = self.moments, self.shear_resistances
        local = where(self._as_one_section[0], 0, self.tees.local)
        return Pair(minimum(2 * top + local, upper * self.length), minimum(2 * bottom, lower * self.length))

    @cached_property
    def effect(self) -> Term:
        return (self.sites.shear * self.length).named("M_v,Ed", "kNm", "Vierendeel moment")

    @cached_property
    def resistance(self) -> Term:
        """EN 1993-1-13 (8.9) and (8.10)."""
        both = where(self.twins, 4 * self.moments.top, self.capacities.top + self.capacities.bottom)
        is_cut = any((c.depth.value < c.whole_depth.value - 1e-6).any() for c in self.classes)
        if is_cut and not (self.sites.literal or self.sites.batch.options.research.class_4_plastic):
            used, more = self._with_stretched_ends
            both = where(used & (more.value > both.value), more, both)
        return both.named("M_v,Rd", "kNm", "Vierendeel resistance")

    def findings(self, cited: Rule, applies: Mask | None = None) -> Iterator[Finding]:
        (top, bottom, _), (upper, lower) = self.tees, self.shear_resistances
        unloaded = minimum(2 * top.moment, upper * self.length) + minimum(2 * bottom.moment, lower * self.length)
        return steadied(Finding(cited, self.sites.rows, self.effect, self.resistance, applies, self.also), unloaded)

    @classmethod
    def at(cls, sites: Sites, net: Term | None = None) -> "Vierendeel":
        """Across the equivalent rectangle."""
        # The corner radius proposal classifies at the true height.
        stems = [
            Stem(sites, half, flat, depth, where(sites.cornered, true, depth))
            for (half, true, flat), depth in zip(sites.halves, sites.tee_depths(sites.h_eq, "h_T,eq"), strict=True)
        ]
        if sites.literal:
            return cls(sites, sites.a_eq, [stem.literal() for stem in stems])
        return cls.better(sites, sites.a_eq, stems, net)

    @classmethod
    def better(cls, sites: Sites, length: Term, stems: Sequence[Stem], net: Term | None) -> "Vierendeel":
        """Each Tee takes the better of its elastic resistance and the plastic one of its stem cut short (derived)."""
        elastic = cls(sites, length, [stem.cut(False) for stem in stems], net)
        if not any(stem.may_be_cut.any() for stem in stems):
            return elastic
        plastic = cls(sites, length, [stem.cut(True) for stem in stems])
        gains = [cut.value > whole.value for cut, whole in zip(plastic._sheared[1], elastic._sheared[1], strict=True)]
        if not any(gain.any() for gain in gains):
            return elastic
        return cls(sites, length, [stem.cut(gain) for stem, gain in zip(stems, gains, strict=True)], net)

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
    research |= sites.sagging & sites.batch.options.research.tension_class
    research |= sites.composite & sites.batch.options.research.clamped_stem
    derived = across.is_derived & ~research
    rules = [
        (cited, applies & ~research & ~derived) for cited, applies in cite("vierendeel", sites.method, sites.composite)
    ]
    for cited, applies in (*rules, (rule("vierendeel_better"), derived), (rule("vierendeel_research"), research)):
        yield from across.findings(cited, applies & ~skipped)


def cuts_along_outline(sites: Sites, net: Term) -> Vierendeel:
    """Hexagonal and sinusoidal openings (derived): each level of the outline is a rectangle of its own.

    A stem that deepens towards the cut buckles as one of its mean depth, between the middle of the opening and there.
    """
    site, level = spread(np.where(sites.holes.tapered, len(LEVELS), 0))
    cuts, each, levels = sites.take(site), np.arange(len(site)), np.array(LEVELS)
    holes = cuts.holes
    share = np.maximum(holes.widths[each, level], 1 / holes.length)
    length = given("a_cut", share * holes.length, "mm", "Length of the opening at the level that governs")
    height = given("h_cut", levels[level] * holes.height, "mm", "Height of the opening at that cut")
    within = np.minimum(holes.widths, share[:, None])
    filled = (within[:, 1:] + within[:, :-1]).mean(axis=1) / 2 / share
    mean = given("h_m", filled * holes.height, "mm", "Mean height of the opening up to that cut")
    depths = zip(cuts.halves, cuts.tee_depths(height, "h_T,x"), cuts.tee_depths(mean, "h_T,m"), strict=True)
    stems = [Stem(cuts, half, flat, depth, judged, _BENT_OUTSTAND) for (half, _, flat), depth, judged in depths]
    return Vierendeel.better(cuts, length, stems, net.quoted(site))
