"""Flats on steel that stands already: whether they can be welded on, and in what order the work must go."""

from collections.abc import Iterator
from dataclasses import replace

from ...judging import codes
from ...judging.beam_result import BeamResult
from ...judging.engine import check_beams
from ...judging.wording import percent
from ...model.beam import Beam
from ...model.cause import Answer, Cause, Question
from .remedies import is_to_blame

WELDABLE = Question(
    codes.WELDABILITY,
    "It is not stated whether its steel can be welded.",
    (Answer("it can", (("steel.weldable", True),)), Answer("it cannot", (("steel.weldable", False),))),
    ask="Can the old or existing steel be welded?",
)


def welding_doubts(weldable: bool | None) -> tuple[Cause, ...]:
    """For a beam that counts on flats. One that is drawn may be no more than proposed."""
    if weldable is None:
        return (WELDABLE.cause("It counts on flats that are welded to it."),)
    return () if weldable else (codes.UNWELDABLE("It counts on flats, but its steel is stated not to be weldable."),)


def site_remarks(result: BeamResult) -> Iterator[Cause]:
    beam = result.given
    if beam.weldable is None and any(map(is_to_blame, result.openings)):
        told = "No flats are offered until steel.weldable says that its steel can be welded."
        yield codes.NO_FLATS_OFFERED(told, question=WELDABLE)
    if told := order_of_work(beam):
        yield codes.ORDER_OF_WORK(told)


def order_of_work(beam: Beam) -> str:
    """A beam that stands carries its loads between cutting and welding. They are taken in full, and no flat counts."""
    if not (beam.existing and any(opening.stiffener for opening in beam.openings)):
        return ""
    (cut,) = check_beams([replace(beam, openings=tuple(replace(o, stiffener=None) for o in beam.openings))])
    if cut.utilisation is not None and not cut.exceeded:
        return f"Cut and not yet stiffened, it holds, at {percent(cut.utilisation)}."
    state = f"is at {percent(cut.utilisation)}" if cut.utilisation and cut.utilisation > 1 else "is not shown to hold"
    return (
        f"Weld the flats before cutting, or prop the beam: cut and not yet stiffened, it {state}. If it is cut "
        "already, prop it. Welding under load is not checked."
    )
