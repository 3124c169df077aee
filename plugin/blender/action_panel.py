# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""What is to be done: the open questions, each party's actions, and the penetrations. A stale check shows none."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import host, session
from .panels import ICONS, Sidebar, more
from .text import fits_a_button, paragraph

if TYPE_CHECKING:
    from ..results.actions import Action
    from ..results.penetrations import Penetration
    from ..results.questions import Entry, OpenQuestion, Reply

_MOST_QUESTIONS, _MOST_THINGS, _MOST_ACTIONS, _MOST_PENETRATIONS = 5, 5, 12, 20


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


class BEAMVOID_PT_actions(Sidebar):
    bl_label = "Actions"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(_actions())

    def draw(self, context: Any) -> None:
        actions = _actions()
        for action in sorted(actions, key=lambda action: -action.status.severity)[:_MOST_ACTIONS]:
            box = self.layout.box()
            paragraph(box, context, f"{action.owner}: {action.title}", ICONS[action.status])
            paragraph(box, context, action.detail.replace("`", ""))
        more(self.layout, context, len(actions) - _MOST_ACTIONS)


class BEAMVOID_PT_penetrations(Sidebar):
    bl_label = "Penetrations"
    bl_order = 1
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(_penetrations())

    def draw(self, context: Any) -> None:
        layout, every = self.layout, _penetrations()
        states = Counter(one.state for one in every)
        paragraph(layout, context, ", ".join(f"{count} {state}" for state, count in states.items()) + ".")
        if any(one.provisional for one in every):
            paragraph(layout, context, "A number that is not yet in the register may change.", "INFO")
        for one in sorted(every, key=lambda one: (-one.status.severity, one.number))[:_MOST_PENETRATIONS]:
            paragraph(layout, context, f"{one.description}. {one.status}, {one.state}.", ICONS[one.status])
        more(layout, context, len(every) - _MOST_PENETRATIONS)


def _actions() -> tuple["Action", ...]:
    check = session.latest()
    return check.results.actions if check and not check.stale else ()


def _penetrations() -> tuple["Penetration", ...]:
    check = session.latest()
    return check.results.penetrations if check and not check.stale else ()
