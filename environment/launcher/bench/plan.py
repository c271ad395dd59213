"""What is measured, and the targets."""

from dataclasses import dataclass

from peers.problems import VARIANTS

ACCURACY = 1e-3


@dataclass(frozen=True)
class Race:
    """Our measurement beside a peer's. The target is the least that their time over ours may be."""

    name: str
    label: str
    ours: str
    peer: str
    theirs: str
    target: float | None
    unit: str = "s"
    same_model: bool = True


@dataclass(frozen=True)
class Limit:
    """A measurement and the most, or the least, that it should be."""

    key: str
    label: str
    unit: str
    target: float | None
    at_least: bool = False


RACES = (
    Race("plane", "Epidemic in a plane", "plane", "SciPy", "plane_scipy", 10),
    Race("plane", "The same, on the peer's own grid", "plane-grid", "Numba", "plane_numba", 1.2),
    Race("jumps", "Gaussian jumps", "jumps", "SciPy", "jumps_scipy", 2),
    Race("network", "Network, 10⁶ edges", "network", "SciPy", "network_scipy", 2),
    Race("r0", "R0 on 512² cells", "r0", "SciPy", "r0_scipy", 4),
    Race("road", "Road with D = 1000", "road", "SciPy", "road_scipy", 10),
    Race("lines", "1,000 runs on a line", "lines", "SciPy", "lines_scipy", 10),
    Race("ages", "16 ages by 7 states on 400 places", "ages", "SciPy", "ages_scipy", 10),
    Race("ages", "The same, typed out", "ages-typed", "SciPy", "ages_scipy", 3),
    Race(
        "ages",
        "The 16 ages beside another model, with 10 states and commuting; no answer compared",
        "ages",
        "MEmilio",
        "ages_memilio",
        None,
        same_model=False,
    ),
    Race("events", "An exact random event, one core", "events", "rebop", "events_rebop", 1.2, "ns"),
    Race("stage", "One stage, per cell of 128²", "stage-128", "C", "c-128", 0.8, "ns"),
    Race("stage", "One stage, per cell of 2048²", "stage-2048", "C", "c-2048", 0.8, "ns"),
)
# The problem of each contender whose answers are known. Those of events check their own.
CHECKED = {
    key: race.name
    for race in RACES
    if race.name in VARIANTS and race.same_model
    for key in (race.ours, race.theirs)
}

GROWTH_SIDES = (316, 1000, 3162, 4096)
THREE_GIGABYTES = "-Xmx2860m"

WIDER = "Cost of a kernel ten times wider: "
LIMITS = {
    "theory": (
        Limit("theory-speed", "Homogeneous speed", "s", 0.001),
        Limit("theory-r0-line", "R0 on a heterogeneous line", "s", 0.02),
        Limit("theory-r0-network", "R0 on the network", "s", 5),
        Limit("theory-rumour", "R0 after a rumour among the healthy, in a plane", "s", None),
        Limit("theory-shape", "`shape()` of a periodic plane", "s", 5),
        Limit("theory-seasons", "Seasonal R0 of SEIR on a point", "s", 0.01),
        Limit("theory-seasons-line", "The same on a line with lethal ends", "s", None),
        Limit("theory-pushed", "Speed of a pushed front", "s", 0.5),
        Limit("theory-fold", "Diagram of a backward bifurcation, well mixed", "s", 0.5),
        Limit("theory-hopf", "Diagram with six stages and two Hopf points", "s", 0.5),
        Limit("theory-cell", "Diagram of SIRS on a periodic cell", "s", None),
        Limit("theory-leverage", "Cost of leverage over that of R0, in a patchy plane", "×", 2.5),
        Limit("theory-leverage-groups", "The same for 16 ages on 400 places", "×", 2.5),
    ),
    "kernels": (
        Limit("width-gaussian", WIDER + "Gaussian, line", "×", 3),
        Limit("width-laplace", WIDER + "Laplace, line", "×", 3),
        Limit("width-uniform", WIDER + "uniform, line", "×", 3),
        Limit("width-cauchy", WIDER + "Cauchy, line", "×", None),
        Limit("width-typed", WIDER + "typed, line", "×", None),
        Limit("width-gaussian-plane", WIDER + "Gaussian, plane", "×", 3),
        Limit("width-uniform-plane", WIDER + "uniform, plane", "×", None),
        Limit("width-laplace-plane", WIDER + "Laplace, plane", "×", 3),
        Limit("width-cauchy-plane", WIDER + "Cauchy, plane", "×", 3),
    ),
    "groups": (
        Limit("groups-r0", "16 ages by 7 states: cost of R0 over that of the run", "×", 1),
        Limit("groups-r0-uneven", "The same, with a rate that differs by place", "×", 1),
        Limit("groups-time", "16 ages by 7 states: time on 4,000 places over 400", "×", 12),
        Limit("groups-memory", "The same for the memory while stepping", "×", 12),
        Limit("groups-compiling", "Compiling a new model with 16 ages, over without", "×", 1),
    ),
    "rest": (
        Limit("rest-gain", "Gain from skipping cells at rest: a seed in 1000² cells", "×", None),
    ),
    "long-road": (
        Limit("road-stiffness", "Cost of D = 1000 over D = 10, on one grid", "×", 5),
        Limit("road-long", "Road with D = 1000, 4,400 long, to t = 60", "s", 20),
    ),
    "files": (
        Limit("file-edges", "A million edges, from CSV to a habitat", "s", 5),
        Limit("file-growth", "Cost of a million edges over 100,000", "×", None),
        Limit("file-denser", "The same, both among 10,000 places", "×", None),
    ),
    "starts": (
        Limit("start-disc", "A disc as the start, on 200² cells", "s", None),
        Limit("start-checkerboard", "A start that jumps in nearly all of 200² cells", "s", None),
    ),
    "sweeps": (
        Limit("sweep-theory", "R0 and speed at 10,000 points", "s", 5),
        Limit("sweep-threads", "A sweep's gain from a second thread", "×", 1.7, at_least=True),
        Limit("sweep-memory", "A sweep's memory per further point", "bytes", None),
    ),
    "frame": (Limit("frame", "A 512² frame drawn and written as PNG", "s", 0.1),),
    "chance": (
        Limit("chance-city", "1,000 replicates of a city of ten million", "s", 1),
        Limit("chance-places", "Cost of an exact hop among 10,000 places, over 100", "×", 2),
        Limit("chance-million", "The same among a million", "×", 3),
    ),
    "fitting": (
        Limit("posterior-first", "Boarding school: a fit and 8,000 draws, in a fresh JVM", "s", 5),
        Limit("posterior", "The same, warm", "s", None),
    ),
}
POSTERIOR_LIMITS = (
    Limit("scipy-posterior", "The same sampler over SciPy's `solve_ivp`", "s", None),
    Limit(
        "posterior-gain", "The speed of our posterior over SciPy's, warm", "×", 10, at_least=True
    ),
    Limit("posterior-first-gain", "The same in a fresh JVM", "×", None),
)
NOTEBOOK_LIMITS = (
    Limit("cell-first", "Fresh kernel: the tour's first simulation and figure", "s", 3),
    Limit("cell-again", "The same cell with another parameter", "s", 0.3),
    Limit("cell-compiled", "That cell without its simulation and figure", "s", None),
    Limit("cell-short", "One line that changes the parameter, simulates and draws", "s", None),
)
SLIDER_LIMITS = (
    Limit("slider-median", "From a move of the tour's slider to its picture, median", "s", 0.15),
    Limit("slider-ninth", "The same, for nine moves in ten", "s", None),
    Limit("slider-first", "The same, for the first move in a fresh kernel", "s", None),
)

RACE_NAMES = tuple(dict.fromkeys(race.name for race in RACES))
ALL_RACES = "races"
NAMES = (*RACE_NAMES, "twins", *LIMITS, "notebook", "sliders", "growth", "national")
