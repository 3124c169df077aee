"""What to offer for a hole that someone asks about: the nearest place for it, and the largest size at its place."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...forces.batch import Holes
from ...model.beam import Beam
from ...model.opening import Opening, Shape
from ...model.status import Status
from ..trying.reading_trials import REVIEW
from ..trying.trials import Trials
from .zones import Request, Zones, zones_by_status

_SMALLEST = 2  # Steps of 25 mm or an inch.


def nearest_place(beam: Beam, opening: Opening) -> tuple[Opening | None, Sequence[Zones]]:
    """Where it passes, or else is amber: at its own level, or failing that at mid-depth. Also its zones there."""
    levels = dict.fromkeys((opening, replace(opening, eccentricity=0.0)))
    found = zones_by_status([Request(beam, one) for one in levels])
    zones = min(found, key=lambda own: own[0].status.severity)
    if zones[0].status is Status.FAIL:
        return None, zones
    places = (min(max(opening.x, start), end) for start, end in zones[0].ranges)
    return replace(zones[0].opening, x=min(places, key=lambda x: abs(x - opening.x))), zones


def largest_size(beam: Beam, opening: Opening) -> Opening | None:
    """About the same centre and in the same proportions: the largest that passes, or else the largest that is amber."""
    step, sizes = beam.options.display.step, [opening]
    for count in range(_SMALLEST, int(beam.section.web_depth / step) + 1):
        along = count if opening.shape is Shape.CIRCULAR else int(count * opening.length / opening.height + 1e-6)
        sizes.append(replace(opening, length=max(along, _SMALLEST) * step, height=count * step))
    outcomes = Trials.of([beam]).judge(Holes.of([(0, size) for size in sizes]), np.full(len(sizes), -1))
    rows = np.flatnonzero(outcomes.accepted & (outcomes.severity <= REVIEW)).tolist()
    return sizes[min(rows, key=lambda row: (outcomes.severity[row], -sizes[row].height))] if rows else None
