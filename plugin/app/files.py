"""A project's folder, and the part that each of its files plays."""

import os
import re
import shlex
import subprocess
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, get_args

from ...checks.model.errors import InputError
from ..editing import edited_toml
from ..file_names import DECISIONS_NAME, REGISTER_NAME, SETTINGS_NAME
from ..inputs.settings.toml_file import read_toml
from ..inputs.text import quoted
from ..outputs import by_default, paths_in
from ..reports.settings_text import value_item

Role = Literal["model", "structure", "services", "requests", "loads", "forces", "settings", "decisions", "register"]
ROLES: tuple[Role, ...] = get_args(Role)
SEVERAL = {"structure", "services", "requests", "forces"}
LIST_NAME = "beamvoid.app.toml"
REQUESTS_NAME = "beamvoid.requests.csv"
_HEAD = "# The files that `beamvoid app` opens in this folder. Each key is an option of the command line.\n"
_BESIDE: dict[Role, str] = {"settings": SETTINGS_NAME, "decisions": DECISIONS_NAME, "register": REGISTER_NAME}
_LONGEST_NAME = 150
# What Windows forbids in a name, or takes for a device; and what would hide a file, or turn its name round.
_UNFIT = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$|^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)', re.I)


def plain_name(name: str) -> str:
    """One that can only be that of an ordinary file in the folder itself."""
    if not (0 < len(name.encode(errors="replace")) <= _LONGEST_NAME and name.isprintable()) or _UNFIT.search(name):
        raise InputError(f"{quoted(name)} cannot be the name of a file here. Rename it, and try again.")
    return name


@dataclass(frozen=True)
class Files:
    """Paths are absolute. Only the command line can name one that is outside the folder."""

    folder: Path
    roles: Mapping[Path, Role] = field(default_factory=dict)
    method: str | None = None

    @classmethod
    def in_folder(cls, folder: Path) -> "Files":
        """As the app last left them."""
        if not os.path.isdir(folder):  # noqa: PTH112
            raise InputError(f"{folder}: there is no such folder.")
        folder = folder.resolve()
        return cls(folder, listed(folder))

    @classmethod
    def at_start(cls, opened: Path, given: Mapping[str, Any]) -> "Files":
        """The files that the command line names take the place of those that were last used in the same role."""
        if not opened.exists():
            raise InputError(f"{opened}: there is no such file or folder.")
        last = cls.in_folder(opened if opened.is_dir() else opened.parent)
        if not opened.is_dir() and last.of("model") != [model := last.folder / opened.name]:
            # What was requested in the app is the job's, as the register is, whatever this week's export is called.
            own = last.without(path for path in last.roles if path.name != REQUESTS_NAME)
            last = own.with_file(model, "model")
        named: dict[Path, Role] = {
            path.parent.resolve() / path.name: role for role in ROLES for path in paths_in(given.get(role))
        }
        if missing := next((path for path in named if not path.is_file() and named[path] != "register"), None):
            raise InputError(f"{missing}: there is no such file.")
        kept: dict[Path, Role] = {
            path: role for path, role in last.roles.items() if role not in named.values() or path.name == REQUESTS_NAME
        }
        return cls(last.folder, kept | named, given.get("method"))

    def of(self, role: Role) -> list[Path]:
        return [path for path, own in self.roles.items() if own == role]

    def path(self, role: Role) -> Path:
        """Of the settings, the decisions or the register, which need not exist yet."""
        return next(iter(self.of(role)), None) or by_default(self.folder / _BESIDE[role])

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.folder)

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix() if path.is_relative_to(self.folder) else str(path)

    def named(self, name: str) -> Path:
        if found := next((path for path in self.roles if self.name_of(path) == name), None):
            return found
        raise InputError(f"{quoted(name)} is not one of the project's files.")

    def with_file(self, path: Path, role: Role, instead_of: Path | None = None) -> "Files":
        roles = self.without([path, instead_of, *(() if role in SEVERAL else self.of(role))]).roles
        return replace(self, roles={**roles, path: role})

    def without(self, paths: Iterable[Path | None]) -> "Files":
        gone = set(paths)
        return replace(self, roles={path: role for path, role in self.roles.items() if path not in gone})

    @property
    def arguments(self) -> dict[str, Any]:
        """As `Project` takes them."""
        found = {role: self.of(role) if role in SEVERAL else next(iter(self.of(role)), None) for role in ROLES}
        register = self.path("register")
        return found | {"register": register if register.exists() else None, "method": self.method}

    @property
    def command(self) -> str:
        """That which gives the same verdicts, in the project's folder."""
        words = ["beamvoid", "check"]
        for role in ROLES:
            option = [] if role == "model" else ["--config" if role == "settings" else f"--{role}"]
            words += [word for path in self.of(role) for word in (*option, self.name_of(path))]
        words += ["--method", self.method] if self.method else []
        return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)

    def stamps(self) -> list[tuple[int, int] | None]:
        """They change when any file does."""
        return [_stamp(path) for path in (*self.roles, *(self.folder / n for n in (LIST_NAME, *_BESIDE.values())))]

    def save(self) -> None:
        with edited_toml(by_default(self.folder / LIST_NAME), _HEAD) as document:
            for role in ROLES:
                names = [self.name_of(path) for path in self.of(role) if self.holds(path)]
                if not names:
                    document.pop(role, None)
                elif document.get(role) != names:
                    document[role] = value_item(names)


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return (found := path.stat()).st_mtime_ns, found.st_size
    except OSError:
        return None


def listed(folder: Path) -> dict[Path, Role]:
    """A folder may come from anyone, so its list can name no file outside it."""
    path, roles = folder / LIST_NAME, dict[Path, Role]()
    for role, given in (read_toml(path) if path.is_file() else {}).items():
        names = given if isinstance(given, list) else [given]
        if role not in ROLES or not all(isinstance(name, str) for name in names):
            raise InputError(f"{path}: {quoted(role)} must be one of {', '.join(ROLES)}, with the names of files.")
        for name in names:
            parts = name.split("/")
            file = None if any(not p.isprintable() or _UNFIT.search(p) for p in parts) else folder.joinpath(*parts)
            if not (file and all(parts) and file.resolve().is_relative_to(folder)) or (role == "model" and parts[1:]):
                raise InputError(f"{path}: {quoted(name)} is not a file of this folder.")
            roles[file] = role
    return roles
