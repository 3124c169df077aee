"""The stage that reads one model of services, and brings it to the steel."""

from dataclasses import dataclass, field

import numpy as np

from ....checks.framing.nearby import overlapping
from ....checks.framing.parts import Riser
from ....checks.framing.tolerances import WIDEST_SLAB
from ....checks.model.cause import Cause
from ....ifc_mapping.beams.uses import under_cranes
from ....ifc_mapping.schema.tally import Why
from ....ifc_mapping.services import Services
from ....ifc_mapping.step.model_file import Model
from ....ifc_mapping.structure.shown import Heavy, Shown
from ....ifc_mapping.structure_files import StructureFile
from . import gaps
from .aligning import align
from .gaps import Gap
from .placed import Placed

# How closely the box round a copy matches that round the element: at most, and as a share of its diagonal.
_SAME_PLACE, _SAME_SHARE = 47.0, 0.02


@dataclass(frozen=True, eq=False)
class Aligned:
    """The services of one model, in the axes of the structure."""

    services: Services
    gaps: list[Gap]
    untested: list[Cause] = field(default_factory=list)  # Of all of them.
    bearing: list[Gap] = field(default_factory=list)  # Its beams and columns, which are no part of the frame.
    shown: Shown | None = None


def services_in(placed: Placed, file: StructureFile) -> Aligned:
    """Those that a file of the structure holds."""
    name = file.model.name if file.number else "The model"
    services = Services(file.bodies.file, name, file.bodies, beams=placed.steelwork.elements_in(file))
    services.shift = file.shift
    return Aligned(services, list(gaps.of_services(None, services)), shown=Shown(_risers(services, placed)))


def read_services(placed: Placed, model: Model) -> Aligned:
    services = Services(model.file, model.name, structure=[file.model.file for file in placed.steelwork.files])
    untested = align(services, placed.steelwork, placed.table)
    services.leave_out(_copies(services, placed), Why.COPY)
    beams = [member for member in placed.steelwork.wholes if member.section and member.placement]
    cranes = tuple((beams[i].id, sign) for i, sign in under_cranes(beams, services.cranes).items())
    bearing = list(gaps.of_framing(services, framing := services.framing))
    services.leave_out(framing, Why.BUILDING)
    heavy = Heavy.of(services.bodies, services.building, services.plant, services.shift)
    shown = Shown(_risers(services, placed), heavy, cranes)
    return Aligned(services, list(gaps.of_services(model, services)), untested, bearing, shown)


def _risers(services: Services, placed: Placed) -> tuple[Riser, ...]:
    """Those that may pass through the slab that acts with a beam."""
    if not services.items:
        return ()
    reach = WIDEST_SLAB * np.linalg.norm(placed.table[:, 3:5] - placed.table[:, :2], axis=1, keepdims=True)
    return tuple(services.risers(placed.table + reach * [-1, -1, 0, 1, 1, 0]))


def _copies(services: Services, placed: Placed) -> list[int]:
    """A services model may show the steelwork for reference, under GlobalIds of its own."""
    others = [i for i, item in enumerate(services.items) if not item.element.is_a("IfcDistributionElement")]
    boxes = services.boxes()[others]
    if not len(overlapping(boxes, placed.table, 10_000)[0]):
        return []
    # A beam that is made of parts may be copied whole.
    structure = np.vstack([placed.every_box, placed.table])
    near, twin = overlapping(boxes, structure, 10_000)
    slack = np.minimum(_SAME_SHARE * np.linalg.norm(boxes[near, 3:] - boxes[near, :3], axis=1) + 1, _SAME_PLACE)
    return [others[i] for i in near[np.abs(boxes[near] - structure[twin]).max(axis=1) < slack].tolist()]
