"""The plane epidemic by a parallel Numba loop: sixth order, fused with classical Runge-Kutta."""

import math

import numpy as np
from numba import njit, prange

from peers.problems import Variant
from peers.stepping import SIXTH_ORDER, centres
from peers.timing import Array, Timing, race

# 169 cells a side, as in Races.java.
SPACING = 1.183
MARGIN = 3
# The stencil's factor, beta and gamma.
Rates = tuple[float, float, float]


@njit(fastmath=True, inline="always")
def _slopes(s: Array, i: Array, row: int, at: int, rates: Rates) -> tuple[float, float, float]:
    w, beta, gamma = rates
    here = i[row, at]
    near = i[row, at - 1] + i[row, at + 1] + i[row - 1, at] + i[row + 1, at]
    far = i[row, at - 2] + i[row, at + 2] + i[row - 2, at] + i[row + 2, at]
    farthest = i[row, at - 3] + i[row, at + 3] + i[row - 3, at] + i[row + 3, at]
    spread = w * (270 * near - 27 * far + 2 * farthest - 980 * here)
    infections, recoveries = beta * s[row, at] * here, gamma * here
    return -infections, spread + infections - recoveries, recoveries


@njit(parallel=True, fastmath=True)
def _stage(base: Array, y: Array, out: Array, dt: float, rates: Rates) -> None:
    n = y.shape[1] - 2 * MARGIN
    s, i = y[0], y[1]
    s0, i0, r0 = base[0], base[1], base[2]
    s1, i1, r1 = out[0], out[1], out[2]
    for line in prange(n):
        row = np.int64(line) + MARGIN
        for column in range(n):
            at = column + MARGIN
            ds, di, dr = _slopes(s, i, row, at, rates)
            s1[row, at] = s0[row, at] + dt * ds
            i1[row, at] = i0[row, at] + dt * di
            r1[row, at] = r0[row, at] + dt * dr


@njit(parallel=True, fastmath=True)
def _finish(base: Array, a: Array, b: Array, c: Array, dt: float, rates: Rates) -> None:
    """Completes the step in place, from the three stages."""
    n = c.shape[1] - 2 * MARGIN
    s, i = c[0], c[1]
    for line in prange(n):
        row = np.int64(line) + MARGIN
        for k in range(3):
            old, first, second, third = base[k, row], a[k, row], b[k, row], c[k, row]
            for at in range(old.size):
                old[at] = (first[at] + 2 * second[at] + third[at] - old[at]) * (1 / 3)
        s0, i0, r0 = base[0, row], base[1, row], base[2, row]
        for column in range(n):
            at = column + MARGIN
            ds, di, dr = _slopes(s, i, row, at, rates)
            s0[at] += dt / 6 * ds
            infected = i0[at] + dt / 6 * di
            # Subnormal numbers in the tail would slow the loop.
            i0[at] = infected if abs(infected) > 1e-140 else 0.0
            r0[at] += dt / 6 * dr


@njit
def _mirrored(state: Array) -> Array:
    i = state[1]
    last = i.shape[0] - 1
    for k in range(MARGIN):
        for j in range(last + 1):
            i[k, j] = i[2 * MARGIN - 1 - k, j]
            i[last - k, j] = i[last - 2 * MARGIN + 1 + k, j]
            i[j, k] = i[j, 2 * MARGIN - 1 - k]
            i[j, last - k] = i[j, last - 2 * MARGIN + 1 + k]
    return state


def solve(v: Variant, spacing: float) -> float:
    x, h = centres(-100, 100, spacing)
    base = np.zeros((3, x.size + 2 * MARGIN, x.size + 2 * MARGIN))
    inside = slice(MARGIN, -MARGIN)
    base[0] = 1
    base[1, inside, inside] = v["seed"] * np.exp(-(x[:, None] ** 2) - (x - v["centre"]) ** 2)
    a, b, c = base.copy(), base.copy(), base.copy()
    # Runge-Kutta is stable while its step times the fastest decay is below 2.785.
    decay = 2 * v["d"] * float(np.abs(SIXTH_ORDER).sum()) / h**2 + v["gamma"]
    steps = math.ceil(v["until"] * decay / 2.75)
    dt, rates = v["until"] / steps, (v["d"] / (180 * h**2), float(v["beta"]), float(v["gamma"]))
    for _ in range(steps):
        _stage(base, _mirrored(base), a, dt / 2, rates)
        _stage(base, _mirrored(a), b, dt / 2, rates)
        _stage(base, _mirrored(b), c, dt, rates)
        _finish(base, a, b, _mirrored(c), dt, rates)
    return float((1 - base[0, inside, inside]).sum() * h * h)


def measure() -> Timing:
    return race(
        "plane", lambda v: solve(v, SPACING), f"spacing {SPACING}, RK4 at its stability limit"
    )
