"""Executes a notebook without a browser. It runs inside the virtual environment."""

import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from launcher.export import keep_stills, to_html
from launcher.kernel import NAME
from launcher.workspace import SetupError, say

START_SECONDS = 180
DISPLAY_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def read(path: Path) -> Any:
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise SetupError(f"{path} is not a Jupyter notebook (.ipynb): {error}") from error


def execute(notebook: Any, directory: Path, cell_seconds: int | None = None) -> None:
    """Fills in the outputs, or says which cell failed and why."""
    client = NotebookClient(
        notebook,
        kernel_name=NAME,
        timeout=cell_seconds,
        startup_timeout=START_SECONDS,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(directory)}},
    )
    # The JVM announces the vector module on its own stream, which matters only if it dies.
    with tempfile.TemporaryFile() as log:
        try:
            client.execute(stdout=log, stderr=log)
        except CellExecutionError:
            raise SetupError(_failure(notebook, client.code_cells_executed)) from None
        except RuntimeError as error:
            log.seek(0)
            words = log.read().decode(errors="replace")
            raise SetupError(f"The kernel stopped: {error}\n{words}") from None
    tidy(notebook)


def _failure(notebook: Any, number: int) -> str:
    """Quotes the cell's own output: in JJava's reply, which nbclient quotes, is only its stack."""
    cell = [c for c in notebook.cells if c.cell_type == "code" and c.source.strip()][number - 1]
    lines = [line for output in cell.outputs for line in output.get("traceback", [])]
    reason = COLOUR_CODE.sub("", "\n".join(lines))
    return f"Code cell {number} failed:\n\n{cell.source}\n\n{reason}"


def tidy(notebook: Any) -> None:
    """Leaves only what is the same on every run, so that a diff shows real changes."""
    notebook.metadata.kernelspec = {
        "display_name": "Java (epifront)",
        "language": "java",
        "name": NAME,
    }
    notebook.metadata.get("language_info", {}).pop("version", None)
    keep_stills(notebook)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            cell.outputs = [out for out in cell.outputs if not _is_noise(out, cell.source)]


def _is_noise(output: Any, source: str) -> bool:
    """A removed progress bar, or the random id that a cell ending in `display(x);` returns."""
    if output.output_type == "execute_result" and list(output.data) == ["text/plain"]:
        return "display(" in source and bool(DISPLAY_ID.fullmatch(output.data["text/plain"]))
    return output.output_type == "display_data" and not any(output.data.values())


def run(path: Path, *, save: bool) -> None:
    notebook = read(path)
    execute(notebook, path.parent)
    _write(path.with_suffix(".html"), to_html(notebook, path.stem))
    if save:
        _write(path, nbformat.writes(notebook) + "\n")


def _write(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.part")
    partial.write_bytes(text.encode())
    partial.replace(path)
    say(f"Wrote {path} ({path.stat().st_size / 1e6:.2f} MB)")


if __name__ == "__main__":
    try:
        run(Path(sys.argv[1]), save="--save" in sys.argv[2:])
    except (SetupError, OSError) as failure:
        sys.exit(str(failure))
    except KeyboardInterrupt:
        sys.exit(130)
