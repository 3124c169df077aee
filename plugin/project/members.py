"""The stage that reads the beams of the structure from each of its files, brings them together, and labels them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.model.cause import Cause
from ...checks.model.errors import InputError
from ...checks.model.grid import Grid
from ...checks.model.units import Units
from ...ifc_mapping.analysis.reading import analysis_points
from ...ifc_mapping.beams.loose_plates import split_girders
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.beams.reading import Read, read_beams
from ...ifc_mapping.geometry.bodies import Bodies
from ...ifc_mapping.geometry.errors import Unreadable
from ...ifc_mapping.schema.entities import Entity, instances, physical_elements, words
from ...ifc_mapping.schema.georeference import georeference
from ...ifc_mapping.schema.tally import Tally
from ...ifc_mapping.step.model_file import Model
from ...ifc_mapping.structure_files import StructureFile, file_of, step_id
from ...ifc_mapping.whereabouts import box_of
from ...ifc_mapping.writing.undoing.clearing import parted_from_types
from ..results import codes
from .labels import grid_of, namings
from .positions import FAR, misplacement, shifts_between
from .twins import demolished_copies, once_each

_DAMAGED = "The file has a fault that may have changed this beam or lost one of its openings: see the warnings."


class ReadFile(NamedTuple):
    """One file of the structure, in its own axes."""

    model: Model
    beams: Read
    grid: Grid
    tally: Tally
    warnings: list[str]
    untested: list[Cause]


@dataclass(frozen=True, eq=False)
class Steelwork:
    """What is read of the structure, whatever the settings and loads are."""

    files: tuple[StructureFile, ...]
    members: tuple[Member, ...]
    grid: Grid
    tallies: tuple[Tally, ...]
    warnings: tuple[str, ...]
    untested: tuple[Cause, ...]
    demolished: frozenset[int]  # The keys of the elements whose copy in another file is to be demolished.

    @property
    def wholes(self) -> list[Member]:
        """A part of a beam is listed, but only the whole is loaded and crossed."""
        return [member for member in self.members if member.part_of is None]

    def elements_in(self, file: StructureFile) -> set[int]:
        """The STEP ids of those that make up its beams, or that are to be `demolished`."""
        every = (one for member in self.members for one in (member, *member.twins))
        keys = (*self.demolished, *(key for member in every for key in (member.id, *member.parts)))
        return {step_id(key) for key in keys if file.holds(key)}

    def plates_in(self, file: StructureFile) -> set[int]:
        """The STEP ids of those that stiffen or fill the beams of any file."""
        return {step_id(key) for member in self.members for key in member.sources if file.holds(key)}


def read_file(model: Model, role: str, units: Units, progress: Callable[[int, int], None]) -> ReadFile:
    bodies, tally = Bodies(model.file), Tally(role, model.name)
    read, grid = read_beams(bodies, units, tally, progress), grid_of(bodies, units)
    warnings = list(read.warnings)
    # Results in a later format are refused when they are to be replaced, and not before.
    with suppress(InputError):
        warnings += parted_from_types(model.file)
    return ReadFile(model, read, grid, tally, warnings, list(map(codes.UNREAD_ELEMENTS, read.unread)))


def _with_damage(member: Member, files: Sequence[StructureFile]) -> Member:
    keys = member.id, *member.parts, *member.sources
    if not any(file_of(files, key).model.damaged([step_id(key)]) for key in keys):
        return member
    if member.openings or member.obstacle:
        return replace(member, has_voids=True, doubts=(*member.doubts, codes.DAMAGED_FILE(_DAMAGED)))
    return replace(member, has_voids=True, obstacle=codes.LOST_TO_DAMAGE(_DAMAGED))


def brought_together(read: Sequence[ReadFile]) -> Steelwork:
    """In the axes of the first."""
    first = read[0]
    files, untested = _placed(read) if read[1:] else ([StructureFile(first.model, first.beams.fittings)], [])
    gone = demolished_copies(files)
    members = [
        _with_damage(file.member_brought(member), files)
        for file, own in zip(files, read, strict=True)
        for member in own.beams.members(file.views(files))
    ]
    members = [member for member in members if member.id not in gone and member.part_of not in gone]
    members = once_each(members, files) if read[1:] else members
    lines = [line for file, own in zip(files, read, strict=True) for line in own.grid.moved(file.shift).lines]
    grid = replace(first.grid, lines=tuple(dict.fromkeys(lines)))
    named = zip(members, namings(members, files, grid), strict=True)
    members = [replace(member, **naming._asdict()) for member, naming in named]
    untested += [*(cause for own in read for cause in own.untested), *_split_girders(files)]
    if not any(member.section and not member.obstacle for member in members):
        held = "no steel I-beam that the rules cover" if members else "no beams"
        untested.insert(0, codes.NO_BEAMS(f"{first.model.name}: it holds {held}, so nothing was checked."))
    warnings = tuple(warning for own in read for warning in own.warnings)
    tallies = tuple(own.tally for own in read)
    return Steelwork(tuple(files), tuple(members), grid, tallies, warnings, tuple(untested), frozenset(gone))


def _split_girders(files: Sequence[StructureFile]) -> Iterator[Cause]:
    for file in files:
        others = [
            plate._replace(corners=file.as_read(other.brought(plate.corners)))
            for other in files
            if other is not file
            for plate in other.fittings.loose
        ]
        for web in split_girders(file.fittings.loose, others):
            told = f"{file.model.name}: the plate {words(web, 2) or words(web, 0)} is the web of a girder"
            yield codes.SPLIT_GIRDER(f"{told} that has plates in another file, so it is not checked.")


def _placed(read: Sequence[ReadFile]) -> tuple[list[StructureFile], list[Cause]]:
    """Each file in the way that brings it nearest to the first. Then why the place of any is not sure."""
    first, corners = read[0], [_points_of(own) for own in read]
    files, doubts = [StructureFile(first.model, first.beams.fittings)], [""]
    for own, points in zip(read[1:], corners[1:], strict=True):
        choices, doubt = shifts_between(georeference(first.model.file), georeference(own.model.file))
        near = [one for one in choices if len(points) and _gap(box_of(points, one), corners[0]) <= FAR]
        files.append(StructureFile(own.model, own.beams.fittings, len(files), (near or choices)[0]))
        # Of two ways to place it, one may be ruled out by where it leads.
        doubts.append("" if len(choices) > 1 and len(near) == 1 else doubt)
    brought = [file.brought(points) for file, points in zip(files, corners, strict=True)]
    causes, others = [], _joined_to_the_first(brought)
    for file, points, doubt in list(zip(files, brought, doubts, strict=True))[1:]:
        if not file.bodies.units.declares("LENGTHUNIT"):
            doubt = "it names no length unit"
        elif not len(points):
            doubt = "it holds nothing that can be read"
        elif (gap := _gap(box_of(points, np.eye(4)), others)) > FAR:
            doubt = f"it lies {first.grid.units.distance(gap, 0)} from the rest"
        if doubt := doubt or misplacement(files[0].bodies, file.bodies, file.shift, first.grid):
            told = f"{file.model.name}: it may not be in its place in the structure, as {doubt}."
            causes.append(codes.STRUCTURE_UNPLACED(told))
    return files, causes


def _joined_to_the_first(files: Sequence[Array]) -> Array:
    """The points of the first file, and of those that reach it or one that does. Two may be misplaced together."""
    joined, *waiting = (points for points in files if len(points)) if any(map(len, files)) else files[:1]
    while near := [points for points in waiting if _gap(box_of(points, np.eye(4)), joined) <= FAR]:
        joined = np.concatenate([joined, *near])
        waiting = [points for points in waiting if not any(points is one for one in near)]
    return joined


def _points_of(file: ReadFile) -> Array:
    """Those that best show where it lies: of its frame and floors, or else of its other elements or its analysis."""
    model, bodies = file.model.file, file.beams.fittings.reader.bodies

    def corners(elements: Iterable[Entity]) -> Iterator[Array]:
        for element in elements:
            with suppress(Unreadable):
                yield bodies.corners(element)

    found = [np.array([p.origin, p.point(one.length)]) for one in file.beams.bare if (p := one.placement)]
    found += corners(instances(model, "IfcColumn", "IfcSlab", "IfcRoof", "IfcWall", "IfcFooting", "IfcStairFlight"))
    return np.concatenate(found or list(corners(physical_elements(model))) or [analysis_points(model)])


def _gap(box: Array, points: Array) -> float:
    """From a box to that round some points. With no points, nothing is against it."""
    if not len(points):
        return 0.0
    return float(np.maximum(box[:3] - points.max(axis=0), points.min(axis=0) - box[3:]).max())
