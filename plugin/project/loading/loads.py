"""The stages that make the members of a model ready to check: supported, loaded, restrained and graded."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product, starmap

from ....checks.forces.alternatives import in_every_way
from ....checks.framing.codes import SPAN_DIRECTION
from ....checks.framing.floors.widths import slab_widths
from ....checks.judging.statement import SolidUses, against_a_bay
from ....checks.model.cause import Cause, Question
from ....ifc_mapping.analysis.matching import astray, match, stood_on, unmatched
from ....ifc_mapping.analysis.reading import AnalysisMember
from ....ifc_mapping.analysis.whole import analysis_members
from ....ifc_mapping.beams.member import Member
from ....ifc_mapping.structure.shown import Shown
from ...inputs.forces.reading import ForcesFile
from ...inputs.settings.reading import BeamSettings, Settings
from ...results import codes
from ..keeping import Stages, itself
from ..matched import Matched, of_its_use
from ..members import Steelwork
from .beam_readings import BeamMaker, LoadedBeam
from .framed import framed, structure_of
from .given_loads import given_loads
from .load_sources import LoadSources


class Loads:
    """Every member takes part in the framing, but a beam is made only when it is asked for. No duct touches this."""

    def __init__(
        self,
        steelwork: Steelwork,
        matched: Matched,
        settings: Settings,
        forces: Sequence[ForcesFile],
        stages: Stages,
        shown: Sequence[Shown] = (),
    ) -> None:
        self.matched, self.shown = matched, shown
        self._wholes = {member.id: member for member in matched.members if member.part_of is None}
        straight = [member for member in self._wholes.values() if member.placement and member.length > 0]
        odd = [member for member in self._wholes.values() if not member.placement]
        self._bars = {member.id: i for i, member in enumerate(straight)}
        analysis = analysis_members(steelwork.files, straight)
        lines = match(straight, analysis) if analysis else {}
        stated = {key for key, member in self._wholes.items() if forces or _has_loads(member, matched)} | lines.keys()

        key = steelwork, settings.name, settings.weights, (heavy := [one.heavy for one in shown if one.heavy])
        structure, warnings, self.untested = stages.get(
            "structure", key, lambda: structure_of(steelwork, straight, odd, settings, heavy)
        )
        frame, self._settings, self._failures = stages.get(
            "frame", (key, itself(settings), stated), lambda: framed(structure, straight, settings, matched, stated)
        )
        self.frame, self._straight = frame, straight
        self._given = given_loads(steelwork.files, straight, frame, settings.forces, matched, forces)
        given, lost = list(self._given.beams), unmatched(analysis, lines)
        for i, doubt in (astray(straight, lost, lines) | stood_on(straight, lost)).items():
            given[i] = given[i] if given[i].source else given[i]._replace(doubts=(*given[i].doubts, doubt))
        self._sources = LoadSources(frame, straight, self._settings, given, lines, settings.loads.floor)
        self.forces, self.balance = self._given.forces, self._sources.balance
        self.bays = frame.floors.bays(frame.framing) if self.balance else ()
        self.warnings = warnings + self.forces.warnings + _told(lost) + self._sources.warnings
        files = [file.model.name for file in steelwork.files]
        self._whole = f"The whole structure is taken to be in {' and '.join(files)}."
        self._made: dict[tuple[int, bool], LoadedBeam | Cause] = {}
        self._solid_uses: dict[int, SolidUses] = {}

    def of(self, members: Collection[int], in_full: Container[int] = ()) -> dict[int, LoadedBeam | Cause]:
        """By id, for each whole member that has no obstacle: its beam, or why there is none.

        One that has a doubt may be given only its likeliest loads, unless it is wanted `in_full` or has a stated
        utilisation, which could yet make it pass.
        """
        bays = {key: list(self._bays_beside(key)) for key in members}
        # All are taken down at once, as each sweep of a large frame is dear.
        made = self._alone({*members, *(key for own in bays.values() for owners, _ in own for key in owners)}, in_full)
        made = {key: made[key] for key in members if key in made}
        for key, own in made.items():
            if not isinstance(own, LoadedBeam) or own.load_source != "floor":
                continue
            if against := next(filter(None, starmap(self._against, bays[key])), None):
                made[key] = replace(own, beam=replace(own.beam, against_statement=against))
        return made

    def _alone(self, members: Collection[int], in_full: Container[int] = ()) -> dict[int, LoadedBeam | Cause]:
        wanted = {
            key: key in in_full or self.matched.settings[key].loads.assume_utilisation is not None
            for key in members
            if key in self._wholes and not self._wholes[key].obstacle
        }
        for is_full in (False, True):
            new = [key for key, full in wanted.items() if full == is_full and (key, full) not in self._made]
            bars = [self._bars[key] for key in new if key in self._bars]
            found = self._sources.of(bars, bars if is_full else ())
            for key in new:
                try:
                    if key in self._failures or key not in self._bars:
                        raise ValueError(self._failures.get(key, "Its axis could not be found."))
                    made = self._maker.of(i := self._bars[key], found[i])
                    made = replace(made, beam=in_every_way(made.beam, self._given.beams[i].alternatives))
                    made = replace(made, notes=(*made.notes, self._whole))
                except ValueError as error:
                    made = codes.CANNOT_BE_SET_UP(str(error))
                self._made[key, is_full] = made
        return {key: self._made[key, full] for key, full in wanted.items()}

    def _bays_beside(self, key: int) -> Iterator[tuple[tuple[int, ...], Question]]:
        """Those that could contradict a member's stated utilisation: the ids round each, and which way it spans."""
        own = self.matched.settings[key].loads
        if own.assume_utilisation and own.floor and key in self._bars:
            bar = self.frame.whole(self._bars[key])
            asked = [question for question in self.frame.floors.asked.get(bar, ()) if question.code is SPAN_DIRECTION]
            yield from product(self._open_bays.get(bar, ()), sorted(asked, key=lambda question: question.bar or 0))

    def _against(self, owners: tuple[int, ...], question: Question) -> Cause | None:
        for key, own in self._alone([key for key in owners if key not in self._solid_uses]).items():
            if isinstance(own, LoadedBeam) and own.beam.assume_utilisation:
                self._solid_uses[key] = SolidUses.of(own.beam)
        round_it = [self._solid_uses[key] for key in owners if key in self._solid_uses]
        return against_a_bay(round_it, self._maker.placed(question))

    @cached_property
    def _open_bays(self) -> dict[int, list[tuple[int, ...]]]:
        """For each bar, the ids of the members round each bay that may span more than one way."""
        found = defaultdict(list)
        for bay in (bay for bay in self.frame.floors.sharing.bays if bay.spans.is_open):
            owners = tuple(self._straight[i].id for i in sorted(bay.owners) if i < len(self._straight))
            for i in bay.owners:
                found[i].append(owners)
        return found

    def is_framed_as_solid(self, member: int) -> bool:
        """Whether its part in the frame rests on its having no openings."""
        bar = self.frame.framing.structure.bars[self._bars[member]]
        return bar.named_brace or not bar.checked

    @cached_property
    def _maker(self) -> BeamMaker:
        frame, own = self.frame, self._settings
        wanted = {frame.whole(i) for i, one in enumerate(self._straight) if _may_be_composite(one, own[i])}
        risers = [riser for one in self.shown for riser in one.risers]
        widths = slab_widths(frame.framing.meetings.bars, frame.floors.levels, wanted, risers)
        cranes = {key: sign for one in self.shown for key, sign in one.cranes}
        members = [_under(cranes.get(member.id), member, own[i]) for i, member in enumerate(self._straight)]
        return BeamMaker(frame, members, own, widths)


def _under(crane: str | None, member: Member, own: BeamSettings) -> Member:
    """With the doubt of a crane that only a services model shows."""
    if not crane or member.crane:
        return member
    return replace(member, doubts=(*member.doubts, *of_its_use(replace(member, crane=crane, fire_rating=""), own)))


def _may_be_composite(member: Member, own: BeamSettings) -> bool:
    return own.slab is None or own.slab.enabled or bool(member.inputs.others)


def _has_loads(member: Member, matched: Matched) -> bool:
    in_table = bool(matched.rows[member.id].rows)
    return in_table or member.inputs.dead_load is not None or member.inputs.imposed_load is not None


def _told(lost: Sequence[AnalysisMember]) -> list[str]:
    if not lost:
        return []
    which = f'"{lost[0].name}"' + (f" and {len(lost) - 1} more" if len(lost) > 1 else "")
    return [f"The analysis model has loads on members that match no beam: {which}."]
