"""Draw the sidebar with no screen. Each call is held to Blender's own description of it, and its text is kept."""

from functools import partial
from types import SimpleNamespace

import bpy


class Layout:
    def __init__(self, drawn):
        self.__dict__["drawn"] = drawn

    def __setattr__(self, name, value):
        assert not bpy.types.UILayout.bl_rna.properties[name].is_readonly

    def __getattr__(self, name):
        return partial(self._call, name)

    def _call(self, name, *arguments, **keywords):
        parameters = bpy.types.UILayout.bl_rna.functions[name].parameters
        for keyword, value in keywords.items():
            assert keyword in parameters
            assert keyword != "icon" or value in parameters["icon"].enum_items
        self.drawn.texts += [keywords["text"]] if keywords.get("text") else []
        self.drawn.icons += [keywords["icon"]] if "icon" in keywords else []
        if name in ("prop", "prop_enum"):
            found = arguments[0].bl_rna.properties[arguments[1]]
            assert name == "prop" or arguments[2] in found.enum_items
        if name == "operator":
            self.drawn.operators.add(arguments[0])
            known = getattr(bpy.ops.beamvoid, arguments[0].removeprefix("beamvoid.")).get_rna_type().properties
            self.drawn.buttons.append(button := type("Settings", (), {"__slots__": known.keys()})())
            return button
        if name == "template_list":
            kind, _, data, rows, holder, active = arguments
            for row in getattr(data, rows):
                getattr(bpy.types, kind).draw_item(None, bpy.context, self, data, row, 0, holder, active)
        return Layout(self.drawn)


def sidebar():
    """What each panel that shows has on it, by the panel's title."""
    window = bpy.context.window_manager.windows[0]
    area = next(area for area in window.screen.areas if area.type == "VIEW_3D")
    region = next(region for region in area.regions if region.type == "UI")
    panels = {}
    with bpy.context.temp_override(window=window, area=area, region=region):
        for panel in [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("BEAMVOID_PT_")]:
            if not hasattr(panel, "poll") or panel.poll(bpy.context):
                panels[panel.bl_label] = drawn = SimpleNamespace(texts=[], icons=[], operators=set(), buttons=[])
                panel.draw(SimpleNamespace(layout=Layout(drawn)), bpy.context)
                drawn.text = " ".join(drawn.texts)
    return panels
