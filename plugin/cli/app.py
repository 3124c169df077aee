"""The command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import io
import locale
import os
import sys
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..file_names import SETTINGS_NAME
from ..version import VERSION
from .inputs import Inputs, Method, Model, file_option, sparing_inputs, with_inputs

app = typer.Typer(
    help="Check the web openings of steel beams in an IFC model, to EN 1993-1-13, SCI P355 or the AISC guides.",
    epilog="Exit status: 0 done; 1 done, and --fail-on stops the model; 2 bad input, and nothing was written.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class FailOn(StrEnum):
    FAIL = "fail"
    REVIEW = "review"
    REGRESSION = "regression"
    NEVER = "never"


BeamToml = Annotated[Path, typer.Argument(metavar="BEAM.toml", help="One beam.", readable=False)]
OneBeam = Annotated[str, typer.Argument(metavar="BEAM", help="A label, mark, name, tag or GlobalId.")]
Eccentricity = Annotated[str, typer.Option(metavar="MM", help="Height of its centre above mid-depth: 50, 2in.")]
Opened = Annotated[
    Path,
    typer.Argument(
        metavar="[MODEL]",
        help="An IFC file, or a project's folder. Default: this folder.",
        default_factory=Path,
        readable=False,
        show_default=False,
    ),
]
Numbers = Annotated[list[str], typer.Argument(metavar="NUMBER...", help="Such as P12, or P3-P7.")]
Output = Annotated[Path, file_option("-o", "--output", help="The file to write.")]
Decks = Annotated[
    Path | None, typer.Option(metavar="FOLDER", help="Keep the input decks of the shell analyses.", show_default=False)
]
Json = Annotated[Path | None, file_option("--json", help="Write every result as JSON.")]
Html = Annotated[Path | None, file_option("--html", help="Write a report with calculation sheets.")]
Gate = Annotated[
    FailOn,
    typer.Option(
        case_sensitive=False,
        help="What makes the exit status 1. review also counts NOT_CHECKED; regression needs --baseline. "
        "Both also fail a run that did not test what was asked.",
    ),
]


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"beamvoid {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show it.")] = False,
) -> None:
    pass


@app.command()
@with_inputs(but=("decisions", "register", "shell"))
def init(
    inputs: Inputs,
    output: Annotated[
        Path | None, file_option("-o", "--output", help=f"Default: {SETTINGS_NAME} beside the model.")
    ] = None,
) -> None:
    """Write settings to fill in, with the model's storeys and its open questions."""
    from . import commands

    commands.init(inputs, output)


@app.command()
@with_inputs()
def check(
    inputs: Inputs,
    more: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[MORE.ifc]...", help="Further files, as --structure.", readable=False, show_default=False
        ),
    ] = None,
    output: Annotated[
        Path | None, file_option("-o", "--output", help="The checked model. Default: MODEL.checked.ifc.")
    ] = None,
    fail_on: Gate = FailOn.FAIL,
    baseline: Annotated[
        Path | None, file_option("--baseline", help="The JSON of an earlier run, to compare with.")
    ] = None,
    json: Json = None,
    csv: Annotated[Path | None, file_option("--csv", help="Write an opening schedule.")] = None,
    html: Html = None,
    bcf: Annotated[Path | None, file_option("--bcf", help="Write a BCF topic for each action.")] = None,
    junit: Annotated[Path | None, file_option("--junit", help="Write a JUnit test case for each beam.")] = None,
    xlsx: Annotated[Path | None, file_option("--xlsx", help="Write the workbook of penetrations.")] = None,
    drawing: Annotated[Path | None, file_option("--drawing", help="Write the builder's work drawing, as HTML.")] = None,
    lean: Annotated[bool, typer.Option("--lean", help="Keep the JSON and the BCF small enough to send.")] = False,
    decks: Decks = None,
) -> None:
    """Check a model, and write a copy with the results and colours."""
    from . import commands

    inputs = replace(inputs, structure=[*(more or ()), *(inputs.structure or ())])
    reports = {"json": json, "csv": csv, "html": html, "bcf": bcf, "junit": junit, "xlsx": xlsx, "drawing": drawing}
    raise typer.Exit(commands.check(inputs, output, reports, fail_on.value, baseline, decks, lean))


@app.command()
@with_inputs()
def accept(
    inputs: Inputs,
    beams: Annotated[
        list[str],
        typer.Argument(metavar="BEAM...", help="A label, mark, name, tag or GlobalId. * stands for any text."),
    ],
    by: Annotated[str, typer.Option(metavar="NAME", help="Who accepts it.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why it is acceptable.")],
    allow_fail: Annotated[bool, typer.Option("--allow-fail", help="Accept a beam even if it is FAIL.")] = False,
) -> None:
    """Record that beams which do not pass are accepted as they stand. Give the same inputs as to check."""
    from . import commands

    commands.accept(inputs, beams, by, reason, allow_fail)


@app.command()
@with_inputs(but=("shell",))
def register(
    inputs: Inputs,
    revision: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The name of this issue. Default: the next number.")
    ] = None,
    read: Annotated[
        list[Path] | None,
        file_option("--read", help="Record the decisions in a file that has come back. May be repeated."),
    ] = None,
) -> None:
    """Start or update the register: number each penetration, and list what has changed."""
    from . import deciding

    deciding.register(inputs, revision, read or [])


@app.command()
@with_inputs()
def approve(
    inputs: Inputs,
    numbers: Numbers,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who approves them.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why, or on what terms.")] = "",
    allow_fail: Annotated[bool, typer.Option("--allow-fail", help="Approve one even if it is FAIL.")] = False,
) -> None:
    """Record that penetrations may be cut as they stand. Give the same inputs as to check."""
    from . import deciding

    deciding.approve(inputs, numbers, by, reason, allow_fail)


@app.command()
@with_inputs(but=("shell",))
def reject(
    inputs: Inputs,
    numbers: Numbers,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who rejects them.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why.")],
) -> None:
    """Record that penetrations must not be cut. Give the same inputs as to check."""
    from . import deciding

    deciding.reject(inputs, numbers, by, reason)


@app.command()
@with_inputs(but=("shell",))
def apply(
    inputs: Inputs,
    output: Annotated[Path, file_option("-o", "--output", help="The new model.")],
    beam: Annotated[
        list[str] | None, typer.Option("--beam", metavar="BEAM", help="Work only on this beam. May be repeated.")
    ] = None,
    voids: Annotated[Path | None, file_option("--voids", help="Write the new openings alone, as provisions.")] = None,
    schedule: Annotated[
        Path | None, file_option("--schedule", help="Write the fabricator's drawings, as HTML.")
    ] = None,
    dxf: Annotated[Path | None, file_option("--dxf", help="Write each beam at full size, as DXF.")] = None,
    approved_only: Annotated[bool, typer.Option("--approved-only", help="Leave out what only passes.")] = False,
) -> None:
    """Write a new model with the openings and stiffeners that pass, or are approved or accepted."""
    from . import commands

    commands.apply(inputs, output, beam or None, voids, schedule, dxf, approved_only)


@app.command("app")
@with_inputs(but=("shell",), model=Opened)
def serve(
    inputs: Inputs,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="Default: any that is free.", show_default=False)
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open the app in a browser. It is served from this computer, to this computer alone."""
    from ..app.files import Files
    from ..app.serving import serve

    serve(Files.at_start(inputs.model, inputs.arguments), port, not no_browser)


@app.command()
def clear(model: Model, output: Output) -> None:
    """Remove the results from a checked model, and restore its colours."""
    from . import commands

    commands.clear(model, output)


@app.command()
@with_inputs(but=("loads", "forces", "decisions", "register", "method", "shell"))
def template(inputs: Inputs, output: Output) -> None:
    """Write a loads table to fill in or correct, with any loads that the model and settings give."""
    from . import commands

    commands.template(inputs, output)


@app.command("try")
@with_inputs(but=("decisions", "register", "shell"))
def try_(
    inputs: Inputs,
    beam: OneBeam,
    size: Annotated[str, typer.Option(metavar="D|LxH", help="A diameter, or a length x height: 300, 400x200, 16x8in.")],
    at: Annotated[
        str, typer.Option(metavar="MM", help='Its centre: from the start, or as C+1250 or "1.25 m east of C".')
    ],
    eccentricity: Eccentricity = "0",
    json: Json = None,
    html: Annotated[Path | None, file_option("--html", help="Write a calculation sheet to sign.")] = None,
) -> None:
    """Check one more hole in a beam, and find the nearest place and the largest size that pass."""
    from . import asking

    raise typer.Exit(asking.try_(inputs, beam, size, at, eccentricity, {"json": json, "html": html}))


@app.command()
@with_inputs(but=("decisions", "register", "shell"))
def zones(
    inputs: Inputs,
    size: Annotated[
        list[str] | None,
        typer.Option(metavar="D|LxH", help="A diameter, or a length x height. May be repeated. Default: the largest."),
    ] = None,
    eccentricity: Eccentricity = "0",
    beam: Annotated[
        list[str] | None, typer.Option("--beam", metavar="BEAM", help="Only this beam. May be repeated.")
    ] = None,
    output: Annotated[Path | None, file_option("-o", "--output", help="Write the zones as solids, in IFC.")] = None,
    html: Annotated[Path | None, file_option("--html", help="Write the dimensioned page of rules.")] = None,
    json: Json = None,
) -> None:
    """Work out rules to issue: where holes may go in each group of like beams, how large and how close."""
    from . import asking

    asking.zones(inputs, size or [], eccentricity, beam or None, {"output": output, "html": html, "json": json})


@app.command()
@with_inputs(but=("decisions", "register", "shell"))
def extract(inputs: Inputs, beam: OneBeam, output: Output) -> None:
    """Write one beam of a model, with its loads, as a beam file."""
    from . import asking

    asking.extract(inputs, beam, output)


@app.command()
def beam(
    file: BeamToml,
    method: Method = None,
    fail_on: Gate = FailOn.FAIL,
    json: Json = None,
    html: Html = None,
    shell: Annotated[bool, typer.Option("--shell", help="Run a shell analysis of it.")] = False,
    decks: Decks = None,
) -> None:
    """Check one beam, with no model."""
    from . import commands

    raise typer.Exit(commands.beam(file, method, {"json": json, "html": html}, fail_on.value, shell, decks))


@app.command()
def size(file: BeamToml, method: Method = None, json: Json = None) -> None:
    """List the ten lightest sections that pass; for a cellular beam, also its load at each span."""
    from . import commands

    raise typer.Exit(commands.size(file, method, json))


@app.command()
def ids(output: Output) -> None:
    """Write an IDS file that requires a model to have been checked, and each beam to have passed or been accepted."""
    from . import commands

    commands.ids(output)


for _command in app.registered_commands:
    _command.callback = _command.callback and sparing_inputs(_command.callback)


def main(arguments: list[str] | None = None) -> None:
    # No matrix here is large enough to repay the time that numpy takes to start its threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "win32":
        # Or ifcopenshell 0.9 crashes, if the path to its own folder has a letter that the system's code page lacks.
        with suppress(locale.Error):
            locale.setlocale(locale.LC_CTYPE, ".UTF-8")
    for stream in (sys.stdout, sys.stderr):
        # On Windows a pipe or a file would be in the system's code page, which may have no Ø or 梁.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        # On Windows, Typer would take the * that stands for beams as the files in the folder.
        app(arguments, prog_name="beamvoid", windows_expand_args=False)
    except ValueError as error:
        from ...checks.model.errors import InputError

        if not isinstance(error, InputError):
            raise
        refuse(error)
        sys.exit(2)


def refuse(error: ValueError) -> None:
    print("Error:", "".join(c if c.isprintable() or c == "\n" else " " for c in str(error)), file=sys.stderr)
