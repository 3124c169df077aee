"""Lateral-torsional buckling between restraints, with the section at the centre of an opening.

EN 1993-1-13 asks for that section. The rest is second-hand: EN 1993-1-1's general case, the three-factor formula for
the critical moment, and the moment factors of the AISC specification and its commentary.
"""

from collections.abc import Iterator

import numpy as np

from ..forces.batch import Batch
from ..forces.combinations import Role
from ..forces.spans import Bays, Flange
from ..formulas.arrays import Array, Index, Mask, join, largest, smallest
from ..formulas.clauses import rule
from ..formulas.finding import Finding, Rows
from ..formulas.working import PI, Term, given, maximum, minimum, sqrt, where
from .buckling_curves import IMPERFECTION, E, G, euler_slenderness, reduction
from .net_section import steel_resistance
from .research import slab_holds_bottom_flange
from .solid import Solid
from .steelwork import Perforated, Steel

# A moment under this share of the largest in the beam is rounding, or the stub past a bearing.
_NEGLIGIBLE = 0.01


def lateral_torsional(batch: Batch) -> Iterator[Finding]:
    case, bays, peak = _compressed_bays(batch)
    if not len(case):
        return
    beam = batch.cases.beam[case]
    sagging = bays.flange != Flange.BOTTOM
    solid = Solid(batch, beam, sagging)
    net, height = _net_section(batch, beam, bays, sagging)
    weakest = minimum(solid.moment, given("M_o,Rk", net, "kNm", "Least resistance at an opening in this length"))
    strength = where(height > 0, weakest, solid.moment)
    held = ~sagging & np.where(batch.cases.role[case] == Role.CASTING, bays.top_held_while_casting, bays.top_held)
    moment = given("M_Ed", peak * batch.cases.scale[case], "kNm", "Largest moment that compresses the free flange")

    critical = _critical_moment(solid, height, bays, held, *_moment_factors(batch, case, bays, held, peak))
    slenderness = sqrt(strength / critical).named("λ_LT", "", "Slenderness")
    b = solid.beams
    deep = b.depth > 2 * np.where(sagging, b.top_width, b.bottom_width)
    curves = np.array(list(IMPERFECTION.values()))[2 * b.welded + deep]
    resistance = (reduction(slenderness, curves) * strength / solid.gamma_1).named("M_b,Rd", "kNm", "Resistance")
    exempt = held & b.composite & (batch.cases.role[case] == Role.STRENGTH) & slab_holds_bottom_flange(batch)[beam]
    also = given("x_1", bays.start, "mm", "From"), given("x_2", bays.end, "mm", "To")
    yield Finding(rule("lateral_torsional"), Rows.of(beam, case=case), moment, resistance, ~exempt, also)


def _compressed_bays(batch: Batch) -> tuple[Index, Bays, Array]:
    """Each design combination with each bay whose flange it compresses, and the unscaled peak moment there."""
    cases, diagrams = batch.design_cases, batch.diagrams
    row, bay = join(batch.beams.source[batch.cases.beam[cases]], batch.bays.source)
    case, flange = cases[row], batch.bays.flange[bay]
    diagram = batch.cases.diagram[case]
    casting = batch.cases.role[case] == Role.CASTING
    floor = _NEGLIGIBLE * np.maximum(diagrams.sagging, diagrams.hogging)[diagram]
    bottom = flange == Flange.BOTTOM
    wanted = np.where(bottom, diagrams.hogging[diagram] > floor, casting == (flange == Flange.TOP_WHILE_CASTING))
    case, bays = case[wanted], batch.bays.take(bay[wanted])
    sags, hogs, _ = diagrams.extremes(diagram[wanted], bays.start, bays.end)
    peak = np.where(bottom[wanted], hogs, sags)
    compressed = peak > floor[wanted]
    return case[compressed], bays.take(compressed), peak[compressed]


def _net_section(batch: Batch, beam: Index, bays: Bays, sagging: Mask) -> tuple[Array, Array]:
    """The least characteristic resistance at an opening in each bay, and the height of the tallest."""
    row, hole = join(beam, batch.holes.beam)
    inside = (batch.holes.end[hole] > bays.start[row]) & (batch.holes.start[hole] < bays.end[row])
    row, at = row[inside], Perforated(batch, hole[inside])
    resistance = steel_resistance(at, sagging[row], (at.top.t_w, at.bottom.t_w))[0].value * batch.options.gamma_m0
    return smallest(resistance, row, len(beam), 1e30), largest(at.holes.height, row, len(beam))


def _moment_factors(batch: Batch, case: Index, bays: Bays, held: Mask, peak: Array) -> tuple[Term, Term]:
    """C_1 for the shape of the moment diagram, and C_2 for the share of it that comes from loads within the bay."""
    diagram, diagrams = batch.cases.diagram[case], batch.diagrams
    start, end = diagrams.moment_inside(diagram, bays.start, bays.end)
    inside = [diagrams.moment(diagram, bays.start + share * (bays.end - bays.start)) for share in (0.25, 0.5, 0.75)]
    sags, hogs, _ = diagrams.extremes(diagram, bays.start, bays.end)
    most = given("M_max", np.maximum(sags, hogs), "kNm", "Largest moment in this length, before any load factor")
    a, b, c = (
        given(f"M_{name}", np.abs(moment), "kNm", f"Moment at {place} of it")
        for name, place, moment in zip("ABC", ("a quarter", "half", "three quarters"), inside, strict=True)
    )
    general = minimum(12.5 * most / (2.5 * most + 3 * a + 4 * b + 3 * c), 2.5)

    b = batch.beams.take(batch.cases.beam[case])
    upper, lower = b.top_flange * b.top_width**3, b.bottom_flange * b.bottom_width**3
    reversing = (np.minimum(sags, hogs) > _NEGLIGIBLE * peak) & (upper < lower)
    general *= where(reversing, given("R_m", 0.5 + 2 * (upper / (upper + lower)) ** 2, "", "For a small top flange"), 1)

    # With the top flange held and the loads downward, only the hogging ends can buckle.
    m_0 = given("M_0", np.minimum(start, end), "kNm", "The more hogging end moment (sagging is positive)")
    m_1 = given("M_1", np.maximum(start, end), "kNm", "The other end moment")
    m_c = given("M_c", inside[1], "kNm", "The moment half way")
    free = inside[1] - (start + end) / 2
    # The commentary's factor is too high when both ends hog, so up to a quarter is taken off it then (derived).
    both = minimum(m_1, 0) / m_0
    braced = maximum((3 - 2 / 3 * m_1 / m_0 - 8 / 3 * m_c / (m_0 + minimum(m_1, 0))) * (1 - both / 4), 1)
    gravity = held & (free >= -1e-6 * peak) & (-m_0.value >= 0.99 * peak)
    # The general factor is for the largest moment of either sign, which may be more than the one being checked.
    factor = where(bays.tip, 1, where(gravity, minimum(braced, 6), general)).named("C_1", "", "Moment factor")
    within = given("M_free", np.maximum(free, 0.0), "kNm", "Moment half way from the loads within this length")
    raised = ~held & ~bays.tip & (batch.options.load_height == "top_flange")
    return factor, where(raised, (4 / PI**2 * factor * within / most).named("C_2", "", "Load height factor"), 0)


def _critical_moment(solid: Solid, height: Array, bays: Bays, held: Mask, c_1: Term, c_2: Term) -> Term:
    top, bottom = solid.top, solid.bottom
    upper = (top.t_f * top.b**3 / 12).named("I_z,t", "cm⁴", "Sideways inertia of the top flange")
    lower = solid.either(upper, (bottom.t_f * bottom.b**3 / 12).named("I_z,b", "cm⁴", "Of the bottom flange"))
    i_z = (upper + lower).named("I_z", "cm⁴", "Sideways inertia")
    h_s = ((solid.h + solid.h_w) / 2).named("h_f", "mm", "Distance between the flanges' centres")
    i_w = (upper * lower / i_z * h_s**2).named("I_w", "dm⁶", "Warping constant")
    h_o = where(height > 0, given("h_o", height, "mm", "Height of the tallest opening in this length"), 0)
    twisting = [(half.b - 0.63 * half.t_f) * half.t_f**3 for half in (top, bottom)]
    flanges = solid.either(2 * twisting[0], twisting[0] + twisting[1])
    i_t = ((flanges + maximum(solid.h_w - h_o, 0) * solid.t_w**3) / 3).named("I_t", "cm⁴", "Torsion constant")

    bay = given("L", bays.end - bays.start, "mm", "Length between restraints")
    length = where(bays.tip & ~held, (2.5 * bay).named("L_cr", "mm", "Buckling length of a free cantilever"), bay)
    euler = (PI**2 * E * i_z / length**2).named("N_cr,z", "kN", "Sideways buckling load")
    z_g = (h_s * lower / i_z + top.t_f / 2).named("z_g", "mm", "Top of the beam above its shear centre")
    psi = (where(solid.sagging, upper - lower, lower - upper) / i_z).named("ψ_f", "", "Inequality of the flanges")
    # A larger compressed flange helps, and is given the least factor in use; a smaller one is given the greatest.
    wagner = where(psi.value > 0, 0.4 * 0.8 * psi, psi) * h_s / 2
    offset = where(c_2.value > 0, c_2 * z_g, 0) - where(solid.symmetric, 0, wagner)
    offset = where(offset.value == 0, 0, offset.named("z_e", "mm", "Effect of load height and unequal flanges"))
    root = sqrt(i_w / i_z + G * i_t / euler + where(offset.value == 0, 0, offset**2))
    return (c_1 * euler * (root - offset)).named("M_cr", "kNm", "Critical moment")


def axial_buckling(batch: Batch, in_bending: Array) -> Iterator[Finding]:
    """For the research option that admits a large axial force: the beam as a strut on curve c, added to its bending.

    `in_bending` is each combination's utilisation in bending or lateral buckling.
    """
    cases = batch.design_cases
    cases = cases[batch.diagrams.axial[batch.cases.diagram[cases]] > 0]
    beam = batch.cases.beam[cases]
    steel, source, count = Steel(batch, beam), batch.beams.source[beam], len(cases)
    layers, spans, bays, b = Solid(batch, beam, np.ones(count, dtype=bool)).layers, batch.spans, batch.bays, steel.beams
    tallest = largest(batch.holes.height, batch.holes.beam, len(batch.beams))[beam]
    area = given("A_o", layers.area - tallest * steel.t_w.value, "mm²", "Area at the tallest opening")
    row, span = join(source, spans.source)
    upright = largest((spans.end - spans.start)[span] * (1 + (spans.free_start | spans.free_end)[span]), row, count)
    row, bay = join(source, bays.source)
    sideways = largest(((bays.end - bays.start) * (1 + bays.tip) * (bays.flange == Flange.TOP))[bay], row, count)
    i_z = (b.top_flange * b.top_width**3 + b.bottom_flange * b.bottom_width**3) / 12
    worst = np.maximum(upright / np.sqrt(layers.inertia / layers.area), sideways / np.sqrt(i_z / layers.area))
    slenderness = given("L/i", worst, "", "The greater slenderness") / euler_slenderness(steel.f_y)
    chi = reduction(slenderness.named("λ", "", "Slenderness as a strut"), IMPERFECTION["c"])
    strength = minimum(steel.top.f_y, steel.bottom.f_y)
    resistance = (chi * area * strength / steel.gamma_1).named("N_b,Rd", "kN", "Buckling resistance")
    force = given("N_Ed", batch.diagrams.axial[batch.cases.diagram[cases]] * batch.cases.scale[cases], "kN", "Force")
    total = force / resistance + given("U_M", in_bending[cases], "", "Utilisation in bending")
    limit = given("1", 1.0, "", "Limit")
    yield Finding(rule("axial_buckling"), Rows.of(beam, case=cases), total.named("U", "", "Together"), limit)
