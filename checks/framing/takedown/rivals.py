"""Where the framing gives a bar more than the loads that are given for it, it must hold under both. All is derived."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...forces.load_review import design_total, heaviest, total, total_of
from ...forces.statics import oriented_stations
from ...model.cause import Answer, Choice, Question
from ...model.loads import LineLoad, Load, MemberForces, PointLoad, times
from .. import codes
from .. import tolerances as tol
from ..supporting.beams import Carrier
from .bar_loads import listed
from .parcels import Parcel, added, swings_of

if TYPE_CHECKING:
    from .bar_step import BarStep

_AGREE = 0.9  # Given loads that reach this share of the framing's differ only by their factors and their rounding.
_OWN_FLOOR = 1000.0  # mm. A bar with this mean width of floor has line loads of its own, and not only an edge strip.
_ONE_PLACE = 100.0  # mm. Members that land this near to each other, as from either side, make one load.
_FRAMED = "ULS, as framed"
AS_GIVEN, AS_FRAMED = Answer("its loads are as given"), Answer("they are as the model's framing gives them")


class Landed(NamedTuple):
    """The beams and columns that land at one place within a span."""

    x: float
    origin: str
    force: float  # The least that they bring, factored.
    column: bool
    unknown: bool  # They bring a load, and its size is not known.
    asked: bool  # It depends on which way a floor spans.


class Standing(NamedTuple):
    """Plant or a wall that stands on a short stretch of a bar."""

    start: float
    end: float
    parcel: Parcel


def rival_of(step: "BarStep") -> tuple[Choice, Choice, tuple[Load, ...]] | None:
    """The choice of the given loads, that of the framing's, and the loads under the second."""
    if step.loading.is_tabulated:
        found = _forces_scaled(step) or _with_standing_loads(step)
    else:
        found = _rows_gathered(step) or _with_standing_loads(step)
    if not found:
        return None
    question = Question(codes.FRAMING_GIVES_MORE, found[0], (AS_GIVEN, AS_FRAMED))
    return Choice(question, AS_GIVEN.text), Choice(question, AS_FRAMED.text), tuple(found[1])


def landed_on(step: "BarStep") -> list[Landed]:
    beam, gammas, groups = step.beam, step.loading.gammas, list[list[tuple[Carrier, Parcel]]]()
    landing = [
        (by, parcel)
        for (by, _), parcels in step.inbox.items()
        for parcel in parcels
        if by in (Carrier.COLUMN, Carrier.BEAM) and parcel.via is None and len(parcel.arrivals) == 1
        if all(abs(parcel.arrivals[0].x - x) > 2 * tol.LANDING_REACH for x in beam.places)
    ]
    for by, parcel in sorted(landing, key=lambda pair: pair[1].arrivals[0][:2]):
        if not groups or parcel.arrivals[0].x - groups[-1][0][1].arrivals[0].x > _ONE_PLACE:
            groups.append([])
        groups[-1].append((by, parcel))
    return [
        Landed(
            parcels[0].arrivals[0].x,
            " and ".join(parcel.arrivals[0].origin for parcel in parcels),
            sum(_least(parcel, gammas) for parcel in parcels),
            column=Carrier.COLUMN in kinds,
            unknown=any(parcel.doubts and not parcel.loaded for parcel in parcels),
            asked=any(parcel.asked for parcel in parcels),
        )
        for kinds, parcels in (zip(*group, strict=True) for group in groups)
    ]


def standing_on(step: "BarStep") -> Iterator[Standing]:
    for (by, _), parcels in step.inbox.items():
        for parcel in (parcel for parcel in parcels if by == Carrier.WALL and parcel.arrivals):
            start = min(arrival.x - arrival.reach for arrival in parcel.arrivals)
            end = max(arrival.x + arrival.reach for arrival in parcel.arrivals)
            yield Standing(max(start, step.beam.extent[0]), min(end, step.beam.extent[1]), parcel)


def _least(parcel: Parcel, gammas: tuple[float, float]) -> float:
    forces = added(arrival.forces for arrival in parcel.arrivals)
    return heaviest(forces, gammas) - gammas[1] * sum(parcel.swings.values())


def shears_of(loads: Sequence[Load]) -> dict[str, np.ndarray]:
    """By case, the place and the shear of each station."""
    return {load.case: np.array(oriented_stations(load))[:, :2] for load in loads if isinstance(load, MemberForces)}


def shown_under(step: "BarStep", thing: Standing) -> float:
    """How much more load a bar is given under a thing than it is elsewhere, factored."""
    (first, last), more = step.beam.extent, defaultdict[str, float](float)
    start, end = thing.start - tol.LANDING_REACH, thing.end + tol.LANDING_REACH
    under = min(end, last) - max(start, first)
    rest = last - first - under
    for load in step.loading.given if rest > tol.LANDING_REACH else ():
        before, to_its_end, whole = _summed(load, np.array([start, end, np.inf]), first, last).tolist()
        there = to_its_end - before
        more[load.case] += there if isinstance(load, PointLoad) else there - (whole - there) * under / rest
    return max(heaviest(more, step.loading.gammas), 0.0)


def _summed(load: Load, places: np.ndarray, first: float, last: float) -> np.ndarray:
    """How much of a load lies before each place, on a bar that runs from `first` to `last`."""
    if isinstance(load, MemberForces):
        x, shear, _ = np.array(oriented_stations(load)).T
        return np.interp(places, x, np.cumsum([0.0, *np.maximum(-np.diff(shear), 0.0)]))
    if isinstance(load, LineLoad):
        start, end = first if load.start is None else load.start, last if load.end is None else load.end
        rise = 0.0 if load.end_value is None or end <= start else (load.end_value - load.value) / (end - start)
        along = np.clip(places, start, end) - start
        return along * (load.value + rise * along / 2)
    return (places >= load.x) * load.value if isinstance(load, PointLoad) else np.zeros(len(places))


def _forces_scaled(step: "BarStep") -> tuple[str, list[Load]] | None:
    """Forces fall short of the floor loads if a slab took a share in the analysis, or a load was left out of it."""
    loading, beam = step.loading, step.beam
    if not step.derived or loading.share_is_open or any(parcel.asked for parcel in step.parcels):
        return None
    length, gammas, (dead, imposed) = beam.extent[1] - beam.extent[0], loading.gammas, loading.floor or (0.0, 0.0)
    framed = design_total(listed(beam, step.found[0]), length, gammas)
    framed -= gammas[1] * sum(swings_of(step.parcels).values())
    # The beams that it carries may be short of their floor too.
    arrivals = (arrival for parcel in step.parcels for arrival in parcel.arrivals)
    floor = sum(a.floor for a in arrivals if all(abs(a.x - x) > tol.LANDING_REACH for x in beam.places))
    floor += (dead + imposed) * step.floor.area
    framed = max(framed, floor * (gammas[0] * dead + gammas[1] * imposed) / (dead + imposed or 1.0))
    given = design_total(loading.given, length, gammas)
    if not 0 < given < min(_AGREE * framed, framed - tol.TRIFLE):
        return None
    ours, theirs = (beam.units.told(force / 1000, "kN", ",.0f") for force in (given, framed))
    return f"Its forces carry {ours} when factored, and the floor loads give it {theirs}.", [
        _scaled(load, framed / given) for load in loading.given
    ]


def _scaled(load: Load, factor: float) -> Load:
    if not isinstance(load, MemberForces):
        return times(load, factor)
    return replace(load, stations=tuple((x, factor * v, factor * m, n) for x, v, m, n in load.stations))


def _with_standing_loads(step: "BarStep") -> tuple[str, list[Load]] | None:
    """With the weight of each short thing that its forces or its rows do not show."""
    loading, length, missing = step.loading, step.beam.length, []
    for thing in (thing for thing in standing_on(step) if 0 < thing.end - thing.start < length / 2):
        weight, shown = _least(thing.parcel, loading.gammas), shown_under(step, thing)
        if shown < min(tol.FAR_BELOW * weight, weight - tol.TRIFLE):
            value, origin = (weight - shown) / (thing.end - thing.start), thing.parcel.arrivals[0].origin
            missing.append(LineLoad("G", value / loading.gamma_g, thing.start, thing.end, origin=origin))
    if not missing:
        return None
    factors = {"G": 1.0, "SLS": 1.0, "ULS": loading.gamma_g}
    more = [
        replace(times(load, factors[case[:3]]), case=case)
        for case in dict.fromkeys(load.case for load in loading.given)
        for load in missing
        if case[:3] in factors
    ]
    return f"Its {'forces' if loading.is_tabulated else 'loads'} do not show the {missing[0].origin}.", [
        *loading.given,
        *more,
    ]


def _rows_gathered(step: "BarStep") -> tuple[str, list[Load]] | None:
    """A further combination, with a point load for each member that lands where the rows have too little.

    The line loads of the rows may stand for those members, so only what is the bar's own is kept of them.
    """
    landed = [one for one in landed_on(step) if not one.asked]
    if not landed or any(isinstance(load, MemberForces) for load in step.loading.given):
        return None
    length, design = step.beam.extent[1] - step.beam.extent[0], _heaviest_combination(step)
    spread = total([load for load in design if isinstance(load, LineLoad)], length)
    has_own_floor = step.floor.area > _OWN_FLOOR * length and not step.loading.share_is_open
    missing, smeared = [], 0.0
    for one in landed:
        shown, force = shown_in_rows(design, one.x), one.force
        if one.unknown and not (one.column or has_own_floor or shown):
            force = max(force, spread / (len(landed) + 1))
        if shown < min(_AGREE * force, force - tol.TRIFLE):
            missing.append(PointLoad(_FRAMED, force - shown, one.x, one.origin))
            # As a line load, it is spread up to the supports.
            smeared += 0.0 if one.column else (force - shown) * (len(landed) + 1) / len(landed)
    if not missing:
        return None
    own = spread if has_own_floor else 0.0
    if step.loading.floor and not step.loading.share_is_open:
        lines = [load for load in step.found[0] if isinstance(load, LineLoad)]
        own = design_total(lines, length, step.loading.gammas)
    kept = min(max(own, spread - smeared) / spread, 1.0) if spread > 0 else 1.0
    rows = [times(load, kept) if isinstance(load, LineLoad) else load for load in design]
    if not any(load.case.startswith("ULS") for load in step.loading.given):
        rows.append(LineLoad(_FRAMED, step.loading.gamma_g * step.beam.bar.weight, origin="own weight"))
    told = (
        f"At {step.beam.place(missing[0].x)} it carries the {missing[0].origin}, which its loads do not show in full."
    )
    return told, [*step.loading.given, *rows, *missing]


def _heaviest_combination(step: "BarStep") -> list[Load]:
    given, (on_dead, on_variable), length = step.loading.given, step.loading.gammas, step.beam.length
    variable = max("QS", key=lambda case: total_of(given, case, length))
    sums = [{"G": on_dead, variable: on_variable}, *({load.case: 1.0} for load in given if load.case[:3] == "ULS")]
    each = [
        [replace(_scaled(load, factors[load.case]), case=_FRAMED) for load in given if load.case in factors]
        for factors in sums
    ]
    return max(each, key=lambda loads: total(loads, length))


def shown_in_rows(loads: Sequence[Load], x: float) -> float:
    """The point loads and short patches about a place."""

    def is_there(load: Load) -> bool:
        if isinstance(load, LineLoad) and load.start is not None and load.end is not None:
            return max(x - load.start, load.end - x) <= 2 * tol.LANDING_REACH and load.start <= x <= load.end
        return isinstance(load, PointLoad) and abs(load.x - x) <= tol.LANDING_REACH

    return total(list(filter(is_there, loads)), 0.0)
