"""Press the extension's buttons and look at the scene, from inside Blender."""

import json
import os
from importlib import import_module
from pathlib import Path

import bpy

WORK = Path(os.environ["BEAMVOID_WORK"])
OFFICE = Path(__file__).parents[3] / "sample_models" / "office"
LIBRARIES = Path(os.environ["BLENDER_USER_RESOURCES"], "extensions", ".local", "lib", "python3.11", "site-packages")
EXTENSION = "bl_ext.user_default.beamvoid"
EXPECTED = {beam["name"]: beam for beam in json.loads((WORK / "expected.json").read_text(encoding="utf-8"))["beams"]}
REAL = os.environ["BEAMVOID_HOST"] == "real_bonsai"
WHITE = (1, 1, 1, 1)


def named(status):
    return [name for name, beam in EXPECTED.items() if beam["status"] == status]


def part(name):
    return import_module(name if name.startswith(".") else f".{name}", f"{EXTENSION}.plugin.blender")


def press(name, **settings):
    """As a button does it, with an undo step."""
    assert getattr(bpy.ops.beamvoid, name)("EXEC_DEFAULT", True, **settings) == {"FINISHED"}


def view():
    return bpy.context.window_manager.beamvoid


def options():
    return bpy.context.scene.beamvoid


def listed():
    """The names of the beams whose labels are in the list."""
    names = {beam["label"]: name for name, beam in EXPECTED.items()}
    return [names[row.name] for row in view().rows]


def beam_object(name):
    return bpy.data.objects[f"IfcBeam/{name}"]


def coloured():
    return {obj.name.partition("/")[2] for obj in bpy.data.objects if obj.color[:3] != WHITE[:3] and "/" in obj.name}


def select(*objects):
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)


def viewport():
    return next(a for a in bpy.context.window_manager.windows[0].screen.areas if a.type == "VIEW_3D").spaces.active


def wait():
    """Timers do not run without a screen."""
    addon = part("addon")
    assert bpy.app.timers.is_registered(addon.watch)
    while bpy.app.timers.is_registered(addon.settle):
        bpy.app.timers.unregister(addon.settle)
        addon.settle()
    assert addon.watch() > 0


def statements(file):
    return sorted(map(str, file))


def scene():
    return {obj.name: [slot.name for slot in obj.material_slots] for obj in bpy.data.objects}


def written(file):
    from ifcopenshell.util.element import get_pset

    statuses = {beam.Name: get_pset(beam, "BeamVoid_Result", "Status") for beam in file.by_type("IfcBeam")}
    return {name: status for name, status in statuses.items() if status}


def element(file, name):
    return next(beam for beam in file.by_type("IfcBeam") if beam.Name == name)


def overload(bonsai, name):
    """An edit as Bonsai makes one: in a transaction, and not saved."""
    from ifcopenshell.api import pset

    def change():
        file = bonsai.project.file
        pset.edit_pset(file, pset.add_pset(file, element(file, name), "BeamVoid_Input"), properties={"DeadLoad": 900.0})

    bonsai.edit(change)


def latest():
    return part("session").latest().results


def undo():
    bpy.ops.ed.undo()
    wait()


def redo():
    bpy.ops.ed.redo()
    wait()


def reopen(bonsai, path):
    bonsai.close_project()
    bonsai.open_project(path)
    bpy.ops.ed.undo_push()


def choose(name):
    select(beam_object(name))
    bpy.context.view_layer.objects.active = beam_object(name)
