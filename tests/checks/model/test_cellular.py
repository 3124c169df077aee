from itertools import pairwise

import numpy as np
import pytest
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.model.cellular import Cells, cellular_beam

# EUR 21345 Table 3-2: parent, diameter, post, depth in mm, then gross and net area in cm² and inertia in cm⁴.
TABLE_3_2 = [
    ("IPE 330", 300, 100, 462.90, 72.57, 25368, 50.07, 23681),
    ("IPE 330", 350, 70, 493.29, 74.85, 29346, 48.60, 26667),
    ("IPE 330", 400, 150, 506.74, 75.86, 31218, 45.86, 27218),
    ("IPE 360", 200, 70, 445.08, 79.54, 26294, 63.54, 25761),
    ("IPE 360", 350, 150, 509.21, 84.67, 35742, 56.67, 32884),
    ("IPE 360", 450, 100, 571.16, 89.62, 46521, 53.62, 40446),
    ("IPE 400", 250, 100, 505.77, 93.56, 39403, 72.06, 38283),
    ("IPE 400", 300, 70, 537.61, 96.30, 45303, 70.50, 43368),
]


def by_strips(section, hole):
    """Area and inertia of a symmetric section, from thin horizontal strips."""
    step = section.depth / 2 / 200_000
    z = (np.arange(200_000) + 0.5) * step
    below_flange, r = section.depth / 2 - section.top_thickness - z, section.root_radius
    fillet = r - np.sqrt(r**2 - np.clip(r - below_flange, 0, r) ** 2)
    width = np.where(below_flange < 0, section.top_width, section.web_thickness + 2 * fillet) * (z > hole / 2)
    return 2 * width.sum() * step / 1e2, 2 * (width * z**2).sum() * step / 1e4


@pytest.mark.parametrize(("parent", "diameter", "post", "depth", "area", "inertia", "net", "net_inertia"), TABLE_3_2)
def test_published_section_properties(parent, diameter, post, depth, area, inertia, net, net_inertia):
    section, openings = cellular_beam(find_section(parent), Cells(diameter, post), 8000)
    assert section.depth == pytest.approx(depth, abs=0.01)
    assert section.area / 100 == pytest.approx(area, abs=0.01)
    assert by_strips(section, 0) == pytest.approx((area, inertia), rel=3e-4)
    assert by_strips(section, openings[0].height) == pytest.approx((net, net_inertia), rel=3e-4)


@pytest.mark.parametrize(
    ("top", "bottom", "diameter", "post", "depth"),
    [
        ("IPE 300", "HEA 260", 240, 50, 384),
        ("IPE 600", "HEB 800", 600, 120, 986),
        ("IPE 450", "HEA 400", 400, 160, 595),
    ],
)
def test_published_depths_with_two_parents(top, bottom, diameter, post, depth):
    """EUR 21345 Table 3-3."""
    top, bottom = find_section(top), find_section(bottom)
    section, (first, *_) = cellular_beam(top, Cells(diameter, post), 8000, bottom)
    assert section.depth == pytest.approx(depth, abs=0.5)
    assert (section.lower_web, section.bottom_width) == (bottom.web_thickness, bottom.bottom_width)
    # The same cut is made in both parents, so the Tees differ by half the difference in their depths.
    top_tee, bottom_tee = section.depth / 2 - first.top, section.depth / 2 + first.bottom
    assert bottom_tee - top_tee == pytest.approx((bottom.depth - top.depth) / 2)


@pytest.mark.parametrize(
    ("diameter", "post", "span", "count", "end_post"),
    [(300, 100, 7000, 17, 150), (300, 100, 8000, 19, 250), (350, 150, 7000, 13, 325), (400, 150, 10_000, 17, 400)],
)
def test_published_layouts(diameter, post, span, count, end_post):
    """EUR 21345 Table 3-1."""
    _, openings = cellular_beam(find_section("IPE 330"), Cells(diameter, post), span)
    assert (len(openings), openings[0].start, span - openings[-1].end) == (count, end_post, end_post)


def test_a_given_depth_end_post_and_count_are_kept():
    section, openings = cellular_beam(find_section("IPE 400"), Cells(300, 400, depth=500, end_post=600, count=3), 6000)
    assert (section.depth, [opening.x for opening in openings]) == (500, [750, 1450, 2150])


def test_the_traditional_castellated_beam():
    """Half as deep again as its parent, with a pitch of 1.08 times the parent's depth."""
    section, openings = cellular_beam(find_section("IPE 400"), Cells(400, 100, hexagonal=True), 8000)
    assert section.depth == 600
    for before, after in pairwise(openings):
        assert (after.x - before.x, after.start - before.end) == pytest.approx((1.08 * 400, 100), rel=0.005)


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [({"height": 800}, "no stem"), ({"post_width": 290}, "depth must be given"), ({"count": 30}, "do not fit")],
)
def test_impossible_cuts(sizes, cause):
    with pytest.raises(ValueError, match=cause):
        cellular_beam(find_section("IPE 400"), Cells(**{"height": 300, "post_width": 100} | sizes), 8000)
