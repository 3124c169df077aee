"""The Python API. The command line, the Blender extension and the IfcPatch recipe are thin layers over it."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..checks.model.opening import Opening
from .outputs import write_all
from .run.results import Results

if TYPE_CHECKING:
    import ifcopenshell

    from ..ifc_mapping.step.model_file import Model
    from ..ifc_mapping.writing.marks import Mark, Provision
    from ..ifc_mapping.writing.write import Applied

PathName = str | os.PathLike[str]
# Each is a module of `reports` with a function `report(results)`.
REPORTS = {
    "json": "json_report",
    "csv": "csv_report",
    "html": "html_report",
    "bcf": "bcf_report",
    "junit": "junit_report",
}


def check_model(
    model: "PathName | ifcopenshell.file",
    *,
    loads: PathName | Iterable[Mapping[str, Any]] | None = None,
    settings: PathName | Mapping[str, Any] | None = None,
    services: "PathName | ifcopenshell.file | Iterable[PathName | ifcopenshell.file]" = (),
    forces: PathName | Iterable[PathName] = (),
    method: str | None = None,
    zones: Sequence[Opening] = (),
    only: Collection[str] | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Results:
    """Check every beam of a model, without changing it. Bad input raises `InputError`.

    `loads` is a table's path, or its rows as dictionaries. `settings` is a TOML file's path, or a dictionary of the
    same shape; for a model given by its path they default to `beamvoid.toml` beside it. `forces` are files that an
    analysis program wrote. `zones` are openings whose permitted places are wanted; their `x` is ignored. `only` limits
    the results to some GlobalIds. `progress` is called with a stage's name, how much of it is done, and its total.
    """
    from .run.job import Job
    from .run.pipeline import run

    job = Job(model, loads, settings, services or (), method, progress, forces or ())
    return run(job, None if only is None else set(only), zones)


def save(results: Results, *, ifc: PathName | None = None, **reports: PathName | None) -> None:
    """Write the checked model and any of the reports `json`, `csv`, `html`, `bcf` and `junit`: all of them, or none."""
    write_all(contents(results, ifc, reports))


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

        model, marks, provisions, style_assignment = _writing(results)
        files[Path(ifc)] = written(_packed_for(model, Path(ifc)), marks, provisions, style_assignment)
    return files


def apply_results(results: Results) -> "Applied":
    """Write the results into the open model that they came from, in place of any earlier ones."""
    from ..ifc_mapping.writing.write import apply

    model, marks, provisions, style_assignment = _writing(results)
    return apply(model.file, marks, provisions, style_assignment)


def clear_model(model: "PathName | ifcopenshell.file", output: PathName | None = None) -> "Applied | None":
    """Take out the results and restore the colours: from a file into `output`, or from an open model in place."""
    from ..ifc_mapping.step.model_file import open_model
    from ..ifc_mapping.writing.write import apply, written

    if not isinstance(model, str | os.PathLike):
        return apply(model, ())
    if output is None:
        raise TypeError("clearing a file needs an output path")
    write_all({output: written(_packed_for(open_model(model), Path(output)), ())})
    return None


def _writing(results: Results) -> tuple["Model", Iterable["Mark"], Iterable["Provision"], bool]:
    from .run.marking import marks, provisions

    if results._model is None or results._settings is None:
        raise ValueError("these results did not come from an IFC model")
    return results._model, marks(results), provisions(results), results._settings.output.style_assignment


def _packed_for(model: "Model", output: Path) -> "Model":
    """An archive stays an archive, unless the output's name says that it is plain IFC."""
    return model.unpacked() if output.suffix.lower() == ".ifc" else model
