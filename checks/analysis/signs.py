"""What a beam's forces show that their combinations do not allow for. The limits are derived."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..forces.statics import oriented_stations
from ..formulas.arrays import Array, Mask
from ..model.catalogue import find_section
from ..model.cause import Cause
from ..model.errors import InputError
from ..model.loads import Load, MemberForces
from ..model.section import Section
from ..model.words import listed
from . import codes
from .combining import Plan
from .model import Kind, Loading, M, N, Nature, Target, V
from .tables import AFTER, BEFORE, Table

# Shares of the beam's greatest design force: a load case that may be left out, and a moment that shows a rigid joint.
_NEGLIGIBLE, RIGID = 0.01, 0.1
# A case that puts less than this share of its own shear on a beam bends it only through its ends.
_UNLOADED = 0.1
# In depths from the centre of the support. It takes in half a column, and a hinge that is set back from its face.
HINGE_ZONE = 2.0
# A share of the depth, or twice that of the area. Sections that differ by less are the same.
_SAME_SECTION = 0.04
_WITH_WIND = re.compile(r"wind(?!ow)|(?<![a-z])W[XYL]?(?![a-z])", re.IGNORECASE)


def uncombined(target: Target, table: Table, greatest: Array, plan: Plan) -> Iterator[Cause]:
    """Load cases that matter on this beam, and that the combinations leave out or may not take at their worst."""
    if not (plan.left_out or plan.own[0]):
        return
    loadings = plan.analysis.loadings
    least = _NEGLIGIBLE * greatest[[V, M, M]] / (1.0, 1.0, target.depth)
    real = [
        (key.loading, values)
        for key, values in zip(table.keys, table.values, strict=True)
        if (np.abs(values[..., [V, M, N]]) > least).any()
    ]
    variable = [(loadings[i], values) for i, values in real if plan.own[0] and any(i in g for g in plan.variable)]
    others = [(case, values) for case, values in variable if case.nature is not Nature.WIND]
    findings = (
        (
            [loadings[i] for i, _ in real if i in plan.left_out],
            "this load is in no combination. Export the design combinations, or set forces.ignore.",
        ),
        (
            [case for case, values in others if case.kind is Kind.CASE and not loaded(values).any()],
            "this case bends it through its ends, as wind would. Name it in forces.wind or forces.imposed.",
        ),
        (
            [case for case, values in others if _spans_loaded(target, table.x, values) > 1],
            "this case loads several of its spans, and may be worse on some alone. Export the design combinations.",
        ),
    )
    for cases, why in findings:
        if cases:
            yield codes.INCOMPLETE(f"{listed([*dict.fromkeys(case.name for case in cases)])}: {why}")


def loaded(values: Array) -> np.ndarray:
    """For one set: whether there is load at each station or just after it, if the whole is worth counting."""
    shear = values[..., V].ravel()
    drops = np.maximum(shear[:-1] - shear[1:], 0.0)
    drops = np.append(drops, 0.0).reshape(-1, 2).sum(axis=1)
    return (drops > _NEGLIGIBLE * drops.sum()) & (drops.sum() > _UNLOADED * np.abs(shear).max())


def _spans_loaded(target: Target, x: Array, values: Array) -> int:
    """Cantilevers count as spans. A stub that is no longer than the beam is deep does not."""
    places, marks = x[loaded(values)], (target.extent[0], *target.supports, target.extent[1])
    spans = [(start, end) for start, end in pairwise(marks) if end - start > target.depth]
    return sum(bool(((start < places) & (places < end)).any()) for start, end in spans)


def hinge_zones(target: Target, table: Table, greatest: Array, plan: Plan) -> tuple[float, float]:
    """How far from each end a plastic hinge may form: where an earthquake bends a rigid joint, or may be what does."""
    if len(target.supports) < 2:
        return 0.0, 0.0
    loadings = plan.analysis.loadings
    own = [loadings[key.loading] for key in table.keys]
    seismic = np.array([loading.nature is Nature.SEISMIC for loading in own])
    unnamed = np.array([_cause_is_unsaid(loading, loadings) for loading in own])
    at_ends = table.at(np.clip(target.supports, table.x[0], table.x[-1])).values
    ends = np.stack([at_ends[:, 0, AFTER], at_ends[:, -1, BEFORE]], axis=1)
    if sways(ends[unnamed][..., [V, M]], greatest[M]):
        seismic |= unnamed
    return _zones(target, np.abs(ends[seismic][..., M]).max(axis=0, initial=0.0) > RIGID * greatest[M])


def hinge_zones_of_rows(target: Target, loads: Sequence[Load]) -> tuple[float, float]:
    """The same for the forces of a loads table, whose combinations never name their cause."""
    design = (load for load in loads if isinstance(load, MemberForces) and load.case.startswith("ULS"))
    if not (tables := [oriented_stations(load) for load in design if load.stations]) or len(target.supports) < 2:
        return 0.0, 0.0
    ends = np.array([(stations[0][1:], stations[-1][1:]) for stations in tables])
    greatest = max(abs(moment) for stations in tables for _, _, moment in stations)
    return _zones(target, (np.abs(ends[..., 1]).max(axis=0) > RIGID * greatest) & sways(ends, greatest))


def _zones(target: Target, rigid: Mask) -> tuple[float, float]:
    reach = HINGE_ZONE * target.depth
    first, last = target.supports[0] + reach, target.length - target.supports[-1] + reach
    return first if rigid[0] else 0.0, last if rigid[1] else 0.0


def _cause_is_unsaid(loading: Loading, loadings: Sequence[Loading]) -> bool:
    """Whether an earthquake could be in it: nothing says what it is made of, or it has a case of no known kind."""

    def is_unsaid(one: Loading) -> bool:
        is_named = one.nature is not Nature.UNSAID or _WITH_WIND.search(f"{one.name} {one.description}")
        return not (is_named or one.terms or one.kind in (Kind.PERMANENT, Kind.VARIABLE, Kind.SERVICE))

    return is_unsaid(loading) or any(is_unsaid(loadings[i]) for i, factor in loading.terms if factor)


def sways(ends: Array, greatest: float) -> bool:
    """From the shear and moment at both ends in some sets of forces: whether more than gravity bends them.

    Gravity hogs a rigid joint, and makes one end hog more than the other only in proportion to the load.
    """
    if not len(ends):
        return False
    load, moments = ends[:, 0, 0] - ends[:, 1, 0], ends[..., 1]
    racking = (moments[:, 1] - moments[:, 0]) / 2
    beyond_gravity = racking - load * (racking @ load) / max(load @ load, 1.0)
    reverses = (moments.min(axis=1) < 0) & (moments.max(axis=1) > RIGID * greatest)
    return bool(reverses.any() or np.ptp(beyond_gravity) > 2 * RIGID * greatest)


def other_sections(target: Target, profiles: list[str], table: Table) -> Iterator[Cause]:
    """Stiffness changes no force in a simple span or a cantilever, so there it is only a remark."""
    for theirs in filter(None, map(_catalogued, dict.fromkeys(profiles))):
        ours = target.section
        if ours and max(abs(ours.depth / theirs.depth - 1), abs(ours.area / theirs.area - 1) / 2) > _SAME_SECTION:
            told, moments = f"It was analysed as {theirs.name}, which is not its section in the model.", table.values
            hogs = -moments[..., M].min() > RIGID * np.abs(moments[..., M]).max()
            if hogs and len(target.supports) > 1:
                yield codes.MEMBER_DIFFERS(f"{told} Its moments depend on its stiffness.")
            else:
                yield codes.SECTION_DIFFERS(told)


@lru_cache(maxsize=1024)
def _catalogued(profile: str) -> Section | None:
    try:
        return find_section(profile) if profile else None
    except InputError:
        return None
