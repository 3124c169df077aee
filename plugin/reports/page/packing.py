"""Data as the page's scripts read it: compressed blocks, and tables of what many beams share."""

import base64
import json
import zlib
from collections.abc import Hashable, Sequence
from typing import Generic, TypeVar

import numpy as np

from ....checks.formulas.arrays import Array

T = TypeVar("T", bound=Hashable)


def pack(data: object, numbers: Sequence[Array] = ()) -> str:
    """The length of some JSON, that JSON, and then `numbers` as 32-bit floats; deflated, in base 64."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, check_circular=False).encode("ascii")
    text += b" " * (-len(text) % 4)
    with np.errstate(over="ignore"):
        floats = np.concatenate([np.zeros(0), *numbers]).astype("<f4").tobytes()
    return base64.b64encode(zlib.compress(len(text).to_bytes(4, "little") + text + floats, 4)).decode("ascii")


class Numbering(dict[T, int], Generic[T]):
    """Gives each new key the next number."""

    def __missing__(self, key: T) -> int:
        self[key] = number = len(self)
        return number
