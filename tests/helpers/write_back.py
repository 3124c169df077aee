"""Models whose beams share or already colour their geometry, and independent ways to read a written model."""

import re
from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
from beamvoid.checks.model.opening import Opening, Shape
from beamvoid.checks.model.placement import Placement
from beamvoid.checks.model.section import Section
from beamvoid.checks.model.status import Status
from beamvoid.ifc_mapping.step.model_file import open_model
from beamvoid.ifc_mapping.writing.elements.marks import Length, Mark, Provision
from beamvoid.ifc_mapping.writing.write import written
from ifc_builder import Model

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
SECTION = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
BLUE, PINK = (0.1, 0.2, 0.9), (0.9, 0.5, 0.8)
SHARING = ("own", "twins", "item", "representation", "shape", "map", "mapped item", "turned map", "nested map")
PAINTS = ("bare", "styled", "material", "colour map")
CASES = [(sharing, paint, "IFC4") for sharing in SHARING for paint in PAINTS]
CASES += [(sharing, "styled", schema) for sharing in SHARING for schema in ("IFC2X3", "IFC4X3")]
VERDICTS = (Status.PASS, None, Status.FAIL, Status.PASS, Status.REVIEW)


def beams_sharing(sharing, paint, schema="IFC4"):
    """A model of five beams, on a layer, and their ids."""
    model = Model(schema)
    out, on_layer = model.out, []
    parts = re.search(r"\(.*\)", out.lines[int(model.box((0, 0, 0), (900, 100, 200))[1:]) - 1])[0]

    def item(colour=BLUE):
        if paint == "colour map":
            points = out.add("IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(900.,0.,0.),(0.,100.,0.),(0.,0.,200.)))")
            solid = out.add(f"IFCTRIANGULATEDFACESET({points},$,.T.,((1,3,2),(1,2,4),(2,3,4),(1,4,3)),$)")
            out.add(f"IFCINDEXEDCOLOURMAP({solid},$,{out.add(f'IFCCOLOURRGBLIST(({colour}))')},(1,1,1,1))")
        elif sharing == "twins":
            solid = out.add(f"IFCEXTRUDEDAREASOLID{parts}")
        else:
            solid = model.box((0, 0, 0), (900, 100, 200))
        if paint == "styled":
            model.paint(solid, colour)
        on_layer.append(solid)
        return solid

    def body(solid, kind="Tessellation" if paint == "colour map" else "SweptSolid"):
        on_layer.append(model.shape([solid], kind))
        return on_layer[-1]

    def map_of(representation):
        return out.add(f"IFCREPRESENTATIONMAP({out.axes()},{representation})")

    def mapped(source, turned=False):
        x, y = (out.add(f"IFCDIRECTION({way})") if turned else "$" for way in ("(0.,1.,0.)", "(-1.,0.,0.)"))
        origin = out.point((50 * turned, 0, 0))
        operator = out.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D({x},{y},{origin},{1.0 + turned},$)")
        return out.add(f"IFCMAPPEDITEM({source},{operator})")

    def mapped_body(solid):
        return body(solid, "MappedRepresentation")

    def shape(representation):
        line = out.add(f"IFCPOLYLINE(({out.point((0, 0, 0))},{out.point((900, 0, 0))}))")
        axis = out.add(f"IFCSHAPEREPRESENTATION({model.context},'Axis','Curve3D',({line}))")
        return out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({axis},{representation}))")

    common, make = {
        "own": (lambda: None, lambda _, i: shape(body(item()))),
        "twins": (lambda: None, lambda _, i: shape(body(item((BLUE, PINK)[i % 2])))),
        "item": (item, lambda one, i: shape(body(one))),
        "representation": (lambda: body(item()), lambda one, i: shape(one)),
        "shape": (lambda: shape(body(item())), lambda one, i: one),
        "map": (lambda: map_of(body(item())), lambda one, i: shape(mapped_body(mapped(one)))),
        "mapped item": (lambda: mapped(map_of(body(item()))), lambda one, i: shape(mapped_body(one))),
        "turned map": (lambda: map_of(body(item())), lambda one, i: shape(mapped_body(mapped(one, True)))),
        "nested map": (
            lambda: map_of(mapped_body(mapped(map_of(body(item())), True))),
            lambda one, i: shape(mapped_body(mapped(one))),
        ),
    }[sharing]
    one, beams = common(), []
    for i in range(len(VERDICTS)):
        placement = model.placement(out.axes((0, 3000 * i, 0)))
        rest = f"$,{placement},{make(one, i)},$" + ("" if schema == "IFC2X3" else ",$")
        beams.append(model.rooted("IfcBeam", f"B{i}", rest))
    out.add(f"IFCPRESENTATIONLAYERASSIGNMENT('Steel',$,({','.join(on_layer)}),$)")
    if paint == "material":
        material = out.add("IFCMATERIAL('S355'" + (")" if schema == "IFC2X3" else ",$,$)"))
        model.paint("$", BLUE)
        look = out.add(f"IFCSTYLEDREPRESENTATION({model.context},'Style','Material',(#{len(out.lines)}))")
        out.add(f"IFCMATERIALDEFINITIONREPRESENTATION($,$,({look}),{material})")
        model.rooted("IfcRelAssociatesMaterial", None, f"({','.join(beams)}),{material}")
    return model, [int(beam[1:]) for beam in beams]


def mark(element, status):
    properties = (("Status", status), ("Pass", status is Status.PASS), ("Utilisation", 0.75), ("Height", Length(300)))
    return Mark(element, "BeamVoid_Result", properties, status)


def marks_for(beams, verdicts=VERDICTS):
    return [mark(beam, verdict) for i, beam in enumerate(beams) if (verdict := verdicts[i % len(verdicts)])]


def provisions_for(beam, frame=None):
    frame = frame or Placement((0, 0, 0), (1, 0, 0), (0, 0, 1))
    openings = (
        Opening.circle(1000, 250, 20),
        Opening.rectangle(2000, 400, 200),
        Opening(Shape.ELONGATED, 3000, 500, 200),
    )
    return [
        Provision(f"duct {i}", f"Void {i}", "For D1", beam, frame, opening, 60, Status.FAIL, (("Status", "FAIL"),))
        for i, opening in enumerate(openings)
    ]


def write(path, marks=(), provisions=(), name="checked.ifc", **options):
    """Write into the model at `path`, and give the path of the output."""
    output = path.with_name(name)
    output.write_bytes(b"".join(written(open_model(path), marks, provisions, **options)))
    return output


def cleared(path):
    return b"".join(written(open_model(path), ()))


def seen(element, kernel="opencascade"):
    """The colours of an element's faces, and its bounds in world mm, as the geometry kernel has them."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element, geometry_library=kernel)
    mesh = shape.geometry
    colours = [material.diffuse for material in mesh.materials]
    used = {tuple(round(c, 2) for c in (colours[i].r(), colours[i].g(), colours[i].b())) for i in mesh.material_ids}
    points = np.reshape(mesh.verts, (-1, 3)) * 1000
    return used, np.round([points.min(axis=0), points.max(axis=0)], 1).tolist()


def schema_errors(file, rules=False):
    """How often each kind of entity breaks each attribute or rule."""
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=rules)
    return Counter(
        (re.sub(r"#\d+=|\(.*", "", str(error.get("instance"))), str(error.get("attribute"))) for error in log.statements
    )


def content(entity, known=None):
    """All that an entity is and refers to, without ids."""
    known = {} if known is None else known
    if not isinstance(entity, ifcopenshell.entity_instance):
        return tuple(content(part, known) for part in entity) if isinstance(entity, tuple) else entity
    if not (number := entity.id()) or number not in known:
        known[number] = entity.is_a(), *(content(entity[i], known) for i in range(len(entity)))
    return known[number]


def contents(file):
    known = {}
    return Counter(content(entity, known) for entity in file)


def resaved(path):
    """The model as another program might save it: parsed, written afresh, and numbered the other way round."""
    file = open_model(path).file
    top = max(entity.id() for entity in file) + 1
    text = re.sub(r"'[^']*'|#(\d+)", lambda m: f"#{top - int(m[1])}" if m[1] else m[0], file.to_string())
    output = path.with_name("resaved.ifc")
    output.write_text(text, encoding="ascii")
    return output
