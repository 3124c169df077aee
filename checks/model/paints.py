"""The colours that a beam may be given: that of its status, or that of an acceptance."""

from .status import COLOURS, Status

ACCEPTED = "ACCEPTED"
_BLUE = (0.16, 0.44, 0.86)

# Red, green and blue from 0 to 1, from the least pressing to the most.
PAINTS: dict[str, tuple[float, float, float]] = {
    Status.PASS: COLOURS[Status.PASS],
    ACCEPTED: _BLUE,
    **{status: COLOURS[status] for status in (Status.NOT_CHECKED, Status.REVIEW, Status.FAIL)},
}


def most_pressing(*paints: str) -> str:
    return max(paints, key=list(PAINTS).index)
