"""The shifts of runs that are worth a full test, by geometry alone."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array, Index, Mask
from ..model.placement import Point
from ..model.units import Units
from .passage import MARGIN
from .runs import Meets, Steel, Through, into_openings
from .solid import Solid
from .trouble import IN_LEVEL, SIDEWAYS, StraightRun, Surroundings

NEARBY = 1000.0  # An opening within this is worth a move, even if a new one would pass.


class Shifts(NamedTuple):
    """Rows are shifts, least first. Columns of `meets` are the `beams`."""

    shifts: Array
    meets: Index
    beams: list[int]
    throughs: list[Through | None]
    troubled: Mask  # Of the beams.

    @property
    def routes(self) -> np.ndarray:
        uses_openings = (self.meets[:, self.troubled] == Meets.OPENING).any(axis=1)
        return np.where((self.meets == Meets.WEB).any(axis=1), "new", np.where(uses_openings, "existing", "clear"))


class Reserved:
    """The room that some runs will take, once each has made its shift."""

    def __init__(self, moves: Iterable[tuple[StraightRun, Point]] = ()) -> None:
        self._moves = list(moves)
        self._boxes = np.array([run.box + np.tile(shift, 2) for run, shift in self._moves]).reshape(-1, 6)

    def add(self, run: StraightRun, shift: Point) -> None:
        self._moves.append((run, shift))
        self._boxes = np.vstack([self._boxes, run.box + np.tile(shift, 2)])

    def reached_by(self, run: StraightRun, shifts: Array) -> list[tuple[StraightRun, Point]]:
        """The other runs that it may meet, at any of some shifts along X, Y and Z."""
        near = (self._moves[row] for row in np.flatnonzero(_are_reached(run, shifts, self._boxes)).tolist())
        return [(other, shift) for other, shift in near if other is not run]

    def blocks(self, run: StraightRun, shift: Point) -> bool:
        return any(_collide(run, shift, *other) for other in self.reached_by(run, np.array([shift])))


def sifted(
    one: StraightRun,
    steel: Mapping[int, Steel],
    troubled: Sequence[int],
    stuck: bool,
    surroundings: Surroundings,
    reserved: Reserved,
    units: Units,
) -> Shifts | None:
    """`steel` are the beams within its reach, and it is unresolved at those `troubled`. It is `stuck` if cutting what
    is proposed for it would not do, and only then may it need new openings elsewhere.
    """
    if not troubled:
        return None
    throughs = {i: one.run.through(steel[i]) for i in troubled}
    shifts = _candidates(one, {i: steel[i] for i in troubled}, throughs, stuck, units)
    columns: dict[int, Index] = {}
    for i in sorted(steel, key=lambda i: i not in throughs):
        corners = steel[i].corners
        if (
            len(shifts)
            and _are_reached(one, shifts @ one.run.ways, np.r_[corners.min(axis=0), corners.max(axis=0)][None])[0]
        ):
            throughs[i] = throughs[i] if i in throughs else one.run.through(steel[i])
            columns[i] = one.run.meets(steel[i], throughs[i], shifts)
            kept = columns[i] <= (Meets.WEB if stuck and steel[i].can_be_cut else Meets.OPENING)
            shifts, columns = shifts[kept], {j: column[kept] for j, column in columns.items()}
    if not len(shifts):
        return None
    insulation, beams = max(steel[i].insulation for i in throughs), list(columns)
    free = _free(one, surroundings, shifts, insulation)
    for other, shift in reserved.reached_by(one, shifts @ one.run.ways):
        for solid in other.solids:
            apart = insulation + _lagging(solid)
            free = free[~one.run.would_meet(solid.corners + shift, apart, shifts[free])]
    meets = np.array([columns[i][free] for i in beams]).T
    return Shifts(shifts[free], meets, beams, [throughs[i] for i in beams], np.array([i in troubled for i in beams]))


def _candidates(
    one: StraightRun, steel: dict[int, Steel], throughs: dict[int, Through | None], stuck: bool, units: Units
) -> Array:
    """Into each opening. If stuck, also up and down, and sideways: where it is, at mid-depth and under the steel."""
    reach, found = SIDEWAYS if stuck else NEARBY, [np.zeros((0, 2))]
    crossed = [(steel[i], through) for i, through in throughs.items() if through]
    for beam, through in crossed if stuck else crossed[:1]:
        found += into_openings(through, beam.openings, reach, units.shift)
    if stuck:
        fine, coarse = (
            step * np.arange(-(most // step), most // step + 1)
            for most, step in ((IN_LEVEL, units.shift), (reach, units.step))
        )
        middles = [(t.needed[:, 1].min() + t.needed[:, 1].max()) / 2 / (t.rates[1, 1] or np.inf) for _, t in crossed]
        found += [np.column_stack([0 * fine, fine]), np.column_stack([fine, 0 * fine])]
        levels = {0.0, *(-units.shift * round(middle / units.shift) for middle in middles)}
        levels |= {-units.shift * math.ceil(_drop_to_clear(one, steel.values()) / units.shift)}
        found += [np.column_stack([coarse, 0 * coarse + level]) for level in levels]
    shifts = np.vstack(found)
    shifts = shifts[(np.abs(shifts) <= (reach, IN_LEVEL)).all(axis=1) & shifts.any(axis=1)]
    if len(shifts) and not one.run.is_riser:
        least, most = one.levels
        least, most = max(least, -_room_below(one, steel.values())), min(most, _headroom(one, list(steel.values())))
        shifts = shifts[(shifts[:, 1] >= least) & (shifts[:, 1] <= most)]
    shifts = np.unique(shifts[:, 0] + 1j * shifts[:, 1])
    shifts = shifts[np.argsort(np.abs(shifts), kind="stable")]
    return np.column_stack([shifts.real, shifts.imag]) + 0.0


def _headroom(one: StraightRun, beams: list[Steel]) -> float:
    """A floor is usually on the beams, modelled or not, so only a run that is on top may rise past them."""
    rises = [np.inf]
    for beam in beams:
        if (own := one.run.beside(beam.corners, beam.insulation)) is not None:
            top, low, high = (beam.corners @ one.run.frame[2]).max(), own[:, 2].min(), own[:, 2].max()
            flange = beam.section.top_thickness if beam.section else 0.0
            rises += [max(top - high, 0.0)] * bool((low + high) / 2 < top - flange)
    return min(rises)


def _drop_to_clear(one: StraightRun, beams: Iterable[Steel]) -> float:
    drops = [0.0]
    for beam in beams:
        if (own := one.run.beside(beam.corners, beam.insulation)) is not None:
            gap = beam.insulation + max(beam.clearance, beam.flange_clearance)
            drops.append(own[:, 2].max() + gap - (beam.corners @ one.run.frame[2]).min())
    return max(drops)


def _room_below(one: StraightRun, beams: Iterable[Steel]) -> float:
    """How far it may drop, to the lowest level that is allowed under the deepest of some beams."""
    drops = []
    for beam in beams:
        if (own := one.run.beside(beam.corners, beam.insulation)) is not None:
            floor = (beam.corners @ one.run.frame[2]).min() - beam.lowest
            drops.append(max(own[:, 2].min() - beam.insulation - floor, 0.0))
    return max(drops, default=np.inf)


def _are_reached(one: StraightRun, moved: Array, boxes: Array) -> Mask:
    """Which boxes it may meet, when it is `moved` by any of some rows of X, Y and Z."""
    low, high = one.box[:3] + moved.min(axis=0) - MARGIN, one.box[3:] + moved.max(axis=0) + MARGIN
    return ((low < boxes[:, 3:]) & (high > boxes[:, :3])).all(axis=1)


def _free(one: StraightRun, around: Surroundings, shifts: Array, insulation: float) -> Index:
    """The rows of the shifts at which it strikes nothing."""
    free, others = np.arange(len(shifts)), np.array(one.others, np.intp)
    for row in others[_are_reached(one, shifts @ one.run.ways, around.boxes[others])].tolist():
        if len(free) and row not in one.numbers and (found := around.corners(row)):
            free = free[~one.run.strikes(found[0], insulation + found[1], shifts[free])]
    return free


def _lagging(solid: Solid) -> float:
    """The insulation that its model gives it, if that can be read."""
    return float(np.nan_to_num(solid.insulation or 0.0))


def _collide(one: StraightRun, shift: Point, other: StraightRun, other_shift: Point) -> bool:
    """Whether two runs that are apart now would meet once both had moved."""
    between = np.linalg.lstsq(one.run.ways.T, np.subtract(shift, other_shift), rcond=None)[0]
    along = one.run.frame[0] * (np.subtract(other_shift, shift) @ one.run.frame[0])
    lagging, moved = max(map(_lagging, one.solids)), between[None].astype(float)
    return any(one.run.strikes(s.corners + along, lagging + _lagging(s), moved)[0] for s in other.solids)
