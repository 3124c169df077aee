"""The `[gate]` table: what a strict run may knowingly leave untested."""

from .schema import Table


class GateSettings(Table):
    pass
