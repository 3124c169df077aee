"""Every beam of a model, read as plain data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...checks.model.units import Units
from ..collector import without_collection
from ..geometry.bodies import Bodies
from ..schema.entities import Entity, bare, physical_elements, words
from ..schema.phases import Phase
from ..schema.tally import Tally, Why
from . import codes
from .accounting import account, why_left_out
from .assemblies import make_an_i, may_be_piece, parts_of
from .candidates import SHORTEST, SHORTEST_SEGMENT, may_be_steelwork, why_no_beam
from .fittings import Fittings, View, fitted
from .loose_plates import LoosePlate, girders, loose_plates
from .member import Member
from .member_reader import MemberReader, reason_of, some
from .obstacles import is_upright
from .segments import are_segments, with_inputs_of
from .uses import with_uses

_MOST_PARTS = 500
_GLASS = re.compile(r"gla[sz]|verre|vidrio|vetro", re.I)
_CLASSED = ("IfcBeam", "IfcMember")
_WHOLES = (*_CLASSED, "IfcElementAssembly", "IfcBuildingElementProxy")
_NO_UNIT = codes.WRONG_UNIT("The model names no length unit, so its sizes are not known.")
_WELDED = "It is drawn as loose plates, which are taken as fully welded to one another."

Progress = Callable[[int, int], None]


class Read(NamedTuple):
    bare: list[Member]  # Without what other elements add to them.
    fittings: Fittings
    warnings: list[str]
    unread: list[str]  # Warnings of elements that may be beams with openings.

    def members(self, others: Sequence[View] = ()) -> list[Member]:
        """With all that their own file and the `others` of the structure draw on them."""
        with without_collection(), np.errstate(all="ignore"):
            straight = [member for member in self.bare if member.section and member.placement]
            beams = {beam.id: beam for beam in fitted(straight, self.fittings, others)}
        listed = [_with_cautions(beams.get(member.id, member)) for member in self.bare]
        if self.fittings.reader.bodies.units.declares("LENGTHUNIT"):
            return listed
        return [replace(one, obstacle=_NO_UNIT, has_voids=one.part_of is None) for one in listed]


def read_beams(bodies: Bodies, units: Units, tally: Tally, progress: Progress | None = None) -> Read:
    """Every IfcBeam, I-shaped IfcMember and steel I of another class, in id order. Each element goes into the tally."""
    with without_collection(), np.errstate(all="ignore"):
        model, every = _Model(bodies, units), physical_elements(bodies.file)
        elements = [element for element in every if element.id() not in model.demolished]
        classed = [element for element in elements if element.is_a().startswith(_CLASSED)]
        for done, element in enumerate(classed):
            if progress and done % 100 == 0:
                progress(done, len(classed))
            model.members[element.id()] = model.reader.read(element)
        for element in elements:
            if element.id() not in model.members:
                model.try_as_beam(element)
        for whole in model.wholes(elements):
            model.assemble(whole)
        plates = model.loose_plates(elements)
        for parts in girders(plates):
            model.weld(parts)
        model.unlist()
        beams = [one for one in model.members.values() if one.section and one.placement and one.part_of is None]
        model.members |= {beam.id: beam for beam in with_uses(beams, model.reader)}
        if progress:
            progress(len(classed), len(classed))
        account(tally, every, model.members, model.unlisted)
        listed = [model.members[key] for key in sorted(model.members)]
        return Read(listed, model.fittings(elements, plates), model.warnings(), model.unread(elements))


class _Model:
    """Each element ends in either `members` or `unlisted`."""

    def __init__(self, bodies: Bodies, units: Units) -> None:
        self._bodies, self.reader = bodies, MemberReader(bodies, units)
        self.members: dict[int, Member] = {}
        self.demolished = {number for number, phase in self.reader.phases.items() if phase is Phase.DEMOLISH}
        self.unlisted: dict[int, Why] = dict.fromkeys(self.demolished, Why.DEMOLISHED)
        self._absorbed: set[int] = set()

    def try_as_beam(self, element: Entity) -> None:
        # A short length may be a segment, which only its whole can tell.
        shortest = SHORTEST_SEGMENT if element.id() in self.reader.hierarchy.wholes else SHORTEST
        if why := why_no_beam(element, self._bodies, self.reader.materials, shortest):
            self.unlisted[element.id()] = why
        else:
            self.members[element.id()] = self.reader.read(element)

    def wholes(self, elements: Sequence[Entity]) -> list[Entity]:
        """The elements that have parts, with those that have fewest first so that the innermost is tried first."""
        hierarchy = self.reader.hierarchy
        wholes = [whole for whole in elements if whole.id() in hierarchy.parts]
        wholes = [whole for whole in wholes if whole.is_a().startswith(_WHOLES) or self._lengths_in(whole)]
        return sorted(wholes, key=lambda whole: (len(hierarchy.descendants(whole)), whole.id()))

    def _lengths_in(self, whole: Entity) -> list[Member]:
        """The I-sections among an element's parts, and the element itself if it is one."""
        found = (self.members.get(part.id()) for part in (whole, *self.reader.hierarchy.descendants(whole)))
        return [member for member in found if member and member.section and member.part_of is None]

    def assemble(self, whole: Entity) -> None:
        """Read an element as the beam that its parts make, if they make one."""
        try:
            lengths = self._lengths_in(whole)
            if (are_segments(lengths) and not is_upright(lengths[0].placement)) or self._is_drawn_by(whole, lengths):
                self._join(whole, lengths)
            elif whole.is_a().startswith(_WHOLES):
                self._build_up(whole)
        except Exception as error:
            # The whole and its parts stay as they were read, and one with no body of its own is not checked.
            doubt = codes.WHOLE_UNREAD(f"It may be part of a beam that could not be read, because {reason_of(error)}.")
            for length in self._lengths_in(whole):
                self.members[length.id] = length.doubted([doubt])

    def _is_drawn_by(self, whole: Entity, lengths: Sequence[Member]) -> bool:
        """Whether an element that is classed as a beam has its body in one part that is not."""
        if len(lengths) != 1 or lengths[0].ifc_class.startswith(_CLASSED):
            return False
        return whole.is_a().startswith(_CLASSED) and self._bodies.body_name(whole) is None

    def _join(self, whole: Entity, segments: Sequence[Member]) -> None:
        pieces = [self._bodies.file.by_id(key) for segment in segments for key in (segment.id, *segment.parts)]
        drawn = [bare(piece) for piece in pieces if self._bodies.body_name(piece) is not None]
        parts = [segment for segment in segments if segment.id != whole.id()]
        beam = with_inputs_of(self.reader.read(whole, drawn), parts)
        self._absorb(replace(beam, parts=tuple(sorted({piece.id() for piece in pieces} - {whole.id()}))))

    def _build_up(self, whole: Entity) -> None:
        reader, members = self.reader, self.members
        own, parts = (
            members.get(whole.id()),
            [part for part in parts_of(reader.beams, whole) if part.id() not in self.demolished],
        )
        if not 0 < len(parts) <= _MOST_PARTS or (own and own.section):
            return
        bodiless = own is not None and self._bodies.body_name(whole) is None
        listed = [members[part.id()] for part in parts if part.id() in members]
        longest = max((member.length for member in listed if member.section), default=0.0)
        taken = any(part.id() in self._absorbed for part in parts)
        foreign = any(reader.materials.of(part).foreign for part in parts[:1]) and not own
        if not (taken or foreign) and make_an_i(reader.beams, whole, parts, longest):
            beam = reader.read(whole, parts)
            # A straight leg of a crank can be checked, and the whole crank cannot.
            is_beam = beam.section and not is_upright(beam.placement) and not (longest and beam.obstacle)
            if own or (is_beam and len(beam.parts) > 1):
                self._absorb(beam)
        elif own and bodiless and (taken or longest or all(part.is_a("IfcBeam") for part in parts)):
            note = codes.UNREADABLE("It has no body of its own, and its parts are listed separately.")
            members[own.id] = replace(own, voids=(), obstacle=note, has_voids=False)
        elif bodiless:
            members[whole.id()] = reader.read(whole, parts)

    def loose_plates(self, elements: Sequence[Entity]) -> list[LoosePlate]:
        """Steel that is no I, and no part of one. A pane between two transoms is shaped like a girder, and is none."""
        reader = self.reader

        def may_be_steel(element: Entity) -> bool:
            wholes, material = reader.hierarchy.ancestors(element), reader.materials.of(element)
            in_steelwork = all(whole.is_a().startswith(_WHOLES) for whole in wholes)
            return in_steelwork and not (material.foreign or _GLASS.search(material.name))

        def is_loose(element: Entity) -> bool:
            member = self.members.get(element.id())
            why = why_left_out(member) if member else self.unlisted[element.id()]
            return why in (Why.NOT_AN_I, Why.UPRIGHT) and not (member and (member.section or member.parts))

        return loose_plates((e for e in elements if is_loose(e) and may_be_piece(e) and may_be_steel(e)), self._bodies)

    def weld(self, parts: Sequence[Entity]) -> None:
        """Read plates that no assembly holds together as one beam, which takes the name of its web."""
        beam = self.reader.read(parts[0], parts)
        if beam.section or beam.has_voids:
            joined = beam.parts or tuple(sorted(part.id() for part in parts[1:]))
            self._absorb(replace(beam, parts=joined, notes=(*beam.notes, _WELDED)))

    def _absorb(self, beam: Member) -> None:
        self.members[beam.id] = beam
        self.unlisted.pop(beam.id, None)
        self._absorbed.update(beam.parts)
        note = f"It is a part of the beam {beam.name or beam.global_id}, and is checked with it."
        nothing = {"openings": (), "voids": (), "has_voids": False, "doubts": (), "weight": None}
        for part in beam.parts:
            if part in self.members:
                self.members[part] = replace(self.members[part], **nothing, notes=(note,), part_of=beam.id)
            else:
                self.unlisted[part] = Why.PART

    def unlist(self) -> None:
        """An IfcBeam is listed whatever it is, and an IfcMember if it is an I. Any other must be a steel beam."""
        for member in list(self.members.values()):
            why, classed = why_left_out(member), member.ifc_class.startswith(_CLASSED)
            if member.ifc_class.startswith("IfcBeam") or (member.parts and member.part_of is None):
                continue
            if member.section is None or not (classed or _is_steel_beam(member, why)):
                self.unlisted[member.id] = why or Why.NOT_AN_I
                del self.members[member.id]

    def fittings(self, elements: Sequence[Entity], plates: Sequence[LoosePlate]) -> Fittings:
        beams = {member.id for member in self.members.values() if member.section}
        loose = [plate for plate in plates if plate.element.id() not in self._absorbed]
        return Fittings(self.reader, elements, beams | self.demolished, self._absorbed, loose)

    def warnings(self) -> list[str]:
        warnings = []
        if strays := self._bodies.strays():
            names = some([words(void, 0) or f"#{void.id()}" for void in strays])
            warnings.append(f"Opening elements that belong to no element cut nothing and were not checked: {names}.")
        return warnings

    def unread(self, elements: Sequence[Entity]) -> list[str]:
        unread = [e for e in elements if self.unlisted.get(e.id()) is Why.UNREADABLE and self._bodies.voids(e)]
        names = [words(element, 0) for element in unread if may_be_steelwork(element)]
        return [f"Elements with voids could not be read, and may be I-beams: {some(names)}."] * bool(names)


def _is_steel_beam(member: Member, why: Why | None) -> bool:
    return why not in (Why.NOT_STEEL, Why.UPRIGHT, Why.PART) and member.length >= SHORTEST


def _with_cautions(member: Member) -> Member:
    if not (member.cautions and member.openings):
        return member
    return replace(member, doubts=member.doubts + member.cautions, cautions=())
