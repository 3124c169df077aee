"""Check each beam as it is modelled, if it has openings, and again with its proposals, if it has any."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ...checks.judging.engine import check_beams
from ...checks.model.beam import Beam
from ..inputs.settings.reading import BeamSettings
from . import codes
from .crossings import Crossed
from .subjects import Subject, Variant, each_alone_if_need_be


def check(subjects: Sequence[Subject], progress: Callable[[int, int], None]) -> None:
    variants = [variant for subject in subjects for variant in _set_up(subject)]
    results = each_alone_if_need_be(partial(check_beams, progress=progress), [variant.beam for variant in variants])
    for variant, result in zip(variants, results, strict=True):
        if isinstance(result, Exception):
            variant.failure = codes.CANNOT_BE_SET_UP(f"The rules could not be applied to it: {result}.")
        else:
            variant.result = result


def _set_up(subject: Subject) -> list[Variant]:
    case, member = subject.case, subject.member
    if case and member.openings:
        subject.modelled = Variant(case.beam)
    if case and subject.crossed and subject.has_proposals:
        beam = _with_proposals(case.beam, subject.crossed, subject.settings)
        subject.proposed = Variant(replace(beam, doubts=(*beam.doubts, *member.cautions)))
    return [variant for variant in (subject.modelled, subject.proposed) if variant]


def _with_proposals(beam: Beam, crossed: Crossed, settings: BeamSettings) -> Beam:
    """Existing openings keep their stiffeners. A proposal has none, unless the settings stiffen every opening."""
    general = [entry for entry in settings.stiffeners if entry.openings is None]
    for_new = settings.model_copy(update={"stiffeners": tuple(general)})
    openings = [
        for_new.stiffen([item.opening])[0] if item.proposed else beam.openings[item.existing[0]]
        for item in crossed.openings
    ]
    return replace(beam, openings=tuple(openings))
