"""The design basis as a short form, and the open questions as buttons. Both end as lines of the settings."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...checks.formulas.methods import METHODS
from ...checks.model.errors import InputError
from ...checks.model.units import AMERICAN, Units
from ..inputs.text import quoted
from ..reports.settings_text import dotted
from ..reports.tables.json_beam import Record
from ..results.questions import Entry, OpenQuestion, Reply
from ..results.results import Results

# The ending of a key, its unit, and the ending of the same key in US units.
_ENDINGS = (("_kn_m2", "kN/m²", "_psf"), ("_kn", "kN", "_kip"), ("_mm", "mm", "_in"))
_TEXTS = ("name", "number", "grade")
# One that could be read two ways, as 1,500 could, is none.
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+|\d+,\d{1,2})")
_UNKNOWN = "", "Not known"


class Field(NamedTuple):
    key: str
    label: str
    hint: str = ""
    choices: tuple[tuple[Any, str], ...] = ()
    needs: str = ""  # The key of a choice that must be yes for it to be asked.


_BASIS: Mapping[str, tuple[Field, ...]] = {
    "Loads": (
        Field("loads.dead_kn_m2", "Dead floor load", "Unfactored: all that is permanent but the beams."),
        Field("loads.imposed_kn_m2", "Imposed floor load", "Unfactored."),
        Field(
            "loads.assume_utilisation",
            "Greatest utilisation",
            "Of any beam without its holes, such as 0.75. It is enough alone to start.",
        ),
    ),
    "The frame": (
        Field(
            "frame.sway",
            "What resists sway?",
            choices=(_UNKNOWN, ("braced", "Bracing, walls or cores"), ("moment_frames", "Moment frames")),
        ),
        Field(
            "restraint.top",
            "What holds the top flanges?",
            choices=(
                ("", "As the model shows"),
                ("continuous", "A floor, all along"),
                ("framing", "Only the beams that frame in"),
                ("none", "Nothing"),
            ),
        ),
        Field("slab.enabled", "Are the floors composite?", choices=(_UNKNOWN, (False, "No"), (True, "Yes"))),
        Field("slab.depth_mm", "Depth of the slab", "With its deck.", needs="slab.enabled"),
        Field("slab.deck_height_mm", "Height of the deck", "0 for a solid slab.", needs="slab.enabled"),
        Field("slab.stud_spacing_mm", "Spacing of the studs", needs="slab.enabled"),
    ),
    "Rules": (
        Field("method", "Method", choices=tuple((name, method.title) for name, method in METHODS.items())),
        Field("steel.grade", "Grade of steel", "Where the model names none, such as S355."),
        Field("services.clearance_mm", "Clearance round services"),
    ),
    "The job": (
        Field("project.name", "Name"),
        Field("project.number", "Number"),
        Field("units", "Units", choices=(("si", "Metric"), ("us", "US"))),
    ),
}


def _unit(key: str, units: Units) -> tuple[str, str, float]:
    """The key that is written in these units, the unit's symbol, and how many of the SI unit make one."""
    for ending, unit, american in _ENDINGS:
        if key.endswith(ending):
            is_us = units.name == "us"
            return (key.removesuffix(ending) + american, *AMERICAN[unit]) if is_us else (key, unit, 1.0)
    return key, "kN/m³" * key.endswith("_kn_m3"), 1.0


def basis_form(results: Results) -> list[Record]:
    """With what the settings state at their top level."""
    assert results._settings
    stated = dict(dotted(results._settings.plain())) | {"method": results.method, "units": results.units.name}
    if results._settings.slab:
        stated["slab.enabled"] = results._settings.slab.enabled
    in_force = dict(dotted(results.settings))

    def record(field: Field) -> Record:
        _, unit, factor = _unit(field.key, results.units)
        value, usual = (_text(values.get(field.key), factor) for values in (stated, in_force))
        choices = [(_text(value), text) for value, text in field.choices]
        return field._asdict() | {"unit": unit, "value": value, "usual": usual, "choices": choices}

    return [{"title": title, "fields": list(map(record, fields))} for title, fields in _BASIS.items()]


def _text(value: Any, factor: float = 1.0) -> str:
    return "" if value is None else f"{value / factor:.6g}" if isinstance(value, float) else str(value)


def basis_entry(typed: Mapping[str, str], units: Units) -> Entry:
    """From the fields that were changed. A blank one takes its key out."""
    fields, values = {field.key: field for group in _BASIS.values() for field in group}, []
    for key, text in typed.items():
        field = fields.get(key)
        choices = {_text(value): value for value, _ in field.choices} if field else {}
        if field is None or (choices and text not in choices):
            raise InputError(f"The form has no {quoted(text)} for {quoted(key)}.")
        value = None if not text.strip() else choices[text] if choices else _value(key, field.label, text)
        values.append((_unit(key, units)[0], value))
    return Entry("", tuple(values))


def _value(key: str, label: str, text: str) -> str | float:
    text = text.strip()
    if key.rpartition(".")[2] in _TEXTS:
        return text
    if len(text) > 20 or not _NUMBER.fullmatch(text):
        raise InputError(f"{label}: {quoted(text)} is not a plain number, such as 3.5.")
    return int(text) if text.lstrip("-").isdecimal() else float(text.replace(",", "."))


def question_record(question: OpenQuestion, places: Mapping[int, int], units: Units) -> Record:
    def record(reply: Reply) -> Record:
        blanks = [{"name": name, "label": label, "unit": _unit(key, units)[1]} for name, key, label in _blanks(reply)]
        text = reply.text[0].upper() + reply.text[1:]
        return {"text": text, "passes": reply.passes, "advice": reply.advice, "blanks": blanks}

    beams = [places[beam.member.id] for beam in (*question.beams, *question.others)]
    answers = list(map(record, question.answers))
    return {"text": question.text, "worth": question.worth, "beams": beams, "answers": answers}


def _blanks(reply: Reply) -> Iterator[tuple[str, str, str]]:
    """A name for each value that it waits for, with its key and its label."""
    for number, entry in enumerate(reply.entries):
        for key in (key for key, value in entry.values if value is None):
            words = re.sub(r"_(kn.*|mm)$", "", key.rpartition(".")[2]).replace("_", " ").capitalize()
            yield f"{number} {key}", key, f"{entry.about} {words}".strip()


def answer_entries(reply: Reply, typed: Mapping[str, str], units: Units) -> list[Entry]:
    """Of several things that are asked about together, those that are left blank stay open."""
    labels, entries = {name: label for name, _, label in _blanks(reply)}, []
    for number, entry in enumerate(reply.entries):
        texts = {key: typed.get(f"{number} {key}", "").strip() for key, value in entry.values if value is None}
        if all(texts.values()):
            given = {k: (_unit(k, units)[0], _value(k, labels[f"{number} {k}"], text)) for k, text in texts.items()}
            entries.append(entry._replace(values=tuple(given.get(key, (key, value)) for key, value in entry.values)))
        elif not entry.about:
            raise InputError("Fill in each value of this answer.")
    if not entries:
        raise InputError("Fill in a value first.")
    return entries
