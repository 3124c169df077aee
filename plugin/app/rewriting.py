"""Changes to the settings and to the app's table of requests. Each keeps all else in the file, and can be undone."""

import csv
import io
import re
import tomllib
from collections.abc import Iterable, Mapping, MutableMapping
from pathlib import Path
from typing import Any, NamedTuple, get_args

import tomlkit
from tomlkit.items import AoT

from ...checks.model.errors import InputError
from ...checks.model.opening import Opening, Shape
from ...ifc_mapping.beams.member import Member
from ..editing import edited_toml, locked
from ..inputs.settings.reading import Settings, settings_from
from ..inputs.settings.schema import Table, plain_key
from ..inputs.settings.toml_file import as_typed, read_toml
from ..inputs.settings.us_keys import in_si
from ..inputs.text import decode, printable, read_bytes
from ..outputs import write_all
from ..reports.settings_text import value_item
from ..results.questions import Entry

# The units are stated, so that the table means the same whichever the settings have.
_COLUMNS = ["ref", "beam", "size (mm)", "position (mm)", "eccentricity (mm)", "service"]
_LIMIT_MB = 20
# A label that a spreadsheet would not take for a formula, nor the reader for a pattern.
_SAFE_LABEL = re.compile(r"\w[^*?\"]*")

Values = MutableMapping[str, Any]


class Rewrite(NamedTuple):
    """A file's contents, or None for no file."""

    path: Path
    before: bytes | None
    after: bytes | None


def _contents(path: Path) -> bytes | None:
    return read_bytes(path, _LIMIT_MB) if path.exists() else None


def set_in_settings(path: Path, entries: Iterable[Entry]) -> Rewrite:
    """A value of None takes its key out. Settings that could not be read back are not written."""
    with edited_toml(path) as document:
        before, wanted = _contents(path), document.unwrap()
        for entry in entries:
            _enter(document, entry, is_toml=True)
            _enter(wanted, entry, is_toml=False)
        if tomllib.loads(document.as_string()) != wanted:
            raise InputError(f"{path.name} is laid out in a way that the app cannot change. Change it in an editor.")
        settings_from(wanted, path.name)
    return Rewrite(path, before, _contents(path))


def lay_over_settings(new: Path, old: Path) -> None:
    """Rewrite the `new` settings as the `old` with these on top, so that no earlier answer or comment is lost."""
    settings_from(read_toml(new), new.name)
    added = tomlkit.parse(as_typed(decode(read_bytes(new, _LIMIT_MB), new.name)) + "\n")
    write_all({new: _contents(old) or b""})
    with edited_toml(new) as document:
        _lay_over(document, added, Settings)


def _lay_over(table: Values, added: Mapping[str, Any], schema: type[Table]) -> None:
    for typed, value in added.items():
        name, field = _as_written(table, plain_key(typed)), schema.model_fields.get(_meaning(typed, schema))
        annotation: Any = field and field.annotation
        inner = next(iter(get_args(annotation)), annotation)
        if isinstance(value, AoT) and isinstance(table.get(name), list):
            table[name].extend(entry for entry in value if entry.unwrap() not in table[name].unwrap())
        elif isinstance(value, Mapping) and isinstance(table.get(name), Mapping) and hasattr(inner, "SYNONYMS"):
            _lay_over(table[name], value, inner)
        else:
            _set(table, schema, [plain_key(typed)], value)


def _enter(document: Values, entry: Entry, is_toml: bool) -> None:
    def item(value: Any) -> Any:
        return value_item(value) if is_toml else value_item(value).unwrap()

    if not entry.table:
        for key, value in entry.values:
            _set(document, Settings, key.split("."), None if value is None else item(value))
        return
    lines = "".join(f"{key} = {value_item(value).as_string()}\n" for key, value in entry.values)
    own = tomlkit.parse(f"[[{entry.table}]]\n{lines}\n")
    listed: Any = (own if is_toml else own.unwrap())[entry.table]
    name = _as_written(document, entry.table)
    if name in document:
        document[name].append(listed[0])
    else:
        document[name] = listed


def _as_written(table: Values, key: str) -> str:
    return next((typed for typed in table if plain_key(typed) == key), key)


def _set(table: Values, schema: type[Table], keys: list[str], value: Any) -> None:
    name = _as_written(table, keys[0])
    if keys[1:]:
        if name not in table and value is not None:
            table[name] = {}
        if isinstance(table.get(name), MutableMapping):
            annotation: Any = schema.model_fields[keys[0]].annotation
            _set(table[name], next(iter(get_args(annotation)), annotation), keys[1:], value)
            if not table[name]:
                del table[name]
        return
    meant = _meaning(name, schema)
    rivals = {meant, *(key for group in schema.ALTERNATIVES if meant in group and value is not None for key in group)}
    for typed in [typed for typed in table if _meaning(typed, schema) in rivals and (typed != name or value is None)]:
        del table[typed]
    if value is not None:
        table[name] = value


def _meaning(typed: str, schema: type[Table]) -> str:
    """The key that another spelling, or one in US units, stands for."""
    key = plain_key(typed)
    key, _ = in_si(key, schema.model_fields.keys() | schema.SYNONYMS.keys()) or (key, 1.0)
    return schema.SYNONYMS.get(key, key)


def add_request(path: Path, member: Member, hole: Opening, service: str) -> tuple[str, Rewrite]:
    """Gives its reference too."""
    with locked(path):
        before, rows, delimiter = _rows(path)
        numbers = [int(found[1]) for row in rows if (found := re.fullmatch(r"T(\d{1,9})", row[0]))]
        reference = f"T{max(numbers, default=0) + 1}"

        def number(mm: float) -> str:
            # A spreadsheet that parts its cells by semicolons has a decimal comma.
            typed = f"{mm:z.1f}".removesuffix(".0").replace(".", "," if delimiter == ";" else ".")
            return typed + " mm" * (member.units.name == "us" and typed != "0")

        is_safe = _SAFE_LABEL.fullmatch(member.label) and member.label == " ".join(printable(member.label).split())
        sizes = [hole.height] if hole.shape is Shape.CIRCULAR else [hole.length, hole.height]
        place = "x".join(map(number, sizes)), number(hole.x), number(hole.eccentricity)
        service = " ".join(printable(service).split()).lstrip("=+-@ ")
        rows.append([reference, member.label if is_safe else member.global_id, *place, service])
        return reference, _written(path, before, rows, delimiter)


def remove_request(path: Path, reference: str) -> Rewrite:
    with locked(path):
        before, rows, delimiter = _rows(path)
        return _written(path, before, [row for row in rows if row[0] != reference], delimiter)


def _rows(path: Path) -> tuple[bytes | None, list[list[str]], str]:
    """Its bytes, its rows from the header on, and its delimiter. People may have added columns after ours."""
    if (data := _contents(path)) is None:
        return None, [_COLUMNS], ","
    text = decode(data, path.name)
    for delimiter in ",;\t":
        rows = [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter) if row]
        if rows and [cell.strip().lower() for cell in rows[0][: len(_COLUMNS)]] == _COLUMNS:
            return data, rows, delimiter
    raise InputError(f"{path.name} no longer starts with the columns {', '.join(_COLUMNS)}, so it is not changed.")


def _written(path: Path, before: bytes | None, rows: list[list[str]], delimiter: str) -> Rewrite:
    """A table must request something, so one that is left with only its header goes."""
    if not rows[1:]:
        path.unlink(missing_ok=True)
        return Rewrite(path, before, None)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    write_all({path: (after := text.getvalue().encode("utf-8-sig"))})
    return Rewrite(path, before, after)
