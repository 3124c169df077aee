"""A beam that is in two files of a structure is one beam. Its copies must agree, and each gets its results."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import astuple, replace

import numpy as np

from ...checks.framing.merging import SAME_PLACE
from ...checks.framing.nearby import groups, overlapping
from ...ifc_mapping.beams.member import Inputs, Member
from ...ifc_mapping.geometry.errors import Unreadable
from ...ifc_mapping.schema.entities import physical_elements, words
from ...ifc_mapping.schema.phases import Phase
from ...ifc_mapping.structure_files import StructureFile, file_of
from ...ifc_mapping.whereabouts import box_of
from ..results import codes

_MOVED = 1500.0  # A beam that keeps its GlobalId and its name, and lies this near, has been moved in one of the files.
_SAME_SIZE = 0.6


def once_each(members: Sequence[Member], files: Sequence[StructureFile]) -> list[Member]:
    """The most detailed copy stands for the others, which become its `twins`."""
    placed = [one for one in members if one.placement and one.part_of is None]
    ends = np.array([(p.origin, p.point(one.length)) for one in placed if (p := one.placement)]).reshape(-1, 2, 3)
    boxes = np.hstack([ends.min(axis=1), ends.max(axis=1)])
    links = []
    for i, j in np.column_stack(overlapping(boxes + _MOVED * np.repeat([-1, 1], 3), boxes, 2000)).tolist():
        first, second = placed[i], placed[j]
        if i < j and file_of(files, first.id) is not file_of(files, second.id):
            gap = min(np.abs(ends[i] - way).max() for way in (ends[j], ends[j, ::-1]))
            is_named_alike = (first.global_id, first.name) == (second.global_id, second.name)
            links += [(i, j)] if gap <= (_MOVED if is_named_alike else SAME_PLACE) else []
    copies: dict[int, list[Member]] = {}
    for member, leader in zip(placed, groups(len(placed), links), strict=True):
        copies.setdefault(leader, []).append(member)
    kept, gone = {}, set[int]()
    for same in (same for same in copies.values() if len(same) > 1):
        best = max(same, key=_detail)
        kept[best.id] = _with_twins(best, [one for one in same if one is not best], files)
        gone.update(twin.id for twin in kept[best.id].twins)
    return [kept.get(one.id, one) for one in members if one.id not in gone and one.part_of not in gone]


def demolished_copies(files: Sequence[StructureFile]) -> set[int]:
    """The keys of those whose copy in another file is to be demolished. A replacement has another GlobalId."""
    phases = {file.key(n): phase for file in files for n, phase in file.fittings.reader.phases.items()}
    doomed = [key for key, phase in phases.items() if phase is Phase.DEMOLISH]
    by_id, found = {words(file_of(files, key).element(key), 0): key for key in doomed}, set[int]()
    for file in files if doomed and files[1:] else ():
        for element in physical_elements(file.bodies.file):
            key, other = file.key(element.id()), by_id.get(words(element, 0))
            if other is not None and not file.holds(other) and phases.get(key) is not Phase.NEW:
                with suppress(Unreadable):
                    own, theirs = (box_of(file_of(files, one).corners(one), np.eye(4)) for one in (key, other))
                    found.update([key] if np.abs(own - theirs).max() <= SAME_PLACE else [])
    return found


def _detail(member: Member) -> tuple[int, ...]:
    stiffened = sum(opening.stiffener is not None for opening in member.openings)
    return len(member.openings), member.has_voids, stiffened, member.inputs != Inputs(), len(member.occupants)


def _with_twins(member: Member, twins: Sequence[Member], files: Sequence[StructureFile]) -> Member:
    names = [file_of(files, one.id).model.name for one in (member, *twins)]
    doubts = [
        codes.COPIES_DIFFER(f"It is in {names[0]} and in {name}, with another {what}. The first is checked.")
        for twin, name in zip(twins, names[1:], strict=True)
        if (what := _difference(member, twin))
    ]
    for twin in twins:
        # What one copy says against the beam stands, though the other is silent.
        known = {cause.code for cause in (*member.doubts, *member.cautions)}
        more = [cause for cause in twin.doubts if cause.code not in known]
        member = replace(
            member,
            doubts=(*member.doubts, *more),
            cautions=(*member.cautions, *(cause for cause in twin.cautions if cause.code not in known)),
            phase=twin.phase if twin.phase is Phase.EXISTING else member.phase or twin.phase,
            fire_rating=member.fire_rating or twin.fire_rating,
            crane=member.crane or twin.crane,
        )
    return replace(member, twins=tuple(twins)).doubted(doubts)


def _difference(member: Member, twin: Member) -> str:
    if not _are_near(_points(member, ends=True), _points(twin, ends=True), SAME_PLACE):
        return "place or length"
    if not np.allclose(_sizes(member), _sizes(twin), rtol=0, atol=_SAME_SIZE):
        return "section"
    if twin.obstacle and not member.obstacle:
        return "body or material"
    if (member.grade, member.bottom_grade) != (twin.grade, twin.bottom_grade):
        return "grade"
    if twin.inputs not in (Inputs(), member.inputs):
        return "BeamVoid_Input"
    if max(twin.notches) > max(member.notches) + SAME_PLACE:
        return "notch"
    return "" if _are_near(_points(member), _points(twin), 5 * _SAME_SIZE) else "set of openings"


def _sizes(member: Member) -> Sequence[float]:
    return astuple(member.section)[:6] if member.section else (member.depth, member.width, 0, 0, 0, 0)


def _points(member: Member, ends: bool = False) -> np.ndarray:
    """Its ends, or else the corners of its openings."""
    assert member.placement
    corners = [(x, z) for o in member.openings for x in (o.start, o.end) for z in (o.bottom, o.top)]
    places = [(0.0, 0.0), (member.length, 0.0)] if ends else corners
    return np.array([member.placement.point(x, z) for x, z in places]).reshape(-1, 3)


def _are_near(first: np.ndarray, second: np.ndarray, gap: float) -> bool:
    """Whether each of the first points has one of the second so near it, in whatever order."""
    distances = np.abs(first[:, None] - second).max(axis=2)
    return len(first) == len(second) and bool((distances.min(axis=1, initial=np.inf) <= gap).all())
