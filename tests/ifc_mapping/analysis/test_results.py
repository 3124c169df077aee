"""The results in an analysis model, as the forces of its beam."""

import ifcopenshell
import pytest
from analysed import DEAD, LIVE, Analysed
from beamvoid.checks import Opening
from beamvoid.checks.analysis.model import M
from beamvoid.ifc_mapping.analysis.results import read_results
from outside import shared
from pytest import approx
from with_forces import WithForces


def built_in(places, signs=(1, 1), reported=1.0):
    """A span of 8 m with both ends fixed, under 10 kN/m dead and 6 kN/m imposed."""
    model = Analysed(Opening.circle(2000, 150))
    line = model.line()
    for kind, name, load in ((DEAD, "G", 10e3), (LIVE, "Q", 6e3)):
        case, w = model.act(line, model.udl(load), kind, name=name), load * reported
        forces = [(x, w * (4 - x) * signs[0], w * (4 * x - x**2 / 2 - 64 / 12) * signs[1]) for x in places]
        if len(places) == 2:  # Those on its ends, which is opposite at the far one.
            forces[1] = (8, -forces[1][1], -forces[1][2])
        model.result(line, case, forces)
    return WithForces(model)


@pytest.mark.parametrize("places", [range(9), (0, 8)])
@pytest.mark.parametrize("sign", [1, -1])
def test_results_give_the_end_moments_that_the_loads_alone_would_not(places, sign):
    run, design = built_in(places, (sign, sign)), 1.35 * 10 + 1.5 * 6
    assert run.checked["B"].load_source == "forces"
    assert run.results["B"].max_moment == approx(design * 64 / 12 * 1e6, rel=1e-3)
    assert run.at("B", 2000, "ULS 1.35 G + 1.5 Q") == approx((design * 2, design * (6 - 64 / 12)), rel=1e-3)


def test_end_forces_that_the_loads_do_not_balance_are_left_for_the_loads():
    assert built_in((0, 8), reported=0.5).checked["B"].load_source == "analysis"


def test_the_real_portal_has_the_moments_that_its_file_gives_at_the_ends_of_its_beam():
    file = ifcopenshell.open(str(shared("corpus", "analysis_portal_loads_results.ifc")))
    analysis = read_results(file)
    (beam,) = [i for i, line in enumerate(analysis.lines) if line.start[2] == line.end[2]]
    (reaction,) = [
        link.RelatedStructuralActivity
        for member in file.by_type("IfcStructuralCurveMember")
        for link in member.AssignedStructuralActivity
        if member.Name == analysis.lines[beam].name and link.RelatedStructuralActivity.is_a("IfcStructuralReaction")
    ]
    stated = [-abs(load.MomentY) * 4.44822 * 25.4 for load in reaction.AppliedLoad.Values]
    assert analysis.rows.forces[analysis.rows.line == beam, M][[0, -1]] == approx(stated, rel=0.01)
