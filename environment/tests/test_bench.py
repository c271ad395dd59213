"""The benchmark's tables; the measurements themselves are not tests."""

import math
import re

import pytest

from launcher.bench import plan, results, runner, tables
from launcher.bench.results import Result
from launcher.workspace import ENVIRONMENT, SetupError
from peers.problems import VARIANTS


def off_by(seconds: float, *errors: float, problem: str = "plane") -> Result:
    pairs = zip(VARIANTS[problem], errors, strict=True)
    return Result(seconds, [variant["answer"] * (1 + error) for variant, error in pairs])


PLANE = {
    "plane": off_by(0.05, 9e-4, -9e-4, 0),
    "plane-grid": off_by(0.0252, 0, 0, 0),
    "plane_scipy": off_by(0.6, 0, 0, 0),
    "plane_numba": off_by(0.03, 0, 0, 0),
}


def test_a_race_shows_both_times_their_ratio_and_the_verdict() -> None:
    stage = {"stage-128": Result(1.2), "c-128": Result(1.08)}
    assert tables.render(PLANE | stage)["peers"].splitlines()[2:] == [
        "| Epidemic in a plane | SciPy | 600 ms | 50 ms | 12× | 10×: met |",
        "| The same, on the peer's own grid | Numba | 30 ms | 25.2 ms | 1.19× | 1.2×: **missed** |",
        "| One stage, per cell of 128² | C | 1.1 ns | 1.2 ns | 0.9× | 0.8×: met |",
    ]


@pytest.mark.parametrize("key", ["plane", "plane_scipy"])
@pytest.mark.parametrize("errors", [(2e-3, 0, 0), (0, -2e-3, 0), (0, 0, math.nan)])
def test_a_miss_on_any_variant_by_either_side_voids_the_ratio(
    key: str, errors: tuple[float, ...]
) -> None:
    measured = PLANE | {key: off_by(PLANE[key].amount, *errors)}
    rendered = tables.render(measured)
    assert tables.inaccurate(measured) == [key]
    assert "| none: error too large | 10×: **missed** |" in rendered["peers"]
    assert rendered["times"].count("**too large**") == 1


def test_a_peer_with_another_model_has_no_target_and_no_answer_to_meet() -> None:
    right = off_by(0.1, 0, 0, 0, problem="ages")
    measured = dict.fromkeys(["ages", "ages-typed", "ages_scipy"], right)
    rendered = tables.render(measured | {"ages_memilio": Result(20, [1])})
    assert "no answer compared | MEmilio | 20 s | 100 ms | 200× |  |" in rendered["peers"]
    assert len(rendered["times"].splitlines()[2:]) == len(measured)
    assert len(rendered["problems"].splitlines()[2:]) == 3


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
    more = {"machine": Result(0, setup="here"), "national": Result(1, [1] * 5)}
    rendered = set(tables.render(PLANE | more))
    assert readme == {"peers"}
    assert manual - rendered == {"fitting", "growth", "limits", "theory", "twins"}
    assert rendered <= manual


def test_every_problem_has_three_variants() -> None:
    counts = {name: len({v["answer"] for v in variants}) for name, variants in VARIANTS.items()}
    assert counts == dict.fromkeys([*plan.CHECKED.values(), "national"], 3)


def test_every_peer_has_its_script() -> None:
    scripts = {race.theirs for race in plan.RACES if race.peer != "C"}
    assert scripts <= {file.stem for file in (ENVIRONMENT / "peers").glob("*.py")}


def test_warnings_among_the_results_are_passed_over() -> None:
    assert results.parse('WARNING: x\n{"amount": 2.0}\n') == [Result(2.0)]


def test_an_unknown_name_is_refused_with_the_choices() -> None:
    with pytest.raises(SetupError, match=r"no benchmark plain\. Choose from plane"):
        runner.run(["plain"], [], save=False)
