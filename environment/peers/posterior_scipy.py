"""8,000 draws for the boarding school, by the moves of epifront's sampler over solve_ivp.

It uses every core, the same tolerance, the shortest warm-up that suffices, and no thinning.
"""

from dataclasses import dataclass
from multiprocessing import Pool

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import minimize

from peers.timing import Array, Timing, fastest

IN_BED = np.array([3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4])
DAYS = np.arange(1.0, 15)
LOW, HIGH = np.log([0.1, 0.05]), np.log([5, 2])
CHAINS = 8
ROUNDS = (20, 40, 1000)
FREEDOM = 5
WIDER, SHARE_OF_WIDER = 4, 0.15
MEAN_GAMMA = 0.4763607


def log_density(point: Array) -> float:
    if np.any(point <= LOW) or np.any(point >= HIGH):
        return float("-inf")
    beta, gamma = np.exp(point).tolist()

    def slope(_: float, state: Array) -> tuple[float, float]:
        healthy, ill = state.tolist()
        cases = beta * healthy * ill / 763
        return -cases, cases - gamma * ill

    # LSODA is the quickest of solve_ivp's methods here.
    run = solve_ivp(slope, (0, 14), (762.0, 1.0), "LSODA", DAYS, rtol=1e-6, atol=1e-6)
    mean = np.maximum(run.y[1], 1e-12)
    return float(IN_BED @ np.log(mean) - mean.sum() + point.sum())


@dataclass(frozen=True)
class Proposals:
    centre: Array
    root: Array
    earlier: Array

    def fresh(self, random: np.random.Generator) -> Array:
        reach = WIDER if random.random() < SHARE_OF_WIDER else 1
        stretch = reach * np.sqrt(FREEDOM / random.chisquare(FREEDOM))
        return self.centre + stretch * self.root @ random.normal(size=2)

    def log_density_of_fresh(self, point: Array) -> float:
        normal = np.linalg.solve(self.root, point - self.centre)
        usual, wide = (
            (1 + normal @ normal / FREEDOM / reach**2) ** (-(FREEDOM + 2) / 2) / reach**2
            for reach in (1, WIDER)
        )
        return float(np.log((1 - SHARE_OF_WIDER) * usual + SHARE_OF_WIDER * wide))

    def near(self, point: Array, random: np.random.Generator) -> Array:
        length = 2.38 / np.sqrt(2) * 30 ** -(random.random() ** 3)
        step = self.root @ random.normal(size=2)
        if len(self.earlier) == 0 or random.random() < 0.5:
            return point + length * step
        first, second = self.earlier[random.integers(len(self.earlier), size=2)]
        weight = 1 if random.random() < 0.1 else length / np.sqrt(2)
        return point + 1e-4 * step + weight * (first - second)


def chain(proposals: Proposals, point: Array, count: int, index: int) -> Array:
    random = np.random.default_rng([count, index])
    height = log_density(point)
    draws = []
    for move in range(2 * count):
        proposed = proposals.near(point, random) if move % 2 else proposals.fresh(random)
        back, forth = (
            0 if move % 2 else proposals.log_density_of_fresh(p) for p in (point, proposed)
        )
        there = log_density(proposed)
        if height - there - back + forth < random.exponential():
            point, height = proposed, there
        draws.append(point)
    return np.array(draws[1::2])


def sample() -> list[float]:
    best = minimize(lambda point: -log_density(point), np.log([1.7, 0.5]), jac="3-point")
    proposals = Proposals(best.x, np.linalg.cholesky(best.hess_inv), np.empty((0, 2)))
    points = [best.x] * CHAINS
    with Pool() as pool:
        for count in ROUNDS:
            chains = pool.starmap(chain, [(proposals, p, count, k) for k, p in enumerate(points)])
            points, draws = [own[-1] for own in chains], np.concatenate(chains)
            proposals = Proposals(draws.mean(axis=0), np.linalg.cholesky(np.cov(draws.T)), draws)
    return [np.exp(draws[:, 1]).mean()]


def measure() -> Timing:
    timing = fastest(sample, "")
    if abs(timing.values[0] / MEAN_GAMMA - 1) > 3e-3:
        raise ArithmeticError(f"The posterior mean is wrong: {timing.values[0]}")
    return timing
