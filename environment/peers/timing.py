"""What a contender reports, and how it is timed."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

Array = Any
MOST_REPEATS = 5
ENOUGH_SECONDS = 4.0


@dataclass(frozen=True)
class Timing:
    """The amount is in seconds. Without values the contender was stopped, and it is a bound."""

    amount: float
    values: Sequence[float]
    setup: str


def fastest(work: Callable[[], Sequence[float]], setup: str) -> Timing:
    """Repeats short work and keeps its best time."""
    times: list[float] = []
    while not times or (len(times) < MOST_REPEATS and sum(times) < ENOUGH_SECONDS):
        start = time.perf_counter()
        values = work()
        times.append(time.perf_counter() - start)
    return Timing(min(times), [float(value) for value in values], setup)
