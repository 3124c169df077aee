"""Shapes on a beam's elevation, as points along the beam and above mid-depth."""

from ...checks.model.opening import Opening

Ring = list[tuple[float, float]]
# For drawing flats whose length is left to the rules.
_NOMINAL_ANCHORAGE = 150.0


def box(start: float, bottom: float, end: float, top: float) -> Ring:
    return [(start, bottom), (end, bottom), (end, top), (start, top)]


def flat_outlines(opening: Opening) -> list[Ring]:
    """The stiffeners above and below an opening, if it has any."""
    if (flat := opening.stiffener) is None:
        return []
    past = _NOMINAL_ANCHORAGE if flat.anchorage is None else flat.anchorage
    lows = opening.top + flat.offset, opening.bottom - flat.offset - flat.thickness
    return [box(opening.start - past, low, opening.end + past, low + flat.thickness) for low in lows]
