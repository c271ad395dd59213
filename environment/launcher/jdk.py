"""Finds the JDK, or gives the command that installs one, and sees that it can draw text."""

import os
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from launcher import packages
from launcher.workspace import BUILD, SetupError, capture, holds, say

OLDEST_JAVA = 17
DRAWS_TEXT = BUILD / "draws-text"
TEXT_PROBE = """
class Probe {
  public static void main(String[] arguments) {
    new java.awt.image.BufferedImage(9, 9, 1).createGraphics().drawString("R0", 0, 9);
  }
}
"""


@dataclass(frozen=True)
class Jdk:
    java: str
    version: int

    def provide_fonts(self) -> None:
        """A server's JDK often comes without what it needs to label a figure."""
        which = f"{Path(self.java).resolve()} {self.version}"
        if holds(DRAWS_TEXT, which):
            return
        if not self._draws_text():
            say("Java cannot draw text here, so no figure would show.")
            packages.install("fonts")
            if not self._draws_text():
                say(packages.remedy("fonts", "fontconfig, HarfBuzz and a font"))
                return
        DRAWS_TEXT.parent.mkdir(parents=True, exist_ok=True)
        DRAWS_TEXT.write_text(which, encoding="utf-8")

    def _draws_text(self) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "Probe.java")
            source.write_text(TEXT_PROBE, encoding="utf-8")
            return capture([self.java, "-Djava.awt.headless=true", source]).returncode == 0


def find_jdk() -> Jdk:
    """Looks where Maven does: in JAVA_HOME, or else on PATH."""
    home = os.environ.get("JAVA_HOME")
    where = f"in JAVA_HOME ({home})" if home else "on PATH"
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        raise _lacking(f"There is no java {where}.")
    answer = capture([java, "-version"]).stdout
    match = re.search(r'version "(?:1\.)?(\d+)', answer)
    if match is None:
        raise _lacking(f"The java {where} does not start: {answer.strip()}\n")
    version = int(match[1])
    if version < OLDEST_JAVA:
        raise _lacking(f"The java {where} is version {version}, which is too old.")
    # A javac nearby proves nothing: /usr/bin may hold one Java's runtime and another's compiler.
    if "jdk.compiler" not in capture([java, "--list-modules"]).stdout:
        raise _lacking(f"The java {where} is a runtime without the compiler.")
    return Jdk(java, version)


def _lacking(fault: str) -> SetupError:
    remedy = packages.remedy("jdk", f"JDK {OLDEST_JAVA} or newer")
    return SetupError(
        f"{fault} {remedy}\nAny JDK from adoptium.net will do too. "
        "If you have one, point JAVA_HOME at it, or unset JAVA_HOME and put it first on PATH."
    )
