"""Whether torsion and forces about the minor axis are small enough to leave out. The limits are derived."""

import math
import re

from ..model.cause import Cause
from ..model.section import Section
from . import codes

# A minor moment takes its share straight off the flanges, as an axial force does, which is in scope up to 2 %.
MOMENT_LIMIT = 0.02
# Shear stresses combine as squares, so 5 % of the resistance to them costs less than that.
SHEAR_LIMIT = 0.05


def minor_resistances(section: Section, fy: float) -> tuple[float, float, float]:
    """Of the flanges alone in shear and plastic bending, and of the section to first yield in uniform torsion."""
    flanges = (section.top_width, section.top_thickness), (section.bottom_width, section.bottom_thickness)
    plates = (*flanges, (section.web_depth, min(section.web_thickness, section.lower_web)))
    shear_strength = fy / math.sqrt(3)
    return (
        sum(b * t for b, t in flanges) * shear_strength,
        2 * min(t * b**2 / 4 for b, t in flanges) * fy,
        sum(b * t**3 / 3 for b, t in plates) / max(t for _, t in plates) * shear_strength,
    )


def share_told(cause: Cause) -> float:
    """The greatest share of a resistance in a doubt from `minor_axis_doubts`, or 0 for any other cause."""
    shares = re.findall(r"\(([\d,.]+) % of", cause.text) if cause.code == codes.MINOR_AXIS.name else ()
    return max((float(share.replace(",", "")) / 100 for share in shares), default=0.0)


def minor_axis_doubts(
    section: Section, fy: float, shear: float = 0.0, moment: float = 0.0, torsion: float = 0.0
) -> tuple[Cause, ...]:
    """A doubt if the greatest design values along a beam, in N and mm, are not negligible.

    >>> section = Section.symmetric(457, 190.4, 9, 14.5)
    >>> minor_axis_doubts(section, 355, torsion=1e3), len(minor_axis_doubts(section, 355, moment=20e6))
    ((), 1)
    """
    kinds = (
        ("a minor-axis shear", shear, SHEAR_LIMIT, 1e3, "kN"),
        ("a minor-axis moment", moment, MOMENT_LIMIT, 1e6, "kNm"),
        ("torsion", torsion, SHEAR_LIMIT, 1e6, "kNm"),
    )
    real = [
        f"{name} of {abs(size) / scale:,.2f} {unit} ({100 * abs(size) / resistance:,.1f} % of its resistance)"
        for (name, size, limit, scale, unit), resistance in zip(kinds, minor_resistances(section, fy), strict=True)
        if abs(size) > limit * resistance
    ]
    return (codes.MINOR_AXIS(f"It has {' and '.join(real)}, which the rules for openings leave out."),) * bool(real)
