"""What goes wrong in reading a body, and the limits on what is read."""

import shapely.errors

MAX_PLACEMENTS = 200  # In a chain of placements, each relative to the next.
MAX_NESTING = 50  # Of mapped items, cutting solids, profiles or curves within one another.
MAX_ITEMS = 20_000  # Solids, boolean operations or curve segments in one body.
MAX_COORDINATE = 1e15  # Past this a number is a fault, and its square would soon overflow.

# What reading an entity raises when its attributes are missing or of the wrong kind.
MALFORMED = (AttributeError, TypeError, ValueError, LookupError, RuntimeError, ArithmeticError)
MALFORMED += (shapely.errors.ShapelyError,)


class Unreadable(Exception):
    """A body that cannot be read. The reason is a clause that can follow "because"."""

    @property
    def reason(self) -> str:
        return str(self)


class NeedsKernel(Exception):
    """An item that has no direct route, and so goes to the geometry kernel."""


def check_nesting(depth: int, what: str) -> None:
    if depth > MAX_NESTING:
        raise Unreadable(f"its {what} refer to themselves or are nested more than {MAX_NESTING} deep")
