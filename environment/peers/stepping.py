"""Grids and time steps that the SciPy contenders share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from peers.timing import Array

SIXTH_ORDER = np.array([2, -27, 270, -490, 270, -27, 2]) / 180


def centres(low: float, high: float, spacing: float) -> tuple[Array, float]:
    """The cells' centres, and the spacing that fits the interval."""
    count = round((high - low) / spacing)
    step = (high - low) / count
    return low + (np.arange(count) + 0.5) * step, step


@dataclass(frozen=True)
class Stepper:
    method: str
    rtol: float
    atol: float

    def last(
        self, slope: Callable[[float, Array], Array], start: Array, until: float, **more: Any
    ) -> Array:
        """Keeps only the last state."""
        solution = solve_ivp(
            slope,
            (0, until),
            start.ravel(),
            method=self.method,
            t_eval=[until],
            rtol=self.rtol,
            atol=self.atol,
            **more,
        )
        if not solution.success:
            raise ArithmeticError(solution.message)
        return solution.y.reshape(start.shape)

    def __str__(self) -> str:
        return f"{self.method}, rtol {self.rtol:g}, atol {self.atol:g}"
