"""A model checked under the forces of an analysis, with its supports from the framing."""

from dataclasses import replace

import numpy as np
from beamvoid.checks import check_beams
from beamvoid.checks.analysis.mirror import diagram_of
from beamvoid.plugin.inputs.forces.reading import read_forces
from beamvoid.plugin.inputs.settings.reading import read_settings
from beamvoid.plugin.run.member_forces import Seat, member_forces
from framed import Framed


class WithForces:
    """`results` and `forces` are by the names of the beams."""

    def __init__(self, model, *paths, **forces):
        settings = read_settings({"forces": forces})
        self.file = model.open() if hasattr(model, "beam") else model
        framed = Framed(self.file)
        members = [member for member in framed.members if member.placement]
        seats = [Seat(s.extent, [hold.x for hold in s.holds], s.landings) for s in framed.found.framing.seats]
        self.found = member_forces([read_forces(path, settings) for path in paths], self.file, members, seats, settings)
        self.warnings, self.account = self.found.warnings, self.found.account
        self.forces = {member.name: self.found.by_member.get(member.id) for member in members}
        self.beams = {member.name: framed[member.name].beam for member in members if member.section}
        for name, beam in self.beams.items():
            if own := self.forces[name]:
                self.beams[name] = replace(beam, loads=own.loads, doubts=own.doubts)

    @property
    def results(self):
        return dict(zip(self.beams, check_beams(list(self.beams.values())), strict=True))

    def codes(self, name):
        return {cause.code for cause in (*self.forces[name].doubts, *self.forces[name].remarks)}

    def cases(self, name):
        return [load.case for load in self.forces[name].loads]

    def at(self, name, x, case="ULS"):
        """The shear and moment, in kN and kNm, of the one case that starts so."""
        (load,) = [load for load in self.forces[name].loads if load.case.startswith(case)]
        return tuple((diagram_of(load, np.array([float(x)]))[0] / (1e3, 1e6)).tolist())
