"""The verdict on a beam or an opening, and the colour that shows it or its acceptance."""

from enum import StrEnum


class Status(StrEnum):
    """Listed from best to worst."""

    NO_OPENINGS = "NO_OPENINGS"
    PASS = "PASS"
    NOT_CHECKED = "NOT_CHECKED"
    REVIEW = "REVIEW"
    FAIL = "FAIL"

    @property
    def severity(self) -> int:
        return _SEVERITY[self]


_SEVERITY = {status: rank for rank, status in enumerate(Status)}

# Red, green and blue from 0 to 1. A beam with no openings keeps its own colour.
COLOURS = {
    Status.PASS: (0.18, 0.62, 0.31),
    Status.FAIL: (0.84, 0.15, 0.16),
    Status.REVIEW: (1.0, 0.69, 0.0),
    Status.NOT_CHECKED: (0.55, 0.55, 0.55),
}

ACCEPTED = "ACCEPTED"
_BLUE = (0.16, 0.44, 0.86)

# From the least pressing to the most.
PAINTS: dict[str, tuple[float, float, float]] = {
    Status.PASS: COLOURS[Status.PASS],
    ACCEPTED: _BLUE,
    **{status: COLOURS[status] for status in (Status.NOT_CHECKED, Status.REVIEW, Status.FAIL)},
}


def worst(*statuses: Status) -> Status:
    return max(statuses, key=_SEVERITY.__getitem__)


def most_pressing(*paints: str) -> str:
    return max(paints, key=list(PAINTS).index)
