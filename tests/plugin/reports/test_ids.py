"""The IDS file, as ifctester applies it."""

import ifcopenshell
import pytest
from beamvoid.checks import Opening, Section
from beamvoid.plugin import apply_results, check_model, clear_model
from beamvoid.plugin.reports.ids import ids_file
from ifc_builder import Model

ids = pytest.importorskip("ifctester.ids")


def validated(model, folder):
    (folder / "gate.ids").write_bytes(ids_file())
    specifications = ids.open(str(folder / "gate.ids"), validate=True)
    specifications.validate(model)
    return specifications.specifications


@pytest.fixture
def gate(tmp_path, written):
    """Whether the checked model passes, and the names of the elements that were tested and that failed."""

    def apply(results):
        beams, run = validated(ifcopenshell.open(written(results, "ifc")), tmp_path)
        names = ({e.Name for e in found} for found in (beams.applicable_entities, beams.failed_entities))
        return beams.status and run.status, *names

    return apply


def test_it_fails_every_beam_of_the_office_that_has_not_passed(gate, office):
    beams = office.worst_first()
    assert gate(office) == (False, *[{b.name for b in beams if b.status != "PASS"}] * 2)


def test_it_passes_the_composite_floor(gate, composite):
    assert gate(composite) == (True, set(), set())
    assert composite.counts["PASS"] == 5


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_members_and_assemblies_count(gate, tmp_path, schema):
    model, section = Model(schema), Section.symmetric(457, 190.4, 9, 14.5, 10.2)
    model.beam((0, 0, 0), (6000, 0, 0), section, (Opening.circle(3000, 200),), name="M1", ifc_class="IfcMember")
    boxes = [((0, -100, z), (6000, 100, z + 15)) for z in (-250, 235)] + [((0, -5, -235), (6000, 5, 235))]
    carrier = Model(schema).beam((0, 3000, 0), (6000, 3000, 0), section)
    plates = [model.plate(carrier, *box, material="S355") for box in boxes]
    model.void(plates[2], model.box((2800, -50, -100), (3200, 50, 100)))
    model.assembly(plates, name="G1")
    results = check_model(model.write(tmp_path / "model.ifc"))
    assert {beam.member.ifc_class for beam in results.worst_first()} == {"IfcMember", "IfcElementAssembly"}
    assert gate(results) == (False, {"M1", "G1"}, {"M1", "G1"})


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_a_model_passes_only_once_it_is_checked_in_full(tmp_path, schema):
    model = Model(schema)
    beam = model.beam((0, 0, 0), (6000, 0, 0), Section.symmetric(457, 190.4, 9, 14.5, 10.2), name="Solid")
    file = model.open()

    def passes(**inputs):
        apply_results(check_model(file, **inputs))
        return all(specification.status for specification in validated(file, tmp_path))

    assert not validated(file, tmp_path)[1].status
    assert not passes(loads=[{"beam": "Mistyped", "G": 1}])
    assert not passes(only=[beam.global_id])
    assert passes()
    clear_model(file)
    assert not validated(file, tmp_path)[1].status


def test_a_beam_of_another_class_counts(gate, tmp_path):
    model, section = Model(), Section.symmetric(457, 190.4, 9, 14.5, 10.2)
    hole = Opening.circle(3000, 200)
    model.beam((0, 0, 0), (6000, 0, 0), section, [hole], name="P", ifc_class="IfcBuildingElementProxy")
    assert gate(check_model(model.write(tmp_path / "model.ifc"))) == (False, {"P"}, {"P"})
