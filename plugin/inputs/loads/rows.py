"""Loads as a row gives them, and their placing on a beam of known length."""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

from ....checks.model.errors import InputError
from ....checks.model.loads import AxialLoad, EndMoment, LineLoad, Load, MemberForces, PointLoad, is_characteristic
from ....checks.model.placement import Placement
from ..quantities import Dimension
from .direction import Start, is_far_end

Kind = Literal["udl", "point", "end_moment", "axial"]
Position = float | Literal["end"] | None
Station = tuple[float, float, float, float]
Minor = tuple[float, float, float]  # The sizes of the minor-axis shear, the minor-axis moment and the torsion.

KINDS: dict[Kind, Dimension] = {"udl": "line load", "point": "force", "end_moment": "moment", "axial": "force"}
KIND_WORDS: dict[str, Kind] = {
    **dict.fromkeys(("udl", "line", "lineload", "uniform", "distributed"), "udl"),
    **dict.fromkeys(("point", "pointload", "concentrated"), "point"),
    **dict.fromkeys(("end_moment", "endmoment"), "end_moment"),
    "axial": "axial",
}
# A position typed to the nearest 0.1 m may overshoot the end by this much.
_ROUNDING = 50.0
# An analysis runs between centre lines, or between column faces, so its ends may miss the beam's by this much.
_JOINT = 500.0


@dataclass(frozen=True, slots=True)
class Reach:
    """A beam's name and length, and the stretch that can carry load: the beam, and any gap to its supports."""

    beam: str
    length: float
    start: float
    end: float
    placement: Placement | None = None

    def placed(self, row: "LoadRow | ForceRows") -> Load:
        """The row's load, with its positions measured from the beam's own start."""
        if not self.is_reversed(row):
            return row.placed(self)
        load = row.placed(replace(self, start=self.length - self.end, end=self.length - self.start))
        return _from_the_other_end(load, self.length)

    def is_reversed(self, row: "LoadRow | ForceRows") -> bool | None:
        """Whether the row is measured from the beam's far end. None if it does not say."""
        return is_far_end(row.starts_at, self.placement, self.length)

    def holding(self, position: float | Literal["end"], origin: str) -> float:
        if position == "end":
            return self.end
        if not self.start - _ROUNDING <= position <= self.end + _ROUNDING:
            raise self.off_beam(position, origin)
        return min(max(position, self.start), self.end)

    def off_beam(self, position: float, origin: str) -> InputError:
        hint = " Was it typed in mm?" if self.length * 20 < position <= self.end * 1001 else ""
        return InputError(f"{origin}: a position of {position / 1000:g} m is off {self.described}.{hint}")

    @property
    def described(self) -> str:
        return f"{self.beam}, which is {self.length / 1000:.6g} m long"

    @property
    def joint(self) -> float:
        return min(_JOINT, self.length / 10)


@dataclass(frozen=True, slots=True)
class LoadRow:
    """One load in N and mm. Raises ValueError if its kind and positions do not go together."""

    case: str
    kind: Kind
    value: float
    origin: str
    position: Position = None
    end: Position = None
    end_value: float | None = None
    added: bool = False  # It comes on top of the loads that the beam has otherwise.
    starts_at: Start = None

    def __post_init__(self) -> None:
        position, end = self.position, self.end
        if self.added and not is_characteristic(self.case):
            raise ValueError("only G, Q, S and W loads can be added to those that are derived")
        if self.kind != "udl":
            if self.end_value is not None or end not in (None, position):
                raise ValueError("only a udl has an end or an end value")
            if self.kind != "axial" and position is None:
                raise ValueError(f"{'a point load' if self.kind == 'point' else 'an end moment'} needs a position")
        elif position and end is None:
            # Also what a decimal comma in the value leaves, where commas part the columns.
            raise ValueError('a udl with a position needs an end, which may be the word "end"')
        elif position == "end" or (isinstance(end, float) and end <= (position or 0.0)):
            raise ValueError("the end of a udl must be past its position")

    def placed(self, reach: Reach) -> Load:
        if self.kind == "axial":
            return AxialLoad(self.case, self.value, self.origin)
        if self.kind == "end_moment":
            return EndMoment(self.case, self.value, self._at_start(reach), self.origin)
        if self.kind == "point":
            return PointLoad(self.case, self.value, reach.holding(self.position or 0.0, self.origin), self.origin)
        start = None if self.position is None or self.end is None else reach.holding(self.position, self.origin)
        end = None if self.end in (None, "end") else reach.holding(self.end, self.origin)
        return LineLoad(self.case, self.value, start, end, self.end_value, self.origin)

    def _at_start(self, reach: Reach) -> bool:
        x = reach.length if self.position == "end" else self.position or 0.0
        if reach.start - _ROUNDING <= x <= _ROUNDING:
            return True
        if reach.length - reach.joint <= x <= reach.end + reach.joint:
            return False
        raise InputError(f"{self.origin}: an end moment at {x / 1000:g} m is at neither end of {reach.described}.")


@dataclass(frozen=True, slots=True)
class ForceRows:
    """The stations of one beam and case, in order."""

    forces: MemberForces
    minor: Minor = (0.0, 0.0, 0.0)
    starts_at: Start = None

    @classmethod
    def of(cls, case: str, stations: list[Station], origin: str, minor: Minor, starts_at: Start) -> "ForceRows":
        ordered = sorted(stations[::-1] if stations[0][0] > stations[-1][0] else stations, key=lambda s: s[0])
        moments = [{station[2] for station in group} for _, group in groupby(ordered, key=lambda s: s[0])]
        if len(moments) < 2:
            raise InputError(f"{origin}: forces need at least two stations, one at each end of the beam.")
        slack = 0.01 * max(abs(station[2]) for station in stations)
        visits = sum(a[0] != b[0] for a, b in pairwise(stations)) + 1
        if visits > len(moments) or 2 * sum(max(at) - min(at) > slack for at in moments) > len(moments) - 2:
            raise InputError(
                f"{origin}: the stations of case {case} are given twice. Give each set of forces its own case, "
                "such as ULS1 and ULS2."
            )
        return cls(MemberForces(case, tuple(ordered), origin), minor, starts_at)

    @property
    def case(self) -> str:
        return self.forces.case

    @property
    def origin(self) -> str:
        return self.forces.origin

    def placed(self, reach: Reach) -> Load:
        stations = list(self.forces.stations)
        first, last = stations[0][0], stations[-1][0]
        if first == 0 and reach.start < 0 and abs(last - (reach.end - reach.start)) < min(_ROUNDING, -reach.start / 2):
            # They run from support to support, so they are measured from the first support.
            stations = [(x + reach.start, shear, moment, axial) for x, shear, moment, axial in stations]
        elif first < reach.start - reach.joint or last > reach.end + reach.joint:
            raise reach.off_beam(last if last > reach.end else first, self.origin)
        elif first > reach.joint or last < reach.length - reach.joint:
            raise InputError(
                f"{self.origin}: the forces run from {first / 1000:g} to {last / 1000:g} m, but must cover "
                f"{reach.described}."
            )
        if stations[0][0] > 1:
            stations.insert(0, _carried_on(stations, 0.0))
        if stations[-1][0] < reach.length - 1:
            stations.append(_carried_on(stations[::-1], reach.length))
        return replace(self.forces, stations=tuple(stations))


def _from_the_other_end(load: Load, length: float) -> Load:
    def flipped(x: float | None) -> float | None:
        return None if x is None else length - x

    match load:
        case LineLoad(value=value, start=start, end=end, end_value=end_value):
            first, last = (value, None) if end_value is None else (end_value, value)
            return replace(load, value=first, start=flipped(end), end=flipped(start), end_value=last)
        case PointLoad():
            return replace(load, x=length - load.x)
        case EndMoment():
            return replace(load, at_start=not load.at_start)
        case MemberForces():
            return replace(load, stations=tuple((length - x, -v, m, n) for x, v, m, n in reversed(load.stations)))
    return load


def _carried_on(stations: list[Station], x: float) -> Station:
    """The forces at `x`, just before the first station, so that no part of the beam is left without any."""
    near = stations[0]
    far = next(station for station in stations if station[0] != near[0])
    share = (x - near[0]) / (far[0] - near[0])
    shear = max(near[1], near[1] + share * (far[1] - near[1]), key=abs)
    return x, shear, near[2] + share * (far[2] - near[2]), near[3]
