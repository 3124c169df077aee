"""What would make a failing opening pass: moving it, making it smaller, or stiffening it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..forces.batch import Holes
from ..formulas.arrays import Array, Index, spread, worst_rows
from ..judging.beam_result import BeamResult, Verdict
from ..judging.codes import SOLID_FAILS
from ..judging.engine import batches
from ..judging.wording import amount
from ..model.opening import LEVELS, Opening, Shape, Stiffener
from ..model.status import Status
from ..rules.stiffeners import Flats
from .trials import STEP, Trials

RemedyKind = Literal["move", "resize", "stiffen"]

# Stock flats as width, thickness and sides, lightest first.
_FLATS = np.array(
    sorted(
        (
            (width, thickness, sides)
            for width in (40, 50, 60, 70, 80, 90, 100, 120, 150)
            for thickness in (6, 8, 10, 12, 15, 20)
            for sides in (1, 2)
            if 4 * thickness <= width <= 10 * thickness
        ),
        key=lambda flat: (math.prod(flat), flat[2], flat[1]),
    ),
    dtype=float,
)
# Horizontal stiffeners do nothing for these.
_PAST_STIFFENING = {"shear", "shear_buckling", "post_shear", "end_post_shear", "limit_height", "limit_post"}
_PAST_STIFFENING |= {"limit_end_post", "limit_tee_ratio", "limit_corner_radius"}
_SMALLEST = 50.0
_OPENINGS_AT_ONCE = 600


@dataclass(frozen=True, slots=True)
class Remedy:
    """`opening` is the opening after the change. The beam may still fail elsewhere, as `beam_status` says."""

    kind: RemedyKind
    opening: Opening
    beam_status: Status
    description: str


def find_remedies(results: Sequence[BeamResult]) -> list[dict[int, tuple[Remedy, ...]]]:
    """For each beam, the remedies of each failing opening by its number. An empty tuple means that there is none."""
    found: list[dict[int, tuple[Remedy, ...]]] = [
        {number: () for number, opening in enumerate(result.at_openings) if _is_to_blame(opening)} for result in results
    ]
    failing = [i for i, numbers in enumerate(found) if numbers]
    for lot in batches([results[i].given for i in failing], _OPENINGS_AT_ONCE):
        places = [failing[i] for i in lot]
        _remedy([results[i] for i in places], [found[i] for i in places])
    return found


def _is_to_blame(opening: Verdict) -> bool:
    """Nothing that is done to an opening mends a beam that lacks strength without it."""
    return opening.status is Status.FAIL and opening.causes[0].code != SOLID_FAILS.name


def _remedy(results: list[BeamResult], found: list[dict[int, tuple[Remedy, ...]]]) -> None:
    trials = Trials([result.given for result in results])
    holes = trials.batch.holes
    first = np.searchsorted(holes.beam, np.arange(len(results)))
    rows = np.array([first[i] + number for i, numbers in enumerate(found) for number in numbers])
    past = {
        first[i] + number
        for i, result in enumerate(results)
        for check in result.exceeded
        if check.id in _PAST_STIFFENING
        for number in check.openings
    }
    searches: tuple[tuple[RemedyKind, Index, Candidates], ...] = (
        ("move", rows, _moves),
        ("resize", rows, _sizes),
        ("stiffen", np.array([row for row in rows if row not in past], dtype=np.intp), _stiffenings),
    )
    for kind, some, candidates in searches:
        winners, replaced, statuses = _search(trials, *candidates(trials, some))
        for i, (row, status) in enumerate(zip(replaced.tolist(), statuses, strict=True)):
            beam = holes.beam[row]
            number = int(row - first[beam])
            before = results[beam].beam.openings[number]
            after = _changed(kind, before, winners, i)
            found[beam][number] += (Remedy(kind, after, status, _describe(kind, before, after)),)


# The opening that each candidate replaces, its cost, and a function that builds some of them.
Build = Callable[[Index], Holes]
Candidates = Callable[[Trials, Index], tuple[Index, Array, Build]]


def _search(trials: Trials, replaced: Index, cost: Array, build: Build) -> tuple[Holes, Index, list[Status]]:
    """The cheapest accepted candidate for each opening. Resistance is not monotonic, so every cheaper one is tried."""
    order = np.lexsort((cost, replaced))
    rank = np.arange(len(order)) - np.searchsorted(replaced[order], replaced[order])
    winners, statuses, tried = [order[:0]], [], 0
    while len(order):
        tried += max(8, tried // 2)
        wave, order, rank = order[rank < tried], order[rank >= tried], rank[rank >= tried]
        outcomes = trials.judge(build(wave), replaced[wave])
        accepted = np.flatnonzero(outcomes.accepted)
        best = accepted[worst_rows(-cost[wave[accepted]], replaced[wave[accepted]])]
        winners.append(wave[best])
        statuses += [outcomes.status(row) for row in best.tolist()]
        open_ = ~np.isin(replaced[order], replaced[wave[best]])
        order, rank = order[open_], rank[open_]
    chosen = np.concatenate(winners)
    return build(chosen), replaced[chosen], statuses


def _steps(low: Array, high: Array) -> tuple[Index, Array]:
    """For each range, its row and every multiple of the step within it."""
    first = np.ceil(low / STEP - 1e-6)
    row, rank = spread(np.maximum(np.floor(high / STEP + 1e-6) - first + 1, 0).astype(np.intp))
    return row, (first[row] + rank.astype(float)) * STEP


def _moves(trials: Trials, rows: Index) -> tuple[Index, Array, Build]:
    """Along the beam, up or down, and along at mid-depth."""
    holes = trials.batch.holes.take(rows)
    beams = trials.batch.beams.take(holes.beam)
    along, shift = _steps(beams.web_start - holes.start, beams.web_end - holes.end)
    up, rise = _steps(
        -beams.depth / 2 - holes.eccentricity + holes.height / 2, (beams.depth - holes.height) / 2 - holes.eccentricity
    )
    off = np.abs(holes.eccentricity[along]) > 1
    row = np.concatenate([along, up, along[off]])
    dx = np.concatenate([shift, 0 * rise, shift[off]])
    dz = np.concatenate([0 * shift, rise, -holes.eccentricity[along[off]]])

    def build(some: Index) -> Holes:
        moved = holes.take(row[some])
        return replace(moved, x=moved.x + dx[some], eccentricity=moved.eccentricity + dz[some])

    return rows[row], np.hypot(dx, dz), build


def _sizes(trials: Trials, rows: Index) -> tuple[Index, Array, Build]:
    """Each smaller size on the grid, about the same centre. Rectangles and slots may keep either of their sizes."""
    holes = trials.batch.holes.take(rows)
    free = holes.square | holes.are(Shape.ELONGATED)
    row, height = _steps(np.full(len(rows), _SMALLEST), holes.height + STEP - 1)
    height = np.minimum(height, holes.height[row])
    pair, length = _steps(np.where(free[row], _SMALLEST, 0.0), np.where(free[row], holes.length[row] + STEP - 1, 0.0))
    row, height = row[pair], height[pair]
    length = np.where(free[row], np.minimum(length, holes.length[row]), height * (holes.length / holes.height)[row])
    possible = ~holes.are(Shape.ELONGATED)[row] | (length >= height)
    row, length, height = row[possible], length[possible], height[possible]

    def build(some: Index) -> Holes:
        sized = replace(holes.take(row[some]), length=length[some], height=height[some])
        slot = 1 - (sized.height / sized.length)[:, None] * (1 - np.sqrt(1 - np.array(LEVELS) ** 2))
        return replace(sized, widths=np.where(sized.are(Shape.ELONGATED)[:, None], slot, sized.widths))

    return rows[row], -length * height * (1 + 1e-9 * height), build


def _stiffenings(trials: Trials, rows: Index) -> tuple[Index, Array, Build]:
    holes, default = trials.batch.holes.take(rows), Stiffener(1, 1)
    row, flat = spread(np.full(len(rows), len(_FLATS)))
    width, thickness, sides = _FLATS[flat].T
    same = np.ones(len(row))
    stiffened = replace(
        holes.take(row),
        flat_width=width,
        flat_thickness=thickness,
        flat_sides=sides,
        flat_offset=default.offset * same,
        flat_weld=default.weld * same,
        flat_fy=0 * same,
    )
    anchorage = np.ceil(Flats(replace(trials.batch, holes=stiffened)).anchorage().value / STEP - 1e-9) * STEP
    stiffened = replace(stiffened, flat_anchorage=anchorage)
    return rows[row], width * thickness * sides * (stiffened.length + 2 * anchorage) + 1e-3 * flat, stiffened.take


def _changed(kind: RemedyKind, opening: Opening, holes: Holes, i: int) -> Opening:
    if kind == "move":
        return replace(opening, x=float(holes.x[i]), eccentricity=float(holes.eccentricity[i]), drawn=())
    if kind == "resize":
        length, height = float(holes.length[i]), float(holes.height[i])
        outline = opening.widths if opening.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL) else None
        return replace(opening, length=length, height=height, outline=outline, top_length=None, drawn=())
    flat = float(holes.flat_width[i]), float(holes.flat_thickness[i]), int(holes.flat_sides[i])
    return replace(opening, stiffener=Stiffener(*flat, float(holes.flat_anchorage[i])))


def size_of(opening: Opening) -> str:
    if opening.shape is Shape.CIRCULAR:
        return f"Ø{opening.height:.0f} mm"
    return f"{opening.length:.0f} × {opening.height:.0f} mm"


def _describe(kind: RemedyKind, before: Opening, after: Opening) -> str:
    if kind == "resize":
        return f"Make it {size_of(after)}."
    if kind == "stiffen" and (flat := after.stiffener):
        sides, length = ("one side", "both sides")[flat.sides - 1], after.length + 2 * (flat.anchorage or 0)
        return (
            f"Weld {flat.width:g} × {flat.thickness:g} flats, {length:.0f} mm long, above and below it on {sides} of "
            f"the web, {flat.offset:g} mm clear of it, with {flat.weld:g} mm fillets."
        )
    dx, dz = after.x - before.x, after.eccentricity - before.eccentricity
    along = f"{amount(abs(dx), 'mm')} towards the {'end' if dx > 0 else 'start'} of the beam" if abs(dx) > 0.5 else ""
    up = f"{amount(abs(dz), 'mm')} {'up' if dz > 0 else 'down'}" if abs(dz) > 0.05 else ""
    return f"Move it {' and '.join(filter(None, (along, up)))}" + (
        f", to x = {after.x / 1000:.3f} m." if along else "."
    )
