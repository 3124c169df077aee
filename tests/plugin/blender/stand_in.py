"""A stand-in for the calls that the extension makes into Bonsai, which is not on PyPI.

The model, its transactions and its meshes are ifcopenshell's own, and the objects and the undo are Blender's. It keeps
the habits of Bonsai that the extension must allow for: a move reaches the model late, a style has no colour until it is
given a material, an opening has no object, and an operator finishes whatever happens.
"""

import sys
from types import SimpleNamespace

import bpy
import ifcopenshell
import ifcopenshell.api.geometry
import ifcopenshell.geom
import numpy as np
from mathutils import Matrix

project = SimpleNamespace(file=None, path="")
_shapes = {}


def _linked(entity, block):
    block["ifc_id"] = entity.id()
    return block


def _note_position(obj):
    obj["position"] = np.array(obj.matrix_world).ravel().tolist()


class Ifc:
    def get():
        return project.file

    def get_path():
        return project.path

    def get_entity(block):
        try:
            return project.file.by_id(block["ifc_id"])
        except (KeyError, RuntimeError):
            return None

    def get_object(entity):
        blocks = (*bpy.data.objects, *bpy.data.materials)
        return next((block for block in blocks if block.get("ifc_id") == entity.id()), None)

    def unlink(*, element):
        del Ifc.get_object(project.file.by_id(element.id()))["ifc_id"]

    def is_edited(obj):
        return not np.allclose(obj.scale, 1)

    def is_moved(obj):
        return not np.allclose(obj["position"], np.array(obj.matrix_world).ravel(), atol=1e-4)

    class Operator:
        def execute(self, context):
            project.file.begin_transaction()
            try:
                self._execute(context)
            finally:
                project.file.end_transaction()
                context.scene.BIMProperties.transactions = len(project.file.history)
            return {"FINISHED"}


class Collector:
    def assign(obj):
        bpy.context.scene.collection.objects.link(obj)


def edit_object_placement(ifc, geometry, surveyor, *, obj):
    matrix = np.array(obj.matrix_world)
    ifcopenshell.api.geometry.edit_object_placement(project.file, product=ifc.get_entity(obj), matrix=matrix)
    _note_position(obj)


def switch_representation(ifc, geometry, *, obj, representation):
    element = ifc.get_entity(obj)
    assert representation in element.Representation.Representations
    obj.data = _mesh(element)[0]


def _mesh(element):
    """The kernel is slow, and no test reshapes an element, so each is meshed once."""
    if element.GlobalId not in _shapes:
        settings = ifcopenshell.geom.settings()
        settings.set("disable-opening-subtractions", True)
        settings.set("disable-boolean-result", True)
        shape = ifcopenshell.geom.create_shape(settings, element)
        _shapes[element.GlobalId] = shape.geometry.verts, shape.geometry.faces, tuple(shape.transformation.matrix)
    points, faces, matrix = _shapes[element.GlobalId]
    mesh = bpy.data.meshes.new("Mesh")
    mesh.from_pydata(np.reshape(points, (-1, 3)).tolist(), [], np.reshape(faces, (-1, 3)).tolist())
    parts = project.file.traverse(element.Representation)
    styled = [one for part in parts if part.is_a("IfcRepresentationItem") for one in part.StyledByItem]
    for style in {style for one in styled for style in one.Styles}:
        mesh.materials.append(Ifc.get_object(style))
    return mesh, Matrix(np.reshape(matrix, (4, 4), order="F").tolist())


class IfcImporter:
    def __init__(self, settings):
        self.material_creator = SimpleNamespace(load_existing_materials=lambda: None)
        self.calculate_unit_scale = self.process_context_filter = lambda: None

    def create_style(self, style):
        _linked(style, bpy.data.materials.new(style.Name or "Unnamed"))

    def create_generic_elements(self, elements):
        for element in elements:
            mesh, matrix = _mesh(element) if element.Representation else (None, Matrix())
            obj = _linked(element, bpy.data.objects.new(f"{element.is_a()}/{element.Name}", mesh))
            obj.matrix_world = matrix
            _note_position(obj)


def load(element):
    IfcImporter(None).create_generic_elements({element})
    Collector.assign(obj := Ifc.get_object(element))
    return obj


def open_project(path):
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes, *bpy.data.materials])
    project.file, project.path = ifcopenshell.open(str(path)), str(path)
    bpy.context.scene.BIMProperties.transactions = 0
    for style in project.file.by_type("IfcSurfaceStyle"):
        IfcImporter(None).create_style(style)
    for element in project.file.by_type("IfcElement"):
        if not element.is_a("IfcFeatureElement"):
            load(element)
    bpy.context.view_layer.update()


class BIMProperties(bpy.types.PropertyGroup):
    transactions: bpy.props.IntProperty()


@bpy.app.handlers.persistent
def _follow_undo(*_):
    """Blender undoes the count, and the model is wound to match it."""
    wanted = bpy.context.scene.BIMProperties.transactions
    while len(project.file.history) > wanted:
        project.file.undo()
    while len(project.file.history) < wanted:
        project.file.redo()


def enable():
    settings = SimpleNamespace(factory=lambda: None)
    sys.modules["bonsai.tool"] = SimpleNamespace(Ifc=Ifc, Collector=Collector, Geometry=None, Surveyor=None)
    sys.modules["bonsai.bim.import_ifc"] = SimpleNamespace(IfcImporter=IfcImporter, IfcImportSettings=settings)
    sys.modules["bonsai.core.geometry"] = SimpleNamespace(
        edit_object_placement=edit_object_placement, switch_representation=switch_representation
    )
    bpy.utils.register_class(BIMProperties)
    bpy.types.Scene.BIMProperties = bpy.props.PointerProperty(type=BIMProperties)
    bpy.app.handlers.undo_post.append(_follow_undo)
    bpy.app.handlers.redo_post.append(_follow_undo)


def disable():
    """The modules stay loaded, as Bonsai's do."""
    bpy.app.handlers.undo_post.remove(_follow_undo)
    bpy.app.handlers.redo_post.remove(_follow_undo)
    del bpy.types.Scene.BIMProperties
    bpy.utils.unregister_class(BIMProperties)
    project.file, project.path = None, ""
