"""Vierendeel bending at a circular opening by cuts along its radii (derived: the standard's text was not at hand)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...formulas.arrays import Mask, spread
from ...formulas.clauses import rule
from ...formulas.finding import Finding
from ...formulas.working import Term, given, maximum, minimum, where
from ..mechanics.tee import Tee
from .spent_tees import steadied
from .vierendeel import Vierendeel

_ANGLES = np.radians(np.arange(-45.0, 45.1, 2.5))


def radial(across: Vierendeel, chosen: Mask) -> Iterator[Finding]:
    """N / N_Rd + M / M_Rd ≤ 1 on each cut, stated as M against M_Rd (1 − N / N_Rd)."""
    site, step = spread(np.where(chosen, len(_ANGLES), 0))
    cuts = Vierendeel.at(across.sites.take(site))
    for upper in (True, False):
        effect, resistance, unloaded = _cut(cuts, upper, _ANGLES[step])
        angle = given("φ", np.degrees(_ANGLES[step]), "°", "Angle from the vertical of the cut that governs")
        finding = Finding(rule("vierendeel_radial"), cuts.sites.rows, effect, resistance, also=(angle,))
        yield from steadied(finding, unloaded)


def _cut(across: Vierendeel, upper: bool, angle: np.ndarray) -> tuple[Term, Term, Term]:
    """The moment on it, and its resistance with the normal force and without."""
    sites, side = across.sites, 0 if upper else 1
    half, depth = (sites.top, sites.top_depth) if upper else (sites.bottom, sites.bottom_depth)
    bent, shear = (across.tees.top, across.shears.top) if upper else (across.tees.bottom, across.shears.bottom)
    classified, web, whole = across.classes[side], across.webs[side], sites.whole_tees[side]
    sin, cos = given("sin φ", np.sin(angle), "", "Sine"), given("cos φ", np.cos(angle), "", "Cosine")

    reach = (depth + sites.h_o / 2).named("R", "mm", "From the centre of the opening to the flange face")
    slanted = replace(half, t_f=half.name_it(half.t_f / cos, "t_f,φ", "mm", "Flange thickness along the cut"))
    length = reach / cos - sites.h_o / 2
    length = where(
        classified.depth.value < classified.whole_depth.value, minimum(length, classified.depth / cos), length
    )
    tee = Tee(slanted, half.name_it(length, "h_T,φ", "mm", "Length of the cut"), web, whole.flat, ",φ")

    # The Tee's force acts at its centroid over the middle of the opening.
    force = bent.force.quoted() * (given("h_eq,T", _lever(across), "mm", "Lever arm at h_eq") / sites.true_lever)
    force = force.named("N_T", "kN", "Axial force in the Tee")
    shear = shear.quoted()
    normal = abs(force * cos - shear * sin).named("N_φ", "kN", "Force normal to the cut")
    moment = force * (tee.centroid * cos - whole.centroid) + shear * (reach - tee.centroid * cos) * sin / cos
    modulus = where(classified.plastic, tee.plastic_modulus, tee.elastic_modulus)
    left = maximum(1 - normal / tee.axial_resistance(sites.gamma_0), 0)
    unloaded = modulus * half.f_y / sites.gamma_0
    resistance = (unloaded * left).named("M_φ,Rd", "kNm", "Resistance, with that force")
    return abs(moment).named("M_φ,Ed", "kNm", "Moment about the centroid of the cut"), resistance, unloaded


def _lever(across: Vierendeel) -> np.ndarray:
    return across.sites.h.value - across.tees.top.tee.centroid.value - across.tees.bottom.tee.centroid.value
