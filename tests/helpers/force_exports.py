"""Solved members, written in the layout of each analysis program. Tables are lists of rows, by their titles."""

import math

import numpy as np
import openpyxl
from build_analysed import Solved, etabs_tables, joints, write_csv

__all__ = ["Solved", "etabs_tables", "robot_tables", "saf_tables", "sap_tables", "simple", "write_csv", "write_xlsx"]

CASES = {"Dead": "Permanent", "Live": "Variable"}
KIP, INCH = 4448.2216152605, 25.4


def simple(name, start, end, loads, count=17, hogging=(0.0, 0.0), at_loads=True, minor=(0.0, 0.0, 0.0), axial=0.0):
    """A member by plain statics. `loads` gives each case a uniform load, or that and then each (force, place)."""
    length, forces = math.dist(start, end), {}
    loads = {case: load if isinstance(load, tuple) else (load,) for case, load in loads.items()}
    marks = {at for load in loads.values() for _, at in load[1:] if at_loads}
    places = [(x, 0) for x in np.linspace(0, length, count).tolist() if x not in marks]
    places = sorted(places + [(x, side) for x in marks for side in (-1, 1)])
    for case, (spread, *points) in loads.items():
        first = spread * length / 2 + (sum(p * (length - a) for p, a in points) + hogging[0] - hogging[1]) / length
        forces[case] = [
            (
                x,
                first - spread * x - sum(p for p, a in points if x + side * 1e-6 > a),
                first * x - hogging[0] - spread * x**2 / 2 - sum(p * max(x - a, 0) for p, a in points),
                axial,
                *minor,
            )
            for x, side in places
        ]
    return Solved(name, start, end, "", forces)


def write_xlsx(tables, path):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in tables.items():
        sheet = book.create_sheet(title[:31])
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)
    return path


def sap_tables(members):
    """In kips and inches."""
    numbers = joints(members)
    forces = [
        ["Frame", "Station", "OutputCase", "CaseType", "P", "V2", "V3", "T", "M2", "M3", "FrameElem", "ElemStation"],
        ["Text", "in", "Text", "Text", *["Kip"] * 3, *["Kip-in"] * 3, "Text", "in"],
    ]
    for n, member in enumerate(members, 1):
        for case, stations in member.forces.items():
            for x, v, m, axial, minor_v, minor_m, torsion in stations:
                sizes = (-axial, -v, minor_v, torsion / INCH, -minor_m / INCH, m / INCH)
                kind = "LinStatic" if case in CASES else "Combination"
                forces.append([n, x / INCH, case, kind, *(size / KIP for size in sizes), f"{n}-1", x / INCH])
    frames = [["Frame", "JointI", "JointJ", "IsCurved"], ["Text", "Text", "Text", "Yes/No"]]
    frames += [[n, numbers[member.start], numbers[member.end], "No"] for n, member in enumerate(members, 1)]
    points = [["Joint", "CoordSys", "GlobalX", "GlobalY", "GlobalZ"], ["Text", "Text", "ft", "ft", "ft"]]
    points += [[number, "GLOBAL", *(size / 304.8 for size in point)] for point, number in numbers.items()]
    tables = {"Connectivity - Frame": frames, "Element Forces - Frames": forces, "Joint Coordinates": points}
    return {title: [[f"TABLE:  {title}"], *rows] for title, rows in tables.items()}


def robot_tables(members, divisions=False):
    """Cases are numbered from 1, and rounded to two decimals."""
    numbers = joints(members)
    label = "Member/Point/Case" if divisions else "Member/Point (m)/Case"
    forces = [[label, "FX (kN)", "FY (kN)", "FZ (kN)", "MX (kNm)", "MY (kNm)", "MZ (kNm)"]]
    for n, member in enumerate(members, 1):
        for number, (case, stations) in enumerate(member.forces.items(), 1):
            for k, (x, v, m, axial, minor_v, minor_m, torsion) in enumerate(stations):
                point = f"{k + 1}/{len(stations)}" if divisions else f"auto x={x / 1000:.2f}".replace(".", ",")
                if k in (0, len(stations) - 1) and not divisions:
                    point = f"end ({numbers[member.end]})" if k else f"origin ({numbers[member.start]})"
                sizes = (axial, minor_v, v, torsion / 1e3, m / 1e3, -minor_m / 1e3)
                mark = "" if case in CASES else " (C)"
                forces.append([f"{n}/ {point}/ {number}{mark}", *(round(size / 1e3, 2) + 0.0 for size in sizes)])
    bars = [["Member", "Node 1", "Node 2", "Section", "Material", "Gamma (Deg)"]]
    bars += [[n, numbers[m.start], numbers[m.end], m.profile, "S355", 0.0] for n, m in enumerate(members, 1)]
    nodes = [["Node", "X (m)", "Y (m)", "Z (m)"]]
    nodes += [[number, *(size / 1e3 for size in point)] for point, number in numbers.items()]
    return {"Forces": forces, "Members": bars, "Nodes": nodes}


def saf_tables(members, vertical="Z vertical", axes=lambda point: point, cases=CASES):
    """`axes` turns a point of the model into one of the file. Service combinations are named StlD or SLS."""
    numbers, names = joints(members), dict.fromkeys(case for member in members for case in member.forces)
    xyz = [f"Coordinate {axis} [m]" for axis in "XYZ"]
    results = [
        [
            *("Result on", "Member", "Result for", "Load case", "Load combination", "Section at [m]", "Index"),
            *("N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]"),
        ]
    ]
    for member in members:
        for case, stations in member.forces.items():
            which = ["Load case", case, ""] if case in cases else ["Load combination", "", case]
            for index, (x, v, m, axial, minor_v, minor_m, torsion) in enumerate(stations, 1):
                sizes = (-axial, minor_v, v, torsion / 1e3, m / 1e3, minor_m / 1e3)
                results.append(["On beam", member.name, *which, x / 1e3, index, *(size / 1e3 for size in sizes)])
    service = [name for name in names if "StlD" in name or "SLS" in name]
    return {
        "Model": [
            ["Global coordinate system", vertical],
            ["LCS of cross-section", "ZYX"],
            ["System of units", "Metric"],
        ],
        "StructuralPointConnection": [
            ["Name", *xyz],
            *([f"N{n}", *(size / 1e3 for size in axes(point))] for point, n in numbers.items()),
        ],
        "StructuralCurveMember": [
            ["Name", "Cross section", "Nodes", "Segments", "LCS", "LCS Rotation [deg]", *xyz],
            *(
                [
                    m.name,
                    m.profile,
                    f"N{numbers[m.start]}; N{numbers[m.end]}",
                    "Line",
                    "Z by vector",
                    0,
                    *axes((0, 0, 1)),
                ]
                for m in members
            ),
        ],
        "StructuralLoadCase": [
            ["Name", "Action type", "Load group"],
            *([n, cases[n], ""] for n in names if n in cases),
        ],
        "StructuralLoadCombination": [
            ["Name", "Category", "Type"],
            *(
                [
                    name,
                    "SLS (Serviceability Limit State)" if name in service else "ULS (Ultimate Limit State)",
                    "Linear",
                ]
                for name in names
                if name not in cases
            ),
        ],
        "ResultInternalForce1D": results,
    }
