"""The colours of results as IFC styles."""

import ifcopenshell

from ....checks.model.status import PAINTS
from ..changes.change import Change, real
from ..changes.stamps import STYLE_NAMES, Hint

Colour = tuple[float, float, float]


class Styles:
    def __init__(self, file: ifcopenshell.file, change: Change, style_assignment: bool = False) -> None:
        self._change = change
        # IFC2X3 demands an IfcPresentationStyleAssignment, IFC4 allows one, and IFC4X3 has none.
        self._assigned = file.schema == "IFC2X3" or (style_assignment and file.schema == "IFC4")
        self._styles: dict[str, int] = {}

    def colour(self, item: int, paint: str, hint: Hint) -> None:
        if paint not in self._styles:
            self._styles[paint] = self._usable(self._surface_style(STYLE_NAMES[paint], PAINTS[paint]))
        self._change.add(f"IFCSTYLEDITEM(#{item},(#{self._styles[paint]}),'{hint}')")

    def tint(self, item: int, name: str, colour: Colour, transparency: float) -> None:
        """For a solid that is no result, and is never cleared."""
        if name not in self._styles:
            self._styles[name] = self._usable(self._surface_style(name, colour, transparency))
        self._change.add(f"IFCSTYLEDITEM(#{item},(#{self._styles[name]}),$)")

    def restore(self, item: int, style: int) -> None:
        """Give an item one of the model's own surface styles."""
        self._change.add(f"IFCSTYLEDITEM(#{item},(#{self._usable(style)}),$)")

    def _usable(self, style: int) -> int:
        return self._change.add(f"IFCPRESENTATIONSTYLEASSIGNMENT((#{style}))") if self._assigned else style

    def _surface_style(self, name: str, rgb: Colour, transparency: float = 0.0) -> int:
        add = self._change.add
        colour = add(f"IFCCOLOURRGB($,{','.join(map(real, rgb))})")
        rendering = add(f"IFCSURFACESTYLERENDERING(#{colour},{real(transparency)},$,$,$,$,$,$,.NOTDEFINED.)")
        return add(f"IFCSURFACESTYLE('{name}',.BOTH.,(#{rendering}))")
