"""Build the zip, have Blender validate and install it, and report the tests of in_blender.py one by one."""

import os
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import ifcopenshell
import pytest
from beamvoid.plugin import __version__, check_model, save
from write_back import contents

pytestmark = [
    pytest.mark.blender,
    pytest.mark.skipif(find_spec("bpy") is None, reason='needs bpy: pip install -e ".[dev,blender]"'),
]
ROOT = Path(__file__).parents[3]
INSIDE = Path(__file__).with_name("in_blender.py")
OFFICE = ROOT / "sample_models" / "office"


def python(*arguments, **keywords):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=900, **keywords)


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    built = python(ROOT / "plugin" / "blender" / "build.py", "--output", tmp_path_factory.mktemp("blender"))
    assert built.returncode == 0, built.stderr
    return Path(built.stdout.strip())


@pytest.fixture(scope="module")
def outcomes(archive):
    work = archive.parent
    results = check_model(OFFICE / "office.ifc", services=OFFICE / "services.ifc")
    save(results, ifc=work / "expected.ifc", json=work / "expected.json")
    (work / "user").mkdir()
    own = {"BEAMVOID_WORK": work, "BLENDER_USER_RESOURCES": work / "user", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": 1}
    environment = os.environ | {name: str(value) for name, value in own.items()}
    done = python(INSIDE, f"--basetemp={work / 'tmp'}", "-m", "", env=environment, cwd=work)
    assert (work / "results.xml").exists(), done.stdout + done.stderr
    cases = ElementTree.parse(work / "results.xml").iter("testcase")
    return {case.get("name"): "\n".join(fault.text or fault.tag for fault in case) for case in cases}


def test_blender_validates_the_zip(archive):
    validator = next(Path(find_spec("bpy").origin).parent.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))
    done = python(validator, "validate", archive)
    assert done.returncode == 0 and "Success" in done.stdout, done.stdout + done.stderr


def test_each_platform_has_its_wheels_and_none_of_the_hosts(archive):
    with zipfile.ZipFile(archive) as packed:
        manifest, names = tomllib.loads(packed.read("blender_manifest.toml").decode()), packed.namelist()
    wheels = [name.removeprefix("./") for name in manifest["wheels"]]
    assert manifest["version"] == __version__
    assert sorted(wheels) == sorted(name for name in names if name.endswith(".whl"))
    assert {"LICENSE", "plugin/blender/LICENSE", "checks/model/sections.csv"} <= set(names)
    libraries = {Path(name).name.partition("-")[0] for name in wheels}
    assert libraries.isdisjoint({"ifcopenshell", "numpy", "lxml", "pillow", "rich", "typer"})
    tags = {"windows-x64": "win_amd64", "macos-arm64": "macosx.*arm64", "macos-x64": "macosx.*x86_64"}
    for platform in manifest["platforms"]:
        fits = re.compile(f"none-any|{tags.get(platform, 'linux.*x86_64')}" + "|universal2" * ("macos" in platform))
        assert {Path(name).name.partition("-")[0] for name in wheels if fits.search(name)} == libraries


def test_the_mit_wheel_leaves_the_gpl_folder_out():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    assert not [name for name in project["tool"]["setuptools"]["packages"] if "blender" in name]
    for source in (ROOT / "plugin" / "blender").glob("*.py"):
        assert source.read_text(encoding="utf-8").startswith("# SPDX-License-Identifier: GPL-3.0-or-later")


@pytest.mark.parametrize("name", re.findall(r"^def test_(\w+)", INSIDE.read_text(encoding="utf-8"), re.MULTILINE))
def test_in_blender(outcomes, name):
    if fault := outcomes[f"test_{name}"]:
        pytest.fail(fault, pytrace=False)


def test_results_written_in_blender_equal_those_written_to_a_file(archive, outcomes):
    in_blender, in_file = (ifcopenshell.open(str(archive.with_name(f"{name}.ifc"))) for name in ("written", "expected"))
    assert contents(in_blender) == contents(in_file)
