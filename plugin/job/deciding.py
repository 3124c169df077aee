"""Acceptances: laying those of the decisions file on the beams of a run, and making new ones."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeVar

import numpy as np

from ...checks.formulas.arrays import Array
from ...checks.model.cause import Cause
from ...checks.model.errors import InputError
from ...checks.model.status import Status
from ...checks.model.words import listed
from ...ifc_mapping.beams.member import Member
from ..inputs.decisions import Decision, Decisions, State
from ..results.acceptance import Acceptance, Kind
from ..results.beams import CheckedBeam
from ..results.picking import picked
from ..results.results import Results
from .beam_state import Evidence, ends_of, state_of
from .lapsing import worsenings
from .same_beams import SAME_PLACE, gaps

Made = TypeVar("Made", bound=Decision)
_MOST_CHANGES, _LONGEST_TEXT = 5, 2000


def with_acceptances(
    results: Results, latest: Mapping[int, Decision], astray: Sequence[str], known: Evidence
) -> Results:
    """`latest` and `astray` are from `accepted_members`. An entry for a beam that now passes has nothing to say."""
    if not (latest or astray):
        return results
    beams = tuple(
        replace(beam, accepted=_acceptance(latest[beam.member.id], beam, known))
        if beam.leading_cause and beam.member.id in latest
        else beam
        for beam in results.beams
    )
    warnings = [f"{beam.label}: {beam.accepted}" for beam in beams if beam.accepted and beam.accepted.lapsed]
    return replace(results, beams=beams, warnings=(*results.warnings, *warnings, *astray))


def _acceptance(entry: Decision, beam: CheckedBeam, known: Evidence) -> Acceptance:
    return acceptance_of(entry, state_of(beam, known), beam.causes, "acceptance")


def acceptance_of(entry: Decision, now: State, causes: Sequence[Cause], kind: Kind) -> Acceptance:
    return Acceptance(entry.by, entry.date, entry.reason, worsenings(entry.state, now, causes)[:_MOST_CHANGES], kind)


def accepted_members(decisions: Decisions | None, known: Evidence) -> tuple[dict[int, Decision], list[str]]:
    """The last entry for each member, by its id, and a warning of the entries that are for none."""
    if decisions is None:
        return {}, []
    found, astray = by_member(decisions.entries, known)
    latest, names = {key: own[-1] for key, own in found.items()}, list(dict.fromkeys(one.beam for one in astray))
    return latest, [f"{decisions.name}: no beam of this model is the accepted {listed(names)}."] if names else []


def by_member(entries: Sequence[Made], known: Evidence) -> tuple[dict[int, list[Made]], list[Made]]:
    """The entries for each member, by its id, and those that are for none.

    They are matched by GlobalId, or else by place, since some programs make new GlobalIds at each export.
    """
    wholes = [member for member in known.members if member.part_of is None]
    by_id = defaultdict(list)
    for member in known.members if entries else ():
        by_id[member.global_id].append(member)
    everywhere = cache(lambda: _ends(wholes, known))
    matched, astray = defaultdict(list), []
    for entry in entries:
        found = by_id.get(entry.global_id, [])
        if len(found) != 1:
            among, ends = (found, _ends(found, known)) if found else (wholes, everywhere())
            found = [among[i] for i in _lying_at(entry, ends)]
        (matched[found[0].id] if len(found) == 1 else astray).append(entry)
    return dict(matched), astray


def _ends(members: Sequence[Member], known: Evidence) -> Array:
    return np.array([ends_of(member, known.files) or np.full((2, 3), np.inf) for member in members]).reshape(-1, 2, 3)


def _lying_at(entry: Decision, ends: Array) -> list[int]:
    if len(entry.state.ends_mm) < 2:
        return []
    return np.flatnonzero(gaps(ends, np.array(entry.state.ends_mm)) <= SAME_PLACE).tolist()


def stated(text: str, what: str) -> str:
    """A name or a reason, on one line."""
    line = " ".join(text.encode(errors="replace").decode().split())
    if not 0 < len(line) <= _LONGEST_TEXT:
        raise InputError(f"A decision needs {what}, of at most {_LONGEST_TEXT:,} characters.")
    return line


def to_accept(results: Results, keys: Iterable[str], allow_fail: bool) -> list[CheckedBeam]:
    """The beams that the keys name. Raises InputError unless each key names one that may be accepted."""
    chosen: dict[int, CheckedBeam] = {}
    for key, beams in picked(results, keys).items():
        if not (wanting := [beam for beam in beams if beam.leading_cause]):
            state = f"{beams[0].label} is {beams[0].status}" if len(beams) == 1 else f"No beam of {key} has a problem"
            raise InputError(f"{state}, so there is nothing to accept.")
        chosen |= {beam.member.id: beam for beam in wanting}
    for beam in chosen.values():
        if not beam.member.global_id:
            raise InputError(f"{beam.label} cannot be read, so it could not be known again. Export the model again.")
        if beam.status is Status.FAIL and not allow_fail:
            raise InputError(f"{beam.label} is FAIL. {beam.leading_cause} To accept it all the same, add --allow-fail.")
    return list(chosen.values())


def decision(beam: CheckedBeam, known: Evidence, by: str, reason: str, date: datetime.date) -> Decision:
    findings = [cause.text for cause in beam.causes if cause.status is not Status.PASS]
    state = state_of(beam, known)
    return Decision(
        beam=beam.label, global_id=beam.global_id, by=by, date=date, reason=reason, findings=(*findings,), state=state
    )
