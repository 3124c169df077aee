"""The tables that only a single-beam file has: its section, openings and sizing."""

from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field, model_validator

from ....checks.model.beam import Cope
from ....checks.model.catalogue import families_named, find_section
from ....checks.model.cellular import Cells
from ....checks.model.opening import Opening, Ring, Shape
from ....checks.model.section import Section
from ..settings.design_tables import Gap, OpeningSize, Size
from ..settings.member_tables import Flats, FlatSize, Plate, Position
from ..settings.schema import Count, Number, Several, Table, Text, explained, spelt

MOST_OPENINGS = 500

Span = Annotated[Number, Field(ge=200, le=200_000)]
Depth = Annotated[Number, Field(ge=50, le=10_000)]
Width = Annotated[Number, Field(ge=20, le=5000)]
Repeats = Annotated[Count, Field(ge=1, le=MOST_OPENINGS)]


class SectionTable(Table):
    """A section by its name, or by its dimensions. `width_mm` and `flange_thickness_mm` hold for both flanges."""

    SYNONYMS: ClassVar = {
        "height_mm": "depth_mm",
        "flange_width_mm": "width_mm",
        "top_flange_width_mm": "top_width_mm",
        "top_flange_thickness_mm": "top_thickness_mm",
        "bottom_flange_width_mm": "bottom_width_mm",
        "bottom_flange_thickness_mm": "bottom_thickness_mm",
    }

    name: Text | None = None
    depth_mm: Depth | None = None
    web_thickness_mm: Plate | None = None
    width_mm: Width | None = None
    flange_thickness_mm: Plate | None = None
    top_width_mm: Width | None = None
    top_thickness_mm: Plate | None = None
    bottom_width_mm: Width | None = None
    bottom_thickness_mm: Plate | None = None
    root_radius_mm: Gap = 0.0
    flange_slope: Annotated[Number, Field(ge=0, le=0.25)] = 0.0
    bottom_web_thickness_mm: Plate | None = None
    bottom_root_radius_mm: Gap | None = None

    @model_validator(mode="before")
    @classmethod
    def _named(cls, given: Any) -> Any:
        return {"name": given} if isinstance(given, str) else given

    def check(self) -> None:
        self.make()

    def make(self) -> Section:
        if self.name and self.model_fields_set == {"name"}:
            with explained("is not known"):
                return find_section(self.name)
        sizes = [self._size(key) for key in ("depth_mm", "web_thickness_mm")]
        for flange in ("top", "bottom"):
            sizes.append(self._size(f"{flange}_width_mm", "width_mm"))
            sizes.append(self._size(f"{flange}_thickness_mm", "flange_thickness_mm"))
        depth, web, top_width, top, bottom_width, bottom = sizes
        rest = self.root_radius_mm, self.bottom_web_thickness_mm, self.bottom_root_radius_mm, self.name or ""
        with explained("is impossible, given its depth_mm, widths and thicknesses"):
            return Section(depth, web, top_width, top, bottom_width, bottom, *rest, self.flange_slope)

    def _size(self, *keys: str) -> float:
        size = next(filter(None, (getattr(self, key) for key in keys)), None)
        if size is None:
            raise ValueError(f"needs {' or '.join(reversed(keys))}")
        return size


class NotchTable(Table):
    end: Annotated[Literal["start", "end", "both"], spelt("start", "end", "both")] = "both"
    flange: Annotated[Literal["top", "bottom", "both"], spelt("top", "bottom", "both")] = "top"
    length_mm: Size
    depth_mm: Size

    def make(self) -> list[Cope]:
        ends = [self.end == "start"] if self.end != "both" else [True, False]
        flanges = [self.flange == "top"] if self.flange != "both" else [True, False]
        return [Cope(at_start, top, self.length_mm, self.depth_mm) for at_start in ends for top in flanges]


class OpeningTable(OpeningSize):
    """One opening, or `count` of them at a pitch."""

    SYNONYMS: ClassVar = {"position_mm": "x_mm", "width_mm": "length_mm", "depth_mm": "height_mm", "type": "shape"}

    x_mm: Position
    eccentricity_mm: Annotated[Number, Field(ge=-5000, le=5000)] = 0.0
    corner_radius_mm: Gap = 0.0
    top_length_mm: Annotated[Number, Field(ge=0)] | None = None
    count: Repeats = 1
    pitch_mm: Size | None = None
    stiffener: Flats | None = None
    ring: FlatSize | None = None
    infill_start_mm: Gap = 0.0
    infill_end_mm: Gap = 0.0

    def check(self) -> None:
        shape, length, height = self.size
        if self.count > 1 and (self.pitch_mm or 0.0) <= length:
            raise ValueError(f"has a count, so it needs a pitch_mm of more than its length, {length:g}")
        if self.pitch_mm and "count" not in self.model_fields_set:
            raise ValueError("has a pitch_mm, so it needs a count")
        if 2 * self.corner_radius_mm > min(length, height):
            raise ValueError("has a corner_radius_mm of more than half its length or height")
        if self.top_length_mm is not None and shape not in (Shape.HEXAGONAL, Shape.SINUSOIDAL):
            raise ValueError("has a top_length_mm, which only hexagonal and sinusoidal openings take")
        if (self.top_length_mm or 0.0) > length:
            raise ValueError("has a top_length_mm of more than its length_mm")
        if self.infill_start_mm + self.infill_end_mm > 0.9 * length:
            raise ValueError("has infills that close it. Leave the opening out")

    def make(self) -> list[Opening]:
        shape, length, height = self.size
        flats = self.stiffener.make() if self.stiffener else None
        ring = self.ring and Ring(self.ring.width_mm, self.ring.thickness_mm, self.ring.sides)
        first = Opening(shape, self.x_mm, length, height, self.eccentricity_mm, self.corner_radius_mm, flats, ring=ring)
        first = replace(first, top_length=self.top_length_mm, infills=(self.infill_start_mm, self.infill_end_mm))
        return [replace(first, x=self.x_mm + i * (self.pitch_mm or 0.0)) for i in range(self.count)]


class CellularTable(Table):
    """Regular openings, cut from the file's section as the parent."""

    ALTERNATIVES = (("diameter_mm", "height_mm"), ("post_width_mm", "pitch_mm"))

    shape: Annotated[Literal["circular", "hexagonal"], spelt("circular", "hexagonal", castellated="hexagonal")] = (
        "circular"
    )
    diameter_mm: Depth | None = None
    height_mm: Depth | None = None
    post_width_mm: Size | None = None
    pitch_mm: Size | None = None
    bottom_section: SectionTable | None = None
    depth_mm: Depth | None = None
    end_post_mm: Size | None = None
    count: Repeats | None = None
    infills: Several[Repeats] = ()

    def check(self) -> None:
        self.make()

    def make(self) -> Cells:
        height, hexagonal = self.diameter_mm or self.height_mm, self.shape == "hexagonal"
        if height is None:
            raise ValueError(f"needs {'height_mm' if hexagonal else 'diameter_mm'}")
        post = self.post_width_mm
        if self.pitch_mm is not None:
            post = (self.pitch_mm - height / 3**0.5) / 2 if hexagonal else self.pitch_mm - height
        if post is None or post <= 0:
            raise ValueError("needs post_width_mm, or a pitch_mm that leaves a post between the openings")
        with explained("needs a smaller post_width_mm, or a depth_mm"):
            return Cells(height, post, hexagonal, self.depth_mm, self.end_post_mm, self.count)


def _families(names: tuple[str, ...]) -> tuple[str, ...]:
    with explained("is not known"):
        return tuple(dict.fromkeys(family for name in names for family in families_named(name)))


class SizeTable(Table):
    """What `beamvoid size` tries. No families: all of them."""

    families: Annotated[Several[Text], AfterValidator(_families)] = ()
    greatest_depth_mm: Depth | None = None
    spans_mm: Annotated[Several[Span], Field(max_length=50)] = ()
