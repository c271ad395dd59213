package org.epifront.internal.theory.speed;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.epifront.internal.space.convolution.KernelProfile;
import org.epifront.internal.space.operator.Movement;
import org.epifront.internal.space.operator.Tilt;
import org.epifront.internal.support.ValueWithError;
import org.epifront.internal.theory.system.TheoryDomain;
import org.epifront.internal.theory.threshold.GridSequence;
import org.epifront.internal.theory.threshold.Linearised;

/**
 * Speeds in a periodic medium. The minimising tail is found on a coarse cell, since an error in it
 * is squared in the speed; the growth of that one tail is then taken to the limit of fine cells.
 */
public final class PeriodicSpeed implements Spread {
  /** A cell is fine enough to minimise on if its growth rate is this close to the limit. */
  private static final double CLOSE_ENOUGH = 3e-4;

  private final TheoryDomain domain;
  private final GridSequence grids;
  private final DoubleSupplier growthRate;
  private final List<Movement> movements;
  private final List<KernelProfile> kernels;
  private final Map<Double, ValueWithError> known = new HashMap<>();

  public PeriodicSpeed(TheoryDomain domain, GridSequence grids, DoubleSupplier growthRate) {
    this.growthRate = growthRate;
    this.domain = domain;
    this.grids = grids;
    movements =
        domain.infected().stream()
            .flatMap(c -> domain.bindings().activeMovements(c).stream())
            .toList();
    kernels =
        domain.bindings().kernelsOf(domain.infected()).stream()
            .map(kernel -> KernelProfile.of(domain.bindings(), kernel))
            .toList();
  }

  @Override
  public double growth(Tilt tilt) {
    return grids.level(0).roughGrowth(tilt);
  }

  @Override
  public ValueWithError towards(double degrees, Velocity observer) {
    if (growthRate.getAsDouble() <= 0) {
      return new ValueWithError(0, 0);
    }
    if (!observer.equals(Velocity.NONE)) {
      return compute(degrees, observer);
    }
    // With one infected compartment that moves in one way, the operator is symmetrisable, so
    // opposite directions have the same speed.
    boolean reversible =
        domain.infected().size() == 1
            && domain.model().nearby().isEmpty()
            && movements.size() == 1
            && !domain.isSeasonal()
            && domain.movesSymmetrically();
    double turn = reversible ? 180 : 360;
    return known.computeIfAbsent(
        degrees - turn * Math.floor(degrees / turn), angle -> compute(angle, observer));
  }

  private ValueWithError compute(double degrees, Velocity observer) {
    double abscissa =
        kernels.stream()
            .mapToDouble(KernelProfile::abscissa)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    if (abscissa == 0) {
      return new ValueWithError(Double.POSITIVE_INFINITY, 0);
    }
    if (movements.isEmpty()
        && domain.model().nearby().stream()
            .noneMatch(
                near -> domain.bindings().unmixed(near.source().expr()).uses(domain::isInfected))) {
      return new ValueWithError(0, 0);
    }
    double[] best = {
      kernels.stream()
          .mapToDouble(kernel -> 0.5 / kernel.reach(0.5))
          .min()
          .orElse(1 / domain.habitat().box().width()),
      0
    };
    // A front that a drift just holds back has the speed 0, which has no relative error.
    double floor = domain.drifts() ? growthRate.getAsDouble() : 0;
    for (int level = 0; ; level++) {
      Linearised linear = grids.level(level);
      // Beyond this a tail falls by more per cell than the grid can show.
      double limit = Math.min(abscissa, 20 / linear.infected.problem.mesh().spacing().largest());
      boolean plane = domain.habitat().isPlane();
      ToDoubleFunction<Tilt> cell =
          tilt ->
              tilt.length() >= limit
                  ? Double.POSITIVE_INFINITY
                  : linear.roughGrowth(tilt) - observer.along(tilt);
      if (level == 0 && plane && domain.drifts()) {
        Speeds.requireCrossing(cell, degrees, best[0], 1e-3);
      }
      if (level == 0 || !plane) {
        best[0] =
            Minima.overPositive(
                    rate -> cell.applyAsDouble(Speeds.tilt(degrees, rate, 0)) / rate,
                    best[0],
                    limit,
                    plane ? 0.2 : 1e-5)
                .at();
      }
      if (plane) {
        best =
            level == 0
                ? searched(cell, degrees, best[0], limit)
                : polished(cell, degrees, best, limit);
      }
      Tilt tilt = Speeds.tilt(degrees, best[0], best[1]);
      Map<Integer, ValueWithError> rates = new HashMap<>();
      ValueWithError growth =
          grids.limit(
              "speed",
              floor,
              finer -> rates.computeIfAbsent(finer, r -> grids.level(r).growth(tilt)));
      double gap = Math.abs(rates.getOrDefault(level, growth).value() - growth.value());
      if (gap <= CLOSE_ENOUGH * Math.max(floor, Math.abs(growth.value())) + growth.error()) {
        double speed = (growth.value() - observer.along(tilt)) / best[0];
        return new ValueWithError(
            domain.drifts() ? speed : Math.max(0, speed), growth.error() / best[0]);
      }
    }
  }

  private static double speed(
      ToDoubleFunction<Tilt> cell, double degrees, double along, double across, double limit) {
    return Math.hypot(along, across) >= limit
        ? Double.POSITIVE_INFINITY
        : cell.applyAsDouble(Speeds.tilt(degrees, along, across)) / along;
  }

  private static double[] searched(
      ToDoubleFunction<Tilt> cell, double degrees, double rate, double limit) {
    double ceiling =
        1e3
            * Math.max(
                Math.abs(speed(cell, degrees, rate, 0, limit)),
                Math.abs(cell.applyAsDouble(Tilt.NONE)) / rate);
    double[] found =
        new BOBYQAOptimizer(6, 0.15, 1e-3)
            .optimize(
                new MaxEval(2000),
                GoalType.MINIMIZE,
                new InitialGuess(new double[] {1, 0}),
                new SimpleBounds(new double[] {0.01, -50}, new double[] {50, 50}),
                new ObjectiveFunction(
                    p -> Math.min(ceiling, speed(cell, degrees, rate * p[0], rate * p[1], limit))))
            .getPoint();
    return new double[] {rate * found[0], rate * found[1]};
  }

  /** Takes one Newton step, by differences, from a coarser cell's minimiser. */
  private static double[] polished(
      ToDoubleFunction<Tilt> cell, double degrees, double[] from, double limit) {
    double h = 0.01 * from[0];
    double centre = speed(cell, degrees, from[0], from[1], limit);
    double east = speed(cell, degrees, from[0] + h, from[1], limit);
    double west = speed(cell, degrees, from[0] - h, from[1], limit);
    double north = speed(cell, degrees, from[0], from[1] + h, limit);
    double south = speed(cell, degrees, from[0], from[1] - h, limit);
    double mixed = speed(cell, degrees, from[0] + h, from[1] + h, limit) - east - north + centre;
    double bendX = east - 2 * centre + west;
    double bendY = north - 2 * centre + south;
    double determinant = bendX * bendY - mixed * mixed;
    double along = -(bendY * (east - west) - mixed * (north - south)) / (2 * determinant);
    double across = -(bendX * (north - south) - mixed * (east - west)) / (2 * determinant);
    return determinant > 0 && Math.hypot(along, across) < 3
        ? new double[] {from[0] + h * along, from[1] + h * across}
        : searched(cell, degrees, from[0], limit);
  }
}
