"""Where things are, and the few helpers that every step shares."""

import hashlib
import sqlite3
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

ENVIRONMENT = Path(__file__).resolve().parent.parent
ROOT = ENVIRONMENT.parent
NOTEBOOKS = ROOT / "notebooks"
BUILD = ENVIRONMENT / ".build"
LONGEST_WAIT_SECONDS = 3600


class SetupError(Exception):
    """A failure whose message names the cause and the remedy."""


def say(message: str) -> None:
    print(message, flush=True)


def capture(command: Sequence[str | Path]) -> subprocess.CompletedProcess[str]:
    """Runs a command in the project's root, with both its streams in `stdout`."""
    return subprocess.run(
        command,
        cwd=ROOT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def run_or_explain(command: Sequence[str | Path], remedy: str) -> None:
    result = capture(command)
    if result.returncode != 0:
        raise SetupError(f"{result.stdout.rstrip()}\n\n{remedy}")


def fingerprint(files: Iterable[Path], *settings: str) -> str:
    digest = hashlib.sha256(ascii(settings).encode())
    for file in sorted(files):
        digest.update(ascii(str(file.relative_to(ROOT))).encode())
        digest.update(file.read_bytes())
    return digest.hexdigest()


def holds(stamp: Path, expected: str) -> bool:
    return stamp.is_file() and stamp.read_text(encoding="utf-8") == expected


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Makes other launchers wait. SQLite's lock works everywhere and ends with its process."""
    directory.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(directory / "lock", timeout=LONGEST_WAIT_SECONDS)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
