"""Finds Maven, or fetches it from Maven Central."""

import hashlib
import io
import os
import re
import shutil
import zipfile
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import urlopen
from xml.etree import ElementTree

from launcher.workspace import BUILD, SetupError, capture, locked, say

OLDEST = (3, 6, 3)
VERSION = "3.9.16"
SHA512 = (
    "ed41650d42485cfc243fad22158caf9cbb5dc408ce7a09ddb94dd42a019de929"
    "ca43065bfa450612cf12bf78b5cafa3884b96c090de326ff590448c933454af3"
)
CENTRAL = "https://repo.maven.apache.org/maven2"
ARCHIVE = f"org/apache/maven/apache-maven/{VERSION}/apache-maven-{VERSION}-bin.zip"
FETCHED = BUILD / "maven"
SILENCE_SECONDS = 60
REMEDY = (
    "Check the network and try again, or set MVNW_REPOURL to a mirror of Maven Central, or put "
    f"Maven {'.'.join(map(str, OLDEST))} or newer on PATH."
)


def find_maven() -> str:
    """The one on PATH if it starts and is new enough, or else the launcher's own."""
    installed = shutil.which("mvn")
    if installed is not None:
        answer = capture([installed, "--batch-mode", "--version"]).stdout
        match = re.search(r"Apache Maven (\d+)\.(\d+)\.(\d+)", answer)
        if match and tuple(map(int, match.groups())) >= OLDEST:
            return installed
    home = FETCHED / f"apache-maven-{VERSION}"
    with locked(FETCHED):
        if not home.is_dir():
            _unpack(_download(), home)
    return str(home / "bin" / ("mvn.cmd" if os.name == "nt" else "mvn"))


def _repository() -> str:
    """The variable is that of Maven's own wrapper."""
    return (os.environ.get("MVNW_REPOURL") or _mirror() or CENTRAL).strip().rstrip("/")


def _mirror() -> str | None:
    """As Maven chooses: a mirror of Central by name, or else the first whose pattern covers it."""
    try:
        settings = ElementTree.parse(Path.home() / ".m2" / "settings.xml")
    except (OSError, ElementTree.ParseError):
        return None
    mirrors = [
        ({name.strip() for name in m.findtext("{*}mirrorOf", "").split(",")}, m.findtext("{*}url"))
        for m in settings.iterfind("{*}mirrors/{*}mirror")
    ]
    covering = [
        url
        for names, url in sorted(mirrors, key=lambda mirror: mirror[0] != {"central"})
        if names & {"central", "*", "external:*"} and "!central" not in names
    ]
    return covering[0] if covering else None


def _download() -> bytes:
    repository = _repository()
    try:
        # Only the host is shown, since an address can hold a password.
        host = urlsplit(repository).hostname or repository
        say(f"Fetching Maven {VERSION} from {host}.")
        with urlopen(f"{repository}/{ARCHIVE}", timeout=SILENCE_SECONDS) as response:
            archive: bytes = response.read()
    except (OSError, HTTPException, ValueError) as failure:
        raise SetupError(f"Could not fetch Maven: {failure}. {REMEDY}") from failure
    if hashlib.sha512(archive).hexdigest() != SHA512:
        raise SetupError(f"What {host} sent is not Maven {VERSION}: its SHA-512 differs. {REMEDY}")
    return archive


def _unpack(archive: bytes, home: Path) -> None:
    """The folder appears whole or not at all."""
    partial = FETCHED / "partial"
    shutil.rmtree(partial, ignore_errors=True)
    with zipfile.ZipFile(io.BytesIO(archive)) as contents:
        contents.extractall(partial)
    (partial / home.name / "bin" / "mvn").chmod(0o755)
    (partial / home.name).replace(home)
    partial.rmdir()
