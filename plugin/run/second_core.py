"""A second process that finds `strength_kept` while the first goes on with the run.

It works from the last beams backwards, and the run finds for itself whatever has not come when it is wanted. So the
run never waits, and loses nothing if this process fails. It is a fresh interpreter, which every system can start.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import IO

from ...checks.judging.engine import batches
from ...checks.judging.opening_cost import Cost
from ...checks.model.beam import Beam


class SecondCore:
    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self._process, self._asked = process, False
        self._found: dict[int, float] = {}

    def take(self, beams: Sequence[Beam]) -> bool:
        """It takes one list only."""
        if self._asked:
            return False
        self._asked, pipes = True, (self._process.stdin, self._process.stdout)
        lots = [pickle.dumps((places, [beams[i] for i in places])) for places in reversed(list(batches(beams)))]
        threading.Thread(target=self._send, args=(pipes[0], lots), daemon=True).start()
        threading.Thread(target=self._receive, args=(pipes[1],), daemon=True).start()
        return True

    def kept(self, place: int, otherwise: Callable[[], float]) -> float:
        return self._found[place] if place in self._found else otherwise()

    @staticmethod
    def _send(pipe: IO[bytes], lots: list[bytes]) -> None:
        with suppress(OSError, ValueError), pipe:
            pipe.write(b"".join(lots))

    def _receive(self, pipe: IO[bytes]) -> None:
        with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError), pipe:
            while True:
                self._found.update(pickle.load(pipe))


SECOND_CORE: ContextVar[SecondCore | None] = ContextVar("second core", default=None)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def second_core(wanted: bool) -> Iterator[None]:
    """For the command line alone: in Blender the interpreter is not a program of its own."""
    process, paths = None, os.pathsep.join(path for path in sys.path if path)
    if wanted and cores() > 1 and sys.executable and not getattr(sys, "frozen", False):
        with suppress(OSError):
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=os.environ | {"PYTHONPATH": paths}
            )
    before = SECOND_CORE.set(process and SecondCore(process))
    try:
        yield
    finally:
        SECOND_CORE.reset(before)
        if process:
            process.kill()
            process.wait()


def _serve() -> None:
    gc.disable()
    with suppress(EOFError):
        while True:
            places, beams = pickle.load(sys.stdin.buffer)
            with suppress(ArithmeticError, ValueError, IndexError):
                pickle.dump(dict(zip(places, Cost(beams).strength_kept.tolist(), strict=True)), sys.stdout.buffer)
                sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
