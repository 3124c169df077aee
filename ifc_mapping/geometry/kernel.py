"""ifcopenshell's geometry kernel: slow, and so kept for what has no direct route."""

from functools import cache
from typing import Any

import ifcopenshell
import numpy as np

from ...checks.formulas.arrays import Array
from ..schema.entities import Entity, bare
from ..schema.units import Units
from .errors import Unreadable
from .transforms import Transform

_MAX_DEPTH = 1000  # The kernel recurses, and too deep a chain would overflow its stack and end the process.
_SOLIDS = ("IfcSolidModel", "IfcBooleanResult", "IfcCsgPrimitive3D", "IfcFaceBasedSurfaceModel")
_SOLIDS += ("IfcShellBasedSurfaceModel", "IfcConnectedFaceSet", "IfcTessellatedFaceSet", "IfcSectionedSpine")
_MAX_UNFOLDED = 10_000_000
_LARGEST = 2e7
_MM = 1000.0  # The kernel works in metres.


def kernel_triangles(file: ifcopenshell.file, entity: Entity) -> Array:
    """Triangles in mm: of an item in its own axes, or of a product in the world's with its openings cut."""
    import ifcopenshell.geom

    product = entity.is_a("IfcProduct")
    if not product:
        vet(file, entity, _SOLIDS)
    settings: Any = ifcopenshell.geom.settings()
    settings.set("use-world-coords", product)
    settings.set("mesher-linear-deflection", 0.0005)
    settings.set("mesher-angular-deflection", 0.25)
    try:
        shape: Any = ifcopenshell.geom.create_shape(settings, file.by_id(entity.id()))
        mesh = shape.geometry if product else shape
        triangles = np.array(mesh.verts).reshape(-1, 3)[np.array(mesh.faces, dtype=np.intp).reshape(-1, 3)] * _MM
    except (RuntimeError, AttributeError, TypeError) as error:
        raise Unreadable(f"no solid can be made of its {entity.is_a()} #{entity.id()}") from error
    if not len(triangles):
        raise Unreadable(f"its {entity.is_a()} #{entity.id()} is empty")
    return triangles


def kernel_placement(file: ifcopenshell.file, placement: Entity) -> Transform:
    """A placement along an alignment, or of any other kind that the kernel knows."""
    import ifcopenshell.geom

    vet(file, placement, ("IfcObjectPlacement",))
    try:
        mapped: Any = ifcopenshell.ifcopenshell_wrapper.map_shape(  # pyright: ignore[reportAttributeAccessIssue]
            ifcopenshell.geom.settings(), bare(file.by_id(placement.id()))
        )
        x, y, z, origin = np.array(mapped.components)[:3].T
    except (RuntimeError, AttributeError, TypeError) as error:
        raise Unreadable(f"its {placement.is_a()} #{placement.id()} cannot be worked out") from error
    return tuple(x.tolist()), tuple(y.tolist()), tuple(z.tolist()), tuple((origin * _MM).tolist())


def vet(file: ifcopenshell.file, entity: Entity, classes: tuple[str, ...] = ("IfcRepresentationItem",)) -> None:
    """Refuse what would crash or stall the kernel: cycles, wrong references, vast sizes and runaway sharing."""
    if not any(map(entity.is_a, classes)):
        raise Unreadable(f"its {entity.is_a()} #{entity.id()} is not a kind of geometry that can be read")
    sizes: dict[int, int] = {}
    path: dict[int, list[Entity]] = {}
    pending, scale = [bare(entity)], Units(file).length
    while pending:
        key = pending[-1].id()
        if key in sizes:
            pending.pop()
        elif key in path:
            sizes[key] = 1 + sum(sizes[child.id()] for child in path.pop(key))
        else:
            _refuse_vast(pending[-1], scale)
            path[key] = _references(file.schema_identifier, pending[-1])
            if len(path) > _MAX_DEPTH or any(child.id() in path for child in path[key]):
                raise Unreadable(f"its geometry refers to itself or is nested more than {_MAX_DEPTH} deep")
            pending += path[key]
    if sizes[entity.id()] > _MAX_UNFOLDED:
        raise Unreadable(f"its geometry unfolds into more than {_MAX_UNFOLDED:,} entities")


def _refuse_vast(entity: Entity, scale: float) -> None:
    """The kernel would mesh a curve of any size to the same fineness, and never finish."""
    if any(map(entity.is_a, ("IfcConic", "IfcParameterizedProfileDef", "IfcSweptAreaSolid", "IfcSweptDiskSolid"))):
        sizes = [entity.get_argument(i) for i in range(len(entity))]
        if any(isinstance(size, float) and abs(size) * scale > _LARGEST for size in sizes):
            raise Unreadable(f"its {entity.is_a()} #{entity.id()} is more than {_LARGEST / 1e6:.0f} km in size")


def _references(schema: str, entity: Entity) -> list[Entity]:
    found = []
    for position, classes, required in _slots(schema, entity.is_a()):
        values = [entity.get_argument(position)]
        while values and isinstance(values[0], tuple):
            values = [inner for value in values for inner in value]
        if not required and all(value is None for value in values):
            continue
        if not values or not all(hasattr(value, "is_a") and any(map(value.is_a, classes)) for value in values):
            raise Unreadable(f"its {entity.is_a()} #{entity.id()} has a part that is missing or of the wrong kind")
        found += [value for value in values if value.id()]
    return found


@cache
def _slots(schema: str, ifc_class: str) -> list[tuple[int, tuple[str, ...], bool]]:
    """The attributes of a class that refer to entities: their positions, what they take, and if they must be set."""
    declared: Any = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class)  # pyright: ignore
    slots = []
    for position, (attribute, derived) in enumerate(zip(declared.all_attributes(), declared.derived(), strict=True)):
        kind = attribute.type_of_attribute()
        while kind.as_aggregation_type():
            kind = kind.as_aggregation_type().type_of_element()
        named = kind.as_named_type().declared_type() if kind.as_named_type() else None
        if named is not None and not derived and (named.as_entity() or named.as_select_type()):
            slots.append((position, _classes(named), not attribute.optional()))
    return slots


def _classes(declared: Any) -> tuple[str, ...]:
    select = declared.as_select_type()
    return tuple(name for choice in select.select_list() for name in _classes(choice)) if select else (declared.name(),)
