"""The choice between the two routes by which a body is measured."""

from collections.abc import Sequence

from .direct import survey_directly
from .sliced import survey_by_slices
from .solids import Solid
from .survey import Bearings, Hole, Survey
from .unbaking import unbaked


def measure(solids: Sequence[Solid], holes: Sequence[Hole], bearings: Bearings) -> Survey:
    """Solids and holes are in the element's own axes, so that a model far from its origin loses no precision."""
    direct = survey_directly(unbaked(solids[0], bearings) or solids[0], holes, bearings) if len(solids) == 1 else None
    return direct or survey_by_slices(solids, holes, bearings)
