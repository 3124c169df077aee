import codecs
import io
import zipfile

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest
from beamvoid.checks.model.status import COLOURS, Status
from beamvoid.ifc_mapping.step.model_file import open_model
from beamvoid.ifc_mapping.writing.changes.stamps import is_ours
from beamvoid.ifc_mapping.writing.elements.marks import Length, Mark
from beamvoid.ifc_mapping.writing.write import apply, written
from hypothesis import given
from hypothesis import strategies as st
from ifc_builder import Model
from ifcopenshell.util.element import get_container, get_pset
from ifcopenshell.util.pset import PsetQto
from outside import OUTSIDE, shared
from write_back import (
    SCHEMAS,
    SECTION,
    beams_sharing,
    cleared,
    marks_for,
    provisions_for,
    schema_errors,
    seen,
    write,
)

CORPUS = sorted(path.name for path in (OUTSIDE / "corpus").glob("*.ifc*") if path.suffix != ".ifcxml") or ["none.ifc"]


def _one_beam(schema="IFC4", unit="mm", **options):
    model = Model(schema, unit)
    return model, model.beam((1000, 2000, 3600), (1000, 8000, 3600), SECTION, **options)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_values_are_read_back_with_their_types(tmp_path, schema):
    model, beam = _one_beam(schema, "m")
    values = {
        "Status": (Status.PASS, "IfcLabel", "PASS"),
        "Pass": (np.True_, "IfcBoolean", True),
        "OpeningCount": (np.int64(1), "IfcInteger", 1),
        "Utilisation": (np.float64(1), "IfcReal", 1.0),
        "Tiny": (1e-20, "IfcReal", 1e-20),
        "Height": (Length(300), "IfcLengthMeasure", 0.3),
        "Reason": ("Träger's 1\\2 ≥ #5; " * 40, "IfcText", "Träger's 1\\2 ≥ #5; " * 40),
        "Method": ("x" * 300, "IfcLabel", "x" * 254 + "…"),
        "Smile": ("😀", "IfcLabel", "\ufffd"),
    }
    properties = (*((name, value[0]) for name, value in values.items()), ("Unknown", None), ("Endless", np.inf))
    checked = write(model.write(tmp_path / "model.ifc"), [Mark(beam.id, "BeamVoid_Result", properties)])
    file = ifcopenshell.open(checked)
    (found,) = file.by_type("IfcPropertySet")
    read = {one.Name: (one.NominalValue.is_a(), one.NominalValue.wrappedValue) for one in found.HasProperties}
    assert read == {name: value[1:] for name, value in values.items()}
    assert checked.read_bytes().isascii() and b"\\X4\\" not in checked.read_bytes()


@given(st.text(st.characters(max_codepoint=0xD7FF, exclude_characters="\0")), st.floats(-1e30, 1e30, width=64))
def test_any_text_and_number_arrive_alike_in_file_and_memory(tmp_path_factory, words, number):
    model, beam = _one_beam()
    marks = [Mark(beam.id, "BeamVoid_Result", (("Reason", words), ("Utilisation", number)))]
    in_memory = model.open()
    apply(in_memory, marks)
    for file in (in_memory, open_model(write(model.write(tmp_path_factory.mktemp("m") / "model.ifc"), marks)).file):
        found = get_pset(file.by_id(beam.id), "BeamVoid_Result")
        assert (found["Reason"], found["Utilisation"]) == (words, pytest.approx(number, rel=1e-13))


def test_global_ids_are_valid_and_unique_even_when_the_beams_share_one(tmp_path):
    model, beams = beams_sharing("own", "bare")
    file = model.open()
    for beam in file.by_type("IfcBeam"):
        beam.GlobalId = "0" * 22
    file.write(tmp_path / "model.ifc")
    checked = open_model(write(tmp_path / "model.ifc", marks_for(beams), provisions_for(beams[0]) * 2))
    ours = [root.GlobalId for root in checked.file.by_type("IfcRoot") if not root.is_a("IfcBeam")]
    assert len(set(ours)) == len(ours)
    assert all(ifcopenshell.guid.compress(ifcopenshell.guid.expand(one)) == one for one in ours)
    assert not checked.warnings


@pytest.mark.parametrize(
    ("schema", "unit", "kind", "predefined"),
    [
        ("IFC2X3", "inch", "IfcBuildingElementProxy", None),
        ("IFC4", "m", "IfcBuildingElementProxy", "PROVISIONFORVOID"),
        ("IFC4X3", "mm", "IfcVirtualElement", "PROVISIONFORVOID"),
    ],
)
def test_provisions_lie_where_they_were_proposed(tmp_path, schema, unit, kind, predefined):
    model = Model(schema, unit)
    storey = model.storey("Level 1", 4000)
    beam = model.beam((1000, 2000, 3600), (1000, 8000, 3600), SECTION, contained=False, mapped=True)
    model.assembly([beam], storey=storey)
    path = model.write(tmp_path / "model.ifc")
    marks, provisions = marks_for([beam.id]), provisions_for(beam.id, beam.frame)
    checked = write(path, marks, provisions)
    file = ifcopenshell.open(checked)
    found = sorted(file.by_type(kind), key=lambda element: element.Name)
    expected = [
        [[970, 2875, 3495], [1030, 3125, 3745]],
        [[970, 3800, 3500], [1030, 4200, 3700]],
        [[970, 4750, 3500], [1030, 5250, 3700]],
    ]
    standard = "Pset_ProvisionForVoid" if schema == "IFC4X3" else "Pset_BuildingElementProxyProvisionForVoid"
    template = PsetQto("IFC4X3" if schema == "IFC4X3" else "IFC4").get_by_name(standard)
    templates = {one.Name for one in template.HasPropertyTemplates}
    for element, bounds in zip(found, expected, strict=True):
        assert seen(element) == ({COLOURS[Status.FAIL]}, [pytest.approx(corner, abs=1) for corner in bounds])
        assert (element.ObjectType, getattr(element, "PredefinedType", None)) == ("ProvisionForVoid", predefined)
        assert get_container(element).id() == storey.id
        assert set(get_pset(element, "Pset_ProvisionForVoid")) - {"id"} <= templates
        assert get_pset(element, "BeamVoid_Opening", "Status") == "FAIL"
    assert [element for element in file.by_type("IfcElement") if is_ours(element)] == found
    assert not file.by_id(beam.id).HasOpenings
    original = ifcopenshell.open(path)
    assert not schema_errors(file, rules=True)
    assert cleared(checked) == path.read_bytes()
    alone = ifcopenshell.open(write(checked, (), provisions[1:2], name="again.ifc"))
    assert [element.GlobalId for element in alone.by_type(kind)] == [found[1].GlobalId]
    assert apply(original, marks, provisions).added == {element.id() for element in found}
    assert sorted(map(str, original)) == sorted(map(str, file))


@pytest.mark.parametrize("sharing", ["shape", "nested map"])
def test_a_transaction_undoes_writing_and_clearing(sharing):
    model, beams = beams_sharing(sharing, "styled")
    file = model.open()
    states, outcomes = [], []
    for marks, provisions in ((marks_for(beams), provisions_for(beams[0])), (marks_for(beams[1:]), ()), ((), ())):
        states.append(sorted(map(str, file)))
        file.begin_transaction()
        outcomes.append(apply(file, marks, provisions))
        file.end_transaction()
    assert len(outcomes[0].added) == 3 and outcomes[1].removed == outcomes[0].added
    for state in reversed(states):
        file.undo()
        assert sorted(map(str, file)) == state


def test_an_ifc2x3_model_with_no_owner_history_gets_one_and_loses_it_again(tmp_path):
    model, beam = _one_beam("IFC2X3")
    file = model.open()
    for kind in ("IfcOwnerHistory", "IfcApplication", "IfcPersonAndOrganization", "IfcPerson", "IfcOrganization"):
        file.remove(file.by_type(kind)[0])
    path = tmp_path / "model.ifc"
    file.write(path)
    checked = write(path, marks_for([beam.id]))
    assert not schema_errors(ifcopenshell.open(checked)) - schema_errors(file)
    assert cleared(checked) == path.read_bytes()


def _hand_edited():
    model, beams = beams_sharing("item", "styled")
    text = model.text().replace("'Body','SweptSolid',(", "'Body', /* was (#3) */ 'Swépt #5;' , (\n ")
    text = text.replace("'Steel',$,(", "'Stahl (tragend), C:\\Träger',$,( /* ) */ ").replace("'IFC4'", "'IFC4X1'")
    return text.replace("DATA;", "DATA;\n/* #9=IFCBEAM('a'); */\n#900=IFCVENDORNOTE('ü',#901);"), beams


@pytest.mark.parametrize("line_end", ["\n", "\r\n", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"])
def test_encoding_line_ends_comments_and_unknown_entities_stay(tmp_path, encoding, line_end):
    text, beams = _hand_edited()
    path = tmp_path / "model.ifc"
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    checked = write(path, marks_for(beams))
    output = checked.read_bytes().decode(encoding)
    assert checked.read_bytes().startswith(codecs.BOM_UTF8) == (encoding == "utf-8-sig")
    assert all(kept in output for kept in ("'IFC4X1'", "/* #9=IFCBEAM('a'); */", "#900=IFCVENDORNOTE('ü',#901);"))
    assert "#901=" not in output
    assert output.count("\n") == (output.count(line_end) if line_end else output.count(";\n"))
    file = open_model(checked).file
    assert seen(file.by_id(beams[2]))[0] == {COLOURS[Status.FAIL]}
    assert cleared(checked) == path.read_bytes()


def test_an_archive_comes_back_as_an_archive_with_its_other_members(tmp_path):
    model, beams = beams_sharing("map", "styled")
    path = tmp_path / "model.ifczip"
    members = {"notes/": b"", "notes/é.txt": b"Keep me", "steel/Model.IFC": model.text().encode()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    checked = write(path, marks_for(beams), name="checked.ifczip")
    assert len(ifcopenshell.open(checked).by_type("IfcPropertySet")) == 4
    assert write(checked, marks_for(beams), name="again.ifczip").read_bytes() == checked.read_bytes()
    assert _members(cleared(checked)) == members


def _members(content):
    if not content.startswith(b"PK"):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("name", CORPUS)
def test_checking_and_clearing_a_real_file_restores_it(tmp_path, name):
    path, checked = shared("corpus", name), tmp_path / name
    model = open_model(path)
    elements = [element.id() for element in model.file.by_type("IfcBeam") or model.file.by_type("IfcProduct")]
    checked.write_bytes(b"".join(written(model, marks_for(elements, list(COLOURS)), provisions_for(elements[0]))))
    again = open_model(checked)
    assert again.warnings == model.warnings
    assert _members(b"".join(written(again, ()))) == _members(path.read_bytes())
    # Validation takes a second for each 100 kB or so.
    if len(model.source.text) < 200_000:
        assert not schema_errors(again.file) - schema_errors(model.file)
