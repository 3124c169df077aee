"""Ordinary frames that a guess would flatter. The true moments are by statics, in kNm."""

import tomllib
from dataclasses import replace

import pytest
from beamvoid.checks import check_beams
from beamvoid.checks.model.opening import Opening
from beamvoid.plugin import check_model
from framed import BRACED, FLOOR, SECONDARY, Framed, add_bay
from ifc_builder import Model, frame_between
from outside import ROOT, shared
from pytest import approx

CASES = ROOT / "tests" / "cases" / "frames"
BARE = {"slab": {"enabled": False}}


def checked(case, name, **loads):
    table = CASES / case / "loads.csv"
    path = CASES / case / "beamvoid.toml"
    own = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    settings = BARE | (BRACED | {"loads": loads} if loads else own)
    return check_model(CASES / case / "model.ifc", loads=table if table.exists() else None, settings=settings).beam(
        name
    )


def each_reading(beam):
    given = beam.result.given
    return check_beams([replace(one, openings=given.openings, readings=()) for one in (given, *given.readings)])


@pytest.mark.parametrize(
    ("case", "name", "status", "code", "moment"),
    [
        ("planks", "W", "FAIL", "solid_fails", 146),
        ("back-span", "Back0", "REVIEW", "back_span", 144),
        ("floor-step", "M", "REVIEW", "span_direction", 443),
        ("light-neighbour", "S", "REVIEW", "light_member", 184),
    ],
)
def test_the_worst_reading_is_the_true_one(case, name, status, code, moment):
    beam = checked(case, name)
    assert (beam.status, beam.causes[0].code) == (status, code)
    assert beam.result.max_moment / 1e6 == approx(moment, rel=0.01)


@pytest.mark.parametrize(("case", "moment"), [("wall-on-slab-edge", 251), ("stair", 120)])
def test_the_true_weight_lies_between_the_lightest_and_heaviest_readings(case, moment):
    beam = checked(case, "S")
    moments = [result.max_moment / 1e6 for result in each_reading(beam)]
    assert beam.status == "FAIL"
    assert min(moments) <= moment <= max(moments)


def test_a_slab_may_span_both_ways():
    assert checked("two-way-slab", "W").status == "REVIEW"
    stated = checked("two-way-slab", "W", dead_kn_m2=5, imposed_kn_m2=3, span="two_way")
    assert (stated.status, stated.result.max_moment / 1e6) == ("FAIL", approx(103, rel=0.02))


@pytest.mark.parametrize(
    ("case", "name", "code", "utilisation"),
    [
        ("through-a-primary", "J3000", "continuity", 1.43),
        ("plywood-deck", "J3000", "composite_action", None),
        ("no-slab-to-hold-it", "Runway", "restraint", None),
        ("unsupported-segments", "G0_1", "support_missed", None),
        ("hanger", "S", "unweighed_load", None),
        ("heavy-slab", "S", "slab_outweighs", None),
        ("no-imposed-load", "S", "floor_load_unset", None),
        ("table-drops-the-floor", "S", "loads_incomplete", None),
    ],
)
def test_what_the_model_leaves_open_is_amber_and_says_why(case, name, code, utilisation):
    beam = checked(case, name)
    assert beam.status == "REVIEW"
    assert code in beam.codes
    assert utilisation is None or beam.utilisation == approx(utilisation, abs=0.01)


def test_snow_does_not_cancel_uplift():
    assert checked("snow-cancels-uplift", "R").status == "FAIL"


def test_a_stated_utilisation_settles_a_doubt_about_loads_but_no_sure_failure():
    stated = {"dead_kn_m2": 3, "imposed_kn_m2": 3, "assume_utilisation": 0.5}
    covered = checked("heavy-slab", "S", **stated)
    assert (covered.status, covered.load_source, covered.codes) == ("PASS", "assumed", ["covered_by_utilisation"])
    assert checked("planks", "W", **stated).status == "FAIL"


def test_a_beam_of_a_real_frame_is_loaded_whichever_way_its_square_bays_span():
    beams = [own.beam for own in Framed(shared("corpus", "tekla_small_frame.ifc"), FLOOR).beams.values()]
    assert all(len(beam.readings) > 0 for beam in beams)
    assert min(result.max_moment for result in check_beams(beams)) > 50e6


def statuses(model, settings=FLOOR):
    return {
        beam.name: beam.status for beam in check_model(model.open(), settings=BARE | settings).beams if beam.openings
    }


def test_a_plain_bay_passes_with_or_without_a_parapet():
    model = add_bay(Model())
    assert set(statuses(model).values()) == {"PASS"}
    model.wall((-200, 0, 4130), (-200, 7500, 4130), 1100, name="Parapet")
    results = check_model(model.open(), settings=FLOOR)
    assert {beam.status for beam in results.beams if beam.openings} == {"PASS"}
    parapet = [load.value for load in results.beam("S0").result.beam.loads if "Parapet" in load.origin]
    assert parapet == approx([25 * 0.2 * 1.1], rel=0.01)


def with_plant(**how):
    model = add_bay(Model())
    box = model.shape([model.box((0, -750, 0), (3000, 750, 2000))])
    model.product(
        "IfcBuildingElementProxy", box, frame_between((4500, 2000, 4130), (4500, 5000, 4130)), name="AHU", **how
    )
    return model


def test_plant_is_a_doubt_until_it_is_weighed():
    results = check_model(with_plant().open(), settings=FLOOR)
    assert [results.beam(name).status for name in ("S0", "S3", "S6")] == ["PASS", "REVIEW", "REVIEW"]
    assert results.questions[0].answers[0].entries[0].table == "weights"
    for kilonewtons, status in ((10, "PASS"), (400, "FAIL")):
        assert statuses(with_plant(), FLOOR | {"weights": [{"match": "AHU", "total_kn": kilonewtons}]})["S3"] == status
    tonnes = {"Plant": {"OperatingWeight": ("IfcMassMeasure", 40_000.0)}}
    assert statuses(with_plant(properties=tonnes))["S3"] == "FAIL"


def test_a_weight_that_matches_nothing_is_reported():
    results = check_model(with_plant().open(), settings=FLOOR | {"weights": [{"match": "AUH", "total_kn": 1}]})
    assert [cause.code for cause in results.untested] == ["unmatched_setting"]


@pytest.mark.parametrize(("name", "material", "most"), [("Wall", "Brick", 22 * 0.2), ("Wall", "Plasterboard", 1.0)])
def test_a_wall_is_weighed_by_its_material(name, material, most):
    model = add_bay(Model())
    model.wall((3000, 0, 4130), (3000, 7500, 4130), 3000, name=name, material=material)
    loads = check_model(model.open(), settings=FLOOR).beam("S3").result.given.loads
    assert [load.value for load in loads if "weight of wall" in load.origin] == approx([3 * most], rel=0.01)


def test_added_rows_snow_and_wind_reach_the_beams_that_carry_them():
    settings = {"loads": FLOOR["loads"] | {"snow_kn_m2": 1.0, "wind_kn_m2": [0.5, -2.0]}}
    rows = [{"beam": "S3", "case": "G", "kind": "udl", "value": 10, "add": "yes"}]
    loads = Framed(add_bay(Model()), settings, rows)["P0"].beam.loads
    brought = {(load.case, load.origin[-2:]): load.value / 3750 for load in loads}
    assert [brought[case, "S3"] for case in ("S", "W1", "W2")] == approx([3, 1.5, -6])
    assert brought["G", "S3"] - brought["G", "S6"] == approx(10)


def test_pieces_in_line_are_checked_as_the_beam_that_they_make():
    def model(cuts):
        made = add_bay(Model())
        for start, end in zip([130, *cuts], [*cuts, 7370], strict=True):
            holes = [Opening.circle(3000 - start, 200)] * (start < 3000 < end)
            made.beam((4500, start, 3800), (4500, end, 3800), SECONDARY, holes, name="J" if holes else "Piece")
        return check_model(made.open(), settings=FLOOR).beam("J")

    whole, piece = model([]), model([2000, 5000])
    assert (piece.status, piece.utilisation) == (whole.status, approx(whole.utilisation, rel=0.01))
