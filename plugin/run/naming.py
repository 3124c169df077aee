"""Doubts about whether the rows and settings that were meant for a beam have reached it."""

from collections.abc import Iterator, Sequence

from ...checks.model.cause import Cause
from ...ifc_mapping.beams.member import Member
from ..inputs.loads.table import LoadsTable
from ..inputs.settings.reading import Settings
from . import codes


def with_naming_doubts(members: Sequence[Member], table: LoadsTable | None, settings: Settings) -> list[Member]:
    by_id = {member.id: member for member in members}
    found = {member.id: list(_of_storeys(member, table)) for member in members} if table else {}
    for part in members:
        if part.part_of in by_id:
            found.setdefault(part.part_of, []).extend(_of_part(part, by_id[part.part_of], table, settings))
    return [member.doubted(doubts) if (doubts := found.get(member.id)) else member for member in members]


def _of_storeys(member: Member, table: LoadsTable) -> Iterator[Cause]:
    return map(codes.ROW_STOREY, table.storey_doubts(member.global_id, member.tag, member.name))


def _of_part(part: Member, whole: Member, table: LoadsTable | None, settings: Settings) -> Iterator[Cause]:
    """A part is checked only with its beam, so what names the part alone has no effect."""
    told = f"its part {part.name or part.global_id}, and not the whole beam, so it is not used."
    names = [(member.global_id, member.tag, member.name) for member in (part, whole)]
    if table and table.names(*names[0]) and not table.names(*names[1]):
        yield codes.PART_NAMED(f"The loads table names {told}")
    own, wholes = (settings.for_beam(*name, whole.storey) for name in names)
    if own is not wholes and own is not settings.for_beam(storey=whole.storey):
        yield codes.PART_NAMED(f"A [[beams]] entry names {told}")
