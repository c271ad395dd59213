"""What a contender reports, and how it is timed."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from peers.problems import VARIANTS, Variant

Array = Any
# As in Timing.java, so that both sides have as many chances of a quiet machine.
ENOUGH_SECONDS = 8.0
FEWEST_REPEATS = 3
LONG_SECONDS = 10.0


@dataclass(frozen=True)
class Timing:
    """The amount is in seconds, and the values are the answers to the variants."""

    amount: float
    values: Sequence[float]
    setup: str


def fastest(work: Callable[[], Sequence[float]], setup: str) -> Timing:
    """Repeats short work and keeps its best time."""
    times: list[float] = []
    while sum(times) < (LONG_SECONDS if len(times) < FEWEST_REPEATS else ENOUGH_SECONDS):
        start = time.perf_counter()
        values = work()
        times.append(time.perf_counter() - start)
    return Timing(min(times), [float(value) for value in values], setup)


def race(problem: str, solve: Callable[[Variant], float], setup: str) -> Timing:
    """Times the first variant, and solves the others with the same set-up."""
    first, *others = VARIANTS[problem]
    answers = [float(solve(variant)) for variant in others]
    timing = fastest(lambda: [solve(first)], setup)
    return Timing(timing.amount, [*timing.values, *answers], setup)
