package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.ErrorNorm;
import org.epifront.internal.simulate.loop.FusedStage;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.simulate.threads.StageScheduler;
import org.epifront.internal.simulate.transport.Transports;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;

/** All the compartments' right sides, applied a stage at a time on several threads. */
public final class RightHandSide implements AutoCloseable {

  /** By compartment: the size below which an error is judged absolutely. */
  final double[] floors;

  /** Whether values are kept as far down as doubles reach, which is slower. */
  boolean deep;

  private final FusedStage[] meshes;
  private final Layout[] layoutOf;
  private final Transport[][] moves;

  private final boolean costly;
  private final StageScheduler scheduler;
  private long stages;

  public RightHandSide(Discretisation problem, Accuracy accuracy, int threads) {
    this(problem, problem.bindings(), accuracy, threads);
  }

  /** Takes the flows' rates from bindings of their own. */
  RightHandSide(Discretisation problem, Bindings flows, Accuracy accuracy, int threads) {
    List<String> names = problem.model().compartments();
    Map<Mesh, Layout> layouts = new LinkedHashMap<>();
    layoutOf =
        names.stream()
            .map(name -> layouts.computeIfAbsent(problem.meshOf(name), Layout::new))
            .toArray(Layout[]::new);
    List<List<Transport>> transports = Transports.of(problem, accuracy, this::layout);
    moves =
        transports.stream().map(own -> own.toArray(Transport[]::new)).toArray(Transport[][]::new);
    meshes =
        layouts.values().stream()
            .map(
                layout -> {
                  int[] own =
                      IntStream.range(0, names.size())
                          .filter(c -> layoutOf[c].equals(layout))
                          .toArray();
                  Sampler sampler = problem.samplerOf(names.get(own[0]));
                  return new FusedStage(flows, sampler, own, layout, accuracy, transports);
                })
            .toArray(FusedStage[]::new);
    floors = new double[names.size()];
    List<Transport> all = transports.stream().flatMap(List::stream).toList();
    boolean mixes = !flows.nearby().isEmpty();
    costly = mixes || all.stream().anyMatch(Transport::isCostly);
    boolean local = !mixes && all.stream().allMatch(Transport::isLocal);
    boolean still = flows.rates().stream().noneMatch(flows::onTime);
    scheduler = new StageScheduler(meshes, names.size(), local, still, threads);
  }

  public Layout layout(int compartment) {
    return layoutOf[compartment];
  }

  /** Lays a state out, with its margins; stages keep those up to date. */
  public double[][] spread(double[][] state) {
    double[][] padded = new double[state.length][];
    Arrays.setAll(padded, c -> layoutOf[c].spread(state[c]));
    for (FusedStage mesh : meshes) {
      for (int run = 0; run < mesh.layout.runCount(); run++) {
        mesh.fillMargins(run, padded);
      }
    }
    return padded;
  }

  /** Gives the stage to fill in and apply next. */
  public Stage next() {
    return scheduler.next();
  }

  /** Has a stage done: at once if it is a check, and otherwise by the next check or flush. */
  public void apply(Stage stage) {
    Progress.checkStop();
    stages++;
    stage.deep = deep;

    for (FusedStage mesh : meshes) {
      mesh.prepare(stage, floors);
    }
    scheduler.submit();
  }

  public void flush() {
    scheduler.flush();
  }

  /** Gives a compartment's largest relative error, after a check. */
  double error(int compartment) {
    return scheduler.maximum(compartment, ErrorNorm.ERROR);
  }

  /** Gives a compartment's largest value, after a check. */
  double largest(int compartment) {
    return scheduler.maximum(compartment, ErrorNorm.LARGEST);
  }

  public double stiffness(int compartment) {
    double sum = 0;
    for (Transport transport : moves[compartment]) {
      sum += transport.stiffness();
    }
    return sum;
  }

  boolean isCostly() {
    return costly;
  }

  double shareAwake() {
    return scheduler.shareAwake();
  }

  long stages() {
    return stages;
  }

  @Override
  public void close() {
    scheduler.close();
  }
}
