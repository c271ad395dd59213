"""A fast road by an implicit solve_ivp with its sparse Jacobian; sixth order in x and y."""

import numpy as np
from scipy import sparse
from scipy.interpolate import make_interp_spline
from scipy.ndimage import correlate1d

from peers.problems import Variant
from peers.stepping import SIXTH_ORDER, Stepper, centres
from peers.timing import Array, Timing, race

SPACING_X = 1.25
SPACING_Y = 0.4
STEPPER = Stepper("BDF", 1e-3, 1e-8)
ROAD_DIFFUSIVITY = 1000
DEPTH = 20
FITTED = 7
REACH = 3


def _across(count: int, h: float, nu: float, mu: float) -> tuple[Array, Array]:
    """Second derivatives on nodes from the road up, and what a unit of T adds to them."""
    matrix = correlate1d(np.eye(count), SIXTH_ORDER / h**2, axis=0, mode="mirror")
    # Beside the road: the polynomial through seven nodes that has the slope nu I - mu T there.
    powers = np.arange(FITTED + 1)
    conditions = np.vstack([np.arange(FITTED)[:, None] ** powers, powers == 1])
    bends = powers * (powers - 1) * np.arange(REACH)[:, None] ** np.maximum(powers - 2, 0) / h**2
    weights = bends @ np.linalg.inv(conditions)
    matrix[:REACH] = 0
    matrix[:REACH, :FITTED] = weights[:, :FITTED]
    matrix[:REACH, 0] += nu * h * weights[:, FITTED]
    from_road = np.zeros((count, 1))
    from_road[:REACH, 0] = -mu * h * weights[:, FITTED]
    return sparse.csr_array(matrix), sparse.csr_array(from_road)


def solve(v: Variant, spacing_x: float, spacing_y: float, stepper: Stepper) -> float:
    beta, nu, mu = v["beta"], v["nu"], v["mu"]
    x, hx = centres(-400, 400, spacing_x)
    y = np.linspace(0, DEPTH, round(DEPTH / spacing_y) + 1)
    cells = x.size * y.size
    along = sparse.csr_array(correlate1d(np.eye(x.size), SIXTH_ORDER / hx**2, axis=0))
    across, from_road = _across(y.size, y[1], nu, mu)
    each_x = sparse.eye_array(x.size)
    in_field = sparse.kron(across, each_x) + sparse.kron(sparse.eye_array(y.size), along)
    linear = sparse.block_array(
        [
            [sparse.csr_array((cells, cells)), None, None],
            [None, in_field - sparse.eye_array(cells), sparse.kron(from_road, each_x)],
            [None, nu * sparse.eye_array(x.size, cells), ROAD_DIFFUSIVITY * along - mu * each_x],
        ],
        format="csr",
    )
    linear.eliminate_zeros()
    s, i = slice(0, cells), slice(cells, 2 * cells)

    def slope(_: float, state: Array) -> Array:
        change = linear @ state
        infections = beta * state[s] * state[i]
        change[s] -= infections
        change[i] += infections
        return change

    def jacobian(_: float, state: Array) -> Array:
        by_s, by_i = sparse.diags_array(beta * state[i]), sparse.diags_array(beta * state[s])
        flows = sparse.block_array([[-by_s, -by_i], [by_s, by_i]], format="csr")
        flows.resize(linear.shape)
        return (linear + flows).tocsc()

    infected = 0.5 * np.exp(-(y[:, None] ** 2) - (x - v["centre"]) ** 2)
    start = np.concatenate([np.ones(cells), infected.ravel(), np.zeros(x.size)])
    spared = stepper.last(slope, start, v["until"], jac=jacobian)[s].reshape(infected.shape)
    return float(make_interp_spline(y, (1 - spared).sum(axis=1) * hx, k=5).integrate(0, DEPTH))


def measure() -> Timing:
    return race(
        "road",
        lambda v: solve(v, SPACING_X, SPACING_Y, STEPPER),
        f"spacing {SPACING_X} by {SPACING_Y}, {STEPPER}",
    )
