"""A job from week to week: random ones, and a real frame."""

import shutil
import tempfile
import tomllib
from pathlib import Path

import ifcopenshell
import ifcopenshell.api.geometry
import ifcopenshell.guid
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
from beamvoid.checks import Status
from beamvoid.checks.model.catalogue import find_section
from beamvoid.plugin import approve_penetrations, check_model, cut_model, register_model, reject_penetrations
from effort import tries
from framed import HELD
from hypothesis import settings, strategies
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule
from ifc_builder import Model
from outside import shared

UB = find_section("457x191x74")
LANES = 1400, 3500, 5600  # Each duct keeps near its own, so the test knows it by where it is.
LANE = strategies.sampled_from(LANES)


class Weeks(RuleBasedStateMachine):
    @initialize()
    def start(self):
        self.folder = Path(tempfile.mkdtemp())
        self.model, self.exports, self.flip, self.load = self.folder / "model.ifc", 0, False, 6
        self.ducts = {lane: (lane, 150) for lane in LANES}
        self.numbers, self.approved, self.rejected = {}, {}, {}
        self.write()
        self.record()

    def teardown(self):
        if hasattr(self, "folder"):
            shutil.rmtree(self.folder)

    def write(self):
        steel, services = Model(name=f"Steel {self.exports}"), Model(name=f"Services {self.exports}")
        steel.beam(*[(0, 0, 0), (7000, 0, 0)][:: -1 if self.flip else 1], UB, name="B1")
        steel.write(self.model)
        for lane, (x, size) in self.ducts.items():
            services.service((x, -900, 0), (x, 900, 0), size, name=f"Duct {lane}")
        loads = [{"beam": "*", "G": self.load, "Q": self.load}]
        self.inputs = {"loads": loads, "settings": HELD, "services": services.write(self.folder / "services.ifc")}

    def world(self, x):
        return 7000 - x if self.flip else x

    def lane_of(self, x):
        return min(LANES, key=lambda lane: abs(lane - self.world(x)))

    def found(self):
        return {self.lane_of(one.x): one for one in check_model(self.model, **self.inputs).penetrations}

    def note_numbers(self):
        for lane, one in self.found().items():
            assert self.numbers.setdefault(one.number, lane) == lane

    @rule(flip=strategies.booleans(), load=strategies.sampled_from([5, 6, 8]))
    def export(self, flip, load):
        self.exports, self.flip, self.load = self.exports + 1, flip, load
        self.write()

    @rule(lane=LANE, shift=strategies.sampled_from([0, 3, 40, -250]), size=strategies.sampled_from([150, 200]))
    def move(self, lane, shift, size):
        self.ducts[lane] = lane + shift, size
        self.write()

    @rule(lane=strategies.sampled_from(LANES[1:]))
    def remove(self, lane):
        self.ducts.pop(lane, None)
        self.write()

    @rule()
    def record(self):
        register_model(self.model, **self.inputs)
        self.note_numbers()

    @rule(lane=LANE, is_approved=strategies.booleans())
    def decide(self, lane, is_approved):
        if one := self.found().get(lane):
            decide = approve_penetrations if is_approved else reject_penetrations
            decide(self.model, one.id, by="Engineer", reason="Seen.", **self.inputs)
            self.note_numbers()
            (self.approved if is_approved else self.rejected)[lane] = (*self.ducts[lane], self.load)
            (self.rejected if is_approved else self.approved).pop(lane, None)

    @rule(approved_only=strategies.booleans())
    def cut(self, approved_only):
        cutting = cut_model(self.model, self.folder / "cut.ifc", approved_only=approved_only, **self.inputs)
        for opening in (opening for order in cutting.done for opening in order.new_openings):
            lane = self.lane_of(opening.x)
            assert lane not in self.rejected or abs(self.world(opening.x) - self.rejected[lane][0]) > 190
            assert not approved_only or self.is_as_approved(lane)

    def is_as_approved(self, lane):
        (x, size), was = self.ducts[lane], self.approved.get(lane)
        return bool(was) and abs(x - was[0]) + (size - was[1]) / 2 <= 5 and size <= was[1] and self.load <= was[2]

    @invariant()
    def numbers_and_approvals_hold(self):
        stored = tomllib.loads((self.folder / "beamvoid.register.toml").read_text(encoding="utf-8"))
        assert sorted(entry["number"] for entry in stored["penetrations"]) == sorted(self.numbers)
        live = {self.numbers[e["number"]]: e["number"] for e in stored["penetrations"] if not e.get("gone")}
        for lane, one in self.found().items():
            assert (self.numbers.get(one.number, lane), live.get(lane, one.number)) == (lane, one.number)
            assert one.state != "approved" or self.is_as_approved(lane)


def test_new_global_ids_neither_swap_numbers_nor_stop_last_weeks_output_being_replaced():
    weeks = Weeks()
    weeks.start()
    weeks.cut(approved_only=True)
    weeks.remove(lane=3500)
    assert {lane: one.number for lane, one in weeks.found().items()} == {1400: 1, 5600: 3}
    weeks.export(flip=True, load=6)
    weeks.cut(approved_only=False)
    assert "Web opening" in (weeks.folder / "cut.ifc").read_text(encoding="utf-8")
    weeks.teardown()


TestWeeks = Weeks.TestCase
TestWeeks.settings = settings(max_examples=tries(24), stateful_step_count=12)


def shift(paths, shifts):
    """Move some lengths of the services, by their GlobalIds, with their insulation."""
    for path in paths:
        file = ifcopenshell.open(path)
        scale = 1e-3 / ifcopenshell.util.unit.calculate_unit_scale(file)
        moved = {one: shifts[one.GlobalId] for one in file.by_type("IfcElement") if one.GlobalId in shifts}
        for covers in file.by_type("IfcRelCoversBldgElements"):
            if covers.RelatingBuildingElement in moved:
                moved |= dict.fromkeys(covers.RelatedCoverings, moved[covers.RelatingBuildingElement])
        for element, by in moved.items():
            matrix = ifcopenshell.util.placement.get_local_placement(element.ObjectPlacement)
            matrix[:3, 3] += scale * np.array(by)
            ifcopenshell.api.geometry.edit_object_placement(file, product=element, matrix=matrix, is_si=False)
        file.write(path)


def test_three_weeks_of_a_real_job(tmp_path):
    job = shutil.copytree(shared("jobs", "detailed-frame"), tmp_path / "job")
    stated = "\n".join((job / name).read_text(encoding="utf-8") for name in ("beamvoid.toml", "design-basis.toml"))
    services, steel = [job / name for name in ("duct.ifc", "pipe.ifc", "tray.ifc")], job / "steel.ifc"
    inputs = {"services": services, "settings": tomllib.loads(stated)}

    first = register_model(steel, revision="1", **inputs).results
    assert len(first.actions) <= 15
    assert all(action.move for action in first.actions if action.party == "services")
    shift(services, {segment: move.shift for move in first.service_moves for segment in move.segments})
    agreed = register_model(steel, revision="1a", **inputs).results
    cut_model(steel, made := job / "made.ifc", **inputs)
    after = check_model(made, **inputs)
    statuses = [after.beam(beam.global_id).status for beam in first.worst_first()]
    assert Status.FAIL not in statuses
    assert sum(status in (Status.PASS, Status.NO_OPENINGS) for status in statuses) >= 0.8 * len(statuses)

    # Week 2: new GlobalIds, and two runs move.
    file = ifcopenshell.open(steel)
    for beam in agreed.worst_first()[:9]:
        file.by_guid(beam.global_id).GlobalId = ifcopenshell.guid.compress(f"{beam.member.id:032x}")
    file.write(steel)
    alone = [one for one in agreed.penetrations if len(one.services) == 1 and one.verdict is Status.PASS]
    far, near = alone[0], next(one for one in alone if one.services != alone[0].services)
    along = np.array(far.beam.member.placement.along)
    shift(services, {far.services[0]: 100 * along, near.services[0]: 4 * np.array(near.beam.member.placement.along)})
    second = check_model(steel, **inputs)
    assert ([one.id for one in second.penetrations], second.gone) == ([one.id for one in agreed.penetrations], ())
    moved = {one.id for one in agreed.penetrations if far.services[0] in one.services}
    assert {one.id for one in second.penetrations if one.change != "same"} == moved

    # Week 3: the steel is made, and every service sags 8 mm.
    shift(services, {far.services[0]: -100 * along})
    shift(services, {crossing.service: (0, 0, -8) for crossing in after.crossings})
    inputs["settings"]["steel"] = {"fabricated": True}
    assert cut_model(made, job / "again.ifc", **inputs).done == ()
