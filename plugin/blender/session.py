# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""The latest check, and whether it still holds. It lives outside Blender's data, so it is never saved or undone."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy

from ...checks.model.errors import InputError
from . import host

if TYPE_CHECKING:
    from ..run.results import Results

FROM_SETTINGS = "SETTINGS"
MODEL_CHANGED = "The model has changed since this check."
_INPUTS_CHANGED = "The method, loads, forces, settings, services or decisions have changed since this check."


@dataclass(frozen=True, slots=True)
class Inputs:
    """`stamps` has the time and size of each file, so that two of these differ if one has been saved in between."""

    method: str | None
    loads: Path | None
    settings: Path | None
    services: tuple[Path, ...]
    forces: tuple[Path, ...]
    decisions: Path | None
    stamps: tuple[tuple[int, int] | None, ...]


@dataclass(slots=True)
class Check:
    """`stale` says why the results no longer hold. Once it is set it stays set."""

    results: "Results"
    only: Collection[str] | None
    inputs: Inputs
    model: Any
    last_edit: object
    stale: str = ""


_latest: list[Check] = []


def latest() -> Check | None:
    """None if there has been no check of the model that is open now."""
    return _latest[0] if _latest and _latest[0].model is host.model() else None


def forget() -> None:
    _latest.clear()


def chosen_inputs(options: Any) -> Inputs:
    model = host.path()
    folder = model.parent if model else Path()

    def located(name: str) -> Path | None:
        # Windows puts quotes round a path that is copied from its file manager.
        name = name.strip().strip('"')
        return folder / bpy.path.abspath(name) if name else None

    loads, settings = located(options.loads), located(options.settings)
    if settings is None and model and _stamp(beside := folder / "beamvoid.toml"):
        settings = beside
    services, forces = (
        tuple(dict.fromkeys(filter(None, (located(entry.path) for entry in entries))))
        for entries in (options.services, options.forces)
    )
    decisions = beside if model and _stamp(beside := folder / "beamvoid.decisions.toml") else None
    method = None if options.method == FROM_SETTINGS else options.method
    stamps = tuple(map(_stamp, (loads, settings, *services, *forces, decisions)))
    return Inputs(method, loads, settings, services, forces, decisions, stamps)


def _stamp(path: Path | None) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        if path:
            facts = path.stat()
            return facts.st_mtime_ns, facts.st_size
    return None


def run(context: Any, only: Collection[str] | None = None) -> Check:
    """Check the model as it stands in the viewport."""
    from ..api import check_model

    host.take_in_moves()
    inputs, manager = chosen_inputs(context.scene.beamvoid), context.window_manager
    manager.progress_begin(0, 100)
    try:
        results = check_model(
            host.model(),
            loads=inputs.loads,
            settings=inputs.settings,
            services=inputs.services,
            forces=inputs.forces,
            decisions=inputs.decisions,
            method=inputs.method,
            only=only,
            progress=lambda stage, done, total: manager.progress_update(100 * done // max(total, 1)),
        )
    finally:
        manager.progress_end()
    if only is not None and not results.beams:
        raise InputError("The selection holds no beam. Select a beam, or check the whole model.")
    if path := host.path():
        results = replace(results, name=path.name)
    _latest[:] = [Check(results, only, inputs, host.model(), host.last_edit())]
    return _latest[0]


def look_for_changes(options: Any) -> bool:
    """Whether the latest check has just turned out to be stale, or to be of another model."""
    check = latest()
    if check is None:
        had_one = bool(_latest)
        forget()
        return had_one
    if check.stale:
        return False
    if host.last_edit() is not check.last_edit:
        check.stale = MODEL_CHANGED
    elif chosen_inputs(options) != check.inputs:
        check.stale = _INPUTS_CHANGED
    return bool(check.stale)
