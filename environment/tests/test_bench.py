"""The benchmark's tables; the measurements themselves are not tests."""

import math
import re

import pytest

from launcher.bench import plan, results, runner, tables
from launcher.bench.results import Result
from launcher.workspace import ENVIRONMENT, SetupError


def off_by(seconds: float, *errors: float) -> Result:
    answers = plan.RACES[0].answers
    return Result(seconds, [a * (1 + error) for a, error in zip(answers, errors, strict=True)])


PLANE = {
    "plane-defaults": off_by(0.3, 0, 0, 0),
    "plane-tuned": off_by(0.02, 9e-4, -9e-4, 0),
    "plane_scipy": off_by(0.6, 0, 0, 0),
    "plane_numba": off_by(0.03, 0, 0, 0),
}


def test_the_defaults_are_the_headline_also_where_they_lose() -> None:
    rendered = tables.render(PLANE)
    assert "| 300 ms | SciPy, 600 ms | **2× faster** | 30× faster |" in rendered["peers"]
    assert "| 300 ms | Numba, 30 ms | **10× slower** | 1.5× faster |" in rendered["peers"]
    assert "py-pde" not in rendered["peers"]
    assert "| 30× faster | 20× faster: met |" in rendered["targets"]
    assert "| 1.5× faster | 2× faster: **missed** |" in rendered["targets"]


@pytest.mark.parametrize("key", ["plane-tuned", "plane_scipy"])
@pytest.mark.parametrize("errors", [(2e-3, 0, 0), (0, -2e-3, 0), (0, 0, math.nan)])
def test_a_miss_on_any_variant_by_either_side_voids_the_ratio(
    key: str, errors: tuple[float, ...]
) -> None:
    measured = PLANE | {key: off_by(PLANE[key].amount, *errors)}
    rendered = tables.render(measured)
    assert tables.inaccurate(measured) == [key]
    assert "30×" not in rendered["peers"]
    assert "20× faster: **missed**" in rendered["targets"]
    assert rendered["times"].count("**too large**") == 1


def test_refreshing_replaces_only_the_tables_measured() -> None:
    page = "a\n<!-- bench:x -->\nold\n<!-- /bench -->\nb\n<!-- bench:y -->\nkept\n<!-- /bench -->\n"
    assert tables.refresh(page, {"x": r"new \1"}) == page.replace("old", r"new \1")


def test_a_table_measured_in_part_is_noticed() -> None:
    page = tables.refresh("<!-- bench:peers --><!-- /bench -->", tables.render(PLANE))
    part = {key: result for key, result in PLANE.items() if key != "plane_scipy"}
    assert tables.shrinking(page, tables.render(part)) == ["peers"]
    assert tables.shrinking(page, tables.render(PLANE)) == []


def test_the_pages_have_a_place_for_every_table() -> None:
    readme, manual = (
        set(re.findall(r"<!-- bench:(\w+) -->", page.read_text(encoding="utf-8")))
        for page in runner.PAGES
    )
    of_races = set(tables.render(PLANE | {"machine": Result(0, setup="here")}))
    assert readme == {"peers"}
    assert manual - of_races == {"fitting", "growth", "limits", "stage", "theory", "twins"}
    assert of_races <= manual


def test_every_problem_has_three_variants() -> None:
    assert [len(set(race.answers)) for race in plan.RACES] == [3] * len(plan.RACES)


def test_every_peer_has_its_script() -> None:
    scripts = {peer.script for race in plan.RACES for peer in race.peers}
    assert scripts <= {file.stem for file in (ENVIRONMENT / "peers").glob("*.py")}


def test_warnings_among_the_results_are_passed_over() -> None:
    assert results.parse('WARNING: x\n{"amount": 2.0}\n') == [Result(2.0)]


def test_an_unknown_name_is_refused_with_the_choices() -> None:
    with pytest.raises(SetupError, match=r"no benchmark plain\. Choose from plane"):
        runner.run(["plain"], [], save=False)
