package org.epifront.internal.stepper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epifront.internal.compiler.Stage;
import org.epifront.internal.mesh.Mesh;
import org.epifront.internal.operator.Discretisation;
import org.epifront.internal.progress.Progress;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Movement;

/** All the compartments' right sides, applied a stage at a time on several threads. */
final class Equations implements AutoCloseable {
  private static final int PLACES_PER_THREAD = 6000;
  private static final int PIECES_PER_THREAD = 8;

  /** By compartment: the size below which an error is judged absolutely. */
  final double[] floors;

  private final Equation[] all;

  private final KernelTerm[] convolutions;
  private final Rates rates;
  private final double[][][] norms;
  private final Map<Mesh, Layout> layouts = new HashMap<>();
  private final Team team;
  private final int[][] indicesByMesh;
  private final Wakefulness awake;
  private long stages;

  Equations(Discretisation problem, Accuracy accuracy, int threads) {
    ModelSpec model = problem.model();
    Map<String, double[]> convolved = new HashMap<>();
    convolutions = new KernelTerm[model.nearby().size()];
    for (int k = 0; k < convolutions.length; k++) {
      ModelSpec.Nearby near = model.nearby().get(k);
      convolutions[k] =
          new KernelTerm(
              problem.convolution(near.kernel()),
              model.indexOf(near.compartment()),
              layout(problem.mesh()),
              new Clock(problem.bindings(), List.of()));
      convolved.put(near.name(), convolutions[k].result);
    }
    rates = new Rates(problem, convolved, accuracy);
    List<List<Transport>> transports = transports(problem, accuracy);
    all = new Equation[transports.size()];
    for (int c = 0; c < all.length; c++) {
      String name = model.compartments().get(c);
      all[c] = new Equation(c, name, layout(problem.meshOf(name)), rates, transports.get(c));
    }
    indicesByMesh =
        layouts.values().stream()
            .map(l -> IntStream.range(0, all.length).filter(c -> all[c].layout.equals(l)).toArray())
            .toArray(int[][]::new);
    floors = new double[all.length];
    boolean local =
        convolutions.length == 0
            && indicesByMesh.length == 1
            && Arrays.stream(all).allMatch(Equation::isLocal)
            && problem.bindings().rates().stream().noneMatch(problem.bindings()::onTime);
    awake = new Wakefulness(all[0].layout, all.length, local);
    int useful = Math.max(1, Math.min(threads, problem.mesh().size() / PLACES_PER_THREAD));
    norms = new double[useful == 1 ? 1 : useful * PIECES_PER_THREAD][all.length][Stage.NORMS];
    team = new Team(useful, norms.length, this::work);
  }

  private List<List<Transport>> transports(Discretisation problem, Accuracy accuracy) {
    ModelSpec model = problem.model();
    Layout field = layout(problem.mesh());
    List<List<Transport>> transports = new ArrayList<>();
    for (String name : model.compartments()) {
      List<Transport> own = new ArrayList<>();
      List<Movement> local = new ArrayList<>();
      for (Movement movement :
          model.isOnRoad(name) ? List.<Movement>of() : problem.movements(name)) {
        if (movement instanceof Movement.Jumps jumps) {
          Clock clock =
              new Clock(problem.bindings(), List.of(problem.bindings().expand(jumps.rate())));
          own.add(new KernelTerm(problem.jumping(jumps), transports.size(), field, clock));
        } else {
          local.add(movement);
        }
      }
      if (!local.isEmpty()) {
        own.add(Transport.local(problem, transports.size(), local, field));
      }
      transports.add(own);
    }
    for (ModelSpec.Road road : model.roads()) {
      List<Transport> inField = transports.get(model.indexOf(road.compartment()));
      double stiffness = inField.stream().mapToDouble(Transport::stiffness).sum();
      Layout line = layout(problem.meshOf(road.onRoad()));
      RoadTerms terms = new RoadTerms(problem, road, field, line, accuracy, stiffness);
      inField.add(terms);
      transports.get(model.indexOf(road.onRoad())).add(terms.onRoad());
    }
    return transports;
  }

  private Layout layout(Mesh mesh) {
    return layouts.computeIfAbsent(mesh, Layout::new);
  }

  Layout layout(int compartment) {
    return all[compartment].layout;
  }

  void apply(Update update) {
    Progress.checkStop();
    stages++;
    rates.setTime(update.time);
    for (KernelTerm convolution : convolutions) {
      convolution.prepare(update.states[Stage.Y], update.time);
    }
    for (int c = 0; c < all.length; c++) {
      all[c].prepare(update, floors[c]);
    }
    awake.begin(update);
    team.run();
    awake.spread();
  }

  /** Takes every compartment through one run before the next, while the run is in cache. */
  private void work(int piece) {
    double[][] own = norms[piece];
    for (int[] group : indicesByMesh) {
      long runs = all[group[0]].layout.runCount();
      for (int c : group) {
        own[c][0] = 0;
        own[c][1] = 0;
      }
      int end = (int) (runs * (piece + 1) / norms.length);
      for (int run = (int) (runs * piece / norms.length); run < end; run++) {
        if (awake.has(run)) {
          for (int c : group) {
            all[c].run(run, own[c]);
          }
          awake.watch(run);
        }
      }
    }
  }

  /** Gives a compartment's largest relative error, after a check. */
  double error(int compartment) {
    return norm(compartment, 0);
  }

  /** Gives a compartment's largest value, after a check. */
  double largest(int compartment) {
    return Math.max(norm(compartment, 1), awake.largestAsleep(compartment));
  }

  private double norm(int compartment, int which) {
    double most = 0;
    for (double[][] piece : norms) {
      most = Math.max(most, piece[compartment][which]);
    }
    return most;
  }

  double stiffness(int compartment) {
    return all[compartment].stiffness();
  }

  double shareAwake() {
    return awake.share();
  }

  long stages() {
    return stages;
  }

  @Override
  public void close() {
    team.close();
  }
}
