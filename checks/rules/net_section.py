"""Shear and bending of the section through an opening."""

from collections.abc import Iterator

import numpy as np

from ..formulas.arrays import Mask
from ..formulas.clauses import cite
from ..formulas.finding import Finding
from ..formulas.working import Term, maximum, minimum, where
from .sites import Sites
from .steelwork import Flat, Half, Perforated
from .tee import Tee, outstand, thinned


def shear(sites: Sites) -> Iterator[Finding]:
    for rule, applies in cite("shear", sites.method, sites.composite):
        yield Finding(rule, sites.rows, sites.shear, sites.shear_resistance, applies)


def bending(sites: Sites, resistance: Term) -> Iterator[Finding]:
    for rule, applies in cite("bending", sites.method, sites.composite):
        yield Finding(rule, sites.rows, sites.moment, resistance, applies)


def bending_resistance(sites: Sites) -> Term:
    webs = thinned(sites.top, sites.shear_use), thinned(sites.bottom, sites.shear_use)
    resistance, squash = steel_resistance(sites, sites.sagging, webs)
    if sites.composite.any():
        resistance = where(sites.composite, _composite_resistance(sites, webs), resistance)
    left = where(sites.has_axial, maximum(1 - sites.axial / squash, 0), 1)
    return (resistance * left).named("M_o,Rd", "kNm", "Bending resistance at the opening")


def _cut_depth(half: Half, depth: Term, flat: Flat) -> tuple[Term, Mask]:
    """The depth that counts in compression, and whether the Tee must stay elastic. EN 1993-1-13 7.4(2)."""
    c, unit, root = outstand(half, depth), half.eps * half.t_w, half.t_f + half.r
    class_3 = c <= 14 * unit
    cut = where(c <= 10 * unit, depth, where(class_3, root + 10 * unit, root + 14 * unit))
    elastic = np.where(flat.present, ~flat.plastic, ~class_3.value) | (half.flange_slenderness.value > 10)
    return where(flat.present, depth, cut), elastic


def steel_resistance(at: Perforated, sagging: Mask, webs: tuple[Term, Term]) -> tuple[Term, Term]:
    """The bending resistance of the two Tees, EN 1993-1-13 (8.6), and their resistance to an axial force."""
    halves = (at.top, at.top_depth, at.top_flat), (at.bottom, at.bottom_depth, at.bottom_flat)
    cuts = [_cut_depth(*half) for half in halves]
    forces = [
        Tee(half, cut, web, flat).area.value * half.f_y.value
        for (half, _, flat), (cut, _), web in zip(halves, cuts, webs, strict=True)
    ]
    # The stretched Tee is cut like the other, as in the published examples, unless that would make it the weaker.
    counted = sagging | (forces[0] >= forces[1]), ~sagging | (forces[1] >= forces[0])
    top, bottom = (
        Tee(half, half.name_it(where(is_cut, cut, depth), "h_T,eff", "mm", "Depth that counts"), web, flat)
        for (half, depth, flat), (cut, _), web, is_cut in zip(halves, cuts, webs, counted, strict=True)
    )
    h_eff = at.lever(top.centroid, bottom.centroid)
    upper, lower = top.axial_resistance(at.gamma_0), bottom.axial_resistance(at.gamma_0)
    plastic = where(at.twins, upper, minimum(upper, lower)) * h_eff

    area = top.area + bottom.area
    apart = where(at.twins, top.area / 2, top.area * bottom.area / area) * h_eff**2
    inertia = (at.twice(top.inertia, bottom.inertia) + apart).named("I_o", "cm⁴", "Inertia of the net section")
    axis = (top.centroid + h_eff * bottom.area / area).named("z_o", "mm", "Its centroid below the top")
    gradient = where(at.twins, at.top.f_y / (at.h / 2), minimum(at.top.f_y / axis, at.bottom.f_y / (at.h - axis)))
    elastic = inertia * gradient / at.gamma_0
    return where(np.where(sagging, cuts[0][1], cuts[1][1]), elastic, plastic), at.twice(upper, lower)


def _composite_resistance(sites: Sites, webs: tuple[Term, Term]) -> Term:
    """EUR 21345 5.4 step 4. The slab holds the top flange; its stem counts as far as it is class 2 (derived)."""
    half, slab = sites.top, sites.slab
    class_2 = half.t_f + half.r + 10 * half.eps * half.t_w
    depth = where(sites.top_flat.present, sites.top_depth, minimum(sites.top_depth, class_2))
    top = Tee(half, half.name_it(depth, "h_T,eff", "mm", "Depth that counts"), webs[0], sites.top_flat)
    bottom = Tee(sites.bottom, sites.bottom_depth, webs[1], sites.bottom_flat)
    h_eff = (sites.h - top.centroid - bottom.centroid).named("h_eff", "mm", "Distance between the Tees' centroids")
    upper, lower = top.axial_resistance(sites.gamma_0), bottom.axial_resistance(sites.gamma_0)
    z_c = (lower / (slab.stress * slab.width)).named("z_c", "mm", "Depth of concrete in compression")
    slab_alone = lower * (h_eff + top.centroid + slab.h_s - 0.5 * z_c)
    with_top_tee = minimum(lower, upper + slab.force) * h_eff + slab.force * slab.offset(top.centroid)
    return where(lower <= slab.force, slab_alone, with_top_tee)
