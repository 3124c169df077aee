"""Time whole processes side by side: `python tests/benchmarks/speed.py`. Prints the tables of docs/performance.md."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
SAMPLES = HERE.parent.parent / "sample_models"
BEAMVOID = [sys.executable, "-m", "beamvoid.plugin"]
BASELINE = [sys.executable, HERE / "baselines.py"]
OPEN_AND_SAVE = [*BASELINE, "save", "model.ifc", "out.ifc"]
CASES = {
    "Loads table": ["--loads", "loads.csv"],
    "Floor loads": ["--config", "floor.toml"],
    "Services": ["--loads", "loads.csv", "--services", "services.ifc"],
    "A third failing": ["--loads", "heavy.csv"],
    "All three": ["--config", "all.toml", "--services", "services.ifc"],
}
MOST_BAKED, MOST_CLASHED = 1000, 1000
FIRST_RELEASE = "7362e73"


class Cost(NamedTuple):
    seconds: float
    mebibytes: float
    processor: float  # Seconds, on all cores together.
    output: str


def measure(command, folder):
    """Peak memory and processor time need `os.wait4`, which Windows lacks."""
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
    output, peak, processor = process.stdout.read(), float("nan"), float("nan")
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        processor = usage.ru_utime + usage.ru_stime
    if process.wait():
        raise SystemExit(f"{command} failed")
    return Cost(time.perf_counter() - start, peak, processor, output)


def quickest(commands, folder, rounds):
    """The quickest run of each command. They take turns, so that a slow spell of the machine falls on them all."""
    runs = [[measure(command, folder) for command in commands] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]


def row(*cells):
    print(
        "|",
        " | ".join(
            f"{cell:.2f}"
            if isinstance(cell, float) and cell < 5
            else f"{cell:.1f}"
            if isinstance(cell, float)
            else str(cell)
            for cell in cells
        ),
        "|",
        flush=True,
    )


def table(*headings):
    print()
    row(*headings)
    row(*["---"] * len(headings))


def make(function, folder, *arguments):
    """In another process, since a child's peak memory starts from its parent's."""
    code = f"import pathlib, tower; tower.{function}(pathlib.Path({str(folder)!r}), *{arguments!r})"
    paths = os.pathsep.join(map(str, (HERE, SAMPLES)))
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | {"PYTHONPATH": paths})


def built(root, count, cut="element"):
    folder = root / f"{cut}-{count}"
    if not (folder / "all.toml").exists():
        make("write", folder, count, cut)
    return folder


def added(folder, function, count, size, name):
    """The name of a further input beside a tower."""
    if not (folder / name).exists():
        make(function, folder, count, size)
    return name


def check(arguments, model="model.ifc"):
    return [*BEAMVOID, "check", model, "-o", "out.ifc", "--fail-on", "never", *arguments]


def failing(cost):
    found = re.search(r"beams\. (\d+) FAIL", cost.output)
    return f"{int(found[1]):,}" if found else 0


def tower(root, count, cut, cases, rounds):
    folder = built(root, count, cut)
    base, *costs = quickest([OPEN_AND_SAVE, *map(check, cases.values())], folder, rounds)
    size = (folder / "model.ifc").stat().st_size / 1e6
    row(f"{count:,}", f"ifcopenshell's open and save, {size:.0f} MB", base.seconds, round(base.mebibytes), *[""] * 4)
    for name, cost in zip(cases, costs, strict=True):
        ratios = cost.seconds / base.seconds, cost.mebibytes / base.mebibytes, cost.seconds / costs[0].seconds
        row(f"{count:,}", name, cost.seconds, round(cost.mebibytes), *ratios, failing(cost))


def towers(root):
    table("Beams", "Case", "Seconds", "MiB", "× open and save", "× its memory", "× loads table", "Failing")
    for count in (1000, 10_000):
        tower(root, count, "element", CASES, 3 if count <= 1000 else 1)
        if count <= MOST_BAKED:
            tower(root, count, "baked", {"Baked Breps": CASES["Loads table"]}, 1)


def real_runs(root):
    folder, plain = built(root, 3000), CASES["Loads table"]
    far = added(folder, "write_far_ducts", 3000, 60_000, "far-60000.ifc")
    runs = [plain, ["--loads", "failing.csv", "--services", "services.ifc"], [*plain, "--html", "out.html"]]
    runs += [CASES["Services"], [*plain, "--services", far]]
    usual, failed, html, near, more, opened = quickest([*map(check, runs), [*BASELINE, "read", far]], folder, 3)
    table("Run", "Processor seconds, or MiB", "Ratio", "To")
    for name, figure, base, of in (
        ("Plain", usual.processor, usual.processor, "the plain run"),
        (f"{failing(failed)} failing, with services and remedies", failed.processor, usual.processor, "the plain run"),
        ("With the HTML report", html.processor, usual.processor, "the plain run"),
        ("60,000 far ducts: added time", more.processor - near.processor, opened.processor, "opening that file"),
        ("The same: added memory", more.mebibytes - near.mebibytes, opened.mebibytes, "opening that file"),
    ):
        row(name, figure, figure / base, of)


def release(root):
    """It is installed from this repository's history, beside the same libraries."""
    if not (installed := root / "release").exists():
        source = f"git+{HERE.parent.parent.as_uri()}@{FIRST_RELEASE}"
        subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "-t", installed, source], check=True)
    start = (
        f"import runpy, sys; sys.path.insert(0, {str(installed)!r}); runpy.run_module('beamvoid.plugin', "
        "run_name='__main__')"
    )
    now = check(CASES["Loads table"])
    commands = {"ifcopenshell's open and save": OPEN_AND_SAVE, "Version 0.1.0": [sys.executable, "-c", start, *now[3:]]}
    costs = quickest([*commands.values(), now], built(root, 10_000), 3)
    table("10,000 beams", "Seconds", "Processor seconds", "MiB")
    for name, cost in zip([*commands, "This version"], costs, strict=True):
        row(name, cost.seconds, cost.processor, round(cost.mebibytes))


def growth(root):
    folder, plain, floors = built(root, 1000), CASES["Loads table"], CASES["Floor loads"]

    def pair(function, sizes, name, command):
        return [(command(added(folder, function, 1000, size, name.format(size))), folder) for size in sizes]

    ducts = pair("write_far_ducts", (5000, 59_000), "far-{}.ifc", lambda file: check([*plain, "--services", file]))
    tables = pair("write_combinations", (10, 100), "combinations-{}.csv", lambda file: check(["--loads", file]))
    table("Ten times the", "From", "× the time", "× the memory")
    for name, start, (small, large) in (
        ("Beams", 1000, [(check(CASES["Services"]), built(root, count)) for count in (1000, 10_000)]),
        ("Services", 6000, ducts),
        ("Combinations", 10, tables),
        ("Open questions", 100, pair("write_plant", (100, 1000), "plant-{}.ifc", lambda file: check(floors, file))),
    ):
        before, long, after = (measure(*run) for run in (small, large, small))
        row(
            name,
            f"{start:,}",
            2 * long.processor / (before.processor + after.processor),
            long.mebibytes / after.mebibytes,
        )


def sizes(root):
    table("Report", "Whole, MB", "Lean, MB")
    for name, count, kind, arguments in (
        ("BCF, 1,000 failing beams", 1000, "bcf", ["--loads", "failing.csv"]),
        ("JSON, 1,000 failing beams", 1000, "json", ["--loads", "failing.csv"]),
        ("JSON, 10,000 sound beams", 10_000, "json", CASES["Loads table"]),
    ):
        folder, found = built(root, count), []
        for lean in ([], ["--lean"]):
            measure(check([*arguments, f"--{kind}", f"out.{kind}", *lean]), folder)
            found.append((folder / f"out.{kind}").stat().st_size / 1e6)
        row(name, *found)


def rivals(root):
    clash = "ifcclash, against the services", ["clash", "model.ifc", "services.ifc"], "Services"
    mesh = "Meshing each beam", ["mesh", "model.ifc"], "Loads table"
    table("Beams", "Task", "Seconds", "beamvoid, seconds", "Times faster")
    for count, (name, task, case) in ((200, clash), (MOST_CLASHED, clash), (200, mesh)):
        theirs, ours = quickest([[*BASELINE, *task], check(CASES[case])], built(root, count, "element"), 3)
        row(f"{count:,}", name, theirs.seconds, f"{ours.seconds:.2f}", theirs.seconds / ours.seconds)


def small_jobs(root):
    office = [SAMPLES / "office/office.ifc", "--services", SAMPLES / "office/services.ifc", "-o", "out.ifc"]
    reports = [word for kind in ("json", "csv", "html", "bcf", "junit") for word in (f"--{kind}", f"out.{kind}")]
    table("Command", "Seconds")
    for name, arguments in {
        "`--help`": ["--help"],
        "The office sample, with services and every report": ["check", *office, *reports, "--fail-on", "never"],
        "`size`, over the whole catalogue": ["size", "impossible.toml"],
    }.items():
        if arguments[0] == "size":
            # Only the heaviest sections pass, so that every lighter one is tried.
            text = (
                'span_m = 14\ngrade = "S355"\n[loads]\nG = 150\nQ = 150\n[[openings]]\nx_mm = 3000\ndiameter_mm = 60\n'
            )
            (root / "impossible.toml").write_text(text, encoding="utf-8")
        row(name, f"{quickest([[*BEAMVOID, *arguments]], root, 5)[0].seconds:.2f}")


def main():
    parts = {part.__name__: part for part in (small_jobs, towers, real_runs, release, growth, sizes, rivals)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all but the last")
    parser.add_argument("--keep", type=Path, help="a folder to keep the models in, for the next run")
    arguments = parser.parse_args()
    # An installed package has its bytecode, so compiling it is no part of a run.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as temporary:
        root = (arguments.keep or Path(temporary)).resolve()
        root.mkdir(parents=True, exist_ok=True)
        for name in arguments.parts or list(parts)[:-1]:
            parts[name](root)


if __name__ == "__main__":
    main()
