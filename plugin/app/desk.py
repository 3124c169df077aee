"""The open project, and the one thread that works on it. The page is shown whole results, one version at a time."""

import logging
import os
import re
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from itertools import count
from threading import Event
from typing import Any, NamedTuple, TypeVar

from ...checks.model.errors import InputError
from ...ifc_mapping.collector import without_collection
from ..editing import locked
from ..outputs import write_all
from ..project.project import Project
from ..reports.tables.json_beam import Record
from ..results.beams import CheckedBeam
from ..results.results import Results
from . import showing
from .arrivals import WAITING, Uploads
from .files import Files, listed
from .rewriting import Rewrite
from .scene import Scene, scene_of

T = TypeVar("T")


class StoppedError(Exception):
    """The user cancelled the work."""


class OutdatedError(Exception):
    """The page asked about a version that has been replaced."""


class _Stop(BaseException):
    """No ordinary exception, as the checks take any of those for the fault of one beam, and carry on."""


@dataclass(eq=False)
class Shown:
    """One version of the results. Its project is never reloaded, so that trials are of the beams that are on show."""

    version: int
    files: Files
    project: Project
    results: Results
    index: str
    scene: Scene
    actions: list[Record] | None = None  # They take longest, and so wait until they are asked for.
    kept: dict[object, Any] = field(default_factory=dict)  # What trials need again and again.

    def beam(self, place: int) -> CheckedBeam:
        if not 0 <= place < len(self.results.beams):
            raise InputError("There is no such beam.")
        return self.results.beams[place]


class Reading(NamedTuple):
    files: Files
    stamps: object  # From before they were read, so that a change in the meantime is seen.
    project: Project | None  # None until there is a model.


class Desk:
    """Only `state`, `submit`, `cancel` and `close` may be called from other threads."""

    def __init__(self, files: Files) -> None:
        self.files, self.uploads = files, Uploads()
        self.shown: Shown | None = None
        self.problem = ""  # Why what is on show is not of the files as they now are.
        self.last_rewrite: tuple[int, Rewrite] | None = None
        self._worker, self._stop, self._numbers = ThreadPoolExecutor(1), Event(), count(1)
        self._long: set[Future[Any]] = set()
        self._short: deque[tuple[Future[Any], Callable[[], Any]]] = deque()
        self._is_searching = False
        self._doing: Record | None = None
        self._stamps: object = None
        self._listed = listed(files.folder)

    def state(self) -> Record:
        """Any change to the files, by whomever, starts a new check."""
        if self._is_idle() and self.files.stamps() != self._stamps:
            self.submit(self.check, "Checking")
        is_idle, shown, files = self._is_idle(), self.shown, self.files
        return {
            "folder": str(files.folder),
            "files": [{"name": files.name_of(path), "role": role} for path, role in files.roles.items()],
            "command": files.command,
            "version": shown.version if shown else 0,
            "searched": bool(shown and shown.actions is not None),
            "problem": self.problem,
            "doing": None if is_idle else self._doing or {"title": "Starting", "stage": "", "share": None},
        }

    def _is_idle(self) -> bool:
        return all(future.done() for future in self._long.copy())

    def submit(self, work: Callable[[], T], title: str = "") -> Future[T]:
        """Work that has a `title` is long: it shows its progress, and can be cancelled."""
        if not title:
            self._short.append((future := Future[T](), work))
            self._worker.submit(self._do_short_work)
            return future
        future = self._worker.submit(self._do_long_work, work, title)
        self._long.add(future)
        future.add_done_callback(self._long.discard)
        return future

    def _do_short_work(self) -> None:
        while self._short:
            future, work = self._short.popleft()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(self._run(work))
                except Exception as error:
                    future.set_exception(error)

    def _do_long_work(self, work: Callable[[], T], title: str) -> T:
        self._stop.clear()
        self._doing = {"title": title, "stage": "", "share": None}
        try:
            return self._run(work)
        finally:
            self._doing = None

    def _run(self, work: Callable[[], T]) -> T:
        try:
            with without_collection():
                return work()
        except _Stop:
            raise StoppedError("It was cancelled.") from None
        except (InputError, OutdatedError):
            raise
        except Exception as error:
            logging.getLogger(__name__).exception("This is a fault in beamvoid.")
            raise InputError(self.told(error)) from error

    def progress(self, stage: str, done: int = 0, total: int = 1) -> None:
        """Nobody waits for the search for actions: it pauses for short work, and gives way to long."""
        if self._stop.is_set() or (self._is_searching and sum(not one.done() for one in self._long.copy()) > 1):
            raise _Stop
        if self._is_searching:
            self._do_short_work()
        elif self._doing:
            self._doing = self._doing | {"stage": stage, "share": done / total if total > 1 else None}

    def entitle(self, title: str) -> None:
        """For work whose own count of its progress would be lost among those of its parts."""
        self._doing = {"title": title, "stage": "", "share": None}
        self.progress("")

    def cancel(self) -> None:
        if self._doing:
            self._stop.set()

    def close(self) -> None:
        """A file that is being written is finished first."""
        self._stop.set()
        self._worker.shutdown(cancel_futures=True)
        self.uploads.clear()

    def told(self, error: BaseException) -> str:
        if isinstance(error, _Stop):
            return "The check was cancelled."
        text = str(error) if isinstance(error, InputError) else f"beamvoid met a fault of its own: {error!r}."
        return self.plainly(text)

    def plainly(self, text: str) -> str:
        """The page knows files by their names alone."""
        return re.sub(rf"{re.escape(f'{self.files.folder}{os.sep}')}({re.escape(WAITING)}\w+[/\\])?", "", text)

    def at(self, version: int) -> Shown:
        if self.shown is None or self.shown.version != version:
            raise OutdatedError("The project has just changed. Look at it again.")
        return self.shown

    def check(self) -> None:
        """Bring what is on show up to date with the files, or else say why it is not."""
        self._stamps = self.files.stamps()
        try:
            self.show(self.read(self.files_now()))
        except (Exception, _Stop) as error:
            self.problem = self.told(error)
            raise

    def current(self) -> Shown:
        """Nothing is decided or issued on results that the files no longer give."""
        self.check()
        if self.shown is None:
            raise InputError("There is no model yet. Add the structure first.")
        return self.shown

    def files_now(self) -> Files:
        """With any change that another app, or an editor, has made to their list."""
        if (now := listed(self.files.folder)) != self._listed:
            outside = self.files.without(filter(self.files.holds, self.files.roles)).roles
            self.files, self._listed = replace(self.files, roles={**now, **outside}), now
        return self.files

    def read(self, files: Files) -> Reading:
        stamps, last = files.stamps(), self.shown
        if not files.of("model"):
            return Reading(files, stamps, None)
        if last and (last.files.folder, last.files.method) == (files.folder, files.method):
            return Reading(files, stamps, last.project.reopened(**files.arguments))
        return Reading(files, stamps, Project(**files.arguments, progress=self.progress))

    def show(self, reading: Reading, *, saving: bool = False) -> None:
        """If it raises, nothing has changed. With `saving`, these are the folder's files from now on."""
        files, stamps, project = reading
        shown = self.shown if project else None
        if project and not (shown and shown.files == files and _is_same(shown.project, project)):
            results = project.results()
            self.progress("Drawing")
            scene = scene_of(project, results, shown.scene if shown else None)
            index = showing.index(results, files, scene)
            shown = Shown(next(self._numbers), files, project, results, index, scene)
        if saving:
            files.save()
        if saving or files.folder != self.files.folder:
            self._listed = listed(files.folder)
        self.files, self._stamps, self.problem, self.shown = files, stamps, "", shown

    def search(self, shown: Shown) -> None:
        self._is_searching = True
        try:
            shown.actions = showing.actions(shown.results)
        finally:
            self._is_searching = False

    def rewritten(self, rewrite: Rewrite, files: Files) -> int:
        """Check the project after a change to one of its files, which is put back if that fails. Numbers the change."""
        try:
            self.show(self.read(files), saving=files != self.files)
        except BaseException:
            put_back(rewrite)
            raise
        self.last_rewrite = next(self._numbers), rewrite
        return self.last_rewrite[0]


def _is_same(one: Project, other: Project) -> bool:
    before, now = one.state.inputs, other.state.inputs
    return before.digests == now.digests and before.settings is now.settings


def put_back(rewrite: Rewrite) -> None:
    path, before, after = rewrite
    with locked(path):
        if (path.read_bytes() if path.exists() else None) != after:
            raise InputError(f"{path.name} has been changed since, so it is left as it is.")
        if before is None:
            path.unlink(missing_ok=True)
        else:
            write_all({path: before})
