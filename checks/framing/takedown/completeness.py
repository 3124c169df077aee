"""Signs that the loads which a user gives leave out what the model shows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...forces.codes import LOADS_INCOMPLETE
from ...forces.load_review import design_total, heaviest, total_of
from ...model.cause import Answer, Cause, Question
from ...model.loads import AREA, MemberForces, is_variable
from ...model.units import SI, Units
from .. import codes
from .. import tolerances as tol
from ..floors.levels import Level
from ..parts import Deck
from ..supporting.beams import Carrier, SupportedBeam
from .bar_loads import listed
from .bar_step import BarStep
from .parcels import swings_of
from .rivals import landed_on, shears_of, shown_in_rows, shown_under, standing_on

_DEAD = (Answer("its dead load is given in full", (("loads.dead_kn_m2", None),)),)


def slab_weights(levels: Sequence[Level], on_bar: dict[int, list[Deck]]) -> dict[int, float]:
    """The least that the heaviest concrete slab on each bar can weigh, in N/mm²."""
    planked = {id(deck) for level in levels if len(level.decks) > len(level.bars) / 2 for deck in level.decks}
    return {
        i: max((_least_weight(deck, id(deck) in planked) for deck in decks if deck.concrete), default=0.0)
        for i, decks in on_bar.items()
    }


def _least_weight(deck: Deck, one_of_many: bool) -> float:
    narrow = one_of_many and deck.outline.area < tol.PLANK_GIRTH * deck.outline.length
    return deck.thickness * tol.CONCRETE * (tol.PLANK_WEIGHT if deck.ribs or deck.hollow or narrow else tol.SLAB_WEIGHT)


def outweighed(i: int, dead: float, slab_weight: float, units: Units = SI) -> Iterator[Cause]:
    """A doubt for bar `i`, if the dead load on its floor is less than its slab must weigh. Both are in N/mm²."""
    if dead < slab_weight:
        text = (
            f"Its slab alone weighs at least {units.told(slab_weight * 1000, 'kN/m²', '.1f')}, and "
            f"loads.dead_kn_m2 is {units.number(dead * 1000, 'kN/m²', 'g')}."
        )
        yield Question(codes.SLAB_OUTWEIGHS, text, _DEAD, i).cause()


def short_of_the_framing(step: BarStep, slabbed: bool, asked: bool, units: Units = SI) -> Iterator[Cause]:
    """Doubts of a bar's given loads. It is `slabbed` under a modelled floor, and `asked` if its share is open."""
    loading, beam = step.loading, step.beam
    if tabulated := loading.is_tabulated:
        yield from (*_unseen_members(step, units), *_unseen_plant(step))
    elif not any(isinstance(load, MemberForces) for load in loading.given):
        yield from _unseen_columns(step)
        yield from (doubt for doubt in _unseen_plant(step) if doubt.text.partition(". ")[0] not in loading.noted)
    length, found = beam.extent[1] - beam.extent[0], listed(beam, step.found[0])
    gammas = loading.gamma_g, loading.gamma_q
    given, area = design_total(loading.given, length, gammas), total_of(found, AREA, length)
    derived = design_total(found, length, gammas) - gammas[1] * sum(swings_of(step.parcels).values())
    cases = {load.case for load in loading.given if not load.case.startswith("SLS")}
    if step.derived and not (tabulated and asked) and given < min(tol.FAR_BELOW * derived, derived - tol.TRIFLE):
        advice = "Check that the analysis is up to date" if tabulated else "If they are extra, mark them to be added"
        yield LOADS_INCOMPLETE(
            f"The loads given for it come to {units.told(given / 1000, 'kN', ',.0f')} when factored, and replace the "
            f"{units.told(derived / 1000, 'kN', ',.0f')} that the framing gives. {advice}."
        )
    elif not asked and given < gammas[0] * area * loading.slab_weight - tol.TRIFLE:
        yield codes.SLAB_OUTWEIGHS("The loads given for it are less than the weight of the slab that it carries.")
    elif slabbed and area and cases and not any(is_variable(case) or case.startswith("ULS") for case in cases):
        yield LOADS_INCOMPLETE("It carries a floor, but is given no imposed load. Give Q too, even as 0.")
    elif slabbed and area and cases and not any(case == "G" or case.startswith("ULS") for case in cases):
        yield LOADS_INCOMPLETE("It carries a floor, but is given no dead load. Give G too.")


def _unseen_members(step: BarStep, units: Units) -> Iterator[Cause]:
    """A column or beam that lands on a bar must show as a step in the shear that the bar is given."""
    if not (landed := landed_on(step)):
        return
    beam, gammas, diagrams = step.beam, step.loading.gammas, shears_of(step.loading.given)
    peak = heaviest({case: float(np.abs(diagram[:, 1]).max()) for case, diagram in diagrams.items()}, gammas)
    are_few = len({round(one.x / tol.LANDING_REACH) for one in landed}) <= tol.FEW_LANDINGS
    for one in landed:
        falls = {case: _fall_at(diagram, one.x, are_few or one.column) for case, diagram in diagrams.items()}
        shown = heaviest(falls, gammas)
        matters = one.unknown or one.force - shown > max(tol.LANDING_MATTERS * peak, tol.TRIFLE)
        # Where it is open which way a floor spans, the member need only show at all.
        if matters and shown < (tol.LEAST_STEP if one.asked else tol.FAR_BELOW * one.force):
            size = "" if one.unknown else f" of {units.told(one.force / 1000, 'kN', ',.0f')} when factored"
            yield codes.FORCES_MISS_MEMBER(
                f"At {beam.place(one.x)} the model gives it a load{size}, as the {one.origin}. Its forces show "
                f"{units.told(max(shown, 0.0) / 1000, 'kN', ',.0f')} there."
            )


def _unseen_plant(step: BarStep) -> Iterator[Cause]:
    """Plant of no known weight is a doubt, here and on what carries this bar, unless a load is given there."""
    unseen = [thing.parcel for thing in standing_on(step) if shown_under(step, thing) < tol.TRIFLE]
    yield from (doubt for parcel in unseen for doubt in parcel.doubts if doubt.code == codes.UNWEIGHED_LOAD.name)
    for parcel in (parcel for (by, _), own in step.inbox.items() if by == Carrier.BEAM for parcel in own):
        yield from (doubt for doubt in parcel.doubts if doubt.question and doubt.question.code is codes.UNWEIGHED_LOAD)


def _unseen_columns(step: BarStep) -> Iterator[Cause]:
    """Of a bar that is given loads. The members whose loads are known are a reading instead."""
    for one in landed_on(step):
        if one.column and one.unknown and not shown_in_rows(step.loading.given, one.x):
            yield codes.FORCES_MISS_MEMBER(
                f"At {step.beam.place(one.x)} it carries the {one.origin}, and is given no point load there."
            )


def _fall_at(diagram: np.ndarray, x: float, alone: bool) -> float:
    """How far the shear falls about a place. For one load `alone`, the line load beside it is taken off.

    Beyond the tip of a cantilever there is no shear.
    """
    places = x + tol.LANDING_REACH * np.array([-2.0, -1.0, 1.0, 2.0])
    before, fall, after = (-np.diff(np.interp(places, *diagram.T, left=0.0, right=0.0))).tolist()
    return fall - 2 * max(min(before, after), 0.0) if alone else fall


def above_what_they_carry(
    beams: Sequence[SupportedBeam], floors: Sequence[tuple[float, float] | None], usual: tuple[float, float] | None
) -> list[int]:
    """The bars with floor loads of their own that are higher than those of every bar that they carry."""
    carried = defaultdict(list)
    for beam, floor in zip(beams, floors, strict=True):
        for support in beam.supports:
            if support.by == Carrier.BEAM and floors[support.number] != usual:
                carried[support.number].append(floor or (0.0, 0.0))
    return [
        i
        for i, brought in sorted(carried.items())
        if any(own > max(theirs) for own, *theirs in zip(floors[i] or (0.0, 0.0), *brought, strict=True))
    ]
