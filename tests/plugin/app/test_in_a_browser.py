"""A coordinator's week, in headless Chromium: each job in turn, on one server for each model.

A test fails if the page throws, or asks anything of another address. BEAMVOID_PICTURES names a folder for screenshots.
"""

import io
import re
import shutil
import tomllib
from typing import NamedTuple

import openpyxl
import pytest
from beamvoid.plugin import register_model
from outside import shared
from running import OFFICE
from served import chromium, served

playwright = pytest.importorskip("playwright.sync_api")
from browsing import Tab, expect  # noqa: E402

HOSTILE = "<img src=x onerror=alert(1)>"
COMMENT = "# From the engineer's letter"


class Job(NamedTuple):
    name: str
    model: str
    services: tuple[str, ...]
    renamed: str  # A beam with holes, which is given a hostile name.
    roomy: str  # One in which a small hole passes.
    load: str
    zoned: str  # A word of the storey on which zones are shown.
    papers: dict[str, bytes]  # With something that each holds.


PAPERS = {"Checked model": b"BeamVoid", "Cut model": b"ISO-10303-21", "Opening schedule": b"approved"}
MORE_PAPERS = dict.fromkeys(["Builder's work drawing", "Calculation report", "Shop drawings"], b"<html")
MORE_PAPERS |= {"Cutting outlines": b"ENTITIES", "Voids": b"ISO-10303-21", "All results": b'"beams"'}
MORE_PAPERS |= {"Test results": b"<testcase", "Issues": b"markup.bcf"}
JOBS = [
    Job("office", "office.ifc", ("services.ifc",), "B6", "B2,", "4", "", PAPERS | MORE_PAPERS),
    Job(
        "detailed-frame",
        "steel.ifc",
        ("duct.ifc", "pipe.ifc", "tray.ifc"),
        "m69",
        "m58, x 11.4 y 1.5",
        "3.5",
        "+18.29",
        PAPERS,
    ),
]


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield chromium(driver) or pytest.skip("needs Chromium on PATH")


@pytest.fixture
def open_tab(browser):
    faults = []
    yield lambda app: Tab(browser, app, faults)
    for context in browser.contexts:
        context.close()
    assert not faults


@pytest.mark.parametrize("job", JOBS, ids=lambda job: job.name)
def test_a_week(job, tmp_path, browser, open_tab):
    source = OFFICE if job.name == "office" else shared("jobs", job.name)
    (folder := tmp_path / "job").mkdir()
    for name in job.services:
        shutil.copyfile(source / name, tmp_path / name)
    steel = (source / job.model).read_bytes().replace(f"'{job.renamed}'".encode(), f"'{HOSTILE}'".encode())
    (tmp_path / job.model).write_bytes(steel)
    with served(folder) as app:
        keep_others_out(browser, app)
        week = Week(job, open_tab(app), tmp_path, folder)
        week.set_up()
        week.drop_wrong_files()
        week.see()
        week.move_runs()
        week.try_a_hole()
        week.show_zones()
        week.decide()
        week.decide_in_another_tab(open_tab(app))
        week.take_a_new_export()
        week.issue()
        week.give_back_a_workbook()
        week.run_a_command_beside_it()
        week.use_american_units()
    week.tab.shows("#alerts", "The app has stopped")


def keep_others_out(browser, app):
    stranger = browser.new_page()
    for path in ("", "?token=wrong", "page/main.js", "api/state"):
        assert stranger.goto(f"http://127.0.0.1:{app.port}/{path}").status == 403
    stranger.close()
    for wrong in ({"Host": f"a.invalid:{app.port}"}, {"Origin": "http://a.invalid"}):
        assert app.send("/api/do/check", "{}", **wrong).status == 403
    assert app.upload("../up.ifc", b"x").status == 400


class Week:
    """`given` is the folder that files are dropped from."""

    def __init__(self, job, tab, given, folder):
        self.job, self.tab, self.given, self.folder = job, tab, given, folder
        self.model, self.services = folder / job.model, [folder / name for name in job.services]
        self.requests = folder / "beamvoid.requests.csv"

    def look(self, name):
        self.tab.look(f"{self.job.name}-{name}")

    def set_up(self):
        tab, job = self.tab, self.job
        (basis := self.given / "basis.toml").write_text(f'[restraint]\ntop = "continuous"  {COMMENT}\n')
        (slab := self.given / "slab.toml").write_text("[slab]\nenabled = false\n")
        tab.drop(*(self.given / name for name in (job.model, *job.services)), basis, slab)
        tab.press("Plan", "#stage")  # 3D is slow without a graphics card.
        tab.press("Set up", "#head")
        expect(tab.field("Are the floors composite?")).to_have_value("False")
        tab.field("Dead floor load").fill(job.load)
        tab.field("Imposed floor load").fill(job.load)
        tab.press("Save and see the model")
        tab.shows("#toasts", "The design basis is saved")
        tab.press("sway", "#side")
        tab.at(".answer").first.click()
        tab.shows("#toasts", "Saved in the settings")
        self.look("answered")
        tab.press("Dismiss")
        stated = tomllib.loads((self.folder / "beamvoid.toml").read_text())
        assert (stated["frame"]["sway"], stated["restraint"]["top"]) == ("braced", "continuous")

    def drop_wrong_files(self):
        tab, before = self.tab, self.model.read_bytes()
        (broken := self.given / "broken" / self.job.model).parent.mkdir()
        broken.write_bytes(before[: len(before) // 2])
        (notes := broken.with_name("notes.pdf")).write_bytes(b"%PDF")
        tab.press("Set up", "#head")
        tab.offer(broken, notes)
        tab.shows("dialog", "notes.pdf is not an IFC model")
        tab.press("Check", "dialog")
        tab.shows("dialog p.fault", "cut short")
        tab.confirm("Cancel")
        tab.press("Model", "#head")
        assert self.model.read_bytes() == before and not (self.folder / "notes.pdf").exists()

    def see(self):
        tab = self.tab
        tab.press("3D", "#stage")
        expect(tab.at(".solid-pane")).to_have_attribute("data-drawn", "all")
        tab.drag(".marks .FAIL:last-of-type circle", 0)
        tab.shows(".dock-head .status", "Fail")
        tab.shows(".marks .picked", re.compile(r"\w"))
        tab.press("Plan", "#stage")
        tab.press("Beams", "#side")
        tab.at(".plan .member", has_text=HOSTILE).dispatch_event("pointerdown")
        tab.at("body").dispatch_event("pointerup")
        for chosen in (".dock-head h2", ".line-up[aria-current=true]"):
            tab.shows(chosen, HOSTILE)
        tab.press("Premises", "#dock")
        tab.shows(".dock-reading", "The settings say where its top flange is held")
        tab.press("Calculation", "#dock")
        expect(tab.at("#dock article.check").first).to_be_visible()
        self.look("calculation")
        assert tab.at("img").count() == 0
        tab.press("Elevation", "#dock")

    def move_runs(self):
        tab = self.tab
        tab.press("Actions", "#side")
        tab.press("Move ", "#side")
        tab.press("Preview the move")
        tab.judged("Clear of")
        self.look("move")
        tab.field("Up, mm").fill("0")
        tab.page.keyboard.press("Enter")
        tab.judged("Fails in")
        tab.press("Discard")
        # In the plan a beam may lie over any point of a run, so the press is sent to the run itself.
        tab.at(".run-grip").first.dispatch_event("pointerdown", {"clientX": 600, "clientY": 200})
        tab.page.mouse.move(608, 205)
        tab.at("body").dispatch_event("pointerup")
        tab.judged(re.compile(r"Move .* \d+ mm"))
        tab.press("Discard")
        expect(tab.at(".run-tried")).to_have_count(0)
        tab.open_beam(self.job.roomy)
        tab.drag("#dock .service.free", 0, 90)
        tab.judged(re.compile(r"mm down.*Passes clear", re.DOTALL))
        tab.press("Discard")

    def try_a_hole(self):
        tab, table = self.tab, self.requests
        tab.press("Try a hole")
        tab.type("Size, mm", "100")
        tab.judged("Ø100")
        place, size = tab.field("Position"), tab.field("Size, mm")
        start = place.input_value()
        tab.shows(".headline .status", re.compile("^Pass"))
        expect(tab.at(".zone-band:not(.old) .range.PASS").first).to_be_attached()
        self.look("trial")

        # Nothing says Pass before the full verdict on the place that the hole has got to.
        tab.page.evaluate("""() => {
            const verdict = document.querySelector(".trial-verdict");
            const note = () => seen.add(`${verdict.dataset.answer} ${verdict.querySelector(".status")?.textContent}`);
            window.seen = new Set();
            new MutationObserver(note).observe(verdict, { childList: true, attributes: true });
        }""")
        tab.drag(".tried-hole", -40)
        expect(place).not_to_have_value(start)
        tab.judged()
        tab.drag(".tried .handle", 40, -40)
        expect(size).not_to_have_value("100")
        tab.judged("Fail")
        seen = tab.page.evaluate("[...seen]")
        assert {one for one in seen if one.endswith(" Pass")} <= {"full Pass"} < set(seen) | {"full Pass"}

        tab.page.keyboard.press("Control+z")
        expect(size).to_have_value("100")
        tab.press("Undo", "#dock")
        expect(place).to_have_value(start)
        tab.at(".elevation-frame svg").press("ArrowRight")
        expect(place).to_have_value(str(int(start) + 25))
        tab.judged("Pass")
        assert not table.exists()
        tab.press("Keep as a request")
        tab.field("What it is for").fill(HOSTILE)
        tab.confirm("Keep")
        tab.shows(".dock-below tr[aria-current=true]", re.compile(r"Ø100.*T1.*Pass", re.DOTALL))
        tab.press("Dismiss")
        assert f",100,{int(start) + 25},0,{HOSTILE}" in table.read_text(encoding="utf-8-sig")

    def show_zones(self):
        tab = self.tab
        tab.press("Close the beam")
        storey = tab.field("Storey", exact=True)
        first = storey.input_value()
        if self.job.zoned:
            storey.select_option(label=storey.locator("option", has_text=self.job.zoned).inner_text())
        tab.press("Zones")
        tab.at("dialog").get_by_label("Size, mm").fill("100")
        tab.confirm("Show")
        expect(tab.at(".plan .range").first).to_be_attached()
        self.look("zones")
        tab.press("Hide zones")
        storey.select_option(first)

    def decide(self):
        """Three together by the keyboard, and one by itself. More that pass are left for the other ways."""
        tab = self.tab
        tab.press("Penetrations", "#side")

        def listed():
            lines = tab.at(".ticked .line-up:has(.PASS)").all_inner_texts()
            return [int(re.match(r"P(\d+)", text)[1]) for text in lines]

        passing = listed()
        tab.field("Show", exact=True).select_option("easy")
        self.numbers = list(dict.fromkeys([*listed()[:3], *passing]))
        tab.field("Show", exact=True).focus()
        for key in ("Tab", "Space", "ArrowDown", "Space", "ArrowDown", "Space", "Tab", "Tab", "Tab", "Tab", "Enter"):
            tab.page.keyboard.press(key)
        tab.shows("dialog h2", "Approve 3 penetrations")
        tab.decide("Approve")
        tab.shows("#toasts", "Recorded 3 decisions")
        tab.penetration(self.numbers[3]).get_by_role("button").click()
        tab.press(re.compile(f"^Reject P{self.numbers[3]}$"), "#dock")
        tab.decide("Reject", HOSTILE)
        tab.shows(".dock-head .status", "Fail")
        tab.shows(".dock-below", HOSTILE)
        self.look("rejected")
        tab.press("Close the beam")

    def decide_in_another_tab(self, other):
        other.press("Plan", "#stage")
        expect(other.penetration(self.numbers[0])).to_contain_text("Approved")
        other.field(f"Tick P{self.numbers[4]}", exact=True).check()
        other.press("Approve…")
        other.decide("Approve")
        other.page.close()
        expect(self.tab.penetration(self.numbers[4])).to_contain_text("Approved")

    def take_a_new_export(self):
        """Under another name, and with all of its services 50 mm further along X and Y."""
        import ifcopenshell
        import ifcopenshell.util.unit

        tab, file = self.tab, ifcopenshell.open(self.services[-1])
        step = 0.05 / ifcopenshell.util.unit.calculate_unit_scale(file)
        for root in (one for one in file.by_type("IfcLocalPlacement") if not one.PlacementRelTo):
            old = root.RelativePlacement
            x, y, z = old.Location.Coordinates
            point = file.createIfcCartesianPoint((x + step, y + step, z))
            root.RelativePlacement = file.createIfcAxis2Placement3D(point, old.Axis, old.RefDirection)
        file.write(export := self.given / "week 2.ifc")
        tab.press("Set up", "#head")
        tab.drop(export)
        tab.shows(".lines-up", re.compile(r"[1-9]\d* changes since revision 1.*Moved", re.DOTALL))
        self.look("changes")
        self.services[-1] = self.folder / export.name
        tab.press("Record a revision", "#side")
        tab.confirm("Record")
        tab.shows(".lines-up", "0 changes since revision 2")

    def issue(self):
        for title, held in self.job.papers.items():
            assert held in self.tab.download(title), title
        self.look("issue")
        self.workbook = self.tab.download("Register")

    def marked_up(self, name, decisions):
        book = openpyxl.load_workbook(io.BytesIO(self.workbook))
        headings, *rows = book["Penetrations"].iter_rows(min_row=3)
        for cells in ({head.value: cell for head, cell in zip(headings, row, strict=True)} for row in rows):
            cells["Decision"].value, cells["By"].value = decisions.get(cells["Number"].value), "Engineer"
        book.save(self.given / name)
        return self.given / name

    def give_back_a_workbook(self):
        tab, (sound, unexplained) = self.tab, self.numbers[-2:]
        tab.press("Set up", "#head")
        tab.drop(self.marked_up("as marked.xlsx", {sound: "approve", unexplained: "reject"}))
        tab.shows("dialog", re.compile(rf"Recorded 1 decision\.\s*as marked.xlsx .* P{unexplained} needs a reason"))
        tab.confirm("Close")
        expect(tab.penetration(sound)).to_contain_text("Approved")

    def run_a_command_beside_it(self):
        """No decision is lost, and the page has the command's verdicts."""
        tab, number = self.tab, self.numbers[-3]
        read = self.marked_up("later.xlsx", {number: "approve"})
        results = register_model(self.model, read=read, services=self.services, requests=self.requests).results
        expect(tab.penetration(number)).to_contain_text("Approved")
        tags = [text.lower().split("\n") for text in tab.at(".ticked .tags").all_inner_texts()]
        assert [(verdict, state.partition(",")[0]) for verdict, state in tags] == [
            ("fail" if one.state == "rejected" else one.verdict.lower().replace("_", " "), one.state)
            for one in results.penetrations
        ]
        tab.shows(".tally .FAIL", re.compile(f"^{results.counts['FAIL']} fail"))
        decided = tomllib.loads((self.folder / "beamvoid.register.toml").read_text(encoding="utf-8"))["decisions"]
        assert [one["number"] for one in decided] == [*self.numbers[:5], self.numbers[-2], number]

    def use_american_units(self):
        tab = self.tab
        tab.press("Model", "#head")
        tab.open_beam(self.job.roomy)
        tab.press("Set up", "#head")
        tab.field("Units").select_option("us")
        tab.press("Save and see the model")
        tab.shows(".dock-below", re.compile(r" in at [\d.]+ ft"))
        tab.press("Try a hole")
        tab.type("Size, in", "4")
        tab.judged("Ø4 in")
        first = (told := tab.at(".headline span").last).inner_text()
        tab.type("Position, in", "120")
        expect(told).not_to_have_text(first)
        tab.judged(re.compile(r"Ø4 in at [\d.]+ ft"))
        tab.at(".elevation-frame svg").press("ArrowRight")
        expect(tab.field("Position, in")).to_have_value("121")
        self.look("us")
        assert COMMENT in (self.folder / "beamvoid.toml").read_text()


def test_the_sample_keeps_a_request_over_a_restart(tmp_path, open_tab):
    with served(tmp_path) as app:
        tab = open_tab(app)
        tab.press("Try the sample")
        tab.open_beam("B2,")
        tab.press("Actions", "#side")
        tab.shows(".lines-up", "Move ")
        tab.press("Try a hole")
        tab.type("Position, mm", "B+5500")
        tab.judged("2.00 m south of grid C")
        expect(tab.at(".zone-band .range").first).to_be_attached()
        expect(tab.at(".zone-band .NOT_CHECKED")).to_have_count(0)
        expect(tab.at(".solid-pane")).to_have_attribute("data-drawn", "all")
        tab.look("app")
        tab.press("Keep as a request")
        tab.confirm("Keep")
        tab.page.close()
    with served(tmp_path / "beamvoid sample") as app:
        tab = open_tab(app)
        tab.press("Penetrations", "#side")
        tab.shows(".lines-up", "T1")
