"""The benchmark's tables; the measurements themselves are not tests."""

import re

import pytest

from launcher.bench import plan, results, runner, tables
from launcher.bench.results import Result
from launcher.workspace import ENVIRONMENT, SetupError

PLANE = {
    "plane-coarsest": Result(0.05, [11970.0]),
    "plane-defaults": Result(0.5, [11965.0]),
    "plane_pypde": Result(45),
    "plane_scipy": Result(0.9, [11900.0]),
}


def test_a_stopped_peer_gives_a_bound_and_a_miss_is_shown() -> None:
    table = tables.render(PLANE)["peers"]
    assert "| py-pde | over 900× | over 90× | 100×: met |" in table
    assert "| SciPy | 18× | 1.8× | 20×: **missed** |" in table
    assert "Numba" not in table


def test_a_wrong_answer_wins_nothing() -> None:
    rendered = tables.render(PLANE | {"plane-coarsest": Result(0.001, [12000.0])})
    assert "met" not in rendered["peers"]
    assert "| 2.9e-03 **too large** |" in rendered["times"]


def test_refreshing_replaces_only_the_tables_measured() -> None:
    page = "a\n<!-- bench:x -->\nold\n<!-- /bench -->\nb\n<!-- bench:y -->\nkept\n<!-- /bench -->\n"
    assert tables.refresh(page, {"x": r"new \1"}) == page.replace("old", r"new \1")


def test_the_page_has_a_place_for_every_table() -> None:
    places = re.findall(r"<!-- bench:(\w+) -->", runner.PAGE.read_text(encoding="utf-8"))
    assert sorted(places) == ["growth", "limits", "peers", "stage", "times", "twins"]


def test_every_peer_has_its_script() -> None:
    scripts = {peer.script.split()[0] for race in plan.RACES for peer in race.peers}
    assert scripts <= {file.stem for file in (ENVIRONMENT / "peers").glob("*.py")}


def test_warnings_among_the_results_are_passed_over() -> None:
    assert results.parse('WARNING: x\n{"amount": 2.0}\n') == [Result(2.0)]


def test_an_unknown_name_is_refused_with_the_choices() -> None:
    with pytest.raises(SetupError, match=r"no benchmark plain\. Choose from plane"):
        runner.run(["plain"], [], save=False)
