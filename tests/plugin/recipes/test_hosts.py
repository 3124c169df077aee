"""A model that a host holds in memory gets the same results as its file: through the API, and through IfcPatch."""

import logging
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import pytest
from beamvoid.plugin import InputError, apply_results, check_model, clear_model, save
from beamvoid.plugin.recipes import FOLDER
from write_back import contents

SAMPLES = Path(__file__).parents[3] / "sample_models"
OFFICE = SAMPLES / "office"
RUNS = {
    "services": (OFFICE / "office.ifc", {"services": OFFICE / "services.ifc"}),
    "table": (OFFICE / "office.ifc", {"method": "p355", "loads": OFFICE / "loads.csv"}),
    "composite": (SAMPLES / "composite" / "floor.ifc", {}),
}


def opened(path):
    return ifcopenshell.open(str(path))


@pytest.fixture(scope="module", params=RUNS)
def run(request, tmp_path_factory):
    """A model, its inputs, and all that its checked file holds."""
    model, inputs = RUNS[request.param]
    output = tmp_path_factory.mktemp("hosts") / "checked.ifc"
    save(check_model(model, **inputs), ifc=output)
    expected = contents(opened(output))
    assert expected != contents(opened(model))
    return model, inputs | {"settings": model.with_name("beamvoid.toml")}, expected


@pytest.fixture
def patch(monkeypatch):
    ifcpatch = pytest.importorskip("ifcpatch")
    monkeypatch.setenv("IFCPATCH_RECIPE_DIR", FOLDER)
    return lambda file, *given, recipe="BeamVoidCheck": ifcpatch.execute(
        {"file": file, "recipe": recipe, "arguments": given}
    )


def python(folder, *arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, timeout=120)


def test_results_in_memory_equal_those_in_a_file(run):
    model, inputs, expected = run
    file = opened(model)
    for _ in range(2):
        apply_results(check_model(file, **inputs))
        assert contents(file) == expected
    clear_model(file)
    assert contents(file) == contents(opened(model))


def test_the_recipes_write_the_same_and_clear_it(run, patch):
    model, inputs, expected = run
    checked = patch(opened(model), *inputs.values())
    assert contents(checked) == expected
    assert contents(patch(checked, recipe="BeamVoidClear")) == contents(opened(model))


@pytest.mark.parametrize("run", ["services"], indirect=True)
def test_ifcpatch_on_the_command_line(run, patch, tmp_path):
    model, inputs, expected = run
    assert python(tmp_path, "beamvoid.plugin.recipes").stdout.strip() == FOLDER
    done = python(tmp_path, "ifcpatch", "-i", model, "-o", "out.ifc", "-r", "BeamVoidCheck", "-a", *inputs.values())
    assert done.returncode == 0, done.stderr
    assert contents(opened(tmp_path / "out.ifc")) == expected
    assert "WARNING:IFCPatch:FAIL" in (tmp_path / "ifcpatch.log").read_text(errors="replace")

    done = python(tmp_path, "ifcpatch", "-i", model, "-o", "no.ifc", "-r", "BeamVoidCheck", "-a", "absent.csv")
    assert done.returncode and "absent.csv" in done.stderr and not (tmp_path / "no.ifc").exists()


def test_the_recipe_says_when_it_has_no_settings(patch, caplog):
    with caplog.at_level(logging.INFO):
        patch(opened(OFFICE / "office.ifc"))
    assert "No settings file was given" in caplog.text and "'PASS': 0" in caplog.text


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (["p356"], "p356: this is not a settings file"),
        (["a.toml", "b.TOML"], "a.toml and b.TOML are both given as the settings"),
        (["absent.ifc"], "absent.ifc"),
    ],
)
def test_bad_arguments_leave_the_model_alone(patch, given, message):
    file = opened(SAMPLES / "p355" / "beam.ifc")
    before = contents(file)
    with pytest.raises(InputError, match=message):
        patch(file, *given)
    assert contents(file) == before


def test_a_recipe_needs_a_model(patch):
    with pytest.raises(InputError, match="no model"):
        patch(None)
