"""The start of a STEP file: whether it is IFC at all, and in which schema to read it."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...checks.model.errors import InputError
from .grammar import COMMENT_OR_REST, DATA_START, GAP, STRING, any_number_of
from .mending import respelt
from .source import xml_refusal

_START = re.compile(rb"(?:\xef\xbb\xbf)?" + GAP + rb"ISO-10303-21" + GAP + b";", re.IGNORECASE)
_HEADER_END = re.compile(DATA_START, re.IGNORECASE)
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*+\([\s(]*+'([^']{0,80})'", re.IGNORECASE)
_DESCRIPTION = re.compile(rb"FILE_DESCRIPTION\s*+\(\s*+\((" + any_number_of(rb"\s*+" + STRING + rb"\s*+,?") + rb")\)")
_STRING = re.compile(STRING)
_COMMENT_OR_LINE = re.compile(rb"'[^'\n]*+'|" + COMMENT_OR_REST)
_MAX_HEADER = 2**20
# How each name that is read starts, and the schema that it is read in. The first match counts.
_SCHEMAS = (("IFC2X3", "IFC2X3"), ("IFC4X[3-9]", "IFC4X3_ADD2"), ("IFC4", "IFC4"))


@dataclass(frozen=True, slots=True)
class Header:
    """`plain` is a header that the parser accepts, with the same description; the data begin at `end`."""

    schema: str
    plain: bytes
    end: int


def read_header(path: Path, text: bytes) -> Header:
    if not _START.match(text):
        raise _not_step(path, text)
    # A comment may hold an earlier header. Blanking it out keeps the offsets.
    start = _COMMENT_OR_LINE.sub(lambda m: m[0] if m[0].startswith(b"'") else b" " * len(m[0]), text[:_MAX_HEADER])
    end = _HEADER_END.search(start)
    if end is None:
        raise InputError(f"{path}: the file is cut short or damaged: no DATA section follows its header.")
    start = start[: end.start()]
    described = _DESCRIPTION.search(start)
    description = b",".join(map(respelt, _STRING.findall(described[1] if described else b""))) or b"''"
    schema = _schema(path, start)
    plain = (
        b"ISO-10303-21;HEADER;FILE_DESCRIPTION((%b),'2;1');FILE_NAME('','',(''),(''),'','','');"
        b"FILE_SCHEMA(('%b'));ENDSEC;DATA;"
    ) % (description, schema.encode())
    return Header(schema, plain, end.end())


def _schema(path: Path, header: bytes) -> str:
    found = _SCHEMA.search(header)
    if found is None:
        raise InputError(f"{path}: the header has no FILE_SCHEMA, so the version of IFC is unknown.")
    name = found[1].decode("latin-1").strip().upper()
    for start, schema in _SCHEMAS:
        if re.match(start, name):
            return schema
    if name.startswith("IFC"):
        raise InputError(f"{path}: the schema {name!r} is not read. Export the model as IFC2X3, IFC4 or IFC4X3.")
    raise InputError(f"{path}: this is a STEP file, but not IFC: its schema is {name!r}.")


def _not_step(path: Path, text: bytes) -> InputError:
    start = text[:4096].removeprefix(b"\xef\xbb\xbf").strip().lower()
    if not start:
        return InputError(f"{path}: the file is empty.")
    if start.startswith(b"<") and (b"ifc" in start or b"iso_10303_28" in start):
        return xml_refusal(path)
    return InputError(f"{path}: this is not an IFC file: it does not start with ISO-10303-21.")
