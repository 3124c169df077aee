"""From the members of a model to beams that are ready to check: supported, loaded, restrained and graded."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...checks.framing.levels import find_levels
from ...checks.framing.seating import Seating
from ...checks.framing.settling import Framing, settle
from ...checks.framing.takedown import Balance
from ...checks.framing.widths import slab_widths
from ...checks.model.beam import Beam, Restraint
from ...checks.model.cause import Cause
from ...checks.model.loads import AREA
from ...checks.model.steel import Grade
from ...ifc_mapping.analysis.reading import read_analysis
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.geometry.bodies import Bodies
from ...ifc_mapping.structure.reading import read_structure
from ..inputs.forces.reading import ForcesFile
from ..inputs.loads.table import LoadsTable
from ..inputs.settings.reading import BeamSettings, Settings
from . import codes
from .given_loads import both_ways, given_loads
from .load_sources import LoadSource, Sourced, find_loads, floor_load
from .member_forces import FoundForces

if TYPE_CHECKING:
    import ifcopenshell

_WEAKEST = Grade.of("S235")
_NO_WIDTH = codes.NO_SLAB_WIDTH(
    "It is composite, but the model shows no floor on it and slab.beam_spacing_mm is not set, "
    "so it is checked as bare steel."
)
_NO_SLAB = "No slab rests on it, so its top flange is taken as held only where other beams meet it."


@dataclass(frozen=True, slots=True)
class DesignCase:
    beam: Beam
    load_source: LoadSource
    notes: tuple[str, ...] = ()  # What was assumed.
    remarks: tuple[Cause, ...] = ()  # These must be shown, but do not stop the beam from passing.


@dataclass(frozen=True, slots=True)
class DesignCases:
    cases: dict[int, DesignCase]  # By member id, as are the failures.
    failures: dict[int, Cause]
    warnings: list[str]
    balance: Balance | None
    framing: Framing  # Its first bars are the members that have a placement, in order.
    forces: FoundForces


def design_cases(
    file: "ifcopenshell.file",
    bodies: Bodies,
    members: Sequence[Member],
    settings: Settings,
    table: LoadsTable | None,
    wanted: Collection[int],
    forces: Sequence[ForcesFile] = (),
) -> DesignCases:
    """A case or a failure for each wanted member that has no obstacle. Every member takes part in the framing.

    Every member is looked up in the settings and the table, so that both can then say what matched nothing.
    """
    of = {member.id: settings.for_beam(member.global_id, member.tag, member.name, member.storey) for member in members}
    straight = [member for member in members if member.placement and member.length > 0]
    chosen = [i for i, member in enumerate(straight) if member.id in wanted and not member.obstacle]
    for member in members:
        if table and not member.placement:
            table.names(member.global_id, member.tag, member.name)
    own = [of[member.id] for member in straight]
    composite = {i for i in chosen if own[i].slab or straight[i].inputs.others}
    floors = bool(composite) or any(map(floor_load, own))

    structure, warnings = read_structure(file, bodies, straight, [m for m in members if not m.placement], floors)
    framing = settle(structure)
    failures = _overrule_supports(straight, own, framing.seats)
    levels = find_levels(framing) if floors else []
    axes = {member.id: (bar.start, bar.end) for member, bar in zip(straight, structure.bars, strict=False)}
    # Bracing and other bars that are not members take the settings of the whole model.
    own += [settings] * (len(structure.bars) - len(own))
    given = given_loads(file, straight, framing.seats, settings, table, forces)
    loads = find_loads(straight, own, framing, levels, given.beams, read_analysis(file, axes), floor_load(settings))
    widths = slab_widths(framing.meetings.bars, levels, composite)
    slabbed = {i for level in levels if level.modelled for i in level.bars}
    has_slabs = any(level.has_slab for level in levels)

    cases = {}
    for i in chosen:
        member, sourced = straight[i], loads.sourced[i]
        bare = sourced.source == "floor" and has_slabs and i not in slabbed
        try:
            if member.id not in failures:
                case = _case(member, own[i], framing.seats[i], sourced, widths.get(i), bare)
                cases[member.id] = replace(case, beam=both_ways(case.beam, given.beams[i]))
        except ValueError as error:
            failures[member.id] = str(error)
    unbuilt = [
        member.id for member in members if member.id in wanted and not member.obstacle and member.id not in cases
    ]
    unchecked = {key: codes.CANNOT_BE_SET_UP(failures.get(key, "Its axis could not be found.")) for key in unbuilt}
    warnings += given.forces.warnings + loads.warnings
    return DesignCases(cases, unchecked, warnings, loads.balance, framing, given.forces)


def _overrule_supports(
    members: Sequence[Member], settings: Sequence[BeamSettings], seats: Sequence[Seating]
) -> dict[int, str]:
    """Put in the supports that the settings give. Returns why that was impossible, by member id."""
    failures = {}
    for member, own, seat in zip(members, settings, seats, strict=False):
        if own.supports.given:
            try:
                seat.overrule(own.supports.make(member.length, seat.supports), own.supports.positions_mm is not None)
            except ValueError as error:
                failures[member.id] = str(error)
                seat.doubts.append(codes.IMPOSSIBLE_SUPPORTS(str(error)))
    return failures


def _case(
    member: Member, own: BeamSettings, seat: Seating, sourced: Sourced, widths: tuple[float, float] | None, bare: bool
) -> DesignCase:
    """`bare` says that other beams of the model have a slab on them, and this one has not."""
    if member.section is None:
        raise ValueError("Its section could not be read.")
    notes, remarks = sourced.notes, sourced.remarks
    grade, bottom_grade = own.steel.grades(member.grade, member.bottom_grade)
    if grade is None:
        named = f'Its material, "{member.material}", names' if member.material else "The model gives it"
        remarks += (
            codes.GRADE_ASSUMED(f"{named} no steel grade, so S235 is assumed. Set steel.grade to change that."),
        )
    slab, properties = None, member.inputs.others
    if (own.slab or properties) and own.is_composite(properties):
        slab = own.make_slab(widths, properties)
        remarks += (_NO_WIDTH,) * (slab is None)
    meetings = tuple(sorted({round(x, 1) for x in seat.meetings if 0 < x < member.length}))
    default = Restraint(meetings, (), meetings) if bare and not slab else None
    restraint = own.restraint.make(member.length, meetings, default)
    if default and restraint.top == default.top:
        notes += (_NO_SLAB,)
    unpropped = slab is not None and not slab.propped
    beam = Beam(
        member.length,
        member.section,
        grade or _WEAKEST,
        own.stiffen(member.openings),
        tuple(load for load in sourced.loads if unpropped or load.case != AREA),
        seat.supports,
        slab,
        restraint,
        bottom_grade,
        own.steel.welded,
        member.notches,
        tuple(sorted({round(x, 1) for x in seat.landings})),
        own.loads.assume_utilisation if sourced.source == "assumed" else None,
        tuple(dict.fromkeys((*member.doubts, *sourced.doubts))),
        own.options,
        own.web.make(member.length, member.web_stiffeners),
    )
    return DesignCase(beam, sourced.source, notes, remarks)
