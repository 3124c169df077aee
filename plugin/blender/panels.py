# SPDX-License-Identifier: GPL-3.0-or-later
# pyright: reportMissingImports=false
"""The BeamVoid tab of the 3D viewport's sidebar. Drawing reads the results and changes nothing."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from bpy.types import Panel, UIList

from ...checks.formulas.methods import METHODS
from ...checks.model.cause import CODES
from ...checks.model.status import Status
from . import host, running, session, zones
from .choices import STATUS_NAMES, chosen_beam
from .text import paragraph

if TYPE_CHECKING:
    from ..results.beams import CheckedBeam
    from ..results.penetrations import Penetration

ICONS = {
    Status.FAIL: "CANCEL",
    Status.REVIEW: "ERROR",
    Status.NOT_CHECKED: "QUESTION",
    Status.PASS: "CHECKMARK",
    Status.NO_OPENINGS: "BLANK1",
}
_MOST_OPENINGS, _MOST_WARNINGS = 12, 20
_STATED = {"use_utilisation": ("assume_utilisation",), "use_floor": ("dead_kn_m2", "imposed_kn_m2")}


def _used(utilisation: float | None) -> str:
    from ...checks.judging.wording import percent

    return "" if utilisation is None else percent(utilisation)


class BEAMVOID_UL_beams(UIList):
    def draw_item(self, context: Any, layout: Any, data: Any, item: Any, icon: int, holder: Any, active: str) -> None:
        if check := session.latest():
            beam = check.results.beams[item.number]
            row = layout.row()
            row.active = not check.stale
            row.label(text=item.name, icon="TIME" if check.stale else ICONS[beam.status], translate=False)
            if beam.utilisation is not None and not check.stale:
                figure = row.row()
                figure.alignment = "RIGHT"
                figure.label(text=_used(beam.utilisation))


class Sidebar(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "BeamVoid"


class BEAMVOID_PT_check(Sidebar):
    bl_label = "Web Openings"

    def draw(self, context: Any) -> None:
        layout = self.layout
        if reason := host.missing():
            paragraph(layout, context, reason, "INFO")
            return
        for run in running.current:
            layout.progress(factor=run.share, text=f"{run.stage}. Esc cancels")
        row = layout.row(align=True)
        row.scale_y = 1.4
        row.operator("beamvoid.check", text="Check Model").selection = False
        row.operator("beamvoid.check", text="Check Selection").selection = True
        for pair in (("write", "clear"), ("export_bcf", "export_html", "export_ifc")):
            row = layout.row(align=True)
            for name in pair:
                row.operator(f"beamvoid.{name}")


class BEAMVOID_PT_inputs(Sidebar):
    bl_label = "Inputs"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return not host.missing()

    def draw(self, context: Any) -> None:
        layout, options = self.layout, context.scene.beamvoid
        for switch, names in _STATED.items():
            column = layout.column(align=True)
            for name in (switch, *names * getattr(options, switch)):
                column.prop(options, name)
        for name in ("method", "loads", "settings"):
            layout.prop(options, name)
        if not options.settings:
            beside = session.chosen_inputs(options).settings
            paragraph(layout, context, f"Using {beside.name} beside the model." if beside else "Using the defaults.")
        for kind in ("services", "forces"):
            for index, entry in enumerate(getattr(options, kind)):
                row = layout.row(align=True)
                row.prop(entry, "path")
                row.operator(f"beamvoid.remove_{kind}", text="", icon="X").index = index
        row = layout.row(align=True)
        row.operator("beamvoid.add_services")
        row.operator("beamvoid.add_forces")


class BEAMVOID_PT_results(Sidebar):
    bl_label = "Results"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return session.latest() is not None

    def draw(self, context: Any) -> None:
        layout, view, check = self.layout, context.window_manager.beamvoid, session.latest()
        if check is None:
            return
        if check.stale:
            box = layout.box()
            box.alert = True
            paragraph(box, context, f"Out of date. {check.stale} Check again.", "TIME")
        scope = "Whole model" if check.only is None else "Selection only"
        layout.label(text=f"{scope}, {METHODS[check.results.method].title}")
        grid = layout.grid_flow(row_major=True, columns=2, align=True)
        grid.active = not check.stale
        for status, count in check.results.counts.items():
            grid.prop_enum(view, "statuses", status.value, text=f"{count} {STATUS_NAMES[status]}", icon=ICONS[status])
        layout.template_list("BEAMVOID_UL_beams", "", view, "rows", view, "active", rows=6)
        layout.prop(view, "colours")


class BEAMVOID_PT_beam(Sidebar):
    bl_label = "Beam"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        return chosen_beam(context) is not None

    def draw(self, context: Any) -> None:
        layout, beam, check = self.layout, chosen_beam(context), session.latest()
        if beam is None or check is None:
            return
        beam = check.results.advised(beam)
        heading = f"{beam.label}: {'out of date, was ' * bool(check.stale)}{beam.status}"
        paragraph(layout, context, heading, "TIME" if check.stale else ICONS[beam.status])
        row = layout.row(align=True)
        row.operator("beamvoid.show_beam", text="Show", icon="ZOOM_SELECTED")
        if beam.leading_cause:
            row.operator("beamvoid.apply", icon="MODIFIER")
            row.operator("beamvoid.accept", icon="CHECKMARK")
        column = layout.column()
        column.active = not check.stale
        for text in (*_verdict(beam), *beam.reasons, *(f"Plan: {plan.description}" for plan in beam.plans[:1])):
            paragraph(column, context, text)
        _openings(column, context, beam)
        _clashes(column, context, beam, check.results.penetrations)


class BEAMVOID_PT_notes(Sidebar):
    bl_label = "Premises and Notes"
    bl_parent_id = "BEAMVOID_PT_beam"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Any) -> bool:
        return chosen_beam(context) is not None

    def draw(self, context: Any) -> None:
        if (beam := chosen_beam(context)) and (check := session.latest()):
            self.layout.active = not check.stale
            for note in (*(str(one) for one in beam.premises if beam.result and one.basis != "open"), *beam.notes):
                paragraph(self.layout, context, note, "INFO")


def _verdict(beam: "CheckedBeam") -> list[str]:
    lines = [str(beam.accepted)] if beam.accepted else []
    if beam.governing:
        rules = (check for check in beam.checks if check.id == beam.governing)
        check = max(rules, key=lambda check: check.utilisation, default=None)
        named = f"{check.title}, {check.clause}" if check else CODES[beam.governing].meaning.lower()
        lines.append(f"Governing: {named}.")
    if beam.utilisation is not None:
        lines.append(f"Utilisation: {_used(beam.utilisation)}. Loads: {beam.load_source}.")
    return lines


def _openings(layout: Any, context: Any, beam: "CheckedBeam") -> None:
    """Of a cellular beam's many openings, the worst."""
    from ...checks.model.words import size_of
    from ..results.marking import remedy_text

    worst = sorted(enumerate(beam.openings, 1), key=lambda pair: -pair[1].status.severity)[:_MOST_OPENINGS]
    for number, checked in sorted(worst, key=lambda pair: pair[0]):
        box, opening = layout.box(), checked.opening
        size, place = size_of(opening, beam.units), beam.units.distance(opening.x)
        name = f"{checked.penetration}, {checked.state}" if checked.penetration else f"Opening {number}"
        heading = f"{name}{', proposed' * checked.proposed}: {size} at {place}"
        paragraph(box, context, f"{heading}, {checked.status}", ICONS[checked.status])
        if remedy := remedy_text(checked):
            paragraph(box, context, remedy, "MODIFIER")
    more(layout, context, len(beam.openings) - len(worst))


def _clashes(layout: Any, context: Any, beam: "CheckedBeam", penetrations: Iterable["Penetration"]) -> None:
    """A service that no opening can clear has a number too."""
    for one in penetrations:
        if one.opening is None and one.beam.member.id == beam.member.id:
            paragraph(layout.box(), context, f"{one.description}, {one.status}", ICONS[one.status])


def more(layout: Any, context: Any, count: int) -> None:
    if count > 0:
        paragraph(layout, context, f"… and {count} more, which the HTML report lists.")


class BEAMVOID_PT_zones(Sidebar):
    bl_label = "Permitted Zones"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        beam = chosen_beam(context)
        return bool(beam and beam.member.section)

    def draw(self, context: Any) -> None:
        layout, options = self.layout, context.scene.beamvoid
        layout.prop(options, "zone_shape")
        if options.zone_shape != "CIRCLE":
            layout.prop(options, "zone_length")
        layout.prop(options, "zone_height", text="Diameter, mm" if options.zone_shape == "CIRCLE" else "Height, mm")
        layout.prop(options, "zone_eccentricity")
        row = layout.row(align=True)
        row.operator("beamvoid.zones")
        row.operator("beamvoid.hide_zones")
        paragraph(layout, context, zones.caption())


class BEAMVOID_PT_warnings(Sidebar):
    bl_label = "Warnings"

    @classmethod
    def poll(cls, context: Any) -> bool:
        check = session.latest()
        return bool(check and check.results.warnings)

    def draw(self, context: Any) -> None:
        check = session.latest()
        warnings = check.results.warnings if check else ()
        for warning in warnings[:_MOST_WARNINGS]:
            paragraph(self.layout, context, warning, "ERROR")
        more(self.layout, context, len(warnings) - _MOST_WARNINGS)
