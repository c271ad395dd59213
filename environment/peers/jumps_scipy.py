"""SIR with births and Gaussian jumps, by solve_ivp over direct convolution."""

import numpy as np
from scipy.ndimage import correlate1d

from peers.stepping import Stepper, centres
from peers.timing import Array, Timing, fastest

SPACING = 1.35
STEPPER = Stepper("DOP853", 8e-5, 1e-6)
# In standard deviations; the front does not notice what lies beyond.
REACH = 6


def solve(spacing: float, stepper: Stepper) -> list[float]:
    x, h = centres(-400, 400, spacing)
    reach = round(REACH / h)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) * h) ** 2)
    kernel /= kernel.sum()
    leaving = correlate1d(np.ones_like(x), kernel, mode="constant") + np.array([[0.2], [1], [0.2]])
    start = np.array([np.ones_like(x), 0.1 * np.exp(-(x**2)), np.zeros_like(x)])

    def slope(_: float, flat: Array) -> Array:
        state = flat.reshape(start.shape)
        change = correlate1d(state, kernel, mode="constant")
        change -= leaving * state
        infections = 4 * state[0] * state[1] / (2 + state[1])
        change[0] += 0.2 - infections
        change[1] += infections
        change[2] += 0.8 * state[1]
        return change.ravel()

    return [stepper.last(slope, start, 150)[2].sum() * h]


def measure() -> Timing:
    return fastest(lambda: solve(SPACING, STEPPER), f"spacing {SPACING}, {STEPPER}")
