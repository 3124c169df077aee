# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false, reportInvalidTypeForm=false
# ruff: noqa: RUF012
"""What every operator on the model shares: its conditions, its progress and its errors."""

import traceback
from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import bpy
from bpy.types import Operator

from ...checks.model.errors import InputError
from . import choices, host, pending, redrawing, running, session, viewport, zones
from .running import Cancelled, Running, Steps

if TYPE_CHECKING:
    from ...ifc_mapping.writing.write import Applied
    from ..results.results import Results

_TICK = 0.1  # Seconds.
# While a run reads the model, the view may be moved, and nothing else.
_HARMLESS = {"MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE", "TRACKPADPAN", "TRACKPADZOOM", "MOUSEMOVE"}
NOT_DRAWN = "Bonsai could not draw the change. Save the project and open it again to see it."


def tally(results: "Results") -> str:
    return ", ".join(f"{count} {status}" for status, count in results.counts.items() if count) or "no beams"


class OnModel(Operator):
    """It needs an open model, and turns whatever goes wrong into a report. From a script it ends before it returns."""

    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        reason = host.missing() or pending.unfinished(context) or "A check is running." * bool(running.current)
        if reason:
            cls.poll_message_set(reason)
        return not reason

    def steps(self) -> Steps[str]:
        """Gives the message for success."""
        raise NotImplementedError

    def checked(self, only: Collection[str] | None = None) -> Steps["Results"]:
        check = yield from session.as_it_stands(only, after=session.latest())
        session.keep(check)
        zones.remove()
        if check.results.warnings:
            self.report({"WARNING"}, f"The check gave warnings, which the panel lists. {check.results.warnings[0]}")
        return check.results

    def checked_again(self) -> Steps["Results"]:
        """The beams of the last check, or all if there was none."""
        check = session.latest()
        return (yield from self.checked(check and check.only))

    def write(self, results: "Results") -> "Applied | None":
        from ..api import apply_results

        marked = (number for beam in results.beams for number in (beam.member.id, *beam.member.parts))
        return self.rewrite(lambda: apply_results(results), marked)

    def rewrite(self, change: Any, marked: Any = ()) -> "Applied | None":
        applied, shown = redrawing.rewrite(change, marked)
        for warning in (*(applied.warnings if applied else ()), *[NOT_DRAWN] * (not shown)):
            self.report({"WARNING"}, warning)
        return applied

    def execute(self, context: Any) -> set[str]:
        running.current[:] = [Running(self.steps())]
        if self._advanced(wait=bpy.app.background or not self.options.is_invoke):
            return {"FINISHED"}
        self.timer = context.window_manager.event_timer_add(_TICK, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> set[str]:
        run = running.current[0]
        if event.type == "ESC":
            run.cancel()
        if event.type != "TIMER":
            return {"PASS_THROUGH" if event.type in _HARMLESS else "RUNNING_MODAL"}
        if self._advanced(wait=False):
            self.cancel(context)
            return {"FINISHED"}
        context.workspace.status_text_set(f"BeamVoid: {run.stage}, {run.share:.0%}. Esc cancels.")
        viewport.redraw()
        return {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        """Blender also calls this when it closes the window or the file, or a dialog is cancelled."""
        if not hasattr(self, "timer"):
            return
        while running.current:
            running.current.pop().cancel()
        context.window_manager.event_timer_remove(self.timer)
        context.workspace.status_text_set(None)

    def _advanced(self, wait: bool) -> bool:
        """Whether it is over. It finishes even after an error, since Bonsai may have recorded a change to undo."""
        try:
            if (message := running.current[0].advance(wait)) is None:
                return False
            self.report({"INFO"}, message)
        except Cancelled:
            self.report({"INFO"}, "Cancelled.")
        except InputError as error:
            self.report({"ERROR"}, str(error))
        except ImportError as error:
            self.report({"ERROR"}, f"A library could not be loaded: {error}. Restart Blender, or update Bonsai.")
        except Exception as error:
            traceback.print_exc()
            self.report({"ERROR"}, f"BeamVoid stopped on {error!r}. The system console has the details.")
        running.current.clear()
        session.look_for_changes(bpy.context.scene.beamvoid)
        choices.refresh(bpy.context)
        return True
