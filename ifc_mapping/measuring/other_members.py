"""Whether a member that is curved or is no I has voids that matter."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from ...checks.formulas.arrays import Array, Index
from ...checks.model.opening import Opening
from ..geometry.regions import Region, pieces, united
from ..geometry.slicing import Block, extent, slice_all
from ..geometry.solids import HalfSpace, Mesh
from .outlines import BOLT_HOLE, recognise
from .survey import Cut, Effect, is_bolt_hole, notch_limit

Box = tuple[list[float], list[float]]
SHORTEST_MEMBER = 400.0  # A shorter body is a fitting, whatever its class.
_THICKEST_WEB = 40.0
_WIDEST_SLOT, _LONGEST_SLOT = 45.0, 6.0  # For a gusset plate at the end of a brace: in mm, and times the depth.
_SHARP = np.cos(np.radians(40))


def is_fitting(box: Box) -> bool:
    """A nut, a washer, a cleat or a connection plate, which some exporters write as beams."""
    thin, middle, long = sorted(high - low for low, high in zip(*box, strict=True))
    return long < SHORTEST_MEMBER or (thin <= 60 and long < 4 * middle and long < 2000)


def judge(tool: Sequence[Block], box: Box, depth: float) -> Cut:
    """What a cutting solid does, going by how its box overlaps the body's."""
    low, high = extent(tool)
    sizes = [min(high[i], box[1][i]) - max(low[i], box[0][i]) for i in range(3)]
    from_end = low[0] < box[0][0] + 1 or high[0] > box[1][0] - 1
    if min(sizes[1:]) <= 0 or sizes[0] < -1:
        return Cut.MISS
    # One that runs from end to end only shapes the section.
    if from_end and (sizes[0] <= notch_limit(depth) or sizes[0] > box[1][0] - box[0][0] - 2):
        return Cut.NOTCH
    if from_end and min(sizes[1:]) <= _WIDEST_SLOT and sizes[0] <= _LONGEST_SLOT * depth:
        return Cut.NOTCH
    own = sorted(principal_sizes(np.concatenate([block.corners for block in tool]))[0])
    return Cut.BOLT_HOLE if is_bolt_hole(own[0], own[1], True) or sorted(sizes)[1] < BOLT_HOLE / 2 else Cut.UNKNOWN


def wall_levels(section: Region) -> list[float]:
    """Where across a section to slice its outermost upright walls."""
    marks = np.unique(shapely.get_coordinates(section)[:, 0].round(2))
    _, low, _, high = section.bounds
    middles = ((marks[1:] + marks[:-1]) / 2)[np.argsort(-np.diff(marks))[:24]]
    lines = shapely.linestrings([[(y, low), (y, high)] for y in middles])
    heights = shapely.length(shapely.intersection(lines, section))
    walls = middles[heights > max(0.9 * heights.max(), 0.5 * (high - low))]
    return sorted({float(walls.min()), float(walls.max())}) if len(walls) else []


def has_web(section: Region) -> bool:
    """Whether a section is of thin plates. A hole through a solid one is a void, but no web opening."""
    return 2 * section.area < _THICKEST_WEB * section.length


def wall_voids(
    blocks: Sequence[Block], holes: Sequence[Sequence[Block]], levels: list[float], depth: float
) -> tuple[list[Opening], list[int | None], bool]:
    """The openings through some walls, the one that each hole makes, and whether an edge has a bite out of it."""
    (start, _, _), (end, _, _) = extent(blocks)
    limit, found, bitten, tools = notch_limit(depth), [], False, []
    for level in levels:
        tools.append([slice_all(hole, 1, level) for hole in holes])
        for wall in pieces(slice_all(blocks, 1, level).difference(united(tools[-1]))):
            found += map(Polygon, wall.interiors)
            for bite in pieces(wall.convex_hull.difference(Polygon(wall.exterior))):
                left, _, right, _ = bite.bounds
                inside = start + limit < left and right < end - limit and right - left < (end - start) / 3
                bitten = bitten or (inside and not bite.buffer(-BOLT_HOLE / 2).is_empty)
    outlines = []
    for outline in pieces(united(found)):
        left, low, right, high = outline.bounds
        if not is_bolt_hole(right - left, high - low, True) and outline.area > outline.length:
            outlines.append(outline)
    makes = [
        next((i for i, outline in enumerate(outlines) if any(outline.intersects(cut) for cut in cuts)), None)
        for cuts in zip(*tools, strict=True)
    ]
    return [recognise(outline) for outline in outlines], makes or [None] * len(holes), bitten


def effects_of(holes: Sequence[Sequence[Block]], makes: list[int | None], box: Box, depth: float) -> list[Effect]:
    return [
        Effect(judge(hole, box, depth)) if opening is None else Effect(Cut.WEB_OPENING, opening)
        for hole, opening in zip(holes, makes, strict=True)
    ]


def has_rims(block: Block) -> bool:
    """Whether a solid has a hole or pocket baked in: a ring of sharp edges that joins neither end."""
    shape = block.shape
    x = block.corners[:, 0]
    swept = isinstance(shape, Mesh) and shape.profile is not None
    if isinstance(shape, HalfSpace) or swept or not ((x > block.low[0] + 1) & (x < block.high[0] - 1)).any():
        return False
    points, number = np.unique(block.corners.round(2) + 0.0, axis=0, return_inverse=True)
    a = number.ravel()
    b = a[shape.faces.following]
    _, edge, uses = np.unique(
        np.minimum(a, b) * len(points) + np.maximum(a, b), return_inverse=True, return_counts=True
    )
    normals = block.normals / np.maximum(np.linalg.norm(block.normals, axis=1, keepdims=True), 1e-12)
    sums = np.zeros((len(uses), 3))
    np.add.at(sums, edge, normals[shape.faces.face])
    sharp = ((uses != 2) | ((sums**2).sum(axis=1) < 2 + 2 * _SHARP))[edge]
    rims = _groups(len(points), a[sharp], b[sharp])
    # A face joins its holes to its outline, though no edge does.
    first = a[np.searchsorted(shape.faces.face, shape.faces.face)]
    shells = _groups(len(points), a, first)
    margin = min(block.high[1] - block.low[1], block.high[2] - block.low[2]) / 4
    for rim in np.flatnonzero(np.bincount(rims) > 2):
        own, shell = points[rims == rim], points[shells == shells[rim]]
        clear = own[:, 0].min() > shell[:, 0].min() + margin and own[:, 0].max() < shell[:, 0].max() - margin
        if clear and _is_hole(own):
            return True
    return False


def _is_hole(rim: Array) -> bool:
    """Whether a rim is wider than a bolt hole, and is not a joint that goes right round the member."""
    sizes, axes = principal_sizes(rim)
    return bool(np.sort(sizes)[1] >= BOLT_HOLE and not (sizes[0] < 2 and abs(axes[0, 0]) > 0.6))


def principal_sizes(points: Array) -> tuple[Array, Array]:
    """The sizes of a cloud of points along its own principal axes, thinnest first, and those axes as columns."""
    centred = points - points.mean(axis=0)
    axes = np.linalg.eigh(centred.T @ centred)[1]
    return np.ptp(centred @ axes, axis=0), axes


def _groups(count: int, a: Index, b: Index) -> Index:
    """For each point, the lowest-numbered one that it is linked to."""
    labels = np.arange(count)
    while (labels[a] != labels[b]).any():
        np.minimum.at(labels, np.maximum(labels[a], labels[b]), np.minimum(labels[a], labels[b]))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels
