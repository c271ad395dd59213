"""The command line."""

import argparse
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from launcher import checks
from launcher.bench import plan, runner
from launcher.kernel import NAME, Kernel
from launcher.workspace import BUILD, NOTEBOOKS, SetupError, say

SPARK_CHOSEN = BUILD / "spark-chosen"
INTERRUPTED = 130


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_args(arguments)
    try:
        status: int = options.action(options)
    except (SetupError, OSError) as failure:
        print(failure, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
    return status


def _parser() -> argparse.ArgumentParser:
    spark = argparse.ArgumentParser(add_help=False)
    spark.add_argument(
        "--spark",
        action=argparse.BooleanOptionalAction,
        default=argparse.SUPPRESS,
        help="put Apache Spark in the kernel, or take it out; the choice is remembered",
    )
    parser = argparse.ArgumentParser(
        prog="lab.py",
        description="Without a command: sets epifront up and opens JupyterLab on notebooks/.",
        parents=[spark],
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument("--port", type=int, help="the port on 127.0.0.1 (the first free from 8888)")
    parser.add_argument("--folder", type=Path, default=NOTEBOOKS, help="open this, not notebooks/")
    parser.set_defaults(action=_launch)
    commands = parser.add_subparsers(title="commands")

    run = commands.add_parser(
        "run", parents=[spark], help="execute a notebook and write its HTML beside it"
    )
    run.add_argument("notebook", type=Path)
    run.add_argument("--save", action="store_true", help="also write the outputs into the notebook")
    run.set_defaults(action=_run)

    setup = commands.add_parser(
        "setup", parents=[spark], help="only set up, and print the first cell for your own kernel"
    )
    setup.set_defaults(action=_setup)

    test = commands.add_parser("test", help="run the linters, the tests and every notebook")
    test.set_defaults(action=lambda _: checks.run_all())

    bench = commands.add_parser("bench", help="time the library beside SciPy, Numba, C and others")
    bench.add_argument(
        "names",
        nargs="*",
        help=f"only these, of: {', '.join(plan.NAMES)}; {plan.ALL_RACES} is those up to stage",
    )
    bench.add_argument(
        "--jdk", type=Path, action="append", default=[], help="also time the twins on this JDK"
    )
    bench.add_argument(
        "--save", action="store_true", help="update README.md and docs/performance.md"
    )
    bench.set_defaults(action=lambda given: runner.run(given.names, given.jdk, save=given.save))
    return parser


def _kernel(options: argparse.Namespace) -> Kernel:
    spark = getattr(options, "spark", SPARK_CHOSEN.exists())
    kernel = Kernel.prepare(spark=spark)
    kernel.register_in_private_venv()
    if spark:
        SPARK_CHOSEN.touch()
    else:
        SPARK_CHOSEN.unlink(missing_ok=True)
    return kernel


def _launch(options: argparse.Namespace) -> int:
    if not options.folder.is_dir():
        raise SetupError(f"There is no folder {options.folder.resolve()}. Make it first.")
    settings = [
        "--ip=127.0.0.1",
        "--allow-root",
        f"--ServerApp.root_dir={options.folder.resolve()}",
        f"--MappingKernelManager.default_kernel_name={NAME}",
        # The wheel's own "java" kernel looks alike and lacks the library.
        f"--KernelSpecManager.allowed_kernelspecs={NAME}",
        # By default JJava's first "idle" is ignored, so it looks disconnected until a cell runs.
        "--MappingKernelManager.untracked_message_types=interrupt_request",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    if options.no_browser:
        settings.append("--no-browser")
    if options.port is not None:
        settings.append(f"--port={options.port}")
    return _hand_over(_kernel(options), ["launcher.serve", *settings])


def _run(options: argparse.Namespace) -> int:
    notebook = options.notebook.resolve()
    if not notebook.is_file():
        known = ", ".join(sorted(file.name for file in NOTEBOOKS.glob("*.ipynb")))
        raise SetupError(f"There is no notebook {notebook}. In {NOTEBOOKS} are: {known}.")
    save = ["--save"] if options.save else []
    return _hand_over(_kernel(options), ["launcher.notebooks", str(notebook), *save])


def _setup(options: argparse.Namespace) -> int:
    cell = _kernel(options).first_cell()
    say(f"Ready. In your own JJava or IJava, make this the first cell:\n\n{cell}")
    return 0


def _hand_over(kernel: Kernel, module: Sequence[str]) -> int:
    """Runs a module of the virtual environment, and lets it decide what Ctrl-C means."""
    command = [str(kernel.venv.python), "-m", *module]
    with subprocess.Popen(command, env=kernel.variables()) as child:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        return child.wait()
