"""Load combinations: each variable load leading in turn, with the imposed load patterned over the spans."""

import math
from collections.abc import Iterable, Iterator
from enum import IntEnum
from itertools import pairwise, product
from typing import NamedTuple

from ..model.beam import Beam
from ..model.loads import AREA, AxialLoad, LineLoad, Load, MemberForces, PointLoad, is_characteristic, is_variable
from ..model.slab import Slab
from .casting import STEEL_BROUGHT, construction_load, floor_area, wet_weight
from .factors import ByKind, factors_of
from .statics import AT_SUPPORT, Jump, jumps_of, jumps_of_forces, reactions, steps_in_shear

_ALL_PATTERNS_UP_TO = 4
_SAME_PLACE = 100.0  # A member that lands this near a point load is taken to be what brings it.


class Role(IntEnum):
    STRENGTH = 0
    CASTING = 1  # Strength of the bare steel under wet concrete.
    TOTAL = 2  # Deflection under all service loads.
    IMPOSED = 3  # Deflection under the imposed load.
    WET = 4  # The part of the service load that the bare steel carries.
    VIBRATING = 5  # The load that moves with the floor.
    FIRE = 6
    PARTIAL = 7  # Strength at an opening, with the imposed load on whichever side of it is worse.


class Movable(NamedTuple):
    """The imposed load within a combination: the name of the combination that is it alone, and its factor."""

    name: str
    factor: float


Within = tuple[float, float] | None
Pattern = tuple[str, list[Within]]
_EVERYWHERE: Pattern = "", [None]


class Part:
    """Loads that act together, unfactored, with their reactions. It is worked out once, for all of its combinations.

    With `within`, it is only what lies in that stretch.
    """

    __slots__ = ("axial", "forces", "jumps", "patches", "reactions", "steps")

    def __init__(self, beam: Beam, loads: Iterable[Load], within: Within = None) -> None:
        applied: list[Jump] = []
        tabulated: list[Jump] = []
        self.axial = 0.0
        self.steps: list[tuple[float, float]] = []  # In tabulated shear: the place and the force.
        self.patches: list[tuple[float, float, float]] = []  # Shorter than the beam is deep: the ends and the force.
        for load in loads:
            if isinstance(load, AxialLoad):
                self.axial += load.value if within is None or within[0] == -math.inf else 0.0
            elif isinstance(load, MemberForces):
                tabulated += jumps_of_forces(load)
                self.axial += max((station[3] for station in load.stations), key=abs, default=0.0)
                self.steps += steps_in_shear(load)
            elif jumps := jumps_of(load, beam, within):
                applied += jumps
                start, end = jumps[0], jumps[-1]
                if 0 < (length := end.x - start.x) < beam.section.depth:
                    self.patches.append((start.x, end.x, (start.load - end.load) / 2 * length))
        self.forces = [(jump.x, -jump.slope) for jump in applied if jump.slope]  # Its point loads, downward.
        self.reactions = reactions(applied, beam.supports, beam.extent[1])
        self.jumps = applied + self.reactions + tabulated


Share = tuple[Part, float]  # With its factor.


class Combination(NamedTuple):
    name: str
    role: Role
    shares: list[Share]
    axial: float
    points: list[tuple[float, float, bool]]  # Each force on the web: where, its size or 0 if unknown, and if at an end.
    movable: Movable | None = None

    @property
    def jumps(self) -> list[Jump]:
        """Reactions included."""
        return [jump.times(factor) for part, factor in self.shares for jump in part.jumps]


class Action(dict[Within, Part]):
    """A load that is present or absent as a whole, with its part on each stretch. Its name starts with its kind."""

    def __init__(self, beam: Beam, name: str, loads: list[Load]) -> None:
        self.beam, self.name, self.loads = beam, name, loads

    def __missing__(self, within: Within) -> Part:
        self[within] = Part(self.beam, self.loads, within)
        return self[within]


def combine(beam: Beam, name: str, role: Role, shares: list[Share], movable: Movable | None = None) -> Combination:
    """Superpose some parts, each times its factor."""
    axial = sum([factor * part.axial for part, factor in shares])
    points = _on_the_web(beam, shares) if role <= Role.CASTING and beam.web.most_use else []
    return Combination(name, role, shares, axial, points, movable)


def as_they_stand(beam: Beam, name: str, loads: Iterable[Load], role: Role = Role.STRENGTH) -> Combination:
    return combine(beam, name, role, [(Part(beam, loads), 1.0)])


def _on_the_web(beam: Beam, shares: list[Share]) -> list[tuple[float, float, bool]]:
    """The concentrated forces, added up where they act together. What a connection takes is left out."""
    forces: list[tuple[float, float]] = []
    for part, factor in shares:
        forces += [(x, factor * force) for x, force in part.steps]
        for start, end, force in part.patches:
            if _is_concentrated(factor * force, beam):
                forces += [(start, 0.0), (end, 0.0)]
    applied = [(x, factor * force) for part, factor in shares if factor for x, force in part.forces]
    for k, support in enumerate(beam.supports):
        if reaction := sum([factor * part.reactions[k].slope for part, factor in shares]):
            applied.append((support.x, -reaction))

    (before, after), first, last = beam.overhangs, beam.supports[0], beam.supports[-1]
    low, high = -math.inf if before else first.x + AT_SUPPORT, math.inf if after else last.x - AT_SUPPORT
    built_in = [support.x for support in beam.supports if support.fixed]
    known: dict[tuple[float, bool], float] = {}
    for x, force in forces + applied:
        if low < x < high and x not in built_in:
            known[x, force > 0] = known.get((x, force > 0), 0.0) + force
    if not (known or beam.landings or first.seated or last.seated):
        return []
    points = [(x, force, False) for (x, _), force in known.items()]
    unknown = [x for x in beam.landings if low < x < high and all(abs(x - at) > _SAME_PLACE for at, _ in known)]
    seated = [s.x for s, runs_on in ((first, before), (last, after)) if s.seated and not (runs_on or s.fixed)]
    # What stands right over a seat passes through the web too, though it is no part of the shear.
    ends = [(x, sum(force for at, force in applied if at == x and force < 0), True) for x in seated]
    return points + [(x, 0.0, False) for x in unknown] + ends


def _is_concentrated(force: float, beam: Beam) -> bool:
    """Whether a short patch of load is heavier than a twentieth of the web's shear resistance (derived)."""
    return abs(force) > 0.03 * beam.section.depth * beam.section.web_thickness * beam.strengths[0]


def uniform(beam: Beam, value: float) -> Combination:
    return as_they_stand(beam, "Uniform load", [LineLoad("ULS", value)])


def is_loaded(beam: Beam) -> bool:
    """Whether the beam has loads for its strength checks."""
    return any(is_characteristic(load.case) or load.case.startswith("ULS") for load in beam.loads)


def has_service_loads(beam: Beam) -> bool:
    """Whether the beam has loads for its deflection checks."""
    return any(is_characteristic(load.case) or load.case.startswith("SLS") for load in beam.loads)


def has_accompanying_imposed_load(beam: Beam) -> bool:
    """Whether any combination has ψ_0 on the imposed load: 6.10a, or one in which snow or wind leads."""
    variable = {load.case for load in beam.loads if is_variable(load.case)}
    return "Q" in variable and (len(variable) > 1 or beam.options.combination == "6.10ab")


def permanent_loads(beam: Beam) -> list[Load]:
    """The G loads and the own weight, which tabulated forces are taken to include."""
    loads = [load for load in beam.loads if load.case == "G"]
    if not any(isinstance(load, MemberForces) for load in loads):
        loads.append(LineLoad("G", beam.own_weight, origin="own weight"))
    return loads


def combinations(beam: Beam) -> list[Combination]:
    cases: dict[str, list[Load]] = {}
    for load in beam.loads:
        cases.setdefault(load.case, []).append(load)
    result = [
        as_they_stand(beam, case, loads, Role.STRENGTH if case.startswith("ULS") else Role.TOTAL)
        for case, loads in cases.items()
        if case.startswith(("ULS", "SLS"))
    ]
    if any(map(is_characteristic, cases)):
        dead, imposed = Action(beam, "G", permanent_loads(beam)), Action(beam, "Q", cases.get("Q", []))
        result += [*_characteristic(beam, dead, cases), *_lasting(beam, dead, imposed)]
    if beam.slab and beam.slab.propped is False:
        result += _casting(beam, beam.slab)
    return result


def _lifts(load: Load) -> bool:
    if isinstance(load, LineLoad):
        return min(load.value, load.end_value or 0.0) < 0
    return isinstance(load, PointLoad) and load.value < 0


def _together(beam: Beam, cases: dict[str, list[Load]]) -> Iterator[list[Action]]:
    """Every set of variable loads, with each of them in turn at its head. So no load ever hides an opposite one."""
    imposed = [Action(beam, "Q", cases["Q"])] if "Q" in cases else []
    if imposed and 0 < len(up := [load for load in cases["Q"] if _lifts(load)]) < len(cases["Q"]):
        down = [load for load in cases["Q"] if not _lifts(load)]
        imposed += [Action(beam, "Q (down)", down), Action(beam, "Q (up)", up)]
    snow = [Action(beam, "S", cases["S"])] if "S" in cases else []
    wind = [Action(beam, case, loads) for case, loads in cases.items() if case.startswith("W")]
    for chosen in product([*imposed, None], [*snow, None], [*wind, None]):
        present = [action for action in chosen if action is not None]
        for leading in present:
            yield [leading, *(action for action in present if action is not leading)]


def _characteristic(beam: Beam, dead: Action, cases: dict[str, list[Load]]) -> Iterator[Combination]:
    f = factors_of(beam.options)
    variable = [load for case, loads in cases.items() if is_variable(case) for load in loads]
    # Variable loads that lift the beam, or bend it the other way, may be absent or act with the least dead load.
    relieving = any(not isinstance(load, LineLoad | PointLoad) or _lifts(load) for load in dead.loads + variable)
    relieving = relieving or len(beam.supports) + sum(beam.overhangs) > 2
    sums = [(Role.STRENGTH, on_dead, by_kind) for on_dead, by_kind in f.expressions]
    sums += [(Role.TOTAL, 1.0, f.service), (Role.IMPOSED, 0.0, f.service)]
    for actions in _together(beam, cases):
        kinds = "".join(action.name[0] for action in actions)
        for pattern in patterns(beam) if "Q" in kinds else [_EVERYWHERE]:
            for role, on_dead, by_kind in sums + [(Role.STRENGTH, f.dead_relieving, f.strength)] * relieving:
                is_dead_alone = not any(by_kind[kind][0] for kind in kinds)  # That is summed once, below.
                if role is not Role.STRENGTH or not (kinds in f.left_out or is_dead_alone):
                    yield _sum(beam, role, [(dead[None], on_dead)] if on_dead else [], actions, by_kind, pattern)
    if relieving or not variable or f.dead_alone > f.dead or f.none_leading:
        yield combine(beam, f"{f.dead_alone:g}{f.symbol('G')}", Role.STRENGTH, [(dead[None], f.dead_alone)])
    if relieving or not variable:
        yield combine(beam, f.symbol("G"), Role.TOTAL, [(dead[None], 1.0)])


def _sum(
    beam: Beam, role: Role, dead: list[Share], actions: list[Action], by_kind: ByKind, pattern: Pattern
) -> Combination:
    (label, stretches), shares, movable = pattern, list(dead), None
    symbol = factors_of(beam.options).symbol
    terms = [(factor, symbol("G")) for _, factor in dead]
    for place, action in enumerate(actions):
        kind = action.name[0]
        factor = by_kind[kind][place > 0]
        shares += [(action[within], factor) for within in (stretches if kind == "Q" else [None])]
        terms.append((factor, symbol(action.name)))
        if kind == "Q" and role is not Role.IMPOSED:
            movable = Movable(symbol(action.name) + label, factor)
    name = " + ".join(case if factor == 1 else f"{factor:g}{case}" for factor, case in terms)
    return combine(beam, name + label, role, shares, movable)


def _lasting(beam: Beam, dead: Action, imposed: Action) -> Iterator[Combination]:
    """The loads that move with a vibrating floor, and those that are there in a fire."""
    g, q = factors_of(beam.options).letters
    if beam.slab:
        # In the lowest mode, neighbouring spans move opposite ways. So the weight is turned upwards on every other one.
        bounds = stretch_bounds(beam)
        for down in range(min(len(bounds), 2)):
            signs = [(within, 1 if i % 2 == down else -1) for i, within in enumerate(bounds)]
            shares = [share for span, sign in signs for share in ((dead[span], sign), (imposed[span], 0.1 * sign))]
            yield combine(beam, f"{g} + 0.1{q}", Role.VIBRATING, shares)
    if beam.options.research.critical_temperature:
        psi = beam.options.psi_fire
        yield combine(beam, f"{g} + {psi:g}{q}", Role.FIRE, [(dead[None], 1.0), (imposed[None], psi)])


def stretch_bounds(beam: Beam) -> list[tuple[float, float]]:
    """The stretches, with the outer two open-ended so that every load falls in exactly one."""
    marks = [-math.inf, *(end for _, end in beam.stretches[:-1]), math.inf]
    return list(pairwise(marks))


def patterns(beam: Beam) -> list[Pattern]:
    """The sets of spans that carry imposed load together. Few spans get every set; many get the usual ones."""
    bounds = stretch_bounds(beam)
    count = len(bounds)
    if count == 1 or any(isinstance(load, MemberForces) for load in beam.loads):
        return [_EVERYWHERE]
    if count <= _ALL_PATTERNS_UP_TO:
        sets = [[i for i in range(count) if on[i]] for on in product((True, False), repeat=count)][1:-1]
    else:
        sets = [list(range(0, count, 2)), list(range(1, count, 2))]
        sets += [sorted([*range(i, -1, -2), *range(i + 1, count, 2)]) for i in range(count - 1)]
    named = [(" on span " + ", ".join(str(i + 1) for i in spans), [bounds[i] for i in spans]) for spans in sets]
    return [_EVERYWHERE, *named]  # pyright: ignore[reportReturnType]


def _casting(beam: Beam, slab: Slab) -> list[Combination]:
    """The bare steel under wet concrete and the construction load.

    One span may be cast before the next, so both are patterned as an imposed load is (derived).
    """
    f, wet, area = factors_of(beam.options), wet_weight(beam, slab), floor_area(beam, slab).stated
    floor, steel = Action(beam, AREA, list(area)), [(Part(beam, [LineLoad("G", beam.own_weight)]), 1.0)]
    if brought := [load for load in area if isinstance(load, PointLoad)]:
        steel.append((Part(beam, brought), STEEL_BROUGHT))
    pressure, on_steel = max(
        (f.wet * wet + f.imposed * construction_load(beam, slab), f.pair[0]), (f.dead_alone * wet, f.dead_alone)
    )
    factored = [(part, on_steel * share) for part, share in steel]
    return [
        *(
            combine(beam, f"Casting{on}, bare steel", Role.CASTING, factored + [(floor[s], pressure) for s in cast])
            for on, cast in patterns(beam)
        ),
        combine(beam, "Wet concrete", Role.WET, [*steel, (floor[None], wet)]),
    ]
