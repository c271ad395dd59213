"""Studies from inside the real kernel, with Spark and without it."""

import pytest
from support import SIX_LINES
from test_kernel import Console, started

from launcher.kernel import Kernel

SWEEP = """
var sweep = Sweep.over(outbreak).vary("beta", 2, 5).vary("d", 1, 4)
    .measure(Measure.speed(), Measure.total("R", 3));
"""
OWN_MEASURE = 'sweep.measure(Measure.of("mine", s -> s.parameter("beta * d")))'


def refusal(console: Console, code: str) -> str:
    return str([output for output in console.messages(code) if output["type"] == "error"])


def test_without_spark_lambdas_run_and_the_call_says_how_to_get_it(kernel: Kernel) -> None:
    with started(kernel) as console:
        console.result(SIX_LINES + SWEEP)
        mine = console.result(OWN_MEASURE + '.run().doubleColumn("mine").sum()')
        assert float(mine["text/plain"]) == 35
        assert "lab.py --spark" in refusal(console, 'Cluster.spark("local[2]")')


def test_a_sweep_on_spark_gives_the_same_table_and_prints_nothing() -> None:
    with started(Kernel.prepare(spark=True), SPARK_LOCAL_IP="127.0.0.1") as console:
        console.result(SIX_LINES + SWEEP)
        console.result('var table = sweep.on(Cluster.spark("local[2]")).run();')
        speeds = console.result('table.doubleColumn("speed").sum()')
        assert float(speeds["text/plain"]) == pytest.approx(2 + 4 + 4 + 8)
        same = 'table.column("R").asList().equals(sweep.run().column("R").asList())'
        assert console.result(same)["text/plain"] == "true"
        assert "lambda" in refusal(console, OWN_MEASURE + '.on(Cluster.spark("local[2]")).run()')
