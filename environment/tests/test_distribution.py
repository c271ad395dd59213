"""What someone gets from a clone of the last commit: a notebook, and a jar for other projects."""

import os
import re
import subprocess
import zipfile
from pathlib import Path

import pytest
from support import EVER_INFECTED, EVER_INFECTED_REFERENCE, SIX_LINES, lab, write_notebook

from launcher import notebooks
from launcher.kernel import Kernel
from launcher.maven import find_maven
from launcher.workspace import ROOT

CONSUMER_POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>outbreak</artifactId><version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencies><dependency>
    <groupId>org.epifront</groupId><artifactId>epifront</artifactId><version>{version}</version>
  </dependency></dependencies>
  <build><plugins>{plugins}</plugins></build>
</project>
"""
CONSUMER_MAIN = f"""
import org.epifront.*;
import org.epifront.habitat.*;
import org.epifront.model.*;

public class Main {{
  public static void main(String[] arguments) {{
    {SIX_LINES}
    System.out.println({EVER_INFECTED});
  }}
}}
"""


def succeed(command: list[str | Path], directory: Path) -> str:
    result = subprocess.run(command, cwd=directory, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("clone") / "my models"
    succeed(["git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), folder], ROOT)
    return folder


def borrow_maven_repository(kernel: Kernel, folder: Path) -> None:
    """Links to what Maven has downloaded, so that an install leaves the user's own untouched."""
    known_jar = next(jar for jar in kernel.library.dependencies() if "commons-math3" in jar.name)
    original = known_jar.parents[5]
    (folder / "org").mkdir(parents=True)
    for group in [*original.iterdir(), *(original / "org").iterdir()]:
        link = folder / group.relative_to(original)
        if group.is_dir() and group.name != "epifront" and not link.exists():
            try:
                link.symlink_to(group, target_is_directory=True)
            except OSError:
                return  # Windows may forbid links; Maven then downloads again.


def test_a_clone_runs_the_six_lines_in_a_notebook(kernel: Kernel, clone: Path) -> None:
    origin = "Model.class.getProtectionDomain().getCodeSource().getLocation()"
    path = write_notebook(clone / "first try.ipynb", SIX_LINES, EVER_INFECTED, origin)
    variables = os.environ | {
        "EPIFRONT_VENV": str(kernel.venv.directory),
        "PATH": f"{os.environ['PATH']}{os.pathsep}{Path(find_maven()).parent}",
    }
    result = lab(["run", "--save", path], clone, variables)
    assert (result.returncode, result.stderr) == (0, "")
    infected, jar = (cell.outputs[0].data["text/plain"] for cell in notebooks.read(path).cells[1:])
    assert float(infected) == pytest.approx(EVER_INFECTED_REFERENCE, rel=1e-3)
    assert "my%20models" in jar
    assert infected in path.with_suffix(".html").read_text(encoding="utf-8")


def test_another_maven_project_runs_the_six_lines_from_the_installed_jar(
    kernel: Kernel, clone: Path, tmp_path: Path
) -> None:
    repository = tmp_path / "repository"
    borrow_maven_repository(kernel, repository)
    maven: list[str | Path] = [find_maven(), "-B", "-q", f"-Dmaven.repo.local={repository}"]
    succeed([*maven, "install", "-DnoSpark", "-Dmaven.test.skip"], clone)

    (installed,) = (repository / "org/epifront/epifront").glob("[0-9]*")
    for kind, entry in (("sources", "Scenario.java"), ("javadoc", "Scenario.html")):
        with zipfile.ZipFile(installed / f"epifront-{installed.name}-{kind}.jar") as jar:
            assert f"org/epifront/{entry}" in jar.namelist()

    project = tmp_path / "project"
    (project / "src/main/java").mkdir(parents=True)
    (project / "src/main/java/Main.java").write_text(CONSUMER_MAIN)
    pinned = (
        r"<artifactId>maven-(?:resources|compiler|dependency)-plugin</artifactId>\s*<version>.*"
    )
    plugins = "".join(
        f"<plugin>{plugin}</plugin>"
        for plugin in re.findall(pinned, (clone / "pom.xml").read_text(encoding="utf-8"))
    )
    (project / "pom.xml").write_text(CONSUMER_POM.format(version=installed.name, plugins=plugins))
    succeed([*maven, "compile", "dependency:build-classpath", "-Dmdep.outputFile=jars"], project)
    jars = (project / "jars").read_text(encoding="utf-8")
    assert "spark-core" not in jars
    infected = succeed(
        [kernel.jdk.java, "-cp", f"target/classes{os.pathsep}{jars}", "Main"], project
    )
    assert float(infected) == pytest.approx(EVER_INFECTED_REFERENCE, rel=1e-3)
