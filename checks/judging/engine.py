"""Run the rules on beams and give each its verdict."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..forces import codes
from ..forces.batch import Batch
from ..forces.combinations import combinations, is_loaded, uniform
from ..formulas.arrays import Mask, largest
from ..model.beam import Beam
from ..model.cause import Cause
from ..model.loads import LineLoad
from ..model.options import Options
from ..rules import Rules, by_beam
from . import wording
from .beam_result import BeamResult, Details
from .capacity import Capacities, as_solid, load_factors, under_uniform_load
from .envelope import envelope
from .ledger import Ledger
from .verdicts import Verdicts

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


def with_working(results: Sequence[BeamResult]) -> list[BeamResult]:
    """The same results, now with the working of each check."""
    again = check_beams([result.beam for result in results], working=True)
    return [
        replace(old, _details=old._details._replace(checks=new._details.checks))
        for old, new in zip(results, again, strict=True)
    ]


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


def loaded_batch(beams: Sequence[Beam]) -> tuple[list[Beam], Batch, Mask]:
    """The beams with any assumed loads filled in, their batch, and which have loads. The rest get a unit load."""
    beams = list(beams)
    if assumed := [i for i, beam in enumerate(beams) if beam.assume_utilisation and not is_loaded(beam)]:
        capacities = load_factors(under_uniform_load([beams[i] for i in assumed]), as_solid)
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
    capacities = Capacities(beams, batch, loaded, by_beam(rules.strength, count))
    owner, diagram = batch.cases.beam[cases], batch.cases.diagram[cases]
    shears = largest(diagrams.largest_shear[diagram], owner, count).tolist()
    moments = largest(np.maximum(diagrams.sagging, diagrams.hogging)[diagram], owner, count).tolist()
    bounds = np.searchsorted(owner, np.arange(count + 1)).tolist()
    verdicts, results = Verdicts(ledger, len(batch.holes), count), []
    for i, beam in enumerate(beams):
        doubts = [(d if isinstance(d, Cause) else codes.STATED_DOUBT(d)).among(beam.openings) for d in beam.doubts]
        forces, drawn = (shears[i], moments[i]), diagram[bounds[i] : bounds[i + 1]]
        if not loaded[i]:
            doubts.append(codes.NO_LOADS(wording.unloaded(beam, capacities.uniform[i], capacities.solid_shares[i])))
            forces, drawn = (None, None), drawn[:0]
        elif not capacities.stressed[i]:
            doubts.append(codes.ZERO_LOADS("Its loads are all zero, so its strength is untested."))
        on_request = Details(
            partial(ledger.of_beam, i), capacities, i, partial(envelope, diagrams, drawn, beam), wording.notes
        )
        whole, at_openings, exceeded = verdicts.of(i, beam, doubts)
        results.append(BeamResult(beam, *whole, at_openings, exceeded, *forces, on_request))
    return results
