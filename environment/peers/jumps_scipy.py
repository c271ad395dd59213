"""SIR with births and Gaussian jumps, by solve_ivp over direct convolution."""

import numpy as np
from scipy.ndimage import correlate1d
from scipy.special import erf

from peers.problems import Variant
from peers.stepping import Stepper, centres
from peers.timing import Array, Timing, race

SPACING = 1.5
STEPPER = Stepper("DOP853", 3e-5, 1e-6)
# In standard deviations; the front does not notice what lies beyond.
REACH = 6


def solve(v: Variant, spacing: float, stepper: Stepper) -> float:
    x, h = centres(-400, 400, spacing)
    reach = round(REACH / h)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) * h) ** 2)
    kernel /= kernel.sum()
    leaving = correlate1d(np.ones_like(x), kernel, mode="constant") + np.array([[0.2], [1], [0.2]])
    # Averaged over each cell, as epifront's is: the seed is narrower than one.
    seed = np.diff(erf(np.append(x, x[-1] + h) - h / 2 - v["centre"])) * np.sqrt(np.pi) / (2 * h)
    start = np.array([np.ones_like(x), v["seed"] * seed, np.zeros_like(x)])
    strength, saturation = v["beta"] / v["alpha"], 1 / v["alpha"]

    def slope(_: float, flat: Array) -> Array:
        state = flat.reshape(start.shape)
        change = correlate1d(state, kernel, mode="constant")
        change -= leaving * state
        infections = strength * state[0] * state[1] / (saturation + state[1])
        change[0] += 0.2 - infections
        change[1] += infections
        change[2] += 0.8 * state[1]
        return change.ravel()

    return float(stepper.last(slope, start, v["until"])[2].sum() * h)


def measure() -> Timing:
    return race("jumps", lambda v: solve(v, SPACING, STEPPER), f"spacing {SPACING}, {STEPPER}")
