"""The tables that CalculiX prints to its .dat file."""

import re
from collections.abc import Iterator

import numpy as np

from ..formulas.arrays import Array

_HEADING = re.compile(r"^ (displacements|forces|stresses|equivalent plastic strain) \(.*\n\s*\n", re.M)
_FACTORS = re.compile(r"FACTOR\s*\n\s*\n((?:\s*\d+\s+\S+[ \t]*\n)+)")
_BARE_EXPONENT = re.compile(r"(?<=\d)([+-]\d{3})\b")  # Fortran drops the E before three digits.
_COLUMNS = {"displacements": 4, "forces": 4, "stresses": 8, "equivalent plastic strain": 3}


class Printout:
    """Fed as the file grows. A table is given once it has as many rows as are expected of it."""

    def __init__(self, nodes: int, elements: int) -> None:
        points = 8 * elements
        self._rows = {"displacements": nodes, "forces": 1, "stresses": points, "equivalent plastic strain": points}
        self._text = ""

    def feed(self, text: str) -> Iterator[tuple[str, Array]]:
        """Each new table with its name, in order of node or of element, without those numbers."""
        self._text += text
        while heading := _HEADING.search(self._text):
            name, rows = heading[1], self._rows[heading[1]]
            *lines, rest = self._text[heading.end() :].split("\n", rows)
            if len(lines) < rows:
                return
            self._text, columns = rest, _COLUMNS[name]
            table = np.array([_BARE_EXPONENT.sub(r"E\1", line).split()[:columns] for line in lines], dtype=float)
            yield name, table[np.argsort(table[:, 0], kind="stable"), 1 if columns == 4 else 2 :]


def buckling_factors(text: str) -> list[float]:
    found = _FACTORS.search(text)
    return [float(line.split()[1]) for line in found[1].splitlines() if line.strip()] if found else []
