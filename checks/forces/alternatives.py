"""Other things that the loads given for a beam may mean. The beam is checked under each. All of it is derived."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ..model.beam import Beam
from ..model.cause import Answer, Choice, Question
from ..model.loads import Load, MemberForces, is_characteristic, times
from . import codes
from .factors import Factors
from .load_review import design_total, total_of
from .statics import oriented_stations

# A share of the beam's length. Between stations that are closer, the load is taken as uniform.
LONG_INTERVAL = 0.21
# A share of the greatest shear. Less load than this between two stations matters little, wherever it lies.
_MATTERS = 0.1
# mm. The shear changes over this length, since the rules would take a step for a point load that is known.
_RAMP = 25.0
# Rows that come this near to the combination of G and Q are that combination, written out.
_SAME_LOAD = 0.02

_SUM = Question(
    codes.SEPARATE_COMBINATIONS,
    "It is given both characteristic loads and a combination that is not made of them.",
    (Answer("they are separate combinations"), Answer("they add up")),
)
_BETWEEN = Question(
    codes.TOO_FEW_STATIONS,
    "Its forces are given at too few points to show where its load lies.",
    (Answer("the load between them is uniform"), Answer("there are point loads between them")),
)

Change = Callable[[Sequence[Load]], tuple[Load, ...]]
Station = tuple[float, float, float, float]


class Alternative(NamedTuple):
    """The loads as they stand are the first answer to the question, and each of the `changes` is the second."""

    question: Question
    changes: tuple[Change, ...]


def alternatives_of(
    loads: Sequence[Load], length: float, depth: float, own_weight: float, factors: Factors
) -> tuple[Alternative, ...]:
    found = []
    if sums := _sums(loads, length, own_weight, factors):
        found.append(Alternative(_SUM, sums))
    if gathered(depth, loads) != tuple(loads):
        found.append(Alternative(_BETWEEN, (partial(gathered, depth),)))
    return tuple(found)


def in_every_way(beam: Beam, alternatives: Sequence[Alternative]) -> Beam:
    """The beam with each of its readings also under each other thing that its loads may mean."""
    if not alternatives:
        return beam
    readings = [replace(beam, readings=()), *beam.readings]
    for question, changes in alternatives:
        usual, other = (Choice(question, answer.text) for answer in question.answers)
        readings = [
            replace(reading, loads=loads, choices=(*reading.choices, choice))
            for reading in readings
            for loads, choice in ((reading.loads, usual), *((change(reading.loads), other) for change in changes))
        ]
    return replace(readings[0], readings=tuple(readings[1:]))


def _sums(loads: Sequence[Load], length: float, own_weight: float, f: Factors) -> tuple[Change, ...]:
    """For each combination that stands beside characteristic loads, and may have been meant to add to them."""
    cases = dict.fromkeys(load.case for load in loads)
    unfactored = [load for load in loads if is_characteristic(load.case)]
    if not unfactored or all(isinstance(load, MemberForces) for load in loads):
        return ()
    kind, factors = ("ULS", f.pair) if any(case.startswith("ULS") for case in cases) else ("SLS", (1.0, 1.0))
    least = design_total(unfactored, length, (f.dead, f.imposed) if kind == "ULS" else factors)
    most = design_total(unfactored, length, factors) + factors[0] * own_weight * length
    return tuple(
        partial(_as_dead_load, case, factors[0])
        for case in cases
        if case.startswith(kind)
        and not (1 - _SAME_LOAD) * least <= total_of(loads, case, length) <= (1 + _SAME_LOAD) * most
    )


def _as_dead_load(case: str, factor: float, loads: Sequence[Load]) -> tuple[Load, ...]:
    """With one combination replaced by the dead load that gives it when factored."""

    def unfactored(load: Load) -> Load:
        if isinstance(load, MemberForces):
            stations = tuple((x, v / factor, m / factor, n / factor) for x, v, m, n in load.stations)
            return replace(load, case="G", stations=stations)
        return times(replace(load, case="G"), 1 / factor)

    return tuple(unfactored(load) if load.case == case else load for load in loads)


def gathered(depth: float, loads: Sequence[Load]) -> tuple[Load, ...]:
    """With the load between stations that are far apart gathered into point loads, and not spread evenly."""
    return tuple(_gathered(load, depth) if isinstance(load, MemberForces) else load for load in loads)


def _gathered(forces: MemberForces, depth: float) -> MemberForces:
    places = sorted(station[0] for station in forces.stations)
    long = max(LONG_INTERVAL * (places[-1] - places[0]) if places else 0.0, depth, 8 * _RAMP)
    if all(b - a <= long for a, b in pairwise(places)):
        return forces
    axial = max((station[3] for station in forces.stations), key=abs)
    stations = [(*station, axial) for station in oriented_stations(forces)]
    least, more = _MATTERS * max(abs(station[1]) for station in stations), stations[:1]
    for a, b in pairwise(stations):
        more += [*_between(a, b), b] if b[0] - a[0] > long and abs(a[1] - b[1]) > least else [b]
    return replace(forces, stations=tuple(more)) if len(more) > len(stations) else forces


def _between(first: Station, last: Station) -> list[Station]:
    """The moment is greatest with the whole load at its centroid. The shear is greatest so, or with it at the ends."""
    (start, shear_a, moment_a, axial), (end, shear_b, moment_b, _) = first, last
    run, load = end - start, shear_a - shear_b
    chord = (moment_b - moment_a) / run
    centroid = min(max((chord - shear_b) / load * run, 3 * _RAMP), run - 3 * _RAMP)

    def station(x: float) -> Station:
        lever = min(x * (run - centroid), centroid * (run - x)) / run
        shear = max(shear_a if x < centroid else shear_b, chord, key=abs)
        return start + x, shear, moment_a + chord * x + load * lever, axial

    return list(map(station, (_RAMP, centroid - _RAMP, centroid + _RAMP, run - _RAMP)))
