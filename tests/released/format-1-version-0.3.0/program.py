"""A user's program, written against release 0.3.0. It uses the names and flags that are new in it. Never edit it.

Run it as `python program.py FOLDER`, where FOLDER holds a copy of the office sample and the sample beam files.
"""

import subprocess
import sys
from pathlib import Path

from beamvoid import checks, plugin

HERE = Path(sys.argv[1])
MODEL, INPUTS = HERE / "office.ifc", {"services": HERE / "services.ifc", "structure": (), "requests": ()}

project = plugin.Project(MODEL, **INPUTS)
project.reload()
results = project.results()
sound = next(beam for beam in results.beams if beam.status is checks.Status.PASS)
assert len(sound.premises) == 9 and results.searches_cut_short == []
tried = project.try_openings(sound, [checks.Opening.rectangle(3000, 1500, 330)], instead_of=[0])
assert tried.status is checks.Status.FAIL
action = next(action for action in results.actions if action.move)
assert action.party == "services" and action.owner and action.text and action.penetrations and action.beams
assert project.try_move(action.move.service, action.move.shift)

trial = plugin.try_opening(project, sound.label, "1500x330", 3000).trial
assert trial.status is checks.Status.FAIL and trial.opening.length == 1500
plugin.issue_zones(project, HERE / "zones.ifc", sizes=[200], beams=[sound.label], html=HERE / "rules.html")
plugin.extract_beam(project, sound.label, HERE / "beam.toml")

assert plugin.register_model(MODEL, revision="A", **INPUTS).revision == "A"
wanted = [one for one in plugin.check_model(MODEL, **INPUTS).penetrations if one.state == "requested"]
first, second, *_ = (one for one in wanted if one.verdict is checks.Status.PASS)
assert first.services and first.description and not first.provisional and first.change == "same"
assert plugin.approve_penetrations(MODEL, first.id, by="AB", **INPUTS)[0].state == "approved"
assert plugin.reject_penetrations(MODEL, second.id, by="AB", reason="Tested", **INPUTS)[0].state == "rejected"
plugin.save(plugin.check_model(MODEL, **INPUTS), xlsx=HERE / "holes.xlsx", drawing=HERE / "drawing.html")
cutting = plugin.cut_model(MODEL, HERE / "cut.ifc", approved_only=True, dxf=HERE / "beams.dxf", **INPUTS)
assert [one.beam.global_id for one in cutting.done] == [first.beam.global_id]

told = subprocess.run([sys.executable, "-m", "beamvoid.plugin", "--help"], capture_output=True, check=True).stdout
assert all(name in told.decode() for name in ("app", "register", "approve", "reject", "try", "zones", "extract"))
print("It all still works.")
