"""The launcher's messages and bookkeeping."""

import re
from pathlib import Path

import pytest
from support import lab, write_notebook

from launcher import checks
from launcher.kernel import Kernel


def test_a_second_start_neither_builds_nor_installs(
    kernel: Kernel, capsys: pytest.CaptureFixture[str]
) -> None:
    capsys.readouterr()
    assert Kernel.prepare(spark=False) == kernel
    assert capsys.readouterr().out == ""


def test_the_standard_kernel_has_no_spark_and_imports_no_internals(kernel: Kernel) -> None:
    assert not [jar for jar in kernel.library.jars() if re.search("spark|junit", jar.name)]
    packages = kernel.library.public_packages()
    assert {"org.epifront", "org.epifront.model", "org.epifront.notebook"} <= set(packages)
    assert not [name for name in packages if "internal" in name]


def test_a_missing_notebook_is_named() -> None:
    result = lab(["run", "tuor.ipynb"])
    assert result.returncode == 1
    assert re.search("no notebook .*tuor.ipynb.*00-tour.ipynb", result.stderr)


@pytest.mark.parametrize("content", ["", "[1]", "{}", '{"nbformat": 4, "cells": ['])
def test_a_broken_notebook_is_named(kernel: Kernel, tmp_path: Path, content: str) -> None:
    (tmp_path / "cut.ipynb").write_text(content)
    result = lab(["run", tmp_path / "cut.ipynb"])
    assert result.returncode == 1
    assert "cut.ipynb is not a Jupyter notebook" in result.stderr


def test_a_failing_cell_is_named_and_nothing_is_overwritten(kernel: Kernel, tmp_path: Path) -> None:
    path = write_notebook(tmp_path / "fails.ipynb", "1 + 1", 'Integer.parseInt("many")')
    before = path.read_bytes()
    result = lab(["run", "--save", path])
    assert result.returncode == 1
    assert "Code cell 2 failed" in result.stderr
    assert 'For input string: "many"' in result.stderr
    assert "Traceback" not in result.stderr
    assert path.read_bytes() == before


def test_the_tally_misses_no_failure(tmp_path: Path) -> None:
    report = tmp_path / "report.xml"
    report.write_text("<s><testcase/><testcase><skipped/></testcase></s>")
    assert checks.tally([report], 0) == {"passed": 1, "skipped": 1}
    assert checks.tally([report], 1)["failed"] == 1
    report.write_text("<s><testcase><error/></testcase><testcase><failure/></testcase></s>")
    assert checks.tally([report], 1) == {"failed": 2}
