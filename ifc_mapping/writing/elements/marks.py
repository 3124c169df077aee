"""What is to be written into a model, as plain data."""

from dataclasses import dataclass

from ....checks.model.flats import Flat
from ....checks.model.opening import Opening
from ....checks.model.placement import Placement
from ....checks.model.status import Status
from ....checks.model.units import Units


class Length(float):
    """A length in mm, to be written in the model's own unit."""


# Text becomes an IfcLabel, or an IfcText for `Reason`; a float an IfcReal; None is left out.
Value = str | bool | int | float | Length | None
Properties = tuple[tuple[str, Value], ...]


@dataclass(frozen=True, slots=True)
class Mark:
    """A property set for one element, and the colour of its body and of its `parts`."""

    element: int
    property_set: str
    properties: Properties
    colour: str | None = None  # One of PAINTS.
    parts: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Provision:
    """A proposed opening. `key` names it from run to run, so that it keeps its GlobalId."""

    key: str
    name: str
    description: str
    beam: int  # Or a storey, if that beam is in another file.
    placement: Placement
    opening: Opening
    width: float  # Through the web.
    colour: Status
    properties: Properties  # Its `BeamVoid_Opening` set.


@dataclass(frozen=True, slots=True)
class Hole:
    name: str
    description: str
    opening: Opening


@dataclass(frozen=True, slots=True)
class Work:
    """What is to be cut from one beam, which may be made of `parts`, and welded to it."""

    beam: int
    parts: tuple[int, ...]
    label: str
    placement: Placement
    web: float  # Its thickness.
    holes: tuple[Hole, ...]
    flats: tuple[Flat, ...]
    units: Units  # Of the names of the flats.
