"""The plane epidemic by solve_ivp over fourth-order ndimage stencils."""

import numpy as np
from scipy.ndimage import correlate1d

from peers.stepping import FOURTH_ORDER, Stepper, centres
from peers.timing import Array, Timing, fastest

SPACING = 0.71
STEPPER = Stepper("RK45", 1e-3, 1e-6)


def solve(spacing: float, stepper: Stepper) -> list[float]:
    x, h = centres(-100, 100, spacing)
    weights = FOURTH_ORDER / h**2
    start = np.zeros((3, x.size, x.size))
    start[0] = 1
    start[1] = 0.1 * np.exp(-(x[:, None] ** 2) - x**2)
    work = np.empty_like(start[0])

    def slope(_: float, flat: Array) -> Array:
        s, i, _r = flat.reshape(start.shape)
        change = np.empty_like(start)
        np.multiply(s, i, out=change[0])
        change[0] *= -2
        correlate1d(i, weights, axis=0, output=change[1])
        change[1] += correlate1d(i, weights, axis=1, output=work)
        change[1] -= change[0]
        change[1] -= i
        change[2] = i
        return change.ravel()

    return [(1 - stepper.last(slope, start, 40)[0]).sum() * h * h]


def measure() -> Timing:
    return fastest(lambda: solve(SPACING, STEPPER), f"spacing {SPACING}, {STEPPER}")
