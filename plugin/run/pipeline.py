"""The main job, stage by stage: read, cross, load, check, remedy."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import ifcopenshell

from ...checks.judging.beam_result import BeamResult
from ...checks.judging.engine import check_beams
from ...checks.model.beam import Beam
from ...checks.model.opening import Opening
from ...checks.model.status import Status
from ...checks.search.remedies import find_remedies
from ...checks.search.zones import Request, permitted_zones
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.beams.reading import read_members
from ...ifc_mapping.geometry.bodies import Bodies
from ...ifc_mapping.services import Services
from ...ifc_mapping.step.model_file import Model, open_model
from ..inputs.loads.table import LoadsTable, read_loads
from ..inputs.settings.reading import BeamSettings, Settings, read_settings
from . import checked_beams
from .crossings import Crossed, find_crossings
from .design_cases import DesignCase, DesignCases, design_cases
from .results import CheckedBeam, Results

PathName = str | os.PathLike[str]
Source = PathName | ifcopenshell.file
Progress = Callable[[str, int, int], None]
T = TypeVar("T")
U = TypeVar("U")

SETTINGS_NAME = "beamvoid.toml"
_DAMAGED = "The file has a fault that may have changed this beam or lost one of its openings: see the warnings."


class Job:
    """The inputs of one run, all read before any work starts, so that bad input stops it early."""

    def __init__(
        self,
        source: Source,
        loads: PathName | Iterable[Mapping[str, Any]] | None,
        settings: PathName | Mapping[str, Any] | None,
        services: Source | Iterable[Source],
        method: str | None,
        progress: Progress | None,
    ) -> None:
        self.progress: Progress = progress or (lambda stage, done, total: None)
        if settings is None and isinstance(source, str | os.PathLike):
            beside = Path(source).parent / SETTINGS_NAME
            settings = beside if beside.is_file() else None
        self.settings: Settings = read_settings(settings).with_method(method)
        self.table: LoadsTable | None = None if loads is None else read_loads(loads)
        self.progress("Opening", 0, 1)
        self.model = opened(source)
        single = isinstance(services, str | os.PathLike | ifcopenshell.file)
        self.others = [opened(other) for other in ([services] if single else services)]  # pyright: ignore[reportArgumentType]
        self.bodies = Bodies(self.model.file)
        members, self.warnings = read_members(self.model.file, self.bodies, partial(self.progress, "Reading beams"))
        self.members = [self._with_damage(member) for member in members]

    def _with_damage(self, member: Member) -> Member:
        if not self.model.damaged((member.id, *member.parts, *member.sources)):
            return member
        if member.openings or member.obstacle:
            return replace(member, has_voids=True, doubts=(*member.doubts, _DAMAGED))
        return replace(member, has_voids=True, obstacle=_DAMAGED)

    def settings_of(self, member: Member) -> BeamSettings:
        return self.settings.for_beam(member.global_id, member.tag, member.name, member.storey)

    def crossings(self) -> tuple[dict[int, Crossed], list[str], bool]:
        self.progress("Finding crossings", 0, 1)
        services = [Services(other.file, _name(other)) for other in self.others]
        return find_crossings(self.members, self.bodies, services, lambda member: self.settings_of(member).services)

    def cases(self, wanted: Collection[int]) -> DesignCases:
        self.progress("Finding loads", 0, 1)
        return design_cases(self.model.file, self.bodies, self.members, self.settings, self.table, wanted)

    def inputs(self) -> tuple[tuple[str, str, str | None], ...]:
        inputs = [("model", _name(self.model), self.model.digest)]
        inputs += [("services", _name(other), other.digest) for other in self.others]
        inputs += [("loads", Path(self.table.name).name, self.table.digest)] if self.table else []
        return (*inputs, ("settings", Path(self.settings.name).name, self.settings.digest))


def opened(source: Source) -> Model:
    return Model.of(source) if isinstance(source, ifcopenshell.file) else open_model(source)


def _name(model: Model) -> str:
    return model.path.name if model.path else "model"


def run(job: Job, only: Collection[str] | None = None, zones: Sequence[Opening] = ()) -> Results:
    """`only` limits the results to some GlobalIds; the whole model still gives them their loads."""
    crossed, crossing_warnings, has_services = job.crossings()
    members = [member for member in job.members if only is None or member.global_id in only]
    sizes = {m.id: zones or [Opening(s, 0, a, h) for s, a, h in job.settings_of(m).zones.sizes] for m in members}
    proposing = {key for key, found in crossed.items() if any(item.proposed for item in found.openings)}
    cases = job.cases({m.id for m in members if m.openings or m.id in proposing or sizes[m.id]})

    # A beam is checked as it is modelled, if it has openings, and again with its proposals, if it has any.
    beams: dict[tuple[int, bool], Beam] = {}
    for member in members:
        if (case := cases.cases.get(member.id)) and member.openings:
            beams[member.id, False] = case.beam
        if case and member.id in proposing:
            beams[member.id, True] = _with_proposals(case.beam, member, crossed[member.id], job.settings_of(member))
    check = partial(check_beams, progress=partial(job.progress, "Checking"))
    results = dict(zip(beams, _each_alone_if_need_be(check, list(beams.values())), strict=True))
    job.progress("Finding remedies", 0, 1)
    remedies = _remedies(job, members, results)

    def verdict(member: Member, with_proposals: bool) -> CheckedBeam:
        key = member.id, with_proposals
        if isinstance(result := results.get(key), BeamResult):
            return checked_beams.checked(member, cases.cases[member.id], result, remedies.get(key, {}))
        if not (member.openings or with_proposals):
            return checked_beams.without_openings(member)
        reason = member.obstacle or cases.failures.get(member.id) or f"The rules could not be applied to it: {result}."
        return checked_beams.not_checked(member, reason)

    checked = []
    for member in members:
        beam = verdict(member, False)
        if member.id in crossed:
            proposed = verdict(member, True) if member.id in proposing else None
            beam = checked_beams.with_crossings(beam, crossed[member.id], proposed)
        checked.append(beam)
    checked = _with_zones(job, checked, cases.cases, sizes)
    lost = [Member(number, "", "IfcBeam", f"#{number}") for number in job.model.damage.lost]
    checked += [checked_beams.not_checked(member, "Its own line in the file cannot be read.") for member in lost]

    table, settings = job.table, job.settings
    warnings = [*job.model.warnings, *(warning for other in job.others for warning in other.warnings), *job.warnings]
    warnings += [*crossing_warnings, *cases.warnings, *settings.unmatched()]
    warnings += [*table.warnings, *table.unmatched()] if table else []
    warnings += [] if job.members else [f"{_name(job.model)}: it holds no beams, so nothing was checked."]
    about = settings.method, settings.plain(defaults=True), job.inputs(), has_services, cases.balance
    return Results(_name(job.model), tuple(checked), tuple(warnings), *about, _model=job.model, _settings=settings)


def _with_proposals(beam: Beam, member: Member, crossed: Crossed, settings: BeamSettings) -> Beam:
    """Existing openings keep their stiffeners. A proposal has none, unless the settings stiffen every opening."""
    general = [entry for entry in settings.stiffeners if entry.openings is None]
    for_new = settings.model_copy(update={"stiffeners": tuple(general)})
    openings = [
        for_new.stiffen([item.opening])[0] if item.proposed else beam.openings[item.existing[0]]
        for item in crossed.openings
    ]
    return replace(beam, openings=tuple(openings), doubts=(*beam.doubts, *member.cautions))


def _each_alone_if_need_be(work: Callable[[list[T]], Sequence[U]], items: list[T]) -> list[U | Exception]:
    """One odd beam must not stop a run, so a lot that raises is halved until that beam stands alone."""
    try:
        return list(work(items)) if items else []
    except (ArithmeticError, ValueError, IndexError, MemoryError) as error:
        if len(items) == 1:
            return [error]
    middle = len(items) // 2
    return _each_alone_if_need_be(work, items[:middle]) + _each_alone_if_need_be(work, items[middle:])


def _remedies(
    job: Job, members: Sequence[Member], results: Mapping[tuple[int, bool], BeamResult | Exception]
) -> dict[tuple[int, bool], checked_beams.Remedies]:
    enabled = {member.id for member in members if job.settings_of(member).remedies.enabled}
    failing = {
        (number, proposed): result
        for (number, proposed), result in results.items()
        if isinstance(result, BeamResult) and result.status is Status.FAIL and number in enabled
        if proposed or (number, True) not in results
    }
    found = _each_alone_if_need_be(find_remedies, list(failing.values()))
    return {key: value for key, value in zip(failing, found, strict=True) if not isinstance(value, Exception)}


def _with_zones(
    job: Job, beams: list[CheckedBeam], cases: Mapping[int, DesignCase], sizes: Mapping[int, Sequence[Opening]]
) -> list[CheckedBeam]:
    """Zones are for one more opening, besides those that are modelled and proposed."""
    asked: list[tuple[int, Request]] = []
    for i, beam in enumerate(beams):
        if (case := cases.get(beam.member.id)) and sizes[beam.member.id]:
            base = (
                beam.result.beam if beam.result else replace(case.beam, doubts=case.beam.doubts + beam.member.cautions)
            )
            asked += [(i, Request(base, size)) for size in sizes[beam.member.id]]
    if asked:
        job.progress("Finding zones", 0, 1)
    for (i, _), zones in zip(asked, _each_alone_if_need_be(permitted_zones, [r for _, r in asked]), strict=True):
        if not isinstance(zones, Exception):
            beams[i] = replace(
                beams[i], zones=(*beams[i].zones, zones), load_source=cases[beams[i].member.id].load_source
            )
    return beams
