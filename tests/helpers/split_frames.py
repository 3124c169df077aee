"""A random frame with all that other elements can add to its beams: in one file, and dealt into three."""

import math
import random
from typing import NamedTuple

import ifc_shapes as shapes
from analysed import DEAD, LIVE, WithAnalysis
from exported_frames import Export
from ifc_builder import Model, frame_between
from mapping import on_the_map
from true_frames import STOREY, xy


class Fitted(Export):
    """Some beams get flats, upright stiffeners, a hoist, a haunch with a hole, a plinth, or loads from an analysis.

    Each slab has a void beside every hole.
    """

    def __init__(self, frame, seed):
        self.shuffler = random.Random(seed)
        super().__init__(frame, WithAnalysis())
        beams = [member for member in frame.members if not member.in_pieces]
        self.shuffler.shuffle(beams)
        for add, member in zip((self._flats, self._hoist, self._haunch, self._plinth), beams, strict=False):
            add(member)
        self._analysis(beams[-1])

    def _blocks(self):
        return self.frame.blocks

    def _at(self, member, along, aside=0.0, up=0.0):
        return self._world(*xy(member.axis, member.start + along, member.line + aside), member.top + up)

    def _axes(self, member):
        """From its hole, at mid-depth."""
        beam = member.truth.beam
        return frame_between(*(self._at(member, beam.openings[0].x + x, up=-beam.section.depth / 2) for x in (0, 1000)))

    def _piece(self, member, ifc_class, name, low, high, material="S355", void=None):
        shape = self.model.shape([self.model.box(low, high)])
        piece = self.model.product(ifc_class, shape, self._axes(member), name=name, material=material)
        if void:
            self.model.void(piece, self.model.box(*void))

    def _flats(self, member):
        section, (hole,) = member.truth.beam.section, member.truth.beam.openings
        web, reach, clear = section.web_thickness / 2, hole.length / 2 + 150, section.web_depth / 2
        for y in (web, -web - 60):
            for z in (hole.top + 2, hole.bottom - 12):
                self._piece(member, "IfcMember", "Flat", (-reach, y, z), (reach, y + 60, z + 10))
            self._piece(member, "IfcPlate", "Stiffener", (reach + 200, y, -clear), (reach + 210, y + 60, clear))

    def _hoist(self, member):
        under = -member.truth.beam.section.depth / 2
        self._piece(member, "IfcBuildingElementProxy", "Hoist", (600, -100, under - 300), (900, 100, under), None)

    def _haunch(self, member):
        under = -member.truth.beam.section.depth / 2
        hole = (-100, -20, under - 250), (100, 20, under - 100)
        self._piece(member, "IfcPlate", "Haunch", (-500, -5, under - 400), (500, 5, under), void=hole)

    def _plinth(self, member):
        top = member.truth.beam.section.depth / 2 + self.frame.thickness
        if self.frame.slabs:
            self._piece(member, "IfcSlab", "Plinth", (-700, -700, top), (700, 700, top + 600), "Concrete")

    def _analysis(self, member):
        line = self.model.line(self._at(member, 0), self._at(member, member.end - member.start))
        for kind, name, load in ((DEAD, "G", 21e3), (LIVE, "Q", 17e3)):
            self.model.act(line, self.model.udl(load), kind, name=name)

    def _block(self, block, pierced=True):
        if block.name != "Floor":
            return super()._block(block)
        (x0, x1), (y0, y1), (low, high) = *block.limits, block.levels
        outline = [self._world(x, y, 0)[:2] for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
        slab = self.model.slab(outline, low, high - low, name="Floor", **self._common(low, "Concrete"))
        for member in self.frame.members if pierced else ():
            x = member.truth.beam.openings[0].x
            corners = [self._at(member, x + a, b)[:2] for a, b in ((-150, 200), (150, 200), (150, 500), (-150, 500))]
            if abs(member.top - low) < STOREY / 2:
                profile = shapes.drawn_profile(self.model.out, corners)
                self.model.void(slab, shapes.extrusion(self.model.out, profile, high - low + 20), (0, 0, -10))
        return None


class File(NamedTuple):
    model: Model
    storeys: list
    angle: float
    shift: tuple[float, float]


class Split(Fitted):
    """Each part goes into one of three files, and now and then into a second too, where a slab has no voids.

    Their schemas, units and axes differ. The analysis is in the last.
    """

    def __init__(self, frame, seed):
        self.dealer, self.files = random.Random(seed), []
        super().__init__(frame, seed)

    def _open_files(self):
        rng, (x, y) = self.dealer, self.shift
        models = [Model(rng.choice(["IFC4", "IFC4X3"]), rng.choice(["mm", "m"]), name) for name in "AB"]
        for model in (*models, WithAnalysis("C")):
            turn, east, north = rng.uniform(0, 2 * math.pi), rng.randint(-90, 90), rng.randint(-90, 90)
            on_the_map(model, 530_000 + east, 180_000 + north, turn)
            shift = complex(x - 1000 * east, y - 1000 * north) / complex(math.cos(turn), math.sin(turn))
            storeys = [model.storey(f"Level {n}", n * STOREY) for n in range(len(self.storeys))]
            self.files.append(File(model, storeys, self.angle - turn, (shift.real, shift.imag)))

    def _deal(self, twice):
        """Makes each file in turn the one that is drawn in."""
        if not self.files:
            self._open_files()
        state = self.frame.random.getstate()
        for number, file in enumerate(self.dealer.sample(self.files, 1 + (self.dealer.random() < twice))):
            self.model, self.storeys, self.angle, self.shift = file
            self.frame.random.setstate(state)
            yield number

    def _member(self, *part):
        for _ in self._deal(0.2):
            super()._member(*part)

    def _post(self, *part):
        for _ in self._deal(0.3):
            super()._post(*part)

    def _block(self, block):
        for number in self._deal(0.5):
            super()._block(block, pierced=not number)

    def _piece(self, *part, **more):
        for _ in self._deal(0.3):
            super()._piece(*part, **more)

    def _analysis(self, member):
        self.model, self.storeys, self.angle, self.shift = self.files[-1]
        super()._analysis(member)
