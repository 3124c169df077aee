"""Arrays that remember how they were computed.

A rule is written once, as arithmetic on `Term`s. A term holds a numpy column and the expression that produced it, so
the formula on a calculation sheet is the one that ran and cannot drift from it. Only named terms keep their values.
A value is worked out when it is first read, so a branch that no row takes costs nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Array, Index, Mask

# A number, a Symbol, or a tuple of an operator and its operands.
Node = Any


@dataclass(slots=True, eq=False)
class Symbol:
    """A named value, in N and mm. `unit` is the one it is shown in; `node` is None for a given value."""

    name: str
    unit: str
    meaning: str
    term: Term
    node: Node

    @property
    def value(self) -> Array:
        return self.term.value


@dataclass(slots=True, eq=False)
class Test:
    """A comparison of two terms. A sheet prints it as the reason for the branch taken."""

    value: Mask
    left: Node
    sign: str
    right: Node


class Term:
    __slots__ = ("_how", "_value", "node")
    __array_ufunc__ = None  # Mixing in a bare array would leave a gap in the working, so numpy must refuse it.

    def __init__(self, value: Array | None, node: Node, how: tuple[Callable[..., Any], Any, Any] | None = None) -> None:
        """Without a `value`, `how` is a function and its two operands."""
        self._value, self.node, self._how = value, node, how

    @property
    def value(self) -> Array:
        if (how := self._how) is not None:
            function, first, second = how
            first, second = (
                first.value if type(first) is Term else first,
                second.value if type(second) is Term else second,
            )
            self._value, self._how = function(first, second), None
        return self._value  # pyright: ignore[reportReturnType]

    def named(self, name: str, unit: str, meaning: str) -> Term:
        """This value as a line of the sheet."""
        return Term(None, Symbol(name, unit, meaning, self, self.node), (_taken, self, None))

    def quoted(self, rows: Index | None = None, suffix: str = "") -> Term:
        """A named value without its working, for use in another check than the one that shows it."""
        symbol: Symbol = self.node
        return Term(None, None, (_taken, self, rows)).named(symbol.name + suffix, symbol.unit, symbol.meaning)

    def __add__(self, other: Operand) -> Term:
        return Term(None, ("+", self.node, other.node if type(other) is Term else other), (np.add, self, other))

    def __radd__(self, other: float) -> Term:
        return Term(None, ("+", other, self.node), (np.add, other, self))

    def __sub__(self, other: Operand) -> Term:
        return Term(None, ("−", self.node, other.node if type(other) is Term else other), (np.subtract, self, other))

    def __rsub__(self, other: float) -> Term:
        return Term(None, ("−", other, self.node), (np.subtract, other, self))

    def __mul__(self, other: Operand) -> Term:
        return Term(None, ("×", self.node, other.node if type(other) is Term else other), (np.multiply, self, other))

    def __rmul__(self, other: float) -> Term:
        return Term(None, ("×", other, self.node), (np.multiply, other, self))

    def __truediv__(self, other: Operand) -> Term:
        return Term(None, ("/", self.node, other.node if type(other) is Term else other), (np.divide, self, other))

    def __rtruediv__(self, other: float) -> Term:
        return Term(None, ("/", other, self.node), (np.divide, other, self))

    def __pow__(self, power: int) -> Term:
        return Term(None, ("^", self.node, power), (_multiplied, self, power))

    def __abs__(self) -> Term:
        return Term(None, ("abs", self.node), (np.abs, self, None))

    def __le__(self, other: Operand) -> Test:
        return Test(self.value <= _value(other), self.node, "≤", _node(other))

    def __gt__(self, other: Operand) -> Test:
        return Test(self.value > _value(other), self.node, ">", _node(other))


Operand = Term | float


def _value(operand: Operand) -> Any:
    return operand.value if isinstance(operand, Term) else operand


def _node(operand: Operand) -> Node:
    return operand.node if isinstance(operand, Term) else operand


def _taken(value: Array, rows: Index | None) -> Array:
    return value if rows is None else value[rows]


def _multiplied(value: Array, times: int) -> Array:
    return value * value if times == 2 else _multiplied(value, times - 1) * value


def _chosen(mask: Mask, branches: tuple[Operand, Operand]) -> Array:
    count = np.count_nonzero(mask)
    if np.ndim(mask) != 1 or 0 < count < len(mask):
        return np.where(mask, _value(branches[0]), _value(branches[1]))
    value = _value(branches[not count])
    return value if np.shape(value) == mask.shape else np.full(mask.shape, value)


def given(name: str, value: Array | float, unit: str, meaning: str) -> Term:
    """An input to the working."""
    column = np.asarray(value, dtype=float)
    return Term(column, Symbol(name, unit, meaning, Term(column, None), None))


def sqrt(operand: Operand) -> Term:
    return Term(None, ("√", _node(operand)), (np.sqrt, operand, None))


def power(base: Operand, exponent: Operand) -> Term:
    """For an exponent that is not a small whole number."""
    return Term(None, ("to", _node(base), _node(exponent)), (np.power, base, exponent))


def minimum(first: Operand, second: Operand) -> Term:
    return Term(None, ("min", _node(first), _node(second)), (np.minimum, first, second))


def maximum(first: Operand, second: Operand) -> Term:
    return Term(None, ("max", _node(first), _node(second)), (np.maximum, first, second))


def where(condition: Test | Mask, then: Operand, otherwise: Operand) -> Term:
    """A choice by row. The sheet shows only the branch taken, and drops a chosen `+ 0` or `× 1`."""
    mask = condition.value if isinstance(condition, Test) else condition
    return Term(None, ("where", condition, _node(then), _node(otherwise)), (_chosen, mask, (then, otherwise)))


def coefficient(values: Array) -> Term:
    """A number from a method's table, which differs by row and is printed as a number."""
    return Term(values, ("number", values))


PI = Term(np.asarray(np.pi), "π")
ROOT_3 = sqrt(3)
THIRD = Term(np.asarray(1 / 3), ("/", 1, 3))
