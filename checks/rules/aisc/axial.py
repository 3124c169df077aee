"""An axial force, which neither guide covers."""

from collections.abc import Iterator

import numpy as np

from ...forces.batch import Batch
from ...formulas.arrays import largest
from ...formulas.finding import Basis, Finding, Rows
from ...formulas.working import given
from ..mechanics.layers import SLIGHT_AXIAL_FORCE, Layers
from .sources import Source

_AXIAL = Source("Derived: the limit of EN 1993-1-13, as neither guide has one", Basis.DERIVED).caution(
    "axial_force",
    "Axial force",
    "The axial force of {effect} is over 2 % of the net section's strength ({resistance}). No guide covers that.",
    True,
)


def axial_force(batch: Batch) -> Iterator[Finding]:
    if not batch.diagrams.axial.any():
        return
    case = batch.design_cases
    beam, b = batch.cases.beam[case], batch.beams
    lost = largest(batch.holes.height, batch.holes.beam, len(b)) * np.maximum(
        b.top_web * b.top_fy, b.bottom_web * b.bottom_fy
    )
    force = given("P_u", batch.axial_force(case), "kN", "Axial force")
    squash = given("P_y", (Layers(b).squash - lost)[beam], "kN", "Yield force of the least section")
    yield Finding(
        _AXIAL,
        Rows.of(beam, case=case),
        force,
        (SLIGHT_AXIAL_FORCE * squash).named("max", "kN", "The most that is ignored"),
    )
