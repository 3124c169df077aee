"""The part of the Python API that keeps the register: numbers, revisions, approvals and rejections."""

import datetime
import os
import zipfile
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from ..checks.model.errors import InputError
from .editing import edited_toml
from .file_names import REGISTER_NAME
from .inputs.register import Verdict, read_register
from .job.approving import Ruling, fault_of, numbers_in, recorded
from .job.bcf_rulings import read_bcf_rulings
from .job.deciding import stated
from .job.workbook_rulings import read_workbook_rulings
from .outputs import by_default, check_targets, spare
from .project.inputs import PathName, Source
from .project.project import Project, several
from .reports.register_text import HEAD, add_decisions, record
from .results.penetrations import Penetration
from .results.results import Results

Numbers = str | int | Iterable[str | int]
_READERS = {".bcf": read_bcf_rulings, ".bcfzip": read_bcf_rulings}
_READERS |= dict.fromkeys((".xlsx", ".xlsm", ".csv"), read_workbook_rulings)


class Registered(NamedTuple):
    """What one change to the register did."""

    results: Results  # With the decisions that were recorded, and with the changes since the revision before.
    revision: str | None
    decided: tuple[Penetration, ...] = ()
    refused: tuple[str, ...] = ()  # Why each of the other decisions was not recorded.


def register_model(
    model: Source,
    *,
    revision: str | None = None,
    read: PathName | Iterable[PathName] | None = None,
    date: datetime.date | None = None,
    **inputs: Any,
) -> Registered:
    """Start or update the register: number what is new, and record where each penetration now is.

    `revision` names this issue of it, and defaults to the next number. `read` gives files in which decisions have
    come back. `inputs` are those of `check_model`.
    """
    rulings = returned_rulings(map(Path, several(read)))
    project, path = opened(model, inputs)
    return entered(project, path, rulings, revision=stated(revision, "a revision") if revision else "", date=date)


def returned_rulings(files: Iterable[Path]) -> list[Ruling]:
    """Where the files disagree, the last has its way."""
    rulings = [ruling for file in files for ruling in _rulings_in(file)]
    latest = {ruling.number: ruling for ruling in rulings if not ruling.fault}
    return [ruling for ruling in rulings if ruling.fault or ruling is latest[ruling.number]]


def _rulings_in(file: Path) -> list[Ruling]:
    if (reader := _READERS.get(file.suffix.lower())) is None:
        raise InputError(f"{file}: decisions are read only from files that end in {' or '.join(_READERS)}.")
    return reader(file)


def approve_penetrations(
    model: Source,
    numbers: Numbers,
    *,
    by: str,
    reason: str = "",
    allow_fail: bool = False,
    date: datetime.date | None = None,
    **inputs: Any,
) -> list[Penetration]:
    """Record that some penetrations, such as "P3" or "P5-P9", may be cut as they stand. All are recorded, or none."""
    return _decide(model, numbers, "approved", by, reason, allow_fail, date, inputs)


def reject_penetrations(
    model: Source, numbers: Numbers, *, by: str, reason: str, date: datetime.date | None = None, **inputs: Any
) -> list[Penetration]:
    """Record that some penetrations must not be cut. All are recorded, or none."""
    return _decide(model, numbers, "rejected", by, stated(reason, "a reason"), False, date, inputs)


def _decide(
    model: Source,
    numbers: Numbers,
    decision: Verdict,
    by: str,
    reason: str,
    allow_fail: bool,
    date: datetime.date | None,
    inputs: dict[str, Any],
) -> list[Penetration]:
    by, reason = stated(by, "a name"), reason.strip() and stated(reason, "a reason")
    wanted = numbers_in([numbers] if isinstance(numbers, str | int) else numbers)
    if not wanted:
        raise InputError("Give the number of a penetration, such as P12.")
    rulings, shell = [Ruling(number, decision, by, reason) for number in wanted], several(inputs.pop("shell", ()))
    project, path = opened(model, inputs)
    return list(entered(project, path, rulings, allow_fail=allow_fail, date=date, shell=shell).decided)


def opened(model: Source, inputs: dict[str, Any]) -> tuple[Project, Path]:
    """The project, and the path of its register, which need not exist yet."""
    given: PathName | None = inputs.pop("register", None)
    if given is None:
        if not isinstance(model, str | os.PathLike):
            raise TypeError("an open model has no folder, so give the path of its register")
        given = by_default(Path(model).parent / REGISTER_NAME)
    check_targets([path := Path(given)])
    return Project(model, register=path if path.exists() else None, **inputs), path


def entered(
    project: Project,
    path: Path,
    rulings: Sequence[Ruling] = (),
    *,
    revision: str | None = None,
    allow_fail: bool = False,
    date: datetime.date | None = None,
    shell: Sequence[str] = (),
) -> Registered:
    """Write the rulings, and any `revision`, which if it is blank is the next number.

    A ruling that cannot be recorded stops them all, unless it came back on paper: such a one is refused alone.
    """
    spare((files for role, files in project.state.inputs.files.items() if role != "register"), [path])
    day, numbers = date or datetime.date.today(), {ruling.number for ruling in rulings}
    # The long work is done before others are made to wait.
    seen = {one.number: one for one in project.results(shell=shell).penetrations}
    # What is recorded must be the worst of all readings.
    full = {seen[number].beam.global_id for number in numbers & seen.keys()}
    project.results(shell=shell, every_reading=full)
    with edited_toml(path, HEAD) as document:
        project.use_register(path)
        results = project.results(shell=shell, every_reading=full)
        now, refused, decisions = {one.number: one for one in results.penetrations}, [], []
        for ruling in rulings:
            one, was = now.get(ruling.number), seen.get(ruling.number)
            fault = fault_of(ruling, was, allow_fail) or fault_of(ruling._replace(stamp=None), one, allow_fail)
            if not fault and one and was and (one.beam.member.id, one.x) != (was.beam.member.id, was.x):
                fault = f"Someone else has just given {one.id} to another penetration. Check the model again."
            if fault and ruling.stamp is None:
                raise InputError(fault)
            if fault:
                refused.append(f"{ruling.source}: {fault}")
            elif one and not _is_recorded(ruling, one):
                decisions.append(recorded(ruling, one, project.state.evidence, day))
        results = project.results(shell=shell, also=decisions) if decisions else results
        if any(one.name == revision for one in results.revisions[:-1]):
            raise InputError(f"{path}: revision {revision} has been superseded. Give the new one another name.")
        if not (revision or (revision is None and results.revisions)):
            revision = _next_revision(results)
        record(document, results, revision, day)
        add_decisions(document, decisions)
    project.use_register(path)
    done = {ruling.number for ruling in rulings if ruling.stamp is None} | {one.number for one in decisions}
    return Registered(results, revision, tuple(p for p in results.penetrations if p.number in done), tuple(refused))


def spare_rulings(results: Results, path: Path, kind: str) -> None:
    """Refuse to write a workbook or BCF over a file that is none of ours, or holds decisions that would be lost."""
    if not zipfile.is_zipfile(path):
        return
    try:
        rulings = _READERS[f".{kind}"](path)
    except InputError as error:
        raise InputError(f"{error} It is not written over: delete it, or choose another name.") from None
    now = {one.number: one for one in results.penetrations}
    earlier = (one for file in results._files.get("register", ()) for one in read_register(file).decisions)
    known = {(one.number, one.decision, one.by) for one in earlier} if rulings else set()
    for ruling in rulings:
        one = now.get(ruling.number)
        if one and not (ruling[:3] in known or fault_of(ruling, one, allow_fail=False) or _is_recorded(ruling, one)):
            raise InputError(
                f"{path}: it has a decision on {one.id} that is not in the register, so it is not written over. "
                "Record it with register --read, or choose another name."
            )


def _is_recorded(ruling: Ruling, one: Penetration) -> bool:
    """A paper that is read twice adds nothing."""
    last = one.decision
    is_same = last is not None and not last.lapsed and (last.kind == "rejection") == (ruling.decision == "rejected")
    return ruling.stamp is not None and is_same


def _next_revision(results: Results) -> str:
    """The last again, if nothing has changed since."""
    is_same = not results.gone and all(one.change == "same" and not one.details for one in results.penetrations)
    names = [one.name for one in results.revisions]
    return names[-1] if names and is_same else next(n for n in map(str, count(len(names) + 1)) if n not in names)
