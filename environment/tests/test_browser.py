"""JupyterLab and exported notebooks in a real browser."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import Browser, Locator, Page, expect
from support import PATIENCE_SECONDS, SIX_LINES, lab, write_notebook

from launcher.kernel import Kernel
from launcher.workspace import ENVIRONMENT

ANIMATION = "outbreak.simulate(RunOptions.until(20).every(1)).animate()"
DOLLARS = 'Table.create(StringColumn.create("price", "$5", "$6 and $7", "<b>bold</b>"))'
SLOWEST_FRAME_MS = 400

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("notebooks")


@pytest.fixture(scope="module")
def server(
    kernel: Kernel, folder: Path, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[dict[str, str]]:
    """Starts JupyterLab as a user does, and gives what it records of itself."""
    runtime = tmp_path_factory.mktemp("runtime")
    places = ("JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = ["--no-browser", f"--port={port}", f"--folder={folder}"]
    command = [sys.executable, str(ENVIRONMENT / "lab.py"), *options]
    with subprocess.Popen(command, env=os.environ | dict.fromkeys(places, str(runtime))) as process:
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not any(runtime.glob("jpserver-*-open.html")):
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.2)
            yield json.loads(next(runtime.glob("jpserver-*.json")).read_text(encoding="utf-8"))
        finally:
            process.terminate()


def work_the_player(page: Page, output: Locator) -> None:
    slider = output.get_by_role("slider")
    picture = output.locator("img:visible, canvas:visible").first
    expect(slider).to_be_visible()
    slider.fill("0")
    first_frame = picture.screenshot()

    output.get_by_role("button", name="Play").click()
    expect(slider).not_to_have_value("0")
    output.get_by_role("button", name="Pause").click()
    paused_at = slider.input_value()
    # Timers fire in order, so a player that still ran would step before this one, at any load.
    page.evaluate("delay => new Promise(done => setTimeout(done, delay))", 2 * SLOWEST_FRAME_MS)
    assert slider.input_value() == paused_at

    slider.press("End")
    expect(slider).to_have_value(str(slider.get_attribute("max")))
    assert picture.screenshot() != first_frame


def test_jupyterlab_is_on_loopback_behind_a_token(browser: Browser, server: dict[str, str]) -> None:
    assert server["hostname"] == "127.0.0.1"
    with browser.new_context() as context:
        contents = f"{server['url']}api/contents"
        assert context.request.get(contents).status == 403
        assert context.request.get(contents, params={"token": server["token"]}).ok


def test_jupyterlab_runs_cells_and_shows_their_figures(
    browser: Browser, server: dict[str, str], folder: Path
) -> None:
    cells = [SIX_LINES + "sir", DOLLARS, "outbreak.simulate(20).plot()", ANIMATION]
    write_notebook(folder / "new.ipynb", *cells)
    with browser.new_context(viewport={"width": 1300, "height": 2400}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.goto(f"{server['url']}lab/tree/new.ipynb?{urlencode({'token': server['token']})}")
        expect(page.get_by_text("Java (epifront) | Idle")).to_be_visible()
        page.locator(".jp-CodeCell .cm-content").first.click()
        for _ in cells:
            page.keyboard.press("Shift+Enter")
        equations, table, figure, player = (
            page.locator(".jp-CodeCell .jp-OutputArea").nth(i) for i in range(len(cells))
        )

        expect(equations.locator("mjx-container").first).to_be_visible()
        expect(figure.locator("img").first).to_be_visible()
        assert figure.locator("img").first.evaluate("image => image.naturalWidth") > 300
        work_the_player(page, player)
        expect(equations.locator("mjx-merror")).to_have_count(0)
        expect(table.locator("td")).to_have_text(["$5", "$6 and $7", "<b>bold</b>"])
        expect(table.locator("mjx-container")).to_have_count(0)


@pytest.fixture(scope="module")
def exported(kernel: Kernel, folder: Path) -> str:
    path = write_notebook(folder / "film.ipynb", SIX_LINES, ANIMATION, ANIMATION)
    result = lab(["run", path])
    assert result.returncode == 0, result.stderr
    return path.with_suffix(".html").as_uri()


def test_an_exported_player_needs_no_kernel_and_no_network(browser: Browser, exported: str) -> None:
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(exported)
        other, player = page.locator(".jp-OutputArea").all()
        untouched = other.get_by_role("slider").input_value()
        work_the_player(page, player)
        assert other.get_by_role("slider").input_value() == untouched


def test_where_no_script_runs_a_still_shows(browser: Browser, exported: str) -> None:
    with browser.new_context(offline=True, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(exported)
        box = page.locator(".jp-OutputArea img").first.bounding_box()
        assert box is not None
        assert box["width"] > 300
        assert page.get_by_role("slider").count() == 0
