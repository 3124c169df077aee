"""Zones, the rules that are issued from them, and the house rules."""

import json
import os
import random
import shutil
import tomllib
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import pytest
from beamvoid.checks import Beam, LineLoad, Opening, Restraint, Section
from beamvoid.checks.judging.engine import check_beams
from beamvoid.checks.model.options import Options
from beamvoid.checks.search.zoning.hole_rules import hole_rules
from beamvoid.plugin import Project, check_model, issue_zones, to_dict, try_opening
from beamvoid.plugin.reports.rules.words import conditions
from beamvoid.plugin.results.issued import RuleGroup
from framed import HELD
from ifc_builder import Model
from outside import ROOT, shared
from running import OFFICE, SAMPLES, beamvoid
from within_rules import holes_within

AMBER = ROOT / "tests" / "cases" / "engineer" / "amber-zone" / "model.ifc"
THOROUGH = bool(os.environ.get("BEAMVOID_THOROUGH"))


def settings_of(*paths, **more):
    return {key: value for path in paths for key, value in tomllib.loads(path.read_text("utf-8")).items()} | more


def office(**more):
    return Project(OFFICE / "office.ifc", settings=settings_of(OFFICE / "beamvoid.toml", **more))


def detailed_frame():
    job = shared("jobs", "detailed-frame")
    return Project(job / "steel.ifc", settings=settings_of(job / "beamvoid.toml", job / "design-basis.toml"))


HOUSE = {"from_support_mm": 1000, "most_utilisation": 0.8, "least_spacing_mm": 900, "most_height_ratio": 0.5}
PROJECTS = {
    "office": (office, ["B5", "P4"]),
    "p355": (lambda: office(method="p355"), ["B1", "P1"]),
    "house rules": (lambda: office(house_rules=HOUSE), ["B1", "P1"]),
    "stated use": (
        lambda: office(loads={"assume_utilisation": 0.6}, beams=[], restraint={"top": "continuous"}),
        ["B1"],
    ),
    "composite": (lambda: Project(SAMPLES / "composite" / "floor.ifc"), ["B2"]),
    "american": (lambda: Project(SAMPLES / "american" / "floor.ifc"), ["B2"]),
    "analysed": (
        lambda: Project(SAMPLES / "analysed" / "frame.ifc", forces=SAMPLES / "analysed" / "forces.csv"),
        ["G2", "J2"],
    ),
    "detailed frame": (detailed_frame, ["m53*", "m70*"]),
}


@pytest.mark.parametrize("name", PROJECTS)
def test_any_set_of_holes_within_the_rules_passes_together(name):
    opened, beams = PROJECTS[name]
    project, rng, counts = opened(), random.Random(name), []
    for group in to_dict(issue_zones(project, beams=None if THOROUGH else beams))["rules"]:
        for _ in range((15 if THOROUGH else 4) if group["status"] == "PASS" else 0):
            holes = holes_within(group, rng)
            beam = project.try_openings(rng.choice(group["beams"]), holes)
            assert beam.status == "PASS", (beam.label, beam.reasons, holes)
            counts.append(len(holes))
    assert max(counts) >= 3


@pytest.mark.parametrize("options", [{}, {"circular": "radial"}, {"method": "p355"}])
def test_the_rules_hold_in_a_slender_web_where_smaller_holes_are_worse(options):
    section = Section.symmetric(depth=547, width=200, web=6, flange=14, root_radius=10)
    beam = Beam(6000, section, "S355", (), (LineLoad("G", 25), LineLoad("Q", 40)), restraint=Restraint(None, None))
    beam, rng = replace(beam, options=Options(**options)), random.Random(1)
    results = replace(office().results(only=()), rules=(RuleGroup("Z1", beam, hole_rules(beam), []),))
    (group,) = to_dict(results)["rules"]
    checked = check_beams([replace(beam, openings=holes_within(group, rng)) for _ in range(100)])
    assert (group["status"], [one.reasons for one in checked if one.status != "PASS"]) == ("PASS", [])


def test_a_beam_near_its_deflection_limit_gets_fewer_holes():
    def rules(**deflection):
        return issue_zones(office(deflection=deflection), beams="B2").rules[0].rules

    used = office().results().beam("B2").result.check("deflection").utilisation
    usual, tight = rules(), rules(total_span_ratio=250 / used / 1.04)
    assert (tight.status, (tight.spacing or np.inf) > usual.spacing) == ("PASS", True)


def test_ranges_that_pass_are_apart_from_amber_ones_which_say_why():
    project = Project(AMBER)
    passing, amber = project.results(zones=[Opening.rectangle(0, 500, 250)]).beam("S0-1").zones
    assert (passing.status, passing.reason, amber.status) == ("PASS", "", "REVIEW")
    assert any(start <= 1000 and end >= 4500 for start, end in passing.ranges)
    for zones in (passing, amber):
        for x in (x for pair in zones.ranges for x in pair):
            assert project.try_openings("S0-1", [Opening.rectangle(x, 500, 250)]).status == zones.status
    assert "shear connection" in amber.reason


def test_like_beams_are_told_once(tmp_path):
    run = beamvoid("zones", AMBER, "--size", "500x250", "--json", tmp_path / "z.json")
    groups = json.loads((tmp_path / "z.json").read_text())["rules"]
    assert [(group["status"], len(group["beams"])) for group in groups] == [("PASS", 2), ("REVIEW", 2), ("REVIEW", 2)]
    assert run.out.count("Not for issue") == 2
    assert all("sway" in group["reason"] for group in groups[1:])


@pytest.mark.parametrize(
    ("rule", "holes", "code"),
    [
        ({"from_support_mm": 1000}, [Opening.circle(1090, 200)], "house_support"),
        ({"from_support_mm": 1000}, [Opening.circle(6410, 200)], "house_support"),
        ({"least_spacing_mm": 600}, [Opening.circle(3000, 200), Opening.circle(3790, 200)], "house_spacing"),
        ({"most_height_ratio": 0.5}, [Opening.circle(3000, 210)], "house_height"),
        ({"most_utilisation": 0.7}, [Opening.rectangle(900, 320, 300)], "house_utilisation"),
    ],
)
def test_house_rules_tighten_verdicts_and_remedies(rule, holes, code):
    assert office().try_openings("B1", holes).status == "PASS"
    project = office(house_rules=rule)
    beam = project.try_openings("B1", holes)
    assert (beam.status, beam.codes) == ("FAIL", [code])
    assert beam.plans
    assert all(project.try_openings("B1", plan.openings).status == "PASS" for plan in beam.plans)


def test_house_rules_tighten_zones():
    project = office(house_rules=HOUSE)
    (group,) = issue_zones(project, beams="B1").rules
    assert all(zone.start >= 1000 and zone.end <= 6500 and zone.largest.height <= 203.2 for zone in group.rules.zones)
    assert group.rules.spacing >= 900
    assert try_opening(project, "B1", 200, 500).trial.nearest.opening.x == 1100


def test_a_solid_beam_that_is_used_past_the_house_rule_has_no_zones():
    project = office(house_rules={"most_utilisation": 0.2})
    assert project.try_openings("B1", [Opening.circle(1000, 60)]).codes[0] == "house_utilisation"
    assert not issue_zones(project, beams="B1").rules[0].rules.zones


def test_the_solids_lie_on_their_beam_and_are_never_taken_for_services(tmp_path):
    model = shutil.copytree(OFFICE, tmp_path / "office") / "office.ifc"
    results = issue_zones(model, tmp_path / "zones.ifc", beams="P1", html=tmp_path / "rules.html")
    file, member = ifcopenshell.open(tmp_path / "zones.ifc"), results.beam("P1").member
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    zones, page = results.rules[0].rules.zones, (tmp_path / "rules.html").read_text("utf-8")
    for zone, solid in zip(zones, file.by_type("IfcElement"), strict=True):
        shape = ifcopenshell.geom.create_shape(settings, solid)
        x, _, z = member.placement.local(1000 * np.reshape(shape.geometry.verts, (-1, 3))).T
        assert (x.min(), x.max(), np.ptp(z)) == pytest.approx((zone.start, zone.end, zone.largest.height), abs=0.1)
        told = ifcopenshell.util.element.get_pset(solid, "BeamVoid_Zone")
        assert (told["Beam"], told["Zone"] in page, f">{zone.end:g}<" in page) == (member.global_id, True, True)
    assert not check_model(model, services=tmp_path / "zones.ifc", only=[member.global_id]).crossings


def test_beams_with_unlike_webs_are_not_issued_one_corner_radius():
    model = Model()
    for n, web in enumerate((10, 20)):
        model.beam((0, 3000 * n, 0), (3000, 3000 * n, 0), Section.symmetric(500, 250, web, 20, 10), name=f"B{n}")
    results = issue_zones(model.open(), sizes=["150x100"], loads=[{"beam": "*", "G": 2, "Q": 2}], settings=HELD)
    told = [conditions(group.rules.zones[0], group) for group in results.rules]
    assert ["at least 20 mm" in told[0], "at least 40 mm" in told[-1]] == [True, True]
