"""JupyterLab as a user starts it, for a browser that a test or a benchmark drives."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode
from uuid import uuid4

from launcher.workspace import ENVIRONMENT, SetupError

START_SECONDS = 300
PRIVATE_PLACES = (
    "JUPYTER_RUNTIME_DIR",
    "JUPYTER_DATA_DIR",
    "JUPYTERLAB_SETTINGS_DIR",
    "JUPYTERLAB_WORKSPACES_DIR",
)


@dataclass(frozen=True)
class Server:
    folder: Path
    hostname: str
    url: str
    token: str

    def address(self, notebook: str) -> str:
        """In a workspace of its own, so that no notebook that was open earlier opens again."""
        query = urlencode({"token": self.token})
        return f"{self.url}lab/workspaces/{uuid4().hex}/tree/{notebook}?{query}"


@contextmanager
def serving(folder: Path) -> Iterator[Server]:
    """It starts as for the first time: with no settings, workspaces or trusted notebooks."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = ["--no-browser", f"--port={port}", f"--folder={folder}"]
    command = [sys.executable, str(ENVIRONMENT / "lab.py"), *options]
    with tempfile.TemporaryDirectory() as private:
        variables = os.environ | dict.fromkeys(PRIVATE_PLACES, private)
        with subprocess.Popen(command, env=variables, stdout=sys.stderr) as process:
            try:
                deadline = time.monotonic() + START_SECONDS
                while not any(Path(private).glob("jpserver-*-open.html")):
                    if process.poll() is not None or time.monotonic() > deadline:
                        raise SetupError("JupyterLab did not start; its messages are above.")
                    time.sleep(0.2)
                file = next(Path(private).glob("jpserver-*.json"))
                about = json.loads(file.read_text(encoding="utf-8"))
                yield Server(folder, about["hostname"], about["url"], about["token"])
            finally:
                process.terminate()
