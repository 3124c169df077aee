"""The IFC that an exporter might make of a frame with a known truth, and what a check then says of each beam."""

import math
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import shapely
from beamvoid.checks.model.placement import Placement
from beamvoid.plugin import check_model
from ifc_builder import Model, frame_between
from true_frames import STOREY, Frame, strength_used, xy

STATED = 0.75


class Outcome(NamedTuple):
    name: str
    status: str
    fails: bool  # In truth.
    cause: str

    @property
    def is_wrong_green(self):
        return self.fails and self.status not in ("FAIL", "REVIEW")


def design_basis(frame, stated):
    """What is stated is true. Of a frame that is not simple, what makes it so is left unsaid half of the time."""
    basis, is_told = {"frame": {"sway": "braced"}, "slab": {"enabled": False}}, frame.random.random() < 0.5
    if frame.kind == "moment":
        basis["frame"] = {"sway": "moment_frames"} if is_told else {}
    elif frame.kind == "composite":
        del basis["slab"]
        slab = {"depth_mm": frame.thickness, "deck_height_mm": frame.deck, "fck": 30, "propped": True}
        composite = [member.name for member in frame.members if member.slab]
        entry = {"match": composite, "slab": slab | {"stud_spacing_mm": frame.stud_spacing}}
        basis["beams"] = [entry] if is_told and composite else []
    if frame.kind == "free":
        basis["restraint"] = {"top": "framing"} if is_told else {}
    elif not frame.slabs:
        held = [member.name for member in frame.members if member.held]
        basis["beams"] = [{"match": held, "restraint": {"top": "continuous"}}]
    return basis | ({"deflection": {"assume_utilisation": 0}} if stated else {})


@cache
def outcomes(seed, stated, kind="simple"):
    """Under floor loads, half of the beams just fail. Under a stated utilisation, the holes are large."""
    if stated:
        frame = Frame(seed, kind=kind).design(lambda rng: rng.uniform(0.7, STATED), solid=True)
        loads = {"assume_utilisation": STATED}
    else:
        frame = Frame(seed, kind=kind).design(lambda rng: rng.choice([rng.uniform(1.03, 1.2), rng.uniform(0.5, 0.8)]))
        loads = {"dead_kn_m2": frame.dead * 1000, "imposed_kn_m2": frame.imposed * 1000}
    settings = {"loads": loads, "steel": {"grade": "S355"}, "remedies": {"enabled": False}}
    model = Export(frame).model.open()
    beams = {beam.name: beam for beam in check_model(model, settings=settings | design_basis(frame, stated)).beams}
    return [
        Outcome(beam.name, beam.status, _fails(member.truth, stated), beam.causes[0].code if beam.causes else "")
        for member in frame.members
        if not stated or strength_used(member.truth, solid=True) <= STATED
        for beam in [beams[member.name]]
    ]


def _fails(truth, stated):
    return strength_used(truth, solid=False) > 1 if stated else truth.status == "FAIL"


class Export:
    """A designed frame as IFC, with some of what it knows left out."""

    def __init__(self, frame, model=None):
        self.frame, rng = frame, frame.random
        self.gap = rng.choice([10, 20]) if frame.has("cut back", 0.6) else None
        self.materials = not frame.has("no materials", 0.25)
        self.flags = not frame.has("no LoadBearing", 0.6)
        self.post_class = "IfcMember" if frame.has("posts as members", 0.3) else "IfcColumn"
        self.angle = rng.uniform(0, 2 * math.pi) if frame.has("rotated", 0.6) else 0.0
        self.shift = (rng.uniform(-2e5, 2e5), rng.uniform(-2e5, 2e5))
        self.model = model or Model(rng.choice(["IFC2X3", "IFC4"]), rng.choice(["mm", "m"]))
        self.storeys = [self.model.storey(f"Level {n}", n * STOREY) for n in range(frame.storeys + 1)]
        parts = [
            *(partial(self._member, member) for member in frame.members),
            *(partial(self._post, *post) for post in frame.posts),
            *(partial(self._block, block) for block in self._blocks()),
            *(partial(self._stair, *stair) for stair in frame.stairs),
            *(partial(self._brace, member) for member in frame.braces),
        ]
        rng.shuffle(parts)
        for draw in parts:
            draw()

    def _world(self, x, y, z):
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.shift[0] + x * cos - y * sin, self.shift[1] + x * sin + y * cos, z

    def _common(self, z, material):
        storey = self.storeys[min(round(z / STOREY), len(self.storeys) - 1)]
        return {"storey": storey, "material": material if self.materials else None}

    def _cut(self, member, at):
        """How far short of the centre of its support an end stops."""
        if self.gap is None or at not in member.supports:
            return 0
        place, carrier = xy(member.axis, at, member.line), member.supports[at]
        posts = [s for where, foot, head, s, _ in self.frame.posts if where == place and foot < member.top <= head]
        return self.gap + (posts[0].depth if posts else carrier.truth.beam.section.top_width) / 2

    def _member(self, member):
        section, (hole,) = member.truth.beam.section, member.truth.beam.openings
        start, end = member.start + self._cut(member, member.start), member.end - self._cut(member, member.end)
        joints = sorted({x for x in member.landings if start < x < end}) or [(member.start + member.end) / 2]
        for a, b in pairwise([start, *joints * member.in_pieces, end]):
            x = member.start + hole.x
            ends = [self._world(*xy(member.axis, at, member.line), member.top - section.depth / 2) for at in (a, b)]
            if self.frame.random.random() < 0.5:
                ends, along = ends[::-1], b - x
            else:
                along = x - a
            holes = [replace(hole, x=along)] if a <= x < b else []
            name = member.name if holes else f"{member.name} piece"
            self.model.beam(*ends, section, holes, name=name, **self._common(member.top, "S355"))

    def _post(self, place, foot, head, section, under):
        if under:
            head -= under.truth.beam.section.depth
        ends = [self._world(*place, z) for z in (foot, head)]
        ifc_class = self.post_class if under or place == self.frame.transfer else "IfcColumn"
        common = self._common(foot, "S355")
        self.model.beam(*ends, section, ifc_class=ifc_class, roll=math.degrees(self.angle), name="Post", **common)

    def _brace(self, strut):
        foot = self._world(*xy(strut.axis, strut.start + 300, strut.line), strut.top - STOREY + 200)
        head = self._world(*xy(strut.axis, strut.end - 300, strut.line), strut.top - 450)
        shape = self.model.shape([self.model.box((0, -50, -50), (math.dist(foot, head), 50, 50))])
        common = self._common(strut.top - STOREY, "S355")
        self.model.product("IfcMember", shape, frame_between(foot, head), name="SHS 100", **common)

    def _blocks(self):
        """Floors at one level may be drawn as one slab."""
        if not self.frame.has("one slab", 0.7):
            return self.frame.blocks
        floors = [block for block in self.frame.blocks if block.name == "Floor"]
        for levels in sorted({floor.levels for floor in floors}):
            boxes = [
                shapely.box(x0, y0, x1, y1) for f in floors if f.levels == levels for (x0, x1), (y0, y1) in [f.limits]
            ]
            for part in shapely.get_parts(shapely.union_all(boxes).simplify(0)):
                outline, *voids = (
                    [self._world(x, y, 0)[:2] for x, y in ring.coords[:-1]] for ring in shapely.get_rings(part)
                )
                common = self._common(levels[0], "Concrete")
                self.model.slab(outline, levels[0], levels[1] - levels[0], voids, name="Floor", **common)
        return [block for block in self.frame.blocks if block.name != "Floor"]

    def _block(self, block):
        (x0, x1), (y0, y1), (z0, z1) = *block.limits, block.levels
        axis = int(y1 - y0 > x1 - x0)
        turn = self.angle + axis * math.pi / 2
        origin = self._world((x0 + x1) / 2, (y0 + y1) / 2, z0)
        long, wide = max(x1 - x0, y1 - y0) / 2, min(x1 - x0, y1 - y0) / 2
        shape = self.model.shape([self.model.box((-long, -wide, 0), (long, wide, z1 - z0))])
        flagged = self.flags and block.bearing is not None
        self.model.product(
            block.ifc_class,
            shape,
            Placement(origin, (math.cos(turn), math.sin(turn), 0), (0, 0, 1)),
            name=block.name,
            properties={"Pset_WallCommon": {"LoadBearing": block.bearing}} if flagged else None,
            **self._common(z0, block.material),
        )

    def _stair(self, axis, between, head, going, top):
        """A flight from the ground, as a sloping plate whose mean thickness is 250 mm in plan."""
        middle, half = sum(between) / 2, (between[1] - between[0]) / 2
        ends = self._world(*xy(axis, middle, head + going), 0), self._world(*xy(axis, middle, head), top)
        length = math.dist(*ends)
        shape = self.model.shape([self.model.box((0, -half, 0), (length, half, 250 * abs(going) / length))])
        self.model.product("IfcStairFlight", shape, frame_between(*ends), name="Flight", **self._common(0, "Concrete"))
