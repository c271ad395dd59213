"""What is measured, and the targets."""

from dataclasses import dataclass

from peers.problems import VARIANTS

ACCURACY = 1e-3


@dataclass(frozen=True)
class Peer:
    """A matched peer gives what our defaults do: their accuracy, and their frames."""

    label: str
    script: str
    target: float
    matched: bool = False


@dataclass(frozen=True)
class Race:
    name: str
    label: str
    peers: tuple[Peer, ...]
    setups: tuple[str, ...] = ("defaults", "tuned")

    @property
    def answers(self) -> list[float]:
        return [variant["answer"] for variant in VARIANTS[self.name]]

    @property
    def ours(self) -> list[str]:
        return [f"{self.name}-{setup}" for setup in self.setups]


@dataclass(frozen=True)
class Limit:
    """A measurement and the most, or the least, that it should be."""

    key: str
    label: str
    unit: str
    target: float | None
    at_least: bool = False


RACES = (
    Race(
        "plane",
        "Epidemic in a plane",
        (
            Peer("SciPy", "plane_scipy", 20),
            Peer("Numba", "plane_numba", 2),
            Peer("py-pde", "plane_pypde", 100),
        ),
    ),
    Race("road", "Road with D = 1000", (Peer("SciPy", "road_scipy", 20),)),
    Race("jumps", "Gaussian jumps", (Peer("SciPy", "jumps_scipy", 10),)),
    Race("network", "Network, 10⁶ edges", (Peer("SciPy", "network_scipy", 4),)),
    Race(
        "ages",
        "16 ages by 7 states on 400 places",
        (
            Peer("SciPy", "ages_scipy", 1),
            Peer("SciPy at our accuracy", "ages_matched_scipy", 3, matched=True),
        ),
    ),
    Race("r0", "R0 on 512² cells", (Peer("SciPy", "r0_scipy", 2),), ("defaults",)),
    Race("lines", "1,000 runs on a line", (Peer("SciPy", "lines_scipy", 20),)),
)

STAGE_SIDES = (128, 2048)
STAGE_TARGET = 0.8
GROWTH_SIDES = (316, 1000, 3162, 4096)
THREE_GIGABYTES = "-Xmx2860m"

WIDER = "Cost of a kernel ten times wider: "
LIMITS = {
    "theory": (
        Limit("theory-speed", "Homogeneous speed", "s", 0.001),
        Limit("theory-r0-line", "R0 on a heterogeneous line", "s", 0.02),
        Limit("theory-r0-network", "R0 on the network", "s", 5),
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
        Limit("chance-event", "One exact event of SIR, on one core", "ns", None),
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
EVENT_LIMITS = (
    Limit("rebop-event", "The same in rebop", "ns", None),
    Limit("rebop-gain", "The speed of our exact events over rebop's", "×", 1, at_least=True),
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
RACE_LIMITS = (
    Limit("plane-defaults", "Epidemic in a plane, defaults", "s", 2),
    Limit("r0-defaults", "R0 on 512² cells", "s", 3),
    Limit("lines-defaults", "1,000 runs on a line, defaults", "s", 30),
)

RACE_NAMES = tuple(race.name for race in RACES)
ALL_RACES = "races"
NAMES = (*RACE_NAMES, "stage", "twins", *LIMITS, "notebook", "sliders", "growth")
