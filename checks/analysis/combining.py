"""Which combinations to check: those of the analysis, or else the method's own, over its load cases."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from ..forces.factors import ByKind, factors_of
from ..formulas.arrays import Array
from ..model.cause import Cause
from ..model.options import Options
from ..model.words import listed
from . import codes
from .model import Analysis, Kind, Loading, Nature, Terms
from .tables import BOUND, Key

# A recipe with more combinations than this is checked as its envelope.
MOST_COMBINATIONS = 512
_DEEPEST = 8

Term = tuple[int, float]  # A loading, and its factor.


class Recipe(NamedTuple):
    """A sum of one term from each of `choices`, where None adds nothing. With no name, each sum names itself."""

    name: str
    ultimate: bool
    choices: Sequence[Sequence[Term | None]]


class Sums(NamedTuple):
    """The combinations of one limit state, for a table with certain sets."""

    names: list[str]
    factors: Array  # A row for each combination, and a column for each set.
    envelopes: list[tuple[str, list[Array]]]  # For each choice of the recipe, such a row for each option.
    missing: list[str]  # The loadings that it needs and the table lacks.


@dataclass(slots=True)
class Plan:
    """What to do with the loadings of one analysis. Its doubts, remarks and notes hold for every beam."""

    analysis: Analysis
    recipes: list[Recipe] = field(default_factory=list)
    permanent: list[int] = field(default_factory=list)
    variable: list[list[int]] = field(default_factory=list)  # In groups, of which one case acts at a time.
    multipliers: dict[int, float] = field(default_factory=dict)  # What the file asks for on top of our factors.
    own: tuple[bool, bool] = (False, False)  # Whether the cases are combined here for strength, and for deflection.
    left_out: list[int] = field(default_factory=list)  # Cases that those combinations have no place for.
    doubts: list[Cause] = field(default_factory=list)
    remarks: list[Cause] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _sums: dict[tuple[object, ...], tuple[Sums, Sums]] = field(default_factory=dict)

    @property
    def wanted(self) -> set[int]:
        """The loadings whose forces are needed."""
        recipes = self._all(Options())
        seismic = (i for i, loading in enumerate(self.analysis.loadings) if loading.nature is Nature.SEISMIC)
        return {term[0] for r in recipes for choice in r.choices for term in choice if term}.union(
            self.left_out, seismic
        )

    def sums(self, keys: Sequence[Key], options: Options) -> tuple[Sums, Sums]:
        """For strength, and for deflection. Most members have the same sets, and share the answer."""
        if (label := (*keys, options)) not in self._sums:
            recipes, names = self._all(options), [loading.name for loading in self.analysis.loadings]
            ultimate, service = ([r for r in recipes if r.ultimate == state] for state in (True, False))
            self._sums[label] = _sums(ultimate, keys, names), _sums(service, keys, names)
        return self._sums[label]

    def _all(self, options: Options) -> list[Recipe]:
        factors, recipes = factors_of(options), list(self.recipes)
        if self.own[0]:
            for on_dead, by_kind in factors.expressions:
                recipes += self._own(True, on_dead, by_kind)
            if factors.dead_relieving != factors.dead:
                recipes += self._own(True, factors.dead_relieving, factors.strength)
            if factors.dead_alone > factors.dead:
                recipes.append(Recipe("", True, [[self._term(i, factors.dead_alone)] for i in self.permanent]))
        return recipes + (self._own(False, 1.0, factors.service) if self.own[1] else [])

    def _own(self, ultimate: bool, on_dead: float, by_kind: ByKind) -> list[Recipe]:
        """The wind leads, or else all the other variable cases do. It may blow from either side."""
        wind = {i for group in self.variable for i in group if self.analysis.loadings[i].nature is Nature.WIND}
        (leading, accompanying), (wind_leading, wind_accompanying) = map(max, by_kind["Q"], by_kind["S"]), by_kind["W"]
        recipes = []
        for on_others, on_wind in [(leading, wind_accompanying), (accompanying, wind_leading)][: 2 if wind else 1]:
            choices: list[list[Term | None]] = [[self._term(i, on_dead)] for i in self.permanent]
            for group in self.variable:
                winds = [self._term(i, sign * on_wind) for i in group if i in wind for sign in (1, -1)]
                choices.append([*(self._term(i, on_others) for i in group if i not in wind), *winds, None])
            recipes.append(Recipe("", ultimate, choices))
        return recipes

    def _term(self, case: int, factor: float) -> Term:
        return case, factor * self.multipliers.get(case, 1.0)


def plan_for(analysis: Analysis) -> Plan:
    plan, loadings = Plan(analysis, doubts=list(analysis.doubts)), analysis.loadings
    solved = set(np.unique(analysis.rows.loading).tolist())
    of_kind: dict[Kind, list[int]] = defaultdict(list)
    for i, loading in enumerate(loadings):
        of_kind[loading.kind].append(i)
    ultimate, service, unsaid = (
        _combinations(analysis, of_kind[kind], solved) for kind in (Kind.ULTIMATE, Kind.SERVICE, Kind.COMBINATION)
    )
    plan.permanent = [i for i in of_kind[Kind.PERMANENT] if i in solved]
    variable = [i for kind in (Kind.VARIABLE, Kind.CASE) for i in of_kind[kind] if i in solved]
    plan.variable = _in_groups(loadings, variable)
    ordinary = [i for i in ultimate if loadings[i].is_ordinary]
    if plan.permanent and not (ordinary or solved.intersection(unsaid)):
        unsaid = {}

    # The file's own sums cannot stand in for a code combination, which does not hold its factors.
    unsolved = [i for i in of_kind[Kind.ULTIMATE] if i not in ultimate]
    is_lacking = not ordinary or bool(unsolved and not solved.intersection(ordinary))
    strength = bool(plan.permanent or variable) and not unsaid and is_lacking
    has_service = any(loadings[i].is_ordinary for i in service)
    kinds_known = not solved.intersection(of_kind[Kind.CASE])
    plan.own = strength, strength or bool(plan.permanent and kinds_known and not has_service)
    if not (has_service or plan.own[1]):
        # Deflection is then estimated from the design loads, which is safe.
        service = {}
    for is_ultimate, terms_of in ((True, ultimate | unsaid), (False, service)):
        plan.recipes += [_recipe(loadings, i, is_ultimate, terms) for i, terms in terms_of.items()]
    for loading in (loadings[i] for i in (*unsolved, *of_kind[Kind.SERVICE]) if i not in solved):
        for case, multiplier in loading.terms if loading.terms_are is Terms.MULTIPLIERS else ():
            plan.multipliers[case] = max(plan.multipliers.get(case, 1.0), abs(multiplier))

    _review_kinds(plan, [loadings[i].name for i in unsaid], bool(ordinary))
    if halves := [loadings[i].name for i in ultimate | unsaid if loadings[i].one_sided]:
        plan.doubts.append(codes.INCOMPLETE(f"The envelope {listed(halves)} has only its greatest or its least rows."))
    if nonlinear := [
        loadings[i].name for i in ultimate if i not in solved and loadings[i].terms_are is Terms.NONLINEAR
    ]:
        plan.doubts.append(codes.INCOMPLETE(f"{listed(nonlinear)}: a nonlinear combination needs its own forces."))
    if strength:
        covered = {loadings[i].nature for i in ultimate if loadings[i].is_exceptional}
        plan.left_out = [i for i in of_kind[Kind.OTHER] if i in solved and loadings[i].nature not in covered]
        _review_cases(plan, of_kind, solved, unsolved)
    elif ultimate:
        _review_combinations(plan, [loadings[i] for i in ultimate | unsaid], unsolved)
    if ultimate and not (strength or solved.intersection(ultimate | unsaid)):
        summed = {case for terms in (ultimate | unsaid).values() for case, _ in terms}
        plan.left_out = [i for i in (*plan.permanent, *variable, *of_kind[Kind.OTHER]) if i in solved - summed]
        plan.notes.append("Its combinations are summed from its load cases, with the factors in the forces file.")
    return plan


def _in_groups(loadings: Sequence[Loading], cases: Iterable[int]) -> list[list[int]]:
    groups: dict[str | int, list[int]] = defaultdict(list)
    for i in cases:
        groups[loadings[i].group or i].append(i)
    return list(groups.values())


def _recipe(loadings: Sequence[Loading], i: int, ultimate: bool, terms: Sequence[Term]) -> Recipe:
    factors = dict(terms)
    is_choice = loadings[i].terms_are in (Terms.CHOICE, Terms.UNSAID) and i not in factors
    optional = [case for case in factors if is_choice and loadings[case].kind is not Kind.PERMANENT]
    choices: list[list[Term | None]] = [[term] for term in terms if term[0] not in optional]
    # If it may be a plain sum, no case excludes another.
    groups = _in_groups(loadings, optional) if loadings[i].terms_are is Terms.CHOICE else [[case] for case in optional]
    choices += [[*((case, factors[case]) for case in group), None] for group in groups]
    return Recipe(loadings[i].name, ultimate, choices)


def _review_combinations(plan: Plan, checked: Sequence[Loading], unsolved: Sequence[int]) -> None:
    if not any(loading.is_ordinary for loading in checked):
        names = listed([loading.name for loading in checked])
        plan.doubts.append(codes.INCOMPLETE(f"Its only ultimate combinations have reduced factors: {names}."))
    if unsolved and not any(loading.envelope for loading in checked):
        names = listed([plan.analysis.loadings[i].name for i in unsolved])
        text = f"The analysis defines {names} but gives no forces for that. Export it, or set forces.ignore."
        plan.doubts.append(codes.INCOMPLETE(text))


def _combinations(analysis: Analysis, wanted: Sequence[int], solved: set[int]) -> dict[int, list[Term]]:
    """Those that have results or can be summed from loadings that have, with their terms."""
    known: dict[int, list[Term] | None] = {i: [(i, 1.0)] for i in solved}

    def terms_of(i: int, depth: int) -> list[Term] | None:
        if i not in known:
            known[i] = None
            parts = [(terms_of(j, depth + 1), f) for j, f in analysis.loadings[i].terms if f and depth < _DEEPEST]
            if parts and analysis.loadings[i].terms_are is not Terms.MULTIPLIERS and all(terms for terms, _ in parts):
                total: dict[int, float] = defaultdict(float)
                for j, factor in ((j, inner * f) for terms, f in parts for j, inner in terms or ()):
                    total[j] += factor
                known[i] = list(total.items())
        return known[i]

    return {i: terms for i in wanted if (terms := terms_of(i, 0))}


def _review_kinds(plan: Plan, unsaid: Sequence[str], has_ultimate: bool) -> None:
    if unsaid:
        said = f"Nothing says whether {listed(unsaid)} {'is' if len(unsaid) == 1 else 'are'} ultimate or service"
        advice = "Set forces.ultimate and forces.service."
        if has_ultimate:
            plan.remarks.append(codes.KIND_ASSUMED(f"{said}, so strength is checked and deflection is not. {advice}"))
        else:
            plan.doubts.append(codes.KIND_UNKNOWN(f"{said}, so its forces may be unfactored. {advice}"))


def _review_cases(plan: Plan, of_kind: dict[Kind, list[int]], solved: set[int], unsolved: Sequence[int]) -> None:
    loadings = plan.analysis.loadings
    names = [loading.name for loading in loadings]
    plan.notes.append(
        "The analysis gives load cases, which are combined with the factors in the settings. Each variable case is "
        "taken or left off as a whole, and wind acts both ways."
    )
    if unsaid := [names[i] for i in of_kind[Kind.CASE] if i in solved]:
        plan.remarks.append(
            codes.KIND_ASSUMED(f"{listed(unsaid)}: taken as variable. Set forces.permanent, imposed and wind.")
        )
    needed = [i for kind in (Kind.PERMANENT, Kind.VARIABLE, Kind.CASE, Kind.OTHER) for i in of_kind[kind]]
    needed += [i for k in unsolved for i, _ in loadings[k].terms if loadings[i].kind is not Kind.IGNORED]
    if absent := [names[i] for i in dict.fromkeys(needed) if i not in solved and not loadings[i].terms]:
        text = f"The analysis gives no forces for the load case {listed(absent)}. Export it, or set forces.ignore."
    elif not plan.permanent:
        text = "No load case is known to be permanent. Set forces.permanent, or forces.ultimate if they are factored."
    elif not (plan.variable or plan.analysis.all_cases_listed):
        text = (
            "The analysis gives only permanent load cases. Export the others, or set forces.permanent if that is all."
        )
    else:
        return
    plan.doubts.append(codes.INCOMPLETE(text))


def _sums(recipes: Sequence[Recipe], keys: Sequence[Key], names: Sequence[str]) -> Sums:
    sets: dict[int, list[int]] = defaultdict(list)
    for column, key in enumerate(keys):
        sets[key.loading].append(column)
    found, rows, seen = Sums([], np.zeros(0), [], []), [], set()
    for recipe in recipes:
        terms = [term for choice in recipe.choices for term in choice if term]
        if lacking := [names[i] for i, _ in terms if i not in sets]:
            found.missing.extend(name for name in lacking if name not in found.missing)
            if recipe.name:
                continue
        choices = [options for choice in recipe.choices if (options := list(_options(choice, sets)))]
        bounded = any(keys[column].variant == BOUND for i, _ in terms for column in sets.get(i, ()))
        if bounded or math.prod(map(len, choices)) > MOST_COMBINATIONS:
            name = recipe.name or _name([(names[i], factor) for i, factor in terms[:1]]) + " + …"
            found.envelopes.append((name, [np.array([_row([o], len(keys)) for o in c]) for c in choices]))
            continue
        for chosen in product(*choices):
            terms = tuple(filter(None, chosen))
            if terms and (recipe.name, terms) not in seen:
                seen.add((recipe.name, terms))
                found.names.append(recipe.name or _name([(names[keys[column].loading], f) for column, f in terms]))
                rows.append(_row(chosen, len(keys)))
    return found._replace(factors=np.array(rows).reshape(len(rows), len(keys)))


def _options(choice: Sequence[Term | None], sets: dict[int, list[int]]) -> Iterator[Term | None]:
    """The same, as columns of the table."""
    for term in choice:
        yield from [None] if term is None else ((column, term[1]) for column in sets.get(term[0], ()))


def _row(options: Sequence[Term | None], count: int) -> Array:
    row = np.zeros(count)
    for column, factor in filter(None, options):
        row[column] += factor
    return row


def _name(terms: Sequence[tuple[str, float]]) -> str:
    return " + ".join(name if factor == 1 else f"{factor:g} {name}" for name, factor in terms).replace("+ -", "- ")
