# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Every call into Bonsai. It is imported only when it is used, since Blender may start it after this extension."""

import sys
import traceback
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakSet

import bpy

from ...checks.model.errors import InputError

if TYPE_CHECKING:
    from ...ifc_mapping.writing.write import Applied

T = TypeVar("T")

_pending: list[Callable[[], None]] = []
_registered: list[type] = []
_writes: WeakSet[Any] = WeakSet()


def _tool() -> Any:
    return sys.modules["bonsai.tool"]


def is_running() -> bool:
    """Bonsai's modules stay loaded after it is switched off, but its properties do not."""
    return "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")


def model() -> Any:
    """The open ifcopenshell file, or None."""
    return _tool().Ifc.get() if is_running() else None


def missing() -> str:
    """What has to be put right before there is a model to check. Empty if nothing."""
    if not is_running():
        return "BeamVoid needs Bonsai. Install or enable it in Edit > Preferences > Get Extensions."
    return "No IFC model is open. Use File > Open IFC Project." if model() is None else ""


def path() -> Path | None:
    """None for a model that has never been saved."""
    name = _tool().Ifc.get_path()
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
        found.append(_tool().Ifc.get_object(element))
    return [obj for obj in found if obj is not None]


def selected_beams(selection: Iterable[Any]) -> set[str]:
    """GlobalIds among which are those of the selected beams. An opening, a part or an assembly stands for its beam."""
    elements = [element for obj in selection if (element := _element(obj)) is not None]
    elements += [rel.RelatingBuildingElement for one in elements for rel in getattr(one, "VoidsElements", ())]
    wholes = [rel.RelatingObject for one in elements for rel in one.Decomposes]
    parts = [part for one in elements for rel in one.IsDecomposedBy for part in rel.RelatedObjects]
    return {element.GlobalId for element in elements + wholes + parts}


def _element(obj: Any) -> Any:
    entity = None if obj.library else _tool().Ifc.get_entity(obj)
    return entity if entity is not None and entity.is_a("IfcElement") else None


def differs(obj: Any) -> bool:
    """Whether an element in the viewport is no longer as the IFC model has it."""
    return _element(obj) is not None and (_tool().Ifc.is_edited(obj) or _tool().Ifc.is_moved(obj))


def take_in_moves() -> None:
    """Bonsai tells the IFC model of a move only when it saves, so do now what it would do then."""
    tool = _tool()
    changed = [obj for obj in bpy.data.objects if differs(obj)]
    for obj in changed:
        if tool.Ifc.is_edited(obj):
            raise InputError(
                f"{obj.name} has been scaled or reshaped, and the IFC model does not have that yet. "
                "Save the project or undo the change, then try again."
            )

    def place() -> None:
        for obj in changed:
            import_module("bonsai.core.geometry").edit_object_placement(tool.Ifc, tool.Geometry, tool.Surveyor, obj=obj)

    if changed:
        _transact(place)


def rewrite(change: Callable[[], "Applied | None"]) -> bool:
    """Replace or clear the results in the model. False if Bonsai's objects and materials could not be made to match."""

    def work() -> bool:
        _writes.add(model().transaction)
        _unload(_styles(), _provisions())
        applied = None
        try:
            applied = change()
        finally:
            shown = _show(applied)
        return shown

    return _transact(work)


def _show(applied: "Applied | None") -> bool:
    """Bonsai's importer changes between releases, and the model is right whether or not this works."""
    from ...ifc_mapping.writing.clearing import coloured_elements

    try:
        _load(_styles(), _provisions())
        # After a change that was refused, the earlier results are still there but have lost their materials.
        _redraw(applied.recoloured if applied else coloured_elements(model()))
    except Exception:
        traceback.print_exc()
        return False
    return True


def _styles() -> list[Any]:
    from ...ifc_mapping.writing.stamps import STYLE_NAMES

    return [style for style in model().by_type("IfcSurfaceStyle") if style.Name in STYLE_NAMES.values()]


def _provisions() -> list[Any]:
    from ...ifc_mapping.writing.stamps import PROVISION_TYPES, is_ours

    return [element for kind in PROVISION_TYPES for element in model().by_type(kind) if is_ours(element)]


def _unload(styles: list[Any], provisions: list[Any]) -> None:
    """Bonsai can let go of an entity only while it still exists."""
    ifc = _tool().Ifc
    for entities, store in ((provisions, bpy.data.objects), (styles, bpy.data.materials)):
        for entity in entities:
            if (block := ifc.get_object(entity)) is not None:
                ifc.unlink(element=entity)
                store.remove(block)


def _load(styles: list[Any], provisions: list[Any]) -> None:
    """A style shows only once it has a material, so these come before any shape is drawn."""
    loading = import_module("bonsai.bim.import_ifc")
    importer = loading.IfcImporter(loading.IfcImportSettings.factory())
    importer.file = model()
    for style in styles:
        importer.create_style(style)
    if provisions:
        importer.calculate_unit_scale()
        importer.process_context_filter()
        importer.material_creator.load_existing_materials()
        importer.create_generic_elements(set(provisions))
        for obj in objects(provision.id() for provision in provisions):
            _tool().Collector.assign(obj)


def _redraw(ids: Iterable[int]) -> None:
    """Colouring gives a beam its own copy of a shared body, so reloading the body that it had would not do."""
    from ...ifc_mapping.writing.colouring import bodies

    tool, geometry = _tool(), import_module("bonsai.core.geometry")
    for obj in objects(sorted(ids)):
        shapes = bodies(tool.Ifc.get_entity(obj))
        if shapes and obj.data is not None:
            body = next((shape for shape in shapes if shape.RepresentationIdentifier == "Body"), shapes[0])
            geometry.switch_representation(tool.Ifc, tool.Geometry, obj=obj, representation=body)


def _transact(work: Callable[[], T]) -> T:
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
    base = _tool().Ifc.Operator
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
