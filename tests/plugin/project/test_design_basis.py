"""Small models whose verdict hangs on something that they do not say, and the answers that settle it."""

import tomllib
from functools import cache

import pytest
from beamvoid.checks import Opening, Status
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.model.premise import Topic
from beamvoid.plugin import check_model, to_dict
from beamvoid.plugin.reports.starter import starter_settings
from framed import BRACED, FLOOR, HELD, add_bay
from ifc_builder import Model
from outside import ROOT
from pasting import answered
from pytest import approx
from running import SAMPLES, beamvoid

CASES = ROOT / "tests" / "cases" / "basis"
QUICK = {"remedies": {"enabled": False}}
BARE = {"slab": {"enabled": False}}
STATED = {"loads": {"assume_utilisation": 0.75}}


def inputs(case):
    folder = CASES / case
    return {"loads": next(folder.glob("loads.csv"), None), "services": list(folder.glob("services.ifc"))}


def checked(case, forces=(), table=None, **tables):
    """Each of `tables` takes the place of the one in the case's own settings."""
    path = CASES / case / "beamvoid.toml"
    settings = (tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}) | QUICK | tables
    given = inputs(case) | ({"loads": table} if table else {})
    return check_model(CASES / case / "model.ifc", forces=forces, settings=settings, **given)


as_given = cache(checked)


def left_open(beam):
    return {premise.name for premise in beam.premises if premise.basis == "open"}


def premise(beam, topic):
    return next(premise for premise in beam.premises if premise.name == topic)


def test_a_beam_with_nothing_on_it_is_not_taken_as_held():
    beam = checked("no-slab-is-held", **BRACED).beam("T1")
    assert (beam.result.status, left_open(beam)) == ("REVIEW", {"restraint"})
    assert beam.utilisation == approx(3.09, abs=0.02)
    held, free = (
        checked("no-slab-is-held", **BRACED, restraint={"top": top}).beam("T1") for top in ("continuous", "none")
    )
    assert (held.result.status, held.utilisation) == ("PASS", approx(0.78, abs=0.01))
    assert (free.status, free.utilisation) == ("FAIL", approx(3.09, abs=0.02))
    assert premise(held, "restraint").basis == "stated"


def test_a_material_that_is_not_known_does_not_get_the_default_grade():
    known = as_given("named-material-gets-default").beam("S1")
    assert (known.status, known.utilisation) == ("FAIL", approx(1.50, abs=0.01))
    beam = check_model(of_an_unknown_material(), loads=LIGHT, settings={"steel": {"grade": "S355"}, **HELD}).beams[0]
    assert (beam.status != "PASS", "unknown_material" in beam.codes, left_open(beam)) == (True, True, {"steel"})
    weak, strong = (
        checked("named-material-gets-default", materials=[{"match": "SS400", "fy": fy}]).beam("S1") for fy in (245, 355)
    )
    assert (weak.status, weak.utilisation, left_open(weak)) == ("FAIL", approx(1.50, abs=0.01), set())
    assert (strong.status, strong.utilisation) == ("PASS", approx(0.92, abs=0.01))


def test_a_stated_utilisation_that_rules_out_buckling_says_so_and_no_more():
    beam = as_given("utilisation-covers-buckling").beam("S1")
    (reason,) = beam.reasons
    assert (beam.status, "buckling included" in reason, "fails" in reason) == ("PASS", True, False)
    assert premise(beam, "restraint").basis == "bounded"
    loads = {"dead_kn_m2": 1.0, "imposed_kn_m2": 5.0}
    assert left_open(checked("utilisation-covers-buckling", loads=loads).beam("S1")) == {"restraint"}


def test_it_does_not_rule_out_buckling_that_is_stated():
    assert checked("utilisation-covers-buckling", restraint={"top": "none"}).beam("S1").status == "FAIL"


def test_a_stated_utilisation_says_nothing_of_deflection():
    case = "utilisation-skips-deflection"
    beam = checked(case, **BARE).beam("S1")
    assert (beam.status, left_open(beam)) == ("REVIEW", {"stiffness"})
    truth = checked(case, **BARE, loads={"dead_kn_m2": 3.0, "imposed_kn_m2": 2.2}).beam("S1")
    assert (truth.status, truth.governing, truth.utilisation) == ("FAIL", "deflection", approx(1.09, abs=0.01))
    tight, easy = (checked(case, **BARE, deflection={"assume_utilisation": share}).beam("S1") for share in (0.99, 0.8))
    assert (tight.status, easy.status, premise(easy, "stiffness").basis) == ("REVIEW", "PASS", "stated")


def test_a_row_that_matches_no_beam_lets_nothing_be_cut(tmp_path):
    case, folder = "unmatched-row-is-cut", CASES / "unmatched-row-is-cut"
    beam = as_given(case).beam("S1")
    assert (beam.result.status, "unmatched_row" in beam.codes, left_open(beam)) == ("REVIEW", True, {"loads"})
    files = "--loads", folder / "loads.csv", "--services", folder / "services.ifc", "-o", tmp_path / "cut.ifc"
    assert (beamvoid("apply", folder / "model.ifc", *files).status, (tmp_path / "cut.ifc").exists()) == (2, False)
    truth = checked(case, table=[{"beam": "S1", "G": 12, "Q": 22.5}]).beam("S1")
    assert (truth.status, truth.utilisation) == ("FAIL", approx(1.57, abs=0.01))
    assert checked(case, gate={"allow": ["unmatched_row"]}).beam("S1").result.status == "PASS"


@pytest.mark.parametrize(("name", "as_bare", "in_truth"), [("S1", 0.90, 1.30), ("S2", 0.92, 1.39)])
def test_a_stated_utilisation_allows_for_a_floor_that_may_be_composite(name, as_bare, in_truth):
    beam = as_given("composite-as-bare").beam(name)
    assert (beam.status, "floor_action" in beam.codes, "slab" in left_open(beam)) == ("REVIEW", True, True)
    assert beam.utilisation >= in_truth
    slab = {"depth_mm": 130, "deck_height_mm": 60, "fck": 30, "stud_spacing_mm": 300, "studs_per_row": 2}
    slab |= {"stud_height_mm": 105, "propped": True}
    truth = checked("composite-as-bare", slab=slab, loads={"dead_kn_m2": 4, "imposed_kn_m2": 4.7}).beam(name)
    assert (truth.status, truth.utilisation) == ("FAIL", approx(in_truth, abs=0.01))
    assert checked("composite-as-bare", slab=slab).beam(name).status != "PASS"
    bare = checked("composite-as-bare", **BARE, deflection={"assume_utilisation": 0.75}).beam(name)
    assert (bare.status, bare.utilisation) == ("PASS", approx(as_bare, abs=0.01))


def test_a_stated_utilisation_cannot_overrule_loads_that_contradict_it():
    beams = checked("utilisation-against-loads", **BRACED).beams
    assert [(beam.status, "utilisation_contradicted" in beam.codes) for beam in beams] == [("REVIEW", True)] * 4
    light = {"dead_kn_m2": 3, "imposed_kn_m2": 3, "assume_utilisation": 0.75}
    assert [beam.status for beam in checked("utilisation-against-loads", **BRACED, loads=light).beams] == ["PASS"] * 4


def test_a_frame_is_not_taken_as_braced():
    beam = as_given("unbraced-frame").beam("S0-1")
    assert (beam.status, beam.codes, left_open(beam)) == ("REVIEW", ["sway"], {"loads"})
    braced = checked("unbraced-frame", **BRACED).beam("S0-1")
    assert (braced.status, braced.utilisation) == ("PASS", approx(0.40, abs=0.01))
    swaying = {"frame": {"sway": "moment_frames"}}
    assert checked("unbraced-frame", **swaying).beam("S0-1").codes == ["moment_frame"]
    truth = checked("unbraced-frame", CASES / "unbraced-frame" / "true-forces.csv", **swaying).beam("S0-1")
    assert (truth.status, truth.utilisation) == ("FAIL", approx(1.31, abs=0.01))
    assert truth.result.max_moment == approx(446e6, rel=0.01)


def test_a_reason_names_the_supports_on_both_sides():
    beam = checked("contradictory-reason").beam("B1")
    (fails, holds), *_ = (reason.split(", but not if ") for reason in beam.reasons if "supported at" in reason)
    first, second = (side.partition("supported at ")[2].rstrip(".") for side in (fails, holds))
    assert (beam.status, bool(first), bool(second), first == second) == ("REVIEW", True, True, False)


@pytest.mark.parametrize("case", sorted(path.parent.name for path in CASES.glob("*/model.ifc")))
def test_every_verdict_has_each_premise_and_none_is_open_under_a_pass(case):
    results = as_given(case)
    judged = [pair for pair in zip(results.beams, to_dict(results)["beams"], strict=True) if pair[0].openings]
    assert judged
    for beam, record in judged:
        assert [premise.name for premise in beam.premises] == list(Topic)
        assert all(premise.text for premise in beam.premises)
        assert [one["basis"] for one in record["premises"]] == [premise.basis for premise in beam.premises]
        assert beam.status is Status.FAIL or (beam.status is Status.PASS) == (not left_open(beam))


def test_a_beam_that_was_not_checked_has_every_premise_open():
    results = check_model(SAMPLES / "office" / "office.ifc")
    assert left_open(results.beam("J3")) == set(Topic)
    passing = [beam for beam in results.beams if beam.status is Status.PASS]
    assert {(len(beam.premises), len(left_open(beam))) for beam in passing} == {(9, 0)}


def bay(**how):
    return add_bay(Model(), **how).open()


def of_an_unknown_material():
    model = Model()
    for y, material in ((0, "E250"), (3000, "S355")):
        ends = (0, y, 0), (6000, y, 0)
        model.beam(*ends, find_section("457x191x74"), [Opening.circle(2000, 200)], material=material)
    return model.open()


def of_case(case, **tables):
    return CASES / case / "model.ifc", inputs(case)["loads"], tables


LIGHT = [{"beam": "*", "G": 5, "Q": 5}]
ASKED = {
    # The model, its table and its settings; what fills in a blank; and the statuses under each answer.
    "sway": (lambda: (bay(), None, {"loads": FLOOR["loads"]}), "", ["PASS", "REVIEW"]),
    "restraint": (lambda: (bay(slab=False), None, FLOOR), "", ["PASS", "FAIL"]),
    "unknown_material": (lambda: (of_an_unknown_material(), LIGHT, HELD), "245", ["PASS"]),
    "floor_action": (lambda: of_case("composite-as-bare", **STATED), "", ["PASS"]),
    "caution_deflection": (lambda: of_case("utilisation-skips-deflection", **STATED, **BARE), "0.8", ["PASS"]),
}


@pytest.mark.parametrize("code", ASKED)
def test_the_lines_that_a_question_offers_settle_it(code, tmp_path):
    make, value, statuses = ASKED[code]
    model, loads, settings = make()
    results = check_model(model, loads=loads, settings=QUICK | settings)
    (question,) = [question for question in results.questions if question.code == code]
    for answer, status in zip(question.answers, statuses, strict=False):
        path = answered(starter_settings(results), question, answer, tmp_path, value)
        after = check_model(model, loads=loads, settings=path)
        assert {after.beam(beam.global_id).status for beam in question.beams} == {status}
        assert not [beam for beam in after.beams if code in beam.codes]
        assert after.complete


@pytest.mark.parametrize("settings", [{}, BARE])
def test_a_utilisation_is_said_to_be_enough_for_as_many_as_then_pass(settings, tmp_path):
    """Without a slab to act with, the cellular beams are strong enough, but their deflection is in doubt."""
    model = SAMPLES / "office" / "office.ifc"
    results = check_model(model, settings=QUICK | settings)
    (question,) = [question for question in results.questions if question.code == "no_loads"]
    answer = question.answers[0]
    after = check_model(model, settings=answered(starter_settings(results), question, answer, tmp_path))
    assert after.counts[Status.PASS] == answer.passes > 0
