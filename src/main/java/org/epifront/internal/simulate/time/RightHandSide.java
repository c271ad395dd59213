package org.epifront.internal.simulate.time;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.loop.ErrorNorm;
import org.epifront.internal.simulate.loop.FlowTerms;
import org.epifront.internal.simulate.loop.FusedStage;
import org.epifront.internal.simulate.loop.Layout;
import org.epifront.internal.simulate.loop.Stage;
import org.epifront.internal.simulate.loop.TimeDependence;
import org.epifront.internal.simulate.loop.Transport;
import org.epifront.internal.simulate.threads.StageScheduler;
import org.epifront.internal.simulate.transport.KernelTerm;
import org.epifront.internal.simulate.transport.Transports;
import org.epifront.internal.space.mesh.Mesh;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;

/** All the compartments' right sides, applied a stage at a time on several threads. */
public final class RightHandSide implements AutoCloseable {

  /** By compartment: the size below which an error is judged absolutely. */
  final double[] floors;

  /** Whether values are kept as far down as doubles reach, which is slower. */
  boolean deep;

  private final FusedStage[] groups;
  private final Layout[] layoutOf;
  private final Transport[][] moves;

  private final KernelTerm[] convolutions;
  private final FlowTerms rates;

  private final Map<Mesh, Layout> layouts = new HashMap<>();
  private final StageScheduler dispatch;
  private long stages;

  public RightHandSide(Discretisation problem, Accuracy accuracy, int threads) {
    this(problem, problem.bindings(), accuracy, threads);
  }

  /** Takes the flows' rates from bindings of their own. */
  RightHandSide(Discretisation problem, Bindings flows, Accuracy accuracy, int threads) {
    ModelSpec model = problem.model();
    Map<String, double[]> convolved = new HashMap<>();
    convolutions = new KernelTerm[model.nearby().size()];
    for (int k = 0; k < convolutions.length; k++) {
      ModelSpec.Nearby near = model.nearby().get(k);
      convolutions[k] =
          new KernelTerm(
              problem.coupling(near.mixing()),
              model.indexOf(near.source().text()),
              layout(problem.mesh()),
              new TimeDependence(problem.bindings(), List.of()));
      convolved.put(near.name(), convolutions[k].result);
    }
    rates = new FlowTerms(problem, flows, convolved, accuracy);
    List<List<Transport>> transports = Transports.of(problem, accuracy, this::layout);
    moves =
        transports.stream().map(own -> own.toArray(Transport[]::new)).toArray(Transport[][]::new);
    layoutOf =
        model.compartments().stream().map(c -> layout(problem.meshOf(c))).toArray(Layout[]::new);
    groups =
        Arrays.stream(layoutOf)
            .distinct()
            .map(shared -> new FusedStage(compartmentsOn(shared), shared, rates, transports))
            .toArray(FusedStage[]::new);
    floors = new double[moves.length];
    boolean local =
        convolutions.length == 0
            && groups.length == 1
            && transports.stream().flatMap(List::stream).allMatch(Transport::isLocal);
    boolean still = problem.bindings().rates().stream().noneMatch(problem.bindings()::onTime);
    dispatch = new StageScheduler(groups, moves.length, local, still, threads);
  }

  private int[] compartmentsOn(Layout shared) {
    return IntStream.range(0, layoutOf.length).filter(c -> layoutOf[c].equals(shared)).toArray();
  }

  private Layout layout(Mesh mesh) {
    return layouts.computeIfAbsent(mesh, Layout::new);
  }

  public Layout layout(int compartment) {
    return layoutOf[compartment];
  }

  /** Lays a state out, with its margins; stages keep those up to date. */
  public double[][] spread(double[][] state) {
    double[][] padded = new double[state.length][];
    Arrays.setAll(padded, c -> layoutOf[c].spread(state[c]));
    for (FusedStage group : groups) {
      group.fillMargins(padded);
    }
    return padded;
  }

  /** Gives the update to fill in and apply next. */
  public Stage next() {
    return dispatch.next();
  }

  /** Has a stage done: at once if it is a check, and otherwise by the next check or flush. */
  public void apply(Stage update) {
    Progress.checkStop();
    stages++;
    update.deep = deep;
    rates.setTime(update.time);
    for (KernelTerm convolution : convolutions) {
      convolution.prepare(update.y, update.time);
    }
    for (FusedStage group : groups) {
      group.prepare(update, floors);
    }
    dispatch.submit();
  }

  public void flush() {
    dispatch.flush();
  }

  /** Gives a compartment's largest relative error, after a check. */
  double error(int compartment) {
    return dispatch.maximum(compartment, ErrorNorm.ERROR);
  }

  /** Gives a compartment's largest value, after a check. */
  double largest(int compartment) {
    return dispatch.maximum(compartment, ErrorNorm.LARGEST);
  }

  public double stiffness(int compartment) {
    double sum = 0;
    for (Transport transport : moves[compartment]) {
      sum += transport.stiffness();
    }
    return sum;
  }

  boolean isCostly() {
    return convolutions.length > 0
        || Arrays.stream(moves).flatMap(Arrays::stream).anyMatch(Transport::isCostly);
  }

  double shareAwake() {
    return dispatch.shareAwake();
  }

  long stages() {
    return stages;
  }

  @Override
  public void close() {
    dispatch.close();
  }
}
