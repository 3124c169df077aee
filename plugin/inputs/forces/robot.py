"""The tables of Robot Structural Analysis, as they are saved or pasted. Some words of other languages are known."""

import re
from collections.abc import Iterator

import numpy as np

from ....checks.analysis.model import Kind, Nature
from ....checks.formulas.arrays import Array
from ..matching import folded
from ..quantities import heading_of
from ..text import quoted, word_of
from .blocks import Block, Labels, labels_of
from .export import Bar, Export, LocalAxes, Readers, add_nodes
from .headings import Layout

PROGRAM = "Robot"
ADVICE = "From Robot, export the tables of forces, of members and of nodes, in one file or in three."

_NODE = "Node|Noeud|Nœud|Nudo|Nodo|Nó|Knoten|Knoop|Węzeł|Nod|Узел"
_BAR = "Bar|Member|Barre|Barra|Stab|Staaf|Pręt|Asta|Bara|Стержень"
_NODE_WORDS = {word_of(word) for word in _NODE.split("|")}
_DISTANCE = re.compile(r"(?:.*x\s*=)?\s*(-?\d+(?:[.,]\d*)?(?:e[-+]?\d+)?)\s*(?:\(([-+])\))?", re.IGNORECASE)
_AT_NODE = re.compile(r"\D*\(\s*(\d+)\s*\)")
_DIVISION = re.compile(r"(\d+)\s*/\s*(\d+)")
_MARK = re.compile(r"\(([A-Za-z0-9%]+)\)")
_COMPONENT = re.compile(r"([^/]+?)\s*(?:/\s*(.+)|([-+]))?")
_SPECTRAL = {"cqc", "srss", "10", "2sm"}
_ENDS = {"origin": 0.0, "start": 0.0, "end": 1.0}
# The forces that a plane frame lacks, and those that a grillage does.
_PLANAR = {"minor_v", "minor_m", "torsion"}, {"n", "minor_v", "minor_m"}

Spot = tuple[float, float, str, float]  # A distance, a share of the length or a node, and the side of it.


def _bars(block: Block, export: Export) -> None:
    rolls = block.values("gamma", 0.0)
    if "gamma" in block and word_of(block.units[block.found.columns["gamma"]]) == "rad":
        rolls = np.degrees(rolls)
    for row, (name, i, j, section) in enumerate(block.each("name", "i", "j", "section")):
        if not (name and i and j):
            raise block.error(row, "a member needs a number and two nodes")
        export.add_bar(name, Bar(name, (folded(i), folded(j)), block.place(row)))
        export.sections[folded(name)] = section
        if "gamma" in block:
            export.axes[folded(name)] = LocalAxes(float(rolls[row]))


def _combinations(block: Block, export: Export) -> None:
    for number, name, said in block.each(*_COMBINATIONS):
        case = export.case(_MARK.sub("", number).strip())
        case.usual, case.description = Kind.COMBINATION, name
        case.kind = {"uls": Kind.ULTIMATE, "acc": Kind.ULTIMATE, "sls": Kind.SERVICE}.get(word_of(said)[:3])
        case.nature = Nature.ACCIDENT if word_of(said).startswith("acc") else case.nature


def _is_row_label(heading: str) -> bool:
    """Such as Member/Point (m)/Case. That of a table of reactions starts with the node."""
    parts = heading.split("/")
    return len(parts) > 2 and word_of(parts[0]) not in _NODE_WORDS


def _split(block: Block, heading: list[str]) -> Iterator[tuple[str, str, str]]:
    """The member, point and case of each row. A point may have slashes of its own, and a case may have a component."""
    by_node = heading_of(heading[1]).word in _NODE_WORDS
    for row, label in enumerate(block.texts("label")):
        member, *rest = label.replace("+/-", "±").split("/")
        if len(rest) < 2:
            raise block.error(row, f"{quoted(label)} is not a member, a point and a case, parted by slashes")
        divided = not by_node and len(rest) > 2 and rest[0].strip().isdigit() and rest[1].strip().isdigit()
        yield member, "/".join(rest[: 1 + divided]), "/".join(rest[1 + divided :])


def _forces(block: Block, export: Export) -> None:
    if "label" in block:
        heading = block.found.headings[block.found.columns["label"]].text.split("/")
        members, points, cases = map(labels_of, zip(*_split(block, heading), strict=True))
    else:
        heading = [block.found.headings[block.found.columns[key]].text for key in ("member", "point", "case")]
        members, points, cases = (block.labels(key) for key in ("member", "point", "case"))
    modes = len(heading) > 3 and word_of(heading[3]).startswith("mod")
    titles = block.texts("title")
    first_rows = np.unique(cases.of_row, return_index=True)[1].tolist()
    named = [_case(export, text, titles[row], modes) for (text,), row in zip(cases.values, first_rows, strict=True)]
    x, share, nodes, side = _spots(block, export, points, heading[1])
    forces = export.forces(block, (1, 1, 1, 1, -1, 1), _PLANAR)
    names, variants = (cases.named(texts) for texts in zip(*named, strict=True))
    export.add_results(block, members, names, variants, x=x, forces=forces, order=side, share=share, nodes=nodes)


def _case(export: Export, text: str, title: str, modes: bool) -> tuple[str, str]:
    """The name of a case and of its component, from such as "101 (C)", "ULS/3", "ULS+" or "4/ 2"."""
    marks = {word_of(mark) for mark in _MARK.findall(text)}
    if not (parts := _COMPONENT.fullmatch(_MARK.sub("", text).strip())):
        return "", ""
    name, component, bound = parts[1], parts[2] or "", {"+": "max", "-": "min"}.get(parts[3] or "")
    case = export.case(name)
    case.description = case.description or title
    if "c" in marks or not name.isdigit() or (component and not modes):
        case.usual = Kind.COMBINATION
    elif marks & _SPECTRAL or word_of(component) in _SPECTRAL:
        case.usual, case.nature = Kind.OTHER, Nature.SEISMIC
    elif case.usual is None:
        case.usual = Kind.IGNORED if component else Kind.CASE
    case.bounds |= {bound} if bound else set()
    return name, bound or component


def _spots(block: Block, export: Export, points: Labels, heading: str) -> tuple[Array, Array, Labels, Array]:
    _, _, unit, word = heading_of(heading)
    spots = [_spot(text, word in _NODE_WORDS) for (text,) in points.values]
    for i, spot in enumerate(spots):
        if spot is None:
            raise block.error(block.first_with(points, i), f"{quoted(points.values[i][0])} is not a point of a member")
    known = [spot for spot in spots if spot]
    x, share, side = (np.array([spot[k] for spot in known], float)[points.of_row] for k in (0, 1, 3))
    if not unit and not (x > 1).any():
        x, share = np.full(len(x), np.nan), np.where(np.isnan(x), share, x)
    elif not np.isnan(x).all():
        key = "label" if "label" in block else "point"
        block.units[block.found.columns[key]] = unit
        x = x * block.factor(key, "length", export.units)
    return x, share, points.named(spot[2] for spot in known), side


def _spot(text: str, by_node: bool) -> Spot | None:
    if by_node and text.isdigit():
        return np.nan, np.nan, text, 0.0
    if parts := _DIVISION.fullmatch(text):
        point, count = int(parts[1]), int(parts[2])
        return (np.nan, (point - 1) / (count - 1), "", 0.0) if 1 <= point <= count > 1 else None
    if parts := _DISTANCE.fullmatch(text):
        return float(parts[1].replace(",", ".")), np.nan, "", {"-": -1.0, "+": 1.0}.get(parts[2], 0.0)
    if (word := word_of(text.partition("(")[0])) in _ENDS:
        return np.nan, _ENDS[word], "", 0.0
    return (np.nan, np.nan, parts[1], 0.0) if (parts := _AT_NODE.fullmatch(text)) else None


def _numbered(words: str, number: int) -> str:
    return "|".join(f"{word} {number}" for word in words.split("|"))


_FORCES = {
    "label": "Member/Point/Case",
    "member": _BAR,
    "point": f"Point|{_NODE}",
    "case": "Case",
    "title": "Case name",
    "n": "FX",
    "v": "FZ",
    "m": "MY",
    "minor_v": "FY",
    "minor_m": "MZ",
    "torsion": "MX",
}
_BARS = {
    "name": _BAR,
    "i": _numbered(_NODE, 1),
    "j": _numbered(_NODE, 2),
    "section": "Section|Sección|Seção|Secção|Sezione|Querschnitt|Przekrój",
    "gamma": "Gamma|Gama",
}
_COMBINATIONS = {"number": "Combinations|Combination", "name": "Name", "type": "Combination type"}
_LABEL = {"label": _is_row_label}
LAYOUTS: Readers = {
    Layout(PROGRAM, _FORCES, ["label", "v"], ["m"], "v", patterns=_LABEL): _forces,
    Layout(PROGRAM, _FORCES, ["label", "m"], ["v"], "m", patterns=_LABEL): _forces,
    Layout(PROGRAM, _FORCES, ["member", "point", "case", "v", "m"], number="v"): _forces,
    Layout(PROGRAM, _BARS, ["name", "i", "j"], number="i"): _bars,
    Layout(PROGRAM, {"name": _NODE, "x": "X", "y": "Y", "z": "Z"}, ["name", "x"], number="x"): add_nodes,
    Layout(PROGRAM, _COMBINATIONS, ["number", "type"]): _combinations,
}
