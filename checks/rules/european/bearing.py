"""The web under point loads and over supports.

The solid web follows EN 1993-1-5 sections 6 and 7 (second-hand). What an opening leaves of that is derived.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...forces.combinations import Role
from ...formulas.arrays import Array, Mask, join, largest, smallest, worst_rows
from ...formulas.clauses import rule
from ...formulas.finding import ONE, Basis, Finding, Kind, Rows, Rule
from ...formulas.working import ROOT_3, Term, given, maximum, minimum, sqrt, where
from ..mechanics.bearings import Bearings
from ..mechanics.buckling_curves import IMPERFECTION, E, reduction
from .solid import Solid
from .vierendeel import Vierendeel

_NEEDS_STIFFENER = Rule(
    "caution_web_bearing",
    Kind.CAUTION,
    "Web under a point load or support",
    "EN 1993-1-5, sections 6 and 7",
    Basis.SECOND_HAND,
    "The web carries {effect} from a point load or support, and resists {resistance} with the bearing and the "
    "stiffeners that are known. It needs a stiffener there.",
    needs_loads=True,
)
_UNKNOWN_LOAD = Rule(
    "caution_point_load",
    Kind.CAUTION,
    "Point load of unknown size at the opening",
    "Derived",
    Basis.DERIVED,
    "A member or a short patch of load bears near {opening}, and its force is not given. It may be {effect}, and the "
    "web there resists {resistance}.",
    needs_loads=True,
)
_STIFFENER_FY = 235.0  # Their grade is not known.
_TALL = 0.4  # An opening this share of the web's depth takes all of its length from the strut under a load.


class EuropeanBearings(Bearings):
    @cached_property
    def end_length(self) -> Term:
        """s_s + c, from the end of the web to the far side of the bearing."""
        clear = np.clip(self.to_end - self.stiff_length.value / 2, 0.0, self.h.value)
        return self.stiff_length + where(clear > 0, given("c", clear, "mm", "From the bearing to the end"), 0)

    @cached_property
    def coefficient(self) -> Term:
        """k_F: for a force resisted by shear, one that passes through to the other flange, and one near an end."""
        through = ~self.at_end & (self._drop(self.h.value / 2) < np.abs(self.own) / 2)
        inside = where(through, 3.5, 6)
        near_end = minimum(2 + 6 * self.end_length / self.h_w, inside)
        return where(self.near_end, near_end, inside).named("k_F", "", "Buckling coefficient")

    def _loaded_length(self, m_2: Term | float) -> Term:
        t_f, m_1 = self.flange
        inside = self.stiff_length + 2 * t_f * (1 + sqrt(m_1 + m_2))
        l_e = minimum(self.coefficient * E * self.t_w**2 / (2 * self.f_y * self.h_w), self.end_length)
        near_end = l_e + t_f * sqrt(minimum(m_1 / 2 + (l_e / t_f) ** 2, m_1) + m_2)
        return where(self.near_end & (near_end.value < inside.value), near_end, inside)

    @cached_property
    def yield_length(self) -> Term:
        return self._loaded_length(0).named("l_y,0", "mm", "Length of web that yields under it")

    @cached_property
    def resistance(self) -> Term:
        """F_Rd of the solid web, EN 1993-1-5 section 6."""
        critical = (0.9 * self.coefficient * E * self.t_w**3 / self.h_w).named("F_cr", "kN", "Critical force")
        longer = self._loaded_length((0.02 * (self.h_w / self.flange[0]) ** 2).named("m_2", "", "Share of the web"))
        slender = self.yield_length.value * self.web_strength.value > critical.value / 4
        l_y = where(slender, longer, self.yield_length).named("l_y", "mm", "Loaded length")
        slenderness = sqrt(l_y * self.web_strength / critical).named("λ_F", "", "Slenderness under the load")
        chi = minimum(0.5 / slenderness, 1).named("χ_F", "", "Reduction for buckling")
        return (chi * l_y * self.web_strength / self.gamma_1).named("F_Rd", "kN", "Resistance of the solid web")

    @cached_property
    def with_bending(self) -> Term:
        """EN 1993-1-5 section 7: F_Ed / F_Rd + 0.8 M_Ed / M_Rd ≤ 1.4. A slab keeps the loaded flange from yielding."""
        moment = Solid(self.batch, self.beam, self.sagging).moment
        used = np.minimum(np.abs(self.signed_moment) * self.gamma_0.value / moment.value, 1.0)
        eased = self.sagging & np.isin(self.beams.source, self.batch.studs.source)
        eased &= self.beams.composite & (self.batch.cases.role[self.case] != Role.CASTING)
        return where((used > 0.5) & ~eased, 1.4 - 0.8 * given("η_1", used, "", "Use of the steel in bending there"), 1)

    @cached_property
    def stiffeners(self) -> Term:
        """What vertical stiffeners add, as a strut 0.75 h_w long on curve c. A lone one counts a quarter (derived)."""
        area, inertia, _ = self.stiffening
        a_s = given("A_s", area, "mm²", "Area of stiffener that counts")
        gyration = given("i_s", np.sqrt(inertia / np.maximum(area, 1e-9)), "mm", "Its radius of gyration")
        chi = reduction((0.75 * self.h_w / (93.9 * gyration)).named("λ_s", "", "Its slenderness"), IMPERFECTION["c"])
        added = given("χ_s", chi.value, "", "Its reduction on curve c") * a_s * _STIFFENER_FY / self.gamma_1
        return where(area > 0, added.named("F_s,Rd", "kN", "Resistance of the stiffener"), 0)

    @cached_property
    def solid_resistance(self) -> Term:
        return (self.resistance * self.with_bending + self.stiffeners).named("F_w,Rd", "kN", "Resistance there")


class AtOpenings:
    """The forces that lie within a beam's depth of an opening: `pair` names the force, and `site` the opening."""

    def __init__(self, at: EuropeanBearings, across: Vierendeel) -> None:
        self.at, self.across = at, across
        sites, order = across.sites, np.argsort(across.sites.case, kind="stable")
        pair, site = join(at.case, sites.case[order])
        site = order[site]
        gap = np.maximum(np.abs(at.x[pair] - sites.holes.x[site]) - sites.holes.length[site] / 2, 0.0)
        near = gap < at.h.value[pair]
        self.pair, self.site, self.gap = pair[near], site[near], gap[near]
        self.holes, self.count = sites.holes.take(self.site), len(at.x)
        self.offset = self.holes.x - at.x[self.pair]
        nearest = worst_rows(-self.gap, self.pair)
        hole = np.full(self.count, -1)
        hole[self.pair[nearest]] = sites.hole[self.site[nearest]]
        self.applies: Mask = hole >= 0
        self.rows = Rows.of(at.beam, hole, case=at.case)

    def _sum(self, values: Array) -> Array:
        return np.bincount(self.pair, values, self.count).astype(float)

    @cached_property
    def stiffeners(self) -> Term:
        """None helps a load that stands over an opening."""
        return where(self._sum((self.gap == 0).astype(float)) > 0, 0, self.at.stiffeners)

    @cached_property
    def bearing(self) -> Term:
        """The load spreads at 45° to the level of the openings. Over one, the stem carries it to each side in shear."""
        at, sites, pair = self.at, self.across.sites, self.pair
        on_top = ((at.own >= 0) & ~at.at_end)[pair]
        stems = [(depth - half.t_f).value[self.site] for half, depth, _ in sites.halves]
        stem = np.nan_to_num(smallest(np.where(on_top, *stems), pair, self.count), posinf=0.0)
        d_w = given("d_w", stem, "mm", "Depth of web between the loaded flange and the openings")
        one_way = at.to_end < at.yield_length.value / 2 + stem
        spread = (at.yield_length + where(one_way, 1, 2) * d_w).named("l_o", "mm", "Length that it spreads to")
        reach = np.maximum(spread.value / 2, spread.value - at.to_end)[pair]
        low, high = (np.clip(self.offset + side * self.holes.mean_length / 2, -reach, reach) for side in (-1, 1))
        lost = given("a_F", self._sum(high - low), "mm", "The part of that which is open")
        length = maximum(spread - lost, 2 * d_w / ROOT_3)
        return (length * at.web_strength / at.gamma_0 + self.stiffeners).named("F_y,Rd", "kN", "Bearing resistance")

    @cached_property
    def buckling(self) -> Term:
        """The solid web's resistance, less the share of the openings. Web counts the less, the farther it is away."""
        at, depth = self.at, self.at.h.value[self.pair]
        # A Tee carries a load to the ends of a long opening, so no more than a depth of any one is lost.
        half = self.holes.mean_length / 2
        centre = np.sign(self.offset) * np.maximum(np.abs(self.offset) - np.maximum(half - depth / 2, 0.0), 0.0)
        low, high = (np.clip((centre + side * np.minimum(half, depth / 2)) / depth, -1, 1) for side in (-1, 1))
        weights = (high - high * np.abs(high) / 2) - (low - low * np.abs(low) / 2)
        lost = weights * np.minimum(self.holes.height / (_TALL * at.h_w.value[self.pair]), 1.0)
        beyond_end = np.maximum(1 - at.to_end / at.h.value, 0.0) ** 2 / 2
        lost = np.minimum(self._sum(lost) / (1 - beyond_end), 1.0)
        left = 1 - given("k_o", lost, "", "Share of the web within a depth of it that is open, weighted by nearness")
        return (at.resistance * at.with_bending * left + self.stiffeners).named("F_o,Rd", "kN", "Buckling resistance")

    def already_used(self, findings: Sequence[Finding]) -> Term:
        """The same web carries the shear past the opening, the more so the nearer it is."""
        sites = self.across.sites
        keys, used = sites.hole + 1j * sites.case, np.zeros(len(sites.hole))
        for finding in findings:
            for hole in (finding.rows.first, finding.rows.last):
                np.maximum.at(
                    used, np.searchsorted(keys, hole + 1j * finding.rows.case), np.minimum(finding.ratio, 1.0)
                )
        shares = used[self.site] * (1 - self.gap / self.at.h.value[self.pair])
        return given("U_V", largest(shares, self.pair, self.count), "", "Use of that web in buckling under shear")

    @property
    def on_the_tee(self) -> Array:
        """The point load that the top Tee could carry at its worst place, for one that stands over an opening."""
        carried = 27 / 4 * self.across.moments.top.value[self.site] / self.holes.length
        return smallest(np.where(self.gap == 0, carried, np.inf), self.pair, self.count)


def under_loads(across: Vierendeel, struts: Sequence[Finding]) -> Iterator[Finding]:
    """The checks near openings, and the cautions. `struts` are the findings on the web's buckling under shear."""
    batch = across.sites.batch
    if not len(batch.diagrams.point_x) or not len((at := EuropeanBearings(batch)).x):
        return
    near, place = AtOpenings(at, across), (given("x", at.x, "mm", "Position of the force"),)
    yield Finding(_NEEDS_STIFFENER, Rows.of(at.beam, case=at.case), at.force, at.solid_resistance, ~near.applies, place)
    if not near.applies.any():
        return
    sized, used = near.applies & at.known, near.already_used(struts)
    yield Finding(rule("web_bearing"), near.rows, at.force, near.bearing, sized, place)
    total = (at.force / near.buckling + used).named("U", "", "The force and the shear together")
    yield Finding(rule("load_buckling"), near.rows, total, ONE, sized, place)

    # A member whose load is spread along the beam in the table brings no more than the largest shear.
    most = np.maximum(at.force.value, batch.diagrams.largest_shear[at.diagram] * at.scale)
    least = np.minimum.reduce([near.bearing.value, near.buckling.value * (1 - used.value), near.on_the_tee])
    terms = given("F_max", most, "kN", "The most that it may be"), given("F_Rd", least, "kN", "The least resistance")
    yield Finding(_UNKNOWN_LOAD, near.rows, *terms, near.applies & ~at.known, place)
