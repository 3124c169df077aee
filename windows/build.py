"""Build the Windows package: `python windows/build.py`. docs/windows.md says what it needs, and what it makes."""

import argparse
import compileall
import hashlib
import io
import json
import runpy
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections.abc import Iterator
from importlib import resources
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path
from py_compile import PycInvalidationMode
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PYTHON = "3.11"
# Everything but beamvoid.exe is in this folder. The names are short, as Windows limits the length of a path.
PROGRAM, LIBRARIES, LICENCES = "program", "program/libs", "program/licences"
# What comes with conda-forge's Python, and is not used. The C runtime, ucrt, is a part of Windows.
UNUSED = {"ca-certificates", "packaging", "pip", "setuptools", "tk", "tzdata", "ucrt", "vc", "vcomp14", "wheel"}
UNUSED_FILES = (
    *(f"Lib/{name}" for name in ("test", "idlelib", "tkinter", "turtledemo", "ensurepip", "lib2to3", "venv")),
    *("DLLs/_t*.pyd", "pythonw.exe", "libs/bin", "libs/share", "libs/.lock", "libs/numpy/**/tests", "**/__pycache__"),
    # These plug-ins hold CGAL, which is under the GPL. Only the Open CASCADE kernel is used.
    *("libs/ifcopenshell/*cgal*.dll", "libs/ifcopenshell/*svgfill.dll"),
    # It would name the folder that beamvoid was built in.
    "libs/*.dist-info/direct_url.json",
)
# Wheels that name their licence but hold no text of it. ifcopenshell's has Open CASCADE and Manifold inside.
TEXTS = Path("/usr/share/common-licenses")
WITHOUT_TEXT = {"ifcopenshell": ("LGPL-3", "GPL-3", "LGPL-2.1", "Apache-2.0"), "ifclite-geom": ("MPL-2.0",)}


def add_python(package: Path, scratch: Path) -> Iterator[str]:
    """Gives a line on each part's licence."""
    create = ["micromamba", "create", "-q", "-y", "--platform=win-64", "--override-channels", "-c", "conda-forge"]
    subprocess.run([*create, "-p", scratch, f"python={PYTHON}"], check=True, stdout=sys.stderr)
    for record in sorted(scratch.glob("conda-meta/*.json")):
        part = json.loads(record.read_text(encoding="utf-8"))
        if part["name"] in UNUSED:
            continue
        # As it was downloaded, since installing writes this computer's paths into some files.
        source = Path(part["extracted_package_dir"])
        for name in ("Lib", "DLLs"):
            if (source / name).is_dir():
                shutil.copytree(source / name, package / PROGRAM / name)
        # Beside python.exe, where Windows looks before it looks on the PATH.
        for file in (*source.glob("*.exe"), *source.glob("*.dll"), *source.glob("Library/bin/*.dll")):
            shutil.copy(file, package / PROGRAM)
        if part["license"] != "blessing":  # SQLite is in the public domain.
            shutil.copytree(source / "info" / "licenses", package / LICENCES / part["name"])
        yield f"{part['name']} {part['version']}: {part['license']}"
    # Python then looks for modules nowhere else, whatever other Python the user has.
    (package / PROGRAM / f"python{PYTHON.replace('.', '')}._pth").write_text("Lib\nDLLs\nlibs\n", encoding="utf-8")


def install(package: Path, *wanted: str | Path) -> None:
    """With uv, as pip would choose the dependencies that this system needs, and not those of Windows."""
    command = [sys.executable, "-m", "uv", "pip", "install", "-q", "--link-mode=copy", "--python", sys.executable]
    subprocess.run([*command, "--python-platform=windows", "--target", package / LIBRARIES, *wanted], check=True)


def add_licence(package: Path, library: Distribution) -> str:
    """Gives a line on it."""
    about: Any = library.metadata
    folder = package / LICENCES / library.name
    held = [file for file in library.files or () if file.name.upper().startswith(("LICEN", "COPYING"))]
    texts = [Path(file.locate()) for file in held] or [TEXTS / name for name in WITHOUT_TEXT[library.name]]
    folder.mkdir(parents=True)
    for number, text in enumerate(texts, 1):
        shutil.copy(text, folder / f"{number} {text.name.removesuffix('.txt')}.txt")
    named = [line.rpartition(":: ")[2] for line in about.get_all("Classifier", []) if line.startswith("License ::")]
    licence = about.get("License-Expression") or ", ".join(named) or about.get("License", "").partition("\n")[0]
    links = [link.partition(",")[2].strip() for link in about.get_all("Project-URL", [])]
    return f"{library.name} {library.version}: {licence}. {about.get('Home-page') or next(iter(links), '')}".strip()


def add_launcher(package: Path) -> None:
    """The one that pip gives to every command. Unlike a batch file, it passes on & and % as they are."""
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr("__main__.py", "from beamvoid.plugin.cli.desktop import main\nmain()\n")
    launcher = resources.files("distlib").joinpath("t64.exe").read_bytes()
    line = f"#!<launcher_dir>\\{PROGRAM}\\python.exe -I\n".encode()
    (package / "beamvoid.exe").write_bytes(launcher + line + script.getvalue())


def pack(package: Path, path: Path) -> None:
    """Add to the zip. The code is compiled now, as its folder may be read-only, and unpacking changes files' times."""
    for pattern in UNUSED_FILES:
        for found in list((package / PROGRAM).glob(pattern)):
            shutil.rmtree(found) if found.is_dir() else found.unlink()
    compileall.compile_dir(package, stripdir=package, quiet=1, invalidation_mode=PycInvalidationMode.UNCHECKED_HASH)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted(filter(Path.is_file, package.rglob("*"))):
            archive.write(file, file.relative_to(package))


def runtime(scratch: Path, cache: Path) -> Path:
    """A zip of all but beamvoid itself, which takes most of the time."""
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    key = hashlib.sha256(Path(__file__).read_bytes() + repr(wanted).encode()).hexdigest()[:12]
    if not (kept := cache / f"runtime-{key}.zip").exists():
        install(package := scratch / "runtime", "--only-binary=:all:", *wanted)
        lines = list(add_python(package, scratch / "conda"))
        libraries = [*distributions(path=[str(package / LIBRARIES)]), distribution("distlib")]
        lines += [add_licence(package, library) for library in libraries]
        head = [f"beamvoid is under the MIT licence. These come with it. The texts are in {LICENCES}.", ""]
        text = "\n".join([*head, *sorted(lines, key=str.lower), ""])
        (package / "Licences.txt").write_text(text, encoding="utf-8", newline="\r\n")
        pack(package, scratch / "runtime.zip")
        cache.mkdir(parents=True, exist_ok=True)
        shutil.move(scratch / "runtime.zip", kept)
    return kept


def build(folder: Path, cache: Path | None) -> Path:
    version = runpy.run_path(str(ROOT / "plugin" / "version.py"))["VERSION"]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        shutil.copy(runtime(scratch, cache or scratch), draft := scratch / "package.zip")
        # From a copy, as setuptools would pack whatever an earlier build had left in the checkout.
        left_out = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "node_modules", "tests", "docs")
        install(package := scratch / "own", "--no-deps", shutil.copytree(ROOT, scratch / "source", ignore=left_out))
        add_licence(package, *distributions(path=[str(package / LIBRARIES)]))
        add_launcher(package)
        shutil.copy(HERE / "Read me.txt", package)
        pack(package, draft)
        folder.mkdir(parents=True, exist_ok=True)
        return Path(shutil.move(draft, folder / f"beamvoid-{version}-windows.zip"))


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the Windows package, and print its path.")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="the folder for the zip (default: dist)")
    parser.add_argument("--cache", type=Path, help="a folder that keeps Python and the libraries for the next build")
    arguments = parser.parse_args()
    if not (sys.version.startswith(f"{PYTHON}.") and shutil.which("micromamba") and TEXTS.is_dir()):
        sys.exit(f"This needs Debian or Ubuntu, Python {PYTHON} and micromamba.")
    print(build(arguments.output, arguments.cache))


if __name__ == "__main__":
    main()
