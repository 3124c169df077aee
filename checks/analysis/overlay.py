"""One analysis laid over the beams of a model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..formulas.arrays import Array
from ..model.cause import Cause
from ..model.words import listed
from . import codes
from .alignment import Alignment, Fit, Move, align, stood_up
from .beam_forces import forces_on
from .combining import plan_for
from .joining import laid_along
from .matching import Axes, Matches, are_steep, match, near_misses
from .mirror import diagram_of
from .model import Analysis, BeamForces, Target
from .tables import Tables

# Forces that are greater by less than this share of the beam's greatest are the same.
_SAME = 0.01


class Overlay(NamedTuple):
    beams: dict[int, BeamForces]  # By the place of each beam that has a member with forces.
    spare: list[str]  # The members that have forces and no beam, columns aside.
    alignment: Alignment
    astray: dict[int, Cause]  # For each other beam, if a member that has no beam may be its own.


def lay_over(analysis: Analysis, targets: Sequence[Target], given: Move | None = None, search: bool = True) -> Overlay:
    """Without `search`, no other position is looked for."""
    laying = _Laying(analysis, targets)
    alignment = align(laying.axes, laying.ends, given) if search else Alignment(Fit(given or Move(), 0.0, 0, 0))
    matches = laying.matches(alignment.used.move)
    beams = laying.forces(alignment.used.move, matches)
    for rival in alignment.rivals:
        others = laying.forces(rival.move, laying.matches(rival.move))
        doubt = codes.POSITION_UNSURE(
            f"{analysis.name} also fits the model with {rival.move}, which gives it other forces. "
            "Put the true position under [forces]."
        )
        for i, own in beams.items():
            known = any(cause.code == doubt.code for cause in own.doubts)
            if own.loads and not known and not _covers(own, others.get(i), targets[i]):
                beams[i] = own._replace(doubts=(doubt, *own.doubts))
    spare = laying.tables.has_rows & ~are_steep(laying.ends)
    spare[[piece.line for pieces in matches.pieces.values() for piece in pieces]] = False
    names = [analysis.lines[i].name for i in np.flatnonzero(spare).tolist()]
    near = near_misses(laying.axes.ends, alignment.used.move.apply(laying.ends[spare]))
    astray = {i: f'"{names[k]}" in {analysis.name} runs beside it, but too far off to match.' for i, k in near.items()}
    if analysis.unplaced:
        told = f"{analysis.name} gives forces but no nodes for {listed(analysis.unplaced)}, which may be its own."
        astray = dict.fromkeys(range(len(targets)), told) | astray
    return Overlay(beams, names, alignment, {i: codes.ASTRAY(text) for i, text in astray.items() if i not in beams})


class _Laying:
    def __init__(self, analysis: Analysis, targets: Sequence[Target]) -> None:
        self.analysis, self.targets, self.axes = analysis, targets, Axes(targets)
        self.plan = plan_for(analysis)
        self.tables = Tables(analysis, self.plan.wanted)
        vectors = np.array([(line.start, line.end, line.up) for line in analysis.lines], float).reshape(-1, 3, 3)
        vectors = stood_up(vectors, analysis.vertical)
        self.ends, self.ups = vectors[:, :2], vectors[:, 2]

    def matches(self, move: Move) -> Matches:
        return match(self.axes, move.apply(self.ends))

    def forces(self, move: Move, matches: Matches) -> dict[int, BeamForces]:
        ups, found = move.turn(self.ups), {}
        for i, pieces in sorted(matches.pieces.items()):
            if why := next(filter(None, (self.analysis.unread.get(piece.line) for piece in pieces)), None):
                found[i] = BeamForces(
                    doubts=(codes.INCOMPLETE(f"Its forces in {self.analysis.name} are not used: {why}."),)
                )
            elif any(self.tables.has_rows[piece.line] for piece in pieces):
                try:
                    found[i] = self._tie(i, matches) or self._of_beam(i, matches, ups)
                except (ArithmeticError, ValueError, IndexError) as error:
                    text = f"Its forces in {self.analysis.name} could not be used: {error}."
                    found[i] = BeamForces(doubts=(codes.INCOMPLETE(text),))
        return found

    def _tie(self, i: int, matches: Matches) -> BeamForces | None:
        lines, source = self.analysis.lines, self.analysis.name
        members = tuple(lines[piece.line].name for piece in matches.pieces[i])
        if i in matches.rival_lines:
            rivals = [lines[k].name for k in sorted(set(matches.rival_lines[i]))]
            text = f"{listed(rivals)} in {source} lie along the same part of it, so the forces of neither are used."
        elif i in matches.rival_beams:
            rivals = [self.targets[k].name for k in sorted(set(matches.rival_beams[i]))]
            text = f"{listed(members)} in {source} is as near to {listed(rivals)} as to it, so its forces are not used."
        else:
            return None
        return BeamForces(doubts=(codes.TIE(text),), members=members)

    def _of_beam(self, i: int, matches: Matches, ups: Array) -> BeamForces:
        target, lines = self.targets[i], self.analysis.lines
        parts = [
            laid_along(target, lines[line], table, start, end, ups[line])
            for line, start, end in matches.pieces[i]
            if (table := self.tables.of(line))
        ]
        if parts:
            return forces_on(target, parts, self.plan)
        members = tuple(lines[piece.line].name for piece in matches.pieces[i])
        text = f"{self.analysis.name} gives no forces along {listed(members)} that can be used."
        return BeamForces(doubts=(codes.INCOMPLETE(text),), members=members)


def _covers(own: BeamForces, other: BeamForces | None, target: Target) -> bool:
    """Whether the other forces are nowhere worse, and bring no doubt of their own."""
    if not (other and other.loads) or {cause.code for cause in other.doubts} - {cause.code for cause in own.doubts}:
        return False
    at = np.linspace(0.0, target.length, 42)
    for prefix in ("ULS", "SLS"):
        ours, theirs = (_envelope(forces, prefix, at) for forces in (own, other))
        if (theirs > ours + _SAME * ours.max(axis=0)[[0, 3, 3, 3, 4]] + (1.0, 1e3, 1e3, 1e3, 1e3)).any():
            return False
    return True


def _envelope(forces: BeamForces, prefix: str, at: Array) -> Array:
    """At each place, the greatest shear, sagging, hogging, moment and axial force."""
    most = np.zeros((len(at), 5))
    for load in forces.loads:
        if load.case.startswith(prefix):
            shear, moment = diagram_of(load, at).T
            axial = np.full(len(at), max(abs(station[3]) for station in load.stations))
            most = np.maximum(most, np.column_stack([np.abs(shear), moment, -moment, np.abs(moment), axial]))
    return most
