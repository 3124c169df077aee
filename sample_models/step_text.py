"""The statements of an IFC file, written as text: far faster than building entities, and the same on every run."""

import hashlib
import uuid
from collections.abc import Iterable, Sequence

from ifcopenshell.guid import compress

Vector = Sequence[float]
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}


def real(value: float) -> str:
    mantissa, e, exponent = f"{value + 0.0:.14G}".partition("E")
    return mantissa + ("" if "." in mantissa else ".") + e + exponent


def text(value: str | None) -> str:
    if value is None:
        return "$"
    plain = value.replace("\\", "\\\\").replace("'", "''")
    if not (plain.isascii() and plain.isprintable()):
        plain = "".join(c if " " <= c <= "~" else f"\\X2\\{c.encode('utf-16-be').hex().upper()}\\X0\\" for c in plain)
    return f"'{plain}'"


def group(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


class Statements:
    """Entities are known by their references, such as `#12`. Lengths are given in mm and written in `unit`."""

    def __init__(self, schema: str, unit: str, seed: str) -> None:
        self.schema, self.unit, self.seed = schema, unit, seed
        self.old = schema == "IFC2X3"
        self.lines: list[str] = []
        self._shared: dict[str, str] = {}

    def add(self, statement: str) -> str:
        reference = f"#{len(self.lines) + 1}"
        self.lines.append(f"{reference}={statement};")
        return reference

    def once(self, statement: str) -> str:
        """Add a statement unless the same one was added by this method before."""
        if statement not in self._shared:
            self._shared[statement] = self.add(statement)
        return self._shared[statement]

    def next_guid(self) -> str:
        digest = hashlib.sha256(f"{self.seed} {len(self.lines)}".encode()).digest()
        return compress(uuid.UUID(bytes=digest[:16], version=4).hex)

    def length(self, mm: float) -> str:
        return real(round(mm, 6) / MM_PER_UNIT[self.unit])

    def coordinates(self, point: Vector) -> str:
        return group(map(self.length, point))

    def point(self, point: Vector) -> str:
        return self.add(f"IFCCARTESIANPOINT({self.coordinates(point)})")

    def direction(self, vector: Vector) -> str:
        return self.once(f"IFCDIRECTION({group(map(real, vector))})")

    def axes(self, origin: Vector = (0, 0, 0), z: Vector | None = None, x: Vector | None = None) -> str:
        directions = "$,$" if z is None or x is None else f"{self.direction(z)},{self.direction(x)}"
        return self.add(f"IFCAXIS2PLACEMENT3D({self.point(origin)},{directions})")

    def centre(self, point: Vector = (0, 0)) -> str:
        return self.add(f"IFCAXIS2PLACEMENT2D({self.point(point)},$)")

    def file(self, name: str) -> str:
        schema = "IFC4X3_ADD2" if self.schema == "IFC4X3" else self.schema
        view = "CoordinationView" if self.old else "DesignTransferView"
        header = [
            "ISO-10303-21;",
            "HEADER;",
            f"FILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');",
            f"FILE_NAME({text(name)},'2025-01-01T00:00:00',(''),(''),'beamvoid samples','beamvoid samples','');",
            f"FILE_SCHEMA(('{schema}'));",
            "ENDSEC;",
            "DATA;",
        ]
        return "\n".join([*header, *self.lines, "ENDSEC;", "END-ISO-10303-21;", ""])
