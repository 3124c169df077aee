"""Which beam of a run is one that an earlier run recorded, whatever has become of its GlobalId."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ...checks.framing.nearby import overlapping

SAME_PLACE = 50.0
_SHIFTED = 400.0  # Less than half of the least usual spacing of beams.
Left = TypeVar("Left")
Right = TypeVar("Right")


class Known(NamedTuple):
    global_id: str
    ends: Sequence[Sequence[float]]  # Both of them, or none if its place is not known.


def same_beams(old: Sequence[Known], new: Sequence[Known]) -> dict[int, int]:
    """For those that were there before, by their places in `new`: their places in `old`.

    A beam's place says most, since some programs shuffle their GlobalIds. Next is its GlobalId, then a place close by.
    """
    by_id = defaultdict(list)
    for i, one in enumerate(old):
        by_id[one.global_id].append(i)
    pairs = [((1, 0.0), j, i) for j, one in enumerate(new) if one.global_id for i in by_id[one.global_id][:10]]
    (olds, before), (news, now) = _placed(old), _placed(new)
    near = overlapping(_round_middles(now), _round_middles(before), most=len(old))
    for b, a in zip(*(column.tolist() for column in near), strict=True):
        gap = float(gaps(now[b], before[a]))
        if gap <= _SHIFTED:
            is_renamed = old[olds[a]].global_id != new[news[b]].global_id
            pairs.append(((0, is_renamed + gap / 1e3) if gap <= SAME_PLACE else (2, gap), news[b], olds[a]))
    return paired((j, i) for _, j, i in sorted(pairs))


def gaps(others: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """How far the ends of a beam, or of each of several, are from these, whichever way round they are drawn."""
    return np.minimum(*(np.abs(others - way).max(axis=(-2, -1)) for way in (ends, ends[::-1])))


def paired(pairs: Iterable[tuple[Left, Right]]) -> dict[Left, Right]:
    """One to one. The likeliest pairs come first."""
    found, taken = {}, set()
    for left, right in pairs:
        if left not in found and right not in taken:
            found[left] = right
            taken.add(right)
    return found


def is_flipped(old: Sequence[Sequence[float]], new: Sequence[Sequence[float]]) -> bool:
    """Whether a beam with these ends now starts from its other one."""
    return len(old) == len(new) == 2 and bool(np.subtract(old[1], old[0]) @ np.subtract(new[1], new[0]) < 0)


def _placed(beams: Sequence[Known]) -> tuple[list[int], np.ndarray]:
    places = [i for i, one in enumerate(beams) if len(one.ends) == 2]
    return places, np.array([beams[i].ends for i in places], float).reshape(-1, 2, 3)


def _round_middles(ends: np.ndarray) -> np.ndarray:
    middles = ends.mean(axis=1)
    return np.hstack([middles - _SHIFTED / 2, middles + _SHIFTED / 2])
