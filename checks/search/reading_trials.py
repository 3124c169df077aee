"""Try openings in single readings of beams, many thousands at a time, through the same rules as the check itself."""

from dataclasses import dataclass, replace

import numpy as np

from ..forces.batch import Batch, Holes
from ..formulas.arrays import Array, Arrays, Index, Mask, join, largest
from ..formulas.finding import Finding, Kind
from ..judging.ledger import counts
from ..model.status import Status
from ..rules import book_of, by_hole, rules_of

_ROWS_AT_ONCE = 12_000
STATUSES = (Status.PASS, Status.REVIEW, Status.FAIL)


@dataclass(frozen=True)
class Outcomes(Arrays):
    """For each trial: whether it is acceptable, and the place in `STATUSES` of the beam with it."""

    accepted: Mask
    severity: Index

    def status(self, row: int) -> Status:
        return STATUSES[self.severity[row]]


class ReadingTrials:
    """Beams that share their options, ready to take trial openings.

    A trial is a row of `Holes`, with the row of the opening that it replaces, or -1. Doubts are left out. It is
    accepted if no check or caution is exceeded at it, no check of the whole beam is, and no other opening is made
    worse past its limit.
    """

    def __init__(self, batch: Batch, loaded: Mask, cautious: bool = True) -> None:
        """Unless it is `cautious`, cautions are left out too."""
        self.batch, self.loaded, self.cautious = batch, loaded, cautious
        self.before, self.overall, self.severity = self._ratios(batch, loaded)

    def _counted(self, findings: list[Finding], loaded: Mask) -> list[Finding]:
        left_out = (Kind.ADVICE,) if self.cautious else (Kind.ADVICE, Kind.CAUTION)
        findings = [finding for finding in findings if finding.rule.kind not in left_out and not finding.is_idle]
        return findings if loaded.all() else [replace(f, applies=counts(f, loaded)) for f in findings]

    def _ratios(self, batch: Batch, loaded: Mask) -> tuple[Array, Array, Index]:
        """The worst ratio at each opening, that of each beam's own checks, and each beam's severity."""
        findings = self._counted(rules_of(batch).everything(), loaded)
        overall, severity = np.zeros(len(loaded)), np.zeros(len(loaded), dtype=np.intp)
        for finding in findings:
            caution, rows = finding.rule.kind is Kind.CAUTION, finding.rows
            np.maximum.at(severity, rows.beam[finding.ratio > 1], 1 if caution else 2)
            if not caution and len(rows.first) and rows.first[0] < 0:
                np.maximum.at(overall, rows.beam, finding.ratio)
        return by_hole(findings, len(batch.holes)), overall, severity

    def judge(self, trials: Holes, replaced: Index) -> Outcomes:
        accepted, severity = np.zeros(len(trials), dtype=bool), np.full(len(trials), 2)
        hopeful = self.promising(trials, replaced)
        for rows in self._lots(
            trials.beam, hopeful, np.bincount(self.batch.holes.beam, minlength=len(self.loaded)) + 1
        ):
            accepted[rows], severity[rows] = self._in_full(trials.take(rows), replaced[rows])
        return Outcomes(accepted, severity)

    def promising(self, trials: Holes, replaced: Index) -> Index:
        """The trials that fit between their neighbours and meet the quick rules."""
        fits = np.flatnonzero(self._fit(trials, replaced))
        kept = []
        for rows in self._lots(trials.beam, fits, np.ones(len(self.loaded), dtype=np.intp)):
            beam = trials.beam[rows]
            alone = self.batch.take(beam, replace(trials.take(rows), beam=np.arange(len(rows))))
            kept.append(
                rows[by_hole(self._counted(book_of(alone.options).screen(alone), self.loaded[beam]), len(rows)) <= 1]
            )
        return np.concatenate([fits[:0], *kept])

    def _lots(self, beam: Index, rows: Index, openings: Index) -> list[Index]:
        cases = np.bincount(self.batch.cases.beam[self.batch.opening_cases])
        work = np.cumsum((openings * cases)[beam[rows]]) // _ROWS_AT_ONCE
        return np.split(rows, np.flatnonzero(np.diff(work)) + 1) if len(rows) else []

    def _fit(self, trials: Holes, replaced: Index) -> Mask:
        """Whether each leaves at least the narrowest post that any limit allows."""
        holes, beams = self.batch.holes, self.batch.beams
        post = _least_post(trials)
        fits = (trials.start - post >= beams.web_start[trials.beam]) & (trials.end + post <= beams.web_end[trials.beam])
        # Its neighbours are the nearest on each side, other than the one that it replaces.
        after = np.searchsorted(holes.beam + 1j * holes.x, trials.beam + 1j * trials.x)
        for other in (after - 1 - (after - 1 == replaced), after + (after == replaced)) if len(holes) else ():
            near = holes.take(np.clip(other, 0, len(holes) - 1))
            is_there = (other >= 0) & (other < len(holes)) & (near.beam == trials.beam)
            gap = np.abs(near.x - trials.x) - (near.length + trials.length) / 2
            fits &= ~is_there | (gap >= np.maximum(post, _least_post(near)))
        return fits

    def _in_full(self, trials: Holes, replaced: Index) -> tuple[Mask, Index]:
        count, holes = len(trials), self.batch.holes
        trial, other = join(trials.beam, holes.beam)
        trial, other = trial[other != replaced[trial]], other[other != replaced[trial]]
        every = Holes.joined([replace(trials, beam=np.arange(count)), replace(holes.take(other), beam=trial)])
        order = np.lexsort((every.x, every.beam))
        allowed = np.append(np.ones(count), np.maximum(self.before[other] * (1 + 1e-9), 1.0))[order]
        every = every.take(order)
        at_holes, overall, severity = self._ratios(self.batch.take(trials.beam, every), self.loaded[trials.beam])
        accepted = (largest(at_holes / allowed, every.beam, count) <= 1) & (overall <= 1)
        return accepted, severity


def _least_post(holes: Holes) -> Array:
    return np.where(holes.square, 0.5 * holes.length, 0.1 * holes.height) - 0.5
