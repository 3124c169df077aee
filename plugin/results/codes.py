"""What a run itself finds: crossings, damage, settings that do not fit a beam, and what it left untested."""

from ...checks.model.cause import caution, doubt, failure, force_doubt, load_doubt, obstacle, remark
from ...checks.model.premise import Topic

HITS_FLANGE = failure("hits_flange", "A service hits a flange", "Move the service.")
RUNS_ALONG = failure("runs_along", "A service runs along the beam, in its web", "Move the service.")
HITS_STEELWORK = failure(
    "hits_steelwork", "A service runs into a plate, a cleat, a bolt or a haunch", "Move the service."
)
TOO_CLOSE = caution(
    "too_close",
    "A service passes under it with no room for deflection or fire protection",
    "Lower the service, or set `services.steel_clearance_mm`.",
)
NEEDS_OPENING = caution(
    "needs_opening", "A service runs into the web", "Cut the proposed opening if it passes, or else move the service."
)
TIGHT = caution(
    "tight", "A service lacks clearance in its opening", "Enlarge the opening as proposed, or move the service."
)
REJECTED = failure(
    "rejected", "One of its penetrations has been rejected", "Move the service, or have the penetration approved."
)
CROSSING_UNSURE = doubt(
    "crossing_unsure",
    Topic.SERVICES,
    "A service may cross it, but could not be tested",
    "Look at the crossing in a viewer.",
)
STRAY_SOLID = doubt(
    "stray_solid",
    Topic.SERVICES,
    "A zone, a marker or an opening that cuts nothing enters it",
    "Move or delete that element, or export it as what it is.",
)
DAMAGED_FILE = doubt("damaged_file", Topic.SHAPE, "A fault in the file may have changed it", "Export the model again.")
LOST_TO_DAMAGE = obstacle(
    "lost_to_damage", Topic.SHAPE, "A fault in the file may hide its openings", "Export the model again."
)
CANNOT_BE_SET_UP = obstacle(
    "cannot_be_set_up",
    Topic.SHAPE,
    "Its settings, properties or geometry give no beam to check",
    "Correct what its sentence names.",
)
IMPOSSIBLE_SUPPORTS = doubt(
    "impossible_supports", Topic.SUPPORTS, "The supports in the settings cannot hold it", "Correct its `supports`."
)
INPUT_LOAD_MISSING = load_doubt(
    "input_load_missing",
    Topic.LOADS,
    "`BeamVoid_Input` gives only one of the dead and imposed loads",
    "Give the other too, even as 0.",
)
TABLE_DIRECTION = force_doubt(
    "table_direction",
    Topic.LOADS,
    "It matters from which end the stations of its forces are measured",
    "Say so in the column `starts at` of the loads table.",
)
ROW_IN_DOUBT = load_doubt(
    "row_in_doubt",
    Topic.LOADS,
    "Its row of the loads table is marked IN DOUBT, or may not mean what it is read as",
    "Correct the row. Then delete the words IN DOUBT from its note.",
)
UNIT_UNSTATED = load_doubt(
    "unit_unstated",
    Topic.LOADS,
    "The job is in US units, and its loads have no unit, so they are read in kN and m",
    "State their unit.",
)
NOT_ADDED = load_doubt(
    "not_added",
    Topic.LOADS,
    "A row marked `add` cannot be added to the forces of an analysis",
    "Put that load into the analysis.",
)
GRADE_ASSUMED = remark("grade_assumed", "The model names no grade, so S235 is assumed", "Set `steel.grade`.")
MAY_BE_COMPOSITE = remark(
    "may_be_composite",
    "It fails as bare steel, under a concrete slab that it may act with",
    "Describe the slab under `[slab]`, or set `slab.enabled = false`.",
)
UNKNOWN_MATERIAL = doubt(
    "unknown_material", Topic.STEEL, "Its material names no grade that is known", "Say what it is in `[[materials]]`."
)
STIFFENER_NOT_MODELLED = remark(
    "stiffener_not_modelled",
    "It counts on stiffeners that are only in the settings",
    "Model them, or let `beamvoid apply` add them.",
)
NO_SLAB_WIDTH = remark(
    "no_slab_width",
    "It is composite but has no slab, so it is checked as bare steel",
    "Model the slab, or set `slab.beam_spacing_mm`.",
)
FLOOR_LOAD_UNSET = load_doubt(
    "floor_load_unset",
    Topic.LOADS,
    "One of the two floor loads is not set, and is taken as zero",
    "Set both, even to 0.",
)
FLOOR_LOAD_LOCAL = remark(
    "floor_load_local", "Its own floor loads do not reach the beams that it carries", "Set them on those beams too."
)
NO_WEB_OPENING = doubt(
    "no_web_opening",
    Topic.SHAPE,
    "An opening element makes a cut that is no web opening",
    "See the causes of its beam.",
)
ROW_STOREY = doubt(
    "row_storey",
    Topic.LOADS,
    "Its row of the loads table may be for another storey",
    "Correct the storey, or give its GlobalId.",
)
PART_NAMED = doubt(
    "part_named", Topic.LOADS, "A row or a setting names a part of it, and is not used", "Name the whole beam."
)

# These are causes of a run and not of a beam. `gate.allow` names them.
NO_BEAMS = obstacle("no_beams", None, "The model holds no steel I-beam", "Give the structural model.")
SPLIT_GIRDER = obstacle(
    "split_girder", None, "The loose plates of a girder are in several files", "Export its plates in one file."
)
UNREAD_ELEMENTS = obstacle(
    "unread_elements",
    None,
    "Elements with voids cannot be read, and may be beams",
    "Export them as extrusions or meshes.",
)
NO_SERVICES = obstacle(
    "no_services", Topic.SERVICES, "A services model holds nothing solid", "Export it again, with its bodies."
)
SERVICES_ELSEWHERE = obstacle(
    "services_elsewhere",
    Topic.SERVICES,
    "A services model lies far from the beams",
    "Give both models one origin, or map conversions.",
)
SERVICES_UNPLACED = obstacle(
    "services_unplaced",
    Topic.SERVICES,
    "It is not sure where a services model lies",
    "Export both models with one origin, or with map conversions to one map.",
)
UNREAD_SERVICES = obstacle("unread_services", Topic.SERVICES, "Some services cannot be read", "Export them as solids.")
EMPTY_TABLE = obstacle("empty_table", Topic.LOADS, "The loads table gives no loads", "Fill it in.")
UNREAD_ROWS = obstacle(
    "unread_rows",
    Topic.LOADS,
    "Rows that name a beam are on a hidden sheet, or under no header, and are not read",
    "Put them in the table, or delete them.",
)
UNMATCHED_ROW = obstacle(
    "unmatched_row", Topic.LOADS, "A row of the loads table matches no beam", "Correct its beam or storey."
)
UNMATCHED_STOREY = obstacle(
    "unmatched_storey", Topic.LOADS, "The loads table names a storey that the model lacks", "Correct it."
)
UNMATCHED_FORCES = obstacle(
    "unmatched_forces",
    Topic.LOADS,
    "A file of forces gives no beam any",
    "Correct its position or its kinds, in `[forces]`.",
)
UNMATCHED_SETTING = obstacle(
    "unmatched_setting", Topic.LOADS, "An entry of the settings matches nothing", "Correct the name or storey in it."
)
INPUT_LEFT_OUT = obstacle(
    "input_left_out", None, "The baseline had services, loads or forces that this run lacks", "Give the same inputs."
)
OPENINGS_VANISHED = obstacle(
    "openings_vanished",
    None,
    "The baseline's model had openings that this export lacks",
    "Export it with its openings.",
)
OTHER_PIECES = doubt(
    "other_pieces",
    Topic.SHAPE,
    "It is a piece of a beam that has openings in other pieces too",
    "Model the beam in one piece, or check it as a single beam.",
)
DAMAGED_STRUCTURE = obstacle(
    "damaged_structure",
    Topic.LOADS,
    "A fault in the file may have lost or changed a part of the structure",
    "Export the model again.",
)
DAMAGED_SERVICES = obstacle(
    "damaged_services", Topic.SERVICES, "A fault in the file may have lost or changed a service", "Export it again."
)
FIRE_RATING = doubt(
    "fire_rating",
    Topic.USE,
    "It has a fire rating, and openings lower the temperature at which it fails",
    "Have its protection specified for the openings, and set `fire.openings_protected`.",
)
CRANE = doubt(
    "crane",
    Topic.USE,
    "It may carry a crane or a hoist, and moving loads and fatigue are not checked",
    "Check its openings for those, and set `loads.crane`.",
)
STRUCTURE_UNPLACED = obstacle(
    "structure_unplaced",
    Topic.LOADS,
    "A file of the structure may not be in its place",
    "Give the files one origin, or map conversions.",
)
COPIES_DIFFER = doubt(
    "copies_differ", Topic.SHAPE, "It is in two files of the structure, which differ", "Export both files again."
)
OTHER_STRUCTURE = load_doubt(
    "other_structure",
    Topic.LOADS,
    "A beam or a column that is only in a services model may bear on it",
    "Give the model of that member with `--structure`.",
)
