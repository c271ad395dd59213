"""Grids and time steps that the SciPy contenders share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from peers.problems import Variant
from peers.timing import Array

SIXTH_ORDER = np.array([2, -27, 270, -490, 270, -27, 2]) / 180


def centres(low: float, high: float, spacing: float) -> tuple[Array, float]:
    """The cells' centres, and the spacing that fits the interval."""
    count = round((high - low) / spacing)
    step = (high - low) / count
    return low + (np.arange(count) + 0.5) * step, step


def stable_steps(v: Variant, h: float) -> int:
    """In a plane. Runge-Kutta is stable while its step times the fastest decay is below 2.785."""
    fastest = 2 * v["d"] * float(np.abs(SIXTH_ORDER).sum()) / h**2 + v["gamma"]
    return math.ceil(v["until"] * fastest / 2.75)


@dataclass(frozen=True)
class Stepper:
    method: str
    rtol: float
    atol: float

    def last(
        self, slope: Callable[[float, Array], Array], start: Array, until: float, **more: Any
    ) -> Array:
        """Keeps only the last state."""
        return self.frames(slope, start, [until], **more)[..., -1]

    def frames(
        self, slope: Callable[[float, Array], Array], start: Array, times: Array, **more: Any
    ) -> Array:
        """Keeps the states at some times, along a last axis."""
        solution = solve_ivp(
            slope,
            (0, times[-1]),
            start.ravel(),
            method=self.method,
            t_eval=times,
            rtol=self.rtol,
            atol=self.atol,
            **more,
        )
        if not solution.success:
            raise ArithmeticError(solution.message)
        return solution.y.reshape(*start.shape, -1)

    def __str__(self) -> str:
        return f"{self.method}, rtol {self.rtol:g}, atol {self.atol:g}"
