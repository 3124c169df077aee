"""Where a model lies on the map, so that two models with different origins can be brought together."""

import math

import ifcopenshell
import numpy as np

from ...checks.formulas.arrays import Array
from .entities import instances, words
from .properties import single_values
from .units import Units, unit_scale

_NAMES = ("eastings", "northings", "orthogonalheight", "xaxisabscissa", "xaxisordinate", "scale")


def map_matrix(file: ifcopenshell.file) -> Array | None:
    """From the model's world axes to the map's, both in mm. The map's own scale factor, near 1, is left out."""
    values, map_unit = _conversion(file)
    if values is None:
        return None
    east, north, height, cos, sin, scale = (float(v) if isinstance(v, int | float) else 0.0 for v in values)
    if not math.isfinite(east + north + height + cos + sin + scale):
        return None
    # With no unit of its own, the map's is what the scale makes of the model's.
    length = Units(file).length
    unit = map_unit or (length / scale if scale > 0 and abs(scale - 1) > 0.05 else length)
    angle = math.atan2(sin, cos)
    matrix = np.eye(4)
    matrix[:2, :2] = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    matrix[:3, 3] = east * unit, north * unit, height * unit
    return matrix


def _conversion(file: ifcopenshell.file) -> tuple[list[object] | None, float | None]:
    for conversion in instances(file, "IfcMapConversion"):
        target = conversion.get_argument(1)
        unit = target.get_argument(6) if hasattr(target, "is_a") and target.is_a("IfcProjectedCRS") else None
        return [conversion.get_argument(i) for i in range(2, 8)], unit_scale(unit) if unit else None
    # IFC2X3 has no such entity, so exporters write a property set.
    for found in instances(file, "IfcPropertySet") if file.schema == "IFC2X3" else ():
        if words(found, 2).lower() == "epset_mapconversion":
            values = {name.lower(): value.typed for name, value in single_values(found)}
            return [values.get(name) for name in _NAMES], None
    return None, None
