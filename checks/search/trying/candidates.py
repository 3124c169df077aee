"""What an opening might become: moved, of another size or shape, or stiffened."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...forces.batch import SHAPES, Batch, Holes
from ...formulas.arrays import Array, Arrays, Index, Mask, spread
from ...model.opening import LEVELS, Opening, Shape, Stiffener
from ...model.units import SYSTEMS, Units
from ...rules import book_of
from ...services.fitting import shapes_round, within
from .uses import Use


@cache
def _stock(system: Units) -> Array:
    """Flats as width, thickness and sides, lightest first."""
    sizes = (
        (b, t, sides)
        for b in system.widths
        for t in system.thicknesses
        for sides in (1, 2)
        if 4 * t <= b + 1e-6 <= 10 * t + 1e-3
    )
    return np.array(sorted(sizes, key=lambda flat: (math.prod(flat), flat[2], flat[1])), dtype=float)


_OF_PLACING = ("stiffener_anchorage", "stiffener_room", "stiffener_fit")
_MODELLED_WELD = 6.0  # The leg that is taken for flats that are read from a model.
_SMALLEST = 50.0
_OUTLINE = ("shape", "x", "eccentricity", "length", "height")
_ARC = 1 - np.sqrt(1 - np.array(LEVELS) ** 2)


@dataclass(frozen=True)
class Candidates(Arrays):
    row: Index  # Of the opening that it would stand for.
    shape: Index
    x: Array
    eccentricity: Array
    length: Array
    height: Array
    flat: Index  # Among the stock flats, or -1 for the stiffeners that it has.


class Openings:
    """The openings of some beams, by row, with the candidates for each."""

    def __init__(self, batch: Batch, openings: Sequence[Opening], uses: Sequence[Use]) -> None:
        self.batch, self.holes, self.openings, self.uses = batch, batch.holes, openings, uses
        self.system = SYSTEMS[batch.options.units]
        self.step, self.flats = self.system.step, _stock(self.system)
        self.first = np.searchsorted(self.holes.beam, np.arange(len(batch.beams) + 1))
        self.cut_short = np.zeros(len(batch.beams), dtype=bool)  # The beams for which not every candidate was tried.
        self.served = np.array([use.needed is not None for use in uses], dtype=bool)
        self.web = np.maximum(batch.beams.top_web, batch.beams.bottom_web)[self.holes.beam]

    def _steps(self, low: Array, high: Array) -> tuple[Index, Array]:
        """For each range, its row and every multiple of the step within it."""
        first = np.ceil(low / self.step - 1e-6)
        row, rank = spread(np.maximum(np.floor(high / self.step + 1e-6) - first + 1, 0).astype(np.intp))
        return row, (first[row] + rank.astype(float)) * self.step

    def unchanged(self, rows: Index) -> Candidates:
        return Candidates(rows, flat=0 * rows - 1, **{name: getattr(self.holes, name)[rows] for name in _OUTLINE})

    def as_given(self, openings: Sequence[tuple[int, Opening]]) -> Candidates:
        """Each opening stands for a row. Its stiffeners are that row's own, or else stock flats."""
        table = []
        for row, o in openings:
            flat = -1
            if o.stiffener and o.stiffener != self.openings[row].stiffener:
                flat = self.flats.tolist().index([o.stiffener.width, o.stiffener.thickness, o.stiffener.sides])
            table.append((row, SHAPES.index(o.shape), o.x, o.eccentricity, o.length, o.height, flat))
        return Candidates.from_rows(table)

    def moves(self, rows: Index) -> Candidates:
        """Along the beam, up or down, and along at mid-depth."""
        holes = self.holes.take(rows)
        beams = self.batch.beams.take(holes.beam)
        along, shift = self._steps(beams.web_start - holes.start, beams.web_end - holes.end)
        free = (beams.depth - holes.height) / 2
        up, rise = self._steps(-free - holes.eccentricity, free - holes.eccentricity)
        off = np.abs(holes.eccentricity[along]) > 1
        moved = self.unchanged(rows[np.concatenate([along, up, along[off]])])
        dx = np.concatenate([shift, 0 * rise, shift[off]])
        dz = np.concatenate([0 * shift, rise, -holes.eccentricity[along[off]]])
        return replace(moved, x=moved.x + dx, eccentricity=moved.eccentricity + dz).take((dx != 0) | (dz != 0))

    def sizes(self, rows: Index) -> Candidates:
        """Each smaller size on the grid, about the same centre. Rectangles and slots may keep either of their sizes."""
        holes = self.holes.take(rows)
        free = holes.square | holes.are(Shape.ELONGATED)
        row, height = self._steps(np.full(len(rows), _SMALLEST), holes.height + self.step - 1)
        height = np.minimum(height, holes.height[row])
        pair, length = self._steps(
            np.where(free[row], _SMALLEST, 0), np.where(free[row], holes.length[row] + self.step - 1, 0)
        )
        row, height = row[pair], height[pair]
        scaled = height * (holes.length / holes.height)[row]
        length = np.where(free[row], np.minimum(length, holes.length[row]), scaled)
        possible = ~holes.are(Shape.ELONGATED)[row] | (length >= height)
        possible &= ~holes.are(Shape.RECTANGULAR)[row] | (np.minimum(length, height) > 2 * holes.corner_radius[row])
        possible &= (height < holes.height[row]) | (length < holes.length[row] - 1e-6)
        return replace(self.unchanged(rows[row]), length=length, height=height).take(possible)

    def shapes(self, rows: Index) -> Candidates:
        """Others that still hold their services, and whatever a proposal takes in."""
        found = []
        for row in rows[self.served[rows]].tolist():
            use = self.uses[row]
            points = np.vstack([outline for outline in (use.needed, use.covers) if outline is not None])
            found += [(row, opening) for opening in shapes_round(points, use.step)]
        return self.as_given(found)

    def stiffened(self, some: Candidates, few: bool = False) -> Candidates:
        """Each with every stock flat that suits it, or with a `few`: a middling one and the heaviest."""
        item, flat = spread(np.full(len(some), len(self.flats)))
        every = replace(some.take(item), flat=flat)
        suits = self._suit(every)
        every, item = every.take(suits), item[suits]
        if not few:
            return every
        first, past = (np.searchsorted(item, np.unique(item), side) for side in ("left", "right"))
        return every.take(np.unique(np.concatenate([(first + past) // 2, past - 1])))

    def _suit(self, some: Candidates) -> Mask:
        """Whether the flats can be welded, are in proportion, and lie on the web clear of the root fillets."""
        beams, (_, thickness, _) = self.batch.beams.take(self.holes.beam[some.row]), self.flats[some.flat].T
        stem = (beams.depth - some.height) / 2 - self.system.offset - thickness
        suits = beams.weldable & (stem - some.eccentricity >= beams.top_flange + beams.top_radius + 1)
        suits &= stem + some.eccentricity >= beams.bottom_flange + beams.bottom_radius + 1
        rows = np.flatnonzero(suits)
        for finding in book_of(self.batch.options).stiffeners(replace(self.batch, holes=self.built(some.take(rows)))):
            if finding.rule.id not in _OF_PLACING:
                suits[rows[finding.rows.first[finding.ratio > 1]]] = False
        return suits

    def flat_volume(self, some: Candidates) -> Array:
        """Of the new flats, with the least anchorage that any has."""
        return np.where(some.flat < 0, 0.0, 2 * self.flats.prod(axis=1)[some.flat] * (some.length + 300))

    def hold(self, some: Candidates) -> Mask:
        """Whether each holds the services that its opening has, where they are."""
        result, order = np.ones(len(some), dtype=bool), np.argsort(some.row, kind="stable")
        for places in np.split(order, np.flatnonzero(np.diff(some.row[order])) + 1) if len(some) else ():
            row = int(some.row[places[0]])
            if (needed := self.uses[row].needed) is not None:
                own = some.take(places)
                shapes = replace(self.holes.take(own.row), shape=own.shape)
                radius = np.where(shapes.rounded, np.minimum(own.length, own.height) / 2, shapes.corner_radius)
                held = within(needed, own.x, own.eccentricity, own.length, own.height, radius)
                result[places] = np.where(shapes.tapered, False, held) | self.as_they_were(own)
        return result

    def as_they_were(self, some: Candidates) -> Mask:
        """But for their stiffeners."""
        return np.all([getattr(some, name) == getattr(self.holes, name)[some.row] for name in _OUTLINE], axis=0)

    def built(self, some: Candidates) -> Holes:
        old = self.holes.take(some.row)
        holes = replace(old, **{name: getattr(some, name) for name in _OUTLINE})
        ends = np.where(holes.rounded, np.minimum(holes.height / holes.length, 1), 0)
        widths = np.where(holes.tapered[:, None], old.widths, 1 - ends[:, None] * _ARC)
        holes = replace(holes, widths=widths, corner_radius=old.corner_radius * (some.shape == old.shape))
        if not (new := some.flat >= 0).any():
            return holes
        width, thickness, sides = self.flats[some.flat].T
        flats = {"width": width, "thickness": thickness, "sides": sides}
        flats |= {"offset": self.system.offset, "weld": self.system.weld, "fy": 0.0}
        holes = replace(holes, **{f"flat_{k}": np.where(new, v, getattr(old, f"flat_{k}")) for k, v in flats.items()})
        anchorage = old.flat_anchorage.copy()
        anchorage[new] = anchorages(self.batch, holes.take(new))
        return replace(holes, flat_anchorage=anchorage)

    def as_openings(self, some: Candidates) -> list[Opening]:
        holes, same, result = self.built(some), self.as_they_were(some).tolist(), []
        for i, row in enumerate(some.row.tolist()):
            opening = self.openings[row]
            if not same[i]:
                opening = _reshaped(opening, SHAPES[holes.shape[i]], holes, i)
            if some.flat[i] >= 0:
                flat = float(holes.flat_width[i]), float(holes.flat_thickness[i]), int(holes.flat_sides[i])
                opening = replace(
                    opening,
                    stiffener=Stiffener(*flat, float(holes.flat_anchorage[i]), self.system.offset, self.system.weld),
                )
            result.append(opening)
        return result


def anchorages(batch: Batch, stiffened: Holes) -> Array:
    """The length that the flats of each need past its ends, rounded up to the step, once they are read from a model."""
    read = replace(stiffened, flat_weld=np.minimum(stiffened.flat_weld, _MODELLED_WELD))
    needed, step = (
        book_of(batch.options).flats(replace(batch, holes=read)).anchorage().value,
        SYSTEMS[batch.options.units].step,
    )
    return np.ceil(needed / step - 1e-9) * step


def _reshaped(opening: Opening, shape: Shape, holes: Holes, i: int) -> Opening:
    place = {"x": float(holes.x[i]), "eccentricity": float(holes.eccentricity[i]), "drawn": ()}
    length, height = float(holes.length[i]), float(holes.height[i])
    if shape is opening.shape and math.isclose(length, opening.length) and math.isclose(height, opening.height):
        return replace(opening, **place)
    outline = opening.widths if shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL) else None
    sizes = {"length": length, "height": height, "corner_radius": float(holes.corner_radius[i])}
    return replace(opening, shape=shape, outline=outline, top_length=None, **place, **sizes)
