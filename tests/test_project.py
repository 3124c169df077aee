"""The shape of the project itself."""

import ast
import re
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import build_samples as samples
import make_reference
import pytest
from outside import ROOT

LAYERS = ("checks", "ifc_mapping", "plugin")
FOLDERS = [path.parent.relative_to(ROOT).parts for layer in LAYERS for path in (ROOT / layer).glob("*/**/__init__.py")]


def imports(path):
    """Everything that a module imports: within the project as a path from its root, and otherwise by its name."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = (*base, *filter(None, (node.module or "").split(".")))
            yield from ((*module, alias.name) for alias in node.names)


def may_import(folder):
    told = ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))
    return set(re.search(r"May import: (.*)\.", " ".join(told.split()))[1].split(", "))


def name_from(folder, target):
    """What a folder calls a module outside it: the first part of its path that they do not share, or their parent."""
    shared = next(i for i in range(len(folder) + 1) if folder[: i + 1] != target[: i + 1])
    is_loose = shared > 1 and not ROOT.joinpath(*target[: shared + 1]).is_dir()
    return target[shared - is_loose]


@pytest.mark.parametrize("folder", FOLDERS, ids="/".join)
def test_a_folder_imports_only_what_it_says(folder):
    path = ROOT.joinpath(*folder)
    ours = {found for module in path.glob("*.py") for found in imports(module) if found[0] in LAYERS}
    assert {name_from(folder, found) for found in ours if found[: len(folder)] != folder} <= may_import(path)


@pytest.mark.parametrize("layer", LAYERS)
def test_the_folders_of_a_package_make_no_ring_and_leave_few_modules_loose(layer):
    allowed = {path.parent.name: may_import(path.parent) for path in (ROOT / layer).glob("*/__init__.py")}
    assert set(TopologicalSorter(allowed).static_order()) >= allowed.keys()
    assert len(list((ROOT / layer).glob("*.py"))) <= 8


def test_no_folder_has_over_twenty_modules():
    counts = {"/".join(folder): len(list(ROOT.joinpath(*folder).glob("[!_]*.py"))) for folder in FOLDERS}
    assert counts and {folder: count for folder, count in counts.items() if count > 20} == {}


@pytest.mark.parametrize("layer", LAYERS[:2])
def test_imports_run_one_way(layer):
    above = set(LAYERS[LAYERS.index(layer) + 1 :]) | {"beamvoid"} | ({"ifcopenshell"} if layer == "checks" else set())
    assert [path.name for path in (ROOT / layer).rglob("*.py") if above & {found[0] for found in imports(path)}] == []


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    folders = {path.parent.relative_to(ROOT) for layer in LAYERS for path in (ROOT / layer).rglob("*.py")}
    # The Blender extension has a licence and an archive of its own.
    folders.add(Path("sample_models", "office"))  # The app offers it.
    assert set(listed) == {".".join(("beamvoid", *folder.parts)) for folder in folders if "blender" not in folder.parts}


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_the_samples_are_what_their_script_builds(name):
    assert (samples.HERE / name).read_text().splitlines() == samples.SAMPLES[name]().text().splitlines()


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", prose)}


def test_links_in_the_docs_lead_somewhere():
    broken, anchored = [], 0
    for page in (ROOT / "README.md", ROOT / "CHANGELOG.md", *(ROOT / "docs").rglob("*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            anchored += bool(anchor)
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert anchored
    assert broken == []


def test_the_reference_reads_every_folder_that_declares_causes():
    declaring = {".".join(folder) for folder in FOLDERS if ROOT.joinpath(*folder, "codes.py").exists()}
    assert declaring == make_reference.SUBJECTS.keys()


@pytest.mark.parametrize("name", make_reference.PAGES)
def test_the_reference_is_what_its_script_writes(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == make_reference.page(name)
