"""The plane epidemic by solve_ivp over sixth-order ndimage stencils."""

import numpy as np
from scipy.ndimage import correlate1d

from peers.problems import Variant
from peers.stepping import SIXTH_ORDER, Stepper, centres
from peers.timing import Array, Timing, race

SPACING = 1.183
STEPPER = Stepper("RK45", 3e-3, 1e-5)


def solve(v: Variant, spacing: float, stepper: Stepper) -> float:
    x, h = centres(-100, 100, spacing)
    weights = v["d"] * SIXTH_ORDER / h**2
    # Each axis takes half of the recoveries, which saves a pass over the grid.
    weights[3] -= v["gamma"] / 2
    start = np.zeros((3, x.size, x.size))
    start[0] = 1
    start[1] = v["seed"] * np.exp(-(x[:, None] ** 2) - (x - v["centre"]) ** 2)
    work = np.empty_like(start[0])

    def slope(_: float, flat: Array) -> Array:
        s, i, _r = flat.reshape(start.shape)
        change = np.empty_like(start)
        np.multiply(s, i, out=change[0])
        change[0] *= -v["beta"]
        correlate1d(i, weights, axis=0, output=change[1])
        change[1] += correlate1d(i, weights, axis=1, output=work)
        change[1] -= change[0]
        np.multiply(v["gamma"], i, out=change[2])
        return change.ravel()

    return float((1 - stepper.last(slope, start, v["until"])[0]).sum() * h * h)


def measure() -> Timing:
    return race("plane", lambda v: solve(v, SPACING, STEPPER), f"spacing {SPACING}, {STEPPER}")
