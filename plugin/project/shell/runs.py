"""Run many shell analyses: each once, on every core, and none left running if the user stops the run."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

from ....checks.model.errors import InputError
from ....checks.shell.analysis import analyse, small_load
from ....checks.shell.mesh import Mesh
from ....checks.shell.outcome import Outcome
from ....checks.shell.problem import Problem, Undecided
from ....checks.shell.solver import Solver, find_solver
from ...inputs.settings.shell_table import ShellSettings
from .cache import keep, key_of, recall

Found = Outcome | Undecided
_ODD = (ArithmeticError, ValueError, IndexError, MemoryError, OSError, StopIteration)


class ShellRuns:
    def __init__(self, settings: ShellSettings, folder: Path | None) -> None:
        """Raises InputError if there is no solver. A path to one is taken from `folder`, that of the settings.

        A beam file, and settings that merely lie beside a model, have no `folder`. They may have come from anyone.
        """
        named = os.environ.get("BEAMVOID_SOLVER") or None
        if settings.solver and folder:
            named = Path(settings.solver).expanduser()
            named = folder / named if len(named.parts) > 1 else named
        elif settings.solver and not named:
            raise InputError(
                "shell.solver names a program, and none is run for a beam file, or for settings that only lie beside "
                "a model. Remove that key and put ccx on the PATH, or give its path in the environment variable "
                "BEAMVOID_SOLVER. Settings that you trust can be named with --config."
            )
        self.settings, self.solver = settings, Solver(find_solver(named), settings.time_limit_s)

    def outcomes(self, problems: Sequence[Problem], progress: Callable[[int, int], None]) -> list[Found]:
        runs: dict[str, Future[Found]] = {}
        asked: list[tuple[str, float] | Undecided] = []
        with ThreadPoolExecutor(self.settings.jobs or _cores()) as pool:
            try:
                for problem in problems:
                    asked.append(self._start(problem, pool, runs))
                # A wait with no end cannot be interrupted on Windows.
                while waiting := wait(runs.values(), 0.2).not_done:
                    progress(len(runs) - len(waiting), len(runs))
            except BaseException:
                self.solver.stop.set()
                pool.shutdown(cancel_futures=True)
                raise
        progress(len(runs), len(runs))
        return [one if isinstance(one, Undecided) else _times(runs[one[0]].result(), one[1]) for one in asked]

    def _start(
        self, problem: Problem, pool: ThreadPoolExecutor, runs: dict[str, Future[Found]]
    ) -> tuple[str, float] | Undecided:
        try:
            key = key_of(mesh := Mesh(problem), self.solver.program)
        except (Undecided, *_ODD) as error:
            return _undecided(error)
        if key not in runs:
            runs[key] = pool.submit(self._run, mesh, key)
        return key, small_load(mesh)

    def _run(self, mesh: Mesh, key: str) -> Found:
        """As a multiple of the mesh's small load, which is the same for loads that are in proportion."""
        if self.settings.cache and (outcome := recall(key)):
            return outcome
        try:
            outcome = Outcome.of(analyse(mesh, self.solver)).times(1 / small_load(mesh))
        except (Undecided, *_ODD) as error:
            return _undecided(error)
        if self.settings.cache:
            keep(key, outcome)
        return outcome


def _undecided(error: BaseException) -> Undecided:
    # The whole text of an OSError names a folder.
    why = error.strerror if isinstance(error, OSError) else error
    return error if isinstance(error, Undecided) else Undecided(f"it could not be analysed ({why})")


def _times(found: Found, factor: float) -> Found:
    return found.times(factor) if isinstance(found, Outcome) else found


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
