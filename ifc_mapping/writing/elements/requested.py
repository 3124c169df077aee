"""Holes that were typed, as a model of provisions for voids. They are then read as those of any other model are."""

from collections.abc import Iterable
from typing import NamedTuple

import ifcopenshell

from ....checks.model.opening import Opening
from ....checks.model.placement import Placement
from ...schema.units import Units
from ..changes.applying import make
from ..changes.change import Change, label
from ..changes.roots import Roots
from ..changes.stamps import STANDARD_SETS
from .drawing import Drawing
from .property_sets import PropertySets


class Wanted(NamedTuple):
    key: str  # The same key gives the same GlobalId in every run.
    name: str
    system: str
    placement: Placement  # Of its beam.
    opening: Opening
    width: float  # Through the web.


def model_of(wanted: Iterable[Wanted]) -> ifcopenshell.file:
    """In mm, and in the world's axes."""
    file = ifcopenshell.file(schema="IFC4")
    millimetre = file.create_entity("IfcSIUnit", None, "LENGTHUNIT", "MILLI", "METRE")
    origin = file.create_entity("IfcAxis2Placement3D", file.create_entity("IfcCartesianPoint", (0.0, 0.0, 0.0)))
    context = file.create_entity("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, origin)
    units = file.create_entity("IfcUnitAssignment", [millimetre])
    project = file.create_entity("IfcProject", "0" * 22, RepresentationContexts=[context], UnitsInContext=units)
    change = Change(project.id() + 1)
    drawing, roots = Drawing(file, change, Units(file)), Roots(file, change)
    sets = PropertySets(file, change, roots, 1.0)
    for key, name, system, axes, opening, width in wanted:
        placement = drawing.placement(None, axes, axes.point(opening.x, opening.eccentricity))
        shape = drawing.shape(drawing.extrusion(drawing.profile(opening), width), context)
        element = change.add(
            f"IFCBUILDINGELEMENTPROXY({roots.start(f'request {key}')},{label(name)},$,'ProvisionForVoid',"
            f"#{placement},#{shape},$,.PROVISIONFORVOID.)"
        )
        sets.attach(element, key, STANDARD_SETS[0], (("System", system or None),))
    make(file, change)
    return file
