"""The amber beams under the questions that would settle them, and the settings file that asks those."""

import re
import tomllib
from dataclasses import replace

import pytest
from beamvoid.checks import InputError, Opening, Section, Status
from beamvoid.checks.judging.codes import PROPPING
from beamvoid.checks.model.cause import CODES, Answer, Question
from beamvoid.plugin import check_model, to_dict
from beamvoid.plugin.inputs.settings.reading import read_settings
from beamvoid.plugin.reports.starter import starter_settings
from framed import BRACED
from ifc_builder import Model
from outside import ROOT
from pasting import answered
from running import beamvoid

UB = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
SMALL, LARGE = Opening.circle(2700, 150), Opening.rectangle(2700, 500, 240)
SLAB = {"depth_mm": 130, "deck_height_mm": 60, "fck": 30, "stud_spacing_mm": 150, "beam_spacing_mm": 3000}
SLAB |= {"stud_resistance_kn": 70}
BARE = BRACED | {"slab": {"enabled": False}}


def row(*openings, names="ABCDEF", storey="Level 2", length=8000):
    """Simple beams, each on its own columns."""
    model = Model()
    level = model.storey(storey, 4000)
    for i, opening in enumerate(openings):
        model.beam((0, 3000 * i, 3770), (length, 3000 * i, 3770), UB, [opening], name=names[i], storey=level)
        for x in (-229, length + 229):
            model.column((x, 3000 * i, 0), (x, 3000 * i, 4000), UB)
    return model


def names(beams):
    return "".join(beam.name for beam in beams)


def test_with_no_settings_one_number_passes_the_beams_that_it_says(tmp_path):
    model = row(SMALL, LARGE, SMALL).open()
    results = check_model(model)
    (question,) = results.questions
    utilisation, floor = question.answers
    assert (question.code, names(question.beams), utilisation.passes) == ("no_loads", "ABC", 2)
    after = check_model(model, settings=answered(starter_settings(results), question, utilisation, tmp_path))
    assert [(beam.status == "PASS", beam.load_source) for beam in after.beams] == [
        (True, "assumed"),
        (False, "assumed"),
        (True, "assumed"),
    ]
    given = to_dict(results)["questions"][0]["answers"][1]
    assert given["settings"] == {"loads": {"dead_kn_m2": None, "imposed_kn_m2": None}}
    assert tomllib.loads(given["toml"]) == {"loads": {}}
    with pytest.raises(InputError, match="Give the key a value"):
        read_settings(answered(starter_settings(results), question, floor, tmp_path, ""))


def test_a_hole_too_weak_for_the_stated_utilisation_is_offered_a_lower_one(tmp_path):
    frame = row(SMALL, Opening.circle(900, 310), names=["BEAM", "BEAM"])
    frame.beam((1800, 0, 3770), (1800, 3000, 3770), UB)
    model = frame.open()
    results = check_model(model, settings=BARE | {"loads": {"assume_utilisation": 0.75}})
    (question,) = results.questions
    assert question.beams == results.beams[1:2]
    after = check_model(model, settings=answered(starter_settings(results), question, question.answers[-1], tmp_path))
    assert [beam.status for beam in after.beams[:2]] == ["PASS", "PASS"]
    assert [beam.result.given.assume_utilisation < 0.75 for beam in after.beams[:2]] == [False, True]


@pytest.mark.parametrize(("loads", "scope"), [((20, 20), "slab"), ((20, 3), "beams")])
def test_either_answer_about_propping_settles_its_beams_and_touches_no_other(tmp_path, loads, scope):
    model = row(Opening.circle(5500, 150), Opening.circle(5500, 150), length=11_000).open()
    table = [{"beam": name, "G": load, "Q": 4} for name, load in zip("AB", loads, strict=True)]
    results = check_model(model, loads=table, settings=BRACED | {"slab": SLAB})
    (question,) = [question for question in results.questions if question.code == "propping"]
    assert list(question.beams) == [beam for beam in results.beams if beam.status is Status.REVIEW]
    (record,) = [record for record in to_dict(results)["questions"] if record["code"] == "propping"]
    assert [list(answer["settings"]) for answer in record["answers"]] == [[scope]] * 2
    text, outcomes = starter_settings(results), []
    for answer in question.answers:
        after = check_model(model, loads=table, settings=answered(text, question, answer, tmp_path))
        outcomes.append({after.beam(beam.global_id).status for beam in question.beams})
    assert outcomes == [{"PASS"}, {"FAIL"}]


@pytest.mark.parametrize(
    ("case", "code"),
    [("two-way-slab", "span_direction"), ("through-a-primary", "continuity"), ("no-slab-to-hold-it", "restraint")],
)
def test_each_answer_about_the_framing_settles_its_beams(tmp_path, case, code):
    model = ROOT / "tests" / "cases" / "frames" / case / "model.ifc"
    settings = tomllib.loads(model.with_name("beamvoid.toml").read_text()) | BRACED | {"remedies": {"enabled": False}}
    settings["slab"] = {"enabled": False}
    settings["loads"] = settings.get("loads", {}) | {"crane": "none"}  # One of these beams is named as a runway.
    loads = next(model.parent.glob("loads.csv"), None)
    results = check_model(model, loads=loads, settings=settings)
    (question,) = [question for question in results.questions if question.code == code]
    text, outcomes = starter_settings(results), set()
    for answer in question.answers:
        after = check_model(model, loads=loads, settings=answered(text, question, answer, tmp_path))
        assert after.complete
        outcomes |= {after.beam(beam.global_id).status for beam in question.beams}
    assert outcomes == {"PASS", "FAIL"}


def doubting(results, *doubts):
    """The same beams, amber for some causes each."""
    beams = [
        replace(b, status=Status.REVIEW, causes=own, result=replace(b.result, status=Status.REVIEW, causes=own))
        for b, own in zip(results.beams, doubts, strict=True)
    ]
    return replace(results, beams=tuple(beams))


def test_like_questions_are_merged_and_a_beam_with_two_is_settled_by_neither():
    ways = tuple(Answer(f"it spans at {way}", (("loads.span_direction_deg", way),)) for way in (0, 90))
    first, second = (Question(PROPPING, "Unsure.", ways, storey=s, ask=f"Which way does {s} span?") for s in "XY")
    weighed = (Answer("you know it", (("weights.total_kn", None),)),)
    tank = Question(PROPPING, "A tank stands on it.", weighed, match="Tank").cause()
    caution = CODES["stated_doubt"]("Look.")
    base = check_model(row(*[SMALL] * 5).open(), loads=[{"beam": "*", "G": 3, "Q": 3}])
    results = doubting(base, *[(first.cause(),)] * 2, (second.cause(),), (first.cause(), tank), (tank, caution))
    span, weight = [question for question in results.questions if question.code == "propping"]
    assert (span.text, names(span.beams), names(span.others)) == ("Which way does X span? Likewise for Y.", "ABC", "D")
    assert (names(weight.beams), names(weight.others)) == ("", "DE")
    spans, weights = [q["answers"][-1]["settings"] for q in to_dict(results)["questions"] if q["code"] == "propping"]
    assert spans == {"beams": [{"storey": ["X", "Y"], "loads": {"span_direction_deg": 90}}]}
    assert weights == {"weights": [{"match": ["Tank"], "total_kn": None}]}
    assert names(results.questions[0].beams) == "ABCD"


@pytest.mark.parametrize("storey", ['Level "2" \\ [[beams]]\nx = 1', "Ebene 1 – OG \u202e梁\x7f"])
def test_the_file_reads_back_as_the_settings_of_its_run_and_names_each_storey(tmp_path, storey):
    flats = {"width_mm": 80, "thickness_mm": 10}
    settings = {
        "steel": {"grade": "S275"},
        "project": {"name": 'Block "A"'},
        "beams": [{"match": "B", "stiffeners": [flats]}],
    }
    model = row(SMALL, SMALL, storey=storey).open()
    results = check_model(model, settings=settings)
    text, path = starter_settings(results), tmp_path / "beamvoid.toml"
    path.write_text(text, encoding="utf-8")
    assert read_settings(path).digest == results._settings.digest
    path.write_text(re.sub(r"(?m)^# (?=\[\[beams]]|storey)", "", text), encoding="utf-8")
    assert check_model(model, settings=path).complete
    assert read_settings(path).beams[1].storey == (storey,)


def test_the_console_asks_and_says_up_to_what_the_openings_are_safe(tmp_path):
    path = row(SMALL, LARGE).write(tmp_path / "model.ifc")
    out = " ".join(beamvoid("check", path).out.split())
    assert out.startswith("For the engineer REVIEW Answer this: What do the beams carry? 2 beams wait on it")
    assert "(enough for 1): [loads] assume_utilisation = 0.75" in out
    assert all(f"used up to {int(beam.strength_kept * 100)} %" in out for beam in check_model(path).beams)
