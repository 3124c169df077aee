"""The app's time to its first picture, and from a step of a drag to its verdict, in headless Chromium.

    python tests/benchmarks/app.py office detailed-frame long-beams 10000

A step of a drag gets a first answer, from the band; a quick check; and the full verdict, after a rest of 150 ms.
They are timed on three beams with holes: the first, the middle and the last on the first page of the list.
A number is that many beams of the benchmark's tower. The real frames need BEAMVOID_TEST_DATA.
"""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "tests" / "helpers"), str(ROOT / "sample_models")]

import tower
from outside import OUTSIDE
from playwright.sync_api import sync_playwright
from served import chromium, served

STEPS = """async () => {
  const [drawing, verdict] = [".elevation-frame svg", ".trial-verdict"].map((one) => document.querySelector(one));
  const changed = () => new Promise((done) => (notify = done));
  let notify = () => {};
  new MutationObserver(() => notify()).observe(verdict, { attributes: true });
  const times = [];
  for (let step = 0; step < 5; step++) {
    const start = performance.now();
    drawing.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
    const until = async (...answers) => {
      while (!answers.includes(verdict.dataset.answer)) await changed();
      return performance.now() - start;
    };
    times.push([await until("band", "quick", "full"), await until("quick", "full"), await until("full")]);
  }
  return times;
}"""


def arguments(job, folder):
    if job.isdecimal():
        tower.write(folder, int(job))
        (folder / "beamvoid.toml").write_text(tower.BASIS, encoding="utf-8")
        return ["model.ifc", "--loads", "loads.csv"]
    for path in (ROOT / "sample_models" / job if job == "office" else OUTSIDE / "jobs" / job).iterdir():
        shutil.copyfile(path, folder / path.name)
    if job == "office":
        return ["office.ifc", "--services", "services.ifc"]
    return ["steel.ifc", *(f"--services={name}.ifc" for name in ("duct", "pipe", "tray"))]


def measure(browser, job, folder):
    given, page = arguments(job, folder), browser.new_page()
    page.set_default_timeout(900_000)
    start = time.perf_counter()
    with served(folder, *given) as app:
        page.goto(app.address)
        page.wait_for_selector(".solid-pane[data-drawn]")
        picture = time.perf_counter() - start
        # 3D is drawn by the processor here, so it is left out of the drag.
        for name in ("Plan", "Beams"):
            page.get_by_role("button", name=name, exact=True).click()
        # The search for actions has begun, and would share the processor.
        app.send("/api/cancel", "")
        app.do("check")
        lines, steps, bands = page.locator(".line-up:has(.meter)"), [], []
        for place in sorted({0, lines.count() // 2, lines.count() - 1}):
            lines.nth(place).click()
            page.get_by_role("button", name="Try a hole").click()
            start = time.perf_counter()
            page.wait_for_selector(".zone-band:not(:has(.NOT_CHECKED))", state="attached")
            bands.append(time.perf_counter() - start)
            steps += page.evaluate(STEPS)
        print(f"{job}: first picture {picture:.1f} s; whole band {min(bands):.1f} to {max(bands):.1f} s")
        for name, times in zip(("first answer", "quick check", "full verdict"), zip(*steps, strict=True), strict=True):
            print(f"  {name}: {statistics.median(times):.0f} ms, at most {max(times):.0f}", flush=True)
    page.close()


if __name__ == "__main__":
    with sync_playwright() as driver:
        browser = chromium(driver)
        for job in sys.argv[1:]:
            with tempfile.TemporaryDirectory() as folder:
                measure(browser, job, Path(folder))
