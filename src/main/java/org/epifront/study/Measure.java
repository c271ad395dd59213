package org.epifront.study;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.epifront.Scenario;
import org.epifront.internal.simulate.ensemble.Statistics;
import org.epifront.internal.simulate.ensemble.TotalsFormula;
import org.epifront.internal.study.job.MeasureSpec;
import org.epifront.internal.study.job.MeasureSpec.Kind;
import org.epifront.internal.study.job.Sampling;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Require;
import org.epifront.internal.support.Words;
import org.epifront.internal.theory.branch.Diagram;
import org.epifront.simulation.RunOptions;

/** One number that a scenario gives, and the name of its column. */
public final class Measure extends Facade<MeasureSpec> {
  private Measure(MeasureSpec content) {
    super(content);
  }

  private static Measure builtIn(String name, Kind kind, String compartment, double argument) {
    return new Measure(new MeasureSpec(name, kind, compartment, argument, null, null));
  }

  /** The theory's R0, as {@code r0}. */
  public static Measure r0() {
    return builtIn("r0", Kind.R0, "", 0);
  }

  /** The theory's growth rate, as {@code growthRate}. */
  public static Measure growthRate() {
    return builtIn("growthRate", Kind.GROWTH_RATE, "", 0);
  }

  /** The theory's spreading speed along x, as {@code speed}. */
  public static Measure speed() {
    return builtIn("speed", Kind.SPEED, "", 0);
  }

  /** The same at an angle to the x axis, as {@code speed45} for 45 degrees. */
  public static Measure speed(double degrees) {
    String angle = Words.number(Require.finite(degrees, "direction"));
    return builtIn("speed" + angle, Kind.SPEED_TOWARDS, "", degrees);
  }

  /** The theory's true speed along x, whether pulled, pushed or bistable, as {@code frontSpeed}. */
  public static Measure frontSpeed() {
    return builtIn("frontSpeed", Kind.FRONT_SPEED, "", 0);
  }

  /**
   * The total of a parameter's leverage on R0, its elasticity, as {@code betaLeverage} for beta.
   */
  public static Measure leverage(String parameter) {
    return builtIn(name(parameter) + "Leverage", Kind.ELASTICITY, name(parameter), 0);
  }

  /**
   * The value of a parameter, between two, at which the growth rate is 0, as {@code betaCritical}.
   */
  public static Measure critical(String parameter, double low, double high) {
    return bracketed("Critical", Kind.CRITICAL, "", parameter, low, high);
  }

  /**
   * The least value of a parameter, between two, at which its branches have a "fold", a "threshold"
   * or a "Hopf" point, as {@code betaFold}. Measures with one range share their branches.
   */
  public static Measure branchPoint(String kind, String parameter, double low, double high) {
    String known = Diagram.known(kind);
    String suffix = Character.toUpperCase(known.charAt(0)) + known.substring(1).replace(" p", "P");
    return bracketed(suffix, Kind.BRANCH_POINT, known, parameter, low, high);
  }

  private static Measure bracketed(
      String suffix, Kind kind, String subject, String parameter, double low, double high) {
    Require.bracket(low, high, name(parameter));
    return new Measure(
        new MeasureSpec(
            name(parameter) + suffix,
            kind,
            subject,
            0,
            null,
            null,
            new MeasureSpec.Bracket(name(parameter), low, high)));
  }

  /** A compartment's total in the theory's final state, as {@code finalS} for S. */
  public static Measure finalTotal(String compartment) {
    return builtIn("final" + name(compartment), Kind.FINAL_TOTAL, compartment, 0);
  }

  /** A compartment's simulated total at a time, under the compartment's name. */
  public static Measure total(String compartment, double time) {
    return builtIn(name(compartment), Kind.TOTAL, compartment, end(time));
  }

  /** A compartment's greatest simulated total up to a time, as {@code peakI} for I. */
  public static Measure peak(String compartment, double until) {
    return builtIn("peak" + name(compartment), Kind.PEAK, compartment, end(until));
  }

  /** The front's speed in a run to this time, as {@code simulatedSpeed}. */
  public static Measure simulatedSpeed(double until) {
    return builtIn("simulatedSpeed", Kind.SIMULATED_SPEED, "", end(until));
  }

  /** That speed's error, from the same run, as {@code simulatedSpeedError}. */
  public static Measure simulatedSpeedError(double until) {
    return builtIn("simulatedSpeedError", Kind.SIMULATED_SPEED_ERROR, "", end(until));
  }

  /**
   * The theory's chance that the scenario's infected start a large outbreak, as {@code
   * outbreakProbability}.
   */
  public static Measure outbreakProbability() {
    return builtIn("outbreakProbability", Kind.OUTBREAK_PROBABILITY, "", 0);
  }

  /**
   * The mean of a compartment's total at the end of an ensemble, as {@code meanR} for R. Measures
   * with the same replicates and options share their ensemble. Every point has the options' seed,
   * or else seed 1.
   */
  public static Measure mean(String compartment, int replicates, RunOptions options) {
    return sampled("mean" + name(compartment), Kind.MEAN, compartment, 0, replicates, options);
  }

  /** That total's standard deviation, as {@code sdR} for R. */
  public static Measure sd(String compartment, int replicates, RunOptions options) {
    return sampled("sd" + name(compartment), Kind.SD, compartment, 0, replicates, options);
  }

  /** That total's quantile, as {@code R95} for R and a share of 0.95. */
  public static Measure quantile(
      String compartment, double share, int replicates, RunOptions options) {
    return sampled(
        name(compartment) + Words.number(100 * Statistics.requireShare(share)),
        Kind.QUANTILE,
        compartment,
        share,
        replicates,
        options);
  }

  /** The chance that the totals at the end of an ensemble pass a test, as {@code probability}. */
  public static Measure probability(String test, int replicates, RunOptions options) {
    return sampled(
        "probability", Kind.PROBABILITY, TotalsFormula.test(test).text(), 0, replicates, options);
  }

  /** The mean speed of an ensemble's fronts, as {@code meanSpeed}. */
  public static Measure meanSpeed(int replicates, RunOptions options) {
    return sampled("meanSpeed", Kind.ENSEMBLE_SPEED, "", 0, replicates, options);
  }

  private static Measure sampled(
      String name, Kind kind, String subject, double argument, int replicates, RunOptions options) {
    return new Measure(
        new MeasureSpec(
            name, kind, subject, argument, null, Sampling.of(replicates, Facades.open(options))));
  }

  /**
   * The standard error of an ensemble's mean, probability or mean speed, under its name with {@code
   * Error} added.
   */
  public Measure standardError() {
    if (!List.of(Kind.MEAN, Kind.PROBABILITY, Kind.ENSEMBLE_SPEED).contains(content.kind())
        || content.argument() != 0) {
      throw new IllegalStateException(
          content.name() + " has no standard error: only mean, probability and meanSpeed do.");
    }
    return new Measure(
        new MeasureSpec(
            content.name() + "Error",
            content.kind(),
            content.compartment(),
            1,
            null,
            content.sampling()));
  }

  /**
   * Any number. The function is called from several threads at once. It cannot travel to Spark, and
   * a checkpoint knows it by its name alone.
   */
  public static Measure of(String name, ToDoubleFunction<Scenario> function) {
    return new Measure(
        new MeasureSpec(name(name), Kind.OWN, "", 0, Require.value(function, "function"), null));
  }

  /** This measure under another name. */
  public Measure named(String name) {
    return new Measure(content.named(name(name)));
  }

  private static String name(String name) {
    if (Require.value(name, "name").isBlank()) {
      throw new IllegalArgumentException("The name is empty. Give one.");
    }
    return name.strip();
  }

  private static double end(double time) {
    return Require.positive(time, "time of a measure");
  }

  @Override
  public String toString() {
    Sampling sampling = content.sampling();
    if (sampling != null) {
      return "%s at t = %s, in %s replicates with randomSeed(%s)"
          .formatted(
              content.name(),
              Words.number(sampling.until()),
              sampling.replicates(),
              sampling.seed());
    }
    return content.name()
        + (content.simulates() ? " at t = " + Words.number(content.argument()) : "");
  }
}
