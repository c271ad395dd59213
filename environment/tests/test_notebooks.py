"""Every notebook: as it is committed, and as it runs today."""

import shutil
from pathlib import Path
from typing import Any

import pytest

from launcher import notebooks
from launcher.kernel import NAME, Kernel
from launcher.serve import SHIPPED
from launcher.workspace import NOTEBOOKS

MOST_BYTES = 2_000_000
CELL_SECONDS = 600
every_notebook = pytest.mark.parametrize(
    "path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem
)


def assert_reads_well(notebook: Any) -> None:
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert any("image/png" in out.get("data", {}) for cell in cells for out in cell.outputs)
    for cell in cells:
        for output in cell.outputs:
            html = output.get("data", {}).get("text/html", "")
            assert output.output_type != "error", cell.source
            assert output.get("name") != "stderr", output.text
            assert "warning" not in output.get("text", "").lower(), cell.source
            assert "epifront-warning" not in html, cell.source
            assert "<progress" not in html, cell.source


def test_the_launcher_trusts_just_these() -> None:
    assert list(SHIPPED) == sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))


@every_notebook
def test_is_committed_small_and_with_its_outputs(path: Path) -> None:
    notebook = notebooks.read(path)
    assert path.stat().st_size < MOST_BYTES
    assert notebook.metadata.kernelspec.name == NAME
    assert not [cell for cell in notebook.cells if "execution" in cell.metadata]
    assert_reads_well(notebook)


@every_notebook
def test_runs_without_a_warning(kernel: Kernel, path: Path, tmp_path: Path) -> None:
    shutil.copytree(NOTEBOOKS / "data", tmp_path / "data")
    notebook = notebooks.read(path)
    notebooks.execute(notebook, tmp_path, CELL_SECONDS)
    assert_reads_well(notebook)
