"""The `[gate]` table: what a run may knowingly leave untested."""

from typing import Annotated

from .schema import Several, Table, setting, spelt

# The codes of the causes that are about a whole run.
ALLOWABLE = (
    *("no_beams", "unread_elements", "damaged_structure", "structure_unplaced"),
    *("no_services", "services_elsewhere", "services_unplaced", "unread_services", "damaged_services"),
    *("empty_table", "unread_rows", "unmatched_row", "unmatched_storey", "unmatched_setting"),
    *("unmatched_forces", "input_left_out", "openings_vanished"),
)


class GateSettings(Table):
    allow: Several[Annotated[str, spelt(*ALLOWABLE)]] = setting(
        (), "The codes of [what a run may leave untested](guide/qa.md#what-was-not-tested)."
    )
