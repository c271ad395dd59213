"""Fixtures: the kernel as the launcher prepares it, and a browser."""

from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, sync_playwright

from launcher import chromium
from launcher.kernel import Kernel
from launcher.virtualenv import VirtualEnv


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
