"""Cut the proposals that pass or are approved, with their flats, in a new model that is read back and checked."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ifcopenshell import entity_instance as Entity

from ...checks.judging.beam_result import BeamResult
from ...checks.judging.engine import check_beams, each_alone_if_need_be
from ...checks.model.errors import InputError
from ...checks.model.flats import is_modelled
from ...checks.model.opening import Opening
from ...checks.model.status import Status
from ...checks.model.words import size_of
from ...checks.search.curing.plan import welding
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.beams.reading import read_beams
from ...ifc_mapping.geometry.bodies import Bodies
from ...ifc_mapping.schema.entities import instances, words
from ...ifc_mapping.schema.tally import Tally
from ...ifc_mapping.step.model_file import Model
from ...ifc_mapping.structure_files import StructureFile
from ...ifc_mapping.writing.elements.marks import Hole, Length, Provision, Work
from ...ifc_mapping.writing.undoing.additions import lost_with_provisions
from ...ifc_mapping.writing.write import apply_work, cleared, provisions_alone, with_work
from ..inputs.settings.reading import BeamSettings
from ..results.gate import how_to_allow
from ..results.marking import provisions
from ..results.penetrations import verdict_at
from ..results.results import Results
from .orders import CutBeam, Unsettled, orders_for

_SAME = 0.6  # mm. An older hole may stand out of the one that takes it in by what counts as touching.
_AS_AGREED = 1.015  # As far as a utilisation may rise before an approval lapses.
_NAMED = ("Beam", "BeamName", "Service", "ServiceName", "Penetration", "State")


@dataclass(frozen=True)
class Cutting:
    """`done` are the beams that get work, and `sound` those with openings that pass as they are."""

    results: Results
    done: tuple[CutBeam, ...]
    sound: tuple[CutBeam, ...]
    unsettled: tuple[Unsettled, ...]
    models: Mapping[StructureFile, Model] = field(repr=False)  # The first file of the structure, and those with work.

    def apply(self) -> list[Entity]:
        """Put the work into the open model that was checked. Gives the new openings and plates."""
        file = self.results._structure[0]
        return apply_work(file.model.file, _works(self.done, file))

    def is_site_work(self, order: CutBeam) -> bool:
        return self.results.is_fabricated(order.beam)

    def voids(self) -> Iterable[bytes]:
        """A file with nothing but a provision for each new opening, for others to cut in their own model.

        It has the axes and storeys of the first file of the structure.
        """
        first, orders = self.results._structure[0], {order.beam.member.id: order for order in self.done}
        cut = replace(self.results, beams=tuple(order.beam for order in self.done))
        found = [_as_cut(one, orders[one.beam]) for one in provisions(cut)]
        storeys = {words(one, 2): one.id() for one in instances(first.model.file, "IfcSpatialStructureElement")}
        for k, one in enumerate(found):
            if not first.holds(one.beam):
                found[k] = replace(
                    one, beam=storeys.get(orders[one.beam].beam.storey, min(storeys.values(), default=1))
                )
        assert self.results._settings
        return provisions_alone(self.models[first], found, self.results._settings.output.style_assignment)


def cut(results: Results, only: Collection[str] | None = None, approved_only: bool = False) -> Cutting:
    """`only` limits it to some GlobalIds. Nothing is cut that is rejected, or is for a run that has to move."""
    if results._model is None or results._settings is None:
        raise ValueError("these results did not come from an IFC model")
    if missed := next((cause for cause in results.untested if not results.allows(cause)), None):
        raise InputError(f"Nothing is cut, as not all that was asked could be tested. {missed} {how_to_allow(results)}")
    chosen = [b for b in results.beams if b.status is not Status.NO_OPENINGS and (only is None or b.global_id in only)]
    # A beam that is lost to a fault in the file has no settings of its own.
    settings = {beam.member.id: results._own_settings.get(beam.member.id, results._settings) for beam in chosen}
    plan = results._plan()
    orders = [one for beam in chosen for one in orders_for(beam, settings[beam.member.id], plan, approved_only)]
    possible = [order for order in orders if isinstance(order, CutBeam)]
    done = [order for order in possible if order.cut or order.welded]
    unsettled = [order for order in orders if isinstance(order, Unsettled)]
    first = results._structure[0]
    files = [file for file in results._structure if any(_works(done, file))]
    # Earlier results would be out of date.
    originals, written = {file: cleared(file.model.with_text()) for file in files}, {}
    while done:
        written = {file: with_work(originals[file], works) for file in files if (works := list(_works(done, file)))}
        if not (refused := _read_back(written, results._structure, done, settings)):
            break
        gone = {one.beam.member.id for one in refused}
        unsettled = [one for one in unsettled if one.beam.member.id not in gone] + refused
        done, written = [order for order in done if order.beam.member.id not in gone], {}
    lost = (warning for file in written for warning in lost_with_provisions(file.model.file))
    results = replace(results, warnings=(*results.warnings, *lost))
    written = {first: written.get(first) or first.model.with_text()} | written
    unsettled.sort(key=lambda one: -one.beam.status.severity)
    sound = tuple(order for order in possible if not (order.cut or order.welded))
    return Cutting(results, tuple(done), sound, tuple(_with_moves(results, unsettled)), written)


def _works(orders: Iterable[CutBeam], file: StructureFile) -> Iterator[Work]:
    """Those of one file, in its own axes. A beam that is in two files is cut in both."""
    for order in orders:
        beam, section, units = order.beam, order.steel.section, order.beam.units
        assert beam.member.placement
        holes = tuple(
            Hole(f"Web opening {size_of(order.openings[n], units)}", f"Cut for {order.services(n)}", order.openings[n])
            for n in order.cut
        )
        axes, web = (
            file.placement_as_read(beam.member.placement),
            max(section.web_thickness, section.lower_web) + 2 * section.loss,
        )
        for member in (file.member_as_read(one) for one in (beam.member, *beam.member.twins) if file.holds(one.id)):
            yield Work(member.id, member.parts, beam.label, axes, web, holes, tuple(order.flats), units)


def _read_back(
    written: Mapping[StructureFile, Model],
    files: Sequence[StructureFile],
    done: Sequence[CutBeam],
    settings: dict[int, BeamSettings],
) -> list[Unsettled]:
    """The beams that a check of the new model would not find as they were promised."""
    members = {
        file.key(member.id): member
        for file, model in written.items()
        for member in read_beams(Bodies(model.file), done[0].beam.units, Tally("model", "")).members(file.views(files))
    }
    refused, trials = [], []
    for order in done:
        member, own = members.get(order.beam.member.id), settings[order.beam.member.id]
        if fault := _fault(member, order, own):
            refused.append(Unsettled(order.beam, fault))
        elif member:
            trials.append((order, replace(order.steel, openings=own.stiffen(member.openings))))
    results = each_alone_if_need_be(check_beams, [beam for _, beam in trials])
    for (order, _), result in zip(trials, results, strict=True):
        if isinstance(result, Exception) or not (result.status is Status.PASS or _is_as_agreed(order, result)):
            why = str(result) if isinstance(result, Exception) else result.reasons[0]
            refused.append(Unsettled(order.beam, f"With the work in it, it would not pass. {why}"))
    return refused


def _is_as_agreed(order: CutBeam, result: BeamResult) -> bool:
    """Whether what keeps it from passing is no more than what someone has answered for."""
    agreed = order.beam.result
    return (
        agreed is not None
        and any(checked.is_agreed for checked in order.beam.openings)
        and result.status.severity <= agreed.status.severity
        and {c.code for c in result.causes if c.status is not Status.PASS} <= {c.code for c in agreed.causes}
        and (result.utilisation or 0.0) <= (agreed.utilisation or 0.0) * _AS_AGREED
    )


def _fault(member: Member | None, order: CutBeam, settings: BeamSettings) -> str:
    """`member` is the beam as it is read back."""
    old = order.beam.member
    known = {doubt.code for doubt in (*old.doubts, *old.cautions)}
    for cause in filter(None, (member.obstacle, *member.doubts) if member else ()):
        if cause.code not in known:
            return f"With the work in it, it would not pass. {cause.text}"
    if member is None or not _is_as_ordered(member, order):
        return "With the work in it, it is not read back as planned. Look for a plate that lies in the way."
    pairs = zip(settings.stiffen(member.openings), member.openings, strict=True)
    if not all(is_modelled(counted.stiffener, drawn.stiffener) for counted, drawn in pairs):
        return "Its settings would then stiffen another opening. Place their stiffeners by x_mm, not by number."
    return ""


def _is_as_ordered(member: Member, order: CutBeam) -> bool:
    def same(read: Opening, wanted: Opening) -> bool:
        sizes = zip(*((o.start, o.end, o.bottom, o.top) for o in (read, wanted)), strict=True)
        return read.shape is wanted.shape and all(abs(a - b) <= _SAME for a, b in sizes)

    return (
        len(member.openings) == len(order.openings)
        and all(map(same, member.openings, order.openings))
        and all(is_modelled(order.openings[n].stiffener, member.openings[n].stiffener) for n in order.welded)
    )


def _with_moves(results: Results, unsettled: Sequence[Unsettled]) -> Iterator[Unsettled]:
    moves = {segment: action.title for action in results.actions for segment in action.services}
    for one in unsettled:
        told = (moves.get(crossing.service) for crossing in one.beam.crossings if not crossing.resolved)
        yield replace(one, reason=" ".join(dict.fromkeys([one.reason, *filter(None, told)])))


def _as_cut(provision: Provision, order: CutBeam) -> Provision:
    number = [checked.opening for checked in order.beam.openings].index(provision.opening)
    opening, units = order.openings[number], order.beam.units
    status = verdict_at(order.beam, number) if order.beam.openings[number].is_agreed else Status.PASS
    flats = f"Weld {welding(opening, units)}. {order.order_of_work}".strip() if opening.stiffener else None
    properties = (
        ("Status", status.value),
        ("Pass", status is Status.PASS),
        ("Shape", opening.shape.value),
        ("Length", Length(opening.length)),
        ("Height", Length(opening.height)),
        ("CornerRadius", Length(opening.corner_radius) if opening.corner_radius else None),
        ("Stiffened", flats is not None),
        ("Remedy", flats),
        *((name, value) for name, value in provision.properties if name in _NAMED),
    )
    name = f"{size_of(opening, units)} opening in {order.beam.label}"
    description = f"For {order.services(number)}." + f" It passes only if it is stiffened. {flats}" * bool(flats)
    return replace(provision, name=name, description=description, opening=opening, colour=status, properties=properties)
