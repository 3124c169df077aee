"""Where the members of a structure lie, and what else of it is in a service's way."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from ....checks.formulas.arrays import Array
from ....ifc_mapping.beams.member import Member
from ....ifc_mapping.geometry.errors import Unreadable
from ....ifc_mapping.schema.entities import instances, physical_elements
from ....ifc_mapping.schema.phases import Phase
from ....ifc_mapping.structure_files import file_of
from ....ifc_mapping.whereabouts import box_of
from ..members import Steelwork

_FABRIC = ("IfcColumn", "IfcWall", "IfcSlab")


class Placed:
    """The members whose place is known, with the box round each, and what else of the structure is in a run's way."""

    def __init__(self, steelwork: Steelwork) -> None:
        self.steelwork = steelwork

    @cached_property
    def boxes(self) -> dict[int, Array]:
        """By member id: the least x, y and z, then the greatest."""
        wholes = self.steelwork.wholes
        rows = {m.id: (*p.origin, *p.along, *p.up, m.length, m.depth, m.width) for m in wholes if (p := m.placement)}
        table = np.array(list(rows.values()), dtype=float).reshape(-1, 12)
        origin, along, up = table[:, :3], table[:, 3:6], table[:, 6:9]
        length, depth, width = table[:, 9:].T[:, :, None]
        reach = (np.abs(along) * length + np.abs(up) * depth + np.abs(np.cross(up, along)) * width) / 2
        middle = origin + along * length / 2
        boxes = dict(zip(rows, np.hstack([middle - reach, middle + reach]), strict=True))
        for member in (member for member in wholes if not member.placement):
            with suppress(Unreadable):  # It is then among the `boxless`.
                file = file_of(self.steelwork.files, member.id)
                own = (
                    key for key in (member.id, *member.parts) if file.bodies.body_name(file.element(key)) is not None
                )
                if drawn := list(map(file.corners, own)):
                    boxes[member.id] = box_of(np.concatenate(drawn), np.eye(4))
        for member in (member for member in wholes if member.occupants and member.id in rows):
            boxes[member.id] = box_of(np.vstack([boxes[member.id].reshape(2, 3), _outworks(member)]), np.eye(4))
        return boxes

    @cached_property
    def boxless(self) -> list[int]:
        """The members that may be anywhere. One that is only the sum of its parts has no voids, and they are tested."""
        return [member.id for member in self.steelwork.wholes if member.has_voids and member.id not in self.boxes]

    @cached_property
    def table(self) -> Array:
        return np.array(list(self.boxes.values())).reshape(-1, 6)

    @cached_property
    def fabric(self) -> list[Array]:
        return list(self._corners(fabric_alone=True))

    @cached_property
    def every_box(self) -> Array:
        """That round each element of the structure."""
        return np.array([box_of(corners, np.eye(4)) for corners in self._corners(fabric_alone=False)]).reshape(-1, 6)

    def _corners(self, fabric_alone: bool) -> Iterator[Array]:
        for file in self.steelwork.files:
            model, phases = file.model.file, file.fittings.reader.phases
            for element in instances(model, *_FABRIC) if fabric_alone else physical_elements(model):
                if fabric_alone and phases.get(element.id()) is Phase.DEMOLISH:
                    continue
                with suppress(Unreadable):
                    yield file.brought(file.bodies.corners(element))


def _outworks(member: Member) -> Array:
    """Points on its haunches and gussets, in the plane of its web."""
    axes = member.placement
    assert axes
    return np.array(
        [axes.point(x, z) for one in member.occupants for x in (one.start, one.end) for z in (one.bottom, one.top)]
    )
