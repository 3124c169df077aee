"""Floor loads on frames from real exporters. Run with -s for the figures in docs/loads.md."""

import pytest
from beamvoid.ifc_mapping.step.model_file import open_model
from framed import FLOOR, Framed
from outside import shared
from pytest import approx


def framed(name):
    found = Framed(open_model(shared("corpus", f"{name}.ifc")).file, FLOOR)
    straight = [member for member in found.members if member.placement and member.length > 0]
    seats = [seat for m, seat in zip(straight, found.found.framing.seats, strict=False) if m.id in found.found.cases]
    print(f"\n{name}: {sum(seat.resolved for seat in seats)} of {len(seats)} resolved; {found.found.balance}")
    return found.found, seats


@pytest.mark.parametrize(
    ("name", "area"),
    [
        ("tekla_small_frame", 14.4 * 12),
        ("revit24_steel_ifc4_rv", 3 * (24.3 * 16.3 - 8.4 * 8.4)),
        ("ram_frame", 3 * 80 * 60 * 0.3048**2),
    ],
)
def test_the_floor_load_reaches_the_columns_and_walls(name, area):
    found, seats = framed(name)
    balance = found.balance
    assert balance.put_on - balance.counted_twice == approx(7000 * area, rel=0.01)
    assert balance.taken_off == approx(balance.put_on, rel=0.01)
    assert all(seat.resolved for seat in seats)
    assert all(case.load_source == "floor" and not case.beam.doubts for case in found.cases.values())


def test_steel_without_its_masonry_reports_its_load_as_unassigned():
    found, seats = framed("tekla_schependomlaan_steel")
    assert found.balance.unassigned == approx(found.balance.put_on)
    assert "unassigned" in found.warnings[0]
    assert all(seat.resolved or seat.doubts or seat.notes for seat in seats)
