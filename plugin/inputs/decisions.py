"""The decisions file: who accepted which beam, and the state that it was in."""

import datetime
import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ...checks.model.errors import InputError
from ...checks.model.opening import Shape
from ...checks.model.status import Status
from ...checks.services.proposals import Outcome
from .settings.schema import Count, Model, Number, Several, Table, Text, spelt, validated
from .settings.toml_file import read_toml
from .text import quoted

FORMAT = 1
LIMIT_MB = 50


def _day(value: Any) -> datetime.date:
    try:
        return datetime.date.fromisoformat(str(value).strip()[:10])
    except ValueError:
        raise ValueError(f"must be a date such as 2026-03-31, not {quoted(value)}") from None


Day = Annotated[datetime.date, BeforeValidator(_day)]
Size = Annotated[Number, Field(ge=-1e13, le=1e13)]
Point = Annotated[Several[Size], Field(min_length=3, max_length=3)]
Figures = dict[str, Size]


class OpeningState(Table):
    shape: Annotated[Shape, spelt(*Shape)]
    x_mm: Size
    length_mm: Size
    height_mm: Size
    eccentricity_mm: Size = 0.0
    at_least: Figures = Field(default_factory=dict)
    at_most: Figures = Field(default_factory=dict)


class CrossingState(Table):
    """`box_mm` is from and to along the beam, then from and to above mid-depth."""

    service: Text = ""
    outcome: Annotated[Outcome, spelt(*Outcome)]
    box_mm: Annotated[Several[Size], Field(min_length=4, max_length=4)]


class State(Table):
    """What an acceptance rests on. Positions are from the first of `ends_mm`."""

    status: Annotated[Status, spelt(*Status)]
    causes: Several[Text]
    doubts: Several[Text] | None = None  # What its open premises are about. Version 0.2.0 recorded none.
    ends_mm: Annotated[Several[Point], Field(max_length=2)] = ()
    material: Text = ""
    at_least: Figures
    at_most: Figures
    exactly: Figures = Field(default_factory=dict)
    openings: Several[OpeningState] = ()
    crossings: Several[CrossingState] = ()


class Decision(Table):
    beam: Text
    global_id: Text = ""
    by: Text
    date: Day
    reason: Text
    findings: Several[Text] = ()  # For the reader alone.
    state: State


class _File(Table):
    format: Count = FORMAT
    accepted: Several[Decision] = ()


@dataclass(frozen=True, slots=True)
class Decisions:
    """`digest` is of the decisions themselves, whatever the layout and comments of the file."""

    name: str
    digest: str
    entries: tuple[Decision, ...]


def read_kept(source: str | os.PathLike[str], kind: type[Model]) -> tuple[Model, str]:
    """A file that commands keep, and the digest of what it says."""
    given = read_toml(Path(source), LIMIT_MB)
    if type(given.get("format")) is int and given["format"] > FORMAT:
        raise InputError(f"{source}: it is in format {given['format']}, from a later beamvoid. Upgrade to use it.")
    file = validated(kind, given, str(source))
    return file, hashlib.sha256(repr(file.model_dump(mode="json")).encode(errors="replace")).hexdigest()


def read_decisions(source: str | os.PathLike[str]) -> Decisions:
    file, digest = read_kept(source, _File)
    return Decisions(Path(source).name, digest, file.accepted)
