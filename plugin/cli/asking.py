"""The commands for an engineer's own questions: `try`, `zones` and `extract`."""

from pathlib import Path
from typing import Any

from ...checks.model.errors import InputError
from .. import api
from ..asking.extracting import extract_beam
from ..asking.holes import issue_zones, try_opening
from ..outputs import check_targets
from ..reports import console as shown
from ..reports.rules.printed import print_rules
from ..results.gate import passes
from .inputs import Inputs
from .terminal import new_console, working, wrote


def try_(inputs: Inputs, beam: str, size: str, at: str, eccentricity: str, reports: dict[str, Path | None]) -> int:
    check_targets(filter(None, reports.values()))
    with working() as progress:
        given = inputs.arguments_but_shell | {"eccentricity": eccentricity, "progress": progress}
        results = try_opening(inputs.model, beam, size, at, **given)
        api.save(results, ifc=None, decks=None, lean=False, **reports)
    console, trial = new_console(), results.trial
    assert trial
    shown.warnings(console, results.warnings)
    console.print(shown.plain(trial.question), soft_wrap=True)
    shown.verdict(console, trial.beam)
    for line in trial.answers:
        console.print(shown.plain(line, "bold"), soft_wrap=True)
    shown.questions(console, results)
    shown.incomplete(console, results)
    wrote(console, reports.values())
    return int(not passes(results, "fail"))


def zones(
    inputs: Inputs, sizes: list[str], eccentricity: str, beams: list[str] | None, files: dict[str, Path | None]
) -> None:
    if eccentricity.strip("+-0. ") and not sizes:
        raise InputError("--eccentricity is that of the holes that --size gives, so it needs --size.")
    with working() as progress:
        given: dict[str, Any] = inputs.arguments_but_shell | files | {"progress": progress}
        results = issue_zones(inputs.model, sizes=sizes, eccentricity=eccentricity, beams=beams, **given)
    console = new_console()
    print_rules(console, results, alone=bool(sizes))
    wrote(console, files.values())


def extract(inputs: Inputs, beam: str, output: Path) -> None:
    with working() as progress:
        doubts = extract_beam(inputs.model, beam, output, **inputs.arguments_but_shell, progress=progress)
    console = new_console()
    shown.warnings(console, tuple(f"It carries a doubt. {doubt}" for doubt in doubts))
    wrote(console, [output])
