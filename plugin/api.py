"""The Python API. The command line, the Blender extension and the IfcPatch recipe are thin layers over it."""

import datetime
import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..checks.model.errors import InputError
from ..checks.model.opening import Opening
from .file_names import DECISIONS_NAME, SETTINGS_NAME
from .outputs import by_default, check_targets, made_folder, spare, write_all
from .results.beams import CheckedBeam
from .results.results import Results

if TYPE_CHECKING:
    import ifcopenshell

    from ..ifc_mapping.step.model_file import Model
    from ..ifc_mapping.structure_files import StructureFile
    from ..ifc_mapping.writing.elements.marks import Mark, Provision
    from ..ifc_mapping.writing.write import Applied
    from .job.cutting import Cutting
    from .project.project import Project

PathName = str | os.PathLike[str]
# Each is a module of `reports` with a function `report(results)`.
REPORTS = {
    "json": "tables.json_report",
    "csv": "tables.csv_report",
    "html": "page.html_report",
    "bcf": "bcf.bcf_report",
    "junit": "tables.junit_report",
    "xlsx": "coordination.workbook",
    "drawing": "coordination.drawing",
}


def check_model(
    model: "PathName | ifcopenshell.file",
    *,
    structure: "PathName | ifcopenshell.file | Iterable[PathName | ifcopenshell.file]" = (),
    loads: PathName | Iterable[Mapping[str, Any]] | None = None,
    settings: PathName | Mapping[str, Any] | None = None,
    services: "PathName | ifcopenshell.file | Iterable[PathName | ifcopenshell.file]" = (),
    requests: PathName | Iterable[PathName] = (),
    forces: PathName | Iterable[PathName] = (),
    decisions: PathName | None = None,
    register: PathName | None = None,
    method: str | None = None,
    zones: Sequence[Opening] = (),
    only: Collection[str] | None = None,
    shell: str | Iterable[str] = (),
    progress: Callable[[str, int, int], None] | None = None,
) -> Results:
    """Check every beam of a model, without changing it. Bad input raises `InputError`.

    `structure` are further files of the same structure. `loads` is a table's path, or its rows as dictionaries.
    `settings` is a TOML file's path, or a dictionary of the same shape; for a model given by its path they default to
    `beamvoid.toml` beside it, as `decisions` does to `beamvoid.decisions.toml` and `register` to
    `beamvoid.register.toml`. `forces` are from an analysis, and `requests` are tables of holes that are wanted.

    `zones` are openings whose permitted places are wanted; their `x` is ignored. `only` limits the results to some
    GlobalIds. `progress` is called with a stage's name, how much of it is done, and its total.

    `shell` names beams for shell analysis, as for `accept_beams`. "review" stands for all that it may settle.
    """
    from .project.project import Project

    inputs = {"loads": loads, "settings": settings, "services": services, "forces": forces, "decisions": decisions}
    inputs |= {"requests": requests, "register": register}
    project = Project(model, structure=structure, **inputs, method=method, progress=progress)
    return searched(project, project.results(only=only, zones=zones, shell=shell))


def searched(project: "Project", results: Results) -> Results:
    """With its remedies, plans and moves found now, while the model is as it was read."""
    project.progress("Finding remedies", 0, 1)
    _ = results.searches_cut_short
    return results


def accept_beams(
    model: "PathName | ifcopenshell.file",
    beams: str | Iterable[str],
    *,
    by: str,
    reason: str,
    allow_fail: bool = False,
    date: datetime.date | None = None,
    decisions: PathName | None = None,
    shell: str | Iterable[str] = (),
    **inputs: Any,
) -> list[CheckedBeam]:
    """Check a model, and add to its decisions file that some beams are accepted as they stand. Returns those beams.

    `beams` are labels, marks, names, tags or GlobalIds. `date` defaults to today. The rest are as in `check_model`.
    """
    from .editing import edited_toml
    from .job.deciding import decision, stated, to_accept
    from .project.project import Project, several
    from .reports.decisions_text import HEAD, add_entries
    from .results.acceptance import Acceptance
    from .results.picking import picked

    if decisions is None:
        if not isinstance(model, str | os.PathLike):
            raise TypeError("an open model has no folder, so give the path of its decisions file")
        decisions = by_default(Path(model).parent / DECISIONS_NAME)
    path, day = Path(decisions), date or datetime.date.today()
    by, reason = stated(by, "a name"), stated(reason, "a reason")
    check_targets([path])
    project = Project(model, decisions=path if path.exists() else None, **inputs)
    spare((files for role, files in project.state.inputs.files.items() if role != "decisions"), [path])
    keys, shell = several(beams), several(shell)
    # What is recorded must be the worst of all readings.
    named = {beam.global_id for found in picked(project.results(), keys).values() for beam in found}
    chosen = to_accept(project.results(shell=shell, every_reading=named), keys, allow_fail)
    if entries := [decision(beam, project.state.evidence, by, reason, day) for beam in chosen]:
        with edited_toml(path, HEAD) as document:
            add_entries(document, entries, str(path))
    return [replace(beam, accepted=Acceptance(by, day, reason)) for beam in chosen]


def cut_model(
    model: PathName,
    output: PathName,
    *,
    beams: str | Iterable[str] | None = None,
    voids: PathName | None = None,
    schedule: PathName | None = None,
    dxf: PathName | None = None,
    approved_only: bool = False,
    **inputs: Any,
) -> "Cutting":
    """Check a model, and write a new one with the openings and stiffeners that pass, or are approved or accepted.

    With `approved_only`, passing is not enough. `beams` limits the work to some, named as for `accept_beams`.
    `voids`, `schedule` and `dxf` are further files to write: the new openings alone, the fabricator's drawings, and
    each beam at full size. `inputs` are those of `check_model`.
    """
    from .job.cutting import cut
    from .results.picking import picked

    written = [path for path in (output, voids, schedule, dxf) if path is not None]
    check_targets(written)
    results, only = check_model(model, **inputs), None
    if beams is not None:
        named = picked(results, [beams] if isinstance(beams, str) else beams)
        only = {beam.global_id for found in named.values() for beam in found}
    cutting = cut(results, only, approved_only)
    files = cut_contents(cutting, output, voids, schedule, dxf)
    spare(results._files.values(), files)
    write_all(files)
    return cutting


def cut_contents(
    cutting: "Cutting",
    output: PathName | None = None,
    voids: PathName | None = None,
    schedule: PathName | None = None,
    dxf: PathName | None = None,
) -> dict[PathName, bytes | Iterable[bytes]]:
    from ..ifc_mapping.writing.write import as_it_is
    from .reports.shop.schedule import report

    models = {} if output is None else copies(cutting.models, Path(output), "cut")
    files: dict[PathName, bytes | Iterable[bytes]] = {
        path: as_it_is(_packed_for(cutting.models[file], path)) for file, path in models.items()
    }
    files |= {} if voids is None else {voids: cutting.voids()}
    files |= {} if schedule is None else {schedule: report(cutting)}
    files |= {} if dxf is None else {dxf: import_module(".reports.shop.dxf", __package__).report(cutting)}
    return files


def init_settings(model: PathName, output: PathName | None = None, **inputs: Any) -> Results:
    """Write settings to fill in, with the model's storeys and open questions. Returns the check that they came from.

    `output` defaults to `beamvoid.toml` beside the model, and must not exist. `inputs` are those of `check_model`.
    """
    from .reports.starter import starter_settings

    path = by_default(Path(model).parent / SETTINGS_NAME) if output is None else Path(output)
    if path.is_file() and path.stat().st_size:
        raise InputError(f"{path}: it exists, and is not written over. Name another file, which will take in its keys.")
    check_targets([path])
    results = check_model(model, **inputs)
    write_all({path: starter_settings(results).encode()})
    return results


def save(
    results: Results,
    *,
    ifc: PathName | None = None,
    decks: PathName | None = None,
    lean: bool = False,
    **reports: PathName | None,
) -> list[Path]:
    """Write the checked model and any reports: all of them, or none.

    The reports are `json`, `csv`, `html`, `bcf`, `junit`, `xlsx` and `drawing`.
    `decks` is a folder for the input decks of any shell analyses. A `lean` JSON or BCF leaves out its bulk.
    Returns the files that it wrote, among them the checked copy of each further file of the structure that needs one.
    """
    files = contents(replace(results, lean=True) if lean else results, ifc, reports)
    if decks is not None:
        from .reports.shell_report import deck_files

        files |= deck_files(results, made_folder(decks))
    # The model's own checked copy is the one output that may take its place.
    spare([results._files.get("model")], (path for path in files if ifc is None or path != Path(ifc)))
    spare((paths for role, paths in results._files.items() if role != "model"), files)
    for kind in ("xlsx", "bcf"):
        if (path := reports.get(kind)) is not None:
            import_module(".registering", __package__).spare_rulings(results, Path(path), kind)
    write_all(files)
    return list(files)


def contents(
    results: Results, ifc: PathName | None, reports: Mapping[str, PathName | None]
) -> dict[Path, bytes | Iterable[bytes]]:
    if unknown := reports.keys() - REPORTS.keys():
        raise TypeError(f"{min(unknown)!r} is not a report; choose from ifc, {', '.join(REPORTS)}")
    files = {
        Path(path): import_module(f".reports.{REPORTS[kind]}", __package__).report(results)
        for kind, path in reports.items()
        if path is not None
    }
    if ifc is not None:
        from ..ifc_mapping.writing.write import written
        from .results.marking import files_with_results

        for file, path in copies(files_with_results(results), Path(ifc), "checked").items():
            files[path] = written(_packed_for(file.model.with_text(), path), *_writing(results, file))
    return files


def copies(files: "Iterable[StructureFile]", output: Path, word: str) -> "dict[StructureFile, Path]":
    """Where the new copy of each file of a structure goes. That of the first is the `output`.

    The others have a `word` added to their names. They go beside their own files if the first does, and else with it.
    """
    if not (files := list(files)):
        raise ValueError("these results did not come from an IFC model")
    first, *others = files
    is_beside = first.model.path is not None and first.model.path.absolute().parent == output.absolute().parent
    paths = {first: output}
    for file in others:
        own = file.model.path or output.with_name(f"structure-{file.number + 1}.ifc")
        suffix = own.suffix if own.suffix.lower() in (".ifczip", ".zip") else ".ifc"
        path = (own if is_beside else output).parent / f"{own.stem}.{word}{suffix}"
        # Files from different folders may share a name, and Windows ignores letter case.
        if str(path.absolute()).casefold() in {str(one.absolute()).casefold() for one in paths.values()}:
            path = path.with_name(f"{own.stem}-{file.number + 1}.{word}{suffix}")
        paths[file] = by_default(path)
    return paths


def apply_results(results: Results, *, keep_types: bool = True) -> "Applied":
    """Write the results into the open model that they came from, in place of any earlier ones.

    A beam whose body is its type's gets no colour, since that needs a copy which a later edit of the type would miss.
    Set `keep_types` to false for a model that will not be edited.
    """
    from ..ifc_mapping.writing.write import apply

    if not results._structure:
        raise ValueError("these results did not come from an IFC model")
    first, *_ = [
        apply(file.model.file, *_writing(results, file), keep_types)
        for file in results._structure
        if not (file.number and file.model.path)
    ]
    return first


def clear_model(model: "PathName | ifcopenshell.file", output: PathName | None = None) -> "Applied | None":
    """Take out the results and restore the colours: from a file into `output`, or from an open model in place."""
    from ..ifc_mapping.writing.write import apply

    if not isinstance(model, str | os.PathLike):
        return apply(model, ())
    if output is None:
        raise TypeError("clearing a file needs an output path")
    for warning in clear_file(model, output):
        warnings.warn(warning, stacklevel=2)
    return None


def clear_file(model: PathName, output: PathName) -> list[str]:
    """Returns its warnings."""
    from ..ifc_mapping.step.model_file import open_model
    from ..ifc_mapping.writing.undoing.additions import lost_with_provisions
    from ..ifc_mapping.writing.undoing.clearing import parted_from_types
    from ..ifc_mapping.writing.write import written

    opened = open_model(model)
    write_all({output: written(_packed_for(opened, Path(output)), ())})
    return [*parted_from_types(opened.file), *lost_with_provisions(opened.file)]


def spare_additions(model: Path, checked: Path) -> None:
    """Refuse to replace an earlier checked copy of a model, if people have since added to its results."""
    from ..ifc_mapping.step.model_file import open_model
    from ..ifc_mapping.writing.undoing.additions import additions_in, ends_as_written

    try:
        added = set() if ends_as_written(checked) else additions_in(open_model(checked).file)
    except (OSError, InputError):
        return
    if added and (added := added - additions_in(open_model(model).file)):
        raise InputError(
            f"{checked}: it has {min(added)}, which someone added, so it is not written over. "
            "Check that file itself, or name the output with -o."
        )


def _writing(results: Results, file: "StructureFile") -> tuple[Iterable["Mark"], Iterable["Provision"], bool]:
    from .results.marking import marks, provisions_in

    assert results._settings
    return marks(results, file), provisions_in(results, file), results._settings.output.style_assignment


def _packed_for(model: "Model", output: Path) -> "Model":
    """An archive stays an archive, unless the output's name says that it is plain IFC."""
    return model.unpacked() if output.suffix.lower() == ".ifc" else model
