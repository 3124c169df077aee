# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Bring Bonsai's objects and materials into line with results and steelwork that have just been written."""

import traceback
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any

import bpy

from . import host

if TYPE_CHECKING:
    from ...ifc_mapping.writing.colours.appearance import Part
    from ...ifc_mapping.writing.write import Applied


def rewrite(change: Callable[[], "Applied | None"], marked: Iterable[int] = ()) -> tuple["Applied | None", bool]:
    """Replace or clear the results, of the elements that are to be `marked`. False if Bonsai could not show that."""
    from ...ifc_mapping.writing.colours.appearance import parts_of
    from ...ifc_mapping.writing.undoing.clearing import coloured_elements
    from .recolouring import recolour

    def work() -> tuple["Applied | None", bool]:
        file = host.model()
        coloured = coloured_elements(file) - {provision.id() for provision in _provisions()}
        before: dict[int, list[Part]] = {number: parts_of(file, file.by_id(number)) for number in {*coloured, *marked}}
        _unload(_styles(), _provisions())
        applied = None

        def show() -> None:
            _load(_styles(), _provisions())
            # After a change that was refused, the earlier results are still there but have lost their materials.
            remesh(recolour({n: before.get(n, []) for n in (applied.recoloured if applied else coloured)}))

        try:
            applied = change()
        finally:
            shown = tried(show)
        return applied, shown

    return host.without_outdating(work)


def tried(show: Callable[[], None]) -> bool:
    """Bonsai's importer changes between releases, and the model is right whether or not this works."""
    try:
        show()
    except Exception:
        traceback.print_exc()
        return False
    return True


def show_work(added: Iterable[Any]) -> None:
    """Plates get objects. Openings get none, as in Bonsai, and their beams are meshed again."""
    added = list(added)
    _load([], [element for element in added if not element.is_a("IfcOpeningElement")])
    remesh({rel.RelatingBuildingElement.id() for one in added for rel in getattr(one, "VoidsElements", ())})


def _styles() -> list[Any]:
    from ...ifc_mapping.writing.changes.stamps import STYLE_NAMES

    return [style for style in host.model().by_type("IfcSurfaceStyle") if style.Name in STYLE_NAMES.values()]


def _provisions() -> list[Any]:
    from ...ifc_mapping.writing.changes.stamps import PROVISION_TYPES, is_ours

    return [element for kind in PROVISION_TYPES for element in host.model().by_type(kind) if is_ours(element)]


def _unload(styles: list[Any], provisions: list[Any]) -> None:
    """Bonsai can let go of an entity only while it still exists."""
    ifc = host.tool().Ifc
    for entities, store in ((provisions, bpy.data.objects), (styles, bpy.data.materials)):
        for entity in entities:
            if (block := ifc.get_object(entity)) is not None:
                mesh = getattr(block, "data", None)
                ifc.unlink(element=entity)
                store.remove(block)
                if mesh is not None and not mesh.users:
                    bpy.data.meshes.remove(mesh)


def _load(styles: list[Any], elements: list[Any]) -> None:
    """A style shows only once it has a material, so these come before any shape is drawn."""
    loading = import_module("bonsai.bim.import_ifc")
    importer = loading.IfcImporter(loading.IfcImportSettings.factory())
    importer.file = host.model()
    for style in styles:
        importer.create_style(style)
    if elements:
        importer.calculate_unit_scale()
        importer.process_context_filter()
        importer.material_creator.load_existing_materials()
        importer.create_generic_elements(set(elements))
        for obj in host.objects(element.id() for element in elements):
            host.tool().Collector.assign(obj)


def remesh(ids: Iterable[int]) -> None:
    """Once for each body, since Bonsai imports again every element that shares one."""
    from ifcopenshell.util.representation import resolve_representation

    from ...ifc_mapping.writing.colours.colouring import bodies

    tool, done = host.tool(), set()
    for obj in host.objects(sorted(ids)):
        shapes = bodies(tool.Ifc.get_entity(obj))
        if shapes and obj.data is not None:
            body = next((shape for shape in shapes if shape.RepresentationIdentifier == "Body"), shapes[0])
            if (shared := resolve_representation(body).id()) not in done:
                done.add(shared)
                switch = import_module("bonsai.core.geometry").switch_representation
                switch(tool.Ifc, tool.Geometry, obj=obj, representation=body)
