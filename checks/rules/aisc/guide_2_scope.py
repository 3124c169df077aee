"""What Design Guide 2 covers. An opening outside it needs review, and has not failed for that."""

from collections.abc import Iterator

import numpy as np

from ...forces.combinations import Role
from ...formulas.arrays import Array, Index, Mask, smallest
from ...formulas.finding import NONE, Finding, Rule
from ...formulas.working import Term, given, maximum, minimum, where
from ...model.opening import Shape
from ..mechanics.bearings import Stiffening
from .bearing import STIFFENER_STRESS
from .guide_2 import Separate
from .openings import Layout, Openings
from .sources import GUIDE_2, IN_PROGRAMS, Source, over_root, unconfirmed

_IN_PART = unconfirmed(IN_PROGRAMS.clause, "in part")


def _at_most(name: str, what: str) -> Rule:
    told = f"{what}{{place}} is {{effect}}, and Design Guide 2 covers up to {{resistance}}."
    return IN_PROGRAMS.caution(name, what, told)


def _at_least(name: str, what: str, source: Source = IN_PROGRAMS) -> Rule:
    return source.caution(name, what, f"{what}{{place}} is {{resistance}}, and Design Guide 2 needs {{effect}}.")


_HEIGHT, _LENGTH = _at_most("proportions", "The height"), _at_most("proportions", "The length")
_PARAMETER = _at_most("proportions", "The opening parameter a_o/h_o + 6h_o/d")
_TOP, _BOTTOM = (_at_least("proportions", f"The depth of the {side} Tee") for side in ("top", "bottom"))
_WEB = _at_most("slender_web", "The slenderness of the web")
_FLANGE = _at_most("detail", "The slenderness of the flange")
_GRADE = _at_most("grade", "The yield strength")
_CORNER = _at_least("detail", "The corner radius", _IN_PART)
_SUPPORT = IN_PROGRAMS.caution(
    "spacing",
    "Distance to a support",
    "A support or notch is {resistance} from {opening}, and Design Guide 2 needs {effect}.",
)
_POST = _at_least("spacing", "The clear spacing", _IN_PART)
_UNEQUAL = IN_PROGRAMS.caution(
    "detail", "Symmetry of the section", "Design Guide 2 covers {opening} only in a section with equal flanges."
)
_ONE_SIDED = _IN_PART.caution(
    "detail",
    "Bars on one side",
    "Design Guide 2 does not allow bars on one side only{place}: the opening is too long, a Tee too slender, the shear "
    "too low for the moment, or the beam unbraced.",
)
_LOAD = unconfirmed(f"{GUIDE_2} and Design Guide 31", "in part").caution(
    "near_load",
    "Distance to a point load",
    "A point load or support bears on the web {resistance} from {opening}. It needs {effect}, or a bearing stiffener "
    "that is clear of the opening and can carry it.",
    True,
)


def _most(term: Term, unit: str = "mm") -> Term:
    return term.named("max", unit, "The most that is covered")


def _least(term: Term) -> Term:
    return term.named("min", "mm", "The least that is covered")


def proportions(guide: Separate, applies: Mask) -> Iterator[Finding]:
    """The height and the Tees of a circle are its true ones, which is the stricter reading."""
    at, casting = guide.at, guide.at.batch.cases.role[guide.at.case] == Role.CASTING
    # The wider limits of a composite beam hold where its slab acts, or will once it has set.
    composite = at.composite | (casting & at.sagging)
    longest = minimum(where(guide.stocky, 3, 2.2) * guide.h_o, 12 * minimum(*guide.depths))
    parameter = (guide.a_o / guide.h_o + 6 * guide.h_o / at.h).named("p_o", "", "Opening parameter")
    flange = maximum(at.top.b / at.top.t_f, at.bottom.b / at.bottom.t_f) / 2
    radius = given("r_o", at.holes.corner_radius, "mm", "Corner radius")
    sharpest = _least(maximum(2 * at.t_w, given("r_1", 15.875, "mm", "Five eighths of an inch")))
    for rule, lesser, greater, where_ in (
        (_HEIGHT, at.h_o, _most(0.7 * at.h), True),
        (_LENGTH, at.a_o, _most(longest), ~guide.circular),
        (_PARAMETER, parameter, _most(where(composite, 6, 5.6), ""), True),
        (_TOP, _least(0.15 * at.h), at.top_depth, True),
        (_BOTTOM, _least(where(composite, 0.12, 0.15) * at.h), at.bottom_depth, True),
        (_WEB, guide.web_slenderness, _most(over_root(520, at.f_y), ""), True),
        (_FLANGE, flange.named("b_f/2t_f", "", "Slenderness of the flange"), _most(over_root(65, at.f_y), ""), True),
        (_GRADE, at.f_y.named("F_y", "MPa", "Yield strength"), given("max", 450.0, "MPa", "65 ksi, rounded"), True),
        (_CORNER, sharpest, radius, at.holes.are(Shape.RECTANGULAR) & (radius.value > 0)),
        (_UNEQUAL, given("unequal", 1.0, "", "1 for unequal halves"), NONE, ~at.symmetric),
        (_SUPPORT, _least(at.h), _to_support(at), True),
    ):
        yield Finding(rule, at.rows, lesser, greater, applies & where_)
    if (one_sided := applies & (at.holes.flat_sides == 1)).any():
        yield Finding(_ONE_SIDED, at.rows, _faults_of_one_side(guide), NONE, one_sided)


def _to_support(at: Openings) -> Term:
    """A notch counts as a support (derived). The tip of a cantilever needs half as much."""
    spans, holes, beams = at.batch.spans, at.holes, at.beams
    span = spans.take(spans.at(beams.source, holes.x))
    before = (holes.start - np.maximum(span.start, beams.web_start * beams.notched_start)) * (1 + span.free_start)
    after = (np.minimum(span.end, np.where(beams.notched_end, beams.web_end, np.inf)) - holes.end) * (1 + span.free_end)
    return given(
        "s_e", np.maximum(np.minimum(before, after), 0.0), "mm", "From the opening to the nearest support or notch"
    )


def _faults_of_one_side(guide: Separate) -> Term:
    at = guide.at
    casting = at.batch.cases.role[at.case] == Role.CASTING
    braced = np.where(
        at.sagging, np.where(casting, at.beams.held_while_casting, at.beams.top_held), at.beams.bottom_held
    )
    faults = (
        at.top_flat.area.value > (at.top.b * at.top.t_f).value / 3,
        guide.a_o.value > 2.5 * guide.h_o.value + 0.5,
        maximum(*guide.depths).value > (over_root(140, at.f_y) * at.t_w).value,
        at.moment.value > 20 * at.shear.value * at.h.value,
        ~braced,
    )
    return given("faults", np.sum(faults, axis=0), "", "Conditions that are not met")


def spacing(guide: Separate, layout: Layout) -> Finding:
    """The guide has no check of the post: these limits stand in for one."""
    at, posts, limits = guide.at, layout.posts, []
    use = (posts.shear / (0.9 * guide.plastic_shear.quoted(posts.left))).named("v", "", "Use of the solid web in shear")
    for site, mark in ((posts.left, ",1"), (posts.right, ",2")):
        a_o, h_o = at.a_o.quoted(site, mark), at.h_o.quoted(site, mark)
        least = maximum(where(guide.circular[site], 1.5, 1) * h_o, a_o * use / maximum(1 - use, 0.01))
        limits.append(where(at.composite[site], maximum(maximum(least, a_o), 2 * posts.h), least))
    return Finding(_POST, posts.rows, _least(maximum(*limits)), posts.s_o, ~layout.of_row)


def _is_stiffened(at: Openings, row: Index, x: Array, force: Array) -> Mask:
    """Whether a bearing stiffener can carry each force, with the 12 t_w of web that J10.8 gives it at an end."""
    stiffening = Stiffening.at(at.batch, at.beam[row], x)
    strength = STIFFENER_STRESS * stiffening.area + 0.75 * 12 * (at.t_w * at.web_strength).value[row]
    return at.beams.web_stiffened[row] | (stiffening.sturdy & (strength >= np.abs(force)))


def near_loads(guide: Separate, in_row: Mask) -> Iterator[Finding]:
    """In a row, any load that is near needs a stiffener, as a post is no place for it (derived)."""
    at = guide.at
    row, x, force = at.point_loads
    gap = np.maximum(np.abs(x - at.holes.x[row]) - at.holes.length[row] / 2, 0.0)
    # A hanger is no point load (derived). A force of unknown size is given as 0.
    counts = ((force == 0) | (np.abs(force) > 0.02 * guide.shear.value[row])) & (gap < at.h.value[row])
    beside = np.flatnonzero(counts & (gap > 0))
    counts[beside] = ~_is_stiffened(at, row[beside], x[beside], force[beside])
    nearest = smallest(gap[counts], row[counts], len(at.hole))
    compact = (at.top.b / (2 * at.top.t_f)).value <= over_root(54, at.f_y).value
    least = _least(where(in_row | (guide.stocky & compact), 0.5, 1) * at.h)
    distance = given("s_P", np.nan_to_num(nearest, posinf=0.0), "mm", "From the opening to the nearest point load")
    yield Finding(_LOAD, at.rows, least, distance, np.isfinite(nearest))
