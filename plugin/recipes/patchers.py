"""What the recipes do. IfcPatch passes a recipe its arguments one by one only if its `__init__` has a docstring."""

import os
from collections import defaultdict
from logging import Logger, getLogger
from pathlib import Path
from typing import TYPE_CHECKING

from ...checks.formulas.methods import METHODS
from ...checks.model.errors import InputError
from ...checks.model.status import Status
from ..api import PathName, apply_results, check_model, clear_model
from ..inputs.forces.reading import holds_forces
from ..reports.accounts import tallied

if TYPE_CHECKING:
    import ifcopenshell

_ROLES = {".toml": "settings", ".ifc": "services", ".ifczip": "services", ".saf": "forces"}
_ROLES |= dict.fromkeys((".csv", ".tsv", ".txt", ".xlsx", ".xlsm"), "loads")


class Check:
    def __init__(self, file: "ifcopenshell.file | None", logger: Logger | None = None, *inputs: PathName) -> None:
        """Check the web openings of the steel beams, and write the results and colours into the model.

        :param inputs: In any order: settings, a loads table, forces, models of services, decisions, and a method.
        """
        self.file, self.logger = _given(file), logger or getLogger("IFCPatch")
        self.inputs: dict[str, list[str]] = defaultdict(list)
        for argument in (os.fspath(given) for given in inputs if given):
            self.inputs[_role(argument)].append(argument)

    def _one(self, role: str) -> str | None:
        given = self.inputs[role]
        if len(given) > 1:
            raise InputError(f"{given[0]} and {given[1]} are both given as the {role}. Give only one.")
        return given[0] if given else None

    def patch(self) -> None:
        loads, settings, decisions, method = map(self._one, ("loads", "settings", "decisions", "method"))
        if settings is None:
            self.logger.warning("No settings file was given, so the defaults are used, and not any beamvoid.toml.")
        results = check_model(
            self.file,
            loads=loads,
            settings=settings,
            services=self.inputs["services"],
            forces=self.inputs["forces"],
            decisions=decisions,
            method=method,
        )
        apply_results(results, keep_types=False)
        for warning in results.warnings:
            self.logger.warning("%s", warning)
        for beam in results.worst_first():
            if beam.is_accepted:
                self.logger.info("%s %r: %s", beam.status, beam.label, beam.accepted)
            elif beam.status is not Status.PASS:
                self.logger.warning("%s %r: %s", beam.status, beam.label, " ".join(beam.reasons))
        for tally in results.tallies:
            self.logger.info("%s", tallied(tally))
        self.logger.info("Beams by status: %s", {status.value: count for status, count in results.counts.items()})


class Clear:
    def __init__(self, file: "ifcopenshell.file | None", logger: Logger | None = None) -> None:
        """Take beamvoid's results and proposed openings out of the model, and restore its colours."""
        self.file, self.logger = _given(file), logger or getLogger("IFCPatch")

    def patch(self) -> None:
        applied = clear_model(self.file)
        for warning in applied.warnings if applied else ():
            self.logger.warning("%s", warning)


def _given(file: "ifcopenshell.file | None") -> "ifcopenshell.file":
    if file is None:
        raise InputError('The recipe was given no model. Pass an open one to ifcpatch.execute as "file".')
    return file


def _role(argument: str) -> str:
    role = "method" if argument in METHODS else _ROLES.get(Path(argument).suffix.lower())
    if role is None:
        raise InputError(
            f"{argument}: this is not a settings file (.toml), a table of loads or forces (.csv, .xlsx, .saf), "
            f"a model of services (.ifc) or a method ({', '.join(METHODS)})."
        )
    if role == "settings" and Path(argument).stem.lower().endswith("decisions"):
        return "decisions"
    return "forces" if role == "loads" and holds_forces(argument) else role
