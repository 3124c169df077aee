"""The engineering: sections, openings, loads, rules and results, in N and mm. It knows no IFC and no files."""

from .beam import Beam, Restraint, Support
from .engine import check_beam, check_beams
from .errors import InputError
from .ledger import Check
from .loads import AxialLoad, EndMoment, LineLoad, MemberForces, PointLoad
from .opening import Opening, Shape, Stiffener
from .options import Options, Research
from .results import BeamResult
from .section import Section
from .slab import Slab, Studs
from .status import Status

__all__ = [
    "AxialLoad",
    "Beam",
    "BeamResult",
    "Check",
    "EndMoment",
    "InputError",
    "LineLoad",
    "MemberForces",
    "Opening",
    "Options",
    "PointLoad",
    "Research",
    "Restraint",
    "Section",
    "Shape",
    "Slab",
    "Status",
    "Stiffener",
    "Studs",
    "Support",
    "check_beam",
    "check_beams",
]
