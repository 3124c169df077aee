"""What stops a member from being checked, or casts doubt on what was read of it."""

from ...checks.model.cause import doubt, obstacle

NOT_STEEL = obstacle("not_steel", "It is not structural steel", "Check it by other means, or correct its material.")
UNREADABLE = obstacle(
    "unreadable", "Its body or one of its openings cannot be read", "Export it again as extrusions or a mesh."
)
WRONG_UNIT = obstacle("wrong_unit", "Its size shows that the model's length unit is wrong", "Correct the unit.")
UPRIGHT = obstacle("upright", "It is too steep to be a beam", "Check it as a column or brace.")
WEAK_AXIS = obstacle("weak_axis", "It bends about its weak axis", "Check it by other means.")
LEANING_WEB = doubt("leaning_web", "Its web leans a little", "Check its sideways bending.")
OPENING_MISSES = doubt("opening_misses", "One of its opening elements misses it", "Move or delete that element.")
INPUT_PROPERTY = doubt(
    "input_property", "A `BeamVoid_Input` property cannot be used as it stands", "Correct the property."
)
