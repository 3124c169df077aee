"""Curves as runs of points in mm. Arcs get 64 facets to the full turn."""

import math
from functools import lru_cache
from itertools import count

from ...checks.model.placement import Point
from ..schema.entities import Entity
from .errors import MAX_ITEMS, NeedsKernel, Unreadable, check_nesting
from .placements import Placements, direction
from .transforms import Transform, X, cross, dot, invert, move, scaled, shifted, unit

_FACET = math.tau / 64
_JOINED = 1.0  # The largest gap between the segments of a curve.


class Curves:
    def __init__(self, placements: Placements, angle_unit: float) -> None:
        self._placements, self._angle_unit = placements, angle_unit

    def points(self, curve: Entity) -> list[Point]:
        return self._points(curve, 0, count())

    def _points(self, curve: Entity, depth: int, segments: "count[int]") -> list[Point]:
        check_nesting(depth, "curves")
        if next(segments) > MAX_ITEMS:
            raise Unreadable(f"one of its curves has more than {MAX_ITEMS:,} segments")
        kind = curve.is_a()
        if kind == "IfcPolyline":
            return [self._placements.point(point) for point in curve.get_argument(0)]
        if kind == "IfcIndexedPolyCurve":
            return self._indexed(curve)
        if kind in ("IfcCircle", "IfcEllipse"):
            return _arc(self._conic(curve), 0.0, math.tau)
        if kind == "IfcTrimmedCurve":
            return self._trimmed(curve)
        if kind in ("IfcCompositeCurve", "Ifc2DCompositeCurve"):
            runs = []
            for segment in curve.get_argument(0):
                if not segment.is_a("IfcCompositeCurveSegment"):
                    raise NeedsKernel
                run = self._points(segment.get_argument(2), depth + 1, segments)
                runs.append(run if segment.get_argument(1) else run[::-1])
            return _joined(runs)
        raise NeedsKernel

    def _indexed(self, curve: Entity) -> list[Point]:
        scale = self._placements.scale
        listed = curve.get_argument(0).get_argument(0)
        points = [(p[0] * scale, p[1] * scale, p[2] * scale if len(p) > 2 else 0.0) for p in listed]
        runs = []
        for segment in curve.get_argument(1) or ():
            run = [points[i - 1] for i in segment.get_argument(0)]
            runs.append(_arc_through(*run) if segment.is_a() == "IfcArcIndex" else run)
        return _joined(runs) if runs else points

    def _conic(self, curve: Entity) -> Transform:
        """From the unit circle to a circle or an ellipse."""
        x, y, z, origin = self._placements.axes(curve.get_argument(0))
        first = curve.get_argument(1)
        second = curve.get_argument(2) if curve.is_a() == "IfcEllipse" else first
        return scaled(x, first * self._placements.scale), scaled(y, second * self._placements.scale), z, origin

    def _trimmed(self, curve: Entity) -> list[Point]:
        basis = curve.get_argument(0)
        # A point needs no angle unit, which exporters get wrong.
        by_parameter = curve.get_argument(4) == "PARAMETER" and not basis.is_a("IfcConic")
        trims = [self._trim(curve.get_argument(i), by_parameter) for i in (1, 2)]
        if basis.is_a() == "IfcLine":
            origin, vector = self._placements.point(basis.get_argument(0)), basis.get_argument(1)
            step = scaled(direction(vector.get_argument(0), X), vector.get_argument(1) * self._placements.scale)
            return [trim if isinstance(trim, tuple) else shifted(origin, step, trim) for trim in trims]
        if not basis.is_a("IfcConic"):
            raise NeedsKernel
        conic = self._conic(basis)
        radians = _true_unit([trim for trim in trims if not isinstance(trim, tuple)], self._angle_unit)
        start, end = (_angle(conic, trim) if isinstance(trim, tuple) else trim * radians for trim in trims)
        sense = 1 if curve.get_argument(3) else -1
        sweep = (sense * (end - start)) % math.tau
        return _arc(conic, start, sense * (sweep if sweep > 1e-7 else math.tau))

    def _trim(self, choices: tuple[Entity, ...], by_parameter: bool) -> Point | float:
        chosen = min(choices, key=lambda choice: choice.is_a("IfcCartesianPoint") == by_parameter)
        return self._placements.point(chosen) if chosen.is_a("IfcCartesianPoint") else chosen.get_argument(0)


def _true_unit(trims: list[float], declared: float) -> float:
    """The radians in the unit that an arc is trimmed in, which may not be the one that its model declares."""
    most = max(map(abs, trims), default=0.0)
    if most * declared > 2 * math.tau + 0.01:
        return math.radians(1)
    in_eighths = all(abs(math.remainder(trim, math.tau / 8)) < 1e-4 for trim in trims)
    return 1.0 if in_eighths and 0.1 < most < 2 * math.tau + 0.01 else declared


def _angle(conic: Transform, point: Point) -> float:
    x, y, _ = move(invert(conic), point)
    return math.atan2(y, x)


@lru_cache(maxsize=1024)
def _arc(conic: Transform, start: float, sweep: float) -> list[Point]:
    # An even number of facets puts a point on the crown of the arc.
    facets = 2 * max(math.ceil(abs(sweep) / _FACET / 2 - 1e-3), 1)
    angles = (start + sweep * i / facets for i in range(facets + 1))
    return [move(conic, (math.cos(angle), math.sin(angle), 0.0)) for angle in angles]


@lru_cache(maxsize=1024)
def _arc_through(start: Point, middle: Point, end: Point) -> list[Point]:
    a, b = shifted(middle, start, -1), shifted(end, start, -1)
    normal = cross(a, b)
    if dot(normal, normal) <= 1e-12 * dot(a, a) * dot(b, b):
        return [start, middle, end]
    inward = scaled(cross(shifted(scaled(b, dot(a, a)), a, -dot(b, b)), normal), 0.5 / dot(normal, normal))
    outward, axis = scaled(inward, -1), unit(normal)
    conic = (outward, cross(axis, outward), axis, shifted(start, inward))
    return [start, *_arc(conic, 0.0, _angle(conic, end) % math.tau)[1:-1], end]


def _joined(runs: list[list[Point]]) -> list[Point]:
    """Runs end to end. Exporters get the sense of a segment wrong, so one that only fits backwards is turned."""
    points = list(runs[0])
    for i, run in enumerate(runs[1:]):
        gaps = [min(math.dist(end, run[0]), math.dist(end, run[-1])) for end in (points[0], points[-1])]
        if i == 0 and gaps[0] <= _JOINED < gaps[1]:
            points.reverse()
        elif gaps[1] > _JOINED:
            raise NeedsKernel
        backwards = math.dist(points[-1], run[-1]) < math.dist(points[-1], run[0])
        points += run[-2::-1] if backwards else run[1:]
    return points
