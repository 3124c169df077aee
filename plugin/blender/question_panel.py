# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""The open questions, with a button for each answer, and the answers that have been given."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import host, session
from .panels import Sidebar
from .text import fits_a_button, paragraph

if TYPE_CHECKING:
    from ..results.questions import Entry, OpenQuestion, Reply

_MOST_QUESTIONS, _MOST_THINGS = 5, 5


class BEAMVOID_PT_questions(Sidebar):
    bl_label = "Questions"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return not host.missing() and bool(_questions() or session.chosen_inputs(context.scene.beamvoid).stated)

    def draw(self, context: Any) -> None:
        layout, questions = self.layout, _questions()
        for question in questions[:_MOST_QUESTIONS]:
            box = layout.box()
            paragraph(box, context, f"{question.text} {question.worth}", "QUESTION")
            for reply in question.answers:
                _reply(box, context, question, reply)
        if len(questions) > _MOST_QUESTIONS:
            paragraph(layout, context, f"{len(questions) - _MOST_QUESTIONS} more follow once these are answered.")
        for index, answer in enumerate(context.scene.beamvoid.answers):
            row = layout.row()
            paragraph(row, context, answer.name, "CHECKMARK")
            row.operator("beamvoid.remove_answer", text="", icon="X").index = index
        layout.operator("beamvoid.copy_settings", icon="COPYDOWN")


def _questions() -> list["OpenQuestion"]:
    check = session.latest()
    return check.results.questions if check and not check.stale else []


def _reply(layout: Any, context: Any, question: "OpenQuestion", reply: "Reply") -> None:
    if not reply.entries:
        paragraph(layout, context, f"If {reply.text}: {reply.advice}")
    elif any(sum(value is None for _, value in entry.values) > 1 for entry in reply.entries):
        paragraph(layout, context, f"If {reply.text}, tick Floor Loads under Inputs.")
    else:
        for asked, entries in _buttons(reply):
            said = reply.text[0].upper() + reply.text[1:]
            if not fits_a_button(context, label := asked or said):
                paragraph(layout, context, f"{label}:")
                label = "This Is So"
            button = layout.operator("beamvoid.answer", text=label, translate=False)
            button.text, button.entries = f"{asked or question.text} {said}", json.dumps(entries)


def _buttons(reply: "Reply") -> Iterator[tuple[str, list["Entry"]]]:
    """Things that are to be weighed have one each."""
    if len(reply.entries) > 1 and all(entry.about for entry in reply.entries):
        yield from ((entry.about, [entry]) for entry in reply.entries[:_MOST_THINGS])
    else:
        yield "", list(reply.entries)
