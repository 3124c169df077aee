"""Find CalculiX, and run it as a separate program in a folder of its own."""

import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..model.errors import InputError
from .problem import Undecided

_NAMES = ("ccx", *(f"ccx_2.{minor}" for minor in range(30, 16, -1)), "ccx_static", "ccx_dynamic")
_POLL = 0.1
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBER_OF_CPUS", "CCX_NPROC_EQUATION_SOLVER"), "1"
)
HOW_TO_INSTALL = (
    "On Debian or Ubuntu: apt install calculix-ccx. On Windows, macOS or any Linux: conda install -c conda-forge "
    "calculix. Then put ccx on the PATH, or give its path in the environment variable BEAMVOID_SOLVER."
)


def find_solver(given: str | os.PathLike[str] | None = None) -> str:
    for found in filter(None, map(shutil.which, _NAMES if given is None else [os.fspath(given)])):
        # Windows looks first in the current folder, which may hold whatever came with a model.
        if given is not None or Path(found).is_absolute():
            return str(Path(found).absolute())
    where = "is not on the PATH" if given is None else f"is not at {given}"
    raise InputError(f"Shell analysis needs CalculiX, which {where}. {HOW_TO_INSTALL}")


@dataclass(frozen=True)
class Solver:
    """`seconds` is the time limit for one analysis. Setting `stop` ends every run."""

    program: str
    seconds: float = 600.0
    stop: threading.Event = field(default_factory=threading.Event)

    def run(self, deck: str, started: float) -> Generator[str, None, None]:
        """What it prints of its results, as that comes. Closing the iterator ends the program."""
        with tempfile.TemporaryDirectory(prefix="beamvoid-", ignore_cleanup_errors=True) as folder:
            Path(folder, "beam.inp").write_text(deck, encoding="ascii")
            printed = Path(folder, "beam.dat")
            process, read = self._start(folder), 0
            try:
                while True:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_POLL)
                    ended = process.returncode is not None
                    with suppress(OSError), printed.open("rb") as file:
                        file.seek(read)
                        read += len(more := file.read())
                        yield more.decode("ascii", "replace").replace("\r", "")
                    if self.stop.is_set():
                        raise Undecided("it was stopped")
                    if ended:
                        return
                    if time.monotonic() - started > self.seconds:
                        raise Undecided(f"it did not end within the time limit of {self.seconds:g} s")
            finally:
                process.kill()
                process.wait()

    def _start(self, folder: str) -> subprocess.Popen[bytes]:
        quiet = subprocess.DEVNULL
        environment = os.environ | _ONE_THREAD | {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}
        try:
            return subprocess.Popen(
                [self.program, "-i", "beam"], cwd=folder, env=environment, stdin=quiet, stdout=quiet, stderr=quiet
            )
        except OSError as error:
            raise Undecided(f"CalculiX would not start ({error.strerror})") from None
