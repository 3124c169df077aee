"""The benchmark's building: 100 beams to a storey, of many spans, each with four openings."""

import random
import re
from itertools import accumulate

from beamvoid.checks import Opening, Section
from ifc_builder import Model

SECONDARY = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
PRIMARY = Section.symmetric(612, 229, 11.9, 19.6, 12.7)
COLUMN = Section.symmetric(327, 311, 15.8, 25, 15.2)
SPACING, STOREY, LINES, ROWS = 2500, 4000, 16, 5
BASIS = 'frame.sway = "braced"\nrestraint.top = "continuous"\nslab.enabled = false\n'
FLOOR_LOADS = BASIS + "[loads]\ndead_kn_m2 = 2.0\nimposed_kn_m2 = 2.5\n"


def _openings(length):
    return (
        Opening.rectangle(round(0.14 * length), 500, 300),
        Opening.circle(round(0.42 * length), 250),
        Opening.rectangle(round(0.5 * length + 350), 400, 250),
        Opening.circle(round(0.85 * length), 300),
    )


_IN_PRIMARIES = (
    Opening.circle(900, 250),
    Opening.circle(1600, 250),
    Opening.rectangle(3750, 500, 300),
    Opening.circle(6300, 300),
)


def build(count, far=0, plant=0):
    """The structure, services that cross each beam once, and a loads table under which all pass.

    `far` more ducts hang well below the beams, among the same storeys. Each piece of `plant` has no weight, and so is a
    question of its own.
    """
    rng, model, services = random.Random(count), Model(name="Tower"), Model(unit="m", name="Tower services")
    # Models from authoring tools repeat their directions, rather than share them.
    model.out.once = model.out.add
    sound = ["beam,G,Q"]

    def add(name, start, end, section, openings, storey, dead):
        beam = model.beam(start, end, section, openings, name=name, storey=storey)
        length = abs(end[0] - start[0] + end[1] - start[1])
        sound.append(f"{name},{dead},6")
        # Two in three go through an opening, and the rest need one.
        x, size = rng.choice([(openings[1].x, 150), (openings[3].x, 200), (0.75 * length + 120, 100)])
        centre, (dx, dy, _) = beam.frame.point(x), beam.frame.across
        ends = [(centre[0] + side * 600 * dx, centre[1] + side * 600 * dy, centre[2]) for side in (-1, 1)]
        services.service(*ends, size, name=f"Duct at {name}")

    grid = list(accumulate((rng.randrange(8200, 9400) for _ in range(ROWS)), initial=0))
    width = SPACING * (LINES - 1)
    for level in range(count // 100):
        top = STOREY * (level + 1)
        storey = model.storey(f"Level {level + 1}", top)
        for n in range(ROWS * LINES):
            x, (y, next_y), z = SPACING * (n % LINES), grid[n // LINES :][:2], top - SECONDARY.depth / 2
            # Each is cut back by its own amount, so that no two are alike.
            start, end = y + rng.randrange(100, 600) / 10, next_y - rng.randrange(100, 600) / 10
            add(f"B{level}-{n}", (x, start, z), (x, end, z), SECONDARY, _openings(end - start), storey, 5)
        for row, y in enumerate(grid[1:-1]):
            for bay in range(5):
                x, z = 3 * SPACING * bay, top - PRIMARY.depth / 2
                add(f"P{level}-{row}{bay}", (x, y, z), (x + 3 * SPACING, y, z), PRIMARY, _IN_PRIMARIES, storey, 20)
            for x in range(0, width + 1, 3 * SPACING):
                model.column((x, y, top - STOREY + 700), (x, y, top), COLUMN, storey=storey)
        for y in (0, grid[-1]):
            model.wall((-200, y, top - STOREY + 130), (width + 200, y, top - STOREY + 130), STOREY - 130, storey=storey)
        model.slab([(0, 0), (width, 0), (width, grid[-1]), (0, grid[-1])], top, storey=storey)
        for n in range(plant * 100 // count):
            x, y = rng.uniform(500, width - 1500), rng.uniform(500, grid[-1] - 1500)
            body = model.shape([model.box((x, y, top + 130), (x + 1000, y + 1000, top + 1600))])
            model.product("IfcChiller", body, None, name=f"Chiller {level}-{n}", storey=storey)
    for n in range(far):
        x, y, z = rng.uniform(0, width), rng.uniform(0, grid[-1]), STOREY * rng.randint(1, count // 100) - 1500
        way, size = rng.choice([(2500, 0), (0, 2500)]), rng.choice([100, 200, 315, (400, 200), (600, 300)])
        services.service((x, y, z), (x + way[0], y + way[1], z), size, name=f"Low duct {n}")
    return model, services, "\n".join(sound)


def write(folder, count):
    folder.mkdir(parents=True, exist_ok=True)
    model, services, sound = build(count)
    model.write(folder / "model.ifc")
    services.write(folder / "services.ifc")
    files = {"loads.csv": sound, "floor.toml": FLOOR_LOADS, "beamvoid.toml": BASIS}
    # With these, every beam fails at an opening, and none would without them.
    files["failing.csv"] = re.sub(r"(?m),20,6$", ",30,84", re.sub(r"(?m),5,6$", ",5,15", sound))
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def write_far_ducts(folder, count, far):
    build(count, far=far)[1].write(folder / f"far-{far}.ifc")


def write_plant(folder, count, plant):
    build(count, plant=plant)[0].write(folder / f"plant-{plant}.ifc")


def write_combinations(folder, count, combinations):
    names = [line.split(",")[0] for line in build(count)[2].splitlines()[1:]]
    rows = (f"{name},ULS{n + 1},udl,{10 + 5 * n / combinations}" for name in names for n in range(combinations))
    (folder / f"combinations-{combinations}.csv").write_text(
        "\n".join(["beam,case,kind,value", *rows]), encoding="utf-8"
    )


def write_spans(folder, _count, spans):
    from long_beams import long_beams

    long_beams(spans).write(folder / f"spans-{spans}.ifc")
