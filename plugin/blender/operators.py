# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false, reportInvalidTypeForm=false
# ruff: noqa: RUF012
"""The buttons. Whatever leaves the panel, into the model or a report, comes from a check made at that moment."""

import traceback
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, IntProperty, StringProperty
from bpy.types import Operator
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ...checks.model.errors import InputError
from . import choices, host, session, viewport

if TYPE_CHECKING:
    from ..run.results import Results


def _tally(results: "Results") -> str:
    return ", ".join(f"{count} {status}" for status, count in results.counts.items() if count) or "no beams"


class _OnModel(Operator):
    """An operator that needs an open model, and turns whatever goes wrong into a report."""

    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        reason = host.missing() or ("" if context.mode == "OBJECT" else "Finish editing and go back to Object Mode.")
        if reason:
            cls.poll_message_set(reason)
        return not reason

    def work(self, context: Any) -> str:
        """Gives the message for success."""
        raise NotImplementedError

    def checked(self, context: Any, only: Any = None) -> "Results":
        results = session.run(context, only).results
        if results.warnings:
            self.report({"WARNING"}, f"The check gave warnings, which the panel lists. {results.warnings[0]}")
        return results

    def rewrite(self, change: Any) -> None:
        if not host.rewrite(change):
            self.report({"WARNING"}, "Bonsai could not draw the change. Save the project and open it again to see it.")

    def execute(self, context: Any) -> set[str]:
        try:
            self.report({"INFO"}, self.work(context))
        except InputError as error:
            self.report({"ERROR"}, str(error))
        except ImportError as error:
            self.report({"ERROR"}, f"A library could not be loaded: {error}. Restart Blender, or update Bonsai.")
        except Exception as error:
            traceback.print_exc()
            self.report({"ERROR"}, f"BeamVoid stopped on {error!r}. The system console has the details.")
        session.look_for_changes(context.scene.beamvoid)
        choices.refresh(context)
        # Even after an error: Bonsai may have recorded a change, and a cancelled operator gets no undo step for it.
        return {"FINISHED"}


class BEAMVOID_OT_check(_OnModel):
    bl_idname = "beamvoid.check"
    bl_label = "Check Web Openings"
    bl_description = "Check the beams as they stand now, unsaved edits included"

    selection: BoolProperty(name="Selected Only", options={"SKIP_SAVE"})

    def work(self, context: Any) -> str:
        only = host.selected_beams(context.view_layer.objects.selected) if self.selection else None
        return f"Checked the {'selection' if self.selection else 'model'}: {_tally(self.checked(context, only))}."


class BEAMVOID_OT_write(_OnModel):
    bl_idname = "beamvoid.write"
    bl_label = "Write Results"
    bl_description = (
        "Check every beam afresh, and put the results and colours into the IFC model in place of any others"
    )

    def work(self, context: Any) -> str:
        from ..api import apply_results

        results = self.checked(context)
        self.rewrite(lambda: apply_results(results))
        return f"Wrote the results of the whole model: {_tally(results)}. Save the project to keep them."


class BEAMVOID_OT_clear(_OnModel):
    bl_idname = "beamvoid.clear"
    bl_label = "Clear Results"
    bl_description = "Take the results and proposed openings out of the IFC model, and restore its colours"

    def work(self, context: Any) -> str:
        from ..api import clear_model

        self.rewrite(lambda: clear_model(host.model()))
        session.forget()
        return "Cleared the results."


class _Export(_OnModel, ExportHelper):
    def invoke(self, context: Any, event: Any) -> set[str]:
        if not self.filepath and (model := host.path()):
            self.filepath = str(model.with_suffix(self.filename_ext))
        return ExportHelper.invoke(self, context, event)

    def work(self, context: Any) -> str:
        from ..api import save

        path = Path(bpy.path.ensure_ext(bpy.path.abspath(self.filepath), self.filename_ext))
        check = session.latest()
        only = check and check.only
        results = self.checked(context, only)
        save(results, **{self.filename_ext.lstrip("."): path})
        return f"Wrote {path} for the {'selection' if only else 'model'}: {_tally(results)}."


class BEAMVOID_OT_export_bcf(_Export):
    bl_idname = "beamvoid.export_bcf"
    bl_label = "Export BCF"
    bl_description = "Check the same beams afresh, and save their issues as BCF"
    filename_ext = ".bcf"

    filter_glob: StringProperty(default="*.bcf", options={"HIDDEN"})


class BEAMVOID_OT_export_html(_Export):
    bl_idname = "beamvoid.export_html"
    bl_label = "Export HTML"
    bl_description = "Check the same beams afresh, and save the report with its calculations"
    filename_ext = ".html"

    filter_glob: StringProperty(default="*.html", options={"HIDDEN"})


class BEAMVOID_OT_show_beam(Operator):
    bl_idname = "beamvoid.show_beam"
    bl_label = "Show Beam"
    bl_description = "Select this beam and bring it into view"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.mode == "OBJECT" and choices.active_beam(context) is not None

    def execute(self, context: Any) -> set[str]:
        beam = choices.active_beam(context)
        if beam and not viewport.select_and_frame(context, beam):
            self.report({"WARNING"}, f"{beam.label} is not loaded, or is in a collection that is hidden.")
            return {"CANCELLED"}
        return {"FINISHED"}


class BEAMVOID_OT_add_services(Operator, ImportHelper):
    bl_idname = "beamvoid.add_services"
    bl_label = "Add Services"
    bl_description = "Add an IFC model of ducts, pipes and trays, whose crossings are to be checked"
    bl_options = {"UNDO"}

    filter_glob: StringProperty(default="*.ifc;*.ifczip", options={"HIDDEN"})

    def execute(self, context: Any) -> set[str]:
        context.scene.beamvoid.services.add().path = self.filepath
        return {"FINISHED"}


class BEAMVOID_OT_remove_services(Operator):
    bl_idname = "beamvoid.remove_services"
    bl_label = "Remove Services"
    bl_description = "Leave this model of services out of the check"
    bl_options = {"UNDO", "INTERNAL"}

    index: IntProperty(min=0)

    def execute(self, context: Any) -> set[str]:
        context.scene.beamvoid.services.remove(self.index)
        return {"FINISHED"}


class BEAMVOID_OT_add_forces(Operator, ImportHelper):
    bl_idname = "beamvoid.add_forces"
    bl_label = "Add Forces"
    bl_description = "Add a file of member forces, as SAF, ETABS, SAP2000 or Robot wrote it"
    bl_options = {"UNDO"}

    filter_glob: StringProperty(default="*.xlsx;*.saf;*.csv;*.txt", options={"HIDDEN"})

    def execute(self, context: Any) -> set[str]:
        context.scene.beamvoid.forces.add().path = self.filepath
        return {"FINISHED"}


class BEAMVOID_OT_remove_forces(Operator):
    bl_idname = "beamvoid.remove_forces"
    bl_label = "Remove Forces"
    bl_description = "Leave this file of forces out of the check"
    bl_options = {"UNDO", "INTERNAL"}

    index: IntProperty(min=0)

    def execute(self, context: Any) -> set[str]:
        context.scene.beamvoid.forces.remove(self.index)
        return {"FINISHED"}


CLASSES = (
    BEAMVOID_OT_check,
    BEAMVOID_OT_write,
    BEAMVOID_OT_clear,
    BEAMVOID_OT_export_bcf,
    BEAMVOID_OT_export_html,
    BEAMVOID_OT_show_beam,
    BEAMVOID_OT_add_services,
    BEAMVOID_OT_remove_services,
    BEAMVOID_OT_add_forces,
    BEAMVOID_OT_remove_forces,
)
