"""Property sets, one to an element, with equal values written once."""

import math
from numbers import Integral

from .change import Change, label, real, text
from .marks import Length, Properties, Value
from .roots import Roots
from .stamps import STAMP


class PositiveLength(Length):
    """A length for a standard property that is an IfcPositiveLengthMeasure."""


class PropertySets:
    def __init__(self, change: Change, roots: Roots, mm_per_unit: float) -> None:
        self._change = change
        self._roots = roots
        self._mm_per_unit = mm_per_unit
        # The type is part of the key because True, 1 and 1.0 are equal.
        self._written: dict[tuple[str, type, Value], str] = {}

    def attach(self, element: int, seed: str, name: str, properties: Properties) -> None:
        """`seed` is what the element is known by from run to run."""
        written = self._written
        found = [written.get((key, type(value), value)) or self._property(key, value) for key, value in properties]
        if listed := ",".join(filter(None, found)):
            add, start = self._change.add, self._roots.start
            definition = add(f"IFCPROPERTYSET({start(f'{name} {seed}')},'{name}','{STAMP}',({listed}))")
            add(f"IFCRELDEFINESBYPROPERTIES({start(f'{name} of {seed}')},$,$,(#{element}),#{definition})")

    def _property(self, name: str, value: Value) -> str:
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return ""
        number = self._change.add(f"IFCPROPERTYSINGLEVALUE({label(name)},$,{self._typed(name, value)},$)")
        reference = self._written[name, type(value), value] = f"#{number}"
        return reference

    def _typed(self, name: str, value: str | bool | int | float) -> str:
        if isinstance(value, Length):
            measure = "IFCPOSITIVELENGTHMEASURE" if isinstance(value, PositiveLength) else "IFCLENGTHMEASURE"
            return f"{measure}({real(value / self._mm_per_unit)})"
        if isinstance(value, float):
            return f"IFCREAL({real(value)})"
        if isinstance(value, str):
            is_long = name.endswith("Reason") or name in ("Remedy", "Openings")
            return f"IFCTEXT({text(value)})" if is_long else f"IFCLABEL({label(value)})"
        if isinstance(value, Integral) and not isinstance(value, bool):
            return f"IFCINTEGER({value})"
        # numpy's truth values end up here too, being neither bool nor Integral.
        return "IFCBOOLEAN(.T.)" if value else "IFCBOOLEAN(.F.)"
