"""Steel that stands already: its grade, its welding, its rust and the holes that were cut in it."""

import re
import shlex
import shutil
from dataclasses import replace

import numpy as np
import pytest
import shapely
from beamvoid.checks import Beam, LineLoad, Opening, Restraint, Section, Shape, Stiffener, check_beam
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.model.steel import find_grade
from beamvoid.checks.search.curing.cures import find_cures
from beamvoid.ifc_mapping.measuring.outlines import recognise
from beamvoid.ifc_mapping.measuring.sections import find_i
from beamvoid.plugin import accept_beams, check_model, cut_model
from beamvoid.plugin.inputs.beam_file.reading import read_beam_file
from framed import HELD
from ifc_builder import Model
from outside import ROOT
from pytest import approx
from running import SAMPLES, beamvoid

CASES = ROOT / "tests" / "cases" / "existing"
SECTION = find_section("457x191x67")
FLOOR = {"loads": {"dead_kn_m2": 4.5, "imposed_kn_m2": 2.5}}
LIGHT = [{"beam": "*", "G": 5, "Q": 5}]
HOLE = Opening.circle(2000, 200)


def of_case(name, **tables):
    return check_model(CASES / name / "model.ifc", loads=CASES / name / "loads.csv", settings=HELD | tables)


def lone(*steels, hole=HOLE, **tables):
    """Lightly loaded beams B0, B1… from their materials and statuses."""
    model = Model()
    for n, (material, status) in enumerate(steels):
        own = {"Pset_BeamCommon": {"Status": status}} if status else None
        ends = (0, 3000 * n, 0), (6000, 3000 * n, 0)
        beam = model.beam(
            *ends, SECTION, [replace(hole, stiffener=None)], material=material, properties=own, name=f"B{n}"
        )
        if hole.stiffener:
            model.stiffeners(beam, hole, hole.stiffener)
    return check_model(model.open(), loads=LIGHT, settings=HELD | tables)


def span(section=SECTION, openings=(HOLE,), load=10.0, **more):
    return Beam(6000, section, "S275", openings, (LineLoad("G", load),), **{"restraint": Restraint()} | more)


@pytest.mark.parametrize(
    ("name", "thin", "thick", "sure"),
    [
        ("SS400", 245, 235, True),
        ("JIS G3106 SM490A", 325, 315, True),
        ("S185", 185, 175, True),
        ("Stahl St 33", 185, 175, True),
        ("ASTM A7", 227, 227, False),
        ("ASTM A7-39", 227, 227, True),
        ("A7 (1955)", 227, 227, True),
        ("ASTM A7-24", 206, 206, False),
        ("BS 15:1961", 227, 227, True),
        ("Existing steel (BS 15)", 227, 227, False),
        ("BS 4360:1990 Grade 43A", 275, 265, True),
        ("BS 4360:1986 Grade 43A", 245, 235, False),
        ("BS 4360:1972 Grade 43A", 245, 235, False),
        ("Grade 43", 245, 235, False),
        ("Grade 43 (fy=275)", 275, 265, True),
        ("S355 (fy=235)", 235, 225, True),
        ("S355, or else Grade 43", 245, 235, False),
    ],
)
def test_old_and_foreign_grades(name, thin, thick, sure):
    grade = find_grade(name)
    assert (grade.fy(12), grade.fy(20), grade.sure) == (thin, thick, sure)


@pytest.mark.parametrize("name", ["BS 1501", "Paint A7", "SM490YA", "Grade 430", "ASTM A709"])
def test_names_that_are_only_like_them(name):
    assert find_grade(name) is None


def test_old_grades_fail_at_their_own_strength():
    results = of_case("old-grades")
    assert [(beam.status, beam.utilisation) for beam in results.beams] == [("FAIL", approx(1.15, abs=0.01))] * 3
    assert [beam.name for beam in results.beams if "old_grade" in beam.codes] == ["G43-1972"]


def test_an_old_grade_that_holds_is_a_doubt_until_its_strength_is_stated():
    old = ("BS 4360:1972 Grade 43A", None)
    (question,) = lone(old).questions
    assert (question.code, question.answers[0].entries[0].table, len(question.beams)) == ("old_grade", "materials", 1)
    assert lone(old, materials=[{"match": "BS 4360*", "fy": 245}]).beams[0].status == "PASS"
    assert lone(("Steel", None), steel={"grade": "Grade 43"}).beams[0].status == "REVIEW"


def test_the_grade_of_the_new_steel_does_not_speak_for_the_old():
    def statuses(*steels, **tables):
        results = lone(*steels, **tables)
        return [results.beam(f"B{n}").status for n in range(len(steels))]

    old, new, s355 = ("Steel", "EXISTING"), ("Steel", "NEW"), {"grade": "S355"}
    assert statuses(old, new) == statuses(old, new, steel=s355) == ["REVIEW", "PASS"]
    assert statuses(old, new, steel=s355, beams=[{"match": "B0", "steel": s355}]) == ["PASS", "PASS"]
    assert (
        statuses(old, steel=s355)
        == statuses(("S275", "EXISTING"))
        == statuses(old, steel={"existing": False})
        == ["PASS"]
    )


def with_a_duct(**steel):
    folder = CASES / "weld-to-old-steel"
    return folder / "model.ifc", {"services": [folder / "services.ifc"], "settings": FLOOR | {"steel": steel}}


@pytest.mark.parametrize("steel", [{}, {"fy": 235}, {"fy": 235, "weldable": False}])
def test_nothing_is_welded_to_old_steel_unless_it_is_known_to_take_it(steel, tmp_path):
    model, inputs = with_a_duct(**steel)
    cutting = cut_model(model, tmp_path / "cut.ifc", **inputs)
    beam = cutting.results.beam("S0-1")
    assert (cutting.done, bool(beam.plans)) == ((), True)
    assert not any(opening.stiffener for plan in beam.plans for opening in plan.openings)
    asked = "weldable" not in steel
    assert ("weldability" in [q.code for q in cutting.results.questions]) == asked
    assert ("steel.weldable" in cutting.unsettled[0].reason) == asked


def test_the_stage_between_cutting_and_welding_is_on_every_paper(tmp_path):
    model, inputs = with_a_duct(fy=235, weldable=True)
    cutting = cut_model(model, tmp_path / "cut.ifc", schedule=tmp_path / "shop.html", **inputs)
    after = check_model(tmp_path / "cut.ifc", **inputs).beam("S0-1")
    papers = (
        " ".join(cutting.results.beam("S0-1").reasons),
        cutting.done[0].description,
        (tmp_path / "shop.html").read_text("utf-8"),
        *after.reasons[:1],
        next(action.text for action in cutting.results.actions if action.party == "fabricator"),
        b"".join(cutting.voids()).decode(),
    )
    told = "Weld the flats before cutting, or prop the beam: cut and not yet stiffened, it is at 165 %."
    assert (after.status, [told in paper for paper in papers]) == ("PASS", [True] * 6)
    assert {flat.grade for flat in cutting.done[0].flats} == {"S235"}


def test_flats_that_are_drawn_on_existing_steel_wait_for_the_same_answer():
    hole = replace(Opening.rectangle(2000, 400, 200), stiffener=Stiffener(50, 8, anchorage=200, sides=1))
    unknown, no, yes = (
        lone(("S275", "EXISTING"), hole=hole, steel={"weldable": weldable}).beams[0] for weldable in (None, False, True)
    )
    assert [(beam.status, beam.codes[0]) for beam in (unknown, no)] == [
        ("REVIEW", "weldability"),
        ("REVIEW", "unweldable"),
    ]
    assert (yes.status, "not yet stiffened, it holds" in yes.reasons[0]) == ("PASS", True)
    assert lone(("S275", "NEW"), hole=hole).beams[0].causes == ()


def test_section_loss_is_taken_from_each_face():
    worn = lone(("S275", None), steel={"section_loss_mm": 1}).beams[0].result
    by_hand = check_beam(span(Section.symmetric(451.4, 187.9, 6.5, 10.7, 10)))
    for check in ("shear", "solid_shear", "solid_bending"):
        assert worn.check(check).resistance == approx(by_hand.check(check).resistance, rel=1e-6)
    assert worn.beam.own_weight == approx(67.1 * 9.81e-3, rel=0.005)
    assert any("less 1 mm from every face" in note for note in worn.notes)


def test_more_rust_never_helps():
    section = Section.symmetric(500, 200, 9, 16.2, 10)  # Its flanges are just past a step in strength.
    used = [check_beam(span(section.corroded(loss), load=50)).utilisation for loss in (0, 0.1, 0.5, 2, 4.5, 10)]
    assert (used == sorted(used), used[0] < 1 < used[-1]) == (True, True)


def test_a_stated_utilisation_is_of_the_section_as_it_was_made():
    def stated(loss, share, **more):
        return check_beam(replace(span(SECTION.corroded(loss), **more), loads=(), assume_utilisation=share))

    # 2 mm from each face leaves 4.5 of a web of 8.5 mm, which cannot take 70 % of the shear that it once could.
    assert [stated(*pair).status for pair in ((0, 0.7), (2, 0.7), (2, 0.2))] == ["PASS", "FAIL", "PASS"]
    assert stated(2, 0.2).strength_kept < 4.5 / 8.5
    free = {"restraint": Restraint(top=())}
    assert ["caution_buckling_reserve" in [c.code for c in stated(loss, 0.6, **free).causes] for loss in (0, 1)] == [
        False,
        True,
    ]


def test_an_acceptance_lapses_with_more_loss_though_the_loads_are_not_known(tmp_path):
    model = Model()
    model.beam((0, 0, 0), (6000, 0, 0), SECTION, [HOLE], name="B0")
    path, rusty = model.write(tmp_path / "model.ifc"), [{"steel": {"section_loss_mm": loss}} for loss in (0, 0.5, 1)]
    accept_beams(path, "B0", by="AB", reason="Lightly loaded", settings=rusty[1])
    assert [check_model(path, settings=one).beams[0].is_accepted for one in rusty] == [True, True, False]


def test_a_beam_file_takes_the_same_settings(tmp_path):
    (path := tmp_path / "beam.toml").write_text(
        'span_mm = 5000\nsection = "IPN 300"\ngrade = "BS 15"\nsteel.section_loss_mm = 0.4\nloads.dead_kn_m = 5\n'
        "openings = [{x_mm = 2000, length_mm = 250, height_mm = 120}]\n"
        "stiffeners = [{width_mm = 40, thickness_mm = 8}]\n"
    )
    beam = read_beam_file(path).beam()
    assert (beam.section.web_thickness, beam.existing) == (approx(10.0), True)
    assert [doubt.code for doubt in beam.doubts] == ["old_grade", "weldability"]


@pytest.mark.parametrize("method", ["en1993-1-13", "aisc"])
def test_tapered_flanges_buckle_sooner_than_flat_ones(method):
    tapered, options = find_section("IPN 300"), replace(span().options, method=method)
    used = [
        check_beam(span(section, (), restraint=Restraint(top=()), options=options)).utilisation
        for section in (replace(tapered, flange_slope=0.0), tapered)
    ]
    assert 1.02 < used[1] / used[0] < 1.15


def test_the_slope_of_a_drawn_flange_is_measured():
    quarter = [(5, 0), (5, 150 - 16 - 0.14 * 28.75), (62.5, 150 - 16 + 0.14 * 28.75), (62.5, 150)]
    half = quarter + [(-y, z) for y, z in reversed(quarter)]
    section = find_i(shapely.Polygon(half + [(-y, -z) for y, z in half])).section
    assert (section.flange_slope, section.top_thickness) == (0.14, approx(16))


@pytest.mark.parametrize("angle", [7.97, 0.1391])
def test_the_slope_of_a_profile_is_read_in_either_unit(angle):
    model = Model("IFC4")
    model.beam((0, 0, 0), (6000, 0, 0), find_section("IPN 300"))
    file = model.open()
    file.by_type("IfcIShapeProfileDef")[0].FlangeSlope = angle
    assert check_model(file).beams[0].member.section.flange_slope == 0.14


def test_a_surveyed_round_hole_is_the_circle_round_it():
    surveyed, circle = map(of_case("surveyed-round-hole").beam, ("Surveyed", "Enclosing circle"))
    opening = surveyed.openings[0].opening
    assert (surveyed.status, circle.status, opening.shape) == ("PASS", "PASS", Shape.CIRCULAR)
    assert 300 < opening.height < 304


def ragged(opening, noise, seed):
    edge = shapely.Polygon(opening.polygon()).buffer(0).exterior
    points = shapely.get_coordinates(shapely.line_interpolate_point(edge, np.arange(0, edge.length - 4, 8.0)))
    return shapely.Polygon(points + np.random.default_rng(seed).uniform(-noise, noise, points.shape))


@pytest.mark.parametrize("noise", [1, 2])
@pytest.mark.parametrize(
    "cut",
    [
        Opening.circle(2000, 250),
        Opening(Shape.ELONGATED, 2000, 450, 200),
        *(Opening(Shape.RECTANGULAR, 2000, 400, 200, corner_radius=radius) for radius in (4, 9, 14, 50)),
    ],
    ids=lambda cut: f"{cut.shape}-{cut.corner_radius}",
)
def test_the_shape_takes_in_the_survey_and_its_corners_are_no_better_than_smooth_ones(cut, noise):
    for seed in range(10):
        read = recognise(outline := ragged(cut, noise, seed))
        assert (read.shape, read.height) == (cut.shape, approx(cut.height, abs=4 * noise))
        assert shapely.Polygon(read.polygon()).buffer(0.3).contains(outline)
        if cut.shape is Shape.RECTANGULAR:
            assert cut.corner_radius - 25 < read.corner_radius <= cut.corner_radius
            assert read.corner_radius > 0


def test_ragged_corners_fail_and_dressing_them_passes():
    outline = ragged(Opening(Shape.RECTANGULAR, 2000, 400, 200, corner_radius=5), 1.5, 1)
    result = check_beam(span(openings=(recognise(outline),)))
    (cures,) = find_cures([result])
    (dressed,) = cures.plans[0].openings
    assert (result.status, result.governing, cures.plans[0].beam_status) == ("FAIL", "limit_corner_radius", "PASS")
    assert (dressed.corner_radius, shapely.Polygon(dressed.polygon()).contains(outline)) == (20, True)
    assert cures.remedies[0][0].description.startswith("Dress it smooth")


def test_the_engineers_page_takes_an_old_floor_from_red_to_green(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES / "existing", tmp_path / "existing"))
    page = (ROOT / "docs" / "guide" / "engineer.md").read_text(encoding="utf-8")
    job = page.partition("## Steel that stands already")[2].partition("\n## ")[0]
    before, applied, after = (beamvoid(*shlex.split(line)) for line in re.findall(r"```sh\nbeamvoid (.*)\n```", job))
    assert (before.status, applied.status, after.status) == (1, 0, 0)
    assert "steel.weldable = true" in before.out
    assert "old_grade" in check_model("floor.ifc", services="services.ifc").worst_first()[0].codes
    assert "Weld the flats before cutting" in (tmp_path / "existing" / "schedule.html").read_text("utf-8")
