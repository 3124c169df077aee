import itertools

import ifcopenshell.geom
import ifcopenshell.util.shape
import ifcopenshell.validate
import pytest
from beamvoid.checks.model.opening import Opening, Shape, Stiffener
from beamvoid.checks.model.section import Section
from ifc_builder import Model

PLAIN = Section.symmetric(450, 190, 10, 15)
UNEQUAL = Section(500, 10, 150, 12, 250, 20, 12)


def everything(schema, unit):
    model = Model(schema, unit)
    floor = model.storey("Étage 1", 4000)
    holes = [Opening.circle(1000, 200), Opening(Shape.ELONGATED, 3000, 400, 200, stiffener=Stiffener(80, 10))]
    for body, cut in itertools.product(("extruded", "brep", "tessellated"), ("element", "boolean", "baked")):
        looks = {"colour": (0.1, 0.2, 0.3), "properties": {"Set": {"a": 1.0, "b": "it's", "c": True}}}
        model.beam((0, 0, 0), (6000, 0, 0), UNEQUAL, holes, body=body, cut=cut, mapped=cut == "baked", **looks)
    model.assembly([model.column((0, 0, 0), (0, 0, 4000), PLAIN, contained=False)], storey=floor)
    model.wall((0, 0, 0), (5000, 0, 0), 3000)
    model.slab([(0, 0), (5000, 0), (5000, 5000)], 4000, voids=[[(3000, 100), (4000, 100), (4000, 900)]])
    model.service((0, 0, 0), (0, 900, 0), (300, 200), "tray")
    model.service((0, 0, 0), (0, 900, 0), 100, "pipe")
    return model


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "inch"), ("IFC4", "mm"), ("IFC4X3", "m")])
def test_models_are_valid_and_the_same_every_time(schema, unit):
    model, log = everything(schema, unit), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model.open(), log)
    assert log.statements == []
    assert model.text() == model.text() == everything(schema, unit).text()


@pytest.mark.parametrize("body", ["extruded", "brep", "tessellated"])
@pytest.mark.parametrize("cut", ["element", "boolean", "baked"])
def test_the_kernel_finds_the_volume_of_steel(body, cut):
    model = Model(unit="foot")
    beam = model.beam((0, 0, 0), (3000, 4000, 0), PLAIN, [Opening.rectangle(2000, 400, 200, 20)], body=body, cut=cut)
    file = model.open()
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), file.by_id(beam.id))
    assert ifcopenshell.util.shape.get_volume(shape.geometry) * 1e9 == pytest.approx(PLAIN.area * 5000 - 400 * 200 * 10)
