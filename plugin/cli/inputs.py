"""The inputs that the commands on a model share, each with its option on the command line."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from ..file_names import BESIDE, DECISIONS_NAME, REGISTER_NAME, SETTINGS_NAME

Command = Callable[..., None]
# The files that a command reads, besides those of `Inputs`. Any other file that it is given is taken to be written.
_READ = ("file", "baseline", "read", "more")
# A command, one of its outputs, and the one input that this may replace.
_MAY_REPLACE = {("check", "output", "model"), ("clear", "output", "model"), ("check", "json", "baseline")}


def file_option(*names: str, help: str) -> typer.models.OptionInfo:
    return typer.Option(*names, metavar="FILE", help=help, readable=False, show_default=False)


Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An IFC or ifcZIP file.", readable=False)]
Method = Annotated[str | None, typer.Option(metavar="en1993-1-13|p355|aisc", help="Overrides the settings.")]


@dataclass(frozen=True)
class Inputs:
    model: Model
    structure: Annotated[
        list[Path] | None, file_option("--structure", help="A further file of the same structure. May be repeated.")
    ] = None
    loads: Annotated[Path | None, file_option("--loads", help="A loads table, CSV or XLSX.")] = None
    config: Annotated[
        Path | None, file_option("--config", help=f"Settings. Default: {SETTINGS_NAME} beside the model.")
    ] = None
    services: Annotated[
        list[Path] | None, file_option("--services", help="A model of ducts, pipes and trays. May be repeated.")
    ] = None
    requests: Annotated[
        list[Path] | None, file_option("--requests", help="A table of requested holes. May be repeated.")
    ] = None
    forces: Annotated[
        list[Path] | None,
        file_option("--forces", help="Member forces from SAF, ETABS, SAP2000 or Robot. May be repeated."),
    ] = None
    decisions: Annotated[
        Path | None, file_option("--decisions", help=f"Accepted beams. Default: {DECISIONS_NAME} beside the model.")
    ] = None
    register: Annotated[
        Path | None, file_option("--register", help=f"The penetrations. Default: {REGISTER_NAME} beside the model.")
    ] = None
    method: Method = None
    shell: Annotated[
        list[str] | None,
        typer.Option(
            metavar="BEAM|review",
            help="Run a shell analysis of this beam, or of all that need review and that it may settle. "
            "May be repeated.",
        ),
    ] = None

    @property
    def arguments(self) -> dict[str, Any]:
        """As the API names them."""
        files = {"loads": self.loads, "settings": self.config, "services": self.services, "forces": self.forces}
        return files | {
            "structure": self.structure,
            "requests": self.requests,
            "decisions": self.decisions,
            "register": self.register,
            "method": self.method,
            "shell": self.shell,
        }

    @property
    def arguments_but_shell(self) -> dict[str, Any]:
        """For the functions that run no shell analysis."""
        return {role: given for role, given in self.arguments.items() if role != "shell"}

    @property
    def decisions_file(self) -> Path:
        return self.decisions or self.model.parent / DECISIONS_NAME

    @property
    def files(self) -> list[Path]:
        """Those that are named, the model first, and those that would be looked for beside it."""
        named = [path for value in vars(self).values() for path in _paths(value)]
        return [*named, *(self.model.parent / name for name in BESIDE)]


def sparing_inputs(command: Command) -> Command:
    """Before it starts, a command refuses a file that one of its own options names, if it is an input too."""
    shared = inspect.signature(Inputs).parameters.keys()

    @wraps(command)
    def guarded(**given: Any) -> None:
        from ..outputs import spare

        own = {name: _paths(value) for name, value in given.items() if name not in shared and name not in _READ}
        read = {name: _paths(value) for name, value in given.items() if name not in own}
        read["beside"] = [model.parent / name for model in read.get("model", ()) for name in BESIDE]
        for name, paths in own.items():
            spare((files for role, files in read.items() if (command.__name__, name, role) not in _MAY_REPLACE), paths)
        command(**given)

    return guarded


def _paths(value: object) -> list[Path]:
    return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, Path)]


def with_inputs(but: tuple[str, ...] = (), model: Any = Model) -> Callable[[Command], Command]:
    """Give a command the fields of `Inputs`, `but` for some, as its argument and options. It gets them as `inputs`."""
    first, *options = (field for name, field in inspect.signature(Inputs).parameters.items() if name not in but)
    argument = first.replace(annotation=model)

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(**given: Any) -> None:
            inputs = Inputs(**{field.name: given.pop(field.name) for field in (argument, *options)})
            command(inputs, **given)

        _, *own = inspect.signature(command).parameters.values()
        every = [field.replace(kind=field.KEYWORD_ONLY) for field in (argument, *own, *options)]
        gathered.__signature__ = inspect.Signature(every)  # pyright: ignore[reportAttributeAccessIssue]
        gathered.__annotations__ = {field.name: field.annotation for field in every}
        return gathered

    return decorate
