"""The stage that makes one plan for the floor: which runs stay and get holes, and where the others go.

The runs that cannot stay are lifted out. Each is then offered its best place among the rest, and those offers that
hold together are kept. The others are tried again, with the kept ones in place.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...checks.framing.nearby import CrowdedError
from ...checks.model.status import Status
from ...checks.services.moves import ServiceMove
from ...checks.services.shifts import Reserved
from ...checks.services.trouble import StraightRun
from ..results.beams import CheckedBeam
from ..results.floor_plan import FloorPlan, Stranded
from ..results.penetrations import Penetration
from .checking import Asked, Judge
from .crossing.crossings import Crossings
from .moves import MoveSearch, Offer, lifted, moved, needed_by, reserved_by

_MOST_ROUNDS = 4
Pair = tuple[int, str]  # The id of a member, and the GlobalId of a service that crosses it.


class Planner:
    """`asked` has every member by its id. The plan is for the sake of those that are `wanted`.

    No run is moved from holes that are approved, and none stays in one that is rejected.
    """

    def __init__(
        self,
        crossings: Crossings,
        asked: Mapping[int, Asked],
        judge: Judge,
        wanted: Collection[int],
        penetrations: Sequence[Penetration],
        progress: Callable[[], None],
    ) -> None:
        self._crossings, self._asked, self._judge = crossings, asked, judge
        self._wanted, self._progress = wanted, progress
        self._approved = _pairs(one for one in penetrations if one.is_approved)
        self._rejected = _pairs(one for one in penetrations if one.state == "rejected" and not one.is_declined)

    def plan(self) -> FloorPlan:
        try:
            runs = self._crossings.runs_in_trouble({service for _, service in self._rejected})
        except CrowdedError:
            return FloorPlan(cut_short=("the services, as too many lie in one place",))
        state = dict(self._asked)
        must, should = self._lift(runs, state)
        search = MoveSearch(self._crossings, self._asked, self._judge, self._rejected)
        stuck = [run for run in (*must, *should) if run.can_move and self._may_search(run)]
        # A run that could be cut for goes into holes that exist, if they are near.
        near = [run for run in _except(runs, (*must, *should)) if run.can_move and self._may_use_holes(run)]
        kept = self._placed(search, stuck, state, [], is_stuck=True)
        # Amber is better than red.
        left = _except(stuck, (*should, *(offer.run for offer in kept)))
        search.cautious = False
        kept += self._placed(search, left, state, kept, is_stuck=True)
        search.cautious = True
        self._put_back(_except(should, (offer.run for offer in kept)), state)
        kept += self._placed(search, near, state, kept, is_stuck=False)
        after = self._verdicts(state, [key for key, one in state.items() if one is not self._asked[key]])
        stranded, reserved = _except(must, (offer.run for offer in kept)), reserved_by(kept)
        # A move promises only what the moves bring about, so those that have none are put back.
        self._put_back(stranded, state)
        moves = tuple(self._with_alternatives(offer, reserved, state, search) for offer in kept)
        return FloorPlan(moves, tuple(map(self._stranded, stranded)), tuple(dict.fromkeys(search.cut_short)), after)

    def _put_back(self, runs: Iterable[StraightRun], state: dict[int, Asked]) -> None:
        for run in runs:
            state |= {one.member.id: one for one in moved(self._crossings, state, run, np.zeros(3))}

    def _verdicts(self, state: Mapping[int, Asked], keys: Iterable[int]) -> dict[int, CheckedBeam]:
        self._progress()
        keys = sorted(set(keys))
        return dict(zip(keys, self._judge.verdicts([state[key] for key in keys]), strict=True))

    def _troubled(self, run: StraightRun) -> list[int]:
        """The beams at which it has a problem that nobody has answered for."""
        return [
            key
            for key in run.beams
            if key in self._wanted
            for met in self._asked[key].crossed.met
            if met.solid in run.numbers and (pair := (key, met.crossing.service))
            if pair in self._rejected or not (met.crossing.resolved or pair in self._approved)
        ]

    def _may_search(self, run: StraightRun) -> bool:
        return all(self._asked[key].settings.remedies.enabled for key in self._troubled(run))

    def _may_use_holes(self, run: StraightRun) -> bool:
        troubled = self._troubled(run)
        is_agreed = any((key, segment) in self._approved for key in run.beams for segment in run.segments)
        return (
            bool(troubled)
            and not is_agreed
            and self._may_search(run)
            and all(self._asked[key].member.openings for key in troubled)
        )

    def _lift(
        self, runs: Sequence[StraightRun], state: dict[int, Asked]
    ) -> tuple[list[StraightRun], list[StraightRun]]:
        """Take from the `state` the runs that must move, and those that should if they can. Returns both.

        Where several need one hole that cannot be made, the smallest goes first, and the rest may then stay.
        """
        must, should, left = [], [], [run for run in runs if self._troubled(run)]
        for _ in range(_MOST_ROUNDS):
            beams = self._verdicts(state, (key for run in left for key in self._troubled(run)))
            faults = [list(self._faults(run, state, beams)) for run in left]
            going, relieved = set(), set()
            for i in sorted(range(len(left)), key=lambda i: left[i].bulk):
                if holes := {hole for hole, _ in faults[i]} - relieved:
                    going.add(i)
                    relieved |= {hole for hole in holes if hole[1] is not None}
                    (must if any(is_failure for _, is_failure in faults[i]) else should).append(left[i])
                    state |= {one.member.id: one for one in lifted(self._crossings, state, left[i])}
            left = [run for i, run in enumerate(left) if i not in going]
            if not going:
                break
        return must, should

    def _faults(
        self, run: StraightRun, state: Mapping[int, Asked], beams: Mapping[int, CheckedBeam]
    ) -> Iterator[tuple[tuple[int, int | None], bool]]:
        """Each beam and opening at which cutting and welding will not do, and whether that is a failure."""
        for key in set(self._troubled(run)):
            beam = beams[key]
            for met, crossing in zip(state[key].crossed.met, beam.crossings, strict=True):
                pair = key, crossing.service
                if met.solid not in run.numbers or pair in self._approved:
                    continue
                if pair in self._rejected or crossing.outcome.is_blocked:
                    yield (key, None), pair in self._rejected or crossing.outcome.is_clash
                elif not crossing.resolved and crossing.opening is None:
                    yield (key, None), False
                elif not crossing.resolved and crossing.opening in beam.stuck:
                    yield (key, crossing.opening), beam.status is Status.FAIL and _fails_at(beam, crossing.opening)

    def _placed(
        self,
        search: MoveSearch,
        runs: Sequence[StraightRun],
        state: dict[int, Asked],
        made: Sequence[Offer],
        is_stuck: bool,
    ) -> list[Offer]:
        """The offers that are kept, which are also put into the `state`. Those that cross most beams choose first."""
        kept: list[Offer] = []
        waiting = sorted(runs, key=lambda run: -len(self._troubled(run)))
        for _ in range(_MOST_ROUNDS):
            self._progress()
            troubled = [sorted(set(self._troubled(run))) for run in waiting]
            offers, reserved, apart = search.offers(waiting, troubled, state, [*made, *kept], is_stuck), Reserved(), []
            for offer in offers:
                if not reserved.blocks(offer.run, offer.move.shift):
                    reserved.add(offer.run, offer.move.shift)
                    apart.append(offer)
            kept += self._together(apart, state, search)
            waiting = _except([offer.run for offer in offers], (offer.run for offer in kept))
            if not waiting:
                break
        search.cut_short += [run.label for run in waiting]
        return kept

    def _together(self, offers: list[Offer], state: dict[int, Asked], search: MoveSearch) -> list[Offer]:
        """Those that hold together, which are put into the `state`. Of some that spoil a beam, the first stays."""
        while True:
            trial = dict(state)
            for offer in offers:
                trial |= {o.member.id: o for o in moved(self._crossings, trial, offer.run, np.array(offer.move.shift))}
            cutting: dict[int, list[StraightRun]] = defaultdict(list)
            for run in (offer.run for offer in offers):
                for key in (key for key in run.beams if trial[key].crossed.unresolved(run.numbers)):
                    cutting[key].append(run)
            later = {
                run
                for key, beam in self._verdicts(trial, (key for key, runs in cutting.items() if runs[1:])).items()
                if not all(search.holds(run, trial[key], beam, state[key]) for run in cutting[key])
                for run in cutting[key][1:]
            }
            if not later:
                state |= trial
                return offers
            offers = [offer for offer in offers if offer.run not in later]

    def _stranded(self, run: StraightRun) -> Stranded:
        return Stranded(run.title(self._asked[run.beams[0]].member.units), run.segments)

    def _with_alternatives(
        self, offer: Offer, reserved: Reserved, state: Mapping[int, Asked], search: MoveSearch
    ) -> ServiceMove:
        """Each alternative can take its place in the plan."""
        run, alternatives = offer.run, []
        for move in offer.move.alternatives:
            if reserved.blocks(run, move.shift):
                continue
            trial = {one.member.id: one for one in moved(self._crossings, state, run, np.array(move.shift))}
            if all(search.holds(run, trial[k], beam, state[k]) for k, beam in self._verdicts(trial, trial).items()):
                alternatives.append(self._as_made(run, move, {key: state[key] for key in run.beams} | trial))
        return replace(self._as_made(run, offer.move, state), alternatives=tuple(alternatives))

    def _as_made(self, run: StraightRun, move: ServiceMove, state: Mapping[int, Asked]) -> ServiceMove:
        """With the statuses and the new openings that follow once the whole plan is carried out."""
        beams = self._verdicts(state, (key for key in run.beams if state[key].member.global_id in move.statuses))
        new = [(beam, beam.openings[n]) for key, beam in beams.items() for n in needed_by(run, state[key], beam)]
        return replace(
            move,
            statuses={beam.global_id: beam.status for beam in beams.values()},
            new_openings=tuple((beam.global_id, checked.opening) for beam, checked in new),
            sure=all(checked.status is Status.PASS for _, checked in new),
        )


def _except(runs: Sequence[StraightRun], others: Iterable[StraightRun]) -> list[StraightRun]:
    left_out = set(others)
    return [run for run in runs if run not in left_out]


def _pairs(penetrations: Iterable[Penetration]) -> set[Pair]:
    return {(one.beam.member.id, service) for one in penetrations for service in one.services}


def _fails_at(beam: CheckedBeam, number: int | None) -> bool:
    """At that opening, or as a whole."""
    return any(cause.status is Status.FAIL and cause.opening in (number, None) for cause in beam.causes) or (
        number is not None and beam.openings[number].status is Status.FAIL
    )
