"""How a coped end lets a beam twist, and so buckle sideways sooner (derived).

The support cannot hold a flange that stops short of it. What is left of the section is a spring against twist.
"""

from typing import NamedTuple

from ...model.beam import Beam
from ...model.steel import G

_BEVEL = 25.0  # A shorter notch only clears a weld, or leaves the flange on an end plate.


class CopedEnd(NamedTuple):
    """Each stiffness is a torque for a unit twist."""

    inner_end: float
    web: float  # Held by the connection. It is 0 over a seat with no stiffener.
    flange: float  # 0 if both are cut.
    pivot: float  # The depth below the top of the beam about which the end twists.

    def spring(self, bed: float) -> float:
        """The flange that is left gets its torque through the bending of the whole web beyond the cope, its `bed`."""
        return self.web + self.flange * bed / (self.flange + bed)


def coped_ends(beam: Beam) -> dict[float, CopedEnd]:
    """By the place of the support. The connection of a fixed end makes good its flanges, and a mitre keeps them."""
    s, found = beam.section, {}
    for at_start, support in ((True, beam.supports[0]), (False, beam.supports[-1])):
        copes = [
            cope
            for cope in (beam.copes if beam.mitred[not at_start] else beam.cut_corners)
            if cope.at_start == at_start
        ]
        reach = max((cope.length for cope in copes), default=0.0)
        length = reach - max(support.x if at_start else beam.length - support.x, 0.0)
        if length <= _BEVEL or support.fixed:
            continue
        above, below = (max((cope.depth for cope in copes if cope.top == top), default=0.0) for top in (True, False))
        # The twist spreads at 45° from the corner of the cope to the flange that was cut.
        left, twisted = max(s.depth - above - below, s.web_thickness), length + max(above, below)
        web = G * left * min(s.web_thickness, s.lower_web) ** 3 / 3 / twisted
        width, t = (s.bottom_width, s.bottom_thickness) if above else (s.top_width, s.top_thickness)
        flange = 0.0 if above and below else G * (width - 0.63 * t) * t**3 / 3 / length
        if support.seated and not (below or beam.is_stiffened_at(support.x)):
            web = 0.0
        # A Tee twists about its flange. A plate may also bend sideways, so it is taken to twist about its lower edge.
        pivot = s.depth - below if above or support.seated else 0.0
        found[support.x] = CopedEnd(reach if at_start else beam.length - reach, web, flange, pivot)
    return found
