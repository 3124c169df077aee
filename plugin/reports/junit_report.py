"""The results as JUnit XML, with a case for each beam that has a result."""

from collections import Counter
from collections.abc import Iterable

from ...checks.model.status import Status
from ..run.results import CheckedBeam, Results
from . import accounts
from .run_facts import run_facts
from .xml_writing import Element, add, document, root

# JUnit has no word for "an engineer must look". Skipped is the one outcome that is neither a pass nor a failure.
_OUTCOMES = {Status.FAIL: "failure", Status.REVIEW: "skipped", Status.NOT_CHECKED: "skipped"}


def report(results: Results) -> bytes:
    keys = accounts.distinct(beam.global_id for beam in results.beams)
    cases = [(key, beam) for key, beam in zip(keys, results.beams, strict=True) if _has_case(beam)]
    counts = _counts(beam for _, beam in cases)
    suites = root("testsuites", name="beamvoid", **counts)
    suite = add(suites, "testsuite", name=results.name, **counts)
    properties = add(suite, "properties")
    for name, value in run_facts(results).items():
        add(properties, "property", name=name, value=value)
    for key, beam in cases:
        _case(suite, key, beam)
    if results.warnings:
        add(suite, "system-err", "\n".join(results.warnings))
    return document(suites)


def _has_case(beam: CheckedBeam) -> bool:
    return beam.status is not Status.NO_OPENINGS or bool(beam.crossings)


def _counts(beams: Iterable[CheckedBeam]) -> dict[str, int]:
    found = Counter(_OUTCOMES.get(beam.status) for beam in beams)
    return {"tests": found.total(), "failures": found["failure"], "errors": 0, "skipped": found["skipped"], "time": 0}


def _case(suite: Element, key: str, beam: CheckedBeam) -> None:
    # CI servers merge cases of one name, and many beams share theirs.
    name = f"{beam.label} [{key}]" if key else beam.label
    case = add(suite, "testcase", classname=beam.storey or "No storey", name=name, time=0)
    account = "\n".join([accounts.verdict(beam), *beam.reasons, *accounts.remedies(beam)])
    if outcome := _OUTCOMES.get(beam.status):
        add(case, outcome, account, message=" ".join([f"{beam.status}:", *beam.reasons[:1]]), type=beam.status)
    else:
        add(case, "system-out", account)
