"""Bodies reduced to what the framing needs: an axis, an outline in plan, or a plane."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...checks.formulas.arrays import Array
from ...checks.framing.nearby import alike_gradients, least_rectangle
from ...checks.framing.parts import Deck, Plan
from ...checks.framing.tolerances import over, over_mm, under, under_mm
from ...checks.model.placement import Point
from ..geometry.bodies import Bodies
from ..geometry.errors import Unreadable
from ..geometry.regions import closed
from ..geometry.solids import HalfSpace, Prism, Solid
from ..geometry.transforms import move
from ..geometry.triangles import solid_triangles
from ..schema.entities import Entity

# A body no taller than this is one level slab, whatever ribs and falls it has.
_LEVEL_SLAB = over_mm(600)
_SKIN = over_mm(10)  # A void that leaves no more of a slab goes right through it.
_DEEP_RECESS = over(0.25)  # Of a slab. One that takes more from its top leaves no cover to the studs.
_NARROWEST_RECESS = 100.0  # A narrower one is a joint between planks, and is filled.
_SAME_PLANE = under(0.01)  # Faces whose slopes differ by less lie in one plane.
_CRACK = 0.5  # Rounding leaves cracks no wider between the faces of a mesh.
_RIBBED = 16  # A section with this many corners is no plain slab with falls or upstands.
_NARROWEST_FLOOR, _SMALLEST_FLOOR = under_mm(500), under(1e6)


def _triangles(solid: Solid) -> Array:
    """With its plane cuts, but not the others, which would need the geometry kernel."""
    planes = tuple(cutter for cutter in solid.cutters if isinstance(cutter.shape, HalfSpace))
    triangles = solid_triangles(Solid(solid.shape, planes))
    if triangles is None or not len(triangles):
        triangles = solid_triangles(Solid(solid.shape))
    if triangles is None or not len(triangles):
        raise Unreadable("its body holds no solid")
    return triangles


def _unclipped_prism(solid: Solid) -> Prism | None:
    clipped = any(isinstance(cutter.shape, HalfSpace) for cutter in solid.cutters)
    return solid.shape if isinstance(solid.shape, Prism) and not clipped else None


def _shadow(triangles: Array) -> BaseGeometry:
    faces = np.asarray(shapely.polygons(triangles[:, :, :2]))
    cracked = shapely.union_all(faces[shapely.area(faces) > 1.0], grid_size=0.01)
    return closed(cracked, _CRACK).simplify(0.5)


def in_plan(solid: Solid) -> tuple[BaseGeometry, float, float]:
    """Its outline seen from above, and the heights of its bottom and top."""
    if prism := _unclipped_prism(solid):
        x, y, z, origin = prism.transform
        if max(abs(x[2]), abs(y[2])) < 1e-6 and math.hypot(z[0], z[1]) < 1:
            outline = shapely.transform(prism.polygon, lambda points: points @ [x[:2], y[:2]] + origin[:2])
            return outline, origin[2] + min(z[2], 0.0), origin[2] + max(z[2], 0.0)
    triangles = _triangles(solid)
    return _shadow(triangles), float(triangles[:, :, 2].min()), float(triangles[:, :, 2].max())


def block(solids: Sequence[Solid]) -> tuple[BaseGeometry, float, float]:
    outlines, bottoms, tops = zip(*map(in_plan, solids), strict=True)
    return outlines[0] if len(outlines) == 1 else shapely.union_all(outlines), min(bottoms), max(tops)


def stick(solids: Sequence[Solid], upright: bool) -> tuple[Point, Point, Plan, Point]:
    """The ends of a straight body's axis, the two sides of its section, and the direction of the first side."""
    prism = _unclipped_prism(solids[0]) if len(solids) == 1 else None
    if prism:
        (x0, y0, x1, y1), (x, y, z, _) = prism.profile.bounds, prism.transform
        sides = (x1 - x0) * math.hypot(*x), (y1 - y0) * math.hypot(*y)
        if abs(z[2]) > math.hypot(z[0], z[1]) if upright else math.hypot(*z) > max(sides):
            start, end = (move(prism.transform, ((x0 + x1) / 2, (y0 + y1) / 2, at)) for at in (0.0, 1.0))
            return start, end, sides, x
    points = np.concatenate([_triangles(solid).reshape(-1, 3) for solid in solids])
    centred = points - points.mean(axis=0)
    along = np.linalg.eigh(centred.T @ centred)[1][:, 2]
    # The corners of cleats and copes pull the fitted axis a little off the vertical.
    if abs(along[2]) > 0.995 or (upright and abs(along[2]) < 0.7):
        along = np.array([0.0, 0.0, 1.0])
    first = np.cross([0.0, 1.0, 0.0] if abs(along[2]) > 0.9 else [0.0, 0.0, 1.0], along)
    first /= np.linalg.norm(first)
    axes = np.array([first, np.cross(along, first)])
    box = shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(centred @ axes.T)))
    middle, reach = points.mean(axis=0) + box[:4].mean(axis=0) @ axes, centred @ along
    start, end, facing = (middle + reach.min() * along), (middle + reach.max() * along), (box[1] - box[0]) @ axes
    sides = math.dist(box[0], box[1]), math.dist(box[1], box[2])
    return tuple(start.tolist()), tuple(end.tolist()), sides, tuple(facing.tolist())


def decks(bodies: Bodies, element: Entity, wholes: Sequence[Entity] = ()) -> list[Deck]:
    """One for each solid and plane of a slab, less the voids that go right through: its own, and its `wholes`'."""
    solids = bodies.solids(element)
    read = [_readable(bodies, void) for host in (element, *wholes) for void in bodies.voids(host)]
    voids = [solid for own in read for solid in own]
    voids += [cutter for solid in solids for cutter in solid.cutters if not isinstance(cutter.shape, HalfSpace)]
    holes = [in_plan(void) for void in voids]
    found = (_pierced(whole, holes) for solid in solids for whole in _planes(solid))
    return [deck._replace(void_unread=not all(read)) for deck in found if deck.outline.area > 0]


def _readable(bodies: Bodies, void: Entity) -> list[Solid]:
    """A void that cannot be read is left as floor, which is on the safe side for its load."""
    try:
        return bodies.solids(void)
    except Unreadable:
        return []


def _planes(solid: Solid) -> list[Deck]:
    outline, bottom, top = in_plan(solid)
    if top - bottom <= _LEVEL_SLAB:
        return [Deck(outline, bottom, top - bottom, ribs=_ribs(solid), recesses=_sunk(solid, outline))]
    triangles = _triangles(solid)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    facing = np.abs(normals[:, 2]) > 0.5 * np.linalg.norm(normals, axis=1)
    triangles, normals = triangles[facing], normals[facing]
    gradients, areas = -normals[:, :2] / normals[:, 2:], np.abs(normals[:, 2])
    plane = alike_gradients(gradients, areas, _SAME_PLANE)
    found = []
    for k in np.flatnonzero(np.bincount(plane, areas) > 0.02 * areas.sum()):
        faces, gradient = triangles[plane == k], np.average(gradients[plane == k], axis=0, weights=areas[plane == k])
        heights = faces[:, :, 2] - faces[:, :, :2] @ gradient
        found.append(Deck(_shadow(faces), float(heights.min()), float(np.ptp(heights)), tuple(gradient.tolist())))
    return found or [Deck(outline, bottom, top - bottom)]


def _sunk(solid: Solid, outline: BaseGeometry) -> BaseGeometry | None:
    """The deep recesses in a level slab's own body, below what is the top of most of it. A step keeps its depth."""
    if (prism := _unclipped_prism(solid)) and math.hypot(*prism.direction[:2]) < 1:
        return None
    triangles = _triangles(solid)
    areas = np.asarray(shapely.area(shapely.polygons(triangles[:, :, :2])))
    low, high = triangles[:, :, 2].min(axis=1), triangles[:, :, 2].max(axis=1)

    def usual(heights: Array) -> float:
        """The least that half of the slab's area lies at or below."""
        order = np.argsort(heights)
        return float(heights[order[np.searchsorted(np.cumsum(areas[order])[:-1], outline.area / 2)]])

    top, underside = -usual(-high), usual(low)
    level = top - _DEEP_RECESS * (top - underside)
    floors = (areas > 1) & (high < level) & (low > underside + _SKIN)
    if not floors.any():
        return None
    sunk = _shadow(triangles[floors]).difference(_shadow(triangles[(high >= level) | (low < underside - _SKIN)]))
    sunk = sunk.buffer(-_NARROWEST_RECESS / 2, join_style="mitre").buffer(_NARROWEST_RECESS / 2, join_style="mitre")
    return sunk or None


def _ribs(solid: Solid) -> Plan | None:
    """The way that a floor is swept, if its section has ribs or cores."""
    if not isinstance(prism := solid.shape, Prism):
        return None
    (x, y, z), rings = prism.direction, prism.profile.rings
    run = math.hypot(x, y)
    return (x / run, y / run) if run > 10 * abs(z) and sum(map(len, rings)) >= _RIBBED else None


def _pierced(deck: Deck, holes: Sequence[tuple[BaseGeometry, float, float]]) -> Deck:
    through, sunk = [], []
    for outline, bottom, top in holes:
        if not outline.is_empty:
            underside = deck.bottom + float(np.dot(outline.centroid.coords[0], deck.gradient))
            if bottom <= underside + _SKIN and top >= underside + deck.thickness - _SKIN:
                through.append(outline)
            elif top >= underside + deck.thickness - _SKIN and bottom < underside + (1 - _DEEP_RECESS) * deck.thickness:
                sunk.append(outline)
    deck = deck._replace(recesses=shapely.union_all([deck.recesses, *sunk])) if sunk else deck
    if not through:
        return deck
    return deck._replace(outline=deck.outline.difference(shapely.union_all(through)), unpierced=deck.outline)


def is_sheet(corners: Array) -> bool:
    """Whether a body is broad, thin and flat enough to be a floor or a roof."""
    if np.ptp(corners[:, :2], axis=0).min() < _NARROWEST_FLOOR:
        return False
    centred = corners - corners.mean(axis=0)
    axes = np.linalg.eigh(centred.T @ centred)[1]
    thickness, (width, length) = np.ptp(centred @ axes[:, 0]), sides_round(centred @ axes[:, 1:])
    broad = width >= max(_NARROWEST_FLOOR, 3 * thickness) and width * length >= _SMALLEST_FLOOR
    return bool(broad and thickness <= _LEVEL_SLAB and abs(axes[2, 0]) > 0.7)


def sides_round(points: Array) -> list[float]:
    """Of the least rectangle round some points in a plane, the shorter first."""
    corners = shapely.get_coordinates(least_rectangle(shapely.LineString(points)))
    return sorted([0.0, 0.0, *np.hypot(*np.diff(corners[:3], axis=0).T).tolist()])[-2:]


def hull(corners: Array) -> tuple[BaseGeometry, float, float]:
    """As `block`, but roughly and at little cost, for bodies that may be fine meshes."""
    heights = corners[:, 2]
    return shapely.LineString(corners[:, :2]).convex_hull, float(heights.min()), float(heights.max())
