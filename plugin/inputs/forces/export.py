"""What one file holds, by name, before its tables are put together. In N and mm."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....checks.analysis.model import Kind, Nature, Terms
from ....checks.formulas.arrays import Array, Index
from ....checks.model.errors import InputError
from ....checks.model.placement import Point
from ..matching import folded
from ..quantities import Dimension
from ..text import quoted
from .blocks import Block, Labels, Units
from .headings import Layout

SAME_NODE = 10.0  # mm
_DIMENSIONS: tuple[Dimension, ...] = ("force", "moment", "force", "force", "moment", "moment")
FORCES = ("v", "m", "n", "minor_v", "minor_m", "torsion")  # The layouts' names for them, in the order of `Rows`.


class Bar(NamedTuple):
    name: str
    nodes: tuple[str, ...]
    place: str
    curved: bool = False
    oddity: str = ""  # As that of a `Line`.


class LocalAxes(NamedTuple):
    """The member's z or y lies towards a vector or a point, or else z is upright. It is then rolled by degrees."""

    roll: float = 0.0
    towards: Point | None = None
    is_point: bool = False
    is_y: bool = False


@dataclass(slots=True)
class Case:
    """A load case or a combination, as its results and any definition describe it."""

    name: str
    kind: Kind | None = None  # As a definition gives it.
    usual: Kind | None = None  # As its results show it.
    nature: Nature = Nature.UNSAID
    description: str = ""
    group: str = ""
    terms: dict[str, float] = field(default_factory=dict)
    terms_are: Terms = Terms.SUM
    reduced: bool = False
    load_type: str = ""
    bounds: set[str] = field(default_factory=set)  # "max" and "min", if it has such rows.


class Results(NamedTuple):
    """A block of rows. Each label is one text: the key of a member, of a case, or the name of a step."""

    place: str
    numbers: Index
    members: Labels
    cases: Labels
    variants: Labels
    x: Array
    forces: Array
    order: Array  # Of the rows at one station or, if `indexed`, of all the rows of a case.
    indexed: bool = False
    share: Array | None = None  # Where x is not a number: a share of the length,
    nodes: Labels | None = None  # and where that is not one either, a node.


@dataclass(slots=True)
class Export:
    """Keys are names as `folded` gives them."""

    name: str
    units: Units  # Of a column that names none.
    program: str = ""
    nodes: dict[str, Point] = field(default_factory=dict)
    bars: dict[str, Bar] = field(default_factory=dict)
    surfaces: dict[str, list[str]] = field(default_factory=dict)  # The nodes round each, by its name as it is written.
    aliases: dict[str, str] = field(default_factory=dict)  # Other keys of the bars.
    axes: dict[str, LocalAxes] = field(default_factory=dict)
    sections: dict[str, str] = field(default_factory=dict)  # By bar.
    profiles: dict[str, str] = field(default_factory=dict)  # By section, where that is not the profile's own name.
    cases: dict[str, Case] = field(default_factory=dict)
    groups: dict[str, tuple[bool, str]] = field(default_factory=dict)  # Whether exclusive, and the type of its loads.
    results: list[Results] = field(default_factory=list)
    spelt: dict[str, str] = field(default_factory=dict)  # The members of the results, as they are written.
    vertical: str = "z"
    web_along_y: bool = False
    lacking: list[str] = field(default_factory=list)  # A sentence for each table that lacks some of the six forces.

    def case(self, name: str) -> Case:
        return self.cases.setdefault(folded(name), Case(name))

    def add_term(self, combination: Case, name: str, factor: float) -> None:
        self.case(name)
        combination.terms[folded(name)] = combination.terms.get(folded(name), 0.0) + factor

    def add_bar(self, key: str, bar: Bar) -> None:
        if self.bars.setdefault(folded(key), bar).nodes != bar.nodes:
            raise InputError(f"{bar.place}: the member {quoted(bar.name)} is also given between other nodes.")

    def add_results(self, block: Block, members: Labels, cases: Labels, variants: Labels, **columns: Any) -> None:
        """`members` and `cases` have one name for each value. `columns` are the other fields of `Results`."""
        for labels, what in ((members, "member"), (cases, "load case or combination")):
            if ("",) in labels.values:
                raise block.error(block.first_with(labels, labels.values.index(("",))), f"it names no {what}")
        self.spelt |= {folded(name): name for (name,) in members.values}
        members, cases = (labels.named(folded(name) for (name,) in labels.values) for labels in (members, cases))
        self.results.append(Results(block.sheet.name, np.array(block.numbers), members, cases, variants, **columns))

    def forces(self, block: Block, signs: tuple[int, ...], may_lack: Sequence[set[str]] = ()) -> Array:
        """The six forces, each times its sign. `may_lack` are the sets that some kind of analysis does not have."""
        if (absent := [key for key in FORCES if key not in block]) and set(absent) not in may_lack:
            titles = ", ".join(map(block.found.layout.title_of, absent))
            self.lacking.append(f"{Path(block.sheet.name).name} has no column {titles}. Export all six forces.")
        columns = zip(FORCES, _DIMENSIONS, signs, strict=True)
        return np.column_stack([sign * block.measures(key, dimension, self.units) for key, dimension, sign in columns])


def add_nodes(block: Block, export: Export, overrule: bool = True) -> None:
    points = np.column_stack([block.measures(axis, "length", export.units) for axis in "xyz"]).tolist()
    for row, (name, (x, y, z)) in enumerate(zip(block.texts("name"), points, strict=True)):
        known = export.nodes.setdefault(folded(name), (x, y, z))
        if overrule and name and math.dist(known, (x, y, z)) > SAME_NODE:
            raise block.error(row, f"the node {quoted(name)} is also given in another place")


# A program's kinds of table, in the order that they are tried, each with the function that reads it.
Readers = Mapping[Layout, Callable[[Block, Export], None]]
