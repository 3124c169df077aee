"""What shell analysis found for one beam."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..shell.outcome import Outcome

# The least load factor that clears anything. The analysis has been up to this much above a test or a reference result.
MARGIN = 1.25


class Analysis(NamedTuple):
    combination: str
    outcome: "Outcome"
    load_factor: float  # After the strain limit and the partial factor.


@dataclass(frozen=True)
class Opinion:
    analyses: tuple[Analysis, ...]  # The weakest first.
    notes: tuple[str, ...]
    cleared: tuple[str, ...] = ()  # The ids of the checks, limits and cautions that it overrules.

    @property
    def peak_load_factor(self) -> float:
        return min(analysis.outcome.peak for analysis in self.analyses)

    @property
    def load_factor(self) -> float:
        return self.analyses[0].load_factor

    @property
    def mode(self) -> str:
        return self.analyses[0].outcome.mode
