"""A beam, with an analysis model in the same file."""

from beamvoid.checks.model.section import Section
from ifc_builder import Model
from step_text import group, real, text

SECTION = Section.symmetric(400, 180, 8.6, 13.5, 21)
START, END = (0, 0, 4000), (8000, 0, 4000)
DEAD, LIVE, WIND = ".PERMANENT_G.,.DEAD_LOAD_G.", ".VARIABLE_Q.,.LIVE_LOAD_Q.", ".VARIABLE_Q.,.WIND_W."


class WithAnalysis(Model):
    """A model in metres and newtons, with the means to add an analysis."""

    def __init__(self, name="Sample"):
        super().__init__("IFC4", "m", name)

    def topology(self, *points):
        vertices = [self.out.add(f"IFCVERTEXPOINT({self.out.point(point)})") for point in points]
        item = self.out.add(f"IFCEDGE({','.join(vertices)})") if len(points) > 1 else vertices[0]
        shape = self.out.add(f"IFCTOPOLOGYREPRESENTATION({self.context},'Reference',$,({item}))")
        return self.out.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))")

    def line(self, start=START, end=END):
        rest = f"$,$,{self.topology(start, end)},.RIGID_JOINED_MEMBER.,{self.out.direction((0, 0, 1))}"
        return self.rooted("IfcStructuralCurveMember", "Line", rest)

    def node(self, point, *lines, fixed=None):
        flag = f"IFCBOOLEAN(.{'T' if fixed else 'F'}.)"
        held = f"IFCBOUNDARYNODECONDITION($,{','.join(['IFCBOOLEAN(.T.)'] * 3 + [flag] * 3)})"
        condition = "$" if fixed is None else self.out.add(held)
        node = self.rooted("IfcStructuralPointConnection", None, f"$,$,{self.topology(point)},{condition},$")
        for line in lines:
            self.rooted("IfcRelConnectsStructuralMember", None, f"{line},{node},$,$,$,$")
        return node

    def udl(self, down, sideways=0.0):
        return self.out.add(f"IFCSTRUCTURALLOADLINEARFORCE($,$,{real(sideways)},{real(-down)},$,$,$)")

    def force(self, down, moment=0.0):
        return self.out.add(f"IFCSTRUCTURALLOADSINGLEFORCE($,$,$,{real(-down)},$,{real(moment)},$)")

    def spread(self, loads, places):
        return self.out.add(f"IFCSTRUCTURALLOADCONFIGURATION($,{group(loads)},{group(f'({real(x)})' for x in places)})")

    def act(self, item, load, kind=DEAD, shape="CONST", name="Case", at=(), axes="GLOBAL", of="LOAD_CASE", factor=1.0):
        rest = f"$,$,{self.topology(*at) if at else '$'},{load},.{axes}_COORDS.,$"
        if shape:
            action = self.rooted("IfcStructuralCurveAction", None, f"{rest},$,.{shape}.")
        else:
            action = self.rooted("IfcStructuralPointAction", None, rest)
        self.rooted("IfcRelConnectsStructuralActivity", None, f"{item},{action}")
        case = self.rooted("IfcStructuralLoadGroup", name, f"$,.{of}.,{kind},{real(factor)},{text(None)}")
        self.rooted("IfcRelAssignsToGroup", None, f"({action}),$,{case}")
        return case

    def result(self, item, case, stations):
        """Each station is a place in m, and the upward force and the moment there."""
        loads = self.spread([self.force(-up, moment) for _, up, moment in stations], [x for x, _, _ in stations])
        reaction = self.rooted("IfcStructuralCurveReaction", None, f"$,$,$,{loads},.LOCAL_COORDS.,.DISCRETE.")
        self.rooted("IfcRelConnectsStructuralActivity", None, f"{item},{reaction}")
        results = self.rooted("IfcStructuralResultGroup", None, f"$,.FIRST_ORDER_THEORY.,{case},.T.")
        self.rooted("IfcRelAssignsToGroup", None, f"({reaction}),$,{results}")


class Analysed(WithAnalysis):
    """It has the beam B."""

    def __init__(self, *openings):
        super().__init__()
        self.b = self.beam((0, 0, 3800), (8000, 0, 3800), SECTION, openings, name="B")
