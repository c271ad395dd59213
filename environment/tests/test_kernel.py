"""The real kernel, spoken to as a front end would."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from support import EVER_INFECTED, EVER_INFECTED_REFERENCE, PATIENCE_SECONDS, SIX_LINES

from launcher.kernel import NAME, Kernel

ENDLESS_RUN = """
Scenario.of(sir, Habitat.rectangle(-100, 100, -100, 100).spacing(0.25))
    .with("beta", "2 + sin(t)").with("gamma", 1).with("d", 1).start("S", 1).start("I", 0.1)
    .simulate(RunOptions.until(1e6).every(5e5))
"""
ENDLESS_DRAWING = """
import org.epifront.internal.support.*;
new Shown() {
  protected Page page() {
    try (var progress = org.epifront.internal.support.Progress.start("Drawing")) {
      while (true) progress.update(0.5);
    }
  }
}
"""
# The warm-up and the compiler are no part of a cell's work, and last longer under load.
AWAIT_THE_WORK = """
while (Thread.getAllStackTraces().entrySet().stream()
    .filter(e -> !Set.of("epifront-warm-up", "epifront-compiler").contains(e.getKey().getName()))
    .anyMatch(e -> Arrays.toString(e.getValue()).contains("org.epifront.internal")))
  Thread.sleep(50);
"""
STOP_BEFORE_THE_BAR_IS_SENT = """
try (var progress = org.epifront.internal.support.Progress.start("Working")) {
  Thread.sleep(1100); // The least that gets a bar.
  progress.update(0.5);
  Thread.currentThread().interrupt();
} finally {
  System.out.print("stop is pending: " + Thread.interrupted());
}
"""
MISSING_SPARK_OPTIONS = """
var given = java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments();
Stream.of(org.apache.spark.launcher.JavaModuleOptions.defaultModuleOptionArray())
    .filter(option -> !given.contains(option)).collect(Collectors.joining(" ", " ", " "))
"""


class Console:
    def __init__(self, manager: KernelManager) -> None:
        self.manager = manager
        self.client = manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(PATIENCE_SECONDS)

    def messages(self, code: str) -> Iterator[dict[str, Any]]:
        """Yields a cell's outputs as they come."""
        request = self.client.execute(code, stop_on_error=False)
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE_SECONDS)
            if message["parent_header"].get("msg_id") != request:
                continue
            if message["content"].get("execution_state") == "idle":
                return
            if message["msg_type"] not in ("status", "execute_input"):
                yield {"type": message["msg_type"], **message["content"]}

    def result(self, code: str) -> dict[str, str]:
        """The value of a cell that must print nothing and must not fail."""
        outputs = list(self.messages(code))
        assert not [output for output in outputs if output["type"] in ("stream", "error")]
        return next((out["data"] for out in outputs if out["type"] == "execute_result"), {})


@contextmanager
def started(kernel: Kernel, name: str = NAME, **variables: str) -> Iterator[Console]:
    folders = [str(data / "kernels") for data in (kernel.jupyter_data, kernel.venv.jupyter_data)]
    manager = KernelManager(
        kernel_name=name, kernel_spec_manager=KernelSpecManager(kernel_dirs=folders)
    )
    manager.start_kernel(env=os.environ | variables)
    try:
        console = Console(manager)
        yield console
        console.client.stop_channels()
    finally:
        manager.shutdown_kernel(now=True)


@pytest.fixture(scope="module")
def console(kernel: Kernel) -> Iterator[Console]:
    # In the C locale JDK 17 would choose ASCII by itself; it can then open no other file names.
    with started(kernel, LC_ALL="C" if str(kernel.library.lib).isascii() else "") as running:
        running.result(SIX_LINES)
        yield running


def test_six_lines_need_no_set_up_and_print_no_warning(console: Console) -> None:
    infected = float(console.result(EVER_INFECTED)["text/plain"])
    assert infected == pytest.approx(EVER_INFECTED_REFERENCE, rel=1e-3)


def test_the_vector_module_is_there(console: Console) -> None:
    present = 'ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()'
    assert console.result(present)["text/plain"] == "true"


def test_text_is_utf_8_in_any_locale(console: Console) -> None:
    outputs = console.messages('var β = "Forlì 東京"; System.out.print(β + β.getBytes().length);')
    assert "".join(output["text"] for output in outputs) == "Forlì 東京13"


def test_a_model_shows_as_equations(console: Console) -> None:
    forms = [output["data"] for output in console.messages("sir")]
    assert any("\\beta" in form.get("text/latex", "") for form in forms)
    assert "beta" in forms[-1]["text/plain"]


def test_a_mistake_found_while_drawing_keeps_its_message(console: Console) -> None:
    broken = ENDLESS_DRAWING.replace("progress.update(0.5)", 'Integer.parseInt("many")')
    assert "many" in list(console.messages(broken))[-1]["evalue"]


@pytest.mark.parametrize("work", [ENDLESS_RUN, ENDLESS_DRAWING], ids=["run", "drawing"])
def test_stop_ends_long_work_and_the_kernel_stays_usable(console: Console, work: str) -> None:
    outputs = console.messages(work)
    bar = next(outputs)
    assert "<progress" in bar["data"]["text/html"]
    console.manager.interrupt_kernel()
    later = list(outputs)
    assert "error" in [output["type"] for output in later]

    console.result(AWAIT_THE_WORK)
    later += console.messages("outbreak.simulate(1).totals()")
    assert "<table" in later[-1]["data"]["text/html"]
    updates = [out for out in later if out.get("transient") == bar["transient"]]
    assert updates[-1]["data"] == {"text/plain": ""}


def test_a_stop_that_comes_while_the_bar_is_sent_loses_neither(console: Console) -> None:
    shown, removed, *rest = console.messages(STOP_BEFORE_THE_BAR_IS_SENT)
    assert "<progress" in shown["data"]["text/html"]
    assert removed.get("data") == {"text/plain": ""}
    assert "".join(output["text"] for output in rest) == "stop is pending: true"


def test_the_first_cell_equips_a_plain_jjava(kernel: Kernel) -> None:
    with started(kernel, "java") as plain:
        plain.result(kernel.first_cell())
        plain.result(SIX_LINES)
        assert "image/png" in plain.result("outbreak.simulate(5).last().plot()")
        sliders = 'Explore.of(outbreak).slider("d", 1, 2).show(s -> s.simulate(1).plot())'
        assert "image/png" in plain.result(sliders)


def test_spark_starts_quietly_and_with_the_options_of_its_own_launcher() -> None:
    job = """
    var settings = new org.apache.spark.SparkConf().setMaster("local[1]").setAppName("test")
        .set("spark.ui.enabled", "false");
    long count;
    try (var spark = new org.apache.spark.api.java.JavaSparkContext(settings)) {
      count = spark.parallelize(List.of(1, 2, 3)).count();
    }
    count
    """
    kernel = Kernel.prepare(spark=True)
    with started(kernel, SPARK_LOCAL_IP="127.0.0.1") as console:
        assert console.result(job)["text/plain"] == "3"
        missing = console.result(MISSING_SPARK_OPTIONS)["text/plain"].strip('"').split()
    assert set(missing) == {
        # One would hide a user's typing mistake, and the other stop TLS from checking host names.
        "-XX:+IgnoreUnrecognizedVMOptions",
        "-Dio.netty.handler.ssl.defaultEndpointVerificationAlgorithm=NONE",
        *(["--sun-misc-unsafe-memory-access=allow"] if kernel.jdk.version < 23 else []),
    }


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("outbreak.simulate(|", "simulate(double until)"),
        ("outbreak.simu|late(3).last()", "simulate(RunOptions options)"),
        ("outbreak.withoutSeeds|", "Starts stay"),
        ('Charts.function("max(1, (x|', "function(String formulaInX, double from, double to)"),
        ("Habitat.line(Math.abs(-3), |)", "line(double from, double to)"),
        ("var fresh = outbreak.theory(); // 🦠 (\nfresh.critical(|", "String parameter"),
        ("import java.awt.Color;\nint one() { return 1; }\nRunOptions.until(|", "double time"),
        ("Expl|ore", "Live sliders"),
        ("outbreak.simulate(1).last().plot().mark(|", "the column of labels"),
    ],
)
def test_help_finds_the_call_at_the_cursor(console: Console, code: str, wanted: str) -> None:
    reply = console.client.inspect(
        code.replace("|", ""), code.index("|"), reply=True, timeout=PATIENCE_SECONDS
    )
    text = " ".join(reply["content"]["data"]["text/plain"].split())
    assert wanted in text
    assert "{@" not in text


@pytest.mark.parametrize(
    "code",
    [
        'outbreak.with("beta", "2 +")',
        'outbreak.with("betta", 2).theory()',
        'outbreak.with("beta", "2 + x").theory().speed()',
        'Data.table("no such file.csv")',
        'outbreak.simulate(1).totals().column("J")',
        'Sweep.over(outbreak).vary("d", -1).sliders(s -> s.simulate(1).plot())',
        'Charts.function("x", 0, 1).save("figure.bmp")',
    ],
)
def test_a_mistake_has_no_frames(console: Console, code: str) -> None:
    (line,) = list(console.messages(code))[-1]["traceback"]
    assert "Exception" not in line


def test_a_bug_while_drawing_keeps_its_trace(console: Console) -> None:
    broken = ENDLESS_DRAWING.replace("progress.update(0.5)", "((Object) null).toString()")
    trace = "\n".join(list(console.messages(broken))[-1]["traceback"])
    assert "NullPointerException" in trace
    assert "org.epifront.notebook.Outputs" in trace
