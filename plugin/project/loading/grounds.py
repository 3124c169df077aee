"""What the model and the inputs settle about a beam before it is checked, each in a plain line."""

from ....checks.framing.settled.floor_action import FloorOn
from ....checks.framing.supporting.beams import SupportedBeam
from ....checks.model.beam import Beam
from ....checks.model.premise import Premise, Topic
from ....checks.model.steel import grade_label
from ....ifc_mapping.beams.member import Member
from ...inputs.settings.reading import BeamSettings
from .load_sources import LoadSource

_LOADS = {
    "table": Premise(Topic.LOADS, "stated", "They are in the loads table."),
    "properties": Premise(Topic.LOADS, "stated", "They are in its BeamVoid_Input properties."),
    "forces": Premise(Topic.LOADS, "stated", "Its forces are those of the analysis."),
    "analysis": Premise(Topic.LOADS, "read", "They are those of the analysis model, with what it carries."),
    "floor": Premise(Topic.LOADS, "read", "The stated floor loads are carried to it, with all that the model shows."),
    "assumed": Premise(Topic.LOADS, "stated", "The utilisation of the solid beam is stated."),
}


def grounds_of(
    beam: Beam, member: Member, own: BeamSettings, supported: SupportedBeam, floor: FloorOn, source: LoadSource
) -> tuple[Premise, ...]:
    """A premise that is left out is open. A doubt opens one again, and a question makes it bounded."""
    found = (
        Premise(Topic.SHAPE, "read", "Its section and the cuts in it are measured from its body in the model."),
        _steel(beam, member),
        _supports(own, supported, source),
        _LOADS.get(source),
        _restraint(beam, own, floor),
        _slab(beam, own, floor),
        _use(own),
    )
    return tuple(filter(None, found))


def _steel(beam: Beam, member: Member) -> Premise:
    name = grade_label(beam.grades[0].name, member.units)
    if not beam.grade_known:
        return Premise(Topic.STEEL, "bounded", f"The model names no grade, so the weakest likely one is taken: {name}.")
    if beam.grades[0] == member.grade and not member.grade_stated:
        return Premise(Topic.STEEL, "read", f"The model says {name}.")
    instead = f", in place of the model's {member.grade.name}" if member.grade and not member.grade_stated else ""
    return Premise(Topic.STEEL, "stated", f"The settings say {name}{instead}.")


def _supports(own: BeamSettings, supported: SupportedBeam, source: LoadSource) -> Premise:
    if source == "forces":
        return Premise(Topic.SUPPORTS, "stated", "Its forces are those of the analysis, on the supports that it has.")
    if supported.placed:
        return Premise(Topic.SUPPORTS, "stated", "The settings place them.")
    if supported.floating:
        return Premise(Topic.SUPPORTS, "stated", "It stands alone and is given its loads, so it is a simple span.")
    names = ", ".join(dict.fromkeys(support.name for support in supported.supports if support.name))
    braced = " The frame is stated to be braced." if own.frame.sway == "braced" else ""
    return Premise(Topic.SUPPORTS, "read", f"It rests on {names}.{braced}")


def _restraint(beam: Beam, own: BeamSettings, floor: FloorOn) -> Premise:
    if own.restraint.states_top:
        return Premise(Topic.RESTRAINT, "stated", "The settings say where its top flange is held.")
    if floor.concrete:
        return Premise(Topic.RESTRAINT, "read", "A concrete slab lies on its top flange.")
    if beam.slab:
        return Premise(Topic.RESTRAINT, "stated", "The slab that it acts with holds its top flange.")
    return Premise(Topic.RESTRAINT, "bounded", "Nothing is known to hold its top flange, so it is also checked free.")


def _slab(beam: Beam, own: BeamSettings, floor: FloorOn) -> Premise:
    if beam.slab:
        return Premise(Topic.SLAB, "stated", "It is composite.")
    if beam.possible_slab:
        return Premise(Topic.SLAB, "bounded", "It is checked as bare steel, which a slab could only strengthen.")
    if floor.concrete or floor.unshown or own.slab:
        return Premise(Topic.SLAB, "stated", "It is checked as bare steel.")
    return Premise(Topic.SLAB, "read", "No concrete slab lies on it, so it is bare steel.")


def _use(own: BeamSettings) -> Premise:
    if own.loads.crane:
        told = "carry no crane" if own.loads.crane == "none" else "have been checked for its crane, and for fatigue"
        fire = " Its fire protection is stated to allow for its openings." * own.fire.openings_protected
        return Premise(Topic.USE, "stated", f"It is stated to {told}.{fire}")
    if own.fire.openings_protected:
        told = "Its fire protection is stated to allow for its openings. Nothing points to fatigue or a seismic hinge."
        return Premise(Topic.USE, "stated", told)
    return Premise(Topic.USE, "read", "Nothing points to fatigue, a seismic hinge or a fire rating.")
