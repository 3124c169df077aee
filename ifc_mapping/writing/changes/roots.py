"""The GlobalId and owner history with which each new rooted entity starts."""

import binascii
import hashlib
from collections.abc import Iterator
from itertools import count

import ifcopenshell

from ...step.links import attribute
from .change import Change
from .stamps import APPLICATION, FORMAT

_TO_IFC_DIGITS = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
)
# A user can keep something of ours, say by renaming it, and then its GlobalId is taken.
_WRITTEN_TYPES = (
    "IfcPropertySet",
    "IfcRelDefinesByProperties",
    "IfcRelContainedInSpatialStructure",
    "IfcBuildingElementProxy",
    "IfcVirtualElement",
    "IfcOpeningElement",
    "IfcRelVoidsElement",
    "IfcPlate",
    "IfcRelAssociatesMaterial",
)


class Roots:
    def __init__(self, file: ifcopenshell.file, change: Change) -> None:
        self._taken = {attribute(root, 0) for kind in _WRITTEN_TYPES for root in file.by_type(kind)}
        self._later: dict[str, Iterator[str]] = {}
        self._history = _owner_history(file, change) if file.schema == "IFC2X3" else "$"

    def release(self, global_id: str) -> None:
        """That of an entity which is about to be replaced."""
        self._taken.discard(global_id)

    def start(self, seed: str) -> str:
        """The first two attributes. The same seeds give the same GlobalIds in every run, and never one twice."""
        if (global_id := _global_id(seed)) in self._taken:
            later = self._later.setdefault(seed, global_ids(seed))
            global_id = next(found for found in later if found not in self._taken)
        self._taken.add(global_id)
        return f"'{global_id}',{self._history}"


def global_ids(seed: str) -> Iterator[str]:
    """That of a seed, and then those that are tried if it is taken."""
    yield _global_id(seed)
    yield from (_global_id(f"{seed} {repeat}") for repeat in count(1))


def _global_id(seed: str) -> str:
    digest = hashlib.blake2b(seed.encode("utf-8", "replace"), digest_size=16, person=b"BeamVoid").digest()
    # With two bytes of padding in front, the last 22 digits of base 64 spell the 128 bits.
    return binascii.b2a_base64(b"\0\0" + digest, newline=False)[2:].translate(_TO_IFC_DIGITS).decode()


def _owner_history(file: ifcopenshell.file, change: Change) -> str:
    """IFC2X3 demands one. The model's own is used, since a date of ours would make each run's output differ."""
    if histories := file.by_type("IfcOwnerHistory"):
        return f"#{min(history.id() for history in histories)}"
    person = change.add(f"IFCPERSON($,'{APPLICATION}',$,$,$,$,$,$)")
    organisation = change.add(f"IFCORGANIZATION($,'{APPLICATION}',$,$,$)")
    user = change.add(f"IFCPERSONANDORGANIZATION(#{person},#{organisation},$)")
    application = change.add(f"IFCAPPLICATION(#{organisation},'{FORMAT}','{APPLICATION}','{APPLICATION}')")
    return f"#{change.add(f'IFCOWNERHISTORY(#{user},#{application},$,.NOCHANGE.,$,$,$,0)')}"
