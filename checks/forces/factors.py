"""The factors on loads: those of EN 1990's expressions, or of ASCE 7's combinations. Both are second-hand."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ..model.options import Options

# By kind of variable load (Q, S or W): its factor when it leads, and when it accompanies another.
ByKind = Mapping[str, tuple[float, float]]

# By category of use: ψ_0, and ψ_1 as the share that is there in a fire. EN 1990 Table A1.1, as recommended.
CATEGORIES = {
    "A": (0.7, 0.5),  # Homes.
    "B": (0.7, 0.5),  # Offices.
    "C": (0.7, 0.7),  # Places where people gather.
    "D": (0.7, 0.7),  # Shops.
    "E": (1.0, 0.9),  # Storage.
    "F": (0.7, 0.7),  # Vehicles up to 30 kN.
    "G": (0.7, 0.5),  # Vehicles up to 160 kN.
    "H": (0.0, 0.0),  # Roofs.
}
AS_STORAGE = ", as storage"  # In the name of a ready-made combination that acts only if the floor is of category E.


class Factors(NamedTuple):
    dead: float  # Beside a leading variable load.
    dead_alone: float
    dead_relieving: float
    strength: ByKind
    service: ByKind
    resistance: float  # What a capacity that is found by analysis is divided by.
    wet: float  # On wet concrete.
    left_out: frozenset[str] = frozenset()  # Sets of kinds that do not act together for strength, the leading first.
    none_leading: ByKind | None = None  # For 6.10a, which has the factor `dead_alone` on the dead load.
    letters: str = "GQ"  # What its standard calls the dead load and the imposed.

    def symbol(self, case: str) -> str:
        """How a load case is written: G is D to ASCE 7, and "Q (up)" is "L (up)"."""
        kind, space, rest = case.partition(" ")
        return {"G": self.letters[0], "Q": self.letters[1]}.get(kind, kind) + space + rest

    @property
    def imposed(self) -> float:
        return self.strength["Q"][0]

    @property
    def expressions(self) -> list[tuple[float, ByKind]]:
        """For strength: the factor on an unfavourable dead load, with those on the variable loads."""
        return [(self.dead, self.strength), *([(self.dead_alone, self.none_leading)] if self.none_leading else [])]

    @property
    def pair(self) -> tuple[float, float]:
        """On the dead load and on the imposed, where one sum must stand for every expression."""
        return (self.dead_alone if self.none_leading else self.dead), self.imposed


def _en_1990(options: Options) -> Factors:
    """Wet concrete is taken as a variable load (derived). K_FI is of Annex B, and leaves a relieving load alone."""
    psi = {"Q": options.psi_imposed, "S": options.psi_snow, "W": options.psi_wind}
    on_dead, gamma = options.k_fi * options.gamma_g, options.k_fi * options.gamma_q
    in_6_10a = gamma if options.combination == "6.10ab" else 0.0
    none_leading = {kind: (in_6_10a * share, in_6_10a * share) for kind, share in psi.items()}
    return Factors(
        dead=on_dead if options.combination == "6.10" else options.xi * on_dead,
        dead_alone=on_dead,
        dead_relieving=1.0,
        strength={kind: (gamma, gamma * share) for kind, share in psi.items()},
        service={kind: (1.0, share) for kind, share in psi.items()},
        resistance=max(options.gamma_m0, options.gamma_m1),
        wet=gamma,
        none_leading=None if options.combination == "6.10" else none_leading,
    )


def _asce_7(options: Options) -> Factors:
    """Service loads are those of its allowable stress combinations, but a leading load is never reduced to 0.75.

    The factor on snow in service under the 2016 edition is from memory, and unconfirmed. Wet concrete is a dead load,
    as in AISC's Design Examples I.1 and I.2.
    """
    snow, in_service = ((1.0, 0.3), (0.7, 0.525)) if options.asce_edition != "7-16" else ((1.6, 0.5), (1.0, 0.75))
    strength = {"Q": (1.6, 1.0), "S": snow, "W": (1.0, 0.5)}
    service = {"Q": (1.0, 0.75), "S": in_service, "W": (0.6, 0.45)}
    return Factors(1.2, 1.4, 0.9, strength, service, 1 / 0.9, 1.2, frozenset(("QW", "QSW", "SQW")), letters="DL")


@lru_cache(maxsize=64)
def factors_of(options: Options) -> Factors:
    return (_asce_7 if options.method == "aisc" else _en_1990)(options)
