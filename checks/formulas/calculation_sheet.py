"""The working of a check, unrolled into the lines of a calculation sheet."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Index
from .working import Node, Symbol, Term, Test

# How many N and mm make one of each unit that is not shown in N and mm.
UNIT_SIZE = {"kN": 1e3, "kNm": 1e6, "cm³": 1e3, "cm⁴": 1e4, "dm⁶": 1e12}

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_OPPOSITE = {"≤": ">", ">": "≤"}


@dataclass(frozen=True, slots=True)
class Line:
    """One line of a sheet. In `formula` and `conditions`, `{3}` stands for the value of the fourth line."""

    symbol: str
    unit: str
    meaning: str
    formula: str  # Empty for a given value.
    conditions: tuple[str, ...]  # The comparisons that chose this formula.


@dataclass(frozen=True, slots=True)
class Step:
    """One line of the working with its numbers. `substituted` is in N and mm; `value` is in `unit`."""

    symbol: str
    meaning: str
    formula: str
    substituted: str
    value: float
    unit: str
    conditions: tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Working:
    """The lines of one check, shared by every check that took the same branches, and its own values in N and mm."""

    lines: tuple[Line, ...]
    values: Array

    def steps(self) -> list[Step]:
        symbols = [line.symbol for line in self.lines]
        numbers = [figure(value) for value in self.values.tolist()]
        return [
            Step(
                line.symbol,
                line.meaning,
                line.formula.format(*symbols),
                line.formula.format(*numbers),
                value / UNIT_SIZE.get(line.unit, 1.0),
                line.unit,
                tuple(f"{test.format(*symbols)}: {test.format(*numbers)}" for test in line.conditions),
            )
            for line, value in zip(self.lines, self.values.tolist(), strict=True)
        ]

    def __getitem__(self, symbol: str) -> float:
        """The value of a symbol, in the unit that it is shown in."""
        for line, value in zip(self.lines, self.values.tolist(), strict=True):
            if line.symbol == symbol:
                return value / UNIT_SIZE.get(line.unit, 1.0)
        raise KeyError(symbol)


def figure(value: float) -> str:
    """Five significant digits, as one would key them into a calculator."""
    text = f"{value:.5g}"
    if abs(value) >= 99_999.5:
        power = 6 if abs(value) >= 1e6 else 3
        text = f"{value / 10**power:.5g}e{power}" if abs(value) < 1e10 else text.replace("e+", "e")
    return f"({text})" if value < 0 else text


def workings(terms: tuple[Term, ...], rows: Index) -> Iterator[tuple[int, Working]]:
    """The working of `terms` for each of `rows`, with its place in `rows`. Each set of branches is unrolled once."""
    pending = np.arange(len(rows))
    while len(pending):
        unrolling = _Unrolling(rows[pending])
        with np.errstate(all="ignore"):
            for term in terms:
                unrolling.text(term.node)
        alike = pending[unrolling.alike]
        values = np.column_stack(
            [value[rows[alike]] if value.ndim else np.full(len(alike), value) for value in unrolling.values]
        )
        lines = tuple(unrolling.lines)
        for place, row in zip(alike.tolist(), np.nan_to_num(values, posinf=0.0, neginf=0.0), strict=True):
            yield place, Working(lines, row)
        pending = pending[~unrolling.alike]


class _Unrolling:
    """Follows the branches of the first of some rows, and notes which other rows take the same ones."""

    def __init__(self, rows: Index) -> None:
        self.rows = rows
        self.alike = np.ones(len(rows), dtype=bool)
        self.lines: list[Line] = []
        self.values: list[Array] = []
        self.places: dict[Symbol, int] = {}
        self.conditions: list[str] = []

    def text(self, node: Node, at_least: int = _SUM) -> str:
        text, rank = self._ranked(node)
        return text if rank >= at_least else f"({text})"

    def _first(self, column: np.ndarray) -> float:
        if not column.ndim:
            return column.item()
        values = column[self.rows]
        self.alike &= values == values[0]
        self.alike[0] = True
        return values[0].item()

    def _place(self, symbol: Symbol) -> int:
        if symbol not in self.places:
            outer, self.conditions = self.conditions, []
            formula = "" if symbol.node is None else self.text(symbol.node)
            conditions, self.conditions = tuple(dict.fromkeys(self.conditions)), outer
            self.places[symbol] = len(self.lines)
            self.lines.append(Line(symbol.name, symbol.unit, symbol.meaning, formula, conditions))
            self.values.append(symbol.value)
        return self.places[symbol]

    def _ranked(self, node: Node) -> tuple[str, int]:
        if isinstance(node, Symbol):
            return f"{{{self._place(node)}}}", _ATOM
        if not isinstance(node, tuple):
            return node if isinstance(node, str) else f"{node:g}", _ATOM
        match node:
            case ("where", condition, then, otherwise):
                taken = self._first(condition.value if isinstance(condition, Test) else condition)
                if isinstance(condition, Test):
                    sign = condition.sign if taken else _OPPOSITE[condition.sign]
                    test = f"{self.text(condition.left)} {sign} {self.text(condition.right)}"
                    self.conditions.append(test)
                return self._ranked(then if taken else otherwise)
            case ("number", values):
                return f"{self._first(values):.5g}", _ATOM
            case ("abs", operand):
                return f"abs({self.text(operand)})", _ATOM
            case ("√", operand):
                return f"√{self.text(operand, _ATOM)}", _POWER
            case ("^", operand, power):
                return self.text(operand, _ATOM) + "²³⁴"[power - 2], _POWER
            case ("to", base, exponent):
                return f"{self.text(base, _ATOM)}^{self.text(exponent, _ATOM)}", _POWER
            case ("min" | "max" as name, first, second):
                return f"{name}({self.text(first)}, {self.text(second)})", _ATOM
            case _:
                return self._infix(*node)

    def _infix(self, sign: str, first: Node, second: Node) -> tuple[str, int]:
        rank, neutral = (_SUM, "0") if sign in "+−" else (_PRODUCT, "1")
        (left, left_rank), (right, right_rank) = self._ranked(first), self._ranked(second)
        if right == neutral:
            return left, left_rank
        if left == neutral and sign in "+×":
            return right, right_rank
        if left_rank < rank:
            left = f"({left})"
        if right_rank < rank + (sign in "−/"):
            right = f"({right})"
        return f"{left} {sign} {right}", rank
