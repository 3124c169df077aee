"""Run the rules on beams and give each its verdict."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from . import wording
from .batch import Batch
from .beam import Beam
from .capacity import as_solid, load_factors
from .columns import Array, Index, Mask, largest, worst_rows
from .combinations import Role, combinations, is_loaded, uniform
from .envelope import envelope
from .finding import Kind
from .ledger import Check, Ledger
from .loads import LineLoad
from .options import Options
from .results import BeamResult, OpeningResult
from .rules import Rules, by_beam
from .rules.research import critical_temperature
from .status import Status

# Openings to a batch: enough that numpy's overhead vanishes, and few enough that the columns stay in the cache.
_BATCH_OPENINGS = 6000


def check_beam(beam: Beam) -> BeamResult:
    """Check one beam, keeping the working of every check.

    >>> from beamvoid.checks import Beam, LineLoad, Opening, Section, check_beam
    >>> section = Section.symmetric(depth=457, width=190.4, web=9, flange=14.5, root_radius=10.2)
    >>> beam = Beam(10_000, section, "S355", (Opening.rectangle(2950, 500, 300),), (LineLoad("ULS", 16.47),))
    >>> result = check_beam(beam)
    >>> str(result.status), result.governing, round(result.check("vierendeel").resistance, 1)
    ('PASS', 'vierendeel', 40.5)
    """
    return check_beams([beam], working=True)[0]


def check_beams(
    beams: Sequence[Beam], working: bool = False, progress: Callable[[int, int], None] | None = None
) -> list[BeamResult]:
    """Check many beams at once, which is far quicker than one by one."""
    results: dict[int, BeamResult] = {}
    for places in batches(beams):
        results.update(zip(places, _check([beams[i] for i in places], working), strict=True))
        if progress:
            progress(len(results), len(beams))
    return [results[i] for i in range(len(beams))]


def batches(beams: Sequence[Beam], size: int = _BATCH_OPENINGS) -> Iterator[list[int]]:
    """The places of the beams, in lots that share their options."""
    lots: dict[Options, tuple[list[int], int]] = {}
    for i, beam in enumerate(beams):
        places, openings = lots.pop(beam.options, ([], 0))
        places.append(i)
        openings += (len(beam.openings) + 1) * len(beam.supports) // 2
        if openings >= size:
            yield places
        else:
            lots[beam.options] = places, openings
    yield from (places for places, _ in lots.values())


def _under_uniform_load(beams: Sequence[Beam]) -> Batch:
    return Batch.of(beams, [[uniform(beam, 1.0)] for beam in beams])


def loaded_batch(beams: Sequence[Beam]) -> tuple[list[Beam], Batch, Mask]:
    """The beams with any assumed loads filled in, their batch, and which have loads. The rest get a unit load."""
    beams = list(beams)
    if assumed := [i for i, beam in enumerate(beams) if beam.assume_utilisation and not is_loaded(beam)]:
        capacities = load_factors(_under_uniform_load([beams[i] for i in assumed]), as_solid)
        for i, capacity in zip(assumed, capacities.tolist(), strict=True):
            load = LineLoad("ULS", capacity * (beams[i].assume_utilisation or 0.0), origin="assumed")
            beams[i] = replace(beams[i], loads=(load,))
    loaded = [is_loaded(beam) for beam in beams]
    loadings = [combinations(beam) if yes else [uniform(beam, 1.0)] for beam, yes in zip(beams, loaded, strict=True)]
    return beams, Batch.of(beams, loadings), np.array(loaded)


def _check(given: Sequence[Beam], working: bool) -> list[BeamResult]:
    beams, batch, loaded = loaded_batch(given)
    count, cases, diagrams = len(beams), batch.design_cases, batch.diagrams
    rules = Rules(batch)
    ledger = Ledger(batch, rules.everything(), loaded, np.full(count, working))
    used = by_beam(rules.strength, count)
    del rules
    factors = load_factors(batch, known=used)
    capacities = _uniform_capacities(beams, batch, loaded, factors)
    shares = np.full(count, np.nan)
    if len(bare := np.flatnonzero(~loaded)):
        shares[bare] = capacities[bare] / load_factors(batch.take(bare), as_solid)
    owner, diagram = batch.cases.beam[cases], batch.cases.diagram[cases]
    shear = largest(diagrams.largest_shear[diagram], owner, count)
    moment = largest(np.maximum(diagrams.sagging, diagrams.hogging)[diagram], owner, count)
    figures = np.where(loaded, [factors, shear, moment], np.nan).tolist()
    columns = zip(*figures, capacities.tolist(), shares.tolist(), _temperatures(batch).tolist(), strict=True)

    verdicts = _Verdicts(ledger, len(batch.holes), count)
    bounds = np.searchsorted(owner, np.arange(count + 1)).tolist()
    results = []
    for i, (beam, (factor, v_max, m_max, capacity, share, temperature)) in enumerate(zip(beams, columns, strict=True)):
        doubts = list(beam.doubts)
        if not loaded[i]:
            doubts.append(wording.unloaded(capacity, share))
        elif math.isinf(factor):
            doubts.append("Its loads are all zero, so its strength is untested.")
        results.append(
            BeamResult(
                beam,
                *verdicts.of(i, beam, doubts),
                *map(_finite, (factor, v_max, m_max)),
                capacity,
                _finite(share),
                _finite(temperature),
                tuple(verdicts.exceeded.get(i, ())),
                partial(ledger.of_beam, i),
                partial(envelope, diagrams, diagram[bounds[i] : bounds[i + 1]][: None if loaded[i] else 0], beam),
                wording.notes,
            )
        )
    return results


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _uniform_capacities(beams: list[Beam], batch: Batch, loaded: Mask, factors: Array) -> Array:
    """Where the only design load is uniform already, the load factor gives it."""
    cases = batch.design_cases
    first = cases[np.searchsorted(batch.cases.beam[cases], np.arange(len(beams)))]
    intensity = batch.diagrams.load(batch.cases.diagram[first], batch.beams.length / 2)
    plain = np.array([all(map(_is_uniform, beam.loads)) for beam in beams]) | ~loaded
    plain &= (np.bincount(batch.cases.beam[cases]) == 1) & (intensity > 0) & np.isfinite(factors)
    capacities = np.where(plain, factors, 0.0) * intensity
    if len(others := np.flatnonzero(~plain)):
        found = load_factors(_under_uniform_load([beams[i] for i in others]))
        capacities[others] = np.nan_to_num(found, posinf=0.0)
    return capacities


def _is_uniform(load: object) -> bool:
    return isinstance(load, LineLoad) and load.start is None and load.end is None and load.end_value is None


def _temperatures(batch: Batch) -> Array:
    """From the load level in fire: the fire combination over the resistance when cold."""
    result = np.full(len(batch.beams), np.nan)
    if len(fire := batch.cases_for(Role.FIRE)):
        cases = replace(batch.cases.take(fire), role=np.full(len(fire), Role.STRENGTH))
        rows = np.unique(cases.beam)
        with np.errstate(divide="ignore"):
            result[rows] = critical_temperature(1 / load_factors(replace(batch, cases=cases).take(rows)))
    return result


class _Verdicts:
    """Statuses and reasons from a ledger. Only checks that are exceeded or that govern become objects."""

    def __init__(self, ledger: Ledger, holes: int, beams: int) -> None:
        entries = ledger.entries
        self.first_hole = ledger.first_hole
        using = np.flatnonzero(ledger.of_kind(Kind.STRENGTH, Kind.DEFLECTION))
        self.most_used = self._worst(ledger, using, entries.beam[using], beams)
        local = using[entries.first[using] >= 0]
        self.most_used_at = self._worst(
            ledger, np.tile(local, 2), np.append(entries.first[local], entries.last[local]), holes
        )
        over = np.flatnonzero((entries.ratio > 1) & ~ledger.of_kind(Kind.ADVICE))
        self.exceeded: dict[int, list[Check]] = {}
        for beam, check in zip(entries.beam[over].tolist(), ledger.checks(over), strict=True):
            self.exceeded.setdefault(beam, []).append(check)

    @staticmethod
    def _worst(ledger: Ledger, entries: Index, group: Index, count: int) -> list[Check | None]:
        rows = worst_rows(ledger.entries.ratio[entries], group)
        result: list[Check | None] = [None] * count
        for place, check in zip(group[rows].tolist(), ledger.checks(entries[rows]), strict=True):
            result[place] = check
        return result

    def of(
        self, i: int, beam: Beam, doubts: list[str]
    ) -> tuple[Status, float | None, str | None, tuple[str, ...], tuple[OpeningResult, ...]]:
        exceeded = self.exceeded.get(i, [])
        # A caution on the whole beam holds at each of its openings too.
        general = [check for check in exceeded if not check.openings and check.kind is Kind.CAUTION]
        near: dict[int, list[Check]] = {}
        for check in exceeded:
            for number in check.openings:
                near.setdefault(number, []).append(check)
        openings = []
        for number in range(len(beam.openings)):
            most_used = self.most_used_at[self.first_hole[i] + number]
            *verdict, reasons = _verdict(beam, most_used, near.get(number, []) + general, doubts)
            openings.append(OpeningResult(*verdict, reasons[0] if reasons else ""))  # pyright: ignore[reportArgumentType]
        return *_verdict(beam, self.most_used[i], exceeded, doubts), tuple(openings)


def _verdict(
    beam: Beam, most_used: Check | None, exceeded: list[Check], doubts: list[str]
) -> tuple[Status, float | None, str | None, tuple[str, ...]]:
    utilisation, governing = (most_used.utilisation, most_used.id) if most_used else (None, None)
    if not exceeded and not doubts:
        return Status.PASS, utilisation, governing, ()
    failed = [check for check in exceeded if check.kind is not Kind.CAUTION]
    if failed and (most_used is None or most_used.holds):
        governing = max(failed, key=lambda check: check.utilisation).id
    reasons = (*wording.exceeded(exceeded, beam), *doubts)
    return Status.FAIL if failed else Status.REVIEW, utilisation, governing, reasons
