"""The facts of a run as named texts, for the reports that have no structure of their own for them."""

import json

from ..run.results import Results
from .provenance import inputs_digest


def run_facts(results: Results) -> dict[str, str]:
    return {
        "version": results.version,
        "method": results.method,
        "inputs_sha256": inputs_digest(results),
        "settings": json.dumps(results.settings, ensure_ascii=False, separators=(",", ":")),
    }
