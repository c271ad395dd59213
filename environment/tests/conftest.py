"""Fixtures: the kernel as the launcher prepares it, and a browser."""

import os
import shutil
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, sync_playwright

from launcher.kernel import Kernel

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]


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
    found = os.environ.get("EPIFRONT_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), ""
    )
    if not found:
        pytest.fail("Found no Chromium or Chrome on PATH. Install one, or set EPIFRONT_BROWSER.")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=found, args=["--disable-quic"])
        yield chromium
        chromium.close()
