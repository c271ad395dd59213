"""Fixtures: the kernel as the launcher prepares it, JupyterLab and a browser."""

import shutil
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, expect, sync_playwright
from support import PATIENCE_SECONDS, Tab

from launcher import chromium
from launcher.jupyterlab_process import Server, serving
from launcher.kernel import Kernel
from launcher.virtualenv import VirtualEnv
from launcher.workspace import NOTEBOOKS

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


@pytest.fixture(scope="session")
def kernel() -> Iterator[Kernel]:
    prepared = Kernel.prepare(spark=False)
    with pytest.MonkeyPatch.context() as patch:
        for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_DIR"):
            patch.setenv(name, prepared.variables()[name])
        yield prepared


# Playwright holds the thread's event loop, which kernel clients in other modules need.
@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    found = chromium.find(VirtualEnv.chosen().python)
    if found is None:
        pytest.fail("No Chromium or Chrome starts here. `lab.py test` gets one, or says how to.")
    with sync_playwright() as playwright:
        running = playwright.chromium.launch(executable_path=found or None, args=["--disable-quic"])
        yield running
        running.close()


@pytest.fixture(scope="session")
def server(kernel: Kernel, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Server]:
    folder = tmp_path_factory.mktemp("notebooks")
    shutil.copy(NOTEBOOKS / "00-tour.ipynb", folder)
    with serving(folder) as running:
        yield running


@pytest.fixture
def tab(browser: Browser, server: Server) -> Iterator[Tab]:
    with Tab.opened(browser, server) as opened:
        yield opened
