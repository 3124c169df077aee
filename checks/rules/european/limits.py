"""Limits on the size and place of openings. Each finding is a length that must not exceed another."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ...formulas.arrays import Array, Mask, smallest
from ...formulas.clauses import IN_ARTICLE, IN_DRAFT
from ...formulas.finding import Basis, Finding, Kind, Rows, Rule
from ...formulas.methods import P355
from ...formulas.working import Term, coefficient, given, maximum, where
from ...model.opening import Shape
from ..mechanics.posts import Ends
from ..mechanics.sites import Sites
from ..mechanics.steelwork import Half
from .posts import EuropeanPosts

_TITLES = {
    "height": "Height of the opening",
    "length": "Length of the opening",
    "top_tee": "Depth of the top Tee",
    "bottom_tee": "Depth of the bottom Tee",
    "tee_ratio": "Depth of the bottom Tee against the top one",
    "post": "Width of the web post",
    "end_post": "Width of the end post",
    "corner_radius": "Corner radius",
    "point_load": "Distance to a point load",
}
_EN = "EN 1993-1-13" + IN_ARTICLE, Basis.PRINTED
_EN_CORNER = "EN 1993-1-13" + IN_DRAFT, Basis.PRINTED
_P355 = "SCI P355 2.7", Basis.SECOND_HAND
_BY_ANALOGY = "Derived from the limits for circles and rectangles", Basis.DERIVED
_STIFFENED = "SCI P355 2.7, for want of EN 1993-1-13's table for stiffened openings", Basis.SECOND_HAND


@cache
def _rule(name: str, source: tuple[str, Basis], at_most: bool) -> Rule:
    return Rule(f"limit_{name}", Kind.LIMIT, _TITLES[name], *source, at_most=at_most)


def _findings(
    name: str, rows: Rows, lesser: Term, greater: Term, p355: Mask, applies: Mask | bool = True
) -> list[Finding]:
    sources = (_EN_CORNER if name == "corner_radius" else _EN, ~p355 & applies), (_P355, p355 & applies)
    at_most = greater.node.name == "max"
    return [
        Finding(_rule(name, source, at_most), rows, lesser, greater, mask) for source, mask in sources if mask.any()
    ]


def _least(term: Term) -> Term:
    return term.named("min", "mm", "The least allowed")


def _most(term: Term) -> Term:
    return term.named("max", "mm", "The most allowed")


def _by_shape(sites: Sites, **values: float) -> Term:
    values["irregular"] = values["rectangular"]
    return coefficient(np.array([values.get(shape.value, np.nan) for shape in Shape])[sites.holes.shape])


def under_p355(sites: Sites) -> Mask:
    """P355 has no limits for hexagons and sinusoids, so they keep those of EN 1993-1-13, with a caution."""
    return ~sites.holes.tapered & (sites.method is P355)


def high_shear(sites: Sites, shear: Array, row: np.ndarray | slice = slice(None)) -> Mask:
    """Above half the beam's largest."""
    return shear > 0.5001 * (sites.batch.diagrams.largest_shear[sites.diagram] * sites.scale)[row]


def opening_limits(sites: Sites) -> Iterator[Finding]:
    holes, rows, p355 = sites.holes, sites.rows, under_p355(sites)
    circular = holes.are(Shape.CIRCULAR)
    en = _by_shape(sites, circular=0.8, hexagonal=0.75, rectangular=0.75, elongated=0.8, sinusoidal=0.8)
    tallest = where(p355 & holes.square, 0.7, en) * sites.h
    yield from _findings("height", rows, sites.h_o, _most(tallest), p355)

    high = high_shear(sites, sites.shear.value)
    by_shear = coefficient(np.where(sites.stiffened, np.where(high, 2.5, 4.0), np.where(high, 1.5, 2.5)))
    en = _by_shape(sites, hexagonal=1.5, rectangular=2.5, elongated=3, sinusoidal=5)
    borrowed = ~p355 & sites.stiffened & (by_shear.value > en.value)
    longest = _most(where(p355 | borrowed, by_shear, en) * sites.h_o)
    yield from _findings("length", rows, sites.a_o, longest, p355, ~circular & ~borrowed)
    yield Finding(_rule("length", _STIFFENED, True), rows, sites.a_o, longest, borrowed)

    depths = [((sites.h - sites.h_o) / 2 - sites.e), ((sites.h - sites.h_o) / 2 + sites.e)]
    top, bottom = (
        half.name_it(d, "h_T", "mm", "Depth") for half, d in zip((sites.top, sites.bottom), depths, strict=True)
    )
    yield from _findings("top_tee", rows, _least(_least_tee(sites, sites.top, sites.sagging, p355)), top, p355)
    yield from _findings(
        "bottom_tee", rows, _least(_least_tee(sites, sites.bottom, ~sites.sagging, p355)), bottom, p355
    )
    if p355.any():
        yield from _findings("tee_ratio", rows, _least(where(sites.rounded, 0.5, 1) * top), bottom, p355, p355)
        yield from _findings("tee_ratio", rows, bottom, _most(where(sites.rounded, 3, 2) * top), p355, p355)
        distance, least, near = point_load_distance(sites)
        yield from _findings("point_load", rows, least, distance, p355, near & p355)

    # Modellers draw sharp corners, so only a radius that is drawn can be too small.
    drawn = holes.are(Shape.RECTANGULAR) & (holes.corner_radius > 0)
    radius = given("r_o", holes.corner_radius, "mm", "Corner radius")
    yield from _findings(
        "corner_radius", rows, _least(where(p355, maximum(2 * sites.t_w, 15), 10)), radius, p355, drawn
    )


def _least_tee(sites: Sites, half: Half, compressed: Mask, p355: Mask) -> Term:
    """Whatever the table says, an opening must also clear the root fillets (derived)."""
    holes, root = sites.holes, half.t_f + half.r
    clear = maximum(root + 10, half.t_f + 30)
    strut = compressed & ~sites.stiffened
    square = where(strut, maximum(sites.a_o / 12, 0.1 * sites.h), 0.1 * sites.h)
    long = strut & holes.are(Shape.ELONGATED, Shape.SINUSOIDAL)
    en = where(holes.square, square, where(long, where(holes.tapered, sites.a_o, sites.a_eff) / 12, clear))
    loaded = ~sites.stiffened & (half is sites.top)
    least = where(holes.square, 0.1 * sites.h, half.t_f + 30)
    least = where(loaded & ~holes.are(Shape.CIRCULAR), maximum(least, 0.1 * sites.a_eff), least)
    least = where(p355, least, en)
    return where(least.value < root.value, root, least)


def point_load_distance(sites: Sites) -> tuple[Term, Term, Mask]:
    """From each opening to the nearest point load, the least that P355 allows, and whether there is one."""
    row, x, force = sites.point_loads
    gap = np.maximum(np.abs(x - sites.holes.x[row]) - sites.holes.length[row] / 2, 0.0)
    # A hanger beside an opening is no point load (derived). A force of unknown size is given as 0.
    counts = (gap == 0) | (force == 0) | (np.abs(force) > 0.02 * sites.shear_resistance.value[row])
    nearest = smallest(gap[counts], row[counts], len(sites.beam))
    distance = given("s_P", np.nan_to_num(nearest, posinf=0.0), "mm", "From the opening to the nearest point load")
    # For a stiffened rectangle the P355 example prints 0.5 h, which is stricter than the 0.5 h_o of other accounts.
    circle = where(sites.stiffened, 0.25 * sites.h_o, 0.5 * sites.h)
    least = where(sites.holes.are(Shape.CIRCULAR), circle, where(sites.stiffened, 0.5 * sites.h, sites.h))
    return distance, _least(least), np.isfinite(nearest)


def post_limits(posts: EuropeanPosts) -> Iterator[Finding]:
    """Between unlike openings, the stricter of their two limits."""
    sites, p355 = posts.sites, under_p355(posts.sites)
    high = high_shear(sites, posts.shear.value, posts.left)
    limits = []
    for site, mark in ((posts.left, ",1"), (posts.right, ",2")):
        holes = sites.holes.take(site)
        h_o, a_o, a_eff, a_eq = (term.quoted(site, mark) for term in (sites.h_o, sites.a_o, sites.a_eff, sites.a_eq))
        circular, elongated = holes.are(Shape.CIRCULAR), holes.are(Shape.ELONGATED)
        en = where(elongated, maximum(0.25 * a_eff, 0.5 * h_o), where(circular, 0.1, 0.25) * h_o)
        en = where(holes.square, maximum(0.5 * a_o, h_o), en)
        round_post, square_post = where(high, 0.4, 0.3) * h_o, where(high, 1, 0.5) * where(elongated, a_eq, a_o)
        second_hand = where(circular, round_post, where(elongated, maximum(round_post, square_post), square_post))
        limits.append(where(p355[site], second_hand, en))
    least = _least(where(limits[0].value >= limits[1].value, *limits))
    yield from _findings("post", posts.rows, least, posts.s_o, p355[posts.left] & p355[posts.right])


def end_post_limits(sites: Sites, ends: Ends) -> Iterator[Finding]:
    """Other shapes take a circle's limit, and a slot also that of its equivalent rectangle (derived)."""
    site, holes = ends.site, ends.holes
    p355 = under_p355(sites)[site]
    h_o, a_o, a_eq = (term.quoted(site) for term in (sites.h_o, sites.a_o, sites.a_eq))
    elongated = holes.are(Shape.ELONGATED)
    en = where(holes.square, 0.5 * a_o, where(elongated, maximum(0.25 * h_o, 0.5 * a_eq), 0.25 * h_o))
    second_hand = where(holes.square, maximum(a_o, ends.h), where(elongated, maximum(0.5 * h_o, a_eq), 0.5 * h_o))
    width = given("s_e", ends.s_e.value, "mm", "Width of the end post, from any notch")
    least, printed = _least(where(p355, second_hand, en)), holes.square | holes.are(Shape.CIRCULAR)
    yield from _findings("end_post", ends.rows, least, width, p355, printed)
    yield Finding(_rule("end_post", _BY_ANALOGY, False), ends.rows, least, width, ~printed)
