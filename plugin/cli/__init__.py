"""The command line.

May import: api, outputs, reports, run, inputs, version, checks.
"""

from .app import main

__all__ = ["main"]
