"""A thousand epidemics on a line, by solve_ivp on one process per core."""

import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from scipy.ndimage import correlate1d

from peers.problems import VARIANTS
from peers.stepping import SIXTH_ORDER, Stepper, centres
from peers.timing import Array, Timing, fastest

SPACING = 0.89
STEPPER = Stepper("RK45", 1e-2, 1e-6)
BETAS = np.linspace(1.5, 2.5, 1000)
# Runs stacked into one system, which spreads Python's overhead.
BATCH = 50


def solve(betas: Array, spacing: float, stepper: Stepper) -> Array:
    x, h = centres(-130, 130, spacing)
    weights = SIXTH_ORDER / h**2 - np.array([0, 0, 0, 1, 0, 0, 0])
    start = np.zeros((3, betas.size, x.size))
    start[0] = 1
    start[1] = 0.1 * np.exp(-(x**2))
    losses = -betas[:, None]

    def slope(_: float, flat: Array) -> Array:
        s, i, _r = flat.reshape(start.shape)
        change = np.empty_like(start)
        np.multiply(losses * s, i, out=change[0])
        np.subtract(correlate1d(i, weights), change[0], out=change[1])
        change[2] = i
        return change.ravel()

    return (1 - stepper.last(slope, start, 40)[0]).sum(axis=1) * h


def measure() -> Timing:
    """The variants are three of the thousand."""
    one = partial(solve, spacing=SPACING, stepper=STEPPER)
    # With a process on every core, the threads of BLAS would only wait for one another.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        list(pool.map(one, [BETAS[:1]] * (os.cpu_count() or 1)))

        def sweep() -> list[float]:
            totals = np.concatenate(list(pool.map(one, BETAS.reshape(-1, BATCH))))
            return [totals[np.abs(BETAS - v["beta"]).argmin()] for v in VARIANTS["lines"]]

        return fastest(sweep, f"spacing {SPACING}, {STEPPER}, {BATCH} runs at once")
