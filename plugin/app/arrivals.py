"""Files that are offered to a project: what each seems to be, and taking them in without harm to any that are there."""

import datetime
import filecmp
import itertools
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from ...checks.model.errors import InputError
from ...ifc_mapping.step.header import read_header
from ...ifc_mapping.step.source import MAX_BYTES, read_source
from ..file_names import DECISIONS_NAME, REGISTER_NAME
from ..inputs.forces.reading import LIMIT_MB, holds_forces
from ..inputs.requests import read_requests
from ..inputs.returned_workbook import decision_tables
from ..outputs import by_default, made_folder, refusing
from ..reports.tables.json_beam import Record
from ..results.results import Results
from .files import LIST_NAME, Files, Role, plain_name
from .rewriting import lay_over_settings

EARLIER = "earlier"
WAITING = ".beamvoid-"  # The start of the name of each upload's folder.
_KINDS: dict[str, str] = dict.fromkeys((".ifc", ".ifczip", ".zip"), "model")
_KINDS |= dict.fromkeys((".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".saf"), "table")
_KINDS |= {".toml": "settings", ".bcf": "returned", ".bcfzip": "returned"}
_MOST_WAITING = 50
_FRAMING = re.compile(rb"=\s*IFC(?:BEAM|COLUMN|MEMBER)(?:STANDARDCASE)?\s*\(", re.IGNORECASE)
_SERVICES = re.compile(
    rb"=\s*IFC(?:FLOW|DUCT|PIPE|CABLE|CABLECARRIER)(?:SEGMENT|FITTING)\s*\(|PROVISIONFORVOID", re.IGNORECASE
)
_GLOBAL_ID = re.compile(rb"\('([0-3][\w$]{21})'")
_OUR_OWN = re.compile(r".*\.(checked|cut)\.\w+", re.IGNORECASE)


class Choice(BaseModel):
    """What the user says that a file is. One with no `upload` lies in the folder already."""

    name: str
    upload: str = ""
    role: Literal["model", "structure", "services", "requests", "loads", "forces", "settings", "returned"]
    replaces: str = ""


def limit_of(name: str) -> int:
    """The most bytes that a file of this name may have."""
    suffix = Path(plain_name(name)).suffix.lower()
    if name.lower() in (DECISIONS_NAME, REGISTER_NAME, LIST_NAME):
        raise InputError(f"{name} is a project's own record. To use it, copy it into the project's folder.")
    if suffix not in _KINDS:
        raise InputError(f"{name} is not an IFC model, a table, settings or a BCF file. Export models as IFC.")
    return MAX_BYTES if _KINDS[suffix] == "model" else LIMIT_MB * 2**20


class Uploads:
    """Each waits in a hidden folder of its own within the project's, until it is taken in or discarded."""

    def __init__(self) -> None:
        self._paths: dict[str, Path] = {}

    def place(self, folder: Path, name: str) -> tuple[str, Path]:
        if len(self._paths) >= _MOST_WAITING:
            self.discard(next(iter(self._paths)))
        with refusing(folder / name):
            own = Path(tempfile.mkdtemp(prefix=WAITING, dir=folder))
        self._paths[own.name] = own / name
        return own.name, own / name

    def path(self, upload: str) -> Path:
        if upload not in self._paths:
            raise InputError("That file is no longer waiting. Drop it in again.")
        return self._paths[upload]

    def discard(self, *uploads: str) -> None:
        for upload in uploads:
            if path := self._paths.pop(upload, None):
                shutil.rmtree(path.parent, ignore_errors=True)

    def clear(self) -> None:
        self.discard(*self._paths)


def unused(files: Files) -> list[Path]:
    """The models and tables in the folder that play no part, but for the copies that beamvoid writes."""
    found = (path for path in sorted(files.folder.iterdir()) if _KINDS.get(path.suffix.lower()) in ("model", "table"))
    found = (path for path in found if not (path.name.startswith(".") or _OUR_OWN.fullmatch(path.name)))
    return [path for path in found if path not in files.roles and path.is_file() and files.holds(path)]


def guessed(path: Path, files: Files, results: Results | None) -> Record:
    """Its `kind`, its likely `role`, and any file that it is a later export of. The user has the last word."""
    kind, same = _KINDS[path.suffix.lower()], files.folder / path.name
    role, replaces = kind, same if same in files.roles else None
    if kind == "model":
        text = read_source(path).text
        read_header(path, text)
        role = "services" if len(_SERVICES.findall(text)) > len(_FRAMING.findall(text)) else "structure"
        replaces = replaces or (_earlier_export(text, files, results) if results else None)
    elif kind == "table":
        role = next((role for role, holds in _TABLES.items() if holds(path)), "loads")
    role = files.roles[replaces] if replaces else role
    return {"name": path.name, "kind": kind, "role": role, "replaces": files.name_of(replaces) if replaces else ""}


def _holds_requests(path: Path) -> bool:
    try:
        return any(row.cells.keys() & {"size", "diameter", "height"} for row in read_requests(path).rows)
    except InputError:
        return False


def _holds_decisions(path: Path) -> bool:
    try:
        return bool(decision_tables(path))
    except InputError:
        return False


_TABLES = {"returned": _holds_decisions, "forces": holds_forces, "requests": _holds_requests}


def _earlier_export(text: bytes, files: Files, results: Results) -> Path | None:
    """The file that has more than half of its beams or services in this one too. Names are no guide."""
    held = {found.decode() for found in _GLOBAL_ID.findall(text)}
    known = {path: results.service_ids.get(path.name, set()) for path in files.of("services")}
    for file in results._structure:
        if file.model.path:
            known[file.model.path] = {beam.global_id for beam in results.beams if file.holds(beam.member.id)}
    return next((path for path, own in known.items() if 2 * len(own & held) > len(own)), None)


@contextmanager
def taken_in(files: Files, choices: Sequence[Choice], uploads: Uploads) -> Iterator[Files]:
    """The files with these among them. After an error within the `with`, the folder is as it was."""
    if len({choice.name.casefold() for choice in choices}) < len(choices):
        raise InputError("Two of these files have one name. Rename one of them.")
    with ExitStack() as undoing:
        before = files
        for choice in choices:
            assert choice.role != "returned"
            role: Role = choice.role
            path = files.path(role) if role == "settings" else files.folder / plain_name(choice.name)
            if not files.holds(path) or (role == "settings") != (path.suffix.lower() == ".toml"):
                raise InputError(f"{files.name_of(path)} cannot be written as {choice.name}.")
            if choice.upload:
                limit_of(choice.name)
                if role == "settings" and path.exists() and not choice.replaces:
                    lay_over_settings(uploads.path(choice.upload), path)
                _put(uploads.path(choice.upload), by_default(path), undoing)
            if role != "settings":
                files = files.with_file(path, role, before.named(choice.replaces) if choice.replaces else None)
        yield files
        undoing.pop_all()


def _put(new: Path, path: Path, undoing: ExitStack) -> None:
    """A file of the same name is never lost: it goes into the folder of earlier ones."""
    with refusing(path):
        if path.is_file() and filecmp.cmp(new, path, shallow=False):
            return
        if path.is_dir():
            raise InputError(f"{path.name} is the name of a folder here. Rename the file.")
        if path.exists():
            folder, day = made_folder(by_default(path.parent / EARLIER)), datetime.date.today()
            undoing.callback(_remove_if_empty, folder)
            names = (folder / f"{path.stem} {day} {n}{path.suffix}" for n in itertools.count(1))
            kept = path.rename(next(name for name in names if not name.exists()))
            undoing.callback(kept.replace, path)
        new.rename(path)
        undoing.callback(path.unlink)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
