"""Times and films the tour's live sliders in a browser. It runs inside the virtual environment."""

import io
import json
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from PIL import Image
from playwright.sync_api import FloatRect, Locator, expect, sync_playwright

from launcher import chromium
from launcher.jupyterlab_process import START_SECONDS, serving
from launcher.workspace import NOTEBOOKS

TOUR = "00-tour.ipynb"
MOVES = 40
FRAME_MILLISECONDS = 110
# From the press of the mouse to the frame that is painted after the new picture has loaded.
STOPWATCH = """cell => {
  window.delay = new Promise(done => cell.addEventListener('mousedown', press =>
    cell.addEventListener('load', () => requestAnimationFrame(() =>
      setTimeout(() => done(performance.now() - press.timeStamp))
    ), {capture: true, once: true}), {capture: true, once: true}));
}"""


@contextmanager
def _live_cell() -> Iterator[Locator]:
    """Runs the tour as far as its sliders, in a fresh kernel."""
    expect.set_options(timeout=START_SECONDS * 1000)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        shutil.copy(NOTEBOOKS / TOUR, folder)
        with serving(Path(folder)) as server:
            found = chromium.find(Path(sys.executable))
            browser = playwright.chromium.launch(executable_path=found or None)
            page = browser.new_page(viewport={"width": 1300, "height": 1700})
            page.goto(server.address(TOUR))
            expect(page.get_by_text("Java (epifront) | Idle")).to_be_visible()
            cells = page.locator(".jp-CodeCell")
            for index in range(2):
                # The time that someone takes to read.
                page.wait_for_timeout(3000)
                cells.nth(index).locator(".cm-content").click()
                page.keyboard.press("Control+Enter")
            expect(cells.nth(1).get_by_role("slider").first).to_be_visible()
            page.wait_for_timeout(1000)
            yield cells.nth(1)
            browser.close()


def _box(element: Locator) -> FloatRect:
    box = element.bounding_box()
    if box is None:
        raise RuntimeError(f"{element} does not show.")
    return box


def _on_track(cell: Locator, slider: int, share: float) -> tuple[float, float]:
    track = _box(cell.locator(".noUi-base").nth(slider))
    return track["x"] + share * track["width"], track["y"] + track["height"] / 2


def _time(cell: Locator) -> None:
    delays = []
    for move in range(MOVES):
        cell.evaluate(STOPWATCH)
        # The golden ratio spreads the values over the slider, each far from the last.
        cell.page.mouse.click(*_on_track(cell, 0, (0.2 + move * 0.618034) % 1))
        delays.append(cell.page.evaluate("window.delay") / 1000)
        cell.page.wait_for_timeout(400)
    # In the order of plan.SLIDER_LIMITS.
    for delay in (statistics.median(delays), statistics.quantiles(delays, n=10)[-1], delays[0]):
        print(json.dumps({"amount": delay}))


def _film(cell: Locator, path: Path) -> None:
    page = cell.page
    area = _box(cell.locator(".jp-Cell-inputArea .jp-InputArea-editor"))
    area.update({"width": 724, "height": _box(cell)["height"] - 8})
    frames = []
    for slider, stops in ((0, (0.6, 1, 0.25, 0.6)), (1, (0.85, 0.1, 0.85))):
        page.mouse.move(*_on_track(cell, slider, stops[0]))
        page.mouse.down()
        for start, end in pairwise(stops):
            steps = round(16 * abs(end - start))
            for step in range(1, steps + 1):
                page.mouse.move(*_on_track(cell, slider, start + (end - start) * step / steps))
                page.wait_for_timeout(400)
                frames.append(Image.open(io.BytesIO(page.screenshot(clip=area))).convert("RGB"))
        page.mouse.up()
    palette = frames[0].quantize(128, Image.Quantize.MAXCOVERAGE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(path, save_all=True, append_images=rest, duration=FRAME_MILLISECONDS, loop=0)


if __name__ == "__main__":
    with _live_cell() as live:
        if sys.argv[1:]:
            _film(live, Path(sys.argv[1]))
        else:
            _time(live)
