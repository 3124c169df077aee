"""Ways to draw the odd beams that the reading tests need, on top of the model builder."""

import ifc_shapes as shapes
import ifcopenshell.geom
import ifcopenshell.util.unit
import numpy as np
import pytest
from beamvoid.checks.model.section import Section
from beamvoid.checks.model.units import SI
from beamvoid.ifc_mapping.beams.reading import read_beams
from beamvoid.ifc_mapping.geometry.bodies import Bodies
from beamvoid.ifc_mapping.schema.tally import Tally
from ifc_builder import frame_between

UB = Section.symmetric(450, 190, 10, 15, 10)
WELDED = Section.symmetric(450, 190, 10, 15)
START, END = (1000, 2000, 3000), (5800, 5600, 3000)  # 6 m apart.
FRAME = frame_between(START, END)


def read(model):
    return read_members(model.open())[0]


def only(model):
    (member,) = read(model)
    return member


def bar(model, section=UB, start=0, end=6000):
    profile = shapes.section_profile(model.out, section, False)
    return shapes.extrusion(model.out, profile, end - start, model.out.axes((start, 0, 0), shapes.X, shapes.Y))


def across(model, points, low=-200, high=200):
    """A prism from an outline in elevation, between two distances across the beam."""
    axes = model.out.axes((0, high, 0), (0, -1, 0), shapes.X)
    return shapes.extrusion(model.out, shapes.drawn_profile(model.out, points), high - low, axes)


def minus(model, item, *tools):
    for tool in tools:
        item = model.out.add(f"IFCBOOLEANRESULT(.DIFFERENCE.,{item},{tool})")
    return item


def beyond(model, point, normal):
    """The half-space that a normal points into."""
    plane = model.out.add(f"IFCPLANE({model.out.axes(point, normal, (0.1, 0.7, 0.3))})")
    return model.out.add(f"IFCHALFSPACESOLID({plane},.F.)")


def element(model, *items, ifc_class="IfcBeam", frame=FRAME, **common):
    return model.product(ifc_class, model.shape(items), frame, **common)


def baked(model, element, keep_voids=False):
    """The model's file, with an element's body replaced by the kernel's triangles of it."""
    file = model.open()
    bake(file, file.by_id(element.id), keep_voids)
    return file


def bake(file, product, keep_voids=False):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), product)
    corners = np.reshape(shape.geometry.verts, (-1, 3)) / ifcopenshell.util.unit.calculate_unit_scale(file)
    points = [file.createIfcCartesianPoint(corner) for corner in corners.tolist()]
    loops = [file.createIfcPolyLoop([points[i] for i in face]) for face in np.reshape(shape.geometry.faces, (-1, 3))]
    faces = [file.createIfcFace([file.createIfcFaceOuterBound(loop, True)]) for loop in loops]
    set_body(file, product, [file.createIfcFacetedBrep(file.createIfcClosedShell(faces))], "Brep")
    for relation in () if keep_voids else product.HasOpenings:
        void = relation.RelatedOpeningElement
        file.remove(relation)
        file.remove(void)


def body_of(product):
    return next(r for r in product.Representation.Representations if r.RepresentationIdentifier == "Body")


def set_body(file, product, items, kind):
    old = body_of(product)
    new = file.createIfcShapeRepresentation(old.ContextOfItems, "Body", kind, items)
    kept = [new if r == old else r for r in product.Representation.Representations]
    product.Representation = file.createIfcProductDefinitionShape(None, None, kept)


def sizes(s):
    return s.depth, s.web_thickness, s.lower_web, s.top_width, s.top_thickness, s.bottom_width, s.bottom_thickness


def assert_openings(found, expected, within=0.01):
    assert [o.shape for o in found] == [o.shape for o in expected], (found, expected)
    for one, other in zip(found, expected, strict=True):
        measured, true = ((o.x, o.eccentricity, o.length, o.height) for o in (one, other))
        assert measured == pytest.approx(true, abs=within), (one, other)


def read_members(file, bodies=None, progress=None):
    """The members of a model, and all the warnings of reading them."""
    beams = read_beams(bodies or Bodies(file), SI, Tally("model", ""), progress)
    found, warnings, unread = beams.members(), beams.warnings, beams.unread
    return found, warnings + unread
