"""What has changed since an earlier run."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...checks.model.errors import InputError
from ...checks.model.status import Status
from ..inputs.text import decode, read_bytes
from ..run.results import Change, Changes, CheckedBeam, Results
from .json_report import FORMAT

_LIMIT_MB = 2000
# A rise in utilisation that is less than this is rounding, or a change too small to report.
_RISE = 0.02
_SOUND = (Status.PASS, Status.NO_OPENINGS)


class Earlier(NamedTuple):
    name: str
    status: Status
    utilisation: float | None
    unresolved: frozenset[str]  # The services whose crossings were.
    exceeded: frozenset[str]  # The ids of the checks that were.


Baseline = Mapping[tuple[str, int], Earlier]


def read_baseline(path: Path) -> Baseline:
    """Each beam of an earlier `--json`, by its GlobalId and by how many beams before it had the same."""
    try:
        data = json.loads(decode(read_bytes(path, _LIMIT_MB), str(path))[0])
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg}).") from None
    except RecursionError:
        raise InputError(f"{path}: it is nested too deeply to be the JSON of a run.") from None
    try:
        if data["format"] > FORMAT:
            raise InputError(f"{path}: it is in format {data['format']}, from a later beamvoid. Upgrade to use it.")
        unresolved: dict[str, set[str]] = {}
        for crossing in data.get("crossings", ()):
            if crossing["outcome"] != "clear":
                unresolved.setdefault(crossing["beam"], set()).add(crossing["service"])
        keys = _keys(beam["global_id"] for beam in data["beams"])
        return {
            key: _earlier(beam, unresolved.get(key[0], set())) for key, beam in zip(keys, data["beams"], strict=True)
        }
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{path}: this is not the JSON of a beamvoid run ({error!r:.80}).") from None


def _earlier(beam: Mapping[str, Any], unresolved: set[str]) -> Earlier:
    used = beam.get("utilisation")
    exceeded = frozenset(check["id"] for check in beam.get("checks", ()) if check["utilisation"] > 1)
    name = str(beam.get("name") or "")
    return Earlier(name, Status(beam["status"]), None if used is None else float(used), frozenset(unresolved), exceeded)


def _keys(global_ids: Iterable[str]) -> list[tuple[str, int]]:
    seen: Counter[str] = Counter()
    keys = []
    for global_id in global_ids:
        keys.append((global_id, seen[global_id]))
        seen[global_id] += 1
    return keys


def compare(baseline: Baseline, results: Results) -> Changes:
    """New: it has a problem and had none. Fixed: it had one and has none. Worse: it had one, and now has a greater."""
    found: dict[str, list[Change]] = {"new": [], "fixed": [], "worse": [], "removed": []}
    keys = _keys(beam.global_id for beam in results.beams)
    for key, beam in zip(keys, results.beams, strict=True):
        was = baseline.get(key)
        had_problem, has_problem = was is not None and was.status not in _SOUND, beam.status not in _SOUND
        if had_problem == has_problem and not (was and has_problem and _is_worse(beam, was)):
            continue
        kind = "fixed" if not has_problem else "worse" if had_problem else "new"
        before = (was.status, was.utilisation) if was else (None, None)
        found[kind].append(Change(beam.global_id, beam.label, *before, beam.status, beam.utilisation))
    present = set(keys)
    found["removed"] = [
        Change(key[0], was.name or key[0], was.status, was.utilisation, None, None)
        for key, was in baseline.items()
        if key not in present and was.status not in _SOUND
    ]
    return Changes(**{kind: tuple(changes) for kind, changes in found.items()})


def _is_worse(beam: CheckedBeam, was: Earlier) -> bool:
    if beam.status is not was.status:
        # A beam that can no longer be checked has not got better, whatever it was before.
        return beam.status.severity > was.status.severity or beam.status is Status.NOT_CHECKED
    if {crossing.service for crossing in beam.crossings if not crossing.resolved} - was.unresolved:
        return True
    if beam.status is not Status.FAIL or beam.result is None:
        return False
    exceeded = {check.id for check in beam.result.exceeded if check.kind != "caution"}
    return bool(exceeded - was.exceeded) or (beam.utilisation or 0) > max(was.utilisation or 0, 1) + _RISE
