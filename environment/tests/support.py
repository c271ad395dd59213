"""What several test modules share."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import nbformat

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
