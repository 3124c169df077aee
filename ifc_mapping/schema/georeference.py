"""Where a model lies on the map, so that two models with different origins can be brought together."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

import ifcopenshell
import numpy as np
from ifcopenshell.util.placement import get_axis2placement

from ...checks.formulas.arrays import Array
from ...checks.model.units import FOOT, INCH
from .entities import Entity, instances, referred, words
from .properties import single_values
from .units import Units, unit_scale

# What a conversion gives, in the order of IfcMapConversionScaled, and what is meant if it is left out.
_DEFAULTS = {"eastings": 0.0, "northings": 0.0, "orthogonalheight": 0.0, "xaxisabscissa": 0.0, "xaxisordinate": 0.0}
_DEFAULTS |= {"scale": 1.0, "factorx": 1.0, "factory": 1.0, "factorz": 1.0}
# In mm, by the names that IFC2X3's property set has for them. The first match counts.
_MAP_UNITS = {"milli|^mm$": 1.0, "centi|^cm$": 10.0, "met[er]{2}|^m$": 1000.0, "survey": 1.2e6 / 3937}
_MAP_UNITS |= {"f[oe]{2}t|^ft$": FOOT, "inch": INCH}
_MOST_DISTORTION = 0.02  # No map stretches a site by more. A greater scale is a change of unit.
_CONTEXT = "IfcGeometricRepresentationContext"


class Conversion(NamedTuple):
    """As the model states it."""

    values: tuple[object, ...]
    unit: float | None = None  # Of the map, in mm.
    system: str = ""
    heights: str = ""  # The vertical datum.

    def is_on_another_map(self, other: "Conversion") -> bool:
        """Only codes of the EPSG are compared, since one map has many names."""
        pairs = ((self.system, other.system), (self.heights, other.heights))
        return any(
            len({*re.findall(r"(?i)EPSG\W*(\d+)", f"{ours} {theirs}")}) > 1 for ours, theirs in pairs if ours != theirs
        )


class Georeference(NamedTuple):
    """Both matrices are from the model's world axes, in mm."""

    conversion: Conversion | None
    to_map: Array | None  # None with no conversion, or one that is not understood.
    to_global: Array  # The context's WorldCoordinateSystem, which most programs leave at the origin.


def georeference(file: ifcopenshell.file) -> Georeference:
    length, conversion = Units(file).length, _of_entities(file) or _of_property_sets(file)
    world, matrix = _world(file, length), conversion and _matrix(conversion, length)
    # With a conversion, the WorldCoordinateSystem is the point of the model that it is for.
    return Georeference(conversion, None if matrix is None else matrix @ np.linalg.inv(world), world)


def _matrix(conversion: Conversion, length: float) -> Array | None:
    given = zip(_DEFAULTS.values(), conversion.values, strict=False)
    values = [default if value is None else value for default, value in given]
    numbers = [float(value) for value in values if isinstance(value, int | float) and math.isfinite(value)]
    if len(numbers) < len(values):
        return None
    east, north, height, cos, sin, scale, *factors = *numbers, *list(_DEFAULTS.values())[len(numbers) :]
    scale = scale or 1.0
    # With no unit of its own, the map has the model's, or the one that the scale makes of that.
    unit = conversion.unit or min((length, *_MAP_UNITS.values()), key=lambda one: abs(scale * one / length - 1))
    # The scale should hold the change of unit. Exporters also leave that out, or turn it upside down.
    stretch = min((scale * unit / length, scale, scale * length / unit), key=lambda one: abs(one - 1))
    stretches = stretch * np.array(factors)
    if not (abs(stretches - 1) < _MOST_DISTORTION).all():
        return None
    angle, matrix = math.atan2(sin, cos), np.eye(4)
    matrix[:2, :2] = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    matrix[:3, :3] *= stretches
    matrix[:3, 3] = east * unit, north * unit, height * unit
    return matrix


def _of_entities(file: ifcopenshell.file) -> Conversion | None:
    """An operation may also start from the plan's context, or from another map."""
    operations = instances(file, "IfcCoordinateOperation")
    operations.sort(
        key=lambda one: (not referred(one, 0, _CONTEXT), not any(map(_is_model, referred(one, 0, _CONTEXT))))
    )
    for operation in operations:
        values = tuple(_plain(operation.get_argument(i)) for i in range(2, len(operation)))
        for target in referred(operation, 1, "IfcProjectedCRS"):
            unit = next(map(unit_scale, referred(target, 6, "IfcNamedUnit")), None)
            return Conversion(values, unit, words(target, 0), words(target, 3))
        return Conversion(values)
    return None


def _plain(value: object) -> object:
    """An IfcRigidOperation has typed values, which are lengths or else angles on the globe."""
    typed: Entity = value
    if not hasattr(typed, "is_a"):
        return value
    return typed.get_argument(0) if typed.is_a() == "IfcLengthMeasure" else str(typed)


def _of_property_sets(file: ifcopenshell.file) -> Conversion | None:
    """IFC2X3 has no such entities, so exporters write property sets."""
    every = instances(file, "IfcPropertySet") if file.schema == "IFC2X3" else []
    sets = {words(found, 2).lower(): found for found in reversed(every)}
    if "epset_mapconversion" not in sets:
        return None
    given, crs = (
        {name.lower(): value for name, value in single_values(sets[key])} if key in sets else {}
        for key in ("epset_mapconversion", "epset_projectedcrs")
    )
    system, heights, named = (str(crs[key].typed) if key in crs else "" for key in ("name", "verticaldatum", "mapunit"))
    unit = next((size for pattern, size in _MAP_UNITS.items() if re.search(pattern, named.lower())), None)
    if "eastings" in given and given["eastings"].unit is not None:
        unit = unit_scale(given["eastings"].unit)
    return Conversion(tuple(given[key].typed if key in given else None for key in _DEFAULTS), unit, system, heights)


def _world(file: ifcopenshell.file, length: float) -> Array:
    contexts = [one for one in instances(file, _CONTEXT) if one.is_a() == _CONTEXT and _is_model(one)]
    for placement in referred(contexts[0], 4, "IfcAxis2Placement3D") if contexts else ():
        with suppress(AttributeError, TypeError, ValueError, IndexError), np.errstate(all="ignore"):
            matrix = get_axis2placement(file.by_id(placement.id()))
            matrix[:3, 3] *= length
            if np.isfinite(matrix).all() and np.linalg.det(matrix) > 0.5:
                return matrix
    return np.eye(4)


def _is_model(context: Entity) -> bool:
    return words(context, 1).lower() != "plan" and context.get_argument(2) != 2
