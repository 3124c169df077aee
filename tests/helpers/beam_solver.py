"""A beam solved by PyNiteFEA, as an independent judge of our statics."""

from itertools import pairwise

import pytest
from beamvoid.checks.model.loads import EndMoment, LineLoad, PointLoad


class Solved:
    """`loads` are (load, factor) pairs. Signs are ours: downward loads and sagging moments are positive."""

    def __init__(self, extent, supports, loads):
        self.start, end = extent
        self.supports = supports
        self.model = model = pytest.importorskip("Pynite").FEModel3D()
        model.add_material("steel", 210_000, 81_000, 0.3, 0)
        model.add_section("any", 1e4, 3e8, 3e8, 1e6)
        places = sorted(map(float, {self.start, end, *(support.x for support in supports)}))
        for x in places:
            model.add_node(str(x), x, 0, 0)
        for support in supports:
            model.def_support(str(float(support.x)), True, True, True, True, support.fixed, support.fixed)
        self.spans = list(pairwise(places))
        for a, b in self.spans:
            model.add_member(str(a), str(a), str(b), "steel", "any")
        for load, factor in loads:
            self._apply(load, factor, end)
        model.analyze_linear(check_stability=False, sparse=False)

    def _apply(self, load, factor, end):
        if isinstance(load, EndMoment):
            node, sign = (self.start, 1) if load.at_start else (end, -1)
            self.model.add_node_load(str(float(node)), "MZ", sign * factor * load.value)
        elif isinstance(load, PointLoad):
            a = self._span(load.x)
            self.model.add_member_pt_load(str(a), "FY", -factor * load.value, load.x - a)
        elif isinstance(load, LineLoad):
            first = self.start if load.start is None else load.start
            last = end if load.end is None else load.end
            rate = 0 if load.end_value is None else (load.end_value - load.value) / (last - first)
            for a, b in self.spans:
                low, high = max(a, first), min(b, last)
                if high > low:
                    sizes = [-factor * (load.value + rate * (x - first)) for x in (low, high)]
                    self.model.add_member_dist_load(str(a), "FY", *sizes, low - a, high - a)

    def _span(self, x):
        return next(a for a, b in self.spans if x <= b)

    def moment(self, x):
        a = self._span(x)
        return -self.model.members[str(a)].moment("Mz", x - a)

    def shear(self, x):
        a = self._span(x)
        return self.model.members[str(a)].shear("Fy", x - a)

    @property
    def reactions(self):
        return [self.model.nodes[str(float(support.x))].RxnFY["Combo 1"] for support in self.supports]
