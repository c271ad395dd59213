package org.epifront.internal.study.job;

import java.io.Serializable;
import java.util.function.ToDoubleFunction;
import org.epifront.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * A measure. All but a user's own are plain data, and can travel to another machine.
 *
 * @param compartment or the test of a probability, the parameter of an elasticity, or the kind of a
 *     branch's point
 * @param argument the time of a simulated measure, the direction of a speed, the share of a
 *     quantile, or 1 for an estimate's standard error
 */
public record MeasureSpec(
    String name,
    Kind kind,
    String compartment,
    double argument,
    @Nullable ToDoubleFunction<Scenario> function,
    @Nullable Sampling sampling,
    @Nullable Bracket bracket)
    implements Serializable {
  /** The values of a parameter between which a measure searches. */
  public record Bracket(String parameter, double low, double high) implements Serializable {}

  public MeasureSpec(
      String name,
      Kind kind,
      String compartment,
      double argument,
      @Nullable ToDoubleFunction<Scenario> function,
      @Nullable Sampling sampling) {
    this(name, kind, compartment, argument, function, sampling, null);
  }

  /** What is measured. Checkpoints hold a digest of these names, so they must stay. */
  public enum Kind {
    R0,
    GROWTH_RATE,
    SPEED,
    SPEED_TOWARDS,
    FINAL_TOTAL,
    TOTAL,
    PEAK,
    SIMULATED_SPEED,
    SIMULATED_SPEED_ERROR,
    OWN,
    OUTBREAK_PROBABILITY,
    MEAN,
    SD,
    QUANTILE,
    PROBABILITY,
    ENSEMBLE_SPEED,
    FRONT_SPEED,
    ELASTICITY,
    CRITICAL,
    BRANCH_POINT
  }

  /** Whether it needs a run without chance. */
  public boolean simulates() {
    return switch (kind) {
      case TOTAL, PEAK, SIMULATED_SPEED, SIMULATED_SPEED_ERROR -> true;
      default -> false;
    };
  }

  /** Whether {@link #compartment} is one, or a formula in them. */
  public boolean readsCompartments() {
    return !compartment.isEmpty() && kind != Kind.ELASTICITY && kind != Kind.BRANCH_POINT;
  }

  /** Gives the end of its ensemble, or else its argument. */
  public double time() {
    return sampling == null ? argument : sampling.until();
  }

  /** Whether it is the standard error of another. */
  public boolean isErrorOf(MeasureSpec other) {
    return sampling != null
        && kind != Kind.QUANTILE
        && argument != 0
        && other.argument == 0
        && kind == other.kind
        && compartment.equals(other.compartment)
        && sampling.equals(other.sampling);
  }

  public MeasureSpec named(String other) {
    return new MeasureSpec(other, kind, compartment, argument, function, sampling, bracket);
  }
}
