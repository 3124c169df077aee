import pytest
from beamvoid.checks import MemberForces, Opening
from beamvoid.checks.analysis.mirror import mirror_image
from force_exports import simple
from one_beam import END, START, result
from pytest import approx


def table(*load, count=9, shear=lambda v: v, **more):
    stations = simple("M", START, END, {"ULS": load}, count, **more).forces["ULS"]
    return MemberForces("ULS", tuple((round(x, -1), shear(v), m, n) for x, v, m, n, *_ in stations))


@pytest.mark.parametrize(
    "forces",
    [
        table(20),
        table(20, count=8),
        table(20, shear=lambda v: -v),
        table(5, (60e3, 4000)),
        table(5, (60e3, 2500), (60e3, 5500), hogging=(5e7, 5e7)),
        MemberForces("ULS", ((0, 80e3, 0, 0), (1000, 60e3, 70e6, 0), (8000, -80e3, 0, 0))),
    ],
)
def test_a_table_that_is_the_same_from_either_end_has_no_image(forces):
    assert mirror_image(forces, 0, 8000) is None


@pytest.mark.parametrize("forces", [table(5, (150e3, 2000)), table(20, hogging=(2e7, 0)), table(5, (60e3, 3900))])
def test_the_image_checks_an_opening_as_the_table_does_its_opposite(forces):
    image = mirror_image(forces, 0, 8000)
    near, far = Opening.rectangle(1000, 500, 250), Opening.rectangle(7000, 500, 250)
    assert result([image], near).utilisation == approx(result([forces], far).utilisation)
    assert result([image], near).utilisation != approx(result([forces], near).utilisation)
    assert mirror_image(image, 0, 8000) == forces
