import json
import random
import shutil
import subprocess
import sys
import zipfile

import ifcopenshell
import ifcopenshell.util.element
import pytest
from beamvoid.checks import Opening, Section
from effort import tries
from ifc_builder import Model
from outside import shared
from published import SPECIMEN_LOADS, SPECIMENS
from running import OFFICE, SAMPLES, beamvoid, by_name, checked

UB = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
HELD = 'restraint.top = "continuous"\n'


def one_beam(folder, name="B1", load=10, openings=(Opening.rectangle(1500, 500, 300),), **more):
    model = Model()
    model.beam((0, 0, 0), (8000, 0, 0), UB, openings, name=name, storey=model.storey("Level 2"), **more)
    (folder / "loads.csv").write_text(f"beam,G,Q\n*,{load},{load}\n")
    (folder / "beamvoid.toml").write_text(HELD)
    return model.write(folder / "model.ifc"), "--loads", folder / "loads.csv"


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    return checked(OFFICE / "office.ifc", folder, "--services", OFFICE / "services.ifc"), folder / "out.ifc"


def test_the_office_shows_every_status_and_outcome_from_floor_loads_alone(office):
    report, _ = office
    assert {beam["status"] for beam in report["beams"]} == {"PASS", "FAIL", "REVIEW", "NOT_CHECKED", "NO_OPENINGS"}
    assert {c["outcome"] for c in report["crossings"]} == {"clear", "tight", "needs_opening", "hits_flange"}
    assert {beam["load_source"] for beam in report["beams"] if beam["checks"]} == {"floor"}
    assert not report["warnings"]
    joist = by_name(report)["B3"]
    assert joist["max_moment_knm"] == pytest.approx((2.85 * 4 * 2.5 + 1.35 * 0.59) * 7.5**2 / 8, rel=0.005)
    assert [support["by"] for support in joist["supports"]] != [None, None]


def test_the_property_sets_agree_with_the_json(office):
    report, path = office
    file = ifcopenshell.open(path)
    for beam in report["beams"]:
        found = ifcopenshell.util.element.get_pset(file.by_guid(beam["global_id"]), "BeamVoid_Result")
        if beam["status"] == "NO_OPENINGS":
            assert found is None
            continue
        assert (found["Status"], found["Pass"]) == (beam["status"], beam["status"] == "PASS")
        assert found.get("Utilisation") == (beam["utilisation"] and pytest.approx(beam["utilisation"], abs=1e-3))
        assert {"Reason", "Method", "LoadSource", "OpeningCount", "Version"} <= found.keys()
        for opening in (opening for opening in beam["openings"] if not opening["proposed"]):
            for element in opening["elements"]:
                own = ifcopenshell.util.element.get_pset(file.by_guid(element), "BeamVoid_Opening")
                assert (own["Status"], own["Height"]) == (opening["status"], opening["height_mm"])


def test_a_rerun_replaces_the_first_and_clear_restores_the_original(office, tmp_path):
    _, path = office
    settings = "--config", OFFICE / "beamvoid.toml", "--services", OFFICE / "services.ifc"
    again = checked(path, tmp_path, *settings)
    assert (tmp_path / "out.ifc").read_bytes() == path.read_bytes()
    renamed = json.loads(json.dumps(again["beams"]).replace(path.name, "office.ifc"))
    assert (renamed, again["crossings"]) == (office[0]["beams"], office[0]["crossings"])
    assert beamvoid("clear", path, "-o", tmp_path / "clear.ifc").status == 0
    assert (tmp_path / "clear.ifc").read_bytes() == (OFFICE / "office.ifc").read_bytes()


def test_the_template_holds_the_derived_loads_and_gives_the_same_results(office, tmp_path):
    services = "--services", OFFICE / "services.ifc"
    assert beamvoid("template", OFFICE / "office.ifc", "-o", tmp_path / "loads.csv", *services).status == 0
    report = checked(OFFICE / "office.ifc", tmp_path, "--loads", tmp_path / "loads.csv", *services)
    for old, new in zip(office[0]["beams"], report["beams"], strict=True):
        assert new["status"] == old["status"]
        if old["name"] == "P6":
            # Its rows are for one direction of span, and those of a beam that it carries for the other. Both count.
            assert new["utilisation"] > old["utilisation"]
        elif old["checks"]:
            assert (new["load_source"], new["utilisation"]) == ("table", pytest.approx(old["utilisation"], abs=1e-3))


def test_an_unfilled_template_passes_nothing(tmp_path):
    model, *_ = one_beam(tmp_path)
    beamvoid("template", model, "-o", tmp_path / "blank.csv")
    (beam,) = checked(model, tmp_path, "--loads", tmp_path / "blank.csv")["beams"]
    assert (beam["status"], beam["load_source"], beam["utilisation"]) == ("REVIEW", "none", None)
    assert beam["udl_capacity_kn_m"] > 0


@pytest.mark.parametrize(
    ("name", "schema", "unit"),
    [("A", "IFC2X3", "mm"), ("B", "IFC4", "m"), ("C", "IFC4X3", "inch"), ("D", "IFC2X3", "cm"), ("E", "IFC4", "foot")],
)
def test_the_specimens_through_ifc_files(tmp_path, name, schema, unit):
    beam, model = SPECIMENS[name], Model(schema, unit)
    model.beam((500, 900, 0), (2180, 3140, 0), beam.section, beam.openings, name=name)
    rows = [f"{name},ULS,point,{load.value / 1000},{load.x / 1000}\n" for load in beam.loads]
    (tmp_path / "loads.csv").write_text("beam,case,kind,value,position\n" + "".join(rows))
    (tmp_path / "beamvoid.toml").write_text(
        f"{HELD}[steel]\nfy = {beam.steel.nominal}\n[rules]\ntee_classes = 'literal'\n"
    )
    (found,) = checked(model.write(tmp_path / "m.ifc"), tmp_path, "--loads", tmp_path / "loads.csv")["beams"]
    assert 100 * found["load_factor"] == pytest.approx(SPECIMEN_LOADS[name], rel=0.01)


def test_the_p355_sample_fails_on_its_one_sided_stiffener(tmp_path):
    report = checked(SAMPLES / "p355/beam.ifc", tmp_path, "--loads", SAMPLES / "p355/loads.csv")
    (beam,) = report["beams"]
    assert (report["method"], beam["status"], beam["governing"]) == ("p355", "FAIL", "stiffener_one_sided")
    assert [opening["stiffened"] for opening in beam["openings"]] == [True, False, False, False]


def test_the_composite_sample_needs_its_slab(tmp_path):
    with_slab = by_name(checked(SAMPLES / "composite/floor.ifc", tmp_path))["B3"]
    (tmp_path / "steel.toml").write_text("[loads]\ndead_kn_m2 = 3.5\nimposed_kn_m2 = 4.5\n")
    bare = by_name(checked(SAMPLES / "composite/floor.ifc", tmp_path, "--config", tmp_path / "steel.toml"))["B3"]
    assert (with_slab["status"], with_slab["composite"], bare["status"]) == ("PASS", True, "FAIL")


def test_a_real_file_gives_its_five_openings(tmp_path):
    (beam,) = checked(shared("corpus", "adapy_beam_5_web_holes.ifc"), tmp_path)["beams"]
    assert (len(beam["openings"]), beam["fy_mpa"], beam["section"]["depth_mm"]) == (5, 420, 400)
    text = (tmp_path / "out.ifc").read_text()
    assert "IFC4X1" in text
    assert f"BeamVoid {beam['status']}" in text


@pytest.mark.parametrize(
    ("load", "gate", "status"),
    [(5, "fail", 0), (5, "review", 0), (30, "fail", 1), (30, "never", 0), (None, "fail", 0), (None, "review", 1)],
)
def test_exit_status(tmp_path, load, gate, status):
    arguments = one_beam(tmp_path, load=load)
    assert beamvoid("check", *arguments[: 3 if load else 1], "--fail-on", gate).status == status
    assert (tmp_path / "model.checked.ifc").exists()


def test_not_checked_counts_as_review(tmp_path):
    arguments = one_beam(tmp_path, material="Glulam GL24h")
    (tmp_path / "beamvoid.toml").write_text('gate.allow = ["no_beams"]', encoding="utf-8")
    assert [beamvoid("check", *arguments, "--fail-on", gate).status for gate in ("fail", "review")] == [0, 1]


def test_the_summary_names_storey_check_and_reason_and_keeps_names_as_text(tmp_path):
    out = beamvoid("check", *one_beam(tmp_path, name="[red]B:smile:\x1b[2J", load=18)).out
    assert all(
        text in out for text in ("FAIL", "[red]B:smile:", "Level 2", "vierendeel", "Vierendeel bending at opening 1")
    )
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("file", "content", "words"),
    [
        ("model.ifc", "Not a model", ["model.ifc", "IFC"]),
        ("loads.csv", "beam,G,Q\nB1,heavy,3\n", ["loads.csv", "2", "heavy"]),
        ("loads.csv", "beam,case,kind,value,position\nB1,Q,point,5,2500\n", ["loads.csv", "2", "B1"]),
        ("beamvoid.toml", "[steel]\ngrde = 'S355'\n", ["beamvoid.toml", "grde", "grade"]),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(tmp_path, file, content, words):
    arguments = one_beam(tmp_path)
    (tmp_path / file).write_text(content)
    (tmp_path / "old.json").write_text("kept")
    before = sorted(tmp_path.iterdir())
    run = beamvoid("check", *arguments, "--json", tmp_path / "old.json")
    assert (run.status, run.out, run.err.count("Error:")) == (2, "", 1)
    assert all(word in run.err for word in words)
    assert (sorted(tmp_path.iterdir()), (tmp_path / "old.json").read_text()) == (before, "kept")


@pytest.mark.parametrize(
    "arguments",
    [
        ["--services", "missing.ifc"],
        ["--config", "missing.toml"],
        ["--method", "bs5950"],
        ["--json", "model.ifc"],
        ["--csv", "loads.csv"],
        ["-o", "loads.csv"],
        ["--json", "no/such/folder.json"],
        ["--fail-on", "regression"],
        ["--baseline", "loads.csv"],
    ],
)
def test_bad_arguments(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    given = one_beam(tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    run = beamvoid("check", *given, *arguments)
    assert (run.status, run.err[:6]) == (2, "Error:")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_output_may_be_the_input(tmp_path):
    model, *loads = one_beam(tmp_path, load=5)
    original = model.read_bytes()
    assert beamvoid("check", model, *loads, "-o", model).status == 0
    assert b"BeamVoid_Result" in model.read_bytes()
    beamvoid("clear", model, "-o", model)
    assert model.read_bytes() == original


def test_an_archive_comes_back_as_an_archive(tmp_path):
    model, *loads = one_beam(tmp_path)
    with zipfile.ZipFile(tmp_path / "packed.ifczip", "w") as archive:
        archive.write(model, "inner.ifc")
    beamvoid("check", tmp_path / "packed.ifczip", *loads)
    assert b"BeamVoid_Result" in zipfile.ZipFile(tmp_path / "packed.checked.ifczip").read("inner.ifc")


def test_a_beam_that_a_fault_touches_cannot_pass(tmp_path):
    model, *loads = one_beam(tmp_path, load=5, openings=(Opening.circle(1500, 200), Opening.circle(3000, 200)))
    lines = model.read_text().splitlines()
    lines.remove(next(line for line in lines if "IFCOPENINGELEMENT" in line))
    model.write_text("\n".join(lines))
    report = checked(model, tmp_path, *loads)
    assert report["warnings"]
    assert report["beams"][0]["status"] in ("REVIEW", "NOT_CHECKED")


def test_a_beam_whose_own_line_is_unreadable_is_not_checked(tmp_path):
    model, *loads = one_beam(tmp_path, load=5)
    model.write_text(model.read_text().replace("IFCBEAM(", "IFCBEAM(?"))
    assert [beam["status"] for beam in checked(model, tmp_path, *loads)["beams"]] == ["NOT_CHECKED"]


@pytest.mark.parametrize("sample", ["p355/beam.ifc", "composite/floor.ifc", "office/services.ifc"])
def test_mutated_samples_give_results_or_a_clean_refusal(tmp_path, sample):
    rng, original = random.Random(sample), (SAMPLES / sample).read_bytes()
    shutil.copy((SAMPLES / sample).with_name("beamvoid.toml"), tmp_path)
    digits = [i for i, byte in enumerate(original) if chr(byte).isdigit()]
    for _ in range(tries(25)):
        data = bytearray(original)
        for _ in range(rng.randint(1, 4)):
            data[rng.choice(digits)] = rng.choice(b"0123456789" * 3 + b"$,.-E)#'")
        (tmp_path / "m.ifc").write_bytes(data)
        both = ["--services", tmp_path / "m.ifc"] if "services" in sample else []
        model = SAMPLES / "p355/beam.ifc" if both else tmp_path / "m.ifc"
        run = beamvoid("check", model, *both, "-o", tmp_path / "out.ifc", "--json", tmp_path / "out.json")
        assert run.status in (0, 1) or run.err.startswith("Error:")


def test_a_baseline_tells_new_fixed_and_worse_apart(tmp_path):
    model = Model()
    for number, name in enumerate(("same", "new", "fixed", "worse", "sound")):
        model.beam((0, 9000 * number, 0), (8000, 9000 * number, 0), UB, [Opening.rectangle(1500, 500, 300)], name=name)
    path, loads, old = model.write(tmp_path / "m.ifc"), tmp_path / "loads.csv", tmp_path / "old.json"
    (tmp_path / "beamvoid.toml").write_text(HELD)
    loads.write_text("beam,G,Q\nsame,14,14\nnew,5,5\nfixed,14,14\nworse,14,14\nsound,5,5\n")
    beamvoid("check", path, "--loads", loads, "--json", old)
    gate = "--loads", loads, "--baseline", old, "--fail-on", "regression"
    assert beamvoid("check", path, *gate).status == 0

    loads.write_text("beam,G,Q\nsame,14,14\nnew,14,14\nfixed,5,5\nworse,16,16\nsound,6,6\n")
    run = beamvoid("check", path, *gate, "--json", old)
    changes = json.loads(old.read_text())["baseline"]
    assert run.status == 1
    assert {kind: [change["name"] for change in found] for kind, found in changes.items()} == {
        "new": ["new"], "worse": ["worse"], "fixed": ["fixed"], "removed": []
    }  # fmt: skip
    assert "1 new, 1 worse, 1 fixed" in run.out


def test_zones(tmp_path):
    run = beamvoid(
        "zones", *one_beam(tmp_path, load=8), "--size", "250", "--size", "400x200", "--json", tmp_path / "z.json"
    )
    (beam,) = json.loads((tmp_path / "z.json").read_text())["beams"]
    assert [(zones["shape"], bool(zones["ranges_mm"])) for zones in beam["zones"]] == [
        ("circular", True),
        ("rectangular", True),
    ]
    assert "Ø250 mm" in run.out
    assert beamvoid("zones", tmp_path / "model.ifc", "--size", "big").status == 2


def test_one_beam(tmp_path):
    run = beamvoid("beam", SAMPLES / "single_beam.toml", "--json", tmp_path / "b.json")
    (beam,) = json.loads((tmp_path / "b.json").read_text())["beams"]
    assert (run.status, beam["status"], beam["section"]["depth_mm"]) == (0, "PASS", 457)


def test_size_lists_the_lightest_that_pass(tmp_path):
    assert beamvoid("size", SAMPLES / "single_beam.toml", "--json", tmp_path / "s.json").status == 0
    found = json.loads((tmp_path / "s.json").read_text())["sections"]
    masses = [section["mass_kg_m"] for section in found]
    assert (len(found), masses) == (10, sorted(masses))
    text = (SAMPLES / "single_beam.toml").read_text(encoding="utf-8")
    (tmp_path / "best.toml").write_text(text.replace("457x191x74", found[0]["name"]), encoding="utf-8")
    assert beamvoid("beam", tmp_path / "best.toml", "--fail-on", "review").status == 0


def test_size_gives_a_cellular_beam_its_load_at_each_span(tmp_path):
    beamvoid("size", SAMPLES / "cellular_beam.toml", "--json", tmp_path / "s.json")
    loads = [row["imposed_kn_m"] for row in json.loads((tmp_path / "s.json").read_text())["span_table"]]
    assert len(loads) > 2
    assert loads == sorted(loads, reverse=True)


def test_help_imports_nothing_heavy():
    code = "import sys, beamvoid.plugin.cli; print({'numpy', 'ifcopenshell', 'pydantic'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "set()\n"


def test_the_template_spares_a_table_that_is_filled_in(tmp_path):
    model, _, table = one_beam(tmp_path)
    typed = table.read_bytes()
    assert (beamvoid("template", model, "-o", table).status, table.read_bytes()) == (2, typed)


def test_a_beam_file_whose_loads_are_half_characteristic_is_for_review(tmp_path):
    rows = [("ULS", "udl", "value = 20"), ("Q", "point", "value = 30\nposition_mm = 3000")]
    loads = "".join(f'[[loads]]\ncase = "{case}"\nkind = "{kind}"\n{rest}\n' for case, kind, rest in rows)
    (tmp_path / "b.toml").write_text(f'span_mm = 8000\nsection = "457x191x74"\ngrade = "S355"\n{loads}')
    run = beamvoid("beam", tmp_path / "b.toml", "--fail-on", "review")
    assert (run.status, "REVIEW" in run.out) == (1, True), run.err
