"""ifcopenshell's geometry kernel: slow, and so kept for what has no direct route."""

from typing import Any

import ifcopenshell
import numpy as np

from ...checks.columns import Array
from ..entities import Entity, bare
from .errors import MAX_ITEMS, Unreadable
from .transforms import Transform

_MAX_DEPTH = 1000  # The kernel recurses, and too deep a chain would overflow its stack and end the process.
_MM = 1000.0  # The kernel works in metres.


def kernel_triangles(file: ifcopenshell.file, entity: Entity) -> Array:
    """Triangles in mm: of an item in its own axes, or of a product in the world's with its openings cut."""
    import ifcopenshell.geom

    product = entity.is_a("IfcProduct")
    if not product:
        _refuse_cycles(file, entity)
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
    """A placement on a grid or an alignment."""
    import ifcopenshell.geom

    _refuse_cycles(file, placement)
    try:
        mapped: Any = ifcopenshell.ifcopenshell_wrapper.map_shape(  # pyright: ignore[reportAttributeAccessIssue]
            ifcopenshell.geom.settings(), bare(file.by_id(placement.id()))
        )
        x, y, z, origin = np.array(mapped.components)[:3].T
    except (RuntimeError, AttributeError, TypeError) as error:
        raise Unreadable(f"its {placement.is_a()} #{placement.id()} cannot be worked out") from error
    return tuple(x.tolist()), tuple(y.tolist()), tuple(z.tolist()), tuple((origin * _MM).tolist())


def _refuse_cycles(file: ifcopenshell.file, entity: Entity) -> None:
    """Also refuses sharing that would multiply into more work than any real body needs."""
    sizes: dict[int, int] = {}
    path: dict[int, list[int]] = {}
    pending = [entity.id()]
    while pending:
        key = pending[-1]
        if key in sizes:
            pending.pop()
        elif key in path:
            sizes[key] = 1 + sum(sizes[child] for child in path.pop(key))
        else:
            below = file.traverse(file.by_id(key), max_levels=1)[1:]
            path[key] = [child.id() for child in below if child.id()]
            itself = f"#{key}," in (text := str(file.by_id(key))) or f"#{key})" in text
            if len(path) > _MAX_DEPTH or any(child in path for child in path[key]) or (itself and "'" not in text):
                raise Unreadable(f"its geometry refers to itself or is nested more than {_MAX_DEPTH} deep")
            pending += path[key]
    if sizes[entity.id()] > 500 * MAX_ITEMS:
        raise Unreadable(f"its geometry unfolds into more than {500 * MAX_ITEMS:,} entities")
