"""Time a million rows of member forces: `python tests/benchmarks/forces.py`. Prints the table of docs/forces.md."""

import argparse
import contextlib
import io
import json
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from speed import SAMPLES, measure

sys.path[:0] = [str(SAMPLES), str(SAMPLES.parent / "tests" / "helpers")]

STATIONS, SPAN, BAYS = 10, 9000.0, 10
# The file, and how many beams and combinations make its rows.
CASES = [("forces.csv", 1000, 100), ("forces.csv", 250, 400), ("forces.csv", 10_000, 10), ("forces.xlsx", 1000, 100)]
PACKAGE, OFFICE = (
    "http://schemas.openxmlformats.org/package/2006",
    "http://schemas.openxmlformats.org/officeDocument/2006",
)
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def ends(count):
    """Rows of spans, a hundred to a storey."""
    for n in range(count):
        x, y, z = n % BAYS * SPAN, n // BAYS % 10 * 3000.0, n // 100 * 4000.0 + 4000
        yield (x, y, z), (x + SPAN, y, z)


def build_model(count, path):
    from beamvoid.checks import Opening
    from beamvoid.checks.model.catalogue import find_section
    from ifc_builder import Model

    model, section = Model(), find_section("533x210x92")
    for n, (start, end) in enumerate(ends(count)):
        model.beam(start, end, section, [Opening.circle(2500, 300), Opening.rectangle(4500, 500, 250)], name=f"B{n}")
    model.write(path)


def build_tables(count, combinations):
    """Two dead and two imposed cases and winds from four sides, in random combinations. A quarter are of service."""
    import numpy as np
    from force_exports import Solved, etabs_tables

    random, x = np.random.default_rng(1), np.linspace(0, SPAN, STATIONS)
    factors = random.choice([0.0, 0.7, 1.0], (combinations, 8)) * 1.5
    factors[:, :2] = random.choice([1.0, 1.25, 1.35], (combinations, 1))
    factors[:, 4:] *= np.eye(4)[random.integers(0, 4, combinations)]
    factors[::4] /= 1.5
    names = [f"{'ULS' if n % 4 else 'SLS'}{n}" for n in range(combinations)]
    members = []
    for n, (start, end) in enumerate(ends(count)):
        loads = random.uniform(2, 8, 8) * (np.arange(8) < 4)
        sway = random.uniform(-20e6, 20e6, 8) * (loads == 0)
        first, last = (loads * SPAN**2 / 16 * random.uniform(0.7, 1.3, 8) + side * sway for side in (1, -1))
        load, first, last, axial = ((factors @ size)[:, None] for size in (loads, first, last, sway / 4000))
        reaction = load * SPAN / 2 + (first - last) / SPAN
        forces = x, reaction - load * x, reaction * x - first - load * x**2 / 2, axial, 12.0, 3e4, 1e3
        stations = np.stack(np.broadcast_arrays(*forces), axis=2).tolist()
        members.append(Solved(f"B{n % 100}", start, end, "", dict(zip(names, stations, strict=True))))
    return etabs_tables(members)


def write_workbook(tables, path):
    """Straight to XML, as openpyxl takes minutes over so many cells."""
    strings, numbers = {}, range(1, len(tables) + 1)

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>' if value else ""
        return f'<c r="{place}"><v>{value}</v></c>'

    def links(*targets):
        each = (
            f'<Relationship Id="r{n}" Type="{OFFICE}/relationships/{kind}" Target="{to}"/>' for n, kind, to in targets
        )
        return f'<Relationships xmlns="{PACKAGE}/relationships">{"".join(each)}</Relationships>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for n, rows in zip(numbers, tables.values(), strict=True):
            with book.open(f"xl/worksheets/sheet{n}.xml", "w") as sheet:
                sheet.write(f'<worksheet xmlns="{MAIN}"><sheetData>'.encode())
                for r, row in enumerate(rows, 1):
                    cells = "".join(cell(f"{chr(65 + c)}{r}", value) for c, value in enumerate(row))
                    sheet.write(f'<row r="{r}">{cells}</row>'.encode())
                sheet.write(b"</sheetData></worksheet>")
        sheets = "".join(f'<sheet name="{title}" sheetId="{n}" r:id="r{n}"/>' for n, title in enumerate(tables, 1))
        workbook = f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}/relationships"><sheets>{sheets}</sheets></workbook>'
        book.writestr("xl/workbook.xml", workbook)
        book.writestr("_rels/.rels", links((1, "officeDocument", "xl/workbook.xml")))
        book.writestr(
            "xl/_rels/workbook.xml.rels", links(*((n, "worksheet", f"worksheets/sheet{n}.xml") for n in numbers))
        )
        book.writestr(
            "xl/sharedStrings.xml", f'<sst xmlns="{MAIN}">{"".join(f"<si><t>{s}</t></si>" for s in strings)}</sst>'
        )


def build(name, count, combinations):
    from force_exports import write_csv

    build_model(int(count), "model.ifc")
    (write_csv if name.endswith("csv") else write_workbook)(build_tables(int(count), int(combinations)), Path(name))


def check(name):
    """The whole command, with the checked model written."""
    from beamvoid.plugin.cli.app import main

    sys.argv[1:] = ["check", "model.ifc", "--forces", name, "--json", "results.json", "--fail-on", "never"]
    with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()):
        main()
    print(f"{time.process_time():.1f} s")


def verify():
    """In a process of its own, since a child's peak memory starts from its parent's."""
    report = json.loads(Path("results.json").read_text(encoding="utf-8"))
    assert {beam["load_source"] for beam in report["beams"]} == {"forces"} and not report["warnings"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", nargs=3, help=argparse.SUPPRESS)
    parser.add_argument("--check", help=argparse.SUPPRESS)
    parser.add_argument("--verify", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.verify:
        return verify()
    if given.build or given.check:
        return build(*given.build) if given.build else check(given.check)
    print("| File | Beams | Combinations | Time | Processor time | Memory |\n" + "|---" * 6 + "|")
    for name, count, combinations in CASES:
        with tempfile.TemporaryDirectory() as folder:
            script = [sys.executable, Path(__file__).resolve()]
            measure([*script, "--build", name, str(count), str(combinations)], folder)
            cost = measure([*script, "--check", name], folder)
            measure([*script, "--verify"], folder)
        row = (name[7:].upper(), f"{count:,}", combinations, f"{cost.seconds:.1f} s", cost.output.strip())
        print("|", " | ".join(map(str, row)), f"| {cost.mebibytes:,.0f} MiB |", flush=True)


if __name__ == "__main__":
    main()
