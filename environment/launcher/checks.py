"""`lab.py test`: the linters, the Java tests, and the tests that need a kernel or a browser."""

import os
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree import ElementTree

from launcher import chromium, packages
from launcher.kernel import Kernel
from launcher.maven import find_maven
from launcher.workspace import BUILD, ENVIRONMENT, ROOT, SetupError, say

LINTERS = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]


def run_all() -> int:
    started = time.monotonic()
    kernel = Kernel.prepare(spark=False)
    maven = [find_maven(), "--batch-mode", "--no-transfer-progress"]
    kernel.venv.install("requirements-test.txt")
    lacking = _provide_tools(kernel)
    # Built now, because two Mavens that download at once can corrupt their repository.
    Kernel.prepare(spark=True)
    python = [str(kernel.venv.python), "-m"]

    verdicts: Counter[str] = Counter()
    for linter in LINTERS:
        say(f"== {' '.join(linter)}")
        status = subprocess.call([*python, *linter], cwd=ENVIRONMENT, env=kernel.variables())
        verdicts += tally([], status)

    # Classes left by a build without the lint profile would let Maven skip Error Prone.
    for stale in ("classes", "kernel-classes", "test-classes", "surefire-reports"):
        shutil.rmtree(ROOT / "target" / stale, ignore_errors=True)
    report = BUILD / "pytest.xml"
    report.unlink(missing_ok=True)
    pytest = [*python, "pytest", f"--junitxml={report}"]
    verify = [*maven, "-Plint,bench", f"-Djjava.jar={kernel.jjava}", "spotless:check", "verify"]
    java_status, python_status = _run_side_by_side(verify, pytest, kernel.variables())
    verdicts += tally((ROOT / "target" / "surefire-reports").glob("TEST-*.xml"), java_status)
    verdicts += tally([report] if report.exists() else [], python_status)

    for remedy in lacking:
        say(remedy)
    say(f"== Finished in {(time.monotonic() - started) / 60:.1f} min")
    skipped = f", {verdicts['skipped']} skipped" if verdicts["skipped"] else ""
    say(f"{verdicts['passed']} passed, {verdicts['failed']} failed{skipped}")
    return 1 if verdicts["failed"] else 0


def _provide_tools(kernel: Kernel) -> list[str]:
    """Gives a remedy for each tool that cannot be had. The tests that do without it still run."""
    lacking = []
    if shutil.which("git") is None:
        packages.install("git")
    if shutil.which("git") is None:
        lacking.append(f"The tests of a clone need git. {packages.remedy('git', 'it')}")
    try:
        chromium.provide(kernel.venv.python)
    except SetupError as failure:
        lacking.append(str(failure))
    for remedy in lacking:
        say(remedy)
    return lacking


def _run_side_by_side(
    verify: Sequence[str], pytest: Sequence[str], variables: dict[str, str]
) -> tuple[int, int]:
    """Each mostly keeps one core busy. The second's output waits until the first has ended."""
    with tempfile.TemporaryFile() as log:
        with subprocess.Popen(
            pytest, cwd=ENVIRONMENT, env=variables, stdout=log, stderr=log
        ) as late:
            say("== mvn -Plint,bench spotless:check verify")
            status = subprocess.call(verify, cwd=ROOT)
            say("== pytest: the launcher, the kernel, the browser and every notebook")
        log.seek(0)
        say(log.read().decode("ascii", "backslashreplace").replace(os.linesep, "\n"))
    return status, late.returncode


def tally(reports: Iterable[Path], status: int) -> Counter[str]:
    """Counts the cases in JUnit reports. A step that fails outside any case counts as one."""
    verdicts: Counter[str] = Counter()
    for report in reports:
        for case in ElementTree.parse(report).iter("testcase"):
            parts = {child.tag for child in case}
            if parts & {"failure", "error"}:
                verdicts["failed"] += 1
            else:
                verdicts["skipped" if "skipped" in parts else "passed"] += 1
    if status != 0 and not verdicts["failed"]:
        verdicts["failed"] = 1
    return verdicts or Counter(passed=1)
