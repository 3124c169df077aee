"""The lightest sections that pass, and the load that a beam carries at each span."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..forces.casting import wet_weight
from ..forces.factors import factors_of
from ..judging.beam_result import BeamResult
from ..judging.engine import check_beams
from ..model.beam import Beam
from ..model.loads import LineLoad
from .trying.trials import Trials

_AT_ONCE = 200
_HALVINGS = 13


def lightest(beams: Sequence[Beam], count: int = 10) -> list[tuple[int, BeamResult]]:
    """The lightest of the beams that are PASS, each with its place among them."""
    order = sorted(range(len(beams)), key=lambda i: (round(beams[i].mass, 6), beams[i].section.depth))
    passing: list[int] = []
    for start in range(0, len(order), _AT_ONCE):
        lot = order[start : start + _AT_ONCE]
        passing += [
            i
            for i, severity in zip(lot, Trials.of([beams[i] for i in lot], moving=False).severity, strict=True)
            if not severity
        ]
        if len(passing) >= count:
            break
    return list(zip(passing, check_beams([beams[i] for i in passing[:count]]), strict=False))


@dataclass(frozen=True, slots=True)
class SpanLoad:
    """Uniform imposed loads in N/mm: the greatest that exceeds no check, and the greatest that raises no caution."""

    span: float
    openings: int
    end_post: float
    load: float
    passing_load: float
    governing: str


def loads_by_span(beams: Sequence[Beam]) -> list[SpanLoad]:
    """Each beam's own loads are set aside. It carries its own weight, any slab, and a uniform imposed load."""
    if not beams:
        return []

    def loaded(imposed: np.ndarray) -> list[Beam]:
        return [
            replace(
                beam,
                doubts=(),
                readings=(),
                choices=(),
                loads=(LineLoad("G", sum(s.widths) * wet_weight(beam, s) if (s := beam.slab) else 0), LineLoad("Q", q)),
            )
            for beam, q in zip([*beams, *beams], imposed.tolist(), strict=True)
        ]

    # Both loads are found in one batch. More load never lowers a utilisation, so halving is sound.
    allowed = np.repeat([1, 0], len(beams))
    high = np.array(
        [result.udl_capacity / factors_of(result.beam.options).imposed for result in check_beams(beams)] * 2
    )
    low = 0 * high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        holds = Trials.of(loaded(middle)).severity <= allowed
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    just_over = check_beams(loaded(high)[: len(beams)])
    rows = []
    for beam, result, (load, passing) in zip(beams, just_over, low.reshape(2, -1).T.tolist(), strict=True):
        end_post = beam.openings[0].start if beam.openings else 0.0
        rows.append(SpanLoad(beam.length, len(beam.openings), end_post, load, passing, result.governing or ""))
    return rows
