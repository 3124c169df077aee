"""The members of an IfcStructuralAnalysisModel, with their loads and joints. World axes, in N and mm."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import ifcopenshell
import numpy as np
from ifcopenshell.util.placement import get_axis2placement, get_local_placement

from ...checks.formulas.arrays import Array
from ...checks.framing.nearby import overlapping
from ...checks.model.placement import Point
from ..schema.entities import Entity
from ..schema.units import Units
from .actions import Action, Line, UnsupportedActionError, read_action, scale_of
from .cases import LoadCases

_UNREADABLE = (AttributeError, IndexError, TypeError, ValueError, RecursionError)
_LOOSE = "an action nearby, or in no known place, that is connected to no member"
_TOUCH = 50.0
# Joints stiffer than this, in the file's unit, resist rotation. Exporters write a tiny spring for a hinge.
_SOFT = 1e-3
_SKEW = 0.1  # An axis with a smaller share in the bending of a member takes no part in it.
_SMALL_MOMENT = 1e6


@dataclass(slots=True)
class AnalysisMember:
    """A curve member, or a beam that has actions applied to it directly."""

    id: int
    name: str
    start: Point
    end: Point
    products: set[int] = field(default_factory=set)  # The elements that it is assigned to.
    actions: list[Action] = field(default_factory=list)
    node_actions: list[Action] = field(default_factory=list)  # Other members at those nodes have them too.
    unsupported: list[str] = field(default_factory=list)  # What else acts on it: "an applied moment".
    junctions: list[Point] = field(default_factory=list)  # Nodes with a support, or with a member not in line.
    rigid: list[Point] = field(default_factory=list)  # Nodes where it is held against rotation.
    has_end_moments: bool = False  # In the model's results.
    under_surface: bool = False  # A slab or wall of the analysis, with load or weight, meets it.
    global_id: str = ""
    file: int = 0  # Which of the structure's it is in.


def read_analysis(file: ifcopenshell.file, axes: Mapping[int, tuple[Point, Point]]) -> list[AnalysisMember]:
    """`axes` are the ends of the beams, by id, for actions that are applied to beams. Empty if nothing is loaded."""
    return _Reader(file, axes).read() if file.by_type("IfcStructuralAction") else []


def analysis_points(file: ifcopenshell.file) -> Array:
    """The ends of its members."""
    return np.array([(line.start, line.end) for line in _Reader(file, {}).read()]).reshape(-1, 3)


def assignments(file: ifcopenshell.file) -> Iterator[tuple[int, int]]:
    """Each structural member that stands for an element, and that element."""
    for relation in file.by_type("IfcRelAssignsToProduct"):
        if (product := relation.RelatingProduct) is not None:
            for item in relation.RelatedObjects or ():
                yield (product.id(), item.id()) if product.is_a("IfcStructuralMember") else (item.id(), product.id())
    for relation in file.by_type("IfcRelConnectsStructuralElement") if file.schema == "IFC2X3" else ():
        if relation.RelatedStructuralMember and relation.RelatingElement:
            yield relation.RelatedStructuralMember.id(), relation.RelatingElement.id()


def _turn(item: Entity) -> Array:
    """The rows are the axes of a node's or a joint's conditions, in those that it is placed in."""
    system = getattr(item, "ConditionCoordinateSystem", None)
    return np.eye(3) if system is None else np.array(get_axis2placement(system), float)[:3, :3].T


def _holds_rotation(condition: Entity | None, axes: Array, member: AnalysisMember) -> bool:
    """Whether a node condition resists a member's bending in the upright plane. Its axes are the rows of `axes`."""
    if condition is None or not condition.is_a("IfcBoundaryNodeCondition"):
        return False
    bending = np.cross([0.0, 0.0, 1.0], np.subtract(member.end, member.start))
    about = np.abs(axes @ bending) >= _SKEW * np.linalg.norm(bending)
    given = [
        getattr(condition, f"RotationalStiffness{axis}") for axis, counts in zip("XYZ", about, strict=True) if counts
    ]
    # IFC2X3 writes -1 for a rigid joint.
    return any(value is not None and not 0 <= getattr(value, "wrappedValue", value) < _SOFT for value in given)


class _Reader:
    def __init__(self, file: ifcopenshell.file, axes: Mapping[int, tuple[Point, Point]]) -> None:
        self.file, self.axes, self.units, self.cases = file, axes, Units(file), LoadCases(file)
        self.members: dict[int, AnalysisMember] = {}
        self.placements: dict[int, Array] = {}
        self.at_node: dict[int, list[AnalysisMember]] = defaultdict(list)
        self.loaded_surfaces: set[int] = set()

    def read(self) -> list[AnalysisMember]:
        for item in self.file.by_type("IfcStructuralCurveMember"):
            if len(points := self._points(item)) >= 2:
                start, end = (tuple(point) for point in points[[0, -1]].tolist())
                name = item.Name or f"#{item.id()}"
                self.members[item.id()] = AnalysisMember(item.id(), name, start, end, global_id=item.GlobalId)
        for item, product in assignments(self.file):
            if item in self.members:
                self.members[item].products.add(product)
        self._read_joints()
        on: dict[Entity, Entity | None] = dict.fromkeys(self.file.by_type("IfcStructuralAction"))
        for relation in self.file.by_type("IfcRelConnectsStructuralActivity"):
            if relation.RelatingElement is not None and relation.RelatedStructuralActivity is not None:
                self._read_activity(relation.RelatingElement, relation.RelatedStructuralActivity)
                on[relation.RelatedStructuralActivity] = relation.RelatingElement
        for action, item in on.items():
            if action.is_a("IfcStructuralAction") and not (item and self._is_read(item)):
                self._doubt_near(action, item)
        self._read_surfaces()
        return list(self.members.values())

    def _is_read(self, item: Entity) -> bool:
        is_ours = item.id() in self.members or item.id() in self.loaded_surfaces
        return is_ours or bool(self.at_node.get(item.id())) or item.is_a("IfcColumn")

    def _doubt_near(self, action: Entity, item: Entity | None) -> None:
        """An action that reaches no member may bear on those that it touches, or on any if it has no place."""
        points = np.vstack(
            [self._points(action), *([self._points(item)] if item and item.is_a("IfcStructuralItem") else [])]
        )
        members = list(self.members.values())
        if len(points) and members:
            ends = np.array([(member.start, member.end) for member in members])
            touches = (ends.min(axis=1) <= points.max(axis=0) + _TOUCH) & (
                ends.max(axis=1) >= points.min(axis=0) - _TOUCH
            )
            members = [members[i] for i in np.flatnonzero(touches.all(axis=1)).tolist()]
        for member in members:
            member.unsupported.append(_LOOSE)

    def _axes(self, item: Entity, member: AnalysisMember) -> tuple[Array, Array]:
        """Those of a member or a node, and those that the analysis model shares, as the rows of each."""
        shared = self._placement(item)[:3, :3].T if item.is_a("IfcStructuralItem") else np.eye(3)
        # IFC2X3 has no shared placement, so its global axes are the project's.
        whole = np.eye(3) if self.file.schema == "IFC2X3" else shared
        if item.is_a("IfcStructuralConnection"):
            return _turn(item) @ shared, whole
        along = np.subtract(member.end, member.start) / (math.dist(member.start, member.end) or 1.0)
        axis = getattr(item, "Axis", None)
        across = np.cross(np.array(axis.DirectionRatios) @ shared if axis else [0.0, 0.0, 1.0], along)
        across /= np.linalg.norm(across) or 1.0
        return np.array([along, across, np.cross(along, across)]), whole

    def _resists(self, holder: Entity, item: Entity, member: AnalysisMember) -> bool:
        """Whether a support or a joint holds a member against rotation. One that cannot be read may."""
        try:
            axes = self._axes(item, member)[0]
            return _holds_rotation(holder.AppliedCondition, axes if holder == item else _turn(holder) @ axes, member)
        except _UNREADABLE:
            return True

    def _placement(self, item: Entity) -> Array:
        placement = item.ObjectPlacement
        if placement is None:
            models = (
                relation.RelatingGroup for relation in item.HasAssignments if relation.is_a("IfcRelAssignsToGroup")
            )
            placement = next(filter(None, (getattr(model, "SharedPlacement", None) for model in models)), None)
        if placement is None:
            return np.eye(4)
        if placement.id() not in self.placements:
            self.placements[placement.id()] = np.array(get_local_placement(placement), float)
        return self.placements[placement.id()]

    def _points(self, item: Entity) -> Array:
        """The vertices of an item, in order if it is an edge. None if they cannot be read."""
        try:
            shapes = item.Representation.Representations if item.Representation else ()
            parts = [part for shape in shapes for part in shape.Items]
            if len(parts) == 1 and parts[0].is_a("IfcEdge"):
                found = [parts[0].EdgeStart.VertexGeometry, parts[0].EdgeEnd.VertexGeometry]
            else:
                within = [entity for part in parts for entity in self.file.traverse(part)]
                found = [entity.VertexGeometry for entity in within if entity.is_a("IfcVertexPoint")]
                found = found or [entity for entity in within if entity.is_a("IfcCartesianPoint")]
            points = np.array([(*point.Coordinates, 0.0)[:3] for point in found], float).reshape(-1, 3)
            placement = self._placement(item)
            points = (points @ placement[:3, :3].T + placement[:3, 3]) * self.units.length
        except _UNREADABLE:
            return np.zeros((0, 3))
        return points if np.isfinite(points).all() else np.zeros((0, 3))

    def _read_joints(self) -> None:
        joints: dict[Entity, list[tuple[AnalysisMember, bool]]] = defaultdict(list)
        for relation in self.file.by_type("IfcRelConnectsStructuralMember"):
            item, node, release = relation[4], relation[5], relation.AppliedCondition
            if item and node and item.id() in self.members and node.is_a("IfcStructuralPointConnection"):
                pinned = item.PredefinedType not in ("RIGID_JOINED_MEMBER", "NOTDEFINED", "USERDEFINED")
                member = self.members[item.id()]
                joints[node].append((member, self._resists(relation, item, member) if release else not pinned))
        for node, joined in joints.items():
            self.at_node[node.id()] = [member for member, _ in joined]
            if not len(points := self._points(node)):
                continue
            point, support = tuple(points[0].tolist()), node.AppliedCondition
            continuous = sum(rigid for _, rigid in joined) > 1
            for member, rigid in joined:
                if support is not None or any(not _in_line(member, other) for other, _ in joined[:12]):
                    member.junctions.append(point)
                if rigid and (continuous or (support is not None and self._resists(node, node, member))):
                    member.rigid.append(point)

    def _read_activity(self, item: Entity, activity: Entity) -> None:
        if item.id() in self.axes and item.id() not in self.members:
            own = AnalysisMember(
                item.id(), item.Name or "", *self.axes[item.id()], {item.id()}, global_id=item.GlobalId
            )
            self.members[item.id()] = own
        member = self.members.get(item.id())
        if activity.is_a("IfcStructuralReaction"):
            if member:
                member.has_end_moments |= self._has_end_moment(activity)
        elif member:
            self._apply(activity, item, member, member.actions)
        elif item.is_a("IfcStructuralSurfaceMember"):
            self.loaded_surfaces.add(item.id())
        for joined in () if activity.is_a("IfcStructuralReaction") else self.at_node.get(item.id(), ()):
            self._apply(activity, item, joined, joined.node_actions)

    def _has_end_moment(self, reaction: Entity) -> bool:
        loads = getattr(reaction.AppliedLoad, "Values", None) or [reaction.AppliedLoad]
        forces = [load for load in (loads[0], loads[-1]) if load and load.is_a("IfcStructuralLoadSingleForce")]
        unit = scale_of(self.units, "TORQUEUNIT")
        return any(abs(load[k] or 0.0) * unit > _SMALL_MOMENT for load in forces for k in (4, 5, 6))

    def _apply(self, action: Entity, item: Entity, member: AnalysisMember, actions: list[Action]) -> None:
        for case in self.cases.of(action):
            try:
                actions += read_action(action, case, self._line(action, item, member), self.units)
            except UnsupportedActionError as kind:
                member.unsupported.append(str(kind))
            except _UNREADABLE:
                member.unsupported.append(f"an action, #{action.id()}, that cannot be read")

    def _line(self, action: Entity, item: Entity, member: AnalysisMember) -> Line:
        points = self._points(action)
        if not len(points):
            is_node = item.is_a("IfcStructuralConnection")
            points = self._points(item) if is_node else np.array([member.start, member.end])
        return Line(points[0], points[-1], *self._axes(item, member))

    def _read_surfaces(self) -> None:
        cases = self.file.by_type("IfcStructuralLoadGroup")
        weighed = any(any(getattr(case, "SelfWeightCoefficients", None) or ()) for case in cases)
        surfaces = self.file.by_type("IfcStructuralSurfaceMember")
        corners = [self._points(item) for item in surfaces if weighed or item.id() in self.loaded_surfaces]
        boxes = np.array([[*points.min(axis=0), *points.max(axis=0)] for points in corners if len(points)])
        members = list(self.members.values())
        ends = np.array([(member.start, member.end) for member in members]).reshape(-1, 2, 3)
        for share in (0.25, 0.5, 0.75):
            at = ends[:, 0] + share * (ends[:, 1] - ends[:, 0])
            for i in overlapping(np.hstack([at - _TOUCH, at + _TOUCH]), boxes)[0].tolist():
                members[i].under_surface = True
        if len(boxes) < len(corners):
            for member in members:
                member.under_surface = True


def _in_line(a: AnalysisMember, b: AnalysisMember) -> bool:
    first, second = np.subtract(a.end, a.start), np.subtract(b.end, b.start)
    return bool(abs(first @ second) >= 0.999 * np.sqrt((first @ first) * (second @ second)))
