import errno
import os
import stat
from pathlib import Path

import pytest
from beamvoid.checks.model.errors import InputError
from beamvoid.ifc_mapping.step.model_file import open_model
from beamvoid.ifc_mapping.writing.write import written
from beamvoid.plugin.outputs import check_targets, write_all
from write_back import beams_sharing, cleared, marks_for

BEFORE = {"model.ifc": b"old model", "report.csv": b"old report"}


@pytest.fixture
def folder(tmp_path):
    for name, content in BEFORE.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


def listing(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def three_outputs(folder, last=b"report"):
    return {folder / "model.ifc": iter([b"new ", b"model"]), folder / "new.json": b"{}", folder / "report.csv": last}


def test_all_files_are_written_and_nothing_else_is_left(folder):
    write_all(three_outputs(folder))
    assert listing(folder) == {"model.ifc": b"new model", "new.json": b"{}", "report.csv": b"report"}


def test_an_interrupt_while_writing_changes_nothing(folder):
    def interrupted():
        yield b"half"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_all(three_outputs(folder, interrupted()))
    assert listing(folder) == BEFORE


def test_a_full_disk_changes_nothing(folder, monkeypatch):
    flushed = []

    def fill(descriptor):
        flushed.append(descriptor)
        if len(flushed) == 3:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill)
    with pytest.raises(InputError, match=r"report\.csv: .*the disk is full"):
        write_all(three_outputs(folder))
    assert listing(folder) == BEFORE


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("name", ["model.ifc", "new.json", "report.csv"])
@pytest.mark.parametrize(
    ("fault", "raised"),
    [(PermissionError(errno.EACCES, "in use"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_lock_or_an_interrupt_at_the_last_step_puts_every_file_back(folder, monkeypatch, fault, raised, name, links):
    replace = Path.replace

    def locked(draft, target):
        if target.name == name:
            raise fault
        return replace(draft, target)

    def no_links(*_):
        raise OSError(errno.EPERM, "not on this kind of disk")

    monkeypatch.setattr(Path, "replace", locked)
    if not links:
        monkeypatch.setattr(os, "link", no_links)
    with pytest.raises(raised, match=f"{name}.*open in another program" if raised is InputError else None):
        write_all(three_outputs(folder))
    assert listing(folder) == BEFORE


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["missing/out.ifc"], r"out\.ifc: .*folder does not exist"),
        (["model.ifc/out.ifc"], r"out\.ifc: .*folder does not exist"),
        (["."], "this is a folder"),
        (["out.ifc", "other/../out.ifc"], "two outputs"),
        (["x" * 300], "cannot be written"),
    ],
)
def test_targets_that_cannot_be_written_are_refused_beforehand(folder, names, message):
    with pytest.raises(InputError, match=message):
        check_targets(folder / name for name in names)
    assert listing(folder) == BEFORE


def test_a_read_only_file_is_refused(folder, monkeypatch):
    # An administrator may write to any file, so the answer is given for them.
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match=r"model\.ifc: .*read-only"):
        write_all(three_outputs(folder))
    assert listing(folder) == BEFORE


@pytest.mark.skipif(os.name == "nt", reason="Windows has other permissions and links")
def test_permissions_and_links_are_kept(folder):
    (folder / "model.ifc").chmod(0o640)
    (folder / "link.ifc").symlink_to("model.ifc")
    write_all({folder / "link.ifc": b"new", folder / "new.json": b"{}"})
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in folder.iterdir()}
    assert (modes["model.ifc"], modes["new.json"]) == (0o640, modes["report.csv"])
    assert (folder / "link.ifc").is_symlink() and (folder / "model.ifc").read_bytes() == b"new"


def test_the_output_may_be_the_input(tmp_path):
    model, beams = beams_sharing("map", "styled")
    path = model.write(tmp_path / "model.ifc")
    write_all({path: written(open_model(path), marks_for(beams))})
    assert len(open_model(path).file.by_type("IfcPropertySet")) == 4
    assert cleared(path) == model.text().encode()
