"""Which rows of a table are for a beam: by its GlobalId, or else by its Tag, Name or label and any storey."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....checks.model.loads import Load
from ....checks.model.placement import Placement
from ..matching import Matcher, Names
from ..text import quoted
from .rows import KINDS, ForceRows, LoadRow, Minor, Reach
from .table import MOST_PATTERNS, LoadsTable
from .worksheet import Target

_SIZED = {"line load": ("kn_m", 1.0), "force": ("kn", 1e3), "moment": ("knm", 1e6)}


class PlacedRows(NamedTuple):
    """What a table says of one beam, in N and mm from the beam's start."""

    loads: tuple[Load, ...] = ()
    added: tuple[Load, ...] = ()
    minor_axis: tuple[tuple[str, Minor], ...] = ()  # The greatest of each case.
    has_direction: bool = True  # Any forces say from which end their stations run.
    unclear_starts: tuple[str, ...] = ()  # The loads that are measured from an end which they do not clearly name.


@dataclass(frozen=True, slots=True)
class BeamRows:
    """The rows that a table has for one beam, as they were typed."""

    beam: str = ""  # Its name, for messages.
    rows: tuple[LoadRow | ForceRows, ...] = ()
    targets: frozenset[Target] = frozenset()  # What those rows call it.
    astray: frozenset[Target] = frozenset()  # Those of them whose storey the model lacks.
    doubts: tuple[str, ...] = ()  # A sentence for each storey whose rows it is given, although they may be another's.
    row_doubts: tuple[str, ...] = ()  # A sentence for each other reason not to trust them.
    unitless: str = ""  # The first of them that has a number with no unit.
    noted: str = ""  # What their notes say that it carries.

    def placed(
        self, length: float, extent: tuple[float, float] | None = None, placement: Placement | None = None
    ) -> PlacedRows:
        """`extent` is the stretch that carries load, if supports lie beyond the ends.

        A position outside it raises InputError.
        """
        if not self.rows:
            return PlacedRows()
        start, end = extent or (0.0, length)
        reach = Reach(f"beam {quoted(self.beam)}", length, min(start, 0.0), max(end, length), placement)
        forces = [row for row in self.rows if isinstance(row, ForceRows)]
        return PlacedRows(
            tuple(reach.placed(row) for row in self.rows if isinstance(row, ForceRows) or not row.added),
            tuple(reach.placed(row) for row in self.rows if isinstance(row, LoadRow) and row.added),
            tuple((row.case, row.minor) for row in forces if any(row.minor)),
            all(reach.is_reversed(row) is not None for row in forces),
            tuple(row.origin for row in self.rows if _is_placed_unclearly(row, reach)),
        )

    def sizes(self) -> dict[str, float]:
        """The sum of their sizes, in kN and m, by kind. For a beam that they cannot be placed on."""
        sizes: dict[str, float] = defaultdict(float)
        for row in self.rows:
            if isinstance(row, ForceRows):
                sizes["table_moment_knm"] += max(abs(station[2]) for station in row.forces.stations) / 1e6
            else:
                unit, factor = _SIZED[KINDS[row.kind]]
                sizes[f"table_{row.kind}_{unit}"] += (abs(row.value) + abs(row.end_value or 0.0)) / factor
        return sizes


def _is_placed_unclearly(row: LoadRow | ForceRows, reach: Reach) -> bool:
    if isinstance(row, ForceRows) or row.starts_at is None or reach.is_reversed(row) is not None:
        return False
    return (row.position, row.end, row.end_value) != (None, None, None)


def rows_for(table: LoadsTable, beams: Sequence[Names], storeys: Iterable[str]) -> list[BeamRows]:
    """The rows of each beam of a model, which has these storeys."""
    targets = list(table.places)
    by_beam = Matcher(((target.beam, number) for number, target in enumerate(targets)), beams)
    meant = _storeys_meant(targets, storeys)
    # Beams that differ only in their storey cannot be told apart, so each counts as being on all of theirs.
    storeys_of: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for beam in beams:
        storeys_of[beam.own].add(beam.storey)

    def of(beam: Names) -> BeamRows:
        own, by_id, taken, astray, doubts = storeys_of[beam.own], by_beam.matching(beam.global_id), [], [], []
        for number in sorted(by_beam.matching(*beam.own)):
            target, why = targets[number], ""
            # A GlobalId wins over the storey, and a beam that is on no storey may be on any.
            if target.storey and number not in by_id:
                if not meant[target.storey]:
                    astray.append(target)
                    why = "which the model does not have"
                elif "" not in own and own.isdisjoint(meant[target.storey]):
                    continue
                elif not own <= meant[target.storey]:
                    why = "and the model does not show that this beam is there"
            taken.append(target)
            if why:
                doubts.append(
                    f"Its loads from {table.origin(target)} are for the storey {quoted(target.storey)}, {why}."
                )
        places = sorted(place for target in taken for place in table.places[target])
        rows = tuple(table.entries[place][1] for place in places)
        row_doubts = tuple(doubt for target in taken for doubt in table.findings.doubts.get(target, ()))
        unitless = next(filter(None, map(table.findings.unitless.get, taken)), "")
        noted = " ".join(note for target in taken for note in table.findings.notes.get(target, ()))
        return BeamRows(
            beam.plain, rows, frozenset(taken), frozenset(astray), tuple(doubts), row_doubts, unitless, noted
        )

    return list(map(of, beams))


def _storeys_meant(targets: Iterable[Target], storeys: Iterable[str]) -> dict[str, set[str]]:
    """The model's storeys, by the text that names them."""
    texts = list({target.storey for target in targets} - {""})
    matcher = Matcher((text, number) for number, text in enumerate(texts))
    meant: dict[str, set[str]] = {text: set() for text in texts}
    for storey in storeys:
        for number in matcher.matching("", storey):
            meant[texts[number]].add(storey)
    return meant


def unmatched_rows(table: LoadsTable, found: Iterable[BeamRows]) -> list[str]:
    """A warning for each name in the table that none of these beams has."""
    used = {target for rows in found for target in rows.targets}
    return [_unmatched(table, target) for target in table.places if target not in used]


def unread_rows(table: LoadsTable, beams: Sequence[Names]) -> list[str]:
    """A warning if any row that was passed over names one of these beams."""
    texts = list(table.findings.unread)[:MOST_PATTERNS]
    matcher = Matcher(((text, number) for number, text in enumerate(texts)), beams)
    named = [texts[number] for number in sorted({n for beam in beams if texts for n in matcher.matching(*beam.own)})]
    return [f"{table.findings.unread[text]}, so its numbers for {quoted(text)} are not read." for text in named[:1]]


def _unmatched(table: LoadsTable, target: Target) -> str:
    beam, storey = target
    warning = f"{table.origin(target)}: {quoted(beam)} matches no beam{f' on {quoted(storey)}' if storey else ''}."
    if not beam.isascii():
        warning += " If the name looks wrong, save the table as CSV UTF-8."
    return warning


def unmatched_storeys(table: LoadsTable, found: Iterable[BeamRows]) -> list[str]:
    """A warning for each storey that the model lacks, although its rows were given to these beams."""
    astray = {target for rows in found for target in rows.astray}
    first = {target.storey: target for target in reversed(list(table.places)) if target in astray}
    return [
        f"{table.origin(target)}: the model has no storey {quoted(name)}." for name, target in reversed(first.items())
    ]
