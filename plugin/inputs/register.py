"""The register: each penetration's number and last recorded place, and every decision that was made on one."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from ...checks.model.errors import InputError
from .decisions import FORMAT, Day, Decision, Point, Size, read_kept
from .settings.schema import Count, Several, Table, Text, spelt

Serial = Annotated[Count, Field(ge=1, le=10**7)]
Verdict = Literal["approved", "rejected"]


class Hole(Table):
    """What a penetration is known by, and what a drawing of it shows. Points are in the model's world axes."""

    beam: Text
    beam_id: Text = ""
    beam_ends_mm: Annotated[Several[Point], Field(max_length=2)] = ()
    storey: Text = ""
    section: Text = ""
    place: Text = ""  # For the reader alone.
    centre_mm: Point
    shape: Text = "clash"  # A service that no opening can clear has the size of its own outline.
    length_mm: Size
    height_mm: Size
    flats_mm: Several[Size] = ()  # Their width, their thickness and the number of sides.
    modelled: bool = False
    services: Several[Text] = ()
    service_ids: Several[Text] = ()
    systems: Several[Text] = ()
    status: Text


class Entry(Hole):
    number: Serial
    state: Text = "requested"  # For the reader alone.
    gone: bool = False
    change: Text = "new"  # The last that it had,
    details: Several[Text] = ()
    revision: Text = ""  # and the revision that recorded it. With none, it was numbered for a decision since.


class Ruled(Decision):
    number: Serial
    decision: Annotated[Verdict, spelt("approved", "rejected")]


class Revision(Table):
    name: Text
    date: Day


class _File(Table):
    format: Count = FORMAT
    last_number: Annotated[Count, Field(ge=0, le=10**7)] = 0
    revisions: Several[Revision] = ()
    penetrations: Several[Entry] = ()
    decisions: Several[Ruled] = ()


@dataclass(frozen=True, slots=True)
class Register:
    """`digest` is of what it says, whatever the layout and comments of the file."""

    name: str = ""
    digest: str = ""
    last_number: int = 0  # No number up to this is given out again, even if its entry has been deleted.
    revisions: tuple[Revision, ...] = ()
    entries: tuple[Entry, ...] = ()
    decisions: tuple[Ruled, ...] = ()  # The latest last.

    @property
    def withdrawn(self) -> tuple[Entry, ...]:
        """Those that the last revision recorded as gone."""
        last = [one.name for one in self.revisions[-1:]]
        return tuple(entry for entry in self.entries if entry.gone and entry.revision in last)


def read_register(source: str | os.PathLike[str]) -> Register:
    (file, digest), path, seen = read_kept(source, _File), Path(source), set()
    for place, entry in enumerate(file.penetrations, 1):
        if entry.number in seen:
            raise InputError(f"{path}: penetrations[{place}] has number {entry.number}, which an earlier entry has.")
        seen.add(entry.number)
    last = max([file.last_number, *seen, *(one.number for one in file.decisions)])
    return Register(path.name, digest, last, file.revisions, file.penetrations, file.decisions)
