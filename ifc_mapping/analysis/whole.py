"""The analysis models of all the files of a structure, in the axes of the first."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...checks.analysis.model import Analysis
from ...checks.framing.merging import SAME_PLACE
from ...checks.model.placement import Point
from ..beams.member import Member
from ..structure_files import StructureFile
from .actions import Action
from .reading import AnalysisMember, read_analysis
from .results import NAME, read_results


def analysis_members(files: Sequence[StructureFile], beams: Sequence[Member]) -> list[AnalysisMember]:
    """The `beams` are straight. A member that is in two files, with the same GlobalId and loads, counts once."""
    stands_for = {copy.id: beam.id for beam in beams for copy in (beam, *beam.twins)}
    found: list[AnalysisMember] = []
    for file in files:
        own = (file.member_as_read(copy) for beam in beams for copy in (beam, *beam.twins) if file.holds(copy.id))
        axes = {one.id: (p.origin, p.point(one.length)) for one in own if (p := one.placement)}
        earlier = {line.global_id: line for line in found}
        lines = (_brought(line, file, stands_for) for line in read_analysis(file.model.file, axes))
        found += [line for line in lines if not (line.global_id in earlier and _is_copy(line, earlier[line.global_id]))]
    return found


def results_of(files: Sequence[StructureFile]) -> Iterator[Analysis]:
    for file in files:
        if analysis := read_results(file.model.file):
            lines = [
                replace(
                    line,
                    start=_point(line.start, file),
                    end=_point(line.end, file),
                    up=tuple((file.shift[:3, :3] @ line.up).tolist()),
                )
                for line in analysis.lines
            ]
            yield replace(analysis, lines=lines, name=f"{NAME} in {file.model.name}" if file.number else NAME)


def _point(point: Point, file: StructureFile) -> Point:
    return tuple(file.brought(np.array(point)).tolist())


def _brought(line: AnalysisMember, file: StructureFile, stands_for: Mapping[int, int]) -> AnalysisMember:
    def key(number: int) -> int:
        return stands_for.get(file.key(number), file.key(number))

    def points(some: Sequence[Point]) -> list[Point]:
        return [_point(point, file) for point in some]

    def actions(some: Sequence[Action]) -> list[Action]:
        return [action._replace(points=tuple(points(action.points))) for action in some]

    return replace(
        line,
        id=key(line.id),
        start=_point(line.start, file),
        end=_point(line.end, file),
        products=set(map(key, line.products)),
        actions=actions(line.actions),
        node_actions=actions(line.node_actions),
        junctions=points(line.junctions),
        rigid=points(line.rigid),
        file=file.number,
    )


def _is_copy(line: AnalysisMember, other: AnalysisMember) -> bool:
    def words(one: AnalysisMember) -> object:
        cases = [(action.case.case, len(action.points)) for action in (*one.actions, *one.node_actions)]
        return cases, one.unsupported, len(one.junctions), len(one.rigid), one.has_end_moments, one.under_surface

    def figures(one: AnalysisMember) -> tuple[list[Point], list[float]]:
        every = [*one.actions, *one.node_actions]
        places = [one.start, one.end, *(point for action in every for point in action.points)]
        return places, [value for action in every for value in action.values]

    (places, values), (other_places, other_values) = figures(line), figures(other)
    return (
        words(line) == words(other)
        and np.allclose(places, other_places, rtol=0, atol=SAME_PLACE)
        and np.allclose(values, other_values)
    )
