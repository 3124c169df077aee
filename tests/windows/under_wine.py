"""The Windows package under Wine, against the same beamvoid on Linux. `.ci/windows` sets both up, and runs this."""

import io
import json
import os
import pty
import re
import shutil
import subprocess
import sys
import time
import tomllib
import zipfile
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE
from urllib.parse import urlsplit

import pytest
from beamvoid.checks import Opening, Section
from ifc_builder import Model
from PIL import Image
from running import OFFICE, SAMPLES
from served import App, served

PACKAGE = Path(os.environ["BEAMVOID_PACKAGE"])
WINDOWS = ["wine", PACKAGE / "beamvoid.exe"]
LINUX = [sys.executable, "-m", "beamvoid.plugin"]
PYTHON = ["wine", PACKAGE / "program" / "python.exe", "-I"]
JOB = "現場 A&B 100%PATH%"
JAPANESE = {"LOCPATH": os.environ["BEAMVOID_LOCALES"], "LC_ALL": "ja_JP.UTF-8"}
REPORTS = "--json=結果.json --csv=r.csv --html=r.html --bcf=r.bcf --junit=r.xml --xlsx=r.xlsx --drawing=d.html"


def run(program, folder, *arguments, **environment):
    done = subprocess.run(
        [*program, *arguments], cwd=folder, env=os.environ | environment, input=b"", capture_output=True, timeout=600
    )
    return done.returncode, *(text.decode().replace("\r\n", "\n") for text in (done.stdout, done.stderr))


def as_windows(path):
    return "Z:" + str(path).replace("/", "\\")


def content(name, data):
    """Byte for byte, but for how a zip or a picture is compressed, and for a DXF's dates and last digits."""
    if name.endswith(".png"):
        return Image.open(io.BytesIO(data)).convert("RGB").tobytes()
    if name.endswith(".dxf"):
        (entities,) = re.findall(rb"\nENTITIES\n.*?\nENDSEC\n", data, re.DOTALL)
        return [round(float(line), 6) if re.fullmatch(rb"-?\d+\.[\de-]+", line) else line for line in entities.split()]
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return {name: content(name, archive.read(name)) for name in archive.namelist()}
    return data


def contents(folder):
    return {path.name: content(path.name, path.read_bytes()) for path in folder.iterdir() if path.is_file()}


def differing(one, other):
    return sorted(name for name in one | other if one.get(name) != other.get(name))


def on_both(tmp_path, source, *commands):
    """Each prints and writes the same on both systems. Gives the exit statuses."""
    ours, theirs = (shutil.copytree(source, tmp_path / system / JOB) for system in ("windows", "linux"))
    statuses = []
    for command in commands:
        done = run(WINDOWS, ours, *command.split())
        assert done == run(LINUX, theirs, *command.split())
        assert differing(contents(ours), contents(theirs)) == []
        statuses.append(done[0])
    return statuses


@pytest.fixture
def job(tmp_path):
    """One beam, which fails."""
    (folder := tmp_path / JOB).mkdir()
    model, section = Model(), Section.symmetric(457, 190.4, 9, 14.5, 10.2)
    model.beam((0, 0, 0), (8000, 0, 0), section, [Opening.circle(1500, 250)], name="梁Ø1", storey=model.storey("L2"))
    model.write(folder / "m.ifc")
    (folder / "loads.csv").write_text("beam,G,Q\n*,100,100\n", encoding="utf-8")
    return folder


CHECK = "check", "m.ifc", "--loads", "loads.csv"


@pytest.mark.parametrize(
    ("sample", "command"),
    [
        ("office", f"check office.ifc --services services.ifc {REPORTS}"),
        ("american", "check floor.ifc --json r.json"),
        ("analysed", "check frame.ifc --forces forces.csv --json r.json"),
        ("composite", "check floor.ifc --json r.json"),
        ("existing", "check floor.ifc --services services.ifc --json r.json"),
        ("p355", "check beam.ifc --loads loads.csv --json r.json"),
        (".", "beam single_beam.toml --json r.json"),
        (".", "beam cellular_beam.toml --json r.json"),
    ],
    ids=lambda text: text.split()[0],
)
def test_a_sample(tmp_path, sample, command):
    assert on_both(tmp_path, SAMPLES / sample, f"{command} --fail-on never") == [0]


def test_the_register_and_apply(tmp_path):
    given = "office.ifc --services services.ifc"
    assert on_both(
        tmp_path,
        OFFICE,
        f"register {given} --revision 第1版",
        f"reject {given} P15 --by 技師 --reason R&D",
        "register office.ifc --services services-moved.ifc",
        f"apply {given} -o 切断.ifc --voids v.ifc --schedule s.html --dxf s.dxf",
    ) == [0, 0, 0, 0]


def test_the_geometry_kernel_needs_nothing_that_was_left_out(tmp_path, job):
    text = (job / "m.ifc").read_text(encoding="utf-8")
    hole = re.findall(r"(#\d+)=IFCEXTRUDEDAREASOLID\(#\d+,(#\d+),", text)[-1]
    ball = re.sub(f"{hole[0]}=.*", f"{hole[0]}=IFCSPHERE({hole[1]},600.);", text)
    (job / "m.ifc").write_text(ball, encoding="utf-8")
    assert on_both(tmp_path, job, " ".join([*CHECK, "--json", "r.json"])) == [0]
    assert "flange_cut" in (tmp_path / "windows" / JOB / "r.json").read_text(encoding="utf-8")


def test_a_star_names_beams(job):
    done = run(WINDOWS, job, "accept", *CHECK[1:], "*", "--by", "技師", "--reason", "~ 100%PATH%", "--allow-fail")
    assert done[0] == 0, done
    (entry,) = tomllib.loads((job / "beamvoid.decisions.toml").read_text(encoding="utf-8"))["accepted"]
    assert (entry["by"], entry["reason"]) == ("技師", "~ 100%PATH%")


@pytest.mark.parametrize(("system", "code_page"), [({}, "cp1252"), (JAPANESE, "cp932")], ids=["western", "japanese"])
def test_a_pipe_and_a_file_lose_no_letters(job, system, code_page):
    assert run(PYTHON, job, "-c", "import locale; print(locale.getencoding())", **system)[1].strip() == code_page
    expected = run(LINUX, job, *CHECK)
    assert "梁Ø1" in expected[1] and run(WINDOWS, job, *CHECK, **system) == expected
    line = f"beamvoid {' '.join(CHECK)} > out.txt"
    run(["wine", "cmd", "/c", line], job, WINEPATH=as_windows(PACKAGE), **system)
    assert (job / "out.txt").read_text(encoding="utf-8") == expected[1]


def test_a_console_that_is_not_utf_8_loses_no_letters(job):
    ours, theirs = pty.openpty()
    command = ["wine", "cmd", "/c", f"chcp 437 & beamvoid {' '.join(CHECK)}"]
    environment, shown = os.environ | {"WINEPATH": as_windows(PACKAGE)}, b""
    with subprocess.Popen(command, cwd=job, env=environment, stdin=theirs, stdout=theirs, stderr=theirs):
        os.close(theirs)
        with suppress(OSError):  # The end of a terminal's output.
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    assert all(word in shown.decode() for word in ("梁", "Ø1", "FAIL", "Wrote"))


@pytest.mark.parametrize(
    ("name", "shared"),
    [("m.ifc", 0), ("loads.csv", 0), ("r.xlsx", 1), ("r.xlsx", 3), ("m.checked.ifc", 3)],  # 1 to read, 2 to write.
)
def test_a_file_that_another_program_holds_is_named_and_nothing_changes(job, name, shared):
    (job / "r.xlsx").write_bytes(b"earlier")
    (job / "m.checked.ifc").write_bytes(b"ISO-10303-21; earlier")
    before = contents(job)
    hold = f"import _winapi; _winapi.CreateFile('{name}', 1 << 31, {shared}, 0, 3, 0, 0); input('held\\n')"
    with subprocess.Popen([*PYTHON, "-c", hold], cwd=job, stdin=PIPE, stdout=PIPE, stderr=DEVNULL) as holder:
        assert holder.stdout.readline().strip() == b"held"
        status, _, error = run(WINDOWS, job, *CHECK, "--xlsx", "r.xlsx")
    assert status == 2 and name in error and re.search("open (in another program|elsewhere)", error), error
    assert differing(contents(job), before) == []


@pytest.mark.parametrize(("length", "status"), [(200, 1), (320, 2)])
def test_a_long_path_is_used_or_refused_whole(tmp_path, job, length, status):
    """Wine's limit is not quite that of Windows, and nor is its error."""
    deep = shutil.copytree(job, tmp_path / ("x" * 100) / ("y" * (length - 102 - len(as_windows(tmp_path)))))
    done = run(WINDOWS, job, "check", as_windows(deep / "m.ifc"), "--loads", as_windows(deep / "loads.csv"))
    assert done[0] == status and done[2].startswith("Error: ") == (status == 2), done
    assert differing(contents(deep), contents(job)) == ["m.checked.ifc"] * (status == 1)


def test_the_users_own_python_is_ignored(job):
    for name in ("numpy.py", "os.py", "sitecustomize.py", "python.exe", "python311.dll", "ffi-8.dll"):
        (job / name).write_text("raise SystemExit(9)", encoding="utf-8")
    own = dict.fromkeys(("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "WINEPATH"), as_windows(job))
    done = run(WINDOWS, job, *CHECK, **own, PYTHONVERBOSE="1", PYTHONIOENCODING="ascii")
    assert done[0] == 1 and "梁Ø1" in done[1] and done[2] == "", done


@contextmanager
def from_explorer(tmp_path, *dropped):
    """Gives the app, once it has sent the browser to an address that lets it in."""
    (browser := tmp_path / "xdg-open").write_text('#!/bin/sh\necho "$1" >"$0.part"; mv "$0.part" "$0.txt"\n')
    browser.chmod(0o755)
    environment, opened = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}, tmp_path / "xdg-open.txt"
    command, pipes = [*WINDOWS, *map(as_windows, dropped)], {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE}
    with subprocess.Popen(command, cwd=PACKAGE, env=environment, **pipes) as process:
        try:
            app, deadline = App(process.stdout.readline().decode().strip()), time.monotonic() + 60
            while not opened.exists() and time.monotonic() < deadline:
                time.sleep(0.1)
            address = urlsplit(opened.read_text().strip())
            assert address.port == app.port and app.send(f"/?{address.query}", Authorization="").status == 303
            yield app
        finally:
            process.kill()


def test_a_double_click_opens_the_app_whose_sample_gives_what_it_does_on_linux(tmp_path):
    (documents,) = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/[!P]*/Documents")
    shutil.rmtree(documents / "beamvoid project", ignore_errors=True)
    before, found = sorted(PACKAGE.rglob("*")), []
    with from_explorer(tmp_path) as ours, served(tmp_path) as theirs:
        for app in (ours, theirs):
            app.do("open_sample")
            version = app.version()
            app.do("search", version=version)
            paths = ["/", "/page/main.js", "/page/report.js", "/page/vendor/three.js"]
            paths += [f"/api/shown/{version}/{part}" for part in ("index", "actions", "scene")]
            answers = {path: app.send(path) for path in paths} | {"paper": app.send("/api/do/paper", '{"kind":"json"}')}
            assert {answer.status for answer in answers.values()} == {200}
            found.append({path: (one.getheader("Content-Type"), one.body) for path, one in answers.items()})
    assert differing(*found) == []
    assert (documents / "beamvoid project" / "beamvoid sample" / "office.ifc").exists()
    assert sorted(PACKAGE.rglob("*")) == before


def test_a_dropped_model_opens_and_takes_a_table(tmp_path, job):
    model = (job / "m.ifc").rename(job / "鉄骨&%OS%^.ifc")
    with from_explorer(tmp_path, model) as app:
        for _ in range(2):  # The second takes the place of the first.
            upload = json.loads(app.upload("荷重.csv", (job / "loads.csv").read_bytes()).body)
            app.do("take", choices=[{"name": "荷重.csv", "role": "loads", "upload": upload}])
        (beam,) = app.do("paper", kind="json")["beams"]
    assert (beam["name"], beam["status"]) == ("梁Ø1", "FAIL")
    assert tomllib.loads((job / "beamvoid.app.toml").read_text(encoding="utf-8"))["model"] == [model.name]


def test_an_error_stays_on_the_screen(job):
    status, asked, error = run(WINDOWS, job, as_windows(job / "無.ifc"))
    assert status == 2 and "無.ifc: there is no such file" in error and asked.startswith("Press Enter")


def test_each_library_has_its_licence_and_room_under_the_limit_on_paths():
    def plain(name):
        return name.lower().replace("_", "-")

    libraries = {plain(path.name.partition("-")[0]) for path in PACKAGE.glob("program/libs/*.dist-info")}
    licensed = {plain(path.parent.name) for path in PACKAGE.glob("program/licences/*/*")}
    assert licensed >= libraries | {"ifcopenshell", "python", "vc14-runtime", "distlib"}
    assert max(len(str(path.relative_to(PACKAGE))) for path in PACKAGE.rglob("*")) <= 259 - 140
