"""What the verdict itself rests on: the solid beam, the stated utilisation, and readings that the rules add."""

from ..model.cause import caution, doubt, failure, force_doubt, remark
from ..model.premise import Topic

SOLID_FAILS = failure(
    "solid_fails",
    "The beam fails even without its openings",
    "Check its loads, supports and restraints. If they are right, use a larger beam.",
)
PROPPING = force_doubt(
    "propping", Topic.SLAB, "It depends on whether the beam is propped while its slab is cast", "Set `slab.propped`."
)
ARRANGEMENT = doubt(
    "arrangement",
    Topic.LOADS,
    "Its openings are too weak for some of the loads that the stated utilisation allows",
    "Give its loads, or state a lower utilisation for it.",
)
FLOOR_ACTION = force_doubt(
    "floor_action",
    Topic.SLAB,
    "It depends on whether the beam is composite",
    "Set `slab.enabled = false`, or describe the slab under `[slab]`.",
)
DECK_HEIGHT = force_doubt(
    "deck_height", Topic.SLAB, "It depends on whether its slab is solid or on a deck", "Set `slab.deck_height_mm`."
)
STUD_HEIGHT = doubt(
    "stud_height", Topic.SLAB, "The default stud is too short for its deck", "Set `slab.stud_height_mm`."
)
CASTING_LOAD = doubt(
    "casting_load",
    Topic.LOADS,
    "It depends on how much of its load arrives before its slab has set",
    "Set `slab.beam_spacing_mm` to the whole width of floor that it carries, or check the casting stage by hand.",
)
TOP_FLANGE = force_doubt(
    "top_flange", Topic.RESTRAINT, "Nothing is stated to hold its top flange sideways", "Set `restraint.top`."
)
GRADE = force_doubt(
    "grade_unknown", Topic.STEEL, "Under the stated utilisation, it depends on its grade", "Set `steel.grade`."
)
CONTRADICTED = doubt(
    "utilisation_contradicted",
    Topic.LOADS,
    "Its loads contradict the stated utilisation, which therefore settles nothing",
    "Correct the loads or the statement. If the beams are composite, describe the slab under `[slab]`.",
)
UNSETTLED = caution("unsettled", "Nothing settles one of its premises", "Check it by other means, and report this.")
COVERED = remark(
    "covered_by_utilisation",
    "Its loads or supports are unsure, but the stated utilisation covers them",
    "Nothing, if that statement holds for this beam.",
)
SHELL_SHORT = caution(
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
FLOOR_USE = doubt(
    "floor_use",
    Topic.LOADS,
    "Its verdict depends on whether it carries storage",
    "Set `factors.category`.",
)
SNOW_EDITION = doubt(
    "snow_edition",
    Topic.LOADS,
    "Its verdict depends on the edition of ASCE 7 that its snow load is from",
    "Set `factors.asce_edition`.",
)
OLD_GRADE = doubt(
    "old_grade",
    Topic.STEEL,
    "Its steel is old, and its strength is not known",
    "Give `fy` under `[[materials]]` or `[steel]`, from the records or from tests.",
)
WELDABILITY = doubt(
    "weldability", Topic.STEEL, "It counts on flats, and its steel may not be weldable", "Set `steel.weldable`."
)
UNWELDABLE = caution(
    "unweldable", "It counts on flats, and its steel cannot be welded", "Check bolted stiffeners by other means."
)
NO_FLATS_OFFERED = remark(
    "no_flats_offered", "Flats might cure it, but its steel may not be weldable", "Set `steel.weldable`."
)
ORDER_OF_WORK = remark(
    "order_of_work",
    "It stands already, so it must also hold between cutting and welding",
    "Follow its sentence, unless the flats are there already.",
)
