# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Starting and stopping the extension, and the watch that takes stale colours off the screen."""

from typing import Any

import bpy
from bpy.app import handlers
from bpy.app.handlers import persistent

from . import (
    action_panel,
    beam_operators,
    choices,
    decisions,
    host,
    input_operators,
    operators,
    panels,
    pending,
    running,
    session,
    viewport,
    zones,
)

_MODULES = (operators, beam_operators, input_operators, panels, action_panel)
# Every operator, panel and list has this prefix. Panels are shown by their `bl_order`, and then as they are defined.
_CLASSES = (
    *choices.CLASSES,
    *(kind for module in _MODULES for name, kind in vars(module).items() if name.startswith("BEAMVOID_")),
)
_WATCH_INTERVAL = 0.5  # Seconds.


def watch() -> float:
    """A timer, since Blender has no event for an edit to the IFC model or to a file."""
    if not running.current and session.look_for_changes(bpy.context.scene.beamvoid):
        choices.refresh(bpy.context)
    return _WATCH_INTERVAL


@persistent
def _after_update(scene: Any, graph: Any) -> None:
    check = session.latest()
    if check is None or check.stale:
        return
    changed = (update.id.original for update in graph.updates if update.is_updated_transform)
    with check.watched():
        if any(isinstance(block, bpy.types.Object) and pending.differs(block) for block in changed):
            check.stale = session.MODEL_CHANGED
    if check.stale:
        viewport.paint(())
        # Objects cannot be removed while Blender evaluates them.
        bpy.app.timers.register(settle)


@persistent
def _after_undo(*_: Any) -> None:
    """Undo brings back the colours of an earlier check. Bonsai's own handler has yet to run if it started later."""
    bpy.app.timers.register(settle)


def settle() -> None:
    decisions.follow_undo(bpy.context.scene.beamvoid)
    session.look_for_changes(bpy.context.scene.beamvoid)
    choices.refresh(bpy.context)


@persistent
def _after_load(*_: Any) -> None:
    """A .blend file may have been saved with the colours on."""
    session.forget()
    decisions.forget()
    choices.refresh(bpy.context)


_HANDLERS = (
    (handlers.depsgraph_update_post, _after_update),
    (handlers.undo_post, _after_undo),
    (handlers.redo_post, _after_undo),
    (handlers.load_post, _after_load),
)


def register() -> None:
    for kind in _CLASSES:
        bpy.utils.register_class(kind)
    bpy.types.Scene.beamvoid = bpy.props.PointerProperty(type=choices.Options)
    bpy.types.WindowManager.beamvoid = bpy.props.PointerProperty(type=choices.View)
    for event, handler in _HANDLERS:
        event.append(handler)
    bpy.app.timers.register(watch, first_interval=_WATCH_INTERVAL, persistent=True)


def unregister() -> None:
    for timer in (watch, settle):
        while bpy.app.timers.is_registered(timer):
            bpy.app.timers.unregister(timer)
    for event, handler in _HANDLERS:
        event.remove(handler)
    # Blender hides its data while it starts and stops add-ons of its own accord.
    if hasattr(bpy.data, "objects"):
        viewport.paint(())
        zones.remove()
    session.forget()
    decisions.forget()
    host.unregister()
    del bpy.types.Scene.beamvoid, bpy.types.WindowManager.beamvoid
    for kind in reversed(_CLASSES):
        bpy.utils.unregister_class(kind)
