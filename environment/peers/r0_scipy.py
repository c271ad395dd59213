"""R0 of a heterogeneous plane, by shift-invert Lanczos iteration."""

import numpy as np
from scipy import sparse
from scipy.ndimage import correlate1d
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from peers.problems import Variant
from peers.stepping import centres
from peers.timing import Timing, race

CELLS = 512
TOLERANCE = 0.1


def solve(v: Variant, cells: int, tolerance: float) -> float:
    x, h = centres(0, 16, 16 / cells)
    y = x[:, None]
    beta = 2 + np.sin(x) * np.cos(0.7 * y) + v["slope"] * x
    gamma = 1 + 0.5 * np.cos(x + 0.5 * y)
    second = sparse.csr_array(correlate1d(np.eye(cells), np.array([1, -2, 1]) / h**2, axis=0))
    transitions = (
        sparse.diags_array(gamma.ravel()) - v["d"] * sparse.kronsum(second, second)
    ).tocsc()
    # An ordering for symmetric matrices, without pivoting; eigsh would take the general one.
    factors = splu(transitions, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    lowest = eigsh(
        transitions,
        k=1,
        M=sparse.diags_array(beta.ravel()),
        sigma=0,
        OPinv=LinearOperator(transitions.shape, factors.solve, dtype=float),
        v0=np.ones(cells**2),
        ncv=8,
        tol=tolerance,
        return_eigenvectors=False,
    )
    return float(1 / lowest[0])


def measure() -> Timing:
    return race(
        "r0", lambda v: solve(v, CELLS, TOLERANCE), f"five points, SuperLU, tol {TOLERANCE:g}"
    )
