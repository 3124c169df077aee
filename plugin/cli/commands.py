"""What each command does. Those that judge beams return their exit status."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from ...checks.model.errors import InputError, too_long
from ...checks.model.status import Status
from ...checks.model.words import counted
from .. import api
from ..file_names import SETTINGS_NAME
from ..outputs import by_default, check_targets, spare, write_all
from ..reports import console as shown
from ..results.gate import passes
from ..results.results import Results
from .inputs import Inputs
from .terminal import new_console, working, wrote


def init(inputs: Inputs, output: Path | None) -> None:
    with working() as progress:
        results = api.init_settings(inputs.model, output, **inputs.arguments, progress=progress)
    console = new_console()
    shown.questions(console, results)
    wrote(console, [output or inputs.model.parent / SETTINGS_NAME])


def accept(inputs: Inputs, beams: list[str], by: str, reason: str, allow_fail: bool) -> None:
    with working() as progress:
        accepted = api.accept_beams(
            inputs.model, beams, by=by, reason=reason, allow_fail=allow_fail, **inputs.arguments, progress=progress
        )
    console = new_console()
    for beam in accepted:
        console.print(shown.plain(f"Accepted {beam.label}, which stays {beam.status}:"))
        for cause in beam.causes:
            if cause.status is not Status.PASS:
                console.print(shown.plain(f"  {cause}"))
    wrote(console, [inputs.decisions_file])


def check(
    inputs: Inputs,
    output: Path | None,
    reports: Mapping[str, Path | None],
    gate: str,
    baseline: Path | None,
    decks: Path | None,
    lean: bool,
) -> int:
    model = inputs.model
    if gate == "regression" and baseline is None:
        raise InputError("--fail-on regression needs --baseline, the JSON of the run to compare with.")
    if output is None:
        suffix = model.suffix if model.suffix.lower() in (".ifczip", ".zip") else ".ifc"
        output = by_default(model.parent / f"{model.stem}.checked{suffix}")
        spare([inputs.files, baseline], [output])
        api.spare_additions(model, output)
    compared = _comparing(baseline) if baseline else None
    if not model.is_file():
        cause = "this is a folder, not a file." if model.is_dir() else f"there is no such file.{too_long(model)}"
        raise InputError(f"{model}: {cause}")
    written = [path for path in (output, *reports.values()) if path]
    check_targets(written)
    _check_decks(decks, bool(inputs.shell))
    with working() as progress:
        results = api.check_model(model, **inputs.arguments, progress=progress)
        results = compared(results) if compared else results
        progress("Writing", 0, 1)
        saved = api.save(results, ifc=output, decks=decks, lean=lean, **reports)
    console = new_console()
    shown.summary(console, results)
    if gate != "never":
        shown.incomplete(console, results)
    wrote(console, [*written, *(path for path in saved if path not in written and path.parent != decks), decks])
    return int(not passes(results, gate))


def _comparing(baseline: Path) -> Callable[[Results], Results]:
    from ..job.baseline import compared
    from ..job.baseline_file import read_baseline

    earlier = read_baseline(baseline)
    return lambda results: compared(results, earlier)


def _check_decks(folder: Path | None, shell: bool) -> None:
    if folder and not shell:
        raise InputError("--decks keeps the decks of shell analyses, so it needs --shell.")
    if folder and folder.is_file():
        raise InputError(f"{folder}: this is a file. Give --decks the name of a folder.")
    check_targets([folder / "deck.inp" if folder.is_dir() else folder] if folder else [])


def apply(
    inputs: Inputs,
    output: Path,
    beams: list[str] | None,
    voids: Path | None,
    schedule: Path | None,
    dxf: Path | None,
    approved_only: bool,
) -> None:
    with working() as progress:
        cutting = api.cut_model(
            inputs.model,
            output,
            beams=beams,
            voids=voids,
            schedule=schedule,
            dxf=dxf,
            approved_only=approved_only,
            **inputs.arguments,
            progress=progress,
        )
    console, left = new_console(), [one for one in cutting.unsettled if not one.beam.is_accepted]
    unsettled = {one.beam.member.id for one in left}
    for order in sorted(cutting.done, key=cutting.is_site_work):
        heading = "Partly cut" if order.beam.member.id in unsettled else "Settled"
        heading += ", on site" * cutting.is_site_work(order)
        console.print(shown.plain(f"{heading}  {order.beam.label}. {order.description}"))
    for one in left:
        console.print(shown.plain(f"Not settled  {one.beam.label}, {one.beam.status}. {one.reason}"))
    shown.warnings(console, cutting.results.warnings)
    holes, stiffened = (sum(len(getattr(order, part)) for order in cutting.done) for part in ("cut", "welded"))
    console.print(
        f"{counted(holes, 'opening')} cut and {stiffened} stiffened, in {counted(len(cutting.done), 'beam')}. "
        f"{counted(len(left), 'beam')} not settled."
    )
    wrote(console, [*api.copies(cutting.models, output, "cut").values(), voids, schedule, dxf])


def clear(model: Path, output: Path) -> None:
    check_targets([output])
    warnings, console = api.clear_file(model, output), new_console()
    shown.warnings(console, tuple(warnings))
    wrote(console, [output])


def template(inputs: Inputs, output: Path) -> None:
    from ..project.loading.beam_readings import LoadedBeam
    from ..project.project import Project
    from ..reports.tables.template import template_csv, template_row

    if output.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{output}: the template is written as CSV, which a spreadsheet opens. Name it .csv.")
    check_targets([output])
    given = {role: inputs.arguments[role] for role in ("structure", "settings", "services", "requests")}
    with working() as progress:
        state = Project(inputs.model, **given, progress=progress).state
        members = [
            one.member
            for one in state.asked.values()
            if one.member.openings or one.member.id in state.crossings.by_member
        ]
        found = state.loads.of(wanted := {member.id for member in members}, wanted)
    loaded = {key: own for key, own in found.items() if isinstance(own, LoadedBeam)}
    members = [member for member in members if member.id in found]
    rows = [template_row(member, loaded.get(member.id)) for member in members]
    content = template_csv(rows)
    if output.exists() and output.stat().st_size and output.read_bytes() != content:
        raise InputError(
            f"{output}: it exists, and may hold loads that someone typed. Delete it or choose another name."
        )
    write_all({output: content})
    console = new_console()
    doubted = [m.name or m.global_id for m in members if (c := loaded.get(m.id)) and c.beam.loads and c.unsure_of_loads]
    unsure = (
        f"The loads or supports of {len(doubted)} beams are in doubt, as `check` explains: {', '.join(doubted[:10])}."
    )
    unsure += " Correct their rows, and then delete the words IN DOUBT from their notes."
    shown.warnings(console, (*[unsure] * bool(doubted), *state.warnings))
    shown.tallies(console, [*state.steelwork.tallies, *state.crossings.tallies])
    console.print(
        f"{counted(len(rows), 'beam')} with openings, {sum(bool(row.loads) for row in rows)} with loads already."
    )
    wrote(console, [output])


def beam(
    file: Path, method: str | None, reports: Mapping[str, Path | None], gate: str, shell: bool, decks: Path | None
) -> int:
    from ..inputs.beam_file.reading import read_beam_file
    from ..project.single_beam import check_file

    if gate == "regression":
        raise InputError("--fail-on regression is for `beamvoid check`, which takes a --baseline.")
    check_targets(filter(None, reports.values()))
    _check_decks(decks, shell)
    read, console = read_beam_file(file, method), new_console()
    with working() as progress:
        results = check_file(read, shell, partial(progress, "Shell analysis"))
    api.save(results, decks=decks, lean=False, **reports)
    shown.one_beam(console, results.beams[0])
    wrote(console, [*reports.values(), decks])
    return int(not passes(results, gate))


def size(file: Path, method: str | None, json: Path | None) -> int:
    from ..inputs.beam_file.reading import read_beam_file
    from ..project.single_beam import size_file
    from ..reports.tables import sizing_report

    sizing = size_file(read_beam_file(file, method))
    write_all({json: sizing_report.report(sizing)} if json else {})
    console, units = new_console(), sizing.file.settings.options.display
    if sizing.loaded:
        shown.sections(console, sizing.sections, units)
    if sizing.table:
        shown.span_table(console, sizing.tabled, sizing.table, units)
    wrote(console, [json])
    return int(sizing.loaded and not sizing.sections)


def ids(output: Path) -> None:
    from ..reports.ids import ids_file

    write_all({output: ids_file()})
    wrote(new_console(), [output])
