"""Profiles and solids for the model builder. A beam's own axes are X along, Y across and Z up, from mid-depth."""

import math
from collections.abc import Sequence

import shapely
from beamvoid.checks.model.opening import Opening, Shape
from beamvoid.checks.model.section import Section
from step_text import Statements, Vector, group, text

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
Face = list[list[Point3]]  # The outer loop, anticlockwise from outside, then any holes.
X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def fillet(corner: Point2, radius: float, turns: Sequence[float]) -> list[Point2]:
    """Points on the root fillet at a corner on the right of the web, from the web (0) to the flange (1)."""
    (y, z), up = corner, math.copysign(1, corner[1])
    angles = [turn * math.pi / 2 for turn in turns] if radius else [0.0]
    return [(y + radius * (1 - math.cos(a)), z - up * radius * (1 - math.sin(a))) for a in angles]


def section_outline(s: Section, facets: int = 4) -> list[Point2]:
    """Points round an I-section, anticlockwise."""
    half, turns = s.depth / 2, [i / facets for i in range(facets + 1)]
    low, high = s.bottom_thickness - half, half - s.top_thickness
    right = [(s.bottom_width / 2, -half), (s.bottom_width / 2, low)]
    right += fillet((s.lower_web / 2, low), s.lower_radius, turns)[::-1]
    if s.lower_web != s.web_thickness:
        right += [(s.lower_web / 2, 0.0), (s.web_thickness / 2, 0.0)]
    right += fillet((s.web_thickness / 2, high), s.root_radius, turns)
    right += [(s.top_width / 2, high), (s.top_width / 2, half)]
    return right + [(-y, z) for y, z in reversed(right)]


def opening_outline(opening: Opening) -> list[Point2]:
    """Points round an opening, anticlockwise, with none repeated and none in the middle of a straight side."""
    return list(shapely.Polygon(opening.polygon()).simplify(1e-6).exterior.coords)[:-1]


def polyline(out: Statements, points: Sequence[Vector]) -> str:
    references = [out.point(point) for point in points]
    return out.add(f"IFCPOLYLINE({group([*references, references[0]])})")


def drawn_profile(out: Statements, points: Sequence[Vector], name: str | None = None) -> str:
    return out.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,{text(name)},{polyline(out, points)})")


def rectangle(out: Statements, length: float, height: float, radius: float = 0.0) -> str:
    sizes = f".AREA.,$,{out.centre()},{out.length(length)},{out.length(height)}"
    if radius:
        return out.add(f"IFCROUNDEDRECTANGLEPROFILEDEF({sizes},{out.length(radius)})")
    return out.add(f"IFCRECTANGLEPROFILEDEF({sizes})")


def circle(out: Statements, diameter: float) -> str:
    return out.add(f"IFCCIRCLEPROFILEDEF(.AREA.,$,{out.centre()},{out.length(diameter / 2)})")


def slot(out: Statements, length: float, height: float) -> str:
    """Drawn with arcs, since viewers fail on a rounded rectangle whose radius is half its height."""
    x, z = (length - height) / 2, height / 2
    corners = [out.point(corner) for corner in ((x, -z), (x, z), (-x, z), (-x, -z))]
    curves = []
    for centre, (start, end, following) in ((x, corners[:3]), (-x, [*corners[2:], corners[0]])):
        basis = out.add(f"IFCCIRCLE({out.centre((centre, 0))},{out.length(z)})")
        curves += [f"IFCTRIMMEDCURVE({basis},({start}),({end}),.T.,.CARTESIAN.)", f"IFCPOLYLINE(({end},{following}))"]
    segments = [out.add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{out.add(curve)})") for curve in curves]
    return out.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{out.add(f'IFCCOMPOSITECURVE({group(segments)},.F.)')})")


def section_profile(out: Statements, s: Section, drawn: bool) -> str:
    """An I profile. It is drawn whenever no parametric profile can describe it."""
    if drawn or s.lower_web != s.web_thickness:
        return drawn_profile(out, section_outline(s), s.name or None)
    top = [out.length(size) if size else "$" for size in (s.top_width, s.top_thickness, s.root_radius)]
    sizes = (s.bottom_width, s.depth, s.web_thickness, s.bottom_thickness, s.lower_radius)
    bottom = [out.length(size) if size else "$" for size in sizes]
    head = f".AREA.,{text(s.name or None)},{out.centre()},{','.join(bottom)}"
    if top == [bottom[0], *bottom[3:]]:
        return out.add(f"IFCISHAPEPROFILEDEF({head}{'' if out.old else ',$,$'})")
    return out.add(f"IFCASYMMETRICISHAPEPROFILEDEF({head},{','.join(top)}{',$' * (1 if out.old else 4)})")


def extrusion(out: Statements, profile: str, depth: float, axes: str | None = None) -> str:
    return out.add(f"IFCEXTRUDEDAREASOLID({profile},{axes or out.axes()},{out.direction(Z)},{out.length(depth)})")


def along_x(out: Statements, profile: str, length: float) -> str:
    return extrusion(out, profile, length, out.axes((0, 0, 0), X, Y))


def cutter(out: Statements, opening: Opening, width: float, at: Point2 = (0, 0), drawn: bool = False) -> str:
    """The solid that cuts an opening through a web, with its centre `at` a place along and up the beam."""
    if drawn or opening.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL):
        profile = drawn_profile(out, [(x - opening.x, z - opening.eccentricity) for x, z in opening_outline(opening)])
    elif opening.shape in (Shape.CIRCULAR, Shape.ELONGATED) and opening.length == opening.height:
        profile = circle(out, opening.height)
    elif opening.shape is Shape.ELONGATED and opening.length > opening.height:
        profile = slot(out, opening.length, opening.height)
    else:
        profile = rectangle(out, opening.length, opening.height, opening.corner_radius)
    return extrusion(out, profile, width, out.axes((at[0], width / 2, at[1]), (0, -1, 0), X))


def beam_faces(s: Section, length: float, openings: Sequence[Opening]) -> list[Face]:
    """The faces of an I-beam with openings through the flat part of its web."""
    outline, holes, y = section_outline(s), [opening_outline(o) for o in openings], s.web_thickness / 2
    low, high = s.bottom_thickness + s.lower_radius - s.depth / 2, s.depth / 2 - s.top_thickness - s.root_radius
    inside = all(low < o.bottom and o.top < high and o.start > 0 and o.end < length for o in openings)
    if openings and not (inside and s.lower_web == s.web_thickness):
        raise ValueError("a baked opening must lie in the flat part of a web of one thickness")
    faces: list[Face] = [[[(0.0, *p) for p in reversed(outline)]], [[(length, *p) for p in outline]]]
    for a, b in zip(outline, outline[1:] + outline[:1], strict=True):
        faces.append([[(0.0, *a), (0.0, *b), (length, *b), (length, *a)]])
        if abs(a[0]) == abs(b[0]) == y and a[1] * b[1] < 0:
            faces[-1] += [[(x, a[0], z) for x, z in hole[:: 1 if a[0] > 0 else -1]] for hole in holes]
    for hole in holes:
        for (xa, za), (xb, zb) in zip(hole, hole[1:] + hole[:1], strict=True):
            faces.append([[(xa, y, za), (xa, -y, za), (xb, -y, zb), (xb, y, zb)]])
    return faces


def brep(out: Statements, faces: Sequence[Face]) -> str:
    points = {p: out.point(p) for p in dict.fromkeys(p for face in faces for loop in face for p in loop)}
    written = []
    for face in faces:
        loops = [out.add(f"IFCPOLYLOOP({group(points[p] for p in loop)})") for loop in face]
        bounds = [out.add(f"IFCFACE{'' if i else 'OUTER'}BOUND({loop},.T.)") for i, loop in enumerate(loops)]
        written.append(out.add(f"IFCFACE({group(bounds)})"))
    return out.add(f"IFCFACETEDBREP({out.add(f'IFCCLOSEDSHELL({group(written)})')})")


def face_triangles(face: Face) -> list[list[Point3]]:
    outer = face[0]
    if len(face) == 1 and len(outer) == 4:
        return [outer[:3], [outer[0], *outer[2:]]]
    # Only the ends and the web are left, and each is square to an axis.
    u, v = (1, 2) if outer[0][0] == outer[1][0] == outer[2][0] else (0, 2)
    points = {(p[u], p[v]): p for loop in face for p in loop}
    flat = shapely.Polygon([(p[u], p[v]) for p in outer], [[(p[u], p[v]) for p in loop] for loop in face[1:]])
    rings = [triangle.exterior for triangle in shapely.constrained_delaunay_triangles(flat).geoms]
    return [[points[p] for p in ring.coords[:3]][:: 1 if ring.is_ccw == flat.exterior.is_ccw else -1] for ring in rings]


def tessellation(out: Statements, faces: Sequence[Face]) -> str:
    triangles = [triangle for face in faces for triangle in face_triangles(face)]
    if out.old:  # IFC2X3 has no tessellations: its exporters write Breps of triangles.
        return brep(out, [[triangle] for triangle in triangles])
    numbers = {p: str(i) for i, p in enumerate(dict.fromkeys(p for triangle in triangles for p in triangle), 1)}
    tags = ",$" if out.schema == "IFC4X3" else ""
    points = out.add(f"IFCCARTESIANPOINTLIST3D({group(map(out.coordinates, numbers))}{tags})")
    indices = group(group(numbers[p] for p in triangle) for triangle in triangles)
    return out.add(f"IFCTRIANGULATEDFACESET({points},$,.T.,{indices},$)")
