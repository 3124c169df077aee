"""What can be downloaded. Each is made by the code that makes it for the command line, and none is kept."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...checks.model.errors import InputError
from ...checks.model.words import counted
from .. import api
from ..job.cutting import cut
from ..results.results import Results

_FABRICATOR = "For the fabricator"


class Paper(NamedTuple):
    group: str
    title: str
    about: str
    ending: str


# By the name that `api.contents` or `api.cut_contents` gives it.
PAPERS = {
    "xlsx": Paper("For coordination", "Register", "A workbook, in which decisions can come back.", ".register.xlsx"),
    "drawing": Paper("For coordination", "Builder's work drawing", "A plan of each floor's holes.", ".drawing.html"),
    "csv": Paper("For coordination", "Opening schedule", "A row for each opening, as CSV.", ".openings.csv"),
    "bcf": Paper("For coordination", "Issues", "A BCF topic for each action, for any viewer.", ".bcf"),
    "ifc": Paper("For coordination", "Checked model", "The structure, with verdicts and colours.", ".checked.ifc"),
    "html": Paper("For the engineer", "Calculation report", "Every beam's working, to print and sign.", ".report.html"),
    "json": Paper("For the engineer", "All results", "As JSON, for scripts and as a baseline.", ".json"),
    "junit": Paper("For the engineer", "Test results", "A JUnit test case for each beam, for QA.", ".junit.xml"),
    "output": Paper(_FABRICATOR, "Cut model", "The structure, with the new holes and flats.", ".cut.ifc"),
    "schedule": Paper(_FABRICATOR, "Shop drawings", "Each beam that gets work, dimensioned.", ".schedule.html"),
    "dxf": Paper(_FABRICATOR, "Cutting outlines", "The same work at full size, as DXF.", ".dxf"),
    "voids": Paper(_FABRICATOR, "Voids", "The new holes alone, to cut in another model.", ".voids.ifc"),
}


class Download(NamedTuple):
    name: str
    content: bytes
    note: str


def made(results: Results, kind: str, approved_only: bool) -> Download:
    """A structure in several files may give several, which are zipped together."""
    if kind not in PAPERS:
        raise InputError("There is no such paper.")
    path, note = Path(Path(results.name).stem + PAPERS[kind].ending), ""
    if PAPERS[kind].group == _FABRICATOR:
        cutting = cut(results, None, approved_only)
        left = [one for one in cutting.unsettled if not one.beam.is_accepted]
        names = list(dict.fromkeys(one.beam.label for one in left))
        note = f"It has work in {counted(len(cutting.done), 'beam')}."
        note += f" Not settled: {'; '.join(names[:5])}{f'; and {len(names) - 5} more' * (len(names) > 5)}." * bool(left)
        files = api.cut_contents(cutting, **{kind: path})
    else:
        files = api.contents(results, path, {}) if kind == "ifc" else api.contents(results, None, {kind: path})
    return Download(*_as_one(path, files), note)


def _as_one(path: Path, files: Mapping[Any, bytes | Iterable[bytes]]) -> tuple[str, bytes]:
    whole = {Path(name).name: parts if isinstance(parts, bytes) else b"".join(parts) for name, parts in files.items()}
    if len(files) == 1:
        return path.name, whole[path.name]
    if len(whole) < len(files):
        raise InputError("Two files of the structure have one name. Rename one of them.")
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in whole.items():
            archive.writestr(name, content)
    return f"{path.stem}.zip", buffer.getvalue()
