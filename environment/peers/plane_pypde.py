"""The plane epidemic by py-pde, whose stencil is of second order."""

import math
import time
from typing import Any

import pde

from peers.timing import Timing

# The error is 0.044 times the square of the spacing.
SPACING = 0.15
LIMIT_SECONDS = 300


def solve(spacing: float, limit: float) -> Timing:
    cells = math.ceil(200 / spacing)
    grid = pde.CartesianGrid([(-100, 100)] * 2, cells)
    starts = ["1", "0.1 * exp(-x**2 - y**2)", "0"]
    state: Any = pde.FieldCollection([pde.ScalarField.from_expression(grid, e) for e in starts])
    equations = pde.PDE({"s": "-2 * s * i", "i": "laplace(i) + 2 * s * i - i", "r": "i"})
    # Stability sets the step, so an adaptive solver would gain nothing.
    solver = pde.solvers.RungeKuttaSolver(equations, backend="numba", adaptive=False)
    h = 200 / cells
    steps = math.ceil(40 * (8 / h**2 + 1) / 2.75 / 10) * 10
    dt = 40 / steps
    stepper = solver.make_stepper(state, dt)
    stepper(state.copy(), 0.0, dt)
    start = time.perf_counter()
    for step in range(0, steps, 10):
        stepper(state, step * dt, (step + 10) * dt)
        seconds = time.perf_counter() - start
        if seconds > limit:
            return Timing(
                seconds, [], f"spacing {spacing}, RK4; stopped at t = {(step + 10) * dt:.2g} of 40"
            )
    return Timing(seconds, [40000 - float(state[0].integral)], f"spacing {spacing}, RK4")


def measure() -> Timing:
    return solve(SPACING, LIMIT_SECONDS)
