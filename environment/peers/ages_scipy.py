"""Sixteen ages by seven states on a random network, by solve_ivp over whole arrays."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from peers.network_scipy import edges
from peers.problems import Variant
from peers.stepping import Stepper
from peers.timing import Array, Timing, race

PLACES = 400
AGE = np.arange(16)
STEPPER = Stepper("RK45", 1e-2, 1e-3)


def equations(v: Variant) -> tuple[Callable[[Array], Array], Array]:
    """The right side and the start, as in AgeModel.java, by state, place and age."""
    origins, destinations = edges(PLACES)
    rates = np.full(origins.size, 0.1 * v["travel"])
    arrivals = sparse.csr_array((rates, (destinations, origins)), shape=(PLACES, PLACES))
    travel = arrivals - sparse.diags_array(np.bincount(origins, rates, PLACES), format="csr")
    everyone = sparse.block_diag([travel] * 5, format="csr")
    contacts = v["beta"] * (0.2 + 3 / (1 + np.abs(AGE[:, None] - AGE))) * (1 - AGE[:, None] / 25)
    ill, admitted = 0.3 + 0.03 * AGE, 0.002 * (1 + AGE)
    start = np.zeros((7, PLACES, AGE.size))
    start[0] = 1000 - 40 * AGE
    start[1, 0, 5] = v["seed"]

    def slope(state: Array) -> Array:
        s, e, a, i, _r, h, _d = state
        new = s * ((i + 0.5 * a) / state[:6].sum(axis=0) @ contacts)
        change = np.empty_like(state)
        change[0] = -new
        change[1] = new - e / 3
        change[2] = (1 - ill) / 3 * e - 0.2 * a
        change[3] = ill / 3 * e - (0.2 + admitted) * i
        change[4] = 0.2 * (a + i) + 0.1 * h
        change[5] = admitted * i - (0.1 + admitted) * h
        change[6] = admitted * h
        change[:5] += (everyone @ state[:5].reshape(-1, AGE.size)).reshape(5, PLACES, -1)
        return change

    return slope, start


def solve(v: Variant, stepper: Stepper) -> float:
    slope, start = equations(v)
    last = stepper.last(lambda _, flat: slope(flat.reshape(start.shape)).ravel(), start, v["until"])
    return float(last[6].sum())


def measure() -> Timing:
    return race("ages", lambda v: solve(v, STEPPER), str(STEPPER))
