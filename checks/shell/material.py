"""The stress-strain curve of hot-rolled steel, and the strain that a design may count on.

Second-hand: the curve is the four-line one of "Stress-strain curves for hot-rolled steels" (Journal of Constructional
Steel Research, 2017), and the limit is the one that Annex C of EN 1993-1-5 recommends. Neither text was at hand.
"""

import math

import numpy as np

from ..model.steel import E

STRAIN_LIMIT = 0.05  # Plastic strain, as the mean over an element.
GREATEST_STRAIN = 0.15  # The analysis stops here, since tearing is not modelled.
POST_STRAIN = 0.005  # And here, right across a narrow post. It is fitted to four reference beams.
# The least tensile strength of each grade, by yield strength. Second-hand: EN 10025.
_TENSILE = ((235, 360), (275, 410), (355, 470), (420, 520), (460, 540), (690, 770))


def hardening(fy: float) -> list[tuple[float, float]]:
    """True stress against plastic strain: a yield plateau, then two straight lines up to the tensile strength."""
    yields, tensile = zip(*_TENSILE, strict=True)
    fu = max(float(np.interp(fy, yields, tensile)), 1.1 * fy)
    ultimate, plateau = max(0.6 * (1 - fy / fu), 0.06), min(max(0.1 * fy / fu - 0.055, 0.015), 0.03)
    modulus = (fu - fy) / (0.4 * (ultimate - plateau))
    knee = plateau + 0.25 * (ultimate - plateau)
    nominal = ((plateau, fy), (knee, fy + modulus * (knee - plateau)), (ultimate, fu))
    curve = [(stress * (1 + strain), math.log1p(strain) - stress * (1 + strain) / E) for strain, stress in nominal]
    return [(fy, 0.0), *curve, (curve[-1][0] * 1.001, 1.0)]
