"""beamvoid.exe of the Windows package, which is double clicked, has files dropped on it, and is the command too."""

import sys
import traceback
from contextlib import suppress
from pathlib import Path

from ...checks.model.errors import InputError
from .app import main as command
from .app import refuse


def main() -> None:
    # Explorer gives the whole path of what is dropped, and no command starts with one.
    if not all(Path(argument).is_absolute() for argument in sys.argv[1:]):
        return command()
    try:
        command(["app", str(_opened(sys.argv[1:]))])
    except SystemExit as stop:
        if stop.code != 2:
            raise
    except InputError as error:
        refuse(error)
    except Exception:
        traceback.print_exc()
    # The window closes with the program, and would take the message with it.
    with suppress(EOFError, KeyboardInterrupt):
        input("Press Enter to close this window.")
    sys.exit(2)


def _opened(dropped: list[str]) -> Path:
    """A project is never kept in the package's own folder, which is deleted for a new version."""
    from platformdirs import user_documents_path

    if len(dropped) > 1:
        raise InputError("Drop the structure's model alone. Then drop the other files into the app.")
    if dropped:
        return Path(dropped[0])
    folder = user_documents_path() / "beamvoid project"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: it cannot be made: {error.strerror}. Drop a model on beamvoid.exe.") from None
    return folder
