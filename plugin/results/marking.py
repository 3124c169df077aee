"""Results as the property sets, colours and provisions for voids that go into the model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...checks.formulas.methods import METHODS
from ...checks.model.cause import Cause
from ...checks.model.status import ACCEPTED, Status
from ...checks.model.words import size_of
from ...ifc_mapping.beams.member import Void
from ...ifc_mapping.measuring.survey import Cut
from ...ifc_mapping.schema.entities import instances
from ...ifc_mapping.structure_files import StructureFile, file_of, step_id
from ...ifc_mapping.writing.changes.stamps import RUN_SET
from ...ifc_mapping.writing.elements.marks import Length, Mark, Properties, Provision
from . import codes
from .beams import CheckedBeam, CheckedOpening
from .results import Results

_RESULT, _OPENING = "BeamVoid_Result", "BeamVoid_Opening"
_HARMLESS = (Cut.BOLT_HOLE, Cut.NOTCH, Cut.INFILLED)
_MOST_TOLD = 10
_NO_REMEDY = "No move, smaller size or stiffener alone makes it pass."
_CUT_SHORT = "No remedy was found before the search was cut short."


def remedy_text(opening: CheckedOpening) -> str:
    """The alternatives, or that there is none. Empty for an opening that needs none."""
    if opening.remedies is None:
        return ""
    texts = [remedy.description for remedy in opening.remedies]
    alternatives = " Or ".join(texts[:1] + [text[0].lower() + text[1:] for text in texts[1:]])
    return alternatives or (_CUT_SHORT if opening.search_cut_short else _NO_REMEDY)


def marks(results: Results, file: StructureFile) -> list[Mark]:
    """For one file of the structure. An opening element that cuts several beams gets the worst of its verdicts."""
    result: list[Mark] = []
    voids: dict[int, tuple[tuple[int, float], Properties]] = {}
    for beam in (results.advised(beam) for beam in results.beams if beam.status is not Status.NO_OPENINGS):
        for member in (one for one in (beam.member, *beam.member.twins) if file.holds(one.id)):
            if step_id(member.id) not in file.model.damage.lost:
                parts = tuple(map(step_id, member.parts))
                result.append(Mark(step_id(member.id), _RESULT, _of_beam(beam, results), paint_of(beam), parts))
        for void in beam.member.voids if file.holds(beam.member.id) else ():
            if found := _of_void(beam, void):
                voids[void.id] = max(found, voids.get(void.id, found), key=lambda pair: pair[0])
    result += [Mark(step_id(key), _OPENING, properties) for key, (_, properties) in voids.items()]
    return result + [Mark(one.id(), RUN_SET, _of_run(results)) for one in instances(file.model.file, "IfcProject")]


def files_with_results(results: Results) -> list[StructureFile]:
    """The first of the structure, and any other that has a beam with a result."""
    judged = (beam.member for beam in results.beams if beam.status is not Status.NO_OPENINGS)
    numbers = {0} | {file_of(results._structure, one.id).number for member in judged for one in (member, *member.twins)}
    return [file for file in results._structure if file.number in numbers]


def paint_of(beam: CheckedBeam) -> str:
    return ACCEPTED if beam.is_accepted else beam.status


def _of_run(results: Results) -> Properties:
    """This is what tells a model whose beams need no results from one that was never checked."""
    missed = [cause.text for cause in results.untested if not results.allows(cause)]
    missed += ["Only some of the beams were checked."] * results.partial
    missed += ["Some beams are lost to faults in the file."] * any(
        file.model.damage.lost for file in results._structure
    )
    return ("Complete", not missed), ("Reason", " ".join(missed[:_MOST_TOLD]) or None), ("Version", results.version)


def provisions_in(results: Results, file: StructureFile) -> Iterator[Provision]:
    """Those of one file of the structure, in its own axes."""
    for one in provisions(results):
        if file.holds(one.beam):
            yield replace(one, beam=step_id(one.beam), placement=file.placement_as_read(one.placement))


def provisions(results: Results) -> Iterator[Provision]:
    for beam in map(results.advised, results.beams):
        member = beam.member
        for number, checked in enumerate(beam.openings):
            if checked.proposed and member.placement:
                served = sorted({(c.service, c.label) for c in beam.crossings if c.opening == number})
                ids, labels = (", ".join(column) for column in zip(*served, strict=True))
                # A service that bends back through the same beam needs a second opening, with a name of its own.
                earlier = {c.opening for c in beam.crossings if c.service == served[0][0] and (c.opening or 0) < number}
                names = (
                    ("Beam", member.global_id),
                    ("BeamName", beam.plain_name),
                    ("Service", ids),
                    ("ServiceName", labels),
                )
                yield Provision(
                    f"{member.global_id} {served[0][0]} {len(earlier)}",
                    f"{size_of(checked.opening, beam.units)} opening in {beam.label}",
                    f"Proposed for {labels}",
                    member.id,
                    member.placement,
                    checked.opening,
                    member.width,
                    checked.status,
                    (*_of_opening(checked, checked), *names),
                )


def _verdict(status: Status, utilisation: float | None, governing: str | None, causes: Sequence[Cause]) -> Properties:
    return (
        ("Status", status.value),
        ("Pass", status is Status.PASS),
        ("Utilisation", None if utilisation is None else rounded_up(utilisation)),
        ("GoverningCheck", governing),
        ("Reason", " ".join(cause.text for cause in causes) or "Every check holds."),
        ("Causes", " ".join(dict.fromkeys(cause.code for cause in causes)) or None),
    )


def rounded_up(utilisation: float) -> float:
    """To three places, but never so that a failure reads as 1."""
    return max(round(utilisation, 3), 1.001) if utilisation > 1 else round(utilisation, 3)


def _of_beam(beam: CheckedBeam, results: Results) -> Properties:
    method = beam.result.beam.options.method if beam.result else results.method
    summary = remedies = ""
    if len(beam.openings) > sum(void.opening is not None for void in beam.member.voids):
        # Some have no element to carry a property set of their own.
        summary = "; ".join(
            f"{number}: {size_of(o.opening, beam.units)} at {beam.units.distance(o.opening.x)}"
            f"{', proposed' * o.proposed}, {o.status}"
            for number, o in enumerate(beam.openings, 1)
        )
    if beam.plans:
        remedies = beam.plans[0].description
    elif beam.status is Status.FAIL:
        told = [f"Opening {number}: {remedy_text(o)}" for number, o in enumerate(beam.openings, 1) if o.remedies]
        remedies = " ".join(told)
    return (
        *_verdict(beam.status, beam.utilisation, beam.governing, beam.causes),
        ("Method", METHODS[method].name),
        ("LoadSource", beam.load_source),
        ("OpeningCount", len(beam.member.openings)),
        ("Version", results.version),
        ("Openings", summary or None),
        ("Remedy", remedies or None),
        *_of_solid(beam),
        *_of_acceptance(beam),
        ("Penetrations", "; ".join(f"{o.penetration} {o.state}" for o in beam.openings if o.penetration) or None),
        ("Label", beam.member.label or None),
        ("StatusAsModelled", beam.as_modelled.status.value if beam.as_modelled else None),
        ("ProposedOpeningCount", sum(opening.proposed for opening in beam.openings) or None),
    )


def _of_acceptance(beam: CheckedBeam) -> Properties:
    if (accepted := beam.accepted) is None:
        return ()
    return (
        ("Accepted", beam.is_accepted),
        ("AcceptedBy", accepted.by),
        ("AcceptedOn", accepted.date.isoformat()),
        ("AcceptedReason", accepted.reason),
        ("LapsedReason", " ".join(accepted.changes) or None),
    )


def _of_solid(beam: CheckedBeam) -> Properties:
    """What shell analysis found, and what the openings cost it."""
    if beam.result is None:
        return ()
    solid, kept = beam.result.solid, beam.result.strength_kept
    shell = beam.result.shell
    return (
        ("ShellLoadFactor", shell and math.floor(shell.load_factor * 1000) / 1000),
        ("SolidStatus", solid.status.value),
        ("SolidUtilisation", None if solid.utilisation is None else rounded_up(solid.utilisation)),
        ("StrengthKept", math.floor(kept * 1000 + 1e-6) / 1000 if math.isfinite(kept) else None),
    )


def _of_void(beam: CheckedBeam, void: Void) -> tuple[tuple[int, float], Properties] | None:
    """An opening element carries the verdict of the beam as it is modelled."""
    modelled = beam.as_modelled or beam
    if void.opening is not None:
        checked = modelled.openings[void.opening]
        now = next((one for one in beam.openings if void.opening in one.existing), checked)
        return (checked.status.severity, checked.utilisation or 0.0), _of_opening(checked, now)
    if void.cut in _HARMLESS:
        return None
    cause = beam.member.obstacle or codes.NO_WEB_OPENING(f"It is not checked as a web opening: {void.cut}.")
    return (cause.status.severity, 0.0), _verdict(cause.status, None, None, [cause])


def _of_opening(checked: CheckedOpening, numbered: CheckedOpening) -> Properties:
    """A modelled opening that is to be enlarged has its number from the proposal."""
    opening = checked.opening
    return (
        *_verdict(checked.status, checked.utilisation, checked.governing, checked.causes[:1]),
        ("Shape", opening.shape.value),
        ("Length", Length(round(opening.length, 1))),
        ("Height", Length(round(opening.height, 1))),
        ("Position", Length(round(opening.x, 1))),
        ("Eccentricity", Length(round(opening.eccentricity, 1))),
        ("Stiffened", opening.stiffener is not None),
        ("Remedy", remedy_text(checked) or None),
        ("Penetration", numbered.penetration or None),
        ("State", numbered.state),
    )
