"""What a model holds that could not be relied on, and where that may matter. The reaches are derived."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....checks.formulas.arrays import Array
from ....checks.framing import tolerances as tol
from ....checks.model.cause import Cause
from ....checks.model.words import counted
from ....checks.services.passage import MARGIN
from ....ifc_mapping.beams.member_reader import some
from ....ifc_mapping.geometry.bodies import Bodies
from ....ifc_mapping.geometry.errors import Unreadable
from ....ifc_mapping.schema.entities import Entity, bare, words
from ....ifc_mapping.services import Services
from ....ifc_mapping.step.model_file import Model
from ....ifc_mapping.structure_files import StructureFile
from ....ifc_mapping.whereabouts import EVERYWHERE, SERVICE_REACH, Whereabouts, box_of
from ...results import codes

# These neither load nor hold a beam. An opening element touches its host.
_IDLE = ("IfcDoor", "IfcWindow", "IfcFurnishingElement", "IfcFastener", "IfcReinforcingElement", "IfcFeatureElement")
# Load may cross a floor, then go along a beam, and down to any depth. It may hang from the floor above.
_ASIDE = 2 * tol.LONGEST_SLAB
_LOAD_REACH = np.array([-_ASIDE, -_ASIDE, -np.inf, _ASIDE, _ASIDE, tol.PLANT_HANGS])


class Gap(NamedTuple):
    """A cause of the run. It opens a premise of the beams that meet any of the `boxes`."""

    cause: Cause
    boxes: Array


def of_structure(file: StructureFile, beams: set[int]) -> Iterator[Gap]:
    """A fault in the openings or properties of one of the `beams` is a doubt of that beam alone."""
    model = file.model
    touched = [one for one in _touched(model) if not any(map(one.is_a, _IDLE))]
    touched = [one for one in touched if one.id() not in beams or one.id() in model.damage.reshaped]
    if told := _damage(model, touched):
        yield Gap(codes.DAMAGED_STRUCTURE(told), _boxes(model, touched, file.bodies, file.shift) + _LOAD_REACH)


def of_services(model: Model | None, services: Services) -> Iterator[Gap]:
    """Without a `model`, they are those of the structural one."""
    if model and (told := _damage(model, touched := _touched(model))):
        boxes = _boxes(model, touched, services.bodies, services.shift)
        yield Gap(codes.DAMAGED_SERVICES(told), boxes + SERVICE_REACH)
    if unread := services.unread:
        listed = "; ".join(unread[:3]) + ("; …" if len(unread) > 3 else "")
        told = f"{services.name}: {counted(len(unread), 'service')} could not be read or tested: {listed}."
        where = Whereabouts(services.bodies, services.shift)
        yield Gap(codes.UNREAD_SERVICES(told), np.array([where.of(one) for one in services.unread_elements]))


def of_framing(services: Services, places: Sequence[int]) -> Iterator[Gap]:
    """A beam that is only in a services model may bear on whatever it touches, and a column on what it stands on."""
    for place, box in zip(places, services.boxes()[list(places)], strict=True):
        item = services.items[place]
        box = np.r_[box[:5], box[2]] if item.element.is_a("IfcColumn") else box
        told = f"{item.name or item.global_id}, which is only in {services.name}, may bear on it."
        yield Gap(codes.OTHER_STRUCTURE(told), box[None] + (MARGIN - tol.TOUCH) * np.repeat([1, -1], 3))


def _touched(model: Model) -> list[Entity]:
    found = (bare(model.file.by_id(number)) for number in sorted(model.damage.touched))
    return [one for one in found if one.is_a("IfcElement") or one.is_a("IfcProxy")]


def _is_anywhere(model: Model) -> bool:
    return model.damage.everything or model.damage.lacks_elements


def _damage(model: Model, touched: Sequence[Entity]) -> str:
    if _is_anywhere(model):
        return f"{model.name}: a fault in the file may have lost or changed elements, and it is not known where."
    names = [f"{one.is_a()} {words(one, 2) or words(one, 0)}" for one in touched]
    return f"{model.name}: a fault in the file may have changed {some(names)}." if names else ""


def _boxes(model: Model, touched: Sequence[Entity], bodies: Bodies, shift: Array) -> Array:
    """An element is where it seems to be only if no fault touches its place or its body."""
    if _is_anywhere(model) or any(one.id() in model.damage.reshaped for one in touched):
        return EVERYWHERE[None]
    try:
        return np.array([box_of(bodies.corners(one), shift) for one in touched])
    except Unreadable:
        return EVERYWHERE[None]
