package org.epifront.internal.spec.discrete;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.epifront.internal.formula.Calculus;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.space.mesh.Sampler;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.spec.Bindings;

/**
 * How strongly some compartments drift, at the most over places and times.
 *
 * @param speed the drift that nine places in ten keep below, since it may be infinite at a spring
 * @param diffusivity the least beside any drift
 * @param layer the least of d/v: the depth of the layer that drift presses against a wall
 * @param overtaking the greatest of v²/d: one over the time after which drift outruns diffusion
 */
public record Currents(double speed, double diffusivity, double layer, double overtaking) {
  public static final Currents NONE =
      new Currents(0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0);

  private static final int PROBES_IN_TIME = 24;

  public static Currents of(
      Discretisation problem, Collection<String> compartments, double from, double to) {
    Bindings bindings = problem.bindings();
    Currents all = NONE;
    Set<List<Movement>> seen = new HashSet<>();
    for (String name : bindings.drifts(compartments) ? compartments : List.<String>of()) {
      List<Movement> movements = problem.movements(name).stream().map(bindings::bound).toList();
      if (bindings.drifts(List.of(name)) && seen.add(movements)) {
        boolean timed =
            movements.stream()
                .flatMap(movement -> movement.coefficients().stream())
                .anyMatch(formula -> bindings.onTime(formula.expr()));
        for (int k = 0; k < (timed ? PROBES_IN_TIME : 1); k++) {
          // An irrational stride keeps the probes out of step with any season.
          all =
              all.with(problem.samplerOf(name), movements, from + (to - from) * (k * 0.618034 % 1));
        }
      }
    }
    return all;
  }

  private Currents with(Sampler sampler, List<Movement> movements, double time) {
    double[] vx = sum(sampler, movements, Movement::velocity, 0, time);
    double[] vy = sum(sampler, movements, Movement::velocity, 1, time);
    double[] dx = sum(sampler, movements, Movement::diffusivity, 0, time);
    double[] dy = sum(sampler, movements, Movement::diffusivity, 2, time);
    DoubleStream.Builder speeds = DoubleStream.builder();
    double least = diffusivity;
    double thinnest = layer;
    double soonest = overtaking;
    for (int place = 0; place < vx.length; place++) {
      double v = Math.hypot(vx[place], vy[place]);
      if (v > 0 && Double.isFinite(v)) {
        double d =
            Math.min(
                vx[place] == 0 ? dy[place] : dx[place], vy[place] == 0 ? dx[place] : dy[place]);
        speeds.add(v);
        least = Math.min(least, d);
        thinnest = Math.min(thinnest, d > 0 ? d / v : 0);
        soonest = Math.max(soonest, d > 0 ? v * v / d : Double.POSITIVE_INFINITY);
      }
    }
    double[] sorted = speeds.build().sorted().toArray();
    return new Currents(
        sorted.length == 0 ? speed : Math.max(speed, sorted[9 * sorted.length / 10]),
        least,
        thinnest,
        soonest);
  }

  private static double[] sum(
      Sampler sampler,
      List<Movement> movements,
      Function<Movement, List<Formula>> coefficients,
      int index,
      double time) {
    Expr sum =
        Calculus.sum(
            movements.stream()
                .map(coefficients)
                .filter(own -> !own.isEmpty())
                .map(own -> sampler.medium().at(own.get(index), time))
                .toList());
    return sampler.pointwise(sum, Map.of());
  }
}
