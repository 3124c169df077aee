"""The commands that keep the register."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from rich.console import Console

from ...checks.model.words import counted
from ..file_names import REGISTER_NAME
from ..registering import approve_penetrations, register_model, reject_penetrations
from ..reports import console as shown
from ..reports.accounts import changes_listed
from ..results.penetrations import Penetration
from .inputs import Inputs
from .terminal import new_console, working, wrote


def register(inputs: Inputs, revision: str | None, read: list[Path]) -> None:
    with working() as progress:
        results, revision, decided, refused = register_model(
            inputs.model, revision=revision, read=read, **inputs.arguments_but_shell, progress=progress
        )
    console = new_console()
    for line in changes_listed(results.penetrations, results):
        console.print(shown.plain(line), soft_wrap=True)
    for one in decided:
        console.print(shown.plain(f"{one.description}. {one.decision}"), soft_wrap=True)
    for fault in refused:
        console.print(shown.plain(f"Not recorded: {fault}", "yellow"), soft_wrap=True)
    if read:
        console.print(f"{counted(len(decided), 'new decision')} recorded, and {len(refused)} refused.")
    shown.warnings(console, results.warnings)
    changes = Counter(one.change for one in results.penetrations) + Counter(gone=len(results.gone))
    states = Counter(one.state for one in results.penetrations)
    counts = (", ".join(f"{count} {word}" for word, count in tally.items()) for tally in (changes, states))
    told = f"Revision {revision}: {counted(len(results.penetrations), 'penetration')}. "
    console.print(shown.plain(told + " ".join(f"{text}." for text in counts if text)), soft_wrap=True)
    wrote(console, [_path(inputs)])


def approve(inputs: Inputs, numbers: list[str], by: str, reason: str, allow_fail: bool) -> None:
    with working() as progress:
        given = {"by": by, "reason": reason, "allow_fail": allow_fail}
        decided = approve_penetrations(inputs.model, numbers, **given, **inputs.arguments, progress=progress)
    _tell(new_console(), "Approved", decided, inputs)


def reject(inputs: Inputs, numbers: list[str], by: str, reason: str) -> None:
    with working() as progress:
        decided = reject_penetrations(
            inputs.model, numbers, by=by, reason=reason, **inputs.arguments, progress=progress
        )
    _tell(new_console(), "Rejected", decided, inputs)


def _tell(console: Console, done: str, decided: Iterable[Penetration], inputs: Inputs) -> None:
    for one in decided:
        console.print(shown.plain(" ".join([f"{done} {one.description}.", *one.details])), soft_wrap=True)
        for cause in one.causes if done == "Approved" else ():
            console.print(shown.plain(f"  {cause}"))
    wrote(console, [_path(inputs)])


def _path(inputs: Inputs) -> Path:
    return inputs.register or inputs.model.parent / REGISTER_NAME
