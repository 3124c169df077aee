"""The tables of ETABS and SAP2000."""

import re
from dataclasses import replace

import numpy as np

from ....checks.analysis.model import Kind, Nature
from ..matching import folded
from ..text import quoted, word_of
from .blocks import Block
from .export import Bar, Export, LocalAxes, Readers, add_nodes
from .headings import Layout

PROGRAM = "ETABS or SAP2000"
ADVICE = (
    'From ETABS, export "Element Forces - Beams", "Beam Object Connectivity" and "Point Object Connectivity". '
    'From SAP2000, export "Element Forces - Frames", "Connectivity - Frame" and "Joint Coordinates".'
)

_BOUND = re.compile(r"(.+?)\s+(max|min)", re.IGNORECASE)
# By the type of a case, and then of a load pattern.
_CASE_TYPES = (
    (re.compile(r"spec|hist|moving|steady|psd"), Kind.OTHER),
    (re.compile(r"modal|linmod|eigen|ritz|buckl"), Kind.IGNORED),
    (re.compile(r"comb"), Kind.COMBINATION),
    (re.compile(r"^lin"), Kind.CASE),
)
_PATTERN_TYPES = (
    ("dead", Kind.PERMANENT, Nature.GRAVITY),
    ("live|snow", Kind.VARIABLE, Nature.GRAVITY),
    ("wind", Kind.VARIABLE, Nature.WIND),
    ("quake|seism", Kind.OTHER, Nature.SEISMIC),
    ("temp|notional|prestress", Kind.OTHER, Nature.UNSAID),
    ("", Kind.CASE, Nature.UNSAID),
)
_DESIGNS = {"strength": Kind.ULTIMATE, "deflection": Kind.SERVICE}


def _meshed_nodes(block: Block, export: Export) -> None:
    """The joints of the analysis mesh, among which are those that were drawn."""
    drawn = [i for i, kind in enumerate(block.texts("type")) if word_of(kind) in ("joint", "point")]
    rows, numbers = [block.rows[i] for i in drawn], [block.numbers[i] for i in drawn]
    add_nodes(replace(block, rows=rows, numbers=numbers), export, overrule=False)


def _key(unique: str, storey: str, label: str) -> str:
    """A label serves a beam on every storey."""
    return unique or (f"{label} on {storey}" if label and storey else label)


def _bars(block: Block, export: Export) -> None:
    for row, (unique, storey, label, i, j, curve) in enumerate(block.each(*_BARS)):
        key, name = _key(unique, storey, label), _key("", storey, label) or unique
        if not (key and i and j):
            raise block.error(row, "a member needs a name and two joints")
        curved = word_of(curve) not in ("", "no", "none", "straight", "false")
        export.add_bar(key, Bar(name, (folded(i), folded(j)), block.place(row), curved))
        export.aliases[folded(name)] = folded(key)


def _keys(block: Block) -> list[str]:
    return [folded(_key(*names)) for names in block.each(*_MEMBER)]


def _axes(block: Block, export: Export) -> None:
    export.axes |= dict(zip(_keys(block), map(LocalAxes, block.values("angle", 0.0).tolist()), strict=True))


def _sections(block: Block, export: Export) -> None:
    export.sections |= dict(zip(_keys(block), block.texts("section"), strict=True))


def _patterns(block: Block, export: Export) -> None:
    for name, said in block.each("name", "type"):
        case = export.case(name)
        case.kind, case.nature = next(found[1:] for found in _PATTERN_TYPES if re.search(found[0], said.lower()))
        # The program makes patterns of its own, whose names start so.
        case.kind, case.description = Kind.IGNORED if name.startswith("~") else case.kind, said


def _combinations(block: Block, export: Export) -> None:
    """A combination has a row for each of its terms. Its name and type may stand only in the first."""
    case, is_sum, factors = None, False, block.values("factor", 0.0).tolist()
    for row, (name, how, term, design) in enumerate(block.each("name", "type", "term", "design")):
        case = export.case(name) if name else case
        if case is None:
            continue
        case.kind = _DESIGNS.get(word_of(design), case.kind or Kind.COMBINATION)
        is_sum = word_of(how) == "linearadd" if how else is_sum
        if term and block.cells("factor")[row] == "":
            raise block.error(row, f"the factor on {quoted(term)} is empty")
        if term and is_sum:
            export.add_term(case, term, factors[row])


def _design_combinations(block: Block, export: Export) -> None:
    for name, design in block.each("name", "design"):
        if kind := next((kind for word, kind in _DESIGNS.items() if word in design.lower()), None):
            export.case(name).kind = kind


def _forces(block: Block, export: Export) -> None:
    where, what = block.labels("unique", "storey", "label"), block.labels("case", "type", "step", "number")
    names, steps = [], []
    for name, said, step, number in what.values:
        if "step" not in block and (parts := _BOUND.fullmatch(name)):
            name, step = parts[1], parts[2]
        names.append(name)
        steps.append(f"{word_of(step)} {number}")
        if name:
            _describe(export, name, word_of(said) or "comb" * ("combo" in block), word_of(step))
    sides = block.labels("location", "element_x")
    export.add_results(
        block,
        where.named(_key(*names) for names in where.values),
        what.named(names),
        what.named(steps),
        x=block.measures("x", "length", export.units),
        # Axis 3 is along × up, so the minor moment changes sign; and each shear is minus the slope of its moment.
        forces=export.forces(block, (-1, 1, -1, 1, -1, 1)),
        order=np.array([_side(*texts) for texts in sides.values])[sides.of_row],
    )


def _describe(export: Export, name: str, said: str, step: str) -> None:
    case = export.case(name)
    case.usual = next((kind for pattern, kind in _CASE_TYPES if pattern.search(said)), case.usual)
    case.nature = Nature.SEISMIC if "spec" in said else case.nature
    if step == "mode" or name.startswith("~"):
        case.usual = Kind.IGNORED
    case.bounds |= {bound for bound in ("max", "min") if step.startswith(bound)}


def _side(location: str, element_x: str) -> float:
    """Of two rows at one station, the one that starts an element of the mesh is the later."""
    if word_of(location) in ("before", "after"):
        return 1.0 if word_of(location) == "after" else -1.0
    return 2.0 if element_x and not element_x.strip("0.,") else 0.0


_MEMBER = {"unique": "Unique Name|Frame", "storey": "Story|Storey", "label": "Beam|BeamBay|Label"}
_FORCES = _MEMBER | {
    "case": "Output Case|Load Case/Combo|Load Case|Combo|Load",
    "combo": "Combo",
    "type": "Case Type",
    "step": "Step Type",
    "number": "Step Number|StepNum",
    "x": "Station|Loc",
    "location": "Location",
    "element_x": "Elem Station",
    "n": "P",
    "v": "V2",
    "m": "M3",
    "minor_v": "V3",
    "minor_m": "M2",
    "torsion": "T",
}
_BARS = _MEMBER | {"i": "UniquePtI|JointI", "j": "UniquePtJ|JointJ", "curve": "Curve Type|IsCurved"}
_XYZ = {"x": "Global X|X|XorR", "y": "Global Y|Y", "z": "Global Z|Z"}
_MESH = _XYZ | {"name": "Object Name", "type": "Object Type"}
_AXES = _MEMBER | {"angle": "Angle"}
_SECTIONS = _MEMBER | {"section": "Section Property|AnalSect"}
_PATTERNS = {"name": "Name|LoadPat", "type": "Type|DesignType", "weight": "Self Weight Multiplier|SelfWtMult"}
_COMBINATIONS = {
    "name": "Name|ComboName",
    "type": "Type|ComboType",
    "term": "Load Name|CaseName",
    "factor": "SF|Scale Factor",
    "design": "SteelDesign",
}
_NOT_BEAMS = ("column", "brace", "pier", "spandrel", "link", "columnbay", "bracebay", "strip", "stripobject")
_FORCES_NEEDED = ["case", "x", "v", "m", "n"]
LAYOUTS: Readers = {
    Layout(PROGRAM, _FORCES, ["v", "m"], _FORCES_NEEDED, "x", unless=_NOT_BEAMS): _forces,
    Layout(PROGRAM, _FORCES, ["case", "x", "n"], _FORCES_NEEDED, "x", unless=_NOT_BEAMS): _forces,
    Layout(PROGRAM, _BARS, ["i", "j"], unless=(*_NOT_BEAMS, "tendon", "cable", "frameelem")): _bars,
    Layout(PROGRAM, _MESH, [*_MESH], number="x"): _meshed_nodes,
    Layout(
        PROGRAM, _XYZ | {"name": "UniqueName|Joint"}, ["name", "x"], ["y", "z"], "x", unless=["outputcase"]
    ): add_nodes,
    Layout(PROGRAM, _AXES, ["unique", "angle"], number="angle"): _axes,
    Layout(PROGRAM, _SECTIONS, ["unique", "section"], unless=["propertytype"]): _sections,
    Layout(PROGRAM, _PATTERNS, [*_PATTERNS]): _patterns,
    Layout(PROGRAM, _COMBINATIONS, ["name", "type", "term", "factor"]): _combinations,
    Layout(PROGRAM, {"name": "Combo Name", "design": "Combo Type"}, ["name", "design"]): _design_combinations,
}
