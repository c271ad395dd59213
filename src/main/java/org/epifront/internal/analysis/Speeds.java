package org.epifront.internal.analysis;

import java.util.ArrayList;
import org.epifront.internal.mesh.Grid;
import java.util.List;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.epifront.internal.kernel.KernelProfile;
import org.epifront.internal.run.Measured;
import org.epifront.internal.run.Scales;
import org.epifront.internal.spec.KernelSpec;
import org.epifront.internal.spec.ModelSpec;
import org.epifront.internal.spec.Movement;

/** The formula of Freidlin and Gärtner: the least of growth(ρ)/(ρ·e) over all ρ with ρ·e > 0. */
final class Speeds {
  private static final double FINE = 1e-9;

  /** An error in the minimiser is squared in the speed. */
  private static final double ROUGH = 1e-4;

  private Speeds() {}

  static Tilt tilt(double degrees, double along, double across) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return new Tilt(along * cos - across * sin, along * sin + across * cos);
  }

  /** Finds the decay rate along the direction, and the speed, when ρ may be taken parallel to e. */
  static Minima.Lowest straight(Dispersion medium, double degrees) {
    return Minima.overPositive(rate -> medium.growth(tilt(degrees, rate, 0)) / rate, 1, medium.abscissa(), FINE);
  }

  static double uniform(Uniform medium, double degrees) {
    if (medium.growthInPlace() <= 0) {
      return 0;
    }
    if (medium.abscissa() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Minima.Lowest straight = straight(medium, degrees);
    if (straight.at() > 1e50) {
      return 0;
    }
    if (medium.isIsotropic()) {
      return straight.value();
    }
    return Minima.overPositive(
            rate -> Minima.overAll(across -> medium.growth(tilt(degrees, rate, across)), rate, FINE).value() / rate,
            straight.at(),
            medium.abscissa(),
            FINE)
        .value();
  }

  /** Minimises on a coarse cell, and takes the growth of that one tail to the limit of fine cells. */
  static Measured periodic(Subject subject, Ladder ladder, double degrees) {
    double abscissa = abscissa(subject);
    if (abscissa == 0) {
      return new Measured(Double.POSITIVE_INFINITY, 0);
    }
    if (!spreads(subject)) {
      return new Measured(0, 0);
    }
    for (int level = 0; ; level++) {
      Linearised cell = ladder.rung(level);
      double[] best = minimiser(subject, cell, degrees, abscissa);
      Tilt tilt = tilt(degrees, best[0], best[1]);
      Measured growth = ladder.limit("speed", 0, rung -> ladder.rung(rung).growth(tilt));
      boolean coarse = Math.abs(cell.growth(tilt) - growth.value()) > 2e-4 * Math.abs(growth.value());
      if (!coarse || cell.equals(ladder.finest())) {
        return new Measured(Math.max(0, growth.value() / best[0]), growth.error() / best[0]);
      }
    }
  }

  private static double[] minimiser(Subject subject, Linearised cell, double degrees, double abscissa) {
    // Beyond this a tail falls by more per cell than the grid can show.
    double steepest = 20 / ((Grid) cell.infected.problem.mesh()).spacing();
    double limit = Math.min(abscissa, steepest);
    boolean plane = subject.habitat().isPlane();
    Minima.Lowest straight =
        Minima.overPositive(
            rate -> cell.growth(tilt(degrees, rate, 0)) / rate,
            Math.min(1 / subject.habitat().box().width(), kernelGuess(subject)),
            limit,
            plane ? 0.1 : ROUGH / 10);
    double rate = straight.at();
    if (!plane) {
      return new double[] {rate, 0};
    }
    double[] found =
        new BOBYQAOptimizer(6, 0.15, 10 * ROUGH)
            .optimize(
                new MaxEval(2000),
                GoalType.MINIMIZE,
                new InitialGuess(new double[] {1, 0}),
                new SimpleBounds(new double[] {0.01, -50}, new double[] {50, 50}),
                new ObjectiveFunction(
                    p ->
                        rate * Math.hypot(p[0], p[1]) >= limit
                            ? 1e3 * Math.abs(straight.value())
                            : cell.growth(tilt(degrees, rate * p[0], rate * p[1])) / (rate * p[0])))
            .getPoint();
    return new double[] {rate * found[0], rate * found[1]};
  }

  private static double kernelGuess(Subject subject) {
    return Scales.kernels(subject.model()).stream()
        .mapToDouble(kernel -> 0.5 / KernelProfile.of(subject.bindings(), kernel).reach(0.5))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static boolean spreads(Subject subject) {
    return subject.model().nearby().stream().anyMatch(near -> subject.isInfected(near.name()))
        || subject.model().moves().stream().anyMatch(move -> carries(subject, move));
  }

  private static boolean carries(Subject subject, ModelSpec.Move move) {
    return subject.isInfected(move.compartment())
        && !subject.bindings().expand(move.movement().formulas().get(0)).is(0);
  }

  private static double abscissa(Subject subject) {
    List<KernelSpec> kernels = new ArrayList<>();
    subject.model().nearby().stream().filter(near -> subject.isInfected(near.name())).forEach(near -> kernels.add(near.kernel()));
    for (ModelSpec.Move move : subject.model().moves()) {
      if (carries(subject, move) && move.movement() instanceof Movement.Jumps jumps) {
        kernels.add(jumps.kernel());
      }
    }
    return kernels.stream()
        .mapToDouble(kernel -> KernelProfile.of(subject.bindings(), kernel).abscissa())
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
