"""MEmilio's nearest model to the sixteen ages: its SECIR in each place, joined by commuting.

Its models are compiled in, and its travellers come home, so the answer is not ours.
"""

import time
from typing import Any

import memilio.simulation as mio
import numpy as np
from memilio.simulation import osecir

from peers.ages_scipy import ADMITTED, AGE, CONTACTS, ILL, PEOPLE, PLACES
from peers.network_scipy import edges
from peers.problems import VARIANTS, Variant
from peers.timing import Timing

State = osecir.InfectionState
STATES = len(State.__members__)
STAYING = [int(state) for state in (State.InfectedSevere, State.InfectedCritical, State.Dead)]
# The exchanges limit its steps; its own tolerances take longer, and move the deaths by 1e-7.
TOLERANCE = 1e-2
# Commuters leave at one exchange and come home at the next.
HALF_A_DAY = 0.5


def _place(v: Variant) -> Any:
    model = osecir.Model(AGE.size)
    given = model.parameters
    given.ContactPatterns.cont_freq_mat[0].baseline = CONTACTS.T
    for age in AGE:
        group, admitted = mio.AgeGroup(age), ADMITTED[age]
        model.populations[group, State.Susceptible] = PEOPLE[age]
        given.TransmissionProbabilityOnContact[group] = v["beta"]
        given.RelativeTransmissionNoSymptoms[group] = 0.5
        given.RiskOfInfectionFromSymptomatic[group] = 1
        given.MaxRiskOfInfectionFromSymptomatic[group] = 1
        given.TimeExposed[group] = 3
        given.TimeInfectedNoSymptoms[group] = 5
        given.RecoveredPerInfectedNoSymptoms[group] = 1 - ILL[age]
        given.TimeInfectedSymptoms[group] = 1 / (0.2 + admitted)
        given.SeverePerInfectedSymptoms[group] = admitted / (0.2 + admitted)
        given.TimeInfectedSevere[group] = 1 / (0.1 + admitted)
        given.DeathsPerSevere[group] = admitted / (0.1 + admitted)
    return model


def _graph(v: Variant) -> Any:
    graph, model = osecir.MobilityGraph(), _place(v)
    for place in range(PLACES):
        model.populations[mio.AgeGroup(5), State.Exposed] = v["seed"] * (place == 0)
        graph.add_node(place, model)
        graph.get_node(place).property.integrator = mio.RKIntegratorCore(TOLERANCE, TOLERANCE)
    shares = np.full((AGE.size, STATES), 0.1 * v["travel"])
    shares[:, STAYING] = 0
    # It keeps one edge for a pair of places.
    pairs, counts = np.unique(np.column_stack(edges(PLACES)), axis=0, return_counts=True)
    for (origin, destination), count in zip(pairs, counts, strict=True):
        if origin != destination:
            graph.add_edge(origin, destination, count * shares.ravel())
    return graph


def measure() -> Timing:
    """One run is long enough. As with epifront, building the network is not timed."""
    v = VARIANTS["ages"][0]
    run = osecir.MobilitySimulation(_graph(v), 0, HALF_A_DAY)
    start = time.perf_counter()
    run.advance(v["until"])
    seconds = time.perf_counter() - start
    states = (run.graph.get_node(p).property.result.get_last_value() for p in range(PLACES))
    deaths = float(sum(state[int(State.Dead) :: STATES].sum() for state in states))
    if not deaths > v["seed"]:
        raise ArithmeticError(f"There was no epidemic: {deaths} died.")
    return Timing(seconds, [deaths], f"tolerance {TOLERANCE:g}")
