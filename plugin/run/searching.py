"""Look for remedies for the openings that fail, and for the places where one more opening may go."""

from collections.abc import Sequence
from dataclasses import replace

from ...checks.model.beam import Beam
from ...checks.model.status import Status
from ...checks.search.remedies import find_remedies
from ...checks.search.zones import Request, permitted_zones
from .subjects import Subject, each_alone_if_need_be


def add_remedies(subjects: Sequence[Subject]) -> None:
    finals = [subject.final for subject in subjects if subject.settings.remedies.enabled]
    failing = [
        (final, final.result) for final in finals if final and final.result and final.result.status is Status.FAIL
    ]
    found = each_alone_if_need_be(find_remedies, [result for _, result in failing])
    for (variant, _), remedies in zip(failing, found, strict=True):
        if not isinstance(remedies, Exception):
            variant.remedies = remedies


def add_zones(subjects: Sequence[Subject]) -> None:
    """Zones are for one more opening, besides those that are modelled and proposed."""
    asked = [
        (s, Request(beam, size)) for s in subjects if s.zone_sizes and (beam := _as_cut(s)) for size in s.zone_sizes
    ]
    found = each_alone_if_need_be(permitted_zones, [request for _, request in asked])
    for (subject, _), zones in zip(asked, found, strict=True):
        if not isinstance(zones, Exception):
            subject.zones += (zones,)


def _as_cut(subject: Subject) -> Beam | None:
    if subject.final:
        return subject.final.beam
    beam = subject.case and subject.case.beam
    return beam and replace(beam, doubts=beam.doubts + subject.member.cautions)
