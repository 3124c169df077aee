"""The terminal that every command prints on, and its progress bar."""

import gc
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from ..reports import console as shown


def new_console() -> Console:
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = 120
    return console


def wrote(console: Console, paths: Iterable[Path | None]) -> None:
    if names := ", ".join(str(path) for path in paths if path):
        console.print(shown.plain(f"Wrote {names}"), soft_wrap=True)


@contextmanager
def working() -> Iterator[Callable[[str, int, int], None]]:
    """Shows a progress bar on a terminal. A run makes millions of objects and no cycles, so collection is put off."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description:<18}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    gc.disable()
    # Being told to end is taken as an interruption, so that solvers are stopped and drafts removed.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        bar = Progress(*columns, console=console, transient=True)
        with bar if console.is_terminal else nullcontext():
            task = bar.add_task("Starting", total=None)
            yield lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total)
    finally:
        signal.signal(signal.SIGTERM, before)
        gc.freeze()
        gc.enable()
