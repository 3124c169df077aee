"""Forces and loads in valid SAF and IFC files, read as the documentation of those formats has them."""

import pytest
from analysed import DEAD, END, LIVE, START, Analysed
from beamvoid.checks import InputError, Opening
from beamvoid.plugin import check_model
from beamvoid.plugin.inputs.forces.reading import analyses, read_forces
from force_exports import etabs_tables, robot_tables, saf_tables, simple, write_csv, write_xlsx
from framed import BRACED, HELD, Framed
from outside import ROOT
from pytest import approx
from with_forces import WithForces

CASES = ROOT / "tests" / "cases" / "loads"
BASIS = BRACED | HELD | {"slab": {"enabled": False}, "remedies": {"enabled": False}}
ULS, BY_CODE = "ULS (Ultimate Limit State)", "According national standard"


def checked(case, *forces, model="model.ifc"):
    (beam,) = check_model(CASES / case / model, forces=[CASES / case / name for name in forces], settings=BASIS).beams
    return beam


@pytest.mark.parametrize(
    ("case", "forces", "utilisation"),
    [
        ("saf-multiplier", ["forces.xlsx"], 1.55),
        ("saf-multiplier", ["no-type.xlsx"], 1.55),
        ("saf-accidental-only", ["forces.xlsx"], 1.39),
        ("input-set-twice", [], 2.74),
        ("equidistant-results", [], 2.71),
        ("node-local-axes", [], 1.09),
    ],
)
def test_a_valid_file_fails_its_beam(case, forces, utilisation):
    beam = checked(case, *forces)
    assert (beam.status, beam.utilisation) == ("FAIL", approx(utilisation, abs=0.01))
    assert ("input_property" in beam.codes) == (case == "input-set-twice")


def test_a_line_load_with_no_unit_of_its_own_is_read_in_the_models_and_doubted():
    beam, declared = (checked("line-load-unit", model=name) for name in ("model.ifc", "compare.ifc"))
    assert (beam.status, beam.codes[0], declared.status) == ("REVIEW", "analysis_unit", "FAIL")
    assert (beam.utilisation, declared.utilisation) == approx((2.90, 2.90), abs=0.01)


def test_a_saf_table_goes_on_to_the_right():
    assert checked("saf-table-continues", "forces.xlsx").result.max_moment == approx(560e6)


def test_a_stray_quote_is_refused_with_its_row():
    with pytest.raises(InputError, match=r"forces.csv row \d+: a quotation mark"):
        checked("stray-quote", "forces.csv", "geometry.csv")


def beam():
    return Analysed(Opening.circle(2000, 150))


def saf(folder, *combinations, loads=None, types=(), relation="Standard", **columns):
    """Dead is 10 kN/m and Live 6. A combination is its category, standard and type, then its factor on each case."""
    loads = {"Dead": 10, "Live": 6} | (loads or {})
    cases = dict.fromkeys(loads, "Variable") | {"Dead": "Permanent"}
    tables = saf_tables([simple("M", START, END, loads)], cases=cases)
    tables["StructuralLoadGroup"] = [["Name", "Relation"], ["Variable", relation]]
    tables["StructuralLoadCase"] = [["Name", "Action type", "Load group", "Load type"]]
    tables["StructuralLoadCase"] += [[name, kind, kind, dict(types).get(name, "")] for name, kind in cases.items()]
    headings = [f"{word} {n}" for n in (1, 2, 3) for word in ("Load case name", "Load factor", "Multiplier")]
    tables["StructuralLoadCombination"] = [["Name", "Category", "National standard", "Type", *headings]]
    for n, (*kind, factors) in enumerate(combinations):
        terms = [cell for name, factor in factors.items() for cell in (name, factor, 1)]
        tables["StructuralLoadCombination"].append([f"C{n}", *kind, *terms])
    for row, more in zip(tables["StructuralCurveMember"], (columns, columns.values()), strict=True):
        row += more
    return WithForces(beam(), write_xlsx(tables, folder / "a.xlsx"))


def line_load(run, case="ULS"):
    """The heaviest, from the reactions."""
    return max(load.stations[0][1] for load in run.beams["B"].loads if load.case.startswith(case)) / 4000


@pytest.mark.parametrize(
    ("how", "relation", "wanted"),
    [("Linear", "Standard", 20 + 12 - 4), ("Envelope", "Standard", 20 + 12), ("", "Exclusive", 20 + 12)],
)
def test_only_a_linear_combination_is_sure_to_have_every_case(tmp_path, how, relation, wanted):
    run = saf(tmp_path, (ULS, "", how, {"Dead": 2, "Live": 2, "Up": 2}), loads={"Up": -2}, relation=relation)
    assert (line_load(run), run.codes("B")) == (approx(wanted), set())


@pytest.mark.parametrize(("relation", "wanted"), [("Standard", 13.5 + 9 + 3 + 3), ("Exclusive", 13.5 + 9)])
def test_the_group_says_whether_winds_act_together(tmp_path, relation, wanted):
    """The floor may be for storage, whose whole load goes with a leading wind."""
    run = saf(tmp_path, loads={"A": 2, "B": -2}, types={"A": "Wind", "B": "Wind"}, relation=relation)
    assert line_load(run) == approx(wanted)


@pytest.mark.parametrize(
    "combination",
    [(ULS, "", "Linear", {"Dead": "", "Live": ""}), (BY_CODE, "EN-ULS (STR/GEO) Set C", "", {"Dead": 1, "Live": 1})],
)
def test_a_combination_with_no_factors_takes_ours(tmp_path, combination):
    assert line_load(saf(tmp_path, combination)) == approx(13.5 + 9)


def test_terms_whose_headings_repeat_are_all_read(tmp_path):
    tables = saf_tables([simple("M", START, END, {"Dead": 10, "Live": 6})])
    tables["StructuralLoadCombination"] = [
        ["Name", "Category", "Type", *["Load factor #", "Multiplier #", "Load case name #"] * 2],
        ["C", ULS, "Linear", 2, 1, "Dead", 3, 1, "Live"],
    ]
    assert line_load(WithForces(beam(), write_xlsx(tables, tmp_path / "a.xlsx"))) == approx(20 + 18)


def test_among_decimal_commas_a_point_parts_thousands(tmp_path):
    lines = ["Bar/Point (m)/Case;FX (kN);FZ (kN);MY (kNm)", "1/0,0/1;0,00;625,50;0", "1/4,0/1;0,00;0,00;1.251"]
    (tmp_path / "a.csv").write_text("\n".join(lines), encoding="utf-8")
    assert read_forces(tmp_path / "a.csv").export.results[0].forces[1, 1] == approx(1251e6)


def test_a_frequent_combination_does_not_stand_for_the_characteristic_one(tmp_path):
    tables = saf_tables([simple("M", START, END, {"ULS": 22.5, "SLS": 13})])
    tables["StructuralLoadCombination"][0].append("National standard")
    tables["StructuralLoadCombination"][2][1:] = BY_CODE, "", "EN-SLS Frequent"
    run = WithForces(beam(), write_xlsx(tables, tmp_path / "a.xlsx"))
    assert [load.case for load in run.beams["B"].loads] == ["ULS"]


@pytest.mark.parametrize(
    ("combinations", "more", "words"),
    [
        ([(ULS, "", "Nonlinear", {"Dead": 1.35, "Live": 1.5})], {}, "nonlinear"),
        ([(ULS, "", "Linear", {"Dead": 1.35})], {}, '"Live": this load is in no combination'),
        ([(ULS, "", "Linear", {"Dead": 1.35, "Live": 1.5, "Plant": 1.5})], {}, 'the load case "Plant"'),
        ([], {"types": {"Live": "Moving"}}, "in no combination"),
        ([], {"Behaviour in analysis": "Axial force only"}, "axial force only"),
        ([], {"Type": "CompositeBeamRib"}, "rib"),
        ([], {"Arbitrary definition": "AD1"}, "haunched"),
    ],
)
def test_what_a_saf_file_says_and_is_not_followed_is_a_doubt(tmp_path, combinations, more, words):
    found = saf(tmp_path, *combinations, **more).checked["B"]
    assert (found.status, words in " ".join(found.reasons)) == ("REVIEW", True)


def test_a_term_with_no_factor_is_refused(tmp_path):
    tables = etabs_tables([simple("M", START, END, {"Dead": 10})])
    tables["Load Combination Definitions"] = [["Name", "Type", "Load Name", "SF"], ["C", "Linear Add", "Dead", ""]]
    with pytest.raises(InputError, match='the factor on "Dead" is empty'):
        read_forces(write_csv(tables, tmp_path / "a.csv"))


def test_a_row_of_dashes_and_a_total_are_no_forces(tmp_path):
    tables = robot_tables([simple("M", START, END, {"Dead": 10}, 5)])
    headings, *rows = tables["Forces"]
    tables["Forces"] = [headings, ["", *"------"], *rows, ["Total", 0, 0, 0, 0, 200, 0]]
    assert len(analyses([read_forces(write_csv(tables, tmp_path / "a.csv", ";"))])[0].rows.x) == 5


@pytest.mark.parametrize("gap", [[], [[]]])
def test_a_note_that_fills_several_cells_does_not_end_a_table(tmp_path, gap):
    tables = robot_tables([simple("M", START, END, {"Dead": 10}, 5)])
    tables["Forces"][3:3] = [["Checked", "see sheet 2", "revised"], *gap]
    tables["Forces"] += [["Node/Case", "FX (kN)", "FZ (kN)"], ["1/ 1", 0, 40]]
    assert len(analyses([read_forces(write_csv(tables, tmp_path / "a.csv", ";"))])[0].rows.x) == 5


def combined(model, case, factor):
    group = model.rooted("IfcStructuralLoadGroup", "C", "$,.LOAD_COMBINATION.,.NOTDEFINED.,.NOTDEFINED.,1.,'ULS'")
    model.rooted("IfcRelAssignsToGroupByFactor", None, f"({case}),$,{group},{factor}")


def skewed_support(model, line):
    """It is fixed about its own X alone, which lies across the beam."""
    held = model.out.add(f"IFCBOUNDARYNODECONDITION($,{'IFCBOOLEAN(.T.),' * 4}IFCBOOLEAN(.F.),IFCBOOLEAN(.F.))")
    up, across = model.out.direction((0, 0, 1)), model.out.direction((0, 1, 0))
    axes = model.out.add(f"IFCAXIS2PLACEMENT3D({model.out.point(START)},{up},{across})")
    node = model.rooted("IfcStructuralPointConnection", None, f"$,$,{model.topology(START)},{held},{axes}")
    model.rooted("IfcRelConnectsStructuralMember", None, f"{line},{node},$,$,$,$")


@pytest.mark.parametrize(
    ("add", "words"),
    [
        (lambda m, line: combined(m, m.act(line, m.udl(500), LIVE), 1.5), None),
        (lambda m, line: combined(m, m.act(line, m.udl(500), LIVE), 2.5), "takes 2.5 times"),
        (lambda m, line: m.act(line, m.udl(500), of="LOAD_COMBINATION"), "directly in a combination"),
        (lambda m, line: m.act(m.node((3000, 0, 4000)), m.force(5e4), shape=None), "connected to no member"),
        (lambda m, line: m.act(m.node((3000, 5000, 4000)), m.force(5e4), shape=None), None),
        (lambda m, line: m.act(m.line((3000, 0, 4000), (3000, 0, 7000)), m.udl(5e3)), "whose loads are not read"),
        (skewed_support, "carry moment"),
    ],
)
def test_what_an_analysis_model_says_and_is_not_followed_is_a_doubt(add, words):
    model = beam()
    model.act(line := model.line(), model.udl(9500))
    add(model, line)
    doubts = Framed(model, BRACED).doubts("B")
    assert words in doubts if words else doubts == ""


def test_kilonewtons_in_a_model_that_declares_no_unit_of_force_are_a_doubt():
    model = beam()
    model.act(model.line(), model.udl(65))
    assert "next to nothing" in Framed(model, BRACED).doubts("B")


def test_results_that_cannot_be_used_are_a_doubt_and_deflections_are_passed_over():
    def run(places, deflected=False):
        model = beam()
        case = model.act(line := model.line(), model.udl(10e3), DEAD)
        model.result(line, case, [(x, 10e3 * (4 - x), 5e3 * x * (8 - x)) for x in places])
        if deflected:
            drops = model.spread([model.out.add("IFCSTRUCTURALLOADSINGLEDISPLACEMENT($,0.,0.,0.,$,$,$)")] * 2, [0, 8])
            result = model.rooted("IfcStructuralCurveReaction", None, f"$,$,$,{drops},.LOCAL_COORDS.,.DISCRETE.")
            model.rooted("IfcRelConnectsStructuralActivity", None, f"{line},{result}")
        return WithForces(model).checked["B"]

    assert (run(range(9), deflected=True).load_source, run(range(9)).status) == ("forces", "PASS")
    assert "which are not its ends" in run((2, 4)).reasons[0]
