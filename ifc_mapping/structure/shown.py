"""What a services model shows that bears on the beams: plant, floors, walls, stairs, risers and cranes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from ...checks.formulas.arrays import Array
from ...checks.framing.parts import Riser, StandingLoad, Structure
from ..geometry.bodies import Bodies
from ..schema.entities import Entity
from .plant import Plant
from .reading import Read, read_building
from .weights import StatedWeights


@dataclass(frozen=True)
class Heavy:
    """Equal for as long as none of it is moved or changed, so that a moved duct leaves the frame as it is."""

    plant: tuple[Plant, ...]
    building: Structure
    plinths: list[StandingLoad]  # All that may be.
    _unweighed: Read = field(compare=False)
    _read: Callable[[StatedWeights | None], Read] = field(compare=False)

    @classmethod
    def of(cls, bodies: Bodies, building: Sequence[Entity], plant: Sequence[Plant], shift: Array) -> "Heavy | None":
        if not (building or plant):
            return None
        read = partial(read_building, bodies, shift, building)
        unweighed = read(None)
        return cls(tuple(plant), unweighed.structure, unweighed.plinths(None), unweighed, read)

    def weighed(self, weights: StatedWeights | None) -> Read:
        read = self._read(weights) if weights else self._unweighed
        loads = [*read.structure.standing_loads, *(one.weighed(weights) for one in self.plant)]
        return read._replace(structure=replace(read.structure, standing_loads=loads))


class Shown(NamedTuple):
    """In the axes of the structure."""

    risers: tuple[Riser, ...]
    heavy: Heavy | None = None
    cranes: tuple[tuple[int, str], ...] = ()  # The id of each beam that may carry one, and the sentence that says so.
