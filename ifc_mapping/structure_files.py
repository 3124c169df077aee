"""The files that a structure comes in. All of them are brought into the axes of the first."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..checks.formulas.arrays import Array
from ..checks.model.placement import Placement
from .beams.fittings import Fittings, View
from .beams.member import Member
from .geometry.bodies import Bodies
from .schema.entities import Entity, bare
from .step.model_file import Model

# An element's key is its STEP id, plus this for each file before its own.
_STRIDE = 2**40


@dataclass(frozen=True, eq=False)
class StructureFile:
    """`shift` takes points from its world axes to those of the first file, as a 4 × 4 matrix."""

    model: Model
    fittings: Fittings
    number: int = 0
    shift: Array = field(default_factory=lambda: np.eye(4))

    @property
    def bodies(self) -> Bodies:
        return self.fittings.reader.bodies

    def views(self, files: Sequence["StructureFile"]) -> list[View]:
        """What the other `files` draw, as its own beams see it."""
        others = (other for other in files if other.number != self.number)
        return [View(other.fittings, other._back @ self.shift, other.key(0) - self.key(0)) for other in others]

    def holds(self, key: int) -> bool:
        return key // _STRIDE == self.number

    def key(self, step_id: int) -> int:
        return step_id + self.number * _STRIDE

    def element(self, key: int) -> Entity:
        return bare(self.bodies.file.by_id(step_id(key)))

    def brought(self, points: Array) -> Array:
        return points @ self.shift[:3, :3].T + self.shift[:3, 3]

    def as_read(self, points: Array) -> Array:
        return points @ self._back[:3, :3].T + self._back[:3, 3]

    def corners(self, key: int) -> Array:
        """Raises Unreadable."""
        return self.brought(self.bodies.corners(self.element(key)))

    def member_brought(self, member: Member) -> Member:
        return _moved(member, self.shift, self.key(0)) if self.number else member

    def member_as_read(self, member: Member) -> Member:
        return _moved(member, self._back, -self.key(0)) if self.number else member

    def placement_as_read(self, placement: Placement) -> Placement:
        return placement.moved(self._back) if self.number else placement

    @cached_property
    def _back(self) -> Array:
        return np.linalg.inv(self.shift).astype(float)


def step_id(key: int) -> int:
    return key % _STRIDE


def file_of(files: Sequence[StructureFile], key: int) -> StructureFile:
    return files[key // _STRIDE]


def _moved(member: Member, shift: Array, offset: int) -> Member:
    return replace(
        member,
        id=member.id + offset,
        placement=member.placement and member.placement.moved(shift),
        voids=tuple(replace(void, id=void.id + offset) for void in member.voids),
        parts=tuple(key + offset for key in member.parts),
        sources=tuple(key + offset for key in member.sources),
        part_of=None if member.part_of is None else member.part_of + offset,
    )
