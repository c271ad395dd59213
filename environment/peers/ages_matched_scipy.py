"""The same ages, with as small an error as epifront's defaults leave, and with their frames."""

import numpy as np

from peers.ages_scipy import equations
from peers.problems import Variant
from peers.stepping import Stepper
from peers.timing import Timing, race

FRAMES = 76
STEPPER = Stepper("DOP853", 1e-6, 1e-9)


def solve(v: Variant, stepper: Stepper) -> float:
    slope, start = equations(v)
    times = np.linspace(0, v["until"], FRAMES)
    frames = stepper.frames(lambda _, flat: slope(flat.reshape(start.shape)).ravel(), start, times)
    return float(frames[6, ..., -1].sum())


def measure() -> Timing:
    return race("ages", lambda v: solve(v, STEPPER), f"{STEPPER}, {FRAMES} frames")
