"""A model that stays open. Its stages are each kept under what they depend on, and redone only when that changes.

inputs ─▶ steelwork ─▶ matched ─▶ frame ─▶ loads ─▶ verdicts ─▶ acceptances, and when they are read, the searches
              └─▶ services ─▶ crossings ───────────────┘
"""

import math
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import ifcopenshell
import numpy as np

from ...checks.model.cause import Cause
from ...checks.model.errors import InputError
from ...checks.model.opening import Opening, merge
from ...checks.model.premise import Premise, Topic
from ...checks.model.status import Status
from ...checks.services.trouble import StraightRun
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.measuring.survey import is_bolt_hole
from ...ifc_mapping.schema.storeys import storey_names
from ..inputs.register import Ruled, read_register
from ..job.approving import with_penetrations
from ..job.beam_state import Evidence
from ..job.deciding import accepted_members, by_member, with_acceptances
from ..results.beams import CheckedBeam
from ..results.results import Results
from ..results.uses import is_made
from .checked_beams import lost_beam
from .checking import Asked, Judge, Kept
from .crossing import gaps
from .crossing.crossings import Crossings
from .crossing.gaps import Gap
from .crossing.meeting import Allowances, Crossed
from .crossing.placed import Placed
from .crossing.reading import read_services, services_in
from .inputs import Inputs, PathName, Progress, Rows, Source, Sources, read_inputs
from .keeping import ByContent, Stages, itself
from .loading.loads import Loads
from .matched import Matched, match_inputs
from .members import Steelwork, brought_together, read_file
from .moves import moved
from .planning import Planner
from .requesting import one_beam, requested
from .searching import Searched, with_cures
from .shell.runs import ShellRuns
from .shell.second_opinions import SecondOpinions
from .zoning import with_zones

_MOST_TRIALS_KEPT = 2000


class State(NamedTuple):
    """A project as its inputs were last read, up to the verdicts."""

    inputs: Inputs
    steelwork: Steelwork
    crossings: Crossings
    loads: Loads
    asked: Mapping[int, Asked]  # Every member, by its id.
    untested: tuple[Cause, ...]
    warnings: tuple[str, ...]

    @property
    def evidence(self) -> Evidence:
        matched, forces = self.loads.matched, self.loads.forces.by_member
        return Evidence(matched.members, self.steelwork.files, matched.settings, matched.rows, forces)


class Project:
    """A structural model with its services, loads and settings. It takes them as `check_model` does.

    Bad input raises `InputError`. Nothing here writes a file or changes a model.
    """

    def __init__(
        self,
        model: Source,
        *,
        structure: Source | Iterable[Source] = (),
        loads: PathName | Rows | None = None,
        settings: PathName | Mapping[str, Any] | None = None,
        services: Source | Iterable[Source] = (),
        requests: PathName | Iterable[PathName] = (),
        forces: PathName | Iterable[PathName] = (),
        decisions: PathName | None = None,
        register: PathName | None = None,
        method: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._sources = Sources(
            model,
            several(structure),
            loads,
            settings,
            several(services),
            several(forces),
            decisions,
            method,
            register,
            several(requests),
        )
        self.progress: Progress = progress or (lambda stage, done, total: None)
        self._stages = Stages()
        self._verdicts, self._cures = ByContent[Kept](_MOST_TRIALS_KEPT), ByContent[Searched](_MOST_TRIALS_KEPT)
        self.state = self._read()

    def reload(self) -> None:
        """Read the inputs that have changed, and forget only what depended on them. An open model is always read again.

        If that raises, the project stays as it was.
        """
        self.state = self._read()
        self._verdicts.end_turn()
        self._cures.end_turn()

    def reopened(self, **inputs: Any) -> "Project":
        """Another project, reloaded with these inputs in place of its own. This one lends its work, unchanged."""
        other, given = copy(self), self._sources._asdict()
        given |= {role: several(new) if isinstance(given[role], tuple) else new for role, new in inputs.items()}
        other._sources = Sources(**given)
        other.reload()
        return other

    def use_register(self, path: Path) -> None:
        """Read the register from this file from now on, if it exists. Nothing else is read again."""
        if path.exists():
            self._sources = self._sources._replace(register=path)
            inputs = self.state.inputs
            files = {**inputs.files, "register": [path.absolute()]}
            self.state = self.state._replace(inputs=inputs._replace(register=read_register(path), files=files))

    def _read(self) -> State:
        stages, progress = self._stages, self.progress
        inputs = read_inputs(self._sources, stages, progress)
        models, settings, units = (inputs.model, *inputs.structure), inputs.settings, inputs.settings.options.display
        reading = partial(progress, "Reading beams")
        files = [
            stages.get(
                ("beams", n), (one, units), partial(read_file, one, "structure" if n else "model", units, reading)
            )
            for n, one in enumerate(models)
        ]
        steelwork = stages.get("steelwork", (models, units), lambda: brought_together(files))
        storeys = (name for model in models for name in storey_names(model.file))
        matched = stages.get(
            "matched",
            (steelwork, itself(settings), inputs.table),
            lambda: match_inputs(steelwork.members, set(storeys), settings, inputs.table),
        )

        progress("Finding crossings", 0, 1)
        placed = stages.get("placed", steelwork, lambda: Placed(steelwork))
        services = stages.get("own services", placed, lambda: tuple(services_in(placed, f) for f in steelwork.files))
        services += tuple(
            stages.get(("aligned", number), (placed, other), partial(read_services, placed, other))
            for number, other in enumerate(inputs.services)
        )
        services += tuple(
            stages.get(("requested", n), (steelwork, itself(table)), partial(requested, table, matched.members))
            for n, table in enumerate(inputs.requests)
        )
        clearances = {
            m.id: Allowances((own := matched.settings[m.id]).services, is_made(m, own)) for m in matched.members
        }
        crossings = stages.get("crossings", (services, clearances), lambda: Crossings(placed, services, clearances))

        progress("Finding loads", 0, 1)
        shown = [aligned.shown for aligned in services if aligned.shown]
        key = matched, [(file.name, file.digest) for file in inputs.forces], shown
        loads = stages.get("loads", key, lambda: Loads(steelwork, matched, settings, inputs.forces, stages, shown))

        untested = (*steelwork.untested, *matched.unmatched_entries, *loads.forces.untested, *matched.unmatched_rows)
        untested += (*crossings.untested, *loads.untested)
        placed_gaps = [gap for file in steelwork.files for gap in gaps.of_structure(file, steelwork.elements_in(file))]
        placed_gaps += crossings.gaps
        asked = _asked(matched, crossings, untested, [*placed_gaps, *crossings.bearing], settings.gate.allow)
        untested += tuple(gap.cause for gap in placed_gaps)
        warnings = [warning for one in (*models, *inputs.services) for warning in one.warnings]
        warnings += [*steelwork.warnings, *loads.warnings, *inputs.warnings, *map(str, untested)]
        return State(inputs, steelwork, crossings, loads, asked, untested, tuple(dict.fromkeys(warnings)))

    def results(
        self,
        *,
        only: Collection[str] | None = None,
        zones: Sequence[Opening] = (),
        shell: str | Iterable[str] = (),
        every_reading: Collection[str] = (),
        also: Sequence[Ruled] = (),
    ) -> Results:
        """What `check_model` would give. Remedies, plans and moves are searched for when they are first read.

        The beams whose GlobalIds are in `every_reading` are checked in all of theirs, even if that changes no status.
        `also` are decisions that are about to be added to the register.
        """
        (inputs, steelwork, crossings, loads, everyone, untested, warnings), state = self.state, self.state
        members, settings = loads.matched.members, inputs.settings
        opinions = None
        if keys := several(shell):
            runs, progress = ShellRuns(settings.shell, inputs.folder), partial(self.progress, "Shell analysis")
            opinions = SecondOpinions(keys, members, inputs.model.name, loads.matched.settings, runs, progress)
        # An acceptance holds for the figures that it recorded, and those are the worst of all readings.
        accepted, astray = accepted_members(inputs.decisions, state.evidence)
        register = replace(inputs.register, decisions=(*inputs.register.decisions, *also))
        decided, _ = by_member(register.decisions, state.evidence)
        in_full = {*accepted, *decided, *(m.id for m in members if m.global_id in every_reading or opinions)}
        judge, only = Judge(loads, self._verdicts, in_full), None if only is None else set(only)

        asked = [one for one in everyone.values() if only is None or one.member.global_id in only]
        beams = judge.verdicts(asked, partial(self.progress, "Checking"), opinions)
        beams = with_cures(asked, beams, crossings.shows_use, self._cures, lambda: plan().leaving)
        if zones or any(one.settings.zones.sizes for one in asked):
            self.progress("Finding zones", 0, 1)
            beams = with_zones(asked, beams, zones, loads)
        lost = (file.key(number) for file in steelwork.files for number in file.model.damage.lost)
        beams += [lost_beam(key, steelwork.grid.units) for key in lost]
        results = Results(
            inputs.model.name,
            tuple(beams),
            (*warnings, *(opinions.warnings if opinions else ())),
            settings.method,
            settings.plain(defaults=True),
            inputs.digests,
            has_services=crossings.has_services,
            _shows_use=crossings.shows_use,
            balance=loads.balance,
            untested=untested,
            bays=loads.bays,
            tallies=(*steelwork.tallies, *crossings.tallies),
            partial=only is not None,
            service_ids=crossings.service_ids,
            grid=steelwork.grid,
            footprints=crossings.footprints,
            forces=loads.forces.account,
            _structure=steelwork.files,
            _files=inputs.files,
            _settings=settings,
            _own_settings=loads.matched.settings,
        )
        results = with_acceptances(results, accepted, astray, state.evidence)
        results = with_penetrations(results, register, decided, state.evidence)
        wanted, searching = {one.member.id for one in asked}, partial(self.progress, "Finding remedies", 0, 1)
        plan = cache(Planner(crossings, everyone, judge, wanted, results.penetrations, searching).plan)
        return replace(results, _plan=plan)

    def try_openings(
        self, beam: str | CheckedBeam, openings: Iterable[Opening], *, instead_of: Collection[int] = ()
    ) -> CheckedBeam:
        """The verdict of a beam if it had these openings as well as its own, with the services where they are.

        `beam` is named as for `accept_beams`. `instead_of` are the numbers, from 0, of modelled openings to leave out.
        """
        members, key = self.state.loads.matched.members, beam if isinstance(beam, str) else beam.label
        own = None if isinstance(beam, str) else self.state.asked.get(beam.member.id)
        if own is None or own.member.label != key:
            own = self.state.asked[one_beam(members, key, self.state.inputs.model.name).id]
        member = own.member
        openings = list(openings)
        if member.part_of is not None or not (member.section and member.placement):
            raise InputError(f"{member.label} is no whole, straight I-beam, so no opening can be tried in it.")
        if not set(instead_of) <= set(range(len(member.openings))):
            raise InputError(f"{member.label} has {len(member.openings)} openings, which are numbered from 0.")
        for opening in openings:
            if not (0 <= opening.x <= member.length and abs(opening.eccentricity) < member.depth / 2):
                raise InputError(f"The centre of an opening at x = {opening.x:g} mm lies outside {member.label}.")
            if is_bolt_hole(opening.length, opening.height, at_end=False):
                raise InputError(f"The opening at x = {opening.x:g} mm is a bolt hole, which no rule here checks.")
        kept = [opening for number, opening in enumerate(member.openings) if number not in instead_of]
        every = merge(tuple(dict.fromkeys([*kept, *openings])))[0]
        # The cautions of a beam without openings become doubts once it has any.
        doubts, cautions = ((*member.doubts, *member.cautions), ()) if every else (member.doubts, member.cautions)
        member = replace(member, openings=every, voids=(), doubts=doubts, cautions=cautions, has_voids=True)
        asked = self.state.asked[member.id]._replace(member=member, crossed=self.state.crossings.afresh(member))
        return self._tried([asked], self._loads_with(member))[0]

    def _loads_with(self, pierced: Member) -> Loads:
        """The frame is settled again if the member might have been taken for a brace, had it no openings."""
        inputs, steelwork, _, loads, *_ = self.state
        if not (pierced.openings and loads.is_framed_as_solid(pierced.id)):
            return loads
        members = tuple(pierced if member.id == pierced.id else member for member in loads.matched.members)
        matched = replace(loads.matched, members=members)
        return Loads(steelwork, matched, inputs.settings, inputs.forces, Stages(), loads.shown)

    def try_move(self, service: str, shift_mm: Sequence[float]) -> list[CheckedBeam]:
        """The verdict of each beam that a straight run of services meets, now or after a shift along X, Y and Z.

        `service` is the GlobalId or name of any length of the run, as in a `ServiceMove`.
        """
        if np.shape(shift_mm) != (3,) or not all(isinstance(one, Real) and math.isfinite(one) for one in shift_mm):
            raise InputError("A shift is three numbers of mm: along X, Y and Z.")
        return self.try_run(self.state.crossings.run_of(service), shift_mm)

    def try_run(self, run: StraightRun, shift_mm: Sequence[float]) -> list[CheckedBeam]:
        """As `try_move`, for a run that has been found already."""
        crossings, now = self.state.crossings, self.state.asked
        near = moved(crossings, now, run, np.array(shift_mm, float))
        met = [one for one in near if any(o.crossed.involves(run.numbers) for o in (one, now[one.member.id]))]
        return self._tried(met, self.state.loads)

    # By member id, in a project that tries in haste.
    _found: Mapping[int, CheckedBeam] | None = None

    def trying_in_haste(self, results: Results) -> "Project":
        """Another, whose trials search for nothing: the other proposed holes stay as they are in these `results`.

        It is for the steps of a drag. The full trial may give another status, so none of these is a verdict.
        """
        other = copy(self)
        other._found = {beam.member.id: beam for beam in results.beams}
        return other

    def _tried(self, asked: Sequence[Asked], loads: Loads) -> list[CheckedBeam]:
        if (found := self._found) is not None:
            asked = [one.as_found(self.state.asked[one.member.id], found[one.member.id]) for one in asked]
            return Judge(loads, self._verdicts, mends=False).verdicts(asked)
        accepted, _ = accepted_members(self.state.inputs.decisions, self.state.evidence)
        beams = Judge(loads, self._verdicts, accepted).verdicts(asked)
        return with_cures(asked, beams, self.state.crossings.shows_use, self._cures)


def _asked(
    matched: Matched, crossings: Crossings, untested: Sequence[Cause], placed: Sequence[Gap], allowed: Collection[str]
) -> dict[int, Asked]:
    """What a run was given and could not use opens a premise of every beam, unless it is `placed` away from some."""
    first = {cause.code: cause for cause in reversed(untested) if cause.premise and cause.code not in allowed}
    of_all = [replace(cause, status=Status.REVIEW) for cause in first.values()]
    doubts = {member.id: list(of_all) for member in matched.members}
    for cause, boxes in (gap for gap in placed if gap.cause.code not in allowed):
        for key in crossings.beams_near(np.unique(boxes, axis=0)):
            doubts[key].append(replace(cause, status=Status.REVIEW))
    tested = Premise(Topic.SERVICES, "read", "It is tested against every service that was given.")
    services = tested if crossings.has_services else Premise(Topic.SERVICES, "stated", "No services were given.")
    none = Crossed()
    return {
        m.id: Asked(m.doubted(doubts[m.id]), matched.settings[m.id], crossings.by_member.get(m.id, none), services)
        for m in matched.members
    }


def several(given: Any) -> tuple[Any, ...]:
    """An input that may be one path, name or model, or any number of them."""
    return (given,) if isinstance(given, str | os.PathLike | ifcopenshell.file) else tuple(given or ())
