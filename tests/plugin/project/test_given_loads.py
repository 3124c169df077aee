"""What a table says beyond plain loads: its direction, minor-axis forces, snow and wind, and loads to add."""

import pytest
from beamvoid.checks import LineLoad, Opening, Section
from beamvoid.plugin import check_model
from beamvoid.plugin.inputs.loads.header import case_named
from force_exports import simple
from framed import HELD
from ifc_builder import Model
from pytest import approx
from running import OFFICE

UB = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
START, END = (2000, 5000, 0), (10_000, 5000, 0)
QUICK = HELD | {"deflection": {"assume_utilisation": 0}, "remedies": {"enabled": False}}


def checked(rows, x=1000, backwards=False, **common):
    model, ends = Model(), (END, START) if backwards else (START, END)
    model.beam(*ends, UB, [Opening.rectangle(8000 - x if backwards else x, 600, 300)], name="B", **common)
    return check_model(model.open(), loads=[{"beam": "B"} | row for row in rows], settings=QUICK).beams[0]


def stations(point=(130e3, 2000), **more):
    forces = simple("B", START, END, {"ULS": (5, point)}, 9).forces["ULS"]
    return [{"case": "ULS", "x": x / 1e3, "V": v / 1e3, "M": m / 1e6} | more for x, v, m, *_ in forces]


def test_stations_from_an_unstated_end_pass_only_if_they_pass_from_both():
    near, far = (checked(stations(**{"starts at": "start"}), x) for x in (1000, 7000))
    assert (near.status, far.status) == ("FAIL", "PASS")
    for x in (1000, 7000):
        beam = checked(stations(), x)
        assert (beam.status, beam.codes[0], beam.utilisation) == ("REVIEW", "table_direction", approx(near.utilisation))
    assert checked(stations((20e3, 2000))).status == "PASS"
    assert checked(stations((250e3, 3500))).status == "FAIL"


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize(("said", "status"), [("x=2 y=5 z=0 m on C1", "FAIL"), ("X = 10,1", "PASS"), ("y=5", "REVIEW")])
def test_a_point_names_the_end_however_the_beam_is_drawn(said, status, backwards):
    assert checked(stations(**{"starts at": said}), backwards=backwards).status == status


def test_loads_are_measured_from_the_end_that_is_named():
    def rows(at, start, end, first, last, **more):
        return [
            {"case": "Q", "kind": "point", "value": 40, "position": at} | more,
            {"case": "G", "kind": "udl", "value": first, "position": start, "end": end, "end_value": last} | more,
            {"case": "G", "kind": "end_moment", "value": 30, "position": 0 if at < 4 else 8} | more,
        ]

    plain, turned = checked(rows(2, 1, 3, 5, 20)), checked(rows(6, 5, 7, 20, 5, **{"starts at": "end"}))
    assert turned.utilisation == approx(plain.utilisation)
    assert checked(rows(6, 5, 7, 20, 5)).utilisation != approx(plain.utilisation)


@pytest.mark.parametrize(
    ("minor", "status"),
    [
        ({"T [kNm]": 0.001, "Mz": -0.01, "Vy": 0.2}, "PASS"),
        ({"Mz [Nm]": 900}, "PASS"),
        ({"Mz": -9}, "REVIEW"),
        ({"Torsion": 2}, "REVIEW"),
        ({"V3": 90}, "REVIEW"),
    ],
)
def test_minor_axis_forces_are_weighed_against_the_section(minor, status):
    beam = checked(stations((20e3, 4000), **minor))
    assert (beam.status, "minor_axis_forces" in beam.codes) == (status, status == "REVIEW")


def test_snow_and_each_wind_are_cases_of_their_own():
    named = ["Snow", "S", "W", "Wind", "wind 2", "W-2", "W+X", "W-x", "Wind up", "Weight", "Width", "Windows"]
    assert list(map(case_named, named)) == ["S", "S", "W", "W", "W2", "W2", "W+X", "W-X", "WUP", None, None, None]
    beam = checked([{"G": 2, "Q": 3, "Snow": 4, "Wind+X": 1, "Wind-X": -5}], 4000)
    weight = beam.result.beam.own_weight
    assert beam.result.max_moment == approx((1.35 * (2 + weight) + 1.5 * (3 + 4 + 0.6 * 1)) * 8e6)  # As storage.


def test_rows_marked_add_come_on_top_of_the_floor_or_the_properties():
    def joist(*rows):
        results = check_model(OFFICE / "office.ifc", loads=[{"beam": "B3"} | row for row in rows] or None)
        return results.beam("B3")

    plain, added = joist(), joist({"G": 2, "Q": 1, "add": "Yes"})
    assert added.load_source == "floor"
    assert added.result.max_moment - plain.result.max_moment == approx((1.35 * 2 + 1.5) * 7500**2 / 8, rel=0.01)
    own = checked([{"G": 2, "add": "x"}], properties={"BeamVoid_Input": {"DeadLoad": 3.0, "ImposedLoad": 1.0}})
    assert [load.value for load in own.result.beam.loads if isinstance(load, LineLoad)] == [3, 1, 2]


def test_rows_marked_add_pass_nothing_alone():
    assert checked([{"G": 1, "Q": 1, "add": "yes"}]).status == "REVIEW"


def test_tables_and_settings_take_labels_and_marks_but_a_name_comes_first():
    model = Model()
    level = model.storey("Level 2")
    model.grid({"A": 0, "B": 3000, "C": 6000}, {"1": 0, "2": 8000}, level)
    for y, name, mark in ((0, "BEAM", "M1"), (3000, "BEAM", "M2"), (6000, "M1", "M3")):
        sets = {"Tekla Assembly": {"Assembly Mark": mark}}
        model.beam((0, y, 0), (8000, y, 0), UB, [Opening.circle(3000, 200)], name=name, storey=level, properties=sets)
    rows = [{"beam": "m1, level 2, A/1-2", "G": 1}, {"beam": "M2", "G": 2}, {"beam": "M1", "G": 4}]
    results = check_model(model.open(), loads=rows, settings={"beams": [{"match": "M2", "steel": {"fy": 300}}]})
    assert [[load.value for load in beam.result.beam.loads] for beam in results.beams] == [[1], [2], [4]]
    assert [beam.result.beam.steel.nominal for beam in results.beams] == [355, 300, 355]
    assert results.complete
