package org.epifront.internal.theory.threshold;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.epifront.internal.algebra.eigen.Perron;
import org.epifront.internal.simulate.run.Solution;
import org.epifront.internal.simulate.run.Trajectory;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.Slope;
import org.epifront.internal.spec.Slopes;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.support.Progress;
import org.epifront.internal.theory.system.BlockOperator;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;
import org.jspecify.annotations.Nullable;

/**
 * Rt: the spectral radius of F V⁻¹ at the state and the rates of each frame. F and V hold rates per
 * infected head, not derivatives, so that Rt = R0 S/N for SIR although N holds the infected.
 */
public final class EffectiveReproduction {
  private final Discretisation problem;
  private final List<String> infected;
  private final Map<String, List<Slope>> infections = new HashMap<>();
  private final Map<String, List<Slope>> progression = new HashMap<>();
  private final boolean timed;
  private final boolean movementChanges;
  private Subsystem system;
  private BlockOperator transport;

  private EffectiveReproduction(Discretisation problem, List<String> infected) {
    this.problem = problem;
    this.infected = infected;
    Bindings bindings = problem.bindings();
    TheoryDomain domain = new TheoryDomain(bindings, infected, List.of(), false, false);
    domain.requireInfection();
    for (String name : infected) {
      infections.put(
          name, new Slopes(bindings).perHead(domain.newInfections(name), infected::contains));
      progression.put(
          name, new Slopes(bindings).perHead(domain.progression(name), infected::contains));
    }
    timed = bindings.dynamics().stream().anyMatch(bindings::onTime);
    movementChanges =
        problem.model().coefficients().stream().map(bindings::expand).anyMatch(bindings::onTime);
    system = new Subsystem(problem, infected);
    transport = system.transport(Tilt.NONE);
  }

  /** Gives it for each frame; it is infinite while some of the infected never recover. */
  public static double[] of(Trajectory run) {
    Solution solution = run.solution();
    double[] times = solution.times();
    double[] values = new double[times.length];
    List<String> infected = run.bindings().infected().names();
    EffectiveReproduction now = null;
    double[] guess = null;
    synchronized (run) {
      try (Progress progress = Progress.start("Computing Rt")) {
        for (int k = 0; k < times.length; k++) {
          progress.update((double) k / times.length);
          Discretisation problem = solution.history().problemAt(times[k]);
          now =
              now != null && now.problem.equals(problem)
                  ? now
                  : new EffectiveReproduction(problem, infected);
          try {
            Perron.Eigenpair pair = now.at(solution.states()[k], times[k], guess);
            values[k] = pair.value();
            guess = pair.vector();
          } catch (Perron.SingularException endless) {
            values[k] = Double.POSITIVE_INFINITY;
          }
        }
      }
    }
    return values;
  }

  private Perron.Eigenpair at(double[][] state, double time, double @Nullable [] guess) {
    if (movementChanges) {
      system = new Subsystem(problem, infected, time);
      transport = system.transport(Tilt.NONE);
    }
    Map<String, double[]> named = problem.named(state, time);
    BlockOperator f = assembled(infections, named, time);
    BlockOperator v = transport.combine(-1, assembled(progression, named, time), -1);
    return Perron.nextGeneration(f.exact(), v.exact(), guess);
  }

  private BlockOperator assembled(
      Map<String, List<Slope>> slopes, Map<String, double[]> named, double time) {
    Function<String, List<Slope>> of = name -> slopes.getOrDefault(name, List.of());
    return timed
        ? system.assembled(of, named, Tilt.NONE, time)
        : system.assembled(of, named, Tilt.NONE);
  }
}
