"""Each zone of each beam as a solid, with its rules as properties."""

from collections.abc import Iterable, Iterator

from ....checks.model.opening import Opening, Shape
from ....checks.model.status import COLOURS, Status
from ....ifc_mapping.beams.member import Member
from ....ifc_mapping.schema.entities import instances, words
from ....ifc_mapping.writing.elements.marks import Length
from ....ifc_mapping.writing.zones import ZoneSolid, zones_alone
from ...results.issued import RuleGroup, zone_names
from ...results.results import Results
from . import words as say

_BLUE = (0.16, 0.44, 0.86)
# A zone stands out past the flanges, to be seen from above. A smaller one is wider, so that no two faces coincide.
_PROUD, _STAGGER = 25.0, 4.0


def report(results: Results) -> Iterable[bytes]:
    """In the axes and storeys of the first file of the structure."""
    first = results._structure[0]
    storeys = {words(one, 2): one.id() for one in instances(first.model.file, "IfcSpatialStructureElement")}

    def host(member: Member) -> int:
        return member.id if first.holds(member.id) else storeys.get(member.storey, min(storeys.values(), default=1))

    solids = (
        one for group in results.rules for member in group.members for one in _solids(group, member, host(member))
    )
    assert results._settings
    return zones_alone(first.model.with_text(), solids, results._settings.output.style_assignment)


def _solids(group: RuleGroup, member: Member, host: int) -> Iterator[ZoneSolid]:
    rules = group.rules
    assert member.placement
    for number, (name, zone) in enumerate(zip(zone_names(group), rules.zones, strict=True)):
        hole, is_round = zone.largest, zone.largest.shape is Shape.CIRCULAR
        style, colour = ("round", COLOURS[Status.PASS]) if is_round else ("rectangular", _BLUE)
        if rules.status is not Status.PASS:
            style, colour = "for review", COLOURS[Status.REVIEW]
        told = (say.verdict(group), "A hole must lie wholly inside.", say.conditions(zone, group), say.spacing(group))
        properties = (
            ("Status", rules.status.value),
            ("Reason", say.verdict(group) or None),
            ("Zone", name),
            ("Shape", hole.shape.value),
            ("LargestLength", Length(hole.length)),
            ("LargestHeight", Length(hole.height)),
            ("SmallestSize", Length(rules.smallest)),
            ("Conditions", say.conditions(zone, group) or None),
            ("LeastClearSpacing", None if rules.spacing is None else Length(rules.spacing)),
            ("OneHoleOnly", rules.spacing is None),
            ("Beam", member.global_id),
            ("BeamName", member.known_as),
        )
        yield ZoneSolid(
            key=f"{member.global_id} {number}",
            name=f"{name}: up to {say.largest(zone, member.units)} in {member.known_as}",
            description=" ".join(filter(None, told)),
            beam=host,
            placement=member.placement,
            box=Opening.rectangle((zone.start + zone.end) / 2, zone.end - zone.start, hole.height, hole.eccentricity),
            width=member.width + 2 * (_PROUD + number * _STAGGER),
            style=f"Penetration zone, {style}",
            colour=colour,
            properties=properties,
        )
