"""Where the American rules come from, and the constants that they share.

The guides were not at hand, and AISC 360-22 only in a transcription. A constant that has a unit is a line of the sheet,
so each formula holds in any units.
"""

from typing import NamedTuple

from ...formulas.finding import Basis, Kind, Rule
from ...formulas.working import Term, given, sqrt
from ...model.units import KSI

E = given("E", 29_000 * KSI, "MPa", "Young's modulus")
G = given("G", 11_200 * KSI, "MPa", "Shear modulus")
ONE_KSI = given("f_1", KSI, "MPa", "One ksi, the unit that the rule takes")


class Source(NamedTuple):
    clause: str
    basis: Basis

    def strength(self, id: str, title: str) -> Rule:
        return Rule(id, Kind.STRENGTH, title, *self)

    def limit(self, id: str, title: str, at_most: bool = False) -> Rule:
        return Rule(id, Kind.LIMIT, title, *self, at_most=at_most)

    def caution(self, name: str, title: str, message: str, needs_loads: bool = False) -> Rule:
        return Rule(f"caution_{name}", Kind.CAUTION, title, *self, message, needs_loads)


def specification(sections: str) -> Source:
    return Source(f"AISC 360-22 {sections}, in a transcription", Basis.SECOND_HAND)


def unconfirmed(text: str, what: str = "") -> Source:
    return Source(f"{text}, {what + ' ' if what else ''}from memory", Basis.UNCONFIRMED)


GUIDE_2, GUIDE_31 = "AISC Design Guide 2", "AISC Design Guide 31"
IN_PROGRAMS = Source(f"{GUIDE_2}, as design programs and their manuals give it", Basis.SECOND_HAND)
IN_EXAMPLES = Source(f"{GUIDE_31}, as used in a transcription of its examples", Basis.SECOND_HAND)


def root_of(f_y: Term) -> Term:
    """√(E / F_y), which limits on slenderness are multiples of."""
    return sqrt(E / f_y)


def over_root(constant: float, f_y: Term) -> Term:
    """A limit that is printed as a constant over √F_y, in ksi."""
    return constant / sqrt(f_y / ONE_KSI)


def phi(value: float) -> Term:
    return given("φ", value, "", "Resistance factor")
