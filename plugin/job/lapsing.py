"""What has changed for the worse between two states of a beam. What only a new export would change is allowed for."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from ...checks.model.cause import Cause
from ..inputs.decisions import CrossingState, OpeningState, State
from ..inputs.matching import folded
from .same_beams import is_flipped

MOVED = 5.0
# By the end of a figure's name: its unit, and how far it may stray, as a size and as a share.
_UNITS = {
    "utilisation": ("", 0.005, 0.015),
    "thickness_mm": (" mm", 0.15, 0.0),
    "length_mm": (" mm", MOVED, 0.0),
    "radius_mm": (" mm", 2.0, 0.1),
    "_mm": (" mm", 0.6, 0.0),
    "_mpa": (" MPa", 0.5, 0.0),
    "_kn_m2": (" kN/m²", 0.005, 0.0),
    "_kn_m": (" kN/m", 0.005, 0.005),
    "_knm": (" kNm", 0.15, 0.01),
    "_kn": (" kN", 0.15, 0.01),
    "_cm3": (" cm³", 1.0, 0.0005),
    "": ("", 0.0, 0.0),
}


def worsenings(old: State, new: State, causes: Sequence[Cause]) -> tuple[str, ...]:
    """A sentence for each. `causes` are those of the new state."""
    told = [f"It is now {new.status}, and was {old.status}."] * (new.status.severity > old.status.severity)
    if old.material and folded(old.material) != folded(new.material):
        told.append(f"Its material was {old.material}, and is {new.material or 'not named'}.")
    told += _figures("Its", old.at_least, new.at_least, -1)
    told += _openings(old, new)
    told += _figures("Its", old.at_most, new.at_most, 1)
    told += _figures("Its", old.exactly, new.exactly, 0) if new.exactly else ()
    told += _crossings(old, new)
    more = Counter(new.causes) - Counter(old.causes)
    for code in more:
        text = next(cause.text for cause in reversed(causes) if cause.code == code)
        told.append(f"It has another cause: {text}")
    if not more and old.doubts is not None:
        told += [f"It has another doubt: {text}" for text in new.doubts or () if text not in old.doubts]
    return tuple(told)


def _figures(whose: str, old: Mapping[str, float], new: Mapping[str, float], worse: int) -> Iterator[str]:
    """`worse` is the direction of a change for the worse, or 0 for either. A figure that is lacking counts as zero."""
    for name in {**old, **new}:
        ending = next(ending for ending in _UNITS if name.endswith(ending))
        (unit, size, share), before, now = _UNITS[ending], old.get(name, 0.0), new.get(name, 0.0)
        if (worse * (now - before) if worse else abs(now - before)) > size + share * abs(before):
            words = name.removesuffix(ending[ending.find("_") :] if unit else "").replace("_", " ")
            yield f"{whose} {words} {'rose' if now > before else 'fell'} from {before:g} to {now:g}{unit}."


def _origin(old: State, new: State) -> tuple[float, float]:
    """Where the new start lies along the old beam, and which way it runs. Holes move with their beam."""
    return (math.dist(*new.ends_mm), -1.0) if is_flipped(old.ends_mm, new.ends_mm) else (0.0, 1.0)


def _is_within(box: Sequence[float], old: Sequence[float], origin: tuple[float, float]) -> bool:
    start, end = sorted(origin[0] + origin[1] * x for x in box[:2])
    return min(start - old[0], old[1] - end, box[2] - old[2], old[3] - box[3]) >= -MOVED


def _box(opening: OpeningState) -> tuple[float, ...]:
    x, z, a, b = opening.x_mm, opening.eccentricity_mm, opening.length_mm / 2, opening.height_mm / 2
    return x - a, x + a, z - b, z + b


def _fits(opening: OpeningState, old: OpeningState, origin: tuple[float, float]) -> bool:
    no_larger = opening.length_mm <= old.length_mm + 2 and opening.height_mm <= old.height_mm + 2
    return opening.shape is old.shape and no_larger and _is_within(_box(opening), _box(old), origin)


def _openings(old: State, new: State) -> Iterator[str]:
    origin = _origin(old, new)
    for number, opening in enumerate(new.openings, 1):
        before = next((one for one in old.openings if _fits(opening, one, origin)), None)
        if before is None:
            yield f"Opening {number} is new, larger, of another shape or in another place."
        else:
            yield from _figures(f"At opening {number}, the", before.at_least, opening.at_least, -1)
            yield from _figures(f"At opening {number}, the", before.at_most, opening.at_most, 1)


def lies_on(old: State, new: State, centred: bool = False) -> bool:
    """Whether two states, each of one penetration, overlap: along their beam or, if its ends have moved, in the world.

    If it must be `centred`, the new one must take in the centre of the old.
    """
    start, way = _origin(old, new)
    starts = [start]
    if len(old.ends_mm) == len(new.ends_mm) == 2:
        along = np.subtract(old.ends_mm[1], old.ends_mm[0])
        starts.append(float(np.subtract(new.ends_mm[0], old.ends_mm[0]) @ along / max(np.linalg.norm(along), 1.0)))
    for start, (a, b, low, high), box in product(starts, _boxes(old), _boxes(new)):
        if centred:
            a = b = (a + b) / 2
            low = high = (low + high) / 2
        first, last = sorted(start + way * x for x in box[:2])
        if a < last and first < b and low < box[3] and box[2] < high:
            return True
    return False


def _boxes(state: State) -> list[Sequence[float]]:
    return [*map(_box, state.openings)] or [crossing.box_mm for crossing in state.crossings]


def _crossings(old: State, new: State) -> Iterator[str]:
    origin = _origin(old, new)

    def covers(before: CrossingState, now: CrossingState) -> bool:
        return now.outcome.severity <= before.outcome.severity and _is_within(now.box_mm, before.box_mm, origin)

    for crossing in new.crossings:
        if not any(covers(before, crossing) for before in old.crossings):
            yield f"{crossing.service or 'A service'} crosses it in a new place, or is larger."
