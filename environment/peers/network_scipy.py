"""SIR on a random network, by solve_ivp over a sparse matrix."""

from functools import cache

import numpy as np
from scipy import sparse

from peers.problems import Variant
from peers.stepping import Stepper
from peers.timing import Array, Timing, race

PLACES = 100_000
STEPPER = Stepper("DOP853", 3e-3, 1e-8)


def edges(places: int) -> tuple[Array, Array]:
    """Ten from each place, to places chosen by SplitMix64 as in Workloads.java."""
    z = np.arange(1, 10 * places + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    z ^= z >> np.uint64(31)
    origins = np.arange(z.size, dtype=np.int32) // 10
    return origins, (z % np.uint64(places)).astype(np.int32)


@cache
def linear_part(travel: float) -> Array:
    """Kept between the repeats, because epifront too sorts a network's edges only once."""
    origins, destinations = edges(PLACES)
    rates = np.full(origins.size, 0.1 * travel)
    arrivals = sparse.csr_array((rates, (destinations, origins)), shape=(PLACES, PLACES))
    return arrivals - sparse.diags_array(np.bincount(origins, rates, PLACES) + 1, format="csr")


def solve(v: Variant, stepper: Stepper) -> float:
    linear = linear_part(v["travel"])
    start = np.zeros((3, PLACES))
    start[0] = 1
    start[1, 0] = v["seed"]

    def slope(_: float, flat: Array) -> Array:
        s, i, _r = flat.reshape(start.shape)
        change = np.empty_like(start)
        np.multiply(s, i, out=change[0])
        change[0] *= -v["beta"]
        np.subtract(linear @ i, change[0], out=change[1])
        change[2] = i
        return change.ravel()

    return float((1 - stepper.last(slope, start, v["until"])[0]).sum())


def measure() -> Timing:
    return race("network", lambda v: solve(v, STEPPER), str(STEPPER))
