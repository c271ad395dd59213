"""The plane epidemic by py-pde, with a sixth-order operator in place of its second-order one."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pde
from numba import njit
from pde.backends.numba import numba_backend

from peers.problems import VARIANTS, Variant
from peers.stepping import stable_steps
from peers.timing import Array, Timing, race

SPACING = 1.183


@numba_backend.register_operator(pde.CartesianGrid, "sixth_order_laplace")
def _make_laplace(grid: Any, **_: Any) -> Callable[[Array, Array], None]:
    n = grid.shape[0]
    w = 1 / (180 * grid.discretization[0] ** 2)
    # py-pde gives one cell beyond each edge, and the stencil needs three.
    mirrored = np.pad(np.arange(1, n + 1), 3, mode="symmetric")

    @njit(fastmath=True)
    def laplace(field: Array, out: Array) -> None:
        u = np.empty((n + 6, n + 6))
        for i in range(n + 6):
            for j in range(n + 6):
                u[i, j] = field[mirrored[i], mirrored[j]]
        for i in range(3, n + 3):
            for j in range(3, n + 3):
                near = u[i, j - 1] + u[i, j + 1] + u[i - 1, j] + u[i + 1, j]
                far = u[i, j - 2] + u[i, j + 2] + u[i - 2, j] + u[i + 2, j]
                farthest = u[i, j - 3] + u[i, j + 3] + u[i - 3, j] + u[i + 3, j]
                out[i - 3, j - 3] = w * (270 * near - 27 * far + 2 * farthest - 980 * u[i, j])

    return laplace  # type: ignore[no-any-return]


@cache
def _compiled(spacing: float, beta: float, gamma: float, d: float, dt: float) -> Any:
    grid = _grid(spacing)
    equations = pde.PDE(
        {
            "s": f"-{beta} * s * i",
            "i": f"{d} * sixth_order_laplace(i) + ({beta} * s - {gamma}) * i",
            "r": f"{gamma} * i",
        }
    )
    solver = pde.solvers.RungeKuttaSolver(equations, backend="numba", adaptive=False)
    return solver.make_stepper(pde.FieldCollection([pde.ScalarField(grid) for _ in "sir"]), dt)


@cache
def _grid(spacing: float) -> Any:
    return pde.CartesianGrid([(-100, 100)] * 2, round(200 / spacing))


def solve(v: Variant, spacing: float) -> float:
    grid = _grid(spacing)
    x = grid.axes_coords[0]
    seed = v["seed"] * np.exp(-(x[:, None] ** 2) - (x - v["centre"]) ** 2)
    state: Any = pde.FieldCollection([pde.ScalarField(grid, start) for start in (1, seed, 0)])
    dt = v["until"] / stable_steps(v, grid.discretization[0])
    _compiled(spacing, v["beta"], v["gamma"], v["d"], dt)(state, 0.0, float(v["until"]))
    return 40000 - float(state[0].integral)


def measure() -> Timing:
    # Each variant is compiled anew, which takes far longer than solving it.
    solve(VARIANTS["plane"][0], SPACING)
    return race(
        "plane", lambda v: solve(v, SPACING), f"spacing {SPACING}, RK4 at its stability limit"
    )
