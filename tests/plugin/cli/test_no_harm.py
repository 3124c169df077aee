"""No command harms an input, loses what a person wrote, tells of a folder or runs what came with a model."""

import json
import os
import shutil
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor

import ifcopenshell
import ifcopenshell.api.document
import ifcopenshell.api.pset
import ifcopenshell.api.root
import pytest
from beamvoid.ifc_mapping.writing.undoing.additions import ends_as_written
from beamvoid.plugin import InputError, accept_beams, apply_results, check_model, cut_model, save
from beamvoid.plugin.editing import edited_toml
from force_exports import write_xlsx
from ifc_builder import Model
from ifcopenshell.util.element import get_psets
from outside import ROOT
from python_calamine import CalamineWorkbook
from running import beamvoid
from write_back import schema_errors

CASES = ROOT / "tests" / "cases" / "files"


def job(case, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(CASES / case, tmp_path / "Secret Client"))
    return tmp_path / "Secret Client"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = job("recheck-erases-approvals", tmp_path, monkeypatch)
    (folder / "loads.csv").write_text("beam,G,Q\nS1,5,5\n", encoding="utf-8")
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("name", ["model.ifc", "loads.csv"])
def test_an_ids_does_not_replace_a_model_or_a_table(name, tmp_path, monkeypatch):
    before = contents(folder := job("ids-over-the-model", tmp_path, monkeypatch))
    assert (beamvoid("ids", "-o", name).status, contents(folder)) == (2, before)
    assert [beamvoid("ids", "-o", "gate.ids").status for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    "command",
    [
        "check model.ifc --loads loads.csv --csv loads.csv",
        "check model.ifc --csv loads.csv",
        "apply model.ifc -o cut.ifc --dxf loads.csv",
        "check model.ifc --xlsx loads.xlsx",
        "check model.ifc --bcf loads.xlsx",
        "check model.ifc --services services.ifc -o services.ifc",
        "check model.ifc --baseline old.json --html old.json",
        "check model.ifc --baseline old.json -o old.json",
        "check model.ifc --json beamvoid.toml",
        "check model.ifc --html services.ifc",
        "clear annotated.checked.ifc -o beamvoid.toml",
        "clear annotated.checked.ifc -o loads.csv",
        "apply model.ifc -o model.ifc",
        "apply model.ifc -o cut.ifc --services services.ifc --voids services.ifc",
        "zones model.ifc --size 200 --json model.ifc",
        "template model.ifc -o beamvoid.toml",
    ],
)
def test_no_output_replaces_an_input(command, folder):
    (folder / "old.json").write_text('{"format": 1, "beams": []}', encoding="utf-8")
    write_xlsx({"Loads": [["beam", "G"], ["S1", 5]]}, folder / "loads.xlsx")
    before, run = contents(folder), beamvoid(*command.split())
    assert (run.status, "not written over" in run.err, contents(folder)) == (2, True, before)


def test_a_workbook_is_replaced_only_once_its_decisions_are_in_the_register(folder):
    inputs = "model.ifc", "--services", "services.ifc"
    check = "check", *inputs, "--fail-on", "never", "--xlsx", "holes.xlsx", "--csv", "holes.csv", "--bcf", "holes.bcf"
    assert [beamvoid(*command).status for command in (("register", *inputs), check, check)] == [0, 0, 0]
    rows = (
        CalamineWorkbook.from_path("holes.xlsx").get_sheet_by_name("Penetrations", load_merged_cells=False).to_python()
    )
    headings = next(row for row in rows if "Stamp" in row)
    filled = dict(zip(headings, rows[-1], strict=True)) | {"Decision": "reject", "By": "A", "Reason": "A hanger"}
    write_xlsx({"Holes": [headings, list(filled.values())]}, folder / "holes.xlsx")
    before, run = contents(folder), beamvoid(*check)
    assert (run.status, "register --read" in run.err, contents(folder)) == (2, True, before)
    later = (
        ("register", *inputs, "--read", "holes.xlsx"),
        ("approve", *inputs, "P1", "--by", "B", "--allow-fail"),
        check,
    )
    assert [beamvoid(*command).status for command in later] == [0, 0, 0]


def test_the_exceptions_are_a_models_own_copy_and_a_baseline(folder):
    before = (folder / "model.ifc").read_bytes()
    assert beamvoid("check", "model.ifc", "-o", "model.ifc", "--json", "old.json").status == 0
    assert beamvoid("check", "model.ifc", "--baseline", "old.json", "--json", "old.json").status == 0
    assert (folder / "model.ifc").read_bytes() != before
    assert beamvoid("clear", "model.ifc", "-o", "model.ifc").status == 0
    assert (folder / "model.ifc").read_bytes() == before


@pytest.mark.parametrize("output", [{"csv": "loads.csv"}, {"ifc": "services.ifc"}])
def test_a_program_cannot_save_over_an_input_either(output, folder):
    with pytest.raises(InputError, match="one of the inputs"):
        save(check_model("model.ifc", loads="loads.csv", services=["services.ifc"]), **output)


@pytest.mark.skipif(os.name == "nt", reason="links need rights")
def test_the_default_output_follows_no_link(folder):
    (folder / "model.checked.ifc").symlink_to("services.ifc")
    before, run = contents(folder), beamvoid("check", "model.ifc")
    assert (run.status, "link" in run.err, contents(folder)) == (2, True, before)


def test_people_who_accept_at_once_lose_nothing(folder):
    decisions = folder / "beamvoid.decisions.toml"
    decisions.write_bytes(b"# Ours\r\nformat = 1  # as it came\r\n")
    with ThreadPoolExecutor(4) as pool:
        inputs = {"services": "services.ifc", "settings": {}, "reason": "By hand \x1b\u202e"}
        list(pool.map(lambda name: accept_beams("model.ifc", "S1", by=name, **inputs), "ABCD"))
    data = decisions.read_bytes()
    assert sorted(entry["by"] for entry in tomllib.loads(data.decode())["accepted"]) == list("ABCD")
    assert data.startswith(b"# Ours\r\nformat = 1  # as it came\r\n") and data.count(b"\n") == data.count(b"\r\n")
    assert not [name for name in contents(folder) if name.startswith(".")]


def test_each_edit_sees_the_one_before_and_a_failed_one_changes_nothing(tmp_path):
    def add_one(_):
        with edited_toml(tmp_path / "count.toml", "count = 0  # so far") as document:
            document["count"] += 1

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_one, range(20)))
    with pytest.raises(KeyError), edited_toml(tmp_path / "count.toml") as document:
        document["count"] = {}["missing"]
    assert contents(tmp_path) == {"count.toml": b"count = 20  # so far\n"}


def annotated(folder):
    """With a property set, a property in each of two of our sets, a document and a copy. Gives the copy's GlobalId."""
    file = ifcopenshell.open(folder / "annotated.checked.ifc")
    (provision,) = file.by_type("IfcBuildingElementProxy")
    copy = ifcopenshell.api.root.copy_class(file, product=provision)
    copy.Representation = provision.Representation
    beam = next(beam for beam in file.by_type("IfcBeam") if beam.Name == "S1")
    for element, name in ((provision, "BeamVoid_Opening"), (beam, "BeamVoid_Result")):
        ifcopenshell.api.pset.edit_pset(file, file.by_id(get_psets(element)[name]["id"]), properties={"Seen": "JB"})
    document = file.createIfcDocumentReference("RFI-12.pdf", "RFI-12")
    ifcopenshell.api.document.assign_document(file, products=[provision], document=document)
    file.write(folder / "annotated.checked.ifc")
    return provision.GlobalId, copy.GlobalId, beam.GlobalId


@pytest.mark.parametrize("in_memory", [False, True])
def test_what_others_add_outlasts_every_check(in_memory, folder):
    ids, file = annotated(folder), ifcopenshell.open(folder / "annotated.checked.ifc")
    errors = schema_errors(file)
    for services in (["services.ifc"], ["services.ifc"], [], [], ["services.ifc"]):
        results = check_model(
            file if in_memory else "annotated.checked.ifc", settings="beamvoid.toml", services=services
        )
        if in_memory:
            apply_results(results)
        else:
            save(results, ifc="annotated.checked.ifc")
            file = ifcopenshell.open(folder / "annotated.checked.ifc")
        provision, copy, beam = map(file.by_guid, ids)
        sets = get_psets(provision)
        assert sets["Approval"]["Decision"].startswith("REJECTED")
        assert sets["BeamVoid_Opening"]["Seen"] == get_psets(beam)["BeamVoid_Result"]["Seen"] == "JB"
        assert [link.RelatingDocument.Identification for link in provision.HasAssociations] == ["RFI-12"]
        # One that is no longer wanted shows nothing to cut, and no verdict was ever the copy's.
        assert bool(provision.Representation) == ("Status" in sets["BeamVoid_Opening"]) == bool(services)
        assert len(provision.IsDefinedBy) == len(sets) and len(provision.ContainedInStructure) == 1
        assert copy.Representation and "Status" not in get_psets(copy)["BeamVoid_Opening"]
        assert len(file.by_type("IfcBuildingElementProxy")) == 2
        assert not schema_errors(file) - errors


def test_the_default_output_is_not_the_input_and_clearing_says_what_goes(folder):
    (_, copy, beam), before = annotated(folder), contents(folder)
    assert beamvoid("check", "annotated.checked.ifc", "--services", "services.ifc").status == 0
    assert before.items() < contents(folder).items()
    run = beamvoid("clear", "annotated.checked.checked.ifc", "-o", "clear.ifc")
    told, file = " ".join(run.out.split()), ifcopenshell.open(folder / "clear.ifc")
    assert all(words in told for words in ("property set Approval", "property Seen", "link to a document"))
    assert [one.GlobalId for one in file.by_type("IfcBuildingElementProxy")] == [copy]
    assert get_psets(file.by_guid(beam))["BeamVoid_Result"].keys() == {"Seen", "id"}


def test_the_default_output_is_replaced_only_while_no_one_has_added_to_it(folder):
    for services in ((), ("--services", "services.ifc")):
        assert beamvoid("check", "model.ifc", *services).status == 0
        assert ends_as_written(folder / "model.checked.ifc")
    shutil.copy("annotated.checked.ifc", "model.checked.ifc")
    before, run = contents(folder), beamvoid("check", "model.ifc")
    assert (run.status, "property set Approval" in run.err, contents(folder)) == (2, True, before)
    # What the input holds too is carried over, and so is not lost.
    shutil.copy("annotated.checked.ifc", "annotated.checked.checked.ifc")
    assert beamvoid("check", "annotated.checked.ifc").status == 0


def test_issued_files_name_no_folder(tmp_path, monkeypatch):
    folder, out = job("path-in-issued-files", tmp_path, monkeypatch), tmp_path / "out"
    settings = (folder / "beamvoid.toml").read_text(encoding="utf-8")
    more = f"gate.allow = ['unmatched_setting', 'unmatched_row']\nshell.solver = '{folder / 'ccx'}'\n"
    (folder / "beamvoid.toml").write_text(
        f"{more}{settings}\n[[materials]]\nmatch = 'No'\nfy = 300\n", encoding="utf-8"
    )
    (folder / "loads.csv").write_text("beam,G,Q\nNo such beam,5,5\n", encoding="utf-8")
    model = (folder / "model.ifc").read_text(encoding="ascii")
    (folder / "model.ifc").write_text(model.replace("DATA;", "DATA;#9999=IFCNOTHING();"), encoding="ascii")
    out.mkdir()
    inputs = folder / "model.ifc", "--loads", folder / "loads.csv", "--config", folder / "beamvoid.toml"
    reports = [
        part
        for kind in ("json", "csv", "html", "bcf", "junit", "xlsx", "drawing")
        for part in (f"--{kind}", out / f"r.{kind}")
    ]
    assert beamvoid("check", *inputs, "-o", out / "checked.ifc", *reports).status == 0
    assert beamvoid("apply", *inputs, "-o", out / "cut.ifc", "--schedule", out / "shop.html").status == 0
    for kind in ("bcf", "xlsx"):
        zipfile.ZipFile(out / f"r.{kind}").extractall(out / kind)
    assert any(text.startswith("beamvoid.toml: ") for text in json.loads((out / "r.json").read_bytes())["warnings"])
    assert [path.name for path in out.rglob("*") if path.is_file() and b"Secret" in path.read_bytes()] == []


def test_the_voids_do_not_repeat_the_folder_in_a_models_header(folder):
    model = (folder / "model.ifc").read_text(encoding="ascii")
    (folder / "model.ifc").write_text(model.replace("FILE_NAME('", r"FILE_NAME('C:\\Secret\\"), encoding="ascii")
    assert beamvoid("apply", "model.ifc", "--services", "services.ifc", "-o", "a.ifc", "--voids", "b.ifc").status == 0
    assert b"Secret" in (folder / "a.ifc").read_bytes() and b"Secret" not in (folder / "b.ifc").read_bytes()


def test_settings_that_only_lie_beside_a_model_run_no_program(folder):
    (folder / "beamvoid.toml").write_text("[shell]\nsolver = './tool'\n", encoding="utf-8")
    found = beamvoid("check", "model.ifc", "--shell", "review")
    named = beamvoid("check", "model.ifc", "--shell", "review", "--config", "beamvoid.toml")
    assert (found.status, "--config" in found.err) == (2, True)
    assert "is not at" in named.err
    assert beamvoid("check", "model.ifc").status == 0


def test_another_model_or_json_file_is_not_replaced(folder):
    other = Model(name="Architect")
    other.wall((0, 0, 0), (5000, 0, 0), 3000, properties={"BeamVoid_Input": {"Note": "x"}})
    with zipfile.ZipFile("other.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(other.write("other.ifc"))
    (folder / "package.json").write_text('{"format": 1, "version": "1.0"}', encoding="utf-16")
    (folder / "list.json").write_text('[{"room": 1}]', encoding="utf-8")
    before = contents(folder)
    for command in (
        "check model.ifc -o other.ifc",
        "clear model.ifc -o other.ifczip",
        "apply model.ifc -o cut.ifc --voids other.ifc",
        "check model.ifc --json package.json",
        "check model.ifc --json list.json",
    ):
        run = beamvoid(*command.split())
        assert (run.status, "Delete it" in " ".join(run.err.split()), contents(folder)) == (2, True, before), command


def test_a_copy_of_the_model_and_our_outputs_of_any_model_are_replaced(folder):
    released = ROOT / "tests" / "released" / "format-1"
    for model, report in ((folder / "model.ifc", None), (released / "results.ifc", released / "results.json")):
        shutil.copy(model, "out.ifc")
        (folder / "out.json").write_bytes(report.read_bytes() if report else b"{}")
        assert beamvoid("check", "model.ifc", "-o", "out.ifc", "--json", "out.json").status != 2
    office = ROOT / "sample_models" / "office"
    cut_model(office / "office.ifc", "cut.ifc", voids="voids.ifc", services=office / "services.ifc")
    for _ in range(2):
        assert beamvoid("apply", "model.ifc", "-o", "cut.ifc", "--voids", "voids.ifc").status == 0
