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
import org.epifront.internal.facade.*;
new Shown() {
  protected Page page() {
    try (var progress = org.epifront.internal.progress.Progress.start("Drawing")) {
      while (true) progress.update(0.5);
    }
  }
}
"""
BUSY_THREADS = """
long busy() {
  return Thread.getAllStackTraces().entrySet().stream()
      .filter(e -> e.getKey().getState() == Thread.State.RUNNABLE)
      .filter(e -> Arrays.toString(e.getValue()).contains("org.epifront")).count();
}
for (int wait = 0; wait < 100 && busy() > 0; wait++) Thread.sleep(100);
busy()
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

    assert console.result(BUSY_THREADS)["text/plain"] == "0"
    later += console.messages("outbreak.simulate(1).totals()")
    assert "<table" in later[-1]["data"]["text/html"]
    updates = [out for out in later if out.get("transient") == bar["transient"]]
    assert updates[-1]["data"] == {"text/plain": ""}


def test_the_first_cell_equips_a_plain_jjava(kernel: Kernel) -> None:
    with started(kernel, "java") as plain:
        plain.result(kernel.first_cell())
        plain.result(SIX_LINES)
        assert "image/png" in plain.result("outbreak.simulate(5).last().plot()")


def test_spark_starts_quietly_in_its_kernel() -> None:
    job = """
    var settings = new org.apache.spark.SparkConf().setMaster("local[1]").setAppName("test")
        .set("spark.ui.enabled", "false");
    long count;
    try (var spark = new org.apache.spark.api.java.JavaSparkContext(settings)) {
      count = spark.parallelize(List.of(1, 2, 3)).count();
    }
    count
    """
    with started(Kernel.prepare(spark=True), SPARK_LOCAL_IP="127.0.0.1") as console:
        assert console.result(job)["text/plain"] == "3"
