"""Small frames for tests of the framing, given in metres. The top of steel is at 4 m unless a test says otherwise."""

import math

import shapely
from beamvoid.checks.framing.levels import find_levels
from beamvoid.checks.framing.parts import Bar, Deck, Post, Structure, Wall
from beamvoid.checks.framing.settling import settle
from beamvoid.checks.framing.takedown import Loading, take_down
from beamvoid.checks.framing.tributary import tributaries
from beamvoid.checks.model.loads import LineLoad, PointLoad

DEAD, IMPOSED = 3e-3, 4e-3


def bar(name, start, end, depth=400, top=4.0, cut=0, rise=0.0, **others):
    """`cut` is how far, in mm, each end stops short."""
    step = [cut / math.dist(start, end) * (b - a) for a, b in zip(start, end, strict=True)]
    z = top * 1000 - depth / 2
    first = (start[0] * 1000 + step[0], start[1] * 1000 + step[1], z)
    last = (end[0] * 1000 - step[0], end[1] * 1000 - step[1], z + rise * 1000)
    return Bar(name, first, last, depth, others.pop("width", 180), **others)


def column(x, y, foot=0.0, head=4.0, size=250, **others):
    return Post(f"C{x},{y}", (x * 1e3, y * 1e3, foot * 1e3), (x * 1e3, y * 1e3, head * 1e3), (size, size), **others)


def columns(xs, ys, **others):
    return [column(x, y, **others) for x in xs for y in ys]


def wall(start, end, bottom=0.0, top=4.0, bearing=None, **others):
    line = shapely.LineString([[1000 * size for size in point] for point in (start, end)])
    return Wall("W", line.buffer(100, cap_style="flat"), bottom * 1000, top * 1000, bearing, **others)


def slab(*corners, voids=(), underside=4.0):
    """From two opposite corners, or from all of them."""
    outline = shapely.box(*corners[0], *corners[1]) if len(corners) == 2 else shapely.Polygon(corners)
    for void in voids:
        outline = outline.difference(shapely.box(*void))
    return Deck(shapely.transform(outline, lambda points: points * 1000), underside * 1000, 130)


def bay(cut=0, top=4.0, suffix=""):
    """Primaries P0 and P9 span 9 m along X. Secondaries S0, S3, S6 and S9 span 7.5 m between them."""
    primaries = [bar(f"P{name}{suffix}", (0, y), (9, y), 600, top, cut) for name, y in ((0, 0), (9, 7.5))]
    secondaries = [bar(f"S{x}{suffix}", (x, 0), (x, 7.5), 400, top, cut) for x in (0, 3, 6, 9)]
    return [*primaries, *secondaries, *columns((0, 9), (0, 7.5), foot=top - 4, head=top)]


class Frame:
    """Parts settled and loaded with 3 kN/m² dead and 4 kN/m² imposed. `loadings` replace that, by name."""

    def __init__(self, *parts, way=None, loadings=None):
        kinds = [[part for part in parts if isinstance(part, kind)] for kind in (Bar, Post, Wall, Deck)]
        names = [part.name for part in kinds[0]]
        self.framing = settle(Structure(*kinds))
        self.levels = find_levels(self.framing)
        self.floors = tributaries(self.framing, self.levels, [way] * len(names))
        loads = [(loadings or {}).get(name, Loading((DEAD, IMPOSED))) for name in names]
        slabbed = {i for level in self.levels if level.modelled for i in level.bars}
        derived, self.balance = take_down(self.framing, self.floors, loads, slabbed)
        self.seats = dict(zip(names, self.framing.seats, strict=True))
        self.derived = {names[i]: found for i, found in derived.items()}

    def supports(self, name):
        """(metres along it, by what) for each."""
        return [(round(hold.x / 1000, 3), hold.name) for hold in self.seats[name].holds]

    def loads(self, name, case="G"):
        return [load for load in self.derived[name].loads if load.case == case]

    def width(self, name, x):
        """The width of floor, in metres, on a bar at `x` metres along it."""
        total = 0.0
        for load in self.loads(name, "AREA"):
            if isinstance(load, LineLoad) and load.start is None:
                total += load.value
            elif isinstance(load, LineLoad) and load.start <= x * 1000 < load.end:
                last = load.value if load.end_value is None else load.end_value
                total += load.value + (last - load.value) * (x * 1000 - load.start) / (load.end - load.start)
        return total / 1000

    def points(self, name, case="G"):
        """Kilonewtons by position in metres."""
        found = {}
        for load in self.loads(name, case):
            if isinstance(load, PointLoad):
                found[round(load.x / 1000, 2)] = found.get(round(load.x / 1000, 2), 0) + load.value / 1000
        return found

    def doubts(self, name):
        seat = self.seats[name]
        return " ".join(
            map(str, [*seat.doubts, *(self.derived[name].doubts if name in self.derived else seat.burdens)])
        )

    @property
    def area(self):
        """The floor that was loaded, in m²."""
        return (self.balance.put_on - self.balance.counted_twice) / (DEAD + IMPOSED) / 1e6
