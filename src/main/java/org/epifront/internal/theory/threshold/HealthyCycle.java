package org.epifront.internal.theory.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.epifront.internal.algebra.Vectors;
import org.epifront.internal.algebra.eigen.Arnoldi;
import org.epifront.internal.simulate.loop.Accuracy;
import org.epifront.internal.simulate.time.Integrator;
import org.epifront.internal.spec.Bindings;
import org.epifront.internal.spec.discrete.Discretisation;
import org.epifront.internal.theory.system.Subsystem;
import org.epifront.internal.theory.system.TheoryDomain;

/**
 * The disease-free state when the seasons act on the healthy too, as on births or vectors: the
 * cycle to which they settle. Each round linearises what a period does, and applies that as often
 * as it can be trusted. Unlike Newton's method this only goes forward in time, so it cannot end at
 * an unstable cycle, such as that with no vectors at all.
 */
public final class HealthyCycle {
  private static final int MOST_ROUNDS = 60;
  private static final int MOST_VECTORS = 40;

  /** So many doublings make a million periods. */
  private static final int MOST_DOUBLINGS = 20;

  private final Discretisation problem;
  private final double period;
  private Accuracy accuracy;

  /** The compartments that a rate depends on; the others may count for ever. */
  private final Subsystem healthy;

  HealthyCycle(TheoryDomain domain, Discretisation whole, double[][] start) {
    problem = DiseaseFree.withoutInfection(domain, whole);
    period = domain.bindings().scenario().period();
    accuracy =
        new Accuracy(
            whole.mesh().habitat().isContinuous() ? 1e-8 : 1e-10, domain.pace(whole, start));
    Set<String> read = domain.bindings().readByRates();
    healthy =
        new Subsystem(
            problem,
            domain.healthy().stream()
                .filter(c -> read.contains(c) || domain.usesRoads(c))
                .toList());
  }

  /** Whether the seasons change the healthy when nobody is infected. */
  public static boolean existsIn(TheoryDomain domain) {
    Bindings bindings = domain.bindings();
    return !domain.atStart()
        && domain.isSeasonal()
        && (domain.movesByTheSeason(domain.healthy())
            || domain.healthy().stream()
                .map(c -> bindings.unmixed(domain.withoutInfection(bindings.reaction(c))))
                .anyMatch(bindings::onTime));
  }

  /** Gives the states that follow one at the start of a period, at some rising times within it. */
  List<double[][]> at(double[][] first, double[] times) {
    List<double[][]> states = new ArrayList<>();
    // Only at time 0 is a flow refused for running backwards, as it may from a nudged state.
    try (Integrator integrator = new Integrator(problem, first, period, 2 * period, accuracy, 1)) {
      for (double time : times) {
        while (integrator.time() < period + time) {
          integrator.stepTowards(period + time, 2 * period);
        }
        states.add(integrator.state());
      }
    }
    return states;
  }

  /** Gives the state at the start of a period, once it has settled. */
  double[][] settled(double[][] start) {
    double[] now = healthy.pack(start);
    double least = 1e-9 * Vectors.largest(now);
    double aim = accuracy.tolerance();
    UnaryOperator<double[]> later =
        u -> healthy.pack(at(healthy.unpack(u, start), new double[] {period}).get(0));
    for (int round = 0;
        round < MOST_ROUNDS && Vectors.largest(now) <= (least == 0 ? 1e300 : 1e21 * least);
        round++) {
      double[] next = later.apply(now);
      double[] scales = healthy.scales(1e3 * least, now, next);
      double[] change = MathArrays.ebeDivide(MathArrays.ebeSubtract(next, now), scales);
      double size = Vectors.largest(change);
      double[] leap =
          size <= 1e-14
              ? change
              : leap(slopes(later, now, next, scales, change), Vectors.norm(change));
      // What a period gets wrong adds up over as many periods as the slowest change lasts.
      double needed = Math.max(1e-3 * aim, aim * size / Math.max(Vectors.largest(leap), 1e-300));
      boolean still = size <= 20 * accuracy.tolerance();
      if (size > 1e-14 && needed < accuracy.tolerance() / 3) {
        accuracy = new Accuracy(needed, accuracy.growth());
      } else if (still) {
        return healthy.unpack(
            Arrays.stream(now).map(value -> value < least ? 0 : value).toArray(), start);
      }
      for (int i = 0; i < now.length && !still; i++) {
        now[i] = Math.max(0, now[i] + leap[i] * scales[i]);
      }
    }
    throw new ArithmeticException(
        "No disease-free state was found: without infection the population does not settle into a"
            + " cycle with the stated period. It may grow for ever, or keep a rhythm of its own;"
            + " simulate it without a seed to see.");
  }

  /** Differentiates what a period does, by nudging its start. */
  private Arnoldi slopes(
      UnaryOperator<double[]> later,
      double[] from,
      double[] next,
      double[] scales,
      double[] first) {
    double nudge = Math.sqrt(accuracy.tolerance());
    return new Arnoldi(
        direction -> {
          double size = nudge / Vectors.largest(direction);
          double[] there = Vectors.moved(from, size, MathArrays.ebeMultiply(direction, scales));
          double[] image = later.apply(there);
          Arrays.setAll(image, i -> (image[i] - next[i]) / (size * scales[i]));
          return image;
        },
        first);
  }

  /** Adds up the changes over as many periods as it takes them to die away, or to grow large. */
  private double[] leap(Arnoldi slopes, double firstChange) {
    while (true) {
      slopes.extend();
      DMatrixRMaj power = slopes.projection();
      DMatrixRMaj sum = new DMatrixRMaj(slopes.size(), 1);
      sum.set(0, firstChange);
      for (int doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
        DMatrixRMaj longer = sum.copy();
        CommonOps_DDRM.multAdd(power, sum, longer);
        double left =
            firstChange * NormOps_DDRM.normF(CommonOps_DDRM.extractColumn(power, 0, null));
        if (left < 1e-4 * firstChange || !(Vectors.largest(slopes.vector(longer.data)) <= 0.5)) {
          break;
        }
        sum = longer;
        power = CommonOps_DDRM.mult(power, power, null);
      }
      if (slopes.isComplete()
          || slopes.size() == MOST_VECTORS
          || slopes.residual(sum.data) <= 1e-3 * firstChange) {
        return slopes.vector(sum.data);
      }
    }
  }
}
