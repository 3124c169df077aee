"""What the verdict itself rests on: the solid beam, the stated utilisation, and readings that the rules add."""

from ..model.cause import doubt, failure, force_doubt, remark

SOLID_FAILS = failure(
    "solid_fails",
    "The beam fails even without its openings",
    "Check its loads, supports and restraints. If they are right, use a larger beam.",
)
PROPPING = force_doubt(
    "propping", "It depends on whether the beam is propped while its slab is cast", "Set `slab.propped`."
)
ARRANGEMENT = doubt(
    "arrangement",
    "Its openings are too weak for some of the loads that the stated utilisation allows",
    "Give its loads, or state a lower utilisation for it.",
)
COVERED = remark(
    "covered_by_utilisation",
    "Its loads or supports are unsure, but the stated utilisation covers them",
    "Nothing, if that statement holds for this beam.",
)
SHELL_SHORT = doubt(
    "shell_short",
    "Shell analysis gives less than the design load",
    "Look at the failure that it shows. State any stiffeners under `[shell]` or `[web]`, or strengthen the beam.",
)
SHELL_CLEARED = remark(
    "shell_cleared",
    "It rests on shell analysis, which cleared a check, limit or caution",
    "Review the analysis before you sign.",
)
SHELL_UNDECIDED = remark(
    "shell_undecided",
    "Shell analysis was asked for, and changed nothing",
    "Its sentence says why. A longer `shell.time_limit_s` helps only if it timed out.",
)
SNOW_EDITION = doubt(
    "snow_edition",
    "Its verdict depends on the edition of ASCE 7 that its snow load is from",
    "Set `factors.asce_edition`.",
)
