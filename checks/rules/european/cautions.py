"""What puts a beam outside the method's scope, or where the method is known to overestimate. Each makes it REVIEW."""

from collections.abc import Iterator

import numpy as np

from ...forces.batch import Batch
from ...forces.combinations import Role
from ...formulas.arrays import Array
from ...formulas.clauses import IN_ARTICLE, IN_DRAFT
from ...formulas.finding import NONE, Basis, Finding, Kind, Rows, Rule
from ...formulas.methods import P355
from ...formulas.working import given
from ..mechanics.buckling_curves import WEB_YIELDS
from ..mechanics.layers import SLIGHT_AXIAL_FORCE
from ..mechanics.sites import Sites
from .limits import under_p355
from .posts import EuropeanPosts
from .solid import Solid
from .web import perforation

_SCOPE = "EN 1993-1-13, scope" + IN_ARTICLE


def _caution(name: str, title: str, clause: str, basis: Basis, message: str, needs_loads: bool = False) -> Rule:
    return Rule(f"caution_{name}", Kind.CAUTION, title, clause, basis, message, needs_loads)


_GRADE = _caution(
    "grade", "Steel grade", _SCOPE, Basis.PRINTED,
    "The steel's {effect} is above S460, which is outside the method's scope.",
)  # fmt: skip
_WEB = _caution(
    "slender_web", "Slenderness of the web", _SCOPE, Basis.PRINTED,
    "The web is too slender for the method: h_w/t_w is {effect}, and its scope ends at {resistance}.",
)  # fmt: skip
_CLASS = _caution(
    "class_4", "Class of the solid section", "EN 1993-1-1 Table 5.2", Basis.SECOND_HAND,
    "The compressed flange or the solid web is class 4. It is checked as class 3, which overestimates it.",
)  # fmt: skip
_AXIAL = _caution(
    "axial_force", "Axial force", "EN 1993-1-13, scope" + IN_DRAFT, Basis.PRINTED,
    "The axial force of {effect} is more than 2 % of the net section's resistance ({resistance}){place}, which is "
    "outside the method's scope.",
    True,
)  # fmt: skip
_SHAPE = _caution(
    "shape", "Shape of the opening", "SCI P355, scope", Basis.SECOND_HAND,
    "P355 does not cover the hexagonal or sinusoidal shape of {opening}; the limits of EN 1993-1-13 are used.",
)  # fmt: skip
_PERFORATION = _caution(
    "shear_buckling", "Shear buckling at the opening", "SCI P355", Basis.SECOND_HAND,
    "P355's shear buckling rule gives no resistance{place}, because √(h_o a_o) = {effect} reaches the depth of the "
    "web. The rule does not apply there, so shear buckling is not checked.",
)  # fmt: skip
_NARROW = _caution(
    "heavy_use", "Heavily used narrow post", "Derived from finite-element results", Basis.DERIVED,
    "The post{place} is narrower than a quarter of their height, and the utilisation there is {effect}. In "
    "finite-element analyses of 1,859 such beams, more than a third failed over 5 % below the method's resistance, "
    "so above {resistance} an engineer must look.",
    True,
)  # fmt: skip
_DEEP = _caution(
    "heavy_use", "Heavily used deep openings", "Derived from finite-element results", Basis.DERIVED,
    "The openings are close and deeper than 0.7 of the beam, and the utilisation{place} is {effect}. In "
    "finite-element analyses of 1,283 such beams, a tenth failed over 5 % below the method's resistance, most of "
    "them long spans, so above {resistance} an engineer must look.",
    True,
)  # fmt: skip

_SWAYING = _caution(
    "heavy_use", "Heavily used in lateral-torsional buckling", "Derived from shell analyses", Basis.DERIVED,
    "The utilisation in lateral-torsional buckling is {effect}. Shell analyses of beams with openings, with the "
    "standard's equivalent bow, failed up to 10 % below its curve, so above {resistance} an engineer must look.",
    True,
)  # fmt: skip


def scope(batch: Batch) -> Iterator[Finding]:
    cases, diagrams = batch.design_cases, batch.diagrams
    diagram = batch.cases.diagram[cases]
    case = np.tile(cases, 2)
    peak = np.concatenate([diagrams.sagging[diagram], diagrams.hogging[diagram]])
    bent = peak > 0.01 * np.tile(np.maximum(diagrams.sagging, diagrams.hogging)[diagram], 2)
    solid = Solid(batch, batch.cases.beam[case], np.arange(len(case)) < len(cases))
    rows = Rows.of(solid.beam, case=case)
    grade = given("f_y", solid.beams.nominal_fy, "MPa", "Nominal yield strength")
    yield Finding(_GRADE, rows, grade, given("max", 460.0, "MPa", "The most within scope"))
    slenderness = (solid.h_w / solid.t_w).named("h_w/t_w", "", "Slenderness of the web")
    yield Finding(_WEB, rows, slenderness, (121 * solid.eps).named("max", "", "The most within scope"))
    # A slab holds the top flange, and the web under it is counted only as far as it is effective.
    held = solid.sagging & np.isin(solid.beams.source, batch.studs.source) & (batch.cases.role[case] == Role.STRENGTH)
    number = given("class", np.maximum(solid.flange_class, solid.web_class), "", "Class")
    yield Finding(_CLASS, rows, number, given("max", 3.0, "", "The worst that is checked"), bent & ~held)
    if diagrams.axial.any() and not batch.options.research.axial_force:
        axial = given("N_Ed", batch.axial_force(case), "kN", "Force")
        no_openings = ~np.isin(solid.beam, batch.holes.beam)
        yield Finding(
            _AXIAL,
            rows,
            axial,
            (SLIGHT_AXIAL_FORCE * solid.squash).named("max", "kN", "The most in scope"),
            no_openings,
        )


def at_openings(sites: Sites) -> Iterator[Finding]:
    rows, p355 = sites.rows, under_p355(sites)
    if sites.has_axial.any() and not sites.batch.options.research.axial_force:
        squash = sites.twice(*(tee.axial_resistance(sites.gamma_0) for tee in sites.whole_tees))
        yield Finding(
            _AXIAL, rows, sites.axial, (SLIGHT_AXIAL_FORCE * squash).named("max", "kN", "The most within scope")
        )
    if sites.method is P355:
        yield Finding(
            _SHAPE, rows, given("shape", (~p355).astype(float), "", "1 for a shape that is not covered"), NONE
        )
        size, slender = perforation(sites)
        yield Finding(_PERFORATION, rows, size, NONE, slender & (size.value >= sites.h_w.value))


def heavy_use(posts: EuropeanPosts, by_hole: Array) -> Iterator[Finding]:
    """`by_hole` is the largest strength utilisation of any check that concerns each opening."""
    used = np.maximum(by_hole[posts.rows.first], by_hole[posts.rows.last])
    spans, depth = posts.batch.spans, posts.h_o.value / posts.h.value
    span = spans.at(posts.beams.source, posts.first.end)
    narrow = posts.s_o.value < 0.25 * posts.h_o.value - 0.5
    slender = (depth > 0.74) & ((spans.end - spans.start)[span] > 22 * posts.h.value)
    limit = given("max", np.where(narrow | slender, 0.8, 0.9), "", "The most that is trusted")
    effect = given("U", used, "", "Utilisation at these openings")
    cellular = posts.close & ~(posts.first.square & posts.second.square)
    yield Finding(_NARROW, posts.rows, effect, limit, cellular & narrow)
    yield Finding(_DEEP, posts.rows, effect, limit, cellular & ~narrow & (depth > 0.7))


def swaying(batch: Batch, lateral: list[Finding], at_openings: Array) -> Iterator[Finding]:
    """Only between stocky and slender do yielding and the bow work together.

    The curves of a welded beam are low enough, unless its web yields too. `at_openings` is the use of each beam there.
    """
    for finding in lateral:
        beam, slenderness = finding.rows.beam, finding.column(finding.also[-1])
        applies = np.isin(beam, batch.holes.beam) & (slenderness > 0.6) & (slenderness < 1.4)
        applies &= ~batch.beams.welded[beam] | (at_openings[beam] > WEB_YIELDS)
        used, most = given("U", finding.ratio, "", "Utilisation"), given("max", 0.9, "", "The most that is trusted")
        yield Finding(_SWAYING, finding.rows, used, most, applies & (finding.ratio <= 1))
