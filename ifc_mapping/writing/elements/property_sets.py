"""Property sets, one to an element, with equal values written once."""

import math
from numbers import Integral

import ifcopenshell

from ...step.links import attribute, linked
from ..changes.change import Change, label, real, references, text
from ..changes.roots import Roots
from ..changes.stamps import STAMP, UNSTAMPED
from ..undoing.additions import is_our_set, owners_of
from .marks import Length, Properties, Value


class PositiveLength(Length):
    """A length for a standard property that is an IfcPositiveLengthMeasure."""


class PropertySets:
    def __init__(self, file: ifcopenshell.file, change: Change, roots: Roots, mm_per_unit: float) -> None:
        self._change = change
        self._roots = roots
        self._mm_per_unit = mm_per_unit
        # The type is part of the key because True, 1 and 1.0 are equal.
        self._written: dict[tuple[str, type, Value, bool], int] = {}
        # The sets that clearing left for the sake of other people's properties, by their one element and their name.
        left = ((found, owners_of(file, found)) for found in file.by_type("IfcPropertySet") if is_our_set(found))
        self._left = {
            (owners[0].id(), attribute(found, 2)): found
            for found, owners in left
            if len(owners) == 1 and linked(found, 4)
        }

    def attach(self, element: int, seed: str, name: str, properties: Properties, replaced: int | None = None) -> None:
        """`seed` is what the element is known by from run to run. It may take the place of a `replaced` one."""
        left, plain = self._left.get((replaced or element, name)), UNSTAMPED.get(name, ())
        theirs = {attribute(one, 0) for one in linked(left, 4)} if left else ()
        found = (self._property(key, value, key not in plain) for key, value in properties if key not in theirs)
        if (listed := list(filter(None, found))) and left:
            self._change.appended[left.id()] = listed
        elif listed:
            add, start = self._change.add, self._roots.start
            definition = add(f"IFCPROPERTYSET({start(f'{name} {seed}')},'{name}','{STAMP}',{references(listed)})")
            add(f"IFCRELDEFINESBYPROPERTIES({start(f'{name} of {seed}')},$,$,(#{element}),#{definition})")

    def _property(self, name: str, value: Value, stamped: bool) -> int | None:
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return None
        if (key := (name, type(value), value, stamped)) not in self._written:
            about = f"'{STAMP}'" if stamped else "$"
            self._written[key] = self._change.add(
                f"IFCPROPERTYSINGLEVALUE({label(name)},{about},{self._typed(name, value)},$)"
            )
        return self._written[key]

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
