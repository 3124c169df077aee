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


def measure(command, folder, repeats=1):
    """The quickest of some runs. Peak memory needs `os.wait4`, which Windows lacks."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
        output, peak = process.stdout.read(), float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        if process.wait():
            raise SystemExit(f"{command} failed")
        costs.append(Cost(time.perf_counter() - start, peak, output))
    return min(costs)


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


def check(folder, arguments, repeats):
    return measure(
        [*BEAMVOID, "check", "model.ifc", "-o", "out.ifc", "--fail-on", "never", *arguments], folder, repeats
    )


def towers(root, counts):
    table("Beams", "Case", "Seconds", "MiB", "× open and save", "× its memory", "× loads table", "Failing")
    for count in counts:
        repeats = 3 if count <= 1000 else 1
        for cut, cases in (("element", CASES), ("baked", {"Baked Breps": CASES["Loads table"]})):
            if cut == "baked" and count > MOST_BAKED:
                continue
            folder = built(root, count, cut)
            base, plain = measure([*BASELINE, "save", "model.ifc", "out.ifc"], folder, repeats), None
            size = (folder / "model.ifc").stat().st_size / 1e6
            row(
                f"{count:,}",
                f"ifcopenshell's open and save, {size:.0f} MB",
                base.seconds,
                round(base.mebibytes),
                *[""] * 4,
            )
            for name, arguments in cases.items():
                cost = check(folder, arguments, repeats)
                plain = plain or cost
                ratios = cost.seconds / base.seconds, cost.mebibytes / base.mebibytes, cost.seconds / plain.seconds
                failing = re.search(r"beams\. (\d+) FAIL", cost.output)
                row(f"{count:,}", name, cost.seconds, round(cost.mebibytes), *ratios, failing[1] if failing else 0)


def rivals(root):
    table("Beams", "Task", "Seconds", "beamvoid, seconds", "Times faster")
    for count, task, files in ((200, "clash", 2), (MOST_CLASHED, "clash", 2), (200, "mesh", 1)):
        folder = built(root, count, "element")
        theirs = measure([*BASELINE, task, *["model.ifc", "services.ifc"][:files]], folder)
        ours = check(folder, CASES["Services" if task == "clash" else "Loads table"], 3)
        name = "ifcclash, against the services" if task == "clash" else "Meshing each beam"
        row(f"{count:,}", name, theirs.seconds, ours.seconds, round(theirs.seconds / ours.seconds))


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
        row(name, f"{measure([*BEAMVOID, *arguments], root, 5).seconds:.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beams", type=int, nargs="*", default=[1000, 10_000, 100_000], help="multiples of 100")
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
        if not arguments.no_rivals:
            rivals(root)


if __name__ == "__main__":
    main()
