"""Trusts the shipped notebooks, then starts JupyterLab. It runs in the virtual environment."""

from contextlib import suppress

from jupyterlab.labapp import main
from nbformat.sign import NotebookNotary

from launcher.notebooks import read
from launcher.workspace import NOTEBOOKS, SetupError

# By name, since a notebook that someone drops into the folder must not have its scripts run.
SHIPPED = (
    "00-tour",
    "01-road-sir",
    "02-heterogeneous-sir",
    "03-graph-sir",
    "04-periodic-sirs",
    "05-nonlocal-sir",
    "06-italy",
    "07-parameter-studies",
    "08-populations",
    "09-chance",
    "10-seasons-and-currents",
    "11-real-outbreak",
)


def trust_shipped() -> None:
    """Lets their players and figures work before any cell is run."""
    notary = NotebookNotary()
    for name in SHIPPED:
        with suppress(OSError, SetupError):
            notary.sign(read(NOTEBOOKS / f"{name}.ipynb"))


if __name__ == "__main__":
    trust_shipped()
    main()
