"""A structure in several files gives what it gives in one."""

import copy
import json
import math
import shutil
from dataclasses import replace

import ifcopenshell.util.element
import pytest
from analysed import DEAD, LIVE, WithAnalysis
from beamvoid.checks import Opening, Section, Stiffener
from beamvoid.plugin import Project, check_model, cut_model
from effort import tries
from ifc_builder import Model
from mapping import on_the_map
from outside import ROOT
from pytest import approx
from running import beamvoid
from split_frames import Fitted, Split
from true_frames import Frame

CASES = ROOT / "tests" / "cases" / "structure"
BASIS = {"frame": {"sway": "braced"}, "slab": {"enabled": False}, "restraint": {"top": "continuous"}}
SLAB = {"depth_mm": 130, "deck_height_mm": 0, "fck": 30, "stud_spacing_mm": 150, "propped": True}
UB = Section.symmetric(457, 190.4, 9, 14.5, 10.2)


def verdicts(results):
    pierced = (beam for beam in results.beams if beam.openings)
    return {beam.name: (beam.status, approx(beam.utilisation, rel=1e-3), _signs(beam)) for beam in pierced}


def _signs(beam):
    codes = {"crane", "hole_in_haunch", "slab_narrowed", "copies_differ"}.intersection(beam.codes)
    return codes, beam.load_source, [one.stiffener for one in beam.member.openings], len(beam.member.web_stiffeners)


@pytest.mark.parametrize("seed", range(tries(9)))
def test_a_frame_that_is_dealt_into_three_files_gets_the_verdicts_of_the_whole(seed):
    frame = Frame(seed, kind=("composite", "simple")[seed % 2]).design(lambda rng: rng.uniform(0.6, 1.2))
    loads = {"dead_kn_m2": frame.dead * 1000, "imposed_kn_m2": frame.imposed * 1000}
    settings = BASIS | {"loads": loads, "steel": {"grade": "S355"}, "remedies": {"enabled": False}}
    settings |= {"slab": SLAB} if frame.kind == "composite" else {}
    dice = copy.deepcopy(frame.random)
    whole = check_model(Fitted(frame, seed).model.open(), settings=settings)
    frame.random = dice
    first, *others = (file.model.open() for file in Split(frame, seed).files)
    parts = check_model(first, structure=others, settings=settings)
    assert parts.complete
    assert len(parts.beams) == len(whole.beams)
    assert verdicts(parts) == verdicts(whole)
    codes, sources, flats, uprights = zip(*(signs for _, _, signs in verdicts(whole).values()), strict=True)
    assert {"crane", "hole_in_haunch"} <= set().union(*codes)
    assert "analysis" in sources and any(map(any, flats)) and any(uprights)
    assert "slab_narrowed" in set().union(*codes) or not (frame.kind == "composite" and frame.slabs)


def test_a_beam_on_the_match_line_carries_both_zones_and_each_file_gets_its_copy(tmp_path):
    job = shutil.copytree(CASES / "zone-file", tmp_path / "job")
    with (job / "beamvoid.toml").open("a", encoding="utf-8") as settings:
        settings.write('\n[frame]\nsway = "braced"\n')
    alone, whole = (check_model(job / name).beam("P1-0") for name in ("model.ifc", "compare.ifc"))
    assert (alone.status, whole.status) == ("PASS", "FAIL")
    assert "The whole structure is taken to be in model.ifc." in alone.notes

    run = beamvoid("check", job / "zone-b.ifc", job / "model.ifc", "--json", job / "out.json")
    report = json.loads((job / "out.json").read_text(encoding="utf-8"))
    (beam,) = [beam for beam in report["beams"] if beam["name"] == "P1-0"]
    assert (run.status, beam["utilisation"]) == (1, approx(whole.utilisation, abs=0.005))
    assert [one["role"] for one in report["inputs"]][:2] == ["model", "structure"]
    assert "model.checked.ifc" in run.out
    file = ifcopenshell.open(job / "model.checked.ifc")
    written = file.by_guid(beam["global_id"])
    assert ifcopenshell.util.element.get_pset(written, "BeamVoid_Result", "Status") == "FAIL"


def test_a_slab_and_a_wall_in_the_services_model_load_the_beams():
    case = CASES / "slabs-in-another-file"
    apart = check_model(case / "model.ifc", services=case / "services.ifc").beam("S0-1")
    whole = check_model(case / "compare.ifc").beam("S0-1")
    assert (apart.status, apart.utilisation) == ("REVIEW", approx(whole.utilisation))
    assert apart.utilisation == approx(1.37, abs=0.01)


def zones(holes=(), shift=0):
    """Two files that share B. The second is on the map 20 m further east, is turned a quarter, and is in metres."""
    west, east = Model(name="West"), Model(unit="m", name="East")
    for name, y in (("A", 0), ("B", 3000)):
        west.beam((0, y, 0), (8000, y, 0), UB, name=name)
    east.beam((3000 + shift, 12_000, 0), (3000 + shift, 20_000, 0), UB, holes, name="B")
    east.beam((6000, 20_000, 0), (6000, 12_000, 0), UB, name="C")
    return on_the_map(west, 530_000, 180_000, 0), on_the_map(east, 530_020, 180_000, math.pi / 2)


LOADED = {"settings": BASIS, "loads": [{"beam": "*", "G": 5, "Q": 5}]}


def test_each_file_gets_its_own_cuts_and_a_shared_beam_is_cut_in_both(tmp_path):
    west, east = (model.write(tmp_path / f"{model.name}.ifc") for model in zones())
    ducts = on_the_map(Model(name="Ducts"), 530_000, 180_000, 0)
    ducts.service((2500, -1000, 0), (2500, 7000, 0), 150)
    given = LOADED | {"services": ducts.write(tmp_path / "ducts.ifc")}
    cutting = cut_model(west, tmp_path / "out.ifc", structure=east, voids=tmp_path / "voids.ifc", **given)
    assert [order.beam.name for order in cutting.done] == ["A", "B", "C"]
    after = check_model(tmp_path / "out.ifc", structure=tmp_path / "East.cut.ifc", **given)
    assert [(beam.name, beam.status, len(beam.member.twins)) for beam in after.beams] == [
        ("A", "PASS", 0),
        ("B", "PASS", 1),
        ("C", "PASS", 0),
    ]
    assert len(ifcopenshell.open(tmp_path / "voids.ifc").by_type("IfcBuildingElementProxy")) == 3


def test_copies_that_differ_are_a_doubt_and_the_one_with_the_hole_is_checked():
    west, east = zones([Opening.circle(3000, 200)])
    beam = check_model(west.open(), structure=east.open(), **LOADED).beam("B")
    assert (beam.status, beam.codes, len(beam.openings)) == ("REVIEW", ["copies_differ"], 1)


def test_a_file_that_lies_elsewhere_shuts_the_gate():
    near, far = Model(name="Near"), Model(name="Far")
    near.beam((0, 0, 0), (8000, 0, 0), UB, [Opening.circle(3000, 200)], name="A")
    far.slab([(90_000, 0), (99_000, 0), (99_000, 9000), (90_000, 9000)], 228)
    results = check_model(near.open(), structure=far.open(), **LOADED)
    assert (results.complete, results.beam("A").codes) == (False, ["structure_unplaced"])


def test_a_beam_that_is_only_in_the_services_model_is_a_doubt_on_the_one_that_it_meets():
    steel, linked = Model(name="Steel"), Model(name="Linked")
    for name, y in (("A", 0), ("B", 9000)):
        steel.beam((0, y, 0), (8000, y, 0), UB, [Opening.circle(2000, 200)], name=name)
    linked.beam((5000, 0, 0), (5000, 4000, 0), UB, name="Other")
    linked.service((2000, -500, 0), (2000, 9500, 0), 100)
    results = check_model(steel.open(), services=linked.open(), **LOADED)
    assert [beam.codes for beam in results.beams] == [["other_structure"], []]


def with_b(name, holes=(), **common):
    model = Model(name=name)
    return model, model.beam((0, 0, 0), (8000, 0, 0), UB, holes, name="B", **common)


def test_two_files_that_lie_elsewhere_together_shut_the_gate():
    slabs, walls = Model(name="Slabs"), Model(name="Walls")
    slabs.slab([(90_000, 0), (99_000, 0), (99_000, 9000), (90_000, 9000)], 228)
    walls.wall((90_000, 0, 400), (99_000, 0, 400), 3000)
    link = Model(name="Link")
    link.slab([(9000, 0), (90_000, 0), (90_000, 2000), (9000, 2000)], -4000)
    steel, others = with_b("Steel", [Opening.circle(3000, 200)])[0].open(), [slabs.open(), walls.open()]
    assert check_model(steel, structure=others, **LOADED).beam("B").codes == ["structure_unplaced"]
    assert check_model(steel, structure=[*others, link.open()], **LOADED).complete


def test_a_plate_in_another_file_is_in_the_way_of_a_service():
    west, east = zones()
    plate = east.shape([east.box((3005, 17_495, -180), (3100, 17_505, 180))])
    east.product("IfcPlate", plate, None, name="Fin plate", material="S355")
    ducts = on_the_map(Model(name="Ducts"), 530_000, 180_000, 0)
    ducts.service((2500, -1000, 0), (2500, 7000, 0), 150)
    for first, second in ((west, east), (east, west)):
        results = check_model(first.open(), structure=second.open(), services=ducts.open(), **LOADED)
        outcomes = [[one.outcome for one in results.beam(name).crossings] for name in "AB"]
        assert outcomes == [["needs_opening"], ["hits_steelwork"]]


@pytest.mark.parametrize(
    ("properties", "code"),
    [
        ({"Pset_BeamCommon": {"FireRating": "R90"}}, "fire_rating"),
        ({"BeamVoid_Input": {"DeadLoad": 80}}, "solid_fails"),
    ],
)
def test_what_only_one_copy_says_against_a_beam_stands(properties, code):
    holes, settings = [Opening.circle(3000, 200)], BASIS | {"loads": {"assume_utilisation": 0.5}}
    files = with_b("Plain", holes)[0].open(), with_b("Described", holes, properties=properties)[0].open()
    for first, second in (files, files[::-1]):
        assert code in check_model(first, structure=second, settings=settings).beam("B").codes


def pierced_b():
    return with_b("Steel", [Opening.circle(3000, 200)])


@pytest.mark.parametrize("role", ["structure", "services"])
def test_a_hoist_in_a_model_of_its_own_is_a_doubt_until_it_is_answered(role):
    plant = Model(name="Plant")
    shape = plant.shape([plant.box((4000, -100, -500), (4400, 100, -228.5))])
    plant.product("IfcTransportElement", shape, None, name="Chain hoist")
    for answer, is_asked in (({}, True), ({"loads": {"crane": "checked"}}, False)):
        given = LOADED | {"settings": BASIS | answer, role: plant.open()}
        beam = check_model(pierced_b()[0].open(), **given).beam("B")
        assert ("crane" in beam.codes, "structure_unplaced" in beam.codes) == (is_asked, False)


def test_a_beam_whose_flats_are_in_another_file_can_be_given_a_second_hole(tmp_path):
    hole = replace(Opening.rectangle(5000, 400, 200), corner_radius=25)
    (steel, beam), plates, ducts = with_b("Steel", [hole]), Model(name="Plates"), Model(name="Ducts")
    plates.stiffeners(beam, hole, Stiffener(50, 8, 2, anchorage=250), material="S355")
    ducts.service((2500, -1000, 0), (2500, 1000, 0), 150)
    given = LOADED | {"structure": plates.write(tmp_path / "plates.ifc"), "services": ducts.open()}
    assert len(cut_model(steel.write(tmp_path / "steel.ifc"), tmp_path / "out.ifc", **given).done) == 1
    after = check_model(tmp_path / "out.ifc", **given).beam("B")
    assert (after.status, [bool(one.stiffener) for one in after.member.openings]) == ("PASS", [False, True])


def test_a_column_holds_nothing_if_its_copy_is_to_be_demolished_but_its_replacement_does():
    def with_columns(name, status):
        model = Model(name=name)
        for x in (0, 4000, 8000):
            sets = {"Pset_ColumnCommon": {"Status": status}} if x == 4000 else None
            model.column((x, 0, -4000), (x, 0, -228.5), UB, properties=sets)
        return model

    def supports(steel):
        steel.beam((0, 0, 0), (8000, 0, 0), UB, [Opening.circle(3000, 200)], name="B")
        loads = Project(steel.open(), structure=with_columns("Survey", "DEMOLISH").open(), **LOADED).state.loads
        return len(loads.frame.framing.beams[0].supports)

    assert [supports(with_columns(*one)) for one in (("Survey", ""), ("Survey", "NEW"), ("New", ""))] == [2, 3, 3]


def test_copies_of_a_wall_weigh_the_same_in_either_order_and_no_less_than_the_heavier():
    def with_wall(name, material):
        model = pierced_b()[0] if name == "Steel" else Model(name=name)
        model.wall((0, 0, 228.5), (8000, 0, 228.5), 3000, material=material)
        return model.open()

    def used(first, *others):
        settings = BASIS | {"loads": {"dead_kn_m2": 1, "imposed_kn_m2": 1}}
        loads = Project(first, structure=others, settings=settings).state.loads
        return [wall.most for wall in loads.frame.framing.structure.standing_loads]

    light, heavy = with_wall("Steel", "Plasterboard"), with_wall("Walls", "Concrete")
    assert used(light) < used(light, heavy) == used(heavy, light) == used(with_wall("Steel", "Concrete"))


def analysis(name, load=10e3, results=False):
    model = WithAnalysis(name)
    line = model.line((0, 0, 200), (8000, 0, 200))
    for kind, case in ((DEAD, "G"), (LIVE, "Q")):
        group = model.act(line, model.udl(load), kind, name=case)
        if results:
            model.result(line, group, [(x, load * (4 - x), load * (4 * x - x**2 / 2)) for x in range(9)])
    return model.open()


@pytest.mark.parametrize(("results", "source"), [(False, "analysis"), (True, "forces")])
def test_an_analysis_in_a_file_of_its_own_loads_the_beam_once(results, source):
    files = [analysis("Analysis", results=results) for _ in range(2)]
    beam = check_model(pierced_b()[0].open(), structure=files, settings=BASIS).beam("B")
    weight = 0.0 if results else 1.35 * 0.66
    assert (beam.load_source, beam.status) == (source, "PASS")
    assert beam.result.max_moment == approx((1.35 * 10 + 1.5 * 10 + weight) * 8e6, rel=0.01)


def test_two_analyses_of_one_beam_are_added_and_are_a_doubt():
    beam = check_model(pierced_b()[0].open(), structure=[analysis("A", 5e3), analysis("B", 5e3)], settings=BASIS)
    assert (beam.beam("B").status, beam.beam("B").codes[0]) == ("REVIEW", "analysis_action")


def test_files_of_one_name_each_get_their_cut_copy(tmp_path):
    files, ducts = [], Model(name="Ducts")
    ducts.service((2500, -1000, 0), (2500, 7000, 0), 150)
    for number, name in enumerate("ABC"):
        model = Model(name=name)
        model.beam((0, 3000 * number, 0), (8000, 3000 * number, 0), UB, name=name)
        (tmp_path / name).mkdir()
        files.append(model.write(tmp_path / name / "steel.ifc"))
    cut_model(files[0], tmp_path / "steel.cut.ifc", structure=files[1:], services=ducts.open(), **LOADED)
    copies = [ifcopenshell.open(path) for path in tmp_path.glob("*.ifc")]
    cut = [beam.Name for file in copies for beam in file.by_type("IfcBeam") if beam.HasOpenings]
    assert sorted(cut) == ["A", "B", "C"]
