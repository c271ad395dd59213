"""Nanoseconds for one exact event of SIR among ten million, by rebop's direct method."""

import rebop

from peers.timing import Timing, fastest

PEOPLE = 10**7
CASES = 100
FINAL_SIZE = 0.796812


def measure() -> Timing:
    model = rebop.Gillespie()
    model.add_reaction(2 / PEOPLE, ["S", "I"], ["I", "I"])
    model.add_reaction(1, ["I"], ["R"])
    start = {"S": PEOPLE, "I": CASES, "R": 0}
    whole = fastest(lambda: [model.run(start, tmax=80, nb_steps=160, rng=1)["R"].values[-1]], "")
    recovered = whole.values[0]
    if abs(recovered / PEOPLE / FINAL_SIZE - 1) > 2e-3:
        raise ArithmeticError(f"The final size is wrong: {recovered}")
    return Timing(1e9 * whole.amount / (2 * recovered - CASES), [], "")
