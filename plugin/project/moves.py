"""The least shifts of straight runs that clear every beam that they cross, with the other runs as they are given."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.judging.engine import each_alone_if_need_be
from ...checks.model.beam import Beam
from ...checks.model.opening import Opening
from ...checks.model.status import Status
from ...checks.search.curing.shifting import NewOpening, least_shifts
from ...checks.services.moves import Route, ServiceMove
from ...checks.services.proposals import smallest_round
from ...checks.services.runs import Meets, Steel, Through
from ...checks.services.shifts import NEARBY, Reserved, Shifts, sifted
from ...checks.services.trouble import StraightRun
from ..results.beams import CheckedBeam
from ..results.uses import is_made
from .checking import Asked, Judge
from .crossing.crossings import Crossings
from .loading.beam_readings import LoadedBeam

_MOST_TESTED = 6  # Shifts of one run by one route, where the sifting is too hopeful.
_MOST_CROSSINGS = 100  # Of one beam. The work of moving each of its services in turn grows as the square.
_RUNS_AT_ONCE = 200
_UNCUT: tuple[Route, ...] = ("existing", "clear")


class Offer(NamedTuple):
    run: StraightRun
    move: ServiceMove  # The best, with the others as its alternatives.


def reserved_by(offers: Iterable[Offer]) -> Reserved:
    return Reserved((one.run, one.move.shift) for one in offers)


class _Trial(NamedTuple):
    """A run that has been shifted, and each beam that it crosses before or after, as it then is."""

    run: StraightRun
    route: Route
    shift: Array
    asked: list[Asked]


class MoveSearch:
    """`asked` has every member by its id, with its crossings as they are now."""

    def __init__(
        self, crossings: Crossings, asked: Mapping[int, Asked], judge: Judge, rejected: Collection[tuple[int, str]]
    ) -> None:
        self._crossings, self._asked, self._judge, self._rejected = crossings, asked, judge, rejected
        self.cut_short: list[str] = []
        self.cautious = True  # Otherwise a hole need only not fail, though an engineer must then look at it.

    def offers(
        self,
        runs: Sequence[StraightRun],
        troubled: Sequence[Sequence[int]],
        state: Mapping[int, Asked],
        made: Sequence[Offer],
        is_stuck: bool,
    ) -> list[Offer]:
        """For each run that has any, among the crossings of the `state`, and clear of the moves that are `made`.

        Each is in trouble at some beams. Unless it `is_stuck` there, it is only tried in the openings near it.
        """
        self._state, self._is_stuck = state, is_stuck
        self._reserved = reserved_by(made)
        near = sorted({key for run in runs for key in run.beams})
        self._now = dict(zip(near, self._judge.verdicts([state[key] for key in near]), strict=True))
        found, pairs = [], list(zip(runs, troubled, strict=True))
        for start in range(0, len(pairs), _RUNS_AT_ONCE):
            lot = pairs[start : start + _RUNS_AT_ONCE]
            for (run, _), moves in zip(lot, each_alone_if_need_be(self._search, lot), strict=True):
                if isinstance(moves, Exception):
                    self.cut_short.append(run.label)
                elif moves:
                    found.append(Offer(run, replace(moves[0], alternatives=tuple(moves[1:]))))
        return found

    def _search(self, pairs: list[tuple[StraightRun, Sequence[int]]]) -> list[list[ServiceMove]]:
        """The moves of each run, the best first."""
        runs = [run for run, _ in pairs]
        sifts = {i: sift for i, pair in enumerate(pairs) if (sift := self._sifted(*pair))}
        rows = [(i, route, np.flatnonzero(sift.routes == route)) for i, sift in sifts.items() for route in _UNCUT]
        least, cut_short = least_shifts(*self._new_openings(runs, sifts), self.cautious)
        self.cut_short += [runs[i].label for i in cut_short]
        trials: list[tuple[int, _Trial]] = []
        for i, route, some in [*rows, *((i, "new", [row]) for i, row in sorted(least.items()))]:
            tested = map(partial(self._tried, runs[i], route), sifts[i].shifts[some[:_MOST_TESTED]])
            trials += [(i, trial) for trial in islice(filter(None, tested), 1)]
        beams = iter(self._judge.verdicts([one for _, trial in trials for one in trial.asked]))
        found: list[list[ServiceMove]] = [[] for _ in runs]
        for i, trial in trials:
            if move := self._as_move(trial, list(islice(beams, len(trial.asked))), pairs[i][1]):
                found[i].append(move)
        return [sorted(moves, key=_rank) for moves in found]

    def _sifted(self, run: StraightRun, troubled: Sequence[int]) -> Shifts | None:
        if any(len(self._asked[key].crossed.met) > _MOST_CROSSINGS for key in troubled):
            self.cut_short.append(run.label)
            return None
        can_be_cut = self._loaded(run.beams) if self._is_stuck else {}
        steel = {
            key: self._steel(key, run, key in can_be_cut) for key in run.beams if self._asked[key].member.placement
        }
        units, around = self._asked[troubled[0]].member.units, self._crossings.surroundings
        return sifted(
            run, steel, [key for key in troubled if key in steel], self._is_stuck, around, self._reserved, units
        )

    def _loaded(self, keys: Sequence[int]) -> dict[int, Beam]:
        found = self._judge.loads.of(keys, set(keys))
        return {key: own.beam for key, own in found.items() if isinstance(own, LoadedBeam)}

    def _steel(self, key: int, run: StraightRun, can_be_cut: bool) -> Steel:
        """It may not use an opening that fails, unless it is in it already, nor one that is rejected."""
        (member, settings, crossed, _), beam = self._asked[key], self._now[key]
        assert member.placement
        met = [one.crossing for one in crossed.met if one.solid in run.numbers]
        unfit = {n for n, opening in enumerate((beam.as_modelled or beam).openings) if opening.status is Status.FAIL}
        unfit -= {crossing.opening for crossing in met if crossing.resolved}
        unfit |= {one.crossing.opening for one in crossed.met if (key, one.crossing.service) in self._rejected}
        services, usual = settings.services, settings.services.insulation_mm
        clearance = max(services.of_system(solid.system).clearance_mm for solid in run.solids)
        return Steel(
            member.placement,
            (member.length, member.width, member.depth),
            member.section,
            [opening for number, opening in enumerate(member.openings) if number not in unfit],
            insulation=max(usual if solid.insulation is None else solid.insulation for solid in run.solids),
            clearance=clearance,
            crossed=bool(met),
            can_be_cut=can_be_cut and not any((key, crossing.service) in self._rejected for crossing in met),
            flange_clearance=services.steel_clearance_mm,
            occupants=member.occupants,
            enough=min(services.least_clearance_mm, clearance) if is_made(member, settings) else clearance,
            lowest=math.inf if services.below_steel_mm is None else services.below_steel_mm,
        )

    def _new_openings(self, runs: list[StraightRun], sifts: dict[int, Shifts]) -> tuple[list[Beam], list[NewOpening]]:
        places: dict[int, int] = {}
        beams, needs = [], []
        for i, sift in sifts.items():
            for key, through, meets in zip(sift.beams, sift.throughs, sift.meets.T, strict=True):
                if through and len(rows := np.flatnonzero(meets == Meets.WEB)):
                    now, result = self._state[key], self._now[key].result
                    # The other holes are as they are to be cut.
                    beam = (
                        result.given if result and now.crossed.has_proposals else now.as_cut(self._loaded([key])[key])
                    )
                    if places.setdefault(key, len(beams)) == len(beams):
                        beams.append(beam)
                    opening, moved = self._hole_for(runs[i], key, through), sift.shifts[rows] @ through.rates
                    needs.append(NewOpening(i, places[key], beam.openings, opening, rows, moved))
        return beams, needs

    def _hole_for(self, run: StraightRun, key: int, through: Through) -> Opening:
        """The one that it is proposed now, if it has a new one to itself that does not fail. Otherwise the least."""
        asked = self._asked[key]
        (beam,) = self._judge.verdicts([asked])
        for number in own if len(own := needed_by(run, asked, beam)) == 1 else ():
            sharing = {
                met.solid for met, one in zip(asked.crossed.met, beam.crossings, strict=True) if one.opening == number
            }
            if (
                (checked := beam.openings[number]).status is not Status.FAIL
                and sharing <= run.numbers
                and not checked.existing
            ):
                return checked.opening
        return asked.as_new(smallest_round(through.needed, asked.settings.services.size_step_mm))

    def _tried(self, run: StraightRun, route: Route, shift: Array) -> _Trial | None:
        """The run is crossed with every beam afresh. None if that shows a crossing which the route does not allow."""
        trial = _Trial(run, route, (shift @ run.run.ways).round(3) + 0.0, [])
        for one in moved(self._crossings, self._state, run, trial.shift):
            crossed, key = one.crossed, one.member.id
            left = [crossed.met[i] for i in crossed.unresolved(run.numbers)]
            may_be_cut = route == "new" and all(met.needed is not None for met in left) and self._loaded([key])
            if (left and not may_be_cut) or crossed.is_unsure_of(run.numbers):
                return None
            trial.asked.append(one)
        return trial

    def holds(self, run: StraightRun, asked: Asked, beam: CheckedBeam, before: Asked) -> bool:
        """Whether the holes that a run needs in a beam can be made, and spoil none of those that it had `before`."""
        (was,) = self._judge.verdicts([before])
        needed = needed_by(run, asked, beam)
        fails = beam.status is Status.FAIL and was.status is not Status.FAIL
        sound = all(beam.openings[n].status in (Status.PASS, Status.REVIEW) for n in needed)
        is_stuck = not beam.stuck.isdisjoint(needed) or len(beam.stuck) > len(was.stuck)
        return sound and not fails and not (self.cautious and is_stuck)

    def _as_move(self, trial: _Trial, beams: Sequence[CheckedBeam], troubled: Sequence[int]) -> ServiceMove | None:
        """None if the full check finds that it would make a beam fail, or that a hole which it needs cannot be made."""
        run, pairs = trial.run, list(zip(trial.asked, beams, strict=True))
        new = [(beam, beam.openings[number]) for one, beam in pairs for number in needed_by(run, one, beam)]
        if (trial.route == "new") != bool(new) or not all(
            self.holds(run, *p, self._state[p[1].member.id]) for p in pairs
        ):
            return None
        first, (x, y, z) = run.solids[0], trial.shift.tolist()
        return ServiceMove(
            first.global_id,
            first.name,
            segments=run.segments,
            shift=(x, y, z),
            route=trial.route,
            resolves=tuple(self._asked[key].member.global_id for key in troubled),
            statuses={beam.global_id: beam.status for beam in beams},
            new_openings=tuple((beam.global_id, checked.opening) for beam, checked in new),
            sure=all(checked.status is Status.PASS for _, checked in new),
            title=run.title(beams[0].units),
            units=beams[0].units,
        )


def needed_by(run: StraightRun, asked: Asked, beam: CheckedBeam) -> list[int]:
    """The numbers of the openings that are proposed for a run."""
    numbers = dict.fromkeys(beam.crossings[i].opening for i in asked.crossed.unresolved(run.numbers))
    return [number for number in numbers if number is not None]


def lifted(crossings: Crossings, asked: Mapping[int, Asked], run: StraightRun) -> Iterator[Asked]:
    """Each beam that a run meets, as it would be without it."""
    for now in (asked[key] for key in crossings.beams_near(run.box[None])):
        if any(contact.solid in run.numbers for contact in now.crossed.contacts):
            yield now._replace(crossed=crossings.changed(now.member, now.crossed, run.numbers, ()))


def moved(crossings: Crossings, asked: Mapping[int, Asked], run: StraightRun, shift: Array) -> Iterator[Asked]:
    """Each beam that a run meets where it is in the model or after a shift, with the crossings that it then has."""
    # A length that is in two of the models is still one length. Two that only share a GlobalId are two.
    lengths = {(s.global_id, *s.corners.min(0).round(), *s.corners.max(0).round()): s for s in run.solids[::-1]}
    solids = [solid.shifted(shift) for solid in lengths.values()]
    for key in crossings.beams_near(np.array([run.box, run.box + np.tile(shift, 2)])):
        now = asked[key]
        crossed = crossings.changed(now.member, now.crossed, run.numbers, solids)
        before = crossings.by_member.get(key, now.crossed)
        if any(contact.solid in run.numbers for contact in crossed.contacts) or before.involves(run.numbers):
            yield now._replace(crossed=crossed)


def _rank(move: ServiceMove) -> tuple[bool, float]:
    """Openings that exist come first if they are near. Otherwise the least shift does."""
    distance = math.hypot(*move.shift)
    return not (move.route == "existing" and distance <= NEARBY), distance
