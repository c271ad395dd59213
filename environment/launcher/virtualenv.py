"""The private Python environment that holds Jupyter and JJava."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from launcher import packages
from launcher.workspace import (
    ENVIRONMENT,
    SetupError,
    capture,
    fingerprint,
    holds,
    locked,
    run_or_explain,
    say,
)

PRIVATE = ENVIRONMENT / ".venv"


@dataclass(frozen=True)
class VirtualEnv:
    directory: Path

    @staticmethod
    def chosen() -> "VirtualEnv":
        """The checkout's own, unless EPIFRONT_VENV names one that several checkouts share."""
        shared = os.environ.get("EPIFRONT_VENV")
        return VirtualEnv(Path(shared).expanduser().resolve() if shared else PRIVATE)

    @property
    def python(self) -> Path:
        return self.directory / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    @property
    def jupyter_data(self) -> Path:
        return self.directory / "share" / "jupyter"

    def install(self, requirements_name: str) -> None:
        """Brings the environment up to date with one requirements file."""
        requirements = ENVIRONMENT / requirements_name
        stamp = self.directory / f"{requirements.stem}.installed"
        with locked(self.directory):
            if not self._works():
                self._create()
            wanted = fingerprint([requirements])
            if not holds(stamp, wanted):
                say(f"Installing {requirements_name}; the first time takes a minute or two.")
                run_or_explain(
                    [self.python, "-m", "pip", "install", "--quiet", "-r", requirements],
                    f"pip could not install {requirements}. Check the network and try again, "
                    f"or delete {self.directory} to start afresh.",
                )
                stamp.write_text(wanted, encoding="utf-8")

    def _works(self) -> bool:
        """False as well when the system's Python was removed or upgraded from under it."""
        probe: list[str | Path] = [self.python, "-I", "-c", "import pip"]
        return self.python.exists() and capture(probe).returncode == 0

    def _create(self) -> None:
        for stamp in self.directory.glob("requirements*.installed"):
            stamp.unlink()
        for link in self.python.parent.glob("python*"):
            if link.is_symlink():
                link.unlink()
        if not _has_ensurepip():
            packages.install("venv")
            if not _has_ensurepip():
                remedy = packages.remedy("venv", "its modules venv and ensurepip")
                raise SetupError(f"This Python cannot make a virtual environment. {remedy}")
        run_or_explain(
            [sys.executable, "-m", "venv", self.directory],
            f"Python could not make a virtual environment in {self.directory}.",
        )


def _has_ensurepip() -> bool:
    """Debian and Ubuntu put it in a package of its own."""
    return capture([sys.executable, "-c", "import ensurepip, venv"]).returncode == 0
