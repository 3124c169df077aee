"""How beamvoid's own entities are known again. Files that hold these exist, so none of it can change."""

import re
import zlib
from dataclasses import dataclass

from ifcopenshell import entity_instance as Entity

from ....checks.model.errors import InputError
from ....checks.model.status import PAINTS
from ...schema.entities import bare, words
from ...step.links import attribute, linked

FORMAT = 1
# The Description of a property set, the Tag of a provision, and the start of the Name of a styled item.
STAMP = f"BeamVoid format {FORMAT}"
APPLICATION = "BeamVoid"
OPENING_SET = "BeamVoid_Opening"
RUN_SET = "BeamVoid_Run"
ZONE_SET = "BeamVoid_Zone"
ZONE_TYPE = "Penetration zone"  # The ObjectType of a zone, which has the Tag of a provision.
PROPERTY_SETS = ("BeamVoid_Result", OPENING_SET, RUN_SET)
# IFC4 alone has the second name for the first. It gets both, for tools that look for either.
STANDARD_SETS = ("Pset_ProvisionForVoid", "Pset_BuildingElementProxyProvisionForVoid")
# Others may add properties to our sets. Ours are these, and any that has the stamp as its Description.
VERDICT = ("Status", "Pass", "Utilisation", "GoverningCheck", "Reason", "Causes", "Remedy")
UNSTAMPED = {
    "BeamVoid_Result": {
        *VERDICT,
        *("Method", "LoadSource", "OpeningCount", "Version", "Openings", "Label", "StatusAsModelled"),
        *("ProposedOpeningCount", "ShellLoadFactor", "SolidStatus", "SolidUtilisation", "StrengthKept"),
        *("Accepted", "AcceptedBy", "AcceptedOn", "AcceptedReason", "LapsedReason"),
    },
    OPENING_SET: {
        *VERDICT,
        *("Shape", "Length", "Height", "CornerRadius", "Position", "Eccentricity", "Stiffened"),
        *("Beam", "BeamName", "Service", "ServiceName"),
    },
    RUN_SET: {"Complete", "Reason", "Version"},
    **{name: {"Shape", "VoidShape", "Width", "Height", "Diameter", "Depth"} for name in STANDARD_SETS},
}
STYLE_NAMES = {paint: f"BeamVoid {paint}" for paint in PAINTS}
PROVISION_TYPES = ("IfcBuildingElementProxy", "IfcVirtualElement")

_STAMP = re.compile(r"BeamVoid format (\d{1,9})(?: |$)")
_FIELD = re.compile(r" (item|representation|holder|look)=(\d{1,10})\b")


@dataclass(frozen=True, slots=True)
class Hint:
    """What a coloured item stands in for. Each id is that of an original, and 0 where no copy was made.

    The holder is the product shape or the map that the item's representation belongs to. `look` sums up the
    original's style. Other programs renumber a file, so an id is only ever the first place to look.
    """

    item: int = 0
    representation: int = 0
    holder: int = 0
    look: int = 0

    def __str__(self) -> str:
        return STAMP + "".join(f" {name}={getattr(self, name)}" for name in self.__slots__ if getattr(self, name))

    @classmethod
    def of(cls, styled_item: Entity) -> "Hint":
        name = attribute(styled_item, 2)
        if not is_stamp(name):
            return cls()
        return cls(**{field: int(number) for field, number in _FIELD.findall(str(name))})


def is_stamp(name: object) -> bool:
    """Raises InputError for the stamp of a later format, which this version might not undo whole."""
    found = _STAMP.match(name) if isinstance(name, str) else None
    if found and int(found[1]) > FORMAT:
        raise InputError(f"the model holds results in format {found[1]}, from a later beamvoid. Upgrade to use it.")
    return found is not None


def is_ours(element: Entity) -> bool:
    """Whether this is a provision for a void that beamvoid wrote, or a copy of one."""
    try:
        return element.is_a() in PROVISION_TYPES and _STAMP.match(words(bare(element), 7)) is not None
    except (RuntimeError, IndexError):  # The statement is too short to have a Tag.
        return False


def is_our_property(property_set: Entity, one: Entity) -> bool:
    """Of a set that has one of our names."""
    return attribute(one, 0) in UNSTAMPED[str(attribute(property_set, 2))] or is_stamp(attribute(one, 1))


def surface_styles(styled_item: Entity) -> list[Entity]:
    assignments = linked(styled_item, 1, "IfcPresentationStyleAssignment")
    wrapped = [style for assignment in assignments for style in linked(assignment, 0, "IfcSurfaceStyle")]
    return linked(styled_item, 1, "IfcSurfaceStyle") + wrapped


def look(style: Entity) -> int:
    """A checksum of a surface style's name and colour, which outlasts renumbering."""
    colours = [colour for shading in linked(style, 2) for colour in linked(shading, 0, "IfcColourRgb")]
    levels = [attribute(colour, index) for colour in colours for index in (1, 2, 3)]
    parts = [str(attribute(style, 0) or ""), *(f"{level:.3f}" for level in levels if isinstance(level, float))]
    return zlib.crc32(" ".join(parts).encode("utf-8", "replace")) or 1
