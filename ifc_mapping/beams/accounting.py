"""Each element of a structural model put down as checked, or as left out for a reason."""

from collections.abc import Iterable, Mapping

from ..schema.entities import Entity
from ..schema.tally import Tally, Why
from . import codes
from .member import Member
from .obstacles import is_upright

_OF_OBSTACLE = {codes.NOT_STEEL.name: Why.NOT_STEEL, codes.UNREADABLE.name: Why.UNREADABLE}


def why_left_out(member: Member) -> Why | None:
    if member.part_of is not None:
        return Why.PART
    if member.obstacle is None:
        return None
    if member.obstacle.code in _OF_OBSTACLE:
        return _OF_OBSTACLE[member.obstacle.code]
    return Why.UPRIGHT if is_upright(member.placement) else Why.OUT_OF_SCOPE if member.section else Why.NOT_AN_I


def account(
    tally: Tally, elements: Iterable[Entity], members: Mapping[int, Member], unlisted: Mapping[int, Why]
) -> None:
    for element in elements:
        number = element.id()
        if why := unlisted[number] if number in unlisted else why_left_out(members[number]):
            tally.leave_out(element, why)
        else:
            tally.checked += 1
