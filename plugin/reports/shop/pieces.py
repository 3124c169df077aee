"""The beams as the shop knows them, and the sheets that those which are made alike share."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ....checks.model.opening import Opening
from ....checks.model.status import Status
from ....checks.model.steel import grade_label
from ....checks.model.units import Units
from ....checks.model.words import counted
from ...job.cutting import Cutting
from ...job.orders import CutBeam
from ...job.shop_marks import shop_marks
from .bars import Bar, bars_of
from .ends import left_end
from .sizes import size_told

_MOST_IN_A_TITLE = 6


class Work(StrEnum):
    EXISTING = "Existing"
    NEW = "New"
    ENLARGED = "Enlarge"


class Hole(NamedTuple):
    opening: Opening
    work: Work
    before: tuple[Opening, ...]  # Those that an enlarged one takes in.
    services: str
    penetration: str  # Its number in the register. An unused cell has none.

    def size(self, units: Units) -> str:
        return size_told(self.opening, units)

    def work_told(self, units: Units) -> str:
        olds = (f"{size_told(old, units)} at {units.dimension(old.x)}" for old in self.before)
        return f"{self.work} from {' and '.join(olds)}" if self.before else str(self.work)


@dataclass(frozen=True)
class Piece:
    """It is seen with its start on the left and its top flange up."""

    order: CutBeam
    mark: str
    holes: tuple[Hole, ...]
    bars: tuple[Bar, ...]
    left_end: str
    view: str
    is_made: bool  # Already, so that any work on it is site work.
    is_partial: bool  # More is wanted of it, which is on hold.

    @property
    def units(self) -> Units:
        return self.order.beam.units

    @property
    def has_work(self) -> bool:
        return any(hole.work is not Work.EXISTING for hole in self.holes) or any(bar.is_new for bar in self.bars)

    @property
    def standing(self) -> str:
        return "As modelled" if not self.has_work else "Site work" if self.is_made else "New work"

    @property
    def steel(self) -> str:
        """Its section, grade and length."""
        units, steel, s = self.units, self.order.steel, self.order.steel.section

        def by(*sizes: float) -> str:
            return " × ".join(units.number(size, "mm", "g") for size in sizes)

        flanges = dict.fromkeys((by(s.top_width, s.top_thickness), by(s.bottom_width, s.bottom_thickness)))
        plates = f"{by(s.depth)} deep, flanges {' and '.join(flanges)}, web {by(s.web_thickness)}"
        grades = " and ".join(dict.fromkeys(grade_label(grade.name, units) for grade in steel.grades))
        return f"{f'{s.name}: ' * bool(s.name)}{plates}; {grades}; {units.dimension(steel.length)} long"

    def kind_of(self, hole: Hole) -> Hashable:
        """All of a hole but its place along the beam."""
        o, dimension = hole.opening, self.units.dimension
        sizes = tuple(map(dimension, (o.length, o.height, o.eccentricity, o.corner_radius)))
        before = tuple((size_told(old, self.units), dimension(old.x - o.x)) for old in hole.before)
        bars = tuple(self._kind_of_bar(bar, o.x) for bar in self.bars if bar.serves(o))
        return o.shape, sizes, o.outline, o.drawn, hole.work, before, bars

    def _kind_of_bar(self, bar: Bar, origin: float) -> Hashable:
        sizes = bar.start - origin, bar.length, bar.top, bar.width, bar.thickness
        return bar.is_new, bar.grade, bar.weld, bar.side, *map(self.units.dimension, sizes)

    @property
    def making(self) -> Hashable:
        """The same for pieces that one drawing serves."""
        dimension, bars = self.units.dimension, tuple(self._kind_of_bar(bar, 0.0) for bar in self.bars)
        holes = tuple((dimension(hole.opening.x), self.kind_of(hole)) for hole in self.holes)
        landings = tuple(map(dimension, self.order.steel.landings))
        words = self.left_end, self.view, self.standing, self.order.order_of_work
        return self.steel, holes, bars, landings, words, self.is_partial


class Sheet(NamedTuple):
    number: int
    pieces: list[Piece]
    unlike: list[str]  # For each of its marks that other pieces bear too, where those are.

    @property
    def title(self) -> str:
        marks = list(dict.fromkeys(piece.mark for piece in self.pieces))
        more = len(marks) - _MOST_IN_A_TITLE
        return "; ".join(marks[:_MOST_IN_A_TITLE]) + f"; and {more} more" * (more > 0)


class Shop:
    """`marks` are those of every beam, by member id. The `sheets` have shop work first, and then site work."""

    def __init__(self, cutting: Cutting) -> None:
        self.cutting, self.marks = cutting, shop_marks(cutting.results)
        orders = (*cutting.done, *cutting.sound)
        self._held = {one.beam.member.id for one in cutting.unsettled}
        pieces = [self._piece(order) for order in orders if order.openings]
        alike: dict[Hashable, list[Piece]] = defaultdict(list)
        for piece in sorted(pieces, key=lambda piece: (not piece.has_work, piece.is_made, len(piece.mark), piece.mark)):
            alike[piece.making].append(piece)
        self.sheets = [Sheet(number, group, []) for number, group in enumerate(alike.values(), 1)]
        self.sheet_of = {p.order.beam.member.id: sheet.number for sheet in self.sheets for p in sheet.pieces}
        fates = self._fates()
        for sheet in self.sheets:
            sheet.unlike.extend(_unlike(sheet, fates))

    def _piece(self, order: CutBeam) -> Piece:
        member, compass = order.beam.member, self.cutting.results.grid.compass
        assert member.placement
        x, y, _ = member.placement.across
        return Piece(
            order,
            self.marks[member.id],
            tuple(_holes(order)),
            tuple(bars_of(order)),
            left_end=left_end(member),
            view=f"Seen on its {compass(-x, -y)} face, looking {compass(x, y)}, top flange up.",
            is_made=self.cutting.is_site_work(order) or order.steel.existing,
            is_partial=member.id in self._held,
        )

    def _fates(self) -> dict[str, Counter[str]]:
        """For each mark, what becomes of the pieces that bear it."""
        where = dict.fromkeys(self._held, "on hold") | {key: f"on sheet {n}" for key, n in self.sheet_of.items()}
        fates: dict[str, Counter[str]] = defaultdict(Counter)
        for beam in self.cutting.results.beams:
            if beam.member.section and beam.member.part_of is None:
                other = "with no openings" if beam.status is Status.NO_OPENINGS else "not in this schedule"
                fates[self.marks[beam.member.id]][where.get(beam.member.id, other)] += 1
        return fates


def _holes(order: CutBeam) -> Iterator[Hole]:
    for number, (opening, checked) in enumerate(zip(order.openings, order.beam.openings, strict=True)):
        before = tuple(order.beam.member.openings[old] for old in checked.existing if number in order.cut)
        work = Work.ENLARGED if before else Work.NEW if number in order.cut else Work.EXISTING
        yield Hole(opening, work, before, order.services(number), checked.penetration)


def _unlike(sheet: Sheet, fates: dict[str, Counter[str]]) -> Iterator[str]:
    for mark in dict.fromkeys(piece.mark for piece in sheet.pieces):
        if len(own := fates[mark]) > 1:
            told = ", ".join(f"{own[where]} {where}" for where in sorted(own, key=lambda where: (len(where), where)))
            yield f"The {counted(own.total(), 'piece')} marked {mark} are not all alike: {told}."
