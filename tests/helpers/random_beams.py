"""Hypothesis strategies for beams of every kind that the rules cover."""

from dataclasses import replace

from beamvoid.checks import (
    Beam,
    EndMoment,
    LineLoad,
    Opening,
    Options,
    PointLoad,
    Restraint,
    Section,
    Shape,
    Slab,
    Stiffener,
    Studs,
    Support,
)
from hypothesis import strategies as st


@st.composite
def sections(draw):
    depth, web = draw(st.integers(300, 800)), draw(st.integers(7, 14))
    section = Section.symmetric(
        depth, draw(st.integers(140, 280)), web, draw(st.integers(11, 25)), draw(st.sampled_from([0, 12]))
    )
    if draw(st.booleans()):
        return section
    return replace(section, bottom_width=draw(st.integers(140, 340)), bottom_thickness=draw(st.integers(11, 30)))


@st.composite
def openings(draw, length, depth, shapes=tuple(Shape), most=4):
    """Apart from each other, at odd places, so that no load or stud stands exactly on an edge."""
    count = draw(st.integers(1, most))
    result = []
    for slot in range(count):
        shape, height = draw(st.sampled_from(shapes)), depth * draw(st.integers(30, 70)) / 100
        size = height if shape is Shape.CIRCULAR else min(height * draw(st.integers(11, 22)) / 10, 0.8 * length / count)
        room = max(length / count - size - 60, 0)
        x = length / count * slot + 30.137 + size / 2 + room * draw(st.integers(0, 20)) / 20
        flat = draw(st.sampled_from([None, None, Stiffener(50, 8)]))
        result.append(
            Opening(shape, x, size, height, depth * draw(st.sampled_from([0, 0, -0.05, 0.06])), stiffener=flat)
        )
    return tuple(result)


@st.composite
def beams(draw):
    section = draw(sections())
    length = section.depth * draw(st.integers(9, 22)) + 0.7
    weight = section.area * section.depth * 355 / length**2
    loads = [LineLoad("G", 0.3 * weight), LineLoad("Q", draw(st.integers(1, 10)) / 10 * weight)]
    if draw(st.booleans()):
        loads.append(PointLoad("Q", 0.1 * weight * length, length * draw(st.integers(10, 90)) / 100.3))
    if draw(st.integers(0, 3)) == 0:
        loads.append(EndMoment("G", 0.05 * weight * length**2, draw(st.booleans())))
    supports = draw(
        st.sampled_from([(), (), (Support(0), Support(0.77 * length)), (Support(0, True), Support(length))])
    )
    options = Options(
        method=draw(st.sampled_from(["en1993-1-13", "p355"])),
        circular=draw(st.sampled_from(["equivalent", "radial"])),
        unequal_posts=draw(st.sampled_from(["simple", "precise"])),
    )
    slab = Slab(130, 60, 30, (1200, 1500), (Studs(207),), 70e3, propped=draw(st.booleans()))
    return Beam(
        length,
        section,
        "S355",
        draw(openings(length, section.depth)),
        tuple(loads),
        supports,
        draw(st.sampled_from([None, None, slab])),
        draw(st.sampled_from([Restraint(), Restraint((0.4 * length,))])),
        draw(st.sampled_from([None, "S460"])),
        options=options,
    )


def mirrored(beam):
    length, top = beam.length, beam.restraint.top
    loads = [
        replace(load, x=length - load.x)
        if isinstance(load, PointLoad)
        else replace(load, at_start=not load.at_start)
        if isinstance(load, EndMoment)
        else load
        for load in beam.loads
    ]
    return replace(
        beam,
        openings=tuple(replace(opening, x=length - opening.x) for opening in beam.openings),
        loads=tuple(loads),
        supports=tuple(replace(support, x=length - support.x) for support in beam.supports),
        restraint=Restraint(top and tuple(length - x for x in top)),
    )


def as_design_loads(beam, factor=1.0):
    """With every load in one design combination, so that scaling them scales everything."""
    loads = tuple(replace(load, case="ULS", value=load.value * factor) for load in beam.loads)
    return replace(beam, loads=loads, slab=beam.slab and replace(beam.slab, propped=True))
