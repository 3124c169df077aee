"""The shape of the project itself."""

import ast
import re
import tomllib

import build_samples as samples
import pytest
from outside import ROOT

LAYERS = ("checks", "ifc_mapping", "plugin")


def imports(path):
    """The top-level name of everything that a module imports, within the project or outside it."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            yield (*base, *(node.module or "").split("."))[0]


@pytest.mark.parametrize("layer", LAYERS[:2])
def test_imports_run_one_way(layer):
    above = set(LAYERS[LAYERS.index(layer) + 1 :]) | {"beamvoid"} | ({"ifcopenshell"} if layer == "checks" else set())
    assert [path.name for path in (ROOT / layer).rglob("*.py") if above & set(imports(path))] == []


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    folders = {path.parent.relative_to(ROOT) for layer in LAYERS for path in (ROOT / layer).rglob("*.py")}
    # The Blender extension has a licence and an archive of its own.
    assert set(listed) == {".".join(("beamvoid", *folder.parts)) for folder in folders if "blender" not in folder.parts}


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_the_samples_are_what_their_script_builds(name):
    assert (samples.HERE / name).read_text().splitlines() == samples.SAMPLES[name]().text().splitlines()


def test_links_in_the_docs_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))]
    assert links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
