"""What each opening of a beam is for: its services, and what of it is in the model already."""

from collections.abc import Sequence

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.search.trying.uses import Use
from ...checks.services.passage import Passage, hull
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.schema.phases import Phase
from ..inputs.settings.design_tables import ServiceSettings
from ..inputs.settings.reading import BeamSettings
from .beams import Crossing


def use_of(
    member: Member,
    settings: ServiceSettings,
    crossings: Sequence[Crossing],
    existing: Sequence[int],
    proposed: bool,
    known: bool = True,
) -> Use:
    """`existing` are the modelled openings that it is, or takes in. Unless it is `known`, they may be full."""
    modelled = [member.openings[number] for number in existing]
    plated = any(opening.stiffener for opening in modelled)
    if not crossings:
        return Use(known, plated=plated)
    along, up = np.max([crossing.stretch for crossing in crossings], axis=0).tolist()
    needed = [*map(_needed, crossings), *(opening.polygon() for opening in modelled if not known)]
    return Use(
        True,
        tuple(dict.fromkeys(crossing.label for crossing in crossings)),
        hull(np.vstack(needed)),
        max(crossing.clearance for crossing in crossings),
        (along, up),
        proposed,
        np.vstack([opening.polygon() for opening in modelled]) if proposed and modelled else None,
        plated,
        settings.size_step_mm,
    )


def is_made(member: Member, settings: BeamSettings) -> bool:
    """Whether it has left the shop, so that any work on it is site work."""
    return settings.steel.fabricated or member.phase is Phase.EXISTING


def _needed(crossing: Crossing) -> Array:
    return Passage(np.array(crossing.outline), crossing.stretch).grown(crossing.clearance).points
