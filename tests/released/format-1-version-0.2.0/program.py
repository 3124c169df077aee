"""A user's program, written against release 0.2.0. It uses the names and flags that are new in it. Never edit it.

Run it as `python program.py FOLDER`, where FOLDER holds a copy of the office sample and the sample beam files.
"""

import datetime
import json
import subprocess
import sys
from pathlib import Path

from beamvoid import checks, plugin

HERE = Path(sys.argv[1])
MODEL, SERVICES = HERE / "office.ifc", HERE / "services.ifc"


def command(*arguments):
    done = subprocess.run([sys.executable, "-m", "beamvoid.plugin", *arguments], cwd=HERE, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


section = checks.Section.symmetric(457, 190.4, 9, 14.5, 10.2)
opening = checks.Opening(checks.Shape.CIRCULAR, 3000, 250, 250, ring=checks.Ring(60, 10))
loads, options = (checks.LineLoad("G", 5), checks.LineLoad("S", 2)), checks.Options(method="aisc", units="us")
beam = checks.Beam(8000, section, "A992", (opening,), loads, options=options, copes=(checks.Cope(True, True, 100, 40),))
result = checks.check_beam(beam)
assert result.shell is None and result.check("interaction").basis
doubted = checks.check_beam(checks.Beam(8000, section, "A992", (opening,), loads, doubts=("A doubt of my own.",)))
assert doubted.causes and all(cause.code for cause in doubted.causes)

inputs = {"services": SERVICES, "forces": (), "decisions": HERE / "accepted.toml"}
name = plugin.check_model(MODEL, services=SERVICES, shell=()).worst_first()[0].label
day = datetime.date(2026, 1, 1)
(accepted,) = plugin.accept_beams(MODEL, name, by="AB", reason="Tested", allow_fail=True, date=day, **inputs)
results = plugin.check_model(MODEL, **inputs)
assert results.beam(accepted.global_id).is_accepted and results.complete and not results.untested
plugin.save(results, json=HERE / "lean.json", lean=True, decks=None)
assert json.loads((HERE / "lean.json").read_text(encoding="utf-8"))["lean"]
cutting = plugin.cut_model(MODEL, HERE / "cut.ifc", voids=HERE / "voids.ifc", schedule=HERE / "s.html", **inputs)
assert cutting.done[0].description and cutting.unsettled and all(one.reason for one in cutting.unsettled)
assert plugin.init_settings(MODEL, HERE / "start.toml").beams

command("check", "office.ifc", "--method", "aisc", "--lean", "--bcf", "lean.bcf", "--fail-on", "never")
assert all(flag in command("check", "--help") for flag in ("--shell", "--decks", "--forces", "--decisions"))
print("It all still works.")
