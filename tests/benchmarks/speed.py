"""Time whole processes side by side: `python tests/benchmarks/speed.py`. Prints the tables of docs/performance.md."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean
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
MOST_BAKED, MOST_CLASHED = 10_000, 1000


class Cost(NamedTuple):
    seconds: float
    mebibytes: float
    output: str


def measure(command, folder):
    """Peak memory needs `os.wait4`, which Windows lacks."""
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
    output, peak = process.stdout.read(), float("nan")
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if process.wait():
        raise SystemExit(f"{command} failed")
    return Cost(time.perf_counter() - start, peak, output)


def quickest(commands, folder, rounds):
    """The best run of each command. They take turns, so that a slow spell of the machine falls on them all."""
    runs = [[measure(command, folder) for command in commands] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]


def row(*cells):
    print("|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def table(*headings):
    print()
    row(*headings)
    row(*["---"] * len(headings))


def built(root, count, cut):
    """Built by another process, since a child's peak memory starts from its parent's."""
    folder = root / f"{cut}-{count}"
    if not (folder / "all.toml").exists():
        code = f"import pathlib, tower; tower.write(pathlib.Path({str(folder)!r}), {count}, {cut!r})"
        paths = os.pathsep.join(map(str, (HERE, SAMPLES)))
        subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | {"PYTHONPATH": paths})
    return folder


def check(arguments):
    return [*BEAMVOID, "check", "model.ifc", "-o", "out.ifc", "--fail-on", "never", *arguments]


def tower(root, count, cut, cases, rounds):
    folder = built(root, count, cut)
    base, *costs = quickest([OPEN_AND_SAVE, *map(check, cases.values())], folder, rounds)
    size = (folder / "model.ifc").stat().st_size / 1e6
    row(f"{count:,}", f"ifcopenshell's open and save, {size:.0f} MB", base.seconds, round(base.mebibytes), *[""] * 4)
    for name, cost in zip(cases, costs, strict=True):
        ratios = cost.seconds / base.seconds, cost.mebibytes / base.mebibytes, cost.seconds / costs[0].seconds
        failing = re.search(r"beams\. (\d+) FAIL", cost.output)
        row(f"{count:,}", name, cost.seconds, round(cost.mebibytes), *ratios, failing[1] if failing else 0)


def towers(root, counts):
    table("Beams", "Case", "Seconds", "MiB", "× open and save", "× its memory", "× loads table", "Failing")
    for count in counts:
        tower(root, count, "element", CASES, 3 if count <= 10_000 else 1)
        if count <= MOST_BAKED:
            tower(root, count, "baked", {"Baked Breps": CASES["Loads table"]}, 3 if count <= 1000 else 1)


def growth(root):
    """One long run against the mean of the short ones round it, since only a short one can fall in a fast spell."""
    small, large = built(root, 10_000, "element"), built(root, 100_000, "element")
    commands = {"ifcopenshell's open and save": OPEN_AND_SAVE} | {name: check(case) for name, case in CASES.items()}
    table("Case", "10,000 beams, seconds", "100,000 beams, seconds", "MiB", "× the time", "× the memory")
    for name, command in commands.items():
        costs = [measure(command, folder) for folder in [small] * 3 + [large] + [small] * 3]
        long = costs.pop(3)
        seconds, memory = mean(cost.seconds for cost in costs), mean(cost.mebibytes for cost in costs)
        row(name, seconds, long.seconds, round(long.mebibytes), long.seconds / seconds, long.mebibytes / memory)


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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beams", type=int, nargs="*", default=[1000, 10_000], help="multiples of 100")
    parser.add_argument("--no-growth", action="store_true", help="skip 100,000 beams, which need 6 GB of memory")
    parser.add_argument("--no-rivals", action="store_true", help="skip ifcclash and meshing, which take minutes")
    parser.add_argument("--keep", type=Path, help="a folder to keep the models in, for the next run")
    arguments = parser.parse_args()
    # An installed package has its bytecode, so compiling it is no part of a run.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as temporary:
        root = (arguments.keep or Path(temporary)).resolve()
        root.mkdir(parents=True, exist_ok=True)
        small_jobs(root)
        towers(root, arguments.beams)
        if not arguments.no_growth:
            growth(root)
        if not arguments.no_rivals:
            rivals(root)


if __name__ == "__main__":
    main()
