"""Write a run's files: each of them whole, or none at all, and never in place of an input."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from ..checks.model.errors import InputError, too_long
from ..ifc_mapping.step.source import read_source

# A mapping's keys must match exactly, so `str | Path` would not do for a dict of paths.
Name = TypeVar("Name", bound=str | os.PathLike[str])

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EROFS: "the disk is read-only",
    errno.ENOENT: "its folder does not exist",
    errno.ENOTDIR: "its folder does not exist",
    errno.EACCES: "it is open in another program, or you may not write there",
    errno.EPERM: "it is open in another program, or you may not write there",
    errno.EBUSY: "it is open in another program",
}
# How a file of each form starts, once any byte-order mark and the zeros of UTF-16 are gone. The first match counts.
_FORMS = {"a model": rb"ISO-10303-21|/\*", "an archive": rb"PK\x03", "markup": rb"<", "JSON": rb"\{"}
_FORMS |= {"a schedule": rb"\W?beam\W+global_id\W+tag\W+storey\W+section\W+beam_status", "a drawing": rb"0\s+SECTION"}
_FORMS |= {"text": rb""}
# The forms of the files that people give as inputs. A model may have any other suffix.
_INPUTS: dict[str, tuple[str, ...]] = dict.fromkeys((".ifczip", ".zip"), ("a model", "an archive"))
_INPUTS |= dict.fromkeys((".xlsx", ".xlsm", ".ods", ".saf"), ("an archive",))
_INPUTS |= dict.fromkeys((".toml", ".csv", ".tsv", ".txt"), ("text",)) | {".json": ("JSON",)}
# What marks a model or a JSON file as ours, in every release: results, and the openings and flats that are cut.
_OUR_MODEL = re.compile(rb"'(?:BeamVoid format \d|Web opening [^']*','Cut for |Welded to the web of )")
_OUR_JSON = re.compile(rb'"method"\s*:\s*"(?:en1993|p355|aisc)')
_JSON_WITH_DATA = re.compile(rb'\W{0,3}?\s*[\[{][\s\[{]*["\d-]')
# The GlobalId of an element, and its name. Exporters renew relations and sets, and two models may share their storeys.
_ELEMENT = re.compile(
    rb"=\s*IFC(?!REL|PROPERTY|ELEMENTQ|PROJECT\b|SITE|BUILDING\b|BUILDINGST)\w+\s*\(\s*"
    rb"'([\w$]{22})'\s*,\s*(?:#\d+|\$)\s*,\s*('[^']+')?"
)


def check_targets(paths: Iterable[str | os.PathLike[str]]) -> None:
    """Raises InputError for a file that could not be written, or that is named twice. Changes nothing."""
    seen: set[str] = set()
    for path in map(Path, paths):
        with refusing(path):
            target = _target(path)
            if os.path.normcase(target) in seen:
                raise InputError(f"{path}: two outputs would go to this one file. Give each its own name.")
            seen.add(os.path.normcase(target))
            _check_existing(path, target)
            # Only trying tells, on a network drive or under Windows' access lists.
            trial = _beside(target)
            try:
                trial.touch(exist_ok=False)
            finally:
                _discard(trial)


def made_folder(path: str | os.PathLike[str]) -> Path:
    if Path(path).exists() and not Path(path).is_dir():
        raise InputError(f"{path}: this is a file. Give the name of a folder.")
    with refusing(Path(path)):
        Path(path).mkdir(exist_ok=True)
    return Path(path)


def paths_in(*given: object) -> list[Path]:
    """The paths among some arguments, each of which may be a path, a list of them, or anything else."""
    every = (item for value in given for item in (value if isinstance(value, list | tuple) else [value]))
    return [Path(item) for item in every if isinstance(item, str | os.PathLike)]


def found_beside(model: Path, name: str) -> Path | None:
    """One that its folder lists, but whose path is too long to open, must stop a run rather than be passed over."""
    path = model.parent / name
    is_hidden = too_long(path) and model.is_file() and name in (one.name.lower() for one in model.parent.iterdir())
    return path if is_hidden or path.is_file() else None


def spare(inputs: Iterable[object], outputs: Iterable[object]) -> None:
    """Refuse to write over an input, under any of its names. Both are taken as by `paths_in`."""
    existing = list(filter(_holds_anything, paths_in(*inputs)))
    for output in filter(_holds_anything, paths_in(*outputs)):
        if any(map(output.samefile, existing)):
            raise InputError(f"{output}: this is one of the inputs, so it is not written over. Choose another name.")


def by_default(path: Path) -> Path:
    """An output that the user did not name. A link that lies there could lead to any file, so it is not followed."""
    if os.path.islink(path):  # noqa: PTH114
        raise InputError(f"{path}: this is a link, which is written through only if you name it as the file to write.")
    return path


def write_all(contents: Mapping[Name, bytes | Iterable[bytes]]) -> None:
    """If anything fails, or the run is interrupted, every file is left as it was."""
    check_targets(contents)
    drafts = {Path(path): _beside(_target(Path(path))) for path in contents}
    try:
        for name, content in contents.items():
            with refusing(Path(name)):
                _write(drafts[Path(name)], _target(Path(name)), content)
                _check_form(Path(name), drafts[Path(name)])
                _check_kinship(Path(name), drafts[Path(name)])
        _put_in_place(drafts)
    finally:
        for draft in drafts.values():
            _discard(draft)


def _target(path: Path) -> Path:
    """The file itself, so that a link to it stays a link."""
    return Path(os.path.realpath(path))


def _beside(target: Path) -> Path:
    return target.with_name(f".beamvoid-{secrets.token_hex(6)}.tmp")


def _check_existing(path: Path, target: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give the name of a file to write.")
    if path.exists():
        if not path.is_file():
            raise InputError(f"{path}: this is not an ordinary file, so it cannot be written.")
        if not os.access(target, os.W_OK):
            raise InputError(f"{path}: the file cannot be written: it is read-only.")
        # On Windows this fails while a spreadsheet or a viewer holds the file.
        target.open("r+b").close()


def _check_form(path: Path, draft: Path) -> None:
    """A model, a table, settings or a baseline is replaced only by its like, even if this run was not given it."""
    forms = _INPUTS.get(_target(path).suffix.lower(), ("a model",))
    if _holds_anything(path) and _form(path) in forms and _form(draft) not in forms:
        raise InputError(f"{path}: this is a file of another kind, so it is not written over. Choose another name.")


def _check_kinship(path: Path, draft: Path) -> None:
    """A model is replaced only if it has our results, or most of its elements stay. JSON is only if we wrote it."""
    if not _holds_anything(path):
        return
    if _form(draft) == "JSON" or path.suffix.lower() == ".json":
        old = path.read_bytes().replace(b"\0", b"")
        is_foreign, what = _JSON_WITH_DATA.match(old) and not _OUR_JSON.search(old), "JSON that beamvoid did not write"
    else:
        old = _model_text(path)
        is_foreign, what = not (_OUR_MODEL.search(old) or _is_kin(old, _model_text(draft))), "another model"
    if is_foreign:
        raise InputError(f"{path}: this is {what}, so it is not written over. Delete it, or choose another name.")


def _is_kin(old: bytes, new: bytes) -> bool:
    """Whether half of the old elements stay. They are known by their names, if an export has new GlobalIds."""
    if not (before := _ELEMENT.findall(old)):
        return True
    now = {sign for element in _ELEMENT.findall(new) for sign in element if sign}
    return sum(not now.isdisjoint(element) for element in before) >= len(before) / 2


def _model_text(path: Path) -> bytes:
    """Nothing, if it is no model."""
    with suppress(InputError):
        return read_source(path).text if _form(path) in ("a model", "an archive") else b""
    return b""


def _form(path: Path) -> str:
    with path.open("rb") as stream:
        start = stream.read(256).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return next(form for form, pattern in _FORMS.items() if re.match(pattern, start))


def _holds_anything(path: Path) -> bool:
    try:
        return path.is_file() and path.stat().st_size > 0
    except OSError:
        return False


def _write(draft: Path, target: Path, content: bytes | Iterable[bytes]) -> None:
    with draft.open("xb") as stream:
        # Before the content, so that a private file is never readable by others. Some disks have no permissions.
        with suppress(OSError):
            shutil.copymode(target, draft)
        stream.writelines([content] if isinstance(content, bytes) else content)
        stream.flush()
        os.fsync(stream.fileno())


def _put_in_place(drafts: dict[Path, Path]) -> None:
    """Replace each file in one step, keeping the old ones until the last has gone in."""
    spares: dict[Path, Path | None] = {}
    try:
        for path in list(drafts)[:-1]:
            with refusing(path):
                spares[path] = spare = _beside(_target(path)) if path.exists() else None
                if spare:
                    _keep(_target(path), spare)
        for path, draft in drafts.items():
            with refusing(path):
                draft.replace(_target(path))
    except BaseException:
        if any(draft.exists() for draft in drafts.values()):
            _put_back({path: spares.pop(path) for path in list(spares) if not drafts[path].exists()})
        raise
    finally:
        for spare in filter(None, spares.values()):
            _discard(spare)


def _keep(target: Path, spare: Path) -> None:
    try:
        # On Windows, a link to a file that a viewer holds could not be deleted afterwards.
        (shutil.copy2 if os.name == "nt" else os.link)(target, spare)
    except OSError:
        shutil.copy2(target, spare)


def _put_back(spares: dict[Path, Path | None]) -> None:
    for path, spare in spares.items():
        # If even this fails, the spare stays on the disk rather than be lost.
        with suppress(OSError):
            if spare:
                spare.replace(_target(path))
            else:
                _target(path).unlink()


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@contextmanager
def refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or error.strerror or error
        # The name in the error may be that of a draft, which can be longer than the file's own.
        hint = too_long(error.filename or path) if isinstance(error, FileNotFoundError) else ""
        raise InputError(f"{path}: the file cannot be written: {cause}.{hint}") from None
