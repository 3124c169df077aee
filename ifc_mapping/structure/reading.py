"""What supports the beams of a model, and what bears on them: columns, walls, footings, slabs and other members."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import ifcopenshell

from ...checks.framing.parts import STEEPEST, Bar, Build, Deck, Plan, Post, Structure, Wall
from ...checks.model.placement import Point
from ...checks.model.steel import WEIGHT
from ..beams.member import Member
from ..geometry.bodies import Bodies, Solid, Unreadable
from ..geometry.errors import MALFORMED
from ..schema.entities import Entity, bare, instances, related, words
from ..schema.materials import Materials
from ..schema.properties import Properties
from .shapes import block, decks, hull, is_sheet, stick
from .walls import is_heavy, wall_build

# A member of unknown weight is taken as solid concrete, which is also about the weight of a steel section of its size.
_CONCRETE = 25e-6
_SHORTEST = 500.0
_BRACE = re.compile(r"brac(e|ing)|verband|contreventement", re.IGNORECASE)
_BRACE_TYPES = ("BRACE", "STRUT", "TIEBAR")
_WIND_POST = re.compile(r"wind|hanger|mullion", re.IGNORECASE)
_FLOOR = re.compile(r"slab|deck|floor|roof|grating|vloer|dalle|plancher", re.IGNORECASE)
_NOT_FRAME = ("MULLION", "PLATE", "STUD")


def read_structure(
    file: ifcopenshell.file, bodies: Bodies, straight: Sequence[Member], odd: Sequence[Member], with_decks: bool
) -> tuple[Structure, list[str]]:
    """The structure, whose first bars are the `straight` members, and warnings. `odd` members have no axis."""
    reader = _Reader(file, bodies)
    namesakes = Counter(member.name for member in straight)
    for member in straight:
        label = member.tag or member.global_id
        shared = member.name and namesakes[member.name] > 1
        reader.add_member(member, f"beam {member.name} ({label})" if shared else f"beam {member.name or label}")
    known = {key for member in (*straight, *odd) for key in (member.id, *member.parts, *member.sources)}
    columns = [column for column in instances(file, "IfcColumn", "IfcPile") if column.id() not in known]
    reader.each(columns, reader.add_column)
    reader.each((member for member in instances(file, "IfcMember") if member.id() not in known), reader.add_other)
    reader.each(instances(file, "IfcWall", "IfcFooting"), reader.add_wall)
    unread = list(reader.unread)
    reader.each(instances(file, "IfcSlab", "IfcRoof"), reader.add_deck)
    unread_floors = reader.unread[len(unread) :] if with_decks else []
    for loose in instances(file, "IfcBuildingElementProxy", *["IfcPlate"] * with_decks):
        if loose.id() not in known and not reader.add_loose(loose) and with_decks and _FLOOR.search(words(loose, 2)):
            unread_floors.append(_named(loose.is_a(), loose))
    unread += unread_floors
    # These have been reported already, if they cannot be read.
    reader.each((bare(file.by_id(member.id)) for member in odd), reader.add_odd)
    which = f"{unread[0]}{f' and {len(unread) - 1} more' if len(unread) > 1 else ''}" if unread else ""
    warnings = [f"The framing leaves out elements whose bodies cannot be read: {which}."] if unread else []
    return Structure(reader.bars, reader.posts, reader.walls, reader.decks, unread_floors), warnings


def _named(kind: str, element: Entity) -> str:
    return f"{kind} {words(element, 2) or words(element, 7) or words(element, 0)}"


def _post(name: str, start: Point, end: Point, sides: Plan, facing: Point, minor: bool) -> Post:
    foot, head = (start, end) if start[2] <= end[2] else (end, start)
    reach = math.hypot(facing[0], facing[1])
    return Post(name, foot, head, sides, (facing[0] / reach, facing[1] / reach) if reach else (1.0, 0.0), minor)


def _is_upright(start: Point, end: Point) -> bool:
    return abs(end[2] - start[2]) >= STEEPEST * math.dist(start[:2], end[:2])


class _Reader:
    def __init__(self, file: ifcopenshell.file, bodies: Bodies) -> None:
        self.file, self.bodies = file, bodies
        self.bars: list[Bar] = []
        self.posts: list[Post] = []
        self.walls: list[Wall] = []
        self.decks: list[Deck] = []
        self.unread: list[str] = []

    @cached_property
    def properties(self) -> Properties:
        return Properties(self.file, self.bodies.units)

    @cached_property
    def materials(self) -> Materials:
        return Materials(self.file, self.properties)

    @cached_property
    def parts(self) -> dict[int, list[Entity]]:
        parts = defaultdict(list)
        for whole, part in related(self.file, "IfcRelAggregates", 4, 5):
            parts[whole.id()].append(part)
        return parts

    @cached_property
    def cladding(self) -> set[int]:
        wholes = instances(self.file, "IfcCurtainWall", "IfcRailing", "IfcWall")
        return {part.id() for whole in wholes for part in self.parts.get(whole.id(), ())}

    def each(self, elements: Iterable[Entity], add: Callable[[Entity], None]) -> None:
        for element in elements:
            try:
                add(element)
            except (Unreadable, *MALFORMED):
                self.unread.append(_named(element.is_a(), element))

    def _solids(self, element: Entity) -> list[Solid]:
        """Its own body, or else those of its layers and parts."""
        if self.bodies.body_name(element) is not None:
            return self.bodies.solids(element)
        parts = [part for part in self.parts.get(element.id(), ()) if part.is_a("IfcBuildingElementPart")]
        return [solid for part in parts for solid in self.bodies.solids(part)]

    def add_member(self, member: Member, name: str) -> None:
        placement = member.placement
        assert placement
        start, end = placement.origin, placement.point(member.length)
        up, across = abs(placement.up[2]), abs(placement.across[2])
        depth, width = member.depth, member.width
        if across > 0.1 * up:
            level = math.hypot(up, across)
            depth, width = (depth * up + width * across) / level, (depth * across + width * up) / level
        weight = member.section.area * WEIGHT if member.section and not member.obstacle else member.weight
        is_beam = member.ifc_class.startswith("IfcBeam")
        element = None if is_beam else bare(self.file.by_id(member.id))
        bracing = element is not None and self._type(element) in _BRACE_TYPES
        names = member.name if element is None else f"{member.name} {words(element, 4)}"
        named = not member.openings and bool(_BRACE.search(names))
        checked = bool(member.openings) or (is_beam and member.section is not None)
        weight = member.depth * member.width * _CONCRETE if weight is None else weight
        self.bars.append(Bar(name, start, end, max(depth, 1.0), width, weight, checked, bracing, named))
        if _is_upright(start, end) and member.length > 2 * _SHORTEST:
            self.posts.append(_post(name, start, end, (member.depth, member.width), placement.up, minor=True))

    def _type(self, element: Entity) -> str:
        """The predefined type of an IfcMember, from itself or from its type."""
        own = "" if self.file.schema == "IFC2X3" else words(element, 8)
        kind = None if own else self.properties.type_of(element)
        return words(kind, 9) if kind is not None and kind.is_a("IfcMemberType") else own

    def add_column(self, element: Entity) -> None:
        if solids := self._solids(element):
            start, end, sides, facing = stick(solids, upright=True)
            minor = max(sides) < 70 or bool(_WIND_POST.search(words(element, 2)))
            # Some exporters call end plates and stiffeners columns.
            if min(sides) >= 30 or math.dist(start, end) > 3 * _SHORTEST:
                self.posts.append(_post(_named("column", element), start, end, sides, facing, minor))

    def add_other(self, element: Entity) -> None:
        if element.id() in self.cladding or self._type(element) in _NOT_FRAME or not (solids := self._solids(element)):
            return
        start, end, sides, facing = stick(solids, upright=False)
        name, length = _named("member", element), math.dist(start, end)
        if length < max(_SHORTEST, 3 * max(sides)):
            return
        if _is_upright(start, end):
            self.posts.append(_post(name, start, end, sides, facing, minor=True))
            return
        depth, width = sides if abs(facing[2]) > 0.5 * math.hypot(*facing) else sides[::-1]
        sloping = abs(end[2] - start[2]) > 0.5 * length
        bracing, weight = sloping or self._type(element) in _BRACE_TYPES, depth * width * _CONCRETE
        named = bool(_BRACE.search(f"{name} {words(element, 4)}"))
        self.bars.append(Bar(name, start, end, max(depth, 1.0), width, weight, False, bracing, named))

    def add_wall(self, element: Entity) -> None:
        if not (solids := self._solids(element)):
            return
        if element.is_a("IfcFooting"):
            self._add_block(Wall(_named("footing", element), *block(solids), bearing=True, sunk=True))
            return
        common = self.properties.get(element, "Pset_WallCommon")
        wall, bearing = Wall(_named("wall", element), *block(solids)), common.get("LoadBearing")
        if isinstance(bearing, bool):
            self._add_block(wall._replace(bearing=bearing))
        else:
            build = wall_build(element, wall.outline, self.materials.of(element), common.get("IsExternal") is True)
            self._add_block(wall._replace(build=build))

    def add_odd(self, element: Entity) -> None:
        solids = self._solids(element)
        if solids and math.dist(*self.bodies.bounds(element)[:, :2].tolist()) > 2 * _SHORTEST:
            self._add_block(Wall(_named("beam", element), *block(solids), odd=True))

    def _add_block(self, wall: Wall) -> None:
        if wall.outline.area > 0:
            self.walls.append(wall)

    def add_deck(self, element: Entity) -> None:
        if self.bodies.body_name(element) is not None:
            found = decks(self.bodies, element)
        elif parts := self.parts.get(element.id()):
            found = [deck for part in parts if part.is_a("IfcBuildingElementPart") for deck in decks(self.bodies, part)]
        else:
            raise Unreadable("it has no body")
        self.decks += found
        for deck in found:
            if not any(deck.gradient):
                body = deck.outline, deck.bottom, deck.bottom + deck.thickness
                self._add_block(Wall(_named("slab", element), *body, False, build=Build.HEAVY, other=True, sunk=True))

    def add_loose(self, element: Entity) -> bool:
        """A plate or a proxy, as a floor if it is shaped like one. Returns whether it could be read."""
        try:
            if element.id() in self.cladding or self.bodies.body_name(element) is None:
                return element.id() in self.cladding or element.id() in self.parts
            corners = self.bodies.corners(element)
            if is_sheet(corners):
                self.decks += [deck._replace(slab=False) for deck in decks(self.bodies, element)]
            if not element.is_a("IfcPlate"):
                build = Build.HEAVY if is_heavy(self.materials.of(element)) else Build.UNKNOWN
                self._add_block(Wall(_named("proxy", element), *hull(corners), False, build=build, other=True))
        except (Unreadable, *MALFORMED):
            return False
        return True
