"""Time whole processes side by side: `python tests/benchmarks/speed.py`. Prints the tables of docs/performance.md."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
SAMPLES = HERE.parent.parent / "sample_models"
BEAMVOID = [sys.executable, "-m", "beamvoid.plugin"]
BASELINE = [sys.executable, HERE / "baselines.py"]
OPEN_AND_SAVE = [*BASELINE, "save", "model.ifc", "out.ifc"]
PLAIN, FLOORS = ["--loads", "loads.csv"], ["--config", "floor.toml"]
SERVICES = [*PLAIN, "--services", "services.ifc"]
FAILING = ["--loads", "failing.csv", "--services", "services.ifc"]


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
    paths = os.pathsep.join(map(str, (HERE, SAMPLES, HERE.parent / "helpers")))
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | {"PYTHONPATH": paths})


def built(root, count):
    folder = root / f"tower-{count}"
    if not (folder / "failing.csv").exists():
        make("write", folder, count)
    return folder


def added(folder, function, count, size, name):
    """The name of a further input beside a tower."""
    if not (folder / name).exists():
        make(function, folder, count, size)
    return name


def check(arguments, model="model.ifc"):
    return [*BEAMVOID, "check", model, "-o", "out.ifc", "--fail-on", "never", *arguments]


def tower(root):
    folder = built(root, 10_000)
    far = added(folder, "write_far_ducts", 10_000, 60_000, "far-60000.ifc")
    runs = [PLAIN, FAILING, [*PLAIN, "--html", "out.html"], SERVICES, [*PLAIN, "--services", far]]
    commands = [OPEN_AND_SAVE, *map(check, runs), [*BASELINE, "read", far]]
    saved, plain, failed, html, near, more, opened = (measure(command, folder) for command in commands)
    table("10,000 beams", "Processor seconds", "MiB", "Against", "Its seconds", "Ratio")
    for name, cost, less, against, base in (
        ("The plain run", plain, 0.0, "ifcopenshell's open and save", saved),
        ("All failing, with services, remedies and moves", failed, 0.0, "The plain run", plain),
        ("With the HTML report", html, 0.0, "The plain run", plain),
        ("What 60,000 far ducts add", more, near.processor, "Opening their file", opened),
    ):
        seconds = cost.processor - less
        row(name, seconds, round(cost.mebibytes), against, base.processor, seconds / base.processor)
    assert ("10000 PASS" in plain.output, "10000 FAIL" in failed.output) == (True, True)


def growth(root):
    folder = built(root, 1000)

    def pair(function, sizes, name, command):
        return [(command(added(folder, function, 1000, size, name.format(size))), folder) for size in sizes]

    def registered(count):
        """The register is kept apart, so that no other run reads it."""
        given = [*SERVICES, "--register", "kept.toml"]
        if not ((own := built(root, count)) / "kept.toml").exists():
            measure([*BEAMVOID, "register", "model.ifc", *given], own)
        return check(given), own

    ducts = pair("write_far_ducts", (5000, 59_000), "far-{}.ifc", lambda file: check([*PLAIN, "--services", file]))
    tables = pair("write_combinations", (10, 100), "combinations-{}.csv", lambda file: check(["--loads", file]))
    table("Ten times the", "From", "× the time", "× the memory")
    for name, start, (small, large) in (
        ("Beams, all failing, with services", 300, [(check(FAILING), built(root, count)) for count in (300, 3000)]),
        ("Services", 6000, ducts),
        ("Spans of each continuous beam", 4, pair("write_spans", (4, 40), "spans-{}.ifc", partial(check, FLOORS))),
        ("Penetrations in the register", 430, [registered(count) for count in (100, 1000)]),
        ("Combinations", 10, tables),
        ("Open questions", 100, pair("write_plant", (100, 1000), "plant-{}.ifc", partial(check, FLOORS))),
    ):
        before, after = measure(*small), measure(*large)
        row(name, f"{start:,}", after.processor / before.processor, after.mebibytes / before.mebibytes)


def sizes(root):
    table("Report", "Whole, MB", "Lean, MB")
    for name, count, kind, arguments in (
        ("BCF, 1,000 failing beams", 1000, "bcf", ["--loads", "failing.csv"]),
        ("JSON, 1,000 failing beams", 1000, "json", ["--loads", "failing.csv"]),
        ("JSON, 10,000 sound beams", 10_000, "json", PLAIN),
    ):
        folder, found = built(root, count), []
        for lean in ([], ["--lean"]):
            measure(check([*arguments, f"--{kind}", f"out.{kind}", *lean]), folder)
            found.append((folder / f"out.{kind}").stat().st_size / 1e6)
        row(name, *found)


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
    parts = {part.__name__: part for part in (small_jobs, tower, growth, sizes)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--keep", type=Path, help="a folder to keep the models in, for the next run")
    arguments = parser.parse_args()
    # An installed package has its bytecode, so compiling it is no part of a run.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as temporary:
        root = (arguments.keep or Path(temporary)).resolve()
        root.mkdir(parents=True, exist_ok=True)
        for name in arguments.parts or parts:
            parts[name](root)


if __name__ == "__main__":
    main()
