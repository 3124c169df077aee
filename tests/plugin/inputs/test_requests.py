"""A table of requested holes, as contractors lay it out."""

from types import SimpleNamespace

import pytest
from beamvoid.checks import InputError
from beamvoid.checks.model.grid import Ruler
from beamvoid.checks.model.units import SI, US
from beamvoid.plugin.inputs.requests import read_requests


def holes(folder, text, units=SI):
    (folder / "holes.csv").write_text(text, encoding="utf-8")
    member = SimpleNamespace(units=units, depth=500.0, ruler=Ruler.bare(units))
    found = (row.opening(member) for row in read_requests(folder / "holes.csv").rows)
    return [pytest.approx((one.height, one.x, one.eccentricity)) for one in found]


@pytest.mark.parametrize(
    "text",
    [
        "beam,size,at,Eccentricity (inches)\nB1,254,2540,2",
        "beam,size in cm,at,ecc\n,,-,-\nB1,25.4,2540,50.8",
        "beam,size,at\n\nbeam,e,at,dia\n\n,in,in,in\nB1,2,100,10",
    ],
    ids=["inches", "a row of dashes", "a second header"],
)
def test_every_column_is_read_in_its_own_unit(tmp_path, text):
    assert holes(tmp_path, text) == [(254, 2540, 50.8)]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("beam,size,at,ecc (mm down)\nB1,200,2000,50", 'row 1: .* cannot be in "mm down"'),
        ("beam,size,at,Excentricity\nB1,200,2000,50", "is not known"),
        ("beam,size (mm),at\n,in,\nB1,20,2000", 'cannot be in "in"'),
        ("ref,beam,size,at\n#REF!,B1,200,2000", "row 2: a cell holds the error"),
    ],
)
def test_what_may_move_a_hole_is_never_left_out(tmp_path, text, told):
    with pytest.raises(InputError, match=told):
        holes(tmp_path, text)


def test_in_us_units_a_bare_number_is_not_taken_for_millimetres(tmp_path):
    assert holes(tmp_path, "beam,size,at (ft),e\nB1,12x10in,10,0", US) == [(254, 3048, 0)]
    with pytest.raises(InputError, match="row 2: its size has no unit"):
        holes(tmp_path, "beam,size,at (ft)\nB1,12x10,10", US)
