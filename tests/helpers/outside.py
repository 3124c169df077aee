"""Other people's files that some tests run on. They are not part of the project, so those tests skip without them."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
OUTSIDE = Path(os.environ.get("BEAMVOID_TEST_DATA", ROOT.parent / "shared"))


def shared(*parts):
    path = OUTSIDE.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"needs {'/'.join(parts)} from the outside test data; set BEAMVOID_TEST_DATA to its folder")
    return path
