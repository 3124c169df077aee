"""The stage that lays a table of requested holes over the beams, and makes them a model of provisions for voids."""

from collections.abc import Sequence

from ...checks.model.errors import InputError
from ...checks.model.opening import Opening
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.services import Services
from ...ifc_mapping.writing.elements.requested import Wanted, model_of
from ..inputs.matching import folded, label_key
from ..inputs.requests import RequestRow, Requests
from ..inputs.text import quoted
from ..results.picking import places_named
from .crossing.reading import Aligned

_PROUD = 2.0  # mm. A request stands this far out of each face of the web.


def requested(table: Requests, members: Sequence[Member]) -> Aligned:
    wanted: dict[str, Wanted] = {}
    origins: dict[str, str] = {}
    beams: dict[tuple[str, str], Member] = {}
    for row in table.rows:
        if (named := (row.text("beam"), row.text("storey"))) not in beams:
            beams[named] = _beam_of(row, members)
        one = _wanted(row, beams[named])
        if one.key in wanted:
            what = f"the reference {quoted(one.name)}" if row.text("reference") else "the beam and the place"
            raise InputError(f"{row.origin}: it has {what} of {origins[one.key]}. Each hole needs its own.")
        wanted[one.key], origins[one.key] = one, row.origin
    return Aligned(Services(model_of(wanted.values()), table.name), [])


def one_beam(members: Sequence[Member], key: str, origin: str) -> Member:
    """That which a label, mark, name, tag or GlobalId names. `origin` starts the message if it names none, or many."""
    (places,) = places_named(members, [key], origin).values()
    if len(places) > 1:
        raise InputError(f"{origin}: {quoted(key)} names {len(places):,} beams. Give the label of one.")
    return members[places[0]]


def misfit(opening: Opening, member: Member) -> str:
    """Why a typed hole is surely a slip, if it is."""
    size = member.units.size
    if opening.start < 0 or opening.end > member.length:
        return (
            f"a hole at x = {size(opening.x)} runs off {member.known_as}, which is {size(member.length)} long from "
            f"its {member.ruler.backwards} end. Its position is that of its centre, in mm unless a unit is given."
        )
    if abs(opening.eccentricity) >= member.depth / 2:
        return f"the centre of the hole lies above or below {member.known_as}, which is {size(member.depth)} deep."
    return ""


def _beam_of(row: RequestRow, members: Sequence[Member]) -> Member:
    if not (key := row.text("beam")):
        raise InputError(f"{row.origin}: its beam is missing.")
    if storey := label_key(row.text("storey")):
        known = sorted({member.storey for member in members} - {""})
        meant = [name for name in known if label_key(name) == storey]
        meant = meant or [name for name in known if folded(name).split()[-1:] == [storey]]
        if known and len(meant) != 1:
            listed = ", ".join(map(quoted, known[:10]))
            raise InputError(f"{row.origin}: {quoted(row.text('storey'))} is not one of the storeys, {listed}.")
        members = [member for member in members if member.storey in meant] if known else members
    return one_beam(members, key, row.origin)


def _wanted(row: RequestRow, member: Member) -> Wanted:
    if member.placement is None or member.part_of is not None:
        raise InputError(f"{row.origin}: {member.known_as} is no whole, straight beam, so no hole can be placed in it.")
    opening, section = row.opening(member), member.section
    if fault := misfit(opening, member):
        raise InputError(f"{row.origin}: {fault}")
    reference, service = row.text("reference"), row.text("service")
    # Neither a GlobalId nor a row's number lasts from one issue to the next.
    key = folded(reference) or f"{label_key(member.known_as)} {opening.x:.0f} {opening.eccentricity:z.0f}"
    name = reference or f"{service or 'hole'} in {member.mark or member.known_as}"
    width = max(section.web_thickness, section.lower_web) if section else member.width
    return Wanted(key, name, service, member.placement, opening, width + 2 * _PROUD)
