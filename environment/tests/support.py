"""What several test modules share."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from uuid import uuid4

import nbformat
from playwright.sync_api import Browser, Locator, Page, Route, expect

from launcher.jupyterlab_process import Server
from launcher.workspace import ROOT

# Tests wait on conditions. This only ends one that would otherwise hang.
PATIENCE_SECONDS = 300
SIX_LINES = """
var sir = Model.of("S", "I", "R")
    .infection("S", "I", "beta * S * I")
    .flow("I", "R", "gamma * I")
    .move("I", Dispersal.diffusion("d"));
var outbreak = Scenario.of(sir, Habitat.line(-130, 130))
    .with("beta", 2).with("gamma", 1).with("d", 1)
    .start("S", 1).start("I", "0.1 * exp(-x^2)");
"""
EVER_INFECTED = '260 - outbreak.simulate(40).last().total("S")'
# From an independent solver on a much finer grid.
EVER_INFECTED_REFERENCE = 113.57609


def write_notebook(path: Path, *cells: str) -> Path:
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
    notebook.metadata.kernelspec = {"name": "epifront", "display_name": "Java (epifront)"}
    path.write_text(nbformat.writes(notebook), encoding="utf-8")
    return path


def lab(
    arguments: Sequence[str | Path], root: Path = ROOT, variables: dict[str, str] | None = None
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, root / "environment" / "lab.py", *arguments],
        env=variables,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


@dataclass
class Tab:
    """One notebook in JupyterLab, in a browser that can reach nothing else."""

    page: Page
    server: Server
    name: str = ""
    runs: int = 0
    refused: list[str] = field(default_factory=list)

    @staticmethod
    @contextmanager
    def opened(browser: Browser, server: Server) -> Iterator["Tab"]:
        with browser.new_context(viewport={"width": 1300, "height": 2400}) as context:
            tab = Tab(context.new_page(), server)
            tab.page.set_default_timeout(PATIENCE_SECONDS * 1000)
            context.route(lambda url: not url.startswith(server.url), tab.refuse)
            yield tab
            token = f"token={server.token}"
            for session in context.request.get(f"{server.url}api/sessions", params=token).json():
                context.request.delete(f"{server.url}api/sessions/{session['id']}", params=token)
            assert not tab.refused

    def refuse(self, route: Route) -> None:
        self.refused.append(route.request.url)
        route.abort()

    def write(self, *cells: str) -> str:
        self.name = write_notebook(self.server.folder / f"{uuid4().hex}.ipynb", *cells).name
        return self.server.address(self.name)

    def open(self, *cells: str) -> None:
        self.page.goto(self.write(*cells))
        expect(self.page.get_by_text("Java (epifront) | Idle")).to_be_visible()

    def cell(self, index: int) -> Locator:
        return self.page.locator(".jp-CodeCell").nth(index)

    def run(self, index: int) -> Locator:
        """Gives the cell's outputs once it has ended."""
        self.cell(index).locator(".cm-content").click()
        self.page.keyboard.press("Control+Enter")
        self.runs += 1
        expect(self.cell(index).locator(".jp-InputPrompt")).to_have_text(f"[{self.runs}]:")
        return self.cell(index).locator(".jp-OutputArea")

    def save(self) -> None:
        with self.page.expect_response(
            lambda answer: answer.request.method == "PUT" and f"contents/{self.name}" in answer.url
        ):
            self.page.keyboard.press("Control+s")
