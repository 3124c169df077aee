"""Forces and tables that are tested against the frame, against each other, and in each thing that they may mean."""

import shutil
import tomllib

import pytest
from beamvoid.checks import Opening
from beamvoid.plugin import Project, check_model
from force_exports import etabs_tables, robot_tables, simple, write_csv, write_xlsx
from framed import BRACED, HELD
from ifc_builder import Model
from one_beam import END, SECTION, START
from outside import ROOT
from pytest import approx
from running import beamvoid

CASES = ROOT / "tests" / "cases" / "loads"
BASIS = BRACED | HELD | {"slab": {"enabled": False}, "remedies": {"enabled": False}}
FLOOR = {"dead_kn_m2": 3.5, "imposed_kn_m2": 4.0}


def inputs(case, named="", **tables):
    """`named` starts the names of other files of loads or forces. Each of `tables` replaces one of the settings."""
    folder = CASES / case
    path = folder / "beamvoid.toml"
    return {
        "model": folder / "model.ifc",
        "settings": BASIS | (tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}) | tables,
        "loads": next(folder.glob(f"{named}loads.csv"), None),
        "forces": list(folder.glob(f"{named}forces.csv")),
    }


def checked(case, name, named="", **tables):
    return check_model(**inputs(case, named, **tables)).beam(name)


def lone(*, start=START, end=END, properties=None, settings=None, hole=2000, **given):
    model = Model()
    model.beam(start, end, SECTION, [Opening.circle(hole, 200)], name="B", properties=properties)
    return check_model(model.open(), settings=BASIS | (settings or {}), **given)


def exported(folder, loads, *others, tables=etabs_tables, **how):
    return write_csv(tables([simple("M", START, END, loads, **how), *others]), folder / "forces.csv")


@pytest.mark.parametrize("floor", [FLOOR, {}])
def test_forces_must_show_a_column_that_stands_on_the_beam(floor):
    beam = checked("stale-analysis", "S1", loads=floor)
    assert (beam.status, beam.load_source, "forces_miss_member" in beam.codes) == ("REVIEW", "forces", True)


def test_forces_that_show_the_column_are_trusted(tmp_path):
    given = inputs("stale-analysis")
    first, last = check_model(**given).beam("S1").result.beam.landings
    points = (60e3, first), (60e3, last)
    loads = {"Dead": (11.4, *points), "Live": (12, *points)}
    path = write_csv(etabs_tables([simple("M", (0, 3000, 4000), (9000, 3000, 4000), loads)]), tmp_path / "a.csv")
    assert "forces_miss_member" not in check_model(**given | {"forces": path}).beam("S1").codes


def test_three_stations_pass_a_beam_only_if_it_holds_wherever_the_load_lies(tmp_path):
    few, many = checked("three-stations", "S1"), checked("three-stations", "S1", "true-")
    assert (few.status, few.codes[0]) == ("REVIEW", "forces_too_few_stations")
    assert (many.status, many.utilisation) == ("FAIL", approx(1.28, abs=0.01))
    assert few.utilisation >= many.utilisation
    assert lone(forces=exported(tmp_path, {"ULS": 20, "SLS": 14}, count=3)).beams[0].status == "PASS"


def test_wind_acts_both_ways():
    cases = check_model(**inputs("wind-one-way", factors={"category": "B"})).beam("S0-1")
    combinations = checked("wind-one-way", "S0-1", "true-")
    assert (cases.status, cases.utilisation) == ("FAIL", approx(combinations.utilisation, abs=0.01))
    assert cases.utilisation == approx(1.31, abs=0.01)


def test_cases_that_are_combined_here_are_taken_as_storage_and_as_offices():
    unsaid, office, store = (
        check_model(
            **inputs("wind-one-way", factors=use | {"gamma_q": 1.45}, steel={"fy": 460, "override": True})
        ).beam("S0-1")
        for use in ({}, {"category": "B"}, {"category": "E"})
    )
    assert ("floor_use" in unsaid.codes, unsaid.status, store.status) == (True, "REVIEW", "FAIL")
    assert office.utilisation < 1 and unsaid.utilisation == approx(store.utilisation)


def test_a_case_of_no_known_kind_that_sways_the_beam_is_a_doubt_until_it_is_named(tmp_path):
    path = tmp_path / "forces.csv"
    path.write_text((CASES / "wind-one-way" / "forces.csv").read_text().replace("Wind X", "Case 3"))
    unnamed, named = (
        check_model(**inputs("wind-one-way", forces=forces, factors={"category": "B"}) | {"forces": path}).beam("S0-1")
        for forces in ({}, {"wind": "Case 3"})
    )
    assert (unnamed.status, "forces.wind" in " ".join(unnamed.reasons)) == ("REVIEW", True)
    assert (named.status, named.utilisation) == ("FAIL", approx(1.31, abs=0.01))


@pytest.mark.parametrize("name", ["Live windows", "Wind turbine"])
def test_what_the_file_says_of_a_case_wins_over_its_name(tmp_path, name):
    text = (CASES / "windows-are-not-wind" / "forces.csv").read_text()
    (tmp_path / "a.csv").write_text(text.replace("Live windows", name).replace("Live window", name))
    (beam,) = check_model(**inputs("windows-are-not-wind") | {"forces": tmp_path / "a.csv"}).beams
    assert (beam.status, beam.result.max_moment) == ("FAIL", approx((1.35 * 5 + 1.5 * 40) * 8e6))


@pytest.mark.parametrize("method", ["en1993-1-13", "aisc"])
def test_an_opening_in_a_seismic_hinge_zone_needs_an_engineer(method):
    project = Project(**inputs("hinge-zone"), method=method)
    beam = project.results().beam("S0")
    assert (beam.status != "PASS", "caution_hinge_zone" in beam.codes) == (True, True)
    assert "use" in {premise.name for premise in beam.premises if premise.basis == "open"}
    assert "caution_hinge_zone" not in project.try_openings("S0", [Opening.circle(3000, 200)], instead_of=[0]).codes
    assert "caution_hinge_zone" not in checked("hinge-zone", "S0", forces={"plastic_hinges": False}).codes


def test_a_design_row_beside_characteristic_loads_may_add_to_them():
    beam, added = checked("uls-rows-not-added", "S1"), checked("uls-rows-not-added", "S1", "true-")
    assert (beam.status, beam.codes[0]) == ("REVIEW", "separate_combinations")
    assert beam.utilisation == approx(added.utilisation, abs=0.005) == approx(1.56, abs=0.01)


def test_a_design_row_that_is_their_own_combination_does_not():
    rows = [{"beam": "S1", "G": 10.5, "Q": 12, "ULS": 32.2}]
    assert check_model(**inputs("uls-rows-not-added") | {"loads": rows}).beam("S1").status == "PASS"


def test_a_template_keeps_its_doubt_until_someone_removes_it(tmp_path):
    shutil.copy(CASES / "template-launders" / "model.ifc", tmp_path)
    shutil.copy(CASES / "template-launders" / "beamvoid.toml", tmp_path)
    written = tmp_path / "loads.csv"
    assert beamvoid("template", tmp_path / "model.ifc", "-o", written).status == 0
    given = inputs("template-launders")
    for table in (given["loads"], written):
        beam = check_model(**given | {"loads": table}).beam("S1")
        assert (beam.status, beam.codes, "Water tank" in beam.reasons[0]) == ("REVIEW", ["row_in_doubt"], True)
    written.write_bytes(written.read_bytes().replace(b"IN DOUBT", b""))
    assert check_model(**given | {"loads": written}).beam("S1").status == "PASS"


def test_a_number_with_no_unit_is_a_doubt_in_a_us_job():
    given = inputs("us-table-without-units")
    (bare,), (stated,) = (
        check_model(**given | {"loads": CASES / "us-table-without-units" / name}).beams
        for name in ("loads.csv", "compare.csv")
    )
    assert (bare.status, bare.codes[0], bare.utilisation) == ("REVIEW", "unit_unstated", approx(0.09, abs=0.01))
    assert (stated.status, stated.utilisation) == ("FAIL", approx(1.33, abs=0.01))
    for unit, codes in (("", ["unit_unstated"]), (" kN/m", [])):
        properties = {"BeamVoid_Input": {"DeadLoad": f"3{unit}", "ImposedLoad": f"3{unit}"}}
        assert lone(properties=properties, settings={"units": "us"}).beams[0].codes == codes


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("beam,G,Q\nB,3,3", None),
        ("beam,G,Q\nB,-3,-3", "row_in_doubt"),
        ("beam,G,Q,,note\nB,3,3,40,snow", "row_in_doubt"),
        ("B,40,40\nbeam,G,Q\nB,3,3", "unread_rows"),
        ("Revision,2\nbeam,G,Q\nB,3,3", None),
        ("beam,case,kind,value,position,starts at\nB,ULS,point,9,2,the lift", "table_direction"),
    ],
)
def test_what_a_table_holds_and_is_not_read_stops_a_pass(tmp_path, text, code):
    (tmp_path / "loads.csv").write_text(text)
    (beam,) = lone(loads=tmp_path / "loads.csv").beams
    assert (beam.status, beam.codes) == (("REVIEW", [code]) if code else ("PASS", []))


def test_a_sheet_that_names_a_beam_under_no_header_shuts_the_gate(tmp_path):
    path = write_xlsx({"A": [["beam", "G", "Q"], ["B", 3, 3]], "More": [["B", 40, 40]]}, tmp_path / "a.xlsx")
    assert [cause.code for cause in lone(loads=path).untested] == ["unread_rows"]
    assert lone(loads=path, settings={"gate": {"allow": "unread_rows"}}).beams[0].status == "PASS"


def test_a_source_that_is_overruled_may_still_contradict_the_table(tmp_path):
    forces = exported(tmp_path, {"ULS": 30})
    light, alike = (lone(loads=[{"beam": "B", "G": g, "Q": g}], forces=forces).beams[0] for g in (3, 9))
    assert (light.status, alike.status) == ("REVIEW", "PASS")
    assert "240 kN that the analysis gives" in light.reasons[0]


def test_a_member_that_runs_beside_a_beam_with_none_may_be_its_own(tmp_path):
    settings = {"loads": {"assume_utilisation": 0.3}, "forces": {"shift_mm": [0, 0, 0]}}
    for aside, astray in ((600, True), (3000, False)):
        found = lone(
            start=(0, aside, 0), end=(8000, aside, 0), forces=exported(tmp_path, {"ULS": 30}), settings=settings
        )
        assert ("forces_astray" in {doubt.code for doubt in found.beams[0].result.given.doubts}) == astray


@pytest.mark.parametrize(
    ("dropped", "status"), [(("FY", "MX", "MZ"), "PASS"), (("FX", "FY", "MZ"), "PASS"), (("FX",), "REVIEW")]
)
def test_forces_that_are_missing_are_not_taken_as_zero_unless_the_analysis_is_planar(tmp_path, dropped, status):
    def tables(members):
        found = robot_tables(members)
        kept = [i for i, heading in enumerate(found["Forces"][0]) if not heading.startswith(dropped)]
        return found | {"Forces": [[row[i] for i in kept] for row in found["Forces"]]}

    path = exported(tmp_path, {"ULS": 10}, tables=tables)
    assert lone(forces=path, settings={"forces": {"ultimate": 1}}).beams[0].status == status
