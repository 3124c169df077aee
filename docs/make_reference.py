"""Rewrite the lists in causes.md and settings.md from the source: `python docs/make_reference.py`.

What stands above the mark in each page is written by hand, and is kept.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from pathlib import Path

from beamvoid.checks.model.cause import CODES, Code
from beamvoid.checks.model.status import Status
from beamvoid.ifc_mapping.beams.input_names import SLAB_PROPERTIES
from beamvoid.plugin.inputs.settings.reading import OF_THE_RUN, BeamEntry, BeamSettings, Settings
from beamvoid.plugin.inputs.settings.schema import AS_ABOVE, Table, table_in
from pydantic.fields import FieldInfo

HERE = Path(__file__).resolve().parent
MARK = "<!-- make_reference.py writes the rest. -->\n"
PROPERTIES = (
    "These properties of a beam's `BeamVoid_Input` win over the keys, and plain numbers are in the key's unit. "
    "`SlabDepth` and `StudSpacing` alone make a beam composite."
)
CHECKS = "checks.formulas"
# The folders that declare codes, each with the heading that its codes are listed under.
SUBJECTS = {
    CHECKS: "The checks",
    "plugin.results": "Services, settings and files",
    "checks.judging": "The design basis",
    "checks.framing": "Supports and the framing",
    "checks.forces": "Given loads and forces",
    "checks.analysis": "Given loads and forces",
    "ifc_mapping.analysis": "Given loads and forces",
    "ifc_mapping.beams": "Members and their shapes",
    "ifc_mapping.measuring": "Members and their shapes",
}
STATUSES = {Status.FAIL: "FAIL", Status.REVIEW: "REVIEW", Status.NOT_CHECKED: "NOT_CHECKED", Status.PASS: "Remarks"}


def causes() -> Iterator[str]:
    subject_of = {
        value.name: subject
        for folder, subject in SUBJECTS.items()
        for value in vars(import_module(f"beamvoid.{folder}.codes")).values()
        if isinstance(value, Code)
    }
    for status, title in STATUSES.items():
        yield f"## {title}"
        for subject in dict.fromkeys(SUBJECTS.values()):
            # The codes of the checks are declared without names of their own, so they are those that are left.
            codes = [
                code
                for name, code in sorted(CODES.items())
                if code.status is status and subject_of.get(name, SUBJECTS[CHECKS]) == subject
            ]
            if codes:
                yield f"### {subject}"
                yield "\n".join(f"- `{code.name}`: {code.meaning}. {code.advice}" for code in codes)


def settings() -> Iterator[str]:
    fields = Settings.model_fields
    tables = {key: table for key, field in fields.items() if (table := table_in(field.annotation))}
    yield "## At the top of the file"
    yield "\n".join(keys((key, field) for key, field in fields.items() if key not in tables))
    for name, table in sorted(tables.items()):
        yield f"## `{heading(name)}`"
        yield fields[name].description or ""
        if table is BeamEntry:
            refused = [*OF_THE_RUN, *(heading(key) for key in tables if key not in BeamSettings.model_fields)]
            yield f"An entry takes every key on this page except those of the whole run: {listed(refused)}."
        yield "\n".join(keys(own_fields(table)))
        if name == "slab":
            yield PROPERTIES
            yield ", ".join(f"`{name}` (`{key}`)" for name, key in SLAB_PROPERTIES.items()) + "."


def heading(name: str) -> str:
    return f"[[{name}]]" if Settings.model_fields[name].default == () else f"[{name}]"


def listed(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def own_fields(table: type[Table]) -> list[tuple[str, FieldInfo]]:
    shared = BeamSettings.model_fields if table is BeamEntry else {}
    return [(key, field) for key, field in table.model_fields.items() if key not in shared]


def keys(fields: Iterable[tuple[str, FieldInfo]], indent: str = "") -> Iterator[str]:
    """An item for each key, or for each run of keys that share a meaning. A list of tables has its keys below it."""
    runs: list[list[tuple[str, FieldInfo]]] = []
    for key, field in fields:
        if not field.description:
            raise ValueError(f"the setting {key} has no meaning")
        if field.description != AS_ABOVE:
            runs.append([])
        runs[-1].append((key, field))
    for run in runs:
        first = run[0][1]
        yield f"{indent}- {', '.join(f'`{key}`{default(field)}' for key, field in run)}: {first.description}"
        if inner := table_in(first.annotation):
            yield from keys(own_fields(inner), indent + "  ")


def default(field: FieldInfo) -> str:
    value = field.default
    if field.is_required() or value is None or value == () or "If unset" in str(field.description):
        return ""
    return f" ({value:g})" if isinstance(value, float) else f" ({json.dumps(value)})"


PAGES: dict[str, Callable[[], Iterator[str]]] = {"causes.md": causes, "settings.md": settings}


def page(name: str) -> str:
    head = (HERE / name).read_text(encoding="utf-8").partition(MARK)[0]
    return head + MARK + "".join(f"\n{block}\n" for block in PAGES[name]() if block)


if __name__ == "__main__":
    for name in PAGES:
        (HERE / name).write_text(page(name), encoding="utf-8", newline="\n")
