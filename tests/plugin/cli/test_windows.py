"""The habits of Windows, each imitated so that its test can fail on any system."""

import errno
import io
import os
import sys
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import platformdirs
import pytest
import typer.core
from beamvoid.checks import Opening, Section
from beamvoid.checks.model import errors
from beamvoid.plugin.app import serving
from beamvoid.plugin.cli import desktop
from beamvoid.plugin.cli.app import main
from ifc_builder import Model
from running import beamvoid

MAX_PATH = 260


def job(folder, load=10):
    folder.mkdir(parents=True, exist_ok=True)
    model, section = Model(), Section.symmetric(457, 190.4, 9, 14.5, 10.2)
    model.beam((0, 0, 0), (8000, 0, 0), section, [Opening.circle(1500, 250)], name="梁Ø1", storey=model.storey("L2"))
    (folder / "loads.csv").write_text(f"beam,G,Q\n*,{load},{load}\n", encoding="utf-8")
    return model.write(folder / "m.ifc"), "--loads", folder / "loads.csv"


def listing(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def refuse(monkeypatch, is_refused, number, calls):
    def guarded(call):
        def unless_refused(path, *more, **keywords):
            if isinstance(path, str | os.PathLike) and is_refused(os.fspath(path)):
                raise OSError(number, os.strerror(number), os.fspath(path))
            return call(path, *more, **keywords)

        return unless_refused

    for owner, name in calls:
        monkeypatch.setattr(owner, name, guarded(getattr(owner, name)))


def test_a_star_names_beams_and_not_the_files_in_the_folder(tmp_path, monkeypatch):
    given, windows = job(tmp_path, load=100), mock.Mock(wraps=os)
    windows.name = "nt"
    monkeypatch.setattr(typer.core, "os", windows)
    monkeypatch.chdir(tmp_path)
    run = beamvoid("accept", *given, "*", "--by", "Engineer", "--reason", "~", "--allow-fail")
    assert run.status == 0, run.err
    (entry,) = tomllib.loads((tmp_path / "beamvoid.decisions.toml").read_text(encoding="utf-8"))["accepted"]
    assert entry["reason"] == "~"


@pytest.mark.parametrize(("encoding", "is_terminal", "name"), [("cp1252", False, "梁Ø1"), ("cp932", True, "梁?1")])
@pytest.mark.parametrize(("command", "status"), [(["check"], 1), (["accept", "--by=A", "--reason=B"], 2)])
def test_a_pipe_gets_utf_8_and_a_terminal_the_letters_that_it_has(
    tmp_path, encoding, is_terminal, name, command, status
):
    arguments = ["beamvoid", *command, *map(str, job(tmp_path, load=100)), *["梁Ø1"] * (status == 2)]
    stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    stream.isatty = lambda: is_terminal
    argv = mock.patch.object(sys, "argv", arguments)
    with argv, redirect_stdout(stream), redirect_stderr(stream), pytest.raises(SystemExit) as stop:
        main()
    text = stream.buffer.getvalue().decode(encoding if is_terminal else "utf-8")
    assert stop.value.code == status and name in text and "FAIL" in text


@pytest.mark.parametrize("held", ["m.ifc", "loads.csv", "holes.xlsx", "m.checked.ifc"])
def test_a_file_that_another_program_holds_is_named_and_nothing_changes(tmp_path, monkeypatch, held):
    given = *job(tmp_path), "--xlsx", tmp_path / "holes.xlsx"
    (tmp_path / "holes.xlsx").write_bytes(b"PK\x03 earlier")
    (tmp_path / "m.checked.ifc").write_bytes(b"ISO-10303-21; earlier")
    before = listing(tmp_path)
    with monkeypatch.context() as patch:
        refuse(patch, lambda path: path == str(tmp_path / held), errno.EACCES, [(Path, "open")])
        run = beamvoid("check", *given)
    assert run.status == 2 and held in run.err and ("open in another program" in run.err or "open elsewhere" in run.err)
    assert listing(tmp_path) == before


@pytest.fixture
def deep(tmp_path):
    """A folder in which the model's name fits under the limit, and that of the register does not."""
    return tmp_path / ("x" * (MAX_PATH - 20 - len(str(tmp_path))))


def limit_paths(monkeypatch):
    monkeypatch.setattr(errors, "sys", SimpleNamespace(platform="win32"))
    refuse(monkeypatch, lambda path: len(path) >= MAX_PATH, errno.ENOENT, [(Path, "open"), (os, "stat"), (os, "open")])


@pytest.mark.skipif(os.name == "nt", reason="it needs a system that can make the files")
@pytest.mark.parametrize("case", ["model", "output", "register"])
def test_a_path_that_is_too_long_is_said_to_be(tmp_path, deep, monkeypatch, case):
    model, *loads = job(deep)
    output = (deep if case == "output" else tmp_path) / "o.ifc"
    if case == "model":
        model = model.rename(deep / f"{'m' * 30}.ifc")
    if case == "register":
        assert beamvoid("register", model, *loads).status == 0
    with monkeypatch.context() as patch:
        limit_paths(patch)
        run = beamvoid("check", model, *loads, "-o", output)
    assert run.status == 2 and "too long for Windows" in run.err and not output.exists()


@pytest.mark.skipif(os.name == "nt", reason="it needs a system that can make the files")
def test_a_long_path_that_can_be_opened_is_used(deep, monkeypatch):
    monkeypatch.setattr(errors, "sys", SimpleNamespace(platform="win32"))
    folder = deep / ("y" * 100)
    assert beamvoid("check", *job(folder), "--fail-on", "never").status == 0 and (folder / "m.checked.ifc").exists()


@pytest.fixture
def exe(tmp_path, monkeypatch, capsys):
    """Starts beamvoid.exe, and gives its status, the project that it served, and what was to be read at any pause."""
    monkeypatch.setattr(platformdirs, "user_documents_path", lambda: tmp_path / "Documents")

    def start(*arguments):
        run = SimpleNamespace(files=None, paused=None)
        monkeypatch.setattr(serving, "serve", lambda files, *_: setattr(run, "files", files))
        monkeypatch.setattr("builtins.input", lambda _: setattr(run, "paused", capsys.readouterr().err))
        monkeypatch.setattr(sys, "argv", ["beamvoid.exe", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            desktop.main()
        run.status = stop.value.code
        return run

    return start


def test_a_double_click_opens_a_folder_in_documents_and_a_drop_opens_the_model(tmp_path, exe):
    assert exe().files.folder == tmp_path / "Documents" / "beamvoid project"
    run = exe(model := job(tmp_path / "R&D")[0])
    assert run.files.of("model") == [model] and (run.status, run.paused) == (0, None)


def test_the_window_stays_open_on_an_error_but_a_command_never_waits(tmp_path, exe):
    model, _, loads = job(tmp_path)
    (tmp_path / "Documents").touch()
    for dropped, said in (([], "cannot be made"), ([model, loads], "alone"), ([tmp_path / "a.ifc"], "no such file")):
        run = exe(*dropped)
        assert run.status == 2 and said in run.paused and run.files is None
    run = exe("check", tmp_path / "a.ifc")
    assert (run.status, run.paused) == (2, None)
