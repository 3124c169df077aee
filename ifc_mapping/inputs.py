"""The `BeamVoid_Input` property set of a beam or its type."""

import math
import re
from typing import NamedTuple

from ..checks.steel import Grade, find_grade
from .entities import Entity
from .member import Inputs
from .properties import Properties, Property
from .units import Units, unit_scale, unit_type_of

_LOAD = re.compile(r"\s*([-+]?\d+(?:[.,]\d+)?)\s*(?:kN\s*/\s*m)?\s*", re.I)
_LIGHTEST = 0.05  # N/mm. A load under this is likelier a number in kN/m that was read in N/m.


class Given(NamedTuple):
    inputs: Inputs = Inputs()
    grade: Grade | None = None
    doubts: tuple[str, ...] = ()


_NOTHING = Given()


def read_inputs(properties: Properties, element: Entity) -> Given:
    values = properties.named(element, "BeamVoid_Input")
    if not values:
        return _NOTHING
    loads: dict[str, float] = {}
    grade, others, doubts = None, [], []
    for name, value in values.items():
        key = re.sub(r"[\W_]", "", name).lower()
        if isinstance(value.typed, str) and not value.typed.strip():
            continue
        if key == "steelgrade":
            grade = _grade(value)
            if grade is None:
                doubts.append(f"Its {name} property, {value.typed!r}, is not a steel grade such as S355.")
        elif key in ("deadload", "imposedload"):
            load = _line_load(value, properties.units)
            if load is None:
                doubts.append(f"Its {name} property, {value.typed!r}, is not a load per length and was left out.")
                continue
            loads[key] = load
            if 0 < abs(load) < _LIGHTEST and load != value.typed:
                doubts.append(f"Its {name} property comes to only {load:.2g} kN/m in the model's units.")
        else:
            others.append((name, value.value(properties.units)))
    return Given(Inputs(loads.get("deadload"), loads.get("imposedload"), tuple(others)), grade, tuple(doubts))


def _grade(value: Property) -> Grade | None:
    text = f"{value.typed:g}" if isinstance(value.typed, float) else str(value.typed).strip()
    return find_grade(text) or find_grade(f"S{text}")


def _line_load(value: Property, units: Units) -> float | None:
    """In N/mm, which is kN/m."""
    if isinstance(value.typed, str):
        match = _LOAD.fullmatch(value.typed)
        return float(match[1].replace(",", ".")) if match else None
    if isinstance(value.typed, bool) or not math.isfinite(value.typed):
        return None
    if unit_type_of(value.measure) == "LINEARFORCEUNIT":
        return float(value.value(units))
    if value.measure.endswith("Measure") and value.measure not in ("IfcNumericMeasure", "IfcCountMeasure"):
        return None
    if value.unit is None:
        return value.typed
    scale = unit_scale(value.unit)
    return value.typed * scale if scale and value.unit.get_argument(1) == "LINEARFORCEUNIT" else None
