"""Sets epifront up and opens it in JupyterLab. See --help for the rest."""

import sys

if __name__ == "__main__":
    # This file holds nothing else, so that an old Python gets as far as the message.
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit(
            "epifront needs Python 3.10 or newer, and this is "
            + sys.version.split()[0]
            + ". Install one from python.org or your package manager, and run lab.py with it."
        )
    from launcher.commands import main

    sys.exit(main(sys.argv[1:]))
