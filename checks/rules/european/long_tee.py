"""The Tees of a long opening: buckling, loads standing on them, and the step in deflection across them."""

from collections.abc import Iterator

import numpy as np

from ...formulas.arrays import Mask, largest
from ...formulas.clauses import rule
from ...formulas.finding import ONE, Basis, Finding, Kind, Rows, Rule
from ...formulas.working import Term, given, sqrt, where
from ..mechanics.buckling_curves import IMPERFECTION, E, euler_slenderness, reduction
from ..mechanics.sites import Sites
from .spent_tees import steadied
from .vierendeel import Bent, Vierendeel

_COMPOSITE_STEP = Rule(
    "caution_deflection_opening",
    Kind.CAUTION,
    "Deflection across the opening",
    "Derived from the rule for steel beams",
    Basis.DERIVED,
    "The deflection across {opening} may reach {effect}, where {resistance} is allowed. That leaves out the studs over "
    "it, which would lessen it.",
    needs_loads=True,
)


def is_long(sites: Sites, bending_resistance: Term) -> Mask:
    """EN 1993-1-13 8.3.2(1) and (2), for the compressed Tee."""
    depth = np.where(sites.sagging, sites.top_depth.value, sites.bottom_depth.value)
    eps = np.where(sites.sagging, sites.top.eps.value, sites.bottom.eps.value)
    a_eff = sites.a_eff.value
    loaded = a_eff**2 * sites.moment.value > (6 * depth * eps) ** 2 * bending_resistance.value
    return loaded | (a_eff > 12 * depth)


def local_moment(sites: Sites) -> tuple[Term, Mask]:
    """The end moment in the top Tee from the loads that stand on it, and whether any of them is a point load."""
    holes, diagrams = sites.holes, sites.batch.diagrams
    along = [diagrams.load(sites.diagram, x) for x in (holes.start + 0.01, holes.x, holes.end - 0.01)]
    row, x, force = sites.point_loads
    before, after = x - holes.start[row], holes.end[row] - x
    over = (before > 0) & (after > 0)
    drop = diagrams.shear(sites.diagram, holes.start + 1e-6) - diagrams.shear(sites.diagram, holes.end - 1e-6)
    spread = np.abs(drop * sites.scale - np.bincount(row[over], force[over], len(holes))) / holes.length
    sampled = np.abs(along) * sites.scale
    # Whatever is not uniform may stand at the worst point, where it bends the Tee 16/9 as much as if it were spread.
    uneven = np.maximum(spread - sampled.min(axis=0), 0.0)
    line = given(
        "q_Ed",
        np.maximum(spread, sampled.min(axis=0)) + 7 / 9 * uneven,
        "kN/m",
        "Line load over the opening, as a uniform one",
    )
    fixed_end = np.abs(force) * before * after * np.maximum(before, after) / holes.length[row] ** 2
    points = np.bincount(row[over], fixed_end[over], len(holes)).astype(float)
    loaded = largest(over.astype(float), row, len(holes)) > 0
    from_points = where(loaded, given("M_P", points, "kNm", "Fixed-end moment of the point loads over it"), 0)
    return (line * sites.a_eff**2 / 12 + from_points).named("M_add,Ed", "kNm", "Moment from loads on the Tee"), loaded


def step_across(across: Vierendeel) -> Term:
    sites = across.sites
    top, bottom = sites.whole_tees
    inertia = sites.twice(top.inertia, bottom.inertia) + where(sites.composite, sites.slab.inertia, 0)
    step = sites.service_shear * sites.a_eff**3 / (12 * E * inertia)
    return step.named("w_vier", "mm", "Deflection across the opening under service loads")


def tee_buckling(across: Vierendeel, long: Mask) -> Iterator[Finding]:
    """The interaction printed in New Steel Construction's account of EN 1993-1-13. A slab holds the top Tee."""
    sites = across.sites
    step, (local, _) = step_across(across), local_moment(sites)

    def interaction(bent: Bent, shear: Term, load: Term | float) -> Term:
        tee, f_y = bent.tee, bent.tee.half.f_y
        gyration = sqrt(tee.inertia / tee.area).named("i_T", "mm", "Radius of gyration of the Tee")
        slenderness = (0.5 * sites.a_eff / (gyration * euler_slenderness(f_y))).named("λ_T", "", "Its slenderness")
        chi = reduction(slenderness, IMPERFECTION["c"])
        strut = (chi * tee.area * f_y / sites.gamma_1).named("N_b,Rd", "kN", "Its buckling resistance")
        moment = (shear.quoted() * sites.a_eff / 2 + bent.force * step).named("M_T,Ed", "kNm", "Moment in the Tee")
        total = bent.force / strut + (0.4 * moment + load) / bent.moment
        return total.named("U", "", "Compression and bending together")

    for compressed, total in (
        (sites.sagging & ~sites.composite, interaction(across.tees.top, across.shears.top, local)),
        (~sites.sagging, interaction(across.tees.bottom, across.shears.bottom, 0)),
    ):
        yield Finding(rule("tee_buckling"), sites.rows, total, ONE, long & compressed)


def tee_load(across: Vierendeel) -> Iterator[Finding]:
    """When to check is from Steel beams with unstiffened web openings, 4.2.6. The fixed-ended Tee is derived."""
    sites = across.sites
    moment, point_load = local_moment(sites)
    long = (sites.shear_use.value > 0.15) & (sites.a_eff.value > 6 * sites.top_depth.value) & ~sites.composite
    (row, x, force), (top, bottom) = sites.point_loads, (resisted.value for resisted in across.moments)
    lifted = (force < 0) & (np.abs(x - sites.holes.x[row]) < sites.holes.length[row] / 2)
    weaker = np.where(np.bincount(row[lifted], minlength=len(top)) > 0, np.minimum(top, bottom), top)
    resistance = given("M_N,Rd", weaker, "kNm", "Resistance of the loaded Tee, from Vierendeel bending")
    finding = Finding(rule("tee_load"), sites.rows, moment, resistance, (long & (moment.value > 0)) | point_load)
    return steadied(finding, across.tees.top.moment)


def deflection_across(across: Vierendeel, long: Mask) -> Iterator[Finding]:
    sites = across.sites
    limit = (sites.a_o / 200).named("w_lim", "mm", "Limit")
    step = step_across(across)
    rows = Rows.of(sites.beam, sites.hole)  # The shear is that of the service loads, not of this combination.
    yield Finding(rule("opening_deflection"), rows, step, limit, long & ~sites.composite)
    yield Finding(_COMPOSITE_STEP, rows, step, limit, long & sites.composite)
