"""The system's package manager: the command that installs something, and running it."""

import os
import platform
import shlex
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from launcher.workspace import capture, say

Need = Literal["jdk", "browser", "fonts", "git", "venv"]


@dataclass(frozen=True)
class Manager:
    install: str
    packages: dict[Need, str]
    refresh: str = ""
    needs_root: bool = True

    def steps(self, need: Need) -> list[list[str]]:
        fetch = f"{self.install} {self.packages[need]}"
        return [step.split() for step in (self.refresh, fetch) if step]


def _is_ubuntu() -> bool:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return False
    return "ubuntu" in f"{release['ID']} {release.get('ID_LIKE', '')}"


MANAGERS = (
    Manager(
        "apt-get install -y --no-install-recommends",
        {
            # Ubuntu's default JDK may be 11, and Debian has few but its default.
            "jdk": "openjdk-17-jdk-headless" if _is_ubuntu() else "default-jdk-headless",
            "browser": "chromium",
            "fonts": "fontconfig libharfbuzz0b fonts-dejavu-core",
            "git": "git",
            "venv": f"python3.{sys.version_info.minor}-venv",
        },
        refresh="apt-get update",
    ),
    Manager(
        "dnf install -y",
        {
            "jdk": "java-25-openjdk-devel",
            "browser": "chromium",
            "fonts": "fontconfig harfbuzz dejavu-sans-fonts",
            "git": "git",
        },
    ),
    Manager(
        "zypper --non-interactive install",
        {
            "jdk": "java-21-openjdk-devel",
            "browser": "chromium",
            "fonts": "fontconfig libharfbuzz0 dejavu-fonts",
            "git": "git",
        },
    ),
    Manager(
        "pacman -S --needed --noconfirm",
        {
            "jdk": "jdk17-openjdk",
            "browser": "chromium",
            "fonts": "fontconfig harfbuzz ttf-dejavu",
            "git": "git",
        },
    ),
    Manager("brew install", {"jdk": "--cask temurin@17", "git": "git"}, needs_root=False),
    Manager("winget install", {"jdk": "EclipseAdoptium.Temurin.17.JDK"}, needs_root=False),
)


def remedy(need: Need, what: str) -> str:
    """A sentence that ends in the one command to type on this system, if there is one."""
    manager = _manager(need)
    if manager is None:
        return f"Install {what}."
    prefix = ["sudo"] if manager.needs_root and not _is_root() else []
    command = " && ".join(shlex.join([*prefix, *step]) for step in manager.steps(need))
    return f"Install {what} with:\n\n    {command}\n"


def install(need: Need) -> None:
    """Tries its best. The caller looks again for what it needs, and gives the remedy."""
    manager = _manager(need)
    if manager is not None:
        # One unreachable source fails a refresh, and the packages may well come from another.
        for step in manager.steps(need):
            attempt(step, as_root=manager.needs_root)


def attempt(command: Sequence[str], *, as_root: bool = False) -> bool:
    """Shows a command, runs it, and shows the end of its output if it fails."""
    if as_root and not _is_root():
        if shutil.which("sudo") is None:
            return False
        # Without a terminal nobody could answer the question for a password.
        command = ["sudo", *([] if sys.stdin.isatty() else ["-n"]), *command]
    say(f"Running {shlex.join(command)}")
    result = capture(command)
    if result.returncode != 0:
        say("\n".join(["That failed:", *result.stdout.strip().splitlines()[-8:]]))
    return result.returncode == 0


def _manager(need: Need) -> Manager | None:
    able = (manager for manager in MANAGERS if need in manager.packages)
    return next((manager for manager in able if shutil.which(manager.install.split()[0])), None)


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0
