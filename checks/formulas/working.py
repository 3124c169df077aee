"""Arrays that remember how they were computed.

A rule is written once, as arithmetic on `Term`s. A term holds a numpy column and the expression that produced it, so
the formula on a calculation sheet is the one that ran and cannot drift from it. Only named terms keep their values.
"""

from __future__ import annotations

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
    value: Array
    node: Node


@dataclass(slots=True, eq=False)
class Test:
    """A comparison of two terms. A sheet prints it as the reason for the branch taken."""

    value: Mask
    left: Node
    sign: str
    right: Node


class Term:
    __slots__ = ("node", "value")
    __array_ufunc__ = None  # Mixing in a bare array would leave a gap in the working, so numpy must refuse it.

    def __init__(self, value: Array, node: Node) -> None:
        self.value = value
        self.node = node

    def named(self, name: str, unit: str, meaning: str) -> Term:
        """This value as a line of the sheet."""
        return Term(self.value, Symbol(name, unit, meaning, self.value, self.node))

    def quoted(self, rows: Index | None = None, suffix: str = "") -> Term:
        """A named value without its working, for use in another check than the one that shows it."""
        symbol: Symbol = self.node
        value = self.value if rows is None else self.value[rows]
        return given(symbol.name + suffix, value, symbol.unit, symbol.meaning)

    def __add__(self, other: Operand) -> Term:
        return Term(self.value + _value(other), ("+", self.node, _node(other)))

    def __radd__(self, other: float) -> Term:
        return Term(other + self.value, ("+", other, self.node))

    def __sub__(self, other: Operand) -> Term:
        return Term(self.value - _value(other), ("−", self.node, _node(other)))

    def __rsub__(self, other: float) -> Term:
        return Term(other - self.value, ("−", other, self.node))

    def __mul__(self, other: Operand) -> Term:
        return Term(self.value * _value(other), ("×", self.node, _node(other)))

    def __rmul__(self, other: float) -> Term:
        return Term(other * self.value, ("×", other, self.node))

    def __truediv__(self, other: Operand) -> Term:
        return Term(self.value / _value(other), ("/", self.node, _node(other)))

    def __rtruediv__(self, other: float) -> Term:
        return Term(other / self.value, ("/", other, self.node))

    def __pow__(self, power: int) -> Term:
        value = self.value
        for _ in range(power - 1):
            value = value * self.value
        return Term(value, ("^", self.node, power))

    def __abs__(self) -> Term:
        return Term(np.abs(self.value), ("abs", self.node))

    def __le__(self, other: Operand) -> Test:
        return Test(self.value <= _value(other), self.node, "≤", _node(other))

    def __gt__(self, other: Operand) -> Test:
        return Test(self.value > _value(other), self.node, ">", _node(other))


Operand = Term | float


def _value(operand: Operand) -> Any:
    return operand.value if isinstance(operand, Term) else operand


def _node(operand: Operand) -> Node:
    return operand.node if isinstance(operand, Term) else operand


def given(name: str, value: Array | float, unit: str, meaning: str) -> Term:
    """An input to the working."""
    column = np.asarray(value, dtype=float)
    return Term(column, Symbol(name, unit, meaning, column, None))


def sqrt(operand: Operand) -> Term:
    return Term(np.sqrt(_value(operand)), ("√", _node(operand)))


def power(base: Operand, exponent: Operand) -> Term:
    """For an exponent that is not a small whole number."""
    return Term(np.power(_value(base), _value(exponent)), ("to", _node(base), _node(exponent)))


def minimum(first: Operand, second: Operand) -> Term:
    return Term(np.minimum(_value(first), _value(second)), ("min", _node(first), _node(second)))


def maximum(first: Operand, second: Operand) -> Term:
    return Term(np.maximum(_value(first), _value(second)), ("max", _node(first), _node(second)))


def where(condition: Test | Mask, then: Operand, otherwise: Operand) -> Term:
    """A choice by row. The sheet shows only the branch taken, and drops a chosen `+ 0` or `× 1`."""
    mask = condition.value if isinstance(condition, Test) else condition
    value = np.where(mask, _value(then), _value(otherwise))
    return Term(value, ("where", condition, _node(then), _node(otherwise)))


def coefficient(values: Array) -> Term:
    """A number from a method's table, which differs by row and is printed as a number."""
    return Term(values, ("number", values))


PI = Term(np.asarray(np.pi), "π")
ROOT_3 = sqrt(3)
THIRD = Term(np.asarray(1 / 3), ("/", 1, 3))
