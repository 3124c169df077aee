# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""What each party has to do, and the penetrations. A check that is out of date shows neither."""

from collections import Counter
from typing import TYPE_CHECKING, Any

from . import session
from .panels import ICONS, Sidebar, more
from .text import paragraph

if TYPE_CHECKING:
    from ..results.actions import Action
    from ..results.penetrations import Penetration

_MOST_ACTIONS, _MOST_PENETRATIONS = 12, 20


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
