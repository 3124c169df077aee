"""The fabricator's schedule: a dimensioned elevation of each beam that passes, with its radii, flats and welds."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from importlib.resources import files
from typing import NamedTuple

import jinja2

from ....checks.model.opening import Opening, Shape
from ....checks.model.units import Units
from ....checks.search.trying.making import least_radius
from ...job.cutting import Cutting
from ..legible import legible
from ..levels import floors_of
from ..revised import revised
from ..run_facts import inputs_digest
from .bars import FLAT, Bar
from .drawings import detail, elevation
from .figure import Figure
from .key_plan import KeyPlan
from .pieces import Piece, Sheet, Shop, Work
from .sizes import radius_of

_SMALL_DOT, _LARGE_DOT = 5.0, 16.0  # At a left end: on a plan that fills a page, and on one in a sheet's corner.


class HoleRow(NamedTuple):
    number: int
    penetrations: str  # In the order of the pieces.
    is_new: bool
    work: str
    shape: str
    size: str
    radius: str
    x: str
    down: str
    place: str
    services: str


class BarRow(NamedTuple):
    what: str
    is_new: bool
    quantity: int
    size: str
    grade: str
    start: str
    down: str
    faces: str
    welds: str


class Drawn(NamedTuple):
    sheet: Sheet
    plans: list[tuple[int, Figure]]  # The number of a key plan, and what is laid over it.
    elevation: Figure
    details: list[Figure]
    holes: list[HoleRow]
    bars: list[BarRow]
    notes: list[str]


def report(cutting: Cutting) -> bytes:
    results, shop = cutting.results, Shop(cutting)
    plans = _Plans(shop)
    page = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    template = files(__package__ or __name__).joinpath("schedule.html").read_text(encoding="utf-8")
    pieces = [piece for sheet in shop.sheets for piece in sheet.pieces]
    text = page.from_string(template).render(
        cutting=cutting,
        results=results,
        shop=shop,
        project={key: value for key, value in results.settings.get("project", {}).items() if value},
        digest=inputs_digest(results),
        missed=[cause.text for cause in results.untested if not results.allows(cause)],
        worked=sum(piece.has_work for piece in pieces),
        holes=sum(hole.work is not Work.EXISTING for piece in pieces for hole in piece.holes),
        bars=_to_order(pieces, results.units),
        revised=revised(results),
        provisional=any(one.provisional for one in results.penetrations),
        sound=sum(not piece.has_work for piece in pieces),
        plans=plans.whole,
        drawings=(_drawn(sheet, plans) for sheet in shop.sheets),
        units=results.units,
    )
    return legible(text).encode()


class _Plans:
    """A key plan of each floor that has a beam in the schedule."""

    def __init__(self, shop: Shop) -> None:
        results = shop.cutting.results
        told = {one.beam.member.id: ("held", "hold") for one in shop.cutting.unsettled}
        for sheet in shop.sheets:
            told |= {p.order.beam.member.id: ("new" if p.has_work else "kept", sheet.number) for p in sheet.pieces}
        self._plans: list[KeyPlan] = []
        self._numbers: dict[int, int] = {}
        self.whole: list[tuple[Figure, Figure]] = []  # Each base, and all the marks that go over it.
        for floor in floors_of(results.beams):
            beams = [results.beams[place] for place in floor.beams]
            own = [(b, *told[b.member.id]) for b in beams if b.member.id in told and b.member.placement]
            if any(kind != "held" for _, kind, _ in own):
                self._numbers |= {beam.member.id: len(self._plans) for beam in beams}
                self._plans.append(plan := KeyPlan(floor.name, beams, results.grid))
                marks = (
                    (beam, f"piece {kind}", f"{shop.marks[beam.member.id]} ({where})") for beam, kind, where in own
                )
                self.whole.append((plan.base, plan.marked(marks, _SMALL_DOT)))

    def of(self, sheet: Sheet) -> list[tuple[int, Figure]]:
        on = defaultdict(list)
        for beam in (piece.order.beam for piece in sheet.pieces):
            on[self._numbers[beam.member.id]].append((beam, "piece new", ""))
        return [(number, self._plans[number].marked(on[number], _LARGE_DOT)) for number in sorted(on)]


def _drawn(sheet: Sheet, plans: _Plans) -> Drawn:
    piece = sheet.pieces[0]
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for number, hole in enumerate(piece.holes):
        alike[piece.kind_of(hole)].append(number)
    return Drawn(
        sheet,
        plans.of(sheet),
        elevation(piece),
        [detail(piece, numbers) for numbers in alike.values()],
        [_hole_row(sheet.pieces, number) for number in range(len(piece.holes))],
        bar_rows(piece),
        list(dict.fromkeys(note for one in sheet.pieces for note in notes(one))),
    )


def _hole_row(pieces: Sequence[Piece], number: int) -> HoleRow:
    piece, units = pieces[0], pieces[0].units
    hole, rulers = piece.holes[number], [one.order.beam.member.ruler for one in pieces]
    opening = hole.opening
    places = {ruler.place(opening.x, 3) for ruler in rulers if ruler.stations}
    return HoleRow(
        number + 1,
        ", ".join(filter(None, (one.holes[number].penetration for one in pieces))),
        hole.work is not Work.EXISTING,
        hole.work_told(units),
        opening.shape.value.capitalize(),
        hole.size(units),
        corners(opening, piece),
        units.dimension(opening.x),
        units.dimension(piece.order.steel.section.depth / 2 - opening.eccentricity),
        places.pop() if len(places) == 1 else "",
        ", ".join(dict.fromkeys(filter(None, (one.holes[number].services for one in pieces)))),
    )


def corners(opening: Opening, piece: Piece) -> str:
    dimension = piece.units.dimension
    if opening.shape is Shape.CIRCULAR:
        return ""
    if radius := radius_of(opening):
        return f"R{dimension(radius)}"
    return f"R{dimension(least_radius(piece.order.steel))} *" if opening.shape is Shape.RECTANGULAR else "As modelled"


def bar_rows(piece: Piece) -> list[BarRow]:
    """Like bars that start at one place share a row."""
    units, half = piece.units, piece.order.steel.section.depth / 2
    alike: dict[Hashable, list[Bar]] = defaultdict(list)
    for bar in piece.bars:
        alike[bar.kind, bar.is_new, _size(bar, units), bar.grade, bar.weld, units.dimension(bar.start)].append(bar)
    rows = []
    for bars in alike.values():
        bar, sides = bars[0], {bar.side for bar in bars}
        served = ", ".join(str(n) for n, hole in enumerate(piece.holes, 1) if bar.serves(hole.opening))
        levels = dict.fromkeys(units.dimension(half - one.top) for one in bars)
        rows.append(
            BarRow(
                f"Flat at opening {served}" if bar.kind == FLAT else bar.kind,
                bar.is_new,
                len(bars),
                _size(bar, units),
                bar.grade,
                units.dimension(bar.start),
                " and ".join(levels) if bar.kind == FLAT else "Between flanges",
                "Both" if len(sides) > 1 else {1: "Far", -1: "Near", 0: "One"}[bar.side],
                f"{units.stock(bar.weld)} fillets" if bar.weld else "To be designed" * bar.is_new,
            )
        )
    return rows


def _size(bar: Bar, units: Units) -> str:
    return f"{units.stock(bar.width)} × {units.stock(bar.thickness)} × {units.dimension(bar.length)}"


def notes(piece: Piece) -> Iterator[str]:
    steel = piece.order.steel
    yield from filter(None, [piece.order.order_of_work])
    if piece.is_partial:
        yield "More is wanted of this beam, and is on hold. Make only what is shown here."
    if any(opening.shape is Shape.RECTANGULAR and not opening.corner_radius for opening in steel.openings):
        yield "* Drawn with square corners. Round them to this radius, within the outline."
    for number, (opening, work, *_) in enumerate(piece.holes, 1):
        if opening.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL, Shape.IRREGULAR):
            yield "Sizes of shaped openings are overall. Take their outlines from the DXF or the model."
        new = [(bar.start, bar.end) for bar in piece.bars if bar.is_new and bar.serves(opening)]
        new += [(opening.start, opening.end)] * (work is not Work.EXISTING)
        if any(start < x < end for x in steel.landings for start, end in new):
            yield f"Another member lands within the length of opening {number} or its flats. Check its connection."
    if any(bar.is_new and bar.kind != FLAT for bar in piece.bars):
        yield "The check counts on the new bearing stiffeners. They come from the settings, and are not in the model."
    if steel.web.stiffened:
        yield "The check counts on stiffeners at every support and point load, which others design."
    if any(cause.code == "grade_assumed" for cause in piece.order.beam.causes):
        yield f"The model names no grade for this beam, so it was checked as {steel.grades[0].name}."


def _to_order(pieces: Sequence[Piece], units: Units) -> list[tuple[str, str, str, int, float]]:
    """Each kind, size and grade of new bar, with its number and its mass in kg. Those for the site come apart."""
    new = [(piece.is_made, bar) for piece in pieces for bar in piece.bars if bar.is_new]
    alike: dict[tuple[str, str, str], list[Bar]] = defaultdict(list)
    for on_site, bar in sorted(new, key=lambda one: (one[0], one[1].kind, one[1].width, one[1].length)):
        alike[bar.kind + ", on site" * on_site, _size(bar, units), bar.grade].append(bar)
    return [(*key, len(own), sum(bar.mass for bar in own)) for key, own in alike.items()]
