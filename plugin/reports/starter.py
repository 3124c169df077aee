"""A first settings file for a model: what is set already, its storeys, and its open questions."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ...checks.model.status import Status
from ...checks.model.words import counted
from ..inputs.settings.design_tables import SteelSettings
from ..inputs.settings.load_tables import LoadSettings
from ..inputs.settings.project_table import ProjectSettings
from ..results.questions import USUAL_UTILISATION, Entry, OpenQuestion
from ..results.results import Results
from .legible import legible
from .settings_text import assignment, dotted, heading, reply_text

_WIDTH = 110
_MOST_NAMED = 8
_LISTS = ("beams", "weights", "materials")
_FLOOR = ("loads.dead_kn_m2", None), ("loads.imposed_kn_m2", None)
# Offered unless they are set already, or a question asks for them. Each group has the meaning of its first key.
_USUAL = (
    (LoadSettings.model_fields["assume_utilisation"], (("loads.assume_utilisation", USUAL_UTILISATION),)),
    (LoadSettings.model_fields["dead_kn_m2"], _FLOOR),
    (SteelSettings.model_fields["grade"], (("steel.grade", "S355"),)),
    (ProjectSettings.model_fields["name"], tuple((f"project.{key}", None) for key in ProjectSettings.model_fields)),
)


def starter_settings(results: Results) -> str:
    """As it stands, it reads back as the settings of the run. Every key is dotted, so that no table is opened twice."""
    given = results._settings.plain() if results._settings else {}
    top = dict(dotted({key: value for key, value in given.items() if key not in _LISTS}))
    # What follows a [[table]] belongs to it, so the answers at the top level come first.
    early = [question for question in results.questions if _has(question, top_level=True)]
    late = [question for question in results.questions if not _has(question, top_level=True) or _has(question, False)]
    asked = {key for q in early for reply in q.answers for entry in reply.entries for key, _ in entry.values}
    blocks = [
        _prose(f"Settings for {results.name}. To use a line that starts with a single #, take the # away."),
        [assignment(*pair) for pair in top.items()],
        *(_question(question, True) for question in early),
        *(
            [*_prose((first.description or "").replace("`", "")), *_offered([Entry("", left)])]
            for first, values in _USUAL
            if (left := tuple(pair for pair in values if pair[0] not in top and pair[0] not in asked))
        ),
        *(_given(name, entry) for name in _LISTS for entry in given.get(name, ())),
        *_storeys(results),
        *(_question(question, False) for question in late),
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _has(question: OpenQuestion, top_level: bool) -> bool:
    return any(_is_top(reply.entries) is top_level for reply in question.answers if reply.entries)


def _is_top(entries: Iterable[Entry]) -> bool:
    return any(not entry.table for entry in entries)


def _prose(text: str) -> list[str]:
    return textwrap.wrap(" ".join(legible(text).split()), _WIDTH, initial_indent="## ", subsequent_indent="## ")


def _offered(entries: Iterable[Entry]) -> Iterator[str]:
    for entry in entries:
        yield from [f"# {heading(entry)}"] * bool(entry.table)
        yield from (f"# {assignment(*pair)}" for pair in entry.values)


def _given(name: str, entry: Mapping[str, Any]) -> list[str]:
    pairs = sorted(dotted(entry), key=lambda pair: pair[0] not in ("match", "storey"))
    return [f"[[{name}]]", *(assignment(*pair) for pair in pairs)]


def _question(question: OpenQuestion, top_level: bool) -> list[str]:
    beams = [beam.label for beam in (*question.beams, *question.others)]
    more = f"; and {len(beams) - _MOST_NAMED} more" * (len(beams) > _MOST_NAMED)
    lines = [
        *_prose(f"QUESTION: {question.text} {question.worth}"),
        *_prose(f"({'; '.join(beams[:_MOST_NAMED])}{more})"),
    ]
    for reply in question.answers:
        if _is_top(reply.entries) is top_level or not reply.entries:
            lines += [*_prose(reply_text(reply)), *_offered(reply.entries)]
    return lines


def _storeys(results: Results) -> Iterator[list[str]]:
    """From the lowest up."""
    placed = sorted(results.beams, key=lambda b: b.member.placement.origin[2] if b.member.placement else float("inf"))
    checked = Counter(beam.storey for beam in placed if beam.status is not Status.NO_OPENINGS)
    for storey, count in Counter(beam.storey for beam in placed if beam.storey).items():
        told = f"STOREY {storey}: {counted(count, 'beam')}, {checked[storey]} to check. If it has loads of its own:"
        yield [*_prose(told), *_offered([Entry("beams", (("storey", storey), *_FLOOR))])]
