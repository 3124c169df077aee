"""The utilisation in Vierendeel bending, as the axial force in the Tees nears their resistance."""

import numpy as np
import pytest
from beamvoid.checks import Beam, LineLoad, Opening, Options, Restraint, Section, Shape, check_beam, check_beams

SECTION = Section.symmetric(457, 190, 9, 14.5)
CIRCLE = Opening.circle(3600, 330)


def loaded(opening, load, **options):
    options = Options(deflection_use=0, **options)
    return Beam(8000, SECTION, 355, (opening,), (LineLoad("ULS", load),), restraint=Restraint(), options=options)


@pytest.mark.parametrize(
    ("opening", "options"),
    [(CIRCLE, {}), (CIRCLE, {"circular": "radial"}), (Opening(Shape.HEXAGONAL, 3600, 380, 330), {})],
)
def test_it_rises_steadily_until_the_solid_beam_fails(opening, options):
    most = check_beam(loaded(opening, 1, **options)).load_factor
    results = check_beams([loaded(opening, most * share, **options) for share in np.arange(1.005, 1.13, 0.01)])
    results = [result for result in results if result.solid.status == "PASS"]
    used = [1, *(result.utilisation for result in results)]
    assert not results[-1].check("bending").holds
    assert np.diff(used).min() >= 0 and np.diff(used).max() < 0.2 and used[-1] < 2


@pytest.mark.parametrize("load", [54, 56, 57, 58, 59, 61])
def test_the_same_openings_fail_as_by_hand(load):
    """Plastic Tees at 0.9 h_o, across 0.45 h_o. The axis of each lies in its flange."""
    stem = (457 - 0.9 * 330) / 2 - 14.5
    area = 190 * 14.5 + 9 * stem
    centroid, axis = (190 * 14.5**2 / 2 + 9 * stem * (14.5 + stem / 2)) / area, area / 2 / 190
    plastic = 4 * 355 * area * (centroid - axis / 2)
    n = load * 3600 * 4400 / 2 / (457 - 2 * centroid) / (355 * area)
    effect, left = load * (400 + 0.45 * 165) * 0.45 * 330, plastic * max(1 - n**2, 0)
    check = check_beam(loaded(CIRCLE, load, tee_classes="literal")).check("vierendeel")
    assert check.holds == (effect <= left)
    assert check.utilisation == pytest.approx(effect / left if check.holds else 1 + 4 * (effect - left) / plastic, 0.01)
