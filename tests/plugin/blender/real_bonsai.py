"""Bonsai itself, behind the few calls that the tests make of the stand-in."""

import sys

import bpy


def _tool():
    return sys.modules["bonsai.tool"]


class _Project:
    @property
    def file(self):
        return _tool().Ifc.get()


project = _Project()


def enable():
    import addon_utils

    installed = (module.__name__ for module in addon_utils.modules() if module.__name__.endswith(".bonsai"))
    if not addon_utils.check(name := next(installed, "bonsai"))[1]:
        addon_utils.enable(name, default_set=True, persistent=True)


def disable():
    """It cannot be started twice in one Blender."""


def open_project(path):
    assert bpy.ops.bim.load_project(filepath=str(path), should_start_fresh_session=False) == {"FINISHED"}


def close_project():
    bpy.ops.wm.read_homefile(use_empty=True)


def forget_path():
    sys.modules["bonsai.bim.ifc"].IfcStore.path = ""


def importer():
    return sys.modules["bonsai.bim.import_ifc"].IfcImporter


def load(opening):
    (obj,) = _tool().Model.load_openings([opening])
    return obj


def edit(change):
    """In an operator of Bonsai's, as one undo step."""

    class Edit(bpy.types.Operator, _tool().Ifc.Operator):
        bl_idname, bl_label, bl_options = "tests.edit", "Edit", {"UNDO"}

        def _execute(self, context):
            change()

    bpy.utils.register_class(Edit)
    bpy.ops.tests.edit("EXEC_DEFAULT", True)
    bpy.utils.unregister_class(Edit)


def save(path):
    assert bpy.ops.bim.save_project(filepath=str(path), should_save_as=True) == {"FINISHED"}
