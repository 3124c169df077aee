"""The utilisation of a Tee that fails because its axial force leaves it next to no moment resistance (derived).

A ratio to what is left grows without bound. So one amount is added to the effect and to the resistance. The same
openings fail, and the figure rises steadily through the point at which nothing is left.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...formulas.finding import Basis, Finding
from ...formulas.working import Term

_NEARLY_SPENT = 0.25  # Of the resistance with no axial force. With more left, the ratio is that of a check by hand.


def steadied(finding: Finding, unloaded: Term) -> Iterator[Finding]:
    """`unloaded` is the resistance with no axial force."""
    spent = finding.ratio > 1
    floor = (_NEARLY_SPENT * unloaded).named("M_ref", "kNm", "A quarter of the resistance with no axial force")
    if not spent.any() or not (spent := spent & (finding.resistance.value < floor.value)).any():
        yield finding
        return
    yield replace(finding, applies=~spent if finding.applies is None else finding.applies & ~spent)
    clause = f"{finding.rule.clause}, with one amount added to both sides"
    raised = (finding.effect + floor - finding.resistance).named("M_ref,Ed", "kNm", "The moment, raised by as much")
    rule = replace(finding.rule, clause=clause, basis=Basis.DERIVED)
    yield replace(finding, rule=rule, effect=raised, resistance=floor, applies=spent)
