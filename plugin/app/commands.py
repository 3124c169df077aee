"""What the page may ask for. Each runs on the desk's own thread, with arguments that pydantic has checked."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar

from pydantic import ConfigDict, Field, validate_call

from ...checks.model.errors import InputError
from ...checks.model.words import counted
from ..inputs.register import Verdict
from ..job.approving import Ruling, fault_of
from ..job.deciding import stated
from ..outputs import by_default, made_folder, write_all
from ..registering import Registered, entered, returned_rulings
from ..reports.tables.json_beam import Record
from ..results.questions import Entry
from . import arrivals, forms, papers, rewriting, showing, trying
from .arrivals import Choice
from .desk import Desk, Reading, Shown, put_back
from .files import REQUESTS_NAME, Files
from .trying import Distance, Hole

_SAMPLE = Path(__file__).parents[2] / "sample_models" / "office"
_SAMPLE_FOLDER = "beamvoid sample"
_MOST_LOOKED_AT = 40
_BY_HAND = "add --allow-fail", "tick it under Penetrations"

Function = TypeVar("Function", bound=Callable[..., Any])
Line = Annotated[str, Field(max_length=2000)]
Number = Annotated[int, Field(ge=0)]


class Command(NamedTuple):
    work: Callable[..., Any]
    title: str  # Of long work.


COMMANDS: dict[str, Command] = {}


def _command(title: str = "") -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True))(function)
        COMMANDS[function.__name__] = Command(checked, title)
        return function

    return register


# Setting up


@_command("Opening the folder")
def open_folder(desk: Desk, /, path: Line) -> None:
    folder = Path(os.path.expanduser(path.strip().strip('"')))  # noqa: PTH111
    if not folder.is_absolute():
        raise InputError("Give the folder's whole path, as your file manager shows it.")
    _open(desk, Files.in_folder(folder))


def _open(desk: Desk, files: Files) -> None:
    """A folder opens even if its files are at fault, so that they can be replaced."""
    desk.uploads.clear()
    desk.show(Reading(files, None, None))
    desk.submit(desk.check, "Checking")


@_command("Opening the sample")
def open_sample(desk: Desk, /) -> None:
    """It gets a folder of its own, and one that is there already is opened as it was left."""
    here = desk.files.folder
    folder = here if here.name == _SAMPLE_FOLDER else made_folder(by_default(here / _SAMPLE_FOLDER))
    names = "office.ifc", "services.ifc", "beamvoid.toml"
    write_all({by_default(folder / n): (_SAMPLE / n).read_bytes() for n in names if not (folder / n).exists()})
    if not Files.in_folder(folder).of("model"):
        Files(folder, {folder / names[0]: "model", folder / names[1]: "services"}).save()
    _open(desk, Files.in_folder(folder))


@_command("Looking at the files")
def look(desk: Desk, /, uploads: Annotated[list[str], Field(max_length=_MOST_LOOKED_AT)] | None = None) -> list[Record]:
    """At some uploads, or else at the files in the folder that are not in use."""
    paths = arrivals.unused(desk.files)[:_MOST_LOOKED_AT] if uploads is None else list(map(desk.uploads.path, uploads))
    found = []
    for number, path in enumerate(paths):
        desk.progress(path.name, number, len(paths))
        try:
            record = arrivals.guessed(path, desk.files, desk.shown.results if desk.shown else None)
        except InputError as error:
            record = {"name": path.name, "fault": str(error).replace(str(path), path.name)}
        found.append(record | {"upload": uploads[number] if uploads else ""})
    return found


@_command()
def discard(desk: Desk, /, uploads: list[str]) -> None:
    desk.uploads.discard(*uploads)


@_command("Reading the files")
def take(desk: Desk, /, choices: list[Choice]) -> Record:
    """All of them, or none. Before a model is replaced a register is started, so that the changes can be seen."""
    try:
        rulings = returned_rulings(desk.uploads.path(one.upload) for one in choices if one.role == "returned")
        if inputs := [one for one in choices if one.role != "returned"]:
            before, last = desk.files_now(), desk.shown
            with arrivals.taken_in(before, inputs, desk.uploads) as files:
                if not files.of("model"):
                    raise InputError("None of these is the structure. Add that first, or with them.")
                reading = desk.read(files)
                replaces = any(one.replaces for one in inputs) or files.of("model") != before.of("model")
                if last and replaces and last.results.penetrations and not files.path("register").exists():
                    entered(last.project, files.path("register"), revision="")
                    reading = desk.read(files)
                desk.show(reading, saving=True)
        return _recorded(desk, desk.current(), rulings) if len(inputs) < len(choices) else {}
    finally:
        desk.uploads.discard(*(one.upload for one in choices))


@_command("Checking")
def leave_out(desk: Desk, /, name: Line) -> None:
    """The file itself stays where it is."""
    files = desk.files_now()
    desk.show(desk.read(files.without([files.named(name)])), saving=True)


@_command("Checking")
def check(desk: Desk, /) -> None:
    desk.check()


@_command("Finding what to do")
def search(desk: Desk, /, version: int) -> None:
    desk.search(desk.at(version))


@_command("Saving the design basis")
def set_basis(desk: Desk, /, version: int, values: dict[str, Line]) -> Record:
    return _set(desk, [forms.basis_entry(values, desk.at(version).results.units)])


@_command("Saving the answer")
def answer(desk: Desk, /, version: int, question: Number, reply: Number, values: dict[str, Line]) -> Record:
    results = desk.at(version).results
    if question >= len(results.questions) or reply >= len(results.questions[question].answers):
        raise InputError("There is no such answer.")
    return _set(desk, forms.answer_entries(results.questions[question].answers[reply], values, results.units))


def _set(desk: Desk, entries: list[Entry]) -> Record:
    files = desk.files_now()
    return {"undo": desk.rewritten(rewriting.set_in_settings(files.path("settings"), entries), files)}


@_command("Undoing")
def undo(desk: Desk, /, number: int) -> None:
    if desk.last_rewrite is None or desk.last_rewrite[0] != number:
        raise InputError("Something else has been changed since, so this can no longer be undone.")
    put_back(rewrite := desk.last_rewrite[1])
    desk.last_rewrite = None
    files = _with_requests(desk.files_now()) if rewrite.path.name == REQUESTS_NAME else desk.files_now()
    desk.show(desk.read(files), saving=files != desk.files)


# Seeing and trying


@_command()
def beam(desk: Desk, /, version: int, beam: int) -> Record:
    shown = desk.at(version)
    return showing.beam_details(shown.results, shown.beam(beam), advised=False)


@_command("Working it out")
def calculation(desk: Desk, /, version: int, beam: int) -> Record:
    shown = desk.at(version)
    return showing.beam_details(shown.results, shown.beam(beam), advised=True)


@_command()
def type_hole(desk: Desk, /, version: int, beam: int, size: Line, at: Line, above: Line) -> Record:
    shown = desk.at(version)
    return trying.typed_hole(shown, shown.beam(beam), size, at, above)


@_command()
def try_hole(desk: Desk, /, version: int, beam: int, hole: Hole, quick: bool = False) -> Record:
    return trying.try_hole(desk.at(version), beam, hole, quick)


@_command()
def band(desk: Desk, /, version: int, beam: int, hole: Hole) -> Record:
    return trying.band(desk.at(version), beam, hole)


@_command("Finding zones")
def zones(desk: Desk, /, version: int, beams: list[int], size: Line) -> Record:
    return trying.zones(desk.at(version), beams, size, desk.entitle)


@_command()
def try_move(
    desk: Desk,
    /,
    version: int,
    services: Annotated[list[Line], Field(min_length=1, max_length=2000)],
    shift: tuple[Distance, Distance, Distance],
    quick: bool = False,
) -> Record:
    return trying.try_move(desk.at(version), services, shift, quick)


@_command("Adding the request")
def keep(desk: Desk, /, version: int, beam: int, hole: Hole, service: Annotated[str, Field(max_length=100)]) -> Record:
    chosen, files = desk.at(version).beam(beam), desk.files_now()
    if hole.instead is not None:
        raise InputError("A request adds a hole. One that is in the model has to be moved there.")
    path, opening = by_default(files.folder / REQUESTS_NAME), trying.fitted(hole.opening, chosen)
    reference, rewrite = rewriting.add_request(path, chosen.member, opening, service)
    return {"reference": reference, "undo": desk.rewritten(rewrite, _with_requests(files))}


@_command("Withdrawing the request")
def withdraw(desk: Desk, /, reference: Line) -> Record:
    files = desk.files_now()
    rewrite = rewriting.remove_request(by_default(files.folder / REQUESTS_NAME), reference)
    return {"undo": desk.rewritten(rewrite, _with_requests(files))}


def _with_requests(files: Files) -> Files:
    """With the app's own table for as long as that exists."""
    path = files.folder / REQUESTS_NAME
    return replace(files, roles={**files.roles, path: "requests"}) if path.exists() else files.without([path])


# Deciding and issuing


@_command()
def review(desk: Desk, /, version: int, numbers: set[int], decision: Verdict) -> list[Record]:
    """What is about to be signed for. The stamps come back with the decision, which holds only for what was seen."""
    return [
        {
            "number": one.number,
            "stamp": one.stamp,
            "text": one.description,
            "verdict": one.verdict.value,
            "causes": [showing.by_name(cause, showing.numbers_in(one.beam)) for cause in one.causes],
            "flats": showing.flats_of(one),
            "fault": fault_of(Ruling(one.number, decision, "anyone", "any"), one, allow_fail=True),
        }
        for one in desk.at(version).results.penetrations
        if one.number in numbers
    ]


@_command("Recording the decision")
def decide(
    desk: Desk, /, stamps: dict[int, str], decision: Verdict, by: Line, reason: Line, allow_fail: bool = False
) -> Record:
    by, reason = stated(by, "a name"), stated(reason, "a reason") if reason.strip() or decision == "rejected" else ""
    rulings = [Ruling(number, decision, by, reason, stamp) for number, stamp in stamps.items()]
    return _recorded(desk, desk.current(), rulings, allow_fail=allow_fail)


@_command("Recording the revision")
def record_revision(desk: Desk, /, version: int, name: Line) -> Record:
    """It clears the list of changes, so it must be of the list that was seen."""
    desk.check()
    return _recorded(desk, desk.at(version), [], revision=stated(name, "a revision") if name.strip() else "")


def _recorded(desk: Desk, shown: Shown, rulings: list[Ruling], **terms: Any) -> Record:
    done: Registered = entered(shown.project.reopened(), shown.files.path("register"), rulings, **terms)
    desk.check()
    refused = [desk.plainly(text.removeprefix(": ")).replace(*_BY_HAND) for text in done.refused]
    return {
        "told": f"Recorded {counted(len(done.decided), 'decision')}.",
        "refused": refused,
        "revision": done.revision,
    }


@_command("Making the file")
def paper(desk: Desk, /, kind: str, approved_only: bool = False) -> papers.Download:
    shown = desk.current()
    desk.progress("Writing")
    return papers.made(shown.results, kind, approved_only)
