"""The app's guards, and its files, without a browser."""

import json
import shutil
import threading
import tomllib

import pytest
from beamvoid.checks import Opening
from beamvoid.plugin import InputError, check_model
from beamvoid.plugin.app.desk import Desk, StoppedError
from beamvoid.plugin.app.files import Files
from beamvoid.plugin.app.rewriting import lay_over_settings, set_in_settings
from beamvoid.plugin.results.questions import Entry
from running import OFFICE
from served import served


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    folder = shutil.copytree(OFFICE, tmp_path_factory.mktemp("app") / "job")
    with served(folder, "office.ifc", "--services", "services.ifc") as app:
        app.folder = folder
        yield app


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.parent.rglob("*")}


def test_only_its_own_page_with_the_token_gets_in(app):
    for path, body in (("/", None), ("/page/main.js", None), ("/api/state", None), ("/api/cancel", "")):
        assert app.send(path, body).status == 200
        for wrong in ({"Authorization": ""}, {"Host": f"a.invalid:{app.port}"}, {"Origin": "http://127.0.0.1:1"}):
            assert app.send(path, body, **wrong).status == 403
    assert app.send("/?token=wrong", Authorization="").status == 403
    cookie = app.send(f"/?token={app.token}", Authorization="").getheader("Set-Cookie").partition(";")[0]
    assert app.send("/page/main.js", Authorization="", Cookie=cookie).status == 200
    assert app.send("/api/state", Authorization="", Cookie=cookie).status == 403
    assert app.send("/page/../serving.py").status == 404


def test_a_wrong_file_or_request_harms_nothing(app):
    version, before = app.version(), contents(app.folder)
    for name in ("../up.ifc", "..\\up.ifc", "C:a.ifc", "nul.ifc", ".a.ifc", "run.exe", "beamvoid.register.toml"):
        assert app.upload(name, b"x").status == 400
    assert app.send("/api/upload?name=a.csv", b"", Content_Length=str(2**31)).status == 413
    for name, role in (("office.ifc", "model"), ("beamvoid.toml", "settings")):
        choice = {"name": name, "role": role, "upload": json.loads(app.upload(name, b"ISO-10303-21;").body)}
        assert name in app.do("take", 400, choices=[choice])["error"]
    assert "dead" in app.do("set_basis", 400, version=version, values={"loads.dead_kn_m2": "-1"})["error"]
    app.do("beam", 400, version=version, beam="B1")
    app.do("beam", 409, version=version + 1, beam=0)
    assert contents(app.folder) == before


def test_a_changed_setting_keeps_comments_and_can_be_undone(app):
    before = (path := app.folder / "beamvoid.toml").read_text()
    undo = app.do("set_basis", version=app.version(), values={"loads.dead_kn_m2": "4,5"})["undo"]
    assert path.read_text() == before.replace("dead_kn_m2 = 4.0", "dead_kn_m2 = 4.5")
    app.do("undo", number=undo)
    assert path.read_text() == before


def test_it_issues_the_verdicts_of_a_check_and_refuses_a_decision_on_what_has_changed(app):
    given = json.loads(app.send("/api/do/paper", '{"kind": "json"}').body)["beams"]
    results = check_model(app.folder / "office.ifc", services=app.folder / "services.ifc")
    assert [beam["status"] for beam in given] == [beam.status for beam in results.beams]
    done = app.do("decide", stamps={"2": "00000000"}, decision="approved", by="Engineer", reason="")
    assert "P2 has changed" in done["refused"][0]


def test_a_request_outlasts_a_restart_and_can_be_withdrawn(app):
    hole = {"round": False, "x": 1200, "z": -12.5, "length": 200, "height": 100}
    app.do("keep", version=app.version(), beam=0, hole=hole, service="=cmd()")
    table = app.folder / "beamvoid.requests.csv"
    assert table.read_text(encoding="utf-8-sig").splitlines()[1].endswith(",200x100,1200,-12.5,cmd()")
    assert list(Files.at_start(app.folder, {}).roles.values()) == ["model", "services", "requests"]
    app.do("withdraw", reference="T1")
    assert not table.exists() and not Files.at_start(app.folder, {}).of("requests")


def test_a_request_outlasts_an_export_of_another_name(tmp_path):
    for name in ("week 1.ifc", "week 2.ifc", "beamvoid.requests.csv"):
        (tmp_path / name).touch()
    Files(tmp_path, {tmp_path / "week 1.ifc": "model", tmp_path / "beamvoid.requests.csv": "requests"}).save()
    roles = Files.at_start(tmp_path / "week 2.ifc", {}).roles
    assert {path.name for path in roles} == {"week 2.ifc", "beamvoid.requests.csv"}


def test_dropped_settings_keep_the_answers_that_they_do_not_mention(tmp_path):
    old = "# Ours\n[loads]\ndead_psf = 50\nimposed_psf = 60\n\n[[beams]]\nmatch = 'B1'\nsteel.grade = 'S275'\n"
    (ours := tmp_path / "old.toml").write_text(old)
    (new := tmp_path / "new.toml").write_text("Loads.dead_kn_m2 = 3\n[[beams]]\nmatch = 'B2'\nsteel.grade = 'S355'")
    lay_over_settings(new, ours)
    settings = tomllib.loads(new.read_text())
    assert settings["loads"] == {"imposed_psf": 60, "dead_kn_m2": 3}
    assert [entry["match"] for entry in settings["beams"]] == ["B1", "B2"]
    assert new.read_text().startswith("# Ours\n") and ours.read_text() == old


def test_the_band_in_slices_is_that_of_the_zones_and_agrees_with_the_verdicts(app):
    results = check_model(
        app.folder / "office.ifc", services=app.folder / "services.ifc", zones=[Opening.circle(0, 150)]
    )
    place = next(place for place, beam in enumerate(results.beams) if beam.name == "B3")
    hole = {"round": True, "x": 1000, "z": 0, "length": 150, "height": 150}
    asked = {"version": app.version(), "beam": place}
    while not (band := app.do("band", **asked, hole=hole))["done"]:
        assert any(one["status"] == "NOT_CHECKED" for one in band["ranges"])
    zones = [(one.status, *span) for one in results.beams[place].zones for span in one.ranges]
    assert [tuple(one.values()) for one in band["ranges"]] == zones != []
    for status, start, _ in zones:
        for quick in (True, False):
            assert app.do("try_hole", **asked, hole=hole | {"x": start}, quick=quick)["status"] == status


def test_the_search_for_actions_pauses_for_short_work_and_gives_way_to_long(tmp_path, monkeypatch):
    desk, later = Desk(Files.at_start(shutil.copytree(OFFICE, tmp_path / "job") / "office.ifc", {})), []

    def actions(_):
        later.append(desk.submit(lambda: "short"))
        desk.progress("")
        assert later[0].result(0) == "short"
        started.wait()
        later.append(desk.submit(lambda: "long", "Saving"))
        desk.progress("")

    started = threading.Event()
    monkeypatch.setattr("beamvoid.plugin.app.showing.actions", actions)
    search = desk.submit(lambda: desk.search(desk.current()), "Finding")
    started.set()
    with pytest.raises(StoppedError):
        search.result()
    assert later[1].result() == "long" and desk.shown.actions is None
    desk.close()


def test_nothing_is_issued_while_a_file_is_spoilt(app):
    before = (path := app.folder / "beamvoid.toml").read_bytes()
    path.write_text("method = ")
    assert "beamvoid.toml" in app.do("paper", 400, kind="csv")["error"]
    assert "beamvoid.toml" in json.loads(app.send("/api/state").body)["problem"]
    path.write_bytes(before)
    for kind in ("csv", "bcf", "xlsx", "drawing", "voids"):
        assert app.send("/api/do/paper", json.dumps({"kind": kind})).status == 200


def test_cancelled_work_shows_nothing_and_can_be_done_again(tmp_path):
    desk = Desk(Files.at_start(shutil.copytree(OFFICE, tmp_path / "job") / "office.ifc", {}))
    with pytest.raises(StoppedError):
        desk.submit(lambda: (desk.cancel(), desk.check()), "Checking").result()
    assert desk.shown is None and "cancelled" in desk.problem
    assert desk.submit(desk.current, "Checking").result().results.beams and not desk.problem
    desk.close()


def test_a_folder_cannot_name_a_file_outside_itself(tmp_path):
    (tmp_path / "beamvoid.app.toml").write_text('services = ["../other.ifc"]')
    with pytest.raises(InputError, match="not a file of this folder"):
        Files.in_folder(tmp_path)


@pytest.mark.parametrize(
    "text", ["loads.dead_psf = 50\nloads.span = 'short'\n", "[Loads]\ndead_psf = 50\nspan = 'short'\n"]
)
def test_an_answer_takes_the_place_of_its_other_spellings(tmp_path, text):
    (path := tmp_path / "beamvoid.toml").write_text(f"# Ours\n{text}")
    top = Entry("", (("loads.dead_kn_m2", 3), ("loads.span_direction_deg", 90), ("frame.sway", "braced")))
    set_in_settings(path, [Entry("beams", (("match", ("B1",)), ("frame.sway", "braced"))), top])
    settings = {key.lower(): value for key, value in tomllib.loads(path.read_text()).items()}
    assert settings["loads"] == {"dead_kn_m2": 3, "span_direction_deg": 90}
    assert settings["beams"] == [{"match": ["B1"], "frame": settings["frame"]}]
    assert path.read_text().startswith("# Ours\n")
