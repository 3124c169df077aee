"""A beam that fails as bare steel, under a concrete slab that it may act with.

One that holds as bare steel needs no slab, so the composite reading is checked only where it could lift a failure.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..model.beam import Beam
from ..model.cause import Answer, Choice, Question
from ..model.status import Status
from . import codes
from .beam_result import BeamResult
from .one_reading import check_readings
from .readings import over_all

IS_IT_COMPOSITE = Question(
    codes.FLOOR_ACTION,
    "It is not stated whether it is composite.",
    (
        Answer("it is bare steel", (("slab.enabled", False),)),
        Answer("it is composite", tuple((f"slab.{key}_mm", None) for key in ("depth", "deck_height", "stud_spacing"))),
    ),
    ask="Are the floors composite?",
    everywhere=True,
)
BARE, COMPOSITE = (Choice(IS_IT_COMPOSITE, answer.text) for answer in IS_IT_COMPOSITE.answers)


def saved_by_a_slab(results: Mapping[int, BeamResult], readings: Mapping[int, Sequence[Beam]]) -> dict[int, BeamResult]:
    """New results for the failures that the slab would lift in any of their `readings`. Those need review."""
    slabs = {
        i: given.possible_slab
        for i in readings
        if (given := results[i].given).slab_drawn and given.possible_slab and results[i].status is Status.FAIL
    }
    holding: dict[int, BeamResult] = {}
    # The last reading is the lightest, and so the likeliest to hold.
    for some in (slice(-1, None), slice(-1)):
        trials = [(i, replace(one, slab=slabs[i])) for i in slabs if i not in holding for one in readings[i][some]]
        for (i, _), result in zip(trials, check_readings([one for _, one in trials]) if trials else (), strict=True):
            if result.status is not Status.FAIL:
                holding[i] = result
    return {i: _both_ways(results[i], composite) for i, composite in holding.items()}


def _both_ways(bare: BeamResult, composite: BeamResult) -> BeamResult:
    each = [
        replace(result, beam=replace(result.beam, choices=(*bare.beam.choices, choice)))
        for result, choice in ((bare, BARE), (composite, COMPOSITE))
    ]
    return over_all(bare.given, each)
