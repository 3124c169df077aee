import pytest
from beam_solver import Solved
from beamvoid.checks import check_beam, check_beams
from beamvoid.checks.model.errors import InputError
from beamvoid.checks.model.loads import AREA
from beamvoid.checks.model.opening import Opening
from beamvoid.checks.model.placement import Placement
from beamvoid.plugin.inputs.loads.table import read_loads
from beamvoid.plugin.reports.tables.template import template_csv
from framed import COLUMN, FLOOR, SECONDARY, Framed, add_bay
from ifc_builder import Model, frame_between
from pytest import approx
from selecting import loads_of

WEIGHT = 66.3 * 9.81e-3  # IPE 400, from the tables.
SLAB = {"depth_mm": 130, "stud_spacing_mm": 300}


def values(loads):
    return [load.value for load in loads]


@pytest.mark.parametrize(
    ("schema", "unit", "how"),
    [("IFC4", "mm", {}), ("IFC2X3", "inch", {"body": "brep"}), ("IFC4X3", "m", {"mapped": True})],
)
def test_two_numbers_load_a_whole_bay(schema, unit, how):
    framed = Framed(add_bay(Model(schema, unit), **how), FLOOR)
    assert framed["S3"].load_source == "floor"
    assert values(framed["S3"].beam.loads) == approx([9, 12])
    assert values(framed.loads("S0", "G")) == approx([3 * 3.3**2 / 2 / 3])
    primary = framed["P0"].beam
    assert [(support.x, support.by) for support in primary.supports] == [
        (approx(-140), "column C"),
        (approx(8860), "column C"),
    ]
    assert primary.landings == approx((2860, 5860))
    assert [load.origin for load in framed.loads("P0", "G")] == ["reaction of beam S3", "reaction of beam S6"]
    judge = Solved(primary.extent, primary.supports, [(load, 1) for load in framed.loads("P0", "G")])
    assert judge.moment(4360) == approx((9 + WEIGHT) * 3750 * 3000, rel=1e-3)
    assert not any(case.beam.doubts or case.remarks for case in framed.beams.values())
    balance = framed.found.balance
    assert balance.at_columns - balance.counted_twice == approx(7e-3 * 9300 * 7500, rel=1e-4)
    assert framed.found.warnings == []


def test_an_opening_element_in_the_slab_takes_load_off():
    void = [(3000, 0), (6000, 0), (6000, 7500), (3000, 7500)]
    assert values(Framed(add_bay(Model(), voids=[void]), FLOOR).loads("S3", "G")) == approx([4.5])


def test_loads_differ_by_storey_and_by_beam():
    model = Model()
    add_bay(model, storey=model.storey("First", 4000))
    add_bay(model, 8000, "r", storey=model.storey("Roof", 8000))
    entries = [{"storey": "Roof", "loads": {"imposed_kn_m2": 0.6}}, {"match": "S6", "loads": {"imposed_kn_m2": 7.5}}]
    framed = Framed(model, FLOOR | {"beams": entries})
    assert [framed.loads(name, "Q")[0].value for name in ("S3", "S6", "S3r")] == approx([12, 22.5, 1.8])
    assert values(framed.loads("P0", "Q")) == approx([12 * 3750, 22.5 * 3750])
    assert not framed.doubts("P0")


def test_the_first_source_with_loads_wins_and_is_passed_on():
    model = add_bay(Model(), inputs={"DeadLoad": 20.0, "ImposedLoad": 5.0})
    settings = {"loads": FLOOR["loads"] | {"assume_utilisation": 0.8}}
    framed = Framed(model, settings, [("S6", "Q", "udl", 30)])
    assert [framed[name].load_source for name in ("S6", "S3", "S0")] == ["table", "properties", "floor"]
    assert values(framed.loads("P0", "Q")) == approx([5 * 3750, 30 * 3750])
    assert framed["S0"].beam.assume_utilisation == 0.8
    assert Framed(model, None, [("S3", "G", "udl", 1)])["S3"].load_source == "table"
    assumed = Framed(model, {"loads": {"assume_utilisation": 0.8}})
    assert (assumed["S0"].load_source, assumed["S0"].beam.assume_utilisation) == ("assumed", 0.8)
    assert (Framed(model)["P0"].load_source, Framed(model).found.balance) == ("none", None)


def test_a_table_is_complete_as_given_if_it_shows_each_column():
    model = add_bay(Model())
    model.column((4500, 0, 4000), (4500, 0, 8000), COLUMN, name="T")
    framed = Framed(model, FLOOR, [("P0", "ULS", "udl", 50), ("P0", "ULS", "point", 9, 4.36)])
    assert values(framed["P0"].beam.loads) == [50, 9000]
    assert framed["P0"].beam.landings == approx((2860, 4360, 5860))
    assert not framed.doubts("P0")
    assert "carries column T" in Framed(model, FLOOR).doubts("P0")
    assert not Framed(model, {"loads": {"assume_utilisation": 0.5}})["P0"].beam.framing_known


def test_a_position_off_the_beam_is_bad_input():
    with pytest.raises(InputError, match="S3"):
        Framed(add_bay(Model()), None, [("S3", "G", "point", 10, 20)])


def test_the_template_reads_back_to_the_derived_loads(tmp_path):
    framed = Framed(add_bay(Model(), voids=[[(3000, 0), (5000, 0), (5000, 2000), (3000, 2000)]]), FLOOR)
    beams = {member: framed.beams[member.id].beam for member in framed.members}
    path = tmp_path / "loads.csv"
    path.write_bytes(template_csv((m.global_id, m.name, "", m.length, beam.loads) for m, beam in beams.items()))
    table = read_loads(path)
    for member, beam in beams.items():
        again = loads_of(table, member.global_id, "", "", member.length, beam.extent)
        first, second = (Solved(beam.extent, beam.supports, [(x, 1) for x in loads]) for loads in (beam.loads, again))
        assert second.reactions == approx(first.reactions, rel=1e-4)


def lone_beam(**keywords):
    model = Model()
    model.first = model.beam(
        (0, 0, 3800), (3000, 0, 3800), SECONDARY, [Opening.circle(1500, 200)], name="B", **keywords
    )
    return model


@pytest.mark.parametrize(
    ("settings", "rows"), [(None, [("B", "G", "udl", 5)]), (FLOOR, None), ({"loads": {"assume_utilisation": 1}}, None)]
)
def test_a_cantilever_is_one_whatever_its_loads_come_from(settings, rows):
    model = lone_beam()
    model.column((0, 0, 0), (0, 0, 4000), COLUMN, name="C1")
    case = Framed(model, settings, rows)["B"]
    assert [(support.x, support.fixed) for support in case.beam.supports] == [(0, True)]
    assert "cantilever" in case.notes[0]


def test_a_load_that_a_simple_span_would_carry_fails_a_cantilever():
    rows = [("B", "ULS", "udl", 100)]
    assert check_beam(Framed(lone_beam(), None, rows)["B"].beam).status == "PASS"
    model = lone_beam()
    model.column((0, 0, 0), (0, 0, 4000), COLUMN)
    assert check_beam(Framed(model, None, rows)["B"].beam).status == "FAIL"


def test_a_sound_floor_passes_on_floor_loads_alone():
    cases = Framed(add_bay(Model()), FLOOR).beams.values()
    results = check_beams([case.beam for case in cases if case.beam.openings])
    assert [result.status for result in results] == ["PASS"] * 4


def test_a_beam_on_its_own_is_a_simple_span_and_says_so():
    framed = Framed(lone_beam(), None, [("B", "G", "udl", 5)])
    assert "simply supported" in framed["B"].notes[0]
    assert not framed.doubts("B")
    framed = Framed(lone_beam(), FLOOR)
    assert framed["B"].load_source == "none"
    assert "no slab rests on a beam" in framed.found.warnings[0]


def test_unclear_supports_are_harmless_with_forces_or_with_supports_from_the_settings():
    model = lone_beam()
    model.wall((0, -1000, 0), (0, 1000, 0), 3600, name="W1")
    udl = [("B", "G", "udl", 5)]
    assert "Only wall W1 supports it" in Framed(model, None, udl).doubts("B")
    forces = [{"beam": "B", "case": "ULS", "x": x, "V": 30 - 10 * x, "M": -5 * (3 - x) ** 2} for x in (0, 1, 2, 3)]
    assert not Framed(model, None, forces).doubts("B")
    beam = Framed(model, {"supports": {"positions_mm": ["start"], "fixed": "start"}}, udl)["B"].beam
    assert ([(support.by, support.fixed) for support in beam.supports], beam.doubts) == ([("wall W1", True)], ())


def test_a_beam_whose_case_cannot_be_built_does_not_stop_the_others():
    entries = [{"match": "S0", "supports": {"positions_mm": [0, 20_000]}}]
    framed = Framed(add_bay(Model(), inputs={"Composite": True}), FLOOR | {"beams": entries})
    failures = framed.failures
    assert "off the beam" in failures[framed.ids["S0"]].text
    assert "depth_mm is missing" in failures[framed.ids["S3"]].text
    assert len(framed.beams) == 4


def test_the_grade_comes_from_the_model_then_the_settings_and_is_otherwise_the_weakest():
    assert Framed(lone_beam(), {"steel": {"grade": "S275"}})["B"].beam.steel.nominal == 355
    assert Framed(lone_beam(material=None), {"steel": {"grade": "S275"}})["B"].beam.steel.nominal == 275
    case = Framed(lone_beam(material="Unnamed"))["B"]
    assert case.beam.steel.nominal == 235
    assert "S235" in case.remarks[0].text


@pytest.mark.parametrize(("slab", "edge"), [(True, 300), (False, 0)])
def test_composite_beams_take_their_width_from_the_framing(slab, edge):
    framed = Framed(add_bay(Model(), slab=slab), {"slab": SLAB})
    assert framed["S3"].beam.slab.widths == approx((1500, 1500))
    assert framed["S0"].beam.slab.widths == approx((edge, 1500))


def test_a_composite_beam_with_no_width_is_bare_steel():
    case = Framed(lone_beam(), {"slab": SLAB})["B"]
    assert case.beam.slab is None
    assert "bare steel" in case.remarks[0].text
    assert Framed(lone_beam(), {"slab": SLAB | {"beam_spacing_mm": 2000}})["B"].beam.slab.widths == (1000, 1000)


def test_only_unpropped_beams_are_given_their_area():
    model = add_bay(Model())
    assert not Framed(model, FLOOR | {"slab": SLAB | {"propped": True}}).loads("S3", AREA)
    framed = Framed(model, FLOOR | {"slab": SLAB | {"propped": False}})
    assert values(framed.loads("S3", AREA)) == approx([3000])
    assert values(framed.loads("P0", AREA)) == approx([3000 * 3750] * 2)


def test_a_beam_with_no_slab_among_beams_with_one_is_held_where_others_meet_it():
    model = add_bay(add_bay(Model()), 8000, "r", slab=False)
    framed = Framed(model, FLOOR)
    assert framed["P0"].beam.restraint.top is None
    assert framed["P0r"].beam.restraint.top == approx((2860, 5860))
    unshown = Framed(add_bay(Model(), slab=False), FLOOR)["P0"].beam
    assert {one.restraint.top for one in (unshown, *unshown.readings)} == {(2860, 5860), None}
    assert Framed(model, {"restraint": {"top": "framing"}})["P0"].beam.restraint.top == approx((2860, 5860))


@pytest.mark.parametrize(("bearing", "count"), [(True, 3), (False, 2)])
def test_the_load_bearing_property_of_a_wall_is_read(bearing, count):
    model = add_bay(Model())
    model.wall((2000, 4000, 0), (4000, 4000, 0), 3600, properties={"Pset_WallCommon": {"LoadBearing": bearing}})
    assert len(Framed(model)["S3"].beam.supports) == count


@pytest.mark.parametrize("ifc_class", ["IfcBeam", "IfcMember"])
def test_timber_and_other_shapes_take_part(ifc_class):
    model = add_bay(Model())
    joist = model.shape([model.box((0, -50, -250), (7500, 50, 150))])
    model.product(ifc_class, joist, frame_between((4500, 0, 3850), (4500, 7500, 3850)), name="J", material="Timber")
    framed = Framed(model, FLOOR)
    assert values(framed.loads("S3", "Q")) == approx([9])
    assert values(framed.loads("P0", "Q")) == approx([9 * 3750, 6 * 3750, 9 * 3750])


def test_a_sloping_roof_slab_loads_the_rafters_under_it():
    model = Model()
    for x in (0, 3000, 6000):
        model.beam((x, 0, 3000), (x, 8000, 5000), SECONDARY, name=f"R{x}")
    plane = frame_between((6000, 0, 3206), (6000, 8000, 5206))
    model.product("IfcSlab", model.shape([model.box((0, 0, 0), (8246, 6000, 100))]), plane)
    framed = Framed(model, FLOOR)
    assert (square := framed.loads("R3000", "Q")[0].value) == approx(12 * 8000 / 8246, rel=0.01)
    # For its thrust, it must hold with about 2 % more.
    loads = [load.value for one in framed["R3000"].beam.readings for load in one.loads if load.case == "Q"]
    assert 1.015 < max(loads) / square < 1.025


def test_an_end_plate_that_is_called_a_column_supports_nothing():
    model = lone_beam()
    model.plate(model.first, (-15, -90, -300), (0, 90, 200), "IfcColumn")
    assert [support.by for support in Framed(model)["B"].beam.supports] == ["", ""]


def test_an_unreadable_column_is_reported():
    model = lone_beam()
    model.product("IfcColumn", model.shape([model.out.point((0, 0, 0))]), Placement((0, 0, 0), (1, 0, 0), (0, 0, 1)))
    assert "IfcColumn" in Framed(model).found.warnings[0]
