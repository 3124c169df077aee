"""The colours of results as IFC styles."""

import ifcopenshell

from ...checks.model.paints import PAINTS
from .change import Change, real
from .stamps import STYLE_NAMES, Hint


class Styles:
    def __init__(self, file: ifcopenshell.file, change: Change, style_assignment: bool = False) -> None:
        self._change = change
        # IFC2X3 demands an IfcPresentationStyleAssignment, IFC4 allows one, and IFC4X3 has none.
        self._assigned = file.schema == "IFC2X3" or (style_assignment and file.schema == "IFC4")
        self._styles: dict[str, int] = {}

    def colour(self, item: int, paint: str, hint: Hint) -> None:
        if paint not in self._styles:
            self._styles[paint] = self._usable(self._surface_style(paint))
        self._change.add(f"IFCSTYLEDITEM(#{item},(#{self._styles[paint]}),'{hint}')")

    def restore(self, item: int, style: int) -> None:
        """Give an item one of the model's own surface styles."""
        self._change.add(f"IFCSTYLEDITEM(#{item},(#{self._usable(style)}),$)")

    def _usable(self, style: int) -> int:
        return self._change.add(f"IFCPRESENTATIONSTYLEASSIGNMENT((#{style}))") if self._assigned else style

    def _surface_style(self, paint: str) -> int:
        add = self._change.add
        colour = add(f"IFCCOLOURRGB($,{','.join(map(real, PAINTS[paint]))})")
        rendering = add(f"IFCSURFACESTYLERENDERING(#{colour},0.,$,$,$,$,$,$,.NOTDEFINED.)")
        return add(f"IFCSURFACESTYLE('{STYLE_NAMES[paint]}',.BOTH.,(#{rendering}))")
