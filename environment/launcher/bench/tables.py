"""Sets the measurements out in Markdown."""

import re
from collections.abc import Iterable, Iterator, Sequence

from launcher.bench import plan
from launcher.bench.results import Result, Results

Row = Sequence[str]


def render(results: Results) -> dict[str, str]:
    """Gives each table that has a row, by name."""
    tables = {
        "peers": _table(["Work", "Peer", "Coarsest", "Defaults", "Target"], _ratios(results)),
        "times": _table(["Work", "Contender", "Set-up", "Time", "Error"], _times(results)),
        "stage": _table(["Grid", "C", "epifront", "Speed of C", "Target"], _stage(results)),
        "twins": _table(["JDK", "Work", "Vector", "Scalar", "Gain"], _twins(results)),
        "limits": _table(["Work", "Measured", "Target"], _limits(results)),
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

    return re.sub(r"<!-- bench:(\w+) -->.*?<!-- /bench -->", block, page, flags=re.DOTALL)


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


def _error(result: Result, race: plan.Race) -> float:
    return max(abs(v / r - 1) for v, r in zip(result.values, race.reference, strict=True))


def _verdict(target: str, met: bool) -> str:
    return f"{target}: " + ("met" if met else "**missed**")


def _ratios(results: Results) -> Iterator[Row]:
    for race in plan.RACES:
        for peer in race.peers:
            if any(key not in results for key in (peer.script, *race.ours)):
                continue
            theirs, first = results[peer.script], results[race.ours[0]]
            gains = [
                ("" if theirs.values else "over ")
                + _amount(theirs.amount / results[key].amount, "×")
                for key in race.ours
            ]
            target = ""
            if peer.target is not None:
                met = theirs.amount >= peer.target * first.amount
                target = _verdict(f"{peer.target:g}×", met and _error(first, race) <= plan.ACCURACY)
            yield [race.label, peer.label, gains[0] if gains[1:] else "", gains[-1], target]


def _times(results: Results) -> Iterator[Row]:
    for race in plan.RACES:
        ours = [("epifront", key) for key in race.ours]
        for label, key in ours + [(peer.label, peer.script) for peer in race.peers]:
            if key not in results:
                continue
            result = results[key]
            time, error = "over " + _amount(result.amount, "s"), ""
            if result.values:
                size = _error(result, race)
                time = _amount(result.amount, "s")
                error = f"{size:.1e}" + ("" if size <= plan.ACCURACY else " **too large**")
            yield [race.label, label, result.setup, time, error]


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


def _limits(results: Results) -> Iterator[Row]:
    groups = (plan.NOTEBOOK_LIMITS, plan.RACE_LIMITS, *plan.LIMITS.values())
    for limit in (limit for group in groups for limit in group if limit.key in results):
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
