"""Builds the contenders, and runs one at a time."""

import os
import platform
import re
import shutil
import subprocess
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from launcher import chromium
from launcher.bench import plan, results, tables
from launcher.bench.results import Result, Results
from launcher.jdk import find_jdk
from launcher.kernel import Kernel, huge_pages, jit_options
from launcher.maven import find_maven
from launcher.virtualenv import VirtualEnv
from launcher.workspace import (
    BUILD,
    ENVIRONMENT,
    ROOT,
    SetupError,
    capture,
    fingerprint,
    holds,
    run_or_explain,
    say,
)
from peers import problems

HOME = BUILD / "bench"
PAGES = (ROOT / "README.md", ROOT / "docs" / "performance.md")
JVM_OPTIONS = [
    "--add-modules=jdk.incubator.vector",
    "-Djava.awt.headless=true",
    f"-Depifront.problems={problems.FILE}",
    *huge_pages(),
    *jit_options(),
]
# NumPy and the kernel ask for huge pages, so C has them too.
C_VARIABLES = os.environ | {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}


def run(names: Sequence[str], other_jdks: Sequence[Path], *, save: bool) -> int:
    names = [n for name in names for n in (plan.RACE_NAMES if name == plan.ALL_RACES else [name])]
    unknown = [name for name in names if name not in plan.NAMES]
    if unknown:
        raise SetupError(
            f"There is no benchmark {unknown[0]}. Choose from {', '.join(plan.NAMES)}."
        )
    HOME.mkdir(parents=True, exist_ok=True)
    bench = Bench([find_jdk().java, *map(_java_of, other_jdks)])
    # Answers to other problems must not be held against these.
    file = HOME / f"results-{fingerprint([problems.FILE])[:8]}.json"
    kept, fresh = results.load(file), Results()
    status = 0
    for name in names or plan.NAMES:
        say(f"Measuring {name}.")
        try:
            fresh |= bench.measure(name)
        except SetupError as failure:
            # One contender's failure should not cost the other measurements.
            say(str(failure))
            status = 1
        results.store(kept | fresh, file)
    say("\n" + "\n\n".join(tables.render(fresh).values()))
    for page in PAGES if save else []:
        _save(page, tables.render(kept | fresh), complete=not names and status == 0)
    if wrong := tables.inaccurate(fresh):
        say(f"These miss {plan.ACCURACY:g}, and need a finer set-up: {', '.join(wrong)}.")
        status = 1
    return status


def _save(page: Path, rendered: dict[str, str], *, complete: bool) -> None:
    text = page.read_text(encoding="utf-8")
    partial = [] if complete else tables.shrinking(text, rendered)
    whole = {name: table for name, table in rendered.items() if name not in partial}
    page.write_text(tables.refresh(text, whole), encoding="utf-8")
    say(f"Updated {page}.")
    if partial:
        say(f"These would lose rows, and stay until all are measured: {', '.join(partial)}.")


def _java_of(home: Path) -> str:
    java = shutil.which("java", path=home / "bin")
    if java is None:
        raise SetupError(f"There is no bin/java in {home}. Give --jdk the folder of a JDK.")
    return java


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", info.read_text("utf-8") if info.exists() else "")
    pins = (ENVIRONMENT / "requirements-peers.txt").read_text(encoding="utf-8")
    versions = re.findall(
        r"^(memilio-simulation|numba|rebop|scipy)==(\S+)", pins, flags=re.MULTILINE
    )
    return (
        f"Measured on {os.cpu_count()} cores ({models[0] if models else platform.machine()}), "
        f"with JDK {find_jdk().version}, {', '.join(map(' '.join, versions))}."
    )


def _output(command: Sequence[str | Path], variables: dict[str, str] | None = None) -> str:
    done = subprocess.run(
        command, cwd=ENVIRONMENT, env=variables, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise SetupError(f"{done.stderr.rstrip()}\n\n{command[-1]} failed; the cause is above.")
    return done.stdout


class Bench:
    def __init__(self, javas: Sequence[str]) -> None:
        self.javas = javas

    def measure(self, name: str) -> Results:
        if name in plan.RACE_NAMES:
            return self._races([race for race in plan.RACES if race.name == name])
        if name in plan.LIMITS:
            ours = self._java([limit.key for limit in plan.LIMITS[name]])
            return ours | self._beside_solve_ivp(ours) if name == "fitting" else ours
        if name == "growth":
            return self._java([f"growth-{n}" for n in plan.GROWTH_SIDES], plan.THREE_GIGABYTES)
        if name == "national":
            return self._java([name], plan.THREE_GIGABYTES)
        if name == "notebook":
            return self._in_jupyter("cells", plan.NOTEBOOK_LIMITS)
        if name == "sliders":
            venv = Kernel.prepare(spark=False).venv
            venv.install("requirements-test.txt")
            chromium.provide(venv.python)
            return self._in_jupyter("sliders", plan.SLIDER_LIMITS)
        return self._twins()

    @cached_property
    def _class_path(self) -> str:
        sources = [file for file in (ROOT / "src").rglob("*") if file.is_file()]
        wanted, stamp = fingerprint([ROOT / "pom.xml", *sources]), HOME / "built"
        if not holds(stamp, wanted):
            stamp.unlink(missing_ok=True)
            self._build()
            stamp.write_text(wanted, encoding="utf-8")
        own = [str(HOME / "target" / folder) for folder in ("classes", "test-classes")]
        return os.pathsep.join([*own, (HOME / "dependencies.txt").read_text("utf-8").strip()])

    def _build(self) -> None:
        shutil.rmtree(HOME / "target", ignore_errors=True)
        here = HOME.relative_to(ROOT).as_posix()
        run_or_explain(
            [
                find_maven(),
                *("--batch-mode", "--quiet", "-Pbench", "-DnoSpark", "-DoutputEncoding=UTF-8"),
                f"-Depifront.target={here}/target",
                f"-Dmdep.outputFile={here}/dependencies.txt",
                *("test-compile", "dependency:build-classpath"),
            ],
            "Maven could not build the benchmarks; its messages are above.",
        )

    def _java(self, keys: Sequence[str], *options: str, java: str = "") -> Results:
        command = [java or self.javas[0], *JVM_OPTIONS, *options, "-cp", self._class_path]
        output = _output([*command, "org.epifront.bench.Bench", *keys])
        return dict(zip(keys, results.parse(output), strict=True))

    def _races(self, races: Sequence[plan.Race]) -> Results:
        """A contender in several races runs once."""
        peers = {race.theirs: self._c if race.peer == "C" else self._peer for race in races}
        theirs = {key: measure(key) for key, measure in peers.items()}
        ours = self._java(list(dict.fromkeys(race.ours for race in races)))
        return ours | theirs | {"machine": Result(0, setup=_machine())}

    def _beside_solve_ivp(self, ours: Results) -> Results:
        theirs = self._peer("posterior_scipy")
        gains = {f"{key}-gain": Result(theirs.amount / own.amount) for key, own in ours.items()}
        return gains | {"scipy-posterior": theirs}

    def _peer(self, script: str) -> Result:
        venv = VirtualEnv(ENVIRONMENT / ".peers")
        venv.install("requirements-peers.txt")
        return results.parse(_output([venv.python, "-m", "peers", script]))[0]

    def _c(self, key: str) -> Result:
        compiler = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
        if compiler is None:
            raise SetupError("The stage is compared with C: install gcc or clang.")
        program = HOME / "stage.exe"
        _output(
            [compiler, "-O3", "-march=native", "-o", program, ENVIRONMENT / "peers" / "stage.c"]
        )
        return Result(float(_output([program, key.removeprefix("c-")], C_VARIABLES)))

    def _twins(self) -> Results:
        found = Results()
        for java in self.javas:
            version = re.findall(r'version "(\d+)', capture([java, "-version"]).stdout)[0]
            for twin, loops in (("vector", "faster"), ("scalar", "scalar")):
                timed = self._java(
                    ["stage-128", "plane-twins"], f"-Depifront.loops={loops}", java=java
                )
                found |= {f"{twin} {version} {key}": result for key, result in timed.items()}
        return found

    def _in_jupyter(self, module: str, limits: Sequence[plan.Limit]) -> Results:
        kernel = Kernel.prepare(spark=False)
        output = _output([kernel.venv.python, "-m", f"launcher.bench.{module}"], kernel.variables())
        keys = [limit.key for limit in limits]
        return dict(zip(keys, results.parse(output), strict=True))
