# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false, reportInvalidTypeForm=false
# ruff: noqa: RUF012
"""The buttons for one beam."""

from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Operator

from ...checks.model.errors import InputError
from ...checks.model.status import Status
from . import choices, decisions, host, pending, redrawing, session, viewport, zones
from .on_model import NOT_DRAWN, OnModel
from .running import Steps
from .text import DIALOG, paragraph

if TYPE_CHECKING:
    from ..results.beams import CheckedBeam


class BEAMVOID_OT_show_beam(Operator):
    bl_idname = "beamvoid.show_beam"
    bl_label = "Show Beam"
    bl_description = "Select this beam and bring it into view"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.mode == "OBJECT" and choices.chosen_beam(context) is not None

    def execute(self, context: Any) -> set[str]:
        beam = choices.chosen_beam(context)
        if beam and not viewport.select_and_frame(context, beam):
            self.report({"WARNING"}, f"{beam.label} is not loaded, or is in a collection that is hidden.")
            return {"CANCELLED"}
        return {"FINISHED"}


class _OnBeam(OnModel):
    @classmethod
    def poll(cls, context: Any) -> bool:
        if not super().poll(context):
            return False
        cls.poll_message_set("Check the model, then select a beam.")
        return choices.chosen_beam(context) is not None

    @property
    def beam(self) -> "CheckedBeam":
        beam = choices.chosen_beam(bpy.context)
        assert beam
        return beam

    def refreshed(self) -> Steps[None]:
        """After a change that any written results do not know of."""
        if host.has_results():
            self.write((yield from self.checked()))
        else:
            yield from self.checked_again()


class BEAMVOID_OT_accept(_OnBeam):
    bl_idname = "beamvoid.accept"
    bl_label = "Accept"
    bl_description = "Record in the decisions file that this beam is accepted as it stands"

    by: StringProperty(name="By", options={"SKIP_SAVE"})
    reason: StringProperty(name="Reason", options={"SKIP_SAVE"})
    allow_fail: BoolProperty(name="Although It Fails", options={"SKIP_SAVE"})

    def invoke(self, context: Any, event: Any) -> set[str]:
        self.by = context.scene.beamvoid.accepted_by
        return context.window_manager.invoke_props_dialog(self, width=DIALOG, confirm_text="Accept")

    def draw(self, context: Any) -> None:
        """What is being signed for."""
        beam = self.beam
        for text in (f"{beam.label} stays {beam.status}.", *beam.reasons):
            paragraph(self.layout, context, text, width=DIALOG)
        for name in ("by", "reason", *["allow_fail"] * (beam.status is Status.FAIL)):
            self.layout.prop(self, name)

    def steps(self) -> Steps[str]:
        from ..api import accept_beams

        beam, path, options = self.beam, session.decisions_path(), bpy.context.scene.beamvoid
        pending.take_in_moves()
        session.look_for_changes(options)
        if (check := session.latest()) is None or check.stale:
            raise InputError("The check is out of date. Check again, and read the result before you accept it.")
        if beam.status is Status.FAIL and not self.allow_fail:
            raise InputError(f"{beam.label} is FAIL. To accept it all the same, tick Although It Fails.")
        given = {"by": self.by, "reason": self.reason, "allow_fail": self.allow_fail, "decisions": path}
        model, before = host.model(), decisions.content(path)
        yield lambda progress: accept_beams(
            model, [beam.global_id], **check.inputs.arguments() | given, progress=progress
        )
        decisions.record(options, path, before)
        options.accepted_by = self.by
        yield from self.refreshed()
        return f"Accepted {beam.label}, in {path.name}."


class BEAMVOID_OT_apply(_OnBeam):
    bl_idname = "beamvoid.apply"
    bl_label = "Apply"
    bl_description = "Cut this beam's proposed openings and weld on its stiffeners, if it then passes"

    def steps(self) -> Steps[str]:
        from ..job.cutting import cut

        beam = self.beam
        # With the other beams, or its penetrations would be numbered from 1.
        results = yield from self.checked_again()
        cutting = yield lambda progress: (progress("Trying the work", 0, 1), cut(results, {beam.global_id}))[1]
        if not cutting.done:
            why = cutting.unsettled[0].reason if cutting.unsettled else "It needs no work."
            raise InputError(f"Nothing was applied to {beam.label}. {why}")

        def work() -> bool:
            added = cutting.apply()
            return redrawing.tried(lambda: redrawing.show_work(added))

        if not host.transact(work):
            self.report({"WARNING"}, NOT_DRAWN)
        yield from self.refreshed()
        return f"{beam.label}: {cutting.done[0].description}"


class BEAMVOID_OT_zones(_OnBeam):
    bl_idname = "beamvoid.zones"
    bl_label = "Show Zones"
    bl_description = "Draw on this beam's web where one more opening of this size may go"

    def steps(self) -> Steps[str]:
        from ...checks.model.opening import Opening
        from ...checks.model.words import size_of

        options, chosen = bpy.context.scene.beamvoid, self.beam
        size = Opening.rectangle(0, options.zone_length, options.zone_height, options.zone_eccentricity)
        if options.zone_shape == "CIRCLE":
            size = Opening.circle(0, options.zone_height, options.zone_eccentricity)
        check = yield from session.as_it_stands({chosen.global_id}, [size])
        beam = check.results.beam(chosen.global_id)
        if not any(found.ranges for found in beam.zones):
            zones.remove()
            return f"That opening can go nowhere in {beam.label}."
        units = check.results.units
        ranges = ", ".join(
            f"{units.number(a / 1000, 'm', '.2f')} to {units.distance(b)}" for a, b in beam.zones[0].ranges
        )
        hole = f"a {size_of(size, units)} opening"
        caption = f"The centre of {hole} may lie {ranges} along {beam.label}, which is then {beam.zones[0].status}."
        zones.draw(beam, caption)
        viewport.face(beam)
        viewport.select_and_frame(bpy.context, beam)
        return caption


class BEAMVOID_OT_hide_zones(Operator):
    bl_idname = "beamvoid.hide_zones"
    bl_label = "Hide Zones"
    bl_description = "Take the zones off the web"
    bl_options = {"UNDO"}

    def execute(self, context: Any) -> set[str]:
        zones.remove()
        return {"FINISHED"}
