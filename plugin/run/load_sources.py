"""Each beam's loads, from the first source that has any: what is given, analysis model, floor, assumption."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...checks.framing.levels import Level
from ...checks.framing.seating import By, Seating
from ...checks.framing.settling import Framing
from ...checks.framing.takedown import Balance, Derived, Loading, take_down
from ...checks.framing.tributary import tributaries
from ...checks.model.cause import Cause
from ...checks.model.loads import Load, MemberForces, is_variable
from ...ifc_mapping.analysis.matching import AnalysisLoads, loads_from, match
from ...ifc_mapping.analysis.reading import AnalysisMember
from ...ifc_mapping.beams.member import Member
from ..inputs.settings.reading import BeamSettings
from . import codes
from .given_loads import Given

LoadSource = Literal["table", "properties", "forces", "analysis", "floor", "assumed", "none"]

_NO_ANALYSIS = AnalysisLoads((), (), (), ())
_COMBINED = "Its load cases come from the analysis model, and are combined with the factors in the settings."
_NO_SLAB = "No slab rests on this floor in the model, so the bays that its beams enclose are taken as floor."
_SLOPING = "It slopes. Its whole load is taken as square to it, and the part along it is left out."
_OWN_FLOOR = (
    "apply only to floor that spans directly on to it. The beams that it carries bring their own, lower loads, "
    "so set the loads on those too."
)
_NO_FLOOR = "Floor loads are set, but no slab, bay or loaded beam bears on it."


class Sourced(NamedTuple):
    source: LoadSource
    loads: tuple[Load, ...] = ()
    doubts: tuple[Cause, ...] = ()
    notes: tuple[str, ...] = ()
    remarks: tuple[Cause, ...] = ()


@dataclass(frozen=True, slots=True)
class Loads:
    sourced: list[Sourced]  # One for each member.
    balance: Balance | None
    warnings: list[str]


def floor_load(own: BeamSettings) -> tuple[float, float] | None:
    dead, imposed = own.loads.dead_kn_m2, own.loads.imposed_kn_m2
    return None if dead is None and imposed is None else ((dead or 0.0) / 1000, (imposed or 0.0) / 1000)


def find_loads(
    members: Sequence[Member],
    settings: Sequence[BeamSettings],
    framing: Framing,
    levels: Sequence[Level],
    given: Sequence[Given],
    analysis: Sequence[AnalysisMember],
    usual_floor: tuple[float, float] | None,
) -> Loads:
    """`members` are the first bars of the framing. `settings` are every bar's, and `usual_floor` the model's."""
    seats = framing.seats
    lines = match(members, analysis) if analysis else {}
    analysed = {
        i: loads_from(member, seats[i], lines[member.id])
        for i, member in enumerate(members)
        if member.id in lines and not given[i].source
    }
    floors = [floor_load(own) for own in settings]
    derived: dict[int, Derived] = {}
    balance, notes, bare = None, {}, {}
    if analysed or any(floors):
        ways = [own.loads.span_direction_deg for own in settings]
        levels = levels if any(floors) else ()
        shares = tributaries(framing, levels, ways)
        loadings = [
            _loading(given[i] if i < len(given) else Given(), analysed.get(i), floors[i], own)
            for i, own in enumerate(settings)
        ]
        slabbed = {i for level in levels if level.modelled for i in level.bars}
        derived, balance = take_down(framing, shares, loadings, slabbed)
        bare = shares.remarks
        for i in shares.floored:
            assumed = (_NO_SLAB if i not in slabbed else "", shares.notes.get(i), _SLOPING if seats[i].steep else "")
            notes[i] = tuple(filter(None, assumed))
    sourced = [
        _with_supports(
            seats[i],
            _with_given(
                given[i], _found(seats[i], settings[i], analysed.get(i, _NO_ANALYSIS), derived.get(i), notes.get(i, ()))
            ),
        )
        for i in range(len(members))
    ]
    on_floor = {i for i, found in enumerate(sourced) if found.source == "floor"}
    outweighing = [i for i in _above_what_they_carry(seats, floors, usual_floor) if i in on_floor]
    own_floor = dict.fromkeys(outweighing, codes.FLOOR_LOAD_LOCAL(f"The floor loads set for it {_OWN_FLOOR}"))
    for i, remark in (*bare.items(), *own_floor.items()):
        if i in on_floor:
            sourced[i] = sourced[i]._replace(remarks=(*sourced[i].remarks, remark))
    balance = balance if any(floors) else None
    idle = _without_effect([seats[i].bar.name for i in outweighing])
    return Loads(sourced, balance, _unmatched(analysis, lines) + _unassigned(balance) + idle)


def _above_what_they_carry(
    seats: Sequence[Seating], floors: Sequence[tuple[float, float] | None], usual: tuple[float, float] | None
) -> list[int]:
    """The bars with floor loads of their own that are higher than those of every bar that they carry."""
    carried = defaultdict(list)
    for seat, floor in zip(seats, floors, strict=True):
        for hold in seat.holds:
            if hold.by == By.BEAM and floors[hold.number] != usual:
                carried[hold.number].append(floor or (0.0, 0.0))
    return [
        i
        for i, brought in sorted(carried.items())
        if any(own > max(theirs) for own, *theirs in zip(floors[i] or (0.0, 0.0), *brought, strict=True))
    ]


def _without_effect(names: Sequence[str]) -> list[str]:
    more = f" The same holds for {len(names) - 1} more." * (len(names) > 1)
    return [f"The floor loads set for {name} {_OWN_FLOOR}{more}" for name in names[:1]]


def _loading(
    given: Given, analysed: AnalysisLoads | None, floor: tuple[float, float] | None, own: BeamSettings
) -> Loading:
    gammas = own.options.gamma_g, own.options.gamma_q
    weather = any(is_variable(load.case) and load.case != "Q" for load in given.loads)
    doubtful = bool(given.doubts or given.added or given.mirrored or weather)
    if given.source or analysed is None:
        return Loading(floor, given.loads, None, *gammas, doubtful=doubtful)
    doubtful |= bool(analysed.unsupported)
    if not analysed.loads and floor:
        return Loading(floor, (), None, *gammas, doubtful=doubtful)
    return Loading(floor, (), analysed.loads, *gammas, doubtful=doubtful or bool(analysed.doubts))


def _with_given(given: Given, found: Sourced) -> Sourced:
    if given.source:
        return Sourced(given.source, given.loads, given.doubts, given.notes, given.remarks)
    loads = (*found.loads, *given.added) if found.source in ("analysis", "floor") else ()
    return Sourced(found.source, loads, (*given.doubts, *found.doubts), found.notes, (*found.remarks, *given.remarks))


def _found(
    seat: Seating, own: BeamSettings, analysed: AnalysisLoads, derived: Derived | None, notes: tuple[str, ...]
) -> Sourced:
    """The loads of a beam that is given none."""
    floor = floor_load(own)
    if derived is None:
        source = "none" if own.loads.assume_utilisation is None else "assumed"
        return Sourced(source, (), (*seat.burdens, *analysed.unsupported), (_NO_FLOOR,) * bool(floor))
    if analysed.loads or not floor:
        doubts = (*analysed.unsupported, *analysed.doubts, *derived.doubts)
        return Sourced("analysis", derived.loads, doubts, (_COMBINED,), analysed.remarks)
    unset = [key for key in ("dead_kn_m2", "imposed_kn_m2") if getattr(own.loads, key) is None]
    remarks = tuple(codes.FLOOR_LOAD_UNSET(f"loads.{key} is not set, and is taken as zero.") for key in unset)
    return Sourced("floor", derived.loads, (*analysed.unsupported, *derived.doubts), notes, remarks)


def _with_supports(seat: Seating, sourced: Sourced) -> Sourced:
    """Add what is assumed or unclear about the supports, which forces from an analysis make harmless."""
    tabulated = {load.case for load in sourced.loads if isinstance(load, MemberForces)}
    if tabulated and all(isinstance(load, MemberForces) or load.case.startswith("SLS") for load in sourced.loads):
        return sourced
    source, loads, doubts, notes, remarks = sourced
    return Sourced(source, loads, (*seat.doubts, *doubts), (*seat.notes, *notes), remarks)


def _unmatched(analysis: Sequence[AnalysisMember], lines: dict[int, list[AnalysisMember]]) -> list[str]:
    matched = {line.id for found in lines.values() for line in found}
    lost = [line for line in analysis if (line.actions or line.unsupported) and line.id not in matched]
    if not lost:
        return []
    which = f'"{lost[0].name}"' + (f" and {len(lost) - 1} more" if len(lost) > 1 else "")
    return [f"The analysis model has loads on members that match no beam: {which}."]


def _unassigned(balance: Balance | None) -> list[str]:
    if balance is None:
        return []
    if not balance.put_on:
        return ["Floor loads are set, but no slab rests on a beam and no beams enclose a bay."]
    if abs(balance.unassigned) <= 0.01 * balance.put_on:
        return []
    return [
        f"{balance.unassigned / 1000:,.0f} kN of the {balance.put_on / 1000:,.0f} kN of floor load is unassigned: "
        "it reaches no column or wall in the model."
    ]
