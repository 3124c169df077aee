"""The Structural Analysis Format: a workbook with a sheet for each kind of object."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ....checks.analysis.model import Kind, Nature, Terms
from ....checks.model.units import FOOT, KIP
from ..cells import ERROR_CELL, Sheet, text_of
from ..matching import folded
from ..quantities import Dimension
from ..text import quoted, word_of
from .blocks import Block
from .export import Bar, Export, LocalAxes, Readers, add_nodes
from .headings import Layout

PROGRAM = "SAF"
RESULTS_SHEET = "ResultInternalForce1D"

METRIC: dict[Dimension, float] = {"length": 1e3, "force": 1e3, "moment": 1e6}
_IMPERIAL: dict[Dimension, float] = {"length": FOOT, "force": KIP, "moment": KIP * FOOT}
_VERTICAL = re.compile(r"(minus)?([xyz])vertical")
_TERM = re.compile(r"(loadfactor|(?:load)?multiplier|loadcasename)(\d*)")
_ACTIONS = {"permanent": Kind.PERMANENT, "variable": Kind.VARIABLE, "accidental": Kind.OTHER}
# Allowable stress design has "ultimate" combinations that are not factored.
_CATEGORIES = (
    (re.compile(r"^sls|ensls|serviceability"), Kind.SERVICE),
    (re.compile(r"asd"), Kind.COMBINATION),
    (re.compile(r"^[ua]ls|enuls|lrfd|accidental|seismic"), Kind.ULTIMATE),
)
# These have lower factors than the combinations that usually govern a beam.
_REDUCED = re.compile(r"frequent|quasi|setc")
_TYPES = {"linear": Terms.SUM, "envelope": Terms.CHOICE, "nonlinear": Terms.NONLINEAR}
_RIBS = ("platerib", "beamslab", "compositeplaterib", "compositebeamrib")


def read_model(sheet: Sheet, export: Export) -> None:
    """The sheet of labels and values that gives the units and axes."""
    for number, row in enumerate(islice(sheet.rows, 200), 1):
        label, value, *_ = [text for text in map(text_of, row) if text] + ["", ""]
        key, word = word_of(label), word_of(value)
        if key == "systemofunits" and word:
            if not word.startswith(("metric", "imperial")):
                raise sheet.fault(number, f"{quoted(value)} is neither Metric nor Imperial.")
            export.units = METRIC if word.startswith("metric") else _IMPERIAL
        elif key == "globalcoordinatesystem" and word:
            if not (parts := _VERTICAL.fullmatch(word)):
                raise sheet.fault(number, f'{quoted(value)} is not an axis such as "Z vertical".')
            export.vertical = "-" * bool(parts[1] or value.startswith("-")) + parts[2]
        elif key == "lcsofcrosssection":
            if ERROR_CELL.match(value):
                raise sheet.fault(number, f"{quoted(label)} holds {quoted(value)}.")
            export.web_along_y = word.removeprefix("minus").startswith("y")


def _members(block: Block, export: Export) -> None:
    rib = block.found.layout.sheet.endswith("Rib")
    towards = np.column_stack([block.values(axis, 0.0) for axis in "xyz"])
    scale = block.factor("x", "length", export.units) if "x" in block else 1.0
    keys = ("name", "nodes", "begin", "end", "segments", "section", "lcs", "type", "behaviour", "varying")
    points, rolls = (towards * scale).tolist(), block.values("roll", 0.0).tolist()
    for row, texts in enumerate(block.each(*keys)):
        name, nodes, begin, end, segments, section, lcs, kind, behaviour, varying = texts
        (x, y, z), roll = points[row], rolls[row]
        listed = tuple(folded(node) for node in (nodes.split(";") if nodes else (begin, end)) if node.strip())
        if not name or len(listed) < 2:
            raise block.error(row, "a member needs a name and two nodes")
        key = f"rib {name}" if rib else name
        curved = any(word_of(segment) not in ("line", "") for segment in segments.split(";"))
        oddities = (
            (rib or word_of(kind) in _RIBS, "is a rib of a slab"),
            (word_of(behaviour) not in ("", "standard"), "takes axial force only"),
            (varying, "is tapered or haunched"),
        )
        oddity = next((told for is_so, told in oddities if is_so), "")
        export.add_bar(key, Bar(name, listed, block.place(row), curved, oddity))
        export.sections[folded(key)] = section
        if how := word_of(lcs):
            if how not in ("zbyvector", "ybyvector", "zbypoint", "ybypoint"):
                raise block.error(row, f'LCS must be such as "Z by vector" or "Y by point", not {quoted(lcs)}')
            export.axes[folded(key)] = LocalAxes(roll, (x, y, z), how.endswith("point"), how.startswith("y"))
        elif roll:
            export.axes[folded(key)] = LocalAxes(roll)


def _surfaces(block: Block, export: Export) -> None:
    """A membrane takes no bending. Panels that only distribute load are on another sheet."""
    for name, nodes, behaviour in block.each(*_SURFACE):
        if word_of(behaviour) != "membrane":
            export.surfaces[name] = [folded(node) for node in nodes.split(";")]


def _sections(block: Block, export: Export) -> None:
    export.profiles |= dict(zip(map(folded, block.texts("name")), block.texts("profile"), strict=True))


def _groups(block: Block, export: Export) -> None:
    for name, relation, kind, loads in block.each(*_GROUP):
        export.groups[folded(name)] = word_of(relation) == "exclusive", f"{kind} {loads}"


def _cases(block: Block, export: Export) -> None:
    for name, description, action, group, loads in block.each(*_CASE):
        case = export.case(name)
        case.kind, case.group = _ACTIONS.get(word_of(action), Kind.CASE), folded(group)
        case.description, case.load_type = f"{description} {loads}", f"{action} {loads}"


def _combinations(block: Block, export: Export) -> None:
    terms = list(_terms(block))
    for row, (name, description, category, standard, how) in enumerate(block.each(*_COMBINATION)):
        case, by_code = export.case(name), word_of(category).startswith("according")
        said = word_of(standard if by_code else category)
        case.kind = next((kind for pattern, kind in _CATEGORIES if pattern.search(said)), Kind.COMBINATION)
        case.description, case.reduced = description, bool(_REDUCED.search(said))
        if "seismic" in said:
            case.nature = Nature.SEISMIC
        elif "accidental" in said or said.startswith("als"):
            case.nature = Nature.ACCIDENT
        used = [(names[row], factors[row], multipliers[row]) for names, factors, multipliers in terms if names[row]]
        # A code combination does not hold its partial factors, whatever its columns show.
        unfactored = by_code or any(factor is None for _, factor, _ in used)
        case.terms, case.terms_are = {}, Terms.MULTIPLIERS if unfactored else _TYPES.get(word_of(how), Terms.UNSAID)
        for term, factor, multiplier in used:
            export.add_term(case, term, multiplier if unfactored else (factor or 0.0) * multiplier)


def _terms(block: Block) -> Iterator[tuple[list[str], list[float | None], list[float]]]:
    """For each group of columns: the cases that it names, their factors if they are given, and their multipliers."""
    columns: dict[tuple[str, int], dict[str, int]] = {}
    words = [heading.word for heading in block.found.headings]
    for i, word in enumerate(words):
        if parts := _TERM.fullmatch(word):
            # Groups that are copied, or headed "Load factor #" as the documentation has it, share a number.
            columns.setdefault((parts[2], words[:i].count(word)), {})[parts[1].removeprefix("load")] = i
    for own in columns.values():
        name, factor, multiplier = (own.get(key, -1) for key in ("casename", "factor", "multiplier"))
        given = zip(block.cells(factor), block.values(factor, 1.0).tolist(), strict=True)
        factors = [None if cell == "" else value for cell, value in given]
        yield block.texts(name), factors, block.values(multiplier, 1.0).tolist()


def _results(block: Block, export: Export) -> None:
    where, what = block.labels("on", "member", "rib"), block.labels("for", "case", "combination")
    members = [f"rib {rib}" if rib and ("rib" in on.lower() or not name) else name for on, name, rib in where.values]
    cases = []
    for result_for, case, combination in what.values:
        combined = "comb" in result_for.lower() if result_for else bool(combination)
        cases.append(combination if combined else case)
        if cases[-1]:
            export.case(cases[-1]).usual = Kind.COMBINATION if combined else Kind.CASE
    keys = block.labels("key")
    export.add_results(
        block,
        where.named(members),
        what.named(cases),
        keys.named("".join(key.split()) for (key,) in keys.values),
        x=block.measures("x", "length", export.units),
        forces=export.forces(block, (1, 1, -1, 1, 1, 1)),
        order=block.values("index") if "index" in block else np.array(block.numbers, float),
        indexed=True,
    )


_AXES = {axis: f"Coordinate {axis.upper()}" for axis in "xyz"}
_MEMBER = _AXES | {
    "name": "Name",
    "nodes": "Nodes",
    "begin": "Begin node",
    "end": "End node",
    "segments": "Segments",
    "section": "Cross section",
    "lcs": "LCS",
    "roll": "LCS Rotation",
    "type": "Type",
    "behaviour": "Behaviour in analysis",
    "varying": "Arbitrary definition",
}
_SURFACE = {"name": "Name", "nodes": "Nodes", "behaviour": "Behavior in analysis|Behaviour in analysis"}
_GROUP = {"name": "Name", "relation": "Relation", "type": "Load group type", "loads": "Load type"}
_NAMED = {"name": "Name", "description": "Description"}
_CASE = _NAMED | {"action": "Action type", "group": "Load group", "loads": "Load type"}
_COMBINATION = _NAMED | {"category": "Category", "standard": "National standard", "type": "Type"}
_RESULT = {
    "on": "Result on",
    "member": "Member",
    "rib": "Member rib",
    "for": "Result for",
    "case": "Load case",
    "combination": "Load combination",
    "key": "Combination key",
    "x": "Section at",
    "index": "Index",
    "n": "N",
    "v": "Vz",
    "m": "My",
    "minor_v": "Vy",
    "minor_m": "Mz",
    "torsion": "Mx",
}
LAYOUTS: Readers = {
    Layout(PROGRAM, _AXES | {"name": "Name"}, ["name"], [*"xyz"], "x", "StructuralPointConnection"): add_nodes,
    Layout(PROGRAM, _MEMBER, ["name"], sheet="StructuralCurveMember"): _members,
    Layout(PROGRAM, _MEMBER, ["name"], sheet="StructuralCurveMemberRib"): _members,
    Layout(PROGRAM, _SURFACE, ["name"], sheet="StructuralSurfaceMember"): _surfaces,
    Layout(PROGRAM, {"name": "Name", "profile": "Profile"}, ["name"], sheet="StructuralCrossSection"): _sections,
    Layout(PROGRAM, _GROUP, ["name"], sheet="StructuralLoadGroup"): _groups,
    Layout(PROGRAM, _CASE, ["name"], sheet="StructuralLoadCase"): _cases,
    Layout(PROGRAM, _COMBINATION, ["name"], sheet="StructuralLoadCombination"): _combinations,
    Layout(PROGRAM, _RESULT, ["member"], ["x", "v", "m", "n"], "x", RESULTS_SHEET): _results,
}
