"""A browser for the tests: one on PATH, or else Playwright's download, or else the system's."""

import os
import shutil
from pathlib import Path

from launcher import packages
from launcher.workspace import SetupError, capture, say

NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
PLAYWRIGHTS_OWN = ""
DOWNLOAD = "chromium-headless-shell"
# It opens a temporary file as the tests do, which a browser confined in a snap cannot.
PROBE = """
import pathlib, sys, tempfile
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
    page = pathlib.Path(folder, "page.html")
    page.write_text("ready")
    browser = playwright.chromium.launch(executable_path=sys.argv[1] or None)
    browser.new_page().goto(page.as_uri())
"""


def find(python: Path) -> str | None:
    """The first that works with this Python's Playwright: a path, or PLAYWRIGHTS_OWN."""
    chosen = os.environ.get("EPIFRONT_BROWSER")
    if chosen:
        path = shutil.which(chosen) or chosen
        if not _works(python, path):
            raise SetupError(
                f"EPIFRONT_BROWSER ({chosen}) is not a Chromium or Chrome that starts. "
                "Correct it, or unset it and the tests will get their own."
            )
        return path
    candidates = [*filter(None, map(shutil.which, NAMES)), PLAYWRIGHTS_OWN]
    return next((browser for browser in candidates if _works(python, browser)), None)


def provide(python: Path) -> str:
    """Installs one only if none works."""
    found = find(python)
    if found is None:
        say("The tests need a browser, and none here starts.")
        playwright = [str(python), "-m", "playwright"]
        downloaded = packages.attempt([*playwright, "install", DOWNLOAD])
        if downloaded and not _works(python, PLAYWRIGHTS_OWN):
            packages.attempt([*playwright, "install-deps", DOWNLOAD], as_root=True)
        found = find(python)
    if found is None:
        packages.install("browser")
        found = find(python)
    if found is None:
        raise SetupError(
            "No browser could be had, so the tests that need one fail. "
            f"{packages.remedy('browser', 'Chromium or Chrome')}\n"
            "If you have one that is not on PATH, set EPIFRONT_BROWSER to it."
        )
    return found


def _works(python: Path, browser: str) -> bool:
    return capture([python, "-c", PROBE, browser]).returncode == 0
