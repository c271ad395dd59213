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
PEOPLE = 1000 - 40 * AGE
# A column for each age that is infected.
CONTACTS = (0.2 + 3 / (1 + np.abs(AGE[:, None] - AGE))) * (1 - AGE[:, None] / 25)
ILL = 0.3 + 0.03 * AGE
ADMITTED = 0.002 * (1 + AGE)
STEPPER = Stepper("RK45", 1e-2, 1e-3)


def equations(v: Variant, places: int = PLACES) -> tuple[Callable[[Array], Array], Array]:
    """The right side and the start, as in AgeModel.java, by state, place and age."""
    origins, destinations = edges(places)
    rates = np.full(origins.size, 0.1 * v["travel"])
    arrivals = sparse.csr_array((rates, (destinations, origins)), shape=(places, places))
    travel = arrivals - sparse.diags_array(np.bincount(origins, rates, places), format="csr")
    everyone = sparse.block_diag([travel] * 5, format="csr")
    contacts = v["beta"] * CONTACTS
    start = np.zeros((7, places, AGE.size))
    start[0] = PEOPLE
    start[1, 0, 5] = v["seed"]

    def slope(state: Array) -> Array:
        s, e, a, i, _r, h, _d = state
        new = s * ((i + 0.5 * a) / state[:6].sum(axis=0) @ contacts)
        change = np.empty_like(state)
        change[0] = -new
        change[1] = new - e / 3
        change[2] = (1 - ILL) / 3 * e - 0.2 * a
        change[3] = ILL / 3 * e - (0.2 + ADMITTED) * i
        change[4] = 0.2 * (a + i) + 0.1 * h
        change[5] = ADMITTED * i - (0.1 + ADMITTED) * h
        change[6] = ADMITTED * h
        change[:5] += (everyone @ state[:5].reshape(-1, AGE.size)).reshape(5, places, -1)
        return change

    return slope, start


def solve(v: Variant, stepper: Stepper) -> float:
    slope, start = equations(v)
    last = stepper.last(lambda _, flat: slope(flat.reshape(start.shape)).ravel(), start, v["until"])
    return float(last[6].sum())


def measure() -> Timing:
    return race("ages", lambda v: solve(v, STEPPER), str(STEPPER))
