"""A file of member forces, whose program is known by its content."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from ....checks.analysis.model import Analysis
from ....checks.model.errors import InputError
from ....ifc_mapping.collector import without_collection
from ..cells import Form, Row, Sheet
from ..quantities import find_units
from ..settings.forces_table import ForceSettings
from ..settings.reading import Settings
from ..sheets import read_sheets
from ..text import read_bytes, word_of
from . import csi, robot, saf
from .assembling import assembled, pooled
from .blocks import LOOKED_AT, Units, blocks_of
from .export import Export
from .headings import Layout, recognise

LIMIT_MB = 400
MOST_ROWS = 3_000_000

_BY_HEADINGS = (*csi.LAYOUTS, *robot.LAYOUTS)
_READERS = {**csi.LAYOUTS, **robot.LAYOUTS, **saf.LAYOUTS}
_ADVICE = {csi.PROGRAM: csi.ADVICE, robot.PROGRAM: robot.ADVICE, saf.PROGRAM: "Export the whole model."}


@dataclass(frozen=True)
class ForcesFile:
    """One file. It may hold only some of the tables of an analysis, if others hold the rest."""

    name: str  # Its path.
    digest: str  # The SHA-256 of its bytes.
    export: Export
    vertical: str | None = None

    @property
    def program(self) -> str:
        return self.export.program

    @cached_property
    def alone(self) -> list[Analysis]:
        return _assemble([self])


def read_forces(path: str | os.PathLike[str], settings: Settings | None = None) -> ForcesFile:
    """Raises InputError, which names the sheet, the row and the cause."""
    name, own = Path(path).name, settings.forces if settings else ForceSettings()
    data = read_bytes(Path(path), LIMIT_MB)
    digest, export = hashlib.sha256(data).hexdigest(), Export(name, _units(own))
    with without_collection():
        for sheet in _sheets(data, name):
            _read_sheet(sheet, export)
    if not export.program:
        raise InputError(
            f"{name}: it holds no table of member forces or geometry from SAF, ETABS, SAP2000 or Robot. "
            "A table of your own is given as the loads table."
        )
    _needs_results(export)
    file = ForcesFile(name, digest, export, own.vertical)
    if export.results and export.bars and export.nodes:
        _ = file.alone
    return file


def _needs_results(export: Export) -> None:
    if export.program == saf.PROGRAM and not export.results:
        raise InputError(
            f"{export.name}: this SAF file holds no results. Export it with the internal forces of its members "
            f"(the sheet {saf.RESULTS_SHEET}), which not every program can write."
        )


def holds_forces(path: str | os.PathLike[str]) -> bool:
    """Whether a file is the export of an analysis program, as far as the tops of its sheets show."""
    try:
        for sheet in _sheets(read_bytes(Path(path), LIMIT_MB), str(path)):
            if _of_saf(sheet) or any(map(_is_heading, islice(sheet.rows, LOOKED_AT))):
                return True
    except InputError:
        pass
    return False


def _sheets(data: bytes, name: str) -> list[Sheet]:
    """SAF's sheet Model comes first, since it gives the units of the others, and then its results."""
    return sorted(read_sheets(data, name, _FORM), key=_rank)


def _rank(sheet: Sheet) -> int:
    title = word_of(sheet.title)
    return 0 if title == "model" else 1 if title.startswith("resultinternalforce1d") else 2


def _is_heading(row: Row, _separator: str = "") -> bool:
    return recognise(row, _BY_HEADINGS) is not None


_FORM = Form(",;\t|", _is_heading, MOST_ROWS, most_cells=200_000_000, most_unpacked_mb=1500, is_typed=False)


def _of_saf(sheet: Sheet) -> list[Layout]:
    return [layout for layout in saf.LAYOUTS if word_of(layout.sheet) == word_of(sheet.title).rstrip("0123456789")]


def analyses(files: Sequence[ForcesFile]) -> list[Analysis]:
    """What the files make together. Raises InputError if a table that is needed is in none of them."""
    return files[0].alone if len(files) == 1 else _assemble(files)


def _assemble(files: Sequence[ForcesFile]) -> list[Analysis]:
    found = []
    for pool in pooled([file.export for file in {file.digest: file for file in files}.values()]):
        parts = (("member forces", pool.results), ("the members' nodes", pool.bars), ("coordinates", pool.nodes))
        if missing := [what for what, part in parts if not part]:
            names = ", ".join(file.name for file in files if file.program == pool.program)
            raise InputError(f"{names}: there is no table of {' or of '.join(missing)}. {_ADVICE[pool.program]}")
        found.append(assembled(pool, files[0].vertical))
    return found


def _units(settings: ForceSettings) -> Units:
    units: Units = {unit.dimension: unit.factor for unit in find_units(settings.units or "") or ()}
    if units:
        units["moment"] = units["force"] * units["length"]
    return units


def _read_sheet(sheet: Sheet, export: Export) -> None:
    title = word_of(sheet.title)
    if title == "model":
        sheet = replace(sheet, rows=list(sheet.rows))
        saf.read_model(sheet, export)
    if of_saf := _of_saf(sheet):
        export.program, export.units = saf.PROGRAM, export.units or saf.METRIC
        if of_saf[0].sheet != saf.RESULTS_SHEET:
            _needs_results(export)
    elif export.program == saf.PROGRAM or title.startswith(("structural", "relconnects")):
        return
    for block in blocks_of(sheet, of_saf or _BY_HEADINGS):
        if export.program not in ("", program := block.found.layout.program):
            raise InputError(f"{sheet.name}: it has a table from {program}, among others from {export.program}.")
        export.program = program
        _READERS[block.found.layout](block, export)
        if sum(len(results.x) for results in export.results) > MOST_ROWS:
            raise InputError(f"{export.name}: the file is past the limit of {MOST_ROWS:,} rows.")
