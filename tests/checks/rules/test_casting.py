"""The bare steel under wet concrete, and camber, against AISC's Design Examples and calculations by hand."""

from dataclasses import replace

import pytest
from american import design_example, design_example_figures
from beamvoid.checks import (
    Beam,
    LineLoad,
    MemberForces,
    Opening,
    Options,
    PointLoad,
    Restraint,
    Section,
    Slab,
    Studs,
    Support,
    check_beam,
)
from beamvoid.checks.forces.combinations import Role, combinations
from beamvoid.checks.forces.diagrams import Diagrams
from beamvoid.checks.model.units import INCH
from beamvoid.plugin import check_model
from framed import BRACED, COLUMN
from ifc_builder import Model

SLAB = Slab(150, 60, 30, (4000, 4000), (Studs(150),), deck_direction="parallel", propped=False)
WET, STEEL = 0.120 * 26 + 0.15, 0.25  # kN/m²


def girder(*loads, **more):
    return Beam(9000, Section.symmetric(610, 229, 12, 20), "S355", (), loads, **{"slab": SLAB} | more)


def thirds(case, kilonewtons):
    return [PointLoad(case, 1e3 * kilonewtons, x) for x in (3000, 6000)]


def casting_moment(beam):
    """In kNm, less that of its own weight."""
    peak = Diagrams([one for one in combinations(beam) if one.role is Role.CASTING]).sagging.max()
    return (peak - 1.35 * beam.own_weight * 9000**2 / 8) / 1e6


def test_the_design_examples_are_reproduced():
    figures = list(design_example_figures())
    assert [ours for *_, ours in figures] == pytest.approx([theirs for _, theirs, _ in figures], rel=0.015)


@pytest.mark.parametrize(("case", "camber"), [("composite-beam-i1", 2), ("composite-girder-i2", 0.75)])
def test_each_example_is_adequate_with_its_camber_and_sags_too_far_without(case, camber):
    cambered, straight = (check_beam(design_example(case, camber=inches * INCH)) for inches in (camber, 0))
    assert (cambered.status, [check.id for check in straight.exceeded]) == ("PASS", ["deflection"])
    assert straight.check("deflection").effect - cambered.check("deflection").effect == pytest.approx(camber * INCH)


def test_the_american_construction_load_is_that_of_the_examples_unless_it_is_stated():
    beam = design_example("composite-beam-i1")
    unstated = replace(beam, slab=replace(beam.slab, construction_load=None))
    assert casting_moment(unstated) == pytest.approx(casting_moment(beam), rel=1e-3)


def test_openings_add_to_the_sag_that_a_camber_hides_from_a_stated_use():
    """At 0.8 of 36 mm, the openings may add 7.2 mm: a quarter of 28.8, but an eighth with as much again in camber."""
    holes = tuple(Opening.rectangle(x, 750, 320) for x in (1300, 2900, 6100, 7700))
    beam = Beam(9000, Section.symmetric(460, 190, 9, 15), 355, holes, (LineLoad("ULS", 24),), restraint=Restraint())

    def allowed(camber):
        over = check_beam(replace(beam, options=Options(deflection_use=0.8, camber=camber))).exceeded
        return [check.resistance for check in over if check.id == "caution_deflection"]

    assert (allowed(0), allowed(28.8)) == ([pytest.approx(25)], [pytest.approx(12.5)])


def test_camber_takes_out_no_more_than_the_permanent_loads_cause():
    result = check_beam(design_example("composite-beam-i1", camber=400))
    assert result.check("deflection").effect == pytest.approx(result.check("deflection_imposed").effect, rel=0.01)


def test_camber_does_not_count_on_a_continuous_beam():
    beam = girder(LineLoad("G", 40), LineLoad("Q", 20), supports=(Support(0), Support(5000), Support(9000)))
    one, other = (check_beam(replace(beam, options=Options(camber=c))).check("deflection").effect for c in (0, 20))
    assert one == other


_STATIONS = (0, 250, 0), (3, 250, 750), (3, 0, 750), (6, 0, 750), (6, -250, 750), (9, -250, 0)
_AS_FORCES = MemberForces("ULS", tuple((1e3 * x, 1e3 * shear, 1e6 * moment, 0) for x, shear, moment in _STATIONS))


@pytest.mark.parametrize("loads", [thirds("G", 100), thirds("ULS", 250), [_AS_FORCES]], ids=["G", "ULS", "forces"])
def test_a_girder_takes_its_slab_once_through_its_point_loads(loads):
    brought = 8 * 3 * (1.5 * (WET + 0.75) + 1.35 * STEEL)
    assert casting_moment(girder(*loads)) == pytest.approx(3 * brought)
    assert "casting_load" not in {choice.question.code.name for choice in check_beam(girder(*loads)).beam.choices}


def test_a_hanger_leaves_the_slab_of_a_floor_beam_where_it_is():
    beam = girder(LineLoad("G", 30), PointLoad("G", 2e3, 2000))
    assert casting_moment(beam) == pytest.approx(1.5 * (WET + 0.75) * 8 * 9**2 / 8)


@pytest.mark.parametrize("rows", [{"G": 15.5, "Q": 6}, {"ULS": 30}], ids=str)
def test_a_short_beam_in_a_model_may_have_more_cast_on_it_than_can_act_with_it(rows):
    """It spans 5 m, and carries 4 m of floor."""
    model, section = Model(), Section.symmetric(180, 100, 5.6, 8.5)
    for x in (0, 4000, 8000):
        for y in (0, 5000):
            model.column((x, y, 0), (x, y, 4000), COLUMN)
        model.beam((x, 130, 3910), (x, 4870, 3910), section, [Opening.circle(1800, 60)], name=f"B{x}")
    model.slab([(-150, -150), (8150, -150), (8150, 5150), (-150, 5150)], 4000)
    slab = {"depth_mm": 150, "deck_height_mm": 60, "stud_spacing_mm": 150, "stud_height_mm": 110, "propped": False}
    basis = BRACED | {"steel": {"grade": "S355"}, "deflection": {"total_span_ratio": 50}}
    read, stated = (
        check_model(model.open(), loads=[{"beam": "B4000"} | rows], settings=basis | {"slab": slab | more}).beam(
            "B4000"
        )
        for more in ({}, {"beam_spacing_mm": 4000})
    )
    assert (read.status, read.causes[0].code, stated.status) == ("REVIEW", "casting_load", "FAIL")


def test_a_point_load_that_the_slab_does_not_explain_is_taken_both_ways():
    beam = girder(LineLoad("G", 8), *thirds("G", 170), slab=replace(SLAB, widths=(1100, 1100), studs=(Studs(100, 2),)))
    beam = replace(
        beam, options=Options(total_deflection_ratio=50, least_frequency=0), web=replace(beam.web, stiffened=True)
    )
    result = check_beam(beam)
    assert (result.status, result.causes[0].code) == ("REVIEW", "casting_load")
    assert check_beam(replace(beam, slab=replace(beam.slab, propped=True))).status == "PASS"
