"""What a result by a European method must say of itself: the national choices that are in force."""

from collections.abc import Callable, Iterator, Sequence

from ...formulas.finding import Rule
from ...model.beam import Beam
from ...model.loads import is_characteristic
from ...model.options import Options
from ...model.words import with_and

_EXPRESSIONS = {
    "6.10": "expression 6.10",
    "6.10ab": "the worse of 6.10a and 6.10b",
    "6.10ab_permanent": "the worse of 6.10a, on the permanent loads alone, and 6.10b",
}


def notes(beam: Beam, checks: Callable[[], Sequence[tuple[Rule, tuple[int, ...]]]]) -> Iterator[str]:
    options, cases = beam.options, {load.case for load in beam.loads}
    if any(opening.stiffener for opening in beam.openings) and options.method != "p355":
        yield "Stiffened openings follow P355's lengths and stiffener rules: those of EN 1993-1-13 were not at hand."
    if any(map(is_characteristic, cases)):
        yield _of_loads(options, {case[0] for case in cases if is_characteristic(case)})
    if options.k_fi != 1 and any(case.startswith("ULS") for case in cases) and not beam.assume_utilisation:
        yield "Design combinations are used as they stand, so they must include K_FI."
    factors = {"γ_M0": options.gamma_m0, "γ_M1": options.gamma_m1, "γ_M2": options.gamma_m2}
    factors |= {"γ_C": options.gamma_c} if beam.slab else {}
    factors |= {"γ_V": options.gamma_v} if beam.slab and beam.slab.stud_resistance is None else {}
    yield f"The factors on resistance are {_listed(factors)}."


def _of_loads(options: Options, kinds: set[str]) -> str:
    factors = {"γ_G": options.gamma_g, "γ_Q": options.gamma_q}
    factors |= {"ξ": options.xi} if options.combination != "6.10" else {}
    factors |= {"K_FI": options.k_fi}
    shares = {"Q": ("imposed", options.psi_imposed), "S": ("snow", options.psi_snow), "W": ("wind", options.psi_wind)}
    if options.combination == "6.10ab" or len(kinds - {"G"}) > 1:
        factors |= {f"ψ_0 ({name})": share for kind, (name, share) in shares.items() if kind in kinds}
    return f"Loads are combined by EN 1990, in {_EXPRESSIONS[options.combination]}, with {_listed(factors)}."


def _listed(factors: dict[str, float]) -> str:
    return with_and([f"{symbol} = {value:g}" for symbol, value in factors.items()])
