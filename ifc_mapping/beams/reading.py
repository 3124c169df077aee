"""Every beam of a model, read as plain data."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import ifcopenshell
import numpy as np

from ...checks.model.placement import Placement
from ...checks.model.steel import WEIGHT
from ..geometry.bodies import Bodies, Unreadable
from ..geometry.plates import Plate
from ..geometry.slicing import Block
from ..geometry.survey import Cut, Survey
from ..geometry.transforms import into_axes, move, turn
from ..schema.entities import Entity, instances, words
from ..schema.materials import Material, Materials
from ..schema.properties import Properties
from ..schema.storeys import Hierarchy
from . import codes
from .assemblies import make_an_i, material_of_parts, parts_of
from .beam_bodies import BeamBodies, BeamBody
from .input_properties import read_inputs
from .member import Member, Void
from .obstacles import DEEPEST, find_obstacles, is_upright
from .stiffeners import Stiffeners

_WEIGHTS = {"concrete": 25e-6, "timber": 5e-6}  # N/mm³
_MOST_PARTS = 500


def read_members(
    file: ifcopenshell.file, bodies: Bodies | None = None, progress: Callable[[int, int], None] | None = None
) -> tuple[list[Member], list[str]]:
    """Every IfcBeam, I-shaped IfcMember and I-shaped assembly in id order, and warnings about the model as a whole."""
    with _no_collection(), np.errstate(all="ignore"):
        reader = _Reader(bodies or Bodies(file))
        elements = instances(file, "IfcBeam", "IfcMember")
        members: dict[int, Member] = {}
        for done, element in enumerate(elements):
            if progress and done % 100 == 0:
                progress(done, len(elements))
            members[element.id()] = reader.read(element)
        for whole in reader.wholes():
            reader.assemble(whole, members)
        reader.stiffen(members)
        if progress:
            progress(len(elements), len(elements))
        unlisted = {e.id() for e in elements if not e.is_a("IfcBeam") and members[e.id()].section is None}
        listed = [_with_cautions(members[key]) for key in sorted(members) if key not in unlisted]
        return listed, reader.warnings([members[key] for key in sorted(unlisted)])


@contextmanager
def _no_collection() -> Iterator[None]:
    """Reading makes no cycles, and the collector's sweeps over all that it does make would grow with the model."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class _Reader:
    def __init__(self, bodies: Bodies) -> None:
        self._bodies, self._hierarchy = bodies, Hierarchy(bodies.file)
        self._properties = Properties(bodies.file, bodies.units)
        self._materials = Materials(bodies.file, self._properties)
        self._beams = BeamBodies(bodies, self._hierarchy)
        self._own_plates: dict[int, list[Plate]] = {}
        self._absorbed: set[int] = set()

    def read(self, element: Entity, parts: list[Entity] | None = None) -> Member:
        """Never raises: one odd beam must not stop a run."""
        names: dict[str, Any] = {"id": element.id(), "global_id": "", "ifc_class": element.is_a()}
        try:
            names |= {"global_id": words(element, 0), "name": words(element, 2), "tag": words(element, 7)}
            names["storey"] = self._hierarchy.storey(element)
            return self._measured(element, parts or [], names)
        except Exception as error:
            voids = tuple(Void(void.id(), words(void, 0), Cut.UNKNOWN) for void in self._bodies.voids(element))
            return Member(
                **names,
                voids=voids,
                obstacle=codes.UNREADABLE(f"It could not be read, because {_why(error)}."),
                has_voids=True,
            )

    def wholes(self) -> list[Entity]:
        """The elements that have parts, with those that have fewest first so that the innermost is tried first."""
        wholes = instances(self._bodies.file, "IfcBeam", "IfcMember", "IfcElementAssembly")
        wholes = [whole for whole in wholes if whole.id() in self._hierarchy.parts]
        return sorted(wholes, key=lambda whole: (len(self._hierarchy.descendants(whole)), whole.id()))

    def assemble(self, whole: Entity, members: dict[int, Member]) -> None:
        """Read an element as the beam that its parts make, if they make one."""
        own = members.get(whole.id())
        try:
            parts = parts_of(self._beams, whole)
            if not 0 < len(parts) <= _MOST_PARTS or (own and own.section):
                return
            bodiless = own is not None and self._bodies.body_name(whole) is None
            listed = [members[part.id()] for part in parts if part.id() in members]
            longest = max((member.length for member in listed if member.section), default=0.0)
            taken = any(part.id() in self._absorbed for part in parts)
            foreign = any(self._materials.of(part).foreign for part in parts[:1]) and not own
            if not (taken or foreign) and make_an_i(self._beams, whole, parts, longest):
                self._absorb(self.read(whole, parts), members)
            elif own and bodiless and (taken or longest or all(part.is_a("IfcBeam") for part in parts)):
                note = codes.UNREADABLE("It has no body of its own, and its parts are listed separately.")
                members[own.id] = replace(own, voids=(), obstacle=note, has_voids=False)
            elif bodiless:
                members[whole.id()] = self.read(whole, parts)
        except Exception:
            # The whole and its parts stay as they were read, and one with no body of its own is not checked.
            return

    def _absorb(self, beam: Member, members: dict[int, Member]) -> None:
        if beam.id not in members and (beam.section is None or is_upright(beam.placement) or len(beam.parts) < 2):
            return
        members[beam.id] = beam
        self._absorbed.update(beam.parts)
        note = f"It is a part of the beam {beam.name or beam.global_id}, and is checked with it."
        for part in members.keys() & set(beam.parts):
            members[part] = replace(
                members[part], openings=(), voids=(), has_voids=False, doubts=(), weight=None, notes=(note,)
            )

    def stiffen(self, members: dict[int, Member]) -> None:
        pierced = [member for member in members.values() if member.openings and member.section and member.placement]
        if not pierced:
            return
        beams = {member.id for member in members.values() if member.section}
        stiffeners = Stiffeners(self._bodies, self._materials, self._properties, self._hierarchy, beams)
        for member in pierced:
            try:
                members[member.id] = stiffeners.fit(member, self._own_plates.get(member.id, ()))
            except Exception as error:
                note = f"Its stiffeners were not counted on, because {_why(error)}."
                members[member.id] = replace(member, notes=(*member.notes, note))

    def warnings(self, unlisted: list[Member]) -> list[str]:
        warnings = []
        if not self._bodies.units.declares("LENGTHUNIT"):
            warnings.append("The model names no length unit, so metres were taken.")
        if strays := self._bodies.strays():
            names = _some([words(void, 0) or f"#{void.id()}" for void in strays])
            warnings.append(f"Opening elements that belong to no element cut nothing and were not checked: {names}.")
        if unread := [m.global_id for m in unlisted if m.length == 0 and m.voids]:
            warnings.append(f"IfcMembers with voids could not be read, and may be I-beams: {_some(unread)}.")
        return warnings

    def _measured(self, element: Entity, parts: list[Entity], names: dict[str, Any]) -> Member:
        body = self._beams.read(element, parts)
        survey, given = body.survey, read_inputs(self._properties, element)
        main = {owner.id(): owner for i, owner in enumerate(body.owners) if i not in survey.attached}
        material, bottom_grade = (
            material_of_parts(self._materials, element, body) if parts else (self._materials.of(element), None)
        )
        if given.grade:
            material, bottom_grade = Material(material.name, given.grade, steel=True), None
        placement = survey.placement and Placement(
            move(body.placement, survey.placement.origin),
            turn(body.placement, survey.placement.along),
            turn(body.placement, survey.placement.up),
        )
        if survey.openings and (survey.attached or survey.bulges):
            self._own_plates[element.id()] = _own_plates(element, body)
        obstacle, cautions = find_obstacles(body, material, placement)
        misses = [void.global_id for void in body.voids if void.cut is Cut.MISS]
        missed = [
            codes.OPENING_MISSES(f"An opening element of this beam misses it, and may be misplaced: {_some(misses)}.")
        ] * bool(misses)
        return Member(
            **names,
            placement=placement,
            length=survey.length,
            depth=survey.depth,
            width=survey.width,
            weight=_weight(survey, material),
            section=survey.section,
            openings=survey.openings,
            voids=body.voids,
            notches=survey.notches,
            material=material.name,
            grade=material.grade,
            bottom_grade=bottom_grade,
            obstacle=obstacle,
            has_voids=survey.has_voids or bool(misses or body.unread or (survey.section and survey.depth > DEEPEST)),
            doubts=(*survey.doubts, *missed),
            cautions=(*cautions, *survey.cautions, *given.doubts),
            notes=(*survey.notes, material.note) if material.note else survey.notes,
            inputs=given.inputs,
            parts=tuple(sorted(main.keys() - {element.id()})),
        )


def _weight(survey: Survey, material: Material) -> float | None:
    """An I-section of unknown material is taken as steel. Any other may as well be concrete."""
    if material.foreign:
        return survey.area * _WEIGHTS.get(material.foreign, 0.0) or None
    return (survey.area * WEIGHT or None) if material.steel or survey.section else None


def _own_plates(element: Entity, body: BeamBody) -> list[Plate]:
    """The solids of a beam that may be or hold stiffeners. Its other parts are found as elements."""
    survey = body.survey
    assert survey.placement
    blocks = [Block(solid, into_axes(survey.placement)) for solid in body.solids]
    plates = [Plate([blocks[i]]) for i in survey.attached if body.owners[i].id() == element.id()]
    main = [block for i, block in enumerate(blocks) if i not in survey.attached]
    return [*plates, Plate(main)] if survey.bulges else plates


def _with_cautions(member: Member) -> Member:
    if not (member.cautions and member.openings):
        return member
    return replace(member, doubts=member.doubts + member.cautions, cautions=())


def _why(error: Exception) -> str:
    return error.reason if isinstance(error, Unreadable) else f"its data are not understood ({type(error).__name__})"


def _some(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
