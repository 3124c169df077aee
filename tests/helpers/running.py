"""Run the command line as a user would, but in this process, which is quicker."""

import contextlib
import io
import json
import sys
from types import SimpleNamespace
from unittest import mock

from beamvoid.plugin.cli.app import main
from outside import ROOT

SAMPLES = ROOT / "sample_models"
OFFICE = SAMPLES / "office"


def beamvoid(*arguments):
    out, err = io.StringIO(), io.StringIO()
    argv = mock.patch.object(sys, "argv", ["beamvoid", *map(str, arguments)])
    with argv, contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            return SimpleNamespace(status=stop.code, out=out.getvalue(), err=err.getvalue())
    raise AssertionError("the command line must end with an exit status")


def checked(model, folder, *arguments):
    """The JSON of a check, whose outputs go into `folder`."""
    run = beamvoid("check", model, "-o", folder / "out.ifc", "--json", folder / "out.json", *arguments)
    assert run.status in (0, 1), run.err
    return json.loads((folder / "out.json").read_text(encoding="utf-8"))


def by_name(report):
    return {beam["name"]: beam for beam in report["beams"]}
