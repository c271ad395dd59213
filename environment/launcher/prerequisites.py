"""Finds the JDK and Maven, or says how to get them."""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from launcher.workspace import SetupError, capture

OLDEST_JAVA = 17
OLDEST_MAVEN = (3, 6, 3)
GET_JAVA = (
    f"Install JDK {OLDEST_JAVA} or newer (adoptium.net, `apt install default-jdk`, "
    "`brew install openjdk`), and put it on PATH or point JAVA_HOME at it."
)
GET_MAVEN = (
    f"Install Maven {'.'.join(map(str, OLDEST_MAVEN))} or newer (maven.apache.org, "
    "`apt install maven`, `brew install maven`), and put mvn on PATH."
)


@dataclass(frozen=True)
class Jdk:
    java: str
    version: int


def find_jdk() -> Jdk:
    """Looks where Maven does: in JAVA_HOME, or else on PATH."""
    home = os.environ.get("JAVA_HOME")
    where = f"in JAVA_HOME ({home})" if home else "on PATH"
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        raise SetupError(f"There is no java {where}. {GET_JAVA}")
    answer = capture([java, "-version"]).stdout
    match = re.search(r'version "(?:1\.)?(\d+)', answer)
    if match is None:
        raise SetupError(f"The java {where} does not start: {answer.strip()}\n{GET_JAVA}")
    version = int(match[1])
    if version < OLDEST_JAVA:
        raise SetupError(f"The java {where} is version {version}, which is too old. {GET_JAVA}")
    beside = os.pathsep.join(str(file.parent) for file in (Path(java), Path(java).resolve()))
    if shutil.which("javac", path=beside) is None:
        raise SetupError(f"The java {where} is a runtime without the compiler javac. {GET_JAVA}")
    return Jdk(java, version)


def find_maven() -> str:
    maven = shutil.which("mvn")
    if maven is None:
        raise SetupError(f"There is no mvn on PATH. {GET_MAVEN}")
    answer = capture([maven, "--batch-mode", "--version"]).stdout
    match = re.search(r"Apache Maven (\d+)\.(\d+)\.(\d+)", answer)
    if match is None:
        raise SetupError(f"Maven does not start: {answer.strip()}\n{GET_MAVEN}")
    if tuple(map(int, match.groups())) < OLDEST_MAVEN:
        raise SetupError(f"{match[0]} is too old. {GET_MAVEN}")
    return maven
