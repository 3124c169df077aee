# SPDX-License-Identifier: GPL-3.0-or-later
"""A long piece of work, whose slow parts run in a thread so that Blender can show their progress and stop them."""

from collections.abc import Callable, Generator
from concurrent.futures import Future
from threading import Event, Thread
from typing import Any, TypeVar

T = TypeVar("T")
Progress = Callable[[str, int, int], None]
# A slow part reads the model and touches nothing of Blender's. The steps yield each, and are sent its outcome.
Slow = Callable[[Progress], Any]
Steps = Generator[Slow, Any, T]


class Cancelled(KeyboardInterrupt):
    """It is no Exception, since a run takes one of those for an odd beam and goes on."""


class Running:
    def __init__(self, steps: Steps[str]) -> None:
        self.stage, self.share = "Starting", 0.0
        self._steps, self._stop = steps, Event()
        self._outcome: Future[Any] | None = None

    def cancel(self) -> None:
        self._stop.set()
        self.stage = "Stopping"

    def advance(self, wait: bool) -> str | None:
        """The message of the steps, once they are over. Raises what they raise, or Cancelled."""
        while self._outcome is None or self._outcome.done():
            outcome = self._outcome and self._outcome.result()
            try:
                slow = self._steps.send(outcome)
            except StopIteration as stop:
                return stop.value
            self._outcome = Future()
            if wait:
                self._run(slow, self._outcome)
            else:
                Thread(target=self._run, args=(slow, self._outcome), daemon=True).start()
        return None

    def _run(self, slow: Slow, outcome: Future[Any]) -> None:
        try:
            self._progress(self.stage, 0, 1)
            outcome.set_result(slow(self._progress))
        except BaseException as error:
            outcome.set_exception(error)

    def _progress(self, stage: str, done: int, total: int) -> None:
        if self._stop.is_set():
            raise Cancelled
        self.stage, self.share = stage, done / max(total, 1)


current: list[Running] = []  # The one that the panel shows, if any.
