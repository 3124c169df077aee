"""The same frame gives the same statuses, loads and cuts, however it is turned, moved, mirrored, ordered or drawn."""

import os
import random

import ifcopenshell
import pytest
import shapely
from beamvoid.checks.framing.parts import StandingLoad
from beamvoid.checks.framing.takedown.footprints import footprint
from beamvoid.ifc_mapping.step.model_file import open_model
from beamvoid.plugin import check_model
from effort import tries
from exported_frames import Export
from framed import FLOOR, HELD
from outside import ROOT, shared
from pytest import approx
from running import OFFICE, SAMPLES
from transforming import WAYS, answers, differences
from true_frames import KINDS, Frame

CASES = ROOT / "tests" / "cases" / "structure"
THOROUGH = bool(os.environ.get("BEAMVOID_THOROUGH"))
COMPOSITE = {"slab": {"depth_mm": 130, "deck_height_mm": 60, "fck": 30, "stud_spacing_mm": 300, "propped": True}}
QUICK = [
    "ram_frame.ifc",
    "revit24_steel_ifc4_rv.ifc",
    "tekla_small_frame.ifc",
    "archicad18_schependomlaan_steel.ifczip",
]
SLOW = ["revit2011_duplex.ifc", "sds2_sculpture_param.ifc", "tekla_schependomlaan_steel.ifc", "tekla_mini_project.ifc"]
SLOW += ["tekla_timber_ijoists.ifc"]
# It lies under timber trusses that each seem to carry the next. Their loads never settle, and it is in doubt for that.
UNDER_A_RING = "Metalinė sija 3$tzkNnnX7swtJ09sGBSZp"


def assert_same(file, ways, settings=FLOOR | HELD, services=()):
    first = answers(file, settings, services, most_trials=4)
    assert any(subject == "loads" and figures[1] > 0 for (_, subject), figures in first.items())
    for way in ways:
        moved = [WAYS[way](one) for one in services]
        other = answers(WAYS[way](file), settings, moved, backwards=way == "end for end", most_trials=4)
        found = differences(first, other)
        if found.pop((UNDER_A_RING, "loads"), None):
            assert "carried_beam_unclear" in first[UNDER_A_RING, "doubts"]
        assert not found, way
    return first


@pytest.mark.parametrize("seed", [15, *range(tries(18))])
def test_a_random_frame(seed):
    frame = Frame(seed, kind=KINDS[seed % len(KINDS)]).design(lambda rng: rng.uniform(0.6, 1.1))
    assert_same(Export(frame).model.open(), WAYS)


def test_the_office_needs_the_same_cuts():
    services = [ifcopenshell.open(OFFICE / "services.ifc")]
    found = assert_same(ifcopenshell.open(OFFICE / "office.ifc"), WAYS, services=services)
    assert any(subject == "cuts" and sizes for (_, subject), sizes in found.items())


@pytest.mark.parametrize(
    "path",
    [
        SAMPLES / "composite" / "floor.ifc",
        SAMPLES / "american" / "floor.ifc",
        CASES / "slab-void-at-quarter" / "model.ifc",
    ],
    ids=lambda path: path.parent.name,
)
def test_a_composite_floor(path):
    assert_same(ifcopenshell.open(path), WAYS, FLOOR | COMPOSITE)


@pytest.mark.parametrize("name", QUICK + SLOW * THOROUGH)
def test_a_real_export(name):
    # Changing the unit of a large file takes far longer than checking it.
    ways = [way for way in WAYS if way != "in feet" or name in QUICK]
    assert_same(open_model(shared("corpus", name)).file, random.Random(name).sample(ways, min(tries(9), len(ways))))


def test_a_ragged_wall_is_divided_alike_whichever_corner_its_outline_starts_at():
    corners = [(833.6, 69), (832.8, 75.1), (970, -28.5), (970.2, -30.4), (722.4, -63.4), (707, 52.1)]
    outlines = [shapely.Polygon(way[k:] + way[:k]) for way in (corners, corners[::-1]) for k in range(6)]
    first, *others = (footprint(StandingLoad("Wall", outline, 0, 3000, upright=True)) for outline in outlines)
    for other in others:
        assert sorted(other.shares) == approx(sorted(first.shares))


@pytest.mark.parametrize(
    ("case", "models"),
    [
        ("walls-on-the-map", ("origin", "map")),
        ("twelve-metres-turned", ("square", "turned")),
        ("end-for-end", ("forward", "reversed")),
    ],
)
def test_two_exports_of_one_frame(case, models):
    one, other = (
        {
            beam.name: beam
            for beam in check_model(CASES / case / f"{name}.ifc", settings=CASES / case / "beamvoid.toml").beams
        }
        for name in models
    )
    assert any(beam.utilisation for beam in one.values())
    for name, beam in one.items():
        assert (other[name].status, other[name].codes) == (beam.status, beam.codes)
        assert (other[name].utilisation or 0) == approx(beam.utilisation or 0, rel=1e-3)
