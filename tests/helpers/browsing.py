"""A tab of the app, with what a user does in it. Each step waits for a state of the page, and never for a time."""

import os
import re

from playwright.sync_api import expect

PATIENCE_MS = 180_000  # For a real frame on a crowded machine.
expect.set_options(timeout=PATIENCE_MS)


class Tab:
    """`faults` gains each error that the page throws, and each request to another address."""

    def __init__(self, browser, app, faults):
        # A moving bar of progress would take processor time from the work that it waits for.
        self.page = page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda request: f"//127.0.0.1:{app.port}/" in request.url or faults.append(request.url))
        page.goto(app.address)
        self.at, self.field = page.locator, page.get_by_label

    def look(self, name):
        if folder := os.environ.get("BEAMVOID_PICTURES"):
            self.page.screenshot(path=f"{folder}/{name}.png")

    def shows(self, selector, text):
        expect(self.at(selector).first).to_contain_text(text)

    def press(self, name, within="body"):
        self.at(within).get_by_role("button", name=name).first.click()

    def confirm(self, verb):
        dialog = self.at("dialog").element_handle()
        self.press(verb, "dialog")
        dialog.wait_for_element_state("hidden")

    def offer(self, *paths):
        with self.page.expect_file_chooser() as chooser:
            self.press("Choose files")
        chooser.value.set_files(paths)

    def drop(self, *paths):
        self.offer(*paths)
        self.confirm("Check")

    def drag(self, selector, across, down=0):
        """Its shapes are drawn afresh at each answer, so the place is found in one step."""
        find = """(selector) => {
            const box = document.querySelector(selector)?.getBoundingClientRect();
            return box?.width && [box.x + box.width / 2, box.y + box.height / 2];
        }"""
        x, y = self.page.wait_for_function(find, arg=selector).json_value()
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + across, y + down, steps=2)
        self.page.mouse.up()

    def type(self, label, text):
        self.field(label, exact=True).fill(text)
        self.page.keyboard.press("Enter")

    def judged(self, text=""):
        self.shows(".trial-verdict[data-answer=full]", text)

    def open_beam(self, name):
        self.press("Beams", "#side")
        self.field("Find").fill(name)
        self.press(re.compile(f"^{re.escape(name)}"), ".lines-up")
        expect(self.at(".elevation-frame svg")).to_have_attribute("aria-label", re.compile(f"of {re.escape(name)}"))

    def penetration(self, number):
        """Its line in the list."""
        self.press("Model", "#head")
        self.press("Penetrations", "#side")
        return self.at(".ticked", has=self.field(f"Tick P{number}", exact=True))

    def decide(self, verb, reason=""):
        self.field("Your name").fill("Engineer")
        self.field("Reason").fill(reason)
        self.confirm(verb)

    def download(self, title):
        self.press("Issue", "#head")
        with self.page.expect_download() as got:
            self.press(f"Download {title}")
        return got.value.path().read_bytes()
