"""Sections, openings and cuts, each drawn as solids and again baked into triangles by the kernel."""

import math
from dataclasses import replace

import ifc_shapes as shapes
import pytest
import shapely
from beamvoid.checks.opening import LEVELS, Opening, Shape
from beamvoid.checks.section import Section
from beamvoid.ifc_mapping.member import Cut
from beamvoid.ifc_mapping.members import read_members
from drawing import (
    END,
    FRAME,
    START,
    UB,
    WELDED,
    across,
    assert_openings,
    baked,
    bar,
    beyond,
    element,
    minus,
    only,
    read,
    sizes,
)
from ifc_builder import Model, frame_between

HOLE = Opening.circle(2000, 250, 20)


@pytest.fixture(params=["element", "boolean", "baked"])
def cut(request):
    """Reads a beam that has some solids cut from it."""

    def cut(model, *tools, body=None):
        items = body or [bar(model)]
        if request.param == "boolean":
            element(model, *(minus(model, item, *tools) for item in items))
            return only(model)
        beam = element(model, *items)
        for tool in tools:
            model.void(beam, tool)
        return read_members(baked(model, beam))[0][0] if request.param == "baked" else only(model)

    cut.way = request.param
    return cut


@pytest.fixture
def model():
    return Model()


def hole(model, opening=HOLE):
    return shapes.cutter(model.out, opening, 400, (opening.x, opening.eccentricity))


def polygon(sides, radius=125, turn=0.0):
    angles = [turn + i * math.tau / sides for i in range(sides)]
    return [(2000 + radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def test_every_shape_is_recognised(model, cut):
    openings = [
        Opening.circle(600, 200, -30),
        Opening.rectangle(1400, 400, 200, 25),
        Opening(Shape.RECTANGULAR, 2200, 400, 250, corner_radius=40),
        Opening(Shape.ELONGATED, 3000, 500, 220),
        Opening(Shape.HEXAGONAL, 3900, 400, 300),
        Opening(Shape.SINUSOIDAL, 5000, 900, 280),
    ]
    beam = cut(model, *(hole(model, opening) for opening in openings))
    assert_openings(beam.openings, openings, 0.5)
    assert beam.openings[2].corner_radius == pytest.approx(40, abs=0.5)
    for found, drawn in zip(beam.openings[4:], openings[4:], strict=True):
        assert found.outline == pytest.approx(drawn.widths, abs=0.01)
    assert (beam.obstacle, beam.doubts, beam.has_voids) == ("", (), True)
    assert sizes(beam.section) == pytest.approx(sizes(UB), abs=0.01)
    assert beam.section.root_radius == pytest.approx(10, abs=0.2)
    assert (*beam.frame.origin, beam.length) == pytest.approx((*START, 6000), abs=0.01)


@pytest.mark.parametrize(("sides", "turn"), [(8, 0), (8, math.pi / 8), (11, 0.3), (12, 0), (24, 0.1)])
def test_a_coarse_polygon_is_the_circle_that_it_was_made_from(model, cut, sides, turn):
    assert_openings(cut(model, across(model, polygon(sides, turn=turn))).openings, [Opening.circle(2000, 250)], 0.1)


@pytest.mark.parametrize("turn", [0, math.pi / 2])
def test_a_regular_hexagon_is_hexagonal_and_its_outline_holds_it(model, cut, turn):
    points = polygon(6, turn=turn)
    (opening,) = cut(model, across(model, points)).openings
    assert opening.shape is Shape.HEXAGONAL
    assert len(opening.outline) == len(LEVELS)
    assert shapely.Polygon(opening.polygon()).buffer(0.02).contains(shapely.Polygon(points))


@pytest.mark.parametrize(
    "points",
    [
        polygon(3),
        polygon(4),
        polygon(5),
        [(1800, -100), (2200, -100), (2200, 0), (2000, 0), (2000, 100), (1800, 100)],
        [(1800, -100), (2200, -100), (2260, 100), (1860, 100)],
    ],
)
def test_any_other_outline_is_its_enclosing_rectangle(model, cut, points):
    left, low, right, high = shapely.Polygon(points).bounds
    expected = Opening(Shape.IRREGULAR, (left + right) / 2, right - left, high - low, (low + high) / 2)
    (found,) = cut(model, across(model, points)).openings
    assert_openings([found], [expected])
    assert shapely.Polygon(found.drawn[0]).hausdorff_distance(shapely.Polygon(points)) < 0.01


@pytest.mark.parametrize("power", [1, 2])
def test_a_sine_wave_is_sinusoidal_and_its_outline_holds_it(model, cut, power):
    upper = [(2000 + 400 * i / 16, 140 * math.cos(i * math.pi / 32) ** power) for i in range(-16, 17)]
    points = upper + [(x, -z) for x, z in upper[-2:0:-1]]
    (opening,) = cut(model, across(model, points)).openings
    assert_openings([opening], [Opening(Shape.SINUSOIDAL, 2000, 800, 280)])
    assert shapely.Polygon(opening.polygon()).buffer(0.02).contains(shapely.Polygon(points))


def test_a_skewed_cut_gives_its_largest_outline(model, cut):
    axes = model.out.axes((1700, -300, 0), (1, 1, 0), shapes.Z)
    (opening,) = cut(model, shapes.extrusion(model.out, shapes.circle(model.out, 200), 900, axes)).openings
    assert (opening.x, opening.length, opening.height) == pytest.approx((2000, 200 * 2**0.5 + 10, 200), abs=2)


def test_overlapping_and_stacked_openings_merge(model, cut):
    drawn = [Opening.circle(1000, 200), Opening.circle(1150, 200)]
    drawn += [Opening.rectangle(3000, 200, 80, 100), Opening.rectangle(3050, 200, 80, -100)]
    beam = cut(model, *(hole(model, opening) for opening in drawn))
    assert_openings(
        beam.openings, [Opening(Shape.IRREGULAR, 1075, 350, 200), Opening(Shape.IRREGULAR, 3025, 250, 280)], 1
    )
    assert [void.opening for void in beam.voids] == ([0, 0, 1, 1] if cut.way == "element" else [])


def test_bolt_holes_are_not_voids(model, cut):
    bolts = [Opening.circle(60, 22, z) for z in (-70, 0, 70)] + [Opening(Shape.ELONGATED, 5900, 50, 22)]
    in_flange = shapes.extrusion(model.out, shapes.circle(model.out, 26), 60, model.out.axes((3000, 50, 190)))
    beam = cut(model, in_flange, *(hole(model, bolt) for bolt in bolts))
    assert (beam.openings, beam.has_voids, beam.doubts) == ((), False, ())
    assert {void.cut for void in beam.voids} <= {Cut.BOLT_HOLE}


def test_a_bolt_hole_in_a_tee_is_a_doubt(model, cut):
    beam = cut(model, hole(model), hole(model, Opening.circle(2020, 22, -160)))
    assert_openings(beam.openings, [HOLE], 0.5)
    assert "bolt hole" in beam.doubts[0]


def test_notches_are_measured_and_are_not_voids(model, cut):
    beam = cut(model, model.box((-10, -200, 180), (120, 200, 300)), model.box((5910, -200, -300), (6010, -5, -200)))
    assert beam.notches == pytest.approx((120, 90), abs=0.01)
    assert (beam.length, beam.has_voids, beam.doubts) == (6000, False, ())
    assert {void.cut for void in beam.voids} <= {Cut.NOTCH}


def test_copes(model, cut):
    copes = [Opening(Shape.RECTANGULAR, 0, 240, 100, 220, corner_radius=10), Opening.rectangle(6000, 180, 100, -220)]
    beam = cut(model, hole(model), *(hole(model, cope) for cope in copes))
    assert (beam.length, *beam.notches) == pytest.approx((6000, 120, 90), abs=0.01)
    assert (len(beam.openings), beam.doubts) == (1, ())


@pytest.mark.parametrize("far", [False, True])
@pytest.mark.parametrize(
    ("length", "top", "bottom", "left"),
    [
        (600, 280, 0, 170),
        (150, 280, 0, 170),
        (150, 130, 130, 190),
        (620, 50, 0, 400),
        (450, 200, 0, 0),
        (99, 60, 60, 0),
    ],
)
def test_a_deep_or_long_notch_is_a_doubt_once_there_are_openings(model, cut, far, length, top, bottom, left):
    sides = [side * (525 - depth) for side, depth in ((1, top), (-1, bottom)) if depth]
    notches = [hole(model, Opening.rectangle(6000 * far, 2 * length, 600, z)) for z in sides]
    beam = cut(model, hole(model), *notches)
    words = f"at its {'end' if far else 'start'} is {length} mm long and leaves"
    assert [words in doubt for doubt in beam.doubts] == [True] * bool(left)
    assert [int(doubt.split("leaves ")[1].split()[0]) for doubt in beam.doubts] == pytest.approx(
        [left] * bool(left), abs=1
    )


def test_a_deep_notch_alone_is_only_a_caution(model, cut):
    beam = cut(model, model.box((-10, -200, -60), (200, 200, 300)))
    assert (beam.has_voids, beam.doubts, len(beam.cautions)) == (False, (), 1)


@pytest.mark.parametrize(
    ("x", "diameter", "pitch", "count", "stagger", "doubted"),
    [
        (300, 38, 40, 10, 0, True),
        (3000, 38, 40, 10, 45, True),
        (3000, 38, 80, 5, 0, True),
        (3000, 26, 70, 5, 0, False),
        (60, 33, 73, 5, 0, False),
    ],
)
def test_small_holes_that_take_much_of_the_web_are_a_doubt(model, cut, x, diameter, pitch, count, stagger, doubted):
    holes = [Opening.circle(x + i % 2 * stagger, diameter, (i - (count - 1) / 2) * pitch) for i in range(count)]
    beam = cut(model, *(hole(model, small) for small in holes))
    assert ["Small holes" in doubt for doubt in beam.doubts] == [True] * doubted
    assert (beam.openings, beam.has_voids) == ((), doubted)


@pytest.mark.parametrize(("pitch", "doubted"), [(45, True), (84, False)])
def test_a_close_row_of_small_holes_is_a_doubt(model, cut, pitch, doubted):
    beam = cut(model, *(hole(model, Opening.circle(1000 + i * pitch, 38)) for i in range(10)))
    assert ["length of the web" in doubt for doubt in beam.doubts] == [True] * doubted


def test_a_body_drawn_far_from_its_own_origin(model):
    x, y = 5e8, 6e9
    profile = shapes.section_profile(model.out, UB, False)
    solid = shapes.extrusion(model.out, profile, 6000, model.out.axes((x, y, 0), shapes.X, shapes.Y))
    tools = [model.box((x + 900, y - 99, -99), (x + 1100, y + 99, 99)), beyond(model, (x + 5000, y, 0), shapes.X)]
    element(model, minus(model, solid, *tools))
    beam = only(model)
    assert beam.length == pytest.approx(5000, abs=0.01)
    assert_openings(beam.openings, [Opening.rectangle(1000, 200, 198)])


def test_a_cut_off_end_moves_the_start(model, cut):
    beam = cut(model, model.box((-10, -200, -300), (150, 200, 300)), hole(model))
    assert (beam.length, beam.notches, beam.doubts) == (5850, (0, 0), ())
    assert beam.frame.origin == pytest.approx(FRAME.point(150), abs=0.01)
    assert_openings(beam.openings, [replace(HOLE, x=1850)], 0.5)


@pytest.mark.parametrize(
    ("low", "high", "kind", "words"),
    [
        ((3000, -200, 100), (3300, 200, 300), Cut.FLANGE_CUT, "flange is cut at 3.15 m"),
        ((3000, 60, -300), (3030, 200, -200), Cut.FLANGE_CUT, "flange is cut"),
        ((3000, -200, 220), (3300, 200, 300), Cut.FLANGE_CUT, "flange is cut"),
        ((3000, 20, 200), (3100, 70, 300), Cut.FLANGE_CUT, "flange is cut"),
        ((3000, -200, -300), (3050, 200, 300), Cut.FLANGE_CUT, "flange is cut"),
        ((-10, -200, 100), (900, 200, 300), Cut.FLANGE_CUT, "too far for a notch"),
        ((3000, 2, -100), (3300, 200, 100), Cut.RECESS, "recess at 3.15 m"),
    ],
)
def test_cuts_that_are_no_openings_are_doubts(model, cut, low, high, kind, words):
    beam = cut(model, model.box(low, high), hole(model))
    assert_openings(beam.openings, [HOLE], 0.5)
    assert (beam.obstacle, len(beam.doubts)) == ("", 1)
    # Once baked, a cut right through cannot be told from a beam in two pieces.
    assert words in beam.doubts[0] or (cut.way == "baked" and "two pieces" in beam.doubts[0])
    assert [void.cut for void in beam.voids] == ([kind, Cut.WEB_OPENING] if cut.way == "element" else [])


def test_an_opening_that_bites_a_flange_is_reported_with_a_doubt(model, cut):
    drawn = Opening.rectangle(3000, 300, 300, 65)
    beam = cut(model, hole(model, drawn))
    assert_openings(beam.openings, [drawn])
    assert "flange is cut" in beam.doubts[0]


def test_a_cutter_only_as_thick_as_the_web_makes_an_opening(model, cut):
    assert_openings(
        cut(model, model.box((900, -5, -100), (1100, 5, 100))).openings, [Opening.rectangle(1000, 200, 200)]
    )


@pytest.mark.parametrize(
    ("low", "high"),
    [((900, 20, -99), (1100, 80, 99)), ((900, -99, 900), (1100, 99, 1100)), ((7000, -99, -99), (7200, 99, 99))],
)
def test_a_void_that_misses_is_reported(model, low, high):
    model.void(element(model, bar(model)), model.box(low, high))
    beam = only(model)
    assert (beam.openings, beam.voids[0].cut) == ((), Cut.MISS)
    assert beam.voids[0].global_id in beam.doubts[0]


def test_a_void_with_no_host_is_a_warning(model):
    void = model.beam(START, END, UB, [HOLE]).voids[0]
    file = model.open()
    file.remove(file.by_type("IfcRelVoidsElement")[0])
    assert void.global_id in read_members(file)[1][0]


def test_an_unreadable_void_is_an_obstacle(model):
    void = model.beam(START, END, UB, [HOLE, Opening.circle(4000, 200)]).voids[1]
    file = model.open()
    file.by_id(void.id).Representation = None
    (beam,), _ = read_members(file)
    assert beam.has_voids and "opening elements could not be read" in beam.obstacle
    assert [void.cut for void in beam.voids] == [Cut.WEB_OPENING, Cut.UNKNOWN]


@pytest.mark.parametrize("name", ["Reference", "Body"])
def test_a_reference_view_opening_is_counted_once(model, name):
    beam = model.beam(START, END, UB, [HOLE])
    file = baked(model, beam, keep_voids=True)
    file.by_id(beam.voids[0].id).Representation.Representations[0].RepresentationIdentifier = name
    (found,), _ = read_members(file)
    assert_openings(found.openings, [HOLE], 0.6)
    assert (found.doubts, found.voids[0].cut, found.voids[0].opening) == ((), Cut.WEB_OPENING, 0)


@pytest.mark.parametrize("bake", [False, True])
@pytest.mark.parametrize(("normal", "reach"), [((-1, 0, 0.4), 180), ((-1, 1, 0), 190)])
def test_a_mitre_is_a_notch(model, bake, normal, reach):
    drawn = element(model, minus(model, bar(model), beyond(model, (300, 0, 0), normal), hole(model)))
    (beam,), _ = read_members(baked(model, drawn) if bake else model.open())
    assert (beam.length, *beam.notches) == pytest.approx((5700 + reach / 2, reach, 0), abs=2.1)
    assert_openings(beam.openings, [replace(HOLE, x=1700 + reach / 2)], 0.5)
    assert beam.doubts == ()


def test_two_solids_with_a_gap(model):
    element(model, bar(model, end=2900), bar(model, start=3100))
    element(model, minus(model, bar(model, end=2900), hole(model)), bar(model, start=3100))
    element(model, bar(model, end=2000), minus(model, bar(model, start=2000), hole(model, Opening.circle(3000, 99))))
    plain, pierced, joined = read(model)
    assert (plain.length, plain.has_voids, plain.doubts, plain.obstacle) == (6000, False, (), "")
    assert len(pierced.openings) == 1 and "two pieces" in pierced.doubts[0]
    assert (len(joined.openings), joined.doubts) == (1, ())


def test_a_hole_that_runs_into_a_gap_is_not_lost(model, cut):
    beam = cut(model, hole(model, Opening.circle(2850, 200)), body=[bar(model, end=2900), bar(model, start=3300)])
    assert beam.has_voids and beam.doubts


def test_end_plates_and_a_haunch_do_not_hide_the_section(model, cut):
    plates = [model.box((x, -110, -260), (x + 20, 110, 260)) for x in (-20, 6000)]
    haunch = across(model, [(0, -225), (0, -600), (1200, -225)], -5, 5)
    beam = cut(model, hole(model), body=[bar(model), *plates, haunch])
    assert sizes(beam.section) == pytest.approx(sizes(UB), abs=0.01)
    assert (len(beam.openings), beam.obstacle, beam.doubts) == (1, "", ())


@pytest.mark.parametrize("roll", [0, 180])
def test_unequal_flanges_and_webs_are_the_right_way_up(model, roll):
    section = Section(600, 8, 150, 12, 300, 25, 10, bottom_web_thickness=12, bottom_root_radius=20)
    model.beam(START, END, section, [HOLE], roll=roll)
    beam = only(model)
    top, bottom = ((8, 150, 12, 10), (12, 300, 25, 20))[:: -1 if roll else 1]
    s = beam.section
    assert (s.web_thickness, s.top_width, s.top_thickness, s.root_radius) == pytest.approx(top, abs=0.01)
    assert (s.lower_web, s.bottom_width, s.bottom_thickness, s.lower_radius) == pytest.approx(bottom, abs=0.01)
    assert beam.frame.up == pytest.approx((0, 0, 1))
    assert beam.openings[0].eccentricity == (-20 if roll else 20)


def test_sloping_flanges_have_their_mean_thickness(model):
    quarter = [(5.4, 130), (62.5, 138), (62.5, 150)]
    right = [(y, -z) for y, z in reversed(quarter)] + quarter
    outline = right + [(-y, z) for y, z in reversed(right)]
    element(model, shapes.along_x(model.out, shapes.drawn_profile(model.out, outline), 6000))
    section = only(model).section
    assert (section.top_thickness, section.area) == pytest.approx((16, shapely.Polygon(outline).area), abs=0.01)


OTHERS = {
    "channel": "IFCUSHAPEPROFILEDEF(.AREA.,$,$,430.,100.,11.,19.,$,$,$)",
    "tee": "IFCTSHAPEPROFILEDEF(.AREA.,$,$,450.,200.,10.,15.,$,$,$,$,$)",
    "zed": "IFCZSHAPEPROFILEDEF(.AREA.,$,$,400.,80.,3.,3.,$,$)",
    "box": "IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,200.,400.,10.,$,$)",
    "tube": "IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,180.,10.)",
    "solid": "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,300.,600.)",
}


@pytest.mark.parametrize("kind", OTHERS)
@pytest.mark.parametrize("diameter", [22, 150])
def test_other_sections_have_voids_only_if_a_hole_is_large(model, cut, kind, diameter):
    body = shapes.along_x(model.out, model.out.add(OTHERS[kind]), 6000)
    notch = model.box((-10, -200, 120), (150, 200, 400))
    beam = cut(model, notch, hole(model, Opening.circle(2000, diameter)), body=[body])
    assert (beam.section, beam.obstacle, beam.has_voids) == (None, "It is not an I-section.", diameter > 40)
    assert beam.length == pytest.approx(6000, abs=0.1)


def test_a_sigma_purlin_is_no_i(model):
    line = shapely.LineString([(60, 100), (0, 100), (0, 50), (30, 35), (30, -35), (0, -50), (0, -100), (60, -100)])
    outline = line.buffer(1.5, cap_style="flat", join_style="mitre").exterior.coords[:-1]
    element(model, shapes.along_x(model.out, shapes.drawn_profile(model.out, outline), 6000))
    assert only(model).section is None


def test_a_washer_has_no_voids(model, cut):
    beam = cut(model, hole(model, Opening.circle(60, 50)), body=[model.box((0, -4, -60), (120, 4, 60))])
    assert not beam.has_voids


def test_a_castellated_tee_on_its_own_has_voids(model, cut):
    teeth = [model.box((x, -99, -300), (x + 300, 99, -80)) for x in range(500, 5500, 600)]
    assert cut(model, *teeth, body=[shapes.along_x(model.out, model.out.add(OTHERS["tee"]), 6000)]).has_voids


def curved(model, axis, centre, angle):
    out = model.out
    turning = out.add(f"IFCAXIS1PLACEMENT({out.point(centre)},{out.direction(axis)})")
    profile = shapes.section_profile(out, WELDED, False)
    return out.add(f"IFCREVOLVEDAREASOLID({profile},{out.axes((0, 0, 0), shapes.X, shapes.Y)},{turning},{angle})")


def tapered(model):
    out = model.out
    first, last = (shapes.section_profile(out, replace(WELDED, depth=depth), False) for depth in (700, 400))
    axes = out.axes((0, 0, 0), shapes.X, shapes.Y)
    return out.add(f"IFCEXTRUDEDAREASOLIDTAPERED({first},{axes},{out.direction(shapes.Z)},6000.,{last})")


@pytest.mark.parametrize("diameter", [22, 150])
@pytest.mark.parametrize(
    ("body", "words"),
    [
        (lambda model: curved(model, (0, -1, 0), (20000, 0, 0), -0.3), "curved"),
        (lambda model: curved(model, (1, 0, 0), (0, -90000, 0), 0.066), "curved"),
        (tapered, "tapered"),
        (lambda model: [bar(model, end=3500), bar(model, replace(UB, depth=300), 3500)], "section changes"),
    ],
)
def test_curved_and_tapered_beams_are_obstacles(model, cut, body, words, diameter):
    items = body(model)
    tool = shapes.cutter(model.out, Opening.circle(0, diameter), 3000, (2000, 0))
    beam = cut(model, tool, body=items if isinstance(items, list) else [items])
    assert words in beam.obstacle
    assert (beam.has_voids, beam.doubts) == (diameter > 40, ())
    assert len(beam.openings) <= (diameter > 40)


@pytest.mark.parametrize(
    ("end", "roll", "obstacle", "doubt"),
    [
        ((0, 0, 6000), 0, "vertical", ""),
        ((6000, 0, 0), 90, "weak axis", ""),
        ((6000, 0, 0), 6, "", "leans 6°"),
        ((5000, 0, 3000), 0, "", ""),
    ],
)
@pytest.mark.parametrize("way", ["element", "baked"])
def test_orientation(model, end, roll, obstacle, doubt, way):
    drawn = Opening.circle(2000, 250)
    model.beam((0, 0, 0), end, UB, [drawn], roll=roll, cut=way)
    beam = only(model)
    assert obstacle in beam.obstacle and bool(obstacle) == bool(beam.obstacle)
    assert [doubt in found for found in beam.doubts] == [True] * bool(doubt)
    assert sizes(beam.section) == pytest.approx(sizes(UB), abs=0.01)
    assert_openings(beam.openings, [drawn])


def test_a_beam_starts_where_its_axis_starts(model):
    drawn = model.beam(START, END, UB, [HOLE])
    file = model.open()
    definition = file.by_id(drawn.id).Representation
    line = file.createIfcPolyline([file.createIfcCartesianPoint((x, 0.0, 225.0)) for x in (6000.0, 0.0)])
    axis = file.createIfcShapeRepresentation(definition.Representations[0].ContextOfItems, "Axis", "Curve3D", [line])
    definition.Representations = [axis, *definition.Representations]
    (beam,), _ = read_members(file)
    assert (*beam.frame.origin, beam.openings[0].x) == pytest.approx((*END, 4000))
    line.Points = []
    assert read_members(file)[0][0].frame.origin == pytest.approx(START)


def test_a_mesh_starts_at_the_end_nearer_its_origin(model):
    faces = shapes.beam_faces(UB, 6000, [HOLE])
    element(
        model, shapes.brep(model.out, [[[(x - 5000, y, z) for x, y, z in loop] for loop in face] for face in faces])
    )
    beam = only(model)
    assert (*beam.frame.origin, beam.openings[0].x) == pytest.approx((*FRAME.point(1000), 4000))


@pytest.mark.parametrize("digits", [0, 1])
@pytest.mark.parametrize("body", [shapes.brep, shapes.tessellation])
def test_coarsely_rounded_coordinates(model, digits, body):
    out, skew = model.out, frame_between((0.3, 0.2, 0.4), (4711, 3716, 0.4))

    def world(p):
        return tuple(round(c + p[1] * a, digits) for c, a in zip(skew.point(p[0], p[2]), skew.across, strict=True))

    faces = shapes.beam_faces(UB, 6000, [Opening.rectangle(2000, 400, 200)])
    faces = faces if body is shapes.brep else [[triangle] for face in faces for triangle in shapes.face_triangles(face)]
    element(model, shapes.brep(out, [[[world(p) for p in loop] for loop in face] for face in faces]), frame=None)
    beam = only(model)
    assert (beam.obstacle, beam.doubts) == ("", ())
    assert sizes(beam.section) == pytest.approx(sizes(UB), abs=1.2)
    assert_openings(beam.openings, [Opening.rectangle(2000, 400, 200)], 1.5)


def test_an_item_for_each_face(model):
    element(
        model,
        *(
            shapes.brep(model.out, [face])
            for face in shapes.beam_faces(WELDED, 6000, [Opening.rectangle(900, 300, 200)])
        ),
    )
    assert_openings(only(model).openings, [Opening.rectangle(900, 300, 200)])


def test_a_mesh_with_a_face_missing_is_not_taken_as_solid(model):
    element(model, shapes.brep(model.out, shapes.beam_faces(WELDED, 6000, [Opening.rectangle(900, 300, 200)])[:-4]))
    beam = only(model)
    assert beam.has_voids and "do not enclose" in beam.obstacle


def test_what_is_listed(model):
    floor = model.storey("First", 3000)
    beam = model.beam(START, END, UB, name="B1", tag="7", storey=floor)
    inside = model.beam(START, END, UB, ifc_class="IfcMember", contained=False)
    model.assembly([inside], storey=floor)
    model.plate(beam, (0, 0, 0), (3000, 50, 50), "IfcMember")
    model.column(START, (1000, 2000, 9000), UB)
    bare = model.product("IfcBeam", None, None)
    calls = []
    members, warnings = read_members(model.open(), progress=lambda *call: calls.append(call))
    assert [(m.id, m.storey, m.has_voids) for m in members] == [
        (beam.id, "First", False),
        (inside.id, "First", False),
        (bare.id, "", True),
    ]
    assert (members[0].name, members[0].tag, members[0].global_id, warnings) == ("B1", "7", beam.global_id, [])
    assert members[0].weight == pytest.approx(UB.area * 7850e-9 * 9.81)
    assert calls[-1] == (4, 4)
