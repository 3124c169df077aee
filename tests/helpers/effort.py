"""How many random cases a test tries: a third of them, unless BEAMVOID_THOROUGH is set."""

import math
import os


def tries(count):
    return count if os.environ.get("BEAMVOID_THOROUGH") else math.ceil(count / 3)


def stride(every):
    """For cases that are taken from a list."""
    return every * 3 // tries(3)
