"""Seeded beams under G and Q, and the same beams with Q placed in many ways as design loads: an independent judge."""

import random
from dataclasses import replace
from itertools import combinations

import numpy as np
from beamvoid.checks import LineLoad, Opening, Options, PointLoad, Restraint, Support, Web
from random_pairs import solid_beam

_SUPPORTS = (
    ((0, False), (1, False)),
    ((0, True), (1, False)),
    ((0, False), (0.75, False)),
    ((0, False), (0.6, False), (1, False)),
)


def loaded_beams(count, seed):
    """Each has a long rectangle or two close circles, uniform loads, and perhaps some point loads."""
    rng = random.Random(seed)
    for _ in range(count):
        beam = solid_beam(rng)
        length, depth = beam.length, beam.section.depth
        load, height = beam.section.area * depth * 355 / length**2 / 3, depth * rng.uniform(0.5, 0.65)
        x = rng.uniform(depth, length - 2 * depth)
        openings = (Opening.rectangle(x, height * rng.choice([1.5, 2.4]), height),)
        if rng.random() < 0.3:
            openings = Opening.circle(x, height), Opening.circle(x + 1.2 * height, height)
        cases = ["G"] * rng.randint(0, 1) + ["Q"] * rng.randint(0, 2)
        points = [PointLoad(case, load * length * rng.uniform(0, 0.3), length * rng.random()) for case in cases]
        yield replace(
            beam,
            openings=openings,
            loads=(LineLoad("G", load * rng.uniform(0.05, 1)), LineLoad("Q", load), *points),
            supports=tuple(Support(at * length, fixed) for at, fixed in rng.choice(_SUPPORTS)),
            restraint=Restraint(None, None),
            options=Options(),
            web=Web(stiffened=True),
        )


def placed_every_way(beam):
    """With Q within, and then outside, each pair of: the eighth points, the supports, and each opening's edges."""
    edges = [x for opening in beam.openings for x in (opening.start, opening.x, opening.end)]
    marks = sorted({*np.linspace(0, beam.length, 9).tolist(), *(support.x for support in beam.supports), *edges})
    ways = [way for a, b in combinations(marks, 2) for way in ([(a, b)], [(0, a), (b, beam.length)])]
    loads = []
    for number, stretches in enumerate(ways):
        case = f"ULS{number}"
        for load in (*beam.loads, LineLoad("G", beam.own_weight)):
            design = replace(load, case=case, value=load.value * (1.35 if load.case == "G" else 1.5))
            if load.case == "G" or (isinstance(load, PointLoad) and any(a <= load.x < b for a, b in stretches)):
                loads.append(design)
            elif isinstance(load, LineLoad):
                loads += [replace(design, start=a, end=b) for a, b in stretches if b > a]
    return replace(beam, loads=tuple(loads))
