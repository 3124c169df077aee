"""Build the sample with its own analysis: `python sample_models/build_analysed.py`. PyNiteFEA solves the frame."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from beamvoid.checks import Opening, Section
from beamvoid.checks.model.catalogue import find_section
from ifc_builder import Model

HERE = Path(__file__).parent / "analysed"
Point = tuple[float, float, float]
Tables = dict[str, list[list[Any]]]

HEIGHT, SPAN, GIRDER_SPAN = 4000.0, 7500.0, 9000.0
# Where the origin of the analysis lies in the model.
ORIGIN = (30_000.0, 12_000.0, 0.0)
COLUMN, GIRDER, JOIST = find_section("305x305x97"), find_section("610x229x113"), find_section("406x178x60")
COMBINATIONS = {
    "Dead": {"Dead": 1.0},
    "Live": {"Live": 1.0},
    "DStlS1": {"Dead": 1.35},
    "DStlS2": {"Dead": 1.35, "Live": 1.5},
    "DStlD1": {"Dead": 1.0, "Live": 1.0},
}


class Bar(NamedTuple):
    """A beam on the top of the steel. Its loads are in N/mm, dead and then imposed, and its plant in N and mm."""

    name: str
    start: Point
    end: Point
    section: Section
    openings: Sequence[Opening] = ()
    line_loads: tuple[float, float] = (0.0, 0.0)
    plant: tuple[float, float] | None = None


class Solved(NamedTuple):
    """Each station is x, V, M and N, then the minor shear and moment and the torsion. Sagging is positive."""

    name: str
    start: Point
    end: Point
    profile: str
    forces: dict[str, list[tuple[float, ...]]]


def _joist(number: int, x: float, width: float, *openings: Opening, plant: tuple[float, float] | None = None) -> Bar:
    return Bar(f"J{number}", (x, 0, HEIGHT), (x, SPAN, HEIGHT), JOIST, openings, (3.5 * width, 3.0 * width), plant)


def _girder(number: int, x: float, y: float, length: float, *openings: Opening) -> Bar:
    return Bar(f"G{number}", (x, y, HEIGHT), (x + length, y, HEIGHT), GIRDER, openings)


# The girders are rigidly joined to the columns, which the model cannot show. J3 and J5 each carry plant at one end.
BARS = (
    _girder(1, 0, 0, GIRDER_SPAN, Opening.rectangle(4500, 700, 350)),
    _girder(2, GIRDER_SPAN, 0, 6000, Opening.circle(1500, 300)),
    _girder(3, 0, SPAN, GIRDER_SPAN, Opening.rectangle(7500, 750, 400)),
    _girder(4, GIRDER_SPAN, SPAN, 6000, Opening.circle(4500, 300)),
    _joist(1, 0, 1.5, Opening.circle(2000, 200)),
    _joist(2, 3000, 3, Opening.rectangle(3750, 450, 220)),
    _joist(3, 6000, 3, Opening.rectangle(1000, 450, 240), plant=(60e3, 1900.0)),
    _joist(4, 9000, 3, Opening.circle(2000, 200)),
    _joist(5, 12_000, 3, Opening.rectangle(5200, 450, 240), plant=(30e3, 1900.0)),
    _joist(6, 15_000, 1.5, Opening.circle(5500, 200)),
)
COLUMNS = [(x, y) for x in (0.0, GIRDER_SPAN, 15_000.0) for y in (0.0, SPAN)]


def model(origin: Point = ORIGIN) -> Model:
    built = Model("IFC4", name="Analysed frame")
    floor, (dx, dy, dz) = built.storey("Level 1", HEIGHT + origin[2]), origin
    for n, (x, y) in enumerate(COLUMNS, 1):
        built.column((x + dx, y + dy, dz), (x + dx, y + dy, HEIGHT + dz), COLUMN, name=f"C{n}", storey=floor)
    for bar in BARS:
        start, end = ((x + dx, y + dy, z + dz - bar.section.depth / 2) for x, y, z in (bar.start, bar.end))
        built.beam(start, end, bar.section, bar.openings, name=bar.name, storey=floor)
    return built


def solve() -> list[Solved]:
    """The members are numbered as an analysis program would, and every other one is drawn from the far end."""
    from Pynite import FEModel3D

    frame = FEModel3D()
    frame.add_material("steel", 210_000.0, 81_000.0, 0.3, 0.0)

    def node(point: Point) -> str:
        if (name := " ".join(f"{size:.0f}" for size in point)) not in frame.nodes:
            frame.add_node(name, point[0], point[2], -point[1])  # Its Y is vertical.
        return name

    for section in (COLUMN, GIRDER, JOIST):
        frame.add_section(section.name, section.area, *_stiffnesses(section))
    for x, y in COLUMNS:
        frame.add_member(f"C {x} {y}", node((x, y, 0)), node((x, y, HEIGHT)), "steel", COLUMN.name)
        frame.def_support(node((x, y, 0)), *[True] * 6)
    drawn = [_reversed(bar) if n % 2 else bar for n, bar in enumerate(BARS)]
    for bar in drawn:
        frame.add_member(bar.name, node(bar.start), node(bar.end), "steel", bar.section.name)
        if bar.section is JOIST:
            frame.def_releases(bar.name, Ryi=True, Rzi=True, Ryj=True, Rzj=True)
        weight = bar.section.area * 7850e-9 * 9.81
        for case, load in (("Dead", bar.line_loads[0] + weight), ("Live", bar.line_loads[1])):
            frame.add_member_dist_load(bar.name, "FY", -load, -load, case=case)
        if bar.plant:
            frame.add_member_pt_load(bar.name, "FY", -bar.plant[0], bar.plant[1], "Live")
    for name, factors in COMBINATIONS.items():
        frame.add_load_combo(name, factors)
    frame.analyze_linear(check_stability=False, sparse=False)
    return [
        Solved(f"B{len(drawn) - n}", bar.start, bar.end, bar.section.name, _forces(frame.members[bar.name], bar))
        for n, bar in enumerate(drawn)
    ]


def _reversed(bar: Bar) -> Bar:
    plant = bar.plant and (bar.plant[0], math.dist(bar.start, bar.end) - bar.plant[1])
    return bar._replace(start=bar.end, end=bar.start, plant=plant)


def _stiffnesses(section: Section) -> tuple[float, float, float]:
    """The minor and major second moments and the torsion constant, without the fillets."""
    b, flange, web, inside = section.top_width, section.top_thickness, section.web_thickness, section.web_depth
    major = (b * section.depth**3 - (b - web) * inside**3) / 12
    return flange * b**3 / 6, major, (2 * b * flange**3 + inside * web**3) / 3


def _forces(member: Any, bar: Bar) -> dict[str, list[tuple[float, ...]]]:
    """At every 750 mm, and on both sides of each point load."""
    length = math.dist(bar.start, bar.end)
    loaded = [bar.plant[1]] if bar.plant else range(3000, int(length), 3000) if bar.section is GIRDER else []
    places = [(x, 0.0) for x in range(0, int(length) + 1, 750) if x not in loaded]
    places = sorted(places + [(x, side) for x in loaded for side in (-1e-3, 1e-3)])

    def at(x: float, name: str) -> tuple[float, ...]:
        major = member.shear("Fy", x, name), -member.moment("Mz", x, name), member.axial(x, name)
        minor = member.shear("Fz", x, name), -member.moment("My", x, name), member.torque(x, name)
        return tuple(map(float, (*major, *minor)))

    return {name: [(float(x), *at(x + side, name)) for x, side in places] for name in COMBINATIONS}


def joints(members: Sequence[Solved]) -> dict[Point, int]:
    return {point: n for n, point in enumerate(dict.fromkeys(p for m in members for p in (m.start, m.end)), 1)}


def etabs_tables(members: Sequence[Solved], cases: Sequence[str] = ("Dead", "Live")) -> Tables:
    """The three tables that are needed, laid out as ETABS exports them. Loadings not among `cases` are combinations."""
    numbers = joints(members)
    names = ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Step Type", "Station"]
    forces = [[*names, "P", "V2", "V3", "T", "M2", "M3"], [*[""] * 6, "m", *["kN"] * 3, *["kN-m"] * 3]]
    bars = [["Unique Name", "Story", "BeamBay", "UniquePtI", "UniquePtJ", "Length"], [*[""] * 5, "m"]]
    for unique, member in enumerate(members, 101):
        storey, length = f"Story{member.start[2] / HEIGHT:.0f}", math.dist(member.start, member.end)
        bars.append([unique, storey, member.name, numbers[member.start], numbers[member.end], length / 1e3])
        for case, stations in member.forces.items():
            name, _, step = case.partition(":")
            start = [storey, member.name, unique, name, "LinStatic" if name in cases else "Combination", step]
            for x, shear, moment, axial, minor_shear, minor_moment, torsion in stations:
                sizes = (x, -axial, -shear, minor_shear, torsion / 1e3, -minor_moment / 1e3, moment / 1e3)
                forces.append([*start, *(round(size / 1e3, 4) + 0.0 for size in sizes)])
    points = [["UniqueName", "Is Auto Point", "X", "Y", "Z"], ["", "", "m", "m", "m"]]
    points += [[number, "No", *(size / 1e3 for size in point)] for point, number in numbers.items()]
    tables = {"Element Forces - Beams": forces, "Beam Object Connectivity": bars, "Point Object Connectivity": points}
    return {title: [[f"TABLE:  {title}"], *rows] for title, rows in tables.items()}


def write_csv(tables: Tables, path: Path, separator: str = ",", encoding: str = "utf-8") -> Path:
    """One table under another. With any other separator, numbers have a decimal comma."""
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=separator, lineterminator="\n")
        for row in (row for rows in tables.values() for row in (*rows, [])):
            comma = separator != ","
            writer.writerow([str(c).replace(".", ",") if comma and isinstance(c, float) else c for c in row])
    return path


if __name__ == "__main__":
    print(model().write(HERE / "frame.ifc"))
    print(write_csv(etabs_tables(solve()), HERE / "forces.csv"))
