"""The `[forces]` table: how to read the member forces of an analysis program."""

from .schema import Table


class ForceSettings(Table):
    pass
