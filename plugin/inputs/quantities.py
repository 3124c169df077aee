"""Numbers and units as they stand in a table's cells and headers."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from numbers import Number
from typing import Any, Literal, NamedTuple

from ...checks.model.units import FOOT, INCH, KIP
from .text import quoted, word_of

Dimension = Literal["length", "force", "line load", "moment"]


class Unit(NamedTuple):
    dimension: Dimension
    factor: float  # To N and mm.
    in_kn: bool = False


_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": INCH, "inch": INCH, "inches": INCH, "ft": FOOT, "feet": FOOT}
_LENGTHS |= dict.fromkeys(("metre", "metres", "meter", "meters"), 1e3)
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kg": 9.80665, "kgf": 9.80665}
_FORCES |= dict.fromkeys(("t", "tf", "tonf", "tonef", "tonnf", "tonnef"), 9806.65)
_FORCES |= dict.fromkeys(("lb", "lbf", "lbs"), KIP / 1000) | dict.fromkeys(("kip", "kips"), KIP)
_UNITS = {
    **{
        spelling: unit
        for force, newtons in _FORCES.items()
        for length, mm in _LENGTHS.items()
        for spelling, unit in (
            (f"{force}/{length}", Unit("line load", newtons / mm, force == "kn")),
            (force + length, Unit("moment", newtons * mm, force == "kn")),
            (length + force, Unit("moment", newtons * mm, force == "kn")),
        )
    },
    **{name: Unit("length", mm) for name, mm in _LENGTHS.items()},
    **{name: Unit("force", newtons, name == "kn") for name, newtons in _FORCES.items()},
    "klf": Unit("line load", KIP / FOOT),
    "plf": Unit("line load", KIP / 1000 / FOOT),
}
USUAL: dict[Dimension, str] = {"length": "m", "force": "kN", "line load": "kN/m", "moment": "kNm"}
FACTORS: dict[Dimension, float] = {"length": 1e3, "force": 1e3, "line load": 1.0, "moment": 1e6}


@lru_cache(maxsize=256)
def find_units(text: str) -> tuple[Unit, ...] | None:
    """The units in "kN/m" or "kN, kN/m or kNm". None if any is unknown."""
    text = unicodedata.normalize("NFKC", text[:100]).lower().strip("[]() ").replace("−", "-")
    text = re.sub(r"[\s·⋅.*]+(m|mm|ft)\^?-1", r"/\1", re.sub(r"[ _]per[ _]|_", "/", text))
    found = [_UNITS.get(re.sub(r"[\s·⋅.*-]", "", name)) for name in re.split(r"[,;|]|\bor\b", text)]
    return tuple(unit for unit in found if unit) if all(found) else None


def factor_of(units: tuple[Unit, ...] | None, dimension: Dimension) -> float | None:
    """None unless they are one unit, of that dimension."""
    return units[0].factor if units and [unit.dimension for unit in units] == [dimension] else None


class Heading(NamedTuple):
    text: str
    name: str
    unit: str
    word: str  # Its name, as `word_of` gives it.


@lru_cache(maxsize=4096)
def heading_of(cell: str) -> Heading:
    """Parted into a name and a unit: "G [kN/m]", "G (kN/m)", "G in kN/m", "G, kN/m", "G_kN_m"."""
    text = cell[:200].strip()
    if bracketed := re.fullmatch(r"([^\[(]+)(?:\([^)]*\)\s*)?[\[(]([^\[(]*)[\])]\W*", text):
        name, unit = bracketed[1].strip(), bracketed[2].strip()
    else:
        parted = ((text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"\s+in\s+|[\s,_/]+", text))
        name, unit = next((parts for parts in parted if parts[0] and find_units(parts[1])), (text, ""))
    return Heading(text, name, unit, word_of(name))


def unit_factor(units: tuple[Unit, ...], dimension: Dimension) -> float:
    """What turns a value into N and mm. A column in kN/m may hold a point load in kN; no other unit carries over."""
    for unit in units:
        if unit.dimension == dimension:
            return unit.factor
    if all(unit.in_kn and unit.factor == FACTORS[unit.dimension] for unit in units):
        return FACTORS[dimension]
    raise ValueError(f"is a {dimension}, but its unit is not one such as {USUAL[dimension]}. Add a unit column")


_PLAIN = re.compile(r"-?(?:\d{1,9}|\d{1,9}\.(?:\d\d?|\d{4,20}))", re.ASCII)
_QUANTITY = re.compile(r"([-+]?) ?([\d.,]*\d[.,]?(?:[ '’]\d{3}(?:[.,]\d+)?)*)(e[-+]?\d{1,3})? ?([a-z].*)?", re.A | re.I)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
# By the decimal mark. One number has one kind of mark between its thousands.
_WITH_MARK = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}([, '’])\d{3}(?:\1\d{3})*)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*)(?:,\d*)?"),
}


def _parts(text: str) -> re.Match[str] | None:
    if len(text) > 60:
        return None
    text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text))
    # Accounting formats show a negative number as (12.5) or 12.5-.
    return _QUANTITY.fullmatch(re.sub(r"^\(([\d., ]+)\)$|^([\d., ]+)-$", r"-\1\2", text))


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells show beyond doubt."""
    marks = set()
    for cell in {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()}:
        if parts := _parts(cell):
            possible = [mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(parts[2])]
            marks.update(possible if len(possible) == 1 else ())
    return marks


class Numbers:
    """Reads the numbers of one sheet. Whether 1,234 is near one or near a thousand is learnt from the others."""

    def __init__(self, marks: set[str], usual_mark: str | None) -> None:
        self._marks, self._usual_mark = marks, usual_mark
        self.taken_as_thousands: str | None = None

    def read(self, cell: Any) -> tuple[float, tuple[Unit, ...]]:
        """A cell's number, and any unit written after it."""
        if isinstance(cell, str):
            return (float(cell), ()) if _PLAIN.fullmatch(cell) else self._read_text(cell)
        if isinstance(cell, Number) and not isinstance(cell, bool | complex):
            return float(str(cell)) if isinstance(cell, int) else float(cell), ()  # pyright: ignore[reportArgumentType]
        date = " The spreadsheet has turned it into a date." if hasattr(cell, "isoformat") else ""
        raise ValueError(f"must be a number, not {quoted(cell)}.{date}")

    def _read_text(self, text: str) -> tuple[float, tuple[Unit, ...]]:
        parts = _parts(text)
        possible = [mark for mark, pattern in _WITH_MARK.items() if parts and pattern.fullmatch(parts[2])]
        units = find_units(parts[4]) if parts and parts[4] else ()
        if not parts or not possible or units is None:
            raise ValueError(f"must be a number, not {quoted(text)}")
        sign, digits, exponent = parts[1], parts[2], parts[3] or ""
        either = _EITHER.fullmatch(digits)
        mark = (either[1] if exponent else self._mark_for(digits, either[1])) if either else possible[0]
        number = float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent)
        if not math.isfinite(number):
            raise ValueError(f"must be a finite number, not {quoted(text)}")
        return number, units

    def _mark_for(self, digits: str, written: str) -> str:
        if self._marks == {written} or (not self._marks and written == self._usual_mark):
            return written
        if len(self._marks) == 1:
            self.taken_as_thousands = self.taken_as_thousands or digits
            return next(iter(self._marks))
        whole = digits.replace(written, "")
        raise ValueError(f"is {digits}, which could be a decimal or thousands. Write {digits}0 or {whole}")
