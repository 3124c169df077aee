"""What is kept of an analysis: plain numbers, for a verdict, a report and the cache."""

from dataclasses import dataclass, field, replace

import numpy as np

from .analysis import Collapse
from .failure import failure_of
from .pictures import Picture, picture

_SHOWN = 2.2  # Depths each side of the failure.


@dataclass(frozen=True)
class Outcome:
    """Factors are multiples of the loads. `usable` is the greatest within the strain limit, with no partial factor."""

    peak: float
    usable: float
    critical: float
    mode: str
    x: float
    curve: list[tuple[float, float]]  # The largest deflection in mm, and the factor.
    elements: int
    halved: bool
    strain: Picture = field(repr=False)
    buckling: Picture = field(repr=False)
    deck: str = field(repr=False)

    @classmethod
    def of(cls, collapse: Collapse) -> "Outcome":
        mesh, peak, (mode, x) = collapse.mesh, collapse.peak, failure_of(collapse)
        beam, moved = mesh.problem.beam, np.linalg.norm(collapse.mode, axis=1)
        reach = beam.length if mode.startswith("lateral") else _SHOWN * beam.section.depth
        crest = float(mesh.nodes[moved.argmax(), 0])
        return cls(
            float(peak.factor),
            float(collapse.usable),
            collapse.critical,
            mode,
            x,
            [(0.0, 0.0), *((state.deflection, float(state.factor)) for state in collapse.path)],
            len(mesh.elements),
            mesh.halved,
            picture(mesh, peak.moved, peak.strain, x, reach),
            picture(mesh, collapse.mode, moved[mesh.elements].mean(axis=1) / moved.max(), crest, reach),
            collapse.deck,
        )

    def times(self, factor: float) -> "Outcome":
        """As multiples of loads that are this many times smaller."""
        curve = [(deflection, factor * load) for deflection, load in self.curve]
        return replace(
            self, peak=factor * self.peak, usable=factor * self.usable, critical=factor * self.critical, curve=curve
        )
