"""Build IFC models for samples, tests and benchmarks. All sizes are in mm and world axes, whatever the file's unit.

>>> model = Model("IFC4", unit="m")
>>> floor = model.storey("Level 1", 4000)
>>> section = Section.symmetric(457, 190.4, 9, 14.5, 10.2)
>>> beam = model.beam((0, 0, 3600), (8000, 0, 3600), section, [Opening.circle(2000, 300)], name="B1", storey=floor)
>>> model.open().by_guid(beam.global_id).Name
'B1'
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal

import ifc_shapes as shapes
import ifcopenshell
from beamvoid.checks.model.opening import Opening, Stiffener
from beamvoid.checks.model.placement import Placement
from beamvoid.checks.model.section import Section
from ifc_shapes import X, Z
from step_text import MM_PER_UNIT, Statements, Vector, group, real, text

# A value is text, a truth value, a number, or a measure as the file is to hold it: ("IfcLinearForceMeasure", 9500.0).
PropertySets = Mapping[str, Mapping[str, str | bool | float | tuple[str, float]]]
Colour = tuple[float, float, float]
SERVICES = {"duct": "IfcDuctSegment", "pipe": "IfcPipeSegment", "tray": "IfcCableCarrierSegment"}


@dataclass(frozen=True)
class Element:
    """A product that was added. `voids` are its opening elements; `stiffeners` the plates made for its openings."""

    id: int
    global_id: str
    placement: str
    frame: Placement | None = None
    section: Section | None = None
    voids: tuple["Element", ...] = ()
    stiffeners: tuple["Element", ...] = ()

    @property
    def ref(self) -> str:
        return f"#{self.id}"


def frame_between(start: Vector, end: Vector, roll: float = 0.0) -> Placement:
    """Axes with `up` as near to vertical as can be (world Y for a vertical member), then rolled by degrees."""
    length = math.dist(start, end)
    x, y, z = ((b - a) / length for a, b in zip(start, end, strict=True))
    plan = math.hypot(x, y)
    up = (-z * x / plan, -z * y / plan, plan) if plan > 1e-9 else (0.0, 1.0, 0.0)
    frame = Placement((start[0], start[1], start[2]), (x, y, z), up)
    cos, sin = math.cos(math.radians(roll)), math.sin(math.radians(roll))
    return replace(frame, up=tuple(cos * u - sin * a for u, a in zip(up, frame.across, strict=True)))


class Model:
    """An IFC2X3, IFC4 or IFC4X3 model in mm, cm, m, inch or foot. Its GlobalIds follow from `name`.

    Every method that adds a product also takes the keywords of `product`.
    """

    def __init__(self, schema: str = "IFC4", unit: str = "mm", name: str = "Sample") -> None:
        self.name = name
        self.out = out = Statements(schema, unit, name)
        self._owner = self._owner_history() if out.old else "$"
        self._contents: dict[str, list[str]] = defaultdict(list)
        self._materials: dict[str, list[str]] = defaultdict(list)
        self._profiles: dict[tuple[Section, bool], str] = {}
        self._maps: dict[tuple[object, ...], str] = {}
        self._storeys: dict[str, float] = {}
        precision = out.length(0.01)
        world = out.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,{precision},{out.axes()},$)")
        self.context = out.add(f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{world},$,.MODEL_VIEW.,$)")
        project = self.rooted("IfcProject", name, f"$,$,$,({world}),{self._units()}")
        site = self.rooted("IfcSite", "Site", f"$,{self.placement()},$,$,.ELEMENT.,$,$,$,$,$")
        self._ground = self.placement()
        self._building = self.rooted("IfcBuilding", "Building", f"$,{self._ground},$,$,.ELEMENT.,$,$,$")
        self.rooted("IfcRelAggregates", None, f"{project},({site})")
        self.rooted("IfcRelAggregates", None, f"{site},({self._building})")

    def storey(self, name: str, elevation: float = 0.0) -> Element:
        placement = self.placement(self.out.axes((0, 0, elevation)), self._ground)
        self._storeys[placement] = elevation
        storey = self._element("IfcBuildingStorey", name, placement, "$", f"$,.ELEMENT.,{self.out.length(elevation)}")
        self.rooted("IfcRelAggregates", None, f"{self._building},({storey.ref})")
        return storey

    def beam(
        self,
        start: Vector,
        end: Vector,
        section: Section,
        openings: Sequence[Opening] = (),
        *,
        profile: Literal["parametric", "drawn"] = "parametric",
        body: Literal["extruded", "brep", "tessellated"] = "extruded",
        mapped: bool = False,
        cut: Literal["element", "boolean", "baked"] = "element",
        roll: float = 0.0,
        material: str | None = "S355",
        colour: Colour | None = None,
        ifc_class: str = "IfcBeam",
        **common: Any,
    ) -> Element:
        """An I-beam between two points at mid-depth. An opening's stiffener is added as plates.

        Baked openings make an extruded body a Brep. Like beams that are `mapped` share their geometry.
        """
        out, frame, length = self.out, frame_between(start, end, roll), math.dist(start, end)
        key = (section, round(length, 6), () if cut == "element" else tuple(openings), profile, body, cut, colour)
        if not (mapped and key in self._maps):
            shape = self._beam_shape(section, length, openings, profile == "drawn", body, cut, colour)
            if mapped:
                self._maps[key] = out.add(f"IFCREPRESENTATIONMAP({out.axes()},{shape})")
        if mapped:
            target = out.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{out.point((0, 0, 0))},1.,$)")
            shape = self.shape([out.add(f"IFCMAPPEDITEM({self._maps[key]},{target})")], "MappedRepresentation")
        beam = self.product(ifc_class, shape, frame, material=material, **common)
        width = max(section.top_width, section.bottom_width) + 20
        voids = [
            self.void(beam, shapes.cutter(out, o, width, drawn=profile == "drawn"), (o.x, 0, o.eccentricity))
            for o in (openings if cut == "element" else ())
        ]
        beam = replace(beam, section=section, voids=tuple(voids))
        near = {"material": material, "storey": common.get("storey")}
        plates = [plate for o in openings if o.stiffener for plate in self.stiffeners(beam, o, o.stiffener, **near)]
        return replace(beam, stiffeners=tuple(plates))

    def stiffeners(self, beam: Element, opening: Opening, flat: Stiffener, **common: Any) -> list[Element]:
        """Flats above and below an opening."""
        assert beam.section
        web, past = beam.section.web_thickness / 2, 150.0 if flat.anchorage is None else flat.anchorage
        return [
            self.plate(
                beam,
                (opening.start - past, y, z),
                (opening.end + past, y + flat.width, z + flat.thickness),
                **{"name": "Stiffener", **common},
            )
            for z in (opening.top + flat.offset, opening.bottom - flat.offset - flat.thickness)
            for y in (web, -web - flat.width)[: flat.sides]
        ]

    def plate(self, beam: Element, low: Vector, high: Vector, ifc_class: str = "IfcPlate", **common: Any) -> Element:
        """A plate between two corners, given along, across and up from the start of a beam at mid-depth."""
        return self.product(ifc_class, self.shape([self.box(low, high)]), beam.frame, **common)

    def column(self, base: Vector, top: Vector, section: Section, **common: Any) -> Element:
        """An I-section column with its web along world Y, unless it is given a `roll`."""
        return self.beam(base, top, section, ifc_class="IfcColumn", **common)

    def wall(self, start: Vector, end: Vector, height: float, thickness: float = 200.0, **common: Any) -> Element:
        """A wall standing on the line between two points."""
        solid = self.box((0, -thickness / 2, 0), (math.dist(start, end), thickness / 2, height))
        return self.product("IfcWall", self.shape([solid]), frame_between(start, end), **common)

    def slab(
        self,
        outline: Sequence[Vector],
        underside: float,
        thickness: float = 130.0,
        voids: Sequence[Sequence[Vector]] = (),
        **common: Any,
    ) -> Element:
        """A level slab from its outline in plan, with an opening element for each outline in `voids`."""
        out = self.out
        shape = self.shape([shapes.extrusion(out, shapes.drawn_profile(out, outline), thickness)])
        slab = self.product("IfcSlab", shape, Placement((0, 0, underside), X, Z), **common)
        solids = [shapes.extrusion(out, shapes.drawn_profile(out, void), thickness + 20) for void in voids]
        return replace(slab, voids=tuple(self.void(slab, solid, (0, 0, -10)) for solid in solids))

    def service(
        self,
        start: Vector,
        end: Vector,
        size: float | tuple[float, float],
        kind: Literal["duct", "pipe", "tray"] = "duct",
        **common: Any,
    ) -> Element:
        """A straight run along a centre line. `size` is its diameter, or its width and height."""
        out = self.out
        profile = shapes.rectangle(out, *size) if isinstance(size, tuple) else shapes.circle(out, size)
        shape = self.shape([shapes.along_x(out, profile, math.dist(start, end))])
        return self.product("IfcFlowSegment" if out.old else SERVICES[kind], shape, frame_between(start, end), **common)

    def grid(
        self, u: Mapping[str, float], v: Mapping[str, float], storey: Element | None = None, past: float = 1500.0
    ) -> Element:
        """A square grid. `u` gives the y of each line that runs along X, and `v` the x of each that runs along Y."""
        out = self.out
        xs, ys = ((min(lines.values()) - past, max(lines.values()) + past) for lines in (v, u))
        ends = [[(x, y) for x in xs] for y in u.values()] + [[(x, y) for y in ys] for x in v.values()]
        lines = [out.add(f"IFCPOLYLINE({group(map(out.point, pair))})") for pair in ends]
        axes = [out.add(f"IFCGRIDAXIS({text(tag)},{line},.T.)") for tag, line in zip((*u, *v), lines, strict=True)]
        curves = out.add(f"IFCGEOMETRICCURVESET({group(lines)})")
        drawn = out.add(f"IFCSHAPEREPRESENTATION({self.context},'FootPrint','GeometricCurveSet',({curves}))")
        shape = out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({drawn}))")
        placement, guid = self.placement(None, storey.placement if storey else self._ground), out.next_guid()
        rest = f"{group(axes[: len(u)])},{group(axes[len(u) :])},$" + ("" if out.old else ",.RECTANGULAR.")
        grid = out.add(f"IFCGRID('{guid}',{self._owner},'Grid',$,$,{placement},{shape},{rest})")
        self._contents[storey.ref if storey else self._building].append(grid)
        return Element(int(grid[1:]), guid, placement)

    def assembly(self, parts: Sequence[Element], ifc_class: str = "IfcElementAssembly", **common: Any) -> Element:
        """An element with no body of its own, made of `parts`, which are best added with `contained=False`."""
        whole = self.product(ifc_class, None, None, **common)
        self.rooted("IfcRelAggregates", None, f"{whole.ref},{group(part.ref for part in parts)}")
        return whole

    def product(
        self,
        ifc_class: str,
        shape: str | None,
        frame: Placement | None,
        *,
        name: str | None = None,
        tag: str | None = None,
        storey: Element | None = None,
        contained: bool = True,
        material: str | None = None,
        properties: PropertySets | None = None,
    ) -> Element:
        """Any element, from a shape representation drawn with X along and Z up the `frame`."""
        out, parent = self.out, storey.placement if storey else self._ground
        x, y, z = frame.origin if frame else (0, 0, 0)
        axes = out.axes((x, y, z - self._storeys.get(parent, 0)), *((frame.up, frame.along) if frame else ()))
        definition = out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))") if shape else "$"
        element = self._element(ifc_class, name, self.placement(axes, parent), definition, text(tag))
        if contained:
            self._contents[storey.ref if storey else self._building].append(element.ref)
        if material is not None:
            self._materials[material].append(element.ref)
        self.properties(element, properties or {})
        return replace(element, frame=frame)

    def void(self, host: Element, solid: str, at: Vector = (0, 0, 0)) -> Element:
        """An opening element from a solid drawn about a point in its host's axes."""
        placement = self.placement(self.out.axes(at), host.placement)
        definition = self.out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({self.shape([solid])}))")
        void = self._element("IfcOpeningElement", "Opening", placement, definition, "$")
        self.rooted("IfcRelVoidsElement", None, f"{host.ref},{void.ref}")
        return void

    def properties(self, element: Element, sets: PropertySets) -> None:
        for name, values in sets.items():
            singles = [self.out.add(f"IFCPROPERTYSINGLEVALUE({text(k)},$,{_value(v)},$)") for k, v in values.items()]
            property_set = self.rooted("IfcPropertySet", name, group(singles))
            self.rooted("IfcRelDefinesByProperties", None, f"({element.ref}),{property_set}")

    def box(self, low: Vector, high: Vector) -> str:
        """A solid between two corners."""
        axes = self.out.axes(((low[0] + high[0]) / 2, (low[1] + high[1]) / 2, low[2]))
        profile = shapes.rectangle(self.out, high[0] - low[0], high[1] - low[1])
        return shapes.extrusion(self.out, profile, high[2] - low[2], axes)

    def shape(self, items: Sequence[str], kind: str = "SweptSolid") -> str:
        return self.out.add(f"IFCSHAPEREPRESENTATION({self.context},'Body','{kind}',{group(items)})")

    def paint(self, item: str, colour: Colour) -> None:
        out = self.out
        rgb = out.once(f"IFCCOLOURRGB($,{','.join(map(real, colour))})")
        shading = out.once(f"IFCSURFACESTYLESHADING({rgb}{'' if out.old else ',0.'})")
        style = out.once(f"IFCSURFACESTYLE('Paint',.BOTH.,({shading}))")
        assigned = out.once(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))") if out.old else style
        out.add(f"IFCSTYLEDITEM({item},({assigned}),$)")

    def placement(self, axes: str | None = None, parent: str = "$") -> str:
        return self.out.add(f"IFCLOCALPLACEMENT({parent},{axes or self.out.axes()})")

    def rooted(self, ifc_class: str, name: str | None, rest: str) -> str:
        """An entity with a GlobalId. `rest` is its attributes after the description."""
        return self.out.add(f"{ifc_class.upper()}('{self.out.next_guid()}',{self._owner},{text(name)},$,{rest})")

    def text(self) -> str:
        """The file as it stands. More can be added afterwards."""
        count = len(self.out.lines)
        for place, elements in self._contents.items():
            self.rooted("IfcRelContainedInSpatialStructure", None, f"{group(elements)},{place}")
        for name, elements in self._materials.items():
            material = self.out.add(f"IFCMATERIAL({text(name)}{'' if self.out.old else ',$,$'})")
            self.rooted("IfcRelAssociatesMaterial", None, f"{group(elements)},{material}")
        whole = self.out.file(self.name)
        del self.out.lines[count:]
        return whole

    def write(self, path: Path | str) -> Path:
        Path(path).write_bytes(self.text().encode("ascii"))
        return Path(path)

    def open(self) -> ifcopenshell.file:
        return ifcopenshell.file.from_string(self.text())

    def _beam_shape(
        self,
        section: Section,
        length: float,
        openings: Sequence[Opening],
        drawn: bool,
        body: str,
        cut: str,
        colour: Colour | None,
    ) -> str:
        out, baked = self.out, openings if cut == "baked" else ()
        if body == "tessellated":
            item = shapes.tessellation(out, shapes.beam_faces(section, length, baked))
            kind = "Brep" if out.old else "Tessellation"
        elif body == "brep" or baked:
            item, kind = shapes.brep(out, shapes.beam_faces(section, length, baked)), "Brep"
        else:
            if (section, drawn) not in self._profiles:
                self._profiles[section, drawn] = shapes.section_profile(out, section, drawn)
            item, kind = shapes.along_x(out, self._profiles[section, drawn], length), "SweptSolid"
        for opening in openings if cut == "boolean" else ():
            tool = shapes.cutter(out, opening, section.top_width + 20, (opening.x, opening.eccentricity), drawn)
            item, kind = out.add(f"IFCBOOLEANRESULT(.DIFFERENCE.,{item},{tool})"), "CSG"
        if colour:
            self.paint(item, colour)
        return self.shape([item], kind)

    def _element(self, ifc_class: str, name: str | None, placement: str, shape: str, rest: str) -> Element:
        guid, unset = self.out.next_guid(), 0 if "Storey" in ifc_class else _attributes(self.out.schema, ifc_class) - 8
        tail = ",$,.NOTDEFINED." if ifc_class == "IfcElementAssembly" else ",$" * unset
        return Element(int(self.rooted(ifc_class, name, f"$,{placement},{shape},{rest}{tail}")[1:]), guid, placement)

    def _owner_history(self) -> str:
        out = self.out
        firm = out.add("IFCORGANIZATION($,'beamvoid',$,$,$)")
        user = out.add(f"IFCPERSONANDORGANIZATION({out.add('''IFCPERSON($,'Unknown',$,$,$,$,$,$)''')},{firm},$)")
        application = out.add(f"IFCAPPLICATION({firm},'1','beamvoid samples','beamvoid samples')")
        return out.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,1735689600)")

    def _units(self) -> str:
        out = self.out
        prefix = {"mm": ".MILLI.", "cm": ".CENTI."}.get(out.unit, "$")
        length = out.add(f"IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.)")
        if out.unit in ("inch", "foot"):
            factor = out.add(f"IFCMEASUREWITHUNIT(IFCLENGTHMEASURE({real(MM_PER_UNIT[out.unit] / 1000)}),{length})")
            exponents = out.add("IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)")
            length = out.add(f"IFCCONVERSIONBASEDUNIT({exponents},.LENGTHUNIT.,'{out.unit}',{factor})")
        return out.add(f"IFCUNITASSIGNMENT(({length},{out.add('IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)')}))")


@cache
def _attributes(schema: str, ifc_class: str) -> int:
    return ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class).attribute_count()


def _value(value: str | bool | float | tuple[str, float]) -> str:
    if isinstance(value, tuple):
        return f"{value[0].upper()}({real(value[1])})"
    if isinstance(value, bool):
        return f"IFCBOOLEAN(.{'T' if value else 'F'}.)"
    return f"IFCLABEL({text(value)})" if isinstance(value, str) else f"IFCREAL({real(value)})"
