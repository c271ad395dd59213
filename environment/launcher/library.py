"""Builds the library and gathers its jars, apart from Maven's own target/."""

import filecmp
import os
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from launcher.maven import find_maven
from launcher.workspace import (
    BUILD,
    ROOT,
    SetupError,
    fingerprint,
    holds,
    locked,
    run_or_explain,
    say,
)

OWN_JAR = "epifront.jar"


@dataclass(frozen=True)
class Library:
    spark: bool

    @property
    def directory(self) -> Path:
        return BUILD / ("spark" if self.spark else "standard")

    @property
    def lib(self) -> Path:
        return self.directory / "lib"

    @property
    def stamp(self) -> Path:
        """Holds a digest of the sources of the last build."""
        return self.directory / "built"

    def jars(self) -> list[Path]:
        """The class path, in Maven's order."""
        return [self.lib / name for name in self._origins()]

    def dependencies(self) -> list[Path]:
        """The other libraries' jars, where Maven keeps them."""
        listing = (self.directory / "dependencies.txt").read_text(encoding="utf-8")
        return [Path(entry) for entry in listing.strip().split(os.pathsep)]

    def public_packages(self) -> list[str]:
        with zipfile.ZipFile(self.lib / OWN_JAR) as jar:
            classes = [PurePosixPath(name) for name in jar.namelist() if name.endswith(".class")]
        folders = {file.parent.parts for file in classes if file.stem != "package-info"}
        return sorted(".".join(parts) for parts in folders if "internal" not in parts)

    def build(self) -> None:
        """Does nothing if the sources are those of the last build."""
        if self.spark:
            Library(spark=False).build()
        sources = [file for file in (ROOT / "src" / "main").rglob("*") if file.is_file()]
        wanted = fingerprint([ROOT / "pom.xml", *sources])
        with locked(self.directory):
            if holds(self.stamp, wanted) and all(jar.is_file() for jar in self.jars()):
                return
            self.stamp.unlink(missing_ok=True)
            self._compile()
            self._gather()
            self.stamp.write_text(wanted, encoding="utf-8")

    def _compile(self) -> None:
        maven = find_maven()
        say("Building the library" + (" with Spark." if self.spark else "."))
        shutil.rmtree(self.directory / "target", ignore_errors=True)
        # Relative, so that no space or accent in the checkout's path passes through mvn.cmd.
        here = self.directory.relative_to(ROOT).as_posix()
        # To this plugin "compile" means the scopes compile and provided, where Spark is.
        scope = (
            ["-DincludeScope=compile"] if self.spark else ["-DincludeScope=runtime", "-DnoSpark"]
        )
        run_or_explain(
            [
                maven,
                "--batch-mode",
                "--quiet",
                f"-Depifront.target={here}/target",
                f"-Dmdep.outputFile={here}/dependencies.txt",
                "-DoutputEncoding=UTF-8",
                *scope,
                "compile",
                "jar:jar",
                "dependency:build-classpath",
            ],
            "Maven could not build the library; its messages are above. "
            "The first build needs the network.",
        )

    def _origins(self) -> dict[str, Path]:
        own = next((self.directory / "target").glob("epifront-*.jar"), self.lib / OWN_JAR)
        # The compile scope leaves out what is needed only at run time, such as the log binding.
        runtime = Library(spark=False).dependencies() if self.spark else []
        return {OWN_JAR: own} | {jar.name: jar for jar in self.dependencies() + runtime}

    def _gather(self) -> None:
        """Replaces whole files, so that a running kernel keeps the jars that it has open."""
        origins = self._origins()
        self.lib.mkdir(exist_ok=True)
        try:
            for stale in self.lib.iterdir():
                if stale.name not in origins:
                    stale.unlink()
            for name, origin in origins.items():
                copy = self.lib / name
                if not (copy.exists() and filecmp.cmp(origin, copy)):
                    Path(shutil.copy2(origin, copy.with_suffix(".part"))).replace(copy)
        except PermissionError as error:
            raise SetupError(
                f"Cannot replace {error.filename}. Shut down running kernels and try again."
            ) from error
