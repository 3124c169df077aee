# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Bonsai's model, objects and undo. It is imported only when used, since Blender may start it after this extension."""

import sys
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar
from weakref import WeakSet

import bpy

T = TypeVar("T")

# Without any one of these, the model cannot be read or an edit could go unseen. Drawing may fail with only a warning.
_NEEDED = (
    *(f"tool.Ifc.{name}" for name in ("get", "get_path", "get_entity", "get_object", "is_edited", "is_moved")),
    "tool.Ifc.Operator",
    "tool.Geometry.is_scaled",
    "tool.Surveyor",
    "scene.BIMGeometryProperties.representation_obj",
    "scene.BIMGeometryProperties.item_objs",
)

_pending: list[Callable[[], None]] = []
_registered: list[type] = []
_writes: WeakSet[Any] = WeakSet()


def tool() -> Any:
    return sys.modules["bonsai.tool"]


def is_running() -> bool:
    """Bonsai's modules stay loaded after it is switched off, but its properties do not."""
    return "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")


def model() -> Any:
    """The open ifcopenshell file, or None."""
    return tool().Ifc.get() if is_running() else None


def missing() -> str:
    """What has to be put right before there is a model to check. Empty if nothing."""
    if not is_running():
        return "BeamVoid needs Bonsai. Install or enable it in Edit > Preferences > Get Extensions."
    try:
        attrgetter(*_NEEDED)(SimpleNamespace(tool=tool(), scene=bpy.context.scene))
    except AttributeError as error:
        return unknown(error)
    return "No IFC model is open. Use File > Open IFC Project." if model() is None else ""


def unknown(change: object) -> str:
    return (
        f"This Bonsai differs from those that BeamVoid knows ({change}), so an edit could go unseen. "
        "Update BeamVoid, or save the project and run beamvoid check on the file."
    )


def path() -> Path | None:
    """None for a model that has never been saved."""
    name = tool().Ifc.get_path()
    return Path(bpy.path.abspath(name)) if name else None


def last_edit() -> object:
    """The latest transaction that changed the model, other than by writing or clearing results."""
    return next((step for step in reversed(model().history) if step.operations and step not in _writes), None)


def objects(ids: Iterable[int]) -> list[Any]:
    """Those of the elements that still exist and are loaded."""
    found, file = [], model()
    for number in ids:
        try:
            element = file.by_id(number)
        except RuntimeError:
            continue
        found.append(tool().Ifc.get_object(element))
    return [obj for obj in found if obj is not None]


def selected_beams(selection: Iterable[Any]) -> set[str]:
    """GlobalIds among which are those of the selected beams. An opening, a part or an assembly stands for its beam."""
    elements = [element for obj in selection if (element := _element(obj)) is not None]
    elements += [rel.RelatingBuildingElement for one in elements for rel in getattr(one, "VoidsElements", ())]
    wholes = [rel.RelatingObject for one in elements for rel in one.Decomposes]
    parts = [part for one in elements for rel in one.IsDecomposedBy for part in rel.RelatedObjects]
    return {element.GlobalId for element in elements + wholes + parts}


def _element(obj: Any) -> Any:
    entity = None if obj.library else tool().Ifc.get_entity(obj)
    return entity if entity is not None and entity.is_a("IfcElement") else None


def has_results() -> bool:
    from ...ifc_mapping.writing.changes.stamps import PROPERTY_SETS

    return any(found.Name in PROPERTY_SETS for found in model().by_type("IfcPropertySet"))


def is_own(obj: Any) -> bool:
    """Whether it is an element's object. One that Blender has copied behind Bonsai's back names the same element."""
    return (element := _element(obj)) is not None and tool().Ifc.get_object(element) == obj


def from_world() -> Any:
    """The matrix from the model's axes, in mm, to Blender's, which Bonsai may have given a false origin."""
    import numpy as np
    from ifcopenshell.util.geolocation import global2local
    from ifcopenshell.util.unit import calculate_unit_scale

    matrix, origin = np.eye(4), bpy.context.scene.BIMGeoreferenceProperties
    if origin.has_blender_offset:
        x, y, z = (float(getattr(origin, f"blender_offset_{axis}")) * calculate_unit_scale(model()) for axis in "xyz")
        abscissa, ordinate = float(origin.blender_x_axis_abscissa), float(origin.blender_x_axis_ordinate)
        matrix = global2local(matrix, x, y, z, abscissa, ordinate)
    return matrix @ np.diag([1e-3, 1e-3, 1e-3, 1.0])


def without_outdating(work: Callable[[], T]) -> T:
    """A transaction that only writes or clears results, and so leaves a check as true as it was."""

    def noted() -> T:
        _writes.add(model().transaction)
        return work()

    return transact(noted)


def transact(work: Callable[[], T]) -> T:
    """Do the work inside an operator of Bonsai's kind, which is how its undo comes to know of it."""
    outcome: Future[T] = Future()

    def guarded() -> None:
        # Blender would turn an exception that left the operator into text.
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    _register()
    _pending[:] = [guarded]
    bpy.ops.beamvoid.transact()
    return outcome.result(timeout=0)


def _register() -> None:
    """Afresh if Bonsai has been loaded again since."""
    base = tool().Ifc.Operator
    if _registered and issubclass(_registered[0], base):
        return

    class BEAMVOID_OT_transact(bpy.types.Operator, base):
        bl_idname = "beamvoid.transact"
        bl_label = "Change the IFC Model"
        bl_options = {"INTERNAL"}  # noqa: RUF012

        def _execute(self, context: Any) -> None:
            while _pending:
                _pending.pop()()

    unregister()
    bpy.utils.register_class(BEAMVOID_OT_transact)
    _registered.append(BEAMVOID_OT_transact)


def unregister() -> None:
    while _registered:
        bpy.utils.unregister_class(_registered.pop())
