"""Getting the JDK, Maven, fonts and a browser, against stand-ins and a server on loopback."""

import hashlib
import os
import threading
import zipfile
from collections.abc import Iterator
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from launcher import chromium, jdk, maven, packages, virtualenv
from launcher.workspace import SetupError, capture

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-ins are shell scripts")
JAVA_17 = "echo 'openjdk version \"17.0.2\" 2022-01-18'"
APT = "apt-get install -y --no-install-recommends"


class Machine:
    """A PATH of stand-ins, which note how they were called."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def add(self, name: str, script: str = "") -> Path:
        tool = self.folder / name
        note = f'[ "$1" = -c ] || echo {name} "$@" >> "$HOME/calls"'
        tool.write_text(f"#!/bin/sh\n{note}\n{script}\n")
        tool.chmod(0o755)
        return tool

    def calls(self, word: str = "") -> list[str]:
        log = self.folder / "calls"
        return [c for c in log.read_text().splitlines() if word in c] if log.exists() else []


@pytest.fixture
def machine(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Machine:
    for name in ("JAVA_HOME", "EPIFRONT_BROWSER", "MVNW_REPOURL"):
        monkeypatch.delenv(name, raising=False)
    for name in ("PATH", "HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setattr(jdk, "DRAWS_TEXT", tmp_path / "draws-text")
    monkeypatch.setattr(maven, "FETCHED", tmp_path / "fetched maven")
    return Machine(tmp_path)


@pytest.mark.parametrize(
    ("java", "fault"),
    [
        (None, "no java on PATH"),
        ("echo 'java version \"1.8.0_392\"'", "version 8, which is too old"),
        ("echo Unable to locate a Java Runtime.", "does not start: Unable"),
        (JAVA_17, "a runtime without the compiler"),
    ],
)
def test_without_a_jdk_its_command_is_printed_and_not_run(
    machine: Machine, monkeypatch: pytest.MonkeyPatch, java: str | None, fault: str
) -> None:
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    machine.add("apt-get")
    machine.add("javac")
    if java:
        machine.add("java", java)
    with pytest.raises(SetupError, match=fault) as refusal:
        jdk.find_jdk()
    refusal.match(rf"\n    sudo apt-get update && sudo {APT} \S*jdk-headless\n")
    assert not machine.calls("apt-get")


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("pacman", "\n    sudo pacman -S --needed --noconfirm jdk17-openjdk\n"),
        ("brew", "\n    brew install --cask temurin@17\n"),
        ("unknown", "Install JDK 17 or newer.\nAny JDK from adoptium.net"),
    ],
)
def test_the_command_is_this_systems(
    machine: Machine, monkeypatch: pytest.MonkeyPatch, manager: str, command: str
) -> None:
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    machine.add(manager)
    with pytest.raises(SetupError, match=command):
        jdk.find_jdk()


def test_a_wrong_java_home_is_named(machine: Machine, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("JAVA_HOME", str(machine.folder))
    with pytest.raises(SetupError, match="no java in JAVA_HOME"):
        jdk.find_jdk()


def test_fonts_are_installed_once_if_java_cannot_draw(machine: Machine) -> None:
    java = jdk.Jdk(str(machine.add("java", '[ -e "$HOME/fonts" ]')), 17)
    machine.add("apt-get", '[ "$1" = install ] && : > "$HOME/fonts"')
    java.provide_fonts()
    java.provide_fonts()
    assert machine.calls("install") == [f"{APT} fontconfig libharfbuzz0b fonts-dejavu-core"]
    assert len(machine.calls("Probe.java")) == 2


def test_without_root_or_sudo_fonts_get_a_remedy_at_every_start(
    machine: Machine, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    java = jdk.Jdk(str(machine.add("java", "exit 1")), 17)
    machine.add("apt-get")
    java.provide_fonts()
    java.provide_fonts()
    assert capsys.readouterr().out.count(f"sudo {APT} fontconfig") == 2
    assert not machine.calls("apt-get")


def test_without_a_terminal_sudo_asks_nothing(
    machine: Machine, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr("sys.stdin.isatty", lambda: False)
    machine.add("dnf")
    machine.add("sudo")
    packages.install("git")
    assert machine.calls() == ["sudo -n dnf install -y git"]


def test_a_python_without_ensurepip_gets_its_package_or_a_remedy(
    machine: Machine, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("sys.executable", str(machine.add("python", "exit 1")))
    machine.add("apt-get")
    with pytest.raises(SetupError, match=rf"{APT} python3\.\d+-venv"):
        virtualenv.VirtualEnv(machine.folder / "venv").install("requirements.txt")
    assert machine.calls("-venv")


@pytest.fixture
def repository(machine: Machine, monkeypatch: pytest.MonkeyPatch) -> Iterator[str]:
    """Serves a small Maven under /good, and an error page in its place under /bad."""
    good, bad = (machine.folder / "served" / name / maven.ARCHIVE for name in ("good", "bad"))
    for file in (good, bad):
        file.parent.mkdir(parents=True)
    bad.write_text("<html>Please sign in</html>")
    with zipfile.ZipFile(good, "w") as archive:
        archive.writestr(f"apache-maven-{maven.VERSION}/bin/mvn", "#!/bin/sh\necho fetched")
    monkeypatch.setattr(maven, "SHA512", hashlib.sha512(good.read_bytes()).hexdigest())
    handler = partial(SimpleHTTPRequestHandler, directory=machine.folder / "served")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        address = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setattr(maven, "CENTRAL", f"{address}/good")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield address
        server.shutdown()


@pytest.mark.parametrize("installed", [None, "echo Apache Maven 3.5.4", "exit 1"])
def test_a_missing_old_or_broken_maven_is_fetched_once(
    machine: Machine, repository: str, monkeypatch: pytest.MonkeyPatch, installed: str | None
) -> None:
    if installed:
        machine.add("mvn", installed)
    fetched = maven.find_maven()
    assert capture([fetched]).stdout == "fetched\n"
    monkeypatch.setattr(maven, "CENTRAL", f"{repository}/gone")
    assert maven.find_maven() == fetched


def test_a_good_maven_on_path_is_used(machine: Machine, repository: str) -> None:
    installed = machine.add("mvn", "echo Apache Maven 3.6.3")
    assert maven.find_maven() == str(installed)


@pytest.mark.parametrize(("folder", "fault"), [("bad", "SHA-512 differs"), ("gone", "404")])
def test_a_failed_fetch_is_explained_and_leaves_nothing_in_the_way(
    repository: str, monkeypatch: pytest.MonkeyPatch, folder: str, fault: str
) -> None:
    monkeypatch.setenv("MVNW_REPOURL", f"{repository}/{folder}/")
    with pytest.raises(SetupError, match=f"{fault}.*on PATH"):
        maven.find_maven()
    monkeypatch.delenv("MVNW_REPOURL")
    assert capture([maven.find_maven()]).stdout == "fetched\n"


@pytest.mark.parametrize(
    "mirrors",
    [
        {"*": "bad", "central": "good"},
        {"*, !central": "bad", "external:http:*": "bad", "external:*": "good", "*": "bad"},
    ],
)
def test_the_mirror_in_mavens_settings_is_used(
    machine: Machine, repository: str, monkeypatch: pytest.MonkeyPatch, mirrors: dict[str, str]
) -> None:
    monkeypatch.setattr(maven, "CENTRAL", f"{repository}/gone")
    entries = "".join(
        f"<mirror><mirrorOf>{pattern}</mirrorOf><url> {repository}/{folder}/ </url></mirror>"
        for pattern, folder in mirrors.items()
    )
    (machine.folder / ".m2").mkdir()
    (machine.folder / ".m2" / "settings.xml").write_text(
        '<settings xmlns="http://maven.apache.org/SETTINGS/1.2.0">'
        f"<mirrors>{entries}</mirrors></settings>"
    )
    assert capture([maven.find_maven()]).stdout == "fetched\n"


def python_with_playwright(machine: Machine, install: str, install_deps: str = ":") -> Path:
    """Its probe passes for a browser that exits well, and its own browser is the file `own`."""
    return machine.add(
        "python",
        f"""case "$1 $3" in
        "-m install") {install};;
        "-m install-deps") {install_deps};;
        "-c ") [ -e "$HOME/own" ];;
        *) "$3";;
        esac""",
    )


def test_a_browser_on_path_comes_first_unless_it_is_broken(machine: Machine) -> None:
    python = python_with_playwright(machine, "exit 1")
    (machine.folder / "own").touch()
    machine.add("chromium-browser", "exit 1")
    chrome = machine.add("google-chrome")
    assert chromium.provide(python) == str(chrome)
    assert not machine.calls("install")


@pytest.mark.parametrize("lacks_libraries", [False, True])
def test_playwrights_download_comes_second(machine: Machine, lacks_libraries: bool) -> None:
    works = ': > "$HOME/own"'
    python = python_with_playwright(machine, ":" if lacks_libraries else works, works)
    machine.add("apt-get")
    assert chromium.provide(python) == chromium.PLAYWRIGHTS_OWN
    assert bool(machine.calls("install-deps")) == lacks_libraries
    assert not machine.calls("apt-get")


def test_the_systems_package_comes_third(machine: Machine) -> None:
    python = python_with_playwright(machine, "exit 1")
    packaged = machine.add("packaged")
    machine.add("apt-get", f'[ "$1" = install ] && /bin/cp "{packaged}" "$HOME/chromium"')
    assert chromium.provide(python) == str(machine.folder / "chromium")
    assert machine.calls("install") == [
        f"python -m playwright install {chromium.DOWNLOAD}",
        f"{APT} chromium",
    ]


def test_if_no_browser_can_be_had_the_remedy_is_given(machine: Machine) -> None:
    machine.add("apt-get", "exit 100")
    with pytest.raises(SetupError, match=f"(?s){APT} chromium.*EPIFRONT_BROWSER"):
        chromium.provide(python_with_playwright(machine, "exit 1"))


def test_a_wrong_choice_of_browser_is_named(
    machine: Machine, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("EPIFRONT_BROWSER", "chorme")
    with pytest.raises(SetupError, match=r"EPIFRONT_BROWSER \(chorme\)"):
        chromium.provide(python_with_playwright(machine, ":"))
    assert not machine.calls("install")
