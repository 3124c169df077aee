"""Pieces in one line that meet where nothing holds them up are one bar."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..model.loads import EndMoment, LineLoad, Load, PointLoad
from .joints import Joint, Kind, Meetings
from .nearby import groups
from .parts import Bar, Structure
from .seating import By, Seating

# How far the end of a piece may lie off the line of the whole, in mm, and how much the depths may differ.
_OFF_LINE, _SAME_DEPTH = 30.0, 0.1


class Piece(NamedTuple):
    """Where a bar lies in a longer one: its start is at `offset`, and it runs the same way if `sign` is 1."""

    whole: int
    offset: float
    sign: int

    def own(self, x: float) -> float:
        return self.sign * (x - self.offset)

    def load(self, load: Load) -> Load:
        """A load of the whole bar, placed from the start of the piece."""
        if isinstance(load, PointLoad):
            return replace(load, x=self.own(load.x))
        if isinstance(load, EndMoment):
            return replace(load, at_start=load.at_start == (self.sign > 0))
        if not isinstance(load, LineLoad) or load.start is None or load.end is None:
            return load
        if self.sign > 0:
            return replace(load, start=self.own(load.start), end=self.own(load.end))
        first, last = (load.value, None) if load.end_value is None else (load.end_value, load.value)
        return replace(load, value=first, end_value=last, start=self.own(load.end), end=self.own(load.start))

    def seat(self, bar: Bar, whole: Seating) -> Seating:
        """The piece on the supports of the whole."""
        return replace(
            whole,
            bar=bar,
            length=bar.length,
            holds=[hold._replace(x=self.own(hold.x)) for hold in whole.holds[:: self.sign]],
            landings=[self.own(x) for x in whole.landings],
            meetings=[self.own(x) for x in whole.meetings],
            notes=[f"It is checked as a piece of one beam, {whole.length / 1000:.2f} m long.", *whole.notes],
            forks=[],
        )


def joined(structure: Structure, met: Meetings, seats: Sequence[Seating]) -> tuple[Structure, dict[int, Piece]]:
    """The structure with a bar for each run of pieces that reaches a support, and where each piece lies in it."""
    links = [(joint.first, joint.second) for joint in met.joints if _is_unheld_splice(joint, seats)]
    if not links:
        return structure, {}
    leader, runs = groups(len(seats), links), defaultdict(list)
    for i in sorted({i for link in links for i in link}):
        runs[leader[i]].append(i)
    bars, pieces = list(structure.bars), {}
    for run in runs.values():
        outside = sum(
            h.by != By.NOTHING and not (h.by == By.BEAM and h.number in run) for i in run for h in seats[i].holds
        )
        # With more supports than two, a splice may be a hinge, which one bar would not show.
        if 0 < outside <= 2 and (whole := _whole([bars[i] for i in run])):
            for i in run:
                start, end = (math.dist(whole.start, point) for point in (bars[i].start, bars[i].end))
                pieces[i], bars[i] = Piece(len(bars), start, 1 if end > start else -1), bars[i]._replace(absent=True)
            bars.append(whole)
    return replace(structure, bars=bars), pieces


def _is_unheld_splice(joint: Joint, seats: Sequence[Seating]) -> bool:
    if joint.kind != Kind.SPLICE or joint.loose:
        return False
    for i, x, other in ((joint.first, joint.first_x, joint.second), (joint.second, joint.second_x, joint.first)):
        seat = seats[i]
        real = (h for h in seat.holds if h.by != By.NOTHING and (h.by, h.number) != (By.BEAM, other))
        if seat.bar.stated or any(abs(hold.x - x) <= 1.5 * seat.end_zone for hold in real):
            return False
    return True


def _whole(run: Sequence[Bar]) -> Bar | None:
    """One bar from the first end to the last, if the pieces are alike and in line."""
    ends = [point for bar in run for point in (bar.start, bar.end)]
    start = max(ends, key=lambda point: math.dist(point, run[0].at(run[0].length / 2)))
    end = max(ends, key=lambda point: math.dist(point, start))
    whole = run[0]._replace(
        start=min(start, end),
        end=max(start, end),
        weight=max(bar.weight for bar in run),
        checked=any(bar.checked for bar in run),
    )
    alike = all(abs(bar.depth / whole.depth - 1) <= _SAME_DEPTH for bar in run)
    in_line = all(math.dist(point, whole.at(math.dist(whole.start, point))) <= _OFF_LINE for point in ends)
    return whole if alike and in_line else None
