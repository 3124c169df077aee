import pytest
from beamvoid.checks.analysis.minor_axis import minor_axis_doubts, minor_resistances
from force_exports import simple
from one_beam import END, SECTION, START, codes, forces


def test_the_resistances_are_a_little_under_those_of_an_independent_library():
    library = pytest.importorskip("sectionproperties.pre.library")
    analysis = pytest.importorskip("sectionproperties.analysis")
    s = SECTION
    shape = library.i_section(s.depth, s.top_width, s.top_thickness, s.web_thickness, s.root_radius, 4)
    section = analysis.Section(shape.create_mesh(200))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    section.calculate_plastic_properties()
    _, moment, torsion = minor_resistances(s, 355)
    assert 0.95 < moment / (section.get_s()[1] * 355) < 1
    assert 0.85 < torsion / (section.get_j() / s.top_thickness * 355 / 3**0.5) < 1


@pytest.mark.parametrize(
    ("minor", "named"),
    [
        ((0, 0, 1e3), ""),
        ((3e3, 1e6, 1e5), ""),
        ((0, -5e6, 0), "moment of 5.00 kNm"),
        ((0, 0, 2e6), "torsion of 2.00"),
        ((9e4, 0, 0), "shear of 90.00"),
    ],
)
def test_negligible_forces_pass_and_real_ones_are_a_doubt_that_keeps_the_loads(minor, named):
    assert [named in doubt.text for doubt in minor_axis_doubts(SECTION, 355, *minor)] == [True] * bool(named)
    found = forces(simple("M", START, END, {"ULS": 30.0}, minor=minor))
    assert (len(found.loads), codes(found)) == (1, {"minor_axis_forces"} if named else set())


def test_a_combination_that_is_dropped_still_has_its_torsion_judged():
    heavy = simple("M", START, END, {f"C{n}": 20.0 + n for n in range(20)})
    twisted = simple("M", START, END, {"Light": 5.0}, minor=(0, 0, 3e6))
    found = forces(heavy._replace(forces=heavy.forces | twisted.forces))
    assert ([load.case for load in found.loads], codes(found)) == (["ULS C19"], {"minor_axis_forces"})
