package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.epifront.bench.Workloads;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.space.mesh.Resolution;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Facades;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One stage of SIR in a plane on one thread, as a run takes it. Its twin in C is stage.c. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 3)
@Measurement(iterations = 10, time = 150, timeUnit = TimeUnit.MILLISECONDS)
public class StageBenchmark {
  @Param({"128", "2048"})
  public int side;

  private double[][][] states;
  private RightHandSide equations;

  @Setup
  public void prepare() {
    Bindings bindings = Bindings.of(Facades.open(Workloads.busySquare(side)));
    Discretisation problem = new Discretisation(bindings, new Resolution(side, side, true));
    equations = new RightHandSide(problem, new Accuracy(1e-3, 1), 1);
    states = new double[3][3][equations.layout(0).length];
    Arrays.stream(states).flatMap(Arrays::stream).forEach(values -> Arrays.fill(values, 0.5));
  }

  @Benchmark
  public void stage() {
    equations.apply(equations.next().of(0, states[0], states[1], states[2], 0.01));
    equations.flush();
  }

  @TearDown
  public void close() {
    equations.close();
  }
}
