"""Make the manual's pictures from the samples: `python docs/images/make_images.py`. Needs Chromium and CalculiX."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from beamvoid.plugin import check_model
from beamvoid.plugin.api import cut_model, save
from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

HERE = Path(__file__).resolve().parent
OFFICE = HERE.parents[1] / "sample_models" / "office"
WIDTH, OVERSAMPLING = 1400, 2
TOWARDS_EYE, LIGHT = np.array([0.8, 0.5, 0.46]), np.array([0.45, 0.2, 0.87])
UNSTYLED = (0.45, 0.65, 0.9)


def faces(path: Path) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The triangles of each element and their colours, as ifcopenshell reads them. Slabs would hide the steel."""
    model, settings = ifcopenshell.open(path), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for element in model.by_type("IfcElement"):
        if element.Representation and not (element.is_a("IfcSlab") or element.is_a("IfcOpeningElement")):
            shape = ifcopenshell.geom.create_shape(settings, element)
            mesh = shape.geometry
            triangles = np.reshape(mesh.verts, (-1, 3))[np.reshape(mesh.faces, (-1, 3))]
            colours = np.array([(m.diffuse.r(), m.diffuse.g(), m.diffuse.b()) for m in mesh.materials])
            service = element.is_a("IfcDistributionElement")
            yield triangles, np.tile(UNSTYLED, (len(triangles), 1)) if service else colours[list(mesh.material_ids)]


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)


def render(triangles: np.ndarray, colours: np.ndarray) -> Image.Image:
    """A parallel view with flat shading."""
    normals = unit(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]))
    shaded = 255 * colours * (0.55 + 0.6 * np.abs(normals @ unit(LIGHT)))[:, None]
    right = unit(np.cross([0, 0, 1], TOWARDS_EYE))
    seen = triangles @ np.array([right, np.cross(right, unit(TOWARDS_EYE)), unit(TOWARDS_EYE)]).T
    seen -= seen.min(axis=(0, 1))
    width, margin = WIDTH * OVERSAMPLING, 20 * OVERSAMPLING
    seen = seen * (width - 2 * margin) / seen[..., 0].max() + margin
    depth = np.zeros((round(seen[..., 1].max()) + margin, width))
    pixels = np.full((*depth.shape, 3), 255, np.uint8)
    for corners, colour in zip(seen, shaded.clip(0, 255), strict=True):
        paint(pixels, depth, corners, colour)
    return Image.fromarray(pixels).reduce(OVERSAMPLING)


def paint(pixels: np.ndarray, depth: np.ndarray, corners: np.ndarray, colour: np.ndarray) -> None:
    matrix = np.column_stack([corners[:, :2], np.ones(3)])
    if abs(np.linalg.det(matrix)) < 1e-6:
        return
    (left, top), (right, bottom) = corners[:, :2].min(axis=0).astype(int), corners[:, :2].max(axis=0).astype(int) + 2
    box = np.s_[top:bottom, left:right]
    y, x = np.ogrid[box]
    weights = [a * x + b * y + c for a, b, c in np.linalg.inv(matrix).T]
    nearness = sum(weight * z for weight, z in zip(weights, corners[:, 2], strict=True))
    shown = (np.min(weights, axis=0) >= -1e-9) & (nearness > depth[box])
    depth[box][shown], pixels[box][shown] = nearness[shown], colour


def screenshots(report: Path, schedule: Path, shell: Path) -> Iterator[tuple[str, Image.Image]]:
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as driver:
        program = shutil.which("chromium") or shutil.which("google-chrome")
        browser = driver.chromium.launch(executable_path=program, chromium_sandbox=not as_root)
        page = browser.new_page(offline=True, viewport={"width": WIDTH, "height": 960})
        page.goto(report.as_uri())
        page.locator(".plan .member").first.wait_for()
        yield "overview", Image.open(io.BytesIO(page.screenshot()))
        page.set_viewport_size({"width": 1120, "height": 1400})
        page.locator(".listing").get_by_role("link", name="P6").click()
        last = page.locator(".card:has(.plan-option)").bounding_box()
        clip = {"x": 0, "y": 0, "width": 1120, "height": last["y"] + last["height"] + 10}
        yield "report", Image.open(io.BytesIO(page.screenshot(clip=clip)))
        sheet = Image.open(io.BytesIO(page.locator("[data-check=web_buckling]").screenshot()))
        yield "sheet", ImageOps.expand(sheet, 16, "white")
        page.set_viewport_size({"width": 1150, "height": 1400})
        page.goto(schedule.as_uri())
        yield "schedule", Image.open(io.BytesIO(page.locator("section.beam").first.screenshot()))
        page.goto(shell.as_uri())
        yield "shell", Image.open(io.BytesIO(page.locator("section.shell").screenshot()))


def keep(name: str, image: Image.Image) -> None:
    image.convert("RGB").save(HERE / f"{name}.png", optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        checked, report = Path(folder, "office.checked.ifc"), Path(folder, "office.html")
        save(check_model(OFFICE / "office.ifc", services=OFFICE / "services.ifc"), ifc=checked, html=report)
        parts = [*faces(checked), *faces(OFFICE / "services.ifc")]
        keep("office", render(*map(np.concatenate, zip(*parts, strict=True))))
        schedule = Path(folder, "schedule.html")
        cut_model(OFFICE / "office.ifc", Path(folder, "cut.ifc"), schedule=schedule, services=OFFICE / "services.ifc")
        shell, beam = Path(folder, "shell.html"), OFFICE.parent / "cellular_beam.toml"
        subprocess.run([sys.executable, "-m", "beamvoid.plugin", "beam", beam, "--shell", "--html", shell], check=True)
        for name, image in screenshots(report, schedule, shell):
            keep(name, image)
