"""What every report records of the run that made it."""

import hashlib

from ..run.results import Results


def inputs_digest(results: Results) -> str:
    """One SHA-256 for the contents of all the inputs, whatever their names."""
    return hashlib.sha256("\n".join(f"{role} {digest}" for role, _, digest in results.inputs).encode()).hexdigest()
