"""Where a settled frame may or may not carry moment, and where it must have a support that was not found."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from .. import codes
from .. import tolerances as tol
from ..connecting.joints import Joint, JointKind, Meetings, Overlap
from ..parts import Bars, Structure
from .beams import Carrier, Link, Support, SupportAnswer, SupportedBeam, Via


def ask_about_moments(structure: Structure, met: Meetings, beams: Sequence[SupportedBeam]) -> None:
    """Ask of each bar, where the model hints at it, if it is continuous, has rigid joints, or is a back span."""
    crossed, signs = defaultdict(set), {}
    for joint in met.joints:
        if joint.kind in (JointKind.RUNS_THROUGH, JointKind.CROSSES):
            crossed[joint.first].add(joint.second)
            crossed[joint.second].add(joint.first)
        elif joint.kind == JointKind.SPLICE and _is_ridge(joint, met.bars):
            signs[joint.first] = signs[joint.second] = "a ridge"
    signs |= {rider.host: "a haunch" for rider in met.riders if _is_haunch(rider, beams)}
    for i in met.members.tolist():
        if len(beams[i].supports) > 2:
            _ask_if_continuous(beams[i], structure, crossed[i])
        if i in signs or beams[i].bar.named_rigid:
            _ask_if_rigid(beams[i], signs.get(i, "its name"))
    for i, root, back, end in _back_spans(beams):
        link, name = Link(Via.MOMENT, i, end.x), beams[i].name
        usual = SupportAnswer(f"{root.name} takes that moment")
        taken = SupportAnswer(f"it takes the moment of {name}", links=(link,))
        beams[back].ask(codes.BACK_SPAN, f"It may be the back span of the cantilever {name}.", usual, taken)


def _ask_if_continuous(beam: SupportedBeam, structure: Structure, crossed: set[int]) -> None:
    """A beam that is drawn in one piece may be made in two, where a column or a `crossed` bar is in its way."""

    def is_in_the_way(support: Support) -> bool:
        if support.by != Carrier.COLUMN:
            return support.by == Carrier.BEAM and support.number in crossed
        return structure.posts[support.number].head[2] > beam.bar.at(support.x)[2] + tol.COLUMN_CUTS * beam.bar.depth

    if cuts := list(filter(is_in_the_way, beam.supports[1:-1])):
        text = f"It runs through {cuts[0].name} at {beam.place(cuts[0].x)}, and may or may not be continuous there."
        pinned = SupportAnswer("it is pinned there", hinged=tuple(cut.x for cut in cuts))
        beam.ask(codes.CONTINUITY, text, SupportAnswer("it is continuous"), pinned)


def _is_haunch(rider: Overlap, beams: Sequence[SupportedBeam]) -> bool:
    bar, host, start, end = beams[rider.bar].bar, beams[rider.host], rider.start, rider.end
    at_end = (host.is_end(start) or host.is_end(end)) and end - start < tol.HAUNCH_LENGTH * host.length
    below = (bar.start[2] + bar.end[2]) / 2 < host.bar.at((start + end) / 2)[2] - host.bar.depth / 2
    return at_end and below and bar.depth > tol.HAUNCH_DEPTH * host.bar.depth


def _is_ridge(splice: Joint, bars: Bars) -> bool:
    same_way = bars.along[splice.first] @ bars.along[splice.second]
    return bool(abs(bars.slope[splice.first] - bars.slope[splice.second] * same_way) > tol.RIDGE)


def _ask_if_rigid(beam: SupportedBeam, sign: str) -> None:
    """Ask if the ends that are pinned to columns are fixed instead. `sign` is what suggests it."""
    ends = (beam.supports[0], beam.supports[-1])
    if places := tuple(end.x for end in ends if end.by == Carrier.COLUMN and beam.is_end(end.x) and not end.fixed):
        text, fixed = f"It may have rigid joints to its columns, as {sign} suggests.", "they are fixed"
        beam.ask(codes.RIGID_JOINT, text, SupportAnswer("its ends are pinned"), SupportAnswer(fixed, fixed=places))


def _back_spans(beams: Sequence[SupportedBeam]) -> Iterator[tuple[int, Support, int, Support]]:
    """Each bar that is a cantilever in any reading, with its root, and a span in line, with its end opposite."""
    roots = [(i, root) for i, beam in enumerate(beams) if (root := _root(beam))]
    ends_on = defaultdict(list)
    for j, beam in enumerate(beams):
        if roots and len(beam.supports) > 1:
            for end in (beam.supports[0], beam.supports[-1]):
                ends_on[end.by, end.number].append((j, end))
    for i, root in roots:
        for j, end in ends_on[root.by, root.number]:
            if j != i and beams[j].is_end(end.x) and _are_opposite(beams[i], root, beams[j], end):
                yield i, root, j, end


def continued_ends(beams: Sequence[SupportedBeam]) -> dict[int, tuple[bool, bool]]:
    """For each bar that has any: whether another runs on in line past the support at its start, and at its end."""
    ends_on, found = defaultdict(list), defaultdict(set)
    for i, beam in enumerate(beams):
        for end in dict.fromkeys((beam.supports[0], beam.supports[-1])) if beam.supports else ():
            if end.by != Carrier.NOTHING and beam.is_end(end.x):
                ends_on[end.by, end.number].append((beam.bar.at(end.x)[2], i, end))
    for ends in ends_on.values():
        ends.sort(key=lambda one: one[:2])
        for k, (level, i, at_one) in enumerate(ends):
            for _, j, at_other in takewhile(lambda one, top=level + beams[i].bar.depth: one[0] < top, ends[k + 1 :]):
                if i != j and _are_opposite(beams[i], at_one, beams[j], at_other):
                    found[i].add(at_one.x < beams[i].length / 2)
                    found[j].add(at_other.x < beams[j].length / 2)
    return {i: (True in at_start, False in at_start) for i, at_start in found.items()}


def _root(beam: SupportedBeam) -> Support | None:
    """The column or beam at one end, if that is all that holds the bar when every doubtful support is gone."""
    dropped = {x for question in beam.questions for x in question.other.drop}
    left = [support for support in beam.supports if support.x not in dropped]
    is_root = len(left) == 1 and beam.is_end(left[0].x) and left[0].by in (Carrier.COLUMN, Carrier.BEAM)
    return left[0] if is_root else None


def _are_opposite(one: SupportedBeam, at_one: Support, other: SupportedBeam, at_other: Support) -> bool:
    """Whether two bars leave these supports from about one place, in opposite directions."""

    def outward(beam: SupportedBeam, support: Support) -> complex:
        step = complex(*beam.bar.end[:2]) - complex(*beam.bar.start[:2])
        return step / (abs(step) or 1.0) * (1 if support.x < beam.length / 2 else -1)

    here, there = one.bar.at(at_one.x), other.bar.at(at_other.x)
    near = math.dist(here[:2], there[:2]) < tol.BACK_SPAN_GAP
    level = abs(here[2] - there[2]) < (one.bar.depth + other.bar.depth) / 2
    return near and level and (outward(one, at_one) / outward(other, at_other)).real < -tol.BACK_SPAN_LINE


def missed_support(beam: SupportedBeam) -> str:
    """Why a support must be missing from the model, if one is. A cantilever counts as a span of twice its length."""
    if beam.placed:
        return ""
    if beam.floating:
        return "Nothing in the model supports it, so its true span is not known."
    cantilever = max(beam.supports[0].x, beam.length - beam.supports[-1].x)
    longest = max([2 * cantilever, *(end - start for start, end in beam.stretches)])
    if longest <= tol.LONGEST_BEAM * beam.bar.depth:
        return ""
    return f"It seems to span {longest / beam.bar.depth:.0f} times its depth, so a support may be missing."
