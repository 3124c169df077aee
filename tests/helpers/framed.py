"""Design cases from a model, read as a run reads it."""

from beamvoid.ifc_mapping.beams.reading import read_members
from beamvoid.ifc_mapping.geometry.bodies import Bodies
from beamvoid.plugin.inputs.loads.table import read_loads
from beamvoid.plugin.inputs.settings.reading import read_settings
from beamvoid.plugin.run.design_cases import design_cases

FLOOR = {"loads": {"dead_kn_m2": 3.0, "imposed_kn_m2": 4.0}}
OF_SUPPORTS = ("wall_support", "who_carries_whom", "prop_or_hanger", "continuity", "rigid_joint", "back_span")


class Framed:
    """Index it by a beam's name. `rows` are a loads table, as (beam, case, kind, value) or as dictionaries."""

    def __init__(self, file, settings=None, rows=None):
        file = file.open() if hasattr(file, "beam") else file
        bodies = Bodies(file)
        self.members, _ = read_members(file, bodies)
        keys = ("beam", "case", "kind", "value", "position")
        table = rows and read_loads([r if isinstance(r, dict) else dict(zip(keys, r, strict=False)) for r in rows])
        self.ids = {member.name: member.id for member in self.members}
        wanted = {member.id for member in self.members}
        self.found = design_cases(file, bodies, self.members, read_settings(settings), table, wanted)

    def __getitem__(self, name):
        return self.found.cases[self.ids[name]]

    def loads(self, name, case):
        return [load for load in self[name].beam.loads if load.case == case]

    def doubts(self, name):
        """Its doubts, and the questions about its supports."""
        beam = self[name].beam
        asked = [choice.question.text for choice in beam.choices if choice.question.code.name in OF_SUPPORTS]
        return " ".join([*map(str, beam.doubts), *asked])
