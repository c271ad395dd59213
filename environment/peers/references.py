"""The answers in problems.json, by methods that no contender uses.

`python -m peers.references` prints each at two resolutions, beside the one on file.
"""

import sys
from collections.abc import Callable

import numpy as np
from scipy import fft, linalg, sparse, special

from peers.ages_scipy import equations
from peers.network_scipy import PLACES, edges
from peers.problems import VARIANTS, Variant
from peers.stepping import centres
from peers.timing import Array


def _march(slope: Callable[[Array], Array], state: Array, until: float, step: float) -> Array:
    """Kutta's 3/8 rule, with fixed steps."""
    count = int(np.ceil(until / step))
    dt = until / count
    for _ in range(count):
        a = slope(state)
        b = slope(state + dt / 3 * a)
        c = slope(state + dt * (b - a / 3))
        state = state + dt / 8 * (a + 3 * (b + c) + slope(state + dt * (a - b + c)))
    return state


def _sir(beta: float, gamma: float, movement: Array) -> Callable[[Array], Array]:
    def slope(state: Array) -> Array:
        s, i = state
        return np.array([-beta * s * i, (beta * s - gamma) * i + movement @ i])

    return slope


def _extrapolated(second_order: Callable[[float], float], h: float) -> float:
    return (4 * second_order(h / 2) - second_order(h)) / 3


def _outwards(v: Variant, dimensions: int, h: float) -> float:
    """Finite volumes in the distance from the seed, since no front nears an edge."""
    r, h = centres(0, 130, h)
    faces = np.arange(r.size + 1) * h
    volumes = np.diff(np.pi * faces**2 if dimensions == 2 else 2 * faces)
    areas = 2 * (np.pi * faces[1:-1]) ** (dimensions - 1)
    steps = sparse.eye_array(r.size - 1, r.size, k=1) - sparse.eye_array(r.size - 1, r.size)
    flows = steps.T @ sparse.diags_array(v["d"] * areas / h) @ steps
    movement = (sparse.diags_array(-1 / volumes) @ flows).tocsr()
    start = np.array([np.ones_like(r), v["seed"] * np.exp(-(r**2))])
    spared = _march(_sir(v["beta"], v["gamma"], movement), start, v["until"], h * h / 2)[0]
    return float((1 - spared) @ volumes)


def plane(v: Variant, fineness: int) -> float:
    return _extrapolated(lambda h: _outwards(v, 2, h), 0.2 / fineness)


def lines(v: Variant, fineness: int) -> float:
    tour = v | {"gamma": 1, "d": 1, "seed": 0.1, "until": 40}
    return _extrapolated(lambda h: _outwards(tour, 1, h), 0.2 / fineness)


def _lobatto(count: int, depth: float) -> tuple[Array, Array, Array]:
    """Gauss-Lobatto nodes, their weights, and the matrix that differentiates on them."""
    z = np.concatenate([[-1], special.roots_jacobi(count - 2, 1, 1)[0], [1]])
    legendre = special.eval_legendre(count - 1, z)
    derivative = legendre[:, None] / legendre / (z[:, None] - z + np.eye(count))
    derivative -= np.diag(derivative.sum(axis=1))
    weights = depth / (count * (count - 1) * legendre**2)
    return depth / 2 * (z + 1), weights, 2 / depth * derivative


def road(v: Variant, fineness: int) -> float:
    """Cosines along the road, one spectral element across it, and Strang's splitting."""
    x, hx = centres(-400, 400, 0.8 / fineness)
    y, weights, derivative = _lobatto(32 * fineness, 20)
    # The last unknown is the road's.
    across = np.pad(-derivative.T * weights @ derivative, (0, 1))
    across[np.ix_([0, -1], [0, -1])] += np.outer([-1, 1], [v["nu"], -v["mu"]])
    across /= np.append(weights, 1)[:, None]
    along = np.diag(np.append(np.ones_like(y), 1000))
    generators = across - (np.arange(x.size)[:, None, None] * np.pi / 800) ** 2 * along
    react = _sir(v["beta"], 1, sparse.csr_array((x.size, x.size)))

    def split(dt: float) -> float:
        moves = linalg.expm(dt * generators)
        seed = 0.5 * np.exp(-((x[:, None] - v["centre"]) ** 2) - y**2)
        field, riders = np.array([np.ones_like(seed), seed]), np.zeros(x.size)
        for _ in range(round(v["until"] / dt)):
            field = _march(react, field, dt / 2, dt)
            modes = fft.dct(np.column_stack([field[1], riders]), axis=0)
            moved = fft.idct((moves @ modes[..., None])[..., 0], axis=0)
            field[1], riders = moved[:, :-1], moved[:, -1]
            field = _march(react, field, dt / 2, dt)
        return float((1 - field[0]).sum(axis=0) @ weights * hx)

    return _extrapolated(split, 0.1 / fineness)


def jumps(v: Variant, fineness: int) -> float:
    """The integral as a sparse matrix, out to ten standard deviations."""
    x, h = centres(-400, 400, 0.6 / fineness)
    offsets = np.arange(-round(10 / h), round(10 / h) + 1)
    density = h * np.exp(-0.5 * (offsets * h) ** 2) / np.sqrt(2 * np.pi)
    arrivals = sparse.diags_array(density, offsets=offsets, shape=(x.size, x.size), format="csr")
    movement = arrivals - sparse.diags_array(arrivals.sum(axis=0))

    def slope(state: Array) -> Array:
        s, i, r = state
        new = v["beta"] * s * i / (1 + v["alpha"] * i)
        return (movement @ state.T).T + np.array([0.2 * (1 - s) - new, new - i, 0.8 * i - 0.2 * r])

    start = np.array([np.ones_like(x), v["seed"] * np.exp(-((x - v["centre"]) ** 2)), 0 * x])
    return float(_march(slope, start, v["until"], 0.05 / fineness)[2].sum() * h)


def network(v: Variant, fineness: int) -> float:
    origins, destinations = edges(PLACES)
    rates = np.full(origins.size, 0.1 * v["travel"])
    arrivals = sparse.csr_array((rates, (destinations, origins)), shape=(PLACES, PLACES))
    movement = arrivals - sparse.diags_array(arrivals.sum(axis=0))
    start = np.array([np.ones(PLACES), v["seed"] * (np.arange(PLACES) == 0)])
    return float(
        (1 - _march(_sir(v["beta"], 1, movement), start, v["until"], 0.1 / fineness)[0]).sum()
    )


def ages(v: Variant, fineness: int) -> float:
    return float(_march(*equations(v), v["until"], 0.25 / fineness)[6].sum())


def national(v: Variant, fineness: int) -> float:
    return float(_march(*equations(v, 10_000), v["until"], 0.5 / fineness)[6].sum())


def r0(v: Variant, fineness: int) -> float:
    """Galerkin's method in cosines."""
    waves = np.arange(28 * fineness) * np.pi / 16
    x, weights, _ = _lobatto(80 * fineness, 16)
    y = x[:, None]
    cosines = np.cos(y * waves) * np.sqrt(np.where(waves > 0, 2, 1) / 16)
    pairs = np.einsum("p,pa,pb->pab", weights, cosines, cosines)

    def matrix(field: Array) -> Array:
        products = np.einsum("pab,pq,qcd->acbd", pairs, field, pairs, optimize=True)
        return products.reshape(waves.size**2, -1)

    infections = matrix(2 + np.sin(x) * np.cos(0.7 * y) + v["slope"] * x)
    diffusion = np.diag(v["d"] * (waves[:, None] ** 2 + waves**2).ravel())
    transitions = matrix(1 + 0.5 * np.cos(x + 0.5 * y)) + diffusion
    return float(linalg.eigvalsh(infections, transitions)[-1])


if __name__ == "__main__":
    for solver in (plane, road, jumps, network, ages, lines, r0, national):
        if solver.__name__ in (sys.argv[1:] or VARIANTS):
            for variant in VARIANTS[solver.__name__]:
                answers = (solver(variant, 1), solver(variant, 2), variant["answer"])
                print(solver.__name__, *(f"{answer:.8g}" for answer in answers), flush=True)
