# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false, reportInvalidTypeForm=false
# ruff: noqa: RUF012
"""The buttons that choose the inputs: files, and answers to the open questions."""

import json
from typing import Any

import bpy
from bpy.props import FloatProperty, IntProperty, StringProperty
from bpy.types import Operator
from bpy_extras.io_utils import ImportHelper

from ...checks.model.errors import InputError
from . import session
from .on_model import OnModel, tally
from .running import Steps
from .text import DIALOG, paragraph

_UNITS = {"_kn_m2": ", kN/m²", "_kn": ", kN", "_mm": ", mm", "fy": "Yield Strength, MPa"}


def _label(key: str) -> str:
    """loads.imposed_kn_m2 is "Imposed, kN/m²"."""
    ending = next(filter(key.endswith, _UNITS), "")
    return key.rpartition(".")[2].removesuffix(ending).replace("_", " ").title() + _UNITS.get(ending, "")


class _AddFile(Operator, ImportHelper):
    among = ""  # The list of the scene's options that it adds to.
    bl_options = {"UNDO"}

    def execute(self, context: Any) -> set[str]:
        getattr(context.scene.beamvoid, self.among).add().path = self.filepath
        return {"FINISHED"}


class _Remove(Operator):
    among = ""
    bl_options = {"UNDO", "INTERNAL"}

    index: IntProperty(min=0)

    def execute(self, context: Any) -> set[str]:
        getattr(context.scene.beamvoid, self.among).remove(self.index)
        return {"FINISHED"}


class BEAMVOID_OT_add_services(_AddFile):
    among = "services"
    bl_idname = "beamvoid.add_services"
    bl_label = "Add Services"
    bl_description = "Add an IFC model of ducts, pipes and trays, whose crossings are to be checked"

    filter_glob: StringProperty(default="*.ifc;*.ifczip", options={"HIDDEN"})


class BEAMVOID_OT_remove_services(_Remove):
    among = "services"
    bl_idname = "beamvoid.remove_services"
    bl_label = "Remove Services"
    bl_description = "Leave this model of services out of the check"


class BEAMVOID_OT_add_forces(_AddFile):
    among = "forces"
    bl_idname = "beamvoid.add_forces"
    bl_label = "Add Forces"
    bl_description = "Add a file of member forces, as SAF, ETABS, SAP2000 or Robot wrote it"

    filter_glob: StringProperty(default="*.xlsx;*.saf;*.csv;*.txt", options={"HIDDEN"})


class BEAMVOID_OT_remove_forces(_Remove):
    among = "forces"
    bl_idname = "beamvoid.remove_forces"
    bl_label = "Remove Forces"
    bl_description = "Leave this file of forces out of the check"


class BEAMVOID_OT_answer(OnModel):
    bl_idname = "beamvoid.answer"
    bl_label = "Answer"
    bl_description = "Take this as true, and check again"
    bl_options = {"UNDO", "INTERNAL"}

    text: StringProperty(options={"HIDDEN", "SKIP_SAVE"})
    entries: StringProperty(description="Its lines of settings, as JSON", options={"HIDDEN", "SKIP_SAVE"})
    value: FloatProperty(name="Value", min=0, options={"SKIP_SAVE"})

    def wanted(self) -> list[str]:
        """The keys that wait for a value."""
        return [key for entry in session.entries_of([self.entries]) for key, value in entry.values if value is None]

    def invoke(self, context: Any, event: Any) -> set[str]:
        return (
            context.window_manager.invoke_props_dialog(self, width=DIALOG) if self.wanted() else self.execute(context)
        )

    def draw(self, context: Any) -> None:
        paragraph(self.layout, context, self.text, width=DIALOG)
        self.layout.prop(self, "value", text=", ".join(map(_label, self.wanted())))

    def steps(self) -> Steps[str]:
        from ..results.answering import filled

        if self.wanted() and not self.value:
            raise InputError(f"Give a value above 0 for {self.wanted()[0]}.")
        answer, value = bpy.context.scene.beamvoid.answers.add(), round(self.value, 4)
        answer.name = self.text + f" ({value:g})" * bool(self.wanted())
        answer.entries = json.dumps([filled(entry, value) for entry in session.entries_of([self.entries])])
        return f"Checked again: {tally((yield from self.checked_again()))}."


class BEAMVOID_OT_remove_answer(_Remove):
    among = "answers"
    bl_idname = "beamvoid.remove_answer"
    bl_label = "Remove Answer"
    bl_description = "Leave this question open again"


class BEAMVOID_OT_copy_settings(Operator):
    bl_idname = "beamvoid.copy_settings"
    bl_label = "Copy as Settings"
    bl_description = "Copy the loads and answers of this panel as lines for beamvoid.toml, for the command line"

    def execute(self, context: Any) -> set[str]:
        context.window_manager.clipboard = as_lines(context.scene.beamvoid)
        return {"FINISHED"}


def as_lines(options: Any) -> str:
    from ..reports.settings_text import entry_lines
    from ..results.questions import Entry

    entries = session.entries_of(session.chosen_inputs(options).stated)
    top = dict(sorted({key: value for e in entries if not e.table for key, value in e.values}.items()))
    return "\n".join(entry_lines([Entry("", tuple(top.items())), *(entry for entry in entries if entry.table)]))
