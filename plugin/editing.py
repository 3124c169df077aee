"""Change a TOML file that people keep and share, and lose nothing that another of them wrote."""

import os
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tomlkit
from filelock import SoftFileLock, Timeout
from tomlkit.exceptions import TOMLKitError

from ..checks.model.errors import InputError
from .inputs.settings.toml_file import as_typed, read_toml
from .inputs.text import decode, read_bytes
from .outputs import check_targets, refusing, write_all

_WAIT_S = 60.0  # Far longer than anyone takes to write the largest file.
_LIMIT_MB = 50


@contextmanager
def edited_toml(path: Path, new: str = "") -> Iterator[tomlkit.TOMLDocument]:
    """The file as it is now, to be changed within the `with`, and then written whole. After an error it is as it was.

    Its comments, layout and line endings are kept. `new` is the text of a file that is missing or blank.
    Others who would edit it wait until the end, so do any long work first.
    """
    check_targets([path])
    with locked(path):
        data = read_bytes(path, _LIMIT_MB) if path.exists() else b""
        text = as_typed(decode(data, str(path))) if data else ""
        if text.strip():
            read_toml(path, _LIMIT_MB)  # It names the line and the fix.
        try:
            document = tomlkit.parse((text if text.strip() else new).removesuffix("\n") + "\n")
            yield document
            text = document.as_string()
            tomllib.loads(text)
        except (TOMLKitError, tomllib.TOMLDecodeError) as error:
            raise InputError(f"{path}: it cannot be changed as it is laid out ({error}).") from None
        write_all({path: text.replace("\n", "\r\n" if b"\r" in data else "\n").encode()})


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The lock is a file beside it, which is the one kind that every computer on a shared drive can see."""
    target = Path(os.path.realpath(path))
    lock = SoftFileLock(target.with_name(f".{target.name}.lock"), timeout=_WAIT_S)
    with refusing(path):
        try:
            lock.acquire()
        except Timeout:
            raise InputError(f"{path}: someone else is changing it. If no one is, delete {lock.lock_file}.") from None
    try:
        yield
    finally:
        lock.release()
