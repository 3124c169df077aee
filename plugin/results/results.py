"""The results of checking a model. Lengths are in mm and forces in N."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...checks.judging.beam_result import BeamResult
from ...checks.judging.engine import with_working
from ...checks.model.cause import CODES, Cause, Code
from ...checks.model.grid import Grid
from ...checks.model.placement import Point
from ...checks.model.status import Status
from ...checks.model.units import Units
from ...checks.search.zoning.zones import Request, Zones, permitted_zones
from ...checks.services.moves import ServiceMove
from ...ifc_mapping.schema.tally import Tally
from ..inputs.matching import label_key
from ..inputs.register import Entry, Revision
from ..version import VERSION
from .actions import Action, actions_of
from .beams import CheckedBeam, Crossing
from .changes import Changes
from .floor_plan import FloorPlan
from .issued import RuleGroup, Trial
from .penetrations import Penetration
from .questions import OpenQuestion, open_questions
from .uses import is_made

if TYPE_CHECKING:
    from ...checks.framing.floors.readings import Bay
    from ...checks.framing.takedown.readings import Balance
    from ...ifc_mapping.step.model_file import Model
    from ...ifc_mapping.structure_files import StructureFile
    from ..inputs.settings.reading import BeamSettings, Settings
    from .footprints import Footprints

_WORKED_AT_ONCE = 250


class Problem(NamedTuple):
    """The beams that share a leading cause."""

    code: Code
    beams: list[CheckedBeam]


@dataclass(frozen=True)
class Results:
    """`inputs` is the SHA-256 of each input by its role and name, or None for one that was not a file."""

    name: str
    beams: tuple[CheckedBeam, ...]
    warnings: tuple[str, ...]
    method: str
    settings: Mapping[str, Any]
    inputs: tuple[tuple[str, str, str | None], ...]
    has_services: bool = False
    balance: "Balance | None" = None
    changes: Changes | None = None  # Against a baseline, if one was given.
    version: str = VERSION
    untested: tuple[Cause, ...] = ()  # What was asked for and not tested, whether or not the settings allow that.
    tallies: tuple[Tally, ...] = ()
    partial: bool = False  # It was limited to some of the beams.
    service_ids: Mapping[str, set[str]] = field(default_factory=dict, repr=False)  # Those tested, by model name.
    grid: Grid = field(kw_only=True, repr=False)
    bays: Sequence["Bay"] = field(default=(), repr=False)  # Of the floors, each with the ways that it may span.
    footprints: Sequence["Footprints"] = field(default=(), repr=False, compare=False)  # One for each model.
    _plan: Callable[[], FloorPlan] = field(default=FloorPlan, repr=False, compare=False)
    forces: Mapping[str, Any] | None = field(default=None, repr=False)  # How analyses were matched, as in the JSON.
    _shows_use: bool = field(default=False, repr=False)  # There are services, and not only requests for holes.
    _structure: Sequence["StructureFile"] = field(default=(), repr=False, compare=False)
    _settings: "Settings | None" = field(default=None, repr=False, compare=False)
    _beam_file: "BeamSettings | None" = field(default=None, repr=False, compare=False)  # In place of settings.
    _own_settings: Mapping[int, "BeamSettings"] = field(default_factory=dict, repr=False, compare=False)  # By member.
    _files: Mapping[str, Sequence[Path]] = field(default_factory=dict, repr=False, compare=False)  # Read, by role.
    penetrations: tuple[Penetration, ...] = field(
        default=(), repr=False, compare=False
    )  # In the order of their numbers.
    gone: tuple[Entry, ...] = field(default=(), repr=False)  # Those of the register that these models no longer have.
    withdrawn: tuple[Entry, ...] = field(default=(), repr=False)  # Those that its last revision recorded as gone.
    revisions: tuple[Revision, ...] = field(default=(), repr=False)  # The register's, the latest last.
    lean: bool = field(default=False, repr=False)  # Whatever the settings say.
    trial: Trial | None = field(default=None, repr=False)  # Only from `try_opening`.
    rules: tuple[RuleGroup, ...] = field(default=(), repr=False)  # Only from `issue_zones`.

    @property
    def _model(self) -> "Model | None":
        return self._structure[0].model if self._structure else None

    @property
    def service_moves(self) -> tuple[ServiceMove, ...]:
        """Those of the plan, which can all be made together."""
        return self._plan().moves

    @cached_property
    def actions(self) -> tuple[Action, ...]:
        """What each party has to do. They can all be carried out together."""
        return () if self.is_single else actions_of(self)

    def advised(self, beam: CheckedBeam) -> CheckedBeam:
        """The beam as people are shown it. A run that is told to move gets no second instruction from a remedy."""
        return beam.leaving_alone(self._plan().leaving) if beam.crossings and beam.leading_cause else beam

    def is_fabricated(self, beam: CheckedBeam) -> bool:
        """Whether it is made already, so that any work on it is site work."""
        own = self._own_settings.get(beam.member.id)
        return own is not None and is_made(beam.member, own)

    @property
    def searches_cut_short(self) -> list[str]:
        """The beams and services for which a search was given up. There may be a remedy or a move that is not shown."""
        return [*(beam.label for beam in self.beams if self.advised(beam).search_cut_short), *self._plan().cut_short]

    def allows(self, cause: Cause) -> bool:
        return cause.code in self.settings.get("gate", {}).get("allow", ())

    @property
    def complete(self) -> bool:
        """Whether it tested all that was asked, but for what the settings knowingly allow."""
        return all(map(self.allows, self.untested))

    @property
    def is_lean(self) -> bool:
        """Whether its JSON and BCF leave out their bulk."""
        return self.lean or self.settings.get("output", {}).get("lean", False)

    @property
    def units(self) -> Units:
        """Those of its sentences and drawings."""
        return self.grid.units

    @property
    def is_single(self) -> bool:
        """Whether it is of one beam from a file of its own."""
        return any(role == "beam" for role, _, _ in self.inputs)

    @cached_property
    def questions(self) -> list[OpenQuestion]:
        """What would settle the amber beams, the most beams first."""
        return [] if self.is_single else open_questions(self.beams, self.settings, self.grid)

    @cached_property
    def crossings(self) -> tuple[Crossing, ...]:
        return tuple(crossing for beam in self.beams for crossing in beam.crossings)

    @cached_property
    def clash_points(self) -> Mapping[str, Point]:
        """Where each service with an unresolved crossing first meets a beam, by its GlobalId."""
        return {
            crossing.service: beam.member.placement.point(crossing.x)
            for beam in reversed(self.beams)
            for crossing in beam.crossings
            if beam.member.placement and not crossing.resolved
        }

    @cached_property
    def counts(self) -> Mapping[Status, int]:
        counted = Counter(beam.status for beam in self.beams)
        return {status: counted[status] for status in reversed(Status)}

    @cached_property
    def problems(self) -> list[Problem]:
        """Each beam with a problem that is not accepted, under its leading cause: by status, then the most beams."""
        found: dict[str, list[CheckedBeam]] = {}
        for beam in self.beams:
            if (cause := beam.leading_cause) and not beam.is_accepted:
                found.setdefault(cause.code, []).append(beam)
        problems = [Problem(CODES[code], beams) for code, beams in found.items()]
        return sorted(problems, key=lambda problem: (-problem.code.status.severity, -len(problem.beams)))

    def beam(self, key: str) -> CheckedBeam:
        """The first beam with this GlobalId, tag or name; or else with this label or mark."""
        named = (beam for beam in self.beams if key in (beam.global_id, beam.member.tag, beam.name))
        labelled = (beam for beam in self.beams if label_key(key) in (label_key(beam.label), label_key(beam.mark)))
        if found := next(named, None) or next(labelled, None):
            return found
        raise KeyError(f"no beam has the GlobalId, tag, name or label {key!r}")

    def worst_first(self) -> list[CheckedBeam]:
        """The beams that have a result, by status and then by utilisation."""
        beams = [beam for beam in self.beams if beam.status is not Status.NO_OPENINGS]
        return sorted(beams, key=lambda beam: (-beam.status.severity, beam.is_accepted, -(beam.utilisation or 0.0)))

    def unused_openings(self) -> list[tuple[CheckedBeam, int]]:
        """The openings that nothing passes through. Without services there is no telling, so there are none."""
        return [
            (beam, number)
            for beam in (self.beams if self._shows_use else ())
            for number in sorted(set(range(len(beam.openings))) - {crossing.opening for crossing in beam.crossings})
        ]

    def places_to_move(self, most: int) -> dict[tuple[int, int], Zones]:
        """Where failing openings may go instead, by member id and opening number: `most` of them, worst beams first."""
        failing = [
            ((beam.member.id, number), Request(beam.result.given, checked.opening, number))
            for beam in self.worst_first()
            for number, checked in enumerate(beam.openings)
            if beam.result and checked.remedies is not None
        ]
        asked = dict(failing[:most])
        return dict(zip(asked, permitted_zones(list(asked.values())), strict=True))

    def worked(self, beams: Sequence[CheckedBeam] | None = None) -> Iterator[tuple[CheckedBeam, BeamResult | None]]:
        """Beams with their results again, now with the working of each check, which is too large to keep for all."""
        beams = self.beams if beams is None else beams
        for start in range(0, len(beams), _WORKED_AT_ONCE):
            lot = beams[start : start + _WORKED_AT_ONCE]
            again = iter(with_working([beam.result for beam in lot if beam.result]))
            yield from ((beam, next(again) if beam.result else None) for beam in lot)
