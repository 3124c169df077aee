# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""Sentences in a panel or a dialog. A label is one line, and Blender cuts short one that is too long."""

import textwrap
from functools import lru_cache
from typing import Any

import blf

# Pixels, at a resolution scale of 1.
DIALOG = 420
_TABS, _MARGINS, _ICON, _NARROWEST = 24, 42, 20, 200
_LEADING = 0.8  # Of the height of a button.


def paragraph(layout: Any, context: Any, text: str, icon: str = "NONE", width: float = 0) -> None:
    """`width` is that of a dialog. Without it, the text is wrapped to the sidebar."""
    column = layout.column(align=True)
    column.scale_y = _LEADING
    for number, line in enumerate(_wrapped(context, text, icon != "NONE", width)):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)


def fits_a_button(context: Any, text: str) -> bool:
    return len(_wrapped(context, text, has_icon=True)) == 1


def _wrapped(context: Any, text: str, has_icon: bool, width: float = 0) -> list[str]:
    whole = width or max(context.region.width / (context.preferences.system.ui_scale or 1.0) - _TABS, _NARROWEST)
    return _lines(text, whole - _MARGINS - _ICON * has_icon, context.preferences.ui_styles[0].widget.points)


@lru_cache(maxsize=1000)
def _lines(text: str, room: float, points: float) -> list[str]:
    """Letters differ in width, so the lines are measured, and shortened until each fits."""
    blf.size(0, points)
    letters = int(2.2 * room / points)
    while True:
        lines = textwrap.wrap(text, letters)
        if letters <= 10 or all(blf.dimensions(0, line)[0] <= room for line in lines):
            return lines
        letters -= 1
