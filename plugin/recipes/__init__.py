"""Recipes for IfcPatch, which finds them when the variable IFCPATCH_RECIPE_DIR is set to `FOLDER`.

May import: api, inputs, reports, checks.
"""

from pathlib import Path

FOLDER = str(Path(__file__).resolve().parent)
