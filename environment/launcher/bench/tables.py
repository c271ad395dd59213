"""Sets the measurements out in Markdown."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from launcher.bench import plan
from launcher.bench.results import Results
from peers.problems import VARIANTS

Row = Sequence[str]
BLOCK = re.compile(r"<!-- bench:(\w+) -->(.*?)<!-- /bench -->", flags=re.DOTALL)


def render(results: Results) -> dict[str, str]:
    """Gives each table that has a row, by name."""
    other_limits = chain(
        plan.NOTEBOOK_LIMITS,
        plan.SLIDER_LIMITS,
        *(limits for name, limits in plan.LIMITS.items() if name not in ("theory", "fitting")),
    )
    tables = {
        "machine": results["machine"].setup if "machine" in results else "",
        "peers": _table(
            ["Work", "Peer", "Its time", "Our time", "Our speed over its", "Target"],
            _races(results),
        ),
        "times": _table(["Work", "Contender", "Set-up", "Errors"], _times(results)),
        "problems": _table(["Work", "Variant", "Answer"], _problems(results)),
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
        "national": _table(["Quantity", "Measured"], _national(results)),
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


def _errors(results: Results, key: str) -> list[float]:
    pairs = zip(results[key].values, VARIANTS[plan.CHECKED[key]], strict=True)
    return [value / variant["answer"] - 1 for value, variant in pairs]


def inaccurate(results: Results) -> list[str]:
    """The contenders that miss the accuracy on any variant."""
    return [
        key
        for key in plan.CHECKED
        if key in results and not all(abs(e) <= plan.ACCURACY for e in _errors(results, key))
    ]


def _verdict(target: str, met: bool) -> str:
    return f"{target}: " + ("met" if met else "**missed**")


def _races(results: Results) -> Iterator[Row]:
    for race in plan.RACES:
        if race.ours in results and race.theirs in results:
            theirs, ours = results[race.theirs].amount, results[race.ours].amount
            right = {race.ours, race.theirs}.isdisjoint(inaccurate(results))
            gain, target = theirs / ours, race.target
            yield [
                race.label,
                race.peer,
                _amount(theirs, race.unit),
                _amount(ours, race.unit),
                # A third digit, so that a near miss does not read as its target.
                f"{float(f'{gain:.3g}'):,g}×" if right else "none: error too large",
                _verdict(f"{target:g}×", right and gain >= target) if target else "",
            ]


def _times(results: Results) -> Iterator[Row]:
    """A contender in several races is listed under the first."""
    unlisted = plan.CHECKED.keys() & results.keys()
    for race in plan.RACES:
        for label, key in (("epifront", race.ours), (race.peer, race.theirs)):
            if key in unlisted:
                unlisted.remove(key)
                errors = ", ".join(f"{error:+.1e}" for error in _errors(results, key))
                verdict = " **too large**" if key in inaccurate(results) else ""
                yield [race.label, label, results[key].setup, errors + verdict]


def _problems(results: Results) -> Iterator[Row]:
    for race in plan.RACES:
        if race.ours == race.name and race.theirs in plan.CHECKED and race.ours in results:
            for variant in VARIANTS[race.name]:
                given = (f"{name} {value:g}" for name, value in variant.items() if name != "answer")
                yield [race.label, ", ".join(given), str(variant["answer"])]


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


def _national(results: Results) -> Iterator[Row]:
    if result := results.get("national"):
        peak, kept, frames, drift, error = result.values
        yield ["Time, in a fresh JVM", _amount(result.amount, "s")]
        yield ["Peak heap, garbage included", _amount(peak / 1e6, "MB")]
        yield [f"Heap of the finished run, with {frames:g} frames", _amount(kept / 1e6, "MB")]
        yield ["Share of people lost or gained", f"{drift:.1e}"]
        yield ["Largest relative error of the deaths", f"{error:.1e}"]
        yield ["Warnings", result.setup or "none"]
