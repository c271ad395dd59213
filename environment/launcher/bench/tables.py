"""Sets the measurements out in Markdown."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from launcher.bench import plan
from launcher.bench.results import Result, Results
from peers.problems import VARIANTS

Row = Sequence[str]
BLOCK = re.compile(r"<!-- bench:(\w+) -->(.*?)<!-- /bench -->", flags=re.DOTALL)


def render(results: Results) -> dict[str, str]:
    """Gives each table that has a row, by name."""
    other_limits = chain(
        plan.NOTEBOOK_LIMITS,
        plan.SLIDER_LIMITS,
        *(limits for name, limits in plan.LIMITS.items() if name not in ("theory", "fitting")),
        plan.EVENT_LIMITS,
    )
    tables = {
        "machine": results["machine"].setup if "machine" in results else "",
        "peers": _table(
            ["Work", "epifront's defaults", "Peer, tuned", "The defaults are", "epifront tuned is"],
            _ratios(results),
        ),
        "times": _table(["Work", "Contender", "Set-up", "Time", "Errors"], _times(results)),
        "targets": _table(["Work", "Measured", "Target"], _targets(results)),
        "problems": _table(["Work", "Variant", "Answer"], _problems(results)),
        "stage": _table(["Grid", "C", "epifront", "Speed of C", "Target"], _stage(results)),
        "twins": _table(["JDK", "Work", "Vector", "Scalar", "Gain"], _twins(results)),
        "theory": _table(["Work", "Measured", "Target"], _limits(results, plan.LIMITS["theory"])),
        "fitting": _table(
            ["Work", "Measured", "Target"],
            _limits(results, (*plan.LIMITS["fitting"], *plan.POSTERIOR_LIMITS)),
        ),
        "limits": _table(["Work", "Measured", "Target"], _limits(results, other_limits)),
        "growth": _table(
            ["Cells", "Time", "Per cell and stage", "Heap while stepping", "Per cell"],
            _growth(results),
        ),
    }
    return {name: table for name, table in tables.items() if table}


def refresh(page: str, tables: dict[str, str]) -> str:
    """Replaces what lies between `<!-- bench:NAME -->` and `<!-- /bench -->`."""

    def block(found: re.Match[str]) -> str:
        name = found[1]
        return (
            f"<!-- bench:{name} -->\n{tables[name]}\n<!-- /bench -->"
            if name in tables
            else found[0]
        )

    return BLOCK.sub(block, page)


def shrinking(page: str, tables: dict[str, str]) -> list[str]:
    """The tables that have fewer rows than the page shows."""
    return [
        name
        for name, shown in BLOCK.findall(page)
        if name in tables and len(tables[name].splitlines()) < len(shown.strip().splitlines())
    ]


def _table(header: Row, rows: Iterable[Row]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]]) if lines[1:] else ""


def _number(value: float) -> str:
    return (
        f"{value:,.0f}" if abs(value) >= 99.5 else f"{value:.3g}" if value >= 10 else f"{value:.2g}"
    )


def _amount(value: float, unit: str) -> str:
    if unit == "s" and value < 1:
        return f"{_number(1000 * value)} ms"
    return _number(value) + (unit if unit == "×" else f" {unit}")


def _errors(result: Result, race: plan.Race) -> list[float]:
    return [v / answer - 1 for v, answer in zip(result.values, race.answers, strict=True)]


def inaccurate(results: Results) -> list[str]:
    """The contenders that miss the accuracy on any variant."""
    return [
        key
        for race in plan.RACES
        for key in (*race.ours, *(peer.script for peer in race.peers))
        if key in results and not all(abs(e) <= plan.ACCURACY for e in _errors(results[key], race))
    ]


def _verdict(target: str, met: bool) -> str:
    return f"{target}: " + ("met" if met else "**missed**")


def _pairs(results: Results) -> Iterator[tuple[plan.Race, plan.Peer]]:
    for race in plan.RACES:
        for peer in race.peers:
            if all(key in results for key in (peer.script, *race.ours)):
                yield race, peer


def _gain(results: Results, ours: str, theirs: str) -> float:
    """A wrong answer on either side leaves nothing to compare."""
    wrong = {ours, theirs} & set(inaccurate(results))
    return math.nan if wrong else results[theirs].amount / results[ours].amount


def _comparison(gain: float) -> str:
    if math.isnan(gain):
        return "not comparable: error too large"
    factor = _amount(max(gain, 1 / gain), "×")
    return "as fast" if factor == "1×" else f"{factor} {'faster' if gain > 1 else 'slower'}"


def _ratios(results: Results) -> Iterator[Row]:
    for race, peer in _pairs(results):
        defaults, *tuned = (_comparison(_gain(results, key, peer.script)) for key in race.ours)
        ours, theirs = (_amount(results[key].amount, "s") for key in (race.ours[0], peer.script))
        helped = "" if peer.matched else "".join(tuned)
        yield [race.label, ours, f"{peer.label}, {theirs}", f"**{defaults}**", helped]


def _targets(results: Results) -> Iterator[Row]:
    for race, peer in _pairs(results):
        setup = 0 if peer.matched else -1
        gain = _gain(results, race.ours[setup], peer.script)
        yield [
            f"{race.label}, {race.setups[setup]}, beside {peer.label}",
            _comparison(gain),
            _verdict(f"{peer.target:g}× faster", gain >= peer.target),
        ]
    yield from _limits(results, plan.RACE_LIMITS)


def _times(results: Results) -> Iterator[Row]:
    for race in plan.RACES:
        ours = [("epifront", key) for key in race.ours]
        for label, key in ours + [(peer.label, peer.script) for peer in race.peers]:
            if result := results.get(key):
                errors = ", ".join(f"{error:+.1e}" for error in _errors(result, race))
                verdict = " **too large**" if key in inaccurate(results) else ""
                yield [
                    race.label,
                    label,
                    result.setup,
                    _amount(result.amount, "s"),
                    errors + verdict,
                ]


def _problems(results: Results) -> Iterator[Row]:
    for race in (race for race in plan.RACES if race.ours[0] in results):
        for variant in VARIANTS[race.name]:
            given = (f"{name} {value:g}" for name, value in variant.items() if name != "answer")
            yield [race.label, ", ".join(given), str(variant["answer"])]


def _stage(results: Results) -> Iterator[Row]:
    for side in plan.STAGE_SIDES:
        ours, theirs = results.get(f"stage-{side}"), results.get(f"c-{side}")
        if ours and theirs:
            share = theirs.amount / ours.amount
            yield [
                f"{side}²",
                _amount(theirs.amount, "ns"),
                _amount(ours.amount, "ns"),
                _amount(share, "×"),
                _verdict(f"{plan.STAGE_TARGET}×", share >= plan.STAGE_TARGET),
            ]


def _twins(results: Results) -> Iterator[Row]:
    for key, vector in sorted(results.items()):
        if key.startswith("vector "):
            _, jdk, work = key.split()
            scalar = results[f"scalar {jdk} {work}"]
            label, unit = ("Stage, 128²", "ns") if work.startswith("stage") else ("Plane", "s")
            times = [_amount(result.amount, unit) for result in (vector, scalar)]
            yield [jdk, label, *times, _amount(scalar.amount / vector.amount, "×")]


def _limits(results: Results, limits: Iterable[plan.Limit]) -> Iterator[Row]:
    for limit in (limit for limit in limits if limit.key in results):
        amount, target = results[limit.key].amount, ""
        if limit.target is not None:
            met = amount >= limit.target if limit.at_least else amount <= limit.target
            side = "at least " if limit.at_least else "at most "
            target = _verdict(side + _amount(limit.target, limit.unit), met)
        yield [limit.label, _amount(amount, limit.unit), target]


def _growth(results: Results) -> Iterator[Row]:
    for side in plan.GROWTH_SIDES:
        if result := results.get(f"growth-{side}"):
            cells, stages, held = result.values
            yield [
                f"{side}² = {cells:,.0f}",
                _amount(result.amount, "s"),
                _amount(1e9 * result.amount / cells / stages, "ns"),
                _amount(held / 1e6, "MB"),
                _amount(held / cells, "bytes"),
            ]
