"""Give the beams that are asked for a second opinion by shell analysis."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import islice

from ...checks.judging.beam_result import BeamResult
from ...checks.judging.codes import SHELL_UNDECIDED
from ...checks.judging.second_opinion import SecondOpinion
from ...checks.model.status import Status
from .shell_runs import ShellRuns
from .subjects import Subject, Variant

ALL_AMBER = "review"


def with_opinions(
    opinions: Sequence[SecondOpinion], runs: ShellRuns, progress: Callable[[int, int], None]
) -> list[BeamResult]:
    outcomes = iter(runs.outcomes([problem for opinion in opinions for problem in opinion.problems], progress))
    return [opinion.verdict(list(islice(outcomes, len(opinion.problems)))) for opinion in opinions]


def add_second_opinions(
    subjects: Sequence[Subject],
    named: Collection[int],
    amber: bool,
    runs: ShellRuns,
    progress: Callable[[int, int], None],
) -> list[str]:
    """For the members that are `named`, and with `amber` for those that it may settle. Returns its warnings."""
    asked: list[tuple[Variant, SecondOpinion]] = []
    warnings = []
    for subject in subjects:
        is_named = subject.member.id in named
        checked = [(one, one.result) for one in (subject.modelled, subject.proposed) if one and one.result]
        if is_named and not checked:
            warnings.append(f"{subject.member.label} has no openings that were checked, so it had no shell analysis.")
        for variant, result in checked:
            if is_named or (amber and result.status is Status.REVIEW):
                try:
                    opinion = SecondOpinion(result, subject.settings.shell.bearing_stiffeners)
                except (ArithmeticError, ValueError, IndexError) as error:
                    told = SHELL_UNDECIDED(f"Shell analysis decided nothing: it could not be set up ({error}).")
                    variant.result = replace(result, causes=(*result.causes, told))
                else:
                    asked += [(variant, opinion)] * (is_named or opinion.may_settle)
    if amber and not asked:
        warnings.append("No beam needs review for a reason that shell analysis can settle.")
    for (variant, _), result in zip(
        asked, with_opinions([opinion for _, opinion in asked], runs, progress), strict=True
    ):
        variant.result = result
    return warnings
